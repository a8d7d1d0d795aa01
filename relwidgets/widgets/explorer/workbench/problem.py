"""The workbench's left side: the controls that hold a whole problem, and the way there and back."""

import unicodedata
from functools import partial
from itertools import islice
from typing import Any

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets.data.problem_file import dumps, loads
from relwidgets.model.conditioning import with_parents
from relwidgets.model.limit_state.formula import MAX_LENGTH, FormulaError, parse
from relwidgets.model.problem import Problem
from relwidgets.model.solving import added_doubts, require_single
from relwidgets.widgets.controls.buttons import Download, Upload
from relwidgets.widgets.controls.simple import Choice, Stored, TextBox
from relwidgets.widgets.controls.variable_table import fields
from relwidgets.widgets.controls.variable_table.fields import Settings
from relwidgets.widgets.controls.variable_table.row import CHOSEN
from relwidgets.widgets.controls.variable_table.table import VariableTable
from relwidgets.widgets.explorer.curves import NO_RANGE
from relwidgets.widgets.explorer.results import TARGET, refusal_doubts, roles, row_looks, still_to_enter
from relwidgets.widgets.layout import Area
from relwidgets.widgets.report.button import report_button
from relwidgets.widgets.runtime import Part, State
from relwidgets.widgets.views.readouts import Code, Message, Note
from relwidgets.widgets.views.reliability import ProblemOf

from . import variable
from .correlation import correlation_group, correlation_settings, correlations
from .examples import EXAMPLES
from .names import MAX_VARIABLES, checked_names, formula_in, names_needed, names_of, roots, spare_names
from .paste import paste_box, pasted, waiting_doubts
from .variable import FROM_EXAMPLE, OWN

BLANK: Settings = dict.fromkeys(("formula", "title", "names", "kept", "pairs", CHOSEN), "") | {
    "example": OWN,
    "correlation_kind": "pearson",
}
_CARET_WIDTH = 44  # characters that fit the column
_SYNTAX = Message(
    "",
    [
        "Terms come first, one a line: M = q*L^2/8",
        "The last line is g, such as R - M. To join modes of failure, make each a term and end with "
        "series(bending, shear) or parallel(a, b). A # starts a comment.",
        "In the table, a mean or a spread may be a formula of other names, such as 4 + 2*sqrt(H).",
    ],
)


def written_problem(s: State) -> Problem:
    """The problem as it is entered, placeholders and all."""
    s(names_needed)
    names = s(names_of)
    return Problem(
        s.formula,
        {name: s(fields.variable_of, name, None) for name in names},
        {pair: rho for pair, rho in s(correlations).items() if pair[0] in names and pair[1] in names},
        correlation_kind=s.correlation_kind,
        units={name: s[f"{name}.unit"] for name in names},
        title=s.title,
    )


def doubted_problem(s: State) -> Problem:
    """With the page's own doubts, so that no file passes a placeholder off as a number."""
    names = [name for name in s(names_of) if s(fields.missing, name)]
    unfinished = [Doubt(f"Placeholders in {', '.join(names)}. Replace their numbers.")] * bool(names)
    doubts = [*unfinished, *s(variable.slip_doubts), *s(waiting_doubts), *s(refusal_doubts)]
    return s(written_problem).with_doubts(*doubts) if doubts else s(written_problem)


def wanting(s: State) -> Message | None:
    if not s.formula.strip():
        return Message("Type a limit state.", ["Such as R - G - Q: each name in it gets a row in the table."])
    message = still_to_enter(s, s(names_of))
    if message and s(_caret):  # the rows are those of some half-typed formula
        return Message("β follows once the formula can be read.", ["A mark under its box shows the place."])
    return message and Message(message.text, [" ".join([*message.details, *s(variable.slip_doubts)])])


