"""A crude simulation on a page: its button, its number of samples, and the plot of it converging."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from relwidgets.solvers.sampling.estimate import SamplingResult
from relwidgets.widgets.controls.buttons import Run
from relwidgets.widgets.controls.simple import Choice
from relwidgets.widgets.plots import Axis, Band, Labels, Layer, Line, Plot, Points, Room
from relwidgets.widgets.runtime import Part, State, format_power


def simulation_controls(simulate: Callable[[State], Any], powers: Iterable[int], samples: int) -> list[Part]:
    """A `Run` button for a simulation, and the menu that sets `s.samples`.

    Parameters
    ----------
    simulate : callable
        `simulate(s)` runs it. Views read it with `s.slow(simulate)`.
    powers : iterable of int
        The powers of ten in the menu.
    samples : int
        The first choice, which must be one of them.
    """
    sizes = {10**power: format_power(power) for power in powers}
    return [Run("Run the simulation", simulate), Choice("samples", "Samples N", sizes, samples)]


def simulation_progress(s: State) -> Callable[[SamplingResult], None]:
    """A sampler's `progress` argument, which moves the bar and hands the views the result so far.

    Parameters
    ----------
    s : State
        That of the slow function. `s.samples` is the number to reach.
    """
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
    """A plot of a sampled pf and its 95 % interval over the number of samples, up to `s.samples`.

    Parameters
    ----------
    result : callable
        `result(s)` gives the `SamplingResult`, or None before a run.
    references : callable
        `references(s)` gives layers to compare with, such as a `Rule` at the exact pf.
    span : callable
        `span(s)` gives two values that the y axis covers, so that it stays put during the run.
    y : Axis
        The axis of pf.
    first : int
        The number of samples at which the plot begins.
    height : int
        In pixels.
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
