"""Views made of text: the headline, messages and tables."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise
from numbers import Real
from typing import Any

import ipywidgets

from relwidgets._common.formats import MISSING, format_number, printable, stated
from relwidgets._common.frames import pd
from relwidgets.widgets.runtime.markup import flat, rich, tone_sign
from relwidgets.widgets.runtime.parts import Record, View, Visible, resolve
from relwidgets.widgets.runtime.session import Frame
from relwidgets.widgets.runtime.state import State

Formats = Mapping[str, Callable[[float], str]]
Rows = Iterable[Sequence[Any]]
_MAX_ROWS = 200


@dataclass(frozen=True)
class Metric:
    """One figure of a headline: "symbol = value unit" over a caption. A text value stands alone."""

    symbol: str
    value: float | str
    caption: str = ""
    unit: str = ""
    format: Callable[[float], str] = format_number
    tone: str = ""

    def _text(self) -> str:
        if isinstance(self.value, str):
            return self.value
        return f"{self.format(self.value)} {self.unit}".strip() if math.isfinite(self.value) else MISSING

    @property
    def figure(self) -> str:
        """As "symbol = value unit". A value that is a bound brings its own sign."""
        return stated(self.symbol, self._text()) if self.symbol else self._text()


@dataclass(frozen=True)
class Message:
    """A statement and its reasons. The tone is "good", "bad", "warn" or "wait", or left out."""

    text: str
    details: Sequence[str] = ()
    tone: str = ""


class _Html(View):
    _classes = ""

    def __init__(self, function: Callable[[State], Any], *, visible: Visible = None) -> None:
        super().__init__(visible=visible)
        self._function = function

    def picture(self, s: State) -> Any:
        return s(self._function)

    def html(self, picture: Any, pinned: Any) -> str:
        raise NotImplementedError

    def build(self) -> ipywidgets.DOMWidget:
        return self.make(ipywidgets.HTML, f"rw-view {self._classes}")

    def show(self, picture: Any, pinned: Any, frame: Frame) -> None:
        self.session.factory.assign(self.widget, value=self.html(picture, pinned))


class Headline(_Html):
    """The page's answer: the Metrics that `function(s)` returns, the first one large."""

    _classes = "rw-headline"
    _last: Sequence[Metric] = ()

    def html(self, picture: Sequence[Metric], pinned: Sequence[Metric] | None) -> str:
        self._last = picture
        before = {
            metric.symbol: f"{metric._text()} ({metric.caption})" if metric.tone == "warn" else metric._text()
            for metric in pinned or ()
            if metric.symbol
        }
        return "".join(_metric_html(metric, before.get(metric.symbol)) for metric in picture)

    def show_failure(self) -> None:
        # An old number beside new settings would be taken for theirs.
        blank = Metric(self._last[0].symbol if self._last else "", MISSING, "no result for these settings")
        self.session.factory.assign(self.widget, value=_metric_html(blank, None))

    def records(self, s: State) -> Iterator[Record]:
        for metric in s(self.picture):
            yield Record("Result", flat(metric.symbol or metric.caption), "", metric.value, metric.unit)

    def lines(self, s: State) -> Iterator[str]:
        for metric in s(self.picture):
            yield f"{metric.figure} ({metric.caption})" if metric.caption else metric.figure


def _metric_html(metric: Metric, pinned: str | None) -> str:
    figure = rich(metric.figure)
    caption = rich(metric.caption)
    if pinned is not None:
        caption += f' <div class="rw-pinned">pinned: {rich(pinned)}</div>'
    return (
        f'<div class="rw-metric rw-tone-{metric.tone}">'
        f'<div class="rw-figure">{tone_sign(metric.tone)}{figure}</div>'
        f' <div class="rw-caption">{caption}</div></div> '
    )


class Note(_Html):
    """Fixed text, or the text or Message that a function gives. None shows nothing."""

    _classes = "rw-note"

    def __init__(
        self, text: str | Callable[[State], Message | str | None], *, visible: Visible = None
    ) -> None:
        super().__init__(text if callable(text) else lambda s: text, visible=visible)

    def html(self, picture: Message | str | None, pinned: Any) -> str:
        if not isinstance(picture, Message):
            return f"<p>{rich(picture)}</p>" if picture else ""
        first, *more = [*map(rich, picture.details)] or [""]
        rest = "".join(f"<p>{detail}</p>" for detail in more)
        return (
            f'<div class="rw-message rw-tone-{picture.tone}">'
            f"<b>{tone_sign(picture.tone)}{rich(picture.text)}</b> {first}"
            + (f"<details><summary>more</summary>{rest}</details>" if more else "")
            + "</div>"
        )

    def records(self, s: State) -> Iterator[Record]:
        return (Record("Note", "", "", flat(line)) for line in self.lines(s))

    def lines(self, s: State) -> Iterator[str]:
        picture = s(self.picture)
        if isinstance(picture, Message):
            yield " ".join([picture.text, *picture.details])


