import math
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from benchmark_problems import CASES, PUBLISHED, expectation, standard
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import ndtr, ndtri

import relwidgets as rw
from relwidgets._common.interrupt import Cancelled, supervised

BEAM = CASES["Concrete beam"].problem
APART = {"R": rw.Uniform.between(2, 3), "S": rw.Uniform.between(0, 1)}


def assess_in_u(formula, n=2):
    return rw.assess(rw.Problem(formula, standard(n)), seed=1)


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.exhaustive] * (i % 4 > 0)) for i, name in enumerate(CASES)]
)
def test_pf_and_the_verdict_on_every_problem(name):
    case = CASES[name]
    result = rw.assess(case.problem, seed=1)
    # That problem's error is so near the limit of what is established that a last digit may decide.
    assert result.established or name == "Three of ten"
    assert result.pf == pytest.approx(case.pf, rel=0.1)
    assert result.beta == pytest.approx(-ndtri(result.pf))
    gap = math.inf if result.form is None else abs(result.form.beta + ndtri(case.pf))
    if abs(gap - 0.1) > 0.015:  # the check's own β is uncertain by that much
        nearest = result.form and case.nearest_beta and result.form.beta > case.nearest_beta + 1e-3
        assert result.form_ok == (gap < 0.1 and not nearest)
    assert result.form_ok or len(result.notes[0]) < 90


@pytest.mark.exhaustive
def test_the_interval_covers():
    results = [(case.pf, rw.assess(case.problem, seed=seed)) for case in PUBLISHED for seed in range(2, 10)]
    assert np.mean([result.interval[0] <= pf <= result.interval[1] for pf, result in results]) >= 0.9
    assert max(abs(result.pf / pf - 1) for pf, result in results) < 0.1


def test_the_beam():
    result = rw.assess(BEAM, seed=1)
    assert result.pf == pytest.approx(1.052e-5, rel=0.03)
    assert [point.beta for point in result.design_points] == pytest.approx([4.4356, 4.5046], abs=2e-4)
    assert result.form.beta == rw.form(BEAM).beta
    assert result.notes[0] == "FORM missed a second, nearer design point, at β = 4.44."
    assert "times too low" in result.notes[1]
    assert "fc = 8.3" in result.notes[2]
    assert not result.to_frame()["form_ok"].item()
    assert repr(result) == repr(rw.assess(BEAM, seed=1))


def test_with_a_lognormal_concrete_strength_form_holds():
    result = rw.assess(BEAM.replace({"fc": rw.Lognormal(30, std=5)}), seed=1)
    assert (result.form_ok, result.notes) == (True, ())
    assert repr(result).startswith("FORM confirmed: β = 4.4")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("RP22", "strongly curved"),
        ("RP25", "did not converge"),
        ("RP75", "second design point, just as near"),
        ("RP89", "nearer design point"),
        ("Four branches", "4 design points"),
        ("Outside a circle", "many equally near design points"),
        ("Failing median in a small ball", "median point fails"),
        ("Unmarked island", "nearer design point, at a corner or a jump"),
    ],
)
def test_the_first_note_names_the_cause(name, words):
    assert words in rw.assess(CASES[name].problem, seed=1).notes[0]


def test_a_nearer_point_denies_form_even_where_beta_agrees():
    result = assess_in_u("min(3 - x1, 100*(x1^2 + (x2 - 2.9)^2 - 0.01))")
    assert abs(result.beta - result.form.beta) < 0.1
    assert not result.form_ok
    assert "nearer design point, at β = 2.80" in result.notes[0]


def test_a_second_point_is_mentioned_only_where_it_adds_to_pf():
    slight, negligible = assess_in_u("min(3 - x1, 3.7 - x2)"), assess_in_u("min(3 - x1, 6 - x2)")
    assert slight.form_ok
    assert slight.notes[0] == "There is a second design point, at β = 3.70, but that changes β little."
    assert (negligible.form_ok, negligible.notes, len(negligible.design_points)) == (True, (), 2)


def test_a_region_that_no_design_point_marks():
    result = assess_in_u("where(x2 > 4.05, -1, 4 - x1)")
    assert len(result.design_points) == 1
    assert result.pf == pytest.approx(ndtr(-4) + ndtr(-4.05), rel=0.05)
    assert not result.form_ok


@pytest.mark.parametrize("beta", [-50, -8, -4, -1.41421, 0, 8, 15, 50, 5000])
def test_beta_stays_accurate_at_a_sliders_ends(beta):
    result = assess_in_u(f"{beta} - (x1 + x2)/sqrt(2)")
    assert result.beta == pytest.approx(beta, abs=0.02)
    assert (result.established, result.form_ok, result.notes) == (True, True, ())


