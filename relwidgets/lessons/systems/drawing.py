"""A chain and a bundle, whose elements are drawn the thicker the stronger they are."""

import numpy as np

from relwidgets import widgets as w
from relwidgets.lessons.common import Array

from .state import SYSTEMS, load, typical_strengths

_TOP, _FOOT = 335, 115
_AROUND = np.linspace(0, 2 * np.pi, 25)


def _widths(strengths: Array) -> Array:
    return np.clip((strengths / strengths.mean()) ** 3, 0.3, 2) * min(4, 36 / strengths.size)


def _force(sketch: w.Sketch, x: float, text: str) -> None:
    sketch.arrow((x, _FOOT - 10), (x, _FOOT - 55))
    sketch.text(x, _FOOT - 68, text)


def draw_chain(sketch: w.Sketch, x: float, strengths: Array, force: str, color: str) -> None:
    pitch = (_TOP - _FOOT + 10) / strengths.size
    sketch.ground((x + 35, _TOP), (x - 35, _TOP))
    for link, width in enumerate(_widths(strengths)):
        middle, half = _TOP - (link + 0.5) * pitch, min(15, 0.45 * pitch) * (0.55 if link % 2 else 1)
        across, along = (np.sign(c) * np.abs(c) ** 0.6 for c in (np.cos(_AROUND), np.sin(_AROUND)))
        sketch.line(
            x + half * across, middle + (pitch / 2 + min(4, pitch / 6)) * along, color=color, width=width
        )
    if np.ptp(strengths):
        sketch.text(x - 21, _TOP - (strengths.argmin() + 0.5) * pitch, "weakest", align="end", size=12)
    _force(sketch, x, force)


def draw_bundle(
    sketch: w.Sketch, x: float, strengths: Array, force: str, color: str, kind: str = ""
) -> Array:
    """The weakest wire has given way as `kind` says. Gives the wires' places."""
    places = x + min(44, 170 / strengths.size) * (np.arange(strengths.size) - (strengths.size - 1) / 2)
    left, right, middle = places[0] - 12, places[-1] + 12, (_TOP + _FOOT) / 2
    gone = strengths.argmin() if kind and np.ptp(strengths) else None
    sketch.ground((right + 8, _TOP), (left - 8, _TOP))
    for wire, (at, width) in enumerate(zip(places, _widths(strengths), strict=True)):
        gap = 16 * (wire == gone)
        sketch.line(at, [_TOP, middle + gap, np.nan, middle - gap, _FOOT], color=color, width=width)
        if gap and kind == "ductile":
            sketch.line(
                at + np.array([0, 4, -4, 4, -4, 0]),
                middle + np.linspace(gap, -gap, 6),
                color=color,
                width=1.5,
            )
        if kind == "parallel":
            sketch.arrow((at, _FOOT), (at, _FOOT - 55), width=min(2.5, 20 / strengths.size))
    if kind == "parallel":
        sketch.text(x, _FOOT - 68, force)
    else:
        sketch.box(left, _FOOT - 10, right, _FOOT, color="ink", opacity=0.3)
        _force(sketch, x, force)
    return places


def chain_and_bundle(s: w.State) -> w.Sketch:
    kind, force = "" if s.system == "series" else s.system, f"{w.format_number(s(load), 3)} kN"
    sketch = w.Sketch(350, 375, f"A chain of {s.n} links beside {s.n} wires in parallel, each under {force}")
    name, color = SYSTEMS[s.system]
    draw_chain(sketch, 78, s(typical_strengths), f"F = {force}", "muted" if kind else color)
    shared = "F on each wire" if kind == "parallel" else f"n·F = {w.format_number(s.n * s(load), 3)} kN"
    draw_bundle(sketch, 245, s(typical_strengths), shared, color if kind else "muted", kind)
    sketch.text(78, 360, "chain", bold=not kind)
    sketch.text(245, 360, name if kind else "bundle", bold=bool(kind))
    fates = {
        "series": "One broken link drops the load.",
        "parallel": "A broken wire passes nothing on. All must fail.",
        "ductile": "A yielding wire keeps carrying its strength.",
        "brittle": "A broken wire throws its load on the others.",
    }
    sketch.text(175, 16, fates[s.system], color="muted")
    return sketch


def tested_bundle(s: w.State) -> w.Sketch:
    strengths = s(typical_strengths)
    sketch = w.Sketch(230, 400, f"A bundle of {s.n} wires between a ceiling and a stiff bar, which is pulled")
    places = draw_bundle(sketch, 115, strengths, "pull", "resistance")
    if s.n <= 12:  # more would leave no room for the numbers
        sketch.text(115, 388, "strengths in kN", color="muted")
        for wire, (x, strength) in enumerate(zip(places, strengths, strict=True)):
            sketch.text(x, 351 + 16 * (wire % 2) * (s.n > 6), f"{strength:g}", size=12)
    return sketch
