"""The column-loss lesson's drawings. Drops are drawn larger than spans, or they would hardly show."""

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl

from .state import PF, STEEL_KEYS, STEEL_RANGES, mean_drop, teaching_floor

_MIDDLE = 200  # pixels, as are all places here
_LEVEL, _GROUND, _SLAB = 158, 30, 11


def _half_width(span: float) -> float:
    return float(np.interp(span, [1, 4, 9], [105, 120, 178]))


def _per_metre(deepest: float) -> float:
    return min(52, 84 / deepest)


def _frame(sketch: w.Sketch, half: float, span: float) -> None:
    """The columns that stand, the stump of the lost one, and where the floor was."""
    for side in (-1, 1):
        x, edge = _MIDDLE + side * half, _MIDDLE + side * _MIDDLE
        sketch.box(x - 6, _GROUND, x + 6, _LEVEL + 48)
        sketch.box(x + side * 6, _LEVEL, edge, _LEVEL + _SLAB, width=0)
        start, end = sorted([x, _MIDDLE])
        sketch.dimension((start, 6), (end, 6), f"L = {span:g} m")
    stump = _MIDDLE + np.array([-6, -6, -2, 1, 6, 6]), _GROUND + np.array([0, 14, 8, 17, 10, 0])
    sketch.shape(*stump, color="failure")
    sketch.text(_MIDDLE + 12, _GROUND + 11, "lost column", align="start", color="failure", size=12)
    sketch.ground((4, _GROUND), (2 * _MIDDLE - 4, _GROUND))
    sketch.line([_MIDDLE - half, _MIDDLE + half], _LEVEL, color="muted", width=1, style="dashed")


def _hanging(sketch: w.Sketch, half: float, drop: float, *, gap: float, steel: float, load: float) -> None:
    """Two slabs that have turned about their columns, with the steel in them and the load on them."""
    for side in (-1, 1):
        x, y = _MIDDLE + side * np.array([half - 6, gap]), _LEVEL - np.array([0, drop])
        sketch.shape([*x, *x[::-1]], [*y, *(y[::-1] + _SLAB)])
        tip = _MIDDLE + side * gap * (gap > 3)
        sketch.line(
            [_MIDDLE + side * _MIDDLE, x[0], tip], np.r_[_LEVEL, y] + 4, color="resistance", width=steel
        )
        tops = y + _SLAB + load
        sketch.shape([*x, *x[::-1]], [*(y + _SLAB), *tops[::-1]], color="variable", opacity=0.13, width=0)
        sketch.line(x, tops, color="variable", width=1.5)
        for along, top in np.linspace([x[0], tops[0]], [x[1], tops[1]], 8)[1:-1]:
            sketch.arrow((along, top), (along, top - load), width=1.3)


def _name_of_steel(s: w.State) -> str:
    floor = s(teaching_floor)
    return f"{'ties' if floor.kind == 'precast' else 'bars'}, {floor.steel:.0f} {floor.steel_unit}"


def _steel_width(s: w.State) -> float:
    return float(np.interp(s[STEEL_KEYS[s.floor]], STEEL_RANGES[s.floor], [1.5, 5]))


def floor_sketch(s: w.State) -> w.Sketch:
    """The mean floor at the bottom of its drop."""
    drop, half, scale = s(mean_drop), _half_width(s.span), _per_metre(s.deflection)
    outcome = f"stops at δ = {drop.deflection:.2f} m" if drop.stops else "collapses"
    sketch = w.Sketch(400, 225, f"A floor over two spans has lost its middle column, and {outcome}.")
    _frame(sketch, half, s.span)
    limit = _LEVEL - scale * s.deflection
    sketch.line([_MIDDLE - half + 6, _MIDDLE + half - 6], limit, color="failure", style="dotted")
    depth = scale * drop.deflection if drop.stops else scale * s.deflection + 14
    gap = 14 if not drop.stops else 2.5 if s.floor == "precast" else 0
    _hanging(sketch, half, depth, gap=gap, steel=_steel_width(s), load=3 * drop.load)
    if drop.stops:
        sketch.dimension((_MIDDLE, _LEVEL), (_MIDDLE, _LEVEL - depth), "")
    sketch.text(_MIDDLE, 217, f"load {drop.load:.2f} kPa", color="variable")
    sketch.text(_MIDDLE, 199, outcome, color="ink" if drop.stops else "failure", bold=True)
    left, right = _MIDDLE - half + 11, _MIDDLE + half - 11
    sketch.text(
        right, min(limit - 10, _LEVEL - 32), f"δ_{{u}} = {s.deflection:g} m", align="end", color="failure"
    )
    at_steel = _LEVEL + 4 - depth * 14 / (half - 6 - gap)
    sketch.line(left + 9, [_GROUND + 37, at_steel], color="resistance", width=1)
    sketch.text(left, _GROUND + 28, _name_of_steel(s), align="start", color="resistance")
    return sketch


