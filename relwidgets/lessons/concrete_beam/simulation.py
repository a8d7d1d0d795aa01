"""The concrete beam's tab on crude simulation."""

import math
import time
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.probability import simulation_cov, simulation_size
from relwidgets.solvers import SamplingResult

from .state import beam, exact, first_point, variables

# Seconds for each power of ten of samples, and for each report. At full speed nobody would see the run.
_DECADE_PAUSE, _LEAST_PAUSE = 1.0, 0.03
_QUANTILES = (0.001, 0.05, 0.5)


def _simulate(s: w.State) -> SamplingResult:
    show, reported = w.simulation_progress(s), 0

    def report(so_far: SamplingResult) -> None:
        nonlocal reported
        show(so_far)
        time.sleep(_LEAST_PAUSE + _DECADE_PAUSE * math.log10(so_far.n / (reported or so_far.n)))
        reported = so_far.n

    return rw.monte_carlo(s(beam), s.samples, seed=s.seed, workers=1, progress=report)


def _references(s: w.State) -> list[w.Layer]:
    return [
        w.Rule(y=s(first_point).pf, label="FORM"),
        w.Rule(y=s(exact), color="ink", style="solid", label="exact"),
    ]


def _span(s: w.State) -> tuple[float, float]:
    pf, by_form = s(exact), s(first_point).pf
    centre = max(pf if pf > 0 else by_form, 1e-30)
    return min(centre, max(by_form, 1e-30)) / 10, min(1.0, max(100 * centre, 10 / s.samples))


def _run_note(s: w.State) -> w.Message | None:
    run = s.slow(_simulate)
    if run is None:
        return None
    if 0 < run.failures < run.n:
        figures = f"p_{{f}} = {w.format_probability(run.pf, 3)} and β = {w.format_fixed(run.beta)}."
    else:
        figures = " ".join(run.notes)
    if run.g is not None and run.g.std:
        mean, std = w.format_number(run.g.mean), w.format_number(run.g.std)
        figures += f" Mean over std of g is {mean} / {std} = {w.format_fixed(run.g.mean / run.g.std)}."
    return w.Message(f"{run.failures:,} of {run.n:,} beams failed.", [figures])


def _size_note(s: w.State) -> str:
    pf = s(exact)
    if not pf > 0:
        return "p_{f} is too near 0 or 1 for any crude simulation."
    if not w.is_shown(s, "size"):
        return ""
    needed, reached = simulation_size(pf, s.wanted_cov), simulation_cov(pf, s.samples)
    return (
        f"V = {s.wanted_cov:g} needs N ≥ {w.format_number(needed, 3)}. "
        f"The chosen {s.samples:,} samples give V = {w.format_number(reached, 2)}."
    )


def _resistance(s: w.State) -> Any:
    """The summary of the sampled moments."""
    problem = cb.resistance_problem(s.model, **variables(s, "fs", "fc", "As", "h", "b"))
    return rw.monte_carlo(problem, min(s.samples, 10**6), seed=s.seed, workers=1).g


def _draw_resistance(s: w.State) -> list[w.Layer]:
    sample = s.slow(_resistance)
    at = density = quantiles = np.empty(0)
    width = 1.0
    if sample is not None:
        low, high = sample.quantile([1e-4, 1 - 1e-4])
        density, edges = sample.histogram(50, limits=(low - 1, high + 1))
        at, width = (edges[1:] + edges[:-1]) / 2000, (edges[1] - edges[0]) / 1000
        density, quantiles = 1000 * density, sample.quantile(_QUANTILES) / 1000
    heights = density.max(initial=0) * np.array([0.25, 0.65, 1.08])[: quantiles.size]
    texts = [f"{100 * p:g} %: {w.format_fixed(x, 1)}" for p, x in zip(_QUANTILES, quantiles, strict=False)]
    gaps = quantiles * np.nan
    return [
        w.Bars(at, density, width=width, color="resistance", opacity=0.55),
        w.Line(
            np.repeat(quantiles, 3), np.ravel([0 * heights, heights, gaps], "F"), width=1.2, label="quantiles"
        ),
        w.Labels(quantiles, heights, texts, align="middle", dy=9),
        w.Room(x=[at.min() - 3 * width, at.max()] if at.size else (), y=1.08 * heights),
    ]


def simulation_tab() -> list[Any]:
    return [
        w.Row(
            *w.simulation_controls(_simulate, range(4, 8), 10**7),
            w.Slider("seed", "Seed", 1, 1, 20, whole=True, limits=(0, 10**9)),
        ),
        w.Row(
            w.convergence_plot(
                lambda s: s.slow(_simulate),
                _references,
                _span,
                y=w.Axis("probability of failure", log=True),
                first=1000,
                height=315,
            ),
            w.Plot(
                _draw_resistance,
                title="Histogram of the resistance",
                x="moment of resistance, kN·m",
                y=w.Axis("density", 0),
                height=315,
            ),
        ),
        w.Note(_run_note),
        w.Row(
            w.Slider("wanted_cov", "Wanted CoV V", 0.1, 0.01, 0.5, step=0.01, limits=(0.001, 1)),
            w.Note(_size_note),
        ),
    ]
