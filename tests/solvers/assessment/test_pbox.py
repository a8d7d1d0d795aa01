import math

import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets.solvers.assessment.pbox import PBox, pf_bounds

MARGIN = rw.Problem("R - S", {"R": rw.Normal(10, std=1), "S": rw.Normal(5, std=1)})
LOAD = PBox(rw.Normal(6, std=1), rw.Normal(4, std=1))


def test_the_edges_are_put_in_order():
    assert (LOAD.left.mean, LOAD.right.mean) == (4, 6)


def test_crossing_laws_give_their_envelope():
    box, x = PBox(rw.Normal(0, std=1), stats.norm(0, 2)), np.linspace(-4, 4, 9)
    both = np.array([stats.norm.cdf(x), stats.norm.cdf(x / 2)])
    assert np.array(box.cdf(x)) == pytest.approx(np.sort(both, axis=0))
    assert box.right.ppf(stats.norm.cdf([-1, 1])) == pytest.approx([-1, 2])
    assert box.right.pdf(3) == pytest.approx(stats.norm(0, 2).pdf(3))


def test_a_resistance_and_a_load_take_opposite_edges():
    result = pf_bounds(MARGIN, {"S": LOAD, "R": PBox(rw.Normal(9.5, std=1), rw.Normal(10, std=1))}, seed=1)
    exact = stats.norm.sf(np.array([6, 3.5]) / math.sqrt(2))
    assert result.pf == pytest.approx(exact, rel=0.1)
    assert result.interval[0] <= result.pf[0] < result.pf[1] <= result.interval[1]
    assert result.beta[0] < result.beta[1]
    assert "not proved" in repr(result)


def test_the_band_from_data_holds_the_true_law_as_often_as_it_claims():
    true, x = stats.beta(2, 5), np.linspace(0, 1, 2001)
    held = 0
    for seed in range(200):
        low, high = PBox.from_data(true.rvs(30, random_state=seed), bounds=(0, 1), confidence=0.9).cdf(x)
        held += np.all((low <= true.cdf(x)) & (true.cdf(x) <= high))
    assert 0.86 <= held / 200 <= 0.97


def test_bounds_from_data_agree_with_a_sum_over_the_steps():
    values = np.linspace(3.05, 7, 80)
    result = pf_bounds(MARGIN, {"S": PBox.from_data(values, bounds=(0, 8))}, seed=1)
    p, margin = np.arange(0.5, 100_000) / 100_000, math.sqrt(math.log(40) / 160)
    padded = np.concatenate([[0], values, [8]])
    loads = [padded[np.clip(np.ceil(80 * (p + shift)), 0, 81).astype(int)] for shift in (-margin, margin)]
    assert result.pf == pytest.approx([stats.norm.cdf(load - 10).mean() for load in loads], rel=0.1)


def test_a_variable_that_helps_and_harms_is_refused():
    problem = rw.Problem("R/4 - abs(S - 5)", MARGIN.variables)
    with pytest.raises(rw.InputError, match="safer in some cases"):
        pf_bounds(problem, {"S": LOAD})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pf_bounds(MARGIN, {"s": LOAD}), "Did you mean 'S'"),
        (lambda: pf_bounds(MARGIN, {"S": LOAD.left}), "p-boxes by name"),
        (
            lambda: pf_bounds(rw.Problem("R - S", MARGIN.variables, {("R", "S"): 0.3}), {"S": LOAD}),
            "Spearman",
        ),
        (lambda: PBox(1, 2), "single distribution"),
        (lambda: PBox.from_data([1, 2, 3], bounds=(0, 2)), "wider bounds"),
        (lambda: PBox.from_data([1, 2, 3], bounds=(0, 5), confidence=95), "0.95"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()
