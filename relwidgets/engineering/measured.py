"""The doubts that come with measurements."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets.data.tables.reading import Column
from relwidgets.model.distributions.sample_doubts import doubts_from_table

Measured = Iterable[float] | Column


def doubts_in(*columns: object) -> tuple[Doubt, ...]:
    """Those in the notes of a `Column`, or of the table that a pandas column was taken from."""
    return doubts_among(note for column in columns for note in _notes(column))


def _notes(column: object) -> Iterable[str]:
    return column.notes if isinstance(column, Column) else doubts_from_table(column, np.asarray(column))
