"""Small parts that several pages share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

import relwidgets as rw
from relwidgets import widgets as w

Array = NDArray[np.float64]
Values = Any  # a number or an array


def by_column(titles: Sequence[str], rows: Sequence[Sequence[Any]]) -> dict[str, list[Any]]:
    """Rows as the columns that a table takes."""
    return {title: [row[place] for row in rows] for place, title in enumerate(titles)}


def filled_curve(x: Array, y: Array, *, color: str, label: str, opacity: float = 0.2) -> list[w.Layer]:
    """A density: its line, and the area under it."""
    return [w.Band(x, 0, y, color=color, opacity=opacity), w.Line(x, y, color=color, label=label)]


def figure_from(figures: Mapping[str, Callable[[], w.StaticFigure]], name: str) -> w.StaticFigure:
    if name not in figures:
        raise rw.InputError(f"This lesson has no figure {name!r}. It has {', '.join(map(repr, figures))}.")
    return figures[name]()


def checked_beta(s: w.State, problem: Callable[[w.State], rw.Problem]) -> float:
    """For a task: the β by which `Reliability` judges the target."""
    return s(w.check_of, problem).beta


def meets_target(s: w.State, problem: Callable[[w.State], rw.Problem]) -> bool:
    """For a task: whether `Reliability` says, once its check is in, that the control "target" is met."""
    check = s(w.check_of, problem)
    return check.established and w.target_metric(check.beta, s.target, interval=check.interval).tone == "good"


def nearest_option(options: Mapping[str, float], value: float) -> str:
    """For a `Pick` among magnitudes: the option that is nearest to a positive value, by their ratio."""
    return min(options, key=lambda option: abs(np.log(options[option] / value)))


def target_beta(lowest: float = 2) -> w.Slider:
    return w.Slider("target", "Target β", 3.8, lowest, 5.5, step=0.05, limits=(0, 8))
