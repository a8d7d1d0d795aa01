"""Whether a function's results for whole arrays are those that it gives for each point alone.

A function can accept arrays and still mix their rows, as `np.min([a, b])` does, or take one branch for
all of them, as `if np.any(S > 8)` does. The second kind errs only in some calls and at some rows, so
the comparison with single calls never ends. It is paid for out of the work done, to stay a small part of it.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, Values

_FIRST_CALLS, _RENEWED_CALLS = 3, 2  # are always compared
_WATCH_EVERY = 9  # calls; watching slows a function by up to a third
_LEAST = 3  # rows in a comparison
_EARNED_BY_CALL, _EARNED_BY_ROW = 1 / 8, 1 / 7000  # single calls
_TOLERANCE = 1e-8  # of g and its typical size: an iteration may run longer for an array than for one point
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples spread evenly, with no random numbers

_votes: ContextVar[list[Array]] = ContextVar("votes")


class _Watched(np.ndarray):
    """An array that reports each condition which `any` or `all` turns into one answer for all rows."""

    def any(self, *args: Any, **options: Any) -> Any:
        return self._decided(np.asarray(self).any(*args, **options))

    def all(self, *args: Any, **options: Any) -> Any:
        return self._decided(np.asarray(self).all(*args, **options))

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array.view(_Watched) if array.ndim else np.asarray(array)[()]

    def __array_function__(self, *call: Any) -> Any:
        result = super().__array_function__(*call)  # np.where and its like give plain arrays
        return result.view(_Watched) if type(result) is np.ndarray and result.ndim else result

    def _decided(self, answer: Any) -> Any:
        if not np.ndim(answer):
            _votes.get([]).append(np.asarray(self) != answer)
        return answer


class Trust:
    """What the comparisons of one function have shown so far."""

    def __init__(self) -> None:
        self.broken = False
        self.misled = False  # it broke after some array results had been handed out
        self._calls = self._turn = 0
        self._due = _FIRST_CALLS
        self._credit = self._scale = 0.0
        self._decides_for_all = False

    @property
    def is_earned(self) -> bool:
        """Whether arrays have passed their first comparisons, so that a further call needs hardly any."""
        return not (self._due or self.broken)

    def renew(self) -> None:
        """Compare the next calls too: a batch is solved in so few that they would earn no comparison."""
        self._due = max(self._due, _RENEWED_CALLS)

    @contextmanager
    def watching(self, arguments: dict[str, Values]) -> Iterator[tuple[dict[str, Values], list[Array]]]:
        """The arguments to call the function with, and a list that fills with masks of overruled rows."""
        if self._due or (self._decides_for_all and self._calls % _WATCH_EVERY == 0):
            arguments = {
                k: v.view(_Watched) if isinstance(v, np.ndarray) else v for k, v in arguments.items()
            }
        overruled: list[Array] = []
        token = _votes.set(overruled)
        try:
            yield arguments, overruled
        finally:
            _votes.reset(token)
        self._decides_for_all |= bool(overruled)

    def holds(
        self,
        g: Array,
        columns: Mapping[str, Array],
        overruled: list[Array],
        alone: Callable[[int], float | None],
    ) -> bool:
        """Whether g may be used. `alone(row)` is the value of a single call, or None if that is refused."""
        self._credit += _EARNED_BY_CALL + _EARNED_BY_ROW * g.size
        if self._due:
            self._due = max(self._due - 1, 0)
            self._credit = max(self._credit, _LEAST + min(2 * len(columns), g.size // 50))
        rows = _telling_among(overruled, g)
        if self._credit >= _LEAST:
            count = int(self._credit)
            self._credit -= count
            rows += self._telling(g, list(columns.values()), count)
        if rows and not self._scale:
            self._scale = float(max((abs(g[row]) for row in rows if math.isfinite(g[row])), default=0))
        if not all(self._same(g.item(row), alone(row)) for row in dict.fromkeys(rows)):
            self.broken, self.misled = True, self._calls > 0
        self._calls += 1
        return not self.broken

    def _same(self, among_others: float, alone: float | None) -> bool:
        if alone is None:
            return not math.isfinite(among_others)
        # Python's floats raise where NumPy's go on with an infinity, so NaN alone proves nothing.
        close = math.isclose(among_others, alone, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE * self._scale)
        return close or math.isnan(alone)

    def _telling(self, g: Array, columns: list[Array], count: int) -> list[int]:
        """The lowest g, then in turn: any row, a variable's extreme, and the row nearest to g = 0."""
        rows = [int(g.argmin())]
        for turn in range(self._turn, self._turn + count - 1):
            cycle, place = divmod(turn, 2)
            extreme = cycle % (2 * len(columns) + 1)
            if not place:
                rows.append(int((cycle + 1) * _GOLDEN % 1 * g.size))
            elif extreme == 2 * len(columns):
                rows.append(int(np.abs(g).argmin()))
            else:
                column = columns[extreme // 2]
                rows.append(int(column.argmax() if extreme % 2 else column.argmin()))
        self._turn += count - 1
        return rows


def _telling_among(overruled: list[Array], g: Array) -> list[int]:
    """Of the rows that would have taken another branch alone, the first and the one with the lowest g."""
    masks = [mask.reshape(-1, g.size).any(axis=0) for mask in overruled if mask.shape[-1:] == g.shape]
    rows = np.flatnonzero(np.any(masks, axis=0)) if masks else np.empty(0, dtype=int)
    return [int(rows[0]), int(rows[g[rows].argmin()])] if rows.size else []
