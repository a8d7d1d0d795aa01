"""The figures of the first lesson's theory."""

import math

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import reliability_index as ri

_DENSITY = w.Axis("probability density", 0)


def _uncertainty() -> w.StaticFigure:
    R, x = ri.margin_problem().laws["R"], np.linspace(2, 18, 161)
    parts = {"physical": 1.4, "+ measurement": 0.5, "+ statistical": 0.7}  # kN; the model has the rest
    stds = dict(zip(parts, np.sqrt(np.cumsum(np.square(list(parts.values())))), strict=True)) | {
        "+ model": R.std
    }
    layers = [
        w.Line(x, R.replace(std=std).pdf(x), color=color, label=name, width=2)
        for (name, std), color in zip(
            stds.items(), ("muted", "permanent", "accent", "resistance"), strict=True
        )
    ]
    caption = (
        "Each kind of uncertainty widens the rod’s density. In this made-up case the rods themselves "
        f"scatter by σ = {parts['physical']:g} kN, and what we do not know about them brings that to "
        f"{R.std:g} kN."
    )
    return w.StaticFigure(layers, caption, x="resistance R, kN", y=_DENSITY)


def _integral() -> w.StaticFigure:
    hanger, x, times = ri.margin_problem(), np.linspace(0, 14, 281), 200
    R, E = hanger.laws.values()
    product = E.pdf(x) * R.cdf(x)
    layers = [
        w.Line(x, E.pdf(x), color="variable", label="f_{E}: the load is x"),
        w.Line(x, R.cdf(x), color="resistance", label="F_{R}: the rod is weaker than x"),
        *w.filled_curve(
            x, times * product, color="failure", label=f"f_{{E}}·F_{{R}}, magnified {times} times"
        ),
    ]
    caption = (
        "Light loads are common, but seldom break a rod. Heavy ones would, but hardly occur. The product "
        f"peaks in between, at {x[product.argmax()]:.1f} kN, and its area is "
        f"p_{{f}} = {ri.margin_cdf(hanger):.4f}."
    )
    return w.StaticFigure(layers, caption, x="x, kN", y=w.Axis("density, or probability", 0, 1))


def _covariance() -> w.StaticFigure:
    g, layers = np.linspace(-4, 16, 161), []
    for rho, color in ((-0.5, "variable"), (0, "accent"), (0.5, "permanent")):
        hanger = ri.margin_problem(correlation=rho)
        label = f"ρ = {w.format_number(rho)}: β = {rw.fosm(hanger).beta:.2f}"
        layers.append(w.Line(g, ri.margin_density(hanger, g), color=color, label=label))
    caption = (
        "A correlation leaves the margin’s mean alone, but changes its width, and so its tail below zero."
    )
    zero = w.Rule(x=0, color="failure", style="solid", width=1)
    return w.StaticFigure([*layers, zero], caption, x="margin g, kN", y=_DENSITY)


def _design_point() -> w.StaticFigure:
    hanger, count = ri.margin_problem(), 2000
    result, u = rw.form(hanger), np.random.default_rng(1).standard_normal((2, count))
    fails, star = hanger.g_of_u(u) <= 0, np.array(list(result.u.values()))
    line = star[:, None] + np.outer([star[1], -star[0]], [-3, 3])
    angle = np.linspace(0, 2 * math.pi, 97)
    layers = [
        w.Points(*u[:, ~fails], color="muted", size=6, opacity=0.5),
        w.Points(*u[:, fails], color="failure", size=22),
        w.Line(*line, color="failure", label="g = 0"),
        w.Line(
            result.beta * np.cos(angle),
            result.beta * np.sin(angle),
            color="accent",
            width=1.5,
            label="radius β",
        ),
        w.Line([0, star[0]], [0, star[1]], color="accent"),
        w.Points(*star, color="accent", marker="diamond", size=130, label="design point"),
    ]
    caption = (
        f"{count:,} random hangers in u-space. The {fails.sum()} that fail lie beyond the line, and gather "
        "near the design point, where the line comes closest to the centre of the cloud."
    )
    x, y = (w.Axis(f"u of {name}", -4, 4) for name in "RE")
    return w.StaticFigure(layers, caption, x=x, y=y, width=380, height=340, equal=True)


FIGURES = {
    "uncertainty": _uncertainty,
    "integral": _integral,
    "covariance": _covariance,
    "design point": _design_point,
}
