"""The workbench's left side: the formula, its variables and their correlations."""

import math
import re

import pytest
from dashboards import controls, figures, having, run_python, tabs, text, type_in, unfold
from scipy import stats
from workbenches import beta, choose, downloaded, enter, error, problem_of, rows, table, upload_problem

import relwidgets as rw
from relwidgets.data import dumps, loads
from relwidgets.widgets.explorer.workbench.correlation import MAX_PAIRS
from relwidgets.widgets.explorer.workbench.examples import EXAMPLES
from relwidgets.widgets.explorer.workbench.names import MAX_VARIABLES


def test_homework_is_typed_in_with_decimal_commas(page):
    type_in(page, "formula", "R - E")
    assert rows(page) == ["R", "E"]
    assert "Still to enter: the mean and spread of R, E." in text(page, "rw-head")
    enter(page, "R", mean="10", spread="20 %")
    enter(page, "E", mean="4")
    assert "Still to enter: the spread of E." in text(page, "rw-head")
    assert [row["mark"] for row in table(page).values()] == ["", "placeholder"]
    enter(page, "E", kind="std", spread="1,1")
    assert beta(page) == f"{6 / math.hypot(2, 1.1):.2f}"
    page.wait()
    assert "FORM confirmed" in text(page, "rw-verdict")


@pytest.mark.parametrize("formula", ["A*fy/1000 - k*N", ""])
def test_no_result_is_shown_beside_a_placeholder(page, formula):
    type_in(page, "formula", formula)
    for tab in tabs(page):
        assert not page.errors
        assert not having(page, "rw-headline") + having(page, "rw-verdict")
        assert tab in ("Data", "Catalogue") or not figures(page) + having(page, "rw-table")
    assert "Result," not in page.to_csv()
    assert "rw.Problem" not in page.to_python()


def test_a_placeholder_is_not_passed_off_as_a_number(page):
    type_in(page, "formula", "A*fy/1000 - k*N")
    assert "The numbers of A, fy, N are still the worked example's." in text(page)
    assert "Placeholders in k." in loads(downloaded(page)).doubts[0]
    enter(page, "k", law="Constant")
    assert "the value of k" in text(page, "rw-head")
    enter(page, "k", mean=str(page.values["k.value"]))
    assert beta(page)
    enter(page, "k", mean="1")
    assert beta(page) == "3.93"
    enter(page, "k", law="Lognormal")
    assert "the spread of k" in text(page, "rw-head")
    type_in(page, "formula", "A*fy/1000 - k*")
    assert "A value is missing" in error(page) or "ends" in error(page)
    assert not figures(page)


def test_a_half_typed_formula_is_marked_and_loses_nothing(page, opened):
    unfold(page)
    enter(page, "N", mean="210")
    page.update({"correlate": "N", "N~fy": 0.3})
    page.update({"page.fractile.N": "95"})
    before = problem_of(page)
    type_in(page, "formula", "A*fy/1000 - * N")
    assert "A value is missing" in error(page)
    assert ">A*fy/1000 - * N\n            ^<" in having(page, "rw-code")[0].value
    assert rows(page) == ["A", "fy", "N"]

    other = opened()
    other.update({"example": "beam"})
    other.open_link(page.to_link())
    assert error(other) == error(page)
    for each in (page, other):
        for length in [*range(13, -1, -1), *range(14)]:
            type_in(each, "formula", before.limit_state[:length])
        assert not each.errors
        assert each.values["page.fractile.N"] == "95"
        assert problem_of(each).variables == before.variables
        assert problem_of(each).correlation == before.correlation


def test_the_mark_stays_under_the_mistake_in_a_long_formula(page):
    type_in(page, "formula", "A +\n" * 4 + "A + " * 40 + "力 $ fy" + " + N" * 40)
    line, mark = re.search(r">([^>]*)</pre>", having(page, "rw-code")[0].value)[1].split("\n")
    assert len(line) <= 46
    assert mark.index("^") == line.index("$") + 1  # 力 is two columns wide


