"""The doubts about a DataInput's table. They are a value of the page, so that a link keeps them."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError
from relwidgets.data.fitting.run_outs import value_doubts
from relwidgets.data.tables.reading import NumericColumn
from relwidgets.model.distributions.gap_codes import looks_like_code
from relwidgets.model.distributions.sample_doubts import gap_doubts
from relwidgets.widgets.runtime import Control, Record, State

_MOST_DOUBTS, _LONGEST_DOUBT = 50, 1000

Doubts = tuple[tuple[Doubt, ...], ...]  # for each column


def measurements_of(s: State, key: str, column: int = 0) -> NumericColumn:
    """A column of a `DataInput` with its doubts, which `fit` and `Empirical` then carry on.

    Parameters
    ----------
    s : State
        The page's state.
    key : str
        The key of the `DataInput`.
    column : int
        The column's place, from 0.

    Returns
    -------
    values, notes
        A named pair, as from `numeric_column`: an array, and the doubts about it.
    """
    return NumericColumn(np.array(s[key][column], dtype=float), s(doubts_of, key)[column])


def doubts_of(s: State, key: str) -> Doubts:
    """Those from reading the table or, for values that came without one, those that the values raise."""
    stated: Doubts | None = s[doubts_key(key)]
    if stated is None and run_outs_key(key) in s:
        return (doubts_among(value_doubts(np.array(s[key][0], dtype=float), s(run_outs_of, key))),)
    return doubts_of_values(s[key]) if stated is None else stated


def run_outs_of(s: State, key: str) -> Array:
    """A flag for each value of a `CensoredInput`."""
    return np.isin(np.arange(len(s[key][0])), s[run_outs_key(key)])


def run_outs_key(key: str) -> str:
    return f"{key}.run_outs"


def doubts_key(key: str) -> str:
    return f"{key}.doubts"


def doubts_of_values(columns: Sequence[Sequence[float]], names: Sequence[str] | None = None) -> Doubts:
    """The points of a curve are no sample, and may lie far apart: there only a likely code is doubted."""
    curve = len(columns) > 1 and bool(np.all(np.diff(columns[0]) >= 0))
    found = (gap_doubts(np.array(x, dtype=float), names[i] if names else None) for i, x in enumerate(columns))
    return tuple(
        tuple(doubt for doubt in doubts if not curve or looks_like_code(doubt.values[0])) for doubts in found
    )


class _Stated(tuple[tuple[Doubt, ...], ...]):
    about: object  # the very values that were read


class DataDoubts(Control):
    """Holds the doubts of each column, or None if the values alone are to be judged. It has no widget."""

    def __init__(self, data_key: str, label: str) -> None:
        super().__init__(doubts_key(data_key), label, None)
        self._data_key = data_key

    def checked(self, value: Any, s: State) -> Doubts | None:
        if value is None:
            return None
        columns = s[self._data_key]
        one_each = isinstance(value, list | tuple) and len(value) == len(columns)
        if not one_each or not all(map(_are_texts, value)):
            raise InputError(f"{self.key} needs a short list of sentences for each column.")
        stated = _Stated(tuple(map(Doubt, doubts)) for doubts in value)
        stated.about = columns
        return stated

    def carried(self, value: Any, s: State) -> Doubts | None:
        return value if value is not None and value.about is s[self._data_key] else None

    def records(self, s: State) -> Iterator[Record]:
        for doubt in dict.fromkeys(doubt for column in s(doubts_of, self._data_key) for doubt in column):
            yield Record("Doubts", self._data_key, "", str(doubt))


def _are_texts(doubts: Any) -> bool:
    return (
        isinstance(doubts, list | tuple)
        and len(doubts) <= _MOST_DOUBTS
        and all(isinstance(doubt, str) and len(doubt) <= _LONGEST_DOUBT for doubt in doubts)
    )
