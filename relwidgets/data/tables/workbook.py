"""From an xlsx workbook to rows of cells."""

import datetime
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, TypeGuard

from relwidgets._common.errors import InputError, suggestion
from relwidgets.data.source import quoted

from .cells import Cell, Spelling, TableRow, check_cells
from .columns import mend_for
from .pace import PacedFile, paced, reach
from .sheet_marks import SheetMarks, sheet_marks

MAX_UNPACKED_BYTES = 25_000_000
SHARE = 0.7  # of the time to read a workbook's table, which getting its rows takes
_MAX_PARTS = 1000
_PIECE = 2**18  # bytes unpacked between checkpoints
_LAST_ROW = 1_048_576
_CALCULATION = re.compile(rb"calcPr [^>]{0,500}")
_STRICT = re.compile(rb"""xmlns(?::\w+)?=["']http://purl\.oclc\.org/ooxml/spreadsheetml""")


def is_workbook(content: bytes | str) -> TypeGuard[bytes]:
    if not isinstance(content, bytes):
        return False
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "This is an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV."
        )
    return content.startswith(b"PK\x03\x04")


def sheet_names(content: bytes) -> tuple[str, ...]:
    with _opened(content) as (sheets, _):
        return tuple(sheet.title for sheet in sheets)


def visible_sheet_names(content: bytes) -> tuple[str, ...]:
    with _opened(content) as (sheets, _):
        return tuple(sheet.title for sheet in sheets if sheet.sheet_state == "visible")


def workbook_rows(
    content: bytes, wanted: str | int | None, spelling: Spelling, notes: list[str]
) -> tuple[list[TableRow], SheetMarks]:
    """The rows of the wanted sheet, or else of the first visible one that holds a number."""
    with _opened(content) as (sheets, calculation):
        names = [sheet.title for sheet in sheets]
        visible = [index for index, sheet in enumerate(sheets) if sheet.sheet_state == "visible"]
        rows, marks, spent = list[TableRow](), SheetMarks(), 0
        for index in visible if wanted is None else [_position(wanted, names)]:
            grid, spent = _grid(sheets[index], spent)
            with sheets[index]._get_source() as part:
                marks = sheet_marks(_unpacked(part, MAX_UNPACKED_BYTES), calculation)
            for (line, column), formula in marks.uncomputed.items():  # refused as text, not lost as a gap
                cells = grid.setdefault(line, [])
                cells += [""] * (column + 1 - len(cells))
                cells[column] = formula
            rows = _rectangle(grid)
            if any(spelling.is_number(cell) for row in paced(rows) for cell in row.cells):
                if wanted is None and len(names) > 1:
                    others = ", ".join(quoted(name) for name in names[:10] if name != names[index])
                    notes.append(f"Sheet {quoted(names[index])} was read. Set sheet for another: {others}.")
                return rows, marks
        if marks.uncomputed:
            formula = next(iter(marks.uncomputed.values()))
            raise InputError(
                f"The sheet has no numbers, only the likes of {quoted(formula)}. {mend_for(formula)}"
            )
        if wanted is None and len(visible) < len(names):
            hidden = ", ".join([quoted(name) for i, name in enumerate(names) if i not in visible][:10])
            raise InputError(f"No visible sheet holds a number. Set sheet to a hidden one: {hidden}.")
        return rows, marks


@contextmanager
def _opened(content: bytes) -> Iterator[tuple[list[Any], bytes]]:
    """The sheets, and the settings for calculation. Any fault in reading them becomes an `InputError`."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which are not read
            calculation = _check_archive(content)
            book = load_workbook(PacedFile(content), read_only=True, data_only=True, keep_links=False)
            yield book.worksheets, calculation
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails anywhere in zipfile, the XML parser or openpyxl
        raise InputError(
            "The file is not an xlsx workbook, or is damaged. Save it again as .xlsx or CSV."
        ) from error


def _check_archive(content: bytes) -> bytes:
    """Refuse what would unpack without end or cannot be read, and give the settings for calculation."""
    with zipfile.ZipFile(PacedFile(content)) as archive:
        parts = archive.infolist()
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB or "
                f"{_MAX_PARTS} parts. Save the sheet that you need as CSV."
            )
        calculation = b""
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("not a compression that workbooks use")
            with archive.open(part) as file:  # the stated size may lie, so never read more
                xml = _unpacked(file, part.file_size)
            if b"<!ENTITY" in xml.replace(b"\0", b""):
                raise zipfile.BadZipFile("XML entities can expand without limit")
            if _STRICT.search(xml[:2000]):
                raise InputError(
                    "This workbook is in the Strict Open XML format, which cannot be read. Save it again as "
                    "an ordinary Excel Workbook (.xlsx) or as CSV."
                )
            if part.filename.endswith("workbook.xml") and (found := _CALCULATION.search(xml)):
                calculation = found[0]
        return calculation


def _unpacked(part: IO[bytes], size: int) -> bytes:
    return b"".join(part.read(_PIECE) for _ in range(0, size + 1, _PIECE))


def _position(wanted: str | int, names: list[str]) -> int:
    if isinstance(wanted, str) and wanted in names:
        return names.index(wanted)
    if isinstance(wanted, int) and 1 <= wanted <= len(names):
        return wanted - 1
    counting = " Sheets are counted from 1." if isinstance(wanted, int) else ""
    raise InputError(f"The workbook has no sheet {quoted(wanted)}.{counting} {suggestion(wanted, names)}")


def _grid(sheet: Any, spent: int) -> tuple[dict[int, list[Cell]], int]:
    """The rows that hold something, by number, and the cells visited so far in the workbook."""
    stated = sheet.max_row or math.inf
    sheet.reset_dimensions()  # the stated size is often wrong, and would cut off or pad the rows
    grid = {}
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        reach(SHARE * min(line / stated, 1))
        # A far cell that only has a colour is common and harmless, so empty rows count for little.
        spent += 4 * len(values) or 1
        check_cells(spent // 4)
        if line > _LAST_ROW:
            raise ValueError("a row beyond the last that a sheet can have")
        cells = [_cell(value) for value in values]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            grid[line] = cells
    return grid, spent


def _rectangle(grid: dict[int, list[Cell]]) -> list[TableRow]:
    width, height = max(map(len, grid.values()), default=0), max(grid, default=0)
    check_cells(width * height)
    rows = []
    for line in paced(range(1, height + 1)):
        cells = grid.get(line, [])
        text = " ".join(str(cell) for cell in cells if cell != "")
        rows.append(TableRow(line, cells + [""] * (width - len(cells)), text))
    return rows


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).strip()
