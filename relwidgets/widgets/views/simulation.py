"""A crude simulation on a page: its button, its number of samples, and the plot of it converging."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from relwidgets.solvers.sampling.estimate import SamplingResult
from relwidgets.widgets.controls.buttons import Run
from relwidgets.widgets.controls.simple import Choice
from relwidgets.widgets.plots.axes import Axis
from relwidgets.widgets.plots.layers import Band, Labels, Layer, Line, Points, Room
from relwidgets.widgets.plots.plot import Plot
from relwidgets.widgets.runtime.markup import format_power
from relwidgets.widgets.runtime.parts import Part
from relwidgets.widgets.runtime.state import State


def simulation_controls(simulate: Callable[[State], Any], powers: Iterable[int], samples: int) -> list[Part]:
    """The button that starts `simulate`, and the menu of powers of ten that sets `s.samples`."""
    sizes = {10**power: format_power(power) for power in powers}
    return [Run("Run the simulation", simulate), Choice("samples", "Samples N", sizes, samples)]


def simulation_progress(s: State) -> Callable[[SamplingResult], None]:
    """A sampler's `progress`, which moves the bar and hands the page the result so far."""
    n = s.samples
    return lambda so_far: s.progress(so_far.n / n, so_far)


def convergence_plot(
    result: Callable[[State], SamplingResult | None],
    references: Callable[[State], list[Layer]],
    span: Callable[[State], tuple[float, float]],
    *,
    y: Axis,
    first: int,
    height: int,
) -> Plot:
    """The estimate and its interval from the `first` sample on, against the `references`.

    The y axis covers `span(s)`, so that it stays put during the run.
    """

    def draw(s: State) -> list[Layer]:
        run, (floor, ceiling) = result(s), span(s)
        trace = [(at.n, at.pf, *at.interval) for at in run.trace if at.n >= first] if run else []
        n, estimate, low, high = np.reshape(trace, (-1, 4)).T
        hint_at = math.sqrt(first * s.samples), ceiling / 4 if y.log else 0.9 * ceiling
        return [
            Band(n, np.maximum(low, floor / 100), high, color="accent", label="95 % interval", fit=False),
            *references(s),
            Line(n, estimate, color="accent", label="estimate", fit=False),
            Points(n[-1:], estimate[-1:], color="accent", fit=False),
            Labels(*hint_at, ["" if run else "Press Run"], align="middle", size=16),
            Room(y=[floor, ceiling]),
        ]

    return Plot(
        draw,
        title="The estimate as samples come in",
        x=lambda s: Axis("samples so far", first, s.samples, log=True),
        y=y,
        height=height,
    )


run_controls, reporter = simulation_controls, simulation_progress
