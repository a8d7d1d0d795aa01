import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.data import compare, fit, numeric_column, read_pasted
from relwidgets.data.fitting import goodness
from relwidgets.data.fitting.estimators import FITTED

SNOW = stats.gumbel_r(87, 28).rvs(53, random_state=1)
PEERS = {
    "Normal": (stats.norm, {}),
    "Lognormal": (stats.lognorm, {"floc": 0}),
    "Gumbel": (stats.gumbel_r, {}),
    "Gamma": (stats.gamma, {"floc": 0}),
    "Weibull": (stats.weibull_min, {"floc": 0}),
    "Beta": (stats.beta, {"floc": 0, "fscale": 400}),
    "Uniform": (stats.uniform, {}),
    "Exponential": (stats.expon, {"floc": 0}),
    "GumbelMin": (stats.gumbel_l, {}),
    "Frechet": (stats.invweibull, {"floc": 0}),
}


def fitted(values, name, unit=1, **options):
    return fit(values, name, bounds=(0, 400 * unit) if name == "Beta" else None, **options)


@pytest.mark.parametrize(
    "values", [SNOW, 399 * stats.beta(0.4, 0.7).rvs(30, random_state=2)], ids=["snow", "wide"]
)
@pytest.mark.parametrize("name", PEERS)  # a GEV needs a start from SciPy, and has a test of its own
def test_maximum_likelihood_agrees_with_scipy(name, values):
    family, fixed = PEERS[name]
    parameters = family.fit(values, **fixed)
    peer, ours = family(*parameters), fitted(values, name)
    if name == "Frechet":  # it may have no moments
        assert (ours.distribution.k, 0, ours.distribution.scale) == pytest.approx(parameters, rel=1e-4)
    else:
        moments = (ours.distribution.mean, ours.distribution.std)
        assert moments == pytest.approx((peer.mean(), peer.std()), rel=1e-4)
    assert ours.ks == pytest.approx(stats.kstest(values, peer.cdf).statistic, abs=1e-4)
    assert ours.aic == pytest.approx(2 * (len(parameters) - len(fixed)) - 2 * peer.logpdf(values).sum())


@pytest.mark.parametrize("name", FITTED)
def test_a_fit_does_not_depend_on_the_unit(name):
    usual = fitted(SNOW, name)
    for unit in (1e-9, 1e12):
        scaled = fitted(SNOW * unit, name, unit)
        assert scaled.distribution.std / unit == pytest.approx(usual.distribution.std, rel=1e-8)
        assert scaled.p_value == pytest.approx(usual.p_value, abs=0.002)


@pytest.mark.parametrize("name", sorted(set(FITTED) - {"Exponential"}))
def test_moments_are_those_of_the_sample(name):
    law = fitted(SNOW, name, method="moments").distribution
    assert (law.mean, law.std) == pytest.approx((SNOW.mean(), SNOW.std(ddof=1)))


def test_the_p_value_agrees_with_scipys_bootstrap_and_not_with_the_plain_table():
    ours = fit(SNOW, rw.Normal, method="moments")
    peer = stats.goodness_of_fit(stats.norm, SNOW, statistic="ks", n_mc_samples=4999, random_state=1)
    assert ours.p_value == pytest.approx(peer.pvalue, abs=4 * math.sqrt(peer.pvalue / 999))
    assert ours.p_value < stats.kstest(SNOW, ours.distribution.cdf).pvalue - 0.2
    assert ours.p_value == fit(SNOW, rw.Normal, method="moments").p_value


@pytest.mark.parametrize(
    ("law", "n"),
    [
        (rw.Gumbel(9, std=2), 15),
        pytest.param(rw.Gamma(9, std=7), 15, marks=pytest.mark.exhaustive),
        pytest.param(rw.Normal(9, std=2), 3000, marks=pytest.mark.exhaustive),
    ],
)
def test_p_values_are_uniform_under_the_true_law(law, n, monkeypatch):
    monkeypatch.setattr(goodness, "_RESAMPLES", 199)
    p_values = [fit(law.sample(n, seed=1000 + i), type(law), seed=i).p_value for i in range(200)]
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


@pytest.mark.exhaustive
def test_a_long_skewed_record_fitted_by_moments_is_rejected_one_time_in_twenty(monkeypatch):
    monkeypatch.setattr(goodness, "_RESAMPLES", 19)  # so that p = 0.05 when none of them lies as far
    law = stats.lognorm(math.sqrt(math.log(1 + 0.8**2)))
    samples = law.rvs((800, 2000), random_state=1)
    rejected = [fit(x, rw.Lognormal, method="moments", seed=i).p_value < 0.051 for i, x in enumerate(samples)]
    assert np.mean(rejected) == pytest.approx(0.05, abs=3 * math.sqrt(0.05 * 0.95 / 800))


