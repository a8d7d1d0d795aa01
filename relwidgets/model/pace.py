"""Notices that a Python function is too slow for the work ahead, from the calls that are made anyway.

Calls are gathered in laps, and several laps in a row must be slow. So a first call that imports or compiles
decides nothing, and nor does a stall of the machine. The laps go on, as g may be slow only in the tails.
"""

from __future__ import annotations

import inspect
import math
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from time import perf_counter
from typing import Any, NamedTuple, Protocol

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_duration

WARN_FROM, REFUSE_FROM = 30.0, 1200.0  # seconds still to wait
_CHECK_POINTS, _CHECK_CALLS = 200_000, 200  # of a usual check; the second if g takes arrays
# What a page calls on a move of a slider, and on one with the curves in view, as (points, calls).
_MOVE, _CURVES = (50, 10), (5000, 40)
_LAPS = 4
_LAP, _EXCESS = 1.0, 0.08  # seconds: a lap ends after the first, or once it is the second behind the limit
_GROWTH, _LARGE = 4, 32  # of the trial arrays; and the points from which an array is worth them
_BUDGET = "rw.assess(problem, budget=200), which calls g at most 200 times"
_CURES = {
    "explore": "rw.explore(problem, budget=200), which calls g at most 200 times and then follows at once",
    "assess_system": "rw.assess(system.problem, budget=200), which calls each mode at most 200 times",
    "solve_checked": f"solve_for, which needs only FORM, and check its value with {_BUDGET}",
}


class _Stop(BaseException):
    """Carries an error past the solvers, which would take it for g's own and call g undefined there."""


class Timed(Protocol):
    """A `Function`. Its `rows` are the points that it is working on."""

    function: Callable[..., Any]

    @property
    def takes_arrays(self) -> bool: ...

    def accepts(self, rows: Any, size: int) -> bool: ...


def _depth_of_caller() -> int:
    """The `stacklevel` that points at the user's own line."""
    frame, depth = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("relwidgets", "contextlib"):
        frame, depth = frame.f_back, depth + 1
    return depth


class _Work(NamedTuple):
    seconds: float
    calls: int
    points: int


