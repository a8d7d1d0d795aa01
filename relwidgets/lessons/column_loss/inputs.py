"""The column-loss lesson's controls."""

import math

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl

from .state import ERROR_LAWS, MODES, STEEL_KEYS, STEEL_RANGES, allowed_pf, bare_floor, is_teaching

_FLOORS = {"precast": "precast, with ties", "monolithic": "monolithic flat slab"}
_PERIODS = {5: "at a point in time", 50: "greatest in 50 years"}


def _steel_needed(s: w.State) -> dict[str, float]:
    return {STEEL_KEYS[s.floor]: math.ceil(s(bare_floor).required_steel(s(allowed_pf)))}


def _printed_correlation(s: w.State) -> dict[str, float]:
    return {"correlation": round(cl.REPORTED[s.floor].implied_correlation, 3)}


def _steel(kind: str, label: str, step: float) -> w.Slider:
    floor = cl.floor(kind)
    return w.Slider(
        STEEL_KEYS[kind],
        label,
        floor.steel,
        *STEEL_RANGES[kind],
        step=step,
        unit=floor.steel_unit,
        limits=(1, 1e5),
        visible=lambda s: s.floor == kind,
    )


def controls() -> list[w.Group]:
    usual = cl.floor("precast")
    error = usual.model_error
    return [
        w.Group(
            "Floor",
            w.Choice(
                "floor", "Structure", _FLOORS, sets=lambda s: {"deflection": cl.floor(s.floor).deflection}
            ),
            w.Choice("mode", "Work from", MODES),
        ),
        w.Group(
            "Our teaching model",
            _steel("precast", "Each tie A_{s}", 20),
            _steel("monolithic", "Each layer A_{s}", 2),
            w.Slider("span", "Span L", usual.span, 4, 9, step=0.05, unit="m", limits=(1, 30)),
            w.Slider(
                "deflection",
                "Ultimate δ_{u}",
                usual.deflection,
                0.2,
                2,
                step=0.01,
                unit="m",
                limits=(0.01, 30),
            ),
            w.Choice("period", "Imposed load", _PERIODS),
            w.Button("Find the steel that meets the target", _steel_needed),
            color="resistance",
            visible=is_teaching,
        ),
        w.Group(
            "Model error θ_{R}",
            w.Choice("error_law", "Distribution", list(ERROR_LAWS)),
            w.Slider("error_mean", "Mean b", error.mean, 0.8, 1.4, step=0.01, limits=(0.01, 100)),
            w.Slider("error_cov", "CoV V", error.cov, 0.05, 0.3, step=0.005, limits=(0.02, 1)),
            color="resistance",
            folded=True,
            visible=is_teaching,
        ),
        w.Group(
            "The published moments",
            w.Slider(
                "correlation",
                "Correlation ρ of resistance and load",
                0,
                0,
                0.99,
                step=0.005,
                limits=(-0.999, 0.999),
            ),
            w.Button("Take the ρ that gives the published σ", _printed_correlation, quick=True),
            color="accent",
            visible=lambda s: not s(is_teaching),
        ),
        w.Group(
            "Risk in a year",
            w.Slider("hazard", "Hazard P(H)", 1e-5, 1e-7, 1e-3, log=True, step=0.05, limits=(1e-8, 1e-2)),
            w.Slider("damage", "Damage P(D|H)", 1, 0.05, 1, step=0.01, limits=(0, 1)),
            w.Slider("target", "Target P(C)", 1e-7, 1e-8, 1e-5, log=True, step=0.05, limits=(1e-10, 1e-2)),
            color="failure",
        ),
    ]
