"""The column-loss lesson's tab on the yearly risk."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl
from relwidgets.engineering.probability import pf_from_beta

from . import state
from .drawing import chain_sketch

_HAZARDS = np.geomspace(1e-8, 1e-2, 121)
_PF_AXIS = w.Axis(state.PF, high=1.5, log=True)


def _drawn_pf(s: w.State) -> float:
    return s(state.floor_margin).pf if s(state.is_resolved) else math.nan


def _draw_allowed(s: w.State) -> list[w.Layer]:
    limit = cl.allowed_probability(_HAZARDS, target=s.target, damage=s.damage)
    return [
        w.Room(y=1e-4),
        w.Band(_HAZARDS, limit, 1.5, color="failure", opacity=0.1, fit=False),
        w.Line(_HAZARDS, limit, color="failure", style="dashed", width=2, label="allowed", fit=False),
        w.Points(s.hazard, s(_drawn_pf), color="accent", size=130, label="this floor"),
        w.Points(s.hazard, cl.REPORTED[s.floor].pf, color="muted", marker="diamond", label="as published"),
    ]


def _pf_curve(s: w.State) -> tuple[str, np.ndarray, list[float]]:
    """Against the steel, or against ρ where the published moments leave nothing else to vary."""
    if s(state.is_teaching):
        x = np.linspace(*state.STEEL_RANGES[s.floor], 33)
        margins = (replace(s(state.bare_floor), steel=steel).margin() for steel in x)
    else:
        x = np.sin(np.linspace(0, math.asin(0.99), 33))
        margins = (cl.reported_margin(s.floor, correlation=rho) for rho in x)
    pfs = []
    for result in margins:
        pfs.append(result.pf if result.pf >= state.RESOLVED else math.nan)
        s.progress(len(pfs) / len(x))
    return s(_lever)[0], x, pfs


def _lever(s: w.State) -> tuple[str, str]:
    """The axis's label, and the key of the control along it."""
    if s(state.is_teaching):
        return f"steel, {cl.floor(s.floor).steel_unit}", state.STEEL_KEYS[s.floor]
    return "correlation ρ", "correlation"


def _draw_pf_curve(s: w.State) -> list[w.Layer]:
    (label, key), curve = s(_lever), s.slow(_pf_curve)
    x, pfs = curve[1:] if curve and curve[0] == label else ([], [])
    return [
        w.Room(x=state.STEEL_RANGES[s.floor] if s(state.is_teaching) else [0, 1], y=1e-4),
        w.Rule(y=s(state.allowed_pf), color="failure", width=2, label="allowed"),
        w.Line(x, pfs, color="accent", width=3, label=f"from {state.MODES[s.mode]}", fit=False),
        w.Points(s[key], s(_drawn_pf), color="accent", size=130),
    ]


def _yearly_risk(s: w.State) -> dict[str, list[str]]:
    pfs = s(state.floor_margin).pf, 0 if s(state.is_resolved) else state.RESOLVED
    collapse, least = cl.collapse_probability(pfs, s.hazard, damage=s.damage)
    return {
        "": ["This floor"],
        state.PF: [s(state.pf_text)],
        "× P(D|H)": [f"{s.damage:g}"],
        "× P(H), a year": [w.format_probability(s.hazard)],
        "= P(C), a year": [w.format_probability(collapse, floor=least)],
        "Target": [w.format_probability(s.target)],
    }


def _normal_table(s: w.State) -> dict[str, list[str]]:
    """For the calculation by hand, since few calculators have Φ."""
    betas = np.arange(8, 19) / 10
    return {"β": ["Φ(−β)"], **{f"{beta:.1f}": [f"{pf_from_beta(beta):.4f}"] for beta in betas}}


def risk_tab() -> list[Any]:
    hazard = w.Axis("hazard P(H), a year", _HAZARDS[0], _HAZARDS[-1], log=True)
    plots = w.Row(
        w.Plot(_draw_allowed, title="What the hazard allows", x=hazard, y=_PF_AXIS, height=380),
        w.Plot(
            _draw_pf_curve, title="What the floor gives", x=lambda s: s(_lever)[0], y=_PF_AXIS, height=380
        ),
    )
    return [
        w.Column(
            w.Drawing(chain_sketch, title="Three things must all happen"),
            w.Table(_normal_table, title="The standard normal distribution"),
            visible=lambda s: not w.is_shown(s, "risk"),
        ),
        w.Column(plots, w.Table(_yearly_risk), visible=lambda s: w.is_shown(s, "risk")),
    ]
