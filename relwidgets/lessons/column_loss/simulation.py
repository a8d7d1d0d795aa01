"""The column-loss lesson's simulation, and the size that one needs."""

from __future__ import annotations

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets._common.formats import format_probability, scientific
from relwidgets.engineering import column_loss as cl
from relwidgets.engineering.probability import simulation_cov, simulation_size
from relwidgets.solvers.sampling.estimate import SamplingResult
from relwidgets.solvers.sampling.monte_carlo import monte_carlo
from relwidgets.widgets.views.simulation import convergence_plot, reporter, run_controls

from . import floor as floors
from .floor import PF, margin

_PFS = np.geomspace(1e-8, 0.1, 57)
_BEYOND_CHANCE = 1e-3
_SIZES = np.geomspace(1e2, 1e10, 9)


def _simulate(s: w.State) -> SamplingResult:
    # One thread pauses for a drag, and leaves the other cores to the rest of a class.
    return monte_carlo(s(floors.problem), s.samples, seed=1, workers=1, progress=reporter(s))


def _simulated(s: w.State) -> SamplingResult | None:
    return s.slow(_simulate, stale="drop")


def _simulation_note(s: w.State) -> w.Message:
    result, pf = s(_simulated), s(margin).pf
    if result is None:
        expected = f"About {pf * s.samples:,.0f} of {s.samples:,} samples should collapse."
        return w.Message("Not yet run for these settings.", [expected])
    low, high = (format_probability(end, 4) for end in result.interval)
    count = f"{result.failures:,} of {result.n:,} samples collapsed."
    inside, remark = result.interval[0] <= pf <= result.interval[1], "inside it"
    tone = "warn" if result.notes or s(margin).notes or not result.failures else "good"
    if not inside:
        remark, tone = _disagreement(s(margin).chance_of(result.failures, result.n))
    elif not result.failures:
        return w.Message(f"{PF} < {high}.", [f"{count} So the run gives only this bound."], tone)
    interval = (
        f"The 95 % interval is {low} to {high}; the headline's {format_probability(pf, 4)} is {remark}."
    )
    text = f"{PF} = {format_probability(result.pf, 4)}." if result.failures else f"{PF} < {high}."
    return w.Message(text, [" ".join([count, interval, *result.notes])], tone)


def _disagreement(chance: float) -> tuple[str, str]:
    """The words and the tone for a gap that sampling alone gives with this chance."""
    if chance < _BEYOND_CHANCE:
        return "outside it, by more than chance explains. Trust neither figure", "bad"
    return f"outside it. Chance gives so wide a gap in about one run of {1 / chance:,.0f}", "warn"


def _references(s: w.State) -> list[w.Layer]:
    return [w.Rule(y=s(margin).pf, color="ink", style="solid", label="headline")]


def _span(s: w.State) -> tuple[float, float]:
    return 0, min(1, max(2 * s(margin).pf, 5 / s.samples))


def _draw_samples(s: w.State) -> list[w.Layer]:
    result = s(_simulated)
    heights, edges = np.empty(0), np.zeros(1)
    if result is not None and result.g is not None:
        heights, edges = result.g.histogram(50, limits=tuple(result.g.quantile([2e-4, 1 - 2e-4])))
    middles = (edges[1:] + edges[:-1]) / 2
    width = np.ptp(edges) / 56
    return [
        w.Bars(middles, heights, width=width, color="muted", opacity=0.4, label="samples"),
        *s(floors.margin_layers),
    ]


def simulation_page() -> list[Any]:
    return [
        w.Row(*run_controls(_simulate, range(4, 8), 10**7)),
        w.Row(
            convergence_plot(_simulated, _references, _span, y=w.Axis(PF, 0), first=100, height=355),
            w.Plot(
                _draw_samples,
                title="The margin",
                x="margin g, kPa",
                y=w.Axis("density, 1/kPa", 0),
                height=355,
            ),
        ),
        w.Note(_simulation_note),
    ]


def _draw_runs(s: w.State) -> list[w.Layer]:
    return [
        w.Line(_PFS, simulation_size(_PFS, s.size_cov), color="accent", label="to estimate it"),
        w.Line(_PFS, cl.failure_free_runs(_PFS, s.size_confidence), color="resistance", label="to bound it"),
        w.Points(s.size_pf, s(_runs), color=["resistance", "accent"]),
    ]


def _runs(s: w.State) -> list[float]:
    return [cl.failure_free_runs(s.size_pf, s.size_confidence), simulation_size(s.size_pf, s.size_cov)]


def _draw_precision(s: w.State) -> list[w.Layer]:
    return [
        w.Rule(y=s.size_cov, label="wanted"),
        w.Line(_SIZES, simulation_cov(s.size_pf, _SIZES), color="accent", label="V of the estimate"),
        w.Points(s(_runs)[1], s.size_cov, color="accent"),
    ]


def _runs_table(s: w.State) -> dict[str, list[Any]]:
    pf = format_probability(s.size_pf)
    aims = [
        f"Bound it: show that p_{{f}} ≤ {pf} with confidence {s.size_confidence:g}, if no sample fails",
        f"Estimate it: find p_{{f}} = {pf} with a CoV of {s.size_cov:g}",
    ]
    return {"Aim": aims, "Samples needed": s(_runs)}


def size_page() -> list[Any]:
    return [
        w.Row(
            w.Slider("size_pf", "p_{f}", 1e-6, 1e-8, 0.1, log=True, step=0.05, limits=(1e-15, 0.5)),
            w.Slider("size_confidence", "Confidence γ", 0.95, 0.5, 0.99, step=0.01, limits=(0.01, 0.999999)),
            w.Slider("size_cov", "CoV V", 0.1, 0.01, 0.5, step=0.01, limits=(1e-3, 1)),
        ),
        w.Row(
            w.Plot(
                _draw_runs,
                title="Samples needed",
                x=w.Axis("p_{f}", log=True),
                y=w.Axis("samples n", log=True),
                height=320,
            ),
            w.Plot(
                _draw_precision,
                title="Precision at this p_{f}",
                x=w.Axis("samples n", log=True),
                y=w.Axis("V", 1e-3, 10, log=True),
                height=320,
            ),
        ),
        w.Table(_runs_table, formats={"Samples needed": lambda n: f"{n:,.0f}" if n < 1e6 else scientific(n)}),
    ]
