import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

import relwidgets as rw
from relwidgets.engineering import load_combination as lc
from relwidgets.engineering.load_combination import Pulses

R = rw.Lognormal(220, cov=0.1)
LOADS = {"Q": Pulses(rw.Gumbel(30, std=12), 5), "S": Pulses(rw.Gumbel(20, std=8), 1)}


def test_the_reference_values():
    rules = lc.compare_rules(R, LOADS, 50)
    found = rules.exact, rules.turkstra["Q"], rules.point_in_time["Q"], rules.turkstra["S"], rules.maxima
    assert found == approx((4.482, 4.483, 4.706, 4.644, 4.145), abs=1e-3)
    assert rules.point_in_time["S"] == rules.turkstra["S"]
    assert "β = 4.48" in repr(rules)
    assert rules.to_frame().beta["both maxima"] == rules.maxima


@pytest.mark.parametrize("spreads", [(1, 1, 1), (1e-3, 5, 1), (4, 1e-4, 0), (0, 0, 3)])
@pytest.mark.parametrize("beta", [-3, 0.5, 7.5])
def test_one_pulse_of_normal_loads_gives_cornells_index(spreads, beta):
    a, b, r = spreads
    loads = {"A": Pulses(rw.Normal(3, std=a), 1), "B": Pulses(rw.Normal(-1, std=b), 1)}
    resistance = rw.Normal(9 + beta * math.hypot(a, b, r, 2), std=r)
    assert lc.exact_beta(resistance, loads, 1, permanent=rw.Normal(7, std=2)) == approx(beta, abs=1e-3)


@pytest.mark.parametrize("years", [1 / 365, 2.5, 50])
def test_daily_pulses_against_quadrature(years):
    loads = {"A": Pulses(rw.Normal(10, std=2), 1), "B": Pulses(rw.Exponential(1), 1 / 365)}

    def exceeded(days):
        def integrand(a):
            return stats.norm.pdf(a, 10, 2) * -np.expm1(days * np.log1p(-np.exp(a - 30)))

        return integrate.quad(integrand, -10, 29.999, epsabs=0)[0]

    whole, rest = divmod(round(years * 365 + 0.1), 365)
    pf = 1 - (1 - exceeded(365)) ** whole * (1 - exceeded(rest))
    assert lc.exact_beta(rw.Normal(30, std=0), loads, years) == approx(stats.norm.isf(pf), abs=1e-3)


def test_loads_that_are_either_on_or_off_fail_only_when_they_coincide():
    crane, wind = (rw.Normal(10, std=0).present(p) for p in (0.01, 0.001))
    loads = {"A": Pulses(crane, 2), "B": Pulses(wind, 0.5)}
    pf = 1 - (1 - 0.01 * (1 - 0.999**4)) ** 10
    assert lc.exact_beta(rw.Uniform.between(12, 18), loads, 20) == approx(stats.norm.isf(pf), abs=0.01)


@pytest.mark.parametrize(
    ("slow", "fast"),
    [
        (rw.Gamma(30, cov=0.8), rw.Weibull(20, cov=0.5).present(0.3)),
        (rw.Frechet(25, cov=0.4), rw.Uniform.between(20, 30).present(0.1)),
        (rw.Uniform.between(40, 70).present(0.2), rw.Lognormal(20, cov=0.4).present(0.5)),
        (rw.StudentT.from_params(df=2, loc=30, scale=2), stats.rayleigh(scale=14)),
    ],
)
def test_any_distributions_against_simulated_lives(slow, fast):
    loads, size = {"A": Pulses(slow, 3), "B": Pulses(fast, 1)}, 100_000
    resistance = rw.Lognormal(100, cov=0.15)
    a, b = loads["A"].of.sample((size, 3), 1), loads["B"].of.sample((size, 7), 2)
    pf = np.mean((np.repeat(a, 3, axis=1)[:, :7] + b).max(axis=1) > resistance.sample(size, 3))
    assert pf > 0.005
    assert stats.norm.sf(lc.exact_beta(resistance, loads, 7)) == approx(pf, abs=4 * math.sqrt(pf / size))


