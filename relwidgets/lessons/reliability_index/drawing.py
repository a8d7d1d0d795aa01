"""The hanger, and a thousand like it."""

import numpy as np

from relwidgets import widgets as w

from .state import exact_pf

_WIDTH, _HEIGHT, _AXIS, _TEXT = 310, 280, 62, 140  # pixels
_COLUMNS, _ROWS, _CELL = 50, 20, 6
_BELOW = 160  # the room for the thousand
_WORDS = "A steel rod hangs from a ceiling and carries a load."


def _sizes(s: w.State, name: str, steps: int) -> list[float]:
    """The mean, and the value so many standard deviations from it."""
    return [max(s[f"{name}.mean"] + each * s[f"{name}.std"], 0) for each in (0, steps)]


def _label(sketch: w.Sketch, s: w.State, name: str, words: str, y: float, color: str) -> None:
    sketch.line(_TEXT - 7, [y + 8, y - 45], color=color, width=3)
    sketch.text(_TEXT, y, f"{words} {name}", align="start", bold=True)
    sketch.text(_TEXT, y - 19, f"mean μ = {s[f'{name}.mean']:.4g} kN", align="start")
    sketch.text(_TEXT, y - 37, f"scatter σ = {s[f'{name}.std']:.4g} kN", align="start")


def _draw_hanger(sketch: w.Sketch, s: w.State, base: float) -> None:
    ceiling, hook, top = base + 268, base + 146, base + 128
    sketch.ground((_AXIS + 55, ceiling), (_AXIS - 55, ceiling))
    rod, weak = np.minimum(0.7 * np.array(_sizes(s, "R", -2)), 16)
    sketch.box(_AXIS - rod, hook, _AXIS + rod, ceiling, color="resistance", opacity=0.3)
    sides = _AXIS + weak * np.array([[-1], [1]])
    sketch.line(sides, [ceiling, hook, np.nan], color="resistance", width=1, style="dashed")
    sketch.box(_AXIS - 22, ceiling - 6, _AXIS + 22, ceiling, color="muted", opacity=1, width=0)

    crate, heavy = np.minimum(14 * np.sqrt(_sizes(s, "E", 2)), 52)
    sketch.line([_AXIS - crate, _AXIS, _AXIS + crate], [top, hook, top], width=1.2)
    sketch.dot(_AXIS, hook, radius=max(rod, 3) + 1, color="resistance", hollow=True)
    corners = _AXIS + heavy * np.array([-1, -1, 1, 1, -1]), top - 2 * heavy * np.array([0, 1, 1, 0, 0])
    sketch.line(*corners, color="variable", width=1, style="dashed")
    sketch.box(_AXIS - crate, top - 2 * crate, _AXIS + crate, top, color="variable", opacity=0.35)
    sketch.arrow((_AXIS, top - crate), (_AXIS, top - 2 * heavy - 20))

    _label(sketch, s, "R", "The rod breaks at", base + 232, "resistance")
    _label(sketch, s, "E", "The load pulls with", base + 122, "variable")
    for y, words in ((48, "dashed: a weak rod and"), (33, "a heavy load, each by 2σ")):
        sketch.text(_TEXT - 8, base + y, words, align="start", color="muted", size=12)


def _draw_thousand(sketch: w.Sketch, pf: float | None) -> None:
    """A square for each hanger. Without pf, none is marked."""
    failed, left, bottom = round(_COLUMNS * _ROWS * (pf or 0)), 5, 4
    right, top = left + _COLUMNS * _CELL, bottom + _ROWS * _CELL
    rows, rest = divmod(failed, _COLUMNS)
    edge = top - rows * _CELL
    sketch.box(left, bottom, right, top, color="resistance", opacity=0.3, width=0)
    sketch.box(left, edge, right, top, color="failure", opacity=1, width=0)
    sketch.box(left, edge - _CELL, left + rest * _CELL, edge, color="failure", opacity=1, width=0)
    across, up = left + _CELL * np.arange(1, _COLUMNS), bottom + _CELL * np.arange(1, _ROWS)
    sketch.line(across[:, None], [bottom, top, np.nan], color="paper", width=1)
    sketch.line([left, right, np.nan], up[:, None], color="paper", width=1)
    count = f"about {failed:,} fail{'s' * (failed == 1)}" if failed else "fewer than 1 fails"
    words = "1,000 such hangers" if pf is None else f"Of 1,000 hangers, {count}"
    sketch.text(left, top + 14, words, align="start", bold=True)


def hanger(s: w.State) -> w.Sketch:
    sketch = w.Sketch(_WIDTH, _HEIGHT, _WORDS)
    _draw_hanger(sketch, s, 0)
    return sketch


def hanger_among_many(s: w.State) -> w.Sketch:
    sketch = w.Sketch(
        _WIDTH, _HEIGHT + _BELOW, f"{_WORDS} Below are a thousand like it, with the failed ones red."
    )
    _draw_hanger(sketch, s, _BELOW)
    _draw_thousand(sketch, s(exact_pf) if w.is_shown(s, "thousand") else None)
    return sketch
