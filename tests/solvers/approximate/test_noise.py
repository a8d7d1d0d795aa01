"""FORM on a costly or noisy g, and with the user's own step or gradient."""

import math
from collections import namedtuple

import numpy as np
import pandas as pd
import pytest
from analytic_cases import standard
from benchmark_problems import CASES
from costly_problems import SIX
from hypothesis import given, settings
from hypothesis import strategies as st
from noisy_problems import (
    DEVELOPMENT,
    QUADRATIC,
    RIPPLED,
    SET_ASIDE,
    SMOOTH_PART,
    Counted,
    digits,
    scatter,
    spoilers,
)
from pytest import approx

import relwidgets as rw
from relwidgets.solvers import importance_sampling, sensitivities

FRAME = DEVELOPMENT["frame"]
HAT, _, _, TRUSS, BRANCHES, DAMPED = (case.problem for case, _ in SIX)


def is_noted(result):
    return any("noisy" in note for note in result.notes)


def beta_or_nan(problem):
    try:
        result = rw.form(problem)
    except rw.ConvergenceError as error:
        assert "nois" not in str(error)
        return math.nan
    assert not is_noted(result)
    return result.beta


@pytest.mark.parametrize("arrays", [False, True])
@pytest.mark.parametrize(
    (
        "problem",
        "beta",
        "most",
    ),  # β and the fewest calls are OpenTURNS's, but for the truss's, which it misses
    [(QUADRATIC, 2.650220, 64), (BRANCHES, 3, 73), (HAT, 3.932419, 110), (TRUSS, 3.172069, 198)],
)
def test_a_function_is_called_sparingly(problem, beta, most, arrays):
    counted = Counted(problem, arrays=arrays)
    result = rw.form(counted.problem)
    assert result.beta == approx(beta, abs=2e-6)
    assert result.evaluations == counted.calls <= most
    assert (result.notes, result.step) == ((), 1e-4)


def test_a_strongly_curved_surface_takes_few_calls():
    result = rw.form(DAMPED)
    assert (result.beta, result.evaluations < 400) == (approx(4.471243, abs=1e-5), True)


@pytest.mark.parametrize("formula", ["1 + a^2 + b^2", "exp(a + b)", "where(a > 3, -1, 1)"])
def test_a_search_in_vain_is_cheap(formula):
    counted = Counted(standard(formula))
    assert math.isnan(beta_or_nan(counted.problem))
    assert counted.calls < 450


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if len(case.problem.laws) <= 10])
def test_a_function_agrees_with_its_formula_and_neither_is_noisy(name):
    problem = CASES[name].problem
    expected, found = beta_or_nan(problem), beta_or_nan(Counted(problem).problem)
    if name == "Thin ring":  # only the function's rays happen to hit it
        expected = 15.95**0.5
    is_corner = name in ("Five in parallel", "Ten in parallel", "Sixteen corners")
    assert found == approx(expected, abs=2e-5 if is_corner else 1e-6, nan_ok=True)


def test_a_sweep_pays_only_for_the_rows_that_are_still_searching():
    means, together = np.linspace(3e4, 5e4, 5), Counted(FRAME.problem())
    frame = rw.sweep(together.problem, {"H.mean": means})
    singles = [rw.form(FRAME.problem().replace({"H.mean": mean})) for mean in means]
    assert list(frame.beta) == approx([each.beta for each in singles], abs=1e-9)
    assert together.calls <= 1.1 * sum(each.evaluations for each in singles)


@pytest.mark.parametrize("kind", spoilers())
@pytest.mark.parametrize(
    "name", ["frame", "stress", *(pytest.param(n, marks=pytest.mark.exhaustive) for n in SET_ASIDE)]
)
def test_noise_is_seen_through(name, kind):
    model = (DEVELOPMENT | SET_ASIDE)[name]
    result, clean = rw.form(model.problem(spoilers()[kind])), rw.form(model.problem())
    assert result.beta == approx(clean.beta, abs=0.01)
    assert dict(result.alpha) == approx(dict(clean.alpha), abs=0.05)
    assert is_noted(result) and f"step of {result.step:.2g} " in result.notes[-1]
    assert result.evaluations < 400


