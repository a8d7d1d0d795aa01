"""From an xlsx workbook to rows of cells."""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..model.errors import InputError, suggestion
from ._cells import Cell, Row, Spelling, check_cells
from ._source import quoted

MAX_UNPACKED_BYTES = 25_000_000
_MAX_PARTS = 1000
_LAST_ROW = 1_048_576
_UNCOMPUTED_FORMULA = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "This is an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV."
        )
    return content.startswith(b"PK\x03\x04")


def sheet_names(content: bytes) -> tuple[str, ...]:
    with _as_input_error():
        _check_archive(content)
        return tuple(sheet.title for sheet in _sheets(content, values=True))


def workbook_rows(
    content: bytes, wanted: str | int | None, spelling: Spelling, notes: list[str]
) -> list[Row]:
    """The rows of the wanted sheet, or else of the first visible one that holds a number."""
    with _as_input_error():
        uncomputed = _check_archive(content)
        sheets = _sheets(content, values=True)
        formulas = _sheets(content, values=False) if uncomputed else None
        names = [sheet.title for sheet in sheets]
        visible = [index for index, sheet in enumerate(sheets) if sheet.sheet_state == "visible"]
        rows: list[Row] = []
        spent = 0
        for index in visible if wanted is None else [_position(wanted, names)]:
            grid, spent = _grid(sheets[index], spent)
            if formulas:  # show the formula, so that it is refused as text and not lost as a gap
                for line, written in _grid(formulas[index], 0)[0].items():
                    values = grid.get(line, [])
                    values += [""] * (len(written) - len(values))
                    grid[line] = [w if v == "" else v for v, w in zip(values, written, strict=False)]
            rows = _rectangle(grid)
            if any(spelling.is_number(cell) for row in rows for cell in row.cells):
                if wanted is None and len(names) > 1:
                    others = ", ".join(quoted(name) for name in names[:10] if name != names[index])
                    notes.append(f"Sheet {quoted(names[index])} was read. Set sheet for another: {others}.")
                break
        return rows


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which are not read
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails anywhere in zipfile, the XML parser or openpyxl
        raise InputError(
            "The file is not an xlsx workbook, or is damaged. Save it again as .xlsx or CSV."
        ) from error


def _check_archive(content: bytes) -> bool:
    """Refuse what would unpack without end, and tell whether some formula has no stored value."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB or "
                f"{_MAX_PARTS} parts. Save the sheet that you need as CSV."
            )
        uncomputed = False
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("not a compression that workbooks use")
            with archive.open(part) as file:  # the stated size may lie, so never read more
                xml = file.read(part.file_size + 1)
            if b"<!ENTITY" in xml.replace(b"\0", b""):
                raise zipfile.BadZipFile("XML entities can expand without limit")
            uncomputed = uncomputed or _UNCOMPUTED_FORMULA.search(xml) is not None
        return uncomputed


def _sheets(content: bytes, *, values: bool) -> list[Any]:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False).worksheets


def _position(wanted: str | int, names: list[str]) -> int:
    if isinstance(wanted, str) and wanted in names:
        return names.index(wanted)
    if isinstance(wanted, int) and 1 <= wanted <= len(names):
        return wanted - 1
    counting = " Sheets are counted from 1." if isinstance(wanted, int) else ""
    raise InputError(f"The workbook has no sheet {quoted(wanted)}.{counting} {suggestion(wanted, names)}")


def _grid(sheet: Any, spent: int) -> tuple[dict[int, list[Cell]], int]:
    """The rows that hold something, by number, and the cells visited so far in the workbook."""
    sheet.reset_dimensions()  # the stated size is often wrong, and would cut off or pad the rows
    grid = {}
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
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


def _rectangle(grid: dict[int, list[Cell]]) -> list[Row]:
    width, height = max(map(len, grid.values()), default=0), max(grid, default=0)
    check_cells(width * height)
    rows = []
    for line in range(1, height + 1):
        cells = grid.get(line, [])
        text = " ".join(str(cell) for cell in cells if cell != "")
        rows.append(Row(line, cells + [""] * (width - len(cells)), text))
    return rows


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).strip()
