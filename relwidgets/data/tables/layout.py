"""Which rows are titles, the header, the data and remarks below it."""

import re
from collections import Counter

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets.data.source import quoted
from relwidgets.model.distributions.sample_doubts import CONFIRM

from .cells import MAX_COLUMNS, Spelling, TableRow, check_cells, count_of, lines_named, written
from .delimited import is_comment, too_many_cells
from .edge_rows import data_taken_for_header, doubt_header, without_remarks
from .header import Shape, header_row, is_formats, names_of
from .labels import shape_of
from .pace import counted, paced, reach
from .summaries.notes import without_summaries

_RULE = re.compile(r"[-=_+|:*~ \t]*|```\w*")
_SLIP = re.compile(
    r"[<>~≈≤≥]=? ?\d.*|\d[\d.,]*[+*]|[+-]?\d[\d.,]*.[\d.,]*\d|#.*[!?]|[+-]?inf(?:inity)?", re.IGNORECASE
)
_SLIP_OR_NAME = re.compile(r"[+-]?\d[\d.,]* ?\S{1,5}|\D{1,8}\d+[.,]\d+|\d+-\d\d-\d\d|=.+")
_HEAD = 1000  # rows examined to learn the table's shape


def find_table(
    rows: list[TableRow],
    separator: str | None,
    header: bool | int | None,
    spelling: Spelling,
    notes: list[str],
) -> tuple[list[str], list[TableRow]]:
    """The column names ('' for none) and the data rows, all of one length. A sheet has no separator."""
    if header is not None and (not isinstance(header, int) or (header is not False and header < 1)):
        raise InputError(
            f"header is {quoted(header)}; it must be True, False or the header's line, counted from 1."
        )
    examined = counted(rows, 0.3, 0.4)
    filled = [row for row in examined if not (_is_empty(row) or _is_comment(row, separator) or _is_rule(row))]
    if not filled:
        raise InputError("The table is empty. Give a file or text with at least one number.")
    stated = None
    if header is not None and not isinstance(header, bool):
        stated = next((row for row in rows if row.line == header and not _is_empty(row)), None)
        if stated is None:
            raise InputError(
                f"header is {quoted(header)}, but that line is empty or past the end. Choose another."
            )
        filled = [row for row in paced(filled) if row.line > header]
    shape = _shape(filled, separator, spelling)
    filled, shape = without_remarks(filled, shape, spelling, notes)
    start = 0 if stated else _first_data_row(filled, shape, spelling)
    wordy = 0 if stated or header is True else data_taken_for_header(filled, start, shape, spelling)
    named, start = stated, start - wordy
    if stated is None and header is not False and (start or not wordy):
        named, start = header_row(rows, filled, start, shape, header, spelling, notes)
        if named and header is None:
            notes += doubt_header(filled, start, named, shape, spelling)
    names = names_of(named, shape) if named else []
    data = [row for row in paced(filled[start:]) if not named or row.cells != named.cells]
    data = _without_footer(data, shape, spelling)
    reach(0.5)
    data, told = without_summaries(data, shape, spelling, notes, headed=named is not None)
    data = _without_footer(data, shape, spelling)
    if not data:
        raise InputError("The table has a header but no rows below it. Set header to False if there is none.")
    width = shape.width
    if not shape.spaced:
        width = max(width, len(names)) if named else max(len(row.cells) for row in paced(data))
    if width > MAX_COLUMNS:
        raise InputError(
            f"The table has {width} columns; the limit is {MAX_COLUMNS}. Put each series in a column."
        )
    check_cells(width * len(data))
    _note_skipped([row for row in paced(rows) if row.line not in told], named, data, notes)
    if named is None and header is None and width > 1:
        notes.append("No header was found, so the columns are numbered. Set header if there is one.")
    names = [*names, *[""] * width][:width]
    return names, _rectangular(data, shape._replace(width=width), notes)


def _is_empty(row: TableRow) -> bool:
    return row.cells.count("") == len(row.cells) > 0


def _is_comment(row: TableRow, separator: str | None) -> bool:
    in_sheet = separator is None and len(written(row.cells)) == 1 and is_comment(row.text)
    return not row.cells or in_sheet


def _is_rule(row: TableRow) -> bool:
    return bool(_RULE.fullmatch(row.text) and re.search(r"[-=_*~]{4}|```|\|[ :]?---", row.text))


def _shape(rows: list[TableRow], separator: str | None, spelling: Spelling) -> Shape:
    votes: Counter[int] = Counter()
    masks = []
    for row in paced(rows[:_HEAD]):
        kinds = [spelling.kind(cell) for cell in row.cells[: MAX_COLUMNS + 1]]
        if numbers := kinds.count("number"):
            # Prose with a number in it counts for less than a row of numbers.
            votes[len(row.cells)] += 1000 * numbers**2 // (numbers + kinds.count("text")) ** 2 + 1
            masks.append((len(row.cells), kinds))
    if not votes:
        seen = f" The last line is {quoted(rows[-1].text)}." if rows else ""
        raise InputError(
            f"No numbers were found in the table.{seen} Check separator and decimal, "
            "and keep units out of the cells."
        )
    width = votes.most_common(1)[0][0]
    columns = list(zip(*(kinds for size, kinds in masks if size == width), strict=True))
    numeric = [i for i, kinds in enumerate(columns) if kinds.count("number") >= max(kinds.count("text"), 1)]
    return Shape(width, numeric or [i for i, kinds in enumerate(columns) if "number" in kinds], separator)


