"""The table of variables: each kind of distribution goes in without code, and comes out the same."""

import math
import re

import pytest
from dashboards import controls, having, press, run_python, tabs, text, type_in
from scipy import stats
from workbenches import (
    SAMPLE,
    beta,
    downloaded,
    enter,
    error,
    paste,
    pick,
    problem_of,
    rows,
    table,
    tell_table,
    upload_problem,
)

import relwidgets as rw
from relwidgets.data import dumps, loads, maximum_of
from relwidgets.model.distributions.families import LAWS
from relwidgets.solvers import System
from relwidgets.widgets.explorer.workbench.page import _applied

KINDS = {
    "gev": rw.GEV.from_params(loc=30, scale=5, shape=0.1),
    "cauchy": rw.StudentT.from_params(df=1, loc=3, scale=0.001),
    "triangle": rw.Triangular.between(2, 6, mode=3),
    "hermite": rw.Hermite(0, std=1, skewness=1.1395, kurtosis=5.4),
    "snow": rw.Gumbel.from_fractile(1.2, 0.98, cov=0.4).present(0.3),
    "all": maximum_of(rw.Lognormal(24, std=4).shifted(5).truncated(low=10, high=90), 0.5).present(0.9),
    "reordered": rw.Normal(1, std=1).truncated(low=0).shifted(2),
    "sample": rw.Empirical(SAMPLE).truncated(low=70),
    "H": rw.Weibull.from_params(shape=2, scale=3),
    "T": rw.Lognormal("4 + 2*sqrt(H)", cov=0.1),
    "ends": rw.Triangular.between("k", "k + H"),
    "nested": rw.Normal("H", std=1).truncated(low=0).shifted("k"),
    "bounded": rw.Beta(1, std="k/100", bounds=(0, "2*k")),
    "k": 2,
}
EVERYTHING = rw.Problem(f"400 - {' - '.join(name for name in KINDS if name not in ('H', 'k'))}", KINDS)


def test_every_kind_goes_through_a_file_a_link_and_python(page, opened):
    upload_problem(page, dumps(EVERYTHING))
    assert problem_of(page) == EVERYTHING, page.errors
    other = opened()
    other.open_link(page.to_link())
    assert downloaded(other) == dumps(EVERYTHING)
    for name in KINDS:
        enter(page, name)
        assert not [each for each in page.errors if not isinstance(each, rw.ConvergenceError)]
    assert run_python(page.to_python().partition("result =")[0])["problem"] == EVERYTHING


def test_explore_has_sliders_on_the_typed_numbers(keep):
    page = keep(rw.explore(EVERYTHING))
    assert page.problem == EVERYTHING
    page.update({"gev.loc": 31, "snow.characteristic": 1.5, "reordered.mean": 2, "T.cov": 0.2})
    assert page.problem == EVERYTHING.replace(
        {
            "gev": rw.GEV.from_params(loc=31, scale=5, shape=0.1),
            "snow": rw.Gumbel.from_fractile(1.5, 0.98, cov=0.4).present(0.3),
            "reordered": rw.Normal(2, std=1).truncated(low=0).shifted(2),
            "T": rw.Lognormal("4 + 2*sqrt(H)", cov=0.2),
        }
    )
    enter(page, "T", mean="4 + h")
    assert "no variable 'h'. Did you mean 'H'?" in str(page.errors[0])


@pytest.mark.parametrize("kind", LAWS)
def test_a_change_of_family_or_form_keeps_the_distribution(page, kind):
    enter(page, "N", law=kind)
    law = problem_of(page).laws["N"]
    assert (type(law).__name__, law.mean, law.std) == (kind, 200, 200 if kind == "Exponential" else 30)
    for form in ["a fractile", *["parameters"] * (kind not in ("Normal", "Hermite"))]:
        pick(page, form)
        assert problem_of(page).laws["N"].ppf([0.01, 0.99]) == pytest.approx(law.ppf([0.01, 0.99]))
    enter(page, "N", law="Constant")
    assert problem_of(page).constants["N"] == pytest.approx(200)


def test_a_load_is_entered_as_a_code_gives_it(page):
    type_in(page, "formula", "5 - Q")
    enter(page, "Q", law="Gumbel")
    pick(page, "a fractile")
    enter(page, "Q", mean="1,2", spread="40 %")
    assert problem_of(page).laws["Q"].mean == pytest.approx(0.58913, rel=1e-5)
    pick(page, "Change its reference period")
    type_in(page, "Q.periods", "1/50")
    pick(page, "Present only at times")
    type_in(page, "Q.present", "30%")
    expected = maximum_of(rw.Gumbel.from_fractile(1.2, 0.98, cov=0.4), 0.02).present(0.3)
    assert problem_of(page).laws["Q"] == expected
    assert table(page)["Q"]["note"].startswith(
        "xₖ is the 98 % fractile, period × 0.02, present 30 % of the time →"
    )
    pick(page, "Truncate it below")
    assert "Still to enter" in text(page, "rw-head")
    pick(page, "Remove the lower truncation")
    assert problem_of(page).laws["Q"] == expected


def test_the_names_in_a_cells_formula_get_rows_and_lose_them(page):
    enter(page, "N", mean="100 + 2*W")
    assert rows(page) == ["A", "fy", "N", "W"]
    enter(page, "W", mean="50", spread="0.1")
    assert problem_of(page).variables["N"] == rw.Gumbel("100 + 2*W", cov=0.15)
    enter(page, "W", mean="N")
    assert "N" in error(page) and "W" in error(page)
    enter(page, "N", mean="200")
    assert (rows(page), beta(page)) == (["A", "fy", "N"], "3.93")


