import math

import numpy as np
import pytest
from analytic_cases import BEAM, MARGIN_BETA, laws
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

import relwidgets as rw
from relwidgets.engineering import reliability_index as ri

NORMALS = {"R": rw.Normal(10, std=2), "E": rw.Normal(4, std=1.1)}


def test_the_first_example():
    result = rw.form(ri.margin_problem())
    assert (round(result.beta, 2), round(result.pf, 4)) == (2.63, 0.0043)
    assert dict(result.alpha) == approx({"R": 0.876, "E": -0.482}, abs=5e-4)


@given(st.just(0) | st.floats(1e-3, 4), st.floats(0.01, 4), st.floats(-0.99, 0.99), st.booleans())
def test_a_normal_margin(first, second, rho, swap):
    std_r, std_e = (first, second) if swap else (second, first)
    problem = ri.margin_problem(rw.Normal(10, std=std_r), rw.Normal(4, std=std_e), correlation=rho)
    peer = stats.norm(6, math.sqrt(std_r**2 + std_e**2 - 2 * rho * std_r * std_e))
    margin = peer.ppf([1e-9, 0.01, 0.5, 0.9])
    assert ri.margin_density(problem, margin) == approx(peer.pdf(margin), rel=1e-4, abs=0)
    assert ri.margin_cdf(problem, margin) == approx(peer.cdf(margin), rel=1e-4, abs=0)


@pytest.mark.parametrize(
    "g", ["R - 2*E", "R - 1.001*E", "E - R", "R - E - 0.01", "min(R - E, 16 - R)", lambda R, E: R - E**1.1]
)
@pytest.mark.parametrize(
    "call", [ri.margin_cdf, ri.compare_writings, lambda problem: ri.margin_density(problem, 1)]
)
def test_another_limit_state_is_refused(g, call):
    with pytest.raises(rw.InputError, match="only for g = R − E"):
        call(rw.Problem(g, NORMALS))


@pytest.mark.parametrize("g", ["R-E", "-(k*E - R)", lambda R, E: R - E])
def test_the_margin_may_be_written_in_any_way(g):
    problem = rw.Problem(g, NORMALS | {"k": 1})
    assert ri.margin_cdf(problem, [0, 6]) == approx([stats.norm.sf(MARGIN_BETA), 0.5])


def test_a_g_with_the_same_failures_has_the_same_pf_but_another_density():
    problem = rw.Problem("R/E - 1", {"R": rw.Lognormal(10, cov=0.1), "E": rw.Lognormal(4, cov=0.3)})
    assert ri.margin_cdf(problem) == approx(rw.form(problem).pf, rel=1e-5)
    assert ri.compare_writings(rw.Problem("log(R/E)", NORMALS)).form.tolist() == approx([MARGIN_BETA] * 3)
    with pytest.raises(rw.InputError):
        ri.margin_cdf(problem, 1)


def test_a_pf_out_of_reach_is_not_raised_to_a_floor():
    assert ri.margin_cdf(ri.margin_problem(rw.Normal(10, std=0.1), rw.Normal(4, std=0.1))) < 1e-100


def test_a_doubt_reaches_the_results():
    problem = ri.margin_problem(NORMALS["R"].with_doubts("99 may mark a gap."))
    best = ri.cost_optimum(problem, [8, 12, 16], unit_cost=1, failure_cost=1e4)
    assert best.notes == ri.compare_writings(problem).attrs["notes"] == ("R: 99 may mark a gap.",)


def test_margins_with_corners():
    margin = np.linspace(-3, 5, 33)
    uniform = ri.margin_problem(rw.Uniform.between(1, 3), rw.Uniform.between(0, 2))
    assert ri.margin_density(uniform, margin) == approx(stats.triang(0.5, -1, 4).pdf(margin), abs=1e-4)
    exponential = ri.margin_problem(rw.Exponential(1), rw.Exponential(1))
    assert ri.margin_density(exponential, margin) == approx(stats.laplace.pdf(margin), abs=1e-4)
    assert ri.margin_cdf(uniform) == approx(0.125, rel=1e-3)


