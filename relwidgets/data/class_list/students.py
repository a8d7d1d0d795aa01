"""Who is who: a name's plain form, and students who share one."""

import unicodedata
from collections import defaultdict
from dataclasses import dataclass, replace

from relwidgets.data.source import quoted
from relwidgets.data.tables.cells import lines_named

_JOINERS = "\u200c\u200d"  # Persian and the Indian scripts spell with these


@dataclass(frozen=True)
class Student:
    name: str
    id: str = ""
    line: int = 0
    mark: str = ""  # what tells this student from another of the same name

    @property
    def label(self) -> str:
        return f"{self.name} ({self.mark})" if self.mark else self.name

    @property
    def identity(self) -> str:
        """The same for every way of writing the name. The student's numbers follow from it."""
        return plain_name(self.name) + (f"\n{self.mark.casefold()}" if self.mark else "")


def tidy(text: str) -> str:
    """On one line, and without what cannot be seen."""
    kept = (
        c for c in text if c.isspace() or c in _JOINERS or unicodedata.category(c) not in ("Cc", "Cf", "Cs")
    )
    return unicodedata.normalize("NFC", " ".join("".join(kept).split()))


def plain_name(name: str) -> str:
    """As "anna berg" for "BERG,  Anna". A change here changes the numbers of sheets already handed out."""
    text = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", tidy(name)).casefold())
    family, _, given = text.translate({0x2019: "'", 0x200C: None, 0x200D: None}).partition(",")
    return " ".join(f"{given} {family}".replace(",", " ").split())


def told_apart(students: list[Student], notes: list[str]) -> list[Student]:
    """Each student once and in the list's order, with a mark on those who share a name."""
    namesakes: dict[str, list[Student]] = defaultdict(list)
    for student in students:
        group = namesakes[plain_name(student.name)]
        twin = next(
            (other for other in group if student.id and other.id.casefold() == student.id.casefold()), None
        )
        if twin:
            lines = lines_named([twin.line, student.line])
            notes.append(f"{quoted(twin.name)} stands twice with one ID ({lines}), and gets one sheet.")
        else:
            group.append(student)
    marked = [student for group in namesakes.values() for student in _marked(group, notes)]
    return sorted(marked, key=lambda student: student.line)


def _marked(group: list[Student], notes: list[str]) -> list[Student]:
    if len(group) == 1:
        return group
    without_id = [student for student in group if not student.id]
    shared = f"{len(group)} students have the same name, {quoted(group[0].name)}"
    lines = lines_named([student.line for student in group])
    if len(without_id) > 1:
        notes.append(
            f"{shared} ({lines}), and no ID tells them apart. Each gets a sheet, with numbers that follow "
            "their order in the list. Delete a line that is a duplicate, or add a column of IDs."
        )
    else:
        notes.append(f"{shared} ({lines}), so their numbers follow from their IDs too.")
    counted = {student: f"no. {place}" for place, student in enumerate(without_id[1:], start=2)}
    return [replace(student, mark=student.id or counted.get(student, "")) for student in group]
