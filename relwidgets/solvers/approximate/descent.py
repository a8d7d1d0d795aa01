"""From starts to the design points that they lead to: the HL-RF iteration with a line search, in batches."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.space import Space

from .gradient import dot, length, linearise
from .pieces import Fenced

_MAX_EVALUATIONS = 200
_TOLERANCE = 1e-6  # on the length of the next step, relative to 1 + |u|
_NOISY_TOLERANCE = 2e-3  # what a stalled search may settle for, since g may carry a solver's noise
_SHORTEST_STEP = 1e-3
_PLAIN_STEPS = 2  # the first steps are the textbook's, so that a student can check them by hand

Trail = list[tuple[Array, Array, Array]]  # u, g and ∇g along the way


@dataclass
class Search:
    """Where m searches ended. Each array's last axis runs over them."""

    u: Array
    g: Array
    gradient: Array
    converged: Array
    trail: Trail = field(default_factory=list)

    def trail_of(self, column: int) -> Trail:
        """The points through which one of several searches passed."""
        steps = [(u[:, [column]], g[[column]], gradient[:, [column]]) for u, g, gradient in self.trail]
        return [step for i, step in enumerate(steps) if not i or (step[0] != steps[i - 1][0]).any()]

    @property
    def alpha(self) -> Array:
        with np.errstate(all="ignore"):
            return self.gradient / length(self.gradient)

    @property
    def beta(self) -> Array:
        """The signed distance to the tangent plane, which takes up what is left of g."""
        with np.errstate(all="ignore"):
            return (self.g - dot(self.gradient, self.u)) / length(self.gradient)


def _direction(u: Array, g: Array, gradient: Array) -> tuple[Array, Array, Array, Array]:
    """The HL-RF step as its parts along the surface and towards it, its length, and |∇g|."""
    slope = np.sqrt(dot(gradient, gradient))
    least, most = (slope[0], slope[0]) if slope.size == 1 else (slope.min(), slope.max())
    if not 1e-140 < least <= most < 1e140:
        slope = length(gradient)
    normal = gradient / slope
    along = dot(normal, u) * normal - u
    gap = g / slope
    return along, -gap * normal, np.sqrt(dot(along, along) + gap * gap), slope


class _Open:
    """The ground of searches that may go anywhere; `Fenced` is the other kind."""

    miss: Any = np.abs
    moved: Any = np.add

    def __init__(self, space: Space, start: Array) -> None:
        self.space, self.start = space, start

    def probe(self, u: Array) -> tuple[Array, ...]:
        g, gradient = linearise(self.space, u)
        return g, gradient, *_direction(u, g, gradient)


def descend(
    space: Space,
    start: Array,
    *,
    evaluations: int = _MAX_EVALUATIONS,
    g_median: Array | None = None,
    traced: bool = False,
) -> Search:
    """Iterate from the points `start`, of shape (n, m), each to the design point that it leads to.

    The problem is a single one or a batch of m. Rows never affect each other. Several searches leave a
    trail only if `traced`. Where a variable has an atom, a known `g_median` saves a call.
    """
    with np.errstate(all="ignore"):
        ground: _Open | Fenced = _Open(space, start)
        if space.gaps:
            origin = np.zeros((len(start), *(space.shape or (1,))))
            ground = Fenced(space, start, space.g_of_u(origin) if g_median is None else g_median)
        u = ground.start
        g, gradient, along, towards, distance, slope = ground.probe(u)
        trail = [(u, g, gradient)]
        fraction = np.ones(u.shape[1])  # of the step; halved where a step is refused
        relaxation: Array | float = 1.0
        radius = np.sqrt(dot(u, u))
        for evaluation in range(evaluations):
            moving = (distance > _TOLERANCE * (1 + radius)) & (fraction >= _SHORTEST_STEP)
            if not np.count_nonzero(moving):  # quicker than any()
                break
            # Near a flat spot HL-RF would leap to where the laws overflow.
            step = (along * relaxation + towards) * (fraction * np.minimum(1, (8 + radius) / distance))
            trial = ground.moved(u, step)
            trial_g, trial_gradient, *new = ground.probe(trial)
            trial_radius = np.sqrt(dot(trial, trial))

            accepted = moving & (new[2] < 0.5 * distance)
            if not (all_accepted := np.count_nonzero(accepted) == accepted.size):
                # The merit function of Zhang and Der Kiureghian. Alone, it would refuse good steps
                # close to a curved surface.
                weight = (2 * np.maximum(radius, trial_radius) + 1) / slope
                gain = (radius**2 - trial_radius**2) / 2 + weight * (ground.miss(g) - ground.miss(trial_g))
                accepted |= moving & (gain > 0) & np.isfinite(new[2])
                all_accepted = accepted.all()
            if evaluation + 1 >= _PLAIN_STEPS:
                relaxation = np.where(accepted, _secant(step, along - new[0]), relaxation)

            reached: tuple[Array, ...] = (trial, trial_g, trial_gradient, trial_radius, *new)
            if all_accepted:
                fraction = np.minimum(1, 2 * fraction)
            else:
                held = (u, g, gradient, radius, along, towards, distance, slope)
                reached = tuple(np.where(accepted, a, b) for a, b in zip(reached, held, strict=True))
                fraction = np.where(accepted, np.minimum(1, 2 * fraction), fraction / 2)
            u, g, gradient, radius, along, towards, distance, slope = reached
            if traced or (u.shape[1] == 1 and accepted[0]):
                trail.append((u, g, gradient))
        on_surface = ground.miss(g) <= 1e-5 * slope * (1 + radius)
        converged = on_surface & (distance <= _NOISY_TOLERANCE * (1 + radius))
        if isinstance(ground, Fenced):
            u, g, gradient, is_nearest = ground.ending(u, (along + towards) * converged, g, gradient)
            converged &= is_nearest
        return Search(u, g, gradient, converged, trail)


def _secant(step: Array, change: Array) -> Array:
    """1/(1 + βκ) as the last step saw it: the factor that makes a step along the surface Newtonian."""
    ratio = dot(step, change) / dot(change, change)
    return np.where(ratio > 0, np.minimum(np.maximum(ratio, 0.01), 10), 1.0)


def faces_origin(found: Search, g_median: Array) -> Array:
    """False for a point on the far side of a region, where β would have the wrong sign."""
    beta = found.beta
    return ~(((g_median > 0) & (beta < -1e-6)) | ((g_median < 0) & (beta > 1e-6)))
