"""Tables as laboratories and agencies write them, and the way of their doubts into a result."""

import datetime
import io
import pickle
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets._common.doubt import doubts_among
from relwidgets.data import compare, numeric_column, read_pasted
from relwidgets.solvers import PBox, pf_bounds

INPUTS = Path(__file__).parent / "inputs"
STRENGTHS = [36.2, 38.9, 35.1, 40.3, 37.7, 59.4, 54.8, 58.1, 56.9, 61.0]


def doubts(frame):
    return " ".join(doubts_among(frame.attrs["notes"]))


def test_cubes_with_their_mean_and_standard_deviation():
    result = rw.fit(rw.read_table(INPUTS / "cubes.csv")["fc"], rw.Lognormal)
    assert (result.n, result.distribution.doubts) == (10, ())
    assert (result.distribution.mean, result.distribution.std) == pytest.approx((37.84, 2.01), abs=0.005)


@pytest.mark.parametrize("code", ["99.0", "-1", "9999.9", "32766", "0"])
def test_gusts_with_a_code_for_a_gap(code):
    text = (INPUTS / "gusts.csv").read_text().replace("99.0", code).encode()
    (doubt,) = rw.fit(rw.read_table(text)["gust"], rw.Gumbel).distribution.doubts
    assert f"holds {float(code):g}," in doubt
    settled = rw.fit(rw.read_table(text, missing=code)["gust"], rw.Gumbel)
    assert (settled.return_value(50), settled.distribution.doubts) == (pytest.approx(35.8, abs=0.05), ())


@pytest.mark.parametrize(
    ("source", "names", "last"),
    [
        (INPUTS / "monthly.txt", "yyyy mm tmax rain", list(range(43, 77, 3))),
        (INPUTS / "buoy.txt", "YY MM DD WSPD GST WVHT", [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7]),
        (INPUTS / "peaks.rdb", "agency date peak", [3100, 4250, 2870, 5600, 3900, 4480]),
        ("y,v\n1990,3\n1991,4,estimated\n1992,5\n", "y v", [3, 4, 5]),
        ("y v\n1990 3 vorläufig\n1991 4 noch offen\n1992 5 vorläufig\n1993 6\n", "y v", [3, 4, 5, 6]),
        ("y v note\n1990 3\n1991 4 gauge moved 2 m\n1992 5 (1)\n1993 6\n", "y v", [3, 4, 5, 6]),
        ("Nr;Last;Weg\nStk;Tonnen;Tonnen\n1;3,5;2\n2;4;3\n", "Nr Last Weg", [2, 3]),
        (
            "TOA5,mast,CR\nTIME,REC,WS\nTS,RN,m/s\n,,Avg\n10:00,1,3.2\n10:10,2,3.5\n",
            "TIME REC WS",
            [3.2, 3.5],
        ),
        ("a b c\nA8 I4 F6.1\nx 3 4.5\ny 7 8\n", "a b c", [4.5, 8]),
        ("a\tb\n5n\t8n\n3\t4.5\n7\t8\n", "a b", [4.5, 8]),
    ],
    ids=lambda value: str(value)[-12:],
)
def test_remarks_units_and_formats_are_neither_names_nor_data(source, names, last):
    frame = rw.read_table(source.encode() if isinstance(source, str) else source)
    assert (list(frame), frame.iloc[:, -1].tolist(), doubts(frame)) == (names.split(), last, "")


@pytest.mark.parametrize(
    ("source", "cells"),
    [
        (INPUTS / "depth.txt", ["T", 5, 12, 8, 7, "T"]),
        (b"Depth\nSp\n5\n7\nSp\n8\n", ["Sp", 5, 7, "Sp", 8]),
        (b"Depth\nT\nT\n5\n7\n8\n", ["T", "T", 5, 7, 8]),
        (b"day,Depth\n2020-01-01,T\n2020-01-02,5\n2020-01-03,7\n", ["T", 5, 7]),
        (b"Depth\n5\n7\n8\n\n< 0.5\n", [5, 7, 8, "< 0.5"]),
    ],
)
def test_a_mark_in_the_first_or_last_row_is_data(source, cells):
    frame = rw.read_table(source)
    mark = next(cell for cell in cells if isinstance(cell, str))
    assert (frame["Depth"].tolist(), repr(mark) in doubts(frame)) == (cells, True)


