"""Following down a safe call whose g is much lower than the other calls suggest.

The process takes it for a harmless dent. But it may lie on another branch of g, which reaches 0 in a corner
or an island. So the slope is measured and followed, again and again. Each slope also gives a half-space
that holds the region, if that is convex: once they leave nothing near enough to matter, the dip is settled.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.optimize import nnls
from scipy.spatial.distance import cdist

from relwidgets._common.arrays import Array
from relwidgets.solvers.approximate.rays import radius

_STEP = 0.11  # in u
_STRIDES = np.array([1.1, 2.0])  # of Newton's step: just past the zero of a plane, and to a bowl's bottom
_SAME = 1e-3  # in u
_IDLE = 0.02  # of the steepest slope
_MOST_SLOPES = 5


def begun(u: Array) -> Array:
    """The calls at which a slope has been measured. So a descent goes on from stored calls too."""
    return np.flatnonzero((np.abs(cdist(u.T, u.T) - _STEP) < 1e-6).sum(axis=1) >= len(u))


def descent(
    u: Array, g: Array, dips: Array, distance: float, is_known: Callable[[Array], Array]
) -> Array | None:
    """The next calls; none if no call can settle a dip, and None if all are settled.

    `g` at the calls `u` is signed to be at most 0 in the event, and `dips` are indices of some.
    `is_known` says which points the surrogate has in the event already.
    """
    seen, unsettled = np.zeros(g.size, bool), False
    for here in dips:
        slopes, levels = np.empty((0, len(u))), np.empty(0)
        while not seen[here]:
            point = u[:, [here]]
            around = point - _STEP * np.diag(np.where(point[:, 0] < -_SAME, -1.0, 1.0))
            if (rows := _rows_of(around, u)).min() < 0:
                return around[:, rows < 0]
            seen[[here, *rows]] = True
            slope = np.nan_to_num(g[rows] - g[here]) / np.diag(around - point)
            slopes, levels = np.vstack([slopes, slope]), np.append(levels, slope @ point - g[here])
            nearest = _nearest(slopes, levels)
            if not radius(nearest) < distance or is_known(np.outer(nearest, [1.1])).all():
                break
            ahead = point + np.outer(_nearest(slopes, levels - slopes @ point[:, 0]), _STRIDES)
            limit = np.maximum(np.abs(point), np.floor(1.2 * distance))  # whole, so that it seldom moves
            ahead = np.clip(ahead, -limit, limit)
            if (rows := _rows_of(ahead, u)).min() < 0:
                return ahead[:, rows < 0]
            unsettled |= bool(np.isnan(g[rows]).all())
            here = rows[np.nan_to_num(g[rows], nan=np.inf).argmin()]
            if g[here] <= 0:  # it may be as bad, and far likelier, without the variables that played no part
                is_used = (np.abs(slopes) > _IDLE * np.abs(slopes).max(axis=1, keepdims=True)).any(axis=0)
                likelier = u[:, [here]] * is_used[:, None]
                if (here := _rows_of(likelier, u)[0]) < 0:
                    return likelier
            if not g[here] > 0:
                break
            if levels.size == _MOST_SLOPES:
                unsettled = True
                break
    return u[:, :0] if unsettled else None


def _rows_of(points: Array, u: Array) -> Array:
    """The first call at each point, or −1."""
    same = cdist(points.T, u.T) < _SAME
    return np.where(same.any(axis=1), same.argmax(axis=1), -1)


def _nearest(slopes: Array, levels: Array) -> Array:
    """The shortest u with slopes @ u ≤ levels, by Lawson and Hanson's method; infinite if there is none."""
    matrix = -np.vstack([slopes.T, levels])
    matrix /= np.maximum(np.hypot.reduce(matrix, axis=0), 1e-300)
    target = np.eye(len(matrix))[-1]
    residual = matrix @ nnls(matrix, target)[0] - target
    return -residual[:-1] / residual[-1] if residual[-1] < -1e-9 else np.full(slopes.shape[1], np.inf)
