import math

import numpy as np
import pytest
from analytic_cases import BEAM, MARGIN, U, standard
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import relwidgets as rw


def test_columns():
    table = rw.sweep(MARGIN, {"E.mean": [4, 12]})
    assert " ".join(table) == "E.mean beta pf converged alpha_R alpha_E design_R design_E"
    assert table.beta.tolist() == approx(np.array([6, -2]) / math.hypot(2, 1.1))


def test_a_grid_too_large_for_one_pass():
    table = rw.sweep(MARGIN, {"R.mean": np.linspace(1, 20, 150), "E.cov": np.linspace(0, 1, 151)})
    assert len(table) == 150 * 151
    assert table["R.mean"][:151].nunique() == 1
    np.testing.assert_allclose(table.beta, (table["R.mean"] - 4) / np.hypot(2, 4 * table["E.cov"]), atol=1e-8)


def test_the_given_spread_is_kept():
    problem = MARGIN.replace({"R.cov": 0.2})
    assert rw.sweep(problem, {"R.mean": 20}).beta[0] == approx(16 / math.hypot(4, 1.1))


def test_a_row_without_a_design_point_is_nan():
    problem = rw.Problem("c - X", {"X": rw.Uniform.between(0, 1), "c": 0.5})
    table = rw.sweep(problem, {"c": [2, 0.9, -1, 0.3]})
    assert table.converged.tolist() == [False, True, False, True]
    assert table.pf.tolist() == approx([math.nan, 0.1, math.nan, 0.7], nan_ok=True)
    assert table.loc[0, ["beta", "alpha_X", "design_X"]].isna().all()


@settings(max_examples=30)
@given(st.lists(st.integers(-4, 4), min_size=2, max_size=5))
def test_rows_are_independent(values):
    """Among these rows some need restarts, some are undefined, and some converge at once."""
    problem = rw.Problem("sqrt(c + 3)*2 - a*b - max(c, 0)*a", {"a": U, "b": U, "c": 0})
    alone = [rw.sweep(problem, {"c": [value]}).beta[0] for value in values]
    assert rw.sweep(problem, {"c": values}).beta.tolist() == approx(alone, abs=1e-9, nan_ok=True)


def test_a_constant_named_like_a_column():
    table = rw.sweep(rw.Problem("2*beta - a", {"a": U, "beta": 1}), {"beta": [1, 2]})
    assert table[["beta.value", "beta"]].to_numpy() == approx(np.array([[1, 2], [2, 4]]))


@pytest.mark.parametrize(
    ("problem", "parameters", "message"),
    [
        ("R", {"R.mean": [1]}, "takes a Problem"),
        (BEAM, {}, "Name what to sweep"),
        (BEAM, {"q.maen": [1]}, "Did you mean 'q.mean'"),
        (BEAM, {"q": [1]}, "random variable"),
        (BEAM, {"L": []}, "empty"),
        (BEAM, {"L": [1, math.nan]}, "finite"),
        (BEAM, {"L": np.eye(2)}, "flat list"),
        (BEAM, {"fs.std": [1, -1]}, "-1"),
        (BEAM, {"L": range(1001), "h": range(1000)}, "limit"),
        (standard("a").replace({"a.mean": [1, 2]}), {"a.std": [1]}, "batch"),
    ],
)
def test_bad_input(problem, parameters, message):
    with pytest.raises(rw.InputError, match=message):
        rw.sweep(problem, parameters)
