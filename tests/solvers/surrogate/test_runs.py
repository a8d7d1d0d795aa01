"""Executors, progress and interruptions."""

import io
import math
import multiprocessing
import os
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from benchmark_problems import standard
from scipy.special import ndtr

import relwidgets as rw
from relwidgets._common.progress import ProgressLine
from relwidgets.model.solving import space_of
from relwidgets.solvers.surrogate.runs import Breakdown, Runner

PLANE = rw.Problem("3 - x1", standard(2))
POINTS = [{"x1": float(i), "x2": 0.0} for i in range(4)]


def runner(g, executor, keep=lambda run: None, tick=lambda: None):
    limit_state = space_of(rw.Problem(g, standard(2))).limit_state
    return Runner(limit_state, executor, keep=keep, tick=tick, has_worked=False)


def test_a_seed_gives_one_result_with_and_without_an_executor(capsys):
    with ThreadPoolExecutor(3) as pool:
        result = rw.assess(PLANE, budget=16, seed=2, executor=pool, progress=True)
    assert "16 of at most 16 calls" in capsys.readouterr().err
    assert rw.assess(PLANE, budget=16, seed=2).pf == pytest.approx(result.pf, rel=1e-9)
    assert capsys.readouterr() == ("", "")


def test_a_batch_runs_at_once_is_kept_as_it_arrives_and_comes_back_in_order():
    kept, turns = [], [threading.Event() for _ in range(5)]
    turns[4].set()

    def g(x1, x2):
        assert turns[int(x1) + 1].wait(20)  # each waits until the next has been kept
        return x1

    def keep(run):
        kept.append(run.g)
        turns[int(run.g)].set()

    with ThreadPoolExecutor(4) as pool:
        assert [run.g for run in runner(g, pool, keep)(POINTS)] == [0, 1, 2, 3]
    assert kept == [3, 2, 1, 0]


def test_a_run_that_ends_after_ctrl_c_is_still_kept():
    kept, started, go = [], threading.Event(), threading.Event()

    def g(x1, x2):
        started.set()
        go.wait(20)
        return 7.0

    def interrupt():
        started.wait(20)
        raise KeyboardInterrupt

    with ThreadPoolExecutor(1) as pool:
        running = runner(g, pool, kept.append, interrupt)
        with pytest.raises(KeyboardInterrupt):
            running(POINTS)
        go.set()
    assert [run.g for run in kept] == [7.0] and running.calls == 1


def test_the_value_of_a_system_does_not_depend_on_the_distributions():
    assert [run.g for run in runner("a = 30 - 10*x1\nb = 50 - x2\nseries(a, b)", None)(POINTS)] == [
        30,
        20,
        10,
        0,
    ]


def test_a_function_stops_the_run():
    seen = []

    def enough(so_far):
        seen.append(so_far)
        return so_far.evaluations >= 6

    result = rw.assess(PLANE, budget=100, seed=1, progress=enough)
    assert result.evaluations == 6 and not result.established
    assert seen[-1].pf == pytest.approx(ndtr(-3), rel=0.5) and not seen[-1].established
    assert any("stopped" in note for note in result.notes)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("file", "after", "shown"), [(Terminal, 0, True), (Terminal, 1e6, False), (io.StringIO, 0, False)]
)
def test_unasked_progress_waits_and_stays_out_of_logs(monkeypatch, file, after, shown):
    monkeypatch.setattr(sys, "stderr", file())
    ProgressLine(after=after).show("1 of 9")
    assert ("1 of 9" in sys.stderr.getvalue()) == shown


@pytest.mark.exhaustive
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_dead_worker_is_reported_and_not_kept():
    kept = []
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        running = runner("3 - x1", pool, kept.append)
        assert [run.g for run in running(POINTS)] == [3, 2, 1, 0]
        pool.submit(os._exit, 1)
        with pytest.raises(Breakdown, match="BrokenProcessPool"):
            running(POINTS)
    assert len(kept) == 4 and all(math.isnan(run.g) for run in running.runs[4:])


@pytest.mark.exhaustive
def test_dask():
    distributed = pytest.importorskip("distributed")
    with distributed.Client(processes=False, n_workers=1, dashboard_address=None) as client:
        for executor in (client.get_executor(), client):
            result = rw.assess(PLANE, budget=24, seed=1, executor=executor, workers=4)
            assert result.pf == pytest.approx(ndtr(-3), rel=0.1)
