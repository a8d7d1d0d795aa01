import math
import pickle

import numpy as np
import pytest
from analytic_cases import MAKERS, laws
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import relwidgets as rw
from relwidgets.model.distributions.rescaled import ScipyLaw

TWINS = [
    (rw.Normal(-3, std=2), stats.norm(-3, 2)),
    (rw.Lognormal.from_params(log_mean=1, log_std=0.4), stats.lognorm(0.4, scale=math.e)),
    (rw.Gumbel.from_params(loc=10, scale=2), stats.gumbel_r(10, 2)),
    (rw.Gamma.from_params(shape=3.5, scale=2), stats.gamma(3.5, scale=2)),
    (rw.Gamma.from_params(shape=0.6, scale=2), stats.gamma(0.6, scale=2)),
    (rw.Weibull.from_params(shape=12, scale=30), stats.weibull_min(12, scale=30)),
    (rw.Weibull.from_params(shape=0.8, scale=3), stats.weibull_min(0.8, scale=3)),
    (rw.Beta.from_params(a=2, b=5, bounds=(1, 4)), stats.beta(2, 5, 1, 3)),
    (rw.Uniform.between(2, 5), stats.uniform(2, 3)),
    (rw.Exponential(3), stats.expon(scale=3)),
    (rw.Exponential.from_params(rate=4), stats.expon(scale=0.25)),
    (rw.GumbelMin.from_params(loc=10, scale=2), stats.gumbel_l(10, 2)),
    (rw.Frechet.from_params(shape=3.5, scale=2), stats.invweibull(3.5, scale=2)),
    (rw.Frechet.from_params(shape=40, scale=2), stats.invweibull(40, scale=2)),
    *(
        (rw.GEV.from_params(loc=30, scale=5, shape=xi), stats.genextreme(-xi, 30, 5))
        for xi in (-0.4, 0.02, 0.3)
    ),
    (rw.GEV.from_params(loc=30, scale=5, shape=0), stats.gumbel_r(30, 5)),
    (rw.StudentT.from_params(df=4.5, loc=30, scale=2), stats.t(4.5, 30, 2)),
    *((rw.Triangular.between(2, 6, mode=2 + 4 * c), stats.triang(c, 2, 4)) for c in (0, 0.25, 1)),
    (rw.Hermite(3, std=2, skewness=0, kurtosis=3), stats.norm(3, 2)),
    (rw.Gamma.from_params(shape=3.5, scale=2).shifted(-4), stats.gamma(3.5, -4, 2)),
    (rw.Normal(3, std=2).truncated(low=1, high=9), stats.truncnorm(-1, 3, 3, 2)),
    (ScipyLaw(stats.logistic(1, 2)).replace(mean=4, std=math.pi / 3**0.5), stats.logistic(4, 1)),
]
twins = pytest.mark.parametrize(("law", "peer"), TWINS, ids=[repr(law)[:24] for law, _ in TWINS])


@twins
def test_agrees_with_scipy(law, peer):
    p = np.array([1e-6, 0.01, 0.3, 0.5, 0.9, 0.999])
    x = peer.ppf(p)
    assert (law.mean, law.std, law.median) == approx((peer.mean(), peer.std(), peer.median()))
    assert law.skewness == approx(peer.stats("s"), abs=1e-6)
    for method, argument in (("ppf", p), ("isf", p), ("cdf", x), ("sf", x), ("pdf", x)):
        assert getattr(law, method)(argument) == approx(getattr(peer, method)(argument), rel=1e-8, abs=0)


@twins
def test_far_tails_keep_their_digits(law, peer):
    assert law.isf(1e-25) == approx(peer.isf(1e-25), rel=1e-9, abs=0)
    assert law.ppf(1e-25) == approx(peer.ppf(1e-25), rel=1e-9, abs=0)


@twins
def test_samples_follow_the_law(law, peer):
    sample = law.sample(5e3, seed=1)
    assert stats.kstest(sample, peer.cdf).pvalue > 0.001
    assert np.array_equal(sample, law.sample(5000, seed=1))


@twins
def test_the_ends_of_the_axis(law, peer):
    x = [-np.inf, -1e308, 1e308, np.inf]
    assert law.cdf(x).tolist() == [0, 0, 1, 1]
    assert law.pdf(x).tolist() == [0, 0, 0, 0]
    assert law.ppf([0, 1]) == approx(peer.support())


def test_gumbel_parameters():
    law = rw.Gumbel.from_params(loc=10, scale=2)
    assert (law.mean, law.std, law.ppf(0.98)) == approx((11.1544, 2.5651, 17.8039), abs=5e-5)


