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


def target_beta(lowest: float = 2) -> w.Slider:
    return w.Slider("target", "Target β", 3.8, lowest, 5.5, step=0.05, limits=(0, 8))
