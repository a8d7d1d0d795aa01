"""FORM's search: from the origin, from further starts that the problem's structure suggests, and restarts."""

import itertools
import math
from dataclasses import replace

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets.model.space import Space

from . import noise
from .descent import Search, descend, faces_origin
from .gradient import STEP, batch_size, bends, dot, length
from .pieces import Pieces
from .rays import RADII
from .restarts import RESTARTS, few_starts, many_starts, rays_of
from .slopes import FINE, Slopes, is_costly, sparing

_FAR = 20.0  # a search that ends beyond this has often passed a nearer region
_PROBES = 2_000_000  # values along the rays of the rows that restart together
_TRIALS = {False: (200, 80), True: (60, 30)}  # steps of a first and of a further search, by `is_costly`
_FAINT = 1e-4  # a level of noise
_COLUMNS = ("u", "g", "gradient", "converged")


def search(space: Space, start: Array | None = None, slopes: Slopes = FINE) -> Search:
    """A design point for each problem of a flattened batch: from `start` or the origin, else by restarts."""
    n, m, space = len(space.laws), math.prod(space.shape), sparing(space)
    size = batch_size(n)
    if slopes is FINE and (step := getattr(space.limit_state, "step", None)):
        slopes = Slopes(step)
    with np.errstate(all="ignore"):
        if m <= size:
            flat = space if len(space.shape) < 2 and m > 1 else space.select(slice(None))
            return _search_through_noise(flat, m, start, slopes)
        flat = space.select(slice(None))
        parts = [
            _search_through_noise(flat.select(slice(i, i + size)), min(size, m - i), start, slopes)
            for i in range(0, m, size)
        ]
    joined = {name: np.concatenate([getattr(part, name) for part in parts], axis=-1) for name in _COLUMNS}
    for name in ("step", "noise"):
        joined[name] = np.concatenate([np.broadcast_to(getattr(part, name), part.g.shape) for part in parts])
    return Search(**joined)  # type: ignore[arg-type]


def _search_through_noise(space: Space, m: int, start: Array | None, slopes: Slopes) -> Search:
    """Search with the step that suits g's noise where the search ends, unless the user has chosen one."""
    if not (space.limit_state.may_ripple or slopes.given):
        return _search_flat(space, m, start, slopes)
    first = np.zeros((len(space.laws), m)) + (0 if start is None else start[:, None])
    level, is_free = np.zeros(m), slopes.step is STEP
    if slopes.given or (is_free and is_costly(space)):  # a search in vain would be dear
        level = _noise_at(space, first, slopes, level > 0)
        if is_free and level.any():
            slopes = replace(slopes, step=noise.step_for(level))
    found = _search_flat(space, m, start, slopes)
    if found.converged.all() and not slopes.given and (_is_calm(space, found) or not is_free):
        return found

    end = np.where(found.converged | (dot(found.u, found.u) < 8**2), found.u, first)
    # Faint noise needs no second look, unless g has flattened since.
    is_known = found.converged & (level > 0) & (level < _FAINT) & (slopes.given is None)
    is_known &= 3 * length(found.gradient) > length(found.trail[0][2])
    there = level if is_known.all() else _noise_at(space, end, slopes, ~found.converged | (level > 0))
    level, steps = np.where((there > 0) & ~is_known, there, level), np.full(m, slopes.step)
    misfit = np.abs(np.log(noise.step_for(level) / steps)) > np.where(found.converged, 0.7, 0.2)
    if is_free and (rows := np.flatnonzero(misfit)).size:
        steps[rows] = noise.step_for(level[rows])
        again = _search_flat(space.select(rows), rows.size, start, replace(slopes, step=steps[rows]))
        for name in _COLUMNS:
            setattr(found, name, getattr(found, name).copy())
            getattr(found, name)[..., rows] = getattr(again, name)
        found.trail = again.trail
    if not space.gaps and (rows := np.flatnonzero(found.converged & (level > 3 * _FAINT))).size:
        found.g = found.g.copy()
        g = noise.averaged(space.select(rows), found.u[:, rows], found.gradient[:, rows], steps[rows])
        found.g[rows] = np.where(np.isfinite(g), g, found.g[rows])
    return replace(found, converged=found.converged & (level < noise.MOST), step=steps, noise=level)


def noise_at_origin(space: Space) -> Values:
    """Its level, in the shape of the batch. Call it with NumPy's warnings off."""
    if not space.limit_state.may_ripple:
        return 0.0
    m, flat = math.prod(space.shape), sparing(space).select(slice(None))
    return _noise_at(flat, np.zeros((len(space.laws), m)), FINE, np.zeros(m, bool)).reshape(space.shape)


