"""The workbench's left side: the formula, its variables and their correlations."""

import math
import re

import pytest
from dashboards import controls, having, press, run_python, tabs, text, type_in, unfold
from scipy import stats
from workbenches import beta, choose, downloaded, error, problem_of, rows, upload_problem

import relwidgets as rw
from relwidgets.data import dumps, loads
from relwidgets.widgets.explorer.workbench.examples import EXAMPLES
from relwidgets.widgets.explorer.workbench.problem import MAX_PAIRS, MAX_VARIABLES


def test_homework_is_typed_in_with_decimal_commas(page):
    type_in(page, "formula", "R - E")
    assert rows(page) == ["R", "E"]
    assert "Placeholders in R, E" in text(page, "rw-head")
    assert "Target" not in text(page, "rw-headline")
    for key, typed in {"R.mean": "10", "R.cov": "0,2", "E.mean": "4"}.items():
        type_in(page, key, typed)
    assert "Placeholders in E." in text(page, "rw-head")
    assert "E · placeholder" in text(page)
    assert "Placeholder spread." in text(page)
    choose(page, "E.spread", "std")
    type_in(page, "E.std", "1,1")
    assert beta(page) == f"{6 / math.hypot(2, 1.1):.2f}"
    assert "laceholder" not in text(page)
    page.wait()
    assert "FORM confirmed" in text(page, "rw-verdict")


def test_a_placeholder_can_be_kept_and_a_constant_needs_no_spread(page):
    type_in(page, "formula", "A*fy/1000 - k*N")
    assert "still the worked example's" in text(page)
    choose(page, "k.law", "Constant")
    assert "Placeholder value." in text(page)
    press(page, "Keep")
    assert "laceholder" not in text(page)
    assert problem_of(page).constants["k"] == 1.23
    type_in(page, "k.value", "1")
    assert beta(page) == "3.93"
    choose(page, "k.law", "Lognormal")
    assert "Placeholder spread." in text(page)


def test_a_half_typed_formula_is_marked_and_loses_nothing(page, opened):
    unfold(page)
    type_in(page, "N.mean", "210")
    page.update({"correlate": "N", "N~fy": 0.3})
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
        assert problem_of(each).variables == before.variables
        assert problem_of(each).correlation == before.correlation


def test_the_mark_stays_under_the_mistake_in_a_long_formula(page):
    type_in(page, "formula", "A +\n" * 40 + "力 $ fy" + " + N" * 40)
    line, mark = re.search(r">([^>]*)</pre>", having(page, "rw-code")[0].value)[1].split("\n")
    assert len(line) <= 40
    assert mark.index("^") == line.index("$") + 1  # 力 is two columns wide


def test_the_spread_is_converted_and_the_one_shown_stays(page):
    choose(page, "N.spread", "std")
    assert problem_of(page).laws["N"] == rw.Gumbel(200, std=30)
    type_in(page, "N.mean", "300")
    choose(page, "N.spread", "cov")
    assert problem_of(page).laws["N"] == rw.Gumbel(300, cov=0.1)
    type_in(page, "N.mean", "0")
    assert "Give its std" in error(page)
    choose(page, "N.spread", "std")
    assert problem_of(page).laws["N"] == rw.Gumbel(0, std=30)
    assert "N.spread" not in controls(page)


def test_a_change_of_law_keeps_the_mean(page):
    type_in(page, "A.value", "1500")
    choose(page, "A.law", "Beta")
    assert problem_of(page).laws["A"].mean == 1500
    type_in(page, "A.mean", "1450")
    choose(page, "A.law", "Constant")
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
        pair = next(name for name in controls(page) if "~" in name)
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
