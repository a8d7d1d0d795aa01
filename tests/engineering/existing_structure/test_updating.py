"""Bayes' rule against the reference values, conjugate closed forms and SciPy's quadrature."""

import itertools
import math
import pickle

import numpy as np
import pytest
from scipy import integrate, stats

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import dumps, loads, maximum_of
from relwidgets.engineering import existing_structure as es
from relwidgets.engineering import partial_factors

R, E = rw.Normal(100, std=15), rw.Gumbel(45, std=8)
LOGNORMAL = rw.Lognormal(100, cov=0.15)
U = np.linspace(-8, 8, 33)
PRIORS = {
    "lognormal": LOGNORMAL,
    "Weibull": rw.Weibull(100, cov=0.15),
    "uniform": rw.Uniform.between(60, 130),
    "beta": rw.Beta(100, std=15, bounds=(55, 140)),
    "Student": rw.StudentT.from_params(df=4, loc=100, scale=10),
    "truncated": R.truncated(70, 125),
    "shifted": rw.Lognormal(50, std=15).shifted(50),
    "empirical": rw.Empirical([87, 121, 74, 128, 98, 103, 77, 112, 91, 109]),
    "atom": rw.Lognormal(20, cov=0.3).present(0.6).shifted(85),
    "maximum": maximum_of(rw.Normal(80, std=15), 5),
    "updated": es.after_survival(LOGNORMAL, E, years=10),
}
EVIDENCE = {
    "measured": (
        lambda prior: es.after_measurements(prior, [88, 96], error=10),
        lambda x: stats.norm.pdf(88, x, 10) * stats.norm.pdf(96, x, 10),
    ),
    "survived": (lambda prior: es.after_survival(prior, E, years=50), lambda x: E.cdf(x) ** 50),
}


@pytest.mark.parametrize(
    ("load", "beta", "risk"), [(60, 3.121, 0.0038), (70, 3.277, 0.023), (80, 3.498, 0.091)]
)
def test_a_proof_load_gives_the_reference_values(load, beta, risk):
    assert es.exact_beta(es.after_proof_load(R, load), E) == pytest.approx(beta, abs=5e-4)
    test = es.proof_test(R, E, load)
    assert test.beta == pytest.approx(beta, abs=5e-4)
    assert float(f"{test.risk:.2g}") == risk


@pytest.mark.parametrize(
    ("values", "moments", "beta"),
    [(105, (103.46, 8.32), 3.681), ([98, 105, 112], (104.35, 5.39), 3.846), ([85] * 3, (86.94, 5.39), 3.096)],
)
@pytest.mark.parametrize("prior", [R, R.shifted(0)], ids=["closed", "numerical"])
def test_measurements_give_the_reference_values(prior, values, moments, beta):
    posterior = es.after_measurements(prior, values, error=10)
    assert (posterior.mean, posterior.std) == pytest.approx(moments, abs=5e-3)
    assert es.exact_beta(posterior, E) == pytest.approx(beta, abs=5e-4)


@pytest.mark.parametrize(("years", "beta"), [(0, 2.994), (1, 3.022), (20, 3.164), (50, 3.245)])
def test_survival_gives_the_reference_values(years, beta):
    assert es.exact_beta(es.after_survival(R, E, years=years), E) == pytest.approx(beta, abs=5e-4)


@pytest.mark.parametrize("error", [1e-3, 0.3, 10, 1e4])
def test_the_numerical_posterior_is_the_conjugate_one_far_into_both_tails(error):
    precision = 1 / 15**2 + 1 / error**2
    mean, std = (100 / 15**2 + 63 / error**2) / precision, precision**-0.5
    posterior = es.after_measurements(stats.norm(100, 15), 63, error=error)
    assert (posterior.from_u(U) - mean) / std == pytest.approx(U, abs=2e-5)
    assert posterior.to_u(mean + std * U) == pytest.approx(U, abs=2e-5)
    assert posterior.pdf(mean + std * U) == pytest.approx(stats.norm.pdf(U) / std, rel=1e-4)
    assert (posterior.from_u([-25, 25]) - mean) / std == pytest.approx([-25, 25], abs=0.01)
    assert ((posterior.mean - mean) / std, posterior.std / std) == pytest.approx((0, 1), abs=2e-5)