def test_a_comparison_finds_the_true_law_and_rejects_the_normal_one():
    result = compare(rw.Gumbel(100, cov=0.2).sample(2000, seed=1))
    table = result.to_frame()
    assert type(result.best.distribution) is rw.Gumbel
    assert table["aic"].is_monotonic_increasing
    assert table.loc["Normal", "p_value"] < 0.01 < table.loc["Gumbel", "p_value"]
    assert "Gumbel has the lowest AIC" in repr(result)


def test_a_comparison_says_why_it_leaves_a_law_out():
    result = compare(SNOW - 80)
    assert set(result.to_frame().index) == {"Normal", "Gumbel"}
    assert sum("needs positive values" in note for note in result.notes) == 3


def test_return_values_and_the_maximum():
    result = fit(SNOW, rw.Gumbel)
    peer = stats.gumbel_r(*stats.gumbel_r.fit(SNOW))
    assert result.return_value([10, 50]) == pytest.approx(peer.ppf([0.9, 0.98]))
    assert result.maximum(50).cdf(220) == pytest.approx(peer.cdf(220) ** 50)
    with pytest.raises(rw.InputError, match="more than 1"):
        result.return_value(1)


def test_plots():
    result = fit(SNOW, rw.Gumbel)
    peer, positions = stats.gumbel_r(*stats.gumbel_r.fit(SNOW)), np.arange(0.5, 53) / 53
    density, steps, quantiles = result.density_plot(), result.distribution_plot(), result.probability_plot()
    assert density.y.sum() * (density.x[1] - density.x[0]) == pytest.approx(1)
    assert density.line_y == pytest.approx(peer.pdf(density.line_x))
    assert steps.y == pytest.approx(positions)
    assert steps.line_y == pytest.approx(peer.cdf(steps.line_x))
    assert quantiles.x == pytest.approx(peer.ppf(positions))
    assert quantiles.y.tolist() == sorted(SNOW)
    long = fit(np.arange(50_000), rw.Normal).probability_plot()
    assert (long.y.size <= 400, long.y[0], long.y[-1]) == (True, 0, 49_999)


def test_gaps_and_doubtful_values_are_told():
    frame = read_pasted("31; NA; 29; -99; 33")
    for values in (frame, frame.iloc[:, 0], numeric_column(frame), pd.array([31, None, 29, -99, 33])):
        result = fit(values, rw.Normal)
        assert result.n == 4
        assert all(part in " ".join(result.notes) for part in ("1 missing value", "holds -99", "only 4"))


def test_a_law_that_rules_out_a_value_says_so():
    result = fit(SNOW, rw.Uniform, method="moments")
    assert result.aic == math.inf
    assert "rules out" in result.notes[-1]


@pytest.mark.parametrize(
    ("values", "law", "options", "message"),
    [
        ([], rw.Normal, {}, "Too few"),
        ([1, 2, math.nan], rw.Normal, {}, "Too few"),
        ([0.1] * 9, rw.Gumbel, {}, "constant"),
        ([0, 1, 2], rw.Lognormal, {}, "positive.*smallest is 0"),
        ([-1, 1, 2], rw.Weibull, {"method": "moments"}, "positive"),
        ([math.inf, 1, 2, math.nan], rw.Normal, {}, "Value 1 is inf"),
        (SNOW, rw.Beta, {}, "wider bounds"),
        (SNOW, rw.Normal, {"bounds": (0, 1)}, "Only a Beta"),
        (SNOW, "Gumble", {}, "Did you mean 'Gumbel'"),
        (SNOW, rw.Normal(1, std=1), {}, "without its parameters"),
        (SNOW, rw.Normal, {"method": "best"}, "'mle' or 'moments'"),
        (pd.DataFrame({"a": SNOW, "b": SNOW}), rw.Normal, {}, "one column"),
    ],
)
def test_refusals(values, law, options, message):
    with pytest.raises(rw.InputError, match=message):
        fit(values, law, **options)


@settings(max_examples=250)
@given(
    st.one_of(*(st.lists(each, max_size=8) for each in (st.floats(), st.floats(0, 400), st.integers(1, 9)))),
    st.sampled_from(list(FITTED)),
    st.sampled_from(["mle", "moments"]),
)
def test_any_values_end_in_a_fit_or_an_input_error(values, name, method):
    try:
        result = fitted(values, name, method=method)
    except rw.InputError:
        return
    assert 0 < result.ks <= 1
    assert not result.p_value <= 0
    assert np.isfinite(result.density_plot().y).all()
    assert name in repr(result)


def test_fitting_loads_neither_scipy_stats_nor_pandas():
    code = (
        "import sys; from relwidgets.data import compare;"
        "[each.p_value for each in compare([1, 2, 4, 7]).fits];"
        "print([name for name in ('scipy.stats', 'pandas', 'openpyxl') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
