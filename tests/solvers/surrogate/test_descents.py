"""Following a dip of g, or a far call that fails, to another way to fail."""

import numpy as np
import pytest
from benchmark_problems import either, standard
from scipy.spatial.distance import cdist
from scipy.special import ndtr
from scipy.stats import ncx2

import relwidgets as rw
from relwidgets.solvers.surrogate.descents import Descents, begun
from relwidgets.solvers.surrogate.learning import Learner
from relwidgets.solvers.surrogate.runs import Run
from relwidgets.solvers.surrogate.surrogate import untaught


def followed(g, start, distance):
    """All calls of a descent from this point, and whether it was settled."""
    u = np.array(start, float)[:, None]

    def rows_of(points):
        same = cdist(points.T, u.T) < 1e-6
        return np.where(same.any(axis=1), same.argmax(axis=1), -1)

    for _ in range(50):
        calls = Descents(u, g(*u), distance, rows_of, lambda u: np.zeros(u.shape[1], bool)).wanted(
            np.array([0])
        )
        if calls is None or not calls.size:
            return u, calls is None
        u = np.hstack([u, calls])
    raise AssertionError("it never ends")


@pytest.mark.parametrize(
    "g",
    [
        lambda a, b, c: (a - 1) ** 2 + (b + 1.5) ** 2 - 0.04,
        lambda a, b, c: np.maximum(5 * (2 - a), 1.5 - b),
        lambda a, b, c: np.abs(a + b - 3) - 0.4,
    ],
    ids=["ball", "corner", "band"],
)
def test_it_lands_in_the_region_where_an_idle_variable_is_ordinary(g):
    u, settled = followed(g, [0.2, -0.4, 5], 4.0)
    assert settled
    assert ((g(*u) <= 0) & (u[2] == 0)).any()
    assert 0 in begun(u)


@pytest.mark.parametrize(
    ("g", "most"),
    [
        (lambda a, b: 6 - a, 3),
        (lambda a, b: 1 + 0 * a, 3),
        (lambda a, b: np.maximum(3.5 - a, 3.4 - b), 8),
        (lambda a, b: 1 + (a - 1) ** 2 + b**2, 18),
    ],
    ids=["far plane", "flat", "far corner", "bowl above 0"],
)
def test_a_harmless_dip_is_settled_in_few_calls(g, most):
    u, settled = followed(g, [0, 0], 4.0)
    assert settled and u.shape[1] <= most


def test_a_dip_that_leads_to_failed_runs_stays_unsettled():
    _, settled = followed(lambda a, b: np.where(a > 1, np.nan, 2 - a), [0, 0], 4.0)
    assert not settled


@pytest.mark.parametrize(
    "g",
    [
        lambda a, b, c: np.minimum(np.maximum(2.5 - a, 2 * (2 - b)), 0.4),
        lambda a, b, c: 1 - np.exp(2 * (a - 3)),
        lambda a, b, c: np.where(a + b > 4, -1.0, 1.0),
    ],
    ids=["a corner that another mode hides", "ever steeper", "flat"],
)
def test_a_far_failure_is_followed_to_where_it_matters(g):
    u, settled = followed(g, [6, 6, -5], 4.0)
    assert not settled or (np.linalg.norm(u[:, g(*u) <= 0], axis=0) < 4.4).any()


def test_a_far_failure_that_stays_far_is_settled():
    u, settled = followed(lambda a, b: np.maximum(3.5 - a, 3.4 - b), [6, 7], 4.0)
    assert settled and u.shape[1] <= 20


def recalled(problem, g, points):
    """A learner that has read these runs from a file."""
    learner = Learner(untaught(problem), problem, 1, 200, None)
    learner.recall([Run(dict(zip(problem.laws, x, strict=True)), g(*x)) for x in points.tolist()])
    return learner


def test_a_rerun_sees_a_dip_to_which_the_process_has_since_bent():
    def g(a, b):
        return min(3 - a, 0.3 + 2 * ((a + 2) ** 2 + (b - 2) ** 2))

    rng = np.random.default_rng(0)
    plain = rng.uniform([-1, -3], [4, 0], (18, 2))
    points = np.vstack([plain, [-2.3, 2.2], rng.normal([-2.3, 2.2], 0.5, (15, 2))])
    learner = recalled(rw.Problem("x1 + x2", standard(2)), g, points)
    assert 18 in learner.surrogate.dips
    assert not learner.judgement.is_searched and learner.judgement.descents.size


def test_a_descent_on_an_atom_comes_to_an_end():
    def g(a, b, Q):
        return min(3 - a - 0.1 * Q, 1 + 4 * (b - 2) ** 2 + 4 * (a + 2) ** 2)

    def run(points):
        return [Run(x, g(**x)) for x in points]

    variables = {"a": rw.Normal(0, std=1), "b": rw.Normal(0, std=1), "Q": rw.Normal(1, std=0.3).present(0.1)}
    plain = np.random.default_rng(0).uniform([-1, -3, 0], [4, 0, 2], (19, 3))
    learner = recalled(rw.Problem(g, variables), g, np.vstack([plain, [-2.2, 2.3, 0]]))
    assert learner.judgement.descents.size
    for _ in range(20):
        if (u := learner.judgement.descents) is None:
            break
        runs = run(learner._points(u, vary=False))
        assert runs and not any(each in learner.surrogate.runs for each in runs)
        learner.recall(runs)
    assert learner.judgement.descents is None


@pytest.mark.exhaustive
def test_an_island_that_the_known_mode_hides_is_found_or_not_vouched_for():
    g = "min(0.5*(3.3 - x1), 3*((x2 - 0.8)^2 + (x3 + 0.6)^2 + (x4 - 1)^2 - 0.04))"
    result = rw.assess(rw.Problem(g, standard(4)), budget=80, seed=1)
    if result.established:
        assert result.pf == pytest.approx(either(ndtr(-3.3), ncx2.cdf(0.04, 3, 2)), rel=0.1)
    else:
        assert any("no bound" in note for note in result.notes)
