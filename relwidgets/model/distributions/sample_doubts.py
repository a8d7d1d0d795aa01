"""The doubts about a sample: those that it brings from its table, and those that its values raise."""

from collections.abc import Iterable
from typing import Any, Self

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.doubt import Doubt, doubts_among

from .gap_codes import implausible

COLUMNS_READ = "columns_read"  # in a table's attrs, to tell a column that was read from one that was derived
CONFIRM = "If all is right, confirm it: on the page, or with .without_doubts() in Python."


class TableDoubt(Doubt):
    """A doubt about one column of a table, about certain rows, or both.

    It lapses for a sample that has neither those `rows`, by their index, nor the `values` in them.
    """

    column: str | None
    rows: tuple[int, ...]
    values: tuple[float, ...]

    def __new__(
        cls, text: str, column: str | None = None, rows: Iterable[int] = (), values: Iterable[float] = ()
    ) -> Self:
        doubt = str.__new__(cls, text)
        doubt.column, doubt.rows, doubt.values = column, tuple(rows), tuple(values)
        return doubt


class _OfValues(TableDoubt):
    """Raised anew by whatever is left of the column."""


def doubts_about(given: Any, sample: Array, name: str | None = None) -> tuple[Doubt, ...]:
    """For the `sample` of numbers taken from `given`: a list, a pandas column or a `NumericColumn`."""
    if is_column(given):  # examined already, and perhaps confirmed by the user
        return doubts_among(given.notes)
    return doubts_among([*doubts_from_table(given, sample), *gap_doubts(sample, name)])


def is_column(given: object) -> bool:
    return isinstance(given, tuple) and hasattr(given, "notes")


def gap_doubts(values: Array, name: str | None = None) -> list[TableDoubt]:
    """A doubt for each value that hardly belongs with the others. `name` is that of their column."""
    if not (suspects := implausible(values)):
        return []
    rest = values[np.isfinite(values) & ~np.isin(values, suspects)]
    span = f" ({rest.min():.6g} to {rest.max():.6g})" if rest.size else ""
    doubts: list[TableDoubt] = []
    for value in suspects:
        rows = np.flatnonzero(values == value).tolist()
        owner, mend = ("The sample", "remove") if name is None else (f"Column {name!r:.42}", "set missing to")
        text = (
            f"{owner} holds {value:z.10g}{f' {len(rows)} times' if len(rows) > 1 else ''}, which is "
            f"implausible beside its other values{span}. It was kept as a measurement; if it marks a gap or "
            f"is a slip, {mend} {value:z.10g}. {CONFIRM}"
        )
        doubts.append(_OfValues(text, name, rows[:1000], [value]))
    return doubts


def doubts_from_table(given: Any, sample: Array) -> list[Doubt]:
    """Those in a pandas column's attrs that bear on it. A derived column has those of all columns."""
    attrs = getattr(given, "attrs", None)
    if not isinstance(attrs, dict) or not isinstance(attrs.get("notes"), list | tuple):
        return []
    names = list(given.columns) if hasattr(given, "columns") else [given.name]
    own = names[0] if len(names) == 1 and names[0] in attrs.get(COLUMNS_READ, ()) else None

    def bears(doubt: Doubt) -> bool:
        if not isinstance(doubt, TableDoubt):
            return True
        if own is not None and (doubt.column not in (None, own) or isinstance(doubt, _OfValues)):
            return False
        if not doubt.rows or np.isin(doubt.values, sample).any():
            return True
        return bool(np.any(np.asarray(given[given.index.isin(doubt.rows)].notna())))

    return [doubt for doubt in doubts_among(attrs["notes"]) if bears(doubt)]
