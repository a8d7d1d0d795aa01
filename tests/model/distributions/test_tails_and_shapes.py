"""The families with a shape of their own, and those without moments."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, special, stats

import relwidgets as rw


def four_moments(law):
    u = np.linspace(-12, 12, 6001)
    x, weights = law.from_u(u), stats.norm.pdf(u) * (u[1] - u[0])
    mean = weights @ x
    std = math.sqrt(weights @ (x - mean) ** 2)
    return mean, std, *(weights @ ((x - mean) / std) ** order for order in (3, 4))


@pytest.mark.parametrize(
    "law",
    [
        rw.GumbelMin(30, std=4),
        rw.Frechet(100, cov=0.3),
        rw.GEV(30, std=5, shape=1e-12),
        rw.GEV(30, std=5, shape=0.1),
        *(rw.StudentT(0, std=1, df=df) for df in (4, 30, 400, 1e4, 1e9)),
        rw.Hermite(0, std=1, skewness=1, kurtosis=6),
        rw.Hermite(0, std=1, skewness=0.2, kurtosis=2.5),
        rw.Hermite(0, std=1, skewness=1e-7, kurtosis=3 + 1e-12),
    ],
    ids=repr,
)
def test_the_map_holds_where_probabilities_underflow(law):
    u = np.linspace(-60, 60, 241)
    assert law.to_u(law.from_u(u)) == approx(u, abs=1e-9)
    u = u[np.abs(u) <= 30]
    slope = (law.from_u(u + 1e-5) - law.from_u(u - 1e-5)) / 2e-5
    assert law.pdf(law.from_u(u)) * slope == approx(stats.norm.pdf(u), rel=1e-5, abs=0)


def test_students_tails_against_closed_forms():
    u = np.array([1e-3, 0.5, 2, 5, 12, 30, 37])
    p = special.ndtr(-u)
    one, two = (rw.StudentT.from_params(df=df, loc=0, scale=1) for df in (1, 2))
    assert one.from_u(u) == approx(1 / np.tan(np.pi * p), rel=1e-10)
    assert two.from_u(-u) == approx((2 * p - 1) / np.sqrt(2 * p * (1 - p)), rel=1e-10)


@pytest.mark.parametrize("df", [3, 50, 5000])
@pytest.mark.parametrize("t", [24.9, 25.1, 33])
def test_students_tail_against_its_integrated_density(df, t):
    area = integrate.quad(lambda x: np.exp(stats.t.logpdf(x, df) - stats.t.logpdf(t, df)), t, np.inf)[0]
    assert rw.StudentT.from_params(df=df, loc=0, scale=1).sf(t) == approx(
        area * stats.t.pdf(t, df), rel=1e-7, abs=0
    )


@given(st.floats(-0.25, 0.12) | st.floats(-1e-5, 1e-5))
def test_a_gev_has_its_moments_on_both_sides_of_gumbel(shape):
    law = rw.GEV(30, std=5, shape=shape)
    assert four_moments(law)[:3] == approx((30, 5, law.skewness), rel=1e-8, abs=1e-8)


@given(st.floats(0.01, 100))
def test_a_frechet_shape_gives_the_cov(cov):
    law = rw.Frechet(5, cov=cov)
    peer = stats.invweibull(law.k, scale=law.scale)
    assert (peer.mean(), peer.std()) == approx((5, 5 * cov), rel=1e-8)


@given(st.floats(-4, 4), st.floats(0, 1))
def test_hermite_has_exactly_its_four_moments(skewness, share):
    kurtosis = (1 - share**3) * (3 + 1.8 * skewness**2) + share**3 * 43
    law = rw.Hermite(10, std=2, skewness=skewness, kurtosis=kurtosis)
    assert four_moments(law) == approx((10, 2, skewness, kurtosis), abs=1e-8)
    assert np.all(np.diff(law.from_u(np.linspace(-40, 40, 801))) > 0)


@pytest.mark.parametrize(
    ("skewness", "kurtosis"), [(0, 2.999), (0, 1.8), (-0.3, 2.4), (0.5, 2.9), (0.3, 3.1), (0.3, 1.5)]
)
def test_hermite_with_light_tails(skewness, kurtosis):
    law = rw.Hermite(10, std=2, skewness=skewness, kurtosis=kurtosis)
    assert four_moments(law) == approx((10, 2, skewness, kurtosis), abs=1e-7)


@pytest.mark.parametrize(
    ("law", "peer"),
    [
        (rw.Frechet.from_params(shape=2, scale=3), stats.invweibull(2, scale=3)),
        (rw.Frechet.from_params(shape=0.8, scale=3), stats.invweibull(0.8, scale=3)),
        (rw.StudentT.from_params(df=1, loc=5, scale=2), stats.cauchy(5, 2)),
        (rw.GEV.from_params(loc=5, scale=2, shape=0.5), stats.genextreme(-0.5, 5, 2)),
    ],
    ids=range(4),
)
def test_without_a_variance_the_median_and_the_central_width_stand_in(law, peer):
    below, above = peer.ppf(stats.norm.cdf([-1, 1]))
    assert (law.mean, law.std) == approx((peer.median(), (above - below) / 2))
    assert not law.has_moments and math.isnan(law.skewness)
    assert law.isf(1e-9) == approx(peer.isf(1e-9), rel=1e-6)
    assert eval(repr(law), vars(rw).copy()) == law
    moved = law.replace(mean=2 * law.mean, std=3 * law.std)
    assert (moved.median, moved.std) == approx((2 * law.mean, 3 * law.std))
    assert law.replace(mean=2 * law.mean).mean == approx(2 * law.mean) and law.replace() == law
    problem = rw.Problem("50 - X", {"X": law})
    assert rw.form(problem).pf == approx(peer.sf(50), rel=1e-4)
    with pytest.raises(rw.InputError, match="variance"):
        rw.fosm(problem)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rw.GEV(30, std=5), "needs its shape"),
        (lambda: rw.GEV(30, std=5, shape=0.5), "loc and scale"),
        (lambda: rw.StudentT(30, std=5), "needs its df"),
        (lambda: rw.StudentT(30, std=5, df=2), "loc and scale"),
        (lambda: rw.Frechet(-1, cov=0.2), "positive"),
        (lambda: rw.Triangular.between(2, 6, mode=7), "between the two ends"),
        (lambda: rw.Triangular.between(2, 3, 6), "between the two ends"),
        (lambda: rw.Triangular(4, std=1, peak=3), "from 0 to 1"),
        (lambda: rw.Hermite(0, std=1, skewness=1), "needs its kurtosis"),
        (lambda: rw.Hermite(0, std=1, skewness=0.5, kurtosis=0.4), "excess kurtosis"),
        (lambda: rw.Hermite(0, std=1, skewness=0, kurtosis=60), "monotone. Lower"),
        (lambda: rw.Hermite(0, std=1, skewness=2, kurtosis=6), "monotone.*Raise"),
        (lambda: rw.Hermite(0, std=1, skewness=1, kurtosis=4.2), "monotone.*Raise"),
        (lambda: rw.GEV([1, 2], std=1, shape=[0, 0.1, 0.2]), "broadcast"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(rw.InputError, match=message):
        make()