@pytest.mark.parametrize(
    ("text", "words", "settling"),
    [
        ("x\n1.234\n2.345\n1.876\n", "read as 1.234", {"decimal": "."}),
        ("R S\n310 234\n320 345\n", "groups thousands", {"separator": " "}),
        ("x\n5\nn.d.\n8\n7\n", "too small", {"missing": "n.d."}),
        ("Depth\nT\n5\n7\n8\n", "fits as well", {"header": 1, "missing": "T"}),
        ("site,d\nOslo,T\nBergen,5\nLund,7\n", "fits as well", {"header": 1, "missing": "T"}),
        ("Specimen,28\nA1,36.2\nA2,38.9\nA3,35.1\n", "labelled unlike", {"header": True}),
        ("31,5,29,8,30,1", "decimal commas", {"separator": ","}),
        ("id,x\nA1,3\n#2,4\nA3,5\nA4,7\n", "looks like data", None),
        ('id,x,note\nA1,3,"12 inch\nA2,4,\nA3,5,so"\nA4,6,\n', "take in rows", None),
    ],
)
def test_a_guess_that_decides_the_numbers_is_a_doubt(text, words, settling):
    assert words in doubts(read_pasted(text))
    assert settling is None or not doubts(read_pasted(text, **settling))


def test_leaving_out_censored_values_is_doubted():
    assert "biased" in doubts(rw.read_table(b"x\n<0.5\n5\n8\n7\n", missing="<0.5"))


@pytest.mark.parametrize(
    "text",
    [
        "Snow at Oslo\nyear;snow\n1966;86,9\n1967;n/a\n;\n1968;92,1\n",
        "snow\n86,9\n92,1\n",
        "a;b\n1,234;0,5\n2,345;1\n",
        "year,1,2\n1966,5.5,6\n1967,7,8\n",
        "age,fc\n7,21\n7,22\n28,35\n28,36\n365,47\n",
    ],
)
def test_a_harmless_note_is_no_doubt(text):
    assert not doubts(rw.read_table(text.encode("cp1252")))


TWO = rw.read_table(b"a,b\n1.234,31\n2.345,\n1.876,29\n1.555,33\n1.4,n.d.\n", separator=",")
ROUTES = {
    "fit": lambda column: rw.fit(column, rw.Normal).distribution,
    "dropna": lambda column: rw.fit(column.dropna(), rw.Normal).distribution,
    "frame": lambda column: rw.fit(column.to_frame(), rw.Normal).distribution,
    "pickled": lambda column: rw.fit(pickle.loads(pickle.dumps(column)), rw.Normal).distribution,
    "column": lambda column: rw.fit(numeric_column(column.to_frame()), rw.Normal).distribution,
    "compare": lambda column: compare(column).fits[-1].distribution,
    "maximum": lambda column: rw.fit(column, rw.Gumbel).maximum(50),
    "other maximum": lambda column: rw.fit(column, rw.Normal).maximum(50),
    "empirical": lambda column: rw.Empirical(column.dropna()).replace(mean=40),
    "empirical column": lambda column: rw.Empirical(numeric_column(column.to_frame())),
    "p-box": lambda column: PBox.from_data(column.dropna(), bounds=(0, 50)),
}


@pytest.mark.parametrize("route", ROUTES)
def test_a_doubt_follows_its_own_column_by_every_route(route):
    (doubt,) = ROUTES[route](TWO["b"]).doubts
    assert "'n.d.'" in doubt
    assert ROUTES[route](TWO["a"]).doubts == ROUTES[route](TWO["b"]).without_doubts().doubts == ()


def test_a_derived_column_has_the_doubts_of_all():
    assert "'n.d.'" in rw.fit(TWO.a * TWO.b, rw.Normal).notes[0]


def test_a_code_that_was_filtered_out_is_no_longer_doubted():
    table = rw.read_table(INPUTS / "gusts.csv")
    assert "holds 99" in rw.fit(table.gust / table.year, rw.Gumbel).notes[0]
    table = table[table.gust < 99]
    for values in (table.gust, table.gust / table.year, table.gust.reset_index(drop=True)):
        assert not rw.fit(values, rw.Gumbel).distribution.doubts


def test_the_bounds_of_a_doubted_box_are_not_established():
    doubted = rw.fit(TWO["b"], rw.Normal).distribution
    problem = rw.Problem("R - S", {"R": rw.Normal(40, std=2), "S": rw.Normal(31, std=2)})
    for variables, box in (
        ({}, PBox(doubted, rw.Normal(31, std=3))),
        ({"R": doubted.replace(mean=40)}, PBox(rw.Normal(30, std=2), rw.Normal(32, std=2))),
    ):
        result = pf_bounds(problem.replace(variables), {"S": box}, seed=1)
        assert doubted.doubts[0] in result.notes[0]
        assert sum("'n.d.'" in note for note in result.notes) == 1
        assert not (result.best.established or result.worst.established)


