"""The tab on two failure modes in u-space, and on the bounds for a chain."""

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering.probability import pf_from_beta
from relwidgets.engineering.systems import SeriesBounds, series_bounds

from .state import beta_of


def two_modes(beta: float, rho: float) -> list[w.Layer]:
    """Two half-planes at the distance β, whose normals meet at the angle arccos ρ."""
    normals = np.exp(1j * (math.pi / 4 + np.array([[-0.5], [0.5]]) * math.acos(rho)))  # x + iy
    first, second = corners = normals * (beta + np.array([-40j, 40j, 40 + 40j, 40 - 40j]))
    edges, rays = corners[:, :2], normals * [0, beta]
    return [
        w.Region(first.real, first.imag, color="resistance", label="link 1 fails", fit=False),
        w.Region(second.real, second.imag, color="failure", label="link 2 fails", fit=False),
        w.Line(edges.real, edges.imag, color=("resistance", "failure"), width=2, fit=False),
        w.Line(rays.real, rays.imag, color="muted", width=1.5, style="dashed", pin=False),
        w.Points(rays.real[:, 1], rays.imag[:, 1], size=55, label="design points"),
        w.Labels([beta + 1.4], [beta + 1.4], ["both fail"], align="middle"),
    ]


def bounds(s: w.State) -> SeriesBounds:
    return series_bounds([s.beta] * s.n, s.rho)


def chain_pf(s: w.State) -> float:
    return float(pf_from_beta(beta_of(s, "series", s.n)))


def _draw_bounds(s: w.State) -> list[w.Layer]:
    ends, rows = np.array([s(bounds).simple, s(bounds).ditlevsen]), np.array([[0, 0], [1, 1]])
    texts = [" to ".join(w.format_probability(pf, 3) for pf in pair) for pair in ends]
    least, most = ends[0, 0] / 1.3, ends[0, 0] * 1.3 * max(12, s.n)
    return [
        w.Line(ends, rows, color="resistance", width=9, label="p_{f} lies in here"),
        w.Points(ends.ravel(), rows.ravel(), color="resistance", marker="diamond", size=170),
        w.Line(s(chain_pf) + 0 * rows, rows + np.array([-0.09, 0.09]), width=2, label="exact"),
        w.Labels([math.sqrt(least * most)] * 2, [0, 1], texts, align="middle", dy=28),
        w.Room(x=[least, min(most, 1)]),
    ]


def bounds_tab() -> w.Column:
    def axis(label: str) -> Any:
        return lambda s: w.Axis(label, -2, max(6, math.ceil(s.beta + 2.5)))

    modes = w.Plot(
        lambda s: two_modes(s.beta, s.rho),
        title=lambda s: f"Two links in u-space, {math.degrees(math.acos(s.rho)):.0f}° apart",
        x=axis("u₁"),
        y=axis("u₂"),
        equal=True,
        height=360,
    )
    ranges = w.Plot(
        _draw_bounds,
        title=lambda s: f"Bounds for a chain with n = {s.n}",
        x=w.Axis("probability of failure", log=True),
        y=w.Axis(categories=("simple", "Ditlevsen")),
        height=360,
        visible=lambda s: w.is_shown(s, "bounds"),
    )
    note = "Two links in series fail anywhere in the shaded area; in parallel, only where the shades overlap."
    return w.Column(w.Row(modes, ranges), w.Note(note))