def problem_settings(problem: Problem, example: str = OWN, s: State | None = None) -> Settings:
    """The controls' values from which `written_problem` gives this problem, in place of any in `s`."""
    if not isinstance(problem.limit_state, str):
        raise InputError("The workbench needs a formula as the limit state. For a function, use rw.explore.")
    require_single(problem, "The workbench")
    names, used = checked_names(problem.variables), parse(problem.limit_state).names
    settings: Settings = {
        "example": example,
        "formula": problem.limit_state,
        "title": problem.title,
        "names": " ".join(names),
        CHOSEN: next(iter([*problem.laws, *names]), None),
    }
    source = "" if example == OWN else FROM_EXAMPLE
    variables = dict(problem.variables)
    for name in islice(problem.laws, 1):  # its row has the button that settles a doubt
        variables[name] = variables[name].with_doubts(*added_doubts(problem))
    for name, given in variables.items():
        settings |= fields.settings_of(name, given, source)
        settings[f"{name}.unit"] = problem.units.get(name, "")
    needed = with_parents(used, lambda name: settings[f"{name}.uses"].split())
    settings["kept"] = " ".join(name for name in names if name not in needed)
    return settings | correlation_settings(problem, s)


def _replaced_by(s: State, problem: Problem, example: str = OWN) -> Settings:
    return problem_settings(problem, example, s) | NO_RANGE | {"nominal": None}


def _example_chosen(s: State) -> Settings:
    return {} if s.example == OWN else _replaced_by(s, EXAMPLES[s.example].problem, s.example)


def _formula_typed(s: State) -> Settings:
    return {"names": " ".join(s(names_of)), "example": OWN, "title": s.title if s.example == OWN else ""}


def _caret(s: State) -> str:
    """The formula around its mistake, with a mark under the place."""
    try:
        s(formula_in)
    except FormulaError as error:
        first = error.text.rfind("\n", 0, error.position) + 1
        line, place = error.text[first:].partition("\n")[0], error.position - first
        text = "".join(character if character.isprintable() else " " for character in line)
        start = max(0, place - _CARET_WIDTH + 10)
        end = start + _CARET_WIDTH
        before = "…" * (start > 0) + text[start:place]
        line = before + text[place:end] + "…" * (end < len(text))
        return f"{line}\n{' ' * sum(map(_columns, before))}^" if text.strip() else ""
    return ""


def _columns(character: str) -> int:
    return 0 if unicodedata.combining(character) else 1 + (unicodedata.east_asian_width(character) in "WF")


def _raise_mistake(s: State) -> bool:
    """The page must show the formula's error also while no result is asked for."""
    if s.formula.strip():
        s(names_needed)
    return False


def _looks(s: State, problem: ProblemOf) -> dict[str, dict[str, str]]:
    looks = dict(row_looks(s, problem))
    for name, meant in s(variable.twins).items():
        looks[name] = looks.get(name, {}) | {"remark": f"Did you mean {meant}? Capitals count."}
    for name in s(spare_names):
        is_slip = name in s(variable.slips)
        looks[name] = (
            looks.get(name, {})
            | {"remark": variable.why_spare(s, name)}
            | ({"mark": "doubt"} if is_slip else {})
        )
    return looks


def problem_controls(start: Settings, problem: ProblemOf) -> list[Part]:
    examples = {OWN: "Your own problem"} | {key: each.problem.title for key, each in EXAMPLES.items()}
    formula: dict[str, Any] = {"lines": 2, "live": True, "limit": MAX_LENGTH, "placeholder": "such as R - E"}
    return [
        *(Stored(key, start[key], limit=10 * MAX_LENGTH) for key in ("names", "kept", "pairs")),
        Area(
            "rw-column rw-problem",
            [
                Choice("example", "Worked example", examples, start["example"], sets=_example_chosen),
                TextBox(
                    "formula",
                    "Limit state g; failure is g ≤ 0",
                    start["formula"],
                    sets=_formula_typed,
                    **formula,
                ),
                Code(_caret, visible=lambda s: bool(s(_caret))),
                Note(lambda s: _SYNTAX),
                Note("", visible=_raise_mistake),
            ],
        ),
        VariableTable(
            roots,
            names_of,
            partial(variable.variable_row, start=start, role=lambda s, name: s(roles, problem).get(name, "")),
            first=start[CHOSEN],
            looks=partial(_looks, problem=problem),
            most=MAX_VARIABLES,
            paste=pasted,
            between=[
                paste_box(),
                Note(variable.left_from_example, visible=lambda s: bool(s(variable.left_from_example))),
            ],
        ),
        Area(
            "rw-buttons",
            [
                Upload("Upload a problem", lambda s, file: _replaced_by(s, loads(file)), accept=".toml"),
                Download("Download it", "problem.toml", lambda s: dumps(s(doubted_problem))),
                report_button(problem, TARGET, visible=lambda s: not s(wanting)),
            ],
        ),
        correlation_group(start),
    ]
