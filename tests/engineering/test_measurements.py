"""Characteristic values against EN 1990's tables and SciPy, and a short record's β against quadrature."""

import numpy as np
import pytest
from scipy import integrate, stats

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import maximum_of
from relwidgets.engineering import measurements as m
from relwidgets.engineering.steel_truss import SNOW

ROOF = rw.Lognormal(450, cov=0.1)
CORES = np.array([31.2, 36.8, 28.4, 39.5, 34.1])
SIZES = [1, 2, 3, 4, 5, 6, 8, 10, 20, 30]
# EN 1990:2002, tables D1 and D2, by the probability and whether V is known. The rows end at n = 30.
TABLES = {
    (0.05, True): [2.31, 2.01, 1.89, 1.83, 1.80, 1.77, 1.74, 1.72, 1.68, 1.67],
    (0.05, False): [3.37, 2.63, 2.33, 2.18, 2.00, 1.92, 1.76, 1.73],
    (0.001, True): [4.36, 3.77, 3.56, 3.44, 3.37, 3.33, 3.27, 3.23, 3.16, 3.13],
    (0.001, False): [11.40, 7.85, 6.36, 5.07, 4.51, 3.64, 3.44],
}


def test_the_factor_has_its_reference_values():
    n = [3, 5, 10, 30]
    assert m.fractile_factor(n) == pytest.approx([3.372, 2.335, 1.923, 1.727], abs=5e-4)
    assert m.fractile_factor(n, cov_known=True) == pytest.approx([1.899, 1.802, 1.725, 1.672], abs=5e-4)
    assert m.fractile_factor(2) == pytest.approx(stats.t.isf(0.05, 1) * 1.5**0.5)
    assert m.fractile_factor(10**8) == pytest.approx(stats.norm.isf(0.05))


@pytest.mark.parametrize(("probability", "known"), TABLES)
def test_the_standards_tables_lie_up_to_one_per_cent_below_the_factor(probability, known):
    printed = np.array(TABLES[probability, known])
    ours = m.fractile_factor(SIZES[-printed.size :], probability, cov_known=known)
    assert ours == pytest.approx(printed, rel=0.01)
    assert (ours.round(2) >= printed).all()


def test_the_values_follow_the_standards_formulas():
    root, logs = 1.2**0.5, np.log(CORES)
    for function, p in ((m.characteristic_value, 0.05), (m.design_value, 0.001)):
        t, u = stats.t.isf(p, 4) * root, stats.norm.isf(p) * root
        assert function(CORES).value == pytest.approx(34 - t * CORES.std(ddof=1))
        assert function(CORES, cov=0.15).value == pytest.approx(34 * (1 - u * 0.15))
        assert function(CORES, rw.Lognormal).value == pytest.approx(
            np.exp(logs.mean() - t * logs.std(ddof=1))
        )
        known = function(CORES, "lognormal", cov=0.15)
        assert known.value == pytest.approx(np.exp(logs.mean() - u * np.log(1.0225) ** 0.5))
        assert (known.n, known.cov, known.probability, known.notes) == (5, 0.15, p, ())


@pytest.mark.parametrize(("family", "cov"), [(rw.Normal, None), (rw.Lognormal, None), (rw.Lognormal, 0.12)])
def test_one_more_specimen_in_twenty_is_weaker_than_the_characteristic_value(family, cov):
    strength = family(30, cov=0.12)
    values = [m.characteristic_value(tests, family, cov=cov).value for tests in strength.sample((500, 4), 1)]
    shares = strength.cdf(values)
    assert shares.mean() == pytest.approx(0.05, abs=3 * shares.std() / 500**0.5)


def test_a_small_scatter_is_remarked_on_and_can_be_raised():
    tests = [99, 100, 101]
    assert "only 0.01" in repr(m.characteristic_value(tests))
    raised = m.characteristic_value(tests, least_cov=0.1)
    assert (raised.value, raised.notes) == (pytest.approx(100 * (1 - 0.3372), abs=0.01), ())
    assert raised.to_frame().loc[0, "cov"] == 0.1


