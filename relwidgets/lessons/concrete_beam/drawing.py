"""The concrete beam in elevation, and its section with the strains and stresses."""

import math

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering.concrete_section import SectionProfile

_COVER = 1.14  # the whole depth over the effective one; it is only drawn
_MIDDLE = 120  # of the section


def elevation(s: w.State) -> w.Sketch:
    """Depths are drawn at twice the span's scale."""
    q = f"q = {w.format_number(s['q.mean'] / 1000)} kN/m on average"
    sketch = w.Sketch(
        420, 170, f"A simply supported concrete beam that spans {s.L:g} m under a uniform load, {q}"
    )
    half, depth = 190 * min(max(s.L / 4.6, 0.35), 1), min(max(0.165 * s.h * _COVER, 14), 52)
    left, right, soffit = 210 - half, 210 + half, 60
    top, arrows = soffit + depth, min(max(s["q.mean"] / 320, 8), 37)
    sketch.box(left - 10, soffit, right + 10, top)
    sketch.line([left - 5, right + 5], soffit + 6, width=min(1 + s.As / 150, 5))
    sketch.line([210, 210], [soffit - 9, top], color="failure", style="dashed", width=1.5)
    sketch.text(216, soffit - 10, "section", align="start", color="failure", size=12)
    sketch.load(left, right, top + 1, arrows)
    sketch.text(210, top + arrows + 12, q)
    sketch.support(left, soffit)
    sketch.support(right, soffit, roller=True)
    sketch.dimension((left, 20), (right, 20), f"L = {s.L:g} m")
    return sketch


def bare_section(s: w.State) -> w.Sketch:
    """Only what a calculation by hand starts from."""
    sketch = w.Sketch(420, 200, f"A section {s.b:g} mm wide, with its steel {s.h:g} mm below the top")
    scale = min(0.7, 130 / s.h, 200 / s.b)
    top, half = 170, s.b * scale / 2
    steel, bottom = top - s.h * scale, top - s.h * scale * _COVER
    sketch.box(210 - half, bottom, 210 + half, top)
    for side in (-0.5, 0.5):
        sketch.dot(210 + side * half, steel, radius=4.5)
    sketch.dimension((210 - half, top + 10), (210 + half, top + 10), f"b = {s.b:g} mm")
    sketch.dimension((200 - half, steel), (200 - half, top), f"h = {s.h:g} mm")
    sketch.text(218 + half, steel, f"A_{{s}} = {s.As:g} mm²", align="start")
    return sketch


def section_sketch(profile: SectionProfile, b: float, h: float) -> w.Sketch:
    state = profile.section
    sketch = w.Sketch(
        420, 245, "The section as its concrete crushes, with its strains, stresses and two forces"
    )
    scale = min(0.7, 150 / h, 96 / b)
    top, half = 205, b * scale / 2
    steel, bottom, axis = (top - h * scale * part for part in (1, _COVER, min(state.xi, _COVER)))

    sketch.line([_MIDDLE - half, 415], axis, color="muted", style="dashed", width=1)
    sketch.box(_MIDDLE - half, bottom, _MIDDLE + half, top)
    sketch.box(_MIDDLE - half, axis, _MIDDLE + half, top, color="resistance", opacity=0.4, width=0)
    area = state.force / state.steel_stress
    for side in (-0.5, 0.5):
        sketch.dot(_MIDDLE + side * half, steel, radius=min(scale * math.sqrt(area / 2 / math.pi), 10))
    sketch.dimension((_MIDDLE - half, top + 10), (_MIDDLE + half, top + 10), f"b = {b:g} mm")
    sketch.dimension((_MIDDLE - half - 10, steel), (_MIDDLE - half - 10, top), f"h = {h:g}")
    sketch.text(_MIDDLE, axis - 11 if state.xi < 0.75 else top - 20, f"x = {state.xi * h:.0f}")
    sketch.text(_MIDDLE, bottom - 11, f"A_{{s}} = {area:.0f} mm²")

    per_strain = min(9000, 44 / max(abs(state.steel_strain), 1e-9))
    strains = 220 + per_strain * np.array([0, state.top_strain, -state.steel_strain, 0])
    sketch.shape(strains, [top, top, steel, steel], color="accent", opacity=0.3)
    for y, strain in ((top + 12, state.top_strain), (steel - 13, state.steel_strain)):
        sketch.text(222, y, f"{w.format_fixed(1000 * strain, 1)} ‰")

    stresses = 290 + profile.stress[:-1] * min(2.2, 60 / profile.stress.max())
    depths = top - scale * profile.depth[:-1]
    sketch.shape([290, *stresses, 290], [top, *depths, depths[-1]], color="resistance", opacity=0.4)
    sketch.line(290, [top, steel], width=1.2)
    centroid, force = steel + scale * max(state.lever_arm, 0), f"{w.format_number(state.force / 1000, 3)} kN"
    sketch.arrow((410, centroid), (292, centroid), color="ink", width=2)
    sketch.arrow((290, steel), (410, steel), color="ink", width=2)
    sketch.text(412, centroid + 12, force, align="end")
    sketch.text(412, steel + 14, force, align="end")
    sketch.text(290, top + 12, f"{w.format_number(profile.stress.max(), 3)} MPa", align="start")
    sketch.text(290, steel - 13, f"{state.steel_stress:.0f} MPa", align="start")
    for x, name in ((222, "strain"), (345, "stress and force")):
        sketch.text(x, 236, name, color="muted")
    return sketch
