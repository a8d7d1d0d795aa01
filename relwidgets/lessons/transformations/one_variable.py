"""The tab on one variable: the wave's height, its u, and the normal distribution that stands in for it."""

from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering.transformations import equivalent_normal

from .drawing import breakwater_sketch
from .state import heights, placed

_STANDARD = rw.Normal(0, std=1)
_FLOOR = 1e-7  # of the logarithmic axes


def stand_in(s: w.State) -> rw.Normal:
    return equivalent_normal(s(heights), s.height)


def _with_tail(s: w.State, distribution: rw.Distribution, at: float, ends: tuple[int, int]) -> list[w.Layer]:
    x, tail = np.linspace(*ends, 121), np.linspace(np.clip(at, *ends), ends[1], 50)
    floor, color = _FLOOR * s.log, "ink" if distribution is _STANDARD else "variable"
    beyond = distribution.sf(at)
    area = f"area {100 * beyond:.1f} %" if beyond >= 0.005 else f"area {w.format_probability(beyond)}"
    return [
        w.Band(tail, floor, np.fmax(distribution.pdf(tail), floor), color="accent", opacity=0.35, label=area),
        w.Line(
            x, distribution.pdf(x), color=color, label="standard normal" if color == "ink" else s["H.law"]
        ),
        w.Rule(x=at, color="accent", width=1, fit=False),
        w.Points(at, max(distribution.pdf(at), floor), color="accent", size=170, fit=False),
    ]


def _draw_height(s: w.State) -> list[w.Layer]:
    x, normal = np.linspace(0, 12, 121), s(stand_in)
    return [
        *_with_tail(s, s(heights), s.height, (0, 12)),
        w.Line(x, normal.pdf(x), color="permanent", style="dashed", label="equivalent normal", fit=False),
    ]


def _density_axis(s: w.State) -> w.Axis:
    return w.Axis("density", _FLOOR, 1, log=True) if s.log else w.Axis("density", 0)


def _note(s: w.State) -> str:
    mean, std = map(w.format_fixed, (s(stand_in).mean, s(stand_in).std))
    return f"The equivalent normal at your point has μ′ = {mean} m and σ′ = {std} m."


def one_variable_tab() -> list[Any]:
    own = w.Plot(
        _draw_height,
        title=lambda s: f"Drag the point: H = {s.height:g} m",
        x=w.Axis("wave height H, m", 0, 12),
        y=_density_axis,
        height=180,
        drag=lambda s, x, y: placed(height=x),
    )
    standard = w.Plot(
        lambda s: _with_tail(s, _STANDARD, s(heights).to_u(s.height), (-4, 5)),
        title=lambda s: f"The same area in u-space: u = {w.format_fixed(s(heights).to_u(s.height))}",
        x=w.Axis("u", -4, 5),
        y=_density_axis,
        height=180,
        drag=lambda s, x, y: placed(height=s(heights).from_u(x)),
    )
    note = w.Note(_note, visible=lambda s: w.is_shown(s, "equivalent normal"))
    return [
        w.Row(w.Drawing(breakwater_sketch), w.Column(own, standard)),
        w.Row(note, w.Toggle("log", "Show the far tail (log scale)")),
    ]
