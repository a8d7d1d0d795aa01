"""Fréchet, Gumbel for minima and GEV. `test_fitting.py` has what holds for every family."""

import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets.data import compare, fit
from relwidgets.data.fitting import goodness
from relwidgets.data.fitting.estimators import FITTED
from relwidgets.model.distributions.families import LAWS


def quantiles(shape, n=80):
    """A sample with no scatter. SciPy's shape has the other sign."""
    return stats.genextreme(-shape, 30, 5).ppf((np.arange(n) + 0.5) / n)


@pytest.mark.parametrize("shape", [-0.7, -0.3, 0, 0.2, 0.4, 0.8])
def test_a_gev_fit_agrees_with_scipy_at_any_offset(shape):
    values = stats.genextreme(-shape, 30, 5).rvs(300, random_state=4)
    peer = stats.genextreme(*stats.genextreme.fit(values, -shape, loc=30, scale=5))
    for offset, unit in ((0, 1), (1e6, 1), (-3e-7, 1e-9)):
        ours = fit(values * unit + offset, rw.GEV)
        assert (ours.return_value(100) - offset) / unit == pytest.approx(peer.isf(0.01), rel=1e-4)
        assert ours.aic == pytest.approx(6 - 2 * (peer.logpdf(values) - np.log(unit)).sum())


@pytest.mark.parametrize("shape", [-0.4, 0, 0.2])
def test_a_gev_by_moments_has_the_samples_skewness(shape):
    values = quantiles(shape)
    law = fit(values, "GEV", method="moments").distribution
    assert stats.genextreme(-law.xi).stats("s") == pytest.approx(stats.skew(values, bias=False), abs=1e-4)


def test_an_upper_end_is_told_and_doubted_when_it_is_near():
    near, far, none = (fit(quantiles(shape), "GEV") for shape in (-0.3, -0.08, 0.1))
    assert "can make a load look safe" in near.distribution.doubts[0]
    assert near.maximum(50).doubts == near.distribution.doubts
    assert not far.distribution.doubts
    assert any("ends at" in note for note in far.notes)
    assert not any("ends at" in note for note in none.notes)


@pytest.mark.parametrize(
    ("values", "name", "method", "words"),
    [
        (quantiles(-0.6), "GEV", "mle", "unreliable"),
        (quantiles(0.1, 20), "GEV", "mle", "very uncertain"),
        (quantiles(0.7), "GEV", "mle", "no finite std"),
        (stats.invweibull(1.5).ppf(np.linspace(0.01, 0.99)), "Frechet", "mle", "no finite std"),
        (quantiles(0.3), "GEV", "moments", "underrate"),
        (stats.invweibull(2.5).ppf(np.linspace(0.01, 0.99)), "Frechet", "moments", "erratic"),
    ],
)
def test_an_irregular_fit_says_so(values, name, method, words):
    assert any(words in note for note in fit(values, name, method=method).notes)


@pytest.mark.parametrize(
    ("values", "name", "method", "words"),
    [
        (quantiles(-1.3), "GEV", "mle", "no maximum"),
        ([1, 2, 3], "GEV", "mle", "no maximum"),
        (quantiles(-1.5), "GEV", "moments", "skewed to the left"),
        ([-1, 2, 3], "Frechet", "mle", "positive"),
    ],
)
def test_refusals(values, name, method, words):
    with pytest.raises(rw.InputError, match=words):
        fit(values, name, method=method)


def test_a_family_without_an_estimator_is_refused():
    assert set(FITTED) <= set(LAWS)
    for name in set(LAWS) - set(FITTED):
        with pytest.raises(rw.InputError, match="cannot be fitted"):
            fit(quantiles(0), LAWS[name])


def test_they_join_a_comparison_only_on_request():
    values = stats.gumbel_l(30, 5).ppf(np.linspace(0.005, 0.995, 200))
    assert type(compare(values).best.distribution) is rw.Weibull
    wider = compare(values, extremes=True)
    assert type(wider.best.distribution) is rw.GumbelMin
    assert len(wider.fits) == 8


@pytest.mark.exhaustive
def test_gev_p_values_are_uniform_under_the_true_distribution(monkeypatch):
    monkeypatch.setattr(goodness, "_RESAMPLES", 99)
    samples = stats.genextreme(0.05).rvs((200, 50), random_state=1)
    assert (
        stats.kstest([fit(x, "GEV", seed=i).p_value for i, x in enumerate(samples)], "uniform").pvalue > 0.01
    )
