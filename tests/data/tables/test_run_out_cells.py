"""Cells such as >2000000 are neither lost nor taken for failures."""

import io

import openpyxl
import pytest

import relwidgets as rw
from relwidgets._common.doubt import doubts_among
from relwidgets.data import numeric_column, read_pasted


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("N\n120000\n340000\n>2000000", [120000, 340000, ">2000000"]),
        ("N\n120 000\n340 000\n> 2 000 000\n>2e6", [120000, 340000, ">2000000", ">2000000"]),
        ("> 31,5\n28,1\n29,4\n> 31,5", [">31.5", 28.1, 29.4, ">31.5"]),
        ("28,1; 29,4; > 31,5", [28.1, 29.4, ">31.5"]),
        ("28,1 29,4 > 31,5", [28.1, 29.4, ">31.5"]),
        ("28,29,>31", [28, 29, ">31"]),
        (">=31.5\n28\n29\n\n≥ 31.5", [">31.5", 28, 29, ">31.5"]),
        ("id N\nA1 > 200\nA2 120\nA3 130\nA4 > 200", [">200", 120, 130, ">200"]),
        ("N\n" + ">200\n" * 7 + "120\n130", [">200"] * 7 + [120, 130]),
        ("id;N\nA1;120\nA2;150\nA3;170\nA4;200\n;>200", [120, 150, 170, 200, ">200"]),
        ("id;f\n1;1,5\n2;2,25\n3;>2,500", [1.5, 2.25, ">2.5"]),
    ],
)
def test_a_run_out_stays_one_however_it_is_written(text, cells):
    table = read_pasted(text)
    assert table.iloc[:, -1].tolist() == cells
    assert any("run-out" in note for note in table.attrs["notes"])
    assert not doubts_among(table.attrs["notes"])


def test_a_workbook_has_them_too():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["f"], [">31,5"], [28.1], [29.4], ["> 31,5"]):
        book.active.append(row)
    book.save(file)
    assert rw.read_table(file.getvalue())["f"].tolist() == [">31.5", 28.1, 29.4, ">31.5"]


def test_what_cannot_use_a_run_out_refuses_it():
    table = read_pasted("120; 130; 150; >200")
    with pytest.raises(rw.InputError, match=r"Row 4.*run-out"):
        numeric_column(table)
    with pytest.raises(rw.InputError, match=">200"):
        rw.Empirical(table.iloc[:, 0])


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("200+\n120\n130\n150", {}, "write > and"),
        ("N\n120\n130\n150\n200 run-out", {}, "write > and"),
        (">25\n12\n14\n11", {}, "column's name"),
        ("N\n120\n200\n150\n>200", {"missing": ">200"}, "take it out of missing"),
    ],
)
def test_what_may_be_meant_otherwise_is_doubted(text, options, words):
    table = read_pasted(text, **options)
    (doubt,) = doubts_among(table.attrs["notes"])
    assert words in doubt
    assert table.iloc[:3, 0].notna().all()


def test_an_ambiguous_limit_is_refused_like_any_number():
    with pytest.raises(rw.InputError, match="Set decimal"):
        read_pasted("id;N\nA;850\nB;920\nC;>2,000")


def test_stars_that_flag_rows_are_kept():
    assert read_pasted("N;f\n120;\n130;\n200;*")["f"].eq("*").tolist() == [False, False, True]
