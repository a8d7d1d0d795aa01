"""The partial-factor lesson's tab on α against χ."""

from __future__ import annotations

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf
from relwidgets.lessons.common import Values

from .state import (
    CHI,
    CHI_AXIS,
    SYMBOLS,
    aimed_beta,
    alphas_now,
    by_factors,
    chosen_factors,
    draw_beta,
    form_over_chi,
    size_now,
)

_ROLES = ("resistance", "permanent", "variable")


def _alpha_curves(s: w.State) -> pf.Alphas:
    return pf.grouped_alphas(s(form_over_chi))


def _band(s: w.State) -> tuple[pf.Alphas, pf.Alphas]:
    if s(by_factors):
        return pf.alpha_band(s.load, s.years, CHI, factors=s(chosen_factors))
    return pf.alpha_band(s.load, s.years, CHI, beta=s(aimed_beta))


def _alpha_backdrop(s: w.State) -> list[w.Layer]:
    """All that stays put while χ moves."""
    band = s.slow(_band, stale="keep") if s.show_band else None
    fresh = band is not None and s.slow(_band, stale="drop") is not None
    low, high = band or (np.full((3, CHI.size), np.nan),) * 2
    fits = pf.fitted_alphas(CHI) if s.show_fits else []
    conservative: Any = np.repeat(pf.CONSERVATIVE, 2).reshape(3, 2) if s.show_conservative else []
    curves = zip(s(_alpha_curves), _ROLES, SYMBOLS, strict=True)
    return [
        w.Band(
            CHI,
            low,
            high,
            color=_ROLES,
            opacity=0.15 if fresh else 0.05,
            label="tables' ranges" * s.show_band,
        ),
        *(w.Line(CHI, alpha, color=role, label=symbol, width=3) for alpha, role, symbol in curves),
        _reference(CHI, fits, "dashed", "article's fits"),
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
        w.Points(s.chi, s(alphas_now), color=_ROLES),
    ]


def _alpha_title(s: w.State) -> str:
    return ",  ".join(f"{name} = {w.format_fixed(a)}" for name, a in zip(SYMBOLS, s(alphas_now), strict=True))


def alphas_tab() -> list[Any]:
    return [
        w.Row(
            w.Plot(_draw_alphas, title=_alpha_title, x=CHI_AXIS, y=w.Axis("α", -1, 1), height=400, weight=6),
            w.Plot(
                draw_beta,
                title=lambda s: f"β; here the size {s(size_now)}",
                x=CHI_AXIS,
                y="β",
                height=400,
            ),
        ),
        w.Row(
            w.Toggle("show_fits", "The article's fits", True),
            w.Toggle("show_conservative", "Its conservative values", True),
            w.Toggle("show_band", "The band of its tables' ranges", True),
        ),
    ]
