"""The batched search for design points: the HL-RF iteration with a line search, and restarts."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.space import Space

from .gradient import batch_size, linearise, slope_jumps
from .rays import RADII, cast, first_crossings, fixed_directions

_MAX_EVALUATIONS = 200
_TOLERANCE = 1e-6  # on the length of the next step, relative to 1 + |u|
_NOISY_TOLERANCE = 2e-3  # what a stalled search may settle for, since g may carry a solver's noise
_SHORTEST_STEP = 1e-3
_PLAIN_STEPS = 2  # the first steps are the textbook's, so that a student can check them by hand
_RESTARTS = 6
_FAR = 20.0  # a search that ends beyond this has often passed a nearer region
_PROBES = 2_000_000  # values along the rays of the rows that restart together


@dataclass
class Search:
    """Where m searches ended. Each array's last axis runs over them."""

    u: Array
    g: Array
    gradient: Array
    converged: Array
    trail: list[tuple[Array, Array, Array]] = field(default_factory=list)  # u, g and ∇g along the way

    @property
    def alpha(self) -> Array:
        with np.errstate(all="ignore"):
            return self.gradient / _length(self.gradient)

    @property
    def beta(self) -> Array:
        """The signed distance to the tangent plane, which takes up what is left of g."""
        with np.errstate(all="ignore"):
            return (self.g - _dot(self.gradient, self.u)) / _length(self.gradient)


def _dot(a: Array, b: Array) -> Array:
    return np.add.reduce(a * b)


def _length(a: Array) -> Array:
    return np.hypot.reduce(a, initial=0.0)  # squares would overflow in extreme units


def _direction(u: Array, g: Array, gradient: Array) -> tuple[Array, Array, Array, Array]:
    """The HL-RF step as its parts along the surface and towards it, its length, and |∇g|."""
    slope = np.sqrt(_dot(gradient, gradient))
    least, most = (slope[0], slope[0]) if slope.size == 1 else (slope.min(), slope.max())
    if not 1e-140 < least <= most < 1e140:
        slope = _length(gradient)
    normal = gradient / slope
    along = _dot(normal, u) * normal - u
    gap = g / slope
    return along, -gap * normal, np.sqrt(_dot(along, along) + gap * gap), slope


def descend(space: Space, start: Array, *, evaluations: int = _MAX_EVALUATIONS) -> Search:
    """Iterate from the points `start`, of shape (n, m), each to the design point that it leads to.

    The problem is a single one or a batch of m. Rows never affect each other.
    """
    with np.errstate(all="ignore"):
        u = start
        g, gradient = linearise(space, u)
        along, towards, distance, slope = _direction(u, g, gradient)
        trail = [(u, g, gradient)]
        fraction = np.ones(u.shape[1])  # of the step; halved where a step is refused
        relaxation: Array | float = 1.0
        radius = np.sqrt(_dot(u, u))
        for evaluation in range(evaluations):
            moving = (distance > _TOLERANCE * (1 + radius)) & (fraction >= _SHORTEST_STEP)
            if not moving.any():
                break
            # Near a flat spot HL-RF would leap to where the laws overflow.
            step = (along * relaxation + towards) * (fraction * np.minimum(1, (8 + radius) / distance))
            trial = u + step
            trial_g, trial_gradient = linearise(space, trial)
            new = _direction(trial, trial_g, trial_gradient)
            trial_radius = np.sqrt(_dot(trial, trial))

            accepted = moving & (new[2] < 0.5 * distance)
            if not accepted.all():
                # The merit function of Zhang and Der Kiureghian. Alone, it would refuse good steps
                # close to a curved surface.
                weight = (2 * np.maximum(radius, trial_radius) + 1) / slope
                gain = (radius**2 - trial_radius**2) / 2 + weight * (np.abs(g) - np.abs(trial_g))
                accepted |= moving & (gain > 0) & np.isfinite(new[2])
            if evaluation + 1 >= _PLAIN_STEPS:
                relaxation = np.where(accepted, _secant(step, along - new[0]), relaxation)

            reached: tuple[Array, ...] = (trial, trial_g, trial_gradient, trial_radius, *new)
            if accepted.all():
                fraction = np.minimum(1, 2 * fraction)
            else:
                held = (u, g, gradient, radius, along, towards, distance, slope)
                reached = tuple(np.where(accepted, a, b) for a, b in zip(reached, held, strict=True))
                fraction = np.where(accepted, np.minimum(1, 2 * fraction), fraction / 2)
            u, g, gradient, radius, along, towards, distance, slope = reached
            if u.shape[1] == 1 and accepted[0]:
                trail.append((u, g, gradient))
        on_surface = np.abs(g) <= 1e-5 * slope * (1 + radius)
        return Search(u, g, gradient, on_surface & (distance <= _NOISY_TOLERANCE * (1 + radius)), trail)


