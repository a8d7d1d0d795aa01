"""The existing-structure lesson's tab on the prior and the posterior."""

import math

import numpy as np

from relwidgets import widgets as w

from . import state
from .drawing import evidence

MOMENT, DENSITY = f"bending moment, {state.UNIT}", w.Axis("density", 0, hidden=True)


def _moments(s: w.State) -> np.ndarray:
    low, high = s(state.load).from_u(-3), s(state.prior).from_u(3.5)
    return np.linspace(min(low, s(state.prior).from_u(-4)), max(high, s(state.load).from_u(3)), 220)


def _grid(s: w.State) -> np.ndarray:
    """With points of the posterior, which may be narrow or cut off."""
    cut = [np.nextafter(s.proof, 0), s.proof] if s.proof else []
    return np.sort(np.r_[s(_moments), s(state.posterior).from_u(np.linspace(-3.5, 3.5, 40)), cut])


def densities(s: w.State) -> list[w.Layer]:
    x = s(_grid)
    return [
        w.Line(x, s(state.load).pdf(x), color="variable", label="load E"),
        w.Line(x, s(state.prior).pdf(x), color="muted", style="dashed", label="prior R"),
        *w.filled_curve(
            x,
            s(state.posterior).pdf(x) if w.is_shown(s, "posterior") else np.nan * x,
            color="resistance",
            label="posterior R",
        ),
    ]


def _updating(s: w.State) -> list[w.Layer]:
    found = w.Rule(x=s.measured if s.count else math.nan, color="accent", label="measured" * bool(s.count))
    return [*s(densities), found]


def _failures(s: w.State) -> list[w.Layer]:
    x = s(_grid)
    exceeds = s(state.load).sf(x)
    return [
        w.Line(x, s(state.prior).pdf(x) * exceeds, color="muted", style="dashed", label="prior"),
        *w.filled_curve(x, s(state.posterior).pdf(x) * exceeds, color="failure", label="posterior"),
    ]


def updating_tab() -> w.Row:
    title = "Which beams fail next year: the area is p_{f}"
    return w.Row(
        w.Drawing(evidence, title="The beam, and what is known of it"),
        w.Column(
            w.Plot(_updating, title="Before and after the evidence", x=MOMENT, y=DENSITY, height=235),
            w.Plot(
                _failures,
                title=title,
                x=f"resistance R, {state.UNIT}",
                y=DENSITY,
                height=155,
                visible=lambda s: w.is_shown(s, "failures"),
            ),
        ),
    )
