import csv
import io
import re

import pytest
from dashboards import having, text, words
from pytest import approx

import relwidgets as rw

U = rw.Normal(0, std=1)


def opened(keep, problem):
    page = keep(rw.explore(problem))
    page.update({"page.tab": "Methods"})
    page.wait()
    return page


def rows(page):
    """The table's cells by method; the first holds any remark."""
    (table,) = (each for each in having(page, "rw-table") if "Side by side" in each.value)
    lines = [[words(cell) for cell in re.findall("<td.*?</td>", row)] for row in table.value.split("<tr")[2:]]
    return {line[0].partition(":")[0]: line for line in lines}


def number(cell):
    return float(cell.replace("−", "-").replace(",", ""))


def test_each_method_has_its_beta_its_cost_and_its_error(keep):
    """ln R − ln E is a plane at β = 2.5, and FOSM errs on R − E."""
    variables = {
        "R": rw.Lognormal.from_params(log_mean=0.625, log_std=0.15),
        "E": rw.Lognormal.from_params(log_mean=0, log_std=0.2),
    }
    problem = rw.Problem("R - E", variables)
    table = rows(opened(keep, problem))
    assert list(table) == [
        "FOSM", "Fourth moment", "FORM", "SORM", "Crude Monte Carlo", "Importance sampling", "The check",
    ]  # fmt: skip
    for name, (_, beta, _, _, error, _) in list(table.items())[:-1]:
        assert number(error) == approx(number(beta) - 2.5, abs=0.03)
        assert name == "FOSM" or abs(number(error)) < 0.06
    calls = [number(table[name][3]) for name in ("FOSM", "FORM", "Crude Monte Carlo")]
    assert calls[:2] == [5, rw.form(problem).evaluations] and calls[2] == approx(100_000, abs=10)


def test_a_method_that_gives_nothing_says_why(keep):
    table = rows(opened(keep, rw.Problem("where(a > 4.7, -1, 1)", {"a": U})))
    assert "no slope" in table["FOSM"][0] and "no design point" in table["FORM"][0]
    assert "Not applicable" in table["Fourth moment"][0]
    assert "No sample failed" in table["Crude Monte Carlo"][0]
    assert table["FORM"][1] == table["Crude Monte Carlo"][1] == "–"
    assert number(table["The check"][1]) == approx(4.7, abs=0.03)


@pytest.mark.parametrize(
    "problem",
    [rw.Problem("sqrt(2 + a) - 0.5", {"a": U}), rw.Problem("2 - a", {"a": U}).with_doubts("Check a.")],
    ids=["undefined", "doubted"],
)
def test_no_error_is_shown_against_a_check_that_is_not_established(keep, problem):
    table = rows(opened(keep, problem))
    assert "Not established" in table["The check"][0]
    assert {cell for row in table.values() for cell in row[-2:]} == {"–"}


def test_in_a_drag_the_quick_methods_follow_and_no_old_figure_stays(keep):
    page = opened(keep, rw.Problem("c - a", {"a": U, "c": 2}))
    saved = [row for row in csv.DictReader(io.StringIO(page.to_csv())) if "Fourth moment" in row.values()]
    assert float(saved[0]["value"]) == approx(2)
    with page._session.lock:
        page.update({"c": 2.5})
        table = rows(page)
        assert table["FORM"][1] == "2.50" and table["FORM"][4] == "–"
        assert table["Fourth moment"][1] == table["The check"][1] == "…"
        assert "nan" not in text(page).split()
