"""`evaluations` is what a Python function that counts its own points sees."""

import math
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pytest

import relwidgets as rw
from relwidgets import solvers
from relwidgets.model.counting import counting

VARIABLES = {"R": rw.Lognormal(10, std=1.2), "E": rw.Gumbel(4, std=1)}
BOX = {"E": solvers.PBox(rw.Gumbel(6, std=1), rw.Gumbel(7, std=1))}
SAMPLERS = [
    "latin_hypercube",
    "importance_sampling",
    "adaptive_sampling",
    "subset_simulation",
    "outside_sphere",
]
SOLVERS = {
    "form": rw.form,
    "batch": lambda problem: rw.form(problem.replace({"E.mean": [3, 4, 5]})),
    "fosm": rw.fosm,
    "sorm": rw.sorm,
    "sensitivities": solvers.sensitivities,
    "design_points": lambda problem: rw.design_points(problem)[0],
    "monte_carlo": partial(rw.monte_carlo, n=5000, seed=1),
    "threads": partial(rw.monte_carlo, n=5000, seed=1, workers=3),
    "stopped": partial(rw.monte_carlo, n=50_000, seed=1, workers=3, progress=lambda so_far: so_far.n > 3000),
    "directional": partial(solvers.directional_simulation, n=20, seed=1),
    "assess": partial(rw.assess, seed=1),
    "pf_bounds": partial(solvers.pf_bounds, boxes=BOX, seed=1),
} | {name: partial(getattr(solvers, name), n=500, seed=1) for name in SAMPLERS}


def counted(g):
    seen = []

    def counting_g(R, E):
        seen.append(np.size(R))
        return g(R, E)

    return rw.Problem(counting_g, VARIABLES), seen


@pytest.mark.parametrize("name", SOLVERS)
def test_every_solver_gives_the_true_count(name):
    problem, seen = counted(lambda R, E: R - E)
    assert SOLVERS[name](problem).evaluations == sum(seen) > 0


@pytest.mark.parametrize("name", ["sorm", "threads", "stopped"])
@pytest.mark.parametrize(
    "g",
    [
        lambda R, E: math.log(R) - E / 4,  # no arrays
        lambda R, E: R - E - (1 if np.any(E > 7) else 0),  # misleads with arrays, so the solver runs again
        lambda R, E: R - E + 0 * rw.Problem("a", {"a": 1}).evaluate({}),  # evaluates another problem
    ],
)
def test_so_it_does_for_awkward_functions(name, g):
    problem, seen = counted(g)
    assert SOLVERS[name](problem).evaluations == sum(seen)


def test_an_executor_counts_the_chunks_that_a_stopped_run_had_begun():
    problem, seen = counted(lambda R, E: R - E)
    rw.monte_carlo(problem, 5000, seed=1)
    seen.clear()
    with ThreadPoolExecutor(2) as pool:
        result = rw.monte_carlo(problem, 64_000, executor=pool, progress=lambda so_far: True)
    assert result.n < 64_000
    assert result.evaluations == pytest.approx(sum(seen), abs=6)  # a running chunk may yet compare some rows


@pytest.mark.exhaustive
def test_other_processes_are_counted():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert rw.monte_carlo(rw.Problem("R - E", VARIABLES), 6400, executor=pool).evaluations == 6400


def test_a_formula_counts_its_points():
    problem = rw.Problem("R - E", VARIABLES)
    assert rw.fosm(problem).evaluations == 5
    with counting() as calls:
        first = rw.form(problem)
        second = rw.sorm(first)
    assert first.evaluations == 5 * len(first.history)
    assert calls.n == first.evaluations + second.evaluations == rw.sorm(problem).evaluations


def test_threads_keep_their_own_counts():
    problem, results = rw.Problem("R - E", VARIABLES), []
    with counting() as calls:
        threads = [
            threading.Thread(target=lambda n=n: results.append(rw.monte_carlo(problem, n).evaluations))
            for n in (30_000, 50_000)
        ]
        for thread in threads:
            thread.start()
        rw.fosm(problem)
        for thread in threads:
            thread.join()
    assert (calls.n, sorted(results)) == (5, [30_000, 50_000])
