import dataclasses
import math
import pickle

import numpy as np
import pytest
from analytic_cases import (
    BEAM,
    MAKERS,
    MARGIN,
    MARGIN_BETA,
    UNBOUNDED,
    U,
    beam_in_si,
    laws,
    mixed,
    reversed_variables,
    standard,
)
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

import relwidgets as rw


def margin(R, E, rho=0.0):
    return rw.Problem("R - E", {"R": R, "E": E}, {("R", "E"): rho})


def test_the_beam():
    result = rw.form(BEAM)
    assert result.beta == approx(4.5046, abs=5e-5)
    assert list(result.design_point.values()) == approx([437.8, 26.12, 11148.9], rel=2e-4)
    assert dict(result.alpha) == approx({"fs": 0.7201, "fc": 0.1724, "q": -0.6722}, abs=5e-5)
    assert (result.alpha["L"], result.design_point["L"]) == (0, 3.7)
    assert rw.form(BEAM, start={"fc": -4}).beta == approx(4.4356, abs=5e-5)


@pytest.mark.parametrize(
    ("spearman", "beta", "point"),
    [
        (0, 3.3076524, [23.673357, 1.5256428, 18.342830, 9.4507815, 1.2220843, 2.1509522]),
        (0.4, 3.3073496, [24.583099, 1.7119493, 21.127453, 11.461518, 1.2259493, 2.1325923]),
    ],
)
def test_agrees_with_openturns(spearman, beta, point):
    result = rw.form(mixed(spearman))
    assert result.beta == approx(beta, abs=1e-6)
    assert list(result.design_point.values()) == approx(point, rel=1e-5)


def test_the_median_point_fails():
    result = rw.form(margin(rw.Normal(8, std=1), rw.Normal(10, std=1)))
    assert (result.beta, result.pf, result.alpha["R"]) == approx((-1.41421, 0.92135, 0.70711), abs=5e-6)


def test_beta_is_zero():
    result = rw.form(margin(rw.Normal(10, std=1), rw.Normal(10, std=1)))
    assert (result.beta, *result.alpha.values()) == approx((0, 0.5**0.5, -(0.5**0.5)))


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (margin(rw.Uniform.between(2, 3), rw.Uniform.between(0, 1)), "Failure may be impossible"),
        (margin(rw.Uniform.between(0, 1), rw.Uniform.between(2, 3)), "Failure may be certain"),
        (rw.Problem("R", {"R": rw.Lognormal(1, cov=0.3)}), "Failure may be impossible"),
        (rw.Problem("R", {"R": rw.Normal(3, std=0)}), "no variable has any spread"),
        (standard("sqrt(-1 - a^2)"), "undefined"),
        (standard("where(a > 3, -1, 1)"), "jump"),
    ],
)
def test_no_design_point(problem, cause):
    with pytest.raises(rw.ConvergenceError, match=f"no design point.*{cause}") as caught:
        rw.form(problem)
    assert caught.value.history[0].distance == 0
    assert len(pickle.loads(pickle.dumps(caught.value)).history) == len(caught.value.history)


@pytest.mark.parametrize(
    ("formula", "beta"),
    [
        ("3 - a*b", 6**0.5),  # no gradient at the start
        ("a*b - 3", -(6**0.5)),
        ("9 - a^2 - b^2", 3),
        ("2 - sqrt(1 + a)", 3),
        ("2 - sqrt(a - 1)", 5),  # undefined at the start
        ("exp(20*(3 - a)) - 1", 3),
        ("3 - a + 4*(b - 0.001)^2", 3),  # plain HL-RF swings
        ("min(3 - a, 3 - b)", 3),  # the search starts on a ridge
        ("max(a - 3, b - 3)", -3),
        ("3 - a - abs(b)", 3 / 2**0.5),
        ("max(3 - a, 3 - b)", 3 * 2**0.5),  # here the corner is the design point
        ("1000 - a", 1000),
    ],
)
def test_awkward_surfaces(formula, beta):
    assert rw.form(standard(formula)).beta == approx(beta, abs=1e-5)