def book(rows, change=lambda sheet: None, edits=()):
    """A workbook, with its XML rewritten as other programs write it."""
    made = openpyxl.Workbook()
    for row in rows:
        made.active.append(row)
    change(made.active)
    made.save(buffer := io.BytesIO())
    with zipfile.ZipFile(buffer) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as target:
        for name in source.namelist():
            part = source.read(name)
            for old, new in edits:
                part = re.sub(old, new, part)
            target.writestr(name, part)
    return out.getvalue()


NO_VALUE = rb"<v ?/>|<v></v>"
CUBES = [["id", "fc"], *([f"A{i}", fc] for i, fc in enumerate(STRENGTHS))]


def test_hidden_rows_are_read_and_counted():
    frame = rw.read_table(book(CUBES, lambda sheet: sheet.row_dimensions.group(7, 11, hidden=True)))
    result = rw.fit(frame["fc"], rw.Normal)
    assert result.distribution.mean == pytest.approx(np.mean(STRENGTHS))
    assert "hides 5 of its 10 rows" in result.distribution.doubts[0]
    title = book([["Draft"], *CUBES], lambda sheet: sheet.row_dimensions.group(1, hidden=True))
    assert not doubts(rw.read_table(title))


def test_a_hidden_column_is_doubted_only_if_it_is_used():
    rows = [[None, "old", "fc"], *([None, fc - 3, fc] for fc in STRENGTHS)]
    frame = rw.read_table(book(rows, lambda sheet: sheet.column_dimensions.group("B", hidden=True)))
    assert "is hidden" in rw.Empirical(frame["old"]).doubts[0]
    assert not rw.Empirical(frame["fc"]).doubts


def test_numbers_on_a_hidden_sheet_only():
    def hide(sheet):
        sheet.parent.create_sheet("Cover").append(["Report"])
        sheet.parent.active, sheet.sheet_state = 1, "hidden"

    with pytest.raises(rw.InputError, match="hidden one: 'Sheet'"):
        rw.read_table(book(CUBES, hide))


def test_a_formula_that_gives_an_empty_text_is_a_gap():
    rows = [["id", "fc"], ["A1", 31], ["A2", '=IF(C3="","",C3)'], ["A3", 33]]
    frame = rw.read_table(book(rows, edits=[(rb'<c r="B3"', b'<c r="B3" t="str"')]))
    assert (numeric_column(frame).values.tolist(), doubts(frame)) == ([31, 33], "")


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ([(NO_VALUE, b"<v>0</v>")], "never have been calculated"),
        ([(NO_VALUE, b"<v>0</v>"), (b'fullCalcOnLoad="1"', b"")], "never have been calculated"),
        (
            [(NO_VALUE, b"<v>38</v>"), (b'fullCalcOnLoad="1"', b'calcMode="manual" calcOnSave="0"')],
            "out of date",
        ),
        ([(NO_VALUE, b"<v>38</v>")], None),
    ],
)
def test_formulas_whose_stored_values_may_be_no_results(edits, words):
    content = book([*CUBES, ["A10", "=B2+1"], ["A11", "=B3+1"]], edits=edits)
    found = rw.fit(rw.read_table(content)["fc"], rw.Normal).distribution.doubts
    assert words in found[0] if words else not found


def test_a_refusal_tells_of_the_doubt_that_may_be_its_cause():
    rows = [["F", "fc"], *([fc * 22.5, f"=A{i + 2}/22.5"] for i, fc in enumerate(STRENGTHS))]
    with pytest.raises(rw.InputError, match=r"constant.*recalculate"):
        rw.fit(rw.read_table(book(rows, edits=[(NO_VALUE, b"<v>0</v>")]))["fc"], rw.Normal)


def test_a_summary_is_known_by_its_formula_or_its_stored_value():
    rows = [*CUBES, ["Snitt", "=AVERAGE(B2:B11)"]]
    for edits in ([], [(NO_VALUE, repr(float(stats.tmean(STRENGTHS))).encode().join([b"<v>", b"</v>"]))]):
        frame = rw.read_table(book(rows, edits=edits))
        assert (frame["fc"].tolist(), doubts(frame)) == (STRENGTHS, "")


def test_a_number_that_became_a_date():
    with pytest.raises(rw.InputError, match=r"Row 1 .* into this date"):
        numeric_column(rw.read_table(book([["fc"], [datetime.date(2024, 5, 31)], [33.5], [34]])))


def test_strict_open_xml_is_named():
    strict = (rb"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml")
    with pytest.raises(rw.InputError, match="Strict Open XML"):
        rw.read_table(book(CUBES, edits=[strict]))
