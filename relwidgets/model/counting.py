"""Counts the points at which a limit state is called."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


class Calls:
    """`n` is the number of points so far. They count for the blocks around this one too."""

    __slots__ = ("_outer", "n")

    def __init__(self, outer: Calls | None) -> None:
        self.n, self._outer = 0, outer

    def add(self, points: int) -> None:
        self.n += points
        if self._outer is not None:
            self._outer.add(points)


_open: ContextVar[Calls | None] = ContextVar("calls", default=None)


def count_calls(points: int) -> None:
    """Add to the counts that are open in this thread."""
    if (calls := _open.get()) is not None:
        calls.add(points)


@contextmanager
def counting(*, apart: bool = False) -> Iterator[Calls]:
    """Count the calls that this thread makes in the block. With `apart`, no block around it sees them.

    So another thread or process counts apart, and hands its number to `count_calls` in the first.
    """
    calls = Calls(None if apart else _open.get())
    token = _open.set(calls)
    try:
        yield calls
    finally:
        _open.reset(token)


@contextmanager
def counting_by_hand() -> Iterator[Calls]:
    """Only what is added to the given count is counted: a Python g may itself evaluate other problems."""
    calls, token = Calls(_open.get()), _open.set(None)
    try:
        yield calls
    finally:
        _open.reset(token)


def with_evaluations(solver: Callable[P, T]) -> Callable[P, T]:
    """Set the field `evaluations` of a solver's result, or of each in a tuple, to the calls that it made."""

    @wraps(solver)
    def run(*args: P.args, **options: P.kwargs) -> Any:
        with counting() as calls:
            result: Any = solver(*args, **options)
        if isinstance(result, tuple):
            return tuple(replace(each, evaluations=calls.n) for each in result)
        return replace(result, evaluations=calls.n)

    return run
