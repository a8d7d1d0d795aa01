"""The right side of `explore` and of the workbench: the headline and the tabs, once there is a result."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.problem import Problem
from relwidgets.model.terms import formula_of
from relwidgets.widgets.controls.variable_table import fields
from relwidgets.widgets.controls.variable_table.edits import moved_to
from relwidgets.widgets.controls.variable_table.fields import Settings
from relwidgets.widgets.layout import Area
from relwidgets.widgets.runtime import Part, Script, State, problem_code
from relwidgets.widgets.runtime.state import shows_refusal
from relwidgets.widgets.views.form_views import role_of
from relwidgets.widgets.views.formula_views import form_if_any, terms_table
from relwidgets.widgets.views.mode_views import modes_table
from relwidgets.widgets.views.readouts import REFUSAL, Message, Note
from relwidgets.widgets.views.reliability import ProblemOf, doubts_of, form_of
from relwidgets.widgets.views.surrogate import SurrogateReliability

from .curves import curves_tab
from .design import Apply, design_tab
from .design_point import design_point_tab, long_table
from .limit_state import limit_state_tab
from .methods import methods_tab

TARGET = "page.target"  # no variable's control can have a key that ends so
Wanting = Callable[[State], Message | None]  # what must be entered before there is a result
_ENTERED = "every number is entered"
_WORDS = {"mean": "mean", "cov": "spread", "std": "spread"} | {
    "truncate_low": "lower truncation",
    "truncate_high": "upper truncation",
}
_CORNER = "Modes in parallel meet at a corner, so there is no design point to draw. β comes from simulation."


def headline(problem: ProblemOf, wanting: Wanting) -> list[Part]:
    return [
        SurrogateReliability(problem, TARGET, visible=lambda s: not s(wanting)),
        Area("rw-column rw-waiting", Note(wanting), lambda s: bool(s(wanting))),
    ]


def refusal_doubts(s: State) -> list[Doubt]:
    """As a doubt of the problem, a refused entry also reaches the design, the report and the file."""
    return [Doubt(REFUSAL)] * shows_refusal(s)


def python_of(s: State, problem: ProblemOf, wanting: Wanting, *ending: str) -> str:
    message = s(wanting)
    return str(Script().comment(*message.details)).lstrip() if message else problem_code(s(problem), *ending)


def once_entered(parts: list[Part], wanting: Wanting, until: str = _ENTERED) -> list[Part]:
    """A tab that shows results."""
    return [
        Area("rw-column rw-page", parts, lambda s: not s(wanting)),
        Note(f"The results appear here once {until}.", visible=lambda s: bool(s(wanting))),
    ]


def _has_corner(s: State, problem: ProblemOf) -> bool:
    """Then it is no fault that FORM finds nothing."""
    with suppress(InputError):
        formula = formula_of(s(problem))
        return bool(formula and formula.has_parallel) and s(form_if_any, problem) is None
    return False


def result_tabs(
    problem: ProblemOf,
    wanting: Wanting,
    apply: Apply,
    *,
    pair: tuple[str | None, str | None] = (None, None),
    anchors: Mapping[str, float] | None = None,
    until: str = _ENTERED,
) -> dict[str, list[Part]]:
    """For a problem whose variables may come and go. `apply(s, changed)` gives a design's settings."""
    has_corner = partial(_has_corner, problem=problem)

    def by_form(parts: list[Part]) -> list[Part]:
        shown = Area("rw-column rw-page", parts, lambda s: not s(has_corner))
        return [shown, Note(_CORNER, visible=has_corner)]

    tabs = {
        "Design point": [
            modes_table(problem),
            *by_form(design_point_tab(problem)),
            long_table(terms_table(problem), problem),
        ],
        "Limit state": by_form(limit_state_tab(problem, pair)),
        "Curves": curves_tab(problem, TARGET, anchors or {}),
        "Methods": methods_tab(problem),
        "Design": design_tab(problem, TARGET, apply),
    }
    return {title: once_entered(parts, wanting, until) for title, parts in tabs.items()}


def roles(s: State, problem: ProblemOf) -> dict[str, str]:
    with suppress(InputError, ConvergenceError):
        result = s(form_of, problem)
        return {name: role_of(result, name) for name, share in result.importance.items() if share}
    return {}


def row_looks(s: State, problem: ProblemOf) -> dict[str, dict[str, str]]:
    """What the result says about the table's rows."""
    looks = {name: {"role": role} for name, role in s(roles, problem).items()}
    with suppress(InputError):
        for doubt in s(doubts_of, problem):
            looks.setdefault(doubt.partition(": ")[0], {})["mark"] = "doubt"
    return looks


def still_to_enter(s: State, names: Iterable[str]) -> Message | None:
    """Names the placeholders, if there are any."""
    by_lack: dict[str, list[str]] = {}
    for name in names:
        if missing := s(fields.missing, name):
            words = (_WORDS.get(field, label.lower()) for field, label in missing.items())
            by_lack.setdefault(" and ".join(words), []).append(name)
    listed = "; ".join(f"the {lack} of {', '.join(some)}" for lack, some in by_lack.items())
    return (
        Message("β follows once the table is filled in.", [f"Still to enter: {listed}."]) if listed else None
    )


def design_settings(
    s: State, problem: Problem, changed: Problem, names: Iterable[str], own: Mapping[str, Distribution]
) -> Settings:
    """Those that turn these rows of the problem into the changed one's, each in the form that it has."""
    settings: Settings = {}
    for name in names:
        if (variable := changed.variables[name]) != problem.variables[name]:
            settings |= {
                f"{name}.{field}": value
                for field, value in moved_to(s, name, variable, own.get(name)).items()
            }
    return settings
