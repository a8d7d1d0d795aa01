"""Problems with conditional variables, against SciPy's distributions, quadrature and closed forms."""

import math
import pickle

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import relwidgets as rw
from relwidgets import solvers
from relwidgets.model.solving import covariance_of, marginal_of, means_of, parameters_of

HEIGHT = stats.weibull_min(1.6, scale=2.8)
ZETA = math.sqrt(math.log(1.01))
WAVES = {
    "T": rw.Lognormal("4 + c*sqrt(H)", cov=0.1),
    "H": rw.Weibull.from_params(shape=1.6, scale=2.8),
    "c": 2,
}
BREAKING = rw.Problem("14 - T - 0.1*H", WAVES)
CHAIN = {"C": rw.Normal("B - A", std=2), "B": rw.Normal("2*A + 1", std=1), "A": rw.Normal(3, std=1.5)}


def period(h):
    return stats.lognorm(ZETA, scale=(4 + 2 * np.sqrt(h)) / math.sqrt(1.01))


def over_heights(function):
    return integrate.fixed_quad(lambda s: function(s**2) * HEIGHT.pdf(s**2) * 2 * s, 0, 5.5, n=200)[0]


WAVE_PF = over_heights(lambda h: period(h).sf(14 - 0.1 * h))


def test_form_finds_the_nearest_point_of_rosenblatts_transformation():
    def distance(u):
        h = HEIGHT.isf(stats.norm.sf(u))
        return math.hypot(u, stats.norm.isf(period(h).sf(14 - 0.1 * h)))

    nearest, result = optimize.minimize_scalar(distance, bounds=(0, 6)), rw.form(BREAKING)
    assert result.beta == pytest.approx(nearest.fun, abs=1e-6)
    assert result.u["H"] == pytest.approx(nearest.x, abs=1e-3)
    assert rw.sorm(BREAKING).pf == pytest.approx(WAVE_PF, rel=0.02)


@pytest.mark.parametrize(
    "sampler",
    [rw.assess, solvers.importance_sampling, solvers.outside_sphere, solvers.directional_simulation],
)
def test_samplers_agree_with_quadrature(sampler):
    assert sampler(BREAKING, seed=1).pf == pytest.approx(WAVE_PF, rel=0.1)


@pytest.mark.exhaustive
def test_the_bivariate_exponential_of_hohenbichler_and_rackwitz():
    """Given X1, X2 is the sum of one exponential variable and of another that is present at times."""
    stage = rw.Exponential("1/(1 + X1)")
    variables = {"X1": rw.Exponential(1), "A": stage, "B": stage.present("1/(1 + X1)")}
    problem = rw.Problem("18 - 3*X1 - 2*(A + B)", variables)

    def failing(x1):
        x2 = 9 - 1.5 * x1
        return math.exp(-x1) * (1 + x2) * math.exp(-x2 * (1 + x1))

    exact = integrate.quad(failing, 0, 6)[0] + math.exp(-6)
    assert rw.assess(problem, seed=1).pf == pytest.approx(exact, rel=0.06)
    assert rw.monte_carlo(problem, 400_000, seed=1).pf == pytest.approx(exact, rel=0.12)
    means, stds, _ = covariance_of(problem)
    assert (means[1] + means[2], stds[0]) == pytest.approx((1, 1), rel=1e-3)


@pytest.mark.parametrize("order", ["ABC", "CBA", "BCA"])
def test_a_normal_chain_is_exact_in_any_order(order):
    problem = rw.Problem("20 - B - C", {name: CHAIN[name] for name in order})
    beta = (20 - 11) / math.sqrt(4.5**2 + 2**2 + 2**2)  # B + C = 3A + 2 + 2u + 2v
    assert (rw.form(problem).beta, rw.fosm(problem).beta) == pytest.approx((beta, beta), rel=1e-6)
    assert means_of(problem) == pytest.approx({"A": 3, "B": 7, "C": 4})
    assert pickle.loads(pickle.dumps(problem)) == problem


def test_a_parent_may_be_correlated_and_a_child_may_not():
    variables = CHAIN | {"D": rw.Normal(0, std=1), "E": rw.Normal(0, std=1)}
    problem = rw.Problem("20 - B - D - E", variables, {("A", "D"): 0.6, ("D", "E"): 0.2})
    beta = 13 / math.sqrt(10 + 1 + 1 + 2 * 0.6 * 3 + 2 * 0.2)
    assert (rw.form(problem).beta, rw.fosm(problem).beta) == pytest.approx((beta, beta), rel=1e-6)
    with pytest.raises(rw.InputError, match=r"B .*depend"):
        rw.Problem("20 - B", variables, {("B", "D"): 0.5})


def test_a_long_chain_has_its_moments():
    walk = {"x0": rw.Normal(0, std=1)} | {f"x{i + 1}": rw.Normal(f"x{i}", std=1) for i in range(8)}
    assert rw.fosm(rw.Problem("9 - x8", walk)).beta == pytest.approx(3, rel=2e-3)


def test_the_marginal_distribution():
    law, mean = marginal_of(BREAKING, "T"), over_heights(lambda h: period(h).mean())
    assert law.mean == pytest.approx(mean, rel=1e-6)
    assert law.std**2 == pytest.approx(over_heights(lambda h: period(h).moment(2)) - mean**2, rel=1e-5)
    assert law.pdf(8) == pytest.approx(over_heights(lambda h: period(h).pdf(8)), rel=1e-5)
    assert over_heights(lambda h: period(h).sf(law.ppf(0.98))) == pytest.approx(0.02, rel=2e-3)


