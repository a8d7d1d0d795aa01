"""The concrete beam's last tab: all methods side by side, and both design points."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import solvers
from relwidgets import widgets as w

from .plane import plane, plane_layers, plane_plot
from .section import level_one_outcome
from .sorm import sorm_result
from .state import beam, design_points, exact, first_point, other_point

_SAMPLERS: dict[str, Callable[..., solvers.SamplingResult]] = {
    "Crude Monte Carlo": partial(rw.monte_carlo, n=10**6),
    "Latin hypercube": partial(solvers.latin_hypercube, n=10**5),
    "Importance sampling": solvers.importance_sampling,
    "Adaptive sampling": solvers.adaptive_sampling,
    "Outside the β-sphere": solvers.outside_sphere,
    "Directional simulation": solvers.directional_simulation,
    "Subset simulation": solvers.subset_simulation,
}


def _more(s: w.State) -> dict[str, tuple[float, int] | None]:
    rows: dict[str, tuple[float, int] | None] = {}
    other = s(other_point)
    if other is not None and other.beta > 0:
        both = s(sorm_result), rw.sorm(other)
        calls = sum(each.evaluations + each.form.evaluations for each in both)
        rows["FORM, other point"] = other.pf, other.evaluations
        rows["SORM, both points"] = min(sum(each.pf for each in both), 1.0), calls
    return rows | {f"Level I: {s(level_one_outcome)}": None}


def _draw_points(s: w.State) -> list[w.Layer]:
    points = design_points(s)
    x, y = s(plane).points[: len(points)].T
    texts = [f"β = {w.format_fixed(point.beta)}" for point in points]
    return [
        *s(plane_layers),
        w.Line(
            np.outer(x, [0, 1]), np.outer(y, [0, 1]), color="accent", width=1.2, style="dotted", pin=False
        ),
        w.Points(x, y, color="failure", size=120, label="design point"),
        w.Labels(x, y, texts, dx=4, dy=13, size=13),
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
    return [
        w.Row(
            w.AtRest(w.methods_table(beam, samplers=_SAMPLERS, more=_more, exact=exact)),
            w.Column(plane_plot(_draw_points, "The design points' plane"), w.Note(_points_note)),
        )
    ]
