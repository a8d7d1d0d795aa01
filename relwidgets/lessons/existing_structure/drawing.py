"""The existing-structure lesson's drawing: a roof beam, and the evidence about it."""

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w

from . import state

_WINTERS = rw.Normal(0, std=1).sample(100, seed=3)  # one made-up history, in u


def _scale(s: w.State) -> float:
    """Pixels for a kNm."""
    return 80 / max(s(state.prior).mean, s(state.load).mean, s.proof, 1e-9)


def _beam(sketch: w.Sketch, y: float, s: w.State) -> None:
    snow = np.clip(s(_scale) * s(state.load).mean, 0, 56)
    sketch.load(30, 330, y + 18, snow)
    sketch.text(180, y + 31 + snow, "next winter's snow, E", color="variable")
    sketch.box(22, y, 338, y + 18, color="resistance")
    sketch.support(34, y)
    sketch.support(326, y, roller=True)
    sketch.text(30, y + 9, "R", align="start", color="resistance", bold=True)
    for x in 180 + 16 * (np.arange(spots := min(s.count, 15)) - (spots - 1) / 2):
        sketch.dot(x, y + 9, color="accent")
    source = "measured" if s.count == 1 else f"mean of {s.count} readings"
    found = f"{source}: {s.measured:g} {state.UNIT}" if s.count else "not measured"
    sketch.text(180, y - 13, found, color="accent" if s.count else "muted", size=12)


def measured_beam(s: w.State) -> w.Sketch:
    sketch = w.Sketch(360, 130, "A roof beam under snow, with its measuring points")
    _beam(sketch, 32, s)
    return sketch


def evidence(s: w.State) -> w.Sketch:
    sketch = w.Sketch(
        360, 345, "A roof beam under snow, with measuring points, test tanks and its past winters"
    )
    _beam(sketch, 246, s)
    for x in (80, 280):  # they hang just above the floor, which catches them if the beam gives way
        sketch.line(
            x + np.array([0, 0, -26, np.nan, 0, 26]), [246, 226, 214, 0, 226, 214], color="muted", width=1
        )
        sketch.line(x + np.array([-26, -26, 26, 26]), [214, 146, 146, 214], color="muted", width=1.5)
        sketch.box(
            x - 25, 147, x + 25, 147 + 0.8 * s(_scale) * s.proof, color="permanent", opacity=0.6, width=0
        )
    sketch.ground((22, 138), (338, 138))
    lines = (
        ("proof load, by water", f"q = {s.proof:g} {state.UNIT}")
        if s.proof
        else ("no proof load:", "the tanks are empty")
    )
    for y, text in zip((186, 168), lines, strict=True):
        sketch.text(180, y, text, color="permanent" if s.proof else "muted")
    heights = np.clip(s(_scale) * s(state.load).from_u(_WINTERS), 0, 72)[:, None] * [0, 1, np.nan]
    places = 329 - 3 * np.arange(_WINTERS.size)[:, None]
    sketch.line(places[s.years :], 24 + heights[s.years :], color="muted", width=1.6, opacity=0.2)
    sketch.line(places[: s.years], 24 + heights[: s.years], color="variable", width=1.6)
    sketch.arrow((22, 23), (346, 23), color="muted", width=1.2)
    counted = f"{s.years:,} counted" if s.years else "not counted"
    sketch.text(22, 106, f"Past winters: {counted} as evidence", align="start")
    sketch.text(22, 9, "100 years ago", align="start", color="muted", size=12)
    sketch.text(346, 9, "today", align="end", color="muted", size=12)
    return sketch
