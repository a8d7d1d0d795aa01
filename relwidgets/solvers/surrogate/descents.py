"""Following a call whose g is much lower than the other calls suggest: a safe dip, or a far one in the event.

The process takes it for a harmless dent. But it may lie on another branch of g, whose region reaches much
nearer, perhaps as a corner or an island. So the slope is measured and followed, again and again. Each slope
gives a half-space that holds the region, if that is convex. A descent is settled only by a call in the region
where it matters, or by half-spaces that leave nothing near enough to matter. Safe calls alone settle nothing.

Nothing is remembered: a descent is retraced from the calls, up to the first that has not been made.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import nnls
from scipy.spatial.distance import cdist

from relwidgets._common.arrays import Array
from relwidgets.solvers.approximate.rays import radius

_STEP = 0.11  # in u
_SHALLOW = 0.5  # in u: a call this near the edge of the event has the edge's slope
_STRIDES = np.array([1.1, 2.0])  # of Newton's step: just past the zero of a plane, and to a bowl's bottom
_IDLE = 0.02  # of the steepest slope
_MOST_SLOPES, _HALVINGS = 5, 5


def begun(u: Array) -> Array:
    """The calls at which a slope has been measured: they have another just one step farther out."""
    is_pair = np.abs(cdist(u.T, u.T) - _STEP) < 1e-6
    return np.flatnonzero((is_pair & (radius(u)[:, None] < radius(u))).any(axis=1))


class _NotCalled(Exception):
    def __init__(self, points: Array) -> None:
        self.points = points


@dataclass(eq=False)
class Descents:
    u: Array  # of the calls
    g: Array  # signed to be at most 0 in the event
    distance: float  # of a plane beyond which nothing matters
    rows_of: Callable[[Array], Array]  # the first call at each of some points, or −1
    is_known: Callable[[Array], Array]  # whether the surrogate has them in the event already
    _seen: set[int] = field(default_factory=set)  # calls on the way of a descent
    _explained: set[int] = field(default_factory=set)  # calls in the region of a settled one

    def wanted(self, starts: Array) -> Array | None:
        """The next calls; none if no call can settle a descent, and None if all are settled."""
        unsettled: dict[int, Array] = {}
        for start in starts.tolist():
            try:
                if start not in self._seen | self._explained and not self._settles(start):
                    unsettled[start] = self.u[:, :0]
            except _NotCalled as missing:
                unsettled[start] = missing.points
        wishes = [points for start, points in unsettled.items() if start not in self._explained]
        return next((points for points in wishes if points.size), wishes[0]) if wishes else None

    def _at(self, points: Array) -> Array:
        if (rows := self.rows_of(points)).min() < 0:
            raise _NotCalled(points[:, rows < 0])
        self._seen.update(rows.tolist())
        return self.g[rows]

    def _slope(self, here: Array, g: float) -> Array:
        steps = np.diag(np.where(here[:, 0] < -1e-3, -_STEP, _STEP))
        rows = self.rows_of(here + steps)
        if rows.min() < 0 and not np.isnan(self.g[rows[rows >= 0]]).any():
            # Steps that were taken under other distributions may serve.
            near = np.flatnonzero((radius(self.u - here) < 3 * _STEP) & ~np.isnan(self.g))
            offsets = np.hstack([steps[:, rows >= 0], self.u[:, near] - here]).T
            rises = self.g[np.append(rows[rows >= 0], near)] - g
            slope, _, _, sizes = np.linalg.lstsq(offsets, rises)
            if np.count_nonzero(sizes > _STEP / 3) == len(here):
                self._seen.update(near.tolist())
                return slope
        return (self._at(here + steps) - g) / np.diag(steps)

    def _settles(self, start: int) -> bool:
        self._seen.add(start)
        here, g = self.u[:, [start]], float(self.g[start])
        slopes, path, heights = np.empty((0, len(here))), here[:, :0], np.empty(0)
        for turn in range(_MOST_SLOPES):
            slopes = np.vstack([slopes, self._slope(here, g)])
            if np.isnan(slopes).any():  # a run beside it has failed
                return False
            path, heights = np.hstack([path, here]), np.append(heights, g)
            levels = (slopes @ path - heights).max(axis=1)  # where g is not convex, a plane has to give way
            nearest = _nearest(slopes, levels)
            if is_far := not (size := float(radius(nearest))) < self.distance:
                # From deep in the event, a slope is no guide to its edge.
                is_settled = turn > 0 or bool(((radius(self.u - here) < _SHALLOW) & (self.g > 0)).any())
            else:
                beyond = np.outer(nearest, [max(1.1, self.distance / max(size, 1e-9))])
                is_met = (radius(self.u - 1.1 * nearest[:, None]) < _SHALLOW) & (self.g <= 0)
                is_settled = bool(is_met.any() or self.is_known(beyond).all())
            if is_settled:  # and with it the other calls in that region
                is_inside = (self.g <= 0) & (levels >= self.u.T @ slopes.T).all(axis=1)
                self._explained.update(np.flatnonzero(is_inside).tolist())
                return True
            if g > 0:
                there, lower = self._down(here, g, _nearest(slopes, levels - slopes @ here[:, 0]), slopes)
            elif turn and not slopes[-1].any():
                return False
            else:
                aim = 0 * here if is_far else np.outer(nearest, [1.1])
                there, lower = self._inward(here, g, aim)
            if lower <= 0 and radius(there)[0] < max(self.distance, 1.11 * size * (not is_far)):
                return True
            if there is here and (g > 0 or turn):
                return False
            here, g = there, lower
        return False

    def _down(self, here: Array, g: float, step: Array, slopes: Array) -> tuple[Array, float]:
        """From a safe point, along Newton's step."""
        limit = np.maximum(np.abs(here), np.floor(1.2 * self.distance))  # whole, so that it seldom moves
        ahead = np.clip(here + np.outer(step, _STRIDES), -limit, limit)
        values = np.nan_to_num(self._at(ahead), nan=np.inf)
        there, lower = ahead[:, [values.argmin()]], float(values.min())
        if lower >= g:
            return self._last_below(here, g, ahead[:, :1])
        if lower <= 0:  # it may be as bad, and far likelier, without the variables that played no part
            is_used = (np.abs(slopes) > _IDLE * np.abs(slopes).max(axis=1, keepdims=True)).any(axis=0)
            if (value := self._at(likelier := there * is_used[:, None])[0]) <= 0:
                return likelier, value
        return there, lower

    def _inward(self, here: Array, g: float, aim: Array) -> tuple[Array, float]:
        """From a point in the event to `aim`, or as far as the event reaches on the way."""
        if self.rows_of(aim)[0] < 0 or not aim.any():  # it may have gone this way under other distributions
            rows = np.append(begun(self.u), np.flatnonzero(radius(self.u) < self.distance))
            way, offsets = aim - here, self.u[:, rows] - here
            shares = (way * offsets).sum(axis=0) / max(np.square(way).sum(), 1e-12)
            is_on_way = (shares > 0.02) & (radius(offsets - way * np.minimum(shares, 1)) < _SHALLOW / 2)
            if (rows := rows[is_on_way & (self.g[rows] <= 0)]).size:
                self._seen.add(int(rows[0]))
                return self.u[:, rows[:1]], float(self.g[rows[0]])
        if aim.any() and (value := self._at(aim)[0]) <= 0:
            return aim, value
        return self._last_below(here, g, aim)

    def _last_below(self, here: Array, g: float, aim: Array) -> tuple[Array, float]:
        """On the way to `aim`, about where g rises above its value here, and above 0.

        Beyond that another branch may hide this one, and its slope would lead astray.
        """
        level = max(g, 0)
        for _ in range(_HALVINGS):
            if (value := self._at(middle := (here + aim) / 2)[0]) <= level:
                here, g = middle, value
            else:
                aim = middle
        return here, g


def _nearest(slopes: Array, levels: Array) -> Array:
    """The shortest u with slopes @ u ≤ levels, by Lawson and Hanson's method; infinite if there is none."""
    matrix = -np.vstack([slopes.T, levels])
    matrix /= np.maximum(np.hypot.reduce(matrix, axis=0), 1e-300)
    target = np.eye(len(matrix))[-1]
    residual = matrix @ nnls(matrix, target)[0] - target
    return -residual[:-1] / residual[-1] if residual[-1] < -1e-9 else np.full(slopes.shape[1], np.inf)
