import itertools

import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets.model.distributions.gap_codes import implausible

GUSTS = stats.gumbel_r(24, 2.8).rvs(29, random_state=4).round(1)
SNOW = stats.gumbel_r(80, 35).rvs(40, random_state=1).round(1)
RAIN = stats.expon(0, 8).rvs(200, random_state=1).round(1)


@pytest.mark.parametrize(
    "codes",
    [
        *([code] for code in (99.0, -1, 9999.9, 32766, 0, 88.8, 255, -7777, 1e20, 123.4, 2.53)),
        [99.9] * 12,
        [0] * 5,
        [-1] * 40,
        [99, 999, 999, 9999, -1, -1],
    ],
    ids=str,
)
@pytest.mark.parametrize("sign", [1, -1])
def test_codes_and_slips_are_found_though_they_hide_each_other(codes, sign):
    assert implausible(sign * np.append(GUSTS, codes)) == sorted({sign * code for code in codes})


@pytest.mark.parametrize(
    ("values", "codes"),
    [(SNOW, [-1]), (SNOW, [999]), (SNOW, [99.9] * 9), (RAIN, [-1]), (RAIN, [999.9]), ([31, 29, 33], [-99])],
)
def test_a_code_is_found_in_a_wide_or_short_record(values, codes):
    assert implausible(np.append(values, codes)) == codes[:1]


@pytest.mark.parametrize(
    "values",
    [
        np.append(RAIN, np.zeros(300)),
        np.append(SNOW - SNOW.min() + 5, [0, 0]),
        np.append(GUSTS, 45.2),
        np.repeat(GUSTS, 3),
        np.append(GUSTS, GUSTS + 30),
        np.arange(1, 1000.0),
        [5, 5, 5, 5, 6, 5, 4],
        [50, 150, 160],
        [1e-300, 2e-300, 4e-300, np.nan, np.inf],
    ],
    ids=["dry days", "no snow", "a storm", "repeated", "two kinds", "counting", "coarse", "three", "extreme"],
)
def test_awkward_but_real_records_pass(values):
    assert implausible(np.array(values, dtype=float)) == []


def test_honest_samples_hardly_ever_raise_an_alarm():
    rng = np.random.default_rng(1)
    kinds = (rw.Normal, rw.Lognormal, rw.Gumbel, rw.Gamma, rw.Weibull)
    alarms = []
    for kind, cov, n in itertools.product(kinds, (0.05, 0.2, 0.5, 1), (5, 8, 12, 30, 100, 2000)):
        for digits in [0, 1, 2] * 4:
            law = kind(10 ** rng.uniform(0, 3), cov=cov)
            values = law.sample(n, rng).round(digits - int(np.floor(np.log10(law.std))))
            alarms.append(bool(implausible(values)))
    assert np.mean(alarms) < 0.004
