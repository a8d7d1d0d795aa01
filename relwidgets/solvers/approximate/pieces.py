"""Searching where a variable has an atom, as a load that is absent part of the time does.

Over the atom g is flat in that variable, and at its edges g has a corner, a jump or an endless slope. So the
edges cut u-space into pieces, and a search stays in one: its step is HL-RF's, with the edges as bounds and
with the curvature along those variables, which grows without limit towards an edge.
"""

from __future__ import annotations

import itertools

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets.model.distributions.base import Gaps
from relwidgets.model.space import Space

from .gradient import STEP, bends, dot, rises
from .slopes import Slopes

_MARGIN = 1e-7  # kept from an edge, so that rounding never decides on which side a point lies
_AT_EDGE = 1e-4
_MOST_PIECES = 3**5
_FARTHEST = 37.0


def _edges(gaps: dict[int, Gaps], m: int) -> Array:
    edges = np.full((len(gaps), 2 * max(map(len, gaps.values())) + 2, m), np.inf)
    edges[:, 0] = -np.inf
    for own, intervals in zip(edges, gaps.values(), strict=True):
        for i, (low, high) in enumerate(intervals):
            own[2 * i + 1], own[2 * i + 2] = (np.where(low < high, end, np.inf) for end in (low, high))
    return np.sort(edges, axis=1)


class Pieces:
    """The pieces of a flat batch of m problems. `edges` has the shape (variables with atoms, edges, m).

    Those of a conditional variable move with its parents, and are taken `at` these points or at the origin.
    """

    def __init__(self, space: Space, m: int, at: Array | None = None) -> None:
        self.space, self.axes, n = space, list(space.gaps), len(space.laws)
        self.edges = _edges(space.gaps if at is None else space.gaps_at(at), m)
        self._moving = np.array([list(space.laws)[axis] in space.conditionals for axis in self.axes])
        mixing = np.eye(n) if space.mixing is None else space.mixing
        self.normals = np.broadcast_to(mixing.reshape(n, n, -1)[self.axes], (len(self.axes), n, m))
        self._overlaps = np.einsum("inm,jnm->mij", self.normals, self.normals)

    def z_of(self, u: Array) -> Array:
        """Of the variables with atoms only."""
        return np.einsum("knm,nm->km", self.normals, u)

    def u_of(self, z: Array) -> Array:
        """The shortest u that has these z."""
        return np.einsum("knm,km->nm", self.normals, self._solved(z, np.zeros_like(z)))

    def _solved(self, z: Array, slack: Array) -> Array:
        matrix = self._overlaps + (slack.T[..., None] + 1e-15) * np.eye(len(z))
        return np.linalg.solve(matrix, z.T[..., None])[..., 0].T

    def piece_of(self, u: Array) -> Array:
        return np.minimum((self.edges[:, 1:] <= self.z_of(u)[:, None]).sum(axis=1), self.edges.shape[1] - 2)

    def bounds(self, piece: Array) -> tuple[Array, Array]:
        low, high = (np.take_along_axis(self.edges, piece[:, None] + i, axis=1)[:, 0] for i in (0, 1))
        return low + _MARGIN, high - _MARGIN

    def least_distance(self, piece: Array) -> Array:
        """No point of the piece is nearer to the origin. Infinite for one that is empty."""
        low, high = self.bounds(piece)
        reach = np.where(low < high, np.abs(np.clip(0, low, high)), np.inf)
        reach = np.where(reach > _FARTHEST, np.inf, np.where(self._moving[:, None], 0, reach))
        return np.sqrt(dot(reach, reach)) if self.space.mixing is None else reach.max(axis=0)

    def start_in(self, piece: Array) -> Array:
        """Near the origin, but on a sloping piece clear of its edges."""
        low, high = self.bounds(piece)
        inset = np.where(piece % 2, 0, np.minimum(0.3, (high - low) / 2))
        return self.u_of(np.clip(0, low + inset, high - inset))

    def into(self, piece: Array, u: Array) -> Array:
        z = self.z_of(u)
        return u + self.u_of(np.clip(z, *self.bounds(piece)) - z)

    def combinations(self) -> list[Array]:
        """All the pieces, or none if there are too many to try."""
        k, each, m = self.edges[:, 1:].shape
        chosen = itertools.product(range(each), repeat=k) if each**k <= _MOST_PIECES else ()
        return [np.tile(piece, (m, 1)).T for piece in chosen]

    def all_starts(self) -> Array:
        """For a single problem."""
        starts = [self.start_in(p) for p in self.combinations() if self.least_distance(p)[0] < np.inf]
        return np.hstack([np.empty((len(self.space.laws), 0)), *starts])


def near_edge(space: Space, u: Array, distance: Values) -> list[str]:
    """The variables that are within this distance of an atom's edge, at one point of a single problem."""
    z, names, reach = space.z_of_u(u), list(space.laws), np.broadcast_to(distance, u.shape)
    edges = {
        axis: [edge for gap in gaps if gap[0] < gap[1] for edge in gap]
        for axis, gaps in space.gaps_at(u).items()
    }
    return [names[axis] for axis in edges if any(abs(z[axis] - edge) < reach[axis] for edge in edges[axis])]


def _reach(room: Array) -> Array:
    """How far one step may go: most of the way to an edge, or all of it from close by."""
    return np.where(np.abs(room) < _AT_EDGE, room, 0.9 * room)


