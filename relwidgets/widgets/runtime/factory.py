"""Makes a dashboard's widgets, changes them sparingly, and closes them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import ipywidgets
import numpy as np

W = TypeVar("W", bound=ipywidgets.Widget)
Updates = dict[ipywidgets.Widget, set[str]]
_LONG = 200  # numbers, from which on comparing an array costs less than drawing it again


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        return a.shape == b.shape and a.tobytes() == b.tobytes()
    return bool(a == b)


def _looks_same(new: Any, sent: Any) -> bool:
    """Whether a curve has changed only in its last digits, as a density of a fixed shape does in a drag."""
    if not (isinstance(new, np.ndarray) and isinstance(sent, np.ndarray) and new.shape == sent.shape):
        return False
    with np.errstate(all="ignore"):  # a gap in one of them is a change
        differences = np.where(np.isnan(new) & np.isnan(sent), 0.0, np.abs(new - sent))
        return bool(np.all(differences <= 1e-12 * np.fmax.reduce(np.abs(new), axis=None)))


class WidgetFactory:
    """All looks come from the style sheet, so the widgets share one Layout and one Style of each kind.

    That is a third of the usual number of widgets for the browser to load.
    """

    def __init__(self) -> None:
        self.layout = ipywidgets.Layout()
        self.send_frame: Callable[[Updates], None] | None = None  # sends a whole frame as one message
        self._styles: dict[type, ipywidgets.Widget] = {}
        self._made: dict[ipywidgets.Widget, dict[str, Any]] = {}  # with the traits last assigned
        self._sent: dict[ipywidgets.Widget, dict[str, Any]] = {}  # the long arrays that the browser has
        self._updates: Updates = {}
        self._depth = 0
        self.rearranging = 0  # frames that change a box's children, and that the browser has yet to apply

    def make(self, kind: type[W], classes: str = "", **traits: Any) -> W:
        if issubclass(kind, ipywidgets.DOMWidget):
            traits |= {"layout": self.layout, "_dom_classes": classes.split()}
        if issubclass(kind, ipywidgets.Button | ipywidgets.ToggleButton):
            traits.setdefault("tooltip", "")  # None would be shown as "null"
        style = getattr(getattr(kind, "style", None), "klass", None)
        if style is not None:
            if style not in self._styles:
                self._styles[style] = style()
            traits["style"] = self._styles[style]
        widget = kind(**traits)
        self._made[widget] = {}
        return widget

    def assign(self, widget: ipywidgets.Widget, **traits: Any) -> None:
        """Set the traits that differ from those last assigned. Not for what the visitor can change."""
        last = self._made[widget]
        changed = {
            name: value for name, value in traits.items() if name not in last or not _same(last[name], value)
        }
        if changed:
            last.update(changed)
            self.put(widget, **changed)

    def put(self, widget: ipywidgets.Widget, **traits: Any) -> None:
        """Set traits, and send them with the rest of the frame."""
        with widget.hold_sync():
            for name, value in traits.items():
                setattr(widget, name, value)
            if self.send_frame is not None and self._depth:
                names = {name for name in widget._states_to_send if self._is_news(widget, name)}
                self._updates.setdefault(widget, set()).update(names)
                widget._states_to_send.clear()
            else:
                self._sent.pop(widget, None)

    def _is_news(self, widget: ipywidgets.Widget, name: str) -> bool:
        value, sent = getattr(widget, name), self._sent.setdefault(widget, {})
        is_long = isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.size >= _LONG
        if is_long and _looks_same(value, sent.get(name)):
            return False
        sent[name] = value if is_long else None
        return True

    def mark(self, widget: ipywidgets.DOMWidget, name: str, on: bool) -> None:
        """Add or remove a CSS class."""
        if (name in widget._dom_classes) != on:
            others = [other for other in widget._dom_classes if other != name]
            self.assign(widget, _dom_classes=(*others, name) if on else tuple(others))

    @contextmanager
    def frame(self) -> Iterator[None]:
        """Gather the assignments within, to send them as one message."""
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
            if not self._depth:
                updates = {widget: names for widget, names in self._updates.items() if names and widget.comm}
                self._updates = {}
                if updates and self.send_frame is not None:
                    self.rearranging += any("children" in names for names in updates.values())
                    self.send_frame(updates)

    def assigned(self) -> Updates:
        """Every trait that has been assigned so far."""
        return {widget: set(traits) for widget, traits in self._made.items() if traits}

    def discard(self, widget: ipywidgets.Widget) -> None:
        self._made.pop(widget, None)
        self._sent.pop(widget, None)
        widget.close()

    def close(self) -> None:
        for widget in [*reversed(self._made), *self._styles.values(), self.layout]:
            self.discard(widget)