def test_the_spread_is_converted_and_the_one_shown_stays(page):
    enter(page, "N", kind="std")
    assert problem_of(page).laws["N"] == rw.Gumbel(200, std=30)
    type_in(page, "N.mean", "300")
    enter(page, "N", kind="cov")
    assert problem_of(page).laws["N"] == rw.Gumbel(300, cov=0.1)
    type_in(page, "N.mean", "0")
    assert "Give its std" in error(page)
    enter(page, "N", kind="std")
    assert problem_of(page).laws["N"] == rw.Gumbel(0, std=30)
    enter(page, "N", kind="cov")
    assert "has no CoV" in error(page)


def test_a_change_of_law_keeps_the_mean(page):
    enter(page, "A", mean="1500", law="Normal", spread="0.1")
    enter(page, "A", law="Beta")
    assert problem_of(page).laws["A"].mean == 1500
    type_in(page, "A.mean", "1450")
    enter(page, "A", law="Constant")
    assert problem_of(page).constants["A"] == 1450


@pytest.mark.parametrize(("kind", "rho"), [("pearson", 0.5), ("spearman", 2 * math.sin(math.pi / 12))])
def test_any_pair_can_be_correlated(page, kind, rho):
    choose(page, "example", "margin")
    unfold(page)
    choose(page, "correlation_kind", kind)
    type_in(page, "E~R", "0,5")
    assert "Correlation · 1 pair" in text(page)
    assert beta(page) == f"{6 / math.sqrt(4 + 1.21 - 2 * rho * 2.2):.2f}"


def test_an_example_brings_nothing_over_from_the_one_before(page):
    for key in [*EXAMPLES, *reversed(EXAMPLES)]:
        choose(page, "example", key)
        assert not page.errors
        assert problem_of(page) == EXAMPLES[key].problem
        unfold(page)
        for pair in [name for name in controls(page) if "~" in name][:1]:
            type_in(page, pair, "0.25")
        choose(page, "example", "own")


@pytest.mark.parametrize(("key", "pf"), [("beam", 1.052e-5), ("curved", 4.2073e-3), ("two-modes", 5.4713e-3)])
def test_examples_on_which_form_is_wrong_are_corrected(page, key, pf):
    choose(page, "example", key)
    page.wait()
    corrected = re.search(r"Corrected: β = ([\d.]+\d)", text(page, "rw-verdict"))
    assert float(corrected[1]) == pytest.approx(stats.norm.isf(pf), abs=0.03)


def test_too_many_variables_or_correlations_are_refused(page):
    names = [f"x{i}" for i in range(MAX_VARIABLES + 1)]
    type_in(page, "formula", "+".join(names))
    assert f"takes {MAX_VARIABLES}" in error(page)
    assert rows(page) == ["A", "fy", "N"]
    page.reset()
    laws = dict.fromkeys(names, rw.Normal(1, std=1))
    upload_problem(page, dumps(rw.Problem("x0", laws)))
    assert f"takes {MAX_VARIABLES}" in error(page)
    del laws[names.pop()]
    pairs = [(a, b) for a in names for b in names if a < b]
    upload_problem(page, dumps(rw.Problem("x0", laws, dict.fromkeys(pairs[: MAX_PAIRS + 1], 0.01))))
    assert f"takes {MAX_PAIRS}" in error(page)
    for some in (pairs[:MAX_PAIRS], pairs[-MAX_PAIRS:]):
        largest = rw.Problem("+".join(names), laws, dict.fromkeys(some, 0.01))
        upload_problem(page, dumps(largest))
        assert problem_of(page) == largest
    page.open_link(page.to_link())
    assert problem_of(page) == largest


@pytest.mark.parametrize(
    "name", ["tab", "page", "formula", "names", "data", "pi", "lambda", "χ", "_x", "min", "Normal", "nan"]
)
def test_any_name_works(page, name):
    problem = rw.Problem(f"{name} - E", {name: rw.Normal(10, std=2), "E": rw.Normal(4, std=1.1)})
    upload_problem(page, dumps(problem))
    for _ in tabs(page):
        assert beta(page) == "2.63"
    assert loads(downloaded(page)) == problem
    assert run_python(page.to_python().partition("result =")[0])["problem"] == problem


def test_a_typed_pi_is_the_number(page):
    type_in(page, "formula", "pi*lambda - 2")
    assert rows(page) == ["lambda"]
    page.update({"lambda.mean": 1, "lambda.cov": 0.1})
    assert beta(page) == f"{(1 - 2 / math.pi) / 0.1:.2f}"
