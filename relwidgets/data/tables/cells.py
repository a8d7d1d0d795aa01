"""What a cell holds: a number in one of its spellings, a missing-value mark, or text."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from relwidgets._common.errors import InputError
from relwidgets.data.source import quoted

MAX_CELLS = 1_000_000
MAX_COLUMNS = 1000

Cell = str | float
Kind = Literal["number", "missing", "text"]

_MISSING_MARKS = frozenset(
    {"na", "n/a", "n.a.", "n.a", "#n/a", "<na>", "nan", "null", "none", "nil", "missing", "no data", "n.d."}
    | {"n/d", "nd", "k.a.", "#nv", "н/д", "#н/д", "нд", "нет", "нет данных", "\\n", "(blank)"}
    | {"", "-", "--", "---", "–", "—", "−", ".", "..", "...", "…", "?", "*"}
)
# Not detected, or nothing: often a small value, not an unknown one.
_MAYBE_SMALL = frozenset({"nd", "n.d.", "n/d", "nil"})
_UNIT = re.compile(
    r"[(\[].*[)\]]|[%°-]|°[CFС]|(?:[kMG]?(?:N|Pa)|[mck]?m|kg|t|s|h|mph|kph|[pk]si|kips?"
    r"|[кМГ]?(?:Н|Па)|[мск]?м|кгс?|тс?)(?:[/·*.]?(?:[mc]?m|[мс]?м|s|h|с))?\^?[23²³]?"
    r"|deg\.? ?[CFT]?|hPa|knots|kts?|f(?:ee)?t|days?|hours|yrs?|[^\W\d]{1,3}/[^\W\d]{1,3}\^?[23²³]"
)
#: What stands before the value of a run-out, a specimen that did not break: >200, >= 200 or ≥200.
MORE_THAN = r"(?:>=?|[≥⩾＞])[ \u00a0\u202f]?"
_RUN_OUT = re.compile(rf"{MORE_THAN}\s*")
_PLAIN_SIGNS = str.maketrans("−–’\u00a0\u202f\u2009\u2007０１２３４５６７８９．－", "--'    0123456789.-")


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?P<gap>[{thousands} '])\d{{3}}(?:(?P=gap)\d{{3}})*|\d+"
    # "12." is a number, while "12," is a number and then a separator.
    fraction = r"\.\d*" if decimal == "." else r",\d+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:{fraction})?|[{decimal}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_WITH_POINT, _WITH_COMMA = _spelling(".", ","), _spelling(",", ".")
_UNGROUP = str.maketrans("", "", ", '")
_TO_POINT = str.maketrans(",", ".", ". '")


class TableRow(NamedTuple):
    line: int  # counted from 1
    cells: list[Cell]
    text: str

    def __str__(self) -> str:
        """As a message cites it, after the word "line"."""
        return f"{self.line} ({quoted(self.text)})"


class Readings(NamedTuple):
    """A cell's value if the decimal mark is a point, and if it is a comma."""

    point: float | None
    comma: float | None

    def value(self, *, commas: bool) -> float | None:
        """The only reading or, of two, the one for a table with decimal `commas` or without."""
        return self.comma if self.point is None or (commas and self.comma is not None) else self.point


_NO_NUMBER = Readings(None, None)


@dataclass
class Spelling:
    """How one table writes its cells. Each different cell is examined once.

    A run-out, such as >200, reads as its number, so that it counts as data wherever the layout is judged.
    """

    decimal: str | None
    marks: frozenset[str]
    sentinels: frozenset[float]
    declared: frozenset[str] = frozenset()  # the marks that the user gave
    _seen: dict[str, Readings] = field(default_factory=dict)

    def readings(self, cell: Cell) -> Readings:
        if not isinstance(cell, str):
            return Readings(cell, cell)
        found = self._seen.get(cell)
        if found is None:
            found = self._seen[cell] = self._read(cell)
        return found

    def _read(self, cell: str) -> Readings:
        if len(cell) > 60:
            return _NO_NUMBER
        cell = without_run_out_sign(cell)
        text = cell.replace("D", "e") if cell.isascii() else cell.translate(_PLAIN_SIGNS)
        point = comma = None
        if self.decimal != "," and (match := _WITH_POINT.fullmatch(text)):
            point = float(text.translate(_UNGROUP) if match["gap"] else text)
        if self.decimal != "." and (match := _WITH_COMMA.fullmatch(text)):
            comma = float(text.translate(_TO_POINT) if match["gap"] else text.replace(",", "."))
        return Readings(point, comma) if math.isfinite(point or comma or 0) else _NO_NUMBER

    def is_number(self, cell: Cell) -> bool:
        return self.readings(cell) != _NO_NUMBER

    def is_mark(self, cell: Cell) -> bool:
        return isinstance(cell, str) and cell.casefold() in self.marks

    def is_censored(self, mark: Cell) -> bool:
        """Whether this mark for a gap may stand for a value beyond the instrument's range."""
        text = str(mark).casefold()
        return (text.startswith(tuple("<>≤≥")) and text != "<na>") or text in _MAYBE_SMALL - self.declared

    def kind(self, cell: Cell) -> Kind:
        return "number" if self.is_number(cell) else "missing" if self.is_mark(cell) else "text"


def spelling_for(decimal: str | None, missing: object) -> Spelling:
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal is {quoted(decimal)}; it must be '.' or ','.")
    if missing is None or (isinstance(missing, str) and not missing.strip()):
        missing = ()
    given = list(missing) if isinstance(missing, Iterable) and not isinstance(missing, str) else [missing]
    marks = {str(mark).strip().casefold() for mark in given}
    either = Spelling(None, frozenset(), frozenset())
    numbers = (either.readings(mark).value(commas=False) for mark in marks if not has_run_out_sign(mark))
    sentinels = frozenset(number for number in numbers if number is not None)
    return Spelling(decimal, _MISSING_MARKS | marks, sentinels, frozenset(marks))


def has_run_out_sign(cell: object) -> bool:
    return isinstance(cell, str) and _RUN_OUT.match(cell) is not None


def without_run_out_sign(cell: str) -> str:
    return cell[sign.end() :] if (sign := _RUN_OUT.match(cell)) else cell


def run_out_limit(cell: object) -> float | None:
    """The number in a run-out as a table holds it, with a decimal point: '>31.5'. None for any other cell."""
    if not has_run_out_sign(cell):
        return None
    try:
        limit = float(without_run_out_sign(str(cell)))
    except ValueError:
        return None
    return limit if math.isfinite(limit) else None


def written(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 30 and _UNIT.fullmatch(cell) is not None


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(
            f"The table has more than the limit of {MAX_CELLS:,} cells, empty ones included. "
            "Keep only the rows and columns that you need."
        )


def count_of(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def lines_named(lines: list[int]) -> str:
    """'line 4', 'lines 1 to 23' or 'lines 4, 9, 12 and 7 more'."""
    if len(lines) == 1:
        return f"line {lines[0]}"
    if len(lines) > 2 and lines[-1] - lines[0] == len(lines) - 1:
        return f"lines {lines[0]} to {lines[-1]}"
    more = f" and {len(lines) - 5} more" if len(lines) > 5 else ""
    return f"lines {', '.join(map(str, lines[:5]))}{more}"
