"""The office in section, with the loads of one year."""

import numpy as np

from relwidgets import widgets as w

from .state import IMPOSED, SNOW, life, year

_LEFT, _MIDDLE, _RIGHT = 20, 140, 260


def _office(storey: float, heights: tuple[float, float], width: float, texts: tuple[str, str]) -> w.Sketch:
    """Both pairs give the imposed load first. Sizes are in pixels."""
    ground, floor, roof = 0.35 * storey + storey * np.arange(3)
    sketch = w.Sketch(280, 3.2 * storey, "An office, whose middle column carries a floor and the roof")
    for x in (_LEFT, _RIGHT):
        sketch.box(x - 3, ground, x + 3, roof)
    sketch.box(_MIDDLE - 3, floor + 4, _MIDDLE + 3, roof - 4)
    levels = (floor, IMPOSED, "imposed load"), (roof, SNOW, "snow")
    for (y, color, name), height, text in zip(levels, heights, texts, strict=True):
        top = float(np.clip(height, 0, 0.62 * storey))
        sketch.load(_LEFT + 8, _RIGHT - 8, y + 5, top, color=color)
        sketch.box(_LEFT - 3, y - 4, _RIGHT + 3, y + 4, opacity=0.6)
        sketch.text(_LEFT + 9, y + top + 15, name, align="start", color=color, bold=True)
        sketch.text(_MIDDLE + 12, y + top + 15, text, align="start", color=color, bold=True)
    sketch.box(_MIDDLE - width, ground, _MIDDLE + width, floor - 4, color="resistance", opacity=0.5)
    sketch.ground((4, ground), (276, ground))
    sketch.arrow((_MIDDLE + 24, floor - 14), (_MIDDLE + 24, ground + 12), color="ink")
    sketch.text(_MIDDLE + 32, ground + storey / 2, "Q + S", align="start", bold=True)
    sketch.text(_MIDDLE - 18, ground + storey / 2, "column R", align="end", color="resistance", bold=True)
    return sketch


def office_sketch(s: w.State) -> w.Sketch:
    imposed, snow = (values[s(year) - 1] for values in s(life))
    on_floor, on_roof, total = (w.format_fixed(value, 0) for value in (imposed, snow, imposed + snow))
    texts = f"Q = {on_floor} kN", f"S = {on_roof} kN"
    sketch = _office(112, (imposed, snow), float(np.clip(s.resistance / 30, 2, 13)), texts)
    sketch.text(_MIDDLE, 14, f"the column carries {total} kN", bold=True)
    return sketch


def problem_sketch(s: w.State) -> w.Sketch:
    """Without numbers, for a sheet."""
    return _office(64, (24, 24), 7, ("Q", "S"))
