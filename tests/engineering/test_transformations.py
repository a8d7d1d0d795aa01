import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import relwidgets as rw
from relwidgets.engineering import transformations as tr

HEIGHT = rw.Weibull(3 * math.gamma(1.5), std=3 * math.sqrt(1 - math.pi / 4))  # shape 2, scale 3
WAVES = rw.Problem("90 - H*T", {"H": HEIGHT, "T": rw.Lognormal("4 + 2*sqrt(H)", cov=0.1)})
SKEWED = rw.Lognormal(1, cov=0.5)
CRANE = rw.Gumbel(5, std=1).present(0.3)
DISTRIBUTIONS = [
    *(family(10, std=2) for family in (rw.Normal, rw.Lognormal, rw.Gumbel, rw.GumbelMin, rw.Gamma)),
    *(family(10, std=2) for family in (rw.Weibull, rw.Frechet, rw.Uniform)),
    rw.Triangular.between(2, 6, mode=3),
    rw.StudentT.from_params(df=2, loc=30, scale=2),
    rw.GEV.from_params(loc=30, scale=5, shape=0.1),
    rw.Hermite(0, std=1, skewness=1, kurtosis=6),
    rw.Normal(1, std=1).truncated(low=0),
    rw.Lognormal(24, std=4).shifted(6),
    CRANE,
]


def test_the_equivalent_normal_of_a_gumbel_load():
    scale = 20 * math.sqrt(6) / math.pi
    for load in (rw.Gumbel(100, std=20), stats.gumbel_r(100 - np.euler_gamma * scale, scale)):
        normal = tr.equivalent_normal(load, 160)
        assert (normal.mean, normal.std) == approx((67.61, 40.88), abs=0.005)
        assert normal.to_u(160) == approx(2.2602, abs=5e-5)


def test_that_of_a_lognormal_has_a_closed_form_far_into_both_tails():
    x, zeta = np.geomspace(1e-3, 1e3, 9), math.sqrt(math.log(1.25))
    normal = tr.equivalent_normal(SKEWED, x)
    assert normal.std == approx(x * zeta)
    assert normal.mean == approx(x * (1 - np.log(x) - zeta**2 / 2))


@pytest.mark.parametrize("distribution", DISTRIBUTIONS, ids=repr)
def test_it_is_the_tangent_of_x_over_u(distribution):
    u = np.random.default_rng(1).uniform(0.6 if distribution is CRANE else -3.5, 3.5, 20)
    normal = tr.equivalent_normal(distribution, distribution.from_u(u))
    assert normal.from_u(u) == approx(distribution.from_u(u), rel=1e-7)
    slope = (distribution.from_u(u + 1e-4) - distribution.from_u(u - 1e-4)) / 2e-4
    assert normal.std == approx(slope, rel=1e-5)


def test_at_the_design_point_two_normals_give_the_beta_of_form():
    laws = {"R": rw.Lognormal(200, cov=0.1), "E": rw.Gumbel(100, std=20)}
    result = rw.form(rw.Problem("R - E", laws))
    R, E = (tr.equivalent_normal(law, result.design_point[name]) for name, law in laws.items())
    assert (R.mean - E.mean) / math.hypot(R.std, E.std) == approx(result.beta, abs=1e-5)


def test_a_doubt_travels_with_it():
    assert tr.equivalent_normal(SKEWED.with_doubts("In psf?"), 2).doubts == ("In psf?",)


@pytest.mark.parametrize(("rho", "normal"), [(0.5, 0.527835), (0.995, 0.995516), (0, 0), (-0.7, -0.862099)])
def test_nataf_for_two_lognormals(rho, normal):
    assert math.log1p(rho / 4) / math.log(1.25) == approx(normal, abs=1e-6)
    assert tr.nataf_correlation(SKEWED, SKEWED, rho) == approx(normal, abs=1e-6)