@settings(max_examples=25)
@given(st.integers(4, 8), st.floats(-1, 4.5), st.floats(0.05, 0.3), st.floats(-6, 6))
def test_a_rounded_load_in_any_units(count, beta, cov, power):
    unit, spread = 10**power, math.sqrt(math.log1p(cov**2) + math.log1p(0.1**2))
    mean = unit * math.exp(beta * spread) * math.sqrt(1.01 / (1 + cov**2))
    variables = {"R": rw.Lognormal(mean, cov=0.1), "E": rw.Lognormal(unit, cov=cov)}
    problem = rw.Problem(lambda R, E: digits(count)(E, R), variables)
    assert rw.form(problem).beta == approx(beta, abs=max(10.0 ** (2 - count), 1e-5))


@pytest.mark.parametrize("as_function", [False, True])
def test_a_ripple(as_function):
    result = rw.form(Counted(RIPPLED).problem if as_function else RIPPLED)
    smooth = rw.form(rw.Problem(SMOOTH_PART, RIPPLED.variables))
    assert (result.beta, *result.alpha.values()) == approx((smooth.beta, *smooth.alpha.values()), abs=0.01)
    assert is_noted(result)


@pytest.mark.parametrize(
    "formula", ["3 - a + 0.002*sin(300*b)", "3 - a + 0.002*cos(200*a)", "3 - floor(1000*a + 0.5)/1000"]
)
def test_a_search_does_not_settle_on_a_ripple(formula):
    result = rw.form(standard(formula))
    assert (result.beta, result.alpha["a"], is_noted(result)) == (
        approx(3, abs=2e-3),
        approx(-1, abs=1e-3),
        True,
    )


def test_the_check_confirms_form_on_a_ripple():
    result = rw.assess(RIPPLED, seed=1)
    assert (result.pf, result.form_ok, len(result.design_points)) == (approx(5.29e-4, rel=0.05), True, 1)


def test_noise_and_a_load_that_is_sometimes_absent():
    variables = {"R": rw.Lognormal(6, std=0.15), "G": rw.Normal(4.5, std=0.2)}
    variables["Q"] = rw.Gumbel(0.5, std=0.2).present(0.3)
    result = rw.form(rw.Problem(lambda R, G, Q: digits(5)(G + Q, R), variables))
    assert result.beta == approx(rw.form(rw.Problem("R - G - Q", variables)).beta, abs=2e-3)


def test_the_error_names_noise():
    with pytest.raises(rw.ConvergenceError, match=r"noisy or rounded.*more digits"):
        rw.form(FRAME.problem(scatter(0.2)))
    with pytest.raises(rw.ConvergenceError, match=r"noisy or rounded.*needs a step of about"):
        rw.form(FRAME.problem(digits(4)), step=1e-6)


@pytest.mark.parametrize(("count", "error"), [(8, 1e-3), (5, 1e-2)])
def test_what_builds_on_form(count, error):
    noisy, clean = FRAME.problem(digits(count)), FRAME.problem()
    assert rw.sorm(noisy).applicable
    assert rw.sorm(noisy).curvatures == approx(rw.sorm(clean).curvatures, abs=error)
    assert dict(sensitivities(noisy).elasticity) == approx(dict(sensitivities(clean).elasticity), abs=error)
    assert rw.fosm(noisy).beta == approx(rw.fosm(clean).beta, abs=error)
    assert rw.solve_for(noisy, "H.mean", 3.8) == approx(rw.solve_for(clean, "H.mean", 3.8), rel=error / 10)
    frames = [rw.sweep(problem, {"H.mean": [3e4, 4e4, 5e4]}) for problem in (noisy, clean)]
    assert list(frames[0].beta) == approx(list(frames[1].beta), abs=error / 10)
    assert "noisy" in frames[0].attrs["notes"][0]


def test_sorm_names_noise():
    result = rw.sorm(FRAME.problem(scatter(0.005)))
    assert not result.applicable and "noise in g hides" in result.notes[-1]


