"""The concrete beam's last tab: all methods side by side, and both design points."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import solvers
from relwidgets import widgets as w
from relwidgets.engineering.probability import beta_from_pf
from relwidgets.lessons.common import by_column

from .fosm import fosm_result
from .plane import plane, plane_layers, plane_plot
from .section import level_one_outcome
from .sorm import sorm_result
from .state import beam, design_points, exact, first_point, other_point

_SAMPLERS: dict[str, Callable[..., solvers.SamplingResult]] = {
    "Crude Monte Carlo, 10⁶": partial(rw.monte_carlo, n=10**6),
    "Latin hypercube, 10⁵": partial(solvers.latin_hypercube, n=10**5),
    "Importance sampling": solvers.importance_sampling,
    "Adaptive sampling": solvers.adaptive_sampling,
    "Outside the β-sphere": solvers.outside_sphere,
    "Directional simulation": solvers.directional_simulation,
    "Subset simulation": solvers.subset_simulation,
}


def _sampled(s: w.State) -> dict[str, solvers.SamplingResult]:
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
    points = design_points(s)
    x, y = s(plane).points[: len(points)].T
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
