import itertools
import math
import pickle

import numpy as np
import pytest
from analytic_cases import U
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.solvers.systems.bounds import both_fail, ditlevsen_bounds, product_rule, simple_bounds
from relwidgets.solvers.systems.system import System, assess_system

# Three bars with their own strengths under one load: given the load, they fail independently.
VARIABLES = {"a": U, "b": U, "c": U, "load": U}
MODES = {"A": "3 + 0.6*a - 0.8*load", "B": "1e6*(2.8 + 0.6*b - 0.8*load)", "C": "3.3 + 0.6*c - 0.8*load"}


def exact(betas, loadings, groups):
    """The pf of linear modes that share one variable, by summing over every state of the modes."""
    load = np.linspace(-10, 10, 2001)
    fails = [ndtr((r * load - beta) / math.sqrt(1 - r**2)) for beta, r in zip(betas, loadings, strict=True)]
    total = sum(
        math.prod(p if failed else 1 - p for p, failed in zip(fails, state, strict=True))
        for state in itertools.product([False, True], repeat=len(betas))
        if any(all(state[i] for i in group) for group in groups)
    )
    return np.average(total, weights=np.exp(-(load**2) / 2))


@given(st.floats(-3, 7), st.floats(-3, 7), st.floats(-0.8, 0.999))
def test_two_modes_failing_together(first, second, rho):
    u = np.linspace(first, first + 14, 20_001)
    integrand = (
        np.exp(-(u**2) / 2) / math.sqrt(2 * math.pi) * ndtr((rho * u - second) / math.sqrt(1 - rho**2))
    )
    assert both_fail(ndtr(-first), ndtr(-second), rho) == approx(integrate.simpson(integrand, x=u), 1e-4, 0)


def test_two_modes_at_the_extremes():
    assert both_fail(0.1, 0.2, np.array([-1, 0, 1])) == approx([0, 0.02, 0.1])
    assert both_fail(np.array([0, 1, 0.1]), 0.1, np.array([0.5, 0.5, 1])) == approx([0, 0.1, 0.1])


@given(
    st.lists(st.floats(-1, 4), min_size=4, max_size=4),
    st.lists(st.floats(-0.95, 0.95), min_size=4, max_size=4),
    st.lists(st.sets(st.integers(0, 3), min_size=1).map(sorted), min_size=1, max_size=4),
)
def test_the_bounds_nest_around_the_exact_pf(betas, loadings, groups):
    pf, rho = ndtr(-np.array(betas)), np.outer(loadings, loadings)
    wide, narrow = simple_bounds(pf, groups), ditlevsen_bounds(pf, rho, groups)
    blind = ditlevsen_bounds(pf, rho * np.nan, groups)
    for low, high in itertools.pairwise(
        [wide[0], narrow[0], exact(betas, loadings, groups), narrow[1], wide[1]]
    ):
        assert low <= high * (1 + 1e-5) + 1e-15
    assert blind[0] <= narrow[0] * (1 + 1e-9) + 1e-15 and narrow[1] <= blind[1] * (1 + 1e-9) + 1e-15


def test_the_product_rule():
    assert product_rule(np.array([0.1, 0.2, 0.3]), [[0, 1], [2]]) == approx(1 - 0.98 * 0.7)
    assert product_rule(np.array([1e-20, 2e-20]), [[0], [1]]) == approx(3e-20, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("arrangement", "groups"),
    [("series", [[0], [1], [2]]), ("parallel", [[0, 1, 2]]), ([["A", "B"], ["C"]], [[0, 1], [2]])],
)
def test_the_joint_result(arrangement, groups):
    result = assess_system(System(MODES, VARIABLES, arrangement=arrangement), seed=1)
    pf = exact([3, 2.8, 3.3], [0.8] * 3, groups)
    assert result.established
    assert result.pf == approx(pf, rel=0.1)
    assert list(result.mode_pf.values()) == approx(ndtr(-np.array([3, 2.8, 3.3])), rel=1e-6)
    assert result.ditlevsen_bounds[0] <= pf <= result.ditlevsen_bounds[1]
    assert result.to_frame().loc[("system", "joint"), "beta"] == approx(result.beta)
    assert "Ditlevsen" in repr(pickle.loads(pickle.dumps(result)))


def test_ditlevsens_bounds_by_hand_lie_below_the_product_rule():
    result = assess_system(System(MODES, VARIABLES), seed=2)
    low, high = result.ditlevsen_bounds
    betas = [2.8, 3, 3.3]  # the likeliest first
    p21, p31, p32 = (exact(betas, [0.8] * 3, [pair]) for pair in ([1, 0], [2, 0], [2, 1]))
    total = ndtr(-np.array(betas)).sum()
    assert (low, high) == approx((total - p21 - p31 - p32, total - p21 - max(p31, p32)))
    assert high < result.product_rule < result.simple_bounds[1]


def test_functions_constants_and_correlation():
    modes = {"first": lambda a, k: k - a, "second": "k - b"}
    system = System(modes, {"a": U, "b": U, "k": 2}, {("a", "b"): 0.64}, arrangement="parallel")
    result = assess_system(system, seed=1)
    pf = exact([2, 2], [0.8, 0.8], [[0, 1]])
    assert result.ditlevsen_bounds == approx((pf, pf), rel=1e-5)
    assert result.pf == approx(pf, rel=0.1)


def test_modes_that_form_cannot_describe():
    modes = {"saddle": "3 - a*b", "plane": "2.5 - a", "never": "1 + b^2"}
    result = assess_system(System(modes, {"a": U, "b": U}), seed=1)
    assert result.mode_pf["saddle"] == approx(9.819e-3, rel=0.1)
    assert result.ditlevsen_bounds == approx(result.simple_bounds)
    assert result.simple_bounds[0] < result.pf < result.simple_bounds[1]
    assert "'saddle'" in result.notes[0] and "'never'" in result.notes[1]


def test_formulas_too_long_to_join_still_work():
    system = System({name: f"2 - {name}" + " + 0" * 2000 for name in "ab"}, {"a": U, "b": U})
    problem = pickle.loads(pickle.dumps(system.problem))
    assert (problem.evaluate({"a": [0, 3, 0], "b": [0, 0, 3]}) <= 0).tolist() == [False, True, True]
    assert isinstance(System(MODES, VARIABLES).problem.limit_state, str)


@pytest.mark.parametrize(
    ("modes", "arrangement", "message"),
    [
        (list(MODES.values()), "series", "by name"),
        ({}, "series", "by name"),
        ({f"m{i}": "a" for i in range(101)}, "series", "limit"),
        ({"A": "3 - lod"}, "series", "A: .*Did you mean 'load'"),
        (MODES, "paralel", "Did you mean 'parallel'"),
        (MODES, ["A", "B", "C"], "lists of names"),
        (MODES, [["A", "B", "C"], []], "none empty"),
        (MODES, [["A", "B"], ["c"]], "Did you mean 'C'"),
        (MODES, [["A", "B"]], "'C' is in no group"),
    ],
)
def test_bad_input(modes, arrangement, message):
    with pytest.raises(rw.InputError, match=message):
        System(modes, VARIABLES, arrangement=arrangement)