@pytest.mark.exhaustive
@settings(max_examples=20)
@given(laws(6, 12), laws(2, 6), st.floats(-0.55, 0.7))
def test_any_margin_has_its_moments(R, E, rho):
    problem = ri.margin_problem(R, E, correlation=rho)
    mean, variance = R.mean - E.mean, R.std**2 + E.std**2 - 2 * rho * R.std * E.std
    margin = mean + math.sqrt(variance) * np.sinh(np.linspace(-3.3, 3.3, 1001))
    density = ri.margin_density(problem, margin)
    found = [
        integrate.simpson(density * (margin - mean) ** k / variance ** (k / 2), x=margin) for k in range(3)
    ]
    assert found == approx([1, 0, 1], abs=0.01)
    assert ri.margin_cdf(problem, mean) == approx(integrate.simpson(density[:501], x=margin[:501]), abs=0.01)


def test_the_pf_of_correlated_lognormals_is_forms():
    problem = ri.margin_problem(rw.Lognormal(10, cov=0.1), rw.Lognormal(4, cov=0.3), correlation=0.4)
    assert ri.margin_cdf(problem) == approx(rw.form(problem).pf, rel=1e-5)


@pytest.mark.parametrize("rho", [0, 0.5])
def test_the_limits_of_fosm_are_the_tangents_at_the_means(rho):
    R = np.array([2.0, 10.0, 15.0])
    limits = ri.fosm_limits(ri.margin_problem(correlation=rho), R)
    assert limits["R − E"] == approx(R)
    assert limits["R/E − 1"] == approx(4 + (1.5 + (R - 10) / 4) * 16 / 10)
    assert limits["ln(R/E)"] == approx(4 + 4 * (math.log(2.5) + (R - 10) / 10))


def test_the_design_values_are_fractiles_at_the_codes_alphas():
    assert ri.design_values(ri.margin_problem(), 3.8) == approx((10 - 0.8 * 3.8 * 2, 4 + 0.7 * 3.8 * 1.1))


def test_fosm_has_no_limit_where_the_logarithm_is_undefined():
    assert math.isnan(ri.fosm_limits(ri.margin_problem(E=rw.Normal(-1, std=1)), 5)["ln(R/E)"])


def test_fosm_depends_on_the_writing_and_form_does_not():
    table = ri.compare_writings(ri.margin_problem())
    cov = math.hypot(0.2, 0.275)
    assert table.fosm.tolist() == approx([MARGIN_BETA, 1.5 / (2.5 * cov), math.log(2.5) / cov])
    assert table.form.tolist() == approx([MARGIN_BETA] * 3)
    assert ri.compare_writings(ri.margin_problem(E=rw.Normal(-1, std=1))).fosm.isna().tolist() == [0, 0, 1]


@pytest.mark.parametrize("failure_cost", [100, 1e4, 1e7])
def test_the_cost_optimum_in_closed_form(failure_cost):
    best = ri.cost_optimum(
        ri.margin_problem(), np.linspace(5, 20, 31), unit_cost=2, failure_cost=failure_cost
    )
    std = math.hypot(2, 1.1)
    beta = math.sqrt(2 * math.log(failure_cost / (2 * std * math.sqrt(2 * math.pi))))
    assert best.interior
    assert (best.beta, best.mean) == approx((beta, 4 + beta * std), abs=1e-3)
    assert best.cost <= best.to_frame().total.min()


def test_an_optimum_at_the_end_of_the_range_says_so():
    best = ri.cost_optimum(ri.margin_problem(), [8, 9, 10], unit_cost=1, failure_cost=1e6)
    assert (best.mean, best.interior) == (10, False)
    assert "end of the range" in repr(best)


@pytest.mark.parametrize(
    "make",
    [
        lambda: ri.margin_density(BEAM, 0),
        lambda: ri.margin_problem(correlation=1),
        lambda: ri.cost_optimum(ri.margin_problem(), [8, 9], unit_cost=1, failure_cost=1),
        lambda: ri.cost_optimum(ri.margin_problem(), [8, 9, 10], unit_cost=0, failure_cost=1),
    ],
)
def test_bad_input(make):
    with pytest.raises(rw.InputError):
        make()
