import math

import numpy as np
import pytest
from analytic_cases import U, laws, standard
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import special, stats

import relwidgets as rw
from relwidgets.model.correlation import normal_correlation, pearson_correlation

SKEWED = rw.Lognormal(10, cov=0.5)


def test_two_lognormals():
    assert normal_correlation(SKEWED, SKEWED, np.array([0.5, 0.995])) == approx(
        [0.527835, 0.995516], abs=1e-6
    )
    assert -1 < normal_correlation(SKEWED, SKEWED, -0.799) < -0.99
    with pytest.raises(rw.InputError, match=r"unattainable.*between -0\.8 and 1"):
        rw.Problem("a - b", {"a": SKEWED, "b": SKEWED}, {("a", "b"): -0.81})


@given(st.floats(0.01, 1.5), st.floats(0.01, 1.5), st.floats(-0.99, 0.99))
def test_lognormals_in_closed_form(first, second, normal):
    a, b = rw.Lognormal(3, cov=first), rw.Lognormal(5, cov=second)
    rho = math.expm1(normal * a.log_std * b.log_std) / (first * second)
    assert normal_correlation(a, b, rho) == approx(normal, abs=1e-8)


@given(st.floats(-0.99, 0.99))
def test_for_uniform_laws_pearson_is_spearman(rho):
    law = rw.Uniform.between(0, 1)
    assert normal_correlation(law, law, rho) == approx(2 * math.sin(math.pi * rho / 6), abs=1e-8)
    assert pearson_correlation(law, law, rho) == approx(rho, abs=1e-8)


@given(laws(), laws(), st.floats(-0.55, 0.7))
def test_the_variables_get_the_correlation_asked_for(a, b, rho):
    nodes, weights = np.polynomial.hermite_e.hermegauss(30)
    x = rw.Problem("a", {"a": a, "b": b}, {("a", "b"): rho}).x_of_u(np.meshgrid(nodes, nodes))
    covariance = np.average((x["a"] - a.mean) * (x["b"] - b.mean), weights=np.outer(weights, weights))
    assert covariance / (a.std * b.std) == approx(rho, abs=1e-4)


def test_only_the_named_pairs_are_tied_in_each_row_of_a_batch():
    problem = standard("3 - a - b - c - d", "abcd", {("d", "b"): [0.5, 0, -0.5]})
    assert rw.form(problem).beta == approx(3 / np.sqrt([5, 4, 3]))


def test_spearman_needs_no_moments():
    variables = {"a": stats.cauchy(), "b": SKEWED}
    problem = rw.Problem("a", variables, {("b", "a"): -0.9}, correlation_kind="spearman")
    x = problem.x_of_u(np.random.default_rng(1).standard_normal((2, 20_000)))
    assert stats.spearmanr(x["a"], x["b"]).statistic == approx(-0.9, abs=0.005)
    with pytest.raises(rw.InputError, match="Spearman"):
        rw.Problem("a", variables, {("a", "b"): 0.5})


def test_an_impossible_matrix_says_at_which_stage():
    with pytest.raises(rw.InputError, match="as given, is not positive definite"):
        standard("a", "abc", {("a", "b"): 0.9, ("b", "c"): 0.9, ("a", "c"): -0.9})
    pairs = dict.fromkeys([("a", "b"), ("b", "c"), ("a", "c")], -0.48)
    assert standard("a", "abc", pairs).correlation == pairs
    with pytest.raises(rw.InputError, match="after the Nataf mapping"):
        rw.Problem("a", dict.fromkeys("abc", SKEWED), pairs)


@pytest.mark.parametrize("constant", [1.0, rw.Normal(1, std=0)])
def test_correlation_with_a_constant_has_no_effect(constant):
    assert rw.form(rw.Problem("3*b - a", {"a": U, "b": constant}, {("a", "b"): 0.7})).beta == approx(3)


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        (np.eye(2), "pairs of names"),
        ({"ab": 0.1}, "two different names"),
        ({("a", "a"): 0.1}, "two different names"),
        ({("a", "B"): 0.1}, "Did you mean 'b'"),
        ({("a", "b"): 1}, "use one variable"),
        ({("a", "b"): math.nan}, "finite"),
        ({("a", "b"): 0.1, ("b", "a"): 0.2}, "twice"),
    ],
)
def test_bad_input(pairs, message):
    with pytest.raises(rw.InputError, match=message):
        standard("a - b", correlation=pairs)


@pytest.mark.parametrize("decimals", [16, 5])
def test_a_smooth_field_whose_matrix_is_singular_by_rounding(decimals):
    t = 2.0 * np.arange(16)
    rho = np.exp(-(((t[:, None] - t) / 10) ** 2))
    names = [f"x{i}" for i in range(16)]
    pairs = {(names[i], names[j]): round(rho[i, j], decimals) for i in range(16) for j in range(i)}
    problem = rw.Problem(f"40 - {' - '.join(names)}", dict.fromkeys(names, rw.Normal(0, std=1)), pairs)
    result = rw.form(problem)
    assert result.beta == pytest.approx(40 / np.sqrt(rho.sum()), rel=1e-4)
    assert list(result.importance.values()) == pytest.approx([-0.25] * 16, abs=1e-4)


CRANE = rw.Gumbel(0.5, std=0.2).present(0.3)


@pytest.mark.parametrize("kind", ["pearson", "spearman"])
@pytest.mark.parametrize(
    ("a", "b", "rho"),
    [
        (CRANE, rw.Normal(1, std=1), 0.6),
        (CRANE, CRANE, 0.7),
        (CRANE, rw.Normal(0.3, std=1).present(0.5).shifted(2), -0.4),
        (rw.Frechet(10, cov=0.15), rw.Normal(1, std=1).truncated(low=1), 0.5),
        (rw.StudentT(0, std=1, df=9), rw.Triangular.between(0, 1, mode=0.1), -0.8),
    ],
)
def test_samples_with_atoms_and_heavy_tails_have_the_correlation(a, b, rho, kind):
    problem = rw.Problem("a + b", {"a": a, "b": b}, {("a", "b"): rho}, correlation_kind=kind)
    x = problem.x_of_u(special.ndtri(stats.qmc.Sobol(2, seed=1).random(2**16).T))
    assert getattr(stats, f"{kind}r")(x["a"], x["b"])[0] == pytest.approx(rho, abs=2e-3)


def test_an_atom_beside_a_normal_variable_against_the_closed_form():
    """For a step at the median, rho = ρ₀·√(2/π)."""
    step, p = rw.Normal(1, std=0).present([0.5, 0.5]), np.array([0.3, -0.7])
    assert normal_correlation(step, rw.Normal(0, std=1), p) == pytest.approx(p * np.sqrt(np.pi / 2))


@pytest.mark.parametrize(
    ("a", "b", "rho", "message"),
    [
        (CRANE, CRANE, -0.5, "between -0.3"),
        (CRANE, CRANE, 0.98, "too near the limit"),
        (rw.Frechet(1, cov=3), rw.Normal(1, std=1), 0.5, "unattainable"),
        (rw.StudentT.from_params(df=2, loc=0, scale=1).shifted(1), CRANE, 0.1, "finite variance"),
        (rw.Normal("b", std=1), CRANE, 0.1, "a depends on b"),
    ],
)
def test_what_atoms_heavy_tails_and_formulas_rule_out(a, b, rho, message):
    with pytest.raises(rw.InputError, match=message):
        rw.Problem("a + b", {"a": a, "b": b}, {("a", "b"): rho})
