"""From layers to the traits of bqplot's marks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import bqplot
import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.errors import InputError
from relwidgets.widgets.runtime import Record
from relwidgets.widgets.runtime.markup import css_color, flat, rich

from .axes import Axis, Span, placed
from .layers import Band, Bars, Labels, Layer, Line, Points, Region, Room, Rule

MAX_POINTS = 2000  # SVG stalls long before 10,000


@dataclass(frozen=True, eq=False)
class Shape:
    """A layer in the scales' coordinates."""

    layer: Layer
    x: Array
    y: Array


@dataclass(frozen=True)
class Picture:
    """All that is needed to draw a plot, live or still."""

    title: str
    axes: tuple[Axis, Axis]
    shapes: tuple[Shape, ...]
    height: int = 340
    equal: bool = False


def shape_of(layer: Layer, x_axis: Axis, y_axis: Axis) -> Shape:
    x: Any
    y: Any
    if isinstance(layer, Rule | Room):
        x, y = ([] if at is None else at for at in (layer.x, layer.y))
        return Shape(layer, placed(x_axis, x), placed(y_axis, y))
    if isinstance(layer, Band):
        edges = placed(y_axis, layer.low), placed(y_axis, layer.high)
        x, low, high = np.broadcast_arrays(placed(x_axis, layer.x), *edges)
        x, y = np.concatenate([x, x[..., ::-1]], -1), np.concatenate([high, low[..., ::-1]], -1)
        known = np.isfinite(x + y) & np.isfinite(x + y)[..., ::-1]
        return Shape(layer, *_bridged(known, x, y))
    if isinstance(layer, Bars):
        at, values = np.broadcast_arrays(np.array(layer.at, float, ndmin=1), np.asarray(layer.values, float))
        across = at[:, None] + np.multiply.outer(layer.width, [-0.5, -0.5, 0.5, 0.5])
        along = np.multiply.outer(values, [0, 1, 1, 0])
        x, y = (along, across) if layer.horizontal else (across, along)
        if isinstance(layer.color, str):  # one path draws far quicker than one for each bar
            x, y = (np.ravel(np.where(np.isnan(along), np.nan, part)) for part in (x, y))
            return Shape(layer, *_bridged(np.isfinite(x + y), placed(x_axis, x), placed(y_axis, y)))
    elif isinstance(layer, Line | Region | Points | Labels):
        x, y = layer.x, layer.y
    else:
        raise InputError(f"A plot's function must return layers such as Line and Points, not {layer!r:.60}.")
    x, y = np.broadcast_arrays(placed(x_axis, x), placed(y_axis, y))
    return Shape(layer, x, np.where(np.isnan(x), np.nan, y))


def _bridged(known: Array, *coordinates: Array) -> list[Array]:
    """Repeat the last known point over each gap, so that an outline stays one ring."""
    if known.all():
        return list(coordinates)
    places = np.where(known, np.arange(known.shape[-1]), known.argmax(-1)[..., None])
    return [np.take_along_axis(part, np.maximum.accumulate(places, axis=-1), -1) for part in coordinates]


def _near(values: Array, span: Span) -> Array:
    """Far outside the plot a browser draws wrongly, or not at all."""
    reach = 1000 * abs(span[1] - span[0])
    return np.minimum(np.maximum(values, min(span) - reach), max(span) + reach)


