"""Tables of measurements, as people really save and paste them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.frames import pd
from relwidgets.data.source import Source, check_size, decode, quoted, read_source
from relwidgets.model.distributions.sample_doubts import COLUMNS_READ, doubts_about

from . import workbook
from .cells import Spelling, TableRow, count_of, spelling_for
from .columns import Dialect, convert, decimal_marks, mend_for
from .delimited import NONE, text_rows
from .layout import find_table
from .sheet_marks import SheetMarks

MAX_TABLE_BYTES = 5_000_000

_Missing = str | float | Iterable[str | float] | None


class NumericColumn(NamedTuple):
    """The numbers of one column, without its gaps, and what to know about them."""

    values: NDArray[np.float64]
    notes: tuple[str, ...]


Column = NumericColumn


def read_table(
    source: Source,
    *,
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    header: bool | int | None = None,
    missing: _Missing = None,
    sheet: str | int | None = None,
) -> pd.DataFrame:
    """Read CSV, TSV, space-separated text or xlsx of up to 5 MB from a path, bytes or an open file.

    Whatever is not given is found from the content. `frame.attrs["notes"]` tells what was skipped,
    assumed or taken as missing. What may have been misread is a doubt, which follows a column into `fit`.

    decimal: "." or ",".
    separator: one character, " " for any run of spaces, or "none" for a single column.
    encoding: such as "cp1251", for a file with no byte-order mark.
    header: True, False, or the header's line counted from 1.
    missing: further marks for a missing value, such as -99 or ["broken", "x"].
    sheet: a sheet's name, or its place counted from 1.
    """
    spelling = spelling_for(decimal, missing)
    content = read_source(source, MAX_TABLE_BYTES)
    notes: list[str] = []
    if workbook.is_workbook(content):
        rows, marks = workbook.workbook_rows(content, sheet, spelling, notes)
        return _frame(rows, None, header, spelling, notes, marks)
    text, guess = decode(content, encoding)
    if guess:
        notes.append(
            f"The file is not clean UTF-8 and was read as {guess.replace('cp', 'Windows-')}. The numbers do "
            "not depend on that; if the names look wrong, set encoding, for instance to 'cp1251' or 'cp1252'."
        )
    rows, separator = text_rows(text, separator, spelling, notes, pasted=False)
    return _frame(rows, separator, header, spelling, notes)


def read_pasted(
    text: str,
    *,
    decimal: str | None = None,
    separator: str | None = None,
    header: bool | int | None = None,
    missing: _Missing = None,
) -> pd.DataFrame:
    """Read typed or pasted text: a column, a block from a spreadsheet, or one row, which becomes a column."""
    if not isinstance(text, str):
        raise InputError(f"Pasted data must be text, not {quoted(text)}. Use read_table for a file.")
    check_size(len(text), MAX_TABLE_BYTES)
    spelling = spelling_for(decimal, missing)
    notes: list[str] = []
    text, _ = decode(text)
    if text.strip() and "\n" not in text.strip():
        text, separator = "\n".join(_listed(text.strip(), separator, spelling, notes)), NONE
    rows, separator = text_rows(text, separator, spelling, notes, pasted=True)
    return _frame(rows, separator, header, spelling, notes)


def sheet_names(source: Source) -> tuple[str, ...]:
    """The sheets of a workbook, for a menu. A text file has none."""
    content = read_source(source, MAX_TABLE_BYTES)
    return workbook.sheet_names(content) if workbook.is_workbook(content) else ()


def numeric_column(frame: pd.DataFrame, column: str | None = None) -> NumericColumn:
    """One column as floats. Gaps are left out with a note, and a text cell is refused by its row.

    The name may be left out when only one column holds numbers.
    """
    names = [str(name) for name in frame.columns]
    if column is None:
        numeric = [name for i, name in enumerate(names) if any(map(_is_finite, frame.iloc[:, i]))] or names
        if len(numeric) != 1:
            raise InputError(f"Say which column to use. {suggestion('', numeric)}")
        column = numeric[0]
    if str(column) not in names:
        raise InputError(f"The table has no column {quoted(column)}. {suggestion(column, names)}")
    series = frame.iloc[:, names.index(str(column))]
    present = np.flatnonzero(series.notna().to_numpy())
    cells = series.iloc[present].tolist()
    bad = [index for index, cell in enumerate(cells) if not _is_finite(cell)]
    if bad:
        # In a column that is mostly text even the numbers are kept as text: point at a real culprit.
        either = spelling_for(None, None)
        bad = [index for index in bad if either.kind(str(cells[index])) == "text"] or bad
        more = f" (nor are {len(bad) - 1} more cells)" if len(bad) > 1 else ""
        raise InputError(
            f"Row {present[bad[0]] + 1} of column {quoted(column)} holds {quoted(cells[bad[0]])}, which is "
            f"not a number{more}. {mend_for(cells[bad[0]])} Or choose another column."
        )
    if not cells:
        raise InputError(f"Column {quoted(column)} is empty. Choose another column.")
    values = np.array(cells, dtype=float)
    gaps = len(series) - len(values)
    notes = [f"Left out {count_of(gaps, 'missing value')} of column {quoted(column)}."] if gaps else []
    return NumericColumn(values, (*notes, *doubts_about(series, values, str(column))))


def _is_finite(cell: object) -> bool:
    return isinstance(cell, Real) and not isinstance(cell, bool) and math.isfinite(cell)


def _listed(line: str, separator: str | None, spelling: Spelling, notes: list[str]) -> list[str]:
    """The items of one typed line: '31,5; 29,8', '31.5, 29.8', '31,5 29,8' or '31,29,30'."""
    if separator == NONE:
        return [line]
    if mark := separator or next((mark for mark in "\t;" if mark in line), None):
        return line.split(str(mark))
    line = line.strip("[](), ")
    if ", " in line:
        return line.split(", ")
    words = line.split(" ")
    if len(words) > 1 and spelling.is_number(line):
        notes.append(f"{quoted(line)} was read as several numbers. If it is one, set separator to 'none'.")
    if len(words) > 1 or spelling.decimal == "," or (line.count(",") == 1 and spelling.is_number(line)):
        return [word for word in words if word]
    items = line.split(",")
    wholes, fractions = items[::2], items[1::2]
    paired = len(wholes) == len(fractions) > 1 and all(map(str.isdecimal, items))
    if paired and max(map(len, fractions)) < min(map(len, wholes)):
        notes.append(
            Doubt(
                f"{quoted(line)} was read as {len(items)} whole numbers. If it has decimal commas, put "
                "semicolons between the numbers; if not, set separator to ','."
            )
        )
    return items


def _frame(
    rows: list[TableRow],
    separator: str | None,
    header: bool | int | None,
    spelling: Spelling,
    notes: list[str],
    sheet: SheetMarks | None = None,
) -> pd.DataFrame:
    names, data = find_table(rows, separator, header, spelling, notes)
    lines = [row.line for row in data]
    cells = [[row.cells[i] for row in data] for i in range(len(names))]
    kept = [i for i, name in enumerate(names) if name or set(cells[i]) != {""}]
    marks = set().union(*(decimal_marks(cells[i], spelling) for i in kept))
    columns = {}
    for place, i in enumerate(kept, start=1):
        written, column = names[i], cells[i]
        name = re.sub("[\ud800-\udfff]", "\ufffd", written) or f"column {place}"
        if name in columns:
            while name in columns:
                name = f"{name} ({place})"
            notes.append(f"Two columns are named {quoted(written)}; the later one is now {quoted(name)}.")
        columns[name] = convert(name, column, lines, Dialect(spelling, marks, separator), notes)
    if sheet:
        notes += sheet.doubts(lines, dict(zip(kept, columns, strict=True)))
    frame = pd.DataFrame(columns)
    frame.attrs = {"notes": tuple(notes), COLUMNS_READ: tuple(columns)}
    return frame
