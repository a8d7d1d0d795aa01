"""What a set of sheets consists of, by file name."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from numbers import Real

from relwidgets.data.class_list import Student
from relwidgets.widgets.runtime.export import csv_table

from .drawing import Solved
from .pages import document, sheet_html, solutions_html

KEY, SOLUTIONS, ALL_SHEETS, STUDENTS = "key.csv", "solutions.html", "all-sheets.html", "students"
Sheet = tuple[Student, Sequence[Solved]]

_LONGEST_STEM = 100  # bytes; Windows allows a whole path 260 characters
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)  # by Windows, with any extension


def sheet_files(lesson: str, sheets: Sequence[Sheet]) -> dict[str, bytes]:
    """The contents by path. Only the folder `STUDENTS` is for handing out."""
    paths = [f"{STUDENTS}/{name}" for name in file_names([student.label for student, _ in sheets])]
    bodies = [sheet_html(lesson, student, [p.given for p in problems]) for student, problems in sheets]
    files = {
        path: document(f"{student.label}: {lesson}", [body])
        for path, (student, _), body in zip(paths, sheets, bodies, strict=True)
    }
    return files | {
        ALL_SHEETS: document(f"{lesson}: all sheets", bodies),
        SOLUTIONS: document(f"{lesson}: worked solutions", solutions_html(lesson, sheets)),
        KEY: _key(sheets, paths).encode("utf-8", "replace"),
    }


def file_names(labels: Sequence[str]) -> Iterator[str]:
    """Names that every system takes, and that differ even where case and accents' forms do not count."""
    taken = set()
    for label in labels:
        kept = "".join(c if unicodedata.category(c)[0] in "LMN" or c in "-'()," else " " for c in label)
        stem = " ".join(kept.split()).lstrip("-', ").encode()[:_LONGEST_STEM].decode(errors="ignore").strip()
        if not stem or _RESERVED.fullmatch(unicodedata.normalize("NFKC", stem)):
            stem = f"{stem} sheet".strip()
        name, count = stem, 1
        while (plain := unicodedata.normalize("NFKC", name.upper().casefold())) in taken:
            count += 1
            name = f"{stem} ({count})"
        taken.add(plain)
        yield f"{name}.html"


def _key(sheets: Sequence[Sheet], paths: Sequence[str]) -> str:
    """A row a student, so that marks can be added beside it."""
    headings = ["Name", "ID", "Sheet"]
    for number, solved in enumerate(sheets[0][1], start=1):
        columns = (f"{solved.given.title}: answer", "tolerance ±", "unit", *solved.values)
        headings += [f"{number}. {column}" for column in columns]
    rows = []
    for (student, problems), path in zip(sheets, paths, strict=True):
        row: list[object] = [student.name, student.id, path]
        for solved in problems:
            row += [_rounded(solved.answer, 6), _rounded(solved.leeway, 3), solved.given.unit]
            row += [_rounded(value, 12) for value in solved.values.values()]
        rows.append(row)
    return csv_table(headings, rows)


def _rounded(value: object, digits: int) -> object:
    return float(f"{value:.{digits}g}") if isinstance(value, Real) and not isinstance(value, int) else value
