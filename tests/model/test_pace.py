"""A slow function is noticed early. Time passes only on a fake clock, which g itself puts forward."""

import math
import re
import warnings

import numpy as np
import pytest

import relwidgets as rw
from relwidgets.model import pace
from relwidgets.solvers import PBox, System, assess_system, no_time_limit, pf_bounds, solve_checked

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
VARIABLES = {"R": rw.Normal(10, std=1.2), "E": rw.Normal(4, std=1.6)}  # β = 3


class Model:
    """R − E. `cost(call, E)` gives the seconds that a call takes."""

    now = 0.0

    def __init__(self, cost, *, arrays=False):
        self.cost, self.arrays, self.calls, self.points = cost, arrays, 0, 0
        self.problem = rw.Problem(self.g, VARIABLES)

    def g(self, R, E):
        self.points += np.size(E)
        if np.ndim(E) and not self.arrays:
            raise TypeError("One point at a time")
        self.calls += 1
        Model.now += self.cost(self.calls, E)
        return R - E


def steady(seconds):
    return Model(lambda call, E: seconds)


def on_arrays(per_call, per_point):
    return Model(lambda call, E: per_call + per_point * np.size(E), arrays=True)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    Model.now = 0.0
    monkeypatch.setattr(pace, "perf_counter", lambda: Model.now)


def refusal(run):
    with pytest.raises(rw.InputError, match=r"budget=200.*no_time_limit") as caught:
        run()
    return str(caught.value)


@pytest.mark.parametrize(
    ("seconds", "calls", "words"),
    [(0.01, 90, "10 ms .* 33 minutes"), (0.05, 10, "50 ms .* 2.8 hours"), (60, 4, "60 s .* 140 days")],
)
def test_a_slow_function_is_refused_within_a_few_calls(seconds, calls, words):
    model = steady(seconds)
    assert re.search(words, refusal(lambda: rw.assess(model.problem)))
    assert model.calls <= calls


@pytest.mark.parametrize(
    "run",
    [
        lambda problem, folder: rw.explore(problem),
        lambda problem, folder: rw.report(problem, folder / "report.html"),
        lambda problem, folder: solve_checked(problem, "R.mean", 3.8),
        lambda problem, folder: pf_bounds(problem, {"E": PBox(VARIABLES["E"], rw.Normal(5, std=1.6))}),
        lambda problem, folder: assess_system(System({"a": problem.limit_state, "b": "12 - E"}, VARIABLES)),
        lambda problem, folder: rw.explore(System({"a": problem.limit_state, "b": "12 - E"}, VARIABLES)),
    ],
    ids=["explore", "report", "solve_checked", "pf_bounds", "assess_system", "explore a system"],
)
def test_so_does_all_that_runs_the_check(run, tmp_path):
    model = steady(0.05)
    assert "50 ms" in refusal(lambda: run(model.problem, tmp_path))
    assert model.calls <= 12
    assert not list(tmp_path.iterdir())


def test_a_long_wait_is_announced_once_and_early_and_changes_nothing():
    model, told = steady(1e-3), []
    with warnings.catch_warnings():
        warnings.simplefilter("always")
        warnings.showwarning = lambda message, kind, file, *_: told.append((str(message), file, Model.now))
        result = rw.assess(model.problem, seed=1)
    [(message, file, when)] = told
    assert "about 3.3 minutes. It carries on" in message and "budget=200" in message
    assert file == __file__ and when < 5
    assert 0.5 < Model.now / 200 < 2  # the estimate was fair
    quick = rw.assess(steady(0).problem, seed=1)
    assert (result.pf, result.evaluations) == (quick.pf, quick.evaluations) == (quick.pf, model.points)


def test_a_warning_that_is_made_an_error_is_not_taken_for_the_functions_own():
    with pytest.raises(UserWarning, match="carries on"):
        rw.assess(steady(1e-3).problem)


@pytest.mark.parametrize(
    "cost",
    [
        lambda call, E: 90 if call == 1 else 1e-5,
        lambda call, E: 5 if call <= 3 else 1e-5,
        lambda call, E: 0.5 if call in (2, 3, 40, 41) or call % 9000 == 0 else 1e-5,
    ],
    ids=["an import", "compiling", "stalls"],
)
@pytest.mark.parametrize("arrays", [False, True])
def test_a_few_slow_calls_mean_nothing(cost, arrays):
    # Frequent failure keeps the check short.
    model = Model(cost, arrays=arrays)
    result = rw.assess(model.problem.replace({"E.mean": 8}), seed=1)
    assert result.established and result.evaluations == model.points
    model.calls = 0
    rw.explore(model.problem).close()


