"""The left half of the truss as an engineer draws it: names, dimensions, loads, tension and compression."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st

from . import member_figures as figures
from . import state as case

TENSION, COMPRESSION = "good", "accent"
_RAISED = {"T": 13, "B": -12, "D": 0}  # pixels, for a member's name
_HALF = 9  # m
_LEFT, _RIGHT, _SUPPORT = 76, 382, 138  # pixels


def node_load(roof: st.RoofTruss) -> float:
    return max(roof.mean_loads.values())


def _pixels(roof: st.RoofTruss) -> Callable[[Any], np.ndarray]:
    """The support stays put. A truss that is deeper than the slider allows is drawn flattened."""
    depth, scale = roof.truss.nodes["U0"][1], (_RIGHT - _LEFT) / _HALF
    scales = np.array([scale, scale * min(1, case.DEEPEST / depth)])
    return lambda point: (_LEFT, _SUPPORT) + scales * np.subtract(point, (0, depth))


def half(roof: st.RoofTruss, load: str, looks: Mapping[str, dict[str, Any]], chosen: str = "") -> w.Sketch:
    """`looks` holds the colour and the width of those members that are not plain."""
    sketch = w.Sketch(400, 222, "The left half of a roof truss: top chord T, bottom chord B and diagonals D")
    at, nodes = _pixels(roof), roof.truss.nodes
    ends = {name: at([nodes[node] for node in roof.truss.members[name]]) for name in figures.left_half()}
    ends["B3"][1, 0] = _RIGHT
    sketch.line([_RIGHT] * 2, [24, 218], color="muted", width=1, style="dashed")
    for x in range(0, _HALF, 3):
        sketch.dimension((at((x, 0))[0], 26), (at((x + 3, 0))[0], 26), "3 m")
    # A support of the usual size would run into D1.
    sketch.shape([_LEFT, _LEFT + 6, _LEFT - 6], [_SUPPORT, _SUPPORT - 13, _SUPPORT - 13], color="ink")
    sketch.ground((_LEFT - 11, _SUPPORT - 13), (_LEFT + 7, _SUPPORT - 13))
    if chosen:
        sketch.line(*ends[chosen].T, width=13, opacity=0.18)
    for name, line in ends.items():
        sketch.line(*line.T, **looks.get(name, {}))
    for name, line in ends.items():
        x, y = np.add(line.mean(axis=0), (0, _RAISED[name[0]]))
        sketch.box(x - 10, y - 7, x + 10, y + 7, color="paper", opacity=name[0] == "D", width=0)
        sketch.text(x, y, name, size=12, bold=name == chosen)
    for name, node in nodes.items():
        x, y = at(node)
        if node[0] <= _HALF:
            sketch.dot(x, y, radius=3, hollow=True)
        if node[0] <= _HALF and name in roof.areas:
            sketch.arrow((x, y + 38), (x, y + 5))
            sketch.text(
                x - 7, y + 34, load if name == "U1" else "P", align="end", color="variable", bold=True
            )
    return sketch


def with_forces(s: w.State) -> w.Sketch:
    roof, forces = s(case.roof), {name: row["force_kN"] for name, row in s(figures.rows).items()}
    looks = {
        name: {"color": TENSION if force > 0 else COMPRESSION, "width": 1.5 + min(abs(force) / 40, 8)}
        for name, force in forces.items()
    }
    chosen = figures.left_half()[s(figures.chosen_pair)]
    sketch = half(roof, f"mean P = {node_load(roof):.1f} kN", looks, chosen)
    at, nodes = _pixels(roof), roof.truss.nodes
    foot = at((0, 0))[1]
    sketch.line(*np.transpose([(_LEFT - 27, foot), (_LEFT, foot), at(nodes["L1"])]), color="muted", width=0.7)
    sketch.dimension((_LEFT - 22, foot), (_LEFT - 22, _SUPPORT), f"{nodes['U0'][1]:.3g} m")
    sketch.text(4, 212, "The left half", align="start", bold=True)
    for x, name, color in ((_LEFT, "tension", TENSION), (_LEFT + 84, "compression", COMPRESSION)):
        sketch.line([x, x + 18], 8, color=color, width=4)
        sketch.text(x + 23, 8, name, align="start", size=12)
    sketch.text(_RIGHT + 14, 8, "width: the force", align="end", size=12, color="muted")
    return sketch


def plain(s: w.State) -> w.Sketch:
    roof = s(case.roof)
    sketch = half(roof, "P", {"B3": {"width": 4}})
    chord, ridge = (_pixels(roof)(roof.truss.nodes[node])[1] for node in ("L3", "U3"))
    sketch.dimension((_RIGHT + 14, chord), (_RIGHT + 14, ridge), "h")
    sketch.text(_RIGHT + 14, 9, "the left half, up to mid-span", align="end", size=12, color="muted")
    return sketch
