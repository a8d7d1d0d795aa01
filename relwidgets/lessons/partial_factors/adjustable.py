"""The partial-factor lesson's tab on factors made from each set of α."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf

from .state import CHI, SYMBOLS, alphas_now, beta_plot, chosen_laws, shown, target_line

_ADJUSTED = (*SYMBOLS, "R_{d}", "γ_{M}", "G_{d}, γ_{G}", "Q_{d}, γ_{Q}", "z", "β by FORM")
_SET_LOOKS = {
    "EN 1990": ("ink", "solid"),
    "conservative": ("accent", "dotted"),
    "fits": ("accent", "dashed"),
}


def alpha_sets(chi: Any) -> dict[str, pf.Alphas]:
    return {"EN 1990": pf.EN_1990, "conservative": pf.CONSERVATIVE, "fits": pf.fitted_alphas(chi)}


def achieved_betas(s: w.State) -> dict[str, np.ndarray]:
    sets = alpha_sets(CHI).items()
    return {
        name: pf.achieved_beta(s(chosen_laws), CHI, alphas, s.target, s.load_law) for name, alphas in sets
    }


def _draw_achieved(s: w.State) -> list[w.Layer]:
    lines = [
        w.Line(CHI, beta, color=_SET_LOOKS[name][0], style=_SET_LOOKS[name][1], label=name)
        for name, beta in s(achieved_betas).items()
    ]
    return [target_line(s), w.Rule(x=s.chi, style="solid", width=1), *lines]


def _adjusted(s: w.State) -> list[tuple[Any, ...]]:
    rows = []
    for name, alphas in (alpha_sets(s.chi) | {"FORM's own": s(alphas_now)}).items():
        design = pf.design_values(s(chosen_laws), alphas, s.target, s.load_law)
        achieved = pf.achieved_beta(s(chosen_laws), s.chi, alphas, s.target, s.load_law)
        size = pf.size_from_factors(s.chi, design.factors)
        rows.append((name, *alphas, design.R, *design.factors, size, achieved))
    return rows


def _own_alphas_note(s: w.State) -> str:
    achieved, target = w.format_fixed(s(_adjusted)[-1][-1]), w.format_fixed(s.target)
    if achieved == target:
        return f"Here FORM's own α give {achieved}, as intended. The check's β is usually a little lower."
    return (
        f"Even FORM's own α give {achieved} for a target of {target}. The formulas give each product "
        "one distribution, and α changes with the size."
    )


def adjustable_tab() -> list[Any]:
    return [
        w.Choice("load_law", "Formula for Q_{d}", ["Gumbel", "Lognormal"]),
        beta_plot(_draw_achieved, "β, by FORM, of members sized with each set of α", 250),
        w.AtRest(
            w.Table(
                _adjusted,
                columns=("Set of α", *_ADJUSTED),
                title=lambda s: f"Design values and partial factors at χ = {s.chi:g}",
                formats=dict.fromkeys(_ADJUSTED, w.format_fixed),
                visible=shown("table"),
            ),
            w.Note(_own_alphas_note, visible=shown("notes")),
        ),
    ]
