"""What a plot's function returns: frozen descriptions of things to draw.

A `color` is a role or #rrggbb, and a `label` puts the layer in the legend. NaN leaves a gap.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from relwidgets._common.arrays import Values

Colors = str | Sequence[str]


@dataclass(frozen=True, eq=False)
class Layer:
    """What all things in a `Plot` share. NaN among a layer's coordinates leaves a gap.

    Parameters
    ----------
    label : str
        Puts any layer but `Labels` in the legend, and a `Line`, `Band` or `Points` into the CSV.
        `Bars` go there without one too.
    color : str or sequence of str
        "#rrggbb", or a role that suits both themes: "resistance", "permanent", "variable", "failure",
        "accent", "good", "ink" or "muted". A sequence has one for each curve, bar or point.
    fit : bool
        Whether the axes make room for it.
    """

    _: KW_ONLY
    label: str = ""
    color: Colors = "ink"
    fit: bool = True  # whether the axes make room for it


@dataclass(frozen=True, eq=False)
class Line(Layer):
    """A curve, or one for each row of `y`.

    Parameters
    ----------
    x, y : array_like
        The coordinates.
    style : {"solid", "dashed", "dotted"}
        The kind of line.
    width : float
        In pixels.
    opacity : float
        From 0 to 1.
    pin : bool
        Whether Pin keeps it.
    label, color, fit
        As for every `Layer`.
    """

    x: Values
    y: Values
    _: KW_ONLY
    style: str = "solid"
    width: float = 2.5
    opacity: float = 1.0
    pin: bool = True  # whether Pin keeps it


@dataclass(frozen=True, eq=False)
class Band(Layer):
    """The area between two curves, or one for each of their rows.

    Parameters
    ----------
    x, low, high : array_like
        The positions, and the lower and upper edge there.
    opacity : float
        From 0 to 1.
    label, color, fit
        As for every `Layer`.
    """

    x: Values
    low: Values
    high: Values
    _: KW_ONLY
    opacity: float = 0.2


@dataclass(frozen=True, eq=False)
class Region(Layer):
    """A filled outline. NaN separates its rings, and a ring inside another is a hole.

    Parameters
    ----------
    x, y : array_like
        The coordinates.
    opacity : float
        From 0 to 1.
    label, color, fit
        As for every `Layer`.
    """

    x: Values
    y: Values
    _: KW_ONLY
    opacity: float = 0.2


@dataclass(frozen=True, eq=False)
class Bars(Layer):
    """Bars from zero.

    Parameters
    ----------
    at, values : array_like
        Their positions and their lengths.
    width : array_like
        In the units of `at`.
    horizontal : bool
        Puts `at` on the y axis.
    opacity : float
        From 0 to 1.
    label, color, fit
        As for every `Layer`.
    """

    at: Values
    values: Values
    _: KW_ONLY
    width: Values = 0.7
    horizontal: bool = False
    opacity: float = 0.9


@dataclass(frozen=True, eq=False)
class Points(Layer):
    """Markers. More than 2,000 are thinned evenly, so give rare ones a layer of their own.

    Parameters
    ----------
    x, y : array_like
        The coordinates.
    marker : {"circle", "square", "diamond", "cross", "triangle-up"}
        Their shape.
    size : int
        In square pixels.
    opacity : float
        From 0 to 1.
    picks : sequence
        For each point, the value that a click gives the plot's `pick` control.
    label, color, fit
        As for every `Layer`.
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
    """Texts at points.

    Parameters
    ----------
    x, y : array_like
        The coordinates.
    texts : sequence of str
        One for each point.
    align : {"start", "middle", "end"}
        The part of the text that lies at its point.
    dx, dy : int
        Pixels by which it is moved right and up.
    size : int
        Of the type, in pixels.
    label, color, fit
        As for every `Layer`.
    """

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
    """A straight line across the plot.

    Parameters
    ----------
    x, y : float, optional
        Give `x` for an upright line, or `y` for a level one.
    style : {"solid", "dashed", "dotted"}
        The kind of line.
    width : float
        In pixels.
    label, color, fit
        As for every `Layer`.
    """

    _: KW_ONLY
    x: float | None = None
    y: float | None = None
    color: Colors = "muted"
    style: str = "dashed"
    width: float = 1.5


@dataclass(frozen=True, eq=False)
class Room(Layer):
    """Draws nothing, but has the axes reach these values.

    Parameters
    ----------
    x, y : array_like
        The values for each axis.
    label, color, fit
        As for every `Layer`.
    """

    _: KW_ONLY
    x: Values = ()
    y: Values = ()


def filled_curve(x: Values, y: Values, *, color: str, label: str = "", opacity: float = 0.2) -> list[Layer]:
    """The two layers of a density: the area under it, and its line.

    Parameters
    ----------
    x, y : array_like
        The coordinates.
    color, label : str
        As for every `Layer`.
    opacity : float
        Of the area, from 0 to 1.
    """
    return [Band(x, 0, y, color=color, opacity=opacity), Line(x, y, color=color, label=label)]
