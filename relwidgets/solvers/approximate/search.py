"""FORM's search: from the origin, from further starts that the problem's structure suggests, and restarts."""

import itertools
import math
from dataclasses import replace
from functools import cache

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.space import Space

from .descent import Search, descend, faces_origin
from .gradient import batch_size, dot, length, slope_jumps
from .pieces import Pieces
from .rays import RADII, cast, first_crossings, fixed_directions

_RESTARTS = 6
_FAR = 20.0  # a search that ends beyond this has often passed a nearer region
_PROBES = 2_000_000  # values along the rays of the rows that restart together


def search(space: Space, start: Array | None = None) -> Search:
    """A design point for each problem of a flattened batch: from `start` or the origin, else by restarts."""
    n, m = len(space.laws), math.prod(space.shape)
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
    if start is None and not space.gaps and not space.limit_state.alternatives:
        found = descend(space, origin)
        g_median = found.trail[0][1]
    else:
        g_median = space.g_of_u(origin)
        if start is not None:
            found = descend(space, origin + start[:, None], g_median=g_median)
        else:
            found = (_of_nearest_mode if space.limit_state.alternatives else _of_pieces)(space, g_median)
    found.converged &= faces_origin(found, g_median)
    settled = found.converged & ~_doubtful(space, found)
    if settled.all():
        return found
    stalled = np.flatnonzero(~settled)
    size = max(1, _PROBES // (_rays(len(origin)).size * RADII.size))
    for i in range(0, stalled.size, size):
        _restart(space, found, stalled[i : i + size], g_median)
    return found


def _of_nearest_mode(space: Space, g_median: Array) -> Search:
    """Modes in series: g would lead to the one that is lowest at the origin, which need not be nearest."""
    m, modes = g_median.size, space.limit_state.alternatives
    ends = [_search_flat(replace(space, limit_state=mode), m, None) for mode in modes]
    nearest = np.argmin([np.where(end.converged, end.beta, np.inf) for end in ends], axis=0)
    points = np.array([np.where(end.converged, end.u, 0.0) for end in ends])
    found = descend(space, points[nearest, :, np.arange(m)].T, g_median=g_median)
    if m == 1 and ends[nearest[0]].converged[0]:
        found.trail[:1] = ends[nearest[0]].trail
    return found


def _of_pieces(space: Space, g_median: Array) -> Search:
    """Variables with atoms: search each of their pieces that could hold a nearer point than is known.

    Among too many, those are tried that differ from the best so far in one variable, while that helps.
    """
    m = g_median.size
    pieces = Pieces(space, m)
    home = pieces.piece_of(np.zeros((len(space.laws), m)))
    k, each = len(home), pieces.edges.shape[1] - 1

    def attempt(candidates: list[Array]) -> bool:
        known = np.where(found.converged, np.abs(found.beta), np.inf)
        hopeful = [np.flatnonzero(pieces.least_distance(piece) < known) for piece in candidates]
        hopeful = [
            rows[(piece != home).any(axis=0)[rows]] for piece, rows in zip(candidates, hopeful, strict=True)
        ]
        starts = [pieces.start_in(piece)[:, rows] for piece, rows in zip(candidates, hopeful, strict=True)]
        return _improve(space, found, np.concatenate(hopeful), np.hstack(starts), g_median)

    with np.errstate(all="ignore"):
        found = descend(space, pieces.start_in(home), g_median=g_median)
        if combinations := pieces.combinations():
            attempt(combinations)
            return found
        attempt([np.full_like(home, piece) for piece in range(each)])
        for _ in range(2 * k):
            best = np.where(found.converged, pieces.piece_of(found.u), home)
            changes = itertools.product(np.eye(k, dtype=bool)[..., None], range(1, each))
            if not attempt([(best + shift * one) % each for one, shift in changes]):
                break
    return found


def _improve(space: Space, found: Search, rows: Array, starts: Array, g_median: Array) -> bool:
    """Search from each start in its row of the batch, keep what is nearer, and tell whether any was."""
    found.u, found.g, found.gradient = found.u.copy(), found.g.copy(), found.gradient.copy()
    is_single, has_improved, size = found.g.size == 1, False, max(_RESTARTS, batch_size(len(starts), _PROBES))
    for i in range(0, rows.size, size):
        part, g = rows[i : i + size], g_median[rows[i : i + size]]
        again = descend(
            space.select(part), starts[:, i : i + size], evaluations=80, g_median=g, traced=is_single
        )
        reach = np.abs(again.beta)
        valid = again.converged & faces_origin(again, g)
        valid &= ~found.converged[part] | (reach < np.abs(found.beta[part]) * (1 - 1e-5))
        ranked = np.flatnonzero(valid)[np.argsort(reach[valid], kind="stable")]
        better, first = np.unique(part[ranked], return_index=True)
        winners = ranked[first]
        found.u[:, better], found.g[better] = again.u[:, winners], again.g[winners]
        found.gradient[:, better], found.converged[better] = again.gradient[:, winners], True
        if is_single and better.size:
            found.trail += again.trail_of(winners[0])
        has_improved |= bool(better.size)
    return has_improved


def _doubtful(space: Space, found: Search) -> Array:
    """True far out, and on a ridge such as that of min(3 − a, 3 − b), which symmetry keeps a search on."""
    with np.errstate(all="ignore"):
        doubtful = dot(found.u, found.u) > _FAR**2
        if not space.limit_state.smooth:
            jumps = slope_jumps(space, found.u) * np.sign(dot(found.gradient, found.u))
            doubtful |= jumps.max(axis=0) > 0.02 * length(found.gradient)
    return doubtful


@cache
def _rays(n: int) -> Array:
    directions = fixed_directions(n, 24, np.random.default_rng(0))
    return directions / length(directions)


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
    _improve(space, found, np.tile(rows, len(best)), starts.reshape(len(rays), -1), g_median)
