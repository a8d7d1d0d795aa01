"""The partial-factor lesson's tab on α against χ."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf

from . import state
from .drawing import member_sketch

_ROLES = ("resistance", "permanent", "variable")
_NAMED = ("resistance α_{R}", "permanent load α_{G}", "variable load α_{Q}")
CODE, FITS, CONSERVATIVE, BAND = "EN 1990", "fits", "conservative", "models' ranges"


def _band(s: w.State) -> tuple[pf.Alphas, pf.Alphas]:
    if s(state.by_factors):
        return pf.alpha_band(s.load, s.years, state.CHI, factors=s(state.chosen_factors))
    return pf.alpha_band(s.load, s.years, state.CHI, beta=s(state.aimed_beta))


def _alpha_backdrop(s: w.State) -> list[w.Layer]:
    """All that stays put while χ moves."""
    band = s.slow(_band, stale="keep") if s.show_band and w.is_shown(s, BAND) else None
    fresh = band is not None and s.slow(_band, stale="drop") is not None
    opacity = 0.15 if fresh else 0.05
    low, high = band or (np.full((3, state.CHI.size), np.nan),) * 2
    fits = pf.fitted_alphas(state.CHI) if s.show_fits else []
    conservative: Any = np.repeat(pf.CONSERVATIVE, 2).reshape(3, 2) if s.show_conservative else []
    fixed = [[alpha, alpha] for alpha in pf.EN_1990[:2]] * s.show_code  # both loads have the same
    # Alone, the plot has room to say what its symbols stand for.
    labels = state.SYMBOLS if w.is_shown(s, "β plot") else _NAMED
    curves = zip(pf.grouped_alphas(s(state.form_over_chi)), _ROLES, labels, strict=True)
    return [
        w.Band(state.CHI, low, high, color=_ROLES, opacity=opacity, label=BAND * s.show_band),
        w.Line([0, 1] * s.show_code, fixed, color="ink", width=1.2, label=CODE * s.show_code, pin=False),
        *(w.Line(state.CHI, alpha, color=role, label=symbol, width=3) for alpha, role, symbol in curves),
        _reference(state.CHI, fits, "dashed", FITS),
        _reference([0, 1], conservative, "dotted", CONSERVATIVE),
    ]


def _reference(chi: Any, alphas: Any, style: str, label: str) -> w.Line:
    shown = len(alphas) > 0
    return w.Line(
        chi if shown else [], alphas, color=_ROLES, style=style, width=1.6, label=label * shown, pin=False
    )


def _draw_alphas(s: w.State) -> list[w.Layer]:
    return [
        *s(_alpha_backdrop),
        w.Rule(x=s.chi, style="solid", width=1),
        w.Points(s.chi, s(state.alphas_now), color=_ROLES),
    ]


def _alpha_title(s: w.State) -> str:
    alphas = zip(state.SYMBOLS, s(state.alphas_now), strict=True)
    return ",  ".join(f"{symbol} = {w.format_fixed(alpha)}" for symbol, alpha in alphas)


def alphas_tab(checks: w.CheckedCurve) -> list[Any]:
    alpha_axis, height = w.Axis("sensitivity factor α", -1, 1), 370
    return [
        w.Row(
            w.Drawing(member_sketch),
            w.Plot(
                _draw_alphas,
                title=_alpha_title,
                x=state.CHI_AXIS,
                y=alpha_axis,
                height=height,
                weight=6,
                visible=state.shown("α plot"),
            ),
            state.beta_plot(
                lambda s: state.draw_beta(s, checks), "β against χ", height, visible=state.shown("β plot")
            ),
        ),
        w.Row(
            w.Toggle("show_code", "EN 1990's fixed α", True),
            w.Toggle("show_fits", "Nadolski's fits", True),
            w.Toggle("show_conservative", "His conservative set", True),
            w.Toggle("show_band", "The band of the models' ranges", True),
        ),
        w.Note(checks.message, visible=state.shown("β plot", "β by FORM")),
    ]
