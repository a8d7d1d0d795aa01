import math

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

import relwidgets as rw
from relwidgets.solvers import solve_checked
from relwidgets.solvers.design.checked import rounded
from relwidgets.widgets import target_metric

U, F = rw.Normal(0, std=1), rw.Normal(10, std=1)
MARGIN = rw.Problem("R - E", {"R": rw.Normal(10, std=1.2), "E": rw.Normal(4, std=1.6)})


def bars(join):
    return rw.Problem(f"A*{join}(a, b) - 70", {"a": F, "b": F, "A": 12})


def step(start):
    return rw.Problem("where(a > c, -1, 1)", {"a": U, "c": start})


# A problem, the parameter, the exact β at a value of it, and the most checks that it may take.
CASES = {
    "resistance": (MARGIN, "R.mean", lambda x: (x - 4) / 2, 2),
    "load": (MARGIN, "E.mean", lambda x: (10 - x) / 2, 2),
    "spread": (MARGIN, "E.std", lambda x: 6 / math.hypot(1.2, x), 2),
    "series": (bars("min"), "A", lambda x: norm.ppf(norm.cdf(10 - 70 / x) ** 2), 4),
    "parallel": (bars("max"), "A", lambda x: norm.isf(norm.sf(10 - 70 / x) ** 2), 8),
    "no design point": (step(1), "c", lambda x: x, 8),
    "from zero": (step(0), "c", lambda x: x, 8),
    "from where nothing fails": (step(100), "c", lambda x: x, 16),
}


@pytest.mark.parametrize("case", CASES)
def test_the_value_is_just_on_the_safe_side_of_the_exact_one(case):
    problem, parameter, exact_beta, most = CASES[case]
    result = solve_checked(problem, parameter, 3.3, seed=2)
    assert 3.3 <= exact_beta(result.value) < 3.37
    assert result.established and not result.notes and result.checks <= most
    assert result.problem.parameter(parameter) == result.value == float(f"{result.value:.4g}")


@pytest.mark.parametrize("seed", [0, *(pytest.param(i, marks=pytest.mark.exhaustive) for i in range(1, 12))])
def test_another_check_finds_the_target_met(seed):
    rng = np.random.default_rng(seed)
    target, covs = round(rng.uniform(1.3, 5.2), 2), rng.uniform(0.05, 0.3, 3)
    variables = {
        "R": rw.Lognormal(1, cov=covs[0]),
        "G": rw.Normal(1, cov=covs[1]),
        "Q": rw.Gumbel(1, cov=covs[2]),
    }
    result = solve_checked(rw.Problem("z*R - G - Q", variables | {"z": 3}), "z", target, seed=seed)
    check = rw.assess(result.problem, seed=seed + 100)
    assert target_metric(check.beta, target, interval=check.interval).tone == "good"


def test_its_check_is_what_assess_gives_with_that_seed():
    result = solve_checked(MARGIN, "R.mean", 3.8, seed=1)
    assert result.check.beta == rw.assess(result.problem, seed=1).beta
    assert result.form_value == approx(11.6)
    assert repr(result).startswith("R.mean = 11.6")


def test_a_range_may_cross_zero_and_is_kept():
    assert solve_checked(step(-1), "c", 2, between=(-5, 9), seed=1).value == approx(2.03, abs=0.03)
    with pytest.raises(rw.ConvergenceError, match="No value of c"):
        solve_checked(step(1), "c", 2, between=(0.5, 1.5), seed=1)


def test_a_mode_that_the_parameter_cannot_help_is_told():
    problem = rw.Problem("min(c - a, 2 - b)", {"a": U, "b": U, "c": 1})
    with pytest.raises(rw.ConvergenceError, match=r"reaches β = 3\..* the best gives (2\.0|1\.9)"):
        solve_checked(problem, "c", 3, seed=1)
    with pytest.raises(rw.ConvergenceError, match="Every value of c"):
        solve_checked(rw.Problem("2 - a + 0*c", {"a": U, "c": 1}), "c", 1, seed=1)


def test_at_a_jump_it_takes_the_safe_side_and_says_so():
    result = solve_checked(rw.Problem("floor(c) - a", {"a": U, "c": 1}), "c", 1.5, seed=1)
    assert 2 <= result.value < 2.1
    assert "may jump" in result.notes[0]


def test_neither_doubts_nor_undefined_cases_are_vouched_for():
    doubted = solve_checked(MARGIN.with_doubts("Check R."), "R.mean", 2, seed=1)
    assert (doubted.established, doubted.check.established, doubted.notes) == (False, False, ("Check R.",))
    undefined = solve_checked(rw.Problem("sqrt(c + a) - 0.1", {"a": U, "c": 2}), "c", 3.5, seed=1)
    assert not undefined.established and "undefined" in undefined.notes[0]
    assert repr(undefined).startswith("Not established")


def test_rounding_is_safe_and_costs_little():
    rng = np.random.default_rng(0)
    for value, steepness in zip(
        rng.choice([-1, 1], 300) * 10 ** rng.uniform(-9, 9, 300), rng.normal(0, 9, 300), strict=True
    ):
        slope = steepness / value
        assert -1e-9 <= (rounded(value, slope) - value) * slope <= 0.025
    assert (rounded(1231.7, 0.004), rounded(1231.7, -0.004)) == (1235, 1230)


@pytest.mark.parametrize(
    "arguments",
    [("R - E", "R.mean", 3), (MARGIN, "R", 3), (MARGIN, "R.mean", [3, 4]), (MARGIN, "R.mean", math.nan)],
)
def test_bad_input_is_refused(arguments):
    with pytest.raises(rw.InputError):
        solve_checked(*arguments)
