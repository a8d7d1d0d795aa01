import datetime
import io
import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relwidgets._common.errors import InputError
from relwidgets.data.tables import MAX_TABLE_BYTES, numeric_column, read_pasted, read_table, sheet_names

CLEAN = "year,snow\n1966,86.9\n1967,1204.25\n1968,-3.5\n1969,92\n"
YEARS, SNOW = [1966, 1967, 1968, 1969], [86.9, 1204.25, -3.5, 92]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def read(text, **options):
    return read_table(text.encode(), **options)


def columns(frame):
    return [[None if pd.isna(cell) else cell for cell in frame[name]] for name in frame]


def notes(frame):
    return " ".join(frame.attrs["notes"])


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def rewritten(content, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(out := io.BytesIO(), "w", 8) as target,
    ):
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, re.sub(old, new, part) if "worksheets" in name else part)
    return out.getvalue()


def test_a_clean_file_reads_as_in_pandas_from_every_kind_of_source(tmp_path):
    path = tmp_path / "snow.csv"
    path.write_text(CLEAN)
    data = CLEAN.encode()
    for source in (path, str(path), data, memoryview(data), io.BytesIO(data), io.StringIO(CLEAN)):
        frame = read_table(source)
        pd.testing.assert_frame_equal(frame, pd.read_csv(path))
        assert frame.attrs["notes"] == ()


