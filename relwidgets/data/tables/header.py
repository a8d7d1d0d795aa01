"""Which of the rows above the data holds the names, and which hold units or formats."""

import re
from itertools import takewhile
from typing import NamedTuple

from relwidgets._common.doubt import Doubt
from relwidgets.model.distributions.sample_doubts import CONFIRM

from .cells import Cell, Spelling, TableRow, is_unit, written
from .delimited import NONE, SPACES, WIDE_SPACES, split_line, too_many_cells

_MOST_HEADER_ROWS = 4
_FORMAT = re.compile(r"\d+[a-z]|[AIFE]\d+(?:\.\d)?|%[\d.]*[a-z]")
_ONLY_A_FORMAT = re.compile(r"\d+[sn]|[FE]\d+\.\d|%.*")  # not a name such as A1, nor a load such as 12t


class Shape(NamedTuple):
    """The usual number of cells in a row of data, the columns that hold numbers, and how cells are split."""

    width: int
    numeric: list[int]
    separator: str | None  # a sheet has none

    @property
    def spaced(self) -> bool:
        return self.separator in (SPACES, WIDE_SPACES)


def is_formats(cells: list[Cell]) -> bool:
    """A row such as `5s 10d 8s`, which gives each column's width and type."""
    texts = list(map(str, cells))
    varied = len({text[-1:] for text in texts if text[-1:].isalpha()}) > 1
    telling = varied or any(map(_ONLY_A_FORMAT.fullmatch, texts))
    return len(texts) > 1 and telling and all(map(_FORMAT.fullmatch, texts))


def header_row(
    rows: list[TableRow],
    filled: list[TableRow],
    start: int,
    shape: Shape,
    header: int | None,
    spelling: Spelling,
    notes: list[str],
) -> tuple[TableRow | None, int]:
    """The header, if any, and where the data start after it."""
    first, above = filled[start], filled[max(start - _MOST_HEADER_ROWS, 0) : start]
    if named := _names_among(above, shape, spelling):
        return named, start
    if above and shape.separator == "," and len(above[-1].cells) > 1 and "." not in first.text:
        raise too_many_cells(first, len(above[-1].cells))
    cells = [first.cells[i] for i in shape.numeric if i < len(first.cells)]
    words = [cell for cell in cells if spelling.kind(cell) == "text"]
    if header or (words and all(str(word)[0].isalpha() for word in words) and start + 1 < len(filled)):
        if not header:
            note = f"Line {first} was taken for the header although it holds numbers."
            note += " If it is data, set header to False."
            notes.append(note if _are_headings(cells, spelling) else Doubt(f"{note} {CONFIRM}"))
        return first, start + 1
    near = [row for row in rows[: first.line] if 0 < first.line - row.line <= _MOST_HEADER_ROWS]
    comments = list(takewhile(lambda row: not row.cells, reversed(near)))[::-1]
    if comments and shape.separator:
        as_words = shape._replace(separator=SPACES) if shape.separator == NONE else shape
        named = _names_among(comments, as_words, spelling)
        if named and len(names_of(named, as_words)) == shape.width:
            return named, start
    return None, start


def names_of(row: TableRow, shape: Shape) -> list[str]:
    cells, text = row.cells, row.text
    if not cells and shape.separator:  # a header written as a comment, or one whose first name is "#"
        text = re.sub(r"^[#%/ ]+(?=[^,;\t])", "", text)
        cells = split_line(text, shape.separator)
    if shape.spaced and len(cells) != shape.width:
        with_units = re.findall(r"\S+(?: [(\[][^ ]*[)\]])?", text)
        ways = (split_line(text, WIDE_SPACES), split_line(text, SPACES), with_units)
        cells = next((way for way in ways if len(way) == shape.width), cells)
    return [" ".join(str(cell).split()) for cell in cells]


def _names_among(above: list[TableRow], shape: Shape, spelling: Spelling) -> TableRow | None:
    """The nearest row that fits the table, or the one that it only describes."""
    names = [names_of(row, shape) for row in above]
    for place, upper in enumerate(names[:-1]):
        lower, full = names[place + 1 :], list(filter(None, upper))
        if (
            _fits(upper, shape)
            and not any(map(spelling.is_number, upper))
            and len(full) >= max(sum(map(bool, lower[0])), min(shape.width, 2))
            and _describes(lower[0], upper, shape)
            and all(_describes(row, upper, shape) or "" in row for row in lower[1:])
            and (len(lower) == 1 or not _describes(upper, upper, shape))
        ):
            return above[place]
    return above[-1] if above and _fits(names[-1], shape) else None


def _fits(names: list[str], shape: Shape) -> bool:
    if shape.spaced:
        return len(names) == shape.width
    if shape.separator is None and len(shape.numeric) == 1:
        return names[shape.numeric[0]] != ""
    return len(names) >= shape.width and (sum(map(bool, names)) > 1 or any(names[shape.numeric[0] :]))


def _describes(cells: list[str], names: list[str], shape: Shape) -> bool:
    """Whether they are units or formats. Those in any language repeat, or skip the labels; names do not."""
    given = written(list(cells))
    units = sum(map(is_unit, given))
    if 2 * units >= len(given) or is_formats(given):
        return True
    distinct = len(set(names)) == len(names) > 1 and "" not in names
    only_a_unit = any(is_unit(cell) and re.search("[/°]", str(cell)) for cell in given)
    some_lack_one = shape.spaced and len(given) < shape.width and units > 0
    return distinct and (len(set(given)) < len(given) or only_a_unit or some_lack_one)


def _are_headings(cells: list[Cell], spelling: Spelling) -> bool:
    """Whether the numbers among them are whole and rise, as months and ages do."""
    numbers = [value for cell in cells if (value := spelling.readings(cell).point) is not None]
    return len(numbers) != 1 and all(value % 1 == 0 for value in numbers) and numbers == sorted(set(numbers))
