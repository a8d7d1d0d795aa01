"""Where to start again when a search has stalled: where rays cross the limit state, or come closest to it."""

from functools import cache

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.space import Space

from .gradient import length
from .rays import RADII, cast, first_crossings, fixed_directions

RESTARTS = 6
_SHELLS, _INSIDE = (4.0, 8.0, 16.0, 36.0), (2.0, 0.5)


@cache
def rays_of(n: int, scattered: int = 24) -> Array:
    directions = fixed_directions(n, scattered, np.random.default_rng(0))
    return directions / length(directions)


def _clearance(space: Space, rays: Array, radii: Array, g_median: Array) -> Array:
    g = cast(space.g_of_u, np.broadcast_to(rays[..., None], (*rays.shape, g_median.size)), radii)
    return np.where(np.isnan(g), np.inf, np.where(g_median < 0, -g, g))


def many_starts(space: Space, g_median: Array) -> Array:
    """Of the shape (n, starts, m), from many rays that are followed all the way."""
    rays = rays_of(len(space.laws))
    clearance = _clearance(space, rays, RADII, g_median)
    crosses, first = first_crossings(clearance)
    stop = np.where(crosses, first, clearance[:9].argmin(axis=0))
    closeness = np.argsort(np.argsort(clearance.min(axis=0), axis=0), axis=0)
    best = np.argsort(np.where(crosses, stop, RADII.size + closeness), axis=0, kind="stable")[:RESTARTS]
    return rays[:, best] * RADII[np.take_along_axis(stop, best, axis=0)]


def few_starts(space: Space, g_median: Array) -> Array:
    """The same for a costly g: a few rays, followed in long strides until the first of them crosses."""
    rays = rays_of(len(space.laws), min(2 * len(space.laws), 12))
    inner, before = 0.0, np.abs(g_median)
    reach = np.full((rays.shape[1], g_median.size), np.inf)
    for shell in _SHELLS:
        clearance = _clearance(space, rays, np.array([shell]), g_median)[0]
        if not inner:
            nearness = clearance
        share = np.nan_to_num(before / (before - clearance), nan=1.0)
        is_first = (clearance <= 0) & np.isinf(reach).all(axis=0)
        reach = np.where(is_first, inner + (shell - inner) * np.clip(share, 0.05, 1), reach)
        inner, before = shell, clearance
        if np.isfinite(reach).any(axis=0).all():
            break
    best = np.lexsort((nearness, reach), axis=0)[: 3 if np.isfinite(reach).any() else 1]
    rays, reach = rays[:, best], np.nan_to_num(np.take_along_axis(reach, best, axis=0), posinf=_SHELLS[0])
    for inside in _INSIDE:  # the stride may have passed over a nearer region
        g = space.g_of_u(rays * inside)
        reach = np.where((np.where(g_median < 0, -g, g) <= 0) & (reach > inside), inside, reach)
    return rays * reach
