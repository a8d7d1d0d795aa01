"""From a pasted block to its variables: a name, a distribution, a mean, a spread and a unit a row."""

import math
import re
from typing import NamedTuple

from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.formats import parse_number
from relwidgets.model.distributions.families import LAWS

from .source import decode, quoted
from .tables.cells import Spelling, TableRow, is_unit, spelling_for
from .tables.columns import decimal_marks
from .tables.delimited import SPACES, text_rows
from .variable_words import CONSTANT, column_named, family_in_cell

MAX_LENGTH = 20_000
_EXAMPLE = "as in: Q gumbel 50 30% kN"
_ADD_HEADER = "Add a first row of headings: name, distribution, mean, CoV or std, unit."
_SPREAD = re.compile(r"(?:(?P<word>[^\W\d]+)\s*=\s*)?(?P<number>.*?)\s*(?P<percent>%?)", re.DOTALL)
_BRACKETED = re.compile(r"(.*?)\s*[(\[](.*)[)\]]")
_LONGEST_UNIT = 15


class VariableRow(NamedTuple):
    source: TableRow
    name: str
    law: str  # a name in LAWS, or CONSTANT
    mean: float
    spread: float | None
    kind: str  # of the spread: "cov", "std", or "" where the text does not say
    unit: str


class _Numbers(NamedTuple):
    """How the block writes them."""

    spelling: Spelling
    marks: set[str]  # the decimal marks that its cells prove

    def is_one(self, cell: str) -> bool:
        return self.spelling.is_number(_parts(cell)["number"])

    def value(self, text: str) -> float:
        point, comma = readings = self.spelling.readings(text)
        value = readings.value(commas=self.marks == {","})
        is_unclear = None not in readings and point != comma and len(self.marks) != 1
        if value is None or is_unclear or text.startswith(tuple(">≥")):
            return parse_number(text, replacing=math.inf)  # which says what is wrong with it
        return value


def _parts(cell: str) -> re.Match[str]:
    parts = _SPREAD.fullmatch(cell[:200])
    assert parts is not None
    return parts


def variable_rows(text: str) -> list[VariableRow]:
    """All the rows, or an InputError that names the first bad one."""
    rows = _rows(text)
    spelling = spelling_for(None, None)
    figures = [_parts(str(cell))["number"] for row in rows for cell in row.cells]
    numbers = _Numbers(spelling, decimal_marks(list(filter(spelling.is_number, figures)), spelling))
    start = next((i for i, row in enumerate(rows) if _is_header(row, numbers)), None)
    columns: dict[str, int] = {}
    header: list[str] = []
    if start is not None:
        header, rows = list(map(str, rows[start].cells)), _below_header(rows, start)
        columns = _columns(header, rows, numbers)
    found: dict[str, VariableRow] = {}
    for row in rows:
        try:
            cells = _by_header(row, header, columns) if columns else _by_content(row, numbers)
            variable = _variable(row, cells, numbers)
            if variable.name in found:
                raise InputError(
                    f"{variable.name} is in line {found[variable.name].source.line} too. Keep one."
                )
        except InputError as error:
            raise InputError(f"Line {row}: {error}") from None
        found[variable.name] = variable
    if not found:
        raise InputError(f"There is no variable in this text. Give one a line, {_EXAMPLE}")
    return list(found.values())


def _rows(text: str) -> list[TableRow]:
    if len(text) > MAX_LENGTH:
        raise InputError(f"The text is longer than the limit of {MAX_LENGTH:,} characters. Paste fewer rows.")
    text = re.sub("[\u200b\ufeff]", "", decode(text)[0])
    separator = next((mark for mark in "\t;|" if mark in text), None)
    separator = separator or ("," if re.search(r"\D,|,\D", text) else SPACES)
    if separator == SPACES:
        text = re.sub(r"[^\S\n]%", "%", text).replace("\u00a0", " ")
    rows, _ = text_rows(text, separator, spelling_for(None, None), [], pasted=True)
    return [row for row in rows if re.search(r"\w", "".join(map(str, row.cells)))]


def _is_header(row: TableRow, numbers: _Numbers) -> bool:
    cells = list(map(str, row.cells))
    return "mean" in map(column_named, cells) and not any(map(numbers.is_one, cells))


def _below_header(rows: list[TableRow], start: int) -> list[TableRow]:
    for row in rows[:start]:
        if sum(map(bool, row.cells)) > 1:  # a lone cell is a title
            raise InputError(f"Line {row} stands above the headings. Move it below them, or delete it.")
    return rows[start + 1 :]


def _columns(header: list[str], rows: list[TableRow], numbers: _Numbers) -> dict[str, int]:
    """The place of each column that is used."""

    def cells(place: int) -> list[str]:
        return [str(cell) for row in rows for cell in row.cells[place : place + 1] if cell]

    columns: dict[str, int] = {}
    names = []
    for place, heading in enumerate(header):
        meaning = column_named(heading)
        if meaning == "name" or (not heading and not columns and cells(place)):
            names.append(place)
        elif meaning in columns:
            raise InputError(
                f"{quoted(header[columns[meaning]])} and {quoted(heading)} head the same thing. Keep one."
            )
        elif meaning and meaning != "remark":
            columns[meaning] = place
        elif not meaning and heading not in ("#", "№") and any(map(numbers.is_one, cells(place))):
            raise InputError(
                f"The numbers under {quoted(heading)} would be lost. Head that column mean, CoV or std if it "
                "is one of them; otherwise delete it, and enter its numbers below the table."
            )
    for place in (columns[meaning] for meaning in ("cov", "spread") if meaning in columns):
        small = [re.fullmatch(r"0?[.,]\d+", cell) for cell in cells(place) if re.search("[1-9]", cell)]
        if "%" in header[place] and small and all(small):
            raise InputError(
                f"{quoted(header[place])} heads percentages, but its numbers look like fractions. Delete "
                "the % from the heading, or put one after each number."
            )
    if not names:
        raise InputError(f"No column is headed name or symbol. {_ADD_HEADER}")

    # Books often have the words under "Variable" and the name under "Symbol".
    def fitness(place: int) -> tuple[int, int]:
        return sum(map(str.isidentifier, cells(place))), -len("".join(cells(place)))

    return columns | {"name": max(names, key=fitness)}


