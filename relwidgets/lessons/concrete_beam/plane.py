"""The plane through the beam's design points, which two tabs draw."""

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering.form_by_hand import Plane, plane_through

from .state import first_point, other_point


def failure_layers(boundary: Any, failure: Any) -> list[w.Layer]:
    return [
        w.Region(*failure, color="failure", opacity=0.13, fit=False),
        w.Line(*boundary, color="failure", label="g = 0", fit=False),
    ]


def plane(s: w.State) -> Plane:
    first = s(first_point)
    # With one design point, the plane looks towards the kind of failure that this one is not.
    side = {"fs": -1} if first.alpha["fc"] > first.alpha["fs"] else {"fc": -1}
    return plane_through(first, s(other_point) or side, reach=1.6 * s(plane_reach))


def plane_reach(s: w.State) -> int:
    other = s(other_point)
    return max(7, math.ceil(max(abs(s(first_point).beta), min(abs(other.beta), 11) if other else 0) + 1))


def plane_layers(s: w.State) -> list[w.Layer]:
    beta = s(first_point).beta
    angle = np.linspace(0, 2 * np.pi, 97)
    return [
        *failure_layers(s(plane).boundary, s(plane).failure),
        w.Line(beta * np.cos(angle), beta * np.sin(angle), color="accent", width=1.5, label="β circle"),
        w.Rule(x=beta, label="FORM"),
        w.Points(0, 0, size=30),
    ]


def plane_plot(draw: Any, title: str) -> w.Plot:
    def axis(label: str) -> Any:
        return lambda s: w.Axis(label, min(-3, math.floor(s(first_point).beta) - 1), s(plane_reach))

    x, y = axis("u, towards FORM's design point"), axis("u, at right angles to that")
    return w.Plot(draw, title=title, x=x, y=y, equal=True, height=400)
