import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import relwidgets as rw
from relwidgets.solvers import fourth_moment

U = rw.Normal(0, std=1)


def moments(result):
    return result.mean, result.std, result.skewness, result.kurtosis


def moments_by_scipy(law):
    mean, variance, skewness, excess = law.stats("mvsk")
    return mean, math.sqrt(variance), skewness, excess + 3


def power_product(covs, powers):
    """A product of powers of lognormal variables, and the lognormal distribution that it has."""
    variables = {f"x{i}": rw.Lognormal(1, cov=cov) for i, cov in enumerate(covs)}
    formula = "*".join(f"{name}^({power})" for name, power in zip(variables, powers, strict=True))
    squares = np.log1p(np.square(covs))
    exact = stats.lognorm(math.sqrt(np.square(powers) @ squares), scale=math.exp(-0.5 * squares @ powers))
    return rw.Problem(formula, variables), exact


@pytest.mark.parametrize("rho", [0, 0.5])
def test_a_normal_margin_is_exact_and_cheap(rho):
    variables = {"R": rw.Normal(10, std=1.2), "E": rw.Normal(4, std=1.6)}
    result = fourth_moment(rw.Problem("R - E", variables, {("R", "E"): rho}))
    std = math.sqrt(4 - 2 * rho * 1.2 * 1.6)
    assert moments(result) == approx((6, std, 0, 3), abs=1e-7)
    assert (result.beta, result.pf) == approx((6 / std, stats.norm.sf(6 / std)), rel=1e-5)
    assert result.applicable and not result.notes
    assert 0 < result.evaluations < 100


@pytest.mark.parametrize("seed", range(8))
def test_products_and_ratios_have_the_moments_of_their_closed_form(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 6)
    problem, exact = power_product(rng.uniform(0.03, 0.18, n), rng.choice([-1, 1, 0.5, 2], n))
    assert moments(fourth_moment(problem)) == approx(moments_by_scipy(exact), rel=1e-3)


@pytest.mark.parametrize(("n", "cov"), [(10, 0.1), pytest.param(40, 0.05, marks=pytest.mark.exhaustive)])
def test_a_product_of_many_is_within_two_per_cent(n, cov):
    problem, exact = power_product([cov] * n, [1] * n)
    result = fourth_moment(problem)
    assert moments(result) == approx(moments_by_scipy(exact), rel=0.02)
    assert result.evaluations < 240_000


def test_a_sum_of_forty_is_a_gamma_variable():
    variables = {f"x{i}": rw.Exponential(1) for i in range(40)}
    result = fourth_moment(rw.Problem("65 - " + " - ".join(variables), variables))
    assert moments(result) == approx((25, math.sqrt(40), -2 / math.sqrt(40), 3 + 6 / 40), rel=1e-4)
    assert result.beta == approx(stats.norm.isf(stats.gamma(40).sf(65)), abs=0.05)  # FOSM errs by 0.56
    assert result.evaluations < 10_000


def test_a_cubic_of_one_normal_variable_is_its_own_model():
    result = fourth_moment(rw.Problem("4.8 - (a + 0.05*a^2 + 0.05*a^3)", {"a": U}))
    assert result.beta == approx(3, abs=1e-4)  # 3 + 0.45 + 1.35 = 4.8


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a*b*c", (0, 1, 0, 27)),
        ("abs(a)", moments_by_scipy(stats.halfnorm())),
        ("min(a, b)", moments_by_scipy(stats.skewnorm(-1))),
    ],
)
def test_corners_and_products_about_zero(formula, expected):
    result = fourth_moment(rw.Problem(formula, dict.fromkeys("abc", U)))
    assert moments(result) == approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("formula", "law", "reason"),
    [
        ("sqrt(X) - 1", rw.Normal(3, std=1), "undefined"),
        ("10/X - 1", rw.Normal(5, std=0.97), "do not settle along X"),
        ("9 - X", stats.t(4), "do not settle along X"),
        ("1 + 0*X", U, "the same at every point"),
        ("9 - X", stats.beta(0.1, 0.1), "Hermite model cannot have"),
    ],
)
def test_it_says_why_it_does_not_apply(formula, law, reason):
    result = fourth_moment(rw.Problem(formula, {"X": law}))
    assert not result.applicable and math.isnan(result.beta) and math.isnan(result.pf)
    assert reason in result.notes[-1]
    assert "not applicable" in repr(result)


def test_doubts_lead_and_bad_input_is_refused():
    problem = rw.Problem("3 - a", {"a": U})
    assert fourth_moment(problem.with_doubts("Check a.")).notes == ("Check a.",)
    many = {f"x{i}": U for i in range(41)}
    for bad in ("3 - a", problem.replace({"a.mean": [0, 1]}), rw.Problem("9 - x0", many)):
        with pytest.raises(rw.InputError):
            fourth_moment(bad)


def test_a_pole_far_out_is_left_out_and_that_is_said():
    result = fourth_moment(
        rw.Problem("R - 600/fc", {"R": rw.Normal(50, std=8), "fc": rw.Normal(30, std=4.5)})
    )
    mean = stats.norm(30, 4.5).expect(lambda fc: 50 - 600 / fc, lb=7.5, ub=52.5)
    assert result.applicable and result.mean == pytest.approx(mean, rel=1e-4)
    assert "leave out the tails" in result.notes[-1]
