"""One contract for all seven samplers."""

import dataclasses
import math
import pickle

import numpy as np
import pytest
from benchmark_problems import CASES, standard
from scipy import stats
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.solvers.sampling.adaptive import adaptive_sampling
from relwidgets.solvers.sampling.estimate import SamplingResult
from relwidgets.solvers.sampling.importance import importance_sampling
from relwidgets.solvers.sampling.mixture import Component, Mixture, round_component
from relwidgets.solvers.sampling.monte_carlo import latin_hypercube, monte_carlo
from relwidgets.solvers.sampling.radial import directional_simulation, outside_sphere
from relwidgets.solvers.sampling.subset import subset_simulation
from relwidgets.solvers.sampling.tabulated import Tabulated

# Sizes that are quick, and at which an interval has some width to get wrong.
SMALL = {
    monte_carlo: 5000,
    latin_hypercube: 5000,
    importance_sampling: 1000,
    adaptive_sampling: 1000,
    outside_sphere: 1000,
    directional_simulation: 200,
    subset_simulation: 1000,
}
every = pytest.mark.parametrize("sampler", SMALL, ids=lambda sampler: sampler.__name__)
for_rare_events = pytest.mark.parametrize("sampler", list(SMALL)[2:], ids=lambda sampler: sampler.__name__)


def assert_near(result, pf):
    """Within twice the interval's reach, which one seed in ten thousand would miss."""
    low, high = result.interval
    assert 2 * low - result.pf <= pf <= 2 * high - result.pf
    assert high < 3 * low


@pytest.mark.exhaustive
@every
def test_the_interval_covers(sampler):
    case = CASES["RP22"]
    intervals = [sampler(case.problem, SMALL[sampler], seed=seed).interval for seed in range(200)]
    assert sum(low <= case.pf <= high for low, high in intervals) >= 180
    assert np.median([high / low for low, high in intervals]) < 4


@pytest.mark.exhaustive
def test_the_interval_covers_where_a_sampler_is_at_its_weakest():
    for sampler, n, name in (
        (subset_simulation, 1000, "Concrete beam"),
        (directional_simulation, 200, "RP107"),
    ):
        intervals = [sampler(CASES[name].problem, n, seed=seed).interval for seed in range(100)]
        assert sum(low <= CASES[name].pf <= high for low, high in intervals) >= 90


@for_rare_events
@pytest.mark.parametrize(
    "name",
    [
        "Concrete beam",
        "Four branches",
        *(pytest.param(name, marks=pytest.mark.exhaustive) for name in ("RP25", "RP28", "RP111")),
    ],
)
def test_rare_failures_in_several_regions(sampler, name):
    assert_near(sampler(CASES[name].problem, seed=1), CASES[name].pf)


@every
def test_correlation(sampler):
    laws = {"R": rw.Lognormal(10, cov=0.5), "S": rw.Lognormal(4, cov=0.5)}
    pf = ndtr(-math.log(2.5) / math.sqrt(2 * math.log(1.25) * (1 - 0.527835)))
    assert_near(sampler(rw.Problem("R - S", laws, {("R", "S"): 0.5}), seed=1), pf)


@every
def test_the_median_point_fails(sampler):
    result = sampler(rw.Problem("R - S", {"R": rw.Normal(8, std=1), "S": rw.Normal(10, std=1)}), seed=1)
    assert_near(result, 0.92135)
    assert result.beta == pytest.approx(-1.41421, abs=0.05)


@every
def test_the_median_point_fails_but_little_else(sampler):
    assert_near(sampler(rw.Problem("x1^2 + x2^2 - 0.04", standard(2)), seed=1), 1 - math.exp(-0.02))


@every
def test_no_failure_gives_a_bound(sampler):
    problem = rw.Problem("R - S", {"R": rw.Uniform.between(2, 3), "S": rw.Uniform.between(0, 1)})
    result = sampler(problem, 10_000, seed=1)
    assert (result.failures, result.pf) == (0, 0)
    assert result.interval == pytest.approx((0, 1 - 0.025**1e-4))
    assert result.beta == pytest.approx(stats.norm.isf(result.interval[1]))
    assert "β > 3.38, pf < 3.69 × 10⁻⁴" in repr(result)
    assert "No sample failed" in result.notes[0]


@every
def test_every_sample_fails(sampler):
    result = sampler(rw.Problem("X - 5000", {"X": rw.Normal(0, std=1)}), SMALL[sampler], seed=1)
    assert (result.pf, result.interval[1]) == (1, 1)
    assert -math.inf < result.beta < -2


