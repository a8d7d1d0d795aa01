"""What a sheet's values do not show: hidden rows and columns, and formulas that were never worked out."""

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, iterparse

from relwidgets._common.doubt import Doubt
from relwidgets.data.source import quoted
from relwidgets.model.distributions.sample_doubts import CONFIRM, TableDoubt

from .cells import MAX_COLUMNS, count_of, lines_named
from .pace import PacedFile, paced

_WORTH_READING = re.compile(rb"""hidden=.[1t]|ht=.0["']|[<:]f[ >/]""")
_PIECE = 20_000  # bytes searched at a time
_RECALCULATE = "Open the workbook in a spreadsheet program, recalculate it and save it again."

Place = tuple[int, int]  # the line counted from 1, and the column from 0


@dataclass
class SheetMarks:
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    uncomputed: dict[Place, str] = field(default_factory=dict)  # formulas with no stored value
    unsure: set[Place] = field(default_factory=set)  # formulas whose stored value may be no result
    why_unsure: str = ""

    def doubts(self, lines: list[int], names: dict[int, str]) -> list[Doubt]:
        """For the table that was made of these lines, with its columns' names by their place."""
        doubts: list[Doubt] = []
        if hidden := [line for line in lines if line in self.hidden_rows]:
            count = f"{len(hidden)} of its {len(lines)} rows, by a filter or by hand: {lines_named(hidden)}"
            mend = "To leave them out, copy the visible rows to a new sheet."
            doubts.append(Doubt(f"The sheet hides {count}. They were read like the others. {mend} {CONFIRM}"))
        used = set(lines)
        for place, name in names.items():
            if place in self.hidden_columns:
                text = f"Column {quoted(name)} is hidden in the sheet. Choose another if it was not meant."
                doubts.append(TableDoubt(f"{text} {CONFIRM}", name))
            if unsure := sorted(line for line, column in self.unsure if column == place and line in used):
                text = (
                    f"Column {quoted(name)} has {count_of(len(unsure), 'formula')} ({lines_named(unsure)}) "
                    f"{self.why_unsure}. {_RECALCULATE} {CONFIRM}"
                )
                doubts.append(TableDoubt(text, name))
        return doubts


def sheet_marks(xml: bytes, calculation: bytes) -> SheetMarks:
    """From a sheet's XML, and the workbook's element that says when formulas are worked out."""
    from openpyxl.utils.cell import coordinate_to_tuple

    marks = SheetMarks()
    starts = range(0, len(xml), _PIECE)
    if not any(_WORTH_READING.search(xml, start, start + _PIECE + 20) for start in paced(starts)):
        return marks
    is_zero: dict[Place, bool] = {}
    line = 0
    for _, element in iterparse(PacedFile(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "col" and _is_hidden(element, "width"):
            first, last = int(element.attrib["min"]), int(element.attrib["max"])
            marks.hidden_columns.update(range(max(first - 1, 0), min(last, MAX_COLUMNS)))
        elif tag == "row":
            line, column = int(float(element.get("r", line + 1))), 0
            if _is_hidden(element, "ht"):
                marks.hidden_rows.add(line)
            for cell in element:
                column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                formula, stored = cell.find("{*}f"), cell.findtext("{*}v")
                if formula is not None and stored:
                    is_zero[line, column - 1] = cell.get("t", "n") == "n" and float(stored) == 0
                elif formula is not None and cell.get("t") not in ("str", "inlineStr"):  # those gave ""
                    marks.uncomputed[line, column - 1] = f"={formula.text or '…'}"
            element.clear()
    if re.search(rb"calcMode=.manual", calculation) and not re.search(rb"calcOnSave=.[1t]", calculation):
        marks.unsure = set(is_zero)
        marks.why_unsure = "that may be out of date, as calculation is set to manual"
    # Programs that cannot calculate store a 0, and ask the spreadsheet to do it on opening.
    zeros = {place for place, zero in is_zero.items() if zero}
    if zeros and (re.search(rb"fullCalcOnLoad=.[1t]", calculation) or len(zeros) == len(is_zero) > 1):
        marks.unsure, marks.why_unsure = zeros, "stored as 0, which may never have been calculated"
    return marks


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in ("1", "true") or element.get(size) == "0"