def test_lognormal_parameters():
    law = rw.Lognormal(30, std=4.5)
    assert (law.median, law.ppf(0.05)) == approx((29.6681, 23.2131), abs=5e-5)


@given(laws(), st.floats(-5, 5))
def test_to_u_undoes_from_u(law, u):
    assert law.to_u(law.from_u(u)) == approx(u, abs=1e-6)


@given(st.sampled_from([rw.Gumbel, rw.Weibull, rw.Lognormal]), st.floats(-100, 100))
def test_the_map_holds_where_probabilities_underflow(make, u):
    law = make(10, cov=0.02)
    assert law.to_u(law.from_u(u)) == approx(u, abs=1e-6)


@given(st.floats(1e-3, 20))
def test_weibull_shape_gives_the_cov(cov):
    law = rw.Weibull(5, cov=cov)
    peer = stats.weibull_min(law.k, scale=law.scale)
    assert (peer.mean(), peer.std()) == approx((5, 5 * cov), rel=1e-7)


@given(laws())
def test_survives_pickling_and_printing(law):
    assert pickle.loads(pickle.dumps(law)) == law
    assert eval(repr(law), vars(rw).copy()) == law
    assert hash(law) == hash(law.replace())


@pytest.mark.parametrize("name", MAKERS)
def test_a_batch_is_its_rows(name):
    means, covs = np.array([[3.0], [9.0]]), np.array([0, 0.1, 0.3])
    batch = MAKERS[name](means, cov=covs)
    for method, argument in (("from_u", 1.5), ("cdf", 4.0), ("pdf", 4.0)):
        rows = [[getattr(MAKERS[name](m, cov=v), method)(argument) for v in covs] for m in means[:, 0]]
        assert np.broadcast_to(getattr(batch, method)(argument), (2, 3)) == approx(np.array(rows))
    assert batch.sample((5, 2, 3), seed=0).shape == (5, 2, 3)


@pytest.mark.parametrize("name", [name for name in MAKERS if name != "Exponential"])
def test_zero_spread_is_a_constant(name):
    law = MAKERS[name](3, cov=0)
    assert law.from_u([-8, 0, 8]).tolist() == law.sample(3).tolist() == [3, 3, 3]
    assert law.cdf([2.9, 3]).tolist() == [0, 1]


def test_a_new_mean_keeps_the_given_spread():
    assert rw.Gumbel(10, std=2).replace(mean=20).std == 2
    assert rw.Gumbel(10, cov=0.2).replace(mean=20).std == 4
    assert rw.Normal(-10, cov=0.2).std == 2


def test_is_frozen_and_does_not_share_the_callers_array():
    means = np.array([1.0, 2.0])
    law = rw.Normal(means, std=1)
    means[0] = 9
    assert law.mean[0] == 1
    with pytest.raises(AttributeError, match="replace"):
        law.mean = 3


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rw.Normal(1), "exactly one"),
        (lambda: rw.Normal(1, std=1, cov=1), "exactly one"),
        (lambda: rw.Normal("10", std=1), "'10'"),
        (lambda: rw.Normal(math.nan, std=1), "finite"),
        (lambda: rw.Normal(1, std=[1, -2]), "-2"),
        (lambda: rw.Normal(0, cov=0.1), "Give its std"),
        (lambda: rw.Normal([1, 2], std=[1, 2, 3]), "broadcast"),
        (lambda: rw.Normal([], std=1), "empty"),
        (lambda: rw.Lognormal(-1, cov=0.1), "positive"),
        (lambda: rw.Lognormal(1, cov=1e200), "proportion"),
        (lambda: rw.Gamma(1, cov=1e-200), "proportion"),
        (lambda: rw.Beta(2, std=0.1), "between 0 and 1"),
        (lambda: rw.Beta(0.5, std=0.6), "too large"),
        (lambda: rw.Beta(0.5, std=0.1, bounds=(1, 0)), "lower one first"),
        (lambda: rw.Uniform.between(3, 2), "Swap"),
        (lambda: rw.Uniform.between([1, 2], [3, 4, 5]), "broadcast"),
        (lambda: rw.Gumbel.from_params(loc=[1, 2], scale=[1, 2, 3]), "broadcast"),
        (lambda: rw.Exponential(2).replace(std=3), "Gamma"),
        (lambda: rw.Normal(1, std=1).ppf(1.5), "1.5"),
        (lambda: rw.Normal(1, std=1).cdf("a"), "'a'"),
        (lambda: rw.Normal(1, std=1).sample(-1), "whole number"),
        (lambda: rw.Normal(1, std=1).sample(3, seed=-1), "seed"),
        (lambda: rw.Normal([1, 2], std=1).sample(1), "batch"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(rw.InputError, match=message):
        make()
