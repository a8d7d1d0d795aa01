import math

import numpy as np
import pytest
from analytic_cases import BEAM, MARGIN, UNBOUNDED, U, laws
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import relwidgets as rw


def test_closed_forms():
    assert rw.solve_for(MARGIN, "R.mean", 3.8) == approx(4 + 3.8 * math.hypot(2, 1.1))
    stds = rw.solve_for(MARGIN, "R.std", [3, 5, 6])  # β cannot pass 6/1.1
    assert stds == approx([2.79**0.5, 0.23**0.5, math.nan], nan_ok=True)


def test_problems_and_targets_broadcast():
    loads, targets = np.array([[3.0], [5.0]]), np.array([1, 3.8, 9])
    means = rw.solve_for(MARGIN.replace({"E.mean": loads}), "R.mean", targets)
    assert means == approx(loads + targets * math.hypot(2, 1.1))


@settings(max_examples=30)
@given(laws(6, 12, ("Lognormal", "Gamma", "Weibull")), laws(1, 4, UNBOUNDED), st.floats(-1, 5))
def test_the_answer_gives_the_target(R, E, beta):
    problem = rw.Problem("A*R - E", {"R": R, "E": E, "A": 1}, {("R", "E"): 0.2})
    assert rw.form(problem.replace({"A": rw.solve_for(problem, "A", beta)})).beta == approx(beta, abs=1e-5)


def test_the_sign_changes_only_from_zero_or_within_a_range():
    problem = rw.Problem("c - a", {"a": U, "c": 1})
    with pytest.raises(rw.ConvergenceError, match="between"):
        rw.solve_for(problem, "c", -2)
    assert rw.solve_for(problem, "c", -2, between=(-5, 5)) == approx(-2)
    assert rw.solve_for(problem.replace({"c": 0}), "c", [-2, 2]) == approx([-2, 2])


@pytest.mark.parametrize(("start", "between"), [(0.5, None), (3, None), (0.5, (0.5, 2))])
def test_next_to_values_without_a_design_point(start, between):
    problem = rw.Problem("c - X", {"X": rw.Uniform.between(0, 1), "c": start})
    assert rw.solve_for(problem, "c", 2, between=between) == approx(0.97725, abs=1e-5)


def test_a_row_that_leaves_its_laws_range_spoils_no_other():
    problem = rw.Problem("R - 0.2", {"R": rw.Beta([0.3, 0.9], std=0.05)})
    means = rw.solve_for(problem, "R.mean", 4)
    assert rw.form(problem.replace({"R.mean": means})).beta == approx([4, 4])
    assert means[0] == approx(rw.solve_for(problem.replace({"R.mean": 0.3}), "R.mean", 4))


def test_a_jump_past_the_target_is_no_solution():
    with pytest.raises(rw.ConvergenceError):
        rw.solve_for(rw.Problem("where(c > 2, 5, 1) - a", {"a": U, "c": 1}), "c", 3)


@pytest.mark.parametrize(
    ("parameter", "beta", "between"),
    [("l", 3, None), ("L", math.nan, None), ("L", 3, 5), ("L", 3, (5, 1)), ("L", 3, (1, 2, 3))],
)
def test_bad_input(parameter, beta, between):
    with pytest.raises(rw.InputError):
        rw.solve_for(BEAM, parameter, beta, between=between)
