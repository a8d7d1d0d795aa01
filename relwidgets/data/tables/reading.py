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
from .cells import MORE_THAN, Spelling, TableRow, count_of, spelling_for
from .columns import Dialect, convert, decimal_marks, mend_for
from .delimited import NONE, text_rows
from .layout import find_table
from .pace import paced, reach, remainder
from .sheet_marks import SheetMarks

#: The size of the largest file or text that is read as a table.
MAX_TABLE_BYTES = 5_000_000

_Missing = str | float | Iterable[str | float] | None


class NumericColumn(NamedTuple):
    """The numbers of one column, which unpack as `values, notes`.

    Attributes
    ----------
    values : array
        Floats, without the gaps.
    notes : tuple of str
        How many gaps were left out, and the doubts that bear on this column.
    """

    values: NDArray[np.float64]
    notes: tuple[str, ...]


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
    """Read measurements from CSV, TSV, space-separated text or an xlsx workbook.

    Whatever is not given is found from the content. Titles, comments, rows of units and summary rows,
    such as a mean, are skipped.

    Parameters
    ----------
    source : path, bytes or open file
        At most 5 MB, 1,000,000 cells and 1,000 columns. A str is a path; for text, use `read_pasted`.
    decimal : {".", ","}, optional
        The decimal mark.
    separator : str, optional
        One character, " " for any run of spaces, or "none" for a single column.
    encoding : str, optional
        Such as "cp1251". A byte-order mark overrides it.
    header : bool or int, optional
        Whether there is a header, or its line counted from 1.
    missing : str, float or a list of them, optional
        Marks for a gap besides the usual ones (empty, NA, n/a, a dash), such as -99 or ["broken", "x"].
    sheet : str or int, optional
        A sheet's name, or its place counted from 1. By default, the first visible one with a number.

    Returns
    -------
    pandas.DataFrame
        Gaps are NaN, and a cell that is no number stays text. A run-out such as "> 31,5" becomes the text
        ">31.5", which `fit` understands. `attrs["notes"]` has a sentence for whatever was skipped, assumed or
        taken as missing. What may have been misread is a doubt, which follows a column into `fit` and
        `Empirical`.

    Raises
    ------
    InputError
        If the file cannot be read or holds no numbers, or if its content cannot settle how to read it,
        as with 1,234. The message names the option to set.

    Examples
    --------
    Bytes stand in here for a path such as "snow.csv":

    >>> import relwidgets as rw
    >>> table = rw.read_table(b'''Snow on the ground
    ... year;snow
    ... 2011;86,9
    ... 2012;n/a
    ... 2013;121,4
    ... 2014;74''')
    >>> table
       year   snow
    0  2011   86.9
    1  2012    NaN
    2  2013  121.4
    3  2014   74.0
    >>> for note in table.attrs["notes"]:
    ...     print(note)
    Skipped text above the data: line 1, 'Snow on the ground'.
    Column 'snow' has 1 missing value ('n/a').
    """
    spelling = spelling_for(decimal, missing)
    content = read_source(source, MAX_TABLE_BYTES)
    notes: list[str] = []
    if workbook.is_workbook(content):
        rows, marks = workbook.workbook_rows(content, sheet, spelling, notes)
        with remainder(workbook.SHARE):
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
    """Read typed or pasted text: a column, a block from a spreadsheet, or one row, which becomes a column.

    Parameters
    ----------
    text : str
        The data themselves, not a path.
    decimal, separator, header, missing : optional
        As for `read_table`, whose limits and errors apply too.

    Returns
    -------
    pandas.DataFrame
        With its notes in `attrs["notes"]`. Without a header the columns are numbered.

    Examples
    --------
    >>> from relwidgets.data import read_pasted
    >>> read_pasted("31,5; 29,8; 33,1")
       column 1
    0      31.5
    1      29.8
    2      33.1
    """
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
    """The names of a workbook's sheets, in order and hidden ones included. A text file has none.

    Parameters
    ----------
    source : path, bytes or open file
        As for `read_table`, whose `sheet` takes one of these names.

    Examples
    --------
    >>> import io, openpyxl
    >>> from relwidgets.data import sheet_names
    >>> book, file = openpyxl.Workbook(), io.BytesIO()
    >>> book.active.title = "Cubes"
    >>> book.save(file)
    >>> sheet_names(file.getvalue())
    ('Cubes',)
    """
    content = read_source(source, MAX_TABLE_BYTES)
    return workbook.sheet_names(content) if workbook.is_workbook(content) else ()