def test_rosenblatt_for_waves():
    def period(h):
        return stats.lognorm(math.sqrt(math.log(1.01)), scale=(4 + 2 * math.sqrt(h)) / math.sqrt(1.01))

    height, result = stats.weibull_min(2, scale=3), rw.form(WAVES)
    assert result.beta == approx(3.4848, abs=1e-4)
    assert tr.u_of_x(WAVES, result.design_point) == approx([3.309, 1.094], abs=1e-3)
    assert tr.u_of_x(WAVES, {"H": 5, "T": 7}) == approx(stats.norm.ppf([height.cdf(5), period(5).cdf(7)]))
    exact, _ = integrate.fixed_quad(np.vectorize(lambda h: height.pdf(h) * period(h).sf(90 / h)), 4, 16, n=40)
    assert exact == approx(2.384e-4, rel=3e-4)
    assert rw.assess(WAVES, seed=1).pf == approx(exact, rel=0.05)


def test_u_of_x_undoes_x_of_u_with_correlated_and_conditional_variables():
    variables = {"T": rw.Lognormal("k + sqrt(H)", cov=0.1), "H": HEIGHT, "W": rw.Gumbel(20, std=4), "k": 4}
    problem = rw.Problem("90 - H*T - W", variables, {("H", "W"): 0.6})
    u = np.random.default_rng(2).normal(0, 2, (3, 4, 5))
    assert tr.u_of_x(problem, problem.x_of_u(u) | {"k": 4}) == approx(u)


def test_hermite_with_the_moments_of_gumbel():
    kappa, c3, c4 = tr.hermite_coefficients(1.1395, 5.4)
    assert (c3, c4) == approx((0.17354, 0.02495), abs=5e-6)
    assert kappa == approx(1 / math.sqrt(1 + 2 * c3**2 + 6 * c4**2))
    u = np.array([stats.norm.ppf(0.98), 3.8])
    assert kappa * (u + c3 * (u**2 - 1) + c4 * (u**3 - 3 * u)) == approx([2.593, 6.997], abs=5e-4)
    assert tr.hermite_coefficients(0, 3) == approx((1, 0, 0), abs=1e-9)


def test_the_cubic_has_the_moments_that_were_asked_for():
    u, weights = np.polynomial.hermite_e.hermegauss(10)
    for skewness, more in np.random.default_rng(3).uniform([-2, 0], [2, 10], (10, 2)):
        kurtosis = 3 + 1.8 * skewness**2 + more
        kappa, c3, c4 = tr.hermite_coefficients(skewness, kurtosis)
        x = kappa * (u + c3 * (u**2 - 1) + c4 * (u**3 - 3 * u))
        assert [np.average(x**k, weights=weights) for k in (2, 3, 4)] == approx([1, skewness, kurtosis])


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (tr.equivalent_normal, (SKEWED, -1), "cannot take the value -1"),
        (tr.equivalent_normal, (SKEWED, math.nan), "finite"),
        (tr.equivalent_normal, (rw.Normal(1, std=0), 1), "no spread"),
        (tr.equivalent_normal, (5, 1), "no spread"),
        (tr.equivalent_normal, (CRANE, 0), "probability of its own"),
        (tr.equivalent_normal, (rw.Uniform.between(2, 3).present(0.5), 1), "density at 1 is zero"),
        (tr.equivalent_normal, (WAVES.laws["T"], 7), "depends on H"),
        (tr.equivalent_normal, (rw.Normal([1, 2], std=1), [1, 2, 3]), "shape"),
        (tr.nataf_correlation, (SKEWED, SKEWED, -0.81), "unattainable.*between -0.8 and 1"),
        (tr.nataf_correlation, (SKEWED, SKEWED, 50), "unattainable"),
        (tr.nataf_correlation, (SKEWED, rw.Normal([1, 2], std=1), 0.5), "batch"),
        (tr.u_of_x, (WAVES, {"H": 4}), "needs a value for 'T'"),
        (tr.u_of_x, (WAVES, {"H": 4, "T": 7, "h": 1}), "no variable"),
        (tr.u_of_x, (WAVES, {"H": -4, "T": 7}), "H cannot take the value -4"),
        (tr.u_of_x, (WAVES, [4, 7]), "by name"),
        (tr.u_of_x, (rw.Problem("X - k", {"X": SKEWED, "k": 1}), {"X": 1, "k": 2}), "k is a constant"),
        (tr.hermite_coefficients, (0, 2.5), "too light"),
        (tr.hermite_coefficients, (2, 3), "No distribution"),
    ],
)
def test_bad_input_is_refused_with_its_cause(function, arguments, cause):
    with pytest.raises(rw.InputError, match=cause):
        function(*arguments)
