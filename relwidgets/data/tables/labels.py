"""Which columns only name the rows, and which rows are named unlike the rest."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from .cells import Cell, Spelling
from .pace import paced

Standing = Literal["regular", "unknown", "odd"]

_DIGITS = re.compile(r"\d+(?:\.\d+)?")
_SERIES_LETTERS = re.compile(r"(?<![^\W\d_])[A-Za-zА-Яа-я]{1,2}(?![^\W\d_])")
_SINGLE_CAPITAL = re.compile(r"\b[A-ZА-Я]\b")


class Label(NamedTuple):
    standing: Standing
    shape: str = ""  # of an odd one, by which it is known again
    among_ids: bool = False  # among specimen numbers or dates, or alone, rather than among names
    series: str = ""  # of any other: the label without its number


def shape_of(cell: Cell) -> str:
    """The same for A1 and B12, or for Beam 1 and Beam 2, but not for Beam 1 and Mean 1."""
    text, numbers = _DIGITS.subn("9", str(cell)[:60])
    return (_SERIES_LETTERS if numbers else _SINGLE_CAPITAL).sub("a", text)


def counts_rows(column: Sequence[Cell], spelling: Spelling) -> bool:
    """Whether it mostly goes up or down by one, as years and running numbers do."""
    numbers = [value for cell in column[:300] if (value := spelling.readings(cell).point) is not None]
    steps = Counter(b - a for a, b in pairwise(numbers))
    return all(value % 1 == 0 for value in numbers) and 2 * max(steps[1], steps[-1]) >= max(len(numbers), 2)


def labels_of(columns: list[Sequence[Cell]], naming: list[int], spelling: Spelling) -> list[Label]:
    """The standing of each row, by the `naming` columns and by words in the first column."""
    first = next((i for i, column in enumerate(columns) if any(cell != "" for cell in column)), 0)
    judged = {i: labels for i in naming[:5] if (labels := _judged(columns[i], first=i == first))}
    if first not in naming:
        judged[first] = [
            Label("odd", shape_of(cell), True) if _is_word(cell, spelling) else Label("unknown")
            for cell in paced(columns[first])
        ]
    if not judged:
        return [Label("unknown")] * len(columns[0])
    return [_together(labels) for labels in paced(zip(*judged.values(), strict=True))]


def _is_word(cell: Cell, spelling: Spelling) -> bool:
    return spelling.kind(cell) == "text" and str(cell)[0].isalpha()


def _judged(column: Sequence[Cell], *, first: bool) -> list[Label] | None:
    """None for a column that says nothing: free names, or remarks."""
    known = {cell: shape_of(cell) for cell in paced(set(column))}
    shapes = [known[cell] for cell in column]
    runs = [(shape, len(list(run))) for shape, run in groupby(shapes)]
    least = min(max(size for _, size in runs), 3)
    usual = {shape for shape, size in runs if size >= max(least, 2)}
    usual |= {known[a] for a, b in pairwise(column) if a == b != ""}
    ids = any("9" in shape or shape == "a" for shape in usual)
    if ids:
        usual.discard("")
        usual |= {shapes[0]} if "9" in shapes[0] else set()
    if first and shapes[0] and 2 * shapes.count("") > len(shapes) - 4 and shapes[1] == "":
        # A name that only opens a group has an empty cell below it; a summary's label has none.
        below = [*shapes[1:], "end"]
        return [Label("odd", a) if a and b else Label("unknown") for a, b in zip(shapes, below, strict=True)]
    if 3 * sum(shape in usual for shape in shapes) < len(shapes) or ("" in usual and shapes[0]):
        return None
    if not (ids or first):
        return None
    labels = {
        cell: Label("regular" if ids else "unknown", "", ids, _DIGITS.sub("", str(cell)))
        if shape in usual
        else Label("odd", shape, ids or usual == {""})
        for cell, shape in paced(known.items())
    }
    return [labels[cell] for cell in column]


def _together(labels: tuple[Label, ...]) -> Label:
    """A word among the specimens' numbers outweighs all else; an empty cell or a rare category does not."""
    if len(labels) == 1:
        return labels[0]
    odd = [label for label in labels if label.standing == "odd"]
    regular = any(label.standing == "regular" for label in labels)
    if odd and (not regular or any(label.among_ids and label.shape for label in odd)):
        shape = " ".join(label.shape for label in odd).strip()
        return Label("odd", shape, any(label.among_ids for label in odd))
    return Label("regular" if regular else "unknown", series=" ".join(label.series for label in labels))