@pytest.mark.parametrize(
    "text",
    [
        EUROPEAN,
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "|"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace("-", "−"),
        CLEAN.replace("1204.25", '"1,204.25"'),
        CLEAN.replace("1204.25", "1.20425E+03"),
        EUROPEAN.replace(";", " "),
        EUROPEAN.replace("1204", "1.204"),
        EUROPEAN.replace("1204", "1 204"),
        EUROPEAN.replace("1204", "1\u00a0204"),
        EUROPEAN.replace("1204", "1'204"),
        "sep=;\n" + EUROPEAN,
        "Snow at Vologda, 1966, 1969\n\n" + CLEAN,
        "Snow; station 12\n" + CLEAN,
        'The 12" gauge\n"unclosed\n' + CLEAN,
        "Snow;\nStation;2704\n;\n" + EUROPEAN,
        "# a comment, 1, 2\n" + CLEAN.replace("1968", "# gauge moved\n1968"),
        "# " + CLEAN,
        CLEAN.replace("snow\n", "snow\n-,kg/m2\n"),
        CLEAN.replace("snow\n", "snow\n,-\n"),
        CLEAN.replace("1968", "year,snow\n1968"),
        CLEAN + "Total,1379.65\n\nSource: the station's log\n",
        re.sub(r"([^,\n]+)", r'"\1"', CLEAN),
        re.sub(r"([^;\n]+)", r'"\1"', EUROPEAN).replace(";", ","),
        "WIND 1977\nTO READ--\n   SKIP 25\n READ A Y X\n\n"
        + CLEAN.replace(",", "  ").replace("snow\n", "snow\n--------\n"),
    ],
)
def test_every_way_of_saving_gives_the_same_table(text):
    frame = read(text)
    assert list(frame) == ["year", "snow"]
    assert columns(frame) == [YEARS, SNOW]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[
            (form, "снег, кг/м²")
            for form in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ],
        ("cp1251", "снег, кг/м2"),
        ("cp1252", "Schneehöhe, kg/m²"),
        ("cp1252", "Größe"),
    ],
)
def test_encodings(encoding, name):
    frame = read_table(EUROPEAN.replace("snow", name).encode(encoding))
    assert frame[name].tolist() == SNOW
    assert ("set encoding" in notes(frame)) == encoding.startswith("cp")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1966,86.9\n1967,92\n", [[1966, 1967], [86.9, 92]]),
        ("year,snow\n1966,86\n1967,92\n", [[1966, 1967], [86, 92]]),
        ("snow\n86,9\n92,1\n", [[86.9, 92.1]]),
        ("Снег, кг/м2\n86,9\n92,1\n", [[86.9, 92.1]]),
        ("86,9\n92\n70,25\n", [[86.9, 92, 70.25]]),
        ("load\n1 234,5\n987,5\n", [[1234.5, 987.5]]),
        ("Load kN\n1 234\n2 345\n", [[1234, 2345]]),
        ("R S\n310 234\n320 345\n", [[310, 320], [234, 345]]),
        ("100,200,300\n110,210,310\n", [[100, 110], [200, 210], [300, 310]]),
        ("name,fc\nBeam 12,33\nBeam 14,35\n", [["Beam 12", "Beam 14"], [33, 35]]),
        ("id,fc\n#1,33.5\n#2,35\n#3,31\n", [["#1", "#2", "#3"], [33.5, 35, 31]]),
        ("site  v\nKey West  59\nBoston  61\n", [["Key West", "Boston"], [59, 61]]),
        ("date;v\n01.02.2020;1,5\n02.02.2020;2\n", [["01.02.2020", "02.02.2020"], [1.5, 2]]),
        ("Station,27\n\nname,v\nA,1.5\nB,2\n", [["A", "B"], [1.5, 2]]),
        ("x\nNA\n1.5\n#N/A\n2\n", [[None, 1.5, None, 2]]),
        ("a,b,c\n1,,\n,,2\n3,4,5\n", [[1, None, 3], [None, None, 4], [None, 2, 5]]),
        ("id,x\nA,\nB,1.5\nC,2\n", [["A", "B", "C"], [None, 1.5, 2]]),
        ("id,x\nA,NA\nB,1.5\nC,2\n", [["A", "B", "C"], [None, 1.5, 2]]),
        ("id,x\nA,1.5\nB,2\nC,\n", [["A", "B", "C"], [1.5, 2, None]]),
        ("n,x\n1,broken\n2,1.5\n3,2\n", [[1, 2, 3], ["broken", 1.5, 2]]),
        ("x\n<5\n7\n8\n", [["<5", 7, 8]]),
        ("x\n#DIV/0!\n7\n8\n", [["#DIV/0!", 7, 8]]),
        ("x\nabout 31.5\n7\n8\n", [["about 31.5", 7, 8]]),
        ("7d,28d\n20.5,31\n22,33\n", [[20.5, 22], [31, 33]]),
        ("```csv\nx\n３１．５\n7\n```\n", [[31.5, 7]]),
        ("year,1,2\n1966,5.5,6\n1967,7,8\n", [[1966, 1967], [5.5, 7], [6, 8]]),
        ("x\n1.234\n2.345\n", [[1.234, 2.345]]),
        ("a;b\n1,234;0,5\n2,345;1\n", [[1.234, 2.345], [0.5, 1]]),
        ("Tests of 2024\nSeries 3\nBatch 7\nfc\n31.5\n29\n", [[31.5, 29]]),
    ],
)
def test_tables_that_are_easy_to_misread(text, expected):
    assert columns(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "option", "expected"),
    [
        ("a;b\n1,234;1\n2,345;2\n", {"decimal": ","}, [[1.234, 2.345], [1, 2]]),
        ('a,b\n"1,234",1\n987,2\n', {"decimal": "."}, [[1234, 987], [1, 2]]),
        ("a;b\n1.234;1\n2.345;2\n", {"decimal": ","}, [[1234, 2345], [1, 2]]),
        ("a\n1.234\n987\n", {"decimal": ","}, [[1234, 987]]),
        ("86,9\n92,1\n", {"decimal": ","}, [[86.9, 92.1]]),
        ("86,9\n92,1\n", {"separator": ","}, [[86, 92], [9, 1]]),
        ("Snow\n1966,87\n1967,92\n1968,71\n", {"separator": ","}, [[1966, 1967, 1968], [87, 92, 71]]),
        ("x,y\n1,2\n3\n4,5\n", {"separator": ","}, [[1, 3, 4], [2, None, 5]]),
        ("q,kPa\n1,2\n3\n4,5\n", {"decimal": ","}, [[1.2, 3, 4.5]]),
        ("1 234\n2 345\n", {"separator": "none"}, [[1234, 2345]]),
        ("1 234\n2 345\n", {"separator": " "}, [[1, 2], [234, 345]]),
    ],
)
def test_what_is_ambiguous_names_the_option_that_settles_it(text, option, expected):
    with pytest.raises(InputError, match=next(iter(option))):
        read(text)
    assert columns(read(text, **option)) == expected