def test_a_very_distant_point_gives_way_to_a_near_one():
    variables = {"a": rw.Lognormal(0.969, cov=0.03), "b": rw.Gumbel(1.2425, cov=0.32)}
    variables["c"] = rw.Uniform(0.903, cov=0.137)
    problem = rw.Problem(
        "3.547*a*(1 - 0.1*a/b) - c", variables, {("a", "b"): -0.585}, correlation_kind="spearman"
    )
    assert rw.form(problem).beta == approx(5.79, abs=0.01)  # OpenTURNS; the origin leads to 37.5


def test_a_limit_state_with_a_solvers_noise():
    problem = rw.Problem(lambda R, E: R - E + 1e-8 * np.sin(1e7 * R * E), MARGIN.variables)
    assert rw.form(problem).beta == approx(MARGIN_BETA, abs=1e-5)


@pytest.mark.parametrize("extra", [rw.Gumbel(5, cov=0.3), rw.Lognormal(5, std=0), 5])
def test_an_unused_or_constant_variable(extra):
    result = rw.form(rw.Problem(BEAM.limit_state, {"extra": extra, **BEAM.variables}))
    assert (result.beta, result.alpha["extra"]) == approx((rw.form(BEAM).beta, 0))


@pytest.mark.parametrize("as_function", [False, True])
def test_units(as_function):
    result, expected = rw.form(beam_in_si(as_function)), rw.form(BEAM)
    assert (result.beta, *result.alpha.values()) == approx(
        (expected.beta, *expected.alpha.values()), abs=1e-7
    )


def test_the_scale_of_g_never_matters():
    problem = rw.Problem("(R - E)*c", {**MARGIN.variables, "c": [1, 1e-200, 1e200]})
    assert rw.form(problem).beta == approx([MARGIN_BETA] * 3)


def test_far_tails():
    R, E = stats.lognorm(0.1, scale=41), stats.gumbel_r(4, 1)
    nearest = optimize.minimize_scalar(
        lambda x: math.hypot(stats.norm.ppf(R.cdf(x)), stats.norm.isf(E.sf(x))), bounds=(10, 41)
    )
    laws = rw.Lognormal(R.mean(), std=R.std()), rw.Gumbel(E.mean(), std=E.std())
    assert nearest.fun > 7.4
    assert rw.form(margin(*laws)).beta == approx(nearest.fun, abs=1e-7)
    result = rw.form(rw.Problem("c - E", {"E": laws[1], "c": E.isf(stats.norm.sf(8))}))
    assert (result.beta, result.pf) == approx((8, 6.220961e-16), rel=1e-6, abs=0)


@given(st.floats(-9, 12), st.floats(0.02, 0.6), st.floats(0.02, 0.6), st.floats(-0.6, 0.7))
def test_lognormals_in_closed_form(beta, cov_r, cov_e, rho):
    spread = math.sqrt(math.log1p(cov_r**2) + math.log1p(cov_e**2) - 2 * math.log1p(rho * cov_r * cov_e))
    mean = math.exp(beta * spread) * math.sqrt((1 + cov_r**2) / (1 + cov_e**2))
    problem = margin(rw.Lognormal(mean, cov=cov_r), rw.Lognormal(1, cov=cov_e), rho)
    assert rw.form(problem).beta == approx(beta, abs=1e-6)


@given(laws(), st.floats(-4.5, 4.5))
def test_one_variable_is_exact(law, beta):
    assert rw.form(rw.Problem("c - X", {"X": law, "c": law.from_u(beta)})).beta == approx(beta, abs=1e-6)


