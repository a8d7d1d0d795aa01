"""The concrete beam's simulation, and its last tab with all methods and both design points."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.probability import beta_from_pf, simulation_cov, simulation_size
from relwidgets.lessons.common import by_column
from relwidgets.solvers import (
    SamplingResult,
    adaptive_sampling,
    directional_simulation,
    importance_sampling,
    latin_hypercube,
    outside_sphere,
    subset_simulation,
)

from .level_two import fosm_result, plane_layers, plane_plot, plane_points, sorm_result
from .section import level_one_outcome
from .state import beam, exact, first_point, other_point, variables

# Seconds for each power of ten of samples, and for each report. At full speed nobody would see the run.
_DECADE_PAUSE, _LEAST_PAUSE = 1.0, 0.03
_QUANTILES = (0.001, 0.05, 0.5)
_SAMPLERS: dict[str, Callable[..., SamplingResult]] = {
    "Crude Monte Carlo, 10⁶": partial(rw.monte_carlo, n=10**6),
    "Latin hypercube, 10⁵": partial(latin_hypercube, n=10**5),
    "Importance sampling": importance_sampling,
    "Adaptive sampling": adaptive_sampling,
    "Outside the β-sphere": outside_sphere,
    "Directional simulation": directional_simulation,
    "Subset simulation": subset_simulation,
}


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
    needed, reached = simulation_size(pf, s.wanted_cov), simulation_cov(pf, s.samples)
    return (
        f"That needs N ≥ {w.format_number(needed, 3)}. "
        f"{s.samples:,} samples give V = {w.format_number(reached, 2)}."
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


def _sampled(s: w.State) -> dict[str, SamplingResult]:
    return {name: sampler(s(beam), seed=1) for name, sampler in _SAMPLERS.items()}


def _beta(pf: float) -> float:
    return beta_from_pf(pf) if 0 < pf < 1 else math.nan


def _methods(s: w.State) -> dict[str, list[Any]]:
    pf, other = s(exact), s(other_point)
    results: dict[str, Any] = {"FOSM": s(fosm_result), "FORM": s(first_point), "SORM": s(sorm_result)}
    rows: list[tuple[Any, ...]] = [(f"Level I: {s(level_one_outcome)}", "", "", "")]
    rows += [(name, result.beta, result.pf, _ratio(result.pf, pf)) for name, result in results.items()]
    if other is not None and other.beta > 0:
        both = min(s(sorm_result).pf + rw.sorm(other).pf, 1.0)
        rows.append(("FORM, other point", other.beta, other.pf, _ratio(other.pf, pf)))
        rows.append(("SORM, both points added", _beta(both), both, _ratio(both, pf)))
    sampled = s.slow(_sampled, stale="drop") or {}
    for name in _SAMPLERS:
        if (run := sampled.get(name)) is None:
            rows.append((name, "…", "…", "…"))
        elif run.pf == 0:
            rows.append((name, None, "none failed", None))
        else:
            spread = " to ".join(_ratio(end, pf) for end in run.interval) if pf > 0 else None
            rows.append((name, _beta(run.pf), run.pf, spread))
    rows.append(("Exact, by integration", _beta(pf), pf, _ratio(pf, pf)))
    return by_column(("Method", "β", "p_{f}", "p_{f} / exact"), rows)


def _ratio(pf: float, exact_pf: float) -> str:
    return w.format_fixed(pf / exact_pf)


def _draw_points(s: w.State) -> list[w.Layer]:
    x, y = np.array(plane_points(s)).T
    points = [point for point in (s(first_point), s(other_point)) if point]
    texts = [f"β = {w.format_fixed(point.beta)}" for point in points]
    return [
        *s(plane_layers),
        w.Line(
            np.outer(x, [0, 1]), np.outer(y, [0, 1]), color="accent", width=1.2, style="dotted", pin=False
        ),
        w.Points(x, y, color="failure", size=120),
        w.Labels(x, y, texts, dx=8, dy=12, size=14),
    ]


def _points_note(s: w.State) -> w.Message:
    first, other = s(first_point), s(other_point)
    own = w.format_number(first.design_point["fc"], 3)
    if other is None:
        return w.Message("One design point.", [f"It has f_{{c}} = {own} MPa; the search finds no other."])
    nearer = abs(other.beta) < abs(first.beta)
    theirs = w.format_number(other.design_point["fc"], 3)
    return w.Message(
        f"A second design point lies {'nearer' if nearer else 'farther out'}.",
        [f"It has f_{{c}} = {theirs} MPa, against {own} MPa at FORM's."],
        "warn" if nearer else "",
    )


def methods_tab() -> list[Any]:
    formats: dict[str, Any] = {"β": w.format_fixed, "p_{f}": partial(w.format_probability, digits=3)}
    return [
        w.Row(
            w.Table(_methods, title="Side by side; simulations with their 95 % intervals", formats=formats),
            w.Column(plane_plot(_draw_points, "The plane through the design points"), w.Note(_points_note)),
        )
    ]