@pytest.mark.parametrize("name", ["lognormal", "uniform", "Student", "truncated", "empirical"])
def test_surviving_n_loads_like_itself_makes_it_the_largest_of_n_plus_one(name):
    prior, u = PRIORS[name], np.linspace(-6, 6, 25)
    posterior = es.after_survival(prior, prior, years=7)
    assert posterior.to_u(maximum_of(prior, 8).from_u(u)) == pytest.approx(u, abs=1e-4)


def test_an_uncertain_proof_load_gives_the_skew_normal():
    posterior = es.after_proof_load(R, rw.Normal(100, std=5))
    known = stats.skewnorm(3, 100, 15)
    x = np.array([80, 90, 100, 120, 150])
    assert posterior.cdf(x) == pytest.approx(known.cdf(x), rel=1e-4)
    assert (posterior.mean, posterior.std) == pytest.approx((known.mean(), known.std()), rel=1e-5)
    assert posterior.skewness == pytest.approx(known.stats("s"), abs=1e-3)


@pytest.mark.parametrize("kind", EVIDENCE)
@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.exhaustive] * (name == "beta")) for name in PRIORS]
)
def test_any_prior_agrees_with_plain_integration(name, kind):
    prior, (update, likelihood) = PRIORS[name], EVIDENCE[kind]
    posterior = update(prior)
    z = np.linspace(-12, 12, 24_001)
    x = prior.from_u(z)
    with np.errstate(all="ignore"):
        weights = np.nan_to_num(stats.norm.pdf(z) * likelihood(x))
    weights /= weights.sum()
    mean = weights @ x
    assert (posterior.mean, posterior.std) == pytest.approx(
        (mean, math.sqrt(weights @ (x - mean) ** 2)), rel=1e-3
    )
    assert es.exact_beta(posterior, E) == pytest.approx(stats.norm.isf(weights @ E.sf(x)), abs=1e-4)
    values = posterior.from_u(U)
    assert np.all(np.diff(values) >= 0)
    assert prior.from_u(-np.inf) <= values[0] < values[-1] <= prior.from_u(np.inf)


def test_an_atom_stays_one_with_the_mass_that_bayes_gives_it():
    prior = PRIORS["atom"]
    posterior = es.after_measurements(prior, 92, error=6)
    rest = integrate.quad(lambda x: prior.pdf(x) * stats.norm.pdf(92, x, 6), 85, 200)[0]
    atom = 0.4 * stats.norm.pdf(92, 85, 6)
    assert (posterior.cdf(84.999), posterior.cdf(85)) == pytest.approx((0, atom / (atom + rest)), abs=1e-5)
    assert np.mean(posterior.sample(20_000, seed=1) == 85) == pytest.approx(atom / (atom + rest), abs=0.01)


@pytest.mark.parametrize("load", [rw.Uniform.between(70, 110), rw.Gumbel(30, std=8).present(0.2).shifted(80)])
def test_a_load_with_a_bound_or_an_atom_is_followed(load):
    def mass(low, high):
        return integrate.quad(lambda x: R.pdf(x) * load.cdf(x) ** 3, low, high, points=[80, 110], epsabs=0)[0]

    posterior = es.after_survival(R, load, years=3)
    assert posterior.cdf(69.9) == 0
    assert posterior.cdf(80.5) == pytest.approx(mass(70, 80.5) / mass(70, 250), rel=1e-4)


def test_updates_chain_in_any_order():
    steps = [*(update for update, _ in EVIDENCE.values()), lambda prior: es.after_proof_load(prior, 82)]
    u = np.linspace(-5, 6, 12)
    first, *others = (a(b(c(LOGNORMAL))) for a, b, c in itertools.permutations(steps))
    for other in others:
        assert other.to_u(first.from_u(u)) == pytest.approx(u, abs=2e-4)
    twice = es.after_survival(es.after_survival(R, E, years=20), E, years=30)
    assert twice.to_u(es.after_survival(R, E, years=50).from_u(U)) == pytest.approx(U, abs=1e-4)


