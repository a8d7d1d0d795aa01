"""Running the user's model: once for each point, here or on an executor, and whatever goes wrong."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import closing, suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

import numpy as np

from relwidgets._common.errors import InputError
from relwidgets._common.interrupt import checkpoint
from relwidgets.model.counting import count_calls, counting
from relwidgets.model.limit_state.formula import Formula, parse
from relwidgets.model.limit_state.function import Function

Point = dict[str, float]
# So many failed runs in a row are a breakdown, such as a lost licence, and say nothing of their points.
FAILURES_AT_FIRST, FAILURES_LATER = 4, 8


class Run(NamedTuple):
    x: Point
    g: float  # NaN if the run failed
    error: str = ""

    def described(self) -> str:
        where = ", ".join(f"{name} = {value:.5g}" for name, value in self.x.items())
        return f"at {where}: {self.error.rstrip('.') or 'no value'}"


class Breakdown(Exception):
    """No more runs can be made. The message says why."""


class _Outcome(NamedTuple):
    run: Run
    cause: BaseException | None = None
    lasting: bool = True  # whether the model itself gave it, and would again


def _words(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")[:300]


def _called(g: Formula | Callable[..., Any], names: Sequence[str], x: Point, *, here: bool) -> _Outcome:
    """Exactly one call: `Function` would try other kinds of argument, and compare the results."""
    arguments = {name: x[name] for name in names}
    try:
        with np.errstate(all="ignore"), counting(apart=True):
            given = (
                g({k: np.float64(v) for k, v in arguments.items()})
                if isinstance(g, Formula)
                else g(**arguments)
            )
    except Exception as error:
        # Not every exception survives the way back from another process.
        return _Outcome(Run(x, math.nan, _words(error)), error if here else None)
    with suppress(ValueError, TypeError):  # a ragged list
        if (
            (value := np.asarray(given)).size == 1
            and value.dtype.kind in "fiu"
            and not np.ma.is_masked(given)
        ):
            return _Outcome(Run(x, float(value.item()), "g is NaN" if np.isnan(value) else ""))
    return _Outcome(Run(x, math.nan, f"It returned {reprlib.repr(given)}, not one number"))


class Runner:
    """`keep` gets each run that is worth a file as it arrives, and `tick` a turn while runs are under way."""

    def __init__(
        self,
        limit_state: Formula | Function,
        executor: Executor | None,
        *,
        keep: Callable[[Run], None],
        tick: Callable[[], None],
        has_worked: bool,
    ) -> None:
        # As typed: a problem scales its modes by their scatter, which changes with the distributions.
        g = limit_state.function if isinstance(limit_state, Function) else parse(limit_state.text)
        self._task = partial(_called, g, tuple(limit_state.names), here=executor is None)
        self._executor, self._keep, self._tick, self._has_worked = executor, keep, tick, has_worked
        self._streak = 0
        self.calls = 0  # started, whatever became of them
        self.runs: list[Run] = []

    def __call__(self, points: list[Point]) -> list[Run]:
        """The runs in the order of the points, so that a result does not depend on which came first."""
        runs: dict[int, Run] = {}
        first_failure: _Outcome | None = None
        with closing(self._here(points) if self._executor is None else self._there(points)) as outcomes:
            for index, outcome in outcomes:
                runs[index], failed = outcome.run, math.isnan(outcome.run.g)
                if isinstance(outcome.cause, KeyboardInterrupt):
                    raise outcome.cause
                if outcome.lasting:
                    self._keep(outcome.run)
                self.runs.append(outcome.run)
                self._tick()
                self._streak, self._has_worked = (self._streak + 1) * failed, self._has_worked or not failed
                first_failure = first_failure or (outcome if failed else None)
                # On an executor failures tend to arrive first, so the batch is awaited.
                if first_failure and (self._executor is None or len(runs) == len(points)):
                    self._require_working(first_failure)
        return [runs[index] for index in range(len(points))]

    def _require_working(self, failure: _Outcome) -> None:
        if isinstance(failure.cause, BrokenExecutor):
            raise Breakdown(
                f"A worker died, and the executor with it: {_words(failure.cause)}"
            ) from failure.cause
        if self._streak >= (FAILURES_LATER if self._has_worked else FAILURES_AT_FIRST):
            message = f"The model failed {self._streak} times in a row, as {failure.run.described()}."
            raise Breakdown(message) from failure.cause

    def _count(self, calls: int) -> None:
        self.calls += calls
        count_calls(calls)

    def _here(self, points: list[Point]) -> Generator[tuple[int, _Outcome]]:
        for index, point in enumerate(points):
            checkpoint()
            self._count(1)
            yield index, self._task(point)

    def _there(self, points: list[Point]) -> Generator[tuple[int, _Outcome]]:
        assert self._executor is not None
        pending: dict[Future[_Outcome], int] = {}
        arrived: SimpleQueue[Future[_Outcome]] = SimpleQueue()
        refusal = None
        try:
            for index, point in enumerate(points):
                try:
                    future = self._executor.submit(partial(self._task, point))
                except Exception as error:  # shut down, broken, or unable to send the function
                    refusal = error
                    break
                self._count(1)
                pending[future] = index
                future.add_done_callback(arrived.put)
            for future in self._as_they_come(arrived, len(pending)):
                yield pending[future], _outcome_of(future, points[pending[future]])
                del pending[future]
        finally:
            for future, index in pending.items():
                if not future.done() and future.cancel():
                    self._count(-1)
                else:  # paid for, so it is kept although nobody waits for it
                    future.add_done_callback(partial(self._keep_late, points[index]))
        if refusal is not None:
            raise Breakdown(f"The executor takes no runs: {_words(refusal)}") from refusal

    def _as_they_come(self, arrived: SimpleQueue[Future[_Outcome]], n: int) -> Iterator[Future[_Outcome]]:
        while n:
            checkpoint()
            self._tick()
            try:
                future = arrived.get(timeout=0.05)
            except Empty:
                continue
            n -= 1
            yield future

    def _keep_late(self, point: Point, future: Future[_Outcome]) -> None:
        # Ctrl-C reaches the workers too, so a failure now is not the model's.
        run = _outcome_of(future, point).run
        if not math.isnan(run.g) and run not in self.runs:
            with suppress(InputError):
                self._keep(run)


def _outcome_of(future: Future[_Outcome], point: Point) -> _Outcome:
    try:
        error = future.exception()
    except CancelledError as cancelled:
        error = cancelled
    return future.result() if error is None else _Outcome(Run(point, math.nan, _words(error)), error, False)
