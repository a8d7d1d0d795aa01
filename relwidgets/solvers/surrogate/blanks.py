"""The parts of u-space of which nothing is known, because the model has failed to run near them."""

import numpy as np
from scipy.spatial.distance import cdist

from relwidgets._common.arrays import Array
from relwidgets.solvers.approximate.rays import radius


def might_not_run(u: Array, good: Array, failed: Array) -> Array:
    """Where the model may break, given where it has and has not. It may do so just past its last good run."""
    if not failed.size:
        return np.zeros(u.shape[1], dtype=bool)
    unknown = cdist(u.T, failed.T).min(axis=1) < cdist(u.T, good.T).min(axis=1)
    for side in (1, -1):  # a model often breaks at a limit on one variable
        farthest = (side * good).max(axis=1)
        axes = (side * failed).max(axis=1) > farthest
        unknown |= (side * u[axes] > farthest[axes, None]).any(axis=0)
    along = u.T @ good
    for run in failed.T[np.argsort(radius(failed))[:8]]:  # or beyond all good runs, as seen from a failed one
        towards = run[:, None] - good
        unknown |= (along + (towards * (good + 0.15 * towards)).sum(axis=0)).max(axis=1) < run @ u
    return unknown


def edge_points(blank: Array, good: Array, failed: Array, distance: float, n: int) -> Array:
    """Up to n points which, if the model runs there, clear the most of this sample of the blank parts."""
    axes = np.eye(len(blank))
    rays = np.hstack([failed[:, np.argsort(radius(failed))[:12]], axes, -axes, blank[:, ::10]])
    candidates = np.hstack([rays / np.maximum(radius(rays), 1e-9) * 1.1 * distance, blank[:, 5::10]])
    candidates = candidates[:, cdist(candidates.T, failed.T).min(axis=1) > 0.3]
    chosen: list[int] = []
    while len(chosen) < n and blank.size and candidates.size:
        left = np.array(
            [might_not_run(blank, np.column_stack([good, each]), failed) for each in candidates.T]
        )
        if left[best := int(left.sum(axis=1).argmin())].all():
            break
        chosen.append(best)
        blank, good = blank[:, left[best]], np.column_stack([good, candidates[:, best]])
    return candidates[:, chosen]
