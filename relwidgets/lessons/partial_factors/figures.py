"""The figures of the partial-factor lesson's theory."""

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf

from .state import COLORS


def _characteristic_values() -> w.StaticFigure:
    laws, x = pf.member_laws(), np.linspace(0.4, 2.0, 321)
    looks = {"fy": ("resistance", "yield strength"), "G": ("permanent", "permanent load")}
    looks |= {"Q": ("variable", "snow, 50-year maximum")}
    curves = [
        w.filled_curve(x, laws[n].pdf(x), color=color, label=label) for n, (color, label) in looks.items()
    ]
    return w.StaticFigure(
        [*(layer for curve in curves for layer in curve), w.Rule(x=1, color="ink")],
        f"At the dashed line each variable has its characteristic value. Only "
        f"{100 * laws['fy'].cdf(1):.0f} % of the steel is weaker in this model, but "
        f"{100 * laws['Q'].sf(1):.0f} % of sites see more snow in 50 years. And the snow has by far the "
        "longest tail.",
        x=w.Axis("value ÷ characteristic value", 0.4, 2),
        y=w.Axis("density", 0),
    )


def _shares() -> w.StaticFigure:
    result = rw.form(pf.member(pf.member_laws(), 0.5, pf.size_from_factors(0.5)))
    shares, rows = 100 * np.square(list(result.alpha.values())), np.arange(len(result.alpha))
    names = ["resistance model", "section", "yield strength", "effect model", "permanent load"]
    colors = [COLORS.get(name, "variable") for name in result.alpha]
    grouped = (f"{100 * alpha**2:.0f} %" for alpha in pf.grouped_alphas(result))
    return w.StaticFigure(
        [
            w.Bars(rows, shares, horizontal=True, color=colors),
            w.Labels(shares, rows, [f"{share:.0f} %" for share in shares], dx=5),
        ],
        "The seven α² under snow at χ = 0.5. With the grey bar split between the loads, the resistance has "
        "{}, the permanent load {} and the snow {}.".format(*grouped),
        x=w.Axis("α², in %", 0, 60),
        y=w.Axis(categories=[*names, "snow model", "snow"]),
    )


def _design_value() -> w.StaticFigure:
    laws, beta, x = pf.member_laws(), pf.class_target(), np.linspace(0.2, 2.6, 241)
    parts = [laws[name] for name in ("θE", "θq", "Q")]
    snow = rw.Gumbel(
        np.prod([part.mean for part in parts]), cov=np.hypot.reduce([part.cov for part in parts])
    )
    alphas = [pf.EN_1990, pf.CONSERVATIVE]
    values = [pf.design_values(laws, each, beta).Q for each in alphas]
    at, heights = np.array([1, *values]), np.array([1.85, 1.0, 0.5])
    texts = ["characteristic", *(f"α = {w.format_fixed(each.Q, 1)}" for each in alphas)]
    return w.StaticFigure(
        [
            *w.filled_curve(x, snow.pdf(x), color="variable", label=""),
            w.Line(np.column_stack([at, at]), np.column_stack([0 * at, heights]), width=1.5),
            w.Labels(at, heights, texts, dx=-8, dy=9),
        ],
        f"The snow's effect, with its model errors. For β = {beta:g}, a change of α_{{Q}} from "
        f"{w.format_fixed(alphas[0].Q, 1)} to {w.format_fixed(alphas[1].Q, 1)} moves the design value, and "
        f"so γ_{{Q}}, from {values[0]:.2f} to {values[1]:.2f}.",
        x=w.Axis("value ÷ characteristic value", 0.2, 2.6),
        y=w.Axis("density", 0, 2.1),
    )


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"characteristic values", "shares", "design value"}
        Which one.
    """
    figures = {
        "characteristic values": _characteristic_values,
        "shares": _shares,
        "design value": _design_value,
    }
    return w.StaticFigure.named(figures, name)
