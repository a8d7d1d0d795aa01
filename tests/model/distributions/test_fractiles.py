import numpy as np
import pytest
from pytest import approx
from scipy import stats

import relwidgets as rw
from relwidgets.model.distributions.families import LAWS

SHAPES = {
    "Beta": {"bounds": (0, 60)},
    "GEV": {"shape": 0.1},
    "StudentT": {"df": 5},
    "Triangular": {"peak": 0.2},
    "Hermite": {"skewness": 0.5, "kurtosis": 4},
}


@pytest.mark.parametrize("given", ["std", "cov"])
@pytest.mark.parametrize("name", [name for name in LAWS if name != "Exponential"])
def test_the_fractile_and_the_spread_are_met(name, given):
    p, spread = (
        np.array([[0.05], [0.5], [0.98]]),
        np.array([0, 1e-9, 0.02, 0.25]) * (20 if given == "std" else 1),
    )
    if name == "Beta":
        spread = spread[[0, 2, 3]]
    law = LAWS[name].from_fractile(20, p, **{given: spread}, **SHAPES.get(name, {}))
    assert law.ppf(p) == approx(np.full(law.shape, 20), rel=1e-10)
    assert (law.given, law.spread.tolist()) == (given, spread.tolist())
    one = LAWS[name].from_fractile(20, 0.98, **{given: spread[-1]}, **SHAPES.get(name, {}))
    assert one.mean == approx(law.mean[-1, -1])


def test_against_closed_forms():
    assert rw.Normal.from_fractile(30, 0.05, std=5).mean == approx(30 + 5 * stats.norm.isf(0.05))
    assert rw.Normal.from_fractile(-30, 0.05, cov=0.1).mean == approx(-30 / (1 + 0.1 * stats.norm.isf(0.05)))
    assert rw.Exponential.from_fractile(3, 0.95).mean == approx(3 / np.log(20))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rw.Gumbel.from_fractile(1.2, 98, cov=0.4), "For 98 %, give 0.98"),
        (lambda: rw.Lognormal.from_fractile(30, 5, cov=0.1), "For 5 %, give 0.05"),
        (lambda: rw.Normal.from_fractile(30, 1, cov=0.1), "below 1"),
        (lambda: rw.Normal.from_fractile(30, 0.05), "exactly one"),
        (lambda: rw.Normal.from_fractile(30, 0.05, cov=0.7), "across zero"),
        (lambda: rw.Normal.from_fractile(0, 0.05, cov=0.1), "Give the std"),
        (lambda: rw.Lognormal.from_fractile(-1, 0.05, cov=0.1), "positive"),
        (lambda: rw.Lognormal.from_fractile(9.5, 0.999, std=1), "More than one"),
        (lambda: rw.Beta.from_fractile(2, 0.05, std=0.1), "between the bounds"),
        (lambda: rw.Beta.from_fractile(0.5, 0.05, std=0.6), "too large"),
        (lambda: rw.Exponential.from_fractile(3, 0.95, std=1), "Leave the spread out"),
        (lambda: rw.GEV.from_fractile(3, 0.95, std=1), "needs its shape"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(rw.InputError, match=message):
        make()
