"""The column-loss lesson's tab on the energy balance."""

from collections.abc import Callable
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl

from .drawing import curve_sketch
from .state import teaching_floor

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


def _curve(s: w.State) -> cl.LoadCurve:
    match s.curve:
        case "floor":
            return s(teaching_floor).curve()
        case "measured":
            return cl.LoadCurve(*(w.measurements_of(s, "measured_curve", column) for column in (0, 1)))
        case "tie":
            return cl.LoadCurve.tie(s.tie_force, s.curve_deflection, span=s.tie_span)
        case "elastic-plastic":
            return cl.LoadCurve.elastic_plastic(s.curve_load, s.curve_deflection, ductility=s.ductility)
        case "cubic":
            return cl.LoadCurve.cubic(s.curve_load, s.curve_deflection)
    return cl.LoadCurve.linear(s.curve_load, s.curve_deflection)


def chosen_balance(s: w.State) -> cl.EnergyBalance:
    curve = s(_curve)
    return curve.balance(s.rest_at / 100 * curve.deflection[-1])


def _units(s: w.State) -> tuple[str, str]:
    """Of the deflection and of the load."""
    return {"floor": ("m", "kPa"), "measured": ("your unit", "your unit")}.get(s.curve, ("m", "kN"))


def balance_bands(x: np.ndarray, below: np.ndarray, load: float, above: np.ndarray) -> list[w.Layer]:
    return [
        w.Band(x, below, load, color="variable", opacity=0.35, label="gains speed"),
        w.Band(x, load, above, color="resistance", opacity=0.35, label="is braked"),
    ]


def _draw_balance(s: w.State) -> list[w.Layer]:
    curve, at = s(_curve), s(chosen_balance)
    room = w.Room(x=1.03 * curve.deflection[-1])
    static = w.Line(curve.deflection, curve.load, color="resistance", width=3, label="static P")
    if not w.is_shown(s, "balance"):
        return [room, static]
    return [
        room,
        *balance_bands(at.x, at.below, at.resistance, at.above),
        static,
        w.Line(curve.deflection, curve.dynamic, color="accent", style="dashed", label="R_{dyn}"),
        w.Line([0, at.deflection], at.resistance, color="variable", label="sudden load", pin=False),
        w.Points(at.deflection, [at.static_load, at.resistance], color=["resistance", "accent"]),
    ]


def _balance_table(s: w.State) -> dict[str, list[Any]]:
    at = s(chosen_balance)
    length, load = ("", "") if s.curve == "measured" else (f", {unit}" for unit in s(_units))
    rows = {
        f"Stops at δ{length}": at.deflection,
        f"Static P{load}": at.static_load,
        f"R_{{dyn}}{load}": at.resistance,
        "R_{dyn} / P": at.resistance / at.static_load if at.static_load else None,
        "Each area": at.area,
    }
    return {title: [value] for title, value in rows.items()}


def _balance_notes(s: w.State) -> str:
    own = f"This is our teaching model of the {s.floor} floor, at mean strengths and without the model error."
    return " ".join([own] * (s.curve == "floor") + list(s(chosen_balance).notes))


def _for_curves(*curves: str) -> Callable[[w.State], bool]:
    return lambda s: s.curve in curves


def energy_tab() -> list[Any]:
    def size(key: str, label: str, value: float, high: float, unit: str, *curves: str) -> w.Slider:
        shown = _for_curves(*curves)
        return w.Slider(key, label, value, high / 10, high, unit=unit, limits=(1e-6, 1e9), visible=shown)

    shapes = ("linear", "cubic", "elastic-plastic")
    curve = w.Group(
        "The static curve P(δ)",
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
            visible=_for_curves("elastic-plastic"),
        ),
        w.Slider("rest_at", "Rest at", 100, 1, 100, step=1, unit="% of δ", limits=(0.01, 100)),
        w.DataInput(
            "measured_curve",
            "Two columns: δ, then P",
            _MEASURED,
            columns=("Deflection", "Load"),
            caption="a made-up example.",
            visible=_for_curves("measured"),
        ),
        color="resistance",
    )
    plot = w.Plot(
        _draw_balance,
        title=lambda s: (
            "It stops where the two areas are equal" if w.is_shown(s, "balance") else "The static curve"
        ),
        x=lambda s: w.Axis(f"deflection δ, {s(_units)[0]}", 0),
        y=lambda s: f"load, {s(_units)[1]}",
        height=360,
    )
    drawing = w.Drawing(lambda s: curve_sketch(s, s(chosen_balance)), visible=lambda s: s.curve != "measured")
    table = w.Table(_balance_table, visible=lambda s: w.is_shown(s, "balance"))
    return [w.Row(w.Column(curve, drawing), w.Column(plot, table, w.Note(_balance_notes)))]