def test_evidence_of_survival_never_lowers_beta():
    rng = np.random.default_rng(4)
    for family in (rw.Normal, rw.Lognormal, rw.Weibull, rw.Gamma, rw.Uniform):
        prior, load = family(100, cov=rng.uniform(0.05, 0.25)), rw.Gumbel(rng.uniform(30, 70), cov=0.2)
        betas = [es.exact_beta(es.after_survival(prior, load, years=n), load) for n in (0, 1, 10, 100)]
        assert np.all(np.diff(betas) > -1e-5)
        assert np.all(np.diff(es.proof_test(prior, load, np.linspace(0, 110, 30)).beta) > -1e-5)


def test_a_posterior_without_a_variance_says_so():
    cauchy = stats.cauchy(100, 5)
    survived = es.after_survival(cauchy, E, years=5)
    assert not survived.has_moments and survived.mean == survived.median
    assert es.after_measurements(cauchy, 100, error=10).has_moments


@pytest.mark.parametrize("name", ["lognormal", "empirical", "atom"])
def test_the_solvers_take_a_posterior(name):
    posterior = es.after_survival(es.after_measurements(PRIORS[name], 85, error=10), E, years=20)
    problem, exact = rw.Problem("R - E", {"R": posterior, "E": E}), es.exact_beta(posterior, E)
    assert rw.form(problem).beta == pytest.approx(exact, abs=0.15)
    assert rw.assess(problem, seed=1).beta == pytest.approx(exact, abs=0.02)
    assert rw.form(problem.replace({"R.mean": [posterior.mean, 120]})).beta[0] == pytest.approx(
        rw.form(problem).beta
    )
    assert pickle.loads(pickle.dumps(problem)) == problem


def test_crude_sampling_of_the_history_agrees():
    rng, load = np.random.default_rng(2), rw.Gumbel(70, std=10)
    resistance = LOGNORMAL.sample(400_000, rng)
    stood = resistance[resistance > maximum_of(load, 10).sample(resistance.size, rng)]
    problem = rw.Problem("R - E", {"R": es.after_survival(LOGNORMAL, load, years=10), "E": load})
    assert rw.monte_carlo(problem, 400_000, seed=1).pf == pytest.approx(load.sf(stood).mean(), rel=0.05)


def test_the_explorer_and_its_python_take_a_posterior():
    posterior = es.after_proof_load(
        es.after_survival(es.after_measurements(LOGNORMAL, 95, error=9), E, years=9), 70
    )
    problem = rw.Problem("R - E", {"R": posterior, "E": E})
    page = rw.explore(problem)
    assert page.problem == problem and page.result.beta == pytest.approx(rw.form(problem).beta)
    page.close()
    names = {}
    exec(w.problem_code(problem, "pass"), names)
    assert names["problem"] == problem


@pytest.mark.exhaustive
def test_a_report_names_the_evidence(tmp_path):
    rw.report(rw.Problem("R - E", {"R": PRIORS["updated"], "E": E}), tmp_path / "beam.html")
    assert "Lognormal, updated by survival" in (tmp_path / "beam.html").read_text(encoding="utf-8")


def test_a_file_holds_what_has_a_closed_form_and_explains_the_rest():
    closed = es.after_proof_load(es.after_measurements(R, 105, error=10), 90)
    problem = rw.Problem("R - E", {"R": closed, "E": E})
    assert loads(dumps(problem)) == problem
    for posterior in (PRIORS["updated"], es.after_proof_load(PRIORS["updated"], 80)):
        with pytest.raises(rw.InputError, match=r"of R cannot be saved.*updated by evidence.*with the prior"):
            dumps(problem.replace({"R": posterior}))


@pytest.mark.parametrize("prior", [R, LOGNORMAL, rw.Normal(100, std=0)])
def test_doubts_are_kept(prior):
    doubted, load = prior.with_doubts("Old drawings."), E.with_doubts("A short record.")
    assert es.after_measurements(doubted, 99, error=5).doubts == ("Old drawings.",)
    assert es.after_proof_load(doubted, 80).doubts == ("Old drawings.",)
    assert es.after_survival(doubted, load, years=3).doubts == ("Old drawings.", "A short record.")


