import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import relwidgets as rw
from relwidgets.model.distributions.empirical import Empirical

SNOW = stats.gumbel_r(87, 28).rvs(40, random_state=3)


@pytest.mark.parametrize("values", [SNOW, SNOW - 200], ids=["positive", "signed"])
def test_it_has_the_moments_of_the_sample_and_follows_its_steps(values):
    law = Empirical(values)
    assert (law.mean, law.std) == pytest.approx((values.mean(), values.std(ddof=1)))
    drawn = law.sample(400_000, seed=1)
    assert (drawn.mean(), drawn.std()) == pytest.approx((law.mean, law.std), rel=5e-3)
    assert stats.kstest(values, law.cdf).statistic < 0.08


@pytest.mark.parametrize("values", [SNOW, SNOW - 80], ids=["positive", "signed"])
def test_the_density_integrates_to_the_distribution_function(values):
    law, x = Empirical(values), np.linspace(20, 300, 5001)
    area = integrate.cumulative_trapezoid(law.pdf(x), x, initial=0)
    assert area == pytest.approx(law.cdf(x) - law.cdf(20), abs=1e-5)


def test_a_large_sample_gives_the_beta_of_its_parent():
    load = Empirical(stats.gumbel_r(87, 28).ppf((np.arange(20_000) + 0.5) / 20_000))
    result = rw.form(rw.Problem("250 - S", {"S": load}))
    assert result.beta == pytest.approx(stats.norm.isf(stats.gumbel_r(87, 28).sf(250)), abs=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_form_converges_over_a_sweep_of_small_rounded_samples(seed):
    load = Empirical(np.round(stats.gumbel_r(45, 6).rvs(5 + 4 * seed, random_state=seed)))
    problem = rw.Problem("R - S", {"R": rw.Lognormal(80, cov=0.1), "S": load})
    table = rw.sweep(problem, {"S.mean": np.linspace(20, 90, 41)})
    assert table["converged"].all()
    assert np.all(np.diff(table["beta"]) < 0)


def test_a_new_mean_and_spread_keep_the_shape():
    law = Empirical(SNOW)
    moved = law.replace(mean=10, cov=0.2)
    assert moved.ppf(0.9) == pytest.approx(10 + 2 * (law.ppf(0.9) - law.mean) / law.std)
    assert moved != law == Empirical(pd.Series(SNOW)) != Empirical(SNOW[1:])
    assert eval(repr(moved)) == pickle.loads(pickle.dumps(moved)) == moved


def test_a_skewed_positive_sample_stays_positive():
    values = [0.2, 0.3, 0.5, 0.6, 0.9, 1.1, 1.8, 2.5, 4, 30]
    law = Empirical(values)
    assert (law.cdf(0), law.pdf(0), law.pdf(-1)) == (0, 0, 0)
    assert stats.kstest(values, law.cdf).statistic < 0.25


def test_a_run_of_equal_values_at_one_end_grows_no_tail():
    law = Empirical([0] * 20 + list(range(5, 105, 5)))
    assert law.ppf(1e-6) == pytest.approx(law.ppf(0.1), abs=1e-3 * law.std)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([1, 2], "Too few"),
        ([3, 3, 3], "constant"),
        ([1, None, 2, 3], "Value 2 is missing"),
        ([1, "2", 3], "Value 2 is '2'"),
        ([1, 2, np.inf], "too large"),
        (np.ones((3, 2)), "one column"),
        (5, "list or a column"),
    ],
)
def test_refusals(values, message):
    with pytest.raises(rw.InputError, match=message):
        Empirical(values)


@given(st.lists(st.integers(-1000, 1000), min_size=3).filter(lambda values: len(set(values)) > 1))
def test_the_map_from_u_rises_and_inverts(values):
    law, u = Empirical(values), np.linspace(-12, 12, 97)
    assert np.all(np.diff(law.from_u(u)) > 0)
    assert law.to_u(law.from_u(u)) == pytest.approx(u, abs=1e-5)
    assert law.cdf(np.array([-np.inf, np.inf])).tolist() == [0, 1]
