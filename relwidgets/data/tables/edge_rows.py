"""Rows of data that hold words: a remark after the last cell, or a mark such as T in the first row."""

from itertools import pairwise

from relwidgets._common.doubt import Doubt
from relwidgets.data.source import quoted

from .cells import Spelling, TableRow, is_unit, lines_named, written
from .header import Shape
from .labels import shape_of
from .pace import paced


def without_remarks(
    rows: list[TableRow], shape: Shape, spelling: Spelling, notes: list[str]
) -> tuple[list[TableRow], Shape]:
    """The rows without the words that some have beyond the table's last column."""
    if shape.separator is None:
        return rows, shape

    def is_data(row: TableRow) -> bool:
        kinds = [spelling.kind(cell) for cell in row.cells[: shape.width]]
        numeric = [kinds[i] if i < len(kinds) else "text" for i in shape.numeric]
        return "text" not in numeric and numeric.count("number") == kinds.count("number") > 0

    width = shape.width
    # Spaces cannot show an empty cell, so a remark that most rows have is no column either.
    if shape.spaced and any(len(row.cells) < width and is_data(row) for row in paced(rows)):
        width = shape.numeric[-1] + 1
    pairs = pairwise(paced(rows))
    header = next((above for above, row in pairs if is_data(row) and not is_data(above)), None)
    named = 0 if header is None or is_data(rows[0]) else len(header.cells)
    limit = width if shape.spaced else max(width, named)
    if not (named or shape.spaced):  # they make a column without a name
        return rows, shape
    cut = {}
    for row in paced(rows):
        extra = written(row.cells[limit:]) if len(row.cells) > limit else []
        if extra and is_data(row) and _is_remark(str(extra[0]), spelling):
            cut[row.line] = " ".join(map(str, extra))
    if not cut:
        return rows, shape
    notes.append(
        f"Skipped a remark after the last column in {lines_named(list(cut))}: {quoted(cut[min(cut)])}."
    )
    if header and shape.spaced and named == width + 1 and not is_unit(header.cells[-1]):
        cut[header.line] = ""  # the name of the remarks
    trimmed = [row._replace(cells=row.cells[:limit]) if row.line in cut else row for row in rows]
    return trimmed, shape._replace(width=width)


def _is_remark(word: str, spelling: Spelling) -> bool:
    """Not a cell that was pushed out of its column, such as 5, <5 or NA."""
    return word[0] in "*#([" or (spelling.kind(word) == "text" and not any(map(str.isdigit, word[:3])))


def data_taken_for_header(rows: list[TableRow], start: int, shape: Shape, spelling: Spelling) -> int:
    """How many of the rows of words just above the first number are data, such as T for a trace of rain."""
    count = 0
    while count < start and _is_data(rows, start - count - 1, start, shape, spelling):
        count += 1
    return count


def _is_data(rows: list[TableRow], place: int, start: int, shape: Shape, spelling: Spelling) -> bool:
    row, below = rows[place], rows[start:]
    if len(row.cells) != shape.width:
        return False
    labels = [i for i in range(shape.width) if i not in shape.numeric and row.cells[i] != ""]
    full = [other for other in below[:5] if len(other.cells) == shape.width]
    for i in labels:  # it is labelled A1 or 2020-01-01, as the next rows are
        own = shape_of(row.cells[i])
        if "9" in own and len(full) > 1 and all(shape_of(other.cells[i]) == own for other in full[:2]):
            return True
    if any(rows[i].cells == row.cells for i in (place - 1, place + 1) if i > 0) and shape.width == 1:
        return True
    repeats = [i for i, other in enumerate(paced(below)) if other.cells == row.cells]
    if repeats:  # a header comes again at the top of a page or a group, which has several rows
        sizes = [after - before - 1 for before, after in pairwise([-1, *repeats, len(below)])]
        apart = all(below[i].line > below[i - 1].line + 1 for i in repeats)
        above = rows[place - 1] if place else None
        named = above is not None and above.line == row.line - 1 and len(above.text.split()) == 1
        single = sum(cell != "" for cell in row.cells) == 1
        once = above is not None and all(other.cells != above.cells for other in below)
        return single and not apart and (sizes[-1] == 0 or min(sizes[1:]) == 0 or (named and once))
    marks = [(i, row.cells[i]) for i in shape.numeric if spelling.kind(row.cells[i]) == "text"]
    return bool(marks) and all(
        any(len(other.cells) > i and other.cells[i] == mark for other in paced(below)) for i, mark in marks
    )


def doubt_header(
    rows: list[TableRow], start: int, named: TableRow, shape: Shape, spelling: Spelling
) -> list[Doubt]:
    """When the row that was taken for the header may as well be the first of the data."""
    place = start - 1
    if place < 0 or rows[place].line != named.line:
        return []
    below, above = rows[start:], rows[place - 1] if place else None
    cited = f"Line {named} was taken for the header"
    following = (row for before, row in pairwise(paced(below)) if row.line == before.line + 1)
    again = [row.line for row in following if row.cells == named.cells]
    adjoins = above is not None and above.line == named.line - 1
    single = len(written(named.cells)) == 1
    if single and again and (adjoins or len(named.text.strip()) == 1):
        mend = f"If it stands for a value, set header to False; if not, to line {named.line}."
        return [Doubt(f"{cited}, and skipped again in {lines_named(again)}. {mend}")]
    labels = [i for i in range(shape.width) if i not in shape.numeric]
    free = labels and not any(
        "9" in shape_of(row.cells[i]) for row in below[:3] for i in labels if i < len(row.cells)
    )
    one_word_each = shape.width == 1 and above and " " not in (above.text.strip() + named.text.strip())
    if (
        (one_word_each or (free and not shape.spaced))
        and above
        and adjoins
        and len(written(above.cells)) == len(written(named.cells)) == shape.width
        and not any(map(spelling.is_number, above.cells))
    ):
        mend = "Set header to the line that holds the names."
        return [Doubt(f"{cited}, but line {above} fits as well. {mend}")]
    return []