@pytest.mark.exhaustive
def test_a_run_that_was_told_to_carry_on_survives_a_busy_spell():
    model = Model(lambda call, E: 0.012 if 6000 < call < 20_000 else 1e-3)
    with pytest.warns(UserWarning, match="carries on"):
        assert rw.assess(model.problem.replace({"E.mean": 8}), seed=1).established


def test_slow_for_each_array_but_cheap_for_each_point_is_quick_enough():
    model = on_arrays(0.05, 1e-7)
    result = rw.assess(model.problem, seed=1)
    assert result.pf == rw.assess(on_arrays(0, 0).problem, seed=1).pf
    assert result.evaluations == model.points and Model.now < pace.WARN_FROM
    rw.explore(model.problem).close()


def test_each_mode_of_a_system_is_judged_by_its_own_way_of_working():
    modes = {"by point": steady(0).g, "by array": on_arrays(0.05, 0).g}
    rw.explore(System(modes, VARIABLES)).close()


def test_very_slow_for_each_array_is_judged_by_the_number_of_arrays():
    with pytest.warns(UserWarning, match="for each array"):
        rw.assess(on_arrays(1, 0).problem, seed=1)
    model = on_arrays(60, 0)
    assert "at least 3.3 hours" in refusal(lambda: rw.assess(model.problem))


@pytest.mark.parametrize("run", [rw.assess, rw.explore])
@pytest.mark.parametrize(("per_call", "points"), [(0, 40), (0.5, 400)])
def test_a_loop_over_the_array_is_found_before_it_gets_a_large_one(run, per_call, points):
    model = on_arrays(per_call, 0.05)
    assert re.search("50 ms for each point.* 2.8 hours", refusal(lambda: run(model.problem)))
    assert model.points <= points


@pytest.mark.parametrize("run", [rw.assess, rw.explore])
def test_slow_only_away_from_the_median(run):
    model = Model(lambda call, E: 1.0 if E > 6.5 else 1e-5)  # as when a frame yields
    refusal(lambda: run(model.problem))
    assert Model.now < 30


def test_a_loop_that_is_quick_at_the_median_costs_one_large_array():
    model = Model(lambda call, E: 0.05 * np.sum(np.abs(E - 4) > 1), arrays=True)
    refusal(lambda: rw.assess(model.problem))
    assert model.points < 8500


def test_runs_that_fail_take_their_time_too():
    def diverges(R, E):
        if float(E) > 4.1:
            Model.now += 1
            raise RuntimeError("No convergence")
        return R - E

    variables = VARIABLES | {"E": rw.Uniform.between(0, 5)}
    refusal(lambda: rw.assess(rw.Problem(lambda R, E: diverges(R, math.fabs(E)), variables)))
    assert Model.now < 15


def test_explore_tells_what_a_move_costs():
    with pytest.warns(UserWarning, match=r"slider would take about 50 ms, or 5 s .* verdict 3.3 minutes"):
        page = rw.explore(steady(1e-3).problem)
    assert page.result.beta == pytest.approx(3, abs=1e-3)
    page.close()


def test_one_can_insist_for_the_length_of_a_block():
    model = on_arrays(0, 0.05)
    with no_time_limit():
        assert rw.assess(model.problem, seed=1).beta == pytest.approx(3, abs=0.03)
        rw.explore(model.problem).close()
    refusal(lambda: rw.assess(model.problem))


@pytest.mark.exhaustive
def test_a_budget_and_the_solvers_with_a_known_cost_are_left_alone():
    problem = steady(60).problem
    assert rw.form(problem).beta == pytest.approx(3, abs=1e-3)
    assert rw.monte_carlo(problem, 200, seed=1).n == 200
    assert rw.assess(problem, budget=30, seed=1).beta == pytest.approx(3, abs=0.05)


def test_a_formula_is_never_timed(monkeypatch):
    monkeypatch.setattr(pace, "perf_counter", None)
    assert rw.assess(rw.Problem("R - E", VARIABLES), seed=1).established
