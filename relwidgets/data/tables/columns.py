"""From columns of cells to columns of numbers: the decimal mark and the missing values."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relwidgets._common.errors import InputError
from relwidgets.data.source import quoted
from relwidgets.model.distributions.gap_codes import looks_like_code
from relwidgets.model.distributions.sample_doubts import CONFIRM, TableDoubt, gap_doubts

from .cells import (
    Cell,
    Readings,
    Spelling,
    count_of,
    has_run_out_sign,
    lines_named,
    run_out_limit,
    without_run_out_sign,
)
from .pace import paced

_LIKE_A_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[-. ]+[^\W\d]{3}\.?|[^\W\d]{3}[-. ]\d\d")

_LIKE_A_RUN_OUT = re.compile(r"[>≥].*|\d[\d., ]*(?:[+*>→]|\(?[^\W\d][\D]{4,})")


def decimal_marks(cells: Sequence[Cell], spelling: Spelling) -> set[str]:
    """The decimal marks that a column of numbers proves: 1,5 does, and 1,234 does not."""
    different = dict.fromkeys(paced(cells))
    readings = [spelling.readings(cell) for cell in paced(different) if not spelling.is_mark(cell)]
    if 2 * readings.count(Readings(None, None)) > len(readings):
        return set()
    proofs = (comma for point, comma in paced(readings) if (point is None) != (comma is None))
    return {"." if comma is None else "," for comma in proofs}


class Dialect(NamedTuple):
    """What the whole table says about its numbers."""

    spelling: Spelling
    decimal_marks: set[str]
    separator: str | None


def convert(
    name: str, cells: Sequence[Cell], lines: list[int], dialect: Dialect, notes: list[str]
) -> NDArray[np.generic]:
    """Integers or floats with NaN for the gaps; objects if some cell is text or a run-out."""
    counts, spelling = Counter(paced(cells)), dialect.spelling
    mark = _decimal_mark(name, cells, lines, dialect, notes)
    values: dict[Cell, Cell] = {}
    missing, text, run_outs = [], set(), set()
    for cell in paced(counts):
        value = spelling.readings(cell).value(commas=mark == ",")
        if value is not None and has_run_out_sign(cell) and not spelling.is_mark(cell):
            run_outs.add(cell)
            values[cell] = f">{value:.15g}"  # still text, so that nothing takes it for a failure
            continue
        if value in spelling.sentinels or spelling.is_mark(cell):
            missing.append(cell)
            value = math.nan
        elif value is None:
            text.add(cell)
        values[cell] = cell if value is None else value
    gaps, words = sum(counts[cell] for cell in missing), sum(counts[cell] for cell in text)
    starred = gaps == len(cells) > counts["*"] > 0  # stars that flag some rows
    if starred or words > 2 * (len(cells) - gaps - words):  # labels, where 007 and None stay as written
        return np.array([None if cell == "" else str(cell) for cell in paced(cells)], dtype=object)
    if missing:
        marks = ", ".join(quoted(cell) if cell != "" else "empty" for cell in missing[:5])
        notes.append(f"Column {quoted(name)} has {count_of(gaps, 'missing value')} ({marks}).")
    if censored := [cell for cell in missing if spelling.is_censored(cell)]:
        mend = "write an estimate in its place"
        if spelling.is_number(censored[0]):
            mend = "take it out of missing, and a fit counts it as a run-out"
        doubt = (
            f"Column {quoted(name)} has {quoted(censored[0])}, which was left out as missing. If it means a "
            f"value too small or too large to measure, the rest is biased: {mend}."
        )
        notes.append(TableDoubt(f"{doubt} {CONFIRM}", name))
    column = [values[cell] for cell in paced(cells)]
    if run_outs:
        notes.append(_run_out_note(name, cells, lines, run_outs))
    if text:
        where = [index for index, cell in enumerate(cells) if cell in text]
        doubt = (
            f"Column {quoted(name)} has text among its numbers in {lines_named([lines[i] for i in where])}: "
            f"{quoted(cells[where[0]])}. {mend_for(cells[where[0]])}"
        )
        notes.append(TableDoubt(doubt, name))
    if text or run_outs:
        return np.array(column, dtype=object)
    numbers = np.array(column, dtype=float)
    # Not every column is a sample, so any other stray value is left for the fit to find.
    if any(looks_like_code(end) for end in (np.fmin.reduce(numbers), np.fmax.reduce(numbers))):
        notes.extend(doubt for doubt in gap_doubts(numbers, name) if looks_like_code(doubt.values[0]))
    fraction = re.compile(f"[{mark}eE]")
    whole = np.all(numbers == np.rint(numbers)) and np.all(np.abs(numbers) < 2**53)
    if whole and not any(isinstance(cell, str) and fraction.search(cell) for cell in paced(counts)):
        return numbers.astype(np.int64)
    return numbers


def _run_out_note(name: str, cells: Sequence[Cell], lines: list[int], run_outs: set[Cell]) -> str:
    where = [index for index, cell in enumerate(cells) if cell in run_outs]
    note = (
        f"Column {quoted(name)} has {count_of(len(where), 'run-out')}, known only to exceed a value, in "
        f"{lines_named([lines[i] for i in where])}: {quoted(cells[where[0]])}."
    )
    if where == [0] and re.fullmatch(r"column \d+", name):
        return TableDoubt(f"{note} If that is the column's name, set header to True. {CONFIRM}", name)
    return note


def mend_for(cell: object) -> str:
    """What to do about a cell that is no number."""
    text = str(cell)
    if text.startswith("="):
        return "This formula was never calculated: open the workbook in a spreadsheet program and save it."
    if run_out_limit(cell) is not None:
        return (
            "It is a run-out, which only a fit by maximum likelihood can use: give the table's column itself "
            "to fit, or use the workbench's Data tab. Leaving it out would bias the rest."
        )
    if _LIKE_A_RUN_OUT.fullmatch(text):
        return "Correct it. If it is a specimen that did not break, write > and then the number alone."
    if _LIKE_A_DATE.fullmatch(text):
        return "A spreadsheet may have turned a number such as 12.5 into this date. Type the number again."
    return "Correct it, or set missing to it if it marks a gap."


def _decimal_mark(
    name: str, cells: Sequence[Cell], lines: list[int], dialect: Dialect, notes: list[str]
) -> str:
    spelling, table_marks, separator = dialect
    if spelling.decimal:
        return spelling.decimal
    own = decimal_marks(cells, spelling)
    readings = {cell: spelling.readings(cell) for cell in paced(cells)}
    doubtful = [
        cell for cell, both in paced(readings.items()) if None not in both and both.point != both.comma
    ]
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
    plain = (cell for cell, both in paced(readings.items()) if None not in both and both.point == both.comma)
    others = [without_run_out_sign(str(cell)) for cell in plain]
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
    note = f"{where} was read as {value:g}. If that is wrong, set decimal to {other!r}"
    if table_marks == {mark} and mark in str(cell):  # the other columns write their decimals so
        notes.append(f"{note}.")
    else:
        notes.append(TableDoubt(f"{note}; if it is right, to {mark!r}.", name))
    return mark
