"""`assess` with a budget: its answers, its count of calls, and what it refuses to vouch for."""

import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
from benchmark_problems import CASES, either, standard
from costly_problems import SIX
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.model.counting import counting

PLANE = rw.Problem("3 - x1", standard(2))


def holds(result, pf):
    return result.interval[0] <= pf <= result.interval[1]


def test_it_counts_every_call_stops_early_and_never_calls_again():
    calls = []

    def g(R, E, k):
        calls.append((R, E, k))
        return R - k * E

    R, E = (rw.Lognormal.from_params(log_mean=mean, log_std=std) for mean, std in ((1, 0.15), (0, 0.2)))
    with counting() as counted:
        result = rw.assess(rw.Problem(g, {"R": R, "E": E, "k": 1}), budget=200, seed=1)
    assert result.established and result.form_ok
    assert result.pf == pytest.approx(ndtr(-4), rel=0.1)
    assert result.form.beta == pytest.approx(4, abs=0.02)
    assert result.form.notes == ()
    assert any("surrogate" in note for note in result.notes)
    assert {type(value) for call in calls for value in call} == {float}

    _ = result.form.history, result.form.to_frame(), result.to_frame(), repr(result), result.form.notes
    rw.form(result.form.problem.replace({"E.mean": 1.1}))
    assert result.evaluations == counted.n == len(calls) == len(set(calls)) < 60
    assert pickle.loads(pickle.dumps(result)).pf == result.pf  # which the local function would prevent


def test_a_budget_that_runs_out_is_kept_and_nothing_is_vouched_for():
    case = CASES["Four branches"]
    result = rw.assess(case.problem, budget=14, seed=1)
    assert result.evaluations == 14
    assert not result.established and not result.form_ok
    assert "not established" in result.notes[0]


@pytest.mark.exhaustive
def test_it_finds_a_region_of_which_g_gives_no_sign():
    problem = rw.Problem("min(3.5 - x1, 30*(3.5 + x2))", standard(2))
    result = rw.assess(problem, budget=120, seed=1)
    assert result.pf == pytest.approx(either(ndtr(-3.5), ndtr(-3.5)), rel=0.1)
    assert not result.form_ok


@pytest.mark.exhaustive
def test_a_far_hit_is_traced_to_where_its_region_matters():
    problem = rw.Problem("min(0.2*(4 - x1), 4*(4 - (x2 + x3 - x4)/sqrt(3)))", standard(6))
    result = rw.assess(problem, budget=150, seed=1)
    assert result.pf > 1.5 * ndtr(-4)


def test_a_variable_without_any_effect_bars_the_verdict():
    """No call comes near the ball, which holds more than half of pf."""
    g = "min(0.1*(4.5 - x1), (x2 - 2)^2 + (x3 - 1)^2 + (x4 + 1)^2 - 0.001)"
    result = rw.assess(rw.Problem(g, standard(4)), budget=100, seed=1)
    assert not result.established and result.evaluations < 100
    assert result.notes[0].startswith("No call has shown any effect of x2, x3, x4 on g")


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("g", "others", "correlation"),
    [
        ("3 - x1 + 1e-6*x2", {}, None),
        ("3 - x1 + 1e-6*x2", {}, {("x1", "x2"): 0.6}),
        ("3 - x1 + 0*x2", {"x2": 1}, None),
        ("3 - x1 + 0*x2", {"x2": rw.Normal(1, std=0)}, None),
        ("min(3 - x1, 6 - x2)", {}, None),
    ],
    ids=["faint", "faint and correlated", "a constant", "no spread", "in a harmless mode"],
)
def test_a_variable_that_hardly_matters_does_not(g, others, correlation):
    result = rw.assess(rw.Problem(g, standard(2) | others, correlation), budget=100, seed=1)
    assert result.established, result.notes
    assert result.pf == pytest.approx(ndtr(-3), rel=0.1)


@pytest.mark.exhaustive
def test_a_far_corner_is_not_taken_for_harmless():
    g = "min(max(2.3*(3.9 - x1), 3*(3.5 - (x2 + x3 + x4)/sqrt(3))), 0.075*(5.5 - x5))"
    result = rw.assess(rw.Problem(g, standard(5)), budget=150, seed=1)
    pf = either(ndtr(-3.9) * ndtr(-3.5), ndtr(-5.5))
    assert not result.established or result.pf == pytest.approx(pf, rel=0.1)


def test_the_problems_doubts_lead_and_bar_the_verdict():
    result = rw.assess(PLANE.with_doubts("Is x1 in kN?"), budget=20, seed=1)
    assert result.notes[0] == "Is x1 in kN?"
    assert result.form.notes == ("Is x1 in kN?",)
    assert not result.established


def test_failed_runs_are_never_counted_as_safe():
    def g(x1, x2):
        if x2 > 2:
            raise RuntimeError("no convergence")
        return 3 - x1

    result = rw.assess(rw.Problem(g, standard(2)), budget=60, seed=1)
    assert not result.established
    assert "failed to run" in result.notes[0] and "RuntimeError: no convergence" in result.notes[1]
    assert result.interval[1] > 3 * ndtr(-3)


@pytest.mark.exhaustive
def test_one_far_failed_run_is_followed_up():
    result = rw.assess(
        rw.Problem(
            lambda a, b: math.nan if b > 3.2 else 3 - 0.5 * a - 0.87 * b,
            dict(zip("ab", standard(2).values(), strict=True)),
        ),
        budget=20,
        seed=1,
    )
    assert not result.established


