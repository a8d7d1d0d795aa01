"""The workbench, driven through its widgets."""

import csv
import io
import math
import re
from pathlib import Path

import ipywidgets
import nbformat
import numpy as np
import pytest
from dashboards import controls, having, press, run_python, tabs, text, type_in, unfold, upload, visible
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.data import dumps, loads, maximum_of
from relwidgets.lessons import workbench
from relwidgets.widgets.explorer.workbench.examples import EXAMPLES
from relwidgets.widgets.explorer.workbench.problem import MAX_PAIRS, MAX_VARIABLES, written_problem
from relwidgets.widgets.runtime import links

NOTEBOOK = nbformat.read(Path(__file__).parents[3] / "notebooks" / "workbench.ipynb", 4)
GUIDE = "\n".join(cell.source for cell in NOTEBOOK.cells)
SAMPLE = [86.9, 121.4, 74, 158.2, 97.5, 103.1, 66.8, 112]
WHOLE = rw.Problem(
    "θ*R - S - W - k*pi",
    {
        "spare": rw.Uniform.between(0, 1),
        "θ": rw.Beta(1, cov=0.05, bounds=(0.5, 1.5)),
        "R": rw.Lognormal(400, std=30),
        "S": maximum_of(rw.Empirical(SAMPLE), 50),
        "W": rw.Empirical(SAMPLE).replace(mean=20, cov=0.2),
        "k": 0,
        "pi": rw.Exponential(3),
    },
    {("θ", "R"): 0.31, ("spare", "S"): -0.99},
    correlation_kind="spearman",
    units={"R": "kN", "k": "m²"},
    title="All that a file can hold",
)


@pytest.fixture
def opened():
    pages = []

    def open_page(*problem):
        pages.append(workbench.dashboard(*problem))
        return pages[-1]

    yield open_page
    for page in pages:
        page.close()


@pytest.fixture
def page(opened):
    return opened()


def problem_of(page):
    return page.state(written_problem)


def beta(page):
    assert not page.errors
    return re.search(r"β = (\S+)", text(page, "rw-headline"))[1]


def error(page):
    (only,) = page.errors
    assert isinstance(only, rw.InputError)
    return str(only)


def rows(page):
    return [key.removesuffix(".law") for key in controls(page) if key.endswith(".law")]


def choose(page, key, value):
    controls(page)[key][0].value = value


def open_tab(page, title):
    having(page, "rw-tab-bar")[0].value = title


def upload_problem(page, content):
    upload(having(page, "rw-upload")[0], content.encode(), "problem.toml")


def downloaded(page):
    sent = []
    page._bridge.send = lambda message, *buffers: sent.append(message)
    press(page, "Download it")
    return sent[0]["text"]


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


def test_a_file_goes_through_the_page_and_a_link_whole(page, opened, tmp_path):
    upload_problem(page, dumps(WHOLE))
    assert not page.errors
    assert downloaded(page) == dumps(WHOLE)
    other = opened()
    other.open_link(page.to_link())
    rw.save(WHOLE, tmp_path / "whole.toml")
    for each in (other, opened(WHOLE), opened(tmp_path / "whole.toml"), opened(str(tmp_path / "whole.toml"))):
        assert not each.errors
        assert problem_of(each) == WHOLE
    assert run_python(page.to_python())["problem"] == WHOLE


def test_a_variable_that_the_formula_does_not_use_stays_until_it_is_removed(page):
    upload_problem(page, dumps(rw.Problem("R - 1", {"R": rw.Normal(4, std=1), "spare": 2})))
    type_in(page, "formula", "R - 2")
    assert "The formula does not use it." in text(page)
    press(page, "Remove")
    assert rows(page) == ["R"]


def test_a_bad_upload_changes_nothing(page):
    before = dict(page.values)
    upload_problem(page, dumps(WHOLE).replace("mean =", "maen ="))
    assert "Did you mean 'mean'?" in error(page)
    assert page.values == before


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        ("no-such-file.toml", "no-such-file.toml"),
        (rw.Problem(lambda x: x, {"x": rw.Normal(3, std=1)}), "rw.explore"),
        (rw.Problem("x", {"x": stats.norm(3, 1)}), "law of x"),
        (rw.Problem("x", {"x": rw.Normal([3, 4], std=1)}), "batch"),
        (rw.Problem("x", {"x": rw.Normal(1e200, cov=0.1)}), "at most 1e+100"),
    ],
)
def test_what_cannot_be_opened_is_explained_on_an_empty_page(opened, problem, cause):
    page = opened(problem)
    assert cause in error(page)
    assert "no result" in text(page, "rw-headline")
    choose(page, "example", "margin")
    assert beta(page) == "2.63"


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
    assert f"{MAX_VARIABLES} names and {MAX_PAIRS} correlations" in GUIDE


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