def test_notes_tell_what_was_left_out():
    frame = read("Snow record\nyear;snow\n1966;n/a\n;\n1967;1,5\n1968;\n1969;2\nMean;1,75\n")
    assert frame.attrs["notes"] == (
        "Skipped 1 empty row: line 4.",
        "Skipped text above the data: line 1, 'Snow record'.",
        "Skipped text below the data: line 8, 'Mean;1,75'.",
        "Column 'snow' has 2 missing values ('n/a', empty).",
    )


def test_a_sentinel_is_kept_and_pointed_out_until_it_is_declared():
    text = "  Method 1    Method 2\n----------\n 3128  1939\n 3219  1697\n -99  2020\n"
    frame = read(text)
    assert frame["Method 1"].tolist() == [3128, 3219, -99]
    assert "set missing to -99" in notes(frame)
    assert "set missing to -99" in numeric_column(frame, "Method 1").notes[0]
    for mark in (-99, "-99", ["x", -99.0]):
        values, remarks = numeric_column(read(text, missing=mark), "Method 1")
        assert values.tolist() == [3128, 3219]
        assert remarks == ("Left out 1 missing value of column 'Method 1'.",)


def test_a_stray_byte_does_not_spoil_utf8_names():
    frame = read_table("снег,site\n1.5,A".encode() + b"\xe9\n")
    assert frame["снег"].tolist() == [1.5]
    assert "not clean UTF-8" in notes(frame)


def test_header_option():
    text = "2019,2020\n1.5,2\n3,4\n"
    assert list(read(text)) == ["column 1", "column 2"]
    assert list(read(text, header=True)) == ["2019", "2020"]
    assert columns(read("title\n" + text, header=2)) == [[1.5, 3], [2, 4]]
    assert list(read("x,x\n1.5,2\n")) == ["x", "x (2)"]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", {}, "empty"),
        (b"a,b\n", {}, "No numbers"),
        (b"year,snow\n1966,86,9\n1967,92,1\n", {}, "Line 2.*decimal comma"),
        (b"year,snow\n1966,86\n1967,92\n1968,92,1\n", {}, "Line 4.*decimal comma"),
        (b"a b\n1 2\n3\n4 5\n", {}, "Line 3.*which is missing"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", {}, r"\.xls"),
        (b"PK\x03\x04junk", {}, "damaged"),
        (b"\x89PNG\0\0\0\0junk", {}, "binary"),
        (b"1\n\xff\n", {"encoding": "utf-8"}, "not valid utf-8"),
        (b"1\n", {"encoding": "klingon"}, "unknown"),
        (b"1\n", {"header": 0}, "counted from 1"),
        (b"1\n", {"header": 7}, "past the end"),
        (b"1\n", {"decimal": ";"}, "decimal"),
        (b"1\n", {"separator": "ab"}, "one character"),
        (b"1.5," * 2000, {}, "limit is 1000"),
        (b"1\n" * 1_100_000, {}, "1,000,000 cells"),
        ("no such file.csv", {}, "Cannot open"),
        (".", {}, "folder"),
        (7, {}, "Give a path"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(content, options, message):
    with pytest.raises(InputError, match=message):
        read_table(content, **options)


def test_a_large_input_is_refused_without_being_read():
    stream = io.BytesIO(b"1" * (2 * MAX_TABLE_BYTES))
    with pytest.raises(InputError, match="5 MB"):
        read_table(stream)
    assert stream.tell() == MAX_TABLE_BYTES + 1


@pytest.mark.parametrize(
    "text",
    [
        "31,5\n29,8\n30,0\n",
        "31.5, 29.8, 30",
        "31,5; 29,8; 30",
        "31,5 29,8 30",
        "31.5,29.8,30",
        "31,5\t29,8\t30\r\n",
    ],
)
def test_a_pasted_row_or_column_is_a_column(text):
    assert numeric_column(read_pasted(text)).values.tolist() == [31.5, 29.8, 30]


def test_a_pasted_block():
    assert columns(read_pasted(EUROPEAN.replace(";", "\t"))) == [YEARS, SNOW]


def test_a_text_cell_is_refused_by_row():
    frame = read("id,fc\nA,31\nB,\nC,3O\nD,29\n")
    assert "line 4: '3O'" in notes(frame)
    with pytest.raises(InputError, match="Row 3 of column 'fc' holds '3O'"):
        numeric_column(frame)
    with pytest.raises(InputError, match="Did you mean 'fc'"):
        numeric_column(frame, "fck")
    with pytest.raises(InputError, match="Choose from year, snow"):
        numeric_column(read(CLEAN))


def test_a_workbook_with_a_cover_sheet_a_title_and_numbers_stored_as_text():
    rows = [[None, "Snow"], [], [None, "year", "snow"], [None, 1966, "86,9"], [None, 1967, 1204.25]]
    content = workbook(
        About=[["Read me"]], Data=rows, More=[["day", "x"], [datetime.date(2020, 1, 2), 1.234]]
    )
    frame = read_table(content)
    assert frame.to_dict("list") == {"year": [1966, 1967], "snow": [86.9, 1204.25]}
    assert "Sheet 'Data' was read" in notes(frame)
    assert sheet_names(content) == ("About", "Data", "More")
    for sheet in ("More", 3):
        assert columns(read_table(content, sheet=sheet, decimal=",")) == [["2020-01-02"], [1.234]]
    with pytest.raises(InputError, match="Did you mean 'Data'"):
        read_table(content, sheet="data")


def test_a_formula_with_no_stored_value_is_not_lost():
    with pytest.raises(InputError, match=r"Row 3.*=A2"):
        numeric_column(read_table(workbook(S=[["x"], [1], [2], ["=A2+A3"]])))


def test_a_wrong_stated_size_neither_cuts_nor_pads_a_sheet():
    content = workbook(S=[["x"], [1], [2]])
    for size in (b"A1:A1", b"A1:XFD1048576"):
        assert columns(read_table(rewritten(content, b"A1:A3", size))) == [[1, 2]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 26_000_000, "unpacks"),
        (b'r="3"><c r="A3"', b'r="900000"><c r="XFD900000"', "cells"),
        (b'r="3"', b'r="99999999999"', "damaged"),
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "damaged"),
    ],
    ids=["bomb", "sparse", "endless", "entities"],
)
def test_workbooks_that_would_exhaust_the_machine(old, new, message):
    with pytest.raises(InputError, match=message):
        read_table(rewritten(workbook(S=[["x"], [1], [2]]), old, new))


