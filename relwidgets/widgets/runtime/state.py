"""What a dashboard's functions see: the controls' values, and each other's remembered results."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from relwidgets._common.errors import InputError, suggestion

T = TypeVar("T")
Reads = dict[Hashable, Any]
_MEMO_LIMIT = 5000  # reached only by functions that are made anew at each call
_ABSENT = object()
REFUSED, FOCUS = "page.refused", "page.focus"  # among the values, though no control's


class Focus(NamedTuple):
    """What the task in hand keeps in view."""

    inputs: frozenset[str] | None  # the keys of controls and the labels of buttons; None for all
    hidden: frozenset[str]


class Call(NamedTuple):
    function: Callable[..., Any]
    args: tuple[Hashable, ...] = ()


class SlowRead(NamedTuple):
    """Stands among a function's reads for a result from the background."""

    call: Call
    dims: bool  # whether the view should look stale while the result is


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a call gave, and the values that it read. It holds for as long as they do."""

    reads: Reads
    value: Any = None
    error: Exception | None = None
    done: bool = True

    @cached_property
    def slow_reads(self) -> list[SlowRead]:
        return [key for key in self.reads if type(key) is SlowRead]

    def unwrap(self) -> Any:
        if self.error is not None:
            raise self.error.with_traceback(None)
        return self.value


@dataclass(frozen=True)
class Snapshot:
    """The page at one moment. Its mappings are replaced, never changed, so threads can share them."""

    values: Mapping[str, Any]
    outcomes: Mapping[Call, Outcome]  # of the slow calls
    memo: dict[Call, Outcome]

    def look_up(self, key: Any) -> Any:
        if isinstance(key, SlowRead):
            outcome = self.outcomes.get(key.call)
            return outcome, outcome is not None and self.holds(outcome.reads)
        return self.values.get(key, _ABSENT)

    def holds(self, reads: Reads) -> bool:
        if reads.items() <= self.values.items():  # the usual case, and far quicker for a large problem
            return True
        get: Callable[[Any], Any] = self.values.get
        others = ((key, then) for key, then in reads.items() if get(key) is not then)
        return all((now := self.look_up(key)) is then or now == then for key, then in others)

    def without_outdated(self) -> Snapshot:
        """A copy for keeping or exporting, where nothing could show that a slow result is stale."""
        fresh = {call: outcome for call, outcome in self.outcomes.items() if self.holds(outcome.reads)}
        return Snapshot(self.values, fresh, dict(self.memo))

    def having(self, values: Mapping[str, Any]) -> Snapshot:
        return Snapshot({**self.values, **values}, self.outcomes, self.memo)

    def apart(self) -> State:
        """Its state away from the page, where no task hides anything and slow functions run at once."""
        return State(Snapshot({**self.values, FOCUS: None}, {}, dict(self.memo)), report=lambda *_: None)

    def outcome(self, call: Call, caller: State | None = None) -> Outcome:
        """The call's outcome, computed only if something that it read has changed."""
        known = self.memo.get(call)
        if known is not None and self.holds(known.reads):
            return known
        reads: Reads = {}
        # A caller takes these reads over at the end. A job must know them at once, to be stopped in time.
        if caller and caller._report:
            state = State(self, (*caller._sinks, reads), caller._report)
        else:
            state = State(self, (reads,))
        try:
            outcome = Outcome(reads, call.function(state, *call.args))
        except Exception as error:
            outcome = Outcome(reads, error=error)
        if len(self.memo) > _MEMO_LIMIT:
            self.memo.clear()
        self.memo[call] = outcome
        return outcome


class State:
    """The argument `s` of every function on a dashboard.

    `s.key` or `s["key"]` is a control's value, and `"key" in s` says whether it has one. `s(f, *args)` is
    `f(s, *args)`, computed once for all the views that ask. A function is run again only when a value that
    it read has changed, so it must depend on nothing else.

    Parameters
    ----------
    snapshot, sinks, report
        Given by the dashboard, which makes every state. `Dashboard.state` is the present one.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        sinks: tuple[Reads, ...] = (),
        report: Callable[[float, Any], None] | None = None,
    ) -> None:
        self._snapshot = snapshot
        self._sinks = sinks
        self._report = report

    def _read(self, key: Hashable) -> Any:
        value = self._snapshot.look_up(key)
        for sink in self._sinks:
            sink[key] = value
        return value

    def __getitem__(self, key: str) -> Any:
        value = self._read(key)
        if value is _ABSENT:
            raise InputError(f"There is no control {key!r}. {suggestion(key, self._snapshot.values)}")
        return value

    def __contains__(self, key: str) -> bool:
        return self._read(key) is not _ABSENT

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        return self[key]

    def __call__(self, function: Callable[..., T], *args: Hashable) -> T:
        """`function(s, *args)`, computed once for all the views that ask."""
        return self._taken(self._snapshot.outcome(Call(function, args), self))

    def given(self, values: Mapping[str, Any]) -> State:
        """The state as it would be with other values, for asking "what if". No other control follows them.

        Parameters
        ----------
        values : mapping
            The other values by key.
        """
        for key in (*values, *self._snapshot.values):  # what is found there may rest on any of them
            self[key]
        return self._snapshot.having(values).apart()

    def _taken(self, outcome: Outcome) -> Any:
        for sink in self._sinks:
            sink.update(outcome.reads)
        return outcome.unwrap()

    def slow(
        self, function: Callable[..., T], *args: Hashable, stale: Literal["dim", "keep", "drop"] = "dim"
    ) -> T | None:
        """The latest result of a function that runs in the background.

        It starts when the controls rest. Until it has a result, this gives None.

        Parameters
        ----------
        function : callable
            It is called as `function(s, *args)`.
        *args
            Further arguments, which must be hashable.
        stale : {"dim", "keep", "drop"}
            An outdated result is returned and dims the view, is returned without that, or gives None.
        """
        if self._report is not None:  # already in the background
            known = self._snapshot.outcomes.get(Call(function, args))
            is_in = known is not None and known.done and self._snapshot.holds(known.reads)
            return self._taken(known) if known and is_in else self(function, *args)
        outcome, fresh = self._read(SlowRead(Call(function, args), stale == "dim"))
        if fresh:
            return outcome.unwrap()
        return outcome.value if stale != "drop" and outcome is not None else None

    def progress(self, fraction: float, partial: Any = None) -> None:
        """Report from inside a slow function. Elsewhere it does nothing.

        Parameters
        ----------
        fraction : float
            How far the work is, from 0 to 1.
        partial : optional
            A result so far, which `slow` hands to the views.
        """
        if self._report is not None:
            self._report(fraction, partial)


def is_shown(s: State, name: str) -> bool:
    """Whether the task in hand leaves something in view, as in `visible=lambda s: is_shown(s, "table")`.

    Parameters
    ----------
    s : State
        The page's state.
    name : str
        A name that a `Task` may list under `hide` or `conceal`.
    """
    return FOCUS not in s or s[FOCUS] is None or name not in s[FOCUS].hidden


def shows_refusal(s: State) -> bool:
    """Whether a box shows an entry that was refused, so that the values are not what the page says."""
    return REFUSED in s and s[REFUSED]
