"""What a plot's function returns: frozen descriptions of things to draw.

A `color` is a role or #rrggbb, and a `label` puts the layer in the legend. NaN leaves a gap.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from relwidgets._common.arrays import Values

Colors = str | Sequence[str]


@dataclass(frozen=True, eq=False)
class Layer:
    _: KW_ONLY
    label: str = ""
    color: Colors = "ink"
    fit: bool = True  # whether the axes make room for it


@dataclass(frozen=True, eq=False)
class Line(Layer):
    """A curve, or one for each row of `y`. The `style` is "solid", "dashed" or "dotted"."""

    x: Values
    y: Values
    _: KW_ONLY
    style: str = "solid"
    width: float = 2.5
    opacity: float = 1.0
    pin: bool = True  # whether Pin keeps it


@dataclass(frozen=True, eq=False)
class Band(Layer):
    """The area between `low` and `high` along x, or one for each of their rows."""

    x: Values
    low: Values
    high: Values
    _: KW_ONLY
    opacity: float = 0.2


@dataclass(frozen=True, eq=False)
class Region(Layer):
    """A filled outline. NaN separates its rings, and a ring inside another is a hole."""

    x: Values
    y: Values
    _: KW_ONLY
    opacity: float = 0.2


@dataclass(frozen=True, eq=False)
class Bars(Layer):
    """Bars from zero, `width` wide, at the positions `at`."""

    at: Values
    values: Values
    _: KW_ONLY
    width: Values = 0.7
    horizontal: bool = False
    opacity: float = 0.9


@dataclass(frozen=True, eq=False)
class Points(Layer):
    """Markers: "circle", "square", "diamond", "cross" or "triangle-up", of `size` square pixels.

    A click on one gives the plot's `pick` control that point's entry in `picks`.
    """

    x: Values
    y: Values
    _: KW_ONLY
    marker: str = "circle"
    size: int = 90
    opacity: float = 1.0
    picks: Sequence[Any] = ()


@dataclass(frozen=True, eq=False)
class Labels(Layer):
    """Texts at points, moved `dx` pixels right and `dy` up. `align` is "start", "middle" or "end"."""

    x: Values
    y: Values
    texts: Sequence[str]
    _: KW_ONLY
    align: str = "start"
    dx: int = 0
    dy: int = 0
    size: int = 13


@dataclass(frozen=True, eq=False)
class Rule(Layer):
    """A straight line across the plot, at one `x` or one `y`."""

    _: KW_ONLY
    x: float | None = None
    y: float | None = None
    color: Colors = "muted"
    style: str = "dashed"
    width: float = 1.5


@dataclass(frozen=True, eq=False)
class Room(Layer):
    """Draws nothing, but has the axes reach these values."""

    _: KW_ONLY
    x: Values = ()
    y: Values = ()
