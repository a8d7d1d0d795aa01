"""A plot: a bqplot figure whose marks are made once and follow a function's layers."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import bqplot
import ipywidgets
import numpy as np

from relwidgets.widgets.runtime import Frame, Record, State, View, Visible, flat, is_shown, resolve, rich

from .axes import CHARACTER, Axis, Span, fitted, javascript_key, ticked
from .layers import Layer, Points, Room
from .marks import Picture, Shape, drawn_points, ghost_of, layer_records, legend_html, mark_traits, shape_of
from .pointer import Pointer, value_at

AxisSetting = Axis | str | Callable[[State], Axis | str]
_SAVE_BUTTONS = "".join(
    f'<button type="button" data-save="{kind.lower()}" title="Download as {kind}">{kind}</button>'
    for kind in ("SVG", "PNG")
)
_NO_GHOST = ghost_of(())
_numbers = itertools.count()


class Figure(bqplot.Figure):
    picture: Picture | None = None  # what it shows, for a still copy of the page


class Plot(View):
    """A plot that follows the controls. Its axes hold still during a drag.

    Parameters
    ----------
    function : callable
        `function(s)` gives a list of `Layer`. Give the same kinds each time, empty where there is nothing
        to draw: each further one makes a widget.
    title : str or callable
        The heading, or a function of the state that gives it.
    x, y : str, Axis or callable
        A label or an `Axis`, or a function of the state that gives either.
    height : int
        In pixels.
    weight : float
        Its share of a `Row`'s width.
    equal : bool
        Gives both axes one scale.
    pick : str
        The key of the control that a click on `Points` with `picks` sets.
    drag : callable, optional
        While the pointer is pressed within the axes, `drag(s, x, y)` gives controls new values, by key.
        Draw the point from those controls, whose sliders are then the keyboard's way to move it.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self,
        function: Callable[[State], Sequence[Layer]],
        *,
        title: str | Callable[[State], str] = "",
        x: AxisSetting = "",
        y: AxisSetting = "",
        height: int = 340,
        weight: float = 1.0,
        equal: bool = False,
        pick: str = "",
        visible: Visible = None,
        drag: Callable[[State, float, float], Mapping[str, Any]] | None = None,
    ) -> None:
        super().__init__(visible=visible)
        self._function = function
        self._title, self._settings = title, (x, y)
        self._height, self._weight, self._equal, self._pick = height, weight, equal, pick
        self._drag = drag
        self._name = f"rw-plot-{next(_numbers)}"
        self._marks: dict[tuple[type, int], bqplot.Mark] = {}
        self._drawn: dict[bqplot.Mark, Shape] = {}
        self._picture: Picture | None = None
        self._spans: tuple[Span, Span] | None = None
        self._shapes: tuple[Shape, ...] = ()
        self._pinned: tuple[Shape, ...] = ()

    def picture(self, s: State) -> Picture:
        settings = [resolve(setting, s) for setting in self._settings]
        x, y = (Axis(setting) if isinstance(setting, str) else setting for setting in settings)
        title = resolve(self._title, s)
        shapes = tuple(
            shape_of(layer, x, y) for layer in s(self._function) if is_shown(s, getattr(layer, "label", ""))
        )
        return Picture(title, (x, y), shapes, self._height, self._equal)

    def build(self) -> ipywidgets.DOMWidget:
        self._scales = {
            name: self.make(bqplot.LinearScale, min=0, max=1, allow_padding=False) for name in "xy"
        }
        self._axes = [
            self.make(bqplot.Axis, scale=self._scales["x"], label_offset="36px"),
            self.make(bqplot.Axis, scale=self._scales["y"], side="left"),
        ]
        self._figure = self.make(
            Figure,
            axes=self._axes,
            scale_x=self._scales["x"],
            scale_y=self._scales["y"],
            padding_y=0,
            display_toolbar=False,
        )
        self._header = self.make(ipywidgets.HTML, "rw-plot-header")
        # Apart from the header, which changes in a drag: a new style element restyles the whole page.
        self._size = self.make(ipywidgets.HTML, "rw-hidden")
        pointers = [self.make(Pointer, "rw-hidden")] if self._drag else []
        for pointer in pointers:
            pointer.observe(lambda change: self.session.attempt(lambda: self._dragged(*change.new[:3])), "at")
        return self.make(
            ipywidgets.Box,
            f"rw-view rw-plot {self._name}" + " rw-pickable" * bool(self._pick),
            children=(self._size, self._header, self._figure, *pointers),
        )

    def show(self, picture: Picture, pinned: Picture | None, frame: Frame) -> None:
        comparable = pinned is not None and _meaning(pinned) == _meaning(picture)
        self._pinned = pinned.shapes if pinned and comparable else ()
        self._shapes = (ghost_of(self._pinned) if self._pinned else _NO_GHOST, *picture.shapes)
        changed = self._picture is None or _meaning(self._picture) != _meaning(picture)
        self._picture = self._figure.picture = picture
        self._draw("afresh" if changed else frame.refit)

    def rest(self, frame: Frame) -> None:
        if self._picture is not None:
            self._draw(frame.refit)

    def _draw(self, refit: str) -> None:
        assert self._picture is not None
        if refit != "hold" or self._spans is None:
            self._fit(self._picture.axes, None if refit == "afresh" else self._spans)
        assert self._spans is not None
        factory = self.session.factory
        counts: Counter[type] = Counter()
        # A layer that a function remembers is not worked out again.
        still = self._drawn if refit == "hold" else {}
        self._drawn = {}
        known = len(self._marks)
        for shape in self._shapes:
            if isinstance(shape.layer, Room):
                continue
            counts[type(shape.layer)] += 1
            place = type(shape.layer), counts[type(shape.layer)]
            mark = self._marks.get(place)
            if mark not in still or still[mark].layer is not shape.layer:
                kind, traits = mark_traits(shape, *self._spans)
                mark = self._mark(place, kind, traits)
                factory.assign(mark, **traits)
            self._drawn[mark] = shape
        spare = [mark for mark in self._marks.values() if mark not in self._drawn]
        for mark in spare:
            factory.assign(mark, x=np.empty(0), y=np.empty(0))
        if len(self._marks) > known:
            factory.assign(self._figure, marks=[*self._drawn, *spare])
        factory.assign(self._header, value=self._header_html(self._picture.title))

    def _mark(self, place: tuple[type, int], kind: type[bqplot.Mark], traits: dict[str, Any]) -> bqplot.Mark:
        if place not in self._marks:
            keep = {"x": True, "y": True}  # the range is ours to set
            mark = self.make(kind, scales=self._scales, preserve_domain=keep, enable_hover=False, **traits)
            if self._pick:
                mark.on_element_click(
                    lambda mark, event: self.session.attempt(lambda: self._clicked(mark, event))
                )
            self._marks[place] = mark
        return self._marks[place]

    def _clicked(self, mark: bqplot.Mark, event: dict[str, Any]) -> None:
        shape = self._drawn.get(mark)
        if shape is not None and isinstance(shape.layer, Points) and len(shape.layer.picks):
            self.session.change({self._pick: shape.layer.picks[drawn_points(shape)[event["data"]["index"]]]})

    def _dragged(self, across: float, up: float, held: float) -> None:
        self.session.gripped = bool(held)  # the axes must not move under a pointer that rests
        if self._drag and self._picture and self._spans:
            x, y = map(value_at, (across, up), self._picture.axes, self._spans)
            self.session.change(self._drag(self.session.state, x, y), dragged=True)

    def _fit(self, axes: tuple[Axis, Axis], present: tuple[Span, Span] | None) -> None:
        fitting = [shape for shape in (*self._shapes[1:], *self._pinned) if shape.layer.fit]
        x = fitted(axes[0], [shape.x for shape in fitting], present[0] if present else None, upright=False)
        y = fitted(axes[1], [shape.y for shape in fitting], present[1] if present else None, upright=True)
        self._spans = x, y
        factory = self.session.factory
        margin = dict.fromkeys(("top", "right", "bottom", "left"), 4.0)
        for axis, span, widget, upright in zip(axes, self._spans, self._axes, (False, True), strict=True):
            ticks, label = ticked(axis, span, upright, self._height)
            factory.assign(
                widget.scale, min=float(min(span)), max=float(max(span)), reverse=span[0] > span[1]
            )
            factory.assign(
                widget,
                label=label,
                visible=not axis.hidden,
                grid_lines="none" if axis.hidden or axis.categories else "solid",
                tick_labels={javascript_key(tick): text for tick, text in ticks.items()},
                tick_values=np.array(list(ticks)),
            )
            if axis.hidden:
                continue
            if upright:
                width = round(15 + CHARACTER * max([3, *map(len, ticks.values())]))
                width += width // 10 * bool(axis.categories)  # letters are wider than digits
                factory.assign(widget, label_offset=f"{width + 2}px")
                margin |= {"left": width + 18 * bool(label), "top": 9, "bottom": max(9, margin["bottom"])}
            else:
                margin |= {"bottom": 46 if label else 26, "right": 18, "left": 18}
        size = f"height:{self._height}px"
        if self._equal:
            # CSS keeps the ratio of the whole figure, so the margins must have that ratio too.
            aspect = min(50.0, max(0.02, abs((x[1] - x[0]) / (y[1] - y[0]))))
            across, down = margin["left"] + margin["right"], margin["top"] + margin["bottom"]
            for side in ("left", "right"):
                margin[side] += max(0.0, down * aspect - across) / 2
            margin["bottom"] += max(0.0, across / aspect - down)
            size = f"height:auto;aspect-ratio:{aspect:.5g};max-width:{self._height * aspect:.0f}px"
        factory.assign(self._figure, fig_margin=margin)
        factory.assign(self._size, value=self._size_html(size))

    def _size_html(self, size: str) -> str:
        own = f".rw .{self._name}"
        size += ";cursor:crosshair;user-select:none;touch-action:pan-y pinch-zoom" * bool(self._drag)
        return f"<style>{own}{{flex-grow:{self._weight:g}}}{own}>.bqplot{{{size};opacity:1}}</style>"

    def _header_html(self, title: str) -> str:
        return (
            f'<div class="rw-save">{_SAVE_BUTTONS}</div><div class="rw-title">{rich(title)}</div>'
            f'<div class="rw-legend">{legend_html([*self._shapes[1:], *self._shapes[:1]])}</div>'
        )

    def records(self, s: State) -> Iterator[Record]:
        picture = s(self.picture)
        x, y = picture.axes
        section = flat(picture.title or f"{y.label} against {x.label}")
        names = dict(enumerate(map(flat, x.categories or y.categories)))
        for shape in picture.shapes:
            for record in layer_records(section, shape.layer):
                yield record._replace(x=names.get(record.x, record.x))


def _meaning(picture: Picture) -> list[tuple[str, bool, tuple[str, ...]]]:
    """What the axes stand for. Curves can be compared only while that stays."""
    return [(axis.label, axis.log, tuple(axis.categories)) for axis in picture.axes]
