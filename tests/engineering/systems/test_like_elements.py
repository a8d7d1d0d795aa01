import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

import relwidgets as rw
from relwidgets.engineering.systems import parallel_beta, series_beta, series_bounds

RHOS = [0, 0.5, 0.9]


def test_the_reference_table():
    assert series_beta(3, [[2], [10]], RHOS) == approx(
        np.array([[2.782, 2.792, 2.864], [2.214, 2.291, 2.597]]), abs=5e-4
    )
    assert parallel_beta(3, 2, RHOS) == approx([4.631, 3.769, 3.234], abs=5e-4)
    assert parallel_beta(3, 10, RHOS).round(3) == approx([11.20, 5.142, 3.612], rel=4e-4)


def by_the_weakest(beta, n, rho):
    """A series system's β, integrated over its weakest element instead of the common cause."""
    w, step = np.linspace(-70, 70, 140_001, retstep=True)
    density = np.log(n * step) + stats.norm.logpdf(w) + (n - 1) * special.log_ndtr(w)
    margin = (beta - np.sqrt(1 - rho) * w) / np.sqrt(rho)
    fails, holds = (special.logsumexp(density + special.log_ndtr(sign * margin)) for sign in (-1, 1))
    return -special.ndtri_exp(fails) if fails < holds else special.ndtri_exp(holds)


@pytest.mark.parametrize("cases", [15, pytest.param(400, marks=pytest.mark.exhaustive)])
def test_far_into_the_tail_and_near_full_correlation(cases):
    rng = np.random.default_rng(cases)
    beta, n = rng.uniform(-5, 30, cases), np.round(10 ** rng.uniform(0, 6, cases))
    rho = special.expit(rng.uniform(-5, 14, cases))
    assert series_beta(beta, n, rho) == approx(np.vectorize(by_the_weakest)(beta, n, rho), abs=1e-4)
    assert parallel_beta(beta, n, rho) == approx(-np.vectorize(by_the_weakest)(-beta, n, rho), abs=1e-4)


def test_closed_forms():
    n = np.arange(1, 30)
    assert special.ndtr(-parallel_beta(0, n, 0.5)) == approx(1 / (n + 1), rel=1e-6)
    assert series_beta(3, n, 1) == approx(3) and parallel_beta(-2, n, 1) == approx(-2)
    assert series_beta(4, 1, [0, 1e-12, 0.3, 1 - 1e-12]) == approx(4, abs=1e-4)
    assert isinstance(series_beta(3, 2), float)


def test_the_bounds_enclose_the_integral():
    rng = np.random.default_rng(1)
    for beta, n, rho in zip(rng.uniform(1, 6, 20), rng.integers(1, 12, 20), rng.random(20), strict=True):
        bounds, pf = series_bounds([beta] * n, rho), special.ndtr(-series_beta(beta, n, rho))
        chain = np.array([bounds.simple[0], bounds.ditlevsen[0], pf, bounds.ditlevsen[1], bounds.simple[1]])
        assert (np.diff(chain) >= -1e-5 * pf).all()


def test_two_unlike_elements_are_bounded_exactly():
    matrix = [[1, -0.4], [-0.4, 1]]
    pf = 1 - stats.multivariate_normal(cov=matrix).cdf([1.0, 1.5])
    assert series_bounds([1.0, 1.5], matrix).ditlevsen == approx((pf, pf), rel=1e-4)
    assert series_bounds([1.0, 1.5], -0.4).to_frame().loc["simple", "beta to"] == approx(1.0)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: series_beta(3, 2.5), "whole number"),
        (lambda: series_beta(3, 2, -0.1), "from 0 to 1"),
        (lambda: parallel_beta(np.nan, 2), "finite"),
        (lambda: parallel_beta([3, 4], [1, 2, 3]), "broadcast"),
        (lambda: series_bounds(3), "one β for each"),
        (lambda: series_bounds([3, 3], [0.5, 0.5]), "2 × 2"),
        (lambda: series_bounds([3, 3, 3], -0.9), "contradict"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(rw.InputError, match=words):
        call()