def test_a_batch_is_its_rows():
    changes = {"c": [1.5, 2, 2.5], "T.cov": [0.2, 0.1, 0.05], "H.mean": [2, 3, 4]}
    batch = BREAKING.replace(changes)
    for solver in (rw.form, rw.fosm):
        rows = [solver(BREAKING.replace({k: v[i] for k, v in changes.items()})).beta for i in range(3)]
        assert solver(batch).beta == pytest.approx(rows, rel=1e-6)


def test_formulas_of_constants_make_an_ordinary_variable():
    variables = {"R": rw.Normal("2*k", cov=0.1), "E": rw.Normal(4, std=1), "k": 5}
    problem = rw.Problem("R - E", variables, {("R", "E"): 0.5})

    def beta(k):
        return (2 * k - 4) / np.sqrt(0.04 * k**2 + 1 - 0.2 * k)

    assert problem.laws["R"] == rw.Normal(10, cov=0.1)
    assert list(rw.sweep(problem, {"k": [4, 6]}).beta) == pytest.approx(beta(np.array([4, 6])))
    assert beta(rw.solve_for(problem, "k", 3.8)) == pytest.approx(3.8, abs=1e-4)
    assert problem.replace({"R.std": 2}).replace({"k": 6}).laws["R"] == rw.Normal(12, std=2)
    rates = solvers.sensitivities(problem).derivative
    assert rates["k"] == pytest.approx((beta(5.001) - beta(4.999)) / 0.002, rel=1e-4)
    assert rates["R.mean"] == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"T": rw.Normal("H", std=1), "H": rw.Normal(1, std="T")}, "circle.*std of H uses T"),
        ({"T": rw.Normal("T", std=1)}, "circle: the mean of T uses T"),
        ({"T": rw.Normal(1, std="hs").shifted(1), "Hs": 1}, "T: its std uses 'hs'.*Did you mean 'Hs'"),
        ({"T": rw.Normal(1, std="H"), "H": rw.Normal(-1, std=1)}, "T, at the median of H: The std"),
        ({"T": rw.Lognormal("H", cov=0.1), "H": -1}, "T: The mean"),
    ],
)
def test_a_fault_is_named(variables, message):
    with pytest.raises(rw.InputError, match=message):
        rw.Problem("9 - T", variables)


def never_nan(T):
    assert np.isfinite(T).all()
    return 9 - T


@pytest.mark.parametrize("g", ["where(T > 9, -1, 1)", never_nan])
def test_g_is_undefined_where_a_parameter_leaves_its_range(g):
    problem = rw.Problem(g, {"T": rw.Normal(5, std="H"), "H": rw.Normal(1, std=0.5)})
    sampled, checked = rw.monte_carlo(problem, 50_000, seed=1), rw.assess(problem, seed=1)
    assert sampled.undefined / sampled.n == pytest.approx(stats.norm.sf(2), rel=0.15)
    assert not checked.established
    smooth = rw.Problem("9 - T", problem.variables)
    for result in (sampled, checked, rw.fosm(smooth), rw.form(smooth)):
        assert any("T has no distribution where H" in note and "std" in note for note in result.notes)


def test_a_parents_doubts_travel():
    problem = rw.Problem("14 - T", WAVES | {"H": WAVES["H"].with_doubts("In feet?")})
    assert problem.doubts == ("H: In feet?",)


def test_a_box_on_a_parent_acts_through_its_child():
    problem, low, high = rw.Problem("15 - B", CHAIN), rw.Normal(3, std=1.5), rw.Normal(4, std=1.5)
    bounds = solvers.pf_bounds(problem, {"A": solvers.PBox(low, high)}, seed=1)
    assert bounds.beta == pytest.approx((6 / math.sqrt(10), 8 / math.sqrt(10)), abs=0.03)
    with pytest.raises(rw.InputError, match="B depends on other variables"):
        solvers.pf_bounds(problem, {"B": solvers.PBox(low, high)})


def test_nothing_is_random_if_no_link_is():
    problem = rw.Problem("T - 3", {"T": rw.Normal("2*H", std=0), "H": rw.Normal(1, std=0)})
    assert rw.assess(problem).pf == 1


def test_every_listed_address_is_read_and_written():
    crane = rw.Gumbel(2, cov=0.3).truncated(high=5).present(0.3)
    native = rw.Gumbel.from_params(loc="H", scale=0.5).shifted(1)
    problem = rw.Problem("20 - Q - T - W", WAVES | {"Q": crane, "W": native, "X": rw.Exponential(1)})
    assert set(parameters_of(problem)) == {
        *("c", "T.cov", "H.mean", f"H.{WAVES['H'].given}", "X.mean", "W.of.scale", "W.shift"),
        *("Q.of.mean", "Q.of.cov", "Q.high", "Q.probability"),
    }
    for address in [*parameters_of(problem), "Q.of.std", "Q.mean"]:
        value = 1.1 * problem.parameter(address)
        assert problem.replace({address: value}).parameter(address) == pytest.approx(value)
    assert problem.replace({"Q.of.mean": 3}).laws["Q"] == rw.Gumbel(3, cov=0.3).truncated(high=5).present(0.3)
    with pytest.raises(rw.InputError, match=r"no parameter 'T\.mean'"):
        problem.replace({"T.mean": 3})
