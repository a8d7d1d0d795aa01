"""Rows that sum up the others, such as a mean and a standard deviation, known by their values.

A label can be in any language or absent, so it counts only for being unlike the labels around it.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.interrupt import checkpoint
from relwidgets.data.tables.cells import Cell, Spelling, TableRow, has_run_out_sign
from relwidgets.data.tables.columns import decimal_marks
from relwidgets.data.tables.header import Shape
from relwidgets.data.tables.labels import Label, counts_rows, labels_of, shape_of
from relwidgets.data.tables.pace import paced

from .statistics import OF_ORDER, Statistics, Written

Verdict = Literal["certain", "likely", "possible"]

_MOST_ROWS, _MOST_COLUMNS = 20_000, 30
_LONGEST_BLOCK = 20
_SHORT_TABLE = 300  # rows; in a longer one, only the end and the rows that stand out are examined
_MOST_WORK = 3_000_000  # values summed up on the way to the end
# The chance of a coincidence, below which rows are left out, doubted or mentioned:
_WORD_AND_MEAN, _CERTAIN, _LIKELY, _POSSIBLE = 0.25, 3e-5, 1e-3, 0.05
# How seldom a measurement has more decimals than the others, or stands apart from them:
_WITH_MORE_DECIMALS, _SET_OFF = 0.003, 0.01
_LABELLED_NUMBER = re.compile(r"([^\W\d_]\D*?)[ :=;,\t]+([-−+]?\d[\d.,]*)(?: ?[^\d ]\S{0,5})?")
_QUALIFIED_NUMBER = re.compile(r"()(\d[\d.,]*) ?(?:%|(?:±|\+/?-).*)")
_OVER_A_COLUMN = re.compile(r"=.*?(\b[A-Z]{1,3})\$?\d+:\$?\1\$?\d+")
_USUAL_WORDS = re.compile(
    r"(?:(?:grand )?totals?|sum|mean|average|avg|median|std|st\.? ?dev|min|max|count"
    r"|итого|всего|сумма|среднее|summe|gesamt|mittelwert|moyenne)[.:]?",
    re.IGNORECASE,
)


class Finding(NamedTuple):
    """Neighbouring rows that may be no measurements, and the statistics that they hold."""

    rows: list[TableRow]
    statistics: list[str]
    verdict: Verdict


class _Block(NamedTuple):
    rows: list[int]
    statistics: list[str]
    chance: float


def says_summary(row: TableRow) -> bool:
    """Whether its label is one of the commonest words for it."""
    return _USUAL_WORDS.fullmatch(str(next((cell for cell in row.cells if cell != ""), ""))) is not None


def find_summaries(rows: list[TableRow], shape: Shape, spelling: Spelling, *, headed: bool) -> list[Finding]:
    if len(rows) < 3:
        return []
    rows, headed = rows[-_MOST_ROWS:], headed or len(rows) > _MOST_ROWS
    table = _Table(rows, shape, spelling)
    blocks = list(_blocks(table))
    odd = {i for i in range(table.size) if table.is_odd(i) and table.has_number[i]}
    if len(odd.difference(*(block.rows for block in blocks))) > len(blocks) / 2 + 3:
        # Here specimens do have names of their own, and some of those match by chance.
        blocks = [block for block in blocks if block.chance * len(odd) < _LIKELY]
    recurring = _recurring(table, blocks)
    findings, examined = [], set()
    for block in blocks:
        if verdict := _verdict(table, block, recurring):
            findings.append(Finding([rows[i] for i in block.rows], block.statistics, verdict))
            examined.update(block.rows)
    findings += _strangers(table, examined, headed)
    return [*_alike_as_certain(findings), *_leftovers(table, findings, examined)]


class _Table:
    """The numbers that may be measurements, and how each row is labelled."""

    def __init__(self, rows: list[TableRow], shape: Shape, spelling: Spelling) -> None:
        self.rows, self.size, self._spelling = rows, len(rows), spelling
        columns = list(zip(*(_aligned(row.cells, shape, spelling) for row in paced(rows)), strict=True))
        columns = columns[:_MOST_COLUMNS]
        naming = [
            i
            for i, column in enumerate(columns)
            if 2 * sum(map(spelling.is_number, column[:300])) < max(sum(c != "" for c in column[:300]), 1)
            or (len(columns) > 1 and counts_rows(column, spelling))
        ]
        if len(naming) == len(columns):
            naming.pop()
        self.labels = labels_of(list(columns), naming, spelling)
        if not says_summary(rows[0]):  # or else it is a table of statistics
            for i in range(max(self.size - _LONGEST_BLOCK, 0), self.size):
                if says_summary(rows[i]) and not self.is_odd(i):
                    self.labels[i] = Label("odd", shape_of(rows[i].cells[0]))
        self._columns = [column for i, column in enumerate(columns) if i not in naming]
        commas = {","} == set().union(*(decimal_marks(column[:300], spelling) for column in self._columns))
        self._commas = commas or spelling.decimal == ","
        numbers = np.array([self._read(column) for column in self._columns])
        self.values, self._units = numbers[..., 0], numbers[..., 1]
        self.has_number = np.isfinite(self.values).any(axis=0).tolist()

    def _read(self, column: Sequence[Cell]) -> Array:
        known = {cell: self._written(cell) for cell in paced(set(column))}
        return np.fromiter((known[cell] for cell in paced(column)), (float, 2), len(column))

    def _written(self, cell: Cell) -> Written:
        if has_run_out_sign(cell):  # it is no statistic, though it equals the maximum
            return Written(math.nan, math.nan)
        point, comma = readings = self._spelling.readings(cell)
        value = readings.value(commas=self._commas)
        for pattern in (_LABELLED_NUMBER, _QUALIFIED_NUMBER) if value is None else ():
            if inside := pattern.fullmatch(str(cell)[:80]):
                return self._written(inside[2])
        if value is None or value in self._spelling.sentinels or abs(value) > 1e100:
            return Written(math.nan, math.nan)
        digits, _, exponent = str(cell).lower().partition("e")
        mark = "," if value == comma and isinstance(cell, str) and (point is None or self._commas) else "."
        power = int(exponent) if exponent.lstrip("+-").isdecimal() else 0
        return Written(value, 10.0 ** min(max(power - len(digits.partition(mark)[2]), -100), 100))

    def is_odd(self, i: int) -> bool:
        return self.labels[i].standing == "odd"

    def is_apart(self, i: int) -> bool:
        """Whether an empty line, a heading or the table's end comes before row i."""
        return i >= self.size or self.rows[i].line > self.rows[i - 1].line + 1

    def statistics(self, span: list[int]) -> list[Statistics | None]:
        """For each column."""
        found: list[Statistics | None] = []
        for values, units in zip(self.values[:, span], self._units[:, span], strict=True):
            checkpoint()
            present = np.isfinite(values)
            found.append(Statistics(values[present], units[present].min()) if present.sum() > 1 else None)
        return found

    def matches(self, i: int, statistics: list[Statistics | None], *, expected: bool) -> dict[str, float]:
        """What row i may hold, each with the chance of a coincidence. Below a summary, more is `expected`."""
        odd, chances, cells = self.is_odd(i), defaultdict(list), 0
        for column, known in enumerate(statistics):
            if _OVER_A_COLUMN.match(str(self._columns[column][i])) and odd:
                return {"formula": _CERTAIN / 2}
            written = Written(float(self.values[column, i]), float(self._units[column, i]))
            if known is None or math.isnan(written.value):
                continue
            cells += 1
            finer = self.labels[i].standing != "regular" and known.is_finer(written)
            for name, chance in known.matches(written, loosely=odd or finer or expected).items():
                chances[name].append(chance * (_WITH_MORE_DECIMALS if finer else 1))
        # Columns may well be proportional, so the second and the third prove little more than the first.
        return {
            name: min(each) * math.prod(max(c, 0.1) for c in sorted(each)[1:3]) * (1 + cells - len(each))
            for name, each in chances.items()
            if odd or len(each) == cells
        }


