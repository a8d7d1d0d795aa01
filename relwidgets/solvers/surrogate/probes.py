"""The search for a failure region of which the calls so far give no sign.

A surrogate cannot doubt what it has never seen. So suppose that a further region is a half-space, just
near enough to matter. A safe call beyond its plane rules it out, and one far call rules out many directions.
Where g has shown corners, so may that region. Then a call speaks only for a cone of directions around it.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import ndtr

from relwidgets._common.arrays import Array, read_only
from relwidgets.solvers.approximate.rays import radius

from .population import Belief

_WIDELY = 0.95  # of the directions
_CONE = 0.8  # the cosine of the widest angle at which a call rules out a narrow region
_EACH = 400  # directions of each kind
# A probe keeps within these multiples of the plane's distance, as models break at absurd values.
_RADIUS, _COORDINATE = 2.2, 1.2


def _sparse(dimension: int, counts: Array, rng: np.random.Generator) -> Array:
    """Vectors with so many entries of ±1, and otherwise 0."""
    ranks = rng.random((dimension, counts.size)).argsort(axis=0)
    return (ranks < counts) * rng.choice([-1.0, 1.0], ranks.shape)


@cache
def _directions(dimension: int) -> Array:
    """A failure mode often involves few variables: so the axes, some of two or three, and some of all."""
    rng = np.random.default_rng(0)
    axes = np.tile(np.hstack([np.eye(dimension), -np.eye(dimension)]), _EACH // (2 * dimension))
    few = _sparse(dimension, rng.integers(2, 4, _EACH), rng) * rng.uniform(0.4, 1, (dimension, _EACH))
    directions = np.hstack([axes, few, rng.standard_normal((dimension, _EACH))])
    return read_only(directions / radius(directions))


def _closes(points: Array, directions: Array, distance: float, narrow: bool) -> Array:
    """Whether a safe call at each point rules out each direction."""
    return points.T @ directions >= np.maximum(distance, narrow * _CONE * radius(points))[:, None]


@dataclass(frozen=True, eq=False)
class Horizon:
    """The directions in which a half-space at this `distance` would have gone unnoticed."""

    distance: float
    open: Array
    searched: float  # the share of the directions that are not open, of those that the event leaves
    narrow: bool  # whether it is a cone that would have gone unnoticed

    @property
    def is_closed(self) -> bool:
        """What is asked of calls that may have been placed for other distributions.

        A change in one variable opens few directions, but just those that lead where it is heading.
        """
        return self.searched >= _WIDELY and not (np.abs(self.open) > 0.999999).any()

    def probes(
        self, belief: Belief, n: int, rng: np.random.Generator, coordinate: float = _COORDINATE
    ) -> Array:
        """Up to n points that are expected to be safe, and to close the most directions."""
        dimension = len(self.open)
        corners = _sparse(dimension, rng.integers(1, dimension + 1, 400), rng)
        rays = np.hstack([corners, self.open[:, rng.permutation(self.open.shape[1])[:200]]])
        rays /= radius(rays)
        limit = coordinate * self.distance
        candidates = np.hstack(
            [np.clip(rays * f * self.distance, -limit, limit) for f in (_RADIUS, 1.6, 1.15)]
        )
        mean, std, unknown = belief(candidates)
        chance = np.nan_to_num(ndtr(mean / std)) * ~unknown
        closes = _closes(candidates, self.open, self.distance, self.narrow).astype(np.float32)
        left, chosen = np.ones(self.open.shape[1], np.float32), []
        for _ in range(n):
            gain = closes @ left * chance
            if gain.max(initial=0) < 0.5:
                break
            chosen.append(int(gain.argmax()))
            left *= 1 - closes[chosen[-1]]
        return candidates[:, chosen]


def horizon(belief: Belief, safe: Array, distance: float, *, narrow: bool) -> Horizon:
    """Given the calls that were `safe`. A direction that leads into the known event hides nothing more."""
    directions = _directions(len(safe))
    mean, _, unknown = belief(directions * distance * 1.05)
    directions = directions[:, (mean > 0) & ~unknown]
    is_open = ~_closes(safe, directions, distance, narrow).any(axis=0)
    # Where the event leaves few directions, a handful of open ones are no large share.
    return Horizon(distance, directions[:, is_open], 1 - is_open.sum() / max(is_open.size, _EACH), narrow)


def gap_fillers(
    belief: Belief, called: Array, radii: tuple[float, float], n: int, rng: np.random.Generator
) -> Array:
    """n points between these radii, outside the event and far from all calls: an island may lie there."""
    candidates = rng.standard_normal((len(called), 500))
    candidates *= rng.uniform(*radii, 500) / radius(candidates)
    mean, _, unknown = belief(candidates)
    room = cdist(candidates.T, called.T).min(axis=1) * (mean > 0) * ~unknown
    return _far_apart(candidates, room, n, min(0.3 * len(called), 0.8))


def _far_apart(candidates: Array, room: Array, n: int, least: float) -> Array:
    """Up to n of them, with the most `room` to the calls and to each other."""
    chosen: list[int] = []
    while len(chosen) < n and room.max(initial=0) > least:
        chosen.append(int(room.argmax()))
        room = np.minimum(room, radius(candidates - candidates[:, chosen[-1:]]))
    return candidates[:, chosen]


def lookouts(belief: Belief, called: Array, distance: float, n: int, rng: np.random.Generator) -> Array:
    """Up to n points that are ordinary, except that they lie far up the slope of g.

    The least of several modes hides the others. They show best where the known one is safest.
    """
    plain = rng.standard_normal((len(called), 400))
    mean = np.nan_to_num(belief(plain)[0])
    uphill = np.linalg.lstsq(plain.T, mean - mean.mean())[0][:, None]
    uphill /= radius(uphill) + 1e-300
    points = plain + uphill * (_RADIUS * distance - uphill.T @ plain)
    points = np.clip(points, -_COORDINATE * distance, _COORDINATE * distance)
    there, _, unknown = belief(points)
    points = points[:, (there > max(np.median(mean), 0)) & ~unknown][:, : 4 * n]
    return _far_apart(points, cdist(points.T, called.T).min(axis=1), n, 0.3)


def first_design(dimension: int, n: int, rng: np.random.Generator) -> Array:
    """The median point, and others around it in directions that are as unlike as can be."""
    rays = rng.standard_normal((dimension, n - 1))
    for _ in range(60 * (dimension > 1)):
        rays /= radius(rays)
        closeness = np.exp(3 * rays.T @ rays) * (1 - np.eye(n - 1))
        rays -= 0.3 * rays @ (closeness / closeness.sum(axis=0))
    if dimension == 1:
        rays = np.resize([[1.0, -1.0]], (1, n - 1))
    radii = np.linspace(2.5, 4, n - 1)
    return np.hstack([np.zeros((dimension, 1)), rays / radius(rays) * radii])