@pytest.mark.parametrize(
    ("typed", "cause"), [("8,500", "8.5 or 8500"), ("30 kN", "not a number"), ("2*(W", "bracket")]
)
def test_a_refused_entry_stays_in_its_cell_until_it_is_mended(page, typed, cause):
    enter(page, "N", mean=typed)
    enter(page, "fy", mean="320")
    assert cause in error(page)
    assert (table(page)["N"]["refused"], page.values["N.mean"]) == ({"mean": typed}, 200)
    tell_table(page, "undo", name="N", column="mean")
    assert not page.errors


def test_a_percentage_is_a_cov_whatever_the_row_had(page):
    enter(page, "N", kind="std", spread="20 %")
    assert problem_of(page).laws["N"] == rw.Gumbel(200, cov=0.2)
    enter(page, "N", spread="20")
    assert table(page)["N"]["mark"] == "doubt"


def test_a_design_keeps_the_form_of_its_row(page):
    enter(page, "N")
    pick(page, "a fractile")
    page.update(_applied(page.state, problem_of(page).replace({"N.mean": 180, "A": 1500})))
    assert (page.values["N.form"], page.values["A.value"]) == ("characteristic", 1500)
    assert problem_of(page).laws["N"].mean == pytest.approx(180, rel=1e-13)


def test_a_parallel_system_has_a_simulated_beta_and_no_error(keep):
    laws = {"x": rw.Normal(2, std=1), "y": rw.Lognormal(2, cov=0.5)}
    page = keep(rw.explore(System({"a": "x", "b": "y - 1"}, laws, arrangement="parallel")))
    for _ in tabs(page):
        assert not page.errors
    page.wait()
    pf = stats.norm.sf(2) * stats.lognorm.cdf(1, math.sqrt(math.log(1.25)), scale=2 / math.sqrt(1.25))
    checked = re.search(r"β = ([\d.]+\d)", text(page, "rw-verdict"))[1]
    assert float(checked) == pytest.approx(stats.norm.isf(pf), abs=0.03)


BLOCK = "R\tLN\t300\t0,1\tkN\nG\tN\t100\t0,1\tkN\nQ\tGumbel\t50\t0,3\tkN\n"
COLUMN = {"R": rw.Lognormal(300, cov=0.1), "G": rw.Normal(100, cov=0.1), "Q": rw.Gumbel(50, cov=0.3)}


@pytest.mark.parametrize("before", ["", "A*fy/1000 - N", "R - G - Q"])
def test_a_paste_waits_for_the_kind_of_its_spreads_and_may_come_before_the_formula(page, before):
    type_in(page, "formula", before)
    paste(page, BLOCK)
    assert "Are the spreads CoVs or stds?" in text(page, "rw-pasted")
    assert page.values.get("R.mean") != 300
    press(page, "They are CoVs")
    for length in range(10):
        type_in(page, "formula", "R - G - Q"[:length])
    assert problem_of(page) == rw.Problem("R - G - Q", COLUMN, units=dict.fromkeys(COLUMN, "kN"))
    assert not having(page, "rw-pasted")


def test_a_bad_row_stops_the_whole_paste_which_can_be_mended(page):
    before = problem_of(page)
    paste(page, "fy\tLN\t400\t5%\nN\tLN\t-20\t5%")
    assert "Line 2" in text(page, "rw-pasted") and "must be positive" in text(page, "rw-pasted")
    assert problem_of(page) == before
    assert "Pasted rows are waiting" in text(page, "rw-verdict")
    type_in(page, "pasted", controls(page)["pasted"][0].value.replace("-", ""))
    press(page, "Take these rows")
    assert problem_of(page).laws == {"fy": rw.Lognormal(400, cov=0.05), "N": rw.Lognormal(20, cov=0.05)}


def test_a_pasted_name_with_a_slip_is_a_doubt(page):
    paste(page, "Fy lognormal 400 5% MPa")
    assert "You pasted Fy, but the formula has fy." in text(page, "rw-verdict")
    assert loads(downloaded(page)).doubts
    enter(page, "Fy")
    press(page, "Rename to match")
    assert (rows(page), problem_of(page).laws["fy"]) == (["A", "fy", "N"], rw.Lognormal(400, cov=0.05))


@pytest.mark.parametrize("is_pasted", [True, False])
def test_a_new_beta_waits_for_its_bounds(page, is_pasted):
    if is_pasted:
        paste(page, "fy beta 315 7%")
    else:
        enter(page, "fy", mean="", law="Beta")
        enter(page, "fy", mean="315")
    assert "the lower bound and upper bound of fy" in text(page, "rw-head")
    enter(page, "fy")
    type_in(page, "fy.low", "0")
    type_in(page, "fy.high", "500")
    assert problem_of(page).laws["fy"] == rw.Beta(315, cov=0.07, bounds=(0, 500))


def test_a_drag_on_ten_variables_sends_no_unchanged_curve_and_the_tables_catch_up(page):
    page.update({"example": "section"})
    enter(page, "Q")
    frames = []
    page._factory.send_frame = frames.append
    with page._session.lock:
        for share in (0.3, 0.4, 0.45):
            slider = controls(page)["Q.mean"][0]
            slider.value = slider.min + share * (slider.max - slider.min)
        sent = [getattr(widget, name) for widget, names in frames[-1].items() for name in names]
        assert 0 < max(getattr(value, "size", 0) for value in sent) < 100
        assert having(page, "rw-stale")
    page.wait()
    assert not having(page, "rw-stale")
    assert f"Q, kN/m {page.values['Q.mean']:g} " in text(page, "rw-table")
