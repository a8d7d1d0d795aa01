"""The breakwater in section, under the wave of the chosen storm."""

import numpy as np

from relwidgets import widgets as w

from .state import push

_BED, _BASE, _WATER, _CREST, _FACE = 60, 84, 180, 262, 200  # pixels


def breakwater_sketch(s: w.State) -> w.Sketch:
    force, slides = push(s), push(s) >= s.R
    outcome = f"In this storm it {'slides' if slides else 'holds'}"
    sketch = w.Sketch(340, 340, f"A wave {s.height:g} m high pushes on a breakwater. {outcome}.")
    face, rise, length = _FACE + 10 * slides, 5 * min(s.height, 14), 14 * np.clip(s.period, 3, 14)
    back = face + np.clip(s.R / 15, 30, 105)
    x = np.linspace(4, face, 70)
    surface = _WATER + rise * np.cos(2 * np.pi * (face - x) / length)
    sketch.shape(
        [*x, face, 185, 155, 4],
        [*surface, _BASE, _BASE, _BED, _BED],
        color="resistance",
        opacity=0.1,
        width=0,
    )
    sketch.line(x, surface, color="variable", width=2.5)
    sketch.line([4, face], [_WATER] * 2, color="muted", width=1, style="dashed")
    sketch.shape([155, 185, 320, 336], [_BED, _BASE, _BASE, _BED], color="muted", opacity=0.3)
    sketch.ground((4, _BED), (336, _BED))
    sketch.box(face, _BASE, back, _CREST, color="failure" if slides else "resistance", opacity=0.35)
    sketch.text((face + back) / 2, _CREST + 11, "caisson")

    trough = face - length / 2
    sketch.dimension((trough, _WATER - rise), (trough, _WATER + rise), "")
    sketch.text(min(trough, face - 44), _WATER + rise + 13, f"H = {s.height:g} m")
    sketch.text(4, 284, f"a crest every T = {s.period:g} s", align="start")
    # Both forces are drawn to one scale.
    sketch.arrow((face - np.clip(force / 10, 10, 190), 98), (face, 98), color="variable", width=3.5)
    sketch.arrow(
        (_FACE - 25 + np.clip(s.R / 10, 10, 160), 73), (_FACE - 25, 73), color="resistance", width=3.5
    )
    sketch.text(4, 30, f"push 10·H·T = {force:,.0f} kN/m", align="start", color="variable", bold=True)
    sketch.text(336, 10, f"friction can resist R = {s.R:,g} kN/m", align="end", color="resistance", bold=True)
    sketch.text(170, 318, outcome, color="failure" if slides else "good", size=15, bold=True)
    return sketch