@given(laws(6, 12, UNBOUNDED), laws(1, 4), laws(1, 4, UNBOUNDED), st.floats(-0.5, 0.5))
def test_order_and_sign_change_nothing_else(R, G, Q, rho):
    problem = rw.Problem("R - G - Q", {"R": R, "G": G, "Q": Q}, {("G", "Q"): rho})
    result, other = rw.form(problem), rw.form(reversed_variables(problem))
    assert other.beta == approx(result.beta, abs=1e-6)
    assert dict(other.importance) == approx(dict(result.importance), abs=1e-4)
    assert result.importance["R"] >= 0 >= result.importance["Q"]
    assert problem.evaluate(result.design_point) == approx(0, abs=1e-5)
    flipped = rw.Problem("G + Q - R", problem.variables, problem.correlation)
    assert rw.form(flipped).beta == approx(-result.beta, abs=1e-6)


def test_importance_under_correlation():
    result = rw.form(standard("6 - 3*a - 4*b", "abc", {("a", "b"): 0.5, ("a", "c"): 0.6}))
    assert result.beta == approx(6 / 37**0.5)
    assert dict(result.importance) == approx({"a": -0.6, "b": -0.8, "c": 0}, abs=1e-9)


@pytest.mark.parametrize("name", MAKERS)
def test_a_batch_of_laws_and_correlations_is_its_rows(name):
    means, rhos = np.array([[3.0], [6.0]]), np.array([-0.4, 0, 0.5])
    batch = rw.form(margin(rw.Lognormal(10, cov=0.2), MAKERS[name](means, cov=0.25), rhos))
    for i, j in np.ndindex(2, 3):
        single = rw.form(margin(rw.Lognormal(10, cov=0.2), MAKERS[name](means[i, 0], cov=0.25), rhos[j]))
        assert batch.beta[i, j] == approx(single.beta, abs=1e-8)
        assert batch.importance["E"][i, j] == approx(single.importance["E"], abs=1e-5)


def test_an_unattainable_correlation_spoils_only_its_row():
    result = rw.form(margin(rw.Lognormal(10, cov=0.5), rw.Lognormal(4, cov=0.5), [0, -0.9]))
    assert result.converged.tolist() == [True, False]
    assert result.beta == approx([math.log(2.5) / (2 * math.log(1.25)) ** 0.5, math.nan], nan_ok=True)


def test_two_hundred_variables():
    names = [f"x{i}" for i in range(200)]
    assert rw.form(standard(f"40 - {' - '.join(names)}", names)).beta == approx(40 / 200**0.5)


def test_history():
    first, second, *_, last = rw.form(BEAM).history
    assert (first.distance, first.x["fs"], first.g) == approx((0, 600, 11825.1), abs=0.05)
    assert second.distance == approx(4.5232, abs=1e-4)  # with normal variables the first step is FOSM
    assert last.distance == approx(4.5046, abs=1e-4)


def test_the_result_is_frozen_printable_and_picklable():
    result = rw.form(BEAM)
    assert repr(result).startswith("FORM: β = 4.5046, pf = 3.32 × 10⁻⁶")
    assert "<table" in result._repr_html_()
    assert result.to_frame().loc["q", "alpha"] == result.alpha["q"]
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.beta = 1
    with pytest.raises(KeyError, match="Did you mean 'fs'"):
        result.alpha["Fs"]
    batch = rw.form(BEAM.replace({"L": [3, 4]}))
    assert "2 of 2" in repr(batch)
    with pytest.raises(ValueError, match="read-only"):
        batch.beta[0] = 1


@pytest.mark.parametrize(
    ("problem", "start"),
    [("R - E", None), (rw.Problem("c", {"c": 1}), None), (MARGIN, [1, 1]), (MARGIN, {"r": 1})]
    + [(rw.Problem("R", {"R": U}), {"R": value}) for value in ([1, 2], math.inf)],
)
def test_bad_input(problem, start):
    with pytest.raises(rw.InputError):
        rw.form(problem, start=start)
