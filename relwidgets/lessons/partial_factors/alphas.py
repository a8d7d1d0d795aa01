"""The partial-factor lesson's tab on α against χ."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf
from relwidgets.lessons.common import Values

from . import state

_ROLES = ("resistance", "permanent", "variable")


def _band(s: w.State) -> tuple[pf.Alphas, pf.Alphas]:
    if s(state.by_factors):
        return pf.alpha_band(s.load, s.years, state.CHI, factors=s(state.chosen_factors))
    return pf.alpha_band(s.load, s.years, state.CHI, beta=s(state.aimed_beta))


def _alpha_backdrop(s: w.State) -> list[w.Layer]:
    """All that stays put while χ moves."""
    band = s.slow(_band, stale="keep") if s.show_band else None
    fresh = band is not None and s.slow(_band, stale="drop") is not None
    opacity = 0.15 if fresh else 0.05
    low, high = band or (np.full((3, state.CHI.size), np.nan),) * 2
    fits = pf.fitted_alphas(state.CHI) if s.show_fits else []
    conservative: Any = np.repeat(pf.CONSERVATIVE, 2).reshape(3, 2) if s.show_conservative else []
    curves = zip(pf.grouped_alphas(s(state.form_over_chi)), _ROLES, state.SYMBOLS, strict=True)
    return [
        w.Band(state.CHI, low, high, color=_ROLES, opacity=opacity, label="tables' ranges" * s.show_band),
        *(w.Line(state.CHI, alpha, color=role, label=symbol, width=3) for alpha, role, symbol in curves),
        _reference(state.CHI, fits, "dashed", "article's fits"),
        _reference([0, 1], conservative, "dotted", "conservative"),
    ]


def _reference(chi: Values, alphas: Any, style: str, label: str) -> w.Line:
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
    return [
        w.Row(
            w.Plot(
                _draw_alphas, title=_alpha_title, x=state.CHI_AXIS, y=w.Axis("α", -1, 1), height=400, weight=6
            ),
            state.beta_plot(
                lambda s: state.draw_beta(s, checks), lambda s: f"β; here the size {s(state.size_now)}", 400
            ),
        ),
        w.Row(
            w.Toggle("show_fits", "The article's fits", True),
            w.Toggle("show_conservative", "Its conservative values", True),
            w.Toggle("show_band", "The band of its tables' ranges", True),
        ),
        w.Note(checks.message),
    ]