def _aligned(cells: list[Cell], shape: Shape, spelling: Spelling) -> list[Cell]:
    if len(cells) == (width := shape.width):
        return cells
    if shape.spaced and width > 1 and spelling.kind(cells[0]) == "text":  # a label may take several cells
        numbers = [cell for cell in cells if spelling.is_number(cell)][1 - width :]
        label = " ".join(str(cell) for cell in cells if not spelling.is_number(cell))
        return [label, *[""] * (width - 1 - len(numbers)), *numbers]
    return [*cells, *[""] * width][:width]


def _blocks(table: _Table) -> Iterator[_Block]:
    """Runs of rows that equal statistics of the rows above or, at the very top, of those below."""
    i = next((i for i in range(table.size) if not table.is_odd(i)), 0)
    below = [j for j in range(table.size) if not table.is_odd(j)] if 0 < i <= _LONGEST_BLOCK else []
    head = _block(table, 0, [below]) if below and any(table.has_number[:i]) else None
    if head and head.chance < _POSSIBLE / 10:
        yield head
    else:
        i = 0
    data: list[int] = []
    group: list[int] = []
    work = 0
    while i < table.size:
        checkpoint()
        ending = i >= table.size - _LONGEST_BLOCK
        stands_out = table.is_odd(i) or table.is_apart(i) or table.is_apart(i + 1) or table.is_apart(i + 2)
        block = None
        if len(data) > 1 and (ending or (work < _MOST_WORK and (stands_out or table.size <= _SHORT_TABLE))):
            work += (len(group) + 500) * len(table.values)
            block = _block(table, i, _spans(table, data, group, ending))
        if block and len(block.rows) > 1 and table.has_number[i]:  # its first row may be the last measurement
            later = _block(table, i + 1, _spans(table, [*data, i], [*group, i], ending))
            block = None if later and later.chance <= block.chance * (1 + 1e-6) else block
        if block and (table.is_odd(_first(table, block)) or _verdict(table, block, set())):
            yield block
            i, group = block.rows[-1] + 1, []
        else:
            if table.has_number[i]:
                data.append(i)
                group.append(i)
            i += 1


