"""From starts to the design points that they lead to: the HL-RF iteration with a line search, in batches."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets.model.limit_state.formula import Formula
from relwidgets.model.space import Space

from .curvature import Curvatures, secant
from .gradient import STEP, around, dot, length
from .pieces import Fenced
from .slopes import FINE, Slopes, is_costly

_MAX_EVALUATIONS = 200
_TOLERANCE = 1e-6  # on the length of the next step, relative to 1 + |u|
_NOISY_TOLERANCE = 2e-3  # what a stalled search may settle for, since g may carry a solver's noise
_SHORTEST_STEP = 1e-3
_CLOSE = 5e-4  # the length of step from which a costly g's differences are central too
_STRIKES = 3  # steps that may fail to gain on noise
_SECANT_STEPS = 10  # most searches end within these, which are quicker to compute
_WHOLE = 1.0  # told by identity, like STEP, so that an easy search skips what it does not need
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
    step: Values = STEP  # of the differences
    noise: Values = 0.0  # its level, where any was found
    stencil: Array | None = None  # g `around` the last points tried, which are next to those that converged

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

    stencil: Array

    def __init__(self, space: Space, start: Array, slopes: Slopes) -> None:
        self.space, self.start, self._slopes, self._step = space, start, slopes, slopes.spacing

    def probe(self, u: Array) -> tuple[Array, ...]:
        return self._plane(u, self._slopes.around(self.space, u, self._step), 0.5 / self._step)

    def _plane(self, u: Array, g: Array, factor: Values) -> tuple[Array, ...]:
        self.stencil, n = g, len(u)
        gradient = self.space.z_of_u((g[1 : n + 1] - g[n + 1 :]) * factor)
        return g[0], gradient, *_direction(u, g[0], gradient)


class _Frugal(_Open):
    """For a costly g, which remembers its values: one-sided differences, except at the start and the end."""

    _close = _CLOSE

    def probe(self, u: Array) -> tuple[Array, ...]:
        self._close *= 1.25  # a slow search is on a curved surface, where one side alone misleads sooner
        central = (u == self.start).all(axis=0) | (self._step > STEP)
        for _ in range(2):
            found = self._plane(u, around(self.space, u, self._step, central), 1 / (1 + central) / self._step)
            if np.array_equal(central, central := central | (found[4] < self._close)):
                break
        return found


def blur(step: Values, n: int) -> Values:
    """How far off, relative to 1 + |u|, a search may be left by the noise that this step suits."""
    return np.minimum(0.4 * step**2 * n**0.5, 0.1)


def descend(
    space: Space,
    start: Array,
    *,
    evaluations: int = _MAX_EVALUATIONS,
    g_median: Array | None = None,
    traced: bool = False,
    slopes: Slopes = FINE,
) -> Search:
    """Iterate from the points `start`, of shape (n, m), each to the design point that it leads to.

    The problem is a single one or a batch of m. Rows never affect each other. Several searches leave a
    trail only if `traced`. Where a variable has an atom, a known `g_median` saves a call.
    """
    costly, is_rough = is_costly(space), slopes.step is not STEP
    is_formula = isinstance(space.limit_state, Formula)
    with np.errstate(all="ignore"):
        ground: _Open | Fenced = (_Frugal if costly and not slopes.given else _Open)(space, start, slopes)
        if space.gaps:
            origin = np.zeros((len(start), *(space.shape or (1,))))
            ground = Fenced(space, start, space.g_of_u(origin) if g_median is None else g_median, slopes)
        u = ground.start
        g, gradient, along, towards, distance, slope = ground.probe(u)
        trail = [(u, g, gradient)]
        fraction: Values = _WHOLE  # of the step; halved where a step is refused
        relaxation: Array | float = 1.0
        radius = np.sqrt(dot(u, u))
        settled: Values = _NOISY_TOLERANCE
        off_surface: Values = 1e-5
        strikes, curvatures = 0, None
        if is_rough:
            vague = np.where(slopes.step > STEP, blur(slopes.step, len(u)), 0)
            settled, off_surface = np.maximum(vague, settled), np.maximum(vague, off_surface)

        def gains(trial_g: Array, trial_radius: Array) -> Array:
            """By the merit function of Zhang and Der Kiureghian."""
            weight = (2 * np.maximum(radius, trial_radius) + 1) / slope
            return (radius**2 - trial_radius**2) / 2 + weight * (ground.miss(g) - ground.miss(trial_g)) > 0

        for evaluation in range(evaluations):
            moving = distance > _TOLERANCE * (1 + radius)
            if fraction is not _WHOLE:
                moving &= fraction >= _SHORTEST_STEP
            if is_rough:
                moving &= (strikes < _STRIKES) & (distance > vague / 6 * (1 + radius))
            if not (count := np.count_nonzero(moving)):  # quicker than any()
                break
            # Modes in parallel are left to stall: a plane through their corner would say nothing of pf.
            if evaluation == _SECANT_STEPS and not (space.gaps or space.limit_state.has_parallel):
                curvatures = Curvatures(*u.shape)
            step = curvatures.step(u, g, gradient, slope) if curvatures else along * relaxation + towards
            # Near a flat spot HL-RF would leap to where the distributions overflow.
            share = np.minimum(1, (8 + radius) / (length(step) if curvatures else distance))
            if fraction is not _WHOLE:
                share *= fraction
            step = step * share
            trial = ground.moved(u, step)
            if count < moving.size:
                trial = np.where(moving, trial, u)
            trial_radius = np.sqrt(dot(trial, trial))
            if costly:  # no gradient is taken where g alone refuses the step
                trial_g = space.g_of_u(trial)
                moving &= (ground.miss(trial_g) <= slope * distance) | gains(trial_g, trial_radius)
                trial = np.where(moving, trial, u)
            trial_g, trial_gradient, *new = ground.probe(trial)

            # The merit function alone would refuse good steps close to a curved surface.
            accepted = moving & (new[2] < 0.5 * distance) & (ground.miss(trial_g) <= slope * distance)
            if is_rough:  # within the noise, only the length of the next step tells better from worse
                blurred = (distance <= settled * (1 + radius)) & (vague > 0)
                strikes = strikes + (blurred & ~accepted)
                moving &= ~blurred | (new[2] < distance)
                accepted |= moving & blurred
            if (taken := np.count_nonzero(accepted)) < count:
                accepted |= moving & gains(trial_g, trial_radius) & np.isfinite(new[2])
                taken = np.count_nonzero(accepted)
            if curvatures:
                curvatures.learn(step, share, trial_gradient, accepted)
            elif evaluation + 1 >= _PLAIN_STEPS:
                factor = secant(step, along - new[0])
                relaxation = factor if taken == count else np.where(accepted, factor, relaxation)

            reached: tuple[Array, ...] = (trial, trial_g, trial_gradient, trial_radius, *new)
            if taken < (count if is_formula else moving.size):  # a formula repeats itself where u is at rest
                held = (u, g, gradient, radius, along, towards, distance, slope)
                reached = tuple(np.where(accepted, a, b) for a, b in zip(reached, held, strict=True))
            if taken < count or fraction is not _WHOLE:
                fraction = np.where(accepted, np.minimum(1, 2 * fraction), fraction / 2)
            u, g, gradient, radius, along, towards, distance, slope = reached
            if traced or (u.shape[1] == 1 and accepted[0]):
                trail.append((u, g, gradient))
        on_surface = ground.miss(g) <= off_surface * slope * (1 + radius)
        converged = on_surface & (distance <= settled * (1 + radius))
        if isinstance(ground, _Open):
            return Search(u, g, gradient, converged, trail, slopes.step, stencil=ground.stencil)
        u, g, gradient, is_nearest = ground.ending(u, (along + towards) * converged, g, gradient)
        return Search(u, g, gradient, converged & is_nearest, trail, slopes.step)


def faces_origin(found: Search, g_median: Array) -> Array:
    """False for a point on the far side of a region, where β would have the wrong sign."""
    beta = found.beta
    return ~(((g_median > 0) & (beta < -1e-6)) | ((g_median < 0) & (beta > 1e-6)))
