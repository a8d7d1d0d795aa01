"""The tab on two dependent variables: one point, in their own space and in u-space."""

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w

from .state import PAIR, placed, point_u, problem, push

_ANGLES = np.linspace(0, 2 * np.pi, 73)
_RINGS = np.multiply.outer([1, 2, 3], [np.cos(_ANGLES), np.sin(_ANGLES)])


def to_design_point(s: w.State) -> dict[str, float]:
    point = s(w.form_of, problem).design_point
    return placed(height=point["H"], period=point["T"])


def _dragged_in_u(s: w.State, *u: float) -> dict[str, float]:
    point = s(problem).x_of_u(np.array(u))
    return placed(height=float(point["H"]), period=float(point["T"]))


def _in_x(s: w.State) -> list[w.Layer]:
    return [w.Points(s.height, s.period, color="accent", size=170)] * w.is_shown(s, "your point")


def _in_u(s: w.State) -> list[w.Layer]:
    rings = w.Line(_RINGS[:, 0], _RINGS[:, 1], color="muted", width=1.2, pin=False)
    point = w.Points(*s(point_u), color="accent", size=170, label="your point")
    return [rings, point] if w.is_shown(s, "u of the point") else [rings]


def _x_title(s: w.State) -> str:
    if not w.is_shown(s, "your point"):
        return "x-space"
    return f"x-space: a push of {push(s):,.0f} kN/m, so it {'slides' if push(s) >= s.R else 'holds'}"


def _u_title(s: w.State) -> str:
    if not w.is_shown(s, "u of the point"):
        return "u-space"
    u = ", ".join(map(w.format_fixed, s(point_u)))
    return f"u-space: ({u}), at the distance {w.format_fixed(math.hypot(*s(point_u)))}"


def two_spaces_tab() -> list[Any]:
    return [
        w.Row(
            w.x_space(
                problem,
                PAIR,
                extra=_in_x,
                title=_x_title,
                height=380,
                drag=lambda s, x, y: placed(height=x, period=y),
            ),
            w.u_space(problem, PAIR, reach=5, extra=_in_u, title=_u_title, height=380, drag=_dragged_in_u),
        ),
        w.Row(
            w.Note("Each grey ring holds the same storms in both plots."),
            w.Button("Go to the design point", to_design_point, quick=True),
        ),
    ]
