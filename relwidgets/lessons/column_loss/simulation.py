"""The column-loss lesson's tab on the simulation."""

from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.solvers import SamplingResult

from .margin import margin_layers, margin_plot
from .state import PF, floor_margin, problem

_BEYOND_CHANCE = 1e-3


def _simulate(s: w.State) -> SamplingResult:
    # One thread pauses for a drag, and leaves the other cores to the rest of a class.
    return rw.monte_carlo(s(problem), s.samples, seed=1, workers=1, progress=w.simulation_progress(s))


def _simulated(s: w.State) -> SamplingResult | None:
    return s.slow(_simulate, stale="drop")


def _simulation_note(s: w.State) -> w.Message:
    result, pf = s(_simulated), s(floor_margin).pf
    if result is None:
        expected = f"About {pf * s.samples:,.0f} of {s.samples:,} samples should collapse."
        return w.Message("Not yet run for these settings.", [expected])
    low, high = (w.format_probability(end, 4) for end in result.interval)
    count = f"{result.failures:,} of {result.n:,} samples collapsed."
    figure = w.format_probability(result.pf, 4, floor=0 if result.failures else result.interval[1])
    text = f"{w.Metric(PF, figure).figure}."
    inside, remark = result.interval[0] <= pf <= result.interval[1], "inside it"
    tone = "warn" if result.notes or s(floor_margin).notes or not result.failures else "good"
    if not inside:
        remark, tone = _disagreement(s(floor_margin).chance_of(result.failures, result.n))
    elif not result.failures:
        return w.Message(text, [f"{count} So the run gives only this bound."], tone)
    interval = (
        f"The 95 % interval is {low} to {high}; the headline's {w.format_probability(pf, 4)} is {remark}."
    )
    return w.Message(text, [" ".join([count, interval, *result.notes])], tone)


def _disagreement(chance: float) -> tuple[str, str]:
    """The words and the tone for a gap that sampling alone gives with this chance."""
    if chance < _BEYOND_CHANCE:
        return "outside it, by more than chance explains. Trust neither figure", "bad"
    return f"outside it. Chance gives so wide a gap in about one run of {1 / chance:,.0f}", "warn"


def _references(s: w.State) -> list[w.Layer]:
    return [w.Rule(y=s(floor_margin).pf, color="ink", style="solid", label="headline")]


def _span(s: w.State) -> tuple[float, float]:
    return 0, min(1, max(2 * s(floor_margin).pf, 5 / s.samples))


def _draw_samples(s: w.State) -> list[w.Layer]:
    result = s(_simulated)
    heights, edges = np.empty(0), np.zeros(1)
    if result is not None and result.g is not None:
        heights, edges = result.g.histogram(50, limits=tuple(result.g.quantile([2e-4, 1 - 2e-4])))
    middles = (edges[1:] + edges[:-1]) / 2
    width = np.ptp(edges) / 56
    return [
        w.Bars(middles, heights, width=width, color="muted", opacity=0.4, label="samples"),
        *s(margin_layers),
    ]


def simulation_tab() -> list[Any]:
    return [
        w.Row(*w.simulation_controls(_simulate, range(4, 8), 10**7)),
        w.Row(
            w.convergence_plot(_simulated, _references, _span, y=w.Axis(PF, 0), first=100, height=355),
            margin_plot(_draw_samples, "The margin", 355),
        ),
        w.Note(_simulation_note),
    ]
