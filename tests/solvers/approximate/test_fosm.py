import math
import pickle

import numpy as np
import pytest
from analytic_cases import BEAM, MARGIN, beam_in_si, laws, standard
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import relwidgets as rw


@pytest.mark.parametrize("problem", [BEAM, beam_in_si(False), beam_in_si(True)])
def test_the_beam(problem):
    result = rw.fosm(problem)
    assert (result.mean, result.std, result.beta) == approx((11825.1, 2614.3, 4.5232), rel=2e-5)
    assert "4.5232" in repr(pickle.loads(pickle.dumps(result)))
    assert np.sign(result.to_frame().alpha).tolist() == [1, 1, -1]


@given(laws(), laws(), st.floats(-0.55, 0.7))
def test_only_the_moments_count(R, E, rho):
    result = rw.fosm(rw.Problem("R - E", {"R": R, "E": E}, {("R", "E"): rho}))
    std = math.sqrt(R.std**2 + E.std**2 - 2 * rho * R.std * E.std)
    assert (result.beta, result.std) == approx(((R.mean - E.mean) / std, std))


def test_spearman_is_turned_into_pearson():
    law = rw.Lognormal(1, cov=1)
    problem = rw.Problem("5 - a - b", {"a": law, "b": law}, {("a", "b"): 0.5}, correlation_kind="spearman")
    pearson = 2 ** (2 * math.sin(math.pi / 12)) - 1
    assert rw.fosm(problem).beta == approx(3 / math.sqrt(2 + 2 * pearson))


def test_batches():
    means, rhos = np.array([[8.0], [12.0]]), np.array([-0.5, 0, 0.5])
    problem = rw.Problem("R - E", MARGIN.replace({"R.mean": means}).variables, {("R", "E"): rhos})
    result = rw.fosm(problem)
    assert result.beta == approx((means - 4) / np.sqrt(5.21 - 4.4 * rhos))
    assert result.to_frame().shape == (6, 6)
    skewed = problem.replace({"R": rw.Lognormal(10, cov=2), "E": rw.Lognormal(4, cov=2)})
    assert np.isnan(rw.fosm(skewed).beta).tolist() == [True, False, False]  # −0.5 is unattainable


@pytest.mark.parametrize(("formula", "cause"), [("3 - a*b", "no slope"), ("log(a - 1)", "undefined")])
def test_no_beta(formula, cause):
    with pytest.raises(rw.ConvergenceError, match=cause):
        rw.fosm(standard(formula))
    assert np.isnan(rw.fosm(standard(formula).replace({"a.mean": [0, 3]})).beta).tolist() == [True, False]


def test_a_law_without_moments_is_refused():
    with pytest.raises(rw.InputError, match="variance"):
        rw.fosm(rw.Problem("3 - a", {"a": stats.cauchy()}))
