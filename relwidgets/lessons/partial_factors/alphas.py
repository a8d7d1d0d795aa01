"""The partial-factor lesson's tabs on α against χ, the design point and the choice of a law."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf
from relwidgets.lessons.common import Values

from .state import (
    CHI,
    CHI_AXIS,
    COLORS,
    SYMBOLS,
    aimed_beta,
    alphas_now,
    by_factors,
    chosen_factors,
    chosen_laws,
    draw_beta,
    form_over_chi,
    member,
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


@cache
def _candidates() -> list[w.Line]:
    cov = np.linspace(0, 1.5, 61)
    some = np.maximum(cov, 1e-4)  # with no spread at all, there is no skewness
    looks = {
        rw.Normal: ("muted", "solid"),
        rw.Gumbel: ("variable", "solid"),
        rw.Gamma: ("accent", "dashed"),
        rw.Lognormal: ("resistance", "solid"),
    }
    curves = {law: np.round(law(1, cov=some).skewness, 3) for law in looks}
    return [
        w.Line(cov, curves[law], color=color, style=style, label=law.__name__, fit=False, pin=False)
        for law, (color, style) in looks.items()
    ]


def _draw_skewness(s: w.State) -> list[w.Layer]:
    laws = s(chosen_laws)
    shown = {name: laws[name] for name in ("fy", "θq", "Q")}
    at = [law.cov for law in shown.values()], [law.skewness for law in shown.values()]
    return [
        *_candidates(),
        w.Room(x=0.7, y=[-0.2, 2.4]),
        w.Points(*at, label="this member"),
        w.Labels(*at, list(shown), align="middle", dy=14),
        w.Points(
            s.sample_cov, s.sample_skewness, color="failure", marker="diamond", size=130, label="your sample"
        ),
    ]


def alpha_tab() -> list[Any]:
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


def design_point_tab() -> list[Any]:
    return [
        w.Row(
            w.densities(member, colors=COLORS, height=290),
            w.alpha_bars(member, colors=COLORS, height=290),
        ),
        w.design_table(member),
    ]


def skewness_tab() -> list[Any]:
    return [
        w.Row(
            w.Slider("sample_cov", "Your sample's CoV V", 0.3, 0, 1.2, limits=(0, 1.5)),
            w.Slider("sample_skewness", "Its skewness", 1.0, -0.5, 3, step=0.05),
        ),
        w.Plot(_draw_skewness, title="Skewness against CoV", x=w.Axis("CoV V", 0), y="skewness", height=360),
        w.Note("A law suits a sample that lies near its line. Skewness from few values is rough."),
    ]
