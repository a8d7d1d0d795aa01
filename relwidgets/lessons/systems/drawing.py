"""A chain and a bundle, whose elements are drawn the thicker the stronger they are."""

from collections.abc import Iterator

import numpy as np

from relwidgets import widgets as w

from .state import SYSTEMS, load, typical_strengths

_TOP, _FOOT = 335, 115
# A link's outline: a circle, squared off.
_ACROSS, _ALONG = (
    np.sign(c) * np.abs(c) ** 0.6
    for c in np.cos(np.linspace(0, 2 * np.pi, 25) - np.array([[0], [np.pi / 2]]))
)


def _widths(strengths: np.ndarray) -> np.ndarray:
    return np.clip((strengths / strengths.mean()) ** 3, 0.3, 2) * min(4, 36 / strengths.size)


def _force(sketch: w.Sketch, x: float, text: str) -> None:
    sketch.arrow((x, _FOOT - 10), (x, _FOOT - 55))
    sketch.text(x, _FOOT - 68, text)


def _links(strengths: np.ndarray, length: float) -> Iterator[tuple[np.ndarray, np.ndarray, float]]:
    """Each link's outline, along the chain and across it, and its thickness."""
    pitch = length / strengths.size
    for link, width in enumerate(_widths(strengths)):
        half = min(15, 0.45 * pitch) * (0.55 if link % 2 else 1)
        yield (link + 0.5) * pitch + (pitch / 2 + min(4, pitch / 6)) * _ALONG, half * _ACROSS, width


def _draw_chain(sketch: w.Sketch, x: float, strengths: np.ndarray, force: str, color: str) -> None:
    length = _TOP - _FOOT + 10
    sketch.ground((x + 35, _TOP), (x - 35, _TOP))
    for along, across, width in _links(strengths, length):
        sketch.line(x + across, _TOP - along, color=color, width=width)
    if np.ptp(strengths):
        sketch.text(
            x - 21,
            _TOP - (strengths.argmin() + 0.5) * length / strengths.size,
            "weakest",
            align="end",
            size=12,
        )
    _force(sketch, x, force)


def _draw_bundle(
    sketch: w.Sketch,
    x: float,
    strengths: np.ndarray,
    force: str,
    color: str,
    kind: str = "",
    top: float = _TOP,
) -> np.ndarray:
    """The weakest wire has given way as `kind` says. Gives the wires' places."""
    places = x + min(44, 170 / strengths.size) * (np.arange(strengths.size) - (strengths.size - 1) / 2)
    left, right, middle = places[0] - 12, places[-1] + 12, (top + _FOOT) / 2
    gone = strengths.argmin() if kind and np.ptp(strengths) else None
    sketch.ground((right + 8, top), (left - 8, top))
    for wire, (at, width) in enumerate(zip(places, _widths(strengths), strict=True)):
        gap = 16 * (wire == gone)
        sketch.line(at, [top, middle + gap, np.nan, middle - gap, _FOOT], color=color, width=width)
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
    _draw_chain(sketch, 78, s(typical_strengths), f"F = {force}", "muted" if kind else color)
    shared = "F on each wire" if kind == "parallel" else f"n·F = {w.format_number(s.n * s(load), 3)} kN"
    _draw_bundle(sketch, 245, s(typical_strengths), shared, color if kind else "muted", kind)
    sketch.text(78, 360, "chain", bold=not kind)
    sketch.text(245, 360, name if kind else "bundle", bold=bool(kind))
    fates = {
        "series": "One broken link drops the load.",
        "parallel": "No load is shared. It fails only if all wires do.",
        "ductile": "A yielding wire keeps carrying its strength.",
        "brittle": "A broken wire throws its load on the others.",
    }
    sketch.text(175, 16, fates[s.system], color="muted")
    return sketch


def lying_chain(s: w.State) -> w.Sketch:
    """For a problem sheet, which has little height."""
    sketch = w.Sketch(360, 80, f"A chain of {s.n} links, pulled at one end")
    sketch.ground((15, 60), (15, 10))
    for along, across, width in _links(np.ones(s.n), 280):
        sketch.line(15 + along, 35 + across, color="resistance", width=width)
    sketch.arrow((295, 35), (350, 35))
    sketch.text(155, 68, f"{s.n} links")
    return sketch


def tested_bundle(s: w.State, top: float = _TOP) -> w.Sketch:
    strengths = s(typical_strengths)
    sketch = w.Sketch(
        230, top + 65, f"A bundle of {s.n} wires between a ceiling and a stiff bar, which is pulled"
    )
    places = _draw_bundle(sketch, 115, strengths, "pull", "resistance", top=top)
    if s.n <= 12:  # more would leave no room for the numbers
        sketch.text(115, top + 53, "strengths in kN", color="muted")
        for wire, (x, strength) in enumerate(zip(places, strengths, strict=True)):
            sketch.text(x, top + 16 + 16 * (wire % 2) * (s.n > 6), f"{strength:g}", size=12)
    return sketch
