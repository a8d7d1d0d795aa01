"""Class lists as lecturers save them."""

import io
import random
import time
import unicodedata

import openpyxl
import pytest

from relwidgets import InputError
from relwidgets.data.class_list import MAX_STUDENTS, Student, read_class_list

PEOPLE = [("Anna", "Müller"), ("Seán", "O'Brien"), ("José Luis", "García"), ("Wei", "Li"), ("Zoë", "List")]
NAMES = [f"{given} {family}" for given, family in PEOPLE]
IDENTITIES = [name.casefold() for name in NAMES]


def lines(pattern, head="", foot=""):
    rows = (pattern.format(g=g, f=f, n=n + 1, id=70310 + n) for n, (g, f) in enumerate(PEOPLE))
    return head + "\n".join(rows) + "\n" + foot


def read(text, *columns):
    return read_class_list(text.encode() if isinstance(text, str) else text, columns)


def names(text, *columns):
    return [student.name for student in read(text, *columns).students]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


CANVAS = "Student,ID,SIS Login ID,Section,Quiz (12)\n,,,,Manual Posting\n    Points Possible,,,,10.00\n"
MOODLE = '"First name","Last name","ID number",Institution,"Email address","Course total (Real)"\n'
LAYOUTS = {
    "bare": lines("{g} {f}"),
    "blank lines": lines("\n {g}   {f}\u00a0\n"),
    "numbered": lines("{n}. {g} {f}"),
    "quoted": lines('"{f}, {g}"'),
    "unquoted": lines("{f}, {g}"),
    "unquoted under a heading": lines("{f}, {g}", "Name\n"),
    "unquoted beside an ID": lines("{f}, {g},{id}", "Name,ID\n"),
    "unquoted beside an ID, no heading": lines("{f}, {g}, {id}"),
    "two headings in one": lines('"{f}, {g}"', '"Surname, first name"\n'),
    "student's name": lines("{g} {f}", "Student's name:\n"),
    "titles": lines("{g} {f}", "Structural Reliability, autumn\nDr Eva Stone\n\nName\n", "\nTotal: 5\n"),
    "title and no heading": lines("{g} {f}", "CIV 301, spring 2026\n\n"),
    "fenced": lines("{g} {f}", "```csv\n", "```\n"),
    "summed": lines("{g},{f},{id}", "First name,Last name,ID\n", "Total,,351560\n"),
    "comment": lines("{g} {f}", "# my class\n"),
    "trailing separators": lines("{g} {f};;", "Name;;\n", ";;\n"),
    "semicolons": lines("{n};{f}, {g};{id}", "Class list;;\nNo.;Name;Student ID\n", "Total;5;\n"),
    "tabs": lines("{id}\t{f}\t{g}", "ID\tSurname\tForename\n"),
    "hash": lines("{n},{g} {f}", "#,Name\n"),
    "declared": lines("{g};{f}", "sep=;\nFirst name;Last name\n"),
    "German": lines("{f};{g};{id}", "Name;Vorname;Matrikelnummer\n"),
    "Spanish": lines("{g};{f}", "Nombre;Apellido(s)\n"),
    "unknown headings": lines("{id},{g} {f}", "Azonosító,Hallgató\n"),
    "ID first, no heading": lines("{id},{g} {f},s{n}@example.org"),
    "two columns, no heading": lines("{g};{f}"),
    "a group, no heading": lines("{g} {f},Civil"),
    "addresses": lines("{g} {f} <s{n}@example.org>"),
    "Moodle": lines('"{g}",{f},,,s{n}@example.org,-', MOODLE),
    "Canvas": lines('"{f}, {g}",{id},s{n},Group A,7.00', CANVAS, '"Student, Test",99,ab12,Group A,\n'),
    "joined": "Name,ID\n" + lines("{g} {f},{id}").replace("Wei", "Name,ID\nWei"),
    "groups": "Group A\n" + lines("{g} {f}").replace("Wei", "\nGroup B\nWei"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_students(layout):
    found = read(LAYOUTS[layout])
    assert [student.identity for student in found.students] == IDENTITIES
    assert found.notes[0].startswith("Read 5 students")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(encoding):
    assert names(lines("{g} {f}", "Name\n").replace("\n", "\r\n").encode(encoding)) == NAMES


def test_a_russian_list_keeps_its_order_of_names():
    found = read("№;Фамилия;Имя;Отчество\n1;Иванов;Пётр;Ильич\n2;Ким;Анна;\n".encode("cp1251"))
    assert [student.name for student in found.students] == ["Иванов Пётр Ильич", "Ким Анна"]
    assert "Windows-1251" in found.notes[1]


def test_a_workbook_is_read_from_its_visible_sheet_of_names():
    rows = [
        ["Class of 2026"],
        [],
        ["ID", "Last name", "First name"],
        *([7000.0 + len(g + f), f, g] for g, f in PEOPLE),
    ]
    found = read(workbook(hidden=[["Name"], ["Old Student"]], marks=[["out of", 20]], people=rows))
    assert [student.name for student in found.students] == NAMES
    assert found.students[0].id == "7010"
    assert "Only the sheet 'people' was read, and not 'marks'." in found.notes
    assert names(workbook(only=[[name] for name in NAMES], empty=[])) == NAMES


def test_what_was_read_and_left_out_is_said():
    said = " ".join(read(LAYOUTS["Canvas"]).notes)
    assert "from column 'Student', and the IDs from column 'ID'" in said
    assert all(part in said for part in ("Points Possible", "Student, Test", "Manual Posting"))
    assert "'Steel bridges' stands apart" in read(lines("{g} {f}", "Steel bridges\n\n")).notes[1]


def test_odd_names_are_students_in_any_order():
    odd = [
        "=1+1",
        "<b>x</b>",
        "../../etc",
        "CON",
        "Student 1",
        "NA",
        "Null",
        "李伟",
        "O'Neil; Pat",
        'A "Al" B',
    ]
    odd += ["@home", "-2+3", "King, Martin, Jr.", "Anna Last", "Plato", "=cmd|' /C calc'!A0", "Bo Page"]
    shuffle = random.Random(1).shuffle
    for _ in range(30):
        shuffle(odd)
        assert names("\n".join(odd)) == odd


def test_students_may_be_known_by_numbers_alone():
    assert names("Student ID\n2019\n2020\n2021\n") == ["2019", "2020", "2021"]
    assert names("Student 1\nStudent 2\n") == ["Student 1", "Student 2"]


def test_a_name_is_the_same_however_it_is_written():
    spellings = [
        "Zoë O'Neil",
        unicodedata.normalize("NFD", "ZOË  O’Neil"),
        "O'Neil,Zoë",
        "\u200eZoë\u00a0O'Neil",
    ]
    assert {Student(name).identity for name in spellings} == {"zoë o'neil"}
    assert Student("Li Wei").identity != Student("Wei Li").identity


def test_namesakes_are_told_apart_by_their_ids_in_any_order():
    rows = ["Wei Li,s100", "Anna Berg,s200", "Wei Li,s300"]
    one, other = (read("\n".join(["Name,ID", *order])) for order in (rows, rows[::-1]))
    assert {s.identity for s in one.students} == {s.identity for s in other.students}
    assert [s.label for s in one.students] == ["Wei Li (s100)", "Anna Berg", "Wei Li (s300)"]


def test_namesakes_without_ids_are_reported_and_a_repeated_student_is_one():
    found = read("Wei Li\nAnna Berg\nwei li\n")
    assert len({student.identity for student in found.students}) == 3
    assert "no ID tells them apart" in found.notes[1]
    found = read("Name,ID\nWei Li,s100\nWei Li,s100\n")
    assert len(found.students) == 1
    assert "stands twice" in found.notes[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n \n", "is empty"),
        ("Name,ID\n", "no students below"),
        ("Class list 2026\n", "no students"),
        (lines("{g} {f}", "Hallgató\n"), "may be a heading or a student"),
        ("Anna Berg;Eva Stone\nWei Li;Tom Hill\n", "which column holds the names"),
        ("Name,Name\nAnna Berg,Eva Stone\n", "Several columns"),
        ("Name,ID\nAnna Berg,7001\n,7002\n", "line 3 .* has no name"),
        ("First name,Last name\nAnna,Berg\nMartin,King,Jr\n", "more cells than its heading"),
        (lines("{g} {f}", foot="Name\nOtto Ort\n"), "look like students"),
        ("Name\nAnna Berg\n#REF!\n", "formula without a result"),
        ('Name,ID\n"Anna,1\nBo,2\nCy",3\nDi,4\n', "quotation mark"),
        ('Wei Li\n"Anna\nBerg"\n', "quotation mark"),
        ("x" * 600, "over 500 characters"),
        ("%PDF-1.7\nstream", "not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary data"),
    ],
)
def test_what_is_unclear_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_column_can_be_named():
    assert names(lines("{g} {f}", "Hallgató\n"), "hallgato") == NAMES
    assert names(lines("{g} {f}", "Plato\n"), "1") == ["Plato", *NAMES]
    assert (
        names(lines("{f};Tom Hill;{g}", "Vezetéknév;Tutor;Keresztnév\n"), "Keresztnév", "Vezetéknév") == NAMES
    )
    assert names("Anna Berg;Eva Stone\nWei Li;Tom Hill\n", "2") == ["Eva Stone", "Tom Hill"]
    for column, cause in [("Nmae", "Did you mean 'Name'"), ("3", "from 1 to 2"), ("0", "from 1 to 2")]:
        with pytest.raises(InputError, match=cause):
            read("Name,ID\nAnna Berg,7001\n", column)


def test_the_limit_is_refused_at_once():
    def class_of(size):
        return "\n".join(f"Anna Berg{n}" for n in range(size))

    assert len(read(class_of(MAX_STUDENTS)).students) == MAX_STUDENTS
    start = time.process_time()
    for size in (MAX_STUDENTS + 1, 200_000):
        with pytest.raises(InputError, match="limit is 2,000 students"):
            read(class_of(size))
    assert time.process_time() - start < 2
