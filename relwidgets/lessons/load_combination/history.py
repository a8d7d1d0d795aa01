"""The load-combination lesson's tab with one life of the building."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.lessons.common import Array

from .drawing import office_sketch
from .state import IMPOSED, SNOW, life, year


def steps(values: Array) -> tuple[Array, Array]:
    """The outline of pulses that last a year each."""
    return np.repeat(np.arange(values.size + 1), 2)[1:-1], np.repeat(values, 2)


def _processes(s: w.State) -> list[w.Layer]:
    imposed, snow = s(life)
    loads, colors = np.array([imposed, snow, imposed + snow]), [IMPOSED, SNOW, "ink"]
    peaks, (x, on_roof) = loads.max(axis=1), steps(snow)
    when = [np.flatnonzero(load == peak).mean() + 0.5 for load, peak in zip(loads, peaks, strict=True)]
    return [
        w.Band(x, 0, on_roof, color=SNOW, opacity=0.3, label="snow S"),
        w.Line(*steps(imposed), color=IMPOSED, width=3, label="imposed Q"),
        w.Line(*steps(loads[2]), width=1.8, label="Q + S"),
        w.Rule(y=peaks[0] + peaks[1], color="failure", label="both peaks added"),
        w.Points(when, peaks, color=colors),
        w.Labels(when, peaks, [f"{peak:.0f}" for peak in peaks], color=colors, align="middle", dy=13),
        w.Room(y=[0, 1.08 * (peaks[0] + peaks[1])]),
    ]


def history_tab() -> list[Any]:
    plot = w.Plot(
        lambda s: [*s(_processes), w.Rule(x=s(year) - 0.5, style="solid", width=1)],
        title="One life of the building; the dots are the peaks",
        x=lambda s: w.Axis("time, years", 0, s.years),
        y="force in the column, kN",
        height=350,
        drag=lambda s, x, y: {"year": int(np.clip(np.ceil(x), 1, s.years))},
    )
    return [w.Row(w.Drawing(office_sketch, title=lambda s: f"Year {s(year)}"), plot)]
