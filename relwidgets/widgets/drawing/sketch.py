"""A sheet on which a structure is drawn with an engineer's symbols."""

import math
from collections.abc import Sequence

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets._common.checks import one_positive

from . import svg

Point = Sequence[float] | Array
_HATCH, _LOAD_SPACING = 8, 24  # pixels
_MOST_STROKES = 300  # a typed value can send a point far off the sheet


def _along(start: Point, end: Point) -> tuple[Array, Array, Array, float]:
    """The start, the unit vectors ahead and to the left, and the length."""
    first = np.asarray(start, float)
    step = np.asarray(end, float) - first
    length = math.hypot(*step)
    if not 0 < length < math.inf:
        return first, np.zeros(2), np.zeros(2), 0.0
    ahead = step / length
    return first, ahead, np.array([-ahead[1], ahead[0]]), length


def _apart(*points: complex) -> tuple[list[float], list[float]]:
    return [point.real for point in points], [point.imag for point in points]


class Sketch:
    """A drawing of a structure, for a `Drawing`, a `StaticFigure` or a problem sheet.

    Positions are pixels from the lower left corner, and the whole scales with the room that it gets. Each
    method draws over what is there. A `color` is a role, as for a `Layer`, "paper" or "#rrggbb".

    Parameters
    ----------
    width, height : float
        In pixels. A phone has room for a width of about 380.
    description : str
        What it shows, for a screen reader.

    Examples
    --------
    >>> from relwidgets import widgets as w
    >>> beam = w.Sketch(360, 150, "A beam on two supports, under a uniform load")
    >>> beam.box(30, 60, 330, 76, color="resistance")
    >>> beam.support(40, 60)
    >>> beam.support(320, 60, roller=True)
    >>> beam.load(30, 330, 76, 35)
    >>> beam.text(180, 125, "q_{k} = 8 kN/m", color="variable")
    >>> beam.dimension((40, 15), (320, 15), "L = 3.7 m")
    >>> beam.to_svg()[:4]
    '<svg'
    """

    def __init__(self, width: float, height: float, description: str) -> None:
        self._size = round(one_positive(width, "The width")), round(one_positive(height, "The height"))
        self._description = description
        self._marks: list[str] = []

    def _path(self, x: Values, y: Values) -> str:
        x, y = np.asarray(x, float), np.asarray(y, float)
        if x.shape != y.shape:
            x, y = np.broadcast_arrays(x, y)
        return svg.path(x.ravel(), self._size[1] - y.ravel())

    def _strokes(self, starts: Array, step: Array, color: str, width: float) -> None:
        points = np.stack([starts, starts + step, starts * np.nan], axis=1)
        self.line(points[..., 0], points[..., 1], color=color, width=width)

    def line(
        self,
        x: Values,
        y: Values,
        *,
        color: str = "ink",
        width: float = 2,
        style: str = "solid",
        opacity: float = 1,
    ) -> None:
        """A line through points.

        Parameters
        ----------
        x, y : array_like
            The points. NaN leaves a gap.
        color, width, style, opacity
            As for a `Line`.
        """
        looks = f'fill="none" {svg.stroke(color, width, style)} opacity="{opacity:g}"'
        self._marks.append(f'<path d="{self._path(x, y)}" {looks}/>')

    def shape(
        self, x: Values, y: Values, *, color: str = "muted", opacity: float = 0.25, width: float = 1.5
    ) -> None:
        """A filled outline.

        Parameters
        ----------
        x, y : array_like
            Its corners.
        color, opacity
            The opacity is that of the filling.
        width : float
            Of the outline; 0 for none.
        """
        if corners := self._path(x, y):
            looks = f'fill="{svg.paint(color)}" fill-opacity="{opacity:g}" {svg.stroke(color, width)}'
            self._marks.append(f'<path d="{corners}Z" {looks}/>')

    def box(
        self,
        x0: float,
        y0: float,
        x1: float,
        y1: float,
        *,
        color: str = "muted",
        opacity: float = 0.25,
        width: float = 1.5,
    ) -> None:
        """A rectangle.

        Parameters
        ----------
        x0, y0, x1, y1 : float
            Two opposite corners.
        color, opacity, width
            As for `shape`.
        """
        self.shape([x0, x1, x1, x0], [y0, y0, y1, y1], color=color, opacity=opacity, width=width)

    def dot(self, x: float, y: float, *, radius: float = 4, color: str = "ink", hollow: bool = False) -> None:
        """A bar in section, or a hinge.

        Parameters
        ----------
        x, y, radius : float
            The centre and the size.
        color : str
            Of the whole, or of a hollow one's rim.
        hollow : bool
            Fills it with the paper's colour.
        """
        if math.isfinite(x + y + radius):
            place = f'cx="{x:.1f}" cy="{self._size[1] - y:.1f}" r="{abs(radius):.1f}"'
            fill = svg.paint("paper" if hollow else color)
            self._marks.append(f'<circle {place} fill="{fill}" {svg.stroke(color, 1.5 * hollow)}/>')

    def text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        align: str = "middle",
        color: str = "ink",
        size: float = 13,
        bold: bool = False,
    ) -> None:
        """One line of text, centred in height on its point.

        Parameters
        ----------
        x, y : float
            The point.
        text : str
            `α_{R}` gives a subscript.
        align, color, size
            As for `Labels`.
        bold : bool
            Stresses it.
        """
        if math.isfinite(x + y):
            looks = svg.halo(size) + ' font-weight="600"' * bold
            self._marks.append(svg.text(x, self._size[1] - y, str(text), align, color, looks))

    def arrow(self, start: Point, end: Point, *, color: str = "variable", width: float = 2.5) -> None:
        """A force. One of no length is left out.

        Parameters
        ----------
        start, end : (float, float)
            The tail and the tip.
        color, width
            As for `line`.
        """
        tail, tip = complex(*start), complex(*end)  # a load has many arrows, and this is quicker than arrays
        if 0.5 <= (length := math.hypot((tip - tail).real, (tip - tail).imag)) < math.inf:
            head, ahead = min(length, 4 + 2.6 * width), (tip - tail) / length
            neck, wing = tip - head * ahead, 0.42j * head * ahead
            self.line(*_apart(tail, neck + 0.5 * ahead), color=color, width=width)
            self.shape(*_apart(tip, neck + wing, neck - wing), color=color, opacity=1, width=0)

    def load(self, x0: float, x1: float, y: float, height: float, *, color: str = "variable") -> None:
        """A distributed load that presses down. One of no height is left out.

        Parameters
        ----------
        x0, x1 : float
            Its ends.
        y, height : float
            Where the arrows end, and how long they are.
        color : str
            As for `line`.
        """
        if abs(height) >= 0.5 and math.isfinite(x0 + x1):
            self.box(x0, y, x1, y + height, color=color, opacity=0.13, width=0)
            self.line([x0, x1], y + height, color=color, width=1.5)
            for x in np.linspace(x0, x1, min(2 + int(abs(x1 - x0) / _LOAD_SPACING), _MOST_STROKES)):
                self.arrow((x, y + height), (x, y), color=color, width=1.3)

    def ground(self, start: Point, end: Point) -> None:
        """A fixed surface, hatched on its right-hand side: drawn to the right it is a floor, else a ceiling.

        Parameters
        ----------
        start, end : (float, float)
            Its ends.
        """
        first, ahead, left, length = _along(start, end)
        places = np.arange(5, min(length, _HATCH * _MOST_STROKES) + 1, _HATCH)
        self._strokes(first + places[:, None] * ahead, -6 * (ahead + left), "muted", 1)
        self.line(*np.transpose([start, end]), width=1.5)

    def support(self, x: float, y: float, *, roller: bool = False) -> None:
        """A support, which takes 26 pixels below its point.

        Parameters
        ----------
        x, y : float
            The point that it holds.
        roller : bool
            Lets it slide.
        """
        foot = y - (13 if roller else 19)
        self.shape([x, x + 10, x - 10], [y, foot, foot], color="ink", opacity=0.1)
        for side in (-5, 5) * roller:
            self.dot(x + side, y - 16, radius=2.3, hollow=True)
        self.ground((x - 16, y - 19), (x + 16, y - 19))

    def dimension(self, start: Point, end: Point, text: str) -> None:
        """A dimension line. Its text stands on its left-hand side: above one that is drawn to the right.

        Parameters
        ----------
        start, end : (float, float)
            Its ends.
        text : str
            As for `text`.
        """
        first, ahead, left, length = _along(start, end)
        ends = np.array([start, end], float)
        self.line(*ends.T, color="muted", width=1)
        self._strokes(ends - 5 * left, 10 * left, "muted", 1)
        self._strokes(ends - 3 * (ahead + left), 6 * (ahead + left), "muted", 1.5)
        align = "middle" if abs(left[0]) < 0.5 else "start" if left[0] > 0 else "end"
        x, y = first + length / 2 * ahead + left * (6, 10)
        self.text(x, y, text, align=align)

    def to_svg(self) -> str:
        """The drawing as SVG that needs no style sheet."""
        return svg.picture(*self._size, self._description, "".join(self._marks))

    def _repr_html_(self) -> str:
        return self.to_svg()
