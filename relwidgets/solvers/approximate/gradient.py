"""g and its gradient in standard normal space, for a batch of points in one evaluation."""

from functools import cache

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.space import Space

# A step in u has no units. Central differences at this one err by about 1e-9 from truncation, and
# by less from rounding.
STEP = 1e-4
_OFFSETS = np.array([[0.0], [STEP], [-STEP]])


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
    n, g = len(u), _around(space, u)
    return g[0], space.z_of_u((g[1 : n + 1] - g[n + 1 :]) * (0.5 / STEP))


def slope_jumps(space: Space, u: Array) -> Array:
    """How much each variable's slope changes across the points u: almost nothing, except at a corner."""
    n, g = len(u), _around(space, u)
    return (g[1 : n + 1] + g[n + 1 :] - 2 * g[0]) / STEP


def _around(space: Space, u: Array) -> Array:
    """g at u, then a step up in each variable, then a step down in each."""
    n, m = u.shape
    z = space.z_of_u(u)[:, None] + _OFFSETS
    # Each law is evaluated at three values only, however many variables there are.
    columns = zip(space.laws.items(), z, _stencil(n), strict=True)
    x = {name: law.transform(three).take(choice, 0) for (name, law), three, choice in columns}
    return space.evaluate(x, (2 * n + 1, m))
