"""Brings the modes of a system to one size, so that their units do not decide where a search goes."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array, Values

from .limit_state.formula import Formula
from .space import Space

_POINTS, _ROWS = 256, 9
_FAR = 10  # scatters from failure, for a margin that has no scatter


def scatter_of(g: Values) -> float:
    """Roughly the std of these values, whatever their tails. Always above zero, and in their units."""
    finite = np.sort(np.extract(np.isfinite(g), g))
    if not finite.size:
        return 1.0
    tail = int(0.16 * finite.size)
    return float(finite[-1 - tail] / 2 - finite[tail] / 2 or abs(finite[tail]) / _FAR or 1.0)


@lru_cache(maxsize=8)
def _probes(n: int) -> Array:
    """A Latin hypercube, so that so few points show the scatter well."""
    quantiles = ndtri((np.arange(_POINTS) + 0.5) / _POINTS)
    return np.random.default_rng(0).permuted(np.tile(quantiles, (n, 1)), axis=1)


def typical_values(space: Space) -> dict[str, Values]:
    """A small, fixed sample of the variables; for a batch, over a few of its rows."""
    u = _probes(len(space.laws))
    if space.shape:
        size = int(np.prod(space.shape))
        space, u = space.select(np.linspace(0, size - 1, min(size, _ROWS)).astype(int)), u[..., None]
    return space.constants | space.x_of_u(u)


def balanced(space: Space) -> Space:
    """With each mode of series(…) and parallel(…) divided by its scatter. The sign of g stays as it is."""
    formula = space.limit_state
    if not isinstance(formula, Formula) or not formula.modes:
        return space
    with np.errstate(all="ignore"):
        scales = {name: scatter_of(g) for name, g in formula.margins(typical_values(space)).items()}
    return replace(space, limit_state=formula.scaled(scales))
