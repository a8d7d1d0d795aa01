"""The one search for a maximum of the likelihood that has no closed form: with run-outs, or for a GEV.

A failure counts by its density, and a run-out by the probability of exceeding it. Each row is a sample of
its own, so that a whole bootstrap is one search; `scipy.optimize` would take them one at a time.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from relwidgets._common.arrays import Array, Values

Term = Callable[..., Array]  # of the values, and then of each parameter

_STEP = 1e-4  # of the differences; parameters are to be scaled so that 1 is a large change
_MOST_STEPS, _MOST_HALVINGS = 80, 12
_SETTLED = 1e-9  # twice the gain that is still to be had, for each failure


def most_likely(log_density: Term, log_survival: Term, x: Array, censored: Array, *start: Values) -> Array:
    """The parameters, each as a column with a row for each sample; NaN where no maximum was found.

    This is Newton's method with steps that must go uphill. A term is NaN for impossible parameters.
    """

    def likelihood_of(rows: Array) -> Callable[[Array], Array]:
        values, flags = x[rows], censored[rows]
        owners, limits, failures = np.nonzero(flags)[0], values[flags], (~flags).sum(axis=1)

        def likelihood(at: Array) -> Array:
            terms = log_density(values, *at.T[..., None])
            terms[flags] = log_survival(limits, *at[owners].T)
            return terms.sum(axis=1) / failures

        return likelihood

    at = np.hstack([np.broadcast_to(each, (len(x), 1)) for each in start]).astype(float)
    found, rows = np.full(at.shape, np.nan), np.arange(len(x))
    height = likelihood_of(rows)(at)
    for _ in range(_MOST_STEPS):
        step, gain = _newton_step(likelihood_of(rows), at[rows], height[rows])
        settled = gain < _SETTLED
        found[rows[settled]] = (at[rows] + step)[settled]
        rows, step = rows[gain >= _SETTLED], step[gain >= _SETTLED]
        trying = rows
        for _ in range(_MOST_HALVINGS):
            reached = likelihood_of(trying)(at[trying] + step)
            up = reached > height[trying]
            at[trying[up]] += step[up]
            height[trying[up]] = reached[up]
            trying, step = trying[~up], step[~up] / 2
            if not trying.size:
                break
        rows = np.setdiff1d(rows, trying)
        if not rows.size:
            break
    return found.T[..., None]


def _newton_step(likelihood: Callable[[Array], Array], at: Array, height: Array) -> tuple[Array, Array]:
    """A step of length 1 at most, and twice the gain that the full one promises; NaN at an edge."""
    moves = _STEP * np.eye(at.shape[1])
    above, below = (np.array([likelihood(at + sign * move) - height for move in moves]) for sign in (1, -1))
    slope = (above - below).T / (2 * _STEP)
    bend = (above + below).T[..., None] * np.eye(len(moves))
    for i, j in combinations(range(len(moves)), 2):
        both = likelihood(at + moves[i] + moves[j]) + likelihood(at - moves[i] - moves[j]) - 2 * height
        bend[:, i, j] = bend[:, j, i] = (both - bend[:, i, i] - bend[:, j, j]) / 2
    usable = np.isfinite(bend).all(axis=(1, 2))
    sizes, axes = np.linalg.eigh(np.where(usable[:, None, None], bend / _STEP**2, 0))
    along = np.einsum("rij,ri->rj", axes, slope) / np.maximum(np.abs(sizes), 1e-6)  # uphill at a saddle too
    step = np.einsum("rij,rj->ri", axes, along)
    gain = np.where(usable, (step * slope).sum(axis=1), np.nan)
    return step / np.maximum(np.linalg.norm(step, axis=1, keepdims=True), 1), gain
