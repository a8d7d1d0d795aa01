"""β and α as curves over a parameter that the visitor chooses."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import cycle, product
from typing import NamedTuple

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.errors import InputError
from relwidgets._common.formats import parse_number
from relwidgets.model.problem import Problem
from relwidgets.model.solving import parameters_of
from relwidgets.solvers.approximate.form import FormResult, form
from relwidgets.widgets.controls.simple import Choice, TextBox
from relwidgets.widgets.controls.slider import range_around
from relwidgets.widgets.layout import Row
from relwidgets.widgets.plots import Axis, Layer, Line, Plot, Points, Rule
from relwidgets.widgets.plots.ticks import round_range, round_step, tidy
from relwidgets.widgets.runtime import Part, State, with_unit
from relwidgets.widgets.views.checked_curve import CheckedCurve
from relwidgets.widgets.views.form_views import leading, role_of
from relwidgets.widgets.views.formula_views import form_if_any
from relwidgets.widgets.views.readouts import Note
from relwidgets.widgets.views.reliability import ProblemOf, Target, form_of, target_of
from relwidgets.widgets.views.surrogate import where_varied

NO_RANGE = {"page.from": "", "page.to": ""}  # leaves the curves' range automatic
_POINTS = 61
_CHECKED_AT = (0.1, 0.3, 0.5, 0.7, 0.9)  # of the way along the curve
_MOST_CURVES = 8
_IN_ITS_UNIT = ("mean", "std", "shift", "low", "high")
_SPREADS = (".std", ".cov")
_STYLES = ("solid", "dashed", "dotted")
_SHADES = {"resistance": ("resistance", "accent", "muted"), "variable": ("variable", "permanent", "ink")}


class _Sweep(NamedTuple):
    values: Array
    result: FormResult


def unit_of(problem: Problem, address: str) -> str:
    name, *fields = address.split(".")
    return problem.units.get(name, "") if not fields or fields[-1] in _IN_ITS_UNIT else ""


def _automatic_range(address: str, value: float, anchor: float | None) -> tuple[float, float]:
    """A range that stays put while the parameter itself is dragged, as far as it can."""
    grain = round_step(abs(value) / 5) if abs(value) > 1e-300 else 1.0
    for centre in (anchor, round(value / grain) * grain, value):
        if centre is not None:
            spread = address.endswith(_SPREADS)
            low, high = round_range(0, 2.5 * centre or 1, 10) if spread else range_around(centre)
            if low <= value <= high:
                break
    return low, high


def _swept(problem: Problem, address: str, values: Array) -> _Sweep:
    def allowed(value: float | Array) -> bool:
        try:
            problem.replace({address: np.atleast_1d(value)})
        except InputError:
            return False
        return True

    if not allowed(values):  # such as means beyond a beta distribution's bounds
        values = np.array([value for value in values if allowed(value)] or values)
    return _Sweep(values, form(problem.replace({address: values})))


def curves_tab(problem: ProblemOf, target: Target, anchors: Mapping[str, float]) -> list[Part]:
    """`anchors` are the parameters' first values, where those are known."""

    def present(s: State) -> float:
        return s(problem).parameter(s["page.parameter"])

    def span(s: State) -> tuple[float, float]:
        address = s["page.parameter"]
        automatic = _automatic_range(address, s(present), anchors.get(address))
        typed = (s["page.from"], s["page.to"])
        low, high = (
            parse_number(text) if text.strip() else end for text, end in zip(typed, automatic, strict=True)
        )
        if not low < high:
            raise InputError(
                f"The curves would run from {low:g} to {high:g}. Make the first value the smaller."
            )
        return low, high

    def grid(s: State) -> Array:
        return np.array([tidy(value) for value in np.linspace(*s(span), _POINTS)])

    def sweep(s: State) -> _Sweep:
        address, values = s["page.parameter"], s(grid)
        if address.endswith(_SPREADS):
            values = values[values != 0]  # the last spread to vanish leaves no design point
        return _swept(s(problem), address, values)

    def label(s: State) -> str:
        return parameters_of(s(problem))[s["page.parameter"]]

    def x_axis(s: State) -> Axis:
        address = s["page.parameter"]
        return Axis(with_unit(s(label), unit_of(s(problem), address)), *s(span))

    def along(s: State) -> dict[float, Problem]:
        values = s(sweep).values
        places = np.round(np.array(_CHECKED_AT) * (len(values) - 1)).astype(int)
        problems = {}
        for x in values[places].tolist():
            with suppress(InputError):  # a batch has only NaN there, as for a CoV with the mean 0
                problems[x] = s(problem).replace({s["page.parameter"]: x})
        return problems

    checks = CheckedCurve(problem, along, label)

    def beta_curve(s: State) -> list[Layer]:
        values, swept = s(sweep)
        wanted, now = target_of(s, target), s(form_if_any, problem)
        return [
            *([] if wanted is None else [Rule(y=wanted, color="failure", label="target")]),
            Line(values, swept.beta, color="accent", label="β by FORM"),
            Points(s(present), now.beta if now else np.nan, color="accent", label="now"),
            *checks.layers(s, [*swept.beta, np.nan if wanted is None else wanted]),
        ]

    def alpha_curves(s: State) -> list[Layer]:
        (values, swept), result = s(sweep), s(form_of, problem)
        looks = {role: cycle(product(shades, _STYLES)) for role, shades in _SHADES.items()}
        chosen = {name: next(looks[role_of(result, name)]) for name in leading(result, _MOST_CURVES)}
        lines = [
            Line(values, swept.importance[name], color=color, style=style, label=name)
            for name, (color, style) in chosen.items()
        ]
        now = [result.importance[name] for name in chosen]
        colors = [color for color, _ in chosen.values()]
        return [Rule(x=s(present), width=1), *lines, Points(s(present), now, color=colors)]

    def gaps(s: State) -> str | None:
        missed = int(np.sum(~s(sweep).result.converged))
        return f"FORM finds no design point at {missed} of the curves' values." if missed else None

    return [
        Row(
            Choice("page.parameter", "Vary", lambda s: parameters_of(s(problem)), sets=lambda s: NO_RANGE),
            TextBox("page.from", "from", placeholder="automatic"),
            TextBox("page.to", "to", placeholder="automatic"),
        ),
        *where_varied(
            problem,
            "page.parameter",
            Row(
                Plot(beta_curve, title="Reliability index", x=x_axis, y="β"),
                Plot(
                    alpha_curves,
                    title="Sensitivity factors",
                    x=x_axis,
                    y=Axis("α", -1, 1),
                    visible=lambda s: s(form_if_any, problem) is not None,
                ),
            ),
            Note(checks.message),
            Note(gaps),
        ),
    ]
