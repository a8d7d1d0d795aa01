"""The Gaussian process, and a learnt surrogate in the service of changed problems."""

import math

import numpy as np
import pytest
from benchmark_problems import either, standard
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr
from sklearn.gaussian_process.kernels import Matern

import relwidgets as rw
from relwidgets.model.counting import counting
from relwidgets.solvers.surrogate.budget import learn
from relwidgets.solvers.surrogate.kernel import ORDERS, Covariance, implausibility
from relwidgets.solvers.surrogate.runs import Run
from relwidgets.solvers.surrogate.scales import Warp
from relwidgets.solvers.surrogate.surrogate import u_of, untaught
from relwidgets.solvers.surrogate.verdict import assess_on


@pytest.mark.parametrize("order", ORDERS)
def test_the_covariance_is_materns_and_its_gradient_is_right(order):
    rng = np.random.default_rng(0)
    X, theta = rng.normal(size=(7, 4)), rng.normal(-0.5, 0.3, 13)
    x, plain = X[:, :3], Covariance(theta[:7], 3, order)
    expected = np.exp(2 * theta[0]) * Matern(np.exp(-theta[4:7]), nu=order)(x) + np.exp(2 * theta[1]) * (
        1 + x @ x.T
    )
    assert plain(X, X) == pytest.approx(expected)
    gradient = Covariance(theta, 3, order)(X, eval_gradient=True)[1]
    for k, step in enumerate(1e-6 * np.eye(13)):
        change = Covariance(theta + step, 3, order)(X) - Covariance(theta - step, 3, order)(X)
        assert gradient[:, :, k] == pytest.approx(change / 2e-6, abs=1e-6)
        change = implausibility(theta + step, 3)[0] - implausibility(theta - step, 3)[0]
        assert implausibility(theta, 3)[1][k] == pytest.approx(change / 2e-6, abs=1e-6)


@given(st.floats(-100, 100), st.floats(0.01, 100), st.floats(-1e6, 1e6))
def test_a_warp_keeps_the_zero_and_can_be_undone(pole, width, g):
    warp = Warp(pole, width)
    assert warp(0.0) == pytest.approx(0, abs=1e-12) and warp(g + 1) > warp(g)
    assert warp.undone(warp(g)) == pytest.approx(g, rel=1e-6, abs=1e-8)


def test_runs_are_found_again_in_u_space():
    variables = {"a": rw.Gumbel(3, std=1), "b": rw.Lognormal(2, cov=0.3), "c": rw.Normal("a + b", std=2)}
    problem, u = rw.Problem("c", variables, {("a", "b"): 0.6}), np.random.default_rng(0).normal(0, 2, (3, 5))
    runs = [Run({name: x[i] for name, x in problem.x_of_u(u).items()}, 0.0) for i in range(5)]
    assert u_of(runs, problem) == pytest.approx(u, abs=1e-6)


def test_it_knows_where_it_has_not_been_and_learns_on():
    problem = rw.Problem("min(3 - x1 + 1e-3*x2, 2*(9 - x2))", standard(2))
    surrogate = learn(problem, 60, seed=1).surrogate
    near, far = problem.replace({"x1.mean": 0.2}), problem.replace({"x2.mean": 6})
    with counting() as calls:
        there, beyond = assess_on(surrogate, near, seed=1), assess_on(surrogate, far, seed=1)
    sweep = rw.form(surrogate.as_problem(problem).replace({"x1.mean": [0, 0.5]}))
    assert there.established and there.pf == pytest.approx(ndtr(-2.8), rel=0.1)
    assert not beyond.established and there.evaluations == calls.n == 0
    assert sweep.beta == pytest.approx([3, 2.5], abs=0.01)
    with counting() as calls:
        result = learn(far, 70, start=surrogate, seed=1).assessment
    assert result.pf == pytest.approx(either(ndtr(-3), ndtr(-3)), rel=0.1)
    assert 0 < result.evaluations == calls.n <= 70


@pytest.mark.exhaustive
@pytest.mark.parametrize("second", ["5.6 - x3", "5.6 - (x2 - x3)/sqrt(2)"])
def test_a_move_towards_another_mode_is_right_or_not_vouched_for(second):
    problem = rw.Problem(f"min(3 - (x1 + x2 + x3)/sqrt(3), 50*({second}))", standard(3))
    surrogate = learn(problem, 120, seed=1).surrogate
    for by in (1, 2, 3):
        for change in ({"x3.mean": by}, {"x3.mean": -by}, {"x3.std": 1 + by / 3}):
            found = assess_on(surrogate, there := problem.replace(change), seed=1)
            assert not found.established or found.pf == pytest.approx(rw.assess(there, seed=1).pf, rel=0.1)


@pytest.mark.exhaustive
def test_spare_calls_give_a_slider_room():
    problem = rw.Problem("3 - (x1 + x2 + x3)/sqrt(3)", standard(3))
    surrogate = learn(problem, 100, seed=1).surrogate
    for change in ({"x1.mean": -0.5}, {"x2.mean": 0.8}, {"x3.std": 1.2}):
        assert assess_on(surrogate, problem.replace(change), seed=1).established


@pytest.mark.exhaustive
def test_it_may_span_a_constant():
    problem = rw.Problem("L^2 - k*(x1 + x2)", standard(2) | {"L": 2, "k": 1})
    surrogate = learn(problem, 60, start=untaught(problem, {"L": 0.3}), seed=1).surrogate
    longer = problem.replace({"L": 2.2})
    assert rw.form(surrogate.as_problem(longer)).beta == pytest.approx(4.84 / math.sqrt(2), abs=0.05)
    assert not assess_on(surrogate, problem.replace({"L": 3}), seed=1).established
    result = learn(longer, 40, start=surrogate, seed=1).assessment
    assert result.established and result.pf == pytest.approx(ndtr(-4.84 / math.sqrt(2)), rel=0.1)
    with pytest.raises(rw.InputError, match="k = 1 only"):
        surrogate.as_problem(problem.replace({"k": 2}))
