"""Bounds on the pf of a series of parallel groups, from the pf of its modes and of their pairs."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array, Values
from relwidgets._common.quadrature import gauss_legendre

Groups = Sequence[Sequence[int]]  # the system fails when all the modes of any one group fail
_Sets = frozenset[frozenset[int]]

_MOST_SPLITS = 2000
_BATCHES, _BATCH = 20, 10_000


def _overlaps(first: Values, second: Values) -> tuple[Array, Array]:
    """The least and the most that two events with these probabilities can share."""
    return np.maximum(first + second - 1, 0), np.minimum(first, second)


def both_fail(first: Values, second: Values, rho: Values) -> Array:
    """The joint pf of two linear modes with these pf and the correlation rho.

    Plackett's identity, integrated upwards from rho = −1: nothing cancels, so far tails stay accurate.
    """
    least, most = _overlaps(first, second)
    h, k = (np.clip(ndtri(pf), -40, 40)[..., None] for pf in (first, second))
    nodes, weights = gauss_legendre(200)
    span = np.arccos(-np.clip(rho, -1, 1))
    half = span[..., None] * nodes / 2
    with np.errstate(all="ignore"):
        density = np.exp(-(((h + k) / np.sin(half)) ** 2 + ((h - k) / np.cos(half)) ** 2) / 8)
    return np.minimum(least + span * (np.nan_to_num(density) @ weights) / (2 * math.pi), most)


def product_rule(pf: Array, groups: Groups) -> float:
    """The system's pf if all modes failed independently.

    Groups that share a mode are dependent even so, and are split into the cases that it fails and that it
    holds. That is exact, but the cases can be too many: then the result is sampled, within about 1 %.
    """
    splits = 0

    @cache
    def any_fails(sets: _Sets) -> float:
        parts = [linked(part) for part in _unlinked(sets)]
        with np.errstate(divide="ignore"):
            return float(0.0 - np.expm1(np.log1p(-np.minimum(parts, 1)).sum()))

    @cache
    def linked(sets: _Sets) -> float:
        nonlocal splits
        if len(sets) == 1:
            return float(pf[sorted(*sets)].prod())
        if (splits := splits + 1) > _MOST_SPLITS:
            raise OverflowError
        uses = Counter(mode for group in sets for mode in group)
        mode = max(sorted(uses), key=uses.__getitem__)
        failed = any_fails(_minimal(frozenset(group - {mode} for group in sets)))
        held = any_fails(frozenset(group for group in sets if mode not in group))
        return float(pf[mode] * failed + (1 - pf[mode]) * held)

    minimal = _minimal(frozenset(map(frozenset, groups)))
    try:
        return any_fails(minimal)
    except OverflowError:
        return _sampled_union(pf, sorted(map(sorted, minimal)))


def _minimal(sets: _Sets) -> _Sets:
    """Without the groups that hold a whole other one, and so add nothing."""
    return frozenset(group for group in sets if not any(map(group.__gt__, sets)))


def _unlinked(sets: _Sets) -> list[_Sets]:
    """The groups, gathered so that no two parts have a mode in common."""
    parts: dict[frozenset[int], _Sets] = {}
    for group in sets:
        touched = [modes for modes in parts if not modes.isdisjoint(group)]
        parts[group.union(*touched)] = frozenset([group]).union(*map(parts.pop, touched))
    return list(parts.values())


def _sampled_union(pf: Array, groups: Groups) -> float:
    """Karp and Luby's estimate: make one group fail, and share the sample among all that then do."""
    rng = np.random.default_rng(0)
    inside = np.array([np.isin(np.arange(pf.size), group) for group in groups])
    own = np.where(inside, pf, 1.0).prod(axis=1)
    if not own.sum() > 0:
        return float(own.sum())
    share = 0.0
    for _ in range(_BATCHES):
        forced = inside[rng.choice(own.size, _BATCH, p=own / own.sum())]
        holds = ~forced & (rng.random(forced.shape) >= pf)
        share += np.mean(1 / (holds.astype(float) @ inside.T == 0).sum(axis=1)) / _BATCHES
    return min(float(own.sum() * share), 1.0)


def simple_bounds(pf: Array, groups: Groups) -> tuple[float, float]:
    """Bounds that hold whatever the dependence between the modes."""
    members = [pf[list(group)] for group in groups]
    lower = max(max(part.sum() - (part.size - 1), 0.0) for part in members)
    return float(lower), float(min(sum(part.min() for part in members), 1.0))


def ditlevsen_bounds(pf: Array, rho: Array, groups: Groups) -> tuple[float, float]:
    """Ditlevsen's bounds, from the matrix of the modes' correlations; NaN there allows any dependence.

    A parallel group's own pf, and that of two groups together, is in turn bounded by its pairs.
    """
    known = both_fail(pf[:, None], pf, np.nan_to_num(rho))
    least, most = (np.where(np.isnan(rho), limit, known) for limit in _overlaps(pf[:, None], pf))
    np.fill_diagonal(least, pf)
    np.fill_diagonal(most, pf)

    def all_fail(*together: Sequence[int]) -> tuple[float, float]:
        modes = sorted(set().union(*together))
        block = np.ix_(modes, modes)
        if len(modes) <= 2:
            return least[block].min(), most[block].min()
        # One mode fails, less each way in which another survives meanwhile.
        return max((least[block].sum(axis=1) - (len(modes) - 1) * pf[modes]).max(), 0.0), most[block].min()

    ordered = sorted(groups, key=lambda group: -all_fail(group)[1])
    lower = upper = 0.0
    for i, group in enumerate(ordered):
        low, high = all_fail(group)
        shared = [all_fail(group, earlier) for earlier in ordered[:i]]
        lower += max(low - sum(pair[1] for pair in shared), 0.0)
        upper += high - max((pair[0] for pair in shared), default=0.0)
    floor, ceiling = simple_bounds(pf, groups)
    upper = min(upper, ceiling)
    return float(min(max(lower, floor), upper)), float(upper)
