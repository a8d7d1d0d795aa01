"""From a class list to its students, with an account of every line that is none."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from relwidgets._common.errors import InputError
from relwidgets.data.source import Source, quoted
from relwidgets.data.tables.cells import count_of

from .grid import Grid, Row, check_count, read_grid
from .layout import Layout, find_layout
from .students import Student, told_apart
from .words import NAME_ROLES, folded, is_code, is_mail, is_placeholder, is_title, role_of

MAX_NAME = 500  # characters

_NUMBERED = re.compile(r"(?:\d{1,4}[.)]|[-•*]) +(?=\S)")
_WITH_ADDRESS = re.compile(r"(.+?) <(\S+)>[;,]?")
_ERROR_VALUE = re.compile(r"#(N/A|[A-ZА-Я/0]{2,9}[!?])")


@dataclass(frozen=True)
class ClassList:
    students: tuple[Student, ...]
    notes: tuple[str, ...]  # what was read, and then whatever was left out or assumed


def read_class_list(source: Source, columns: Sequence[str] = ()) -> ClassList:
    """The students in a text file or an xlsx workbook.

    `columns` are those of the names, each by its heading or its number from 1. By default they are found.
    """
    notes: list[str] = []
    headings = [folded(column) for column in columns if not column.isdecimal()]
    grid = read_grid(source, headings, notes)
    if not grid.rows:
        raise InputError("The class list is empty. Write one student's name on each line.")
    layout = find_layout(grid, columns, headings)
    students = _students(grid, layout, notes)
    check_count(len(students))
    taken = {student.line for student in students} | {layout.heading.line if layout.heading else 0}
    left_out = [str(row) for row in grid.rows if row.line not in taken]
    if not students:
        raise InputError(f"The class list has no students, only the likes of {left_out[0]}.")
    if left_out:
        notes.append(f"Left out, as no student: {', '.join(left_out)}.")
    students = told_apart(students, notes)
    return ClassList(tuple(students), (_account(students, layout), *notes))


def _students(grid: Grid, layout: Layout, notes: list[str]) -> list[Student]:
    names = [layout.joint.join(filter(None, map(row.cell, layout.names))) for row in layout.body]
    if 2 * sum(bool(_NUMBERED.match(name)) for name in names) > len(names):
        names = [name[found.end() :] if (found := _NUMBERED.match(name)) else name for name in names]
    digits = 2 * sum(any(map(str.isdigit, name[:MAX_NAME])) for name in names) > len(names)
    students = []
    for row, name in zip(layout.body, names, strict=True):
        known_as = "" if layout.id is None else row.cell(layout.id).strip("-–—")
        if len(name) > MAX_NAME:
            raise InputError(f"The name on {row} has over {MAX_NAME} characters. Give each student a line.")
        if (parts := _WITH_ADDRESS.fullmatch(name)) and is_mail(parts[2]):
            name, known_as = parts[1].strip('"'), known_as or parts[2]
        if _is_student(row, name, known_as, layout, digits):
            _check_name(row, name, grid, layout)
            students.append(Student(name, known_as, row.line))
    if not layout.heading and len(students) > 3:
        first, second, *_, last = (student.line for student in students)
        if second > first + 1 and last - second == len(students) - 2:
            apart = f"{quoted(students[0].name)} stands apart from the others, and was read as a student."
            notes.append(f"{apart} Delete line {first} if it is a title.")
    return students


def _is_student(row: Row, name: str, known_as: str, layout: Layout, digits: bool) -> bool:
    if is_placeholder(name):
        return False
    if role_of(name) in NAME_ROLES and not is_code(known_as):  # the heading again, where lists were joined
        return False
    if known_as and is_code(known_as) and not is_title(row.cells[0], names_have_digits=True):
        return True
    if known_as and name and len(row.cells) > 2:
        return True
    alone = sum(map(bool, row.cells)) <= 2 and is_title(row.cells[0], names_have_digits=True)
    return bool(name) and not (alone and is_code(name)) and not is_title(name, names_have_digits=digits)


def _check_name(row: Row, name: str, grid: Grid, layout: Layout) -> None:
    if not name:
        raise InputError(f"The student on {row} has no name. Fill it in, or delete the line.")
    if _ERROR_VALUE.fullmatch(name) or any((row.line, column) in grid.formulas for column in layout.names):
        raise InputError(
            f"The name on {row} is a formula without a result. Mend it, and save the list again."
        )


def _account(students: list[Student], layout: Layout) -> str:
    first, last = quoted(students[0].name), quoted(students[-1].name)
    who = f"from {first} to {last}" if len(students) > 1 else first
    columns = "column" + "s" * (len(layout.names) > 1)
    ids = "" if layout.id is None else f", and the IDs from column {layout.title(layout.id)}"
    names = " and ".join(map(layout.title, layout.names))
    return f"Read {count_of(len(students), 'student')}, {who}. The names are from {columns} {names}{ids}."