def _thinned(x: Array, y: Array) -> tuple[Array, Array]:
    """A long curve by its ends and the lowest and highest point of each stretch, so that no peak is lost."""
    length = y.shape[-1]
    if length <= 2 * MAX_POINTS:
        return x, y
    size = -(-2 * length // MAX_POINTS)
    starts = np.arange(0, length, size)
    stretches = y[..., np.minimum(starts[:, None] + np.arange(size), length - 1)]
    ends = np.broadcast_to([0, length - 1], (*y.shape[:-1], 2))
    places = np.sort(np.concatenate([starts + stretches.argmin(-1), starts + stretches.argmax(-1), ends], -1))
    return np.take_along_axis(x, places, -1), np.take_along_axis(y, places, -1)


def _ending_on_a_point(x: Array, y: Array, outside: float) -> tuple[Array, Array]:
    """bqplot logs errors for a curve that ends in a gap, so its last point is repeated instead."""
    known = np.isfinite(y)
    last = y.shape[-1] - 1 - known[..., ::-1].argmax(-1)
    places = np.minimum(np.arange(y.shape[-1]), last[..., None])
    x, y = (np.take_along_axis(part, places, -1) for part in (x, y))
    return x, np.where(known.any(-1, keepdims=True), y, outside)


def drawn_points(shape: Shape) -> Array:
    """The places of the points that are drawn."""
    places = np.flatnonzero(np.isfinite(shape.y))
    return places[:: -(-places.size // MAX_POINTS) or 1]


def outlines(shape: Shape, x_span: Span, y_span: Span) -> tuple[Array, Array]:
    """The curves or rings of a layer that is neither points nor labels, as they are drawn in these ranges."""
    x, y = _near(shape.x, x_span), _near(shape.y, y_span)
    if isinstance(shape.layer, Rule):
        upright = shape.layer.x is not None
        x, y = (np.repeat(x, 2), np.array(y_span)) if upright else (np.array(x_span), np.repeat(y, 2))
        y = np.where(np.isnan(x), np.nan, y)
    return _thinned(x, y)


def mark_traits(shape: Shape, x_span: Span, y_span: Span) -> tuple[type[bqplot.Mark], dict[str, Any]]:
    layer = shape.layer
    colors = [css_color(color) for color in ([layer.color] if isinstance(layer.color, str) else layer.color)]
    colors = colors or [css_color("ink")]
    if isinstance(layer, Points | Labels):
        keep, x, y = drawn_points(shape), _near(shape.x, x_span), _near(shape.y, y_span)
        traits: dict[str, Any] = {"x": x.ravel()[keep], "y": y.ravel()[keep]}
        traits["colors"] = [colors[place] for place in keep] or colors if len(colors) > 1 else colors
        if isinstance(layer, Points):
            outline = "var(--rw-paper)" if layer.size >= 40 and layer.opacity else None
            looks = {"marker": layer.marker, "default_size": layer.size, "opacities": [layer.opacity]}
            stroke = {"stroke": outline, "stroke_width": 1.0 if outline else 0.0}
            return bqplot.Scatter, traits | looks | stroke
        texts = np.array([flat(layer.texts[place]) for place in keep], dtype=str)
        offsets = {"x_offset": layer.dx, "y_offset": -layer.dy, "default_size": layer.size}
        return bqplot.Label, traits | offsets | {"text": texts, "align": layer.align, "font_weight": "normal"}
    x, y = outlines(shape, x_span, y_span)
    if not x.size:
        x = y = np.empty(0)
    elif np.isnan(y[..., -1]).any():
        x, y = _ending_on_a_point(x, y, outside=2 * max(y_span) - min(y_span))
    traits = {"x": np.where(np.isnan(x), 0.0, x), "y": y, "colors": colors}
    curves = len(y) if y.ndim > 1 else 1
    if isinstance(layer, Line | Rule):
        traits["opacities"] = [getattr(layer, "opacity", 1.0)] * curves
        return bqplot.Lines, traits | {"line_style": layer.style, "stroke_width": layer.width}
    assert isinstance(layer, Band | Region | Bars)
    fill = {"fill": "inside", "fill_colors": colors * (curves // len(colors) or 1), "stroke_width": 0}
    return bqplot.Lines, traits | fill | {"fill_opacities": [layer.opacity] * curves}


def ghost_of(shapes: Sequence[Shape]) -> Shape:
    """The curves that Pin keeps, as one faint layer."""
    curves: list[tuple[Array, Array, str]] = []
    for shape in shapes:
        if isinstance(shape.layer, Line) and shape.layer.pin and shape.y.size:
            colors = [shape.layer.color] if isinstance(shape.layer.color, str) else shape.layer.color
            rows = zip(np.atleast_2d(shape.x), np.atleast_2d(shape.y), strict=True)
            curves += [(x, y, colors[i % len(colors)]) for i, (x, y) in enumerate(rows)]
    points = np.full((2, len(curves), max((len(x) for x, _, _ in curves), default=0)), np.nan)
    for row, (x, y, _) in enumerate(curves):
        points[:, row, : len(x)] = x, y
    label = "pinned" if curves else ""
    return Shape(Line([], [], label=label, color=[c for _, _, c in curves], opacity=0.3, width=2.5), *points)


def legend_layers(shapes: Sequence[Shape]) -> dict[str, tuple[Layer, str]]:
    """For each label, the layer that it explains and the colour of its sign."""
    layers = [shape.layer for shape in shapes if shape.layer.label and not isinstance(shape.layer, Labels)]
    return {each.label: (each, each.color if isinstance(each.color, str) else "muted") for each in layers}


def legend_html(shapes: Sequence[Shape]) -> str:
    """The legend stands above the plot, where it can cover no curve."""
    entries = []
    for label, (layer, color) in legend_layers(shapes).items():
        kind = layer.marker if isinstance(layer, Points) else getattr(layer, "style", "area")
        opacity = min(1.0, getattr(layer, "opacity", 1.0) + 0.1)
        entries.append(
            f'<span class="rw-entry"><i data-kind="{rich(kind)}" '
            f'style="color:{css_color(color)};opacity:{opacity:g}"></i>'
            f"<span>{rich(label)}</span></span>"
        )
    return "".join(entries)


def layer_records(section: str, layer: Layer) -> Iterator[Record]:
    """A layer's numbers for the CSV. Unlabelled layers other than bars are decoration."""
    if isinstance(layer, Line | Points) and layer.label:
        series = {layer.label: (layer.x, layer.y)}
    elif isinstance(layer, Band) and layer.label:
        series = {f"{layer.label}, low": (layer.x, layer.low), f"{layer.label}, high": (layer.x, layer.high)}
    elif isinstance(layer, Bars):
        series = {layer.label: (layer.at, layer.values)}
    else:
        return
    for name, coordinates in series.items():
        x, y = (np.ravel(part).tolist() for part in np.broadcast_arrays(*coordinates))
        yield from (Record(section, flat(name), *point) for point in zip(x, y, strict=True))
