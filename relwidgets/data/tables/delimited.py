"""From text to rows of cells: comments, the separator and quotes."""

import csv
import re
from collections import Counter
from itertools import islice, pairwise

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets.data.source import quoted
from relwidgets.model.distributions.sample_doubts import CONFIRM

from .cells import MORE_THAN, Cell, Spelling, TableRow, check_cells, count_of, is_unit, lines_named
from .pace import counted, paced

SPACES, WIDE_SPACES, NONE = " ", "  ", "none"

_DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*', re.IGNORECASE)
# A spreadsheet's error value, such as #N/A or #DIV/0!, is a cell.
_COMMENT = re.compile(r' *"?(?:#(?![A-ZА-Я/0]{2,9}[!?]|N/A|NV\b|Н/Д|#+$)|//|% )')
_WORD = re.compile(rf'"([^"]*)"(?![^ \t])|((?:{MORE_THAN}(?=-?\d))?[^ \t]+)')


def is_comment(text: str) -> bool:
    return _COMMENT.match(text) is not None


def split_line(line: str, separator: str) -> list[Cell]:
    if separator == SPACES:
        return [(inside or bare).strip() for inside, bare in _WORD.findall(line)]
    if separator == WIDE_SPACES:
        return [cell.strip() for cell in re.split(r"[ \t]{2,}|\t", line.strip())]
    if separator == NONE:
        line = line.strip()
        return [line[1:-1].replace('""', '"').strip() if line[:1] == line[1:][-1:] == '"' else line]
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        raise InputError(f"The line {quoted(line)} is too long for a table. Check the file.") from None


def too_many_cells(row: TableRow, width: int) -> InputError:
    return InputError(
        f"Line {row} has {count_of(len(row.cells), 'cell')}, but the table has "
        f"{count_of(width, 'column')}. Put quotes around a cell that contains the separator, such as a "
        "number with a decimal comma, or set separator or header."
    )


def text_rows(
    text: str, separator: str | None, spelling: Spelling, notes: list[str], *, pasted: bool
) -> tuple[list[TableRow], str]:
    """The rows and their separator. A comment is a row with no cells."""
    check_cells(text.count("\n"))
    lines = text.rstrip("\n").split("\n")
    if declared := _DECLARED.fullmatch(lines[0]):
        separator, lines[0] = separator or declared[1], ""
    if separator not in (None, NONE) and not (
        isinstance(separator, str) and len(separator) == 1 and separator not in '"\r\n\0'
    ):
        raise InputError(
            f"separator is {quoted(separator)}; it must be one character, such as ';', or 'none'."
        )
    comments = {index for index, line in enumerate(counted(lines, 0, 0.05)) if is_comment(line)}
    labelled = {index for index in paced(comments) if re.match(r' *"?#\d', lines[index])}
    if len(labelled) > sum(map(bool, lines)) - len(comments):
        comments -= labelled  # specimens named #1, #2, ...
    content = ["" if index in comments else line for index, line in enumerate(paced(lines))]
    separator = separator or _detect(_sample(content), spelling, notes, pasted)
    if separator in (SPACES, WIDE_SPACES, NONE):
        records = [(i, split_line(line, separator)) for i, line in enumerate(counted(content, 0.05, 0.2))]
    else:
        check_cells(text.count(separator))
        records = _quoted_records(content, separator, notes)
    check_cells(sum(len(cells) for _, cells in paced(records)))
    rows = [
        TableRow(index + 1, [] if index in comments else cells or [""], lines[index])
        for index, cells in counted(records, 0.2, 0.3)
    ]
    return rows[1:] if declared else rows, separator


def _quoted_records(lines: list[str], separator: str, notes: list[str]) -> list[tuple[int, list[Cell]]]:
    reader = csv.reader(
        (line + "\n" for line in counted(lines, 0.05, 0.2)),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
    )
    records: list[tuple[int, list[Cell]]] = []
    number_cell = re.compile(rf"{re.escape(separator)} *-?\d")
    spanning, start, swallows = [], 0, False
    try:
        for cells in reader:
            records.append((start, [cell.strip() for cell in cells]))
            if reader.line_num > start + 1:
                spanning.append(start + 1)
                inside = lines[start : reader.line_num]
                swallows |= sum(bool(number_cell.search(line)) for line in inside) > 1
            start = reader.line_num
    except csv.Error:  # a stray quote must not swallow the lines below it
        return [(index, split_line(line, separator)) for index, line in enumerate(paced(lines))]
    if spanning:
        note = f"Text in quotes runs on over several lines from {lines_named(spanning)}."
        lost = f"{note} It seems to take in rows of numbers; if so, remove the quotation marks. {CONFIRM}"
        notes.append(Doubt(lost) if swallows else note)
    return records


def _sample(lines: list[str]) -> list[str]:
    sample, size = [], 0
    for line in islice(filter(str.strip, lines), 1000):
        sample.append(line[:20_000])
        size += len(sample[-1])
        if size > 200_000:
            break
    return sample


