"""The load-combination lesson's tab with one life of the building."""

from typing import Any

import numpy as np

from relwidgets import widgets as w

from .drawing import office_sketch
from .state import IMPOSED, SNOW, life, peaks, year


def steps(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The outline of pulses that last a year each."""
    return np.repeat(np.arange(values.size + 1, dtype=float), 2)[1:-1], np.repeat(values, 2)


def _processes(s: w.State) -> list[w.Layer]:
    imposed, snow = s(life)
    loads, colors = np.array([imposed, snow, imposed + snow]), [IMPOSED, SNOW, "ink"]
    tops, (x, on_roof) = s(peaks), steps(snow)
    when = [np.flatnonzero(load == peak).mean() + 0.5 for load, peak in zip(loads, tops, strict=True)]
    return [
        w.Band(x, 0, on_roof, color=SNOW, opacity=0.3, label="snow S"),
        w.Line(*steps(imposed), color=IMPOSED, width=3, label="imposed Q"),
        w.Line(*steps(loads[2]), width=1.8, label="Q + S"),
        w.Rule(y=tops[0] + tops[1], color="failure", label="both peaks added"),
        w.Points(when, tops, color=colors, size=130),
        w.Room(y=[0, 1.08 * (tops[0] + tops[1])]),
    ]


def history_tab() -> list[Any]:
    plot = w.Plot(
        lambda s: [*s(_processes), w.Rule(x=s(year) - 0.5, style="solid", width=1)],
        title=lambda s: "This life's peaks, in kN: Q {:.0f}, S {:.0f}, Q + S {:.0f}".format(*s(peaks)),
        x=lambda s: w.Axis("time, years", 0, s.years),
        y="force in the column, kN",
        height=350,
        drag=lambda s, x, y: {"year": int(np.clip(np.ceil(x), 1, s.years))},
    )
    return [w.Row(w.Drawing(office_sketch, title=lambda s: f"Year {s(year)}"), plot)]
