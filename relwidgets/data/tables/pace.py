"""A large table takes seconds, so its readers pass a checkpoint often and tell how far they are."""

import io
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from itertools import chain, islice
from typing import TypeVar

from relwidgets._common.interrupt import checkpoint

T = TypeVar("T")
_BATCH = 32  # items between checkpoints; a row may have a thousand cells
_listener: ContextVar[Callable[[float], None]] = ContextVar("listener", default=lambda _: None)


@contextmanager
def reporting(listener: Callable[[float], None]) -> Iterator[None]:
    """Call `listener` with the fraction that has been read."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def remainder(done: float) -> AbstractContextManager[None]:
    """Within, the fractions are of what is left once so much is done."""
    outer = _listener.get()
    return reporting(lambda fraction: outer(done + (1 - done) * fraction))


def reach(fraction: float) -> None:
    _listener.get()(fraction)


def _batches(items: Iterable[T]) -> Iterator[list[T]]:
    rest = iter(items)
    while batch := list(islice(rest, _BATCH)):
        checkpoint()
        yield batch


def paced(items: Iterable[T]) -> Iterator[T]:
    """The items, with checkpoints among them. It reads a little ahead."""
    return chain.from_iterable(_batches(items))


def counted(items: Collection[T], start: float, end: float) -> Iterator[T]:
    """The same, for a loop that takes the reading from one fraction to another."""
    for place, batch in enumerate(_batches(items)):
        reach(start + (end - start) * place * _BATCH / len(items))
        yield from batch


class PacedFile(io.BytesIO):
    """Puts checkpoints into a library's loop over a file."""

    def read(self, size: int | None = -1, /) -> bytes:
        checkpoint()
        return super().read(size)
