import math

import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets.model.distributions.maximum import Maximum, maximum_of


def test_a_gumbel_law_moves_by_its_scale_times_ln_n():
    annual = rw.Gumbel.from_params(loc=86.9, scale=28.5)
    fifty = maximum_of(annual, 50)
    assert (fifty.loc, fifty.scale) == pytest.approx((86.9 + 28.5 * math.log(50), 28.5))
    general, u = Maximum(annual, 50), np.array([-8, 0, 9, 11, 38])
    assert general.from_u(u) == pytest.approx(fifty.from_u(u), rel=1e-9)
    assert general.to_u(fifty.from_u(u)) == pytest.approx(u, abs=1e-8)
    assert (general.mean, general.std) == pytest.approx((fifty.mean, fifty.std))


def test_known_moments():
    pair = maximum_of(rw.Normal(0, std=1), 2)
    assert (pair.mean, pair.std**2) == pytest.approx((1 / math.sqrt(math.pi), 1 - 1 / math.pi))
    assert maximum_of(rw.Exponential(1), 10).mean == pytest.approx(sum(1 / k for k in range(1, 11)))


def test_the_maximum_of_uniform_values_is_a_beta_law():
    law, x = maximum_of(stats.uniform(), 7), np.linspace(-0.15, 1.15, 14)
    assert law.cdf(x) == pytest.approx(stats.beta(7, 1).cdf(x))
    assert law.pdf(x) == pytest.approx(stats.beta(7, 1).pdf(x))


def test_it_is_a_variable_whose_mean_can_be_swept():
    annual = rw.Lognormal(100, cov=0.3)
    law = maximum_of(annual, 50)
    table = rw.sweep(rw.Problem("300 - S", {"S": law}), {"S.mean": [law.mean, law.mean + 20]})
    assert table["pf"].tolist() == pytest.approx(1 - annual.cdf([300, 280]) ** 50, rel=1e-5)


def test_one_period_or_a_constant_changes_nothing():
    assert maximum_of(rw.Normal(3, std=1), 1) == rw.Normal(3, std=1)
    assert maximum_of(rw.Normal(3, std=0), 50) == rw.Normal(3, std=0)


@pytest.mark.parametrize(
    ("law", "n", "message"),
    [
        (rw.Normal(1, std=1), 0, "from 1e-09"),
        (3.0, 2, "needs a distribution"),
        (rw.Normal([1, 2], std=1), [2, 3, 4], "broadcast"),
    ],
)
def test_refusals(law, n, message):
    with pytest.raises(rw.InputError, match=message):
        maximum_of(law, n)


def test_moments_stored_on_another_processor_leave_it_as_it_is():
    law = maximum_of(rw.Lognormal(10, cov=0.3), 50)
    assert law.replace(mean=law.mean * (1 + 4e-16), std=law.std * (1 - 1e-15)) == law
    assert law.replace(mean=law.mean * (1 + 1e-9)) != law


@pytest.mark.parametrize("n", [1 / 50, 0.5, 50])
@pytest.mark.parametrize(
    "law",
    [
        rw.Gumbel(100, std=20),
        rw.Frechet(100, cov=0.3),
        rw.Frechet.from_params(shape=1.5, scale=80),
        *(rw.GEV.from_params(loc=90, scale=20, shape=xi) for xi in (-0.2, 0, 0.2, 0.7)),
        rw.Lognormal(100, cov=0.3),
        rw.Gumbel(100, std=20).present(0.3),
    ],
    ids=repr,
)
def test_the_distribution_function_is_raised_to_n_either_way(law, n):
    other, x = maximum_of(law.with_doubts("Check."), n), np.array([70.0, 100, 150, 180])
    assert other.cdf(x) == pytest.approx(law.cdf(x) ** n, rel=1e-9)
    assert other.pdf(x) == pytest.approx(n * law.cdf(x) ** (n - 1) * law.pdf(x), rel=1e-9)
    assert maximum_of(other, 1 / n).from_u([-2, 1, 30]) == pytest.approx(law.from_u([-2, 1, 30]), rel=1e-9)
    assert (type(other) is type(law)) == isinstance(law, rw.Gumbel | rw.Frechet | rw.GEV)
    assert other.doubts == ("Check.",)


def test_back_to_one_year():
    assert maximum_of(rw.Gumbel(100, std=20), 1 / 50).mean == pytest.approx(38.996, abs=5e-4)
    root = maximum_of(rw.Uniform.between(0, 1), 0.1)
    assert (root.mean, root.std, root.skewness) == pytest.approx(
        (stats.beta(0.1, 1).mean(), stats.beta(0.1, 1).std(), stats.beta(0.1, 1).stats("s"))
    )


def test_a_shorter_period_can_cost_a_heavy_lower_tail_its_variance():
    law = rw.StudentT(0, std=1, df=6)
    assert (maximum_of(law, 0.5).has_moments, maximum_of(law, 0.25).has_moments) == (True, False)
