"""The partial factors that the design point implies, with a fractile to type for each variable."""

from typing import Any

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_fixed, parse_number
from relwidgets.model.solving import stand_in_of
from relwidgets.solvers.design.factors import ImpliedFactors, implied_factors
from relwidgets.widgets.controls.simple import TextBox
from relwidgets.widgets.layout import Column, Repeat
from relwidgets.widgets.runtime import Part, State, with_unit
from relwidgets.widgets.views.formula_views import form_if_any
from relwidgets.widgets.views.readouts import Message, Note
from relwidgets.widgets.views.reliability import ProblemOf, Target, check_of, target_of
from relwidgets.widgets.views.tables import Formats, Table

FORMATS: Formats = {"α": format_fixed, "γ": format_fixed}
_KEY = "page.fractile.{}"
_RATIOS = {
    "resistance": "resistance,\u00a0x_{k}/x_{d}",
    "load": "load,\u00a0x_{d}/x_{k}",
    "none": "no\u00a0influence",
}


class _Boxes(Repeat):
    _classes = "rw-row rw-fractiles"


def factor_columns(factors: ImpliedFactors) -> dict[str, list[Any]]:
    units = factors.form.problem.units
    return {
        "Variable": [with_unit(name, units.get(name, "")) for name in factors.role],
        "γ": list(factors.gamma.values()),
        "Characteristic x_{k}": list(factors.characteristic.values()),
        "Design x_{d}": list(factors.design.values()),
        "Fractile": [
            p if isinstance(p, str) else f"{100 * p:.10g}\u00a0%" for p in factors.fractile.values()
        ],
        "α": list(factors.form.importance.values()),
        "Acts as": [_RATIOS[role] for role in factors.role.values()],
    }


def _fractile(name: str, typed: str) -> float | str:
    if typed.lower() == "mean":
        return "mean"
    try:
        percent = parse_number(typed.removesuffix("%"))
    except InputError:
        percent = -1
    if not 0 < percent < 100:
        raise InputError(
            f"The fractile of {name} is {typed!r}. Type a percentage between 0 and 100, such as 5, or mean."
        )
    if percent < 1 and not typed.endswith("%"):
        raise InputError(
            f"The fractile of {name} could be {100 * percent:g} % or {percent:g} %. Type it with the % sign."
        )
    return percent / 100


def factors_part(problem: ProblemOf, target: Target) -> Part:
    def names(s: State) -> list[str]:
        return list(s(problem).laws)

    def factors(s: State) -> ImpliedFactors | None:
        typed = {name: s[_KEY.format(name)].strip() for name in s(names)}
        fractiles = {name: _fractile(name, text) for name, text in typed.items() if text}
        if (point := s(form_if_any, problem)) is None:
            return None
        check = s.slow(check_of, problem, stale="drop")
        return implied_factors(point, fractiles, target=target_of(s, target), check=check)

    def has_point(s: State) -> bool:
        return s(form_if_any, problem) is not None

    def columns(s: State) -> dict[str, list[Any]]:
        found = s(factors)
        return factor_columns(found) if found else {}

    def verdict(s: State) -> Message:
        if (found := s(factors)) is None:
            return Message("No partial factors.", ["They need a design point, and FORM finds none."], "warn")
        basis = stand_in.notes[-1:] if (stand_in := stand_in_of(s(problem))) else ()
        if found.notes != basis:
            return Message("Take care.", [" ".join(found.notes)], "warn")
        if s.slow(check_of, problem, stale="drop") is None:
            return Message("Checking…", ["The design point is FORM's, and not yet confirmed."], "wait")
        return Message(
            "The design point is confirmed,",
            [" ".join(["and β is within 0.1 of the target.", *basis])],
            "good",
        )

    def box(name: str) -> Part:
        return TextBox(_KEY.format(name), name, placeholder="usual", limit=20)

    return Column(
        Note(verdict),  # first, as ten rows would push a warning out of sight
        Column(
            Table(columns, title="Partial factors at the design point", formats=FORMATS), visible=has_point
        ),
        Column(
            Note(
                "Characteristic fractiles: type a percentage, or mean. The table shows those in use. Left "
                "empty, one is as the variable was entered, or 5\xa0% for a resistance, 98\xa0% for a load "
                "with an extreme-value distribution, and else the mean. Mind each one's reference period."
            ),
            _Boxes(names, box),
            visible=has_point,
        ),
    )