@pytest.mark.parametrize("seed", range(12))
def test_the_rules_bracket_the_exact_beta_which_falls_with_time(seed):
    rng = np.random.default_rng(seed)
    families = rng.choice([rw.Gumbel, rw.Gamma, rw.Lognormal, rw.Normal, rw.Weibull], 2)
    a, b = (family(rng.uniform(10, 40), cov=rng.uniform(0.2, 0.7)) for family in families)
    loads = {"A": Pulses(a, rng.choice([1, 2, 10])), "B": Pulses(b.present(rng.uniform(0.1, 1)), 0.5)}
    rules = lc.compare_rules(rw.Lognormal(170, cov=0.15), loads, 50)
    order = [rules.maxima, rules.exact, min(rules.turkstra.values()), min(rules.point_in_time.values())]
    assert np.diff(order).min() > -2e-3
    swapped = dict(reversed(loads.items()))
    over_time = lc.exact_beta(rw.Lognormal(170, cov=0.15), swapped, [1, 3, 11, 50])
    assert np.diff(over_time).max() < 0
    assert over_time[-1] == approx(rules.exact)


def test_a_beta_out_of_reach_is_infinite():
    assert lc.exact_beta(rw.Lognormal(2000, cov=0.1), LOADS, 50) == math.inf
    assert lc.exact_beta(rw.Lognormal(2, cov=0.1), LOADS, 50) == -math.inf
    assert "|β| > 8" in repr(lc.compare_rules(rw.Lognormal(2000, cov=0.1), LOADS, 50))


def gumbel(mean, std, pulses):
    scale = std * math.sqrt(6) / math.pi
    return stats.gumbel_r(mean + scale * (math.log(pulses) - np.euler_gamma), scale)


def test_psi_from_design_points_that_scipy_finds():
    def design_point(q, s):
        def squared(x):
            u_r = (math.log(sum(x) / 220) + math.log(1.01) / 2) / math.sqrt(math.log(1.01))
            return u_r**2 + stats.norm.isf(q.sf(x[0])) ** 2 + stats.norm.isf(s.sf(x[1])) ** 2

        return optimize.minimize(squared, [100, 50]).x

    q_leads = design_point(gumbel(30, 12, 10), gumbel(20, 8, 5))
    s_leads = design_point(gumbel(30, 12, 1), gumbel(20, 8, 50))
    expected = {"Q": s_leads[0] / q_leads[0], "S": q_leads[1] / s_leads[1]}
    assert lc.combination_factors(R, LOADS, 50) == approx(expected, abs=1e-3)


def test_psi_from_fixed_alphas_follows_the_standards_formula_for_gumbel():
    for name, psi in lc.fixed_alpha_factors(LOADS, 50, 4.3).items():
        v = LOADS[name].maximum(50).cov
        low, high = (0.577 + math.log(-stats.norm.logcdf(share * 4.3)) for share in (0.28, 0.7))
        assert psi == approx((1 - 0.78 * v * (low + math.log(10))) / (1 - 0.78 * v * high), abs=1e-3)


def test_turkstras_cases_are_problems_with_the_permanent_load():
    permanent = rw.Normal(40, std=4)
    case = lc.turkstra_cases(R, LOADS, 50, permanent=permanent, point_in_time=True)["Q"]
    integrated = lc.compare_rules(R, LOADS, 50, permanent=permanent).point_in_time["Q"]
    assert rw.assess(case, seed=1).beta == approx(integrated, abs=0.02)


def test_a_history_keeps_its_pulses():
    snow = Pulses(rw.Gamma(20, std=8), 1 / 12)
    assert snow.history(5, seed=3).tolist() == snow.history(50, seed=3)[:60].tolist()
    assert snow.history(2000, seed=3).mean() == approx(20, abs=0.2)


def test_doubts_reach_the_notes():
    assert lc.compare_rules(R.with_doubts("In kips?"), LOADS, 50).notes == ("In kips?",)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Pulses(30, 5), "A pulse must be a distribution"),
        (lambda: Pulses(rw.Gumbel([1, 2], std=1), 5), "plain numbers"),
        (lambda: Pulses(rw.Gumbel("2*H", std=1), 5), "plain numbers"),
        (lambda: Pulses(R, 0), "interval is 0"),
        (lambda: Pulses(R, 1e-9).history(50), "more than 10,000,000 pulses"),
        (lambda: lc.exact_beta(R, LOADS, -1), "reference period is -1"),
        (lambda: lc.exact_beta(220, LOADS, 50), "resistance must be a distribution"),
        (lambda: lc.exact_beta(R, list(LOADS.values()), 50), "two loads by name"),
        (lambda: lc.exact_beta(R, LOADS | {"S": Pulses(R, 2)}, 50), "whole multiple"),
        (lambda: lc.compare_rules(R, LOADS, [1, 50]), "one number"),
        (lambda: lc.turkstra_cases(R, {"R": LOADS["Q"], "S": LOADS["S"]}, 50), "cannot be called 'R'"),
        (lambda: lc.fixed_alpha_factors(LOADS | {"S": Pulses(R.present(1e-6), 1)}, 50), "has no ψ0"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(rw.InputError, match=words):
        call()