@pytest.mark.parametrize("prior", [R, R.shifted(0)])
def test_surprising_evidence_leaves_a_doubt_with_its_chance(prior):
    (doubt,) = es.after_measurements(prior, 100 - 4 * 17, error=8).doubts  # √(15² + 8²) = 17
    assert "3 × 10⁻⁵" in doubt
    assert "3 × 10⁻⁵" in es.after_proof_load(prior, 160).doubts[0]
    assert "far more than their error" in es.after_measurements(prior, [80, 100, 120], error=2).doubts[0]
    posterior = es.after_survival(prior, rw.Gumbel(140, std=8), years=50)
    assert not rw.assess(rw.Problem("R - E", {"R": posterior, "E": E}), seed=1).form_ok


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: es.after_measurements(LOGNORMAL, 105_000, error=10), "all but excludes.*units"),
        (lambda: es.after_measurements(R, -9, error=1), "excludes"),
        (lambda: es.after_measurements(PRIORS["uniform"], 150, error=1), "all but excludes"),
        (lambda: es.after_proof_load(PRIORS["uniform"], 131), "excludes passing a proof load of 131"),
        (
            lambda: es.after_survival(PRIORS["uniform"], rw.Uniform.between(140, 150), years=1),
            "excludes surviving",
        ),
        (lambda: es.after_measurements(R, [], error=1), "from 1 to"),
        (lambda: es.after_measurements(R, [100, None], error=1), "Value 2 .* missing"),
        (lambda: es.after_measurements(R, 100, error=0), "must be positive"),
        (lambda: es.after_measurements(R, 100, error=1e-9), "as a constant"),
        (lambda: es.after_survival(R, E, years=-1), "years is -1"),
        (lambda: es.after_survival(rw.Normal([90, 100], std=5), E, years=1), "one distribution at a time"),
        (lambda: es.after_proof_load(rw.Normal("2*H", std=5), 80), "depends on H"),
        (lambda: es.after_proof_load(R, "80"), "proof load must be a distribution"),
        (lambda: es.after_proof_load(R, math.nan), "finite"),
        (lambda: es.adjusted_factors(rw.Normal(100, std=40), E, 3.8), "Rd is -21.6"),
        (lambda: es.adjusted_factors(R, E, 3.8, (0.8, -0.7)), "Alphas"),
        (lambda: es.adjusted_factors(R, E, 3.8, partial_factors.Alphas(0.8, 0.7, 0.7)), "αQ is 0.7"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()


@pytest.mark.parametrize(("mean", "std"), [(45, 8), (-150, 20), (99, 0.001), (60, 0), (250, 8)])
def test_the_exact_beta_of_normal_variables(mean, std):
    beta = (100 - mean) / math.hypot(15, std)
    assert es.exact_beta(R, rw.Normal(mean, std=std)) == pytest.approx(beta, abs=2e-5)
    assert es.exact_beta(rw.Normal(mean, std=std), R) == pytest.approx(-beta, abs=2e-5)


def test_a_proof_load_above_every_possible_load_leaves_no_risk_in_service():
    test = es.proof_test(R, rw.Uniform.between(30, 70), [0, 75])
    assert math.isfinite(test.beta[0]) and test.beta[1] == math.inf
    assert es.proof_test(PRIORS["uniform"], 50, 70) == pytest.approx((1 / 7, math.inf))


def test_adjusted_factors_by_the_closed_formulas():
    check = es.adjusted_factors(R, E, 3.3, partial_factors.CONSERVATIVE)
    scale = 8 * math.sqrt(6) / math.pi
    load = stats.gumbel_r(45 - np.euler_gamma * scale, scale)
    assert check.gamma_M == pytest.approx((1 - 1.64485 * 0.15) / (1 - 0.6 * 3.3 * 0.15), rel=1e-5)
    assert check.gamma_Q == pytest.approx(load.ppf(stats.norm.cdf(0.9 * 3.3)) / load.ppf(0.98))
    assert check.to_frame().utilisation.item() == pytest.approx(check.Ed / check.Rd)


def test_with_its_own_alphas_a_member_is_fully_used_at_its_own_beta():
    posterior = PRIORS["updated"]
    beta = rw.form(rw.Problem("R - E", {"R": posterior, "E": E})).beta
    assert es.adjusted_factors(posterior, E, beta, None).utilisation == pytest.approx(1, abs=1e-4)
