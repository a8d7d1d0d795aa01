"""Tables, on a dashboard and in a notebook's text."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Real
from typing import Any

from relwidgets._common.errors import InputError
from relwidgets._common.formats import MISSING, format_number, printable
from relwidgets._common.frames import pd
from relwidgets.widgets.runtime import Record, State, Visible, flat, resolve, rich

from .readouts import HtmlView

Formats = Mapping[str, Callable[[float], str]]
Rows = Iterable[Sequence[Any]]
_MAX_ROWS = 200


class Table(HtmlView):
    """A table that follows the controls. It shows 200 rows at most, and the CSV has them all.

    Parameters
    ----------
    function : callable
        `function(s)` gives a DataFrame, or the columns by title. The first column names the rows. A
        DataFrame's index comes first, unless it only numbers them.
    columns : sequence of str, optional
        The columns' titles. With them, `function(s)` gives the rows, each with a cell for every title.
    title : str or callable
        The heading, or a function of the state that gives it.
    formats : mapping, optional
        For a column's title, the function that turns its numbers into text.
    highlight : callable, optional
        `highlight(s)` gives the place of a row to stress, from 0, or None.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    _classes = "rw-table"

    def __init__(
        self,
        function: Callable[[State], Any],
        *,
        columns: Sequence[str] | None = None,
        title: str | Callable[[State], str] = "",
        formats: Formats | None = None,
        highlight: Callable[[State], int | None] | None = None,
        visible: Visible = None,
    ) -> None:
        super().__init__(function, visible=visible)
        self._title, self._columns = title, columns
        self.formats = formats or {}
        self._highlight = highlight

    def picture(self, s: State) -> tuple[str, dict[str, list[Any]], int | None]:
        given = s(self._function)
        table = _with_index(given) if self._columns is None else _by_column(self._columns, list(given))
        columns = {str(name): list(cells) for name, cells in table.items()}
        return resolve(self._title, s), columns, resolve(self._highlight, s)

    def html(self, picture: Any, pinned: Any) -> str:
        title, columns, highlight = picture
        heading = f'<div class="rw-title">{rich(title)}</div>' if title else ""
        return heading + table_html(columns, self.formats, highlight)

    def records(self, s: State) -> Iterator[Record]:
        title, columns, _ = s(self.picture)
        names = next(iter(columns.values()), [])
        for heading, cells in list(columns.items())[1:]:
            for name, cell in zip(names, cells, strict=True):
                yield Record(flat(title or "Table"), flat(heading), name, cell)


def _by_column(titles: Sequence[str], rows: Sequence[Sequence[Any]]) -> dict[str, list[Any]]:
    for row in rows:
        if len(row) != len(titles):
            raise InputError(f"The table has {len(titles)} columns, but the row {row!r:.60} has {len(row)}.")
    return {title: [row[place] for row in rows] for place, title in enumerate(titles)}


def _with_index(table: Any) -> Mapping[Any, Any]:
    """The columns of a mapping, a DataFrame or a Series, after those of an index that says something."""
    if isinstance(table, Mapping) or not hasattr(table, "index"):
        return table
    columns = dict(table.items()) if table.ndim > 1 else {table.name or "value": table}
    index = table.index
    if index.names == [None] and index.dtype.kind in "iu":
        return columns
    titles = [" " * place if name is None else name for place, name in enumerate(index.names)]
    return {title: index.get_level_values(place) for place, title in enumerate(titles)} | columns


def table_html(
    columns: Mapping[str, Any], formats: Formats, highlight: int | None = None, most: int = _MAX_ROWS
) -> str:
    cells = {title: list(column) for title, column in columns.items()}
    sides = {
        title: ' class="rw-numeric"' * any(isinstance(c, Real) for c in column)
        for title, column in cells.items()
    }

    def text(title: str, cell: Any) -> str:
        if isinstance(cell, str):
            return rich(cell)
        is_number = isinstance(cell, float | Real)  # the first is far quicker to ask
        if cell is None or (is_number and not math.isfinite(cell)):
            return MISSING
        if isinstance(cell, bool) and title not in formats:
            return "yes" if cell else "no"
        return rich(formats.get(title, format_number)(float(cell)) if is_number else cell)

    rows = [
        ('<tr class="rw-chosen">' if place == highlight else "<tr>")
        + "".join(
            f"<td{sides[title]}>{text(title, cell)}</td>" for title, cell in zip(cells, row, strict=True)
        )
        + "</tr>"
        for place, row in zip(range(most), zip(*cells.values(), strict=True), strict=False)
    ]
    total = len(next(iter(cells.values()), []))
    if total > most:
        rows.append(f'<tr><td colspan="{len(cells)}">{total - most:,} more rows are in the CSV.</td></tr>')
    # A screen reader would announce a blank heading with each cell under it.
    head = "".join(
        f"<th{sides[title]}>{rich(title)}</th>" if str(title).strip() else "<td></td>" for title in cells
    )
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table>"
    return f'<div class="rw-scroll">{table}</div>'


@dataclass(frozen=True, repr=False)
class StaticTable:
    """A table for a notebook's text, in the dashboard's style.

    Parameters
    ----------
    columns : DataFrame or mapping
        The columns by title.
    formats : mapping, optional
        For a column's title, the function that turns its numbers into text.
    """

    columns: Any
    formats: Formats | None = None

    @classmethod
    def beside_source(cls, rows: Rows | Mapping[str, Rows], source: str = "Article") -> StaticTable:
        """The table of a source's figures beside ours.

        Parameters
        ----------
        rows : iterable, or mapping of iterables
            Each row is a figure's name, the source's value, ours and perhaps a remark. Values are texts, or
            None for a dash. A long remark that repeats the one before reads "As above."
            A mapping gives the rows by part, and adds a first column that names the parts.
        source : str
            The title of the source's column.
        """
        parts = rows if isinstance(rows, Mapping) else {"": rows}
        lines = [(part * (i == 0), *row, "")[:5] for part in parts for i, row in enumerate(parts[part])]
        titles, names, theirs, ours, remarks = (
            [MISSING if line[i] is None else line[i] for line in lines] for i in range(5)
        )
        remarks = ["As above." if a == b and len(b) > 20 else b for a, b in pairwise(["", *remarks])]
        columns = {"Part": titles, "Figure": names, source: theirs, "Ours": ours, "Remark": remarks}
        return cls({title: cells for title, cells in columns.items() if any(cell != "" for cell in cells)})

    def _repr_html_(self) -> str:
        table = table_html(_with_index(self.columns), self.formats or {})
        return f'<div class="rw-table rw-static">{table}</div>'

    def __repr__(self) -> str:
        columns = {title: list(cells) for title, cells in _with_index(self.columns).items()}
        return printable(flat(pd.DataFrame(columns).to_string(index=False)))
