"""The partial-factor lesson's tab on calibration."""

from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf

from .state import (
    CHI,
    aimed_beta,
    beta_plot,
    by_factors,
    chosen_factors,
    chosen_laws,
    draw_beta,
    shown,
    size_now,
)


def calibrated(s: w.State) -> dict[str, Any]:
    factors = pf.calibrate(s(chosen_laws), s.target, (s.chi_low, s.chi_high), gamma_m=s.gamma_m)
    return {"gamma_g": round(factors.G, 3), "gamma_q": round(factors.Q, 3), "sizing": "factors"}


def _code_beta(s: w.State) -> np.ndarray:
    return rw.form(pf.member(s(chosen_laws), CHI, pf.size_from_factors(CHI))).beta


def _draw_calibration(s: w.State, checks: w.CheckedCurve) -> list[w.Layer]:
    return [
        w.Band(
            [s.chi_low, s.chi_high], -50, 50, color="muted", opacity=0.12, label="range to fit", fit=False
        ),
        w.Line(CHI, s(_code_beta), color="muted", width=1.8, label="with 1.0, 1.35, 1.5"),
        *draw_beta(s, checks),
    ]


def _calibration_title(s: w.State) -> str:
    if not s(by_factors):
        return f"Sized for FORM's β = {w.format_fixed(s(aimed_beta))} at every χ; here {s(size_now)}"
    factors = "With γ_{{M}} = {:g}, γ_{{G}} = {:g}, γ_{{Q}} = {:g}".format(*s(chosen_factors))
    return f"{factors}; here {s(size_now)}"


def calibration_tab(checks: w.CheckedCurve) -> list[Any]:
    return [
        w.Row(
            w.Slider("chi_low", "Fit from χ", 0.3, 0, 0.65, step=0.01, limits=(0, 1)),
            w.Slider("chi_high", "to χ", 0.7, 0.35, 1, step=0.01, limits=(0, 1)),
            w.Button("Calibrate", calibrated),
        ),
        beta_plot(lambda s: _draw_calibration(s, checks), _calibration_title, 320),
        w.Note(checks.message),
        w.Note(
            "Calibration brings FORM's β near the target on average, so some members fall short of it. "
            "Only the products γ_{M}·γ_{G} and γ_{M}·γ_{Q} matter, so it keeps your γ_{M}.",
            visible=shown("notes"),
        ),
    ]