def test_text_from_a_file_stays_text(page):
    unit, title = "=1+1<img src=x>'\"\\", "<script>alert(1)</script>'''\nraise SystemExit"
    problem = rw.Problem("-E + 9*(E<R)", EXAMPLES["margin"].problem.variables, units={"E": unit}, title=title)
    upload_problem(page, dumps(problem))
    for _ in tabs(page):
        markup = "".join(widget.value for widget in visible(page) if isinstance(widget, ipywidgets.HTML))
        assert "<img" not in markup
        assert "<script" not in markup
    assert unit in text(page)
    cells = [cell for row in csv.reader(io.StringIO(page.to_csv())) for cell in row]
    assert {f"'{unit}", "'-E + 9*(E<R)", title} <= set(cells)
    assert not [cell for cell in cells if cell.startswith(("=", "-E"))]
    assert run_python(page.to_python().partition("result =")[0])["problem"] == problem


def test_a_spreadsheet_becomes_a_variable_in_one_click(page):
    open_tab(page, "Data")
    table = "year;force\n" + "".join(f"{2000 + i};{x}\n" for i, x in enumerate(SAMPLE)).replace(".", ",")
    upload(having(page, "rw-upload")[1], table.encode())
    choose(page, "fit_law", "Gumbel")
    type_in(page, "years", "50")
    press(page, "Use this law")
    loc, scale = stats.gumbel_r.fit(SAMPLE)
    law = problem_of(page).laws["N"]
    assert (law.loc, law.scale) == pytest.approx((loc + scale * math.log(50), scale))
    assert problem_of(page).units["N"] == "kN"
    page.wait()
    assert f"50 years {stats.gumbel_r.isf(0.02, loc, scale):.1f}" in text(page, "rw-table")
    assert "From 8 values by maximum likelihood, as the maximum of 50." in text(page, "rw-controls")
    choose(page, "fit_law", "Empirical")
    press(page, "Use this law")
    assert loads(downloaded(page)).laws["N"] == maximum_of(rw.Empirical(SAMPLE), 50)


@pytest.mark.parametrize(
    ("values", "law", "cause"),
    [([1, 2], "best", "Too few"), ([3, 3, 3], "Beta", "constant"), ([-1, 2, 4], "Lognormal", "positive")],
)
def test_unfit_data_get_a_message(page, values, law, cause):
    page.update({"page.tab": "Data", "data": [values], "fit_law": law})
    page.wait()
    assert cause in error(page)


def test_the_pbox_bounds_are_those_of_its_corners(page):
    page.update({"example": "margin"})
    page.update({"page.tab": "P-box", "box_variable": "E", "box_mean": 0.5, "box_std": 0})
    page.wait()
    shown = re.search(r"Best .*? (\d\.\d\d) Worst .*? (\d\.\d\d)$", text(page, "rw-table")).groups()
    assert list(map(float, shown)) == pytest.approx(
        (6 + np.array([0.55, -0.55])) / math.hypot(2, 1.1), abs=0.02
    )
    type_in(page, "formula", "R - 3*(E - 4)^2")
    page.wait()
    assert "No bounds. A larger E is safer in some cases" in text(page)


def test_the_pbox_of_data_leaves_its_margin_at_the_upper_bound(page):
    page.update({"page.tab": "P-box", "box_kind": "data", "box_high": "1000"})
    page.wait()
    assert "Type the two bounds" in text(page)
    type_in(page, "box_low", "0")
    page.wait()
    worst = float(re.search(r"Worst (\S+)", text(page, "rw-table"))[1])
    assert worst == pytest.approx(math.sqrt(math.log(2 / 0.05) / 80), abs=0.015)