class Verdict(Note):
    """A Message beside the headline that says whether it can be trusted."""

    _classes = "rw-note rw-verdict"

    def show_failure(self) -> None:
        self.session.factory.assign(self.widget, value=self.html(Message("Nothing to check."), None))


class Code(_Html):
    """The text that `function(s)` gives, in fixed width with its spaces kept."""

    _classes = "rw-code"

    def html(self, picture: str, pinned: Any) -> str:
        return f'<pre tabindex="0">{escape(picture)}</pre>' if picture else ""


class Table(_Html):
    """The DataFrame, or the columns by title, that `function(s)` gives. The first column names the rows.

    A DataFrame's index comes first, unless it only numbers the rows.

    `formats` turns a column's numbers into text; `highlight(s)` gives the place of a row to stress.
    """

    _classes = "rw-table"

    def __init__(
        self,
        function: Callable[[State], Any],
        *,
        title: str | Callable[[State], str] = "",
        formats: Formats | None = None,
        highlight: Callable[[State], int | None] | None = None,
        visible: Visible = None,
    ) -> None:
        super().__init__(function, visible=visible)
        self._title = title
        self._formats = formats or {}
        self._highlight = highlight

    def picture(self, s: State) -> tuple[str, dict[str, list[Any]], int | None]:
        columns = {str(name): list(cells) for name, cells in _with_index(s(self._function)).items()}
        return resolve(self._title, s), columns, resolve(self._highlight, s)

    def html(self, picture: Any, pinned: Any) -> str:
        title, columns, highlight = picture
        heading = f'<div class="rw-title">{rich(title)}</div>' if title else ""
        return heading + table_html(columns, self._formats, highlight)

    def records(self, s: State) -> Iterator[Record]:
        title, columns, _ = s(self.picture)
        names = next(iter(columns.values()), [])
        for heading, cells in list(columns.items())[1:]:
            for name, cell in zip(names, cells, strict=True):
                yield Record(flat(title or "Table"), flat(heading), name, cell)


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


def table_html(columns: Mapping[str, Any], formats: Formats, highlight: int | None = None) -> str:
    cells = {title: list(column) for title, column in columns.items()}
    sides = {
        title: ' class="rw-numeric"' * any(isinstance(c, Real) for c in column)
        for title, column in cells.items()
    }

    def text(title: str, cell: Any) -> str:
        if cell is None or (isinstance(cell, Real) and not math.isfinite(cell)):
            return MISSING
        if isinstance(cell, bool) and title not in formats:
            return "yes" if cell else "no"
        return rich(formats.get(title, format_number)(float(cell)) if isinstance(cell, Real) else cell)

    rows = [
        ('<tr class="rw-chosen">' if place == highlight else "<tr>")
        + "".join(
            f"<td{sides[title]}>{text(title, cell)}</td>" for title, cell in zip(cells, row, strict=True)
        )
        + "</tr>"
        for place, row in zip(range(_MAX_ROWS), zip(*cells.values(), strict=True), strict=False)
    ]
    total = len(next(iter(cells.values()), []))
    if total > _MAX_ROWS:
        rows.append(
            f'<tr><td colspan="{len(cells)}">{total - _MAX_ROWS:,} more rows are in the CSV.</td></tr>'
        )
    head = "".join(f"<th{sides[title]}>{rich(title)}</th>" for title in cells)
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table>"
    return f'<div class="rw-scroll">{table}</div>'


@dataclass(frozen=True, repr=False)
class StaticTable:
    """A table for a notebook's text, in the dashboard's style: a DataFrame, or the columns by title."""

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
        titles, names, theirs, ours, remarks = ([line[place] for line in lines] for place in range(5))
        remarks = ["As above." if a == b and len(b) > 20 else b for a, b in pairwise(["", *remarks])]
        columns = {"Part": titles, "Figure": names, source: theirs, "Ours": ours, "Remark": remarks}
        return cls(
            {
                title: [MISSING if c is None else c for c in cells]
                for title, cells in columns.items()
                if title not in ("Part", "Remark") or any(cells)
            }
        )

    def _repr_html_(self) -> str:
        table = table_html(_with_index(self.columns), self.formats or {})
        return f'<div class="rw-table rw-static">{table}</div>'

    def __repr__(self) -> str:
        columns = {title: list(cells) for title, cells in _with_index(self.columns).items()}
        return printable(flat(pd.DataFrame(columns).to_string(index=False)))
