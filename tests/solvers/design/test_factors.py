import math

import pytest
from pytest import approx
from scipy import stats

import relwidgets as rw
from relwidgets.data import maximum_of
from relwidgets.solvers import implied_factors

MARGIN = rw.Problem("R - E", {"R": rw.Normal(10, std=1.2), "E": rw.Normal(4, std=1.6)})


def test_lognormal_variables_give_the_design_value_formulas():
    """γ = exp((|α|·β − k)·σ), as ln R − ln E is a plane."""
    variables = {"R": stats.lognorm(0.15, scale=math.exp(0.95)), "E": stats.lognorm(0.2)}
    factors = implied_factors(rw.Problem("R - E", variables), {"E": 0.95})
    assert factors.form.beta == approx(3.8)
    expected = {"R": math.exp((0.6 * 3.8 - 1.64485) * 0.15), "E": math.exp((0.8 * 3.8 - 1.64485) * 0.2)}
    assert dict(factors.gamma) == approx(expected, rel=1e-4)
    assert dict(factors.role) == {"R": "resistance", "E": "load"}
    assert not factors.notes


def test_the_usual_fractiles_follow_the_role_and_the_distribution():
    variables = {
        "R": rw.Lognormal(20, cov=0.1),
        "G": rw.Normal(3, cov=0.1),
        "Q": rw.Gumbel(2, std=0.5),
        "S": maximum_of(rw.Lognormal(1, cov=0.3), 50),
        "W": rw.Gumbel(1, std=0.3).truncated(low=0),
        "C": rw.Gumbel("G/10", cov=0.2),
        "idle": rw.Gumbel(1, cov=0.1),
    }
    factors = implied_factors(rw.Problem("R - G - Q - S - W - C", variables))
    assert list(factors.fractile.values()) == [0.05, "mean", 0.98, 0.98, 0.98, 0.98, "mean"]
    assert factors.characteristic["Q"] == approx(2 + 0.5 * 2.5923, rel=1e-4)
    assert factors.role["idle"] == "none" and math.isnan(factors.gamma["idle"])
    assert list(factors.to_frame().index) == list(variables)


def test_there_is_no_ratio_of_values_that_are_not_positive():
    factors = implied_factors(MARGIN.replace({"E.mean": 0}))
    assert math.isnan(factors.gamma["E"]) and factors.design["E"] == approx(6.4)
    assert "no γ for E" in factors.notes[0]


def test_it_warns_of_another_beta_and_of_an_unconfirmed_point():
    assert not implied_factors(MARGIN, target=3.05, check=rw.assess(MARGIN, seed=1)).notes
    assert "β = 3.00, not to the target 3.80" in implied_factors(MARGIN, target=3.8).notes[0]
    twice = rw.Problem("min(R - E, 12 - (R - E))", MARGIN.variables)
    assert "does not confirm" in implied_factors(twice, check=rw.assess(twice, seed=1)).notes[0]
    assert implied_factors(MARGIN.with_doubts("Check R.")).notes == ("Check R.",)


@pytest.mark.parametrize("fractiles", [{"R": 5}, {"R": 0}, {"R": "5 %"}, {"R": None}, {"r": 0.05}, [0.05]])
def test_bad_fractiles_are_refused(fractiles):
    with pytest.raises(rw.InputError, match="ractile"):
        implied_factors(MARGIN, fractiles)


def test_a_variable_keeps_the_fractile_by_which_it_was_given():
    variables = {
        "R": rw.Lognormal.from_fractile("fk", 0.02, cov=0.1),
        "Q": rw.Normal.from_fractile(10, 0.95, cov=0.2),
    }
    factors = implied_factors(rw.Problem("R - Q", {**variables, "fk": 15}))
    assert dict(factors.fractile) == {"R": 0.02, "Q": 0.95}
    assert dict(factors.characteristic) == pytest.approx({"R": 15, "Q": 10})
