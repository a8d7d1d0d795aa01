"""The lesson on the robustness of a floor after the sudden loss of a column."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import widgets as w
from ..engineering import column_loss as cl
from ..engineering.probability import simulation_cov, simulation_size
from ..model.arrays import Array
from ..model.text import format_fixed, format_number, format_probability, scientific, superscript
from ..solvers.estimate import SamplingResult
from ..solvers.monte_carlo import monte_carlo
from . import _column_loss_floor as floors
from ._column_loss_floor import PF, margin

__all__ = ["comparison", "dashboard"]

_CURVES = {
    "floor": "our teaching floor",
    "linear": "linear",
    "cubic": "cubic",
    "elastic-plastic": "elastic–plastic",
    "tie": "rigid-plastic tie",
    "measured": "measured: your own",
}
_MEASURED = (
    (0, 15, 30, 50, 80, 120, 170, 230, 300, 380, 450),
    (0, 38, 62, 75, 72, 58, 52, 61, 84, 118, 150),
)
_TESTS = tuple(zip(*((test.tested, test.predicted) for test in cl.SPECIMENS), strict=True))
_PFS = np.geomspace(1e-8, 0.1, 57)
_SIZES = np.geomspace(1e2, 1e10, 9)


def _curve(s: w.State) -> cl.LoadCurve:
    match s.curve:
        case "floor":
            return s(floors.teaching_floor).curve()
        case "measured":
            return cl.LoadCurve(*s.measured_curve)
        case "tie":
            return cl.LoadCurve.tie(s.tie_force, s.curve_deflection, span=s.tie_span)
        case "elastic-plastic":
            return cl.LoadCurve.elastic_plastic(s.curve_load, s.curve_deflection, ductility=s.ductility)
        case "cubic":
            return cl.LoadCurve.cubic(s.curve_load, s.curve_deflection)
    return cl.LoadCurve.linear(s.curve_load, s.curve_deflection)


def _balance(s: w.State) -> cl.EnergyBalance:
    curve = s(_curve)
    return curve.balance(s.rest_at / 100 * curve.deflection[-1])


def _units(s: w.State) -> tuple[str, str]:
    """Of the deflection and of the load."""
    return {"floor": ("m", "kPa"), "measured": ("your unit", "your unit")}.get(s.curve, ("m", "kN"))


def _draw_balance(s: w.State) -> list[w.Layer]:
    curve, at = s(_curve), s(_balance)
    return [
        w.Room(x=1.03 * curve.deflection[-1]),
        w.Band(at.x, at.below, at.resistance, color="variable", opacity=0.35, label="gains speed"),
        w.Band(at.x, at.resistance, at.above, color="resistance", opacity=0.35, label="is braked"),
        w.Line(curve.deflection, curve.load, color="resistance", width=3, label="static P"),
        w.Line(curve.deflection, curve.dynamic, color="accent", style="dashed", label="R_{dyn}"),
        w.Line([0, at.deflection], at.resistance, color="variable", label="sudden load", pin=False),
        w.Points(at.deflection, [at.static_load, at.resistance], color=["resistance", "accent"]),
    ]


def _balance_table(s: w.State) -> dict[str, list[Any]]:
    at = s(_balance)
    length, load = ("", "") if s.curve == "measured" else (f", {unit}" for unit in s(_units))
    rows = {
        f"Deflection δ{length}": at.deflection,
        f"Static load P{load}": at.static_load,
        f"Dynamic resistance R_{{dyn}}{load}": at.resistance,
        "R_{dyn} / P": at.resistance / at.static_load if at.static_load else None,
        "Each shaded area": at.area,
    }
    return {"At rest": list(rows), "Value": list(rows.values())}


def _balance_notes(s: w.State) -> str:
    own = f"This is our teaching model of the {s.floor} floor, at mean strengths and without the model error."
    return " ".join([own] * (s.curve == "floor") + list(s(_balance).notes))


def _energy_page() -> list[Any]:
    def size(key: str, label: str, value: float, high: float, unit: str, *curves: str) -> w.Slider:
        return w.Slider(
            key,
            label,
            value,
            high / 10,
            high,
            unit=unit,
            limits=(1e-6, 1e9),
            visible=lambda s: s.curve in curves,
        )

    shapes = ("linear", "cubic", "elastic-plastic")
    curve = w.Group(
        "The quasi-static curve P(δ)",
        w.Choice("curve", "Curve", _CURVES),
        size("curve_load", "Greatest P", 200, 500, "kN", *shapes),
        size("tie_force", "Tie force N", 500, 1000, "kN", "tie"),
        size("tie_span", "Each span L", 6, 12, "m", "tie"),
        size("curve_deflection", "Greatest δ", 1.2, 2, "m", *shapes, "tie"),
        w.Slider(
            "ductility",
            "Ductility μ",
            4,
            1,
            20,
            step=0.1,
            limits=(1, 1e6),
            visible=lambda s: s.curve == "elastic-plastic",
        ),
        w.Slider("rest_at", "Rest at", 100, 1, 100, step=1, unit="% of δ", limits=(0.01, 100)),
        w.DataInput(
            "measured_curve",
            "Two columns: δ, then P",
            _MEASURED,
            columns=("Deflection", "Load"),
            caption="a made-up example.",
            visible=lambda s: s.curve == "measured",
        ),
        color="resistance",
    )
    plot = w.Plot(
        _draw_balance,
        title="The floor comes to rest where the two areas are equal",
        x=lambda s: w.Axis(f"deflection δ, {s(_units)[0]}", 0),
        y=lambda s: f"load, {s(_units)[1]}",
        height=430,
        weight=4,
    )
    return [w.Row(w.Column(curve, w.Table(_balance_table), w.Note(_balance_notes)), plot)]


def _model_error(s: w.State) -> cl.ModelError:
    return cl.model_error(*s.tests)


def _draw_tests(s: w.State) -> list[w.Layer]:
    error, own = s(_model_error), s.tests != _TESTS
    corner = (
        np.zeros(len(error.tested), bool) if own else np.array([t.column == "corner" for t in cl.SPECIMENS])
    )

    def tests(which: Array, **looks: Any) -> w.Points:
        return w.Points(error.predicted[which], error.tested[which], **looks)

    return [
        w.Line(
            error.line[0],
            error.line[0],
            color="muted",
            style="dashed",
            width=1.6,
            label="r_{e} = r_{t}",
            pin=False,
        ),
        w.Line(*error.line, color="accent", label="r_{e} = b·r_{t}"),
        tests(~corner, color="resistance", label="your tests" if own else "central column"),
        tests(corner, color="variable", marker="diamond", label="corner column" * (not own)),
    ]


def _error_table(s: w.State) -> dict[str, list[Any]]:
    error, printed = s(_model_error), cl.floor("precast").model_error
    return {
        "Model error θ_{R}": [f"From these {len(error.tested):,} tests", "Printed in the article"],
        "b": [error.bias, printed.mean],
        "V": [error.cov, printed.cov],
    }


def _use_error(s: w.State) -> dict[str, Any]:
    error = s(_model_error)
    return {"mode": "teaching", "error_mean": round(error.bias, 4), "error_cov": round(error.cov, 4)}


def _error_page() -> list[Any]:
    tests = w.DataInput(
        "tests",
        "Two columns: tested, then predicted",
        _TESTS,
        columns=("Tested", "Predicted"),
        caption="the article's specimens, in kN.",
    )
    side = w.Column(
        w.Table(_error_table),
        w.Note(lambda s: " ".join(s(_model_error).notes)),
        w.Button("Use this b and V in the teaching model", _use_error, quick=True),
        w.Group("Tests", tests, color="resistance"),
    )
    plot = w.Plot(
        _draw_tests,
        title="Tests against predictions",
        x=w.Axis("predicted resistance r_{t}", 0),
        y=w.Axis("tested resistance r_{e}", 0),
        height=430,
        weight=4,
    )
    return [w.Row(side, plot)]


def _simulate(s: w.State) -> SamplingResult:
    n = s.samples
    # One thread pauses for a drag, and leaves the other cores to the rest of a class.
    return monte_carlo(
        s(floors.problem), n, seed=1, workers=1, progress=lambda so_far: s.progress(so_far.n / n, so_far)
    )


def _simulated(s: w.State) -> SamplingResult | None:
    return s.slow(_simulate, stale="drop")


def _simulation_note(s: w.State) -> w.Message:
    result, pf = s(_simulated), s(margin).pf
    if result is None:
        expected = f"About {pf * s.samples:,.0f} of {s.samples:,} samples should collapse."
        return w.Message("Not yet run for these settings.", [expected])
    low, high = (format_probability(end, 4) for end in result.interval)
    count = f"{result.failures:,} of {result.n:,} samples collapsed."
    if not result.failures:
        return w.Message(f"{PF} < {high}.", [f"{count} So the run gives only this bound."], "warn")
    inside = result.interval[0] <= pf <= result.interval[1]
    place = "inside it" if inside else "outside it, which happens in one run of twenty"
    interval = f"The 95 % interval is {low} to {high}; the headline's {format_probability(pf, 4)} is {place}."
    text = f"{PF} = {format_probability(result.pf, 4)}."
    return w.Message(text, [" ".join([count, interval, *result.notes])], "good" if inside else "warn")


def _draw_trace(s: w.State) -> list[w.Layer]:
    result, pf = s(_simulated), s(margin).pf
    trace = [(at.n, at.pf, *at.interval) for at in result.trace if at.n >= 100] if result else []
    n, estimate, low, high = np.reshape(trace, (-1, 4)).T
    return [
        w.Room(y=[0, min(1, max(2 * pf, 5 / s.samples))]),
        w.Band(n, low, high, color="accent", label="95 % interval", fit=False),
        w.Line(n, estimate, color="accent", label="estimate", fit=False),
        w.Rule(y=pf, color="ink", label="headline"),
    ]


def _draw_samples(s: w.State) -> list[w.Layer]:
    result = s(_simulated)
    heights, edges = np.empty(0), np.zeros(1)
    if result is not None and result.g is not None:
        heights, edges = result.g.histogram(50, limits=tuple(result.g.quantile([2e-4, 1 - 2e-4])))
    middles = (edges[1:] + edges[:-1]) / 2
    width = np.ptp(edges) / 56
    return [
        w.Bars(middles, heights, width=width, color="muted", opacity=0.4, label="samples"),
        *s(floors.margin_layers),
    ]


def _simulation_page() -> list[Any]:
    sizes = {10**power: f"10{superscript(power)}" for power in range(4, 8)}
    return [
        w.Row(w.Run("Run the simulation", _simulate), w.Choice("samples", "Samples", sizes, 10**7)),
        w.Row(
            w.Plot(
                _draw_trace,
                title="The estimate as the samples come in",
                x=lambda s: w.Axis("samples n", 100, s.samples, log=True),
                y=w.Axis(PF, 0),
                height=355,
            ),
            w.Plot(
                _draw_samples,
                title="The margin",
                x="margin g, kPa",
                y=w.Axis("density, 1/kPa", 0),
                height=355,
            ),
        ),
        w.Note(_simulation_note),
    ]


def _draw_runs(s: w.State) -> list[w.Layer]:
    return [
        w.Line(_PFS, simulation_size(_PFS, s.size_cov), color="accent", label="to estimate it"),
        w.Line(_PFS, cl.failure_free_runs(_PFS, s.size_confidence), color="resistance", label="to bound it"),
        w.Points(s.size_pf, s(_runs), color=["resistance", "accent"]),
    ]


def _runs(s: w.State) -> list[float]:
    return [cl.failure_free_runs(s.size_pf, s.size_confidence), simulation_size(s.size_pf, s.size_cov)]


def _draw_precision(s: w.State) -> list[w.Layer]:
    return [
        w.Rule(y=s.size_cov, label="wanted"),
        w.Line(_SIZES, simulation_cov(s.size_pf, _SIZES), color="accent", label="V of the estimate"),
        w.Points(s(_runs)[1], s.size_cov, color="accent"),
    ]


def _runs_table(s: w.State) -> dict[str, list[Any]]:
    pf = format_probability(s.size_pf)
    aims = [
        f"Bound it: show that p_{{f}} ≤ {pf} with confidence {s.size_confidence:g}, if no sample fails",
        f"Estimate it: find p_{{f}} = {pf} with a CoV of {s.size_cov:g}",
    ]
    return {"Aim": aims, "Samples needed": s(_runs)}


def _size_page() -> list[Any]:
    return [
        w.Row(
            w.Slider("size_pf", "p_{f}", 1e-6, 1e-8, 0.1, log=True, step=0.05, limits=(1e-15, 0.5)),
            w.Slider("size_confidence", "Confidence γ", 0.95, 0.5, 0.99, step=0.01, limits=(0.01, 0.999999)),
            w.Slider("size_cov", "CoV V", 0.1, 0.01, 0.5, step=0.01, limits=(1e-3, 1)),
        ),
        w.Row(
            w.Plot(
                _draw_runs,
                title="Samples needed",
                x=w.Axis("p_{f}", log=True),
                y=w.Axis("samples n", log=True),
                height=320,
            ),
            w.Plot(
                _draw_precision,
                title="Precision at this p_{f}",
                x=w.Axis("samples n", log=True),
                y=w.Axis("V", 1e-3, 10, log=True),
                height=320,
            ),
        ),
        w.Table(_runs_table, formats={"Samples needed": lambda n: f"{n:,.0f}" if n < 1e6 else scientific(n)}),
    ]


def dashboard() -> w.Dashboard:
    pages = {
        "Margin": floors.margin_page(),
        "Risk": floors.risk_page(),
        "Energy balance": _energy_page(),
        "Model error": _error_page(),
        "Simulation": _simulation_page(),
        "Sample size": _size_page(),
    }
    return w.Dashboard(
        floors.controls(),
        [w.Headline(floors.metrics), w.Verdict(floors.verdict)],
        w.Tabs(pages),
        python=floors.python,
        name="column-loss",
    )


def comparison() -> w.StaticTable:
    """The article's figures beside ours."""
    table = cl.article_comparison()
    repeated = table.note.eq(table.note.shift()) & table.note.ne("")
    columns = {
        "Part": table.part.mask(table.part.duplicated(), "").str.capitalize(),
        "Figure": table.quantity,
        "Article": table.printed,
        "Ours": table.ours,
        "Remark": table.note.mask(repeated, "As above.").replace("", "Agrees."),
    }
    return w.StaticTable(columns, dict.fromkeys(columns, _figure))


def _figure(value: float) -> str:
    return format_fixed(value) if 1 <= value < 100 else format_number(value, 3 if value < 1 else 2)
