"""Measurements as the engineering models take them: checked, and with their doubts."""

from collections.abc import Iterable

import numpy as np

from relwidgets._common.arrays import Array, read_only
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError
from relwidgets.data.tables.reading import NumericColumn
from relwidgets.model.distributions.empirical import as_floats
from relwidgets.model.distributions.sample_doubts import doubts_from_table

Measured = Iterable[float] | NumericColumn


def doubts_in(*columns: object) -> tuple[Doubt, ...]:
    """Those in the notes of a `NumericColumn`, or of the table that a pandas column was taken from."""
    return doubts_among(note for column in columns for note in _notes(column))


def _notes(column: object) -> Iterable[str]:
    return (
        column.notes if isinstance(column, NumericColumn) else doubts_from_table(column, np.asarray(column))
    )


def series(values: object, what: str, least: int, most: int = 100_000) -> Array:
    """A column of measurements, such as "the failure loads". A fault is named by its row."""
    try:
        array = as_floats(values)
    except InputError as error:
        raise InputError(f"In {what}: {error}") from None
    if not least <= array.size <= most:
        raise InputError(f"Give from {least} to {most:,} values for {what}, not {array.size:,}.")
    if not np.isfinite(array).all():
        row = np.argmin(np.isfinite(array)) + 1
        raise InputError(f"Value {row} of {what} is missing or infinite. Fill it in, or remove its row.")
    return read_only(array)


def positive_series(values: object, what: str, least: int) -> Array:
    array = series(values, what, least)
    if array.size and array.min() <= 0:
        row = np.argmax(array <= 0)
        raise InputError(f"Value {row + 1} of {what} is {array[row]:g}. All must be positive.")
    return array
