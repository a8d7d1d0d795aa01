"""Following up a far call that landed in the event where nothing else had led the surrogate to expect it.

The process would take it for a far and harmless patch. But it may be the flank of a region that reaches
much nearer. So the slope of g there is measured, and followed to where that region would matter most.
"""

from __future__ import annotations

import numpy as np
from scipy.spatial.distance import cdist

from relwidgets._common.arrays import Array
from relwidgets.solvers.approximate.rays import radius

from .probes import Horizon

_STEP = 0.3  # in u: wide enough for a noisy g
_BESIDE = 1.0  # a call this near a ray counts as lying on it


def follow_up(u: Array, y: Array, strays: Array, horizon: Horizon) -> Array | None:
    """The next calls; none if no call can settle a stray, and None if all are settled.

    `y` is g at the calls `u`, signed to be at most 0 in the event, and `strays` are indices of some.
    """
    distance, left = horizon.distance, strays[np.argsort(radius(u[:, strays]))]
    company = (cdist(u[:, left].T, u.T) < 1.5 * _STEP).sum(axis=1)
    left, unsettled = left[np.argsort(-company, kind="stable")], False  # those with a known slope first
    while left.size:
        stray = u[:, left[0]]
        near = radius(u - stray[:, None]) < 2.5 * _STEP
        if near.sum() <= len(u):
            return stray[:, None] - _STEP * np.diag(np.where(stray < 0, -1.0, 1.0))
        known = near & ~np.isnan(y)
        offsets, rise = (u[:, known] - stray[:, None]).T, y[known] - y[left[0]]
        slope, outward = np.linalg.lstsq(offsets, rise, rcond=0.01)[0], stray / radius(stray)
        if slope @ outward < 0:
            normal = -slope / np.abs(slope).max()
            normal /= radius(normal)
            # Where the region curves away, its nearest point lies between the two.
            rays = [normal, (normal + outward) / radius(normal + outward)]
        else:  # g is flat there, or rises outward: only the safe calls around can fence the region off
            normal, rays = outward, [outward]
            unsettled |= bool((stray @ horizon.open >= distance).any())
        if calls := [ray * t for ray in rays if (t := _next_on(ray, u, y, distance)) is not None]:
            return np.column_stack(calls)
        left = left[~near[left] & (normal @ u[:, left] < max(min(distance, normal @ stray), distance / 2))]
    return u[:, :0] if unsettled else None


def _next_on(ray: Array, u: Array, y: Array, distance: float) -> float | None:
    """How far out to call next; None once the ray is safe up to `distance`, or the event's edge is found."""
    along = ray @ u
    on_ray = (radius(u - ray[:, None] * along) < _BESIDE) & (along > -0.5)
    entry = along[on_ray & ~(y > 0)].min(initial=np.inf)
    safe = along[on_ray & (y > 0) & (along < entry)].max(initial=0)
    if safe >= distance or entry - safe <= 0.6:
        return None
    return 1.05 * distance if entry > 1.05 * distance + 0.3 else max(entry - 0.55, (entry + safe) / 2)
