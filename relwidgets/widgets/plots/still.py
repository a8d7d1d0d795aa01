"""A still plot: SVG that is made without a browser, and shown without a style sheet or script."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import one_of
from relwidgets.widgets.drawing import svg
from relwidgets.widgets.runtime.markup import flat

from .axes import CHARACTER, Axis, Span, fitted, ticked
from .layers import Labels, Layer, Line, Points, Room, Rule
from .marks import Picture, Shape, drawn_points, legend_layers, outlines

# Corners of the markers that have an area of 1.
_ARM = [(1, -1), (3, -1), (3, 1), (1, 1), (1, 3), (-1, 3)]
_CORNERS = {
    "square": 0.5 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]),
    "diamond": np.array([(0, -0.93), (0.54, 0), (0, 0.93), (-0.54, 0)]),
    "triangle-up": np.array([(0, -0.88), (0.76, 0.44), (-0.76, 0.44)]),
    "cross": np.vstack([_ARM, np.negative(_ARM)]) / 20**0.5,
}
_LEGEND_LINE = 18  # pixels


@dataclass(frozen=True)
class _Area:
    """The part between the axes. Its own pixels start at its upper left corner."""

    left: float
    top: float
    width: float
    height: float
    spans: tuple[Span, Span]

    def across(self, x: Array | float) -> Array:
        start, end = self.spans[0]
        return np.asarray((x - start) / (end - start) * self.width)

    def down(self, y: Array | float) -> Array:
        start, end = self.spans[1]
        return np.asarray((end - y) / (end - start) * self.height)


def still_svg(picture: Picture, width: int = 340, *, legend: bool = True) -> str:
    """The picture with its legend. Its title is only its accessible name.

    The legend's lines add to the picture's height, and equal axes may use less of it.
    """
    fitting = [shape for shape in picture.shapes if shape.layer.fit]
    x_axis, y_axis = picture.axes
    x = fitted(x_axis, [shape.x for shape in fitting], None, upright=False)
    y = fitted(y_axis, [shape.y for shape in fitting], None, upright=True)
    (x_ticks, x_label), (y_ticks, y_label) = _ticks(x_axis, x, upright=False), _ticks(y_axis, y, upright=True)
    key, legend_height = _legend(picture.shapes * legend, width)

    tick_room = 8 + CHARACTER * max(map(len, y_ticks.values()), default=0)
    left = max(tick_room + 20 * bool(y_label), 18 if x_ticks else 4)
    right, top = 18 if x_ticks else 4, legend_height + 9
    bottom = 42 if x_label else 24 if x_ticks else 9
    across, down = max(width - left - right, 20.0), max(picture.height - 9 - bottom, 20.0)
    if picture.equal:
        aspect = min(50.0, max(0.02, abs((x[1] - x[0]) / (y[1] - y[0]))))
        down = min(down, across / aspect)
        left, across = left + (across - down * aspect) / 2, down * aspect
    area = _Area(left, top, across, down, (x, y))

    parts = [key]
    for tick, text in x_ticks.items():
        at = left + area.across(tick)
        parts.append(_grid_line(f"M{at:.1f} {top}v{down:.1f}") * (not x_axis.categories))
        parts.append(svg.text(at, top + down + 13, text, "middle", "soft"))
    for tick, text in y_ticks.items():
        at = top + area.down(tick)
        parts.append(_grid_line(f"M{left:.1f} {at:.1f}h{across:.1f}") * (not y_axis.categories))
        parts.append(svg.text(left - 6, at, text, "end", "soft"))
    parts.append(svg.text(left + across / 2, top + down + 32, _cut(x_label, across + 2 * right), "middle"))
    upright = svg.text(-top - down / 2, left - tick_room - 10, _cut(y_label, down + 18), "middle")
    parts.append(f'<g transform="rotate(-90)">{upright}</g>')
    # An inner svg clips without an id, so any number of pictures can share a page.
    frame = f'x="{left:.1f}" y="{top}" width="{across:.1f}" height="{down:.1f}" overflow="hidden"'
    parts += [f"<svg {frame}>", *(mark for shape in picture.shapes for mark in _marks(shape, area)), "</svg>"]
    return svg.picture(width, round(top + down + bottom), picture.title or x_label, "".join(parts))


def _ticks(axis: Axis, span: Span, *, upright: bool) -> tuple[dict[float, str], str]:
    ticks, label = ({}, "") if axis.hidden else ticked(axis, span, upright)
    return {tick: text for tick, text in ticks.items() if min(span) - 1e-9 <= tick <= max(span) + 1e-9}, label


def _cut(text: str, pixels: float) -> str:
    """Shortened in the middle, since its end may be a unit or a factor."""
    most = max(8, int(pixels / (0.95 * CHARACTER)))
    bare = flat(text)
    return text if len(bare) <= most else f"{bare[: most // 2]}…{bare[1 - most // 2 :]}"


def _grid_line(path: str) -> str:
    return f'<path d="{path}" stroke="{svg.paint("grid")}"/>'


def _marks(shape: Shape, area: _Area) -> Iterator[str]:
    layer = shape.layer
    if isinstance(layer, Room):
        return
    colors = list([layer.color] if isinstance(layer.color, str) else layer.color) or ["ink"]
    if not isinstance(layer, Points | Labels):
        x, y = map(np.atleast_2d, np.broadcast_arrays(*outlines(shape, *area.spans)))
        for row_x, row_y, color in zip(area.across(x), area.down(y), cycle(colors)):
            if path := svg.path(row_x, row_y):
                yield _outline(layer, path, color)
        return
    x, y = area.across(shape.x.ravel()), area.down(shape.y.ravel())
    for place in drawn_points(shape):
        color = colors[place % len(colors)]
        if isinstance(layer, Points):
            yield _marker(layer, x[place], y[place], color)
        else:
            at, text = (x[place] + layer.dx, y[place] - layer.dy), str(layer.texts[place])
            yield svg.text(*at, text, layer.align, color, svg.halo(layer.size - 1))


def _outline(layer: Layer, path: str, color: str) -> str:
    looks = f'fill="{svg.paint(color)}" fill-rule="evenodd"'
    if isinstance(layer, Line | Rule):
        looks = f'fill="none" {svg.stroke(color, layer.width, layer.style)}'
    return f'<path d="{path}" {looks} opacity="{getattr(layer, "opacity", 1):g}"/>'


def _marker(layer: Points, x: float, y: float, color: str) -> str:
    looks = f'fill="{svg.paint(color)}" opacity="{layer.opacity:g}"' + f' stroke="{svg.paint("paper")}"' * (
        layer.size >= 40
    )
    if one_of(layer.marker, ("circle", *_CORNERS), "marker") == "circle":
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{(layer.size / np.pi) ** 0.5:.1f}" {looks}/>'
    corners = (x, y) + _CORNERS[layer.marker] * layer.size**0.5
    return f'<path d="{svg.path(*corners.T)}Z" {looks}/>'


def _legend(shapes: Sequence[Shape], width: int) -> tuple[str, int]:
    """It stands above the plot, in as many lines as it needs. Returns their height too."""
    parts, x, lines = [], float(width), 0
    for label, (layer, color) in legend_layers(shapes).items():
        text = _cut(label, width - 30)
        needed = 24 + 0.97 * CHARACTER * len(flat(text))
        if x + needed > width:
            x, lines = 2, lines + 1
        y = (lines - 0.5) * _LEGEND_LINE
        if isinstance(layer, Points):
            parts.append(_marker(layer, x + 9, y, color))
        else:
            path = f"M{x:.1f} {y}h18" if isinstance(layer, Line | Rule) else f"M{x:.1f} {y - 5}h18v10h-18Z"
            parts.append(_outline(layer, path, color))
        parts.append(svg.text(x + 22, y, text, "start", "soft"))
        x += needed + 10
    return "".join(parts), lines * _LEGEND_LINE