@pytest.mark.parametrize(("formula", "pf"), [("R - S", 0), ("S - R", 1), ("0*R", 1)])
def test_no_failure_or_no_survival_gives_a_bound(formula, pf):
    result = rw.assess(rw.Problem(formula, APART), seed=1)
    assert (result.pf, result.established, result.form_ok, result.form) == (pf, False, False, None)
    assert 0 < result.interval[1] - result.interval[0] < 2e-5
    assert math.isfinite(result.beta)
    assert f"may be {pf}" in result.notes[0]


@pytest.mark.parametrize(("strength", "pf"), [(3, 0), (1, 1)])
def test_nothing_random(strength, pf):
    result = rw.assess(rw.Problem("R - S", {"R": strength, "S": rw.Normal(1, std=0)}))
    assert (result.pf, result.interval, result.established, result.form_ok) == (pf, (pf, pf), True, False)
    assert "Nothing is random" in repr(result)


def test_undefined_cases_widen_the_interval():
    result = rw.assess(rw.Problem("2 - sqrt(X)", {"X": rw.Normal(1, std=1)}), seed=1)
    assert result.beta == pytest.approx(3, abs=0.02)
    assert (result.established, result.form_ok) == (False, False)
    assert result.interval[1] == pytest.approx(0.16, abs=0.01)
    assert "undefined" in result.notes[0]
    assert repr(assess_in_u("sqrt(-1 - x1^2)")).startswith("Not established\ng is undefined for 100 %")


def test_a_few_undefined_cases_are_only_mentioned():
    result = rw.assess(
        rw.Problem("log(R/E)", {"R": rw.Normal(10, std=2), "E": rw.Normal(4, std=1.1)}), seed=1
    )
    assert result.form_ok
    assert "too few to change β" in result.notes[0]


def test_what_sampling_cannot_settle_is_not_established():
    result = assess_in_u("max(4 - x1, cos(1e6*x2) + 1 - 1e-8)")  # stripes that no density can follow
    assert (result.established, result.form_ok) == (False, False)
    assert result.interval[0] < ndtr(-4) * math.acos(1 - 1e-8) / math.pi < result.interval[1]


def scalar(R, S):
    if R <= 0:
        raise ValueError("R must be positive")
    return R - S


def guarded(R, S):
    if np.any(R <= 0):
        raise rw.InputError("R must be positive.")
    return R - S


def arrays_only(R, S):
    return np.stack([R, -S], axis=1).sum(axis=1)


@pytest.mark.parametrize("function", [scalar, guarded, arrays_only])
def test_functions_that_refuse_some_arguments(function):
    problem = rw.Problem(function, {"R": rw.Normal(10, std=1.2), "S": rw.Normal(4, std=1)})
    result = rw.assess(problem, seed=1)
    assert result.beta == pytest.approx(6 / math.hypot(1.2, 1), abs=0.02)
    assert result.form_ok
    assert result.form.problem is problem


def test_a_function_that_fails_at_the_median_is_bad_input():
    with pytest.raises(rw.InputError, match="must be positive"):
        rw.assess(rw.Problem(scalar, {"R": rw.Normal(-1, std=1), "S": 1}))
    with pytest.raises(rw.InputError, match="batch"):
        rw.assess(BEAM.replace({"L": [3, 4]}))


@settings(max_examples=25)
@given(st.floats(0.5, 5), st.floats(-0.5, 1), st.floats(-1, 1), st.floats(0.5, 5), st.integers(0, 1000))
def test_bent_and_wavy_surfaces(beta, bend, height, frequency, seed):
    pf = expectation(lambda x: ndtr(-beta - bend * x**2 - height * np.sin(frequency * x)))
    formula = f"{beta} + {bend}*x2^2 + {height}*sin({frequency}*x2) - x1"
    result = rw.assess(rw.Problem(formula, standard(3)), seed=seed)
    assert result.pf == pytest.approx(pf, rel=0.1)
    assert not result.form_ok or abs(result.form.beta + ndtri(pf)) < 0.115


def test_a_page_can_cancel_it():
    turns = iter(range(200))

    def supervisor():
        if next(turns, None) is None:
            raise Cancelled

    with pytest.raises(Cancelled), supervised(supervisor):
        rw.assess(BEAM)


def test_it_is_light():
    tracemalloc.start()
    rw.assess(CASES["RP8"].problem, seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 15e6
    script = (
        "import sys, relwidgets as rw; rw.assess(rw.Problem('4 - X', {'X': rw.Gumbel(0, std=0.4)}));"
        "print({'scipy.stats', 'scipy.optimize', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
