"""The member under its two loads."""

import numpy as np

from relwidgets import widgets as w

from .state import member, size_now

_LEFT, _RIGHT = 14, 226
_LOADS = 130  # pixels for both together


def _loaded_beam(sketch: w.Sketch, s: w.State, y: float, depth: float, texts: tuple[str, str]) -> None:
    """Its top is at y. The texts name the permanent and the variable load."""
    permanent = (1 - s.chi) * _LOADS
    sketch.box(_LEFT, y - depth, _RIGHT, y, color="resistance")
    for flange in (y - depth + 3, y - 3):
        sketch.line([_LEFT, _RIGHT], flange, color="resistance", width=1)
    sketch.support(_LEFT + 8, y - depth)
    sketch.support(_RIGHT - 8, y - depth, roller=True)
    sketch.load(_LEFT, _RIGHT, y + 1, permanent, color="permanent")
    sketch.load(_LEFT, _RIGHT, y + 1 + permanent, _LOADS - permanent, color="variable")
    sketch.text(120, y + _LOADS + 36, texts[1], color="variable", bold=True)
    sketch.text(120, y + _LOADS + 17, texts[0], color="permanent", bold=True)


def member_sketch(s: w.State) -> w.Sketch:
    load = "imposed load" if s.load == "imposed" else s.load
    sketch = w.Sketch(240, 350, f"A steel beam under a permanent load and {load}, with χ = {s.chi:g}")
    size = float(np.clip(s(member).constants["z"], 0.7, 2.6))
    texts = f"permanent load G_{{k}}: {100 * (1 - s.chi):.0f} %", f"{load} Q_{{k}}: {100 * s.chi:.0f} %"
    _loaded_beam(sketch, s, 165, 14 * size, texts)
    half, top, bottom = 11 * size, 66 + 16 * size, 66 - 16 * size
    x = 120 + np.array([-half, half, half, 2, 2, half, half, -half, -half, -2, -2, -half])
    y = np.repeat([top, top - 5, bottom + 5, bottom, bottom + 5, top - 5], 2)
    sketch.shape(x, y, color="resistance", opacity=0.5)
    sketch.text(120, 10, f"its section has the size {s(size_now)}", color="resistance")
    return sketch


def problem_sketch(s: w.State) -> w.Sketch:
    """Without numbers, for a sheet."""
    sketch = w.Sketch(240, 235, "A steel beam under a permanent load and snow")
    _loaded_beam(sketch, s, 55, 20, ("permanent load G", "snow Q"))
    return sketch
