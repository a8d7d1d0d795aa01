"""The one control for a user's measurements: upload or paste, preview, choose the column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import ipywidgets
import numpy as np

from relwidgets._common.checks import finite
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError
from relwidgets._common.frames import pd
from relwidgets.data.tables.pace import reporting
from relwidgets.data.tables.reading import numeric_column, read_pasted, read_table, sheet_names
from relwidgets.model.distributions.sample_doubts import doubts_from_table
from relwidgets.widgets.runtime import Call, Control, Frame, Record, Session, Sets, State, Visible
from relwidgets.widgets.runtime.markup import flat, rich, tone_sign
from relwidgets.widgets.views.tables import table_html

from .buttons import upload_button
from .data_doubts import DataDoubts, doubts_of, doubts_of_values

MAX_VALUES = 100_000
_READ_AT_ONCE = 50_000  # bytes or characters; more is read in the background
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 4, 8
# read_table's options, as menus whose first entry leaves the matter to the reader
_AUTOMATIC = ("automatic", None)
_OPTIONS: dict[str, dict[str, Any]] = {
    "decimal": {"point (1.5)": ".", "comma (1,5)": ","},
    "separator": {"comma": ",", "semicolon": ";", "tab": "\t", "spaces": " ", "none": "none"},
    "header": {"yes": True, "no": False} | {f"line {line}": line for line in range(1, 41)},
    "encoding": {name: name for name in ("utf-8", "utf-16", "cp1251", "cp1252")},
    "sheet": {},
}
_OF_FILES = ("encoding", "sheet")
_Contents = tuple[tuple[str, ...], "pd.DataFrame | InputError"]  # the sheets' names, and the table


class DataInput(Control):
    """Columns of numbers from an uploaded table or pasted text: at most 5 MB and 100,000 rows.

    `s[key]` holds a tuple of floats for each column. What may have been misread is shown as a doubt until
    the visitor settles it, so read a column with `measurements_of`, which carries the doubts on. A table
    of more than 50 kB is read in the background, and the earlier values stay until it is in.

    Parameters
    ----------
    key : str
        Its name in the state and in links.
    label : str
        The text beside it. `α_{R}` gives a subscript.
    value : sequence of sequences, optional
        The columns until the visitor gives some; by default empty.
    columns : sequence of str
        A name for each column that the visitor must choose.
    caption : str
        Describes `value`.
    sets : callable, optional
        After a change, `sets(s)` gives other controls new values, by key.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    _among = ""  # follows the number of values

    def __init__(
        self,
        key: str,
        label: str,
        value: Sequence[Sequence[float]] | None = None,
        *,
        columns: Sequence[str] = ("Column",),
        caption: str = "",
        sets: Sets = None,
        visible: Visible = None,
    ) -> None:
        super().__init__(key, label, None, sets=sets, visible=visible)
        self._columns = tuple(columns)
        self._caption = caption
        self._doubts = DataDoubts(key, label)
        self._job: Call | None = None
        self.initial = self.checked([()] * len(columns) if value is None else value)
        self.restore()

    def checked(self, value: Any, s: State | None = None) -> tuple[tuple[float, ...], ...]:
        name = flat(self.label)
        sized = isinstance(value, list | tuple) and all(
            isinstance(c, list | tuple | np.ndarray) for c in value
        )
        if not sized or len(value) != len(self._columns) or len({len(column) for column in value}) != 1:
            raise InputError(f"{name} needs {len(self._columns)} column(s) of numbers, all of one length.")
        if len(value[0]) > MAX_VALUES:
            raise InputError(f"{name} has {len(value[0]):,} rows. The limit is {MAX_VALUES:,}; shorten it.")
        if not len(value[0]):
            return ((),) * len(value)
        numbers = finite(value, f"Each value of {name}")
        if numbers.ndim != 2:
            raise InputError(f"{name} needs one number in each cell.")
        return tuple(map(tuple, numbers.tolist()))

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        self._doubts.adopt(session)

    def restore(self) -> None:
        self._stop_reading()
        self._source: bytes | str | None = None
        self._name = ""
        self._table: pd.DataFrame | None = None
        self._notes: tuple[str, ...] = ()
        self._taken: Any = None  # the value that came from the source
        self._restored = True

    def build(self) -> ipywidgets.DOMWidget:
        upload = upload_button(self, "Upload a table", ".csv,.tsv,.txt,.dat,.xlsx", self._take)
        self._paste = self.make(ipywidgets.Textarea, rows=2, placeholder="or type or paste numbers here")
        self._status = self.make(ipywidgets.HTML, "rw-preview")
        self._pickers = [self.make(ipywidgets.Dropdown, description=flat(name)) for name in self._columns]
        self._options = {
            name: self.make(ipywidgets.Dropdown, description=name, options=[_AUTOMATIC, *options.items()])
            for name, options in _OPTIONS.items()
        }
        self._options["missing"] = self.make(
            ipywidgets.Text, description="missing", placeholder="such as -99", continuous_update=False
        )
        self._menus = self.make(ipywidgets.Box, "rw-data-options", children=tuple(self._options.values()))
        self._unfold = self.make(ipywidgets.ToggleButton, "rw-button rw-plain", description="Import options…")
        self._unfold.observe(lambda _: self.session.refresh("if needed"), "value")
        self._warning = self.make(ipywidgets.HTML, "rw-note")
        confirm = self.make(ipywidgets.Button, "rw-button rw-plain", description="The values are right")
        confirm.on_click(lambda _: self.session.attempt(self._confirm))
        self._doubt_box = self.make(ipywidgets.Box, "rw-column", children=(self._warning, confirm))
        details = (*self._pickers, self._doubt_box, self._unfold, self._menus)
        self._details = self.make(ipywidgets.Box, "rw-column", children=details)
        self.listen(self._paste, lambda text: self._take("the pasted text", text))
        for widget in self._options.values():
            self.listen(widget, lambda _: self._read())
        for picker in self._pickers:
            self.listen(picker, lambda _: self._pick())
        return self.labelled("rw-data rw-tall", upload, self._paste, self._status, self._details)

    def _quietly(self, widget: ipywidgets.Widget, **traits: Any) -> None:
        was, self._displaying = self._displaying, True
        try:
            for name, value in traits.items():
                setattr(widget, name, value)
        finally:
            self._displaying = was

    def _clear_options(self) -> None:
        for name, widget in self._options.items():
            self._quietly(widget, **({"value": ""} if name == "missing" else {"index": 0}))

    def _take(self, name: str, source: bytes | str) -> None:
        if isinstance(source, str) and not source.strip():
            self.restore()
            self.submit(self.initial)
            return
        # Options that settled one file could misread the next.
        if isinstance(source, bytes) or isinstance(self._source, bytes):
            self._clear_options()
        self._name, self._source, self._table = name, source, None
        if isinstance(source, bytes):
            self._quietly(self._paste, value="")
        self._quietly(self._options["sheet"], options=[_AUTOMATIC], index=0)
        self._read()

    def _stop_reading(self) -> None:
        if self._job is not None:
            self.session.background.cancel([self._job])
            del self.session.buttons[self._job]
            self._job = None

    def _read(self) -> None:
        if (source := self._source) is None:
            return
        options = {name: widget.value for name, widget in self._options.items()}
        options["missing"] = options["missing"].split() or None
        self._table = None
        self._stop_reading()
        if len(source) <= _READ_AT_ONCE:
            self._accept(*_contents(source, options))
            return

        def read(s: State) -> _Contents:
            s[self.key]  # so that values from elsewhere outdate it
            with reporting(s.progress):
                return _contents(source, options)

        self._job = Call(read)
        self.session.launch(self._job, lambda outcome: self._accept(*outcome.unwrap()))

    def _accept(self, sheets: tuple[str, ...], table: pd.DataFrame | InputError) -> None:
        self._stop_reading()
        if len(self._options["sheet"].options) == 1:
            self._quietly(self._options["sheet"], options=[_AUTOMATIC, *((s, s) for s in sheets)], index=0)
        if isinstance(table, InputError):
            raise table
        self._table = table
        names = list(self._table.columns)
        likely = sorted(names, key=self._unlikeliness)
        for place, picker in enumerate(self._pickers):
            if list(picker.options) != names or picker.value is None:
                self._quietly(picker, options=names, value=likely[min(place, len(names) - 1)])
        self._pick()

    def _unlikeliness(self, name: str) -> int:
        """Measurements come first, then a column that only counts up, such as the year, then text."""
        assert self._table is not None
        column = self._table[name]
        if column.dtype.kind not in "fiu":
            return 2
        has_spare = len(self._table.columns) > len(self._columns)
        return int(has_spare and (column.diff().iloc[1:] == 1).mean() > 0.8)

    def _pick(self) -> None:
        if self._table is None:
            return
        self._notes = self._table.attrs["notes"]
        names = [picker.value for picker in self._pickers]
        if len(set(names)) < len(names):
            raise InputError(
                f"{flat(self.label)} needs {len(names)} different columns: {', '.join(self._columns)}."
            )
        table = self._table
        if len(names) > 1:  # the values belong together by row
            table = table.dropna(subset=names)
            if len(table) < len(self._table):
                self._notes += (f"Left out {len(self._table) - len(table)} row(s) with a missing value.",)
        columns = [numeric_column(table, name) for name in names]
        self._notes += tuple(note for column in columns for note in column.notes if note not in self._notes)
        self._taken = self.checked([column.values for column in columns])
        doubts = [
            (*doubts_from_table(table[name], column.values), *own)
            for name, column, own in zip(names, columns, doubts_of_values(self._taken, names), strict=True)
        ]
        self.session.change({self.key: self._taken, self._doubts.key: doubts if any(doubts) else None})

    def _confirm(self) -> None:
        self.session.change({self._doubts.key: [()] * len(self._columns)})

    def display(self, value: tuple[tuple[float, ...], ...], frame: Frame) -> None:
        if self._restored:
            self._restored = False
            self._paste.value = ""
            self._unfold.value = False
            self._clear_options()
        factory = self.session.factory
        doubts = doubts_among(doubt for column in State(frame.now)(doubts_of, self.key) for doubt in column)
        factory.mark(self._details, "rw-hidden", self._source is None and not doubts)
        for widget, is_shown in self._offered(is_doubted=bool(doubts)):
            factory.mark(widget, "rw-hidden", not is_shown)
        factory.mark(self._doubt_box, "rw-hidden", not doubts)
        factory.assign(self._warning, value=_warning(doubts))
        inputs = (value, self._table, self._notes, self._name)
        words = self._among, self._progress()
        before, said = getattr(self, "_described", ((0,) * 4, None))
        if said != words or any(a is not b for a, b in zip(inputs, before, strict=True)):
            self._described = inputs, words
            factory.assign(self._status, value=self._description(value))

    def _progress(self) -> str:
        job = self._job and self.session.background.jobs.get(self._job)
        if not job:
            return ""
        return f"Reading {self._name[:60]}: {100 * job.fraction:.0f} %. The results do not use it yet."

    def _offered(self, *, is_doubted: bool) -> Iterator[tuple[ipywidgets.DOMWidget, bool]]:
        """Only what leaves a choice. The options stay folded, unless one is in use or may be needed."""
        has_source, is_file = self._source is not None, isinstance(self._source, bytes)
        in_use = any(widget.value not in (None, "") for widget in self._options.values())
        are_needed = (self._table is None and not self._progress()) or is_doubted or in_use
        has_sheets = len(self._options["sheet"].options) > 1
        for picker in self._pickers:
            yield picker, self._table is not None and len(picker.options) > 1
        yield self._unfold, has_source and not are_needed
        yield self._menus, has_source and (are_needed or self._unfold.value)
        yield self._options["encoding"], is_file and not has_sheets
        yield self._options["sheet"], has_sheets

    def _description(self, value: tuple[tuple[float, ...], ...]) -> str:
        amount = f"{len(value[0]):,} {'row' if len(value) > 1 else 'value'}{'s' * (len(value[0]) != 1)}"
        amount += self._among
        if value == self._taken and self._table is not None:
            lines = [f"Using {amount} from {self._name[:60]}."]
            lines += [note for note in self._notes if not isinstance(note, Doubt)]
        elif value == self.initial:
            lines = [f"Using {amount}: {self._caption}" if value[0] else self._caption]
        else:
            lines = [f"Using {amount} given earlier."]
        preview = ""
        if self._table is not None:
            corner = self._table.iloc[:_PREVIEW_ROWS, :_PREVIEW_COLUMNS]
            preview = table_html({name: corner[name] for name in corner}, dict.fromkeys(corner, _as_read))
        return "".join(f"<p>{rich(line)}</p>" for line in (self._progress(), *lines) if line) + preview

    def records(self, s: State) -> Iterator[Record]:
        for name, column in zip(self._columns, s[self.key], strict=True):
            for row, number in enumerate(column, start=1):
                yield Record(flat(self.label), flat(name), row, number)
        yield from self._doubts.records(s)


def _contents(source: bytes | str, options: dict[str, Any]) -> _Contents:
    """The sheets are on offer even if the one that was tried is refused."""
    sheets: tuple[str, ...] = ()
    try:
        if isinstance(source, str):
            return sheets, read_pasted(source, **{k: v for k, v in options.items() if k not in _OF_FILES})
        sheets = sheet_names(source)
        return sheets, read_table(source, **options)
    except InputError as error:
        return sheets, error


def _warning(doubts: Sequence[str]) -> str:
    if not doubts:
        return ""
    listed = "".join(f"<p>{rich(doubt)}</p>" for doubt in doubts)
    return f'<div class="rw-message rw-tone-warn"><b>{tone_sign("warn")}Check the data.</b> {listed}</div>'


def _as_read(number: float) -> str:
    return f"{number:.10g}"
