"""The concrete beam's tab on the histogram of g, and on why its mean over its std is not β."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.probability import beta_from_pf, pf_from_beta

from .state import beam, exact

_SAMPLES, _FLOOR = 10**6, 1e-9
SHARES = w.Axis("share of the beams in a bin", _FLOOR, 1, log=True)


@dataclass(frozen=True, eq=False)
class Histogram:
    """Each bin's share of the beams, found in three ways."""

    edges: np.ndarray  # kN·m
    sampled: np.ndarray
    normal: np.ndarray
    exact: np.ndarray


def histogram_of(problem: rw.Problem) -> Histogram:
    mean, std = cb.moments(problem)
    width = float(f"{std / 3:.1g}")
    edges = width * np.arange(np.floor(min(mean / width - 18, -6)), np.ceil(mean / width + 14))[-80:]
    sample = rw.monte_carlo(problem, _SAMPLES, seed=1, workers=1).g
    assert sample is not None
    density, _ = sample.histogram(edges.size - 1, limits=(edges[0], edges[-1]))
    normal, whole = rw.Normal(mean, std=std).cdf(edges), cb.exact_cdf(problem, edges)
    return Histogram(edges / 1000, density * width, np.diff(normal), np.diff(whole))


def histogram_layers(histogram: Histogram, *, log: bool) -> list[w.Layer]:
    edges, floor = histogram.edges, _FLOOR * log
    middles, shares = (edges[1:] + edges[:-1]) / 2, np.maximum(histogram.sampled, floor)
    return [
        w.Band(
            np.repeat(edges, 2)[1:-1],
            floor,
            np.repeat(shares, 2),
            color="resistance",
            opacity=0.4,
            label="10⁶ samples",
        ),
        w.Line(middles, histogram.exact, width=2, label="exact"),
        w.Line(middles, histogram.normal, color="accent", style="dashed", label="normal"),
        w.Rule(x=0, color="failure", style="solid", label="g = 0"),
    ]


def _histogram(s: w.State) -> Histogram:
    return histogram_of(s(beam))


def _draw(s: w.State, log: bool) -> list[w.Layer]:
    return histogram_layers(s.slow(_histogram) or Histogram(*np.empty((4, 0))), log=log)


def moment_ratio(s: w.State) -> float:
    mean, std = cb.moments(s(beam))
    return mean / std


def _note(s: w.State) -> w.Message | None:
    ratio, pf = s(moment_ratio), s(exact)
    normal = f"A normal g would then have p_{{f}} = {w.format_probability(pf_from_beta(ratio), 3)}."
    if pf > 0:
        normal += (
            f" The exact p_{{f}} is {w.format_probability(pf, 3)}, so β = {w.format_fixed(beta_from_pf(pf))}."
        )
    return w.Message(f"Mean over std of g is {w.format_fixed(ratio)}.", [normal])


def histogram_tab() -> list[Any]:
    x = "margin g, kN·m"
    return [
        w.Row(
            w.Plot(
                partial(_draw, log=False),
                title="The histogram of g",
                x=x,
                y=w.Axis(SHARES.label, 0),
                height=350,
            ),
            w.Plot(partial(_draw, log=True), title="Its tails, on a log scale", x=x, y=SHARES, height=350),
        ),
        w.Note(_note, visible=lambda s: w.is_shown(s, "ratio")),
    ]
