"""From a class list's file to rows of text. Its separator cannot be found from numbers, as a table's is."""

from typing import NamedTuple

from relwidgets._common.errors import InputError
from relwidgets.data.source import Source, decode, quoted, read_source
from relwidgets.data.tables import MAX_TABLE_BYTES, workbook
from relwidgets.data.tables.cells import Cell, TableRow, lines_named, spelling_for
from relwidgets.data.tables.delimited import NONE, split_line, text_rows

from .students import tidy
from .words import NAME_ROLES, folded, is_code, is_title, role_of

MAX_STUDENTS = 2000
TOP = 30  # rows among which the heading is looked for
_SEPARATORS = "\t;,|"


class Row(NamedTuple):
    line: int
    cells: list[str]  # without empty ones at the end
    text: str

    def __str__(self) -> str:
        return f"line {self.line} ({quoted(self.text)})"

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Grid(NamedTuple):
    rows: list[Row]  # without blank ones
    separator: str | None = None
    formulas: frozenset[tuple[int, int]] = frozenset()  # the line and column of those without a value


def read_grid(source: Source, headings: list[str], notes: list[str]) -> Grid:
    """`headings` are those that the user has named, in their folded form."""
    content = read_source(source, MAX_TABLE_BYTES)
    if workbook.is_workbook(content):
        return _sheet(content, headings, notes)
    text, guess = decode(content)
    if guess:
        notes.append(
            f"The list is not clean UTF-8 and was read as {guess.replace('cp', 'Windows-')}. If a name looks "
            "wrong, save the list as CSV UTF-8 or as xlsx."
        )
    lines = [line for line in text.split("\n") if line.strip(f"{_SEPARATORS} ")]
    check_count(len(lines), spare=TOP)
    lines = lines[:300]
    if lines and lines[0].lstrip().startswith(("%PDF", "{\\rtf", "<?xml", "<!DOCTYPE", "<html", "[{", '{"')):
        raise InputError("The class list is a document, not a table. Save the names as CSV or xlsx.")
    rows, separator = text_rows(
        text, _separator(lines, headings), spelling_for(None, None), notes, pasted=False
    )
    # A heading such as "#,Name" is no comment.
    rows = [row if row.cells else row._replace(cells=split_line(row.text, separator)) for row in rows]
    for row in rows:
        swallows = any(str(cell).count("\n") > 1 and separator in str(cell) for cell in row.cells[:2])
        if swallows or (separator == NONE and row.text.startswith('"') and row.text.count('"') % 2):
            raise InputError(f"The quotation mark on line {row} is not closed on that line. Mend it.")
    if separator == NONE:
        rows = [row._replace(cells=[str(row.cells[0]).strip(_SEPARATORS)]) for row in rows]
    return Grid(_filled(rows), separator)


def check_count(count: int, spare: int = 0) -> None:
    if count > MAX_STUDENTS + spare:
        raise InputError(
            f"The class list has {count:,} lines, and the limit is {MAX_STUDENTS:,} students. Split it, and "
            "give each part a folder: the students keep their numbers."
        )


def names_a_column(cell: str, headings: list[str]) -> bool:
    return folded(cell) in headings if headings else role_of(cell) in NAME_ROLES


def _separator(lines: list[str], headings: list[str]) -> str:
    """The one that splits a heading, or else most of the lines."""
    for line in lines[:TOP]:
        for mark in _SEPARATORS:
            cells = [str(cell) for cell in split_line(line, mark)]
            heads = len(cells) > 1 and any(names_a_column(cell, headings) for cell in cells)
            if heads and 2 * sum(mark in other for other in lines) > len(lines) - lines.index(line):
                return mark
    lines = [line for line in lines if not is_title(line, names_have_digits=True)] or lines
    lines = [line for line in lines if not names_a_column(line, headings)]
    for mark in _SEPARATORS:
        split = [(line, parts) for line in lines if len(parts := split_line(line, mark)) > 1]
        if mark == ",":  # but for the comma of "Berg, Anna"
            split = [
                (line, cells)
                for line, cells in split
                if ", " not in line or '",' in line or len(cells) > 3 or any(is_code(str(c)) for c in cells)
            ]
        if 2 * len(split) > len(lines):
            return mark
    return NONE


def _sheet(content: bytes, headings: list[str], notes: list[str]) -> Grid:
    """The first visible sheet with a heading for names, or else the first that holds anything."""
    sheets = {}
    for name in workbook.visible_sheet_names(content)[:20]:
        rows, marks = workbook.workbook_rows(content, name, spelling_for(None, None), notes)
        if filled := _filled(rows):
            sheets[name] = filled, marks
    if not sheets:
        return Grid([])
    headed = (
        name
        for name, (filled, _) in sheets.items()
        if any(names_a_column(cell, headings) for row in filled[:TOP] for cell in row.cells)
    )
    chosen = next(headed, next(iter(sheets)))
    filled, marks = sheets.pop(chosen)
    check_count(len(filled), spare=TOP)
    if sheets:
        notes.append(f"Only the sheet {quoted(chosen)} was read, and not {', '.join(map(quoted, sheets))}.")
    if hidden := [row.line for row in filled if row.line in marks.hidden_rows]:
        notes.append(f"The sheet hides {lines_named(hidden)}. Hidden rows were read like the others.")
    return Grid(filled, None, frozenset(marks.uncomputed))


def _filled(rows: list[TableRow]) -> list[Row]:
    filled = []
    for row in rows:
        cells = [_text(cell) for cell in row.cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            filled.append(Row(row.line, cells, tidy(row.text[:200])))
    return filled


def _text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell if cell.isascii() and cell.isalnum() else tidy(cell)
    return f"{cell:.15g}"