def _spans(table: _Table, data: list[int], group: list[int], ending: bool) -> list[list[int]]:
    """The rows that a summary may be of: those since the last one, the last series, all, or any series."""
    start = max(len(group) - 1, 0)
    while start and not table.is_apart(group[start]) and group[start - 1] == group[start] - 1:
        if table.labels[group[start - 1]].series != table.labels[group[start]].series:
            break
        start -= 1
    spans = [group, group[start:]]
    if ending:
        series = defaultdict(list)
        for i in data:
            series[table.labels[i].series].append(i)
        spans += [data, *(series.values() if len(series) <= _LONGEST_BLOCK else ())]
    return [span for place, span in enumerate(spans) if len(span) > 1 and span not in spans[:place]]


def _block(table: _Table, start: int, spans: list[list[int]]) -> _Block | None:
    known = [table.statistics(span) for span in spans]
    found: dict[int, tuple[float, int, str]] = {}  # by row: the chance, the span and the statistic
    standing, end = None, start
    while end < min(start + _LONGEST_BLOCK, table.size):
        if table.has_number[end] or (standing and not table.is_odd(end)):
            standing = standing or table.labels[end].standing
            if table.labels[end].standing != standing:
                break
        used = {match[1:] for match in found.values()}
        options = [
            (min(chance * (len(spans) if place else 1), 1), place, name)
            for place, statistics in enumerate(known)
            if len(spans[place]) > 2 or table.is_odd(end)
            for name, chance in table.matches(end, statistics, expected=bool(found)).items()
            if (place, name) not in used and (chance < _WORD_AND_MEAN or table.is_odd(end))
        ]
        if options:
            found[end] = min(options)
        elif not table.is_odd(end):
            break
        end += 1
    if standing != "odd" and not table.is_apart(end):  # the next group's first value may match by chance
        while found and found[max(found)][0] > 0.01:
            end, _ = found.popitem()
    if not found:
        return None
    last = max(found)
    while last + 1 < end and _follows(table, last + 1, at_end=end == table.size):
        last += 1
    # Among coarse values nearly every one equals some statistic, so each further match counts for less.
    best, *others = sorted(match[0] for match in found.values())
    if standing != "odd" and 2 * sum(other > _POSSIBLE for other in others) > len(found):
        return None
    names = [match[2] for match in found.values()]
    choices = 1 if sorted(names) == ["maximum", "minimum"] else 10
    chance = best * math.prod(min(choices * other, 1) for other in others)
    return _Block(list(range(start, last + 1)), names, chance)


def _follows(table: _Table, i: int, *, at_end: bool) -> bool:
    """Whether an odd row below a summary is more of it, such as a fractile, though it matches nothing."""
    shape = table.labels[i].shape
    if at_end or not table.has_number[i]:
        return not (table.has_number[i] and shape.endswith("9"))
    alike = [j for j, label in enumerate(table.labels[:5000]) if label == table.labels[i]]
    return bool(shape) and len(alike) > 1 and all(j and table.is_odd(j - 1) for j in alike)


def _first(table: _Table, block: _Block) -> int:
    return next((i for i in block.rows if table.has_number[i]), block.rows[0])


def _recurring(table: _Table, blocks: list[_Block]) -> set[str]:
    """The odd labels that match below one group after another, and seldom stand anywhere else."""
    chances = defaultdict(list)
    for block in blocks:
        if table.is_odd(first := _first(table, block)):
            chances[table.labels[first].shape].append(min(block.chance, 0.3))
    uses = Counter(label.shape for i, label in enumerate(table.labels) if table.is_odd(i))
    return {
        shape
        for shape, each in chances.items()
        if len(each) > max(1, 0.6 * uses[shape]) and math.prod(each) < _POSSIBLE
    }