def _is_calm(space: Space, found: Search) -> bool:
    """Whether a formula's waves are plainly too gentle to be noise. This takes no further call."""
    if not space.limit_state.smooth or found.stencil is None:
        return False
    return bool((np.abs(bends(found.stencil)) < STEP**2 * length(found.gradient)).all())


def _noise_at(space: Space, u: Array, slopes: Slopes, suspect: Array) -> Array:
    """Its level at the points that are or prove suspect. There the user's gradient is verified too."""
    if not suspect.all():
        suspect = suspect | noise.is_suspect(space, u, slopes)
    level = np.zeros(suspect.size)
    if (rows := np.flatnonzero(suspect)).size:
        part = space.select(rows)
        level[rows] = noise.measure(part, u[:, rows])
        if slopes.given:
            noise.verify(part, u[:, rows], slopes, level[rows])
    return level


def _search_flat(space: Space, m: int, start: Array | None, slopes: Slopes) -> Search:
    origin, trials = np.zeros((len(space.laws), m)), _TRIALS[is_costly(space)][0]
    if start is None and not space.gaps and not space.limit_state.alternatives:
        found = descend(space, origin, evaluations=trials, slopes=slopes)
        g_median = found.trail[0][1]
    else:
        g_median = space.g_of_u(origin)
        if start is not None:
            found = descend(
                space, origin + start[:, None], evaluations=trials, g_median=g_median, slopes=slopes
            )
        else:
            found = (_of_nearest_mode if space.limit_state.alternatives else _of_pieces)(
                space, g_median, slopes
            )
    found.converged &= faces_origin(found, g_median)
    settled = found.converged & ~_doubtful(space, found, slopes)
    if settled.all():
        return found
    stalled, found.stencil = np.flatnonzero(~settled), None
    size = max(1, _PROBES // (rays_of(len(origin)).size * RADII.size))
    for i in range(0, stalled.size, size):
        rows = stalled[i : i + size]
        starts = (few_starts if is_costly(space) else many_starts)(space.select(rows), g_median[rows])
        _improve(
            space, found, np.tile(rows, starts.shape[1]), starts.reshape(len(origin), -1), g_median, slopes
        )
    return found


def _of_nearest_mode(space: Space, g_median: Array, slopes: Slopes) -> Search:
    """Modes in series: g would lead to the one that is lowest at the origin, which need not be nearest."""
    m, modes = g_median.size, space.limit_state.alternatives
    ends = [_search_flat(replace(space, limit_state=mode), m, None, slopes) for mode in modes]
    nearest = np.argmin([np.where(end.converged, end.beta, np.inf) for end in ends], axis=0)
    points = np.array([np.where(end.converged, end.u, 0.0) for end in ends])
    found = descend(space, points[nearest, :, np.arange(m)].T, g_median=g_median, slopes=slopes)
    if m == 1 and ends[nearest[0]].converged[0]:
        found.trail[:1] = ends[nearest[0]].trail
    return found


def _of_pieces(space: Space, g_median: Array, slopes: Slopes) -> Search:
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
        return _improve(space, found, np.concatenate(hopeful), np.hstack(starts), g_median, slopes)

    trials = _TRIALS[is_costly(space)][0]
    found = descend(space, pieces.start_in(home), evaluations=trials, g_median=g_median, slopes=slopes)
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


def _improve(
    space: Space, found: Search, rows: Array, starts: Array, g_median: Array, slopes: Slopes
) -> bool:
    """Search from each start in its row of the batch, keep what is nearer, and tell whether any was."""
    found.u, found.g, found.gradient = found.u.copy(), found.g.copy(), found.gradient.copy()
    is_single, has_improved, size = found.g.size == 1, False, max(RESTARTS, batch_size(len(starts), _PROBES))
    for i in range(0, rows.size, size):
        part, g = rows[i : i + size], g_median[rows[i : i + size]]
        again = descend(
            space.select(part),
            starts[:, i : i + size],
            evaluations=_TRIALS[is_costly(space)][1],
            g_median=g,
            traced=is_single,
            slopes=slopes.select(part),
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


def _doubtful(space: Space, found: Search, slopes: Slopes) -> Array:
    """True far out, and on a ridge such as that of min(3 − a, 3 − b), which symmetry keeps a search on."""
    doubtful = dot(found.u, found.u) > _FAR**2
    if not space.limit_state.smooth and found.converged.any():
        step = slopes.spacing
        g = slopes.around(space, found.u, step) if found.stencil is None else found.stencil
        jumps = bends(g) / step * np.sign(dot(found.gradient, found.u))
        doubtful |= jumps.max(axis=0) > (0.02 + step) * length(found.gradient)
    return doubtful
