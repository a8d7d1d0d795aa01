"""g and its gradient in standard normal space, for a batch of points in one evaluation."""

from functools import cache

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets.model.space import Space

# A step in u has no units. Central differences at this one err by about 1e-9 from truncation, and
# by less from rounding.
STEP = 1e-4
_SIDES = np.array([[0.0], [1.0], [-1.0]])
_OFFSETS = STEP * _SIDES


def dot(a: Array, b: Array) -> Array:
    return np.add.reduce(a * b)


def length(a: Array) -> Array:
    return np.hypot.reduce(a, initial=0.0)  # squares would overflow in extreme units


def batch_size(n: int, values: int = 200_000) -> int:
    """At how many points to linearise at once in n variables, so that the arrays stay in the cache."""
    return max(1, values // (n * (2 * n + 1)))


@cache
def _stencil(n: int) -> Array:
    """For each variable, which of its three values it takes at each of the 2n + 1 points."""
    eye = np.eye(n, dtype=np.intp)
    return np.hstack([np.zeros((n, 1), dtype=np.intp), eye, 2 * eye])


def linearise(space: Space, u: Array, step: Values = STEP) -> tuple[Array, Array]:
    """g, of shape (m,), and ∇g, of shape (n, m), at the m points u. Call it with NumPy's warnings off."""
    g = around(space, u, step)
    return g[0], space.z_of_u(rises(g) / step)


def rises(g: Array) -> Array:
    """From the values `around` points: how much g rises over one step in each variable."""
    n = len(g) // 2
    return (g[1 : n + 1] - g[n + 1 :]) / 2


def bends(g: Array) -> Array:
    """From the same: how much more it rises over the step ahead than over the one behind."""
    n = len(g) // 2
    return g[1 : n + 1] + g[n + 1 :] - 2 * g[0]


def stencil_of(space: Space, u: Array, steps: Values, behind: Array | None = None) -> dict[str, Array]:
    """The variables at u, then a step up in each one's z, then a step down in each.

    The steps are one number, one a point, or one a variable and point. Points not marked `behind` stay at
    u for the step down.
    """
    offsets = _OFFSETS if steps is STEP else _SIDES * np.broadcast_to(steps, u.shape)[:, None]
    if behind is not None:
        offsets = offsets * ((_SIDES >= 0) | behind)
    # Each distribution is evaluated at three values only, however many variables there are.
    return space.x_of_z(space.z_of_u(u)[:, None] + offsets, choices=_stencil(len(u)))


def around(space: Space, u: Array, steps: Values = STEP, behind: Array | None = None) -> Array:
    """g at those points."""
    return space.evaluate(stencil_of(space, u, steps, behind), (2 * len(u) + 1, u.shape[1]))
