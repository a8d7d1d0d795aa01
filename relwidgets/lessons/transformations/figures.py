"""The figures of the theory on transformations."""

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering.transformations import equivalent_normal, nataf_correlation

from .state import HEIGHT, breakwater


def _tangent() -> w.StaticFigure:
    load, at, u = rw.Gumbel(100, std=20), 160, np.linspace(-2, 4, 61)
    normal = equivalent_normal(load, at)
    layers = [
        w.Line(
            u, rw.Normal(100, std=20).from_u(u), color="muted", style="dotted", label="normal, same μ and σ"
        ),
        w.Line(u, load.from_u(u), color="variable", label="Gumbel"),
        w.Line(u, normal.from_u(u), color="permanent", style="dashed", label="equivalent normal"),
        w.Points(load.to_u(at), at, color="accent", size=130),
    ]
    caption = (
        f"A Gumbel load with μ = {load.mean:g} kN and σ = {load.std:g} kN. At {at} kN, where u = "
        f"{load.to_u(at):.2f}, its tangent is the normal distribution with μ′ = {normal.mean:.1f} kN and "
        f"σ′ = {normal.std:.1f} kN."
    )
    return w.StaticFigure(layers, caption, x="u", y="load x, kN")


def _nataf() -> w.StaticFigure:
    layers: list[w.Layer] = [w.Line([-1, 1], [-1, 1], color="muted", style="dotted", label="normal")]
    for cov, color in ((0.5, "resistance"), (1, "variable")):
        load = rw.Lognormal(1, cov=cov)
        rho = np.linspace(-0.999 / (1 + cov**2), 0.999, 25)  # all that two such variables can have
        normal = [nataf_correlation(load, load, each) for each in rho]
        layers.append(w.Line(rho, normal, color=color, label=f"lognormal, σ/μ = {cov:g}"))
    caption = (
        "Nataf’s ρ_{0} for two variables with one distribution. It is close to ρ unless they are very "
        "skewed. Each curve ends where ρ_{0} reaches −1: no stronger negative ρ is possible."
    )
    return w.StaticFigure(layers, caption, x=w.Axis("ρ of the variables", -1, 1), y=w.Axis("ρ₀", -1, 1))


def _rosenblatt() -> w.StaticFigure:
    waves, levels, along = breakwater(HEIGHT, 900), np.arange(-2, 4.0)[:, None], np.linspace(-2, 3, 41)
    first, second = (
        waves.x_of_u(np.array(np.broadcast_arrays(*u))) for u in ((levels, along), (along, levels))
    )
    storms = waves.x_of_u(np.random.default_rng(1).standard_normal((2, 400)))
    layers = [
        w.Points(storms["H"], storms["T"], color="muted", size=14, opacity=0.6, label="400 storms"),
        w.Line(first["H"], first["T"], color="variable", width=1.5, label="u_{1} = −2, −1, … 3"),
        w.Line(second["H"], second["T"], color="accent", width=1.5, label="u_{2} = −2, −1, … 3"),
    ]
    caption = "The square grid of u-space, carried into x-space. It bends to follow the storms."
    return w.StaticFigure(layers, caption, x="wave height H, m", y="period T, s")


FIGURES = {"tangent": _tangent, "nataf": _nataf, "rosenblatt": _rosenblatt}
