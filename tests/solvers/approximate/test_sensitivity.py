import math
import pickle

import pytest
from analytic_cases import BEAM, MARGIN, UNBOUNDED, U, beam_in_si, laws, reversed_variables, standard
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import relwidgets as rw
from relwidgets.solvers.approximate.sensitivity import sensitivities


@pytest.mark.parametrize("subject", [BEAM, rw.form(BEAM), beam_in_si(False), beam_in_si(True)])
def test_the_beam(subject):
    result = sensitivities(subject)
    expected = {"As": 1.400, "h": 1.799, "b": 0.200, "L": -3.199}
    expected |= {"fs.mean": 1.918, "fc.mean": 0.230, "q.mean": -1.148}
    expected |= {"fs.std": -0.518, "fc.std": -0.030, "q.std": -0.452}
    assert dict(result.elasticity) == approx(expected, abs=5e-4)
    assert dict(result.omission) == approx({"fs": 1.441, "fc": 1.015, "q": 1.351}, abs=5e-4)
    assert result.to_frame().loc["L"].tolist() == approx([0, -3.199, math.nan, 1], abs=5e-4, nan_ok=True)
    assert "omission" in repr(pickle.loads(pickle.dumps(result)))


@settings(max_examples=25)
@given(laws(8, 12, UNBOUNDED), laws(1, 3), st.floats(-0.5, 0.6), st.sampled_from(["pearson", "spearman"]))
def test_derivatives_match_solving_again_in_any_order(R, E, rho, kind):
    variables = {"R": R, "E": E, "Q": rw.Gumbel(2, cov=0.3), "c": 1.1}
    problem = rw.Problem("c*R - E - Q", variables, {("E", "Q"): rho}, correlation_kind=kind)
    result = sensitivities(problem)
    for address, derivative in result.derivative.items():
        name, value = address.partition(".")[0], problem.parameter(address)
        held = {f"{name}.std": variables[name].std} if f"{name}.std" in result.derivative else {}
        low, high = rw.form(problem.replace(held | {address: [value * 0.9999, value * 1.0001]})).beta
        assert derivative == approx((high - low) / (2e-4 * value), rel=1e-3, abs=1e-4)
    other = sensitivities(reversed_variables(problem)).to_frame().loc[list(variables)]
    assert other.to_numpy() == approx(result.to_frame().to_numpy(), rel=1e-3, abs=1e-4, nan_ok=True)


def test_omission_factors_under_correlation():
    problem = standard("9 - a - 2*b + 3*c", "abcd", {("a", "b"): 0.5, ("b", "c"): 0.4, ("a", "d"): 0.3})
    result = sensitivities(problem)
    for name in "abcd":
        assert result.omission[name] == approx(rw.form(problem.replace({name: 0})).beta / result.form.beta)


def test_zeros():
    result = sensitivities(rw.Problem("3 - a + c + 2*k", {"a": U, "c": 0, "k": rw.Normal(0, std=0)}))
    assert dict(result.derivative) == approx({"c": 1, "a.mean": -1, "a.std": -3, "k.mean": 2, "k.std": 0})
    assert dict(result.elasticity) == approx({"c": 0, "a.mean": 0, "a.std": -1, "k.mean": 0, "k.std": 0})
    assert dict(result.omission) == {"a": math.inf, "k": 1}


def test_at_beta_zero_only_the_derivatives_exist():
    result = sensitivities(MARGIN.replace({"R.mean": 4}))
    assert result.derivative["R.mean"] == approx(1 / math.hypot(2, 1.1))
    assert all(map(math.isnan, result.elasticity.values()))


def test_more_parameters_than_one_batch_holds():
    names = [f"x{i}" for i in range(100)]
    problem = rw.Problem(f"130 - {' - '.join(names)}", dict.fromkeys(names, rw.Normal(1, cov=1)))
    assert list(sensitivities(problem).derivative.values()) == approx([-0.1, -0.03] * 100, rel=1e-5)


def test_an_elasticity_keeps_its_direction_when_beta_is_negative():
    problem = rw.Problem("R - L", {"R": rw.Normal(8, std=1), "L": 10})
    assert sensitivities(problem).elasticity["L"] == approx(-5)  # 1 % more L takes β from −2 to −2.1
