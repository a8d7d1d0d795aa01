"""The partial-factor lesson's tabs on adjustable factors and on calibration."""

from __future__ import annotations

from typing import Any

from .. import widgets as w
from ..engineering import partial_factors as pf
from ..model.arrays import Array, Values
from ..model.text import format_fixed
from ..solvers.form import form
from ._partial_factors_state import (
    CHI,
    CHI_AXIS,
    SYMBOLS,
    alphas_now,
    by_factors,
    chosen_factors,
    chosen_laws,
    draw_beta,
    target_line,
)
from ._parts import by_column

_ADJUSTED = (*SYMBOLS, "R_{d}", "γ_{M}", "G_{d}, γ_{G}", "Q_{d}, γ_{Q}", "β achieved")
_SET_LOOKS = {
    "EN 1990": ("muted", "solid"),
    "conservative": ("accent", "solid"),
    "fits": ("accent", "dashed"),
}


def _alpha_sets(chi: Values) -> dict[str, pf.Alphas]:
    return {"EN 1990": pf.EN_1990, "conservative": pf.CONSERVATIVE, "fits": pf.fitted_alphas(chi)}


def _achieved(s: w.State) -> dict[str, Array]:
    sets = _alpha_sets(CHI).items()
    return {
        name: pf.achieved_beta(s(chosen_laws), CHI, alphas, s.target, s.load_law) for name, alphas in sets
    }


def _draw_achieved(s: w.State) -> list[w.Layer]:
    lines = [
        w.Line(CHI, beta, color=_SET_LOOKS[name][0], style=_SET_LOOKS[name][1], label=name)
        for name, beta in s(_achieved).items()
    ]
    return [target_line(s), w.Rule(x=s.chi, style="solid", width=1), *lines]


def _adjusted(s: w.State) -> dict[str, list[Any]]:
    rows = []
    for name, alphas in (_alpha_sets(s.chi) | {"FORM's own": s(alphas_now)}).items():
        design = pf.design_values(s(chosen_laws), alphas, s.target, s.load_law)
        achieved = pf.achieved_beta(s(chosen_laws), s.chi, alphas, s.target, s.load_law)
        rows.append((name, *alphas, design.R, *design.factors, achieved))
    return by_column(("Set of α", *_ADJUSTED), rows)


def _calibrated(s: w.State) -> dict[str, Any]:
    factors = pf.calibrate(s(chosen_laws), s.target, (s.chi_low, s.chi_high), gamma_m=s.gamma_m)
    return {"gamma_g": round(factors.G, 3), "gamma_q": round(factors.Q, 3), "sizing": "factors"}


def _code_beta(s: w.State) -> Array:
    return form(pf.member(s(chosen_laws), CHI, pf.size_from_factors(CHI))).beta


def _draw_calibration(s: w.State) -> list[w.Layer]:
    return [
        w.Band(
            [s.chi_low, s.chi_high], -50, 50, color="muted", opacity=0.12, label="range to fit", fit=False
        ),
        w.Line(CHI, s(_code_beta), color="muted", width=1.8, label="with 1.0, 1.35, 1.5"),
        *s(draw_beta),
    ]


def _calibration_title(s: w.State) -> str:
    if not s(by_factors):
        return "Sized for the target at every χ"
    return "With γ_{{M}} = {:g}, γ_{{G}} = {:g}, γ_{{Q}} = {:g}".format(*s(chosen_factors))


def adjustable_page() -> list[Any]:
    return [
        w.Choice("load_law", "Formula for Q_{d}", ["Gumbel", "Lognormal"]),
        w.Plot(_draw_achieved, title="β that each set of α really achieves", x=CHI_AXIS, y="β", height=270),
        w.Table(
            _adjusted,
            title=lambda s: f"Design values and partial factors at χ = {s.chi:g}",
            formats=dict.fromkeys(_ADJUSTED, format_fixed),
        ),
        w.Note("Even FORM's own α miss the target a little: the formulas give each product one law."),
    ]


def calibration_page() -> list[Any]:
    return [
        w.Row(
            w.Slider("chi_low", "Fit from χ", 0.3, 0, 0.65, step=0.01, limits=(0, 1)),
            w.Slider("chi_high", "to χ", 0.7, 0.35, 1, step=0.01, limits=(0, 1)),
            w.Button("Calibrate", _calibrated),
        ),
        w.Plot(_draw_calibration, title=_calibration_title, x=CHI_AXIS, y="β", height=360),
        w.Note("Only the products γ_{M}·γ_{G} and γ_{M}·γ_{Q} matter, so calibration keeps your γ_{M}."),
    ]