def test_a_model_of_the_catalogue_is_scaled_and_credited(page):
    open_tab(page, "Catalogue")
    choose(page, "model_variable", "fy")
    choose(page, "model", "yield-strength")
    type_in(page, "nominal", "355")
    press(page, "Use this model")
    assert problem_of(page).laws["fy"] == rw.Lognormal(1.15 * 355, cov=0.07)
    assert "Nadolski" in text(page, "rw-controls")
    type_in(page, "fy.cov", "0.2")
    assert "Nadolski" not in text(page, "rw-controls")


def test_the_exercises_answers_are_what_the_page_shows(page):
    type_in(page, "formula", "R - G - Q")
    page.update({"R.law": "Lognormal", "R.mean": 300, "G.mean": 100, "Q.law": "Gumbel", "Q.mean": 50})
    for name, cov in {"R": "0.1", "G": "0.1", "Q": "0.3"}.items():
        type_in(page, f"{name}.cov", cov)
    assert "Target met" in text(page, "rw-headline")
    assert f"β = {beta(page)}, and the simulation" in GUIDE
    page.reset()
    page.update({"page.tab": "Data", "years": 50})
    betas = []
    for law in ("Gumbel", "Lognormal", "Gamma"):
        choose(page, "fit_law", law)
        press(page, "Use this law")
        betas.append(beta(page))
    assert "β is {}, {} and {}.".format(*betas) in GUIDE
    page.wait()
    assert len(re.findall(r"(Gumbel|Lognormal|Gamma) \S+ \S+ 0\.\d \S+ \S+ not rejected", text(page))) == 3
    choose(page, "example", "two-modes")
    assert f"FORM gives {beta(page)}," in GUIDE
    choose(page, "example", "slope")
    correlated = beta(page)
    page.update({"c~φ": 0})
    assert f"from {correlated} to {beta(page)}." in GUIDE


def test_the_guides_problem_file_opens(page):
    upload_problem(page, re.search(r"```text\n(.*?)```", GUIDE, re.S)[1])
    assert not page.errors
    assert rows(page) == ["R", "E"]


def test_a_link_that_was_handed_out_still_opens(page):
    page.open_link(
        "?case=1.eNq9VkuP4jgQ_itRjqMQxUmcB9Ie9jG33T0QrTg0rZYBAxaJHYXwGI2mf_tW2ZUQ6J7DXpYD8vdV2a53_N1vxV76c_"
        "9quuNa6s3BD_yLqM_y5M-_-1o0uPBPreiktzpHybrwFl7lLb2j1yrQPcq2HxUs0wrV4R6n_b7wrOy9ApG8iaat8Tpz1YB3pmvO"
        "tRiVvyy8GRw-g-Nn3vGLPc7uDvfqIjXojURbi408mHor7WUjfzLnbiOnTC2uAP_RCm8bWeujP49CPjCNFPqB2JiLxXme8CjOSl"
        "aUWcyL8aZ-i-K4KLKcsyTlZVqwuByvNXDtLApH_YPaH_w5uxNnrfoH09tOii0GE04OKCRTz4n56DoJpr4T5Zz_TfbizpHrLIxG"
        "yvk-Zcj5iN9Pd_5OGOuiDRgRg4t35u7jcMrgJF4Q-Iupf4tPXFs8eLUgh_40ew3ZFLXlyKE0itCBBXkzwsGVnNvj0I2ERNaDuC"
        "DkzOcxQbL9-Lcz4zE71Wg4lpXo3y5gsjLa-8VjK12rRvVvp170EoiVX638lV7pl4volFjX8hRWr6Alrlb6l7ip5tygDu7ncP-z"
        "dmh2kw1fm1Z1aiNq3OK6FfiXlfbgV2RhGbgli1mY0jpPwSuieRHGtC5zyBbRURIyWmcZ1CnRLLY74X7r98ccVQ85qihHLj6Ih4"
        "Irk5DHrEyjvEgSnmcoo8r7TER5Y5wDkYF1ZcFz7L9qTCKL8rQALi3iIrMSm9HMZrCihCYxwXsxVs_pXP6ndC4_pHP5s-ygf8DG"
        "NqfgEaxhZvzfWVt-krXlQ9aWT1lbDllzwVtSogZEuYntMZiM1PE2_LSm6GcO3YO_fB4Cx-kQOD6bSsoomRp8JIN_NxoSo3tLjV"
        "M9QjRMdAuGarLnuFFm18OcThE4kwmQxQ1MrmgdOwMeq6ZVU8sBfYwykFOrATqzv95ao6XulZ1hQJPpCVoL0Nk-IGs8I-CKn4Az"
        "n0UEaQJnBO9Bx32PUd-YrpO16KHK345KW69aKaD69UQqh487DsF3N8QxQgkEr3p3EgxfOXz4Jjo4RQcVVzcPqFWPEB4iYS-6ve"
        "zRPejmXvX2sfBrXXv9QfSe8Haqlt4GWgqD7I-b1qD1hzypvfZao2wxWMltYr0lvo1vjYEBKTxyetnhqB_IXWcaipu9wDiwFfAd"
        "nb-8ZEmYBIylUP9ZDrazFAISlBxauCzhj0W4LNIwD7A9o6DgoFpmqISpYXYXkCyApuYBtDOI8a3A4sIezcMsyDHhGW53h7AU1e"
        "ypOfa802JRjPs4x30JfnsZS_DiGK-DbwmocLS0ZPCHZ4ARMVR4ge2bl3gRtzYXYfb6Co8yGHWuRtfyhJG0BJaZT8AV2YAgeAeD"
        "1dPUGOZvUEJQ-8wJhwkJYvuaW5vbpxwVYGMa6IkTkUP_Jg7auneVjnBj9E5t4ckKB0HoiR0NRXA3tDFbWWMxaHOd8QgYbRqlof"
        "lcW1n5k2U_fvwLzRgsAA"
    )
    assert not page.errors
    assert problem_of(page) == WHOLE