@pytest.mark.parametrize(
    ("answer", "words"),
    [(OSError("no licence"), "no licence"), (math.nan, "NaN"), (None, "None"), (True, "True")],
)
def test_a_model_that_always_fails_stops_early_with_its_own_error(answer, words):
    calls = []

    def g(x1, x2):
        calls.append(x1)
        if isinstance(answer, Exception):
            raise answer
        return answer

    with pytest.raises(rw.InputError, match=words) as refusal:
        rw.assess(rw.Problem(g, standard(2)), budget=200)
    assert len(calls) == 4
    assert refusal.value.__cause__ is (answer if isinstance(answer, Exception) else None)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        *(({"budget": budget}, "budget") for budget in (0, -5, 9, 20.5, 1001, "many", True, math.inf, [50])),
        ({"budget": 50, "workers": 0}, "workers"),
        ({"budget": 50, "executor": 4}, "submit"),
        ({"budget": 50, "progress": "yes"}, "progress"),
        ({"budget": 50, "seed": -1}, "seed"),
        ({"budget": 50, "file": "no/such/folder/runs.csv"}, "Cannot save"),
        ({"file": "runs.csv"}, "only with a budget"),
    ],
)
def test_a_bad_request_is_refused_before_any_call(options, words):
    with counting() as calls, pytest.raises(rw.InputError, match=words):
        rw.assess(PLANE, **options)
    assert calls.n == 0


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (rw.Problem("3 - x1", standard(21)), "up to 20"),
        (rw.Problem("3 - x", {"x": rw.Normal([0, 1], std=1)}), "batch"),
        (rw.Problem("3 - x", {"x": rw.Normal(0, std=0)}), "nothing to learn"),
        (rw.Problem("3 - c", {"x": rw.Normal(0, std=1), "c": 1}), "nothing to learn"),
    ],
)
def test_an_unsuitable_problem_is_refused(problem, words):
    with pytest.raises(rw.InputError, match=words):
        rw.assess(problem, budget=100)


@pytest.mark.exhaustive
def test_the_extra_is_named_when_it_is_missing():
    code = (
        "import sys; sys.modules['sklearn'] = None\n"
        "import relwidgets as rw\n"
        "rw.assess(rw.Problem(lambda x: print('called'), {'x': rw.Normal(0, std=1)}), budget=50)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert 'pip install "relwidgets[surrogate]"' in run.stderr
    assert run.stdout == ""


@pytest.mark.exhaustive
@pytest.mark.parametrize(("case", "budget"), SIX, ids=[case.name for case, _ in SIX])
def test_the_published_problems_within_their_budgets(case, budget):
    result = rw.assess(case.problem, budget=budget, seed=1)
    assert result.evaluations <= budget
    assert result.pf == pytest.approx(case.pf, rel=0.1)


def far_out(x1, x2):
    return math.nan if x2 < -4.4 else 2.5 - x1 + 1e-3 * x2


def infinite(x1, x2):
    return -math.inf if x1 > 3.9 else 3 - x1


def seas():
    variables = {"H": rw.Normal(0, std=1), "T": rw.Normal("2*H", std=1)}
    return rw.Problem("7 - T", variables), ndtr(-7 / math.sqrt(5))


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("problem", "pf"),
    [
        (rw.Problem("x1 - 2", standard(1)), ndtr(2)),
        (rw.Problem("x1 + x2 <= 5", standard(2), {("x1", "x2"): 0.5}), ndtr(-5 / math.sqrt(3))),
        (rw.Problem("1e-30*(3 - x1)", standard(3)), ndtr(-3)),
        (rw.Problem(far_out, standard(2)), ndtr(-2.5)),
        (rw.Problem("3 - Q", {"Q": rw.Normal(1, std=1).present(0.1)}), 0.1 * ndtr(-2)),
        seas(),
    ],
    ids=["mostly failing", "a correlated condition", "tiny", "failed runs far out", "an atom", "conditional"],
)
def test_unusual_problems(problem, pf):
    result = rw.assess(problem, budget=80, seed=1)
    assert result.established, result.notes
    assert min(result.pf, 1 - result.pf) == pytest.approx(min(pf, 1 - pf), rel=0.1)


@pytest.mark.exhaustive
@pytest.mark.parametrize("g", ["1 + x1^2 + x2^2", "1 + 0*x1", "0*x1 - 1"])
def test_without_a_limit_state_it_stops_early_and_vouches_for_nothing(g):
    result = rw.assess(rw.Problem(g, standard(2)), budget=200, seed=1)
    assert not result.established and result.evaluations < 100
    assert result.notes[0].startswith("No run of the model")


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("g", "pf"),
    [
        (
            lambda x1, x2: 3.5 - x1 + 0.4 * math.sin(1e4 * x2),
            ndtr(0.4 * np.sin(np.arange(63) / 10) - 3.5).mean(),
        ),
        (lambda x1, x2: -1.0 if x1 > 3 else 1.0, ndtr(-3)),
        (infinite, ndtr(-3)),
    ],
    ids=["noise", "pass or fail", "infinite"],
)
def test_a_rough_g_is_right_or_not_vouched_for(g, pf):
    result = rw.assess(rw.Problem(g, standard(2)), budget=60, seed=1)
    assert result.pf == pytest.approx(pf, rel=0.1) or not result.established
    assert holds(result, pf) or result.established
