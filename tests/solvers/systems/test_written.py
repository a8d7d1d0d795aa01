"""Systems that are written as one formula."""

import numpy as np
import pytest
from analytic_cases import U
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.model.limit_state.formula import parse
from relwidgets.solvers.systems.system import System, as_problem, assess_system
from relwidgets.solvers.systems.written import groups_of

VARIABLES = {"a": U, "b": U, "c": U, "k": 3.0}
# Independent, and as different in size as Nmm and km. The one with the smallest g is the safest.
MODES = "bend = 1e9*a <= 1e9*k\nsag = 1e-6*(3.4 - b)\nshear = 2 - c\n"
BEND, SAG, SHEAR = ndtr(-3), ndtr(-3.4), ndtr(-2)


@pytest.mark.parametrize(
    ("last", "pf"),
    [
        ("pair = parallel(sag, shear)\nseries(bend, sag, pair)", BEND + SAG),
        ("parallel(bend, sag, shear)", BEND * SAG * SHEAR),
        ("parallel(series(bend, sag), shear)", (BEND + SAG) * SHEAR),
    ],
)
def test_the_checked_pf_of_modes_of_any_size(last, pf):
    result = rw.assess(rw.Problem(MODES + last, VARIABLES), seed=1)
    assert result.established
    assert result.pf == approx(pf, rel=0.1)


def test_form_ends_at_the_nearest_mode_in_every_row():
    k = np.array([-1, 1, 3, 3.39, 3.41, 8])
    problem = rw.Problem(f"{MODES}series(sag, bend)", VARIABLES)
    assert rw.form(problem).alpha == approx({"a": -1, "b": 0, "c": 0}, abs=1e-6)
    assert rw.form(problem.replace({"k": k})).beta == approx(np.minimum(k, 3.4))


def test_form_finds_a_mode_that_is_far_in_scatters_but_near_in_u():
    problem = rw.Problem("steep = exp(3) - exp(a)\nplain = 4 - b\nseries(plain, steep)", VARIABLES)
    assert rw.form(problem).beta == approx(3)


def test_a_mode_without_scatter_hides_no_other():
    problem = rw.Problem("fixed = 1e-9*k\nplain = 4 - b\nseries(fixed, plain)", VARIABLES)
    assert rw.sorm(problem).beta == approx(4)


def test_assess_system_takes_the_problem():
    problem = rw.Problem(f"{MODES}parallel(series(bend, sag), shear)", VARIABLES)
    result = assess_system(problem, seed=1)
    assert result.system.groups == (("bend", "shear"), ("sag", "shear"))
    assert as_problem(result.system) is as_problem(problem) is problem
    assert dict(result.mode_pf) == approx({"bend": BEND, "sag": SAG, "shear": SHEAR})
    assert result.product_rule == approx((BEND + SAG - BEND * SAG) * SHEAR)
    assert result.evaluations > 100_000


def test_what_assess_system_refuses():
    with pytest.raises(rw.InputError, match="use assess"):
        assess_system(rw.Problem("min(a, b)", VARIABLES))
    pairs = ", ".join(f"series(m{i}, m{i + 1})" for i in range(0, 60, 2))
    text = "".join(f"m{i} = {i} - a\n" for i in range(60)) + f"parallel({pairs})"
    with pytest.raises(rw.InputError, match="over 100 groups"):
        assess_system(rw.Problem(text, VARIABLES))


def test_joints_that_double_stay_small():
    text = "s0 = 3 - a\n" + "".join(f"s{i + 1} = series(s{i}, s{i})\n" for i in range(60)) + "s60"
    assert groups_of(parse(text)) == (("s0",),)
    assert rw.form(rw.Problem(text, VARIABLES)).beta == approx(3)


def test_a_system_becomes_a_formula_that_can_be_read_and_saved(tmp_path):
    modes = {
        "left bar": "M = 2*a # kNm\nexp = M + 1\nk - exp - exp(b)",
        "left-bar": "M = 2*a\nexp = M +\n 2\nu = 2*M # shown\ng = exp <= k",
        "a": "k\n- c",
        "2": "M = k - b\nN = k + c\nparallel(M, N)",
    }
    system = System(modes, VARIABLES, arrangement=[["left bar", "left-bar"], ["a"], ["2"]])
    assert system.problem.limit_state.splitlines() == [
        "M = 2*a",
        "exp = M + 1",
        "left_bar = k - exp - exp(b)",
        "exp_2 = M + 2",
        "u = 2*M # shown",
        "left_bar_2 = exp_2 <= k",
        "a_2 = k - c",
        "M_2 = k - b",
        "N = k + c",
        "mode_2 = parallel(M_2, N)",
        "series(parallel(left_bar, left_bar_2), a_2, mode_2)",
    ]
    rw.save(system.problem, tmp_path / "bars.toml")
    assert rw.load(tmp_path / "bars.toml") == system.problem
    assert not system.problem.doubts


FORMULAS = ["1 - a", "b <= 0.5", "t = a*b\nt + 1", "t = c\nu = t\n-u", "t = a\nu = t\nseries(t, u)", "0.1"]


@settings(max_examples=60, derandomize=True)
@given(
    st.dictionaries(st.text(max_size=3) | st.sampled_from("atug"), st.sampled_from(FORMULAS), min_size=1),
    st.data(),
)
def test_the_formula_fails_where_the_system_does(modes, data):
    groups = data.draw(st.lists(st.lists(st.sampled_from(list(modes)), min_size=1), max_size=3))
    groups += [[name] for name in modes if not any(name in group for group in groups)]
    system = System(modes, VARIABLES, arrangement=groups)
    u = np.random.default_rng(0).standard_normal((3, 100))
    fails = [np.all([system.modes[name].g_of_u(u) <= 0 for name in group], axis=0) for group in groups]
    assert isinstance(system.problem.limit_state, str)
    assert ((system.problem.g_of_u(u) <= 0) == np.any(fails, axis=0)).all()
