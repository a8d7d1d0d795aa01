"""Measurements of which some may be run-outs: written as >200, or flagged in another column."""

from collections.abc import Iterator
from typing import Any

import ipywidgets
import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError
from relwidgets.data.fitting.run_outs import value_doubts, values_and_flags
from relwidgets.data.source import quoted
from relwidgets.data.tables.cells import count_of, run_out_limit
from relwidgets.data.tables.reading import numeric_column
from relwidgets.model.distributions.sample_doubts import doubts_from_table
from relwidgets.widgets.runtime import Control, Frame, Record, Session, State
from relwidgets.widgets.runtime.markup import flat

from .data_doubts import run_outs_key
from .data_input import DataInput

_MOST_MARKS = 12  # a column with more different cells holds no flags
_NO_COLUMN, _NO_MARK = ("none, or written as >200", None), ("choose…", None)


class _Rows(tuple[int, ...]):
    about: object  # the very values that they are rows of


class _RunOuts(Control):
    """Holds the rows that are run-outs, counted from 0, so that a link keeps them. It has no widget."""

    def __init__(self, data_key: str, label: str) -> None:
        super().__init__(run_outs_key(data_key), label, ())
        self._data_key = data_key

    def checked(self, value: Any, s: State) -> tuple[int, ...]:
        columns = s[self._data_key]
        listed = isinstance(value, list | tuple)
        if not listed or not all(type(row) is int and 0 <= row < len(columns[0]) for row in value):
            raise InputError(f"{self.key} needs a list of rows of the data, counted from 0.")
        rows = _Rows(sorted(set(value)))
        rows.about = columns
        return rows

    def carried(self, value: Any, s: State) -> tuple[int, ...]:
        return value if not value or value.about is s[self._data_key] else ()


class CensoredInput(DataInput):
    """A `DataInput` of one column. Whatever reads it must heed `run_outs_of` too."""

    def __init__(self, key: str, label: str, value: tuple[float, ...], *, caption: str) -> None:
        super().__init__(key, label, [value], caption=caption)
        self._run_outs = _RunOuts(key, label)

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        self._run_outs.adopt(session)

    def build(self) -> ipywidgets.DOMWidget:
        widget = super().build()
        self._flags = self.make(ipywidgets.Dropdown, description="Run-out flags", options=[_NO_COLUMN])
        self._mark = self.make(ipywidgets.Dropdown, description="Did not break", options=[_NO_MARK])
        for menu in (self._flags, self._mark):
            self.listen(menu, lambda _: self._pick())
        picker, *others = self._details.children
        self._details.children = (picker, self._flags, self._mark, *others)
        return widget

    def _clear_options(self) -> None:
        super()._clear_options()
        self._quietly(self._flags, index=0)

    def _unlikeliness(self, name: str) -> int:
        """A column with run-outs is surely the one, and a column of 0 and 1 is surely not."""
        assert self._table is not None
        cells = self._table[name].dropna()
        if cells.dtype.kind not in "fiu" and any(run_out_limit(cell) is not None for cell in cells.tolist()):
            return -1
        return 2 if ((cells == 0) | (cells == 1)).all() else super()._unlikeliness(name)

    def _pick(self) -> None:
        if self._table is None:
            return
        name, self._notes = self._pickers[0].value, self._table.attrs["notes"]
        flags, said = self._flagged(name)
        cells = self._table[name]
        is_plain = cells.dtype.kind in "fiu"
        numbers = cells if is_plain else cells.map(lambda cell: cell if run_out_limit(cell) is None else 0)
        numeric_column(numbers.to_frame())  # for its refusals, which name the row
        values, censored = values_and_flags(cells, flags)
        said += doubts_among(value_doubts(values, censored, name))
        present = ~np.isnan(values)
        if not present.all():
            said.append(
                f"Left out {count_of(int((~present).sum()), 'missing value')} of column {quoted(name)}."
            )
        self._notes += tuple(said)
        self._taken = self.checked([values[present]])
        doubts = doubts_among([*doubts_from_table(cells, values), *said])
        rows = np.flatnonzero(censored[present]).tolist()
        self.session.change(
            {self.key: self._taken, self._doubts.key: [doubts] if doubts else None, self._run_outs.key: rows}
        )

    def _flagged(self, measured: str) -> tuple[Array | None, list[str]]:
        """Brings the two menus up to date. Gives the flags that they choose, and any doubt."""
        table = self._table
        assert table is not None
        names = [name for name in table if name != measured and table[name].nunique() <= _MOST_MARKS]
        self._offer(self._flags, [_NO_COLUMN, *((name, name) for name in names)])
        if (column := self._flags.value) is None:
            self._offer(self._mark, [_NO_MARK])
            return None, []
        marks = np.array([_as_mark(cell) for cell in table[column].to_numpy(object, na_value="(empty)")])
        found = list(dict.fromkeys(marks[table[measured].notna()].tolist()))
        self._offer(self._mark, [_NO_MARK, *((mark[:40], (column, mark)) for mark in found)])
        if self._mark.value is None:
            return None, [
                Doubt(f"Choose what in column {quoted(column)} means that a specimen did not break.")
            ]
        chosen, said = self._mark.value[1], list[str]()
        if len(others := [quoted(mark) for mark in found if mark != chosen]) > 1:
            text = f"In column {quoted(column)}, all of {', '.join(others)} count as broken."
            said.append(Doubt(f"{text} If one of them is a run-out too, write it as {quoted(chosen)}."))
        return marks == chosen, said

    def _offer(self, menu: ipywidgets.Dropdown, options: list[Any]) -> None:
        """The choice stays while it is on offer, as when a row is typed."""
        if list(menu.options) != options:
            kept = [place for place, (_, value) in enumerate(options) if value == menu.value]
            self._quietly(menu, options=options, index=kept[0] if kept else 0)

    def display(self, value: tuple[tuple[float, ...], ...], frame: Frame) -> None:
        count = len(frame.now.values[self._run_outs.key])
        self._among = f" ({count_of(count, 'run-out')})" if count else ""
        super().display(value, frame)
        offered = self._table is not None and len(self._flags.options) > 1
        self.session.factory.mark(self._flags, "rw-hidden", not offered)
        self.session.factory.mark(self._mark, "rw-hidden", not offered or self._flags.value is None)

    def records(self, s: State) -> Iterator[Record]:
        rows = set(s[self._run_outs.key])
        for row, number in enumerate(s[self.key][0]):
            yield Record(flat(self.label), "Run-out" if row in rows else self._columns[0], row + 1, number)
        yield from self._doubts.records(s)


def _as_mark(cell: object) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else " ".join(str(cell).lower().split())
