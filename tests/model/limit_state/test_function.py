"""Whatever a function does with whole arrays, the result is that of its single calls."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from benchmark_problems import expectation
from scipy.special import ndtr, ndtri

import relwidgets as rw
from relwidgets.solvers import importance_sampling, latin_hypercube

PAIR = {"R": rw.Normal(10, std=1), "S": rw.Normal(5, std=1)}
PLAIN = 5 / math.sqrt(2)


def weak_below_seven(R, S):
    return -1 + 0 * R if np.all(R < 7) else R - S


def steeper_above_six(R, S):
    return R - S - 0.8 * (S - 6) if np.all(S > 6) else R - S


def halved_above_eight(R, S):
    return 0.5 * R - S if np.any(S > 8) else R - S


def by_the_largest(R, S):
    return -1 + 0 * R if np.asarray(R).max() < 7 else R - S


def in_a_band(R, S):
    return -1 + 0 * R if (np.abs(np.where(R > 0, R, 0) - 7.8) < 0.02).all() else R - S


def for_arrays_only(R, S):
    return np.array([-1.0 if all(R < 7) else R[i] - S[i] for i in range(len(R))])


BELOW_SEVEN = expectation(lambda u: np.where(u < -3, 1, ndtr(-5 - u)))
CASES = {
    weak_below_seven: BELOW_SEVEN,
    steeper_above_six: expectation(lambda u: ndtr(u - 5 + 0.8 * np.maximum(u - 1, 0))),
    halved_above_eight: expectation(lambda u: ndtr(np.where(u > 3, 2 * u, u - 5))),
    by_the_largest: BELOW_SEVEN,
    in_a_band: expectation(lambda u: np.where(np.abs(u + 2.2) < 0.02, 1, ndtr(-5 - u))),
    for_arrays_only: BELOW_SEVEN,
}


@pytest.mark.parametrize(
    "function", [f if f is weak_below_seven else pytest.param(f, marks=pytest.mark.exhaustive) for f in CASES]
)
def test_a_branch_taken_for_all_rows_at_once(function):
    result = rw.assess(rw.Problem(function, PAIR), seed=1)
    assert result.pf == pytest.approx(CASES[function], rel=0.1)
    assert result.form_ok == (function is steeper_above_six)


@pytest.mark.parametrize("function", [weak_below_seven, by_the_largest, halved_above_eight])
@pytest.mark.parametrize("sampler", [rw.monte_carlo, latin_hypercube, importance_sampling])
def test_each_sampler_gives_what_single_calls_give(function, sampler):
    def single(R, S):
        return function(float(R), float(S))

    first, second = (sampler(rw.Problem(g, PAIR), 20_000, seed=2) for g in (function, single))
    assert first.failures == second.failures > 10


def test_a_problem_that_has_been_used_for_long_is_still_compared():
    problem = rw.Problem(steeper_above_six, PAIR).replace({"S.mean": 0})
    for _ in range(20):
        rw.form(problem)
    curve = rw.sweep(problem, {"S.mean": [0, 5]})
    assert curve.beta.tolist() == pytest.approx([10 / math.sqrt(2), 5.8 / math.hypot(1, 1.8)])
    with ThreadPoolExecutor(2) as pool:
        sampled = rw.monte_carlo(rw.Problem(weak_below_seven, PAIR), 100_000, seed=1, executor=pool)
    assert sampled.beta == pytest.approx(-ndtri(BELOW_SEVEN), abs=0.1)


def guarded(R, S):
    if np.any(R < -1e6):
        raise ValueError("R is out of range")
    return R - S


def iterated(R, S):
    root = R * R + 1
    while np.any(np.abs(root * root - R * R) > 1e-9 * (1 + R * R)):
        root = (root + R * R / root) / 2
    return root - S


@pytest.mark.parametrize("function", [lambda R, S: R - S, guarded, iterated])
def test_a_well_behaved_function_keeps_its_arrays(function):
    sizes = []

    def counted(R, S):
        sizes.append(np.size(R))
        return function(R, S)

    result = rw.assess(rw.Problem(counted, PAIR), seed=1)
    assert (result.form_ok, result.notes) == (True, ())
    assert sizes.count(1) < 0.002 * sum(sizes)


def test_a_constant_that_is_indexed():
    def looped(R, S, k):
        return np.array([R[i] - k[i] * S[i] for i in range(len(k))])

    assert rw.form(rw.Problem(looped, PAIR | {"k": 1})).beta == pytest.approx(PLAIN)


@pytest.mark.parametrize("solver", [rw.assess, importance_sampling])
def test_a_note_quotes_what_the_function_raised(solver):
    def misspelt(R, S):
        return Rr - S if R < 7 else R - S  # noqa: F821

    notes = " ".join(solver(rw.Problem(misspelt, PAIR), seed=1).notes)
    assert "NameError: name 'Rr' is not defined" in notes
    assert "logarithms" not in notes
