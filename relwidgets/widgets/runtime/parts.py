"""The three kinds of thing on a dashboard: any part, a control that holds a value, a view that shows one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from html import escape
from typing import Any, NamedTuple, TypeVar

import ipywidgets

from relwidgets._common.errors import ConvergenceError, InputError

from .markup import rich
from .session import Frame, Session, Sets
from .state import Call, Outcome, State

W = TypeVar("W", bound=ipywidgets.Widget)
Visible = Callable[[State], bool] | None


class Record(NamedTuple):
    """A line of the CSV."""

    section: str
    name: str
    x: Any
    value: Any
    unit: str = ""


def resolve(given: Any, s: State) -> Any:
    """A setting that is either a value or a function of the state."""
    return s(given) if callable(given) else given


class Part:
    """Its widgets are made when it is first shown, and only changed after that."""

    session: Session
    _wide = False  # whether the column that holds it must be wider

    def __init__(self, parts: Sequence[Part] = (), visible: Visible = None) -> None:
        for part in parts:
            if not isinstance(part, Part):
                raise InputError(f"A dashboard holds controls, views and groups of them, not {part!r:.60}.")
        self.parts = list(parts)
        self.visible = visible
        self._widget: ipywidgets.DOMWidget | None = None
        self._made: list[ipywidgets.Widget] = []

    @property
    def widget(self) -> ipywidgets.DOMWidget:
        if self._widget is None:
            self._widget = self.build()
        return self._widget

    @property
    def is_built(self) -> bool:
        return self._widget is not None

    def build(self) -> ipywidgets.DOMWidget:
        raise NotImplementedError

    def make(self, kind: type[W], classes: str = "", **traits: Any) -> W:
        widget = self.session.factory.make(kind, classes, **traits)
        self._made.append(widget)
        return widget

    def adopt(self, session: Session) -> None:
        if getattr(self, "session", session) is not session:
            raise InputError(f"This {type(self).__name__} is already on another dashboard. Make a new one.")
        self.session = session
        for part in self.parts:
            part.adopt(session)

    def refresh(self, frame: Frame) -> None:
        """Bring the widgets up to date. Called only while the part can be seen."""

    def _implied(self, link: Mapping[str, Any]) -> Mapping[str, Any]:
        """Values for its controls that are younger than this link, where their first ones will not do."""
        return {}

    def _inputs(self) -> Iterator[str]:
        """The keys of its controls and the labels of its buttons."""
        for part in self.parts:
            yield from part._inputs()

    def _stays_among(self, inputs: frozenset[str]) -> bool:
        """Whether it stays in view while a task shows only these inputs. A view does."""
        own = set(self._inputs())
        return not own or not own.isdisjoint(inputs)

    def is_visible(self, frame: Frame) -> bool:
        if frame.inputs is not None and not self._stays_among(frame.inputs):
            return False
        return self.visible is None or bool(frame.outcome(self.visible).value)

    def records(self, s: State) -> Iterator[Record]:
        for part in self.parts:
            try:
                if part.visible is None or s(part.visible):
                    yield from part.records(s)
            except (InputError, ConvergenceError) as error:  # the other parts keep their place
                yield Record("Error", "", "", str(error))

    def lines(self, s: State) -> Iterator[str]:
        """What it says, in words, for viewers that have no widgets."""
        for part in self.parts:
            with suppress(Exception):  # the dashboard lists its errors itself
                if part.visible is None or s(part.visible):
                    yield from part.lines(s)

    def discard(self) -> None:
        for part in self.parts:
            part.discard()
        for widget in self._made:
            self.session.factory.discard(widget)


class Control(Part):
    """Holds the value `s[key]`. After it changes, `sets(s)` may give other controls new values."""

    def __init__(
        self, key: str, label: str, value: Any, *, unit: str = "", sets: Sets = None, visible: Visible = None
    ) -> None:
        super().__init__(visible=visible)
        self.key = key
        self.label = label
        self.unit = unit
        self.initial = value
        self.sets = sets
        self._displaying = False

    def checked(self, value: Any, s: State) -> Any:
        """The value as it is stored. It may come from a stranger's link, so anything else is refused."""
        raise NotImplementedError

    def carried(self, value: Any, s: State) -> Any:
        """The value to keep when other controls have changed."""
        return value

    def display(self, value: Any, frame: Frame) -> None:
        raise NotImplementedError

    def _inputs(self) -> Iterator[str]:
        yield self.key

    def restore(self) -> None:
        """Forget what the visitor did to the widgets, on Reset."""

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        session.register(self)

    def refresh(self, frame: Frame) -> None:
        self.widget  # noqa: B018
        self._displaying = True
        try:
            self.display(frame.now.values[self.key], frame)
        finally:
            self._displaying = False

    @property
    def value(self) -> Any:
        return self.session.now.values[self.key]

    def listen(self, widget: ipywidgets.Widget, react: Callable[[Any], None]) -> None:
        """Call `react` with each value that the visitor gives the widget."""

        def on_change(change: Any) -> None:
            with self.session.lock:
                if self._displaying:
                    return
                if isinstance(widget, ipywidgets.Text | ipywidgets.Textarea) and widget.value != change.new:
                    # A refresh held the lock and wrote over the entry, which must stay if it is refused.
                    self._displaying = True
                    widget.value = change.new
                    self._displaying = False
                self.session.attempt(lambda: react(change.new))

        widget.observe(on_change, "value")

    def keeps_entry(self, box: ipywidgets.DOMWidget, text: str, frame: Frame) -> bool:
        """Whether the box has a refused entry in place of `text`. It stays as long as its message does."""
        refused = self.session.complaint is not None and box.value != text
        self.session.factory.mark(box, "rw-refused", refused)
        frame.refused |= refused
        return refused

    def submit(self, value: Any, *, dragged: bool = False) -> None:
        self.session.change({self.key: value}, dragged=dragged)

    def labelled(self, classes: str, *inputs: ipywidgets.DOMWidget) -> ipywidgets.DOMWidget:
        unit = f'<span class="rw-unit">, {rich(self.unit)}</span>' if self.unit else ""
        html = f'<span data-key="{escape(self.key)}">{rich(self.label)}{unit}</span>'
        label = self.make(ipywidgets.HTML, "rw-label", value=html)
        return self.make(ipywidgets.Box, f"rw-control {classes}", children=(label, *inputs))

    def records(self, s: State) -> Iterator[Record]:
        yield Record("Settings", self.key, "", s[self.key], self.unit)


