"""A doubt about the data, from the input through the fit to the page's verdict."""

from importlib import import_module
from pathlib import Path

import pytest
from dashboards import controls, having, press, text, upload

from relwidgets import widgets as w
from relwidgets.lessons import workbench
from relwidgets.lessons.pages import PAGES
from relwidgets.widgets.explorer.workbench.problem import written_problem
from relwidgets.widgets.runtime import links

GUSTS = (Path(__file__).parents[3] / "data" / "tables" / "inputs" / "gusts.csv").read_bytes()
AMBIGUOUS = "1.234\n1.345\n1.187\n1.402"


def data_tab(keep):
    page = keep(workbench.dashboard())
    page.update({"page.tab": "Data"})
    return page


def is_green(page):
    page.wait()
    return any("rw-tone-good" in getattr(each, "value", "") for each in having(page, "rw-view"))


def doubts(page, key="data", column=0):
    return w.measurements_of(page.state, key, column).notes


@pytest.mark.parametrize("law", ["best", "Gumbel", "Empirical"])
def test_a_doubt_goes_from_the_upload_into_the_variable_and_keeps_the_verdict_from_green(keep, law):
    page = data_tab(keep)
    upload(controls(page)["data"][0], GUSTS)
    page.update({"fit_law": law})
    assert "Check the data. Column 'gust' holds 99," in text(page, "rw-data")
    press(page, "Use this distribution")
    assert "holds 99," in page.state(written_problem).doubts[0]
    assert not is_green(page)


@pytest.mark.parametrize("law", ["Gumbel", "Empirical"])
def test_confirmed_values_raise_no_doubt_in_the_variable_or_in_a_link(keep, law):
    page, other = data_tab(keep), data_tab(keep)
    upload(controls(page)["data"][0], GUSTS)
    page.update({"fit_law": law})
    press(page, "The values are right")
    press(page, "Use this distribution")
    other.open_link(page.to_link())
    for each in (page, other):
        assert (each.state(written_problem).doubts, "Check the data" in text(each)) == ((), False)
    assert is_green(page)


def test_a_doubt_from_reading_survives_a_link_and_is_settled_by_its_option(keep):
    page, other = data_tab(keep), data_tab(keep)
    _, paste, _, details = controls(page)["data"]
    paste.value = AMBIGUOUS
    other.open_link(page.to_link())
    assert other.values["data"] == ((1.234, 1.345, 1.187, 1.402),)
    assert doubts(other) == doubts(page) != ()
    assert "was read as 1.234" in text(other, "rw-data")
    assert "was read as 1.234" in other.to_csv()
    details.children[-1].children[0].value = "."
    assert (page.values["data"], doubts(page)) == (other.values["data"], ())
    other.update({"data": [[3, 4, 5]]})
    assert doubts(other) == ()


def test_a_link_with_only_the_numbers_is_judged_by_them(keep):
    page = data_tab(keep)
    page.open_link("?case=" + links.encode("workbench", {"page.tab": "Data", "data": [[31, 29, -99, 33]]}))
    assert "holds -99" in text(page, "rw-data")


def test_the_bounds_from_doubted_data_lead_with_the_doubt(keep):
    page = data_tab(keep)
    upload(controls(page)["data"][0], GUSTS)
    page.update({"page.tab": "P-box", "box_kind": "data", "box_low": "0", "box_high": "1000"})
    page.wait()
    (statement,) = (each.value for each in having(page, "rw-note") if "own uncertainty" in each.value)
    assert "rw-tone-warn" in statement
    assert "holds 99," in statement.partition("<details>")[0]


def test_a_curve_may_rise_steeply_but_not_hold_a_code(keep):
    page = keep(w.Dashboard(w.DataInput("d", "Curve", columns=("δ", "P"))))
    curve = "0 0\n1 20\n" + "".join(f"{2 + i} {60 + i % 3}\n" for i in range(20))
    controls(page)["d"][1].value = curve + "90 64"
    assert doubts(page, "d", 0) == doubts(page, "d", 1) == ()
    controls(page)["d"][1].value = curve + "90 9999"
    assert (doubts(page, "d", 0), "holds 9999" in doubts(page, "d", 1)[0]) == ((), True)


def test_the_data_of_the_lessons_raise_no_doubt(keep):
    found = {}
    for lesson in PAGES:
        page = keep(import_module(f"relwidgets.lessons.{lesson.name.replace('-', '_')}").dashboard())
        for key, control in page._session.controls.items():
            if isinstance(control, w.DataInput):
                found[key] = [doubts(page, key, column) for column in range(len(control.value))]
    assert found.keys() >= {"data", "record", "tests"}
    assert not any(map(any, found.values()))