def _detect(lines: list[str], spelling: Spelling, notes: list[str], pasted: bool) -> str:
    """The separator under which the lines hold numbers. Titles may contain any of them."""
    marks = ("\t", ";", "|", ",", SPACES, NONE)
    split = {mark: [split_line(line, mark) for line in paced(lines)] for mark in marks}

    def with_number(mark: str) -> list[int]:
        rows = enumerate(paced(split[mark]))
        return [i for i, cells in rows if len(cells) > 1 and any(map(spelling.is_number, cells))]

    def without_text(mark: str) -> int:
        rows = (split[mark][i] for i in paced(with_number(mark)))
        return sum(all(spelling.kind(cell) != "text" for cell in cells) for cells in rows)

    single = [i for i, (cell,) in enumerate(split[NONE]) if spelling.is_number(cell)]
    by_comma, by_space, only_numbers = with_number(","), with_number(SPACES), without_text(SPACES)
    mark = max("\t;|", key=lambda mark: len(with_number(mark)))
    found = len(with_number(mark))
    if 2 * found > max(len(by_comma), only_numbers) and (
        2 * found > len(single) or sum(mark in line for line in lines) > 1
    ):
        return SPACES if mark == "\t" and without_text(mark) < only_numbers else mark

    def commas_are_in_numbers(i: int) -> bool:
        return all(spelling.is_number(word) for word in split[SPACES][i] if "," in str(word))

    in_numbers = [i for i in by_comma if commas_are_in_numbers(i) and '"' not in lines[i]]
    separating = len(by_comma) - len(in_numbers)
    plain = max(len(single), only_numbers) - len(in_numbers)
    # Commas in titles say nothing; a comma among the data that is in no number must be a separator.
    first = min([*in_numbers, *single], default=len(lines))
    among_data = [i for i in set(by_comma) - set(in_numbers) if i > first]
    if separating > max(plain, 0) and (not in_numbers or among_data or without_text(",") > len(in_numbers)):
        return ","
    if in_numbers and _commas_separate(lines, split[","], in_numbers, single, spelling, pasted):
        return ","
    if single and len(single) >= len(by_space):
        grouped = [i for i in single if len(split[SPACES][i]) > 1]
        if len(grouped) == len(single) and _spaces_separate(lines, split[SPACES], single, notes):
            return SPACES
        if set(in_numbers) & set(single):
            notes.append(
                f"{quoted(lines[min(set(in_numbers) & set(single))])} was read as one number. "
                "If the comma separates columns, set separator to ','."
            )
        return NONE
    if not by_space or (len(single) > only_numbers and single[0] > by_space[-1]):
        return NONE
    split[WIDE_SPACES] = [split_line(line, WIDE_SPACES) for line in lines]

    def regular(mark: str) -> int:
        return max(Counter(len(split[mark][i]) for i in with_number(mark)).values(), default=0)

    return WIDE_SPACES if regular(WIDE_SPACES) > regular(SPACES) else SPACES


def _commas_separate(
    lines: list[str],
    rows: list[list[Cell]],
    doubtful: list[int],
    single: list[int],
    spelling: Spelling,
    pasted: bool,
) -> bool:
    """Decide for lines such as 86,9, which are one number or two."""
    first = doubtful[0]
    widths = {len(rows[i]) for i in {*doubtful, *single}}
    above = lines[first - 1] if first and first - 1 not in single else ""
    named = bool(above) and widths == {len(rows[first - 1])}
    if named and ", " not in above and spelling.decimal != ",":
        return True
    two_names = bool(above) and len(rows[first - 1]) == max(widths) and ", " not in above
    if first not in single or (len(widths) > 1 and not two_names) or spelling.decimal == ",":
        return False
    if min(widths) > 2:
        return named or not above
    starts = [str(rows[i][0]) for i in doubtful]
    counting = len(starts) > 2 and all(map(str.isdecimal, starts))
    counting = counting and all(int(b) - int(a) == 1 for a, b in pairwise(starts))
    if named and counting:
        return True
    one_name = bool(above) and not two_names and (not named or is_unit(rows[first - 1][-1]))
    if (pasted or one_name) and not counting:
        return False
    raise InputError(
        f"{quoted(lines[first])} may be one number or two columns, and so may every line like it. "
        "Set decimal to ',' for a decimal comma, or separator to ',' for two columns or 'none' for one."
    )


def _spaces_separate(lines: list[str], rows: list[list[Cell]], doubtful: list[int], notes: list[str]) -> bool:
    """Decide for lines such as 1 234, which are one number or two."""
    first = doubtful[0]
    widths = {len(rows[i]) for i in doubtful}
    words = rows[first - 1] if first else []
    padded = any(str(word).startswith("0") for i in doubtful for word in rows[i][1:])
    if len(widths) > 1 or padded or len(words) == 1 or (words and is_unit(words[-1])):
        return False
    if widths == {len(words)}:
        mend = "If the space groups thousands, set separator to 'none'; if not, to ' ' (spaces)."
        notes.append(Doubt(f"{quoted(lines[first])} was read as separate columns. {mend}"))
        return True
    raise InputError(
        f"{quoted(lines[first])} may be one number or several columns, and so may every line like it. "
        "Set separator to ' ' for columns, or to 'none' if the space groups thousands."
    )