class View(Part):
    """Shows the frozen result of `picture(s)`, and computes nothing itself."""

    def __init__(self, *, visible: Visible = None) -> None:
        super().__init__(visible=visible)
        self._shown: tuple[Outcome, Outcome | None] | None = None

    def picture(self, s: State) -> Any:
        raise NotImplementedError

    def show(self, picture: Any, pinned: Any, frame: Frame) -> None:
        raise NotImplementedError

    def show_failure(self) -> None:
        """By default the last picture stays, dimmed."""

    def rest(self, frame: Frame) -> None:
        """Called in place of `show` when the picture is unchanged and axes may move."""

    def refresh(self, frame: Frame) -> None:
        outcome = frame.outcome(self.picture)
        pinned = frame.pinned.outcome(Call(self.picture)) if frame.pinned else None
        widget = self.widget
        stale = outcome.error is not None or self._awaits_renewal(outcome)
        try:
            if outcome.error is not None:
                self.show_failure()
            elif self._shown != (outcome, pinned):
                self.show(outcome.value, pinned.value if pinned else None, frame)
            elif frame.refit != "hold":
                self.rest(frame)
            self._shown = outcome, pinned
        except Exception as error:
            frame.errors.append(error)
            stale, self._shown = True, None
        self.session.factory.mark(widget, "rw-stale", stale)

    def _awaits_renewal(self, outcome: Outcome) -> bool:
        """Whether a slow result in it is outdated, or on its way. An unpressed button's is neither."""
        for key in outcome.slow_reads:
            if key.dims:
                latest, fresh = outcome.reads[key]
                if not fresh and (latest is not None or key.call not in self.session.buttons):
                    return True
        return False