class Fenced(Pieces):
    """The ground of searches that each stay in the piece in which they start."""

    def __init__(self, space: Space, start: Array, g_median: Array, slopes: Slopes) -> None:
        super().__init__(space, start.shape[1], start)
        self._slopes = slopes
        self._g_median, self._side = g_median, np.where(g_median > 0, 1.0, -1.0)
        self._piece = self.piece_of(start)
        self._bounds, self.start = self.bounds(self._piece), self.into(self._piece, start)

    def _room(self, u: Array) -> tuple[Array, Array]:
        """From each z down and up to the bounds of its piece."""
        if self._moving.any():
            self.edges = _edges(self.space.gaps_at(u), u.shape[1])
            self._bounds = self.bounds(self._piece)
        (low, high), z = self._bounds, self.z_of(u)
        return low - z, high - z

    def miss(self, g: Array) -> Array:
        """Past a jump the nearest point may lie well beyond g = 0."""
        return np.maximum(self._side * g, 0)

    def moved(self, u: Array, step: Array) -> Array:
        spare = (np.nan_to_num(room - _reach(room)) for room in self._room(u))
        low, high = (room - kept for room, kept in zip(self._room(u + step), spare, strict=True))
        return u + step + self.u_of(np.clip(0, low, high))

    def probe(self, u: Array) -> tuple[Array, ...]:
        (down, up), spacing = self._room(u), self._slopes.spacing
        steps, share = np.full(u.shape, spacing), np.where(spacing > STEP, 0.5, 0.01)
        steps[self.axes] = np.minimum(spacing, (np.minimum(-down, up) + _MARGIN) * share)
        g = self._slopes.around(self.space, u, steps)
        slopes, curves = rises(g) / steps, (bends(g) / steps**2)[self.axes]
        step = self._step(
            u, self._side * g[0], self._side * slopes, self._side * curves, _reach(down), _reach(up)
        )
        return g[0], self.space.z_of_u(slopes), *step

    def _step(
        self, u: Array, g: Array, slopes: Array, curves: Array, down: Array, up: Array
    ) -> tuple[Array, ...]:
        """The step to the nearest point within bounds at which the linearised g is at most 0."""
        held = np.zeros_like(down)  # −1 or 1 for a variable that is held at its lower or upper bound
        slack = np.full_like(down, 1e12)  # the reciprocal of the curvature along it

        def yielding(push: Array, target: Array) -> tuple[Array, Array]:
            """What is left of a push, where curvature resists it and bounds stop it; and their forces."""
            forces = self._solved(target - self.z_of(push), np.where(held, 0, slack))
            return push + np.einsum("knm,km->nm", self.normals, forces), forces

        for attempt in range(len(down) + 3):
            target, free = np.where(held < 0, down, np.where(held > 0, up, 0)), slopes.copy()
            free[self.axes] *= held == 0
            gradient, rest = self.space.z_of_u(free), g + dot(slopes[self.axes], target)
            (inward, forces), (normal, reactions) = yielding(-u, target), yielding(gradient, 0 * target)
            square = dot(gradient, normal)
            can_reach = square > 0
            multiplier = np.where(can_reach, np.maximum((rest + dot(gradient, inward)) / square, 0), 0)
            step = inward - multiplier * normal
            if not attempt:
                slack = 1 / np.fmax(multiplier * curves, 1e-12)
                continue
            change, pressure = self.z_of(step), forces + multiplier * (slopes[self.axes] - reactions)
            stays = (held * pressure <= 0) | (~can_reach & (rest > 0))
            now = np.where(held, held * stays, 1.0 * (change > up) - (change < down))
            if np.array_equal(now, held):
                break
            held = now
        along = yielding(-u, 0 * target)[0]
        along -= np.where(multiplier > 0, dot(gradient, along) / square, 0) * normal
        # Beside an edge the least step can change g by much, so what is left of g counts too.
        distance = np.sqrt(dot(step, step) + np.where(multiplier > 0, rest**2 / square, 0))
        # Where the piece cannot reach g = 0 the search goes on as long as it moves, and never converges.
        stuck = ~can_reach & ~(rest <= 0)
        distance = np.where(stuck, np.where(distance > 1e-9, distance + 1, np.nan), distance)
        slope = np.where(can_reach, np.sqrt(square), np.sqrt(dot(slopes, slopes)))
        return along, step - along, distance + 0 * g, np.where(slope > 0, slope, 1.0)

    def ending(self, u: Array, step: Array, g: Array, gradient: Array) -> tuple[Array, Array, Array, Array]:
        """The point, g and ∇g of the plane that stands for the limit state, and if it is a design point.

        The plane is square to u, as ∇g says little next to an edge. A point on an edge is no design point if
        the limit state goes on across it, towards the origin.
        """
        u = self.moved(u, np.nan_to_num(step))
        u[np.abs(u) < 1e-14] = 0  # an absent load takes no part
        z, length = self.z_of(u), np.sqrt(dot(u, u))
        down, up = self._room(u)
        low, high = (down > -_AT_EDGE) & (z > _AT_EDGE), (up < _AT_EDGE) & (z < -_AT_EDGE)
        across = np.where(low, down - 2 * _MARGIN, np.where(high, up + 2 * _MARGIN, 0))
        is_nearest = np.ones(length.shape, dtype=bool)
        for axis in np.flatnonzero(across.any(axis=1)):
            beyond = self.space.g_of_u(u + self.u_of(across * (np.arange(len(z)) == axis)[:, None]))
            is_nearest &= ~((across[axis] != 0) & (self._side * beyond <= 1e-5 * np.abs(self._g_median)))
        away = length > 1e-9
        return u, np.where(away, 0, g), np.where(away, -self._side * u / length, gradient), is_nearest