def tie_sketch(force: str, span: str, drop: str, *, half: float = 150, depth: float = 62) -> w.Sketch:
    """A tie over two spans, with the forces on its middle."""
    sketch = w.Sketch(
        380, 180, "A tie over two spans sags under a load between them, and pulls on its anchors."
    )
    middle, level = 190, 142
    low = np.array([middle, level - depth])
    sketch.line([middle - half, middle + half], level, color="muted", width=1, style="dashed")
    for side in (-1, 1):
        anchor = np.array([middle + side * half, level])
        sketch.ground(anchor - (0, 22 * side), anchor + np.array([0, 22 * side]))
        sketch.line(*np.transpose([anchor, low]), color="resistance", width=2)
        pull = low + 72 * (anchor - low) / np.hypot(*(anchor - low))
        sketch.arrow(low, pull, color="resistance", width=4)
        sketch.text(pull[0], pull[1] - 21, force, color="resistance", align="start" if side > 0 else "end")
        start, end = sorted([anchor[0], middle])
        sketch.dimension((start, 160), (end, 160), span)
    sketch.dimension((middle, level), low, "")
    sketch.arrow(low, low - (0, 44))
    sketch.dot(*low, hollow=True)
    sketch.text(middle + 10, low[1] - 38, "load", color="variable", align="start")
    if depth > 50:
        sketch.text(middle + 8, level - 13, drop, align="start")
    else:
        sketch.text(middle - 10, low[1] - 38, drop, align="end")
    return sketch


def curve_sketch(s: w.State, at: cl.EnergyBalance) -> w.Sketch:
    """What the chosen curve stands for, at the deflection where it rests."""
    drop = f"δ = {at.deflection:.3g} m"
    if s.curve == "floor":
        half = _half_width(s.span)
        sketch = w.Sketch(
            400, 225, f"A floor over two spans has lost its middle column, and rests at {drop}."
        )
        _frame(sketch, half, s.span)
        depth, gap = _per_metre(s.deflection) * at.deflection, 2.5 * (s.floor == "precast")
        _hanging(sketch, half, depth, gap=gap, steel=_steel_width(s), load=min(3 * at.resistance, 36))
        sketch.dimension((_MIDDLE, _LEVEL), (_MIDDLE, _LEVEL - depth), "")
        sketch.text(_MIDDLE, 217, f"sudden load {at.resistance:.3g} kPa", color="variable")
        sketch.text(_MIDDLE, 199, f"stops at {drop}", bold=True)
        return sketch
    depth = float(np.interp(s.curve_deflection, [0.2, 2], [52, 88])) * s.rest_at / 100
    if s.curve == "tie":
        half = float(np.interp(s.tie_span, [1, 12], [125, 178]))
        return tie_sketch(f"N = {s.tie_force:g} kN", f"L = {s.tie_span:g} m", drop, half=half, depth=depth)
    return _spring(depth, drop, s.curve.replace("-", "–"))


def _spring(depth: float, drop: str, kind: str) -> w.Sketch:
    sketch = w.Sketch(380, 200, f"A weight is let go on a spring, and stops at {drop}.")
    top = 150 - depth
    sketch.line([110, 230, 230, 110, 110], [150, 150, 190, 190, 150], color="muted", width=1, style="dashed")
    sketch.line(170 + 18 * np.array([0, 0, *[1, -1] * 4, 0, 0]), np.linspace(12, top, 12), color="resistance")
    sketch.box(110, top, 230, top + 40, color="variable")
    sketch.text(170, top + 20, "sudden load")
    sketch.text(142, 34, f"{kind} P(δ)", color="resistance", align="end")
    sketch.dimension((250, 150), (250, top), drop)
    sketch.ground((110, 12), (230, 12))
    return sketch


def event_tree(hazard: str, damage: str) -> w.Sketch:
    sketch = w.Sketch(400, 190, "A collapse takes a hazard, a lost column, and a floor that does not hold.")
    steps = [("hazard H", "P(H)", hazard, "none"), ("damage D", "P(D|H)", damage, "column holds")]
    for place, (event, chance, value, otherwise) in enumerate(
        [*steps, ("collapse C", PF, "", "floor holds")]
    ):
        x = 8 + 131 * place
        sketch.arrow((x, 120), (x + 46, 120), color="failure", width=2)
        sketch.box(x + 46, 102, x + 128, 138, color="failure", opacity=0.1 + 0.1 * place)
        sketch.text(x + 87, 120, event)
        sketch.text(x + 87, 172, chance, bold=True)
        sketch.text(x + 87, 153, value)
        sketch.line([x + 14, x + 14], [120, 50], color="muted", width=1.5)
        sketch.arrow((x + 14, 50), (x + 38, 50), color="muted", width=1.5)
        sketch.text(x + 42, 50, otherwise, align="start", color="good")
    return sketch


def chain_sketch(s: w.State) -> w.Sketch:
    return event_tree(w.format_probability(s.hazard), f"{s.damage:g}")
