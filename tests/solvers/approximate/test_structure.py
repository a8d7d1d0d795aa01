"""FORM and what builds on it, where variables are sometimes absent and where modes are in series."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr, ndtri

import relwidgets as rw
from relwidgets import solvers
from relwidgets.model.solving import mixing_of
from relwidgets.solvers.sampling.tabulated import Tabulated

U = rw.Normal(0, std=1)
CRANE = rw.Problem(
    "R - G - Q",
    {"R": rw.Lognormal(6, std=0.15), "G": rw.Normal(4.5, std=0.2), "Q": rw.Gumbel(0.5, std=0.2).present(0.3)},
)
LOADS = [
    stats.lognorm(0.05, scale=2),
    stats.lognorm(0.5),
    stats.expon(),
    stats.uniform(1, 1),
    stats.gamma(9, scale=0.2),
]


def axis(load, p, size=4000):
    """z and x of a positive load, from its probability of being exceeded. The first pair is its absence."""
    exceeded = ndtr(-np.linspace(-8, 8, size))
    z = np.append(min(0, ndtri(1 - p)), -ndtri(p * exceeded))
    return z, np.append(0, load.isf(exceeded))


def nearest(squares, g):
    """β of U + g, by trying every point."""
    return np.sqrt(np.min(squares + np.maximum(g, 0) ** 2))


def test_the_reference_case():
    assert rw.sorm(CRANE).pf == pytest.approx(9.70e-4, rel=0.01)
    assert rw.sorm(CRANE).notes == ()
    checked = rw.assess(CRANE, seed=1)
    assert checked.form_ok
    assert checked.pf == pytest.approx(9.70e-4, rel=0.05)
    present, absent = rw.design_points(CRANE)
    assert absent.beta == pytest.approx(rw.form(CRANE.replace({"Q": 0})).beta)
    assert present.design_point["Q"] > 1


@pytest.mark.parametrize(
    "name", ["importance_sampling", "adaptive_sampling", "subset_simulation", "outside_sphere"]
)
def test_samplers_are_right_with_an_atom(name):
    assert getattr(solvers, name)(CRANE, seed=1).pf == pytest.approx(9.70e-4, rel=0.15)


@pytest.mark.parametrize("load", LOADS)
def test_a_sweep_over_the_probability_is_true(load):
    probabilities = [1e-4, 0.003, 0.05, 0.3, 0.5, 0.8, 1]
    problem = rw.Problem("3.5 + U - Q", {"U": U, "Q": rw.Problem("Q", {"Q": load}).laws["Q"].present(0.5)})
    exact = [nearest(z**2, 3.5 - x) for z, x in (axis(load, p) for p in probabilities)]
    assert list(rw.sweep(problem, {"Q.probability": probabilities}).beta) == pytest.approx(exact, abs=2e-4)


@pytest.mark.parametrize("seed", range(8))
def test_two_loads(seed):
    rng = np.random.default_rng(seed)
    loads, p, margin = (
        [LOADS[i] for i in rng.integers(5, size=2)],
        rng.uniform(0.01, 0.6, 2),
        rng.uniform(2, 6),
    )
    laws = rw.Problem("A", dict(zip("AB", loads, strict=True))).laws
    problem = rw.Problem(
        f"{margin} + U - A - B", {"U": U, "A": laws["A"].present(p[0]), "B": laws["B"].present(p[1])}
    )
    (za, a), (zb, b) = (axis(load, each, 700) for load, each in zip(loads, p, strict=True))
    assert rw.form(problem).beta == pytest.approx(
        nearest(za[:, None] ** 2 + zb**2, margin - a[:, None] - b), abs=1e-3
    )


def test_many_loads_of_which_some_are_present():
    sizes = [0.1, 2, 0.2, 1.5, 0.3, 0.1, 2.5]
    loads = {f"Q{i}": rw.Normal(size, std=0).present(0.1) for i, size in enumerate(sizes)}
    result = rw.form(rw.Problem(f"7 + U - {' - '.join(loads)}", {"U": U} | loads))
    assert result.beta == pytest.approx(math.sqrt(3 * ndtri(0.9) ** 2 + 1), abs=1e-5)
    assert [name for name in loads if result.design_point[name]] == ["Q1", "Q3", "Q6"]


def test_a_point_at_the_edge_has_sensitivities_but_no_curvature():
    problem = rw.Problem("k + U - Q", {"U": U, "Q": rw.Uniform.between(2, 2.01).present(0.05), "k": 4})
    edge, result = ndtri(0.95), rw.form(problem)
    beta = math.hypot(edge, 2)
    assert (result.beta, result.design_point["Q"]) == pytest.approx((beta, 2), abs=1e-5)
    assert [point.beta for point in rw.design_points(problem)] == pytest.approx([beta, 4], abs=1e-5)
    assert not rw.sorm(problem).applicable
    measures = solvers.sensitivities(problem)
    assert measures.derivative["k"] == pytest.approx(2 / beta, rel=1e-3)
    assert measures.derivative["Q.probability"] == pytest.approx(
        -edge / beta / stats.norm.pdf(edge), rel=1e-3
    )
    assert measures.omission["Q"] == pytest.approx(4 / beta)


def test_a_member_that_is_missing_fails_outright():
    problem = rw.Problem("R - E", {"R": rw.Lognormal(10, cov=0.1).present(0.999), "E": rw.Normal(4, std=0.5)})
    result = rw.form(problem)
    assert (result.pf, result.design_point["R"]) == pytest.approx((1e-3, 0), rel=1e-4)
    assert rw.assess(problem, seed=1).form_ok


def test_a_correlated_load():
    variables = {"U": U, "Q": rw.Exponential(1).present(0.2)}
    problem = rw.Problem("4 + U - Q", variables, {("U", "Q"): -0.5}, correlation_kind="spearman")
    (z, x), rho = axis(stats.expon(), 0.2), np.prod(mixing_of(problem), axis=0).sum()  # in normal space
    assert rw.form(problem).beta == pytest.approx(
        nearest(z**2, (4 + rho * z - x) / math.sqrt(1 - rho**2)), abs=1e-4
    )


@pytest.mark.parametrize("probability", ["0.1*exp(0.5*tanh(U))", "0.01*exp(2*tanh(U))", "0.1*exp(-tanh(U))"])
def test_a_load_whose_probability_depends_on_another_variable(probability):
    problem = rw.Problem(
        "6 - U - V - Q", {"U": U, "V": U, "Q": rw.Lognormal(3, cov=0.1).present(probability)}
    )
    u, w = np.linspace(0, 4, 401)[:, None], np.linspace(-5, 4, 901)
    p = rw.Problem(probability, {"U": U}).evaluate({"U": u})
    x = 3 / math.sqrt(1.01) * np.exp(math.sqrt(math.log(1.01)) * w)
    assert rw.form(problem).beta == pytest.approx(
        nearest(u**2 + ndtri(p * ndtr(-w)) ** 2, 6 - u - x), abs=1e-3
    )


@pytest.mark.parametrize(
    "law",
    [
        rw.Uniform.between(2, 3).present(0.3),
        rw.Normal(1, std=1).present(0.01),
        rw.Gumbel(1, std=1).truncated(low=0.5, high=2),
        rw.Frechet(1, cov=2),
    ],
)
def test_the_table_of_a_law_is_true_at_its_corners(law):
    table, z = Tabulated(law), np.linspace(-11, 11, 40_001)
    table(z)
    x, rounding = table(z), 1e-12
    assert np.all((law.from_u(z - 1e-4) - rounding <= x) & (x <= law.from_u(z + 1e-4) + rounding))


def test_fosm_refuses_a_variable_without_moments_only_if_g_needs_it():
    variables = {"R": rw.Normal(9, std=3), "Q": rw.StudentT.from_params(df=2, loc=1, scale=1).present(0.5)}
    with pytest.raises(rw.InputError, match="of Q has none"):
        rw.fosm(rw.Problem("R - Q", variables))
    assert rw.fosm(rw.Problem("R", variables)).beta == pytest.approx(3)


SERIES = rw.Problem("a = k - U\nb = 1 - (V/3)^9\nseries(a, b)", {"U": U, "V": U, "k": 4})


def test_a_series_ends_at_its_nearest_mode():
    result = rw.form(SERIES)
    assert (result.beta, abs(result.u["V"])) == pytest.approx((3, 3), abs=1e-5)
    assert result.history[0].distance == 0
    assert list(rw.sweep(SERIES, {"k": [-1, 2, 2.9, 3.1, 9]}).beta) == pytest.approx(
        [-1, 2, 2.9, 3, 3], abs=1e-5
    )
    assert solvers.sensitivities(SERIES.replace({"k": 2})).derivative["U.std"] == pytest.approx(-2, rel=1e-4)


def test_a_series_with_a_load_that_is_sometimes_absent():
    problem = rw.Problem("a = 3 - U\nb = 2 - Q\nseries(a, b)", {"U": U, "Q": rw.Exponential(1).present(0.1)})
    assert rw.form(problem).pf == pytest.approx(0.1 * math.exp(-2), rel=1e-5)


def test_form_says_why_it_cannot_solve_modes_in_parallel():
    problem = rw.Problem("a = 2 - U\nb = 2.5 - V\nparallel(a, b)", {"U": U, "V": U})
    with pytest.raises(rw.ConvergenceError, match="parallel meet at a corner"):
        rw.form(problem)