@pytest.fixture(scope="module")
def reused():
    page = workbench.dashboard()
    page.update({"correlate": "N", "N~fy": 0.2})
    unfold(page)
    yield page, dict(page.values)
    page.close()


def assert_no_fault(page):
    faults = [error for error in page.errors if not isinstance(error, rw.InputError | rw.ConvergenceError)]
    assert not faults
    page.to_csv()  # computes every tab


TABS = st.sampled_from(["Design point", "Limit state", "Curves", "Data", "P-box", "Catalogue"])
PIECES = "A fy N x χ pi tab 0 1 1e300 1e-300 + - * / ^ ( ) , < == sqrt( log( exp( min( where( $ \n"
TERMS = st.recursive(
    st.sampled_from(["A", "fy", "N", "x", "pi", "0", "2", "1e300", "1e-300"]),
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*/^<"), inner).map(lambda parts: f"({''.join(parts)})")
        | st.tuples(st.sampled_from(["sqrt", "log", "exp", "abs", "tan", "-"]), inner).map(
            "{0[0]}({0[1]})".format
        )
    ),
    max_leaves=6,
)
FORMULAS = (
    TERMS | st.lists(st.sampled_from(PIECES.split(" ")), max_size=12).map("".join) | st.text(max_size=20)
)
NUMBERS = st.floats() | st.sampled_from([0, 1, -1, 0.5, 1e100, -1e100, 1e-300, 1e-30, 1e30])
WORDS = [
    "",
    "Constant",
    "Beta",
    "Gamma",
    "Weibull",
    "Exponential",
    "Uniform",
    "Empirical",
    "given",
    "std",
    "data",
]
TEXTS = st.sampled_from([*WORDS, "A A", "fy~N N~fy x~", "A fy N x", "1,5", "1e308"]) | st.text(max_size=8)
JUNK = st.none() | st.booleans() | st.lists(st.lists(NUMBERS, max_size=5), max_size=2) | NUMBERS | TEXTS
UNHURRIED = settings(
    max_examples=60,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


@UNHURRIED
@given(FORMULAS, TABS)
def test_any_formula_ends_in_a_result_or_a_message(reused, formula, tab):
    page, first = reused
    page.open_link(f"case={links.encode('workbench', first | {'page.tab': tab})}")
    type_in(page, "formula", formula)
    assert_no_fault(page)


@UNHURRIED
@given(st.data(), TABS)
def test_any_link_ends_in_a_result_or_a_message(reused, data, tab):
    page, first = reused
    values = first | {"page.tab": tab}
    for key in data.draw(st.lists(st.sampled_from(sorted(first)), min_size=1, max_size=3)):
        alike = TEXTS if isinstance(first[key], str) else NUMBERS
        values[key] = data.draw(JUNK if data.draw(st.integers(0, 4)) == 4 else alike)
    page.open_link(f"case={links.encode('workbench', values)}")
    assert_no_fault(page)
