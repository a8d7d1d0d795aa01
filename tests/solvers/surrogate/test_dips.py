"""Following a dip of g down to another way to fail."""

import numpy as np
import pytest
from benchmark_problems import either, standard
from scipy.special import ndtr
from scipy.stats import ncx2

import relwidgets as rw
from relwidgets.solvers.surrogate.dips import begun, descent


def followed(g, start, distance):
    """All calls of a descent from this point, and whether it was settled."""
    u = np.array(start, float)[:, None]
    for _ in range(30):
        calls = descent(u, g(*u), np.array([0]), distance, lambda u: np.zeros(u.shape[1], bool))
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


@pytest.mark.exhaustive
def test_an_island_that_the_known_mode_hides_is_found_or_not_vouched_for():
    g = "min(0.5*(3.3 - x1), 3*((x2 - 0.8)^2 + (x3 + 0.6)^2 + (x4 - 1)^2 - 0.04))"
    result = rw.assess(rw.Problem(g, standard(4)), budget=80, seed=1)
    if result.established:
        assert result.pf == pytest.approx(either(ndtr(-3.3), ncx2.cdf(0.04, 3, 2)), rel=0.1)
    else:
        assert any("no bound" in note for note in result.notes)
