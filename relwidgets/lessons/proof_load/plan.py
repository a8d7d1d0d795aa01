"""The proof-load lesson's tab on the plan."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl

from . import state
from .drawing import rig_and_batch

# The names by which a task hides a view.
OVER_UNITS, OVER_COV, CAPACITY, BOTH_CASES = (
    "C against n",
    "C against V",
    "the borderline batch",
    "both cases",
)
_LAW_COLORS = {"normal": "accent", "free": "ink"}


def _factor_for(s: w.State, n: Any, cov: Any) -> Any:
    return pl.load_factor(n, failures=s.failures, cov=cov, **s(state.demands))


def _code_values(s: w.State) -> list[w.Layer]:
    """Only the chosen case: all seven would pile up. The tab on the code sets them side by side."""
    material, factor = pl.GOST_8829[s.case]
    cov = pl.combined_cov(s.model_cov, material)
    one = pl.load_factor(1, cov=state.COVS, **s(state.demands))
    limit = 1 / s(state.required_beta)
    hopeless = "no plan" * bool(limit < state.COVS[-1])
    return [
        w.Band([limit, limit + 1], 0, 1e6, color="muted", opacity=0.25, label=hopeless, fit=False),
        w.Line(state.COVS, one, color="muted", width=1.6, label="n = 1", fit=False, pin=False),
        w.Points(cov, factor, color="failure", marker="diamond", label=f"GOST 8829, {s.case}"),
    ]


def _draw_over_cov(s: w.State) -> list[w.Layer]:
    plan = s(state.plan_under, "normal")
    n = plan.n or 0
    curve = _factor_for(s, n, state.COVS) if n > s.failures else np.nan
    return [
        w.Room(y=[0.95, 2.8]),
        w.Line(state.COVS, curve, color="accent", width=3, label=f"n = {n:,}" if n else "", fit=False),
        *s(_code_values),
        w.Rule(x=s(state.capacity_cov), style="solid", width=1),
        w.Points(s(state.capacity_cov), state.or_nan(plan.factor if plan.exists else None), color="accent"),
    ]


def _unit_range(s: w.State) -> float:
    """The axis's end: a power of ten that takes in the plan."""
    return 10.0 ** max(2, math.ceil(math.log10(max(s(state.chosen).n or 1, s.failures + 2))))


def _curve_over_units(s: w.State, law: str) -> w.Line:
    n = np.unique(np.round(np.geomspace(s.failures + 1, s(_unit_range), 60)))
    # Hundreds of times higher, the distribution-free curve would flatten the normal one.
    shown = law in ("normal", s.law)
    factors = _factor_for(s, n, state.cov_under(s, law)) if shown else []
    label = {"normal": "normal", "free": "distribution-free"}[law] * shown
    return w.Line(n if shown else [], factors, color=_LAW_COLORS[law], width=3, label=label)


def _draw_over_units(s: w.State) -> list[w.Layer]:
    plan = s(state.chosen)
    code = pl.GOST_8829[s.case].factor
    return [
        w.Room(y=[1, 1.7]),
        *(s(_curve_over_units, law) for law in state.LAWS),
        w.Rule(y=code, color="failure", label=f"GOST 8829, {s.case}"),
        w.Points(state.or_nan(plan.n), state.or_nan(plan.factor), color=_LAW_COLORS[s.law]),
    ]


def capacity_layers(plan: pl.Plan, design_load: float) -> list[w.Layer]:
    test_load = plan.test_load(design_load) if plan.exists else math.nan
    x = broken = density = below = np.empty(0)
    if plan.exists:
        law = plan.capacity(design_load)
        start = max(law.mean - 5 * law.std, 0)
        x = np.linspace(start, max(law.mean + 4 * law.std, test_load), 120)
        broken = np.linspace(start, max(start, test_load), 60)
        density, below = law.pdf(x), law.pdf(broken)
    return [
        w.Band(broken, 0, below, color="failure", opacity=0.25, label="fails the test"),
        w.Line(x, density, color="resistance", label="capacity"),
        w.Rule(x=design_load, color="permanent", style="solid", width=2, label="Q_{d}"),
        w.Rule(x=test_load, color="variable", style="solid", width=2, label="Q_{c}"),
    ]


def _capacity_title(s: w.State) -> str:
    return "A batch that only just meets P" if s(state.has_plan) else "No plan, so no test load"


def _both_cases(s: w.State) -> dict[str, list[Any]]:
    def column(plan: pl.Plan) -> list[str]:
        if plan.n is None or plan.factor is None:
            return ["no plan"] * 4
        return [
            state.format_count(plan.n),
            state.format_factor(plan.factor),
            w.format_number(state.test_load_of(s, plan)),
            w.format_number(plan.capacity(s.design_load).mean),
        ]

    return {
        "Plan": ["Units n", "Load factor C", "Test load, kN", "Least mean capacity, kN"],
        "Normal": column(s(state.plan_under, "normal")),
        "Distribution-free": column(s(state.plan_under, "free")),
    }


def _other_reason(s: w.State) -> str | None:
    """The verdict explains only the chosen case."""
    reason = s(state.plan_under, "free" if s.law == "normal" else "normal").reason
    return reason if reason != s(state.chosen).reason else None


def _unless_hidden(name: str) -> Callable[[w.State], bool]:
    return lambda s: w.is_shown(s, name)


def plan_tab() -> list[Any]:
    over_units = w.Plot(
        _draw_over_units,
        title=lambda s: (
            "The load factor needed" + ("" if s(state.has_plan) else ": no plan for these settings")
        ),
        x=lambda s: w.Axis("units tested n", 1, s(_unit_range), log=True),
        y=lambda s: w.Axis("load factor C", log=s.law == "free"),
        height=320,
        visible=_unless_hidden(OVER_UNITS),
    )
    over_cov = w.Plot(
        _draw_over_cov,
        title="C against the scatter, if normal",
        x=state.COV_AXIS,
        y="load factor C",
        height=320,
        visible=_unless_hidden(OVER_COV),
    )
    capacity = w.Plot(
        lambda s: capacity_layers(s(state.chosen), s.design_load),
        title=_capacity_title,
        x="load, kN",
        y=w.Axis("density", 0, hidden=True),
        height=320,
        visible=_unless_hidden(CAPACITY),
    )
    return [
        w.Row(w.Drawing(rig_and_batch, title="The test"), over_units, over_cov, capacity),
        w.Column(
            w.Table(_both_cases, title="Both cases"),
            w.Note(_other_reason),
            visible=_unless_hidden(BOTH_CASES),
        ),
    ]