def test_a_step_of_ones_own():
    result = rw.form(FRAME.problem(digits(5)), step=0.05)
    assert (result.beta, result.step) == (approx(rw.form(FRAME.problem()).beta, abs=1e-3), 0.05)
    assert rw.form(HAT, step=0.01).beta == approx(3.932419, abs=1e-6)


@pytest.mark.parametrize("step", [0, -1, 5, math.nan, "wide", [0.1, 0.2]])
def test_a_bad_step(step):
    with pytest.raises(rw.InputError, match="step"):
        rw.form(HAT, step=step)


Pair = namedtuple("Pair", "b a")


@pytest.mark.parametrize(
    "gradient",
    [
        lambda a, b: {"b": -a, "a": 2 * a - b},
        lambda a, b: [2 * a - b, -a],
        lambda b, a: np.array([-a, 2 * a - b]),
        lambda a, b: Pair(-a, 2 * a - b),
        lambda **x: pd.Series({"b": -x["a"], "a": 2 * x["a"] - x["b"]}),
    ],
)
def test_a_gradient_of_ones_own(gradient):
    counted = Counted(QUADRATIC)
    assert rw.form(counted.problem, gradient=gradient).beta == approx(2.650220, abs=1e-6)
    assert counted.calls < 35


def test_a_gradient_through_conditional_and_absent_variables_in_a_batch():
    variables = {"H": rw.Weibull(2.5, cov=0.6), "T": rw.Lognormal("4 + 2*sqrt(H)", cov=0.1), "c": [13, 15]}
    problem = rw.Problem("c - T - Q", variables | {"Q": rw.Gumbel(1, std=0.5).present(0.3)})
    result = rw.form(problem, gradient=lambda: {"T": -1, "Q": -1})
    assert result.beta == approx(rw.form(problem).beta, abs=1e-6)


def test_a_gradient_of_a_rounded_g():
    problem = rw.Problem(
        lambda R, E: digits(4)(E, R), {"R": rw.Normal(10, std=1.2), "E": rw.Normal(4, std=1.6)}
    )
    assert rw.form(problem, gradient=lambda R, E: (1, -1)).beta == approx(3, abs=1e-3)


@pytest.mark.parametrize(
    ("gradient", "words"),
    [
        (lambda a, b: {"a": b - 2 * a, "b": a}, "does not fit"),
        (lambda a, b: [-a, 2 * a - b], "does not fit"),
        (lambda a, b: [2 * a - b, 0], "does not fit g.*deviation of b"),
        (lambda a, b: [2 * a - b, -1], "does not fit"),  # right at the start only
        (lambda a, b: [math.nan, -a], "does not fit"),
        (lambda a, b: {"a": 2 * a - b}, "nothing for 'b'"),
        (lambda a, b: {"a": 2 * a - b, "B": -a}, "Did you mean 'b'"),
        (lambda a, c: [1, 1], "takes 'c'"),
        (lambda a, b: [1, 2, 3], "one number for each"),
        (lambda a, b: None, "one number for each"),
        (lambda a, b: {}[a], "raised KeyError"),
        ({"a": 1, "b": 1}, "must be a function"),
    ],
)
def test_a_wrong_gradient(gradient, words):
    with pytest.raises(rw.InputError, match=words):
        rw.form(Counted(QUADRATIC).problem, gradient=gradient)


def test_importance_sampling_spends_little_around_its_samples():
    counted = Counted(TRUSS, arrays=True)
    result = importance_sampling(counted.problem, 2000, seed=1)
    assert result.pf == approx(1.52e-3, rel=0.15)
    assert result.evaluations == counted.calls < 4000


@pytest.mark.parametrize("name", ["Four branches", "RP89", "RP111", "Island before a plane"])
def test_its_shorter_search_finds_the_design_points(name):
    problem = Counted(CASES[name].problem, arrays=True).problem
    assert importance_sampling(problem, 4000, seed=1).pf == approx(CASES[name].pf, rel=0.4)