def _under_odd_label(table: _Table, block: _Block, label: Label) -> Verdict | None:
    """A real specimen may have a name of its own, or none, and happen to equal one of many statistics."""
    start, after = block.rows[0], block.rows[-1] + 1
    closes = after == table.size or table.is_apart(after)
    if not closes and start and not (table.is_odd(start - 1) or table.is_odd(after)):
        closes = table.labels[after].series != table.labels[start - 1].series
    named = closes and label.among_ids and bool(label.shape)
    mean = "mean" in block.statistics
    if len(block.statistics) == 1 and block.statistics[0] in OF_ORDER:
        return "likely" if named or block.chance < _LIKELY else None
    signs = named + mean if closes and label.among_ids else 0
    if block.chance < (_LIKELY, _POSSIBLE, _WORD_AND_MEAN)[signs]:
        return "certain"
    return "likely" if named or block.chance < (_POSSIBLE if mean else 5 * _LIKELY) else None


def _verdict(table: _Table, block: _Block, recurring: set[str]) -> Verdict | None:
    label, after = table.labels[_first(table, block)], block.rows[-1] + 1
    if label.standing == "odd":
        known = label.shape in recurring or any(says_summary(table.rows[i]) for i in block.rows)
        return "certain" if known else _under_odd_label(table, block, label)
    places = 1 if after == table.size else 10 if table.is_apart(after) else max(table.size, 10)
    set_off = block.rows[0] > 0 and table.is_apart(block.rows[0]) and not table.is_apart(block.rows[0] - 1)
    chance = block.chance * places * (_SET_OFF if set_off and table.is_apart(after) else 1)
    if label.standing == "regular":
        return "likely" if chance < _CERTAIN else None
    if chance < _LIKELY:
        return "certain" if chance < _CERTAIN and not OF_ORDER.issuperset(block.statistics) else "likely"
    return "possible" if chance < _POSSIBLE and after == table.size and block.statistics == ["mean"] else None


def _strangers(table: _Table, examined: set[int], headed: bool) -> Iterator[Finding]:
    """Rows that match nothing, but say Mean, or stand at an end with words for a specimen's number."""
    last = next((i for i in reversed(range(table.size)) if not table.is_odd(i)), table.size)
    named = [i for i in range(1, last) if table.is_odd(i) and says_summary(table.rows[i])]
    for i in [*[0] * (not headed and table.is_odd(0)), *named, *range(last + 1, table.size)]:
        label, row = table.labels[i], table.rows[i]
        if i in examined or (i + 1 in examined and not says_summary(row)):  # a summary below takes it in
            continue
        if i and says_summary(row) and (label.among_ids or not table.has_number[i]):
            yield Finding([row], [], "certain")
        elif table.has_number[i] and (says_summary(row) or (label.among_ids and _is_prose(label.shape))):
            yield Finding([row], [], "likely")


def _alike_as_certain(findings: list[Finding]) -> list[Finding]:
    """What is certain below one group is so below the others."""
    proven = [each.statistics for each in findings if each.verdict == "certain"]
    return [
        each._replace(verdict="certain") if each.statistics in proven and "mean" in each.statistics else each
        for each in findings
    ]


def _leftovers(table: _Table, findings: list[Finding], examined: set[int]) -> Iterator[Finding]:
    """A few rows after a summary, such as Q1 and Q3, that are labelled like specimens of a new series."""
    means = {each.rows[0].line for each in findings if "mean" in each.statistics}
    told = {row.line for each in findings for row in each.rows}
    first_of = {
        label.series: i for i, label in reversed(list(enumerate(table.labels))) if not table.is_odd(i)
    }
    for start in sorted({i + 1 for i in examined} - examined):
        end = next((i for i in range(start, min(start + 4, table.size)) if i in examined), table.size)
        if end - start > 3 or (end < table.size and table.rows[end].line in means):
            continue
        rows = [
            table.rows[i]
            for i in range(start, end)
            if table.has_number[i] and (table.is_odd(i) or first_of[table.labels[i].series] >= start)
        ]
        if rows := [row for row in rows if row.line not in told]:
            yield Finding(rows, [], "likely")


def _is_prose(shape: str) -> bool:
    return any(map(str.isalpha, shape)) and not re.fullmatch(r"[a9\W_]*9[a9\W_]*|.*9", shape)
