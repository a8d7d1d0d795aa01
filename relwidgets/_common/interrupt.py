"""Lets whoever starts a long calculation pause or abandon it, without the solvers knowing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_supervisor: ContextVar[Callable[[], None] | None] = ContextVar("supervisor", default=None)


class Cancelled(BaseException):
    """Unwinds an abandoned calculation. Not an `Exception`, so that no handler takes it for a fault."""


def checkpoint() -> None:
    """Give the supervisor a turn. Every evaluation of a limit state passes one; other long loops should."""
    if (supervisor := _supervisor.get()) is not None:
        supervisor()


@contextmanager
def supervised(supervisor: Callable[[], None]) -> Iterator[None]:
    """Call `supervisor` at each checkpoint in this thread. It may block, or raise `Cancelled`."""
    token = _supervisor.set(supervisor)
    try:
        yield
    finally:
        _supervisor.reset(token)