def test_a_value_below_zero_and_a_code_for_a_gap_are_doubts():
    assert "no strength at all" in w.doubts_among(m.design_value([20, 30, 40, 35]).notes)[0]
    assert "9999" in w.doubts_among(m.characteristic_value([*CORES, *CORES + 1, 9999], "Lognormal").notes)[0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: m.characteristic_value([30, 31]), "from 3"),
        (lambda: m.characteristic_value([30, 31, -99]), "Value 3 of the tests is -99"),
        (lambda: m.characteristic_value([30, 31, None]), "Value 3 of the tests is missing"),
        (lambda: m.characteristic_value([30.1] * 3, "Lognormal"), "The CoV is 0"),
        (lambda: m.characteristic_value(CORES, cov=12), "give 0.12"),
        (lambda: m.characteristic_value(CORES, "Gumbel"), "no rule in annex D for the family 'Gumbel'"),
        (lambda: m.characteristic_value(CORES, probability=0.95), "probability of a lower value is 0.95"),
        (lambda: m.fractile_factor(1), "number of tests is 1"),
        (lambda: m.fractile_factor(4.5), "whole number"),
        (lambda: m.refits(SNOW, 2), "length of a record"),
        (lambda: m.refits(SNOW, 10**6), "number of records"),
        (lambda: m.refits([1, 2, 3], 10), "one distribution"),
        (lambda: m.refits(SNOW, 10, method="eye"), "no method 'eye'"),
        (lambda: m.refits(rw.Normal(0, std=1), 10, "Lognormal", method="moments"), "fits most"),
        (lambda: m.record_reliability(SNOW, ROOF), "the fit of a record"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, words):
    with pytest.raises(rw.InputError, match=words):
        call()


def test_the_snow_has_its_reference_values():
    value = SNOW.isf(1 / 50)
    assert (SNOW.mean, SNOW.std, value) == pytest.approx((103.35, 36.55, 198.11), abs=0.005)
    assert maximum_of(SNOW, 50).sf(value) == pytest.approx(0.636, abs=5e-4)
    assert maximum_of(SNOW, 50).mean == pytest.approx(214.84, abs=0.005)


@pytest.mark.parametrize(
    ("family", "beta"), [("Normal", 6.72), ("Gamma", 5.05), ("Gumbel", 4.30), ("Lognormal", 4.27)]
)
def test_four_families_with_the_snows_moments_have_their_reference_betas(family, beta):
    record = SNOW.mean + SNOW.std * stats.zscore(SNOW.sample(40, 3), ddof=1)
    result = m.record_reliability(rw.fit(record, family, method="moments"), ROOF)
    assert result.beta == pytest.approx(beta, abs=0.005)
    assert result.beta_interval[0] < beta < result.beta_interval[1]
    assert f"β = {beta:.2f}" in repr(result)


def test_a_fitted_loads_pf_is_the_integral():
    record = SNOW.sample(25, 5)
    snow = stats.gumbel_r(*stats.gumbel_r.fit(record))
    roof = stats.lognorm(np.log(1.01) ** 0.5, scale=450 / 1.01**0.5)
    exact = integrate.quad(lambda x: roof.pdf(x) * snow.sf(x), 200, 800, epsabs=0)[0]
    fitted = rw.fit(record, "Gumbel")
    assert m.record_reliability(fitted, ROOF).pf == pytest.approx(exact, rel=1e-5)
    assert m.record_reliability(fitted, 400).to_frame().pf[0] == pytest.approx(snow.sf(400), rel=1e-5)


def test_a_beta_beyond_the_quadrature_is_still_right():
    fitted = rw.fit([9, 10, 11], "Normal", method="moments")
    result = m.record_reliability(fitted, rw.Normal(40, std=1))
    assert result.beta == pytest.approx(30 / 2**0.5)
    assert result.pf == pytest.approx(stats.norm.sf(30 / 2**0.5), rel=1e-4, abs=0)
    assert "only 3 values" in result.notes[0]


@pytest.mark.parametrize(("family", "method"), [("Gumbel", "mle"), ("Gamma", "mle"), ("Normal", "moments")])
def test_each_refit_is_the_fit_of_its_record(family, method):
    fits = m.refits(SNOW, 12, family, method=method, records=5, seed=2)
    singly = [
        rw.fit(record, family, method=method).distribution.isf(0.01) for record in SNOW.sample((12, 5), 2).T
    ]
    assert fits.isf(0.01) == pytest.approx(singly)


def test_refits_scatter_as_the_information_matrix_says():
    y = -np.log(-np.log(0.98))
    expected = 28.5 * np.sqrt((1.1087 + 0.5140 * y + 0.6079 * y**2) / 100)
    assert m.refits(SNOW, 100, records=2000).isf(0.02).std() == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("n", "records"), [(30, 80), *(pytest.param(n, 600, marks=pytest.mark.exhaustive) for n in (10, 100))]
)
def test_the_interval_holds_the_true_beta_about_nine_times_in_ten(n, records):
    fits = (rw.fit(record, "Gumbel") for record in SNOW.sample((records, n), 7))
    low, high = np.transpose([m.record_reliability(each, ROOF).beta_interval for each in fits])
    assert np.mean((low < 4.30) & (high > 4.30)) == pytest.approx(0.9, abs=3 * (0.09 / records) ** 0.5)
    assert np.mean(low > 4.30) < 0.05 + 2 * (0.05 / records) ** 0.5  # the unsafe side