@every
def test_undefined_samples_are_owned_up_to(sampler):
    result = sampler(rw.Problem("2 - sqrt(X)", {"X": rw.Normal(1, std=1)}), seed=1)
    assert_near(result, ndtr(-3))
    assert result.undefined > 0
    assert result.notes[0].startswith("g is undefined for ")
    assert float(result.notes[0].split()[4]) == pytest.approx(15.9, abs=0.21)


@every
def test_a_function_that_is_not_vectorised_gives_what_its_formula_gives(sampler):
    def g(S, R):
        return math.sqrt(R) - S if S > 0 else math.sqrt(R)

    laws = {"R": rw.Lognormal(9, cov=0.2), "S": rw.Gumbel(2, cov=0.2), "unused": rw.Normal(0, std=1)}
    function, formula = (
        sampler(rw.Problem(f, laws), SMALL[sampler], seed=1) for f in (g, "sqrt(R) - max(S, 0)")
    )
    assert function.pf == pytest.approx(formula.pf, rel=1e-6)


@every
def test_one_frozen_result_that_the_seed_decides(sampler):
    problem, n = CASES["R − S"].problem, SMALL[sampler]
    result = sampler(problem, n, seed=7)
    assert type(result) is SamplingResult
    assert result.n == n or sampler is subset_simulation
    assert result.pf == sampler(problem, n, seed=7).pf != sampler(problem, n, seed=8).pf
    assert len({sampler(problem, n, seed=np.random.default_rng(1)).pf for _ in range(2)}) == 1
    assert result.to_frame().loc[result.method, "pf_high"] == result.interval[1]
    assert result.method in result._repr_html_()
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pf = 0


@every
def test_bad_input(sampler):
    problem = CASES["R − S"].problem
    for n in (0, 1000.5, "many", 1e13, math.nan):
        with pytest.raises(rw.InputError, match="number of samples"):
            sampler(problem, n)
    for seed in (-1, 0.5, "one"):
        with pytest.raises(rw.InputError, match="seed"):
            sampler(problem, 1000, seed=seed)
    with pytest.raises(rw.InputError, match="batch"):
        sampler(problem.replace({"R.mean": [4, 5]}))
    with pytest.raises(rw.InputError, match="only constants"):
        sampler(rw.Problem("R", {"R": 1}))


def test_a_hypercube_has_one_sample_in_each_stratum():
    problem = rw.Problem("X - 0.25", {"X": rw.Uniform.between(0, 1)})
    assert {latin_hypercube(problem, 1000, seed=seed).failures for seed in range(5)} == {250}


def test_directions_are_exact_for_shells():
    result = directional_simulation(CASES["Outside a circle"].problem, 100, seed=1)
    assert result.pf == pytest.approx(math.exp(-15), rel=1e-3)
    shell = rw.Problem("abs(x1^2 + x2^2 - 10) - 2", standard(2))
    assert directional_simulation(shell, 100, seed=1).pf == pytest.approx(
        math.exp(-4) - math.exp(-6), rel=1e-3
    )


@pytest.mark.parametrize(
    "law", [rw.Gamma(4, std=2), rw.Beta(0.3, std=0.1), rw.Gumbel(0, std=1), rw.Weibull(1, cov=0.2)], ids=repr
)
def test_a_table_moves_a_sample_by_next_to_nothing(law):
    u = np.random.default_rng(1).uniform(-6, 6, 10_000)
    transform = Tabulated(law)
    assert np.array_equal(transform(u), law.from_u(u))
    assert 0 < np.abs(law.to_u(transform(u)) - u).max() < 1e-5
    far = np.array([-30, -10, 10, 12.5])
    assert np.array_equal(transform(far), law.from_u(far))


def test_a_mixture_draws_from_the_density_that_it_weights_by():
    axis, scale, mean = np.array([[0.6, 0.8, 0]]), np.array([0.5, 2, 1]), np.array([1.0, -2, 3])
    mixture = Mixture(
        [Component(mean, scale, axis, np.array([0.3])), round_component(-mean)], np.array([3.0, 1])
    )
    root = scale[:, None] * (np.eye(3) - 0.7 * axis.T @ axis)
    u = mixture.draw(np.random.default_rng(1), 100_000)
    normal = stats.multivariate_normal
    density = 0.75 * normal(mean, root @ root.T).pdf(u.T) + 0.25 * normal(-mean).pdf(u.T)
    assert np.allclose(mixture.log_weights(u), normal(np.zeros(3)).logpdf(u.T) - np.log(density))
    covariance = 0.75 * root @ root.T + 0.25 * np.eye(3) + 0.75 * np.outer(mean, mean)
    assert np.cov(u) == pytest.approx(covariance, abs=0.08)
