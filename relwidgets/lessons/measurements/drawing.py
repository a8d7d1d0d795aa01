"""The roof under its snow, with the record's winters to the same scale; and a panel under test."""

import numpy as np

from relwidgets import widgets as w

from . import state as case

_ROOF, _ROOM = 78, 198  # pixels: the level of no load, and the height above it


def _hall(sketch: w.Sketch, s: w.State, scale: float, snow: float) -> None:
    """With this much snow in pixels, and the winters beside it."""
    record = s(case.record)
    sketch.ground((6, 14), (166, 14))
    for wall in (24, 142):
        sketch.box(wall, 14, wall + 7, _ROOF - 9, color="ink", opacity=0.15)
    sketch.box(14, _ROOF - 9, 159, _ROOF, color="resistance", opacity=0.4)
    sketch.load(14, 159, _ROOF, snow)
    step = 184 / record.size
    x = np.repeat(178 + step * (np.arange(record.size) + 0.5), 3)
    y = np.column_stack([0 * record, record, np.nan * record]).ravel()
    sketch.line(x, _ROOF + scale * y, color="muted", width=0.7 * step)
    sketch.dimension((178, _ROOF - 27), (362, _ROOF - 27), f"a record of {record.size} winters")


def roof(s: w.State) -> w.Sketch:
    worst, level, R = s(case.record).max(), s(case.level), s(case.resistance)
    weak, strong = R.ppf([0.05, 0.95])
    scale = _ROOM / max(560, strong, level, worst)
    snow, top = _ROOF + scale * level, _ROOF + scale * R.mean
    sketch = w.Sketch(370, 290, "A flat roof under snow, beside the largest load of each winter")
    sketch.box(
        14, _ROOF + scale * weak, 362, _ROOF + scale * strong, color="resistance", opacity=0.13, width=0
    )
    sketch.line([14, 362], top, color="resistance")
    _hall(sketch, s, scale, scale * level)
    sketch.line([159, 362], snow, color="variable", style="dashed", width=1.5)
    sketch.text(270, 33, f"the worst: {worst:.0f} kg/m²")
    figure = f": {level:.0f} kg/m²" * w.is_shown(s, "return value")
    sketch.text(16, snow + 11, f"{s.period}-year load{figure}", align="start", color="variable", bold=True)
    sketch.text(360, top + 11, f"mean R: {R.mean:g} kg/m²", align="end", color="resistance", bold=True)
    return sketch


def winters(s: w.State) -> w.Sketch:
    sketch = w.Sketch(370, 160, "A flat roof under snow, beside the largest load of each winter")
    _hall(sketch, s, 72 / s(case.record).max(), 45)
    sketch.text(86, _ROOF + 58, f"{s.period}-year load", color="variable")
    return sketch


def panel(s: w.State) -> w.Sketch:
    sketch = w.Sketch(300, 110, "A roof panel on two supports, loaded until it breaks")
    sketch.box(20, 32, 280, 42, color="resistance", opacity=0.4)
    sketch.support(30, 32)
    sketch.support(270, 32, roller=True)
    sketch.load(20, 280, 42, 38)
    sketch.text(150, 94, f"{s.tests} panels, each loaded until it breaks")
    return sketch
