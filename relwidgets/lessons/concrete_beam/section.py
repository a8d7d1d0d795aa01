"""The concrete beam's first tab: the beam and its section, and the partial-factor check."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.concrete_section import SectionProfile, section_profile

from .drawing import bare_section, elevation, section_sketch
from .state import MODELS, beam, first_point, other_point, variables

_STATES = {
    "level-one": "level I design values",
    "means": "the means",
    "first-point": "FORM's design point",
    "other-point": "the other design point",
}


def design_values(s: w.State) -> dict[str, float]:
    return cb.design_values(s(beam), gamma_s=s.gamma_s, gamma_c=s.gamma_c, gamma_q=s.gamma_q)


def level_one(s: w.State) -> cb.LevelOne:
    return cb.level_one(s.model, **s(design_values), **variables(s, "As", "h", "b", "L"))


def _strengths(s: w.State) -> tuple[float, float] | None:
    """fs and fc of the section that is drawn."""
    if s.drawn_at == "level-one":
        return s(design_values)["fsd"], s(design_values)["fcd"]
    if s.drawn_at == "means":
        return s["fs.mean"], s["fc.mean"]
    point = s(first_point if s.drawn_at == "first-point" else other_point)
    at: Mapping[str, float] = point.design_point if point else {}
    return (at["fs"], at["fc"]) if at and at["fs"] > 0 else None


def _profile(s: w.State) -> SectionProfile:
    fs, fc = s(_strengths) or (s["fs.mean"], s["fc.mean"])
    return section_profile(s.model, fs=fs, fc=fc, **variables(s, "As", "h", "b"), points=49)


def _draw_section(s: w.State) -> w.Sketch:
    return section_sketch(s(_profile), s.b, s.h)


def _section_title(s: w.State) -> str:
    state = s(_profile).section
    moment = w.format_fixed(state.moment / 1000)
    return f"{MODELS[s.model]}: ξ = {w.format_fixed(state.xi, 3)}, M_{{R}} = {moment} kN·m"


def _section_note(s: w.State) -> w.Message:
    strengths = s(_strengths)
    if strengths is None:
        return w.Message("There is no such section with these settings,", ["so the means are drawn."], "warn")
    fs, fc = (w.format_number(value, 3) for value in strengths)
    at = f"{_STATES[s.drawn_at]} (f_{{s}} = {fs} MPa, f_{{c}} = {fc} MPa)"
    if s(_profile).section.yields:
        return w.Message("The steel yields", [f"before the concrete crushes, at {at}."])
    if s.model == "simple":
        return w.Message(
            "The steel would not yield", [f"at {at}: the simple formula is out of range."], "warn"
        )
    return w.Message("The concrete crushes first,", [f"at {at}, while the steel is still elastic."])


def _draw_check(s: w.State) -> list[w.Layer]:
    means = {"fsd": s["fs.mean"], "fcd": s["fc.mean"], "qd": s["q.mean"]}
    checks = cb.level_one(s.model, **means, **variables(s, "As", "h", "b", "L")), s(level_one)
    moments = np.array([[check.resistance, check.effect] for check in checks]).T / 1000
    at = np.array([[-0.19, 0.81], [0.19, 1.19]])
    return [
        w.Bars(at[0], moments[0], width=0.35, color="resistance", label="resistance M_{R}"),
        w.Bars(at[1], moments[1], width=0.35, color="variable", label="load effect M_{E}"),
        w.Labels(
            at.ravel(), moments.ravel(), [w.format_fixed(m) for m in moments.flat], align="middle", dy=11
        ),
        w.Room(y=1.1 * moments.max()),
    ]


def level_one_outcome(s: w.State) -> str:
    check = s(level_one)
    if s.model == "simple" and not check.yields:
        return "out of range"
    return "passes" if check.passes else "fails"


def _check_title(s: w.State) -> str:
    check = s(level_one)
    doubt = ", but the formula is out of range" if s(level_one_outcome) == "out of range" else ""
    return ("Level I passes" if check.passes else "Level I fails") + doubt


def section_tab() -> list[Any]:
    def shown(name: str) -> Any:
        return lambda s: w.is_shown(s, name)

    check = w.Plot(
        _draw_check,
        title=_check_title,
        x=w.Axis(categories=("at the means", "at design values")),
        y=w.Axis("moment at mid-span, kN·m", 0),
        height=290,
        visible=shown("check"),
    )
    section = w.Drawing(_draw_section, title=_section_title, visible=shown("section"))
    choice, note = (
        w.Choice("drawn_at", "Draw the section at", _STATES),
        w.Note(_section_note, visible=shown("section")),
    )
    bare = w.Drawing(bare_section, title="The section", visible=lambda s: not w.is_shown(s, "section"))
    return [w.Row(w.Column(w.Drawing(elevation), section, bare), w.Column(check, choice, note))]
