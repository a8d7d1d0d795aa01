"""The value of a parameter that meets the target, and the partial factors."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.formats import format_fixed, format_number
from relwidgets._common.seed import SEED
from relwidgets.model.pace import no_time_limit
from relwidgets.model.problem import Problem
from relwidgets.model.solving import parameters_of, stand_in_of
from relwidgets.solvers.approximate.inverse import solve_for
from relwidgets.solvers.design.checked import CheckedValue, solve_checked
from relwidgets.widgets.controls.buttons import Button
from relwidgets.widgets.controls.simple import Choice
from relwidgets.widgets.layout import Row
from relwidgets.widgets.runtime import Part, State
from relwidgets.widgets.views.afterwards import Afterwards
from relwidgets.widgets.views.formula_views import form_if_any
from relwidgets.widgets.views.readouts import Message, Note
from relwidgets.widgets.views.reliability import ProblemOf, Target, target_of
from relwidgets.widgets.views.surrogate import LEARN, cannot_vary, where_varied
from relwidgets.widgets.views.tables import Table

from .curves import unit_of
from .factors import factors_part

Apply = Callable[[State, Problem], Mapping[str, Any]]
_Task = tuple[Problem, str, float, tuple[str, ...]]  # with the doubts, which a problem's == overlooks
_KEY = "page.design"
_ROUNDED = "It is rounded on the safe side, with room for sampling error."


def _solved(task: _Task) -> CheckedValue | str:
    """The value, or why there is none. A target out of reach is an answer, and no error of the page."""
    problem, address, target, _ = task
    try:
        with no_time_limit():  # the page has accepted this g, and a move of a slider ends the search
            return solve_checked(problem, address, target, seed=SEED)
    except ConvergenceError as error:
        return str(error)


def _in_full(value: float) -> str:
    """Fewer digits might fall on the unsafe side."""
    return f"{value:.12g}".replace("-", "−")


def design_tab(problem: ProblemOf, target: Target, apply: Apply) -> list[Part]:
    """`apply(s, changed)` gives the settings that turn the page's problem into the changed one."""

    def wanted(s: State) -> float:
        if (beta := target_of(s, target)) is None:
            raise InputError("There is no target β to design for.")
        return beta

    def by_form(s: State) -> float:
        if s(form_if_any, problem) is not None:  # else its many failing searches would hold up a drag
            with suppress(ConvergenceError):
                return solve_for(s(problem), s[_KEY], s(wanted))
        return math.nan

    def tasks(s: State) -> list[_Task]:
        start = s(problem)
        if math.isfinite(s(by_form)):  # a start that stays put while the parameter itself moves
            with suppress(InputError):
                start = start.replace({s[_KEY]: float(f"{s(by_form):.3g}")})
        return [(start, s[_KEY], s(wanted), start.doubts)]

    search = Afterwards(problem, tasks, _solved)

    def answer(s: State) -> CheckedValue | str | None:
        return search.results(s)[0]

    def offered(s: State) -> float | None:
        found = None if s(cannot_vary, problem, _KEY) else s(answer)
        if isinstance(found, CheckedValue) and found.established and not is_in_use(s, found):
            return found.value
        return None

    def is_in_use(s: State, found: CheckedValue) -> bool:
        return math.isclose(found.value, s(problem).parameter(s[_KEY]), rel_tol=1e-12)

    def use(s: State) -> Mapping[str, Any]:
        value = s(offered)
        return {} if value is None else apply(s, s(problem).replace({s[_KEY]: value}))

    def values(s: State) -> dict[str, list[Any]]:
        found, unit = s(answer), unit_of(s(problem), s[_KEY])
        checked, by_form_alone = "…" if found is None else "none found", s(by_form)
        if isinstance(found, CheckedValue):
            checked = _in_full(found.value) + " (not established)" * (not found.established)
            by_form_alone = by_form_alone if math.isfinite(by_form_alone) else found.form_value
        return {
            "Parameter": [parameters_of(s(problem))[s[_KEY]] + f", {unit}" * bool(unit)],
            "Now": [format_number(s(problem).parameter(s[_KEY]), 6)],
            "By FORM": [format_number(by_form_alone) if math.isfinite(by_form_alone) else "none found"],
            "By the checked β": [checked],
        }

    def verdict(s: State) -> Message:
        found = s(answer)
        if found is None:
            return Message("Checking…", ["FORM's value is corrected once the controls rest."], "wait")
        if isinstance(found, str):
            return Message("No value to offer.", [found], "warn")
        if not found.established:
            cure = [f"Set the parameter to this value, and press “{LEARN}”."] * bool(stand_in_of(s(problem)))
            return Message(
                "No value can be vouched for.", [*cure * (not s(problem).doubts), *found.notes], "warn"
            )
        name, unit = parameters_of(s(problem))[s[_KEY]], unit_of(s(problem), s[_KEY])
        value = f"{name} = {_in_full(found.value)} {unit}".strip()
        details = [f"Its checked β is {format_fixed(found.check.beta)}.", _ROUNDED, *found.notes]
        meets = "is in use, and meets" if is_in_use(s, found) else "would meet"
        return Message(f"{value} {meets} the target.", [" ".join(details)], "good")

    return [
        Row(
            Choice(_KEY, "Solve for", lambda s: parameters_of(s(problem))),
            Button("Use this value", use, quick=True, visible=lambda s: s(offered) is not None),
        ),
        *where_varied(
            problem,
            _KEY,
            Table(values, title=lambda s: f"The value for β = {format_fixed(s(wanted))}"),
            Note(verdict),
        ),
        factors_part(problem, target),
    ]
