"""The first four moments of g, by a sparse grid in u-space that grows where it matters.

The grid combines cumulants, not moments. Those of independent terms add up, so a sum needs no more than its
variables one at a time, and a product or a ratio a few at a time.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array
from relwidgets._common.quadrature import Rule, even_grid, gauss_hermite, joint, normal_density
from relwidgets.model.space import Space

# The variables that vary, in order, each with the level of its rule. The others stay at their medians.
Grid = tuple[tuple[int, int], ...]

SETTLED = 0.1  # the largest error that leaves the moments of use
_GAUSS_SIZES = (1, 3, 5, 9)
_EVEN_SIZES = (21, 41, 81, 161, 321)  # for long tails, corners and steps
_FINEST = len(_GAUSS_SIZES) + len(_EVEN_SIZES) - 1
_REACH, NEAR = 8.0, 5.0  # in u
_MATTERS = 3e-4  # a grid that changes the moments by less is not refined
_MOST_NODES = 100_000
_NEGLIGIBLE = 1e-6  # the probability with which g may be undefined
_BLOCKS, _BLOCK = 8, 2**14  # of quasi-random points


class Moments(NamedTuple):
    """NaN if g is undefined. `error` is about the change in β that a finer rule might bring."""

    mean: float
    std: float
    skewness: float
    kurtosis: float
    error: float
    wild: str = ""  # a variable along which the moments do not settle, even with the others fixed
    is_cut: bool = False  # whether the tails beyond NEAR were left out


class _Within(NamedTuple):
    """A space whose variables go no farther than `reach`."""

    whole: Space
    reach: float

    @property
    def laws(self) -> list[str]:
        return list(self.whole.laws)

    def g_of_u(self, u: Array) -> Array:
        return self.whole.g_of_u(np.clip(u, -self.reach, self.reach))


def moments_of(space: Space) -> Moments:
    """Over all of u-space or, failing that, over its bulk: books divide by a normal strength freely."""
    found = _moments_within(_Within(space, _REACH))
    if found.wild and (near := _moments_within(_Within(space, NEAR))).error <= SETTLED:
        return near._replace(is_cut=True)
    return found


def _moments_within(space: _Within) -> Moments:
    """By the sparse grid or, where corners or many-sided products defeat that, by quasi-random points."""
    with np.errstate(all="ignore"):
        found = _by_sparse_grid(space)
        if found.wild or not found.error > SETTLED / 5:
            return found
        other = _by_even_spread(space)
    return found if found.error < other.error else other


def _cumulants(g: Array, weights: Array) -> Array:
    defined = np.isfinite(g)
    if not defined.all():
        if weights[~defined].sum() > _NEGLIGIBLE:
            return np.full(4, np.nan)
        g, weights = g[defined], weights[defined] / weights[defined].sum()
    mean = g[0] + weights @ (g - g[0])  # exact for a constant
    off = g - mean
    square = off * off
    second = weights @ square
    return np.array([mean, second, weights @ (square * off), weights @ square**2 - 3 * second**2])


def _standardised(total: Array, error: float, wild: str = "") -> Moments:
    mean, second, third, fourth = total
    skewness, kurtosis = third / second**1.5, 3 + fourth / second**2
    return Moments(float(mean), float(np.sqrt(second)), float(skewness), float(kurtosis), error, wild)


def _size(change: Array, total: Array) -> float:
    """A change of the cumulants in units of the std, or of the cumulant itself where that is larger."""
    units = np.abs(total[1]) ** (np.arange(1, 5) / 2)
    units[2:] = np.maximum(units[2:], np.abs(total[2:]))
    return float(np.sum(np.abs(change) / units))


@cache
def _rule(levels: tuple[int, ...]) -> Rule:
    gauss = len(_GAUSS_SIZES)
    rules = [
        gauss_hermite(_GAUSS_SIZES[level]) if level < gauss else even_grid(_REACH, _EVEN_SIZES[level - gauss])
        for level in levels
    ]
    return joint(*rules) if rules else Rule(np.empty((0, 1)), np.ones(1))


def _count(grid: Grid) -> int:
    return math.prod((_GAUSS_SIZES + _EVEN_SIZES)[level] for _, level in grid)


def _lowered(grid: Grid, steps: Iterable[int]) -> Grid:
    return tuple(
        (axis, level - step) for (axis, level), step in zip(grid, steps, strict=True) if level > step
    )


def _parents(grid: Grid) -> Iterator[Grid]:
    return (_lowered(grid, (axis == each for each, _ in grid)) for axis, _ in grid)


def _children(grid: Grid, n: int) -> Iterator[Grid]:
    """One level finer in one variable. A lone variable takes in no other, since all pairs are there."""
    levels = dict(grid)
    for axis in range(n) if len(grid) > 1 else levels:
        if levels.get(axis, 0) < _FINEST:
            yield tuple(sorted((levels | {axis: levels.get(axis, 0) + 1}).items()))


def _integrated(space: _Within, grids: list[Grid]) -> dict[Grid, Array]:
    """The cumulants over each grid, from one evaluation."""
    rules = [_rule(tuple(level for _, level in grid)) for grid in grids]
    ends = np.cumsum([rule.weights.size for rule in rules])
    u = np.zeros((len(space.laws), ends[-1]))
    for grid, rule, end in zip(grids, rules, ends, strict=True):
        u[[axis for axis, _ in grid], end - rule.weights.size : end] = rule.nodes
    parts = np.split(space.g_of_u(u), ends[:-1])
    return {grid: _cumulants(g, rule.weights) for grid, g, rule in zip(grids, parts, rules, strict=True)}


def _surplus(grid: Grid, known: dict[Grid, Array]) -> Array:
    """What this grid adds to all the coarser ones."""
    corners = list(product((0, 1), repeat=len(grid)))
    return np.array([(-1) ** sum(steps) for steps in corners]) @ [known[_lowered(grid, c)] for c in corners]


def _first_grids(n: int) -> list[Grid]:
    """Each variable alone, and each pair; among few, each three too, which a·b·c about zero needs."""
    groups = [axes for together in range(4 if n <= 6 else 3) for axes in combinations(range(n), together)]
    alone = [((axis, level),) for axis in range(n) for level in (2, 3)]
    return [*(tuple((axis, 1) for axis in axes) for axes in groups), *alone]


def _by_sparse_grid(space: _Within) -> Moments:
    known: dict[Grid, Array] = {}
    surpluses: dict[Grid, Array] = {}
    wanted: set[Grid] = set()
    wave, total, nodes, error, before = _first_grids(len(space.laws)), np.zeros(4), 0, 0.0, 0.0
    while wave:
        known |= _integrated(space, wave)
        surpluses |= {grid: _surplus(grid, known) for grid in wave}
        total, nodes = total + sum(surpluses[grid] for grid in wave), nodes + sum(map(_count, wave))
        if not np.isfinite(total).all() or total[1] == 0:
            return _standardised(total, 0.0)
        sizes = {grid: _size(surpluses[grid], total) for grid in wave if grid}
        growing = [grid for grid in sizes if sizes[grid] > _MATTERS]
        wanted = (
            wanted | {each for grid in growing for each in _children(grid, len(space.laws))}
        ) - known.keys()
        wave = sorted(grid for grid in wanted if all(parent in known for parent in _parents(grid)))
        change = sum(size for grid, size in sizes.items() if len(grid) > 1)
        if nodes + sum(map(_count, wave)) > _MOST_NODES:
            error += change * (
                min(change / before, 1.0) if before else 1.0
            )  # as the waves have shrunk so far
            wave = [grid for grid in wave if len(grid) == 1]  # cheap, and they tell of wild tails
            wanted = set(wave)
        before = change
    for axis, name in enumerate(space.laws):
        if _is_wild(space, axis, surpluses, total):
            return _standardised(total, math.inf, name)
    finest = [grid for grid in known if any(level == _FINEST for _, level in grid)]
    error += sum(_size(surpluses[grid], total) for grid in finest)
    return _standardised(total, error if total[1] > 0 else math.inf)


def _is_wild(space: _Within, axis: int, surpluses: dict[Grid, Array], total: Array) -> bool:
    """Whether the finest rules for this variable alone still disagree, or much lies beyond their reach."""
    if ((axis, len(_GAUSS_SIZES)),) not in surpluses:
        return False
    ends = np.zeros((len(space.laws), 2))
    ends[axis] = -space.reach, space.reach
    beyond = (
        normal_density(space.reach) * (space.g_of_u(ends) - total[0]) ** 4 / (total[3] + 3 * total[1] ** 2)
    )
    # Two levels, since a pole may happen to fall between the nodes of one.
    last = [surpluses.get(((axis, level),), np.zeros(4)) for level in (_FINEST - 1, _FINEST)]
    return bool((beyond > SETTLED / 5).any()) or any(_size(change, total) > SETTLED for change in last)


def _by_even_spread(space: _Within) -> Moments:
    """Over the fractional parts of k·√p, with a prime p for each variable: Richtmyer's points."""
    primes = [p for p in range(2, 200) if all(p % q for q in range(2, p))][: len(space.laws)]
    blocks = [
        space.g_of_u(ndtri(np.outer(np.sqrt(primes), np.arange(1, _BLOCK + 1) + block * _BLOCK) % 1))
        for block in range(_BLOCKS)
    ]
    total = _cumulants(np.concatenate(blocks), np.full(_BLOCKS * _BLOCK, 1 / (_BLOCKS * _BLOCK)))
    scatter = np.std([_cumulants(g, np.full(_BLOCK, 1 / _BLOCK)) for g in blocks], axis=0, ddof=1)
    return _standardised(total, _size(scatter / math.sqrt(_BLOCKS), total))
