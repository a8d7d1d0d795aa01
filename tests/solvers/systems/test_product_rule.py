"""The pf of a system of independent modes, where a mode may stand in several groups."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import relwidgets as rw
from relwidgets.solvers import System, assess_system
from relwidgets.solvers.systems import bounds
from relwidgets.solvers.systems.bounds import product_rule


def test_a_mode_that_two_mechanisms_share_counts_once():
    modes = {"a": "2.5 - x", "b": "-1 - y", "c": "-1 - z"}
    variables = dict.fromkeys("xyz", rw.Normal(0, std=1))
    result = assess_system(System(modes, variables, arrangement=[["a", "b"], ["a", "c"]]), seed=1)
    assert result.product_rule == approx(0.00605, abs=5e-6)
    assert result.product_rule == approx(result.pf, rel=0.05)  # these modes are independent


@given(
    st.lists(st.sampled_from([0, 1e-15, 1e-4, 0.1, 0.5, 0.97, 1]), min_size=7, max_size=7),
    st.lists(st.lists(st.integers(0, 6), min_size=1, max_size=4, unique=True), min_size=1, max_size=8),
)
def test_it_is_the_sum_over_all_failed_states(pf, groups):
    pf = np.array(pf, dtype=float)
    states = np.array(list(itertools.product([False, True], repeat=7)))
    failed = np.any([states[:, group].all(axis=1) for group in groups], axis=0)
    exact = np.where(states, pf, 1 - pf).prod(axis=1)[failed].sum()
    assert product_rule(pf, groups) == approx(exact, rel=1e-9, abs=0)


@pytest.mark.parametrize("p", [1e-9, 0.3])
@pytest.mark.parametrize(("splits", "tolerance"), [(bounds._MOST_SPLITS, 1e-9), (0, 0.01)])
def test_any_three_of_nine_is_binomial_whether_split_or_sampled(p, splits, tolerance, monkeypatch):
    monkeypatch.setattr(bounds, "_MOST_SPLITS", splits)
    groups = list(itertools.combinations(range(9), 3))
    assert product_rule(np.full(9, p), groups) == approx(stats.binom.sf(2, 9, p), rel=tolerance, abs=0)


@pytest.mark.exhaustive
def test_the_largest_tangle_agrees_with_a_crude_simulation():
    rng = np.random.default_rng(1)
    pf, groups = rng.uniform(0.05, 0.3, 100), [rng.choice(100, 3, replace=False).tolist() for _ in range(100)]
    states = rng.random((50_000, 100)) < pf
    assert product_rule(pf, groups) == approx(states[:, groups].all(axis=2).any(axis=1).mean(), rel=0.02)
