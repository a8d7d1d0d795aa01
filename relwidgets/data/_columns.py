"""From columns of cells to columns of numbers: the decimal mark and the missing values."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError
from ._cells import Cell, Readings, Spelling, count_of, lines_named
from ._source import quoted

_SENTINELS = (-9, -99, -999, -9999, -99999, -99.9, -99.99, -999.9, -9999.9, -32768, 999, 999.9, 9999, 99999)


def decimal_marks(cells: Sequence[Cell], spelling: Spelling) -> set[str]:
    """The decimal marks that a column of numbers proves: 1,5 does, and 1,234 does not."""
    readings = [spelling.readings(cell) for cell in dict.fromkeys(cells) if not spelling.is_mark(cell)]
    if 2 * readings.count(Readings(None, None)) > len(readings):
        return set()
    return {"." if comma is None else "," for point, comma in readings if (point is None) != (comma is None)}


class Dialect(NamedTuple):
    """What the whole table says about its numbers."""

    spelling: Spelling
    decimal_marks: set[str]
    separator: str | None


def convert(
    name: str, cells: Sequence[Cell], lines: list[int], dialect: Dialect, notes: list[str]
) -> NDArray[np.generic]:
    """Integers or floats with NaN for the gaps; objects if some cell is text."""
    counts, spelling = Counter(cells), dialect.spelling
    mark = _decimal_mark(name, cells, lines, dialect, notes)
    values: dict[Cell, Cell] = {}
    missing, text = [], set()
    for cell in counts:
        point, comma = spelling.readings(cell)
        value = comma if point is None or (mark == "," and comma is not None) else point
        if value in spelling.sentinels or spelling.is_mark(cell):
            missing.append(cell)
            value = math.nan
        elif value is None:
            text.add(cell)
        values[cell] = cell if value is None else value
    gaps, words = sum(counts[cell] for cell in missing), sum(counts[cell] for cell in text)
    if words > 2 * (len(cells) - gaps - words):  # labels, where 007 and None stay as written
        return np.array([None if cell == "" else str(cell) for cell in cells], dtype=object)
    if missing:
        marks = ", ".join(quoted(cell) if cell != "" else "empty" for cell in missing[:5])
        notes.append(f"Column {quoted(name)} has {count_of(gaps, 'missing value')} ({marks}).")
    column = [values[cell] for cell in cells]
    if text:
        where = [index for index, cell in enumerate(cells) if cell in text]
        notes.append(
            f"Column {quoted(name)} has text among its numbers in {lines_named([lines[i] for i in where])}: "
            f"{quoted(cells[where[0]])}. Correct it, or set missing to it if it marks a gap."
        )
        return np.array(column, dtype=object)
    numbers = np.array(column, dtype=float)
    notes.extend(sentinel_notes(name, numbers))
    fraction = re.compile(f"[{mark}eE]")
    whole = np.all(numbers == np.rint(numbers)) and np.all(np.abs(numbers) < 2**53)
    if whole and not any(isinstance(cell, str) and fraction.search(cell) for cell in counts):
        return numbers.astype(np.int64)
    return numbers


def _decimal_mark(
    name: str, cells: Sequence[Cell], lines: list[int], dialect: Dialect, notes: list[str]
) -> str:
    spelling, table_marks, separator = dialect
    if spelling.decimal:
        return spelling.decimal
    own = decimal_marks(cells, spelling)
    readings = {cell: spelling.readings(cell) for cell in dict.fromkeys(cells)}
    doubtful = [cell for cell, both in readings.items() if None not in both and both.point != both.comma]
    if not doubtful:
        if len(own) == 2:
            notes.append(f"Column {quoted(name)} has both decimal points and decimal commas; both were read.")
        return "," if own == {","} else "."
    if len(own) == 1:
        return own.pop()
    cell = doubtful[0]
    point, comma = readings[cell]
    where = f"{quoted(cell)} in line {lines[cells.index(cell)]} of column {quoted(name)}"
    only_points = not any("," in str(cell) for cell in doubtful)
    # 1.234 beside 987 is what grouped thousands look like; so is 1.234 between semicolons.
    others = [
        str(cell) for cell, both in readings.items() if both.point is not None and both.point == both.comma
    ]
    grouped = separator == ";" or (bool(others) and all(len(other.lstrip("-")) == 3 for other in others))
    if not own and only_points and table_marks != {","} and (separator == "," or table_marks == {"."}):
        return "."
    if not own and len(table_marks) == 1:
        mark = next(iter(table_marks))
    elif not own and only_points and not grouped:
        mark = "."
    else:
        raise InputError(
            f"{where} is {point:g} with a decimal point but {comma:g} with a decimal comma, and nothing in "
            "the table says which. Set decimal to '.' or ','."
        )
    value, other = (point, ",") if mark == "." else (comma, ".")
    notes.append(f"{where} was read as {value:g}. If that is wrong, set decimal to {other!r}.")
    return mark


def sentinel_notes(name: str | None, values: NDArray[np.float64]) -> list[str]:
    """Warn of a value such as -99 that lies well apart from the rest: instruments write it for a gap."""
    suspect = np.isin(values, _SENTINELS)
    rest = values[~suspect & np.isfinite(values)]
    if not rest.size or not suspect.any():
        return []
    low, high = float(rest.min()), float(rest.max())
    owner, mend = ("The sample", "remove") if name is None else (f"Column {quoted(name)}", "set missing to")
    return [
        f"{owner} holds {value:g} in {count_of(int(np.sum(values == value)), 'row')}, far from its "
        f"other values. It was kept as a number; if it marks a gap, {mend} {value:g}."
        for value in np.unique(values[suspect]).tolist()
        if value < 0 <= low or value < low - (high - low) or value > high + 2 * (high - low)
    ]
