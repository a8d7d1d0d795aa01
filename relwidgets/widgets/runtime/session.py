"""The one mechanism behind every dashboard: take a change, recompute what it touches, show errors."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, NamedTuple, Protocol

from relwidgets._common.errors import InputError, suggestion

from .background import REST, Background
from .factory import WidgetFactory
from .state import FOCUS, REFUSED, Call, Focus, Outcome, Snapshot, State

Sets = Callable[[State], Mapping[str, Any]] | None


class ValueHolder(Protocol):
    """What a session needs of a control. `Control` says what each member means."""

    key: str
    initial: Any
    sets: Sets

    def checked(self, value: Any, s: State) -> Any: ...
    def carried(self, value: Any, s: State) -> Any: ...
    def restore(self) -> None: ...


class Joined(NamedTuple):
    """The controls of one part, and their values when they last joined."""

    controls: dict[str, ValueHolder]
    values: dict[str, Any]


@dataclass
class Frame:
    """One pass over the visible parts, and what they report back."""

    now: Snapshot
    pinned: Snapshot | None
    refit: str  # what axes may do: "hold" still, change "if needed", or start "afresh"
    errors: list[Exception] = field(default_factory=list)
    wanted: set[Call] = field(default_factory=set)
    refused: bool = False  # some box shows an entry that was not taken

    @property
    def inputs(self) -> frozenset[str] | None:
        """The only controls and buttons to show, if the task in hand names some."""
        focus = self.now.values[FOCUS]
        return focus and focus.inputs

    def outcome(self, function: Callable[..., Any]) -> Outcome:
        outcome = self.now.outcome(Call(function))
        if outcome.error is not None:
            self.errors.append(outcome.error)
        for read in outcome.slow_reads:
            self.wanted.add(read.call)
        return outcome


class Session:
    """One dashboard's values and slow work. It knows the page only through the functions that it is given.

    `adopt` has every part join, `draw` refreshes the parts, and `report` then shows the errors and the jobs.
    """

    def __init__(
        self,
        factory: WidgetFactory,
        *,
        adopt: Callable[[Session], None],
        draw: Callable[[Frame], None],
        report: Callable[[Frame], None],
        download: Callable[[str, str], None],
    ) -> None:
        self.factory = factory
        self.download = download  # takes a file's name and its text
        self.lock = threading.RLock()
        self.background = Background(self.lock, self._rest, self._receive)
        self.now = Snapshot({REFUSED: False, FOCUS: None}, {}, {})
        self.pinned: Snapshot | None = None
        self.controls: dict[str, ValueHolder] = {}
        self.buttons: dict[Call, Callable[[Outcome], None] | None] = {}  # calls that run only on request
        self.complaint: Exception | None = None  # about the last input; the next valid one clears it
        self.gripped = False  # a slider is held, though perhaps not moving
        self.closed = False
        self._adopt_parts, self._draw, self._report = adopt, draw, report
        self._pending: dict[str, Any] = {}
        self.has_unlisted = False  # some controls cannot be listed just now, as their list raises an error
        self._parked: dict[str, Any] = {}  # a link's values for those, until they come
        self._adopt({})

    @property
    def state(self) -> State:
        return State(self.now)

    def register(self, control: ValueHolder) -> None:
        """Give a control its value: the one being set, else the one it had, else its first."""
        key = control.key
        if self.controls.setdefault(key, control) is not control:
            raise InputError(f"Two controls have the key {key!r}. Rename one.")
        if key in self._pending:
            value = control.checked(self._pending.pop(key), self.state)
        else:
            value = control.carried(self.now.values.get(key, control.initial), self.state)
            if key in self._parked:
                with suppress(InputError):
                    value = control.checked(self._parked.pop(key), self.state)
        if key not in self.now.values or self.now.values[key] is not value:
            self.now = self.now.having({key: value})

    def adopt_closed(self, adopt: Callable[[], None], last: Joined | None) -> Joined:
        """Have a part join whose controls depend only on each other. While none changes, it is not walked."""
        if (
            last
            and self._pending.keys().isdisjoint(last.values)
            and last.values.items() <= self.now.values.items()
        ):
            self.controls |= last.controls
            return last
        count = len(self.controls)
        adopt()
        controls = dict(islice(self.controls.items(), count, None))
        return Joined(controls, {key: self.now.values[key] for key in controls})

    def _adopt(self, changes: Mapping[str, Any], *, afresh: bool = False) -> None:
        """Walk the parts in order, so that one control can bring others into being."""
        self.controls, self._pending = {}, dict(changes)
        self.has_unlisted, self._parked = False, {} if afresh else self._parked
        self._adopt_parts(self)
        if afresh and self.has_unlisted:
            self._parked, self._pending = self._pending, {}
        for key in self._pending:
            raise InputError(f"There is no control {str(key)[:40]!r}. {suggestion(key, self.controls)}")

    def _has(self, values: Mapping[str, Any]) -> bool:
        return values.keys() <= self.controls.keys() and values.items() <= self.now.values.items()

    def _set(self, changes: Mapping[str, Any], *, afresh: bool = False) -> None:
        before = self.now
        if afresh:
            self.now = replace(before, values={REFUSED: False, FOCUS: before.values[FOCUS]})
        self._adopt(changes, afresh=afresh)
        for key in () if afresh else changes:
            sets = self.controls[key].sets if key in self.controls else None
            if sets is not None and before.values.get(key) != self.now.values[key]:
                further = {k: v for k, v in sets(self.state).items() if k not in changes}
                if not self._has(further):
                    self._adopt(further)

    @contextmanager
    def trying(self, values: Mapping[str, Any]) -> Iterator[State]:
        """Within, the controls are as if a visitor had set these after Reset. The page sees none of it."""
        with self.lock:
            before, parked = self.now, self._parked
            try:
                self._set({}, afresh=True)
                self._set(values)
                yield self.now.apart()
            finally:
                self.now, self._parked = before, parked
                self._adopt({})

    def focus_on(self, focus: Focus | None) -> None:
        self.now = self.now.having({FOCUS: focus})

    def change(
        self,
        changes: Mapping[str, Any],
        *then: Mapping[str, Any],
        dragged: bool = False,
        afresh: bool = False,
    ) -> None:
        """Set these values, and `then` those, or if one is refused, none.

        `afresh` starts from the first values, and takes `changes` as a whole case that nothing follows.
        """
        with self.lock, self.factory.frame():
            before = self.now
            try:
                self._set(changes, afresh=afresh)
                for values in then:
                    self._set(values)
            except Exception:
                self.now = before
                self._adopt({})
                raise
            if afresh:
                self.background.cancel(self.background.jobs)
                self.now = replace(self.now, outcomes={})
                for control in self.controls.values():
                    control.restore()
            self.complaint = None
            self.background.drop_outdated(self.now)
            self.background.disturb(REST if dragged else 0.05)
            self.refresh("hold" if dragged else "afresh")

    def attempt(self, action: Callable[[], Any]) -> None:
        """Run a widget's callback. An exception there would vanish, so it goes on the page."""
        with self.lock, self.factory.frame():
            try:
                action()
            except Exception as error:
                self.complaint = error
                self.refresh()

    def refresh(self, refit: str = "hold") -> None:
        """Draw the page and, if the controls rest, start the slow work that its views still lack."""
        with self.lock, self.factory.frame():
            if self.closed:
                return
            frame = Frame(self.now, self.pinned, refit, [self.complaint] if self.complaint else [])
            self._draw(frame)
            if frame.refused != self.now.values[REFUSED]:  # only the controls know, and verdicts depend on it
                self.now = self.now.having({REFUSED: frame.refused})
                self.background.drop_outdated(self.now)
                self.refresh(refit)
                return
            for call in frame.wanted - set(self.buttons) if self.background.calm.is_set() else ():
                outcome = self.now.outcomes.get(call)
                if outcome is None or not outcome.done or not self.now.holds(outcome.reads):
                    self.background.start(call, self.now)
            self._report(frame)

    def pin(self, on: bool) -> None:
        self.pinned = self.now.without_outdated() if on else None
        self.refresh("if needed")

    def request(self, call: Call) -> None:
        """Start a button's work, or stop it if it is running."""
        if self.complaint:  # a refused entry leaves with it, which must not outdate the work
            self.complaint = None
            self.refresh()
        if call in self.background.jobs:
            self.background.cancel([call])
        else:
            self.background.start(call, self.now)
        self.refresh()

    def launch(self, call: Call, on_done: Callable[[Outcome], None]) -> None:
        """Start a part's own work at once, in place of any earlier run. Reset drops it, as it does all."""
        self.buttons[call] = on_done
        self.background.cancel([call])
        self.background.disturb(0)
        self.request(call)

    def close(self) -> None:
        with self.lock:
            self.closed = True
            self.background.cancel(self.background.jobs)

    def _rest(self) -> None:
        self.refresh("hold" if self.gripped else "if needed")

    def _receive(self, call: Call, outcome: Outcome | None) -> None:
        on_done = self.buttons.get(call)
        if outcome is not None and on_done is None:
            self.now = replace(self.now, outcomes={**self.now.outcomes, call: outcome})
        elif outcome is not None and on_done is not None and outcome.done and self.now.holds(outcome.reads):
            self.attempt(lambda: on_done(outcome))
        if self.background.calm.is_set():
            self._rest()
