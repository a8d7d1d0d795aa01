"""The column-loss lesson's first tab: how the mean floor drops, and the margin of all floors like it."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl

from .drawing import floor_sketch
from .energy import balance_bands
from .state import MODES, PF, floor_margin, floor_remarks, is_teaching, mean_curve, mean_drop, pf_text

_DENSITY = w.Axis("density", 0)


def _draw_drop(s: w.State) -> list[w.Layer]:
    curve, drop = s(mean_curve), s(mean_drop)
    return [
        w.Room(x=1.04 * s.deflection),
        *balance_bands(drop.x, drop.below, drop.load, drop.above),
        w.Line(curve.deflection, curve.load, color="resistance", width=3, label="static P"),
        w.Line([0, s.deflection], drop.load, color="variable", label="mean load"),
        w.Rule(x=s.deflection, color="failure", style="dotted", width=2, label="δ_{u}"),
    ]


def _drop_title(s: w.State) -> str:
    return "It stops where the two areas are equal" if s(mean_drop).stops else "It is not braked in time"


def _visible_part(x: np.ndarray, density: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Without the far tails, which would only stretch the axis."""
    first, *_, last = np.flatnonzero(density > 1e-3 * density.max()).repeat(2)
    return x[first : last + 1], density[first : last + 1]


def _draw_densities(s: w.State) -> list[w.Layer]:
    result = s(floor_margin)
    r, e = (_visible_part(part.x, part.density) for part in (result.resistance, result.load))
    return [
        w.Room(x=r[0][[0, -1]], y=min(r[1].max(), 3 * e[1].max())),  # a spike would flatten the load
        w.Band(r[0], 0, r[1], color="resistance", opacity=0.15, fit=False),
        w.Band(e[0], 0, e[1], color="variable", opacity=0.15),
        w.Line(*r, color="resistance", label="resistance", fit=False),
        w.Line(*e, color="variable", label="load"),
    ]


def margin_layers(s: w.State) -> list[w.Layer]:
    x, density = _visible_part(*s(floor_margin).margin[:2])
    failing = np.minimum(x, 0)
    return [
        w.Band(failing, 0, np.interp(failing, x, density), color="failure", opacity=0.45, label="collapse"),
        w.Rule(x=0, color="failure", style="solid", width=1),
        w.Line(x, density, color="accent", label="margin g"),
    ]


def _printed_margin(s: w.State) -> w.Line:
    law = cl.REPORTED[s.floor].margin
    x = law.from_u(np.linspace(-3.7, 3.7, 100))
    return w.Line(x, law.pdf(x), color="muted", style="dashed", width=1.6, label="as published", pin=False)


def _moments(s: w.State) -> dict[str, list[str]]:
    ours, published = s(floor_margin), cl.REPORTED[s.floor]
    columns = {"μ ± σ in kPa": [f"From {MODES[s.mode]}", "As published"]}
    for part in ("resistance", "load", "margin"):
        laws = getattr(ours, part), getattr(published, part)
        columns[part.title()] = [f"{w.format_fixed(law.mean)} ± {w.format_fixed(law.std)}" for law in laws]
    return columns | {
        "μ/σ of the margin": [w.format_fixed(ours.moment_beta), w.format_fixed(published.beta)],
        PF: [s(pf_text), f"{published.pf:g}"],
    }


def _model_warning(s: w.State) -> str:
    """The floor's notes that the verdict shows only behind its "more"."""
    return " ".join([*s(floor_remarks), *s(floor_margin).notes[1:]]) if s(is_teaching) else ""


def margin_plot(draw: Any, title: str, height: int) -> w.Plot:
    return w.Plot(draw, title=title, x="margin g, kPa", y=_DENSITY, height=height)


def margin_tab() -> list[Any]:
    return [
        w.Row(
            w.Drawing(floor_sketch, title="The floor, at mean strength and mean load"),
            w.Plot(
                _draw_drop, title=_drop_title, x=w.Axis("drop δ, m", 0), y=w.Axis("load, kPa", 0), height=215
            ),
            visible=is_teaching,
        ),
        w.Row(
            w.Plot(_draw_densities, title="Resistance and load scatter", x="kPa", y=_DENSITY, height=190),
            margin_plot(lambda s: [*s(margin_layers), s(_printed_margin)], "Their difference", 190),
        ),
        w.Column(w.Table(_moments), w.Note(_model_warning), visible=lambda s: w.is_shown(s, "moments")),
    ]
