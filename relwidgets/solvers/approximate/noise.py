"""Whether g is noisy, by how much, and the step that suits it.

Noise is whatever varies within about a tenth of a standard deviation: rounding, random errors or a ripple.
Its level is a distance in u, the scatter of g over |∇g|, so that it is also the scatter of β. All functions
take a flat batch of points u, of shape (n, m), and are called with NumPy's warnings off.
"""

from functools import cache

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number
from relwidgets.model.space import Space

from .gradient import STEP, around, dot, length, rises
from .slopes import Slopes

MOST = 0.15  # the level past which no design point can be told
_LEAST = 1e-10  # less does no harm at the usual step
_WIDEST = 0.7
_CHECK = 1e-3  # the step of the second opinion on a gradient
_WIDE, _NARROW, _STAIRS = 0.3, 0.005, 2.0  # the lengths of lines along which g is sampled
# Uneven, so that neither a ripple nor the stairs of rounding can keep in step with them.
_PLACES = np.array([0.071, 0.183, 0.337, 0.449, 0.601, 0.757, 0.859, 1.0])


def step_for(level: Values) -> Values:
    """A central difference errs by level/step from noise, and by a part of step² from its width."""
    return np.clip(2 * np.cbrt(level), STEP, _WIDEST)


def in_words(level: float) -> str:
    return f"g is noisy or rounded, by about {format_number(level, 1)} of its standard deviation"


@cache
def _skew(n: int) -> Array:
    """A direction in which every variable moves, and no two alike."""
    return (1 - 0.6 * (np.arange(1, n + 1) * 0.7548776662 % 1))[:, None]


def _g_of_z(space: Space, z: Array) -> Array:
    return space.evaluate(space.x_of_z(z), z.shape[1:])


def is_suspect(space: Space, u: Array, slopes: Slopes) -> Array:
    """Where two more calls belie the gradient: by noise, a corner, or a mistake in the user's.

    A variable without any slope moves far, since rounding may hide it.
    """
    slope = rises(slopes.around(space, u, STEP)) / STEP
    move = _skew(len(u)) * np.where(slope == 0, 0.5, _CHECK)
    ahead, behind = _g_of_z(space, space.z_of_u(u)[:, None] + move[:, None] * [[1], [-1]])
    return ~(np.abs((ahead - behind) / 2 - dot(slope, move)) < 1e-5 * _CHECK * length(slope))


def _along(space: Space, z: Array, move: Array, places: Array = _PLACES) -> Array:
    """g on a line that is straight in x, so that no kink of a distribution passes for noise."""
    start, end = space.x_of_z(z), space.x_of_z(z + move)
    x = {name: start[name] + places[:, None] * (end[name] - start[name]) for name in start}
    return space.evaluate(x, (places.size, z.shape[1]))


@cache
def _misfits(degree: int) -> Array:
    """Takes values at the places to what no polynomial of this degree explains."""
    return np.linalg.qr(np.vander(_PLACES, degree + 1), mode="complete").Q[:, degree + 1 :].T


def _scatter(g: Array) -> tuple[Array, Array]:
    """The scatter about a quartic, and whether it is noise, which a parabola would fit almost as well."""
    low, high = (length(_misfits(d) @ (g - g[0])) / np.sqrt(len(g) - d - 1) for d in (2, 4))
    return high, high > low / 5


def _stairs(g: Array) -> tuple[Array, Array]:
    """The scatter of rounding so coarse that g stays on each of several levels for a while."""
    jumps = np.abs(np.diff(g, axis=0))
    treads = (np.diff(jumps == 0, axis=0, prepend=False) & (jumps == 0)).sum(axis=0)
    return np.where(jumps > 0, jumps, np.inf).min(axis=0) / 12**0.5, treads > 1


def measure(space: Space, u: Array) -> Array:
    """The level of noise at the points, or 0.

    As in Moré and Wild (2011), noise is what polynomials of rising degree fail to explain along a line.
    It must show on both sides of the point, which one corner or one jump does not.
    """
    n, z = len(u), space.z_of_u(u)
    g = _g_of_z(space, z[:, None] + _WIDEST * np.eye(n, n + 1, 1)[..., None])
    slope = np.nan_to_num(g[1:] - g[0]) / _WIDEST
    uphill = _skew(n) * np.where(slope < 0, -1, 1)
    uphill /= length(uphill)
    level, open_rows = np.zeros(u.shape[1]), np.isfinite(g[0])
    for reach, judge in ((_WIDE, _scatter), (_NARROW, _scatter), (_STAIRS, _stairs)):
        move = reach * uphill
        if judge is _stairs:
            move *= rises(around(space, u)) == 0
            open_rows = (level == 0) & (move * slope).any(axis=0)
        if not open_rows.any():
            continue
        ahead, is_noise = judge(values := _along(space, z, move))
        scale = np.maximum(length(space.z_of_u(slope)), np.ptp(values, axis=0) / reach)
        open_rows &= ahead > _LEAST * scale
        if (is_noise := is_noise & open_rows).any():
            behind, is_noise_too = judge(_along(space, z, -move))
            is_noise &= is_noise_too & (np.minimum(ahead, behind) > np.maximum(ahead, behind) / 300)
            level = np.where(is_noise, np.hypot(ahead, behind) / 2**0.5 / scale, level)
            open_rows &= ~is_noise
    return level


def averaged(space: Space, u: Array, gradient: Array, step: Values) -> Array:
    """g at u with much of its noise taken out, by a parabola through points across the limit state."""
    places = np.concatenate([-0.93 * _PLACES, [0], _PLACES])
    points = u[:, None] + places[:, None] * (step * gradient / length(gradient))[:, None]
    return np.linalg.pinv(np.vander(places, 3))[-1] @ space.g_of_u(points)


def verify(space: Space, u: Array, slopes: Slopes, level: Array) -> None:
    """Refuse the user's gradient if a slope is not between g's own, ahead and behind."""
    n, step = len(u), np.maximum(step_for(level), 10 * _CHECK)
    given, g = rises(slopes.around(space, u, STEP)) / STEP, around(space, u, step)
    ahead, behind = (g[1 : n + 1] - g[0]) / step, (g[0] - g[n + 1 :]) / step
    own = (ahead + behind) / 2
    allowed = np.abs(ahead - behind) / 2 + (0.01 + 5 * level / step) * length(own)
    excess = np.nan_to_num(np.where(np.isnan(given), np.inf, np.abs(given - own)) - allowed, nan=-1)
    if (excess > 1e-12 * np.abs(g[0]) / STEP).any():
        axis, row = divmod(int(excess.argmax()), u.shape[1])
        name, x = list(space.laws)[axis], space.x_of_u(u)
        where = ", ".join(f"{each} = {format_number(x[each][row], 4)}" for each in list(x)[:12])
        said, found = (format_number(slope[axis, row], 4) for slope in (given, own))
        cure = (
            f"As {in_words(level[row])}, give that of its smooth part"
            if level[row]
            else "Check signs and names"
        )
        raise InputError(
            f"The gradient does not fit g. By it, g changes by {said} for each standard deviation of {name}, "
            f"but g itself changes by {found}, at {where}. {cure}, or leave the gradient out."
        )