def _kinds(row: TableRow, columns: list[int], spelling: Spelling) -> list[str]:
    return [spelling.kind(row.cells[i]) if i < len(row.cells) else "missing" for i in columns]


def _first_data_row(rows: list[TableRow], shape: Shape, spelling: Spelling) -> int:
    width, numeric, _ = shape
    kinds = [_kinds(row, numeric, spelling) for row in paced(rows[:_HEAD])]
    full = [i for i, row in enumerate(rows[:_HEAD]) if len(row.cells) == width]
    clean = [i for i in full if "text" not in kinds[i] and 2 * kinds[i].count("number") > len(numeric)]
    candidates = clean or [i for i in full if "number" in kinds[i]]
    start = candidates[0]

    def is_words(row: TableRow) -> bool:
        return all(spelling.kind(cell) == "text" for cell in row.cells)

    # "Station;2704" above an empty line and the header looks like data, but is part of the title.
    for i in full[:30]:
        if start < i < candidates[-1] and is_words(rows[i]) and rows[i].line > rows[i - 1].line + 1:
            labelled = all(spelling.kind(row.cells[0]) == "text" for row in rows[:i])
            if labelled and not any(j < start and is_words(rows[j]) for j in full):
                start = next(j for j in candidates if j > i)
            break
    # Rows with gaps or a typing slip are data too, as long as they adjoin the rest.
    while start:
        row, above = rows[start - 1], kinds[start - 1]
        if width > 1 and set(written(row.cells)) == {"-"}:  # the units of pure numbers
            break
        if is_formats(row.cells) and shape_of(row.cells[0]) != shape_of(rows[start].cells[0]):
            break
        if any(spelling.kind(cell) == "text" for cell in row.cells):
            below_header = any(i < start - 1 and is_words(rows[i]) for i in full)
            gap = "text" not in above and below_header
            if len(row.cells) != width or not (
                gap or "number" in above or _is_slip(row, numeric, below_header)
            ):
                break
        start -= 1
    return start


def _is_slip(row: TableRow, numeric: list[int], below_header: bool) -> bool:
    """Whether the cells are spoilt numbers, such as 4O.5 or <5, rather than names, such as 28d."""
    cells = [str(row.cells[i])[:40] for i in numeric]
    return all(_SLIP.fullmatch(cell) or (below_header and _SLIP_OR_NAME.fullmatch(cell)) for cell in cells)


def _without_footer(rows: list[TableRow], shape: Shape, spelling: Spelling) -> list[TableRow]:
    """Drop the remarks below the data, which would otherwise pass for rows."""
    end = len(rows)
    for index in range(len(rows) - 1, max(len(rows) - 30, 0), -1):
        row = rows[index]
        first = written(row.cells)[0]
        if spelling.kind(first) != "text" or _SLIP.fullmatch(str(first)[:40]):
            break
        apart = row.line > rows[index - 1].line + 1
        wordless = not any(map(spelling.is_number, row.cells))
        labels = spelling.kind(written(rows[0].cells)[0]) == "text"
        if shape.spaced:
            remark = len(row.cells) != shape.width and not labels
        else:
            alone = shape.width > 1 and len(written(row.cells)) == 1
            remark = alone and wordless and (not labels or " " in str(first))
        if remark or (apart and wordless and " " in str(first)):
            end = index
        elif not wordless:
            break
    return rows[:end]


def _note_skipped(
    rows: list[TableRow], header: TableRow | None, data: list[TableRow], notes: list[str]
) -> None:
    used = {row.line for row in paced(data)} | {header.line if header else 0}
    first, last = data[0].line, data[-1].line
    skipped = [row for row in paced(rows) if row.line not in used and not _is_rule(row)]
    if empty := [row.line for row in skipped if _is_empty(row) and first < row.line < last]:
        notes.append(f"Skipped {count_of(len(empty), 'empty row')}: {lines_named(empty)}.")
    texts = [row for row in skipped if not _is_empty(row)]
    for place, group in (
        ("above the data", [row for row in texts if row.line < first]),
        ("among the data", [row for row in texts if first < row.line < last]),
        ("below the data", [row for row in texts if row.line > last]),
    ):
        if group:
            numbers = [row.line for row in group]
            lines = lines_named(numbers if "among" in place else list(range(numbers[0], numbers[-1] + 1)))
            example = quoted(group[0].text.strip(" \t;,"))
            notes.append(f"Skipped text {place}: {lines}, {'from ' if len(group) > 1 else ''}{example}.")
    # A specimen named #7 among others without the sign is no comment, though a row struck out is.
    if struck := [row for row in texts if row.line >= first - 1 and re.match(r' *"?#\d+\w?[,;\t]', row.text)]:
        text = f"Line {struck[0]} was skipped as a comment, but looks like data. If it is, remove the #."
        notes.append(Doubt(f"{text} {CONFIRM}"))


def _rectangular(rows: list[TableRow], shape: Shape, notes: list[str]) -> list[TableRow]:
    width, short = shape.width, []
    for row in paced(rows):
        if len(row.cells) > width:
            if any(cell != "" for cell in row.cells[width:]):
                raise too_many_cells(row, width)
            del row.cells[width:]
        elif len(row.cells) < width:
            if shape.spaced:
                raise InputError(
                    f"Line {row} has {count_of(len(row.cells), 'cell')} instead of "
                    f"{width}, and spaces do not show which is missing. Write NA there, or set separator."
                )
            short.append(row.line)
            row.cells.extend([""] * (width - len(row.cells)))
    if short:
        notes.append(f"The last cells are absent in {lines_named(short)}, and count as missing.")
    return rows
