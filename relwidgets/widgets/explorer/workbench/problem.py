"""The workbench's left side: the controls that hold a whole problem, and the way there and back.

Besides what can be seen, three lists are stored as text, so that a link holds them too:
"names", the rows in their order; "kept", the rows that a file brought and its formula does not use;
and "pairs", the correlated pairs. A pair that is not listed has ρ = 0.
"""

import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets.data.problem_file import dumps, loads
from relwidgets.model.limit_state.formula import MAX_LENGTH, Formula, FormulaError, parse
from relwidgets.model.problem import Problem
from relwidgets.model.solving import added_doubts, require_single
from relwidgets.widgets.controls.buttons import Button, Download, Upload
from relwidgets.widgets.controls.simple import Choice, Stored, TextBox
from relwidgets.widgets.controls.slider import Slider
from relwidgets.widgets.explorer.curves import NO_RANGE
from relwidgets.widgets.explorer.page import correlation_key, correlation_slider
from relwidgets.widgets.layout import Group, Repeat, Row
from relwidgets.widgets.runtime import Part, State, with_unit
from relwidgets.widgets.views.form_views import role_of
from relwidgets.widgets.views.readouts import Code, Note
from relwidgets.widgets.views.reliability import ProblemOf, form_of

from . import variable
from .examples import EXAMPLES
from .variable import FROM_EXAMPLE, OWN, Settings, is_random, placeholders, variable_settings

Pair = tuple[str, str]
MAX_VARIABLES = 40
MAX_PAIRS = 200
BLANK: Settings = dict.fromkeys(("formula", "title", "names", "kept", "pairs"), "") | {
    "example": OWN,
    "correlation_kind": "pearson",
}
_OPEN_ROWS = 6
_CARET_WIDTH = 38  # characters that fit the column


