"""Fits to samples with run-outs."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets._common.doubt import doubts_among
from relwidgets.data import compare, fit, numeric_column, read_pasted
from relwidgets.data.fitting import goodness
from relwidgets.data.fitting.estimators import FITTED

# Weeks of remission under 6-MP (Freireich and others, 1963), the usual example of survival analysis.
WEEKS = np.array([6, 6, 6, 7, 10, 13, 16, 22, 23, 6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35])
LASTED = np.arange(21) >= 9
_LIVES, _LIMITS = stats.gumbel_r(87, 18).rvs(60, random_state=1), np.tile([95, 110, 130], 20)
VALUES, FLAGS = np.minimum(_LIVES, _LIMITS), _LIVES > _LIMITS
PEERS = {  # with a start for SciPy
    "Normal": (stats.norm, (), {}),
    "Lognormal": (stats.lognorm, (0.2,), {"floc": 0}),
    "Gumbel": (stats.gumbel_r, (), {}),
    "GumbelMin": (stats.gumbel_l, (), {}),
    "Frechet": (stats.invweibull, (5,), {"floc": 0}),
    "GEV": (stats.genextreme, (0,), {"loc": 90, "scale": 20}),
    "Gamma": (stats.gamma, (20,), {"floc": 0}),
    "Weibull": (stats.weibull_min, (5,), {"floc": 0}),
    "Beta": (stats.beta, (15, 50), {"floc": 0, "fscale": 400}),
    "Exponential": (stats.expon, (), {"floc": 0}),
}
CYCLES = [410e3, 620e3, 750e3, 980e3, 1240e3, 1710e3, 2e6, 2e6]
STOPPED = [False] * 6 + [True] * 2


def fitted(values, name, flags, unit=1):
    return fit(values, name, censored=flags, bounds=(0, 400 * unit) if name == "Beta" else None)


@pytest.mark.parametrize("name", sorted(set(FITTED) - {"Uniform"}))
def test_the_fit_agrees_with_scipy_in_any_unit(name):
    family, start, options = PEERS[name]
    parameters = family.fit(stats.CensoredData.right_censored(VALUES, FLAGS), *start, **options)
    peer, ours = family(*parameters), fitted(VALUES, name, FLAGS)
    assert (ours.distribution.mean, ours.distribution.std) == pytest.approx(
        (peer.mean(), peer.std()), rel=2e-4
    )
    free = len(parameters) - sum(key.startswith("f") for key in options)
    likelihood = peer.logpdf(VALUES[~FLAGS]).sum() + peer.logsf(VALUES[FLAGS]).sum()
    assert ours.aic == pytest.approx(2 * free - 2 * likelihood)
    for unit in (1e-9, 1e12):
        scaled = fitted(VALUES * unit, name, FLAGS, unit)
        assert scaled.distribution.std / unit == pytest.approx(ours.distribution.std, rel=1e-6)


def test_the_remission_times_give_their_textbook_results():
    assert fit(WEEKS, "Exponential", censored=LASTED).distribution.mean == pytest.approx(359 / 9)
    weibull = fit(WEEKS, "Weibull", censored=LASTED).distribution
    assert (weibull.k, weibull.scale) == pytest.approx((1.354, 33.77), rel=5e-4)


def test_the_plots_and_the_distance_use_the_kaplan_meier_steps():
    result = fit(VALUES, "Gumbel", censored=FLAGS)
    steps = stats.ecdf(stats.CensoredData.right_censored(VALUES, FLAGS)).cdf.evaluate
    failures = np.sort(VALUES[~FLAGS])
    middles = (steps(failures) + steps(failures - 1e-9)) / 2
    assert result.distribution_plot().y == pytest.approx(middles)
    assert result.probability_plot().x == pytest.approx(result.distribution.ppf(middles))
    assert result.probability_plot().y == pytest.approx(failures)
    centres, heights, *_ = result.density_plot()
    assert heights.sum() * (centres[1] - centres[0]) == pytest.approx(steps(130))
    x = np.concatenate([VALUES, VALUES - 1e-9])
    assert result.ks == pytest.approx(np.abs(steps(x) - result.distribution.cdf(x)).max())


def test_a_run_out_outlasts_a_failure_at_the_same_value():
    result = fit(WEEKS[::-1], "Weibull", censored=LASTED[::-1])
    assert result.distribution_plot().y[3] == pytest.approx(1 - (0.857 + 0.807) / 2, abs=1e-3)


@pytest.mark.parametrize(
    ("values", "flags"),
    [
        (CYCLES, [int(flag) for flag in STOPPED]),
        (iter(CYCLES), iter(STOPPED)),
        (pd.Series([None, *CYCLES]), pd.Series([None, *STOPPED], dtype="boolean")),
        (np.array([*CYCLES, math.nan]), np.array([*STOPPED, math.nan])),
        ([*CYCLES[:6], ">2000000", "> 2e6"], None),
        ([*CYCLES[:7], ">2000000"], STOPPED),
        (
            read_pasted("N\n>2 000 000\nn/a\n410000\n620000\n750000\n980000\n1240000\n1710000\n≥2e6")["N"],
            None,
        ),
    ],
)
def test_each_way_to_mark_run_outs_gives_the_same_fit(values, flags):
    result = fit(values, "Lognormal", censored=flags)
    assert result.distribution == fit(CYCLES, "Lognormal", censored=STOPPED).distribution
    assert result.censored.tolist() == STOPPED
    assert "8 values (2 run-outs)" in repr(result)
    assert not result.distribution.doubts


def test_flags_that_mark_nothing_change_nothing():
    plain, flagged = fit(_LIVES, "Gumbel"), fit(_LIVES, "Gumbel", censored=[0] * 60)
    assert (flagged.distribution, flagged.p_value, flagged.censored) == (
        plain.distribution,
        plain.p_value,
        None,
    )


@pytest.mark.parametrize(
    ("values", "flags", "options", "message"),
    [
        (CYCLES[:6], [2e6, 2e6], {}, "run-outs themselves among the values"),
        (CYCLES[:3], [2e6] * 3, {}, "run-outs themselves among the values"),
        (CYCLES, [0, 1], {}, "8 values, but censored has 2"),
        (CYCLES, 2e6, {}, "values >= limit"),
        (CYCLES, "result", {}, "flag for each value"),
        (CYCLES, ["no"] * 6 + ["yes"] * 2, {}, "which word"),
        (CYCLES, [None] * 6 + [1, 1], {}, "Value 1 has no flag"),
        (pd.Series(CYCLES)[::-1], pd.Series(STOPPED), {}, "row labels"),
        ([*CYCLES[:7], ">2e6"], [0] * 8, {}, "Value 8 is written as a run-out"),
        (CYCLES, [1] * 8, {}, "none broke"),
        (CYCLES, np.logical_not(STOPPED), {}, "2 broke"),
        ([1, 2, 3, 9, 9, 9], [1, 1, 1, 0, 0, 0], {}, "no spread"),
        (CYCLES, STOPPED, {"method": "moments"}, "cannot be fitted by moments"),
    ],
)
@pytest.mark.parametrize("function", [fit, compare])
def test_refusals(function, values, flags, options, message):
    with pytest.raises(rw.InputError, match=message):
        function(values, "Normal", censored=flags, **options)


def test_a_uniform_distribution_is_left_out_with_the_reason():
    compared = compare(CYCLES, ["Uniform", "Weibull"], censored=STOPPED)
    assert len(compared.fits) == 1
    assert "cannot be fitted to run-outs" in compared.notes[-1]


def doubts(values, flags=None):
    return " ".join(fit(values, "Normal", censored=flags).distribution.doubts)


def test_a_declared_limit_is_no_code_but_a_code_beside_it_is():
    strengths = [31.2, 28.4, 33.9, 30.1, 29.5, 32.7, 27.8, 30.9, 999, 999]
    assert "999" in doubts(strengths)
    assert not doubts(strengths, np.equal(strengths, 999))
    column = numeric_column(pd.DataFrame({"f": strengths}))
    assert doubts(column)
    assert not doubts(column, np.equal(strengths, 999))
    assert "-99" in doubts([*strengths[:8], -99, ">35", ">35"])


def test_what_looks_like_wrong_or_forgotten_flags_is_doubted():
    assert "comes 3 times" in doubts([*CYCLES, 2e6])
    assert any("comes 2 times" in note for note in fit([*np.add(CYCLES[:6], 137), 2e6, 2e6], "Normal").notes)
    assert "wrong way round" in doubts([1, 2, 3, 4, 5, 6.5], [1, 1, 1, 0, 0, 0])
    assert "Row 9 is marked as a run-out" in doubts([*CYCLES, None], [*STOPPED, True])


def test_rounding_is_seldom_taken_for_a_limit():
    rng = np.random.default_rng(1)
    samples = [
        (np.round(rng.normal(30, 4, n) / step) * step * unit).round(2)
        for n in (10, 30, 200)
        for step in (0.1, 1, 2)
        for unit in (1, 0.44704)
        for _ in range(15)
    ]
    raised = [any("comes" in doubt for doubt in doubts_among(fit(x, "Normal").notes)) for x in samples]
    assert sum(raised) <= 1


def test_a_wrong_family_is_rejected_and_the_right_one_is_not():
    lives = stats.lognorm(1).rvs(150, random_state=1)
    normal, lognormal = (
        fit(np.minimum(lives, 2), name, censored=lives > 2) for name in ("Normal", "Lognormal")
    )
    assert normal.p_value < 0.01 < lognormal.p_value


def test_a_p_value_that_cannot_be_simulated_is_withheld():
    lives = stats.weibull_min(2).rvs(2500, random_state=1)
    result = fit(np.minimum(lives, 0.08), "Weibull", censored=lives > 0.08)
    assert result.distribution.k == pytest.approx(2, rel=0.5)
    assert math.isnan(result.p_value)
    assert any("no p-value" in note for note in result.notes)


@pytest.mark.exhaustive
@pytest.mark.parametrize("limits", [stats.uniform(1.1, 0.0001), stats.uniform(0.3, 2)], ids=["one", "many"])
def test_p_values_are_uniform_under_the_true_distribution(limits, monkeypatch):
    monkeypatch.setattr(goodness, "_RESAMPLES", 99)
    lives, ends = stats.weibull_min(2).rvs((250, 30), random_state=1), limits.rvs((250, 30), random_state=2)
    p_values = [
        fit(np.minimum(x, end), "Weibull", censored=x > end, seed=i).p_value
        for i, (x, end) in enumerate(zip(lives, ends, strict=True))
    ]
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


@settings(max_examples=60)
@given(
    st.lists(st.tuples(st.floats(0, 400) | st.floats(), st.sampled_from([0, 0, 1])), min_size=4, max_size=9),
    st.sampled_from(list(FITTED)),
)
def test_any_run_outs_end_in_a_fit_or_an_input_error(rows, name):
    values, flags = zip(*rows, strict=True)
    try:
        result = fitted(values, name, flags)
    except rw.InputError:
        return
    assert 0 < result.ks <= 1
    assert np.isfinite(result.density_plot().y).all()