def numeric_column(frame: pd.DataFrame, column: str | None = None) -> NumericColumn:
    """One column of a table as floats, without its gaps.

    Parameters
    ----------
    frame : pandas.DataFrame
        Such as `read_table` gives.
    column : str, optional
        Its name, which may be left out when only one column holds numbers.

    Returns
    -------
    values : array
        The numbers.
    notes : tuple of str
        How many gaps were left out, and the doubts that bear on this column. The two make a named tuple:
        give the whole of it to `fit` or `Empirical`, so that the doubts go along.

    Raises
    ------
    InputError
        If the column is unknown or empty, or a cell is text or a run-out. The message names the cell's row.

    Examples
    --------
    >>> from relwidgets.data import numeric_column, read_pasted
    >>> values, notes = numeric_column(read_pasted("31,5; 29,8; -; 33,1"))
    >>> values
    array([31.5, 29.8, 33.1])
    >>> notes
    ("Left out 1 missing value of column 'column 1'.",)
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
    is_clean = series.dtype.kind in "fiu" and all(map(math.isfinite, cells))  # far quicker to see
    bad = [] if is_clean else [index for index, cell in enumerate(cells) if not _is_finite(cell)]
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
    return isinstance(cell, float | Real) and not isinstance(cell, bool) and math.isfinite(cell)


def _listed(line: str, separator: str | None, spelling: Spelling, notes: list[str]) -> list[str]:
    """The items of one typed line: '31,5; 29,8', '31.5, 29.8', '31,5 29,8' or '31,29,30'."""
    if separator == NONE:
        return [line]
    if mark := separator or next((mark for mark in "\t;" if mark in line), None):
        return line.split(str(mark))
    line = line.strip("[](), ")
    if ", " in line:
        return line.split(", ")
    words = re.findall(rf"(?:{MORE_THAN}(?=-?\d))?[^ ]+", line)
    if len(words) > 1 and spelling.is_number(line):
        notes.append(f"{quoted(line)} was read as several numbers. If it is one, set separator to 'none'.")
    if len(words) > 1 or spelling.decimal == "," or (line.count(",") == 1 and spelling.is_number(line)):
        return words
    items = line.split(",")
    wholes, fractions = items[::2], items[1::2]
    paired = len(wholes) == len(fractions) > 1 and all(map(str.isdecimal, items))
    if paired and max(map(len, fractions)) < min(map(len, wholes)):
        mend = "If it has decimal commas, put semicolons between the numbers; if not, set separator to ','."
        notes.append(Doubt(f"{quoted(line)} was read as {len(items)} whole numbers. {mend}"))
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
    lines = [row.line for row in paced(data)]
    cells = [[row.cells[i] for row in paced(data)] for i in range(len(names))]
    kept = [i for i, name in enumerate(names) if name or set(cells[i]) != {""}]
    reach(0.6)
    marks = set().union(*(decimal_marks(cells[i], spelling) for i in kept))
    columns = {}
    for place, i in enumerate(kept, start=1):
        reach(0.7 + 0.3 * (place - 1) / len(kept))
        name = re.sub("[\ud800-\udfff]", "\ufffd", names[i]) or f"column {place}"
        if name in columns:
            while name in columns:
                name = f"{name} ({place})"
            notes.append(f"Two columns are named {quoted(names[i])}; the later one is now {quoted(name)}.")
        columns[name] = convert(name, cells[i], lines, Dialect(spelling, marks, separator), notes)
    if sheet:
        notes += sheet.doubts(lines, dict(zip(kept, columns, strict=True)))
    frame = pd.DataFrame(columns)
    frame.attrs = {"notes": tuple(notes), COLUMNS_READ: tuple(columns)}
    return frame
