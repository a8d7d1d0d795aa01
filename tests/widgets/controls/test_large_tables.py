"""A large table is read in the background. Holding the session's lock keeps its result from arriving."""

import io

import openpyxl
import pytest
from dashboards import controls, drag, text, upload

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets._common.interrupt import Cancelled, supervised
from relwidgets.data.tables.pace import reporting
from relwidgets.widgets.controls import data_input
from relwidgets.widgets.controls.data_censored import CensoredInput

VALUES = tuple(20 + row * 37 % 101 / 8 for row in range(700))
LARGE = "".join(["load;remark\n", *(f"{value};{'as delivered ' * 6}\n" for value in VALUES)]).encode()


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Loads"
    book.create_sheet("Empty")
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.fixture(params=["plain", "censored"])
def page(board, request):
    data = w.DataInput("d", "D", [[1, 2]])
    if request.param == "censored":
        data = CensoredInput("d", "D", (1, 2), caption="")
    return board([data, w.Slider("x", "X", 1, 0, 9, step=1)], w.Note(lambda s: f"x is {s.x:g}"))


def test_the_page_says_what_it_is_reading_and_its_sliders_work_meanwhile(page):
    with page._session.lock:
        upload(controls(page)["d"][0], LARGE, "large.csv")
        drag(page, "x", 5)
        assert "x is 5" in text(page)
        assert "Reading large.csv" in text(page)
        assert "Using 2 values" in text(page)
        assert "from large.csv" not in text(page)
    page.wait()
    assert (page.values["d"], page.errors) == ((VALUES,), ())
    assert "Using 700 values from large.csv" in text(page)
    assert "Reading" not in text(page)


@pytest.mark.parametrize(
    ("action", "values"),
    [
        (lambda page: upload(controls(page)["d"][0], b"7\n8\n"), (7, 8)),
        (lambda page: upload(controls(page)["d"][0], LARGE + b"21;late\n"), (*VALUES, 21)),
        (lambda page: page.update({"d": [[3, 4]]}), (3, 4)),
        (lambda page: page.reset(), (1, 2)),
    ],
    ids=["small upload", "large upload", "update", "reset"],
)
def test_what_comes_later_drops_the_read(page, action, values):
    with page._session.lock:
        upload(controls(page)["d"][0], LARGE)
        action(page)
    page.wait()
    assert (page.values["d"], "Reading" in text(page)) == ((values,), False)


def test_a_changed_option_starts_it_anew(page):
    button, _, _, details = controls(page)["d"]
    with page._session.lock:
        upload(button, LARGE)
        details.children[-1].children[-1].value = "20"  # marks a gap
    page.wait()
    assert page.values["d"] == (tuple(value for value in VALUES if value != 20),)


def test_a_refused_sheet_is_told_and_the_others_stay_on_offer(page, monkeypatch):
    monkeypatch.setattr(data_input, "_READ_AT_ONCE", 0)
    button, _, _, details = controls(page)["d"]
    sheet = details.children[-1].children[-2]
    upload(button, workbook([["only"], ["words"]]))
    page.wait()
    assert "The table is empty" in text(page, "rw-alerts")
    assert [name for name, _ in sheet.options] == ["automatic", "Loads", "Empty"]
    assert page.values["d"] == ((1, 2),)


@pytest.mark.parametrize("is_workbook", [False, True])
def test_a_reader_tells_how_far_it_is_and_can_be_stopped(is_workbook):
    content, fractions = workbook([value] for value in VALUES) if is_workbook else LARGE, []
    with reporting(fractions.append):
        rw.read_table(content)
    assert fractions == sorted(fractions)
    assert 0 <= fractions[0] < 0.1 < 0.7 <= fractions[-1] <= 1

    def stop_halfway():
        if fractions and fractions[-1] >= 0.5:
            raise Cancelled

    fractions.clear()
    with reporting(fractions.append), supervised(stop_halfway), pytest.raises(Cancelled):
        rw.read_table(content)
    assert fractions[-1] < 0.75
