"""The hanger, and a thousand like it."""

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w

from .state import exact_pf

_WIDTH, _HEIGHT, _AXIS = 280, 235, 75  # pixels
_COLUMNS, _ROWS, _CELL = 50, 20, 5.4
_BELOW = 185  # the room for the thousand


def _sizes(s: w.State, name: str) -> list[float]:
    """The mean, and two standard deviations off it to the dangerous side."""
    steps = -2 if name == "R" else 2
    return [max(s[f"{name}.mean"] + each * s[f"{name}.std"], 0) for each in (0, steps)]


def _draw_hanger(sketch: w.Sketch, s: w.State, base: float) -> None:
    ceiling, hook = base + 222, base + 128
    sketch.ground((_AXIS + 60, ceiling), (_AXIS - 60, ceiling))
    rod, thin = (min(size, 20) for size in _sizes(s, "R"))
    sketch.box(_AXIS - rod, hook, _AXIS + rod, ceiling, color="resistance", opacity=0.3)
    sketch.line(
        _AXIS + thin * np.array([-1, -1, 1, 1]), [ceiling, hook, hook, ceiling], **_scatter("resistance")
    )
    crate, large = (min(12 * math.sqrt(size), 44) for size in _sizes(s, "E"))
    top = hook - 14
    sketch.line([_AXIS - crate, _AXIS, _AXIS + crate], [top, hook, top], width=1.2)
    sketch.dot(_AXIS, hook, hollow=True)
    corners = _AXIS + large * np.array([-1, -1, 1, 1, -1]), top - 2 * large * np.array([0, 1, 1, 0, 0])
    sketch.line(*corners, **_scatter("variable"))
    sketch.box(_AXIS - crate, top - 2 * crate, _AXIS + crate, top, color="variable", opacity=0.35)
    sketch.arrow((_AXIS, top - crate), (_AXIS, top - 2 * crate - 24))
    for name, y, color, words in (
        ("R", 197, "resistance", "the rod breaks at"),
        ("E", 103, "variable", "the load pulls with"),
    ):
        sketch.text(136, base + y, f"{words} {name}", align="start", bold=True)
        sketch.line([130, 130], [base + y + 8, base + y - 44], color=color, width=3)
        sketch.text(136, base + y - 19, f"mean μ = {s[f'{name}.mean']:g} kN", align="start")
        sketch.text(136, base + y - 37, f"scatter σ = {s[f'{name}.std']:g} kN", align="start")
    sketch.text(130, base + 34, "dashed: a weak rod and", align="start", color="muted", size=12)
    sketch.text(130, base + 19, "a heavy load, 2σ off", align="start", color="muted", size=12)


def _scatter(color: str) -> dict[str, Any]:
    return {"color": color, "width": 1, "style": "dashed"}


def _draw_thousand(sketch: w.Sketch, pf: float) -> None:
    failed, left, top = round(_COLUMNS * _ROWS * pf), 5, 145
    right, bottom = left + _COLUMNS * _CELL, top - _ROWS * _CELL
    rows, rest = divmod(failed, _COLUMNS)
    sketch.box(left, bottom, right, top, color="resistance", opacity=0.3, width=0)
    sketch.box(left, top - rows * _CELL, right, top, color="failure", opacity=1, width=0)
    edge = top - rows * _CELL
    sketch.box(left, edge - _CELL, left + rest * _CELL, edge, color="failure", opacity=1, width=0)
    across, down = left + _CELL * np.arange(1, _COLUMNS), bottom + _CELL * np.arange(1, _ROWS)
    sketch.line(across[:, None], [bottom, top, np.nan], color="paper", width=1)
    sketch.line([left, right, np.nan], down[:, None], color="paper", width=1)
    count = "fewer than 1 fails" if pf < 1e-3 else f"about {failed:,} fail{'s' * (failed == 1)}"
    sketch.text(left, top + 14, f"Of 1,000 such hangers, {count}", align="start", bold=True)


def hanger(s: w.State) -> w.Sketch:
    sketch = w.Sketch(_WIDTH, _HEIGHT, "A steel rod hangs from a ceiling and carries a load.")
    _draw_hanger(sketch, s, 0)
    return sketch


def hanger_among_many(s: w.State) -> w.Sketch:
    words = "A steel rod hangs from a ceiling and carries a load. Below, those of a thousand that fail."
    sketch = w.Sketch(_WIDTH, _HEIGHT + _BELOW, words)
    _draw_hanger(sketch, s, _BELOW)
    if w.is_shown(s, "thousand"):
        _draw_thousand(sketch, s(exact_pf))
    return sketch
