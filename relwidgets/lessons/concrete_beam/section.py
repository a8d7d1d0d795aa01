"""The concrete beam's first tab: a drawing of its section, and the partial-factor check."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.concrete_section import SectionProfile, section_profile

from .state import MODELS, beam, first_point, other_point, variables

_STATES = {
    "level-one": "level I design values",
    "means": "the means",
    "first-point": "FORM's design point",
    "other-point": "the other design point",
}
# The drawing is 10 wide. These are the middle of the section, and the zeros of strain and of stress.
_SECTION, _STRAIN, _STRESS = 1.3, 4.6, 6.9
_BOTTOM = 1.14  # in effective depths; the cover is only drawn
_GAP = np.nan


def _design_values(s: w.State) -> dict[str, float]:
    return cb.design_values(s(beam), gamma_s=s.gamma_s, gamma_c=s.gamma_c, gamma_q=s.gamma_q)


def _level_one(s: w.State) -> cb.LevelOne:
    return cb.level_one(s.model, **s(_design_values), **variables(s, "As", "h", "b", "L"))


def _strengths(s: w.State) -> tuple[float, float] | None:
    """fs and fc of the section that is drawn."""
    if s.drawn_at == "level-one":
        return s(_design_values)["fsd"], s(_design_values)["fcd"]
    if s.drawn_at == "means":
        return s["fs.mean"], s["fc.mean"]
    point = s(first_point if s.drawn_at == "first-point" else other_point)
    at: Mapping[str, float] = point.design_point if point else {}
    return (at["fs"], at["fc"]) if at and at["fs"] > 0 else None


def _profile(s: w.State) -> SectionProfile:
    fs, fc = s(_strengths) or (s["fs.mean"], s["fc.mean"])
    return section_profile(s.model, fs=fs, fc=fc, **variables(s, "As", "h", "b"), points=49)


def _draw_section(s: w.State) -> list[w.Layer]:
    """Depths are in effective depths, downwards."""
    profile = s(_profile)
    state, depth = profile.section, profile.depth / s.h
    axis = min(state.xi, _BOTTOM)
    half = min(1.25, 1.45 * s.b / s.h)
    sides = _SECTION + half * np.array([-1, 1, 1, -1])
    per_strain = min(230, 1.5 / max(abs(state.steel_strain), 1e-9))
    strain = _STRAIN + per_strain * np.array([0, state.top_strain, -state.steel_strain, 0])
    stress = _STRESS + profile.stress * min(0.07, 2.6 / profile.stress.max())
    centroid = min(1 - state.lever_arm / s.h, 1.0)
    force = f"{w.format_number(state.force / 1000, 3)} kN"
    arrow = _STRESS + np.array([0, 2.7, _GAP, 0.25, 0, 0.25, _GAP])
    head = np.array([0, 0, _GAP, -1, 0, 1, _GAP])
    labels = [
        (_SECTION, -0.07, f"b = {s.b:g} mm"),
        (_SECTION, axis + 0.06 if axis < 0.8 else 0.5, f"x = {state.xi * s.h:.0f} mm"),
        (_STRAIN, -0.07, f"{w.format_fixed(1000 * state.top_strain, 1)} ‰"),
        (_STRAIN, 1.08, f"{w.format_fixed(1000 * state.steel_strain, 1)} ‰"),
        (_STRESS + 1.3, -0.07, f"{w.format_number(profile.stress.max(), 3)} MPa"),
        (_STRESS + 2.1, centroid + 0.06, force),
        (_STRESS + 2.1, 0.94, force),
        (_STRESS + 1.3, 1.08, f"{state.steel_stress:.0f} MPa"),
        (_SECTION, 1.23, "section"),
        (_STRAIN, 1.23, "strain"),
        (_STRESS + 1.3, 1.23, "stress and force"),
    ]
    x, y, texts = zip(*labels, strict=True)
    return [
        w.Region(sides, [0, 0, _BOTTOM, _BOTTOM], color="muted", opacity=0.25),
        w.Region(
            [*sides, _GAP, _STRESS, *stress[:-1], _STRESS],
            [0, 0, axis, axis, _GAP, 0, *depth[:-1], depth[-2]],
            color="resistance",
            opacity=0.45,
            label="concrete in compression",
        ),
        w.Region(strain, [0, 0, 1, 1], color="accent", opacity=0.4),
        w.Line(
            [0, 10], [state.xi] * 2, color="muted", style="dashed", width=1, label="neutral axis", pin=False
        ),
        w.Line(
            [_STRAIN, _STRAIN, _GAP, _STRESS, _STRESS, _GAP, *arrow, *(2 * _STRESS + 2.7 - arrow[:-1])],
            [0, 1, _GAP, 0, 1, _GAP, *(centroid + 0.025 * head), *(1 + 0.025 * head[:-1])],
            width=1.5,
            pin=False,
        ),
        w.Points(_SECTION + half * np.array([-0.5, 0.5]), 1, size=200, label="steel"),
        w.Labels(x, y, texts, align="middle"),
    ]


def _section_title(s: w.State) -> str:
    state = s(_profile).section
    moment = w.format_fixed(state.moment / 1000)
    return f"{MODELS[s.model]}: ξ = {w.format_fixed(state.xi, 3)}, M_{{R}} = {moment} kN·m"


def _section_note(s: w.State) -> w.Message:
    strengths = s(_strengths)
    if strengths is None:
        return w.Message("There is no such section with these settings,", ["so the means are drawn."], "warn")
    at = "f_{{s}} = {} MPa and f_{{c}} = {} MPa".format(*(w.format_number(value, 3) for value in strengths))
    if s(_profile).section.yields:
        return w.Message("The steel yields", [f"before the concrete crushes, at {at}."])
    if s.model == "simple":
        return w.Message(
            "The steel would not yield", [f"at {at}: the simple formula is out of range."], "warn"
        )
    return w.Message("The concrete crushes first,", [f"at {at}, while the steel is still elastic."])


def _draw_check(s: w.State) -> list[w.Layer]:
    check = s(_level_one)
    moments = np.array([check.resistance, check.effect]) / 1000
    return [
        w.Bars([0, 1], moments, width=0.6, color=("resistance", "variable")),
        w.Labels([0, 1], moments, [w.format_fixed(moment) for moment in moments], align="middle", dy=11),
        w.Room(y=1.15 * moments.max()),
    ]


def level_one_outcome(s: w.State) -> str:
    check = s(_level_one)
    if s.model == "simple" and not check.yields:
        return "out of range"
    return "passes" if check.passes else "fails"


def _check_title(s: w.State) -> str:
    check = s(_level_one)
    doubt = ", but the formula is out of range" if s(level_one_outcome) == "out of range" else ""
    return ("Level I passes" if check.passes else "Level I fails") + doubt


def section_tab() -> list[Any]:
    return [
        w.Row(
            w.Plot(
                _draw_section,
                title=_section_title,
                x=w.Axis("", -0.5, 10.3, hidden=True),
                y=w.Axis("", 1.3, -0.14, hidden=True),
                height=375,
                weight=12,
            ),
            w.Plot(
                _draw_check,
                title=_check_title,
                x=w.Axis(categories=("resistance MRd", "load MEd")),
                y=w.Axis("design moment, kN·m", 0),
                height=375,
            ),
        ),
        w.Choice("drawn_at", "Draw the section at", _STATES),
        w.Note(_section_note),
    ]