def _secant(step: Array, change: Array) -> Array:
    """1/(1 + βκ) as the last step saw it: the factor that makes a step along the surface Newtonian."""
    ratio = _dot(step, change) / _dot(change, change)
    return np.where(ratio > 0, np.minimum(np.maximum(ratio, 0.01), 10), 1.0)


def search(space: Space, start: Array | None = None) -> Search:
    """A design point for each problem of a flattened batch: from `start` or the origin, else by restarts."""
    n, m = len(space.laws), int(np.prod(space.shape))
    size = batch_size(n)
    if m <= size:
        flat = space if len(space.shape) < 2 and m > 1 else space.select(slice(None))
        return _search_flat(flat, m, start)
    flat = space.select(slice(None))
    parts = [
        _search_flat(flat.select(slice(i, i + size)), min(size, m - i), start) for i in range(0, m, size)
    ]
    columns = zip(*((part.u, part.g, part.gradient, part.converged) for part in parts), strict=True)
    u, g, gradient, converged = (np.concatenate(column, axis=-1) for column in columns)
    return Search(u, g, gradient, converged)


def _search_flat(space: Space, m: int, start: Array | None) -> Search:
    origin = np.zeros((len(space.laws), m))
    found = descend(space, origin if start is None else origin + start[:, None])
    g_median = found.trail[0][1] if start is None else space.g_of_u(origin)
    found.converged &= faces_origin(found, g_median)
    settled = found.converged & ~_doubtful(space, found)
    if settled.all():
        return found
    found.u, found.g, found.gradient = found.u.copy(), found.g.copy(), found.gradient.copy()
    stalled = np.flatnonzero(~settled)
    size = max(1, _PROBES // (_rays(len(origin)).size * RADII.size))
    for i in range(0, stalled.size, size):
        _restart(space, found, stalled[i : i + size], g_median)
    return found


def _doubtful(space: Space, found: Search) -> Array:
    """True far out, and on a ridge such as that of min(3 − a, 3 − b), which symmetry keeps a search on."""
    with np.errstate(all="ignore"):
        doubtful = _dot(found.u, found.u) > _FAR**2
        if not space.limit_state.smooth:
            jumps = slope_jumps(space, found.u) * np.sign(_dot(found.gradient, found.u))
            doubtful |= jumps.max(axis=0) > 0.02 * _length(found.gradient)
    return doubtful


def faces_origin(found: Search, g_median: Array) -> Array:
    """False for a point on the far side of a region, where β would have the wrong sign."""
    beta = found.beta
    return ~(((g_median > 0) & (beta < -1e-6)) | ((g_median < 0) & (beta > 1e-6)))


@cache
def _rays(n: int) -> Array:
    directions = fixed_directions(n, 24, np.random.default_rng(0))
    return directions / _length(directions)


def _restart(space: Space, found: Search, rows: Array, g_median: Array) -> None:
    """Search again for these rows, from where rays cross the limit state or come closest to it."""
    rays = _rays(len(space.laws))
    g = cast(space.select(rows).g_of_u, np.broadcast_to(rays[..., None], (*rays.shape, rows.size)))
    clearance = np.where(np.isnan(g), np.inf, np.where(g_median[rows] < 0, -g, g))
    crosses, first = first_crossings(clearance)
    stop = np.where(crosses, first, clearance[:9].argmin(axis=0))
    closeness = np.argsort(np.argsort(clearance.min(axis=0), axis=0), axis=0)
    best = np.argsort(np.where(crosses, stop, RADII.size + closeness), axis=0, kind="stable")[:_RESTARTS]
    starts = rays[:, best] * RADII[np.take_along_axis(stop, best, axis=0)]

    repeated = np.tile(rows, len(best))
    again = descend(space.select(repeated), starts.reshape(len(rays), -1), evaluations=80)
    valid = again.converged & faces_origin(again, g_median[repeated])
    # A doubtful point gives way only to a nearer one.
    valid &= ~found.converged[repeated] | (np.abs(again.beta) < np.abs(found.beta[repeated]) * (1 - 1e-5))
    reach = np.where(valid, np.abs(again.beta), np.inf).reshape(len(best), -1)
    winners = reach.argmin(axis=0) * rows.size + np.arange(rows.size)
    rows, winners = rows[valid[winners]], winners[valid[winners]]
    found.u[:, rows], found.g[rows] = again.u[:, winners], again.g[winners]
    found.gradient[:, rows], found.converged[rows] = again.gradient[:, winners], True
    if found.g.size == 1 and rows.size:
        found.trail += descend(space, starts.reshape(len(rays), -1)[:, winners], evaluations=80).trail
