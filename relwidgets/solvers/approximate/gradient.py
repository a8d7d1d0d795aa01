"""g and its gradient in standard normal space, for a batch of points in one evaluation."""

from functools import cache

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.space import Space

# A step in u has no units. Central differences at this one err by about 1e-9 from truncation, and
# by less from rounding.
STEP = 1e-4
_OFFSETS = np.array([[0.0], [STEP], [-STEP]])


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


def linearise(space: Space, u: Array) -> tuple[Array, Array]:
    """g, of shape (m,), and ∇g, of shape (n, m), at the m points u. Call it with NumPy's warnings off."""
    n, g = len(u), around(space, u)
    return g[0], space.z_of_u((g[1 : n + 1] - g[n + 1 :]) * (0.5 / STEP))


def slope_jumps(space: Space, u: Array) -> Array:
    """How much each variable's slope changes across the points u: almost nothing, except at a corner."""
    n, g = len(u), around(space, u)
    return (g[1 : n + 1] + g[n + 1 :] - 2 * g[0]) / STEP


def around(space: Space, u: Array, steps: Array | None = None) -> Array:
    """g at u, then a step up in each variable's z, then a step down in each."""
    n, m = u.shape
    z = space.z_of_u(u)[:, None] + (_OFFSETS if steps is None else _OFFSETS / STEP * steps[:, None])
    # Each law is evaluated at three values only, however many variables there are.
    return space.evaluate(space.x_of_z(z, choices=_stencil(n)), (2 * n + 1, m))
