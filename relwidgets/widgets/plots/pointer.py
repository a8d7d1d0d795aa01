"""The pointer over a plot. Its other end is static/pointer.js."""

import anywidget
from traitlets import List

from relwidgets.widgets.theme import static

from .axes import Axis, Span
from .ticks import round_step, tidy

_POSITIONS = 500  # at most, along an axis: about one a pixel


class Pointer(anywidget.AnyWidget):
    """bqplot's own dragging sends every move, however busy the kernel is, and overwrites the mark's data."""

    _esm = static("pointer.js")
    # How far across and up the axes it is, from 0 to 1, and whether it is still pressed. Nothing is sent
    # back, since anywidget fails on each message for a script that was slow to load.
    at: List[float] = List().tag(sync=True, echo_update=False)


def value_at(fraction: float, axis: Axis, span: Span) -> float:
    """The value so far along an axis, rounded so that a control's box can show it."""
    place = span[0] + min(max(fraction, 0.0), 1.0) * (span[1] - span[0])
    if axis.log:
        return float(f"{10**place:.3g}")
    step = round_step(abs(span[1] - span[0]) / _POSITIONS)
    return tidy(round(place / step) * step)
