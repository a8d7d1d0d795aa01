"""Where a class list's students begin, and which columns hold their names and IDs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from relwidgets._common.errors import InputError, suggestion
from relwidgets.data.source import quoted

from .grid import TOP, Grid, Row, names_a_column
from .words import ID_ROLES, NAME_ROLES, folded, is_code, is_mail, is_title, role_of

_NAME_THEM = "Say which with --column, by heading or number; give it twice for first and last names."


class Layout(NamedTuple):
    heading: Row | None
    body: list[Row]
    names: list[int]  # the columns whose cells are joined
    id: int | None
    joint: str = " "

    def title(self, column: int) -> str:
        heading = self.heading and self.heading.cell(column)
        return quoted(heading) if heading else str(column + 1)


def find_layout(grid: Grid, wanted: Sequence[str], headings: list[str]) -> Layout:
    """`wanted` are the columns that the user has named, and `headings` those of them that are no numbers."""
    heading = _heading(grid.rows, headings)
    body = [row for row in grid.rows if not heading or row.line > heading.line]
    if not body:
        raise InputError(f"The class list has a heading on {heading}, but no students below it.")
    names = [_place(column, heading, body) for column in wanted] or (
        _headed_names(heading) if heading else []
    )
    if heading and grid.separator == ",":
        body = [_with_whole_name(row, heading, names) for row in body]
    joint = " "
    if not names:
        names = _likely_names(body)
        joint = ", " if grid.separator == "," and _mostly(body, lambda row: ", " in row.text) else " "
        if not heading:
            _check_first(body, names)
    return Layout(heading, body, names, _id_column(heading, body, names), joint)


def _mostly(items: Sequence, holds: Callable[..., object], share: float = 0.5) -> bool:
    return sum(bool(holds(item)) for item in items) > share * len(items)


def _columns(body: list[Row]) -> dict[int, list[str]]:
    """The cells of each column that is mostly filled. Titles and footers have no say."""
    rows = [
        row for row in body if len(row.cells) > 1 or not is_title(row.text, names_have_digits=True)
    ] or body
    width = min(max(len(row.cells) for row in rows), 50)
    columns = {place: [row.cell(place) for row in rows if row.cell(place)] for place in range(width)}
    most = max(map(len, columns.values()))
    return {place: cells for place, cells in columns.items() if 2 * len(cells) > most}


def _heading(rows: list[Row], headings: list[str]) -> Row | None:
    def known(row: Row) -> int:
        return sum(role_of(cell) is not None for cell in row.cells[:50])

    def has_codes(row: Row) -> bool:
        return any(is_code(cell) for cell in row.cells)

    def is_heading(row: Row) -> bool:
        # Someone may be called Nome or Last, but no heading has an ID or an address beside it.
        named = any(names_a_column(cell, headings) for cell in row.cells[:50])
        return named and (bool(headings) or known(row) > 1 or not has_codes(row))

    found = [row for row in rows[:TOP] if is_heading(row)]
    if found:
        heading = max(found, key=known)
        above = [row for row in rows if row.line < heading.line and len(row.cells) >= len(heading.cells)]
        if not headings and sum(not is_title(row.text, names_have_digits=False) for row in above) > 2:
            raise InputError(
                f"The heading seems to be {heading}, but the lines above it look like students. Move it to "
                f"the top, or give --column {quoted(heading.cells[0])} if they are titles."
            )
        return heading
    if headings:
        first = max(rows[:TOP], key=lambda row: len(row.cells))
        raise InputError(
            f"The class list has no column {quoted(headings[0])}. {suggestion(headings[0], first.cells)}"
        )
    # A heading in other words still shows by standing over IDs or addresses.
    wide = [row for row in rows if sum(map(bool, row.cells)) > 1]
    if len(wide) > 1 and not has_codes(wide[0]) and _mostly(wide[1:], has_codes, 0.8):
        coded = [place for place, cell in enumerate(wide[1].cells) if is_code(cell)]
        if any(wide[0].cell(place) for place in coded):
            return wide[0]
    return rows[0] if role_of(rows[0].cells[0]) in ID_ROLES else None


def _place(column: str, heading: Row | None, body: list[Row]) -> int:
    if not column.isdecimal():
        cells = heading.cells if heading else []
        places = [place for place, cell in enumerate(cells) if folded(cell) == folded(column)]
        if not places:
            raise InputError(f"The class list has no column {quoted(column)}. {suggestion(column, cells)}")
        return places[0]
    width = max(len(row.cells) for row in body)
    if len(column) > 6 or not 1 <= int(column) <= width:
        raise InputError(
            f"The class list has no column {quoted(column)}; they are counted from 1 to {width}."
        )
    return int(column) - 1


def _headed_names(heading: Row) -> list[int]:
    places = {
        role: [i for i, cell in enumerate(heading.cells) if role_of(cell) == role] for role in NAME_ROLES
    }
    whole, given, middle, family = places.values()
    if not (given and family):  # beside "Vorname", "Name" is the surname; beside "Surname" it is not
        given, family = (given, whole) if given else (whole, family) if family else (whole, [])
    if len(given) > 1 and not family:  # as "Student" over the IDs, and "Name"
        plain = [i for i in given if "name" in folded(heading.cells[i]).split()]
        given = plain if len(plain) == 1 else given
    if len(given) > 1 or len(family) > 1:
        titles = ", ".join(quoted(heading.cells[i]) for i in sorted(given + family))
        raise InputError(f"Several columns may hold the names: {titles}. {_NAME_THEM}")
    names = given + middle[:1] + family
    # Where headings are not in Latin letters, the surname commonly comes first.
    return names if all(folded(heading.cells[i]).isascii() for i in names) else sorted(names)


def _with_whole_name(row: Row, heading: Row, names: list[int]) -> Row:
    """A row that an unquoted "Berg, Anna" has made too long, mended."""
    extra = len(row.cells) - len(heading.cells)
    if extra <= 0 or not names or is_title(row.text, names_have_digits=True):
        return row
    first = max(names)
    parts = row.cells[first : first + extra + 1]
    if any(is_code(part) for part in parts[1:]):  # further columns without a heading
        return row
    if len(names) > 1 or f"{parts[0]}, {parts[1]}" not in row.text:
        raise InputError(
            f"The class list's {row} has more cells than its heading. Put quotes around a name with a comma."
        )
    return row._replace(cells=[*row.cells[:first], ", ".join(parts), *row.cells[first + extra + 1 :]])


def _likely_names(body: list[Row]) -> list[int]:
    """Without headings: the one column of words that differ from row to row, or two of single words."""
    columns = _columns(body)
    if len(columns) == 1:
        return list(columns)
    words = {place: cells for place, cells in columns.items() if not _mostly(cells, is_code)}
    if len(words) == 1:
        return list(words)
    varied = [place for place, cells in words.items() if 2 * len(set(cells)) > len(cells)]
    varied = [
        place for place in varied if _mostly(words[place], lambda cell: len(cell) > 1 or not cell.isascii())
    ]
    whole = [place for place in varied if _mostly(words[place], lambda cell: " " in cell)]
    if len(varied) == 1 and whole:
        return whole
    if len(varied) == 2 and varied[1] == varied[0] + 1 and not whole:
        return varied
    first = next((row for row in body if len(row.cells) > 1), body[0])
    raise InputError(f"No heading says which column holds the names in {first}. {_NAME_THEM}")


def _check_first(body: list[Row], names: list[int]) -> None:
    """One word above a list of full names is a heading in another language, or a student with one name."""
    first, *others = (
        row for row in body if row is body[-1] or not is_title(row.text, names_have_digits=False)
    )
    word = first.cell(names[0])
    is_odd = len(names) == 1 and word.isalpha() and not any(map(is_code, first.cells))
    if is_odd and len(others) > 2 and all(" " in row.cell(names[0]) for row in others):
        raise InputError(
            f"The class list's {first} may be a heading or a student. Give --column {quoted(word)} if it is "
            f"a heading, or --column {names[0] + 1} if it is a student."
        )


def _id_column(heading: Row | None, body: list[Row], names: list[int]) -> int | None:
    """The column that tells most students apart."""
    places = []
    if heading:
        places = [i for role in ID_ROLES for i, cell in enumerate(heading.cells) if role_of(cell) == role]
    if not places:
        # Neither a running number nor a mark out of 100 is an ID.
        for place, cells in _columns(body).items():
            is_id = _mostly(cells, lambda c: is_mail(c) or (is_code(c) and len(c) > 3 and c.isalnum()))
            places += [place] * (is_id and 2 * len(set(cells)) > len(cells))
    counts = {i: len({row.cell(i) for row in body} - {""}) for i in places if i not in names}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else None