class Pace:
    """The speed of g in one task. A call does a share of the task, so its time foretells the whole."""

    def __init__(self, task: str, checks: int, is_sample: bool) -> None:
        self._task, self._points, self._calls = task, checks * _CHECK_POINTS, checks * _CHECK_CALLS
        # Trials add to a result's count of calls, so they are kept for when a refusal is at stake.
        self._slow_point = (WARN_FROM if is_sample else REFUSE_FROM) / self._points
        self.is_idle = True  # not within g, which may evaluate other problems
        self._laps: deque[_Work] = deque(maxlen=_LAPS)
        self._latest: deque[_Work] = deque(maxlen=9 * is_sample)
        self._lap_seconds, self._lap_calls, self._lap_points = 0.0, 0, 0
        self._spent = self._done = 0.0  # before this lap: the seconds, and the share of the task
        self._slow_calls = 0  # in a row
        self._was_slow_on_large = False
        self._takes_arrays, self._function = True, 0  # of the function in hand: a system has several
        self._tried: dict[int, bool] = {}  # by id, whether a function took the trial arrays
        self._has_warned = False

    def call(self, g: Timed, arguments: Mapping[str, Any], points: int, rows: Any) -> Any:
        self.is_idle = False
        try:
            self._function = id(g.function)
            self._takes_arrays = self._tried.get(self._function, True) and g.takes_arrays
            if (
                self._takes_arrays
                and self._may_loop()
                and rows.columns
                and (points > _LARGE or self._slow_calls >= 3)
            ):
                self._try_arrays(partial(g.accepts, rows))
            start = perf_counter()
            try:
                value = g.function(**arguments)
            except Exception:
                if points == 1:  # a run that fails takes its time too, but a refusal of arrays tells nothing
                    self._note(perf_counter() - start, points)
                raise
            self._note(perf_counter() - start, points)
            return value
        finally:
            self.is_idle = True

    def _share(self, calls: int, points: int) -> float:
        """An array's time may be the call's or its points'. Counting both errs on the short side."""
        return points / self._points + self._takes_arrays * calls / self._calls

    def _wholes(self, works: Iterable[_Work]) -> list[float]:
        return sorted(work.seconds / self._share(work.calls, work.points) for work in works)

    def _note(self, seconds: float, points: int) -> None:
        self._slow_calls = self._slow_calls + 1 if seconds > points * self._slow_point else 0
        if points > _LARGE and self._slow_calls:
            self._was_slow_on_large = True
        if self._latest.maxlen:
            self._latest.append(_Work(seconds, 1, points))
        self._lap_calls += 1
        self._lap_points += points
        self._lap_seconds = seconds = self._lap_seconds + seconds
        if seconds < _EXCESS or seconds < self._spent / 10:  # long work is ended only on long evidence
            return
        share = self._share(self._lap_calls, self._lap_points)
        if seconds >= min(_LAP, _EXCESS + REFUSE_FROM * share):
            self._laps.append(_Work(seconds, self._lap_calls, self._lap_points))
            self._spent, self._done = self._spent + seconds, self._done + share
            self._lap_seconds, self._lap_calls, self._lap_points = 0.0, 0, 0
            if len(self._laps) == _LAPS:
                self._judge(*self._wholes(self._laps)[:2], by_point=not self._takes_arrays)

    def _may_loop(self) -> bool:
        """Whether it is still open if g is slow for each point of an array, as with `np.vectorize`."""
        return (self._slow_calls >= 2 or self._was_slow_on_large) and self._function not in self._tried

    def _try_arrays(self, accepts: Callable[[int], bool]) -> None:
        """Time small arrays of growing size, since a large one could not be stopped."""

        def seconds_for(size: int) -> float:
            start = perf_counter()
            self._takes_arrays = self._tried[self._function] = accepts(size)
            return perf_counter() - start

        size, before = 2, math.inf
        if self._was_slow_on_large:  # perhaps in only some rows, which two would miss
            size = _LARGE
        while (seconds := seconds_for(size)) > size * self._slow_point and self._takes_arrays:
            if seconds > 2.5 * before and (seconds := min(seconds, seconds_for(size))) > 2.5 * before:
                whole = (seconds - before) / (size - size / _GROWTH) * self._points
                self._judge(whole, whole, by_point=True)
                return
            size, before = _GROWTH * size, seconds

    def conclude(self) -> None:
        """Judge by the latest calls, as a sample of the work may be too short for the laps."""
        if len(wholes := self._wholes(self._latest)) >= 5:
            whole = wholes[len(wholes) // 2]
            self._judge(whole, whole, by_point=not self._takes_arrays)

    def _judge(self, least: float, likely: float, *, by_point: bool) -> None:
        """Both are seconds for the whole task."""
        left = 1 - self._done
        # Who was told that it goes on is not turned away for a slight change of pace.
        if least * left > REFUSE_FROM * (3 if self._has_warned else 1):
            insist = "To wait all the same, put the call under `with relwidgets.solvers.no_time_limit():`."
            raise _Stop(InputError(f"{self._forecast(likely, by_point)} Use {self._cure()}. {insist}"))
        is_open = likely * left > REFUSE_FROM or (self._may_loop() and not by_point)
        if least * left > WARN_FROM and not (self._has_warned or is_open):
            self._has_warned = True
            message = f"{self._forecast(likely, by_point)} It carries on. For less, use {self._cure()}."
            try:
                warnings.warn(message, stacklevel=_depth_of_caller())
            except Warning as error:  # the user has asked for errors
                raise _Stop(error) from None

    def _cure(self) -> str:
        return _CURES.get(self._task, _BUDGET)

    def _forecast(self, whole: float, by_point: bool) -> str:
        count, about = (self._points, "about") if by_point else (self._calls, "at least")
        each, wait = whole / count, format_duration(whole)
        start = f"The limit state takes {format_duration(each)} for each {'point' if by_point else 'array'}"
        if self._task != "explore":
            return f"{start}, and {self._task} needs some {count:,}. That would take {about} {wait}."
        move, curves = (format_duration(each * work[not by_point]) for work in (_MOVE, _CURVES))
        return (
            f"{start}. So each move of a slider would take {about} {move}, or {curves} with the curves "
            f"in view, and each verdict {wait}."
        )


_open: ContextVar[Pace | None] = ContextVar("pace", default=None)
_is_patient: ContextVar[bool] = ContextVar("is_patient", default=False)


def timed(g: Timed, arguments: Mapping[str, Any], points: int, rows: Any) -> Any:
    """Call the user's function, for so many points of the rows."""
    pace = _open.get()
    if pace is None or not pace.is_idle:
        return g.function(**arguments)
    return pace.call(g, arguments, points, rows)


@contextmanager
def watched(task: str, checks: int = 1, *, is_sample: bool = False) -> Iterator[None]:
    """Warn or refuse if g is too slow for a task that costs so many checks. The outermost task counts.

    With `is_sample`, the block is only a foretaste of the task, and is judged at its end too.
    """
    if _is_patient.get() or _open.get() is not None:
        yield
        return
    token = _open.set(pace := Pace(task, checks, is_sample))
    try:
        yield
        if is_sample:
            pace.conclude()
    except _Stop as stop:
        raise stop.args[0] from None
    finally:
        _open.reset(token)


@contextmanager
def no_time_limit() -> Iterator[None]:
    """Within this block a slow limit state is neither refused nor warned of.

    Without a budget, `assess`, `explore`, `report`, `assess_system`, `pf_bounds` and `solve_checked` time a
    Python function as they call it. They warn if more than 30 s of work lie ahead, and raise an `InputError`
    if more than 20 minutes do. For `assess` that is 0.15 ms and 6 ms a point.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.solvers import no_time_limit
    >>> problem = rw.Problem(lambda R, E: R - E, {"R": rw.Normal(10, std=1.2), "E": rw.Normal(4, std=1.6)})
    >>> with no_time_limit():
    ...     print(round(rw.assess(problem, seed=1).beta, 1))
    3.0
    """
    token = _is_patient.set(True)
    try:
        yield
    finally:
        _is_patient.reset(token)
