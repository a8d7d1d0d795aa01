"""A verdict on a curve of FORM's β: checked points along it, and what they show in words."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array, Values
from relwidgets._common.formats import format_fixed, format_number
from relwidgets._common.seed import SEED
from relwidgets.model.problem import Problem
from relwidgets.solvers.assessment.assess import Assessment, assess_as_read
from relwidgets.widgets.plots import Labels, Layer, Line, Points, Room
from relwidgets.widgets.runtime import State, resolve

from .afterwards import Afterwards
from .readouts import Message
from .reliability import ProblemOf

_ROOM = 0.08  # of the curve's height, kept free on each side for the points
_LEAST_ROOM = 0.3  # on β
_LOOKS = {
    "holds": ("good", "circle", "checked"),
    "off": ("variable", "diamond", "FORM is off"),
    "open": ("muted", "cross", "not established"),
}


class _Point(NamedTuple):
    x: float
    kind: str
    check: Assessment


class CheckedCurve:
    """Checks a curve of FORM's β at a few points, one by one, once the headline's own check is in.

    Put its `layers` into the curve's `Plot`, and its `message` into a `Note`. A point is checked again only
    when its problem changes.

    Parameters
    ----------
    problem : callable
        `problem(s)` gives the `Problem` of the headline: the very function that its `Reliability` has.
    along : callable
        `along(s)` gives the problems to check, by their places on the x axis, rising. Each costs an `assess`,
        so give five or so.
    name : str or callable
        What the x axis stands for, or a function of the state that gives it.
    """

    def __init__(
        self,
        problem: ProblemOf,
        along: Callable[[State], Mapping[float, Problem]],
        name: str | Callable[[State], str],
    ) -> None:
        self._problem, self._along, self._name = problem, along, name
        self._checks = Afterwards(problem, self._problems, _check)

    def _problems(self, s: State) -> list[Problem]:
        return list(s(self._along).values())

    def _points(self, s: State) -> list[_Point]:
        along, points = s(self._along), []
        for (x, problem), check in zip(along.items(), s(self._checks.results), strict=True):
            if check is not None:
                sound = check.established and math.isfinite(check.beta) and not problem.doubts
                points.append(_Point(x, "open" if not sound else "holds" if check.form_ok else "off", check))
        return points

    def layers(self, s: State, shown: Values) -> list[Layer]:
        """The points that are in so far, with their 95 % intervals.

        They never move the axes. For one that lies far off, an arrow at the edge gives its β.

        Parameters
        ----------
        s : State
            The page's state.
        shown : array_like
            The values of β that the plot shows anyway, such as the curve's.
        """
        points, room = s(self._points), _room(np.asarray(shown, dtype=float))
        x, beta = np.reshape([(point.x, point.check.beta) for point in points], (-1, 2)).T
        low, high = room or (-40, 40)
        at = np.clip(beta, low, high)
        inside = at == beta
        ends = -ndtri(np.reshape([point.check.interval for point in points], (-1, 2)))
        ends = np.where(inside[:, None], np.clip(ends, low, high), np.nan)
        # One line with gaps draws all the intervals.
        bars = np.repeat(x, 3), np.column_stack([ends, x * np.nan]).ravel()
        layers: list[Layer] = [Room(y=room), Line(*bars, color="muted", width=1.5, fit=False, pin=False)]
        for kind, (color, marker, label) in _LOOKS.items():
            own = np.array([point.kind == kind for point in points], dtype=bool)
            name = label * bool(own.any() or kind == "holds")  # so that the legend is seldom new
            layers.append(
                Points(x[own], beta[own], color=color, marker=marker, size=70, label=name, fit=not room)
            )
        texts = [f"{'↓' if b < a else '↑'} {format_fixed(b, 1)}" for a, b in zip(at, beta, strict=True)]
        far, is_last = np.where(inside, np.nan, at), x == max(s(self._along), default=0)
        return [
            *layers,
            Labels(x, np.where(is_last, np.nan, far), texts, dx=8, size=12, fit=False),
            Labels(x, np.where(is_last, far, np.nan), texts, dx=-8, align="end", size=12, fit=False),
        ]

    def message(self, s: State) -> Message:
        """Where FORM holds and where it does not, for a `Note`.

        Parameters
        ----------
        s : State
            The page's state.
        """
        points, name = s(self._points), resolve(self._name, s)
        if s(self._problem).doubts:
            return Message("The curve cannot be confirmed", ["while the input is in doubt."], "warn")
        if not s(self._along):
            return Message("The curve is FORM's.", ["No point on it can be checked."], "warn")
        if len(points) < len(s(self._along)):
            return Message(
                "The curve is FORM's.", ["Points on it are checked once the controls rest."], "wait"
            )
        holds, off, unknown = ([point for point in points if point.kind == kind] for kind in _LOOKS)

        def where(some: list[_Point]) -> str:
            *first, last = (format_number(point.x) for point in some)
            return f"{name} = {', '.join(first)}{' and ' * bool(first)}{last}"

        if not off and not unknown:
            details = ["It is within 0.1 of the checked β there. Between them nothing is checked."]
            return Message(f"FORM holds at all {len(points)} checked points.", details, "good")
        parts = [f"FORM does not hold at {where(off)}."] if off else []
        if gaps := [(p.check.form.beta - p.check.beta, p) for p in off if p.check.form is not None]:
            gap, worst = max(gaps, key=lambda pair: abs(pair[0]))
            if abs(gap) > 0.1:
                side = "high, on the unsafe side" if gap > 0 else "low"
                parts.append(f"At {format_number(worst.x)} its β is {format_fixed(abs(gap))} too {side}.")
        parts += [f"The check is not established at {where(unknown)}."] if unknown else []
        parts += [f"FORM holds at {where(holds)}."] if holds else []
        reasons = [f"At {where([p])}: {p.check.notes[0]}" for p in (*off, *unknown) if p.check.notes]
        return Message(parts[0], [" ".join(parts[1:]), *reasons], "warn")


def _check(problem: Problem) -> Assessment:
    """Doubts are left to the views, since problems compare equal whatever their doubts."""
    return assess_as_read(problem, seed=SEED)


def _room(shown: Array) -> tuple[float, ...]:
    """The range of β within which points are drawn; none if the plot has nothing else."""
    known = shown[np.isfinite(shown)]
    if known.size < 2:
        return ()
    spare = max(_ROOM * float(np.ptp(known)), _LEAST_ROOM)
    return float(known.min()) - spare, float(known.max()) + spare
