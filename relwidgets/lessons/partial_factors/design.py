"""The partial-factor lesson's tabs on adjustable factors and on calibration."""

from __future__ import annotations

from typing import Any

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf
from relwidgets.lessons.common import Array, Values, by_column

from .state import (
    CHI,
    CHI_AXIS,
    SYMBOLS,
    aimed_beta,
    alphas_now,
    by_factors,
    chosen_factors,
    chosen_laws,
    draw_beta,
    size_now,
    target_line,
)

_ADJUSTED = (*SYMBOLS, "R_{d}", "γ_{M}", "G_{d}, γ_{G}", "Q_{d}, γ_{Q}", "z", "β by FORM")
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
        size = pf.size_from_factors(s.chi, design.factors)
        rows.append((name, *alphas, design.R, *design.factors, size, achieved))
    return by_column(("Set of α", *_ADJUSTED), rows)


def _own_alphas_note(s: w.State) -> str:
    achieved, target = w.format_fixed(s(_adjusted)["β by FORM"][-1]), w.format_fixed(s.target)
    if achieved == target:
        return f"Here FORM's own α give {achieved}, as intended. The check's β is usually a little lower."
    return (
        f"Even FORM's own α give {achieved} for a target of {target}. The formulas give each product "
        "one law, and α changes with the size."
    )


def _calibrated(s: w.State) -> dict[str, Any]:
    factors = pf.calibrate(s(chosen_laws), s.target, (s.chi_low, s.chi_high), gamma_m=s.gamma_m)
    return {"gamma_g": round(factors.G, 3), "gamma_q": round(factors.Q, 3), "sizing": "factors"}


def _code_beta(s: w.State) -> Array:
    return rw.form(pf.member(s(chosen_laws), CHI, pf.size_from_factors(CHI))).beta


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
        return f"Sized for FORM's β = {w.format_fixed(s(aimed_beta))} at every χ; here {s(size_now)}"
    factors = "With γ_{{M}} = {:g}, γ_{{G}} = {:g}, γ_{{Q}} = {:g}".format(*s(chosen_factors))
    return f"{factors}; here {s(size_now)}"


def adjustable_tab() -> list[Any]:
    return [
        w.Choice("load_law", "Formula for Q_{d}", ["Gumbel", "Lognormal"]),
        w.Plot(
            _draw_achieved,
            title="β, by FORM, of members sized with each set of α",
            x=CHI_AXIS,
            y="β",
            height=270,
        ),
        w.Table(
            _adjusted,
            title=lambda s: f"Design values and partial factors at χ = {s.chi:g}",
            formats=dict.fromkeys(_ADJUSTED, w.format_fixed),
        ),
        w.Note(_own_alphas_note),
    ]


def calibration_tab() -> list[Any]:
    return [
        w.Row(
            w.Slider("chi_low", "Fit from χ", 0.3, 0, 0.65, step=0.01, limits=(0, 1)),
            w.Slider("chi_high", "to χ", 0.7, 0.35, 1, step=0.01, limits=(0, 1)),
            w.Button("Calibrate", _calibrated),
        ),
        w.Plot(_draw_calibration, title=_calibration_title, x=CHI_AXIS, y="β", height=360),
        w.Note(
            "Calibration brings FORM's β near the target on average, so some members fall short of it. "
            "Only the products γ_{M}·γ_{G} and γ_{M}·γ_{Q} matter, so it keeps your γ_{M}."
        ),
    ]