def _by_header(row: TableRow, header: list[str], columns: dict[str, int]) -> dict[str, str]:
    if any(row.cells[len(header) :]):
        raise InputError("It has more cells than there are headings. Give each column a heading.")
    padded = [*map(str, row.cells), *[""] * len(header)]
    cells = {meaning: padded[place] for meaning, place in columns.items() if padded[place].strip("-–—")}
    if "cov" in cells and "%" in header[columns["cov"]]:
        cells["cov"] = cells["cov"].rstrip("%") + "%"
    if "spread" in cells and "%" in header[columns["spread"]]:
        cells["spread"] = cells["spread"].rstrip("%") + "%"
    if "std" in cells and "%" in header[columns["std"]] and "%" not in header[columns["mean"]]:
        raise InputError("Its std is headed as a percentage. Head the column CoV %, or std without the %.")
    if (unit := _BRACKETED.fullmatch(header[columns["mean"]])) and is_unit(unit[2]):
        cells.setdefault("unit", unit[2])
    return cells


def _by_content(row: TableRow, numbers: _Numbers) -> dict[str, str]:
    """The name comes first, and the mean before the spread."""
    name, *cells = (str(cell) for cell in row.cells if str(cell).strip("-–—"))
    figures = [cell for cell in cells if numbers.is_one(cell)]
    if len(figures) > 2:
        raise InputError(f"It has {len(figures)} numbers, but only a mean and a spread fit. {_ADD_HEADER}")
    first = cells.index(figures[0]) if figures else len(cells)
    words = [(place, cell) for place, cell in enumerate(cells) if cell not in figures]
    # After the numbers, N is a unit.
    laws = [word for place, word in words if family_in_cell(word) and (place < first or len(word) > 2)]
    laws = laws or [word for place, word in words if place < first and not is_unit(word)]
    found = {"name": name} | dict(zip(("mean", "spread"), figures, strict=False))
    others = [word for _, word in words]
    if laws:
        found["law"] = max(laws, key=len)
        others.remove(found["law"])
    for word in others:
        if "unit" in found or len(word) > _LONGEST_UNIT or re.match(r"[-+<>~≈±]?[.,]?\d(?!/)", word):
            raise InputError(f"{quoted(word)} is no number, distribution or unit. Correct or delete it.")
        found["unit"] = word
    return found


def _variable(row: TableRow, cells: dict[str, str], numbers: _Numbers) -> VariableRow:
    name, unit = cells.get("name", ""), cells.get("unit", "")
    if with_unit := _BRACKETED.fullmatch(name):
        name, unit = with_unit[1], unit or with_unit[2]
    if not name.isidentifier():
        raise InputError(f"{quoted(name)} cannot name a variable. Use a letter, then letters, digits or _.")
    if "mean" not in cells:
        raise InputError(f"{name} has no mean or value. Give one, {_EXAMPLE}")
    mean = numbers.value(cells["mean"])
    spread, kind = _spread(cells, mean, numbers)
    law = family_in_cell(cells["law"]) if "law" in cells else CONSTANT
    if law is None:
        known = suggestion(cells["law"], [CONSTANT, *LAWS])
        raise InputError(f"There is no distribution {quoted(cells['law'])}. {known}")
    if law == CONSTANT and spread:
        raise InputError(f"{name} has a spread but no distribution. Name one, {_EXAMPLE}")
    if law == "Exponential" and spread is not None:
        fitting = {"cov": [1.0], "std": [mean], "": [1.0, mean]}[kind]
        if not any(math.isclose(spread, each, rel_tol=0.01) for each in fitting):
            raise InputError(
                "An exponential variable's std equals its mean. Delete the spread, or use Gamma."
            )
    if law in (CONSTANT, "Exponential"):
        spread, kind = None, ""
    elif spread is None:
        raise InputError(f"{name} has no spread. Give one, or make it a constant.")
    return VariableRow(row, name, law, mean, spread, kind, re.sub(r"^\[(.*)\]$", r"\1", unit).strip("-–"))


def _spread(cells: dict[str, str], mean: float, numbers: _Numbers) -> tuple[float | None, str]:
    spreads: dict[str, float] = {}
    for column in sorted(cells.keys() & {"cov", "std", "spread"}):
        parts = _parts(cells[column])
        kind = column_named(parts["word"]) if parts["word"] else "cov" if parts["percent"] else column
        if kind not in ("cov", "std", "spread") or (parts["percent"] and kind != "cov"):
            raise InputError(f"{quoted(cells[column])} is no spread. Write it as 10%, cov=0.1 or std=2.")
        value = numbers.value(parts["number"])
        spreads["" if kind == "spread" else kind] = (
            float(f"{value / 100:.15g}") if parts["percent"] else value
        )
    if len(spreads) > 1:
        cov, std = spreads.get("cov", math.nan), spreads.get("std", math.nan)
        if not math.isclose(cov * abs(mean), std, rel_tol=0.05):  # tables round one of them
            raise InputError("Its two spreads disagree. Keep one.")
    return next(((value, kind) for kind, value in spreads.items()), (None, ""))