def ends_well(reader, content, **options):
    try:
        frame = reader(content, **options)
        assert frame.size and all(isinstance(note, str) for note in frame.attrs["notes"])
        assert np.isfinite(numeric_column(frame, frame.columns[-1]).values).all()
    except InputError as error:
        assert 20 < len(str(error)) < 600


PIECES = [
    *'019,,;;\t  \n\n\n"#-.|xя\r',
    "234",
    "1e999",
    "NA",
    "sep=",
    "----",
    "Total",
    "kN",
    "\ufeff",
    "\n1.5",
]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "decimal": st.sampled_from(".,"),
        "separator": st.sampled_from([",", ";", " ", "\t", "none"]),
        "header": st.booleans() | st.integers(0, 4),
        "missing": st.sampled_from([1, "x"]),
    },
)


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join) | st.text(), OPTIONS)
def test_any_text_ends_in_a_table_or_an_input_error(text, options):
    ends_well(read_table, text.encode(), **options)
    ends_well(read_pasted, text, **options)


BOOK = workbook(S=[["x", "y"], [1, 2.5]])


@given(st.binary(), st.integers(0, len(BOOK)))
def test_any_bytes_end_in_a_table_or_an_input_error(junk, place):
    ends_well(read_table, junk)
    ends_well(read_table, BOOK[:place] + junk + BOOK[place + len(junk) :])


@settings(max_examples=300)
@given(
    st.integers(1, 3).flatmap(
        lambda width: st.lists(st.tuples(*[st.integers(-(10**8), 10**8)] * width), min_size=1, max_size=6)
    ),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), (" ", "."), (" ", ",")]),
    st.sampled_from(["", "Record of loads\n", "# from 1966, 2018\n\n"]),
)
def test_written_numbers_come_back(rows, dialect, title):
    separator, decimal = dialect
    lines = [["a", "b", "c"][: len(rows[0])]] + [
        [f"{n / 100:.2f}".replace(".", decimal) for n in row] for row in rows
    ]
    frame = read(title + "\n".join(map(separator.join, lines)))
    assert frame.to_numpy().tolist() == [[n / 100 for n in row] for row in rows]