def _within(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(
            f"There are {count:,} {things}, and the workbench takes {limit}. "
            "Leave some out, or solve the problem's file with: relwidgets run FILE"
        )


def _checked_names(names: Iterable[str]) -> list[str]:
    listed = list(dict.fromkeys(names))
    _within(len(listed), MAX_VARIABLES, "variables and constants")
    for name in listed:
        if not name.isidentifier():
            raise InputError(f"{name[:40]!r} cannot name a variable. Press Reset, or choose an example.")
    return listed


def _formula(s: State) -> Formula:
    return parse(s.formula)


def _names_needed(s: State) -> list[str]:
    needed = _checked_names([*s(_formula).names, *s.kept.split()])
    return list(dict.fromkeys([*(name for name in s.names.split() if name in needed), *needed]))


def names_of(s: State) -> list[str]:
    """The rows. While the formula cannot be read, they stay as they were."""
    with suppress(InputError):
        return s(_names_needed)
    with suppress(InputError):
        return _checked_names(s.names.split())
    return []


def random_names(s: State) -> list[str]:
    return [name for name in s(names_of) if s(is_random, name)]


def _listed_pairs(s: State) -> list[Pair]:
    pairs = [(a, b) for a, _, b in (word.partition("~") for word in s.pairs.split())]
    _within(len(pairs), 2 * MAX_PAIRS, "correlations")  # with those that a new problem has set to zero
    return [(a, b) for a, b in pairs if a.isidentifier() and b.isidentifier() and a != b]


def _sorted(pair: Pair) -> Pair:
    return min(pair), max(pair)


def _rho_key(pair: Pair) -> str:
    return correlation_key(_sorted(pair))


def _pairs_offered(s: State) -> list[Pair]:
    """Those listed, and those of the variable in focus; each once, written as it was first."""
    fresh = [(s.correlate, name) for name in s(random_names) if name != s.correlate]
    pairs: dict[Pair, Pair] = {}
    for pair in (*s(_listed_pairs), *fresh):
        pairs.setdefault(_sorted(pair), pair)
    return list(pairs.values())


def _correlations(s: State) -> dict[Pair, float]:
    return {pair: rho for pair in s(_pairs_offered) if (rho := s[_rho_key(pair)])}


def written_problem(s: State) -> Problem:
    """The problem as it is entered, whether or not it can be solved."""
    names = s(_names_needed)
    return Problem(
        s.formula,
        {name: s(variable.variable_of, name) for name in names},
        {pair: rho for pair, rho in s(_correlations).items() if pair[0] in names and pair[1] in names},
        correlation_kind=s.correlation_kind,
        units={name: s[f"{name}.unit"] for name in names},
        title=s.title,
    )


def problem_settings(problem: Problem, example: str = OWN) -> Settings:
    """The controls' values from which `written_problem` gives this problem."""
    if not isinstance(problem.limit_state, str):
        raise InputError("The workbench needs a formula as the limit state. For a function, use rw.explore.")
    require_single(problem, "The workbench")
    names, used = _checked_names(problem.variables), parse(problem.limit_state).names
    _within(len(problem.correlation), MAX_PAIRS, "correlations")
    settings: Settings = {
        "example": example,
        "formula": problem.limit_state,
        "title": problem.title,
        "names": " ".join(names),
        "kept": " ".join(name for name in names if name not in used),
        "pairs": " ".join(map(correlation_key, problem.correlation)),
        "correlation_kind": problem.correlation_kind,
    }
    source = "" if example == OWN else FROM_EXAMPLE
    variables = dict(problem.variables)
    for name, law in islice(problem.laws.items(), 1):  # its row has the button that settles a doubt
        variables[name] = law.with_doubts(*added_doubts(problem))
    for name, given in variables.items():
        settings |= variable_settings(name, given, source) | {f"{name}.unit": problem.units.get(name, "")}
    return settings | {_rho_key(pair): rho for pair, rho in problem.correlation.items()}


def _replaced_by(s: State, problem: Problem, example: str = OWN) -> Settings:
    settings = problem_settings(problem, example) | NO_RANGE
    # A slider remembers its value while it is away, so the old correlations must be set to zero.
    with suppress(InputError):
        old = [pair for pair in s(_correlations) if _rho_key(pair) not in settings]
        settings["pairs"] = " ".join(map(correlation_key, [*problem.correlation, *old]))
        settings |= dict.fromkeys(map(_rho_key, old), 0.0)
    return settings


def _example_chosen(s: State) -> Settings:
    return {} if s.example == OWN else _replaced_by(s, EXAMPLES[s.example].problem, s.example)


def _formula_typed(s: State) -> Settings:
    return {"names": " ".join(s(names_of)), "example": OWN, "title": s.title if s.example == OWN else ""}


def _rho_moved(s: State) -> Settings:
    pairs = s(_correlations)
    _within(len(pairs), MAX_PAIRS, "correlations")
    return {"pairs": " ".join(map(correlation_key, pairs))}


def _caret(s: State) -> str:
    """The formula around its mistake, with a mark under the place."""
    try:
        s(_formula)
    except FormulaError as error:
        text = "".join(character if character.isprintable() else " " for character in error.text)
        start = max(0, error.position - _CARET_WIDTH + 10)
        end = start + _CARET_WIDTH
        before = "…" * (start > 0) + text[start : error.position]
        line = before + text[error.position : end] + "…" * (end < len(text))
        return f"{line}\n{' ' * sum(map(_columns, before))}^" if text.strip() else ""
    return ""


def _columns(character: str) -> int:
    return 0 if unicodedata.combining(character) else 1 + (unicodedata.east_asian_width(character) in "WF")


def unfinished(s: State) -> list[Doubt]:
    """The doubt about a β that is computed from placeholders."""
    names = [name for name in s(names_of) if s(placeholders, name)]
    mend = "Until you enter or keep their numbers, the result means nothing."
    return [Doubt(f"Placeholders in {', '.join(names)}. {mend}")] if names else []


def _is_spare(s: State, name: str) -> bool:
    with suppress(InputError):
        return name not in s(_formula).names
    return False


def _why_spare(s: State, name: str) -> str:
    return "It stands in for π." if name in s(_formula).steps else "The formula does not use it."


def _removed(s: State, name: str) -> Settings:
    return {key: " ".join(other for other in s[key].split() if other != name) for key in ("kept", "names")}


def _heading(s: State, name: str) -> str:
    doubt = " · in doubt" * bool(s[f"{name}.unsettled"] and s(is_random, name))
    return with_unit(name, s[f"{name}.unit"][:30]) + " · placeholder" * bool(s(placeholders, name)) + doubt


def _role(s: State, name: str, problem: ProblemOf) -> str:
    with suppress(InputError, ConvergenceError):
        result = s(form_of, problem)
        return role_of(result, name) if result.importance.get(name) else ""
    return ""


def _row(name: str, start: Settings, problem: ProblemOf) -> Group:
    spare = Row(
        Note(partial(_why_spare, name=name)),
        Button("Remove", partial(_removed, name=name), quick=True),
        compact=True,
        visible=partial(_is_spare, name=name),
    )
    folded = name in start["names"].split()[_OPEN_ROWS:]
    title, color = partial(_heading, name=name), partial(_role, name=name, problem=problem)
    return Group(title, *variable.variable_parts(name, start), spare, color=color, folded=folded)


def _rho_slider(pair: Pair, start: Settings) -> Slider:
    def is_shown(s: State) -> bool:
        listed = pair in map(_sorted, s(_listed_pairs))
        return set(pair) <= set(s(random_names)) and (listed or s.correlate in pair)

    first = start.get(_rho_key(pair), 0.0)
    return correlation_slider(pair, first, limits=(-1, 1), sets=_rho_moved, visible=is_shown)


def _correlation_title(s: State) -> str:
    """The group may be folded, and a correlation that came with a file must not go unseen."""
    count = sum(set(pair) <= set(s(random_names)) for pair in s(_correlations))
    return "Correlation" + f" · {count} pair{'s' * (count > 1)}" * (count > 0)


def _correlation_note(s: State) -> str:
    if len(s(random_names)) < 2:
        return "A correlation needs two random variables."
    return f"Shown are the pairs with {s.correlate}, and all that are correlated."


def problem_controls(start: Settings, problem: ProblemOf) -> list[Part]:
    examples = {OWN: "Your own problem"} | {key: each.problem.title for key, each in EXAMPLES.items()}
    kinds = {"pearson": "Pearson", "spearman": "Spearman (of ranks)"}
    formula: dict[str, Any] = {"lines": 2, "live": True, "limit": MAX_LENGTH, "placeholder": "such as R - E"}
    return [
        *(Stored(key, start[key], limit=10 * MAX_LENGTH) for key in ("names", "kept", "pairs")),
        Group(
            "Problem",
            Choice("example", "Worked example", examples, start["example"], sets=_example_chosen),
            TextBox(
                "formula", "Limit state g; failure is g ≤ 0", start["formula"], sets=_formula_typed, **formula
            ),
            Code(_caret, visible=lambda s: bool(s(_caret))),
            Row(
                Upload("Upload a problem", lambda s, file: _replaced_by(s, loads(file)), accept=".toml"),
                Download("Download it", "problem.toml", lambda s: dumps(s(written_problem))),
            ),
            color="accent",
        ),
        Repeat(names_of, partial(_row, start=start, problem=problem)),
        Group(
            _correlation_title,
            Choice("correlation_kind", "Coefficient", kinds, start["correlation_kind"]),
            Choice("correlate", "Pairs with", random_names),
            Repeat(lambda s: [*map(_sorted, s(_pairs_offered))], partial(_rho_slider, start=start)),
            Note(_correlation_note),
            folded=not start["pairs"],
        ),
    ]
