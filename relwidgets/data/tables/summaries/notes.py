"""Leaving out the summary rows that are certain, and telling of all that were found."""

from relwidgets.data.source import quoted
from relwidgets.data.tables.cells import Spelling, TableRow, lines_named
from relwidgets.data.tables.header import Shape
from relwidgets.data.tables.pace import paced
from relwidgets.model.distributions.sample_doubts import CONFIRM, TableDoubt

from .search import Finding, find_summaries, says_summary

_MOST_DOUBTS = 5


def without_summaries(
    rows: list[TableRow], shape: Shape, spelling: Spelling, notes: list[str], *, headed: bool
) -> tuple[list[TableRow], set[int]]:
    """The rows that remain, and the lines that a note has accounted for."""
    findings = find_summaries(rows, shape, spelling, headed=headed)
    certain = [finding for finding in findings if finding.verdict == "certain"]
    dropped = sorted((row for finding in certain for row in finding.rows), key=lambda row: row.line)
    lines = {row.line for row in dropped}
    kept = [row for row in paced(rows) if row.line not in lines]
    if all(map(says_summary, dropped)):  # quoted among the skipped text, they speak for themselves
        lines = set()
    else:
        notes.append(
            f"Left out {_cited(dropped)} as a summary, with the {_statistics(certain)} of other rows."
        )
    notes += [
        f"Kept {_cited(finding.rows)} as a measurement, though it equals the mean of the rows above. "
        "If it is their mean, delete it."
        for finding in findings
        if finding.verdict == "possible"
    ]
    index = {row.line: place for place, row in enumerate(paced(kept))}
    for finding in [finding for finding in findings if finding.verdict == "likely"][:_MOST_DOUBTS]:
        why = "is labelled unlike the others"
        if finding.statistics:
            why = f"equals the {_statistics([finding])} of other rows"
        text = (
            f"Kept {_cited(finding.rows)} among the measurements. What stands there {why}: if it is a "
            f"summary, a heading or a remark, delete it. {CONFIRM}"
        )
        readings = (value for row in finding.rows for cell in row.cells for value in spelling.readings(cell))
        values = {value for value in readings if value is not None}
        notes.append(TableDoubt(text, None, [index[row.line] for row in finding.rows], values))
    return kept, lines


def _cited(rows: list[TableRow]) -> str:
    examples = ", ".join(quoted(row.text.strip(" \t;,")) for row in rows[:2])
    return f"{lines_named([row.line for row in rows])} ({examples}{', …' * (len(rows) > 2)})"


def _statistics(findings: list[Finding]) -> str:
    *others, last = dict.fromkeys(name for each in findings for name in each.statistics) or ["statistics"]
    return f"{', '.join(others)} and {last}" if others else last
