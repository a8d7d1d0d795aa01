"""The proof-load lesson's drawing: one unit under its ballast, and the batch that it stands for."""

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w

from . import state

_LEFT, _RIGHT, _MIDDLE = 56, 284, 170  # the unit's supports
_DEPTH, _STACKS = 13, 6
_PER_DESIGN_LOAD, _LAYERS = 44, 3  # pixels and layers of ballast for Qd
_MOST_FACTOR, _ANY_FACTOR = 3.0, 1.5  # the highest that fits, and the one drawn for an unknown C
_PILES, _PER_PILE = 10, 5
_RIG = "A precast slab on two supports, under stacks of ballast"


def _slab(sketch: w.Sketch, seat: float, factor: float) -> None:
    def underside(x: Any) -> Any:
        return seat - 2.5 * factor * np.sin(np.pi * (x - _LEFT) / (_RIGHT - _LEFT))

    x = np.linspace(_LEFT - 10, _RIGHT + 10, 17)
    sketch.shape(np.r_[x, x[::-1]], np.r_[underside(x), underside(x)[::-1] + _DEPTH], color="resistance")
    sketch.support(_LEFT, seat)
    sketch.support(_RIGHT, seat, roller=True)
    dial = seat - 25
    sketch.line(_MIDDLE, [dial, underside(_MIDDLE)], width=1.2)
    sketch.dot(_MIDDLE, dial, radius=8, hollow=True)
    sketch.line([_MIDDLE, _MIDDLE - 6 * math.cos(factor)], [dial, dial + 6 * math.sin(factor)], width=1.2)
    sketch.text(_MIDDLE + 14, dial, "dial gauge", align="start", color="muted", size=12)
    # Separate stacks, as in a real test: one solid block would arch over the span.
    pitch = (_RIGHT - _LEFT) / _STACKS
    middles = _LEFT + pitch * (np.arange(_STACKS)[:, None, None] + 0.5)
    levels = np.append(np.arange(0, factor, 1 / _LAYERS), factor) * _PER_DESIGN_LOAD
    feet, sides = (
        underside(middles) + _DEPTH + 1,
        middles + (pitch / 2 - 3) * np.array([-1, 1, 1, -1, -1, np.nan]),
    )
    for color, part in (("permanent", levels[: _LAYERS + 1]), ("variable", levels[_LAYERS:])):
        if part.size > 1:  # each block is a ring of its own
            low, high = part[:-1], part[1:]
            sketch.shape(sides, feet + np.transpose([low, low, high, high, low, low]), color=color, width=1)


def _rig(sketch: w.Sketch, seat: float, s: w.State, factor: float) -> None:
    """A factor of NaN is drawn as unknown."""
    drawn = min(factor, _MOST_FACTOR) if math.isfinite(factor) else _ANY_FACTOR * s(state.has_plan)
    _slab(sketch, seat, drawn)
    foot = seat + _DEPTH
    design, top = foot + _PER_DESIGN_LOAD, foot + drawn * _PER_DESIGN_LOAD
    load = "Q_{c} = ?" if drawn else "no plan, so no test load"
    if math.isfinite(factor):
        load = (
            f"Q_{{c}} = {state.format_factor(factor)}·Q_{{d}} = {w.format_number(factor * s.design_load)} kN"
        )
    sketch.text(_MIDDLE, top + 14, load, color="variable", bold=True)
    if drawn:
        sketch.dimension((_LEFT - 22, foot), (_LEFT - 22, top), "Q_{c}")
        sketch.dimension((_RIGHT + 22, design), (_RIGHT + 22, foot), "")
        for y, text in ((design - 14, "Q_{d} ="), (design - 31, f"{w.format_number(s.design_load)} kN")):
            sketch.text(_RIGHT + 31, y, text, align="start", color="permanent")
    if factor > _MOST_FACTOR:
        sketch.text(_RIGHT + 8, top - 12, "not to scale", align="start", color="muted", size=12)


def _batch(sketch: w.Sketch, n: int, failures: int) -> None:
    places = np.arange(_PILES * _PER_PILE)
    drawn = places * 23 % places.size  # scattered over the piles, as a random sample is
    x, y = 14 + 37 * (drawn % _PILES), 34 + 11 * (drawn // _PILES)
    for color, opacity, part in (
        ("muted", 0.35, slice(n, None)),
        ("resistance", 1, slice(min(failures, n), n)),
        ("failure", 1, slice(min(failures, n))),
    ):
        sketch.line(x[part, None] + [3, 26, np.nan], y[part, None], color=color, width=7, opacity=opacity)
    sketch.ground((8, 28), (382, 28))
    sketch.text(12, 100, "The batch", align="start", bold=True)
    sketch.text(12, 10, f"n = {n:,} tested" if n else "n = ?", align="start", color="resistance", bold=True)
    sketch.text(
        378, 10, f"r = {failures} may fail" if failures else "all must pass", align="end", color="failure"
    )


def _given(s: w.State) -> tuple[int, float]:
    """n and C, without the one that the plan finds."""
    return (s.units, math.nan) if s(state.finds_factor) else (0, s.factor)


def rig_and_batch(s: w.State) -> w.Sketch:
    plan = s(state.chosen)
    is_told = plan.exists and w.is_shown(s, "headline")
    n, factor = (plan.n or 0, state.or_nan(plan.factor)) if is_told else s(_given)
    sketch = w.Sketch(390, 340, f"{_RIG}, and below it the batch with the slabs to be tested")
    _rig(sketch, 168, s, factor)
    _batch(sketch, n, s.failures)
    return sketch


def printed_rig(s: w.State) -> w.Sketch:
    sketch = w.Sketch(380, 185, _RIG)
    _rig(sketch, 38, s, s(_given)[1])
    return sketch
