"""Conditional variables on their own: their moments and distributions, by integrating over their parents."""

from __future__ import annotations

import math
from collections.abc import Collection
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from relwidgets._common.arrays import Array, Values
from relwidgets._common.quadrature import Rule, even_grid, gauss_hermite, joint

from .distributions.base import Distribution
from .distributions.normal_map import u_from_tails
from .distributions.rescaled import Rescaled
from .space import Space

_GRID = even_grid(8, 321)
_NODES = 20_000  # over several parents
_MOST_AXES = 6  # with a product rule
_LEVELS = np.linspace(-7, 7, 141)


class Moments(NamedTuple):
    """Of some variables, which the first axes run over; the last ones run over a batch."""

    means: Array
    covariance: Array


def _over(space: Space, axis: int, rule: Rule) -> Rule:
    """The rule, repeated between the edges of the variable's atoms, where it has corners."""
    if axis not in space.gaps:
        return rule
    edges = ndtr(np.sort([-np.inf, *(edge for gap in space.gaps[axis] for edge in gap), np.inf]))
    nodes, weights, is_fixed = [], [], list(space.laws)[axis] not in space.conditionals
    for piece, (low, high) in enumerate(pairwise(edges)):
        if (mass := high - low) > 1e-12:
            each = gauss_hermite(1) if piece % 2 and is_fixed else rule  # an atom is one value
            u = u_from_tails(low + mass * ndtr(each.nodes), 1 - high + mass * ndtr(-each.nodes))
            nodes.append(u)
            weights.append(mass * each.weights)
    return Rule(np.concatenate(nodes), np.concatenate(weights))


def _scattered(dimension: int, size: int) -> Rule:
    from scipy.stats import qmc  # slow to load

    points = qmc.Sobol(dimension, seed=0).random(size).T
    return Rule(ndtri(np.clip(points, 1e-12, 1 - 1e-12)), np.full(size, 1 / size))


def _nodes(
    space: Space, names: Collection[str], wanted: Collection[str], *, even: bool
) -> tuple[dict[str, Values], Array]:
    """Values and weights that integrate over these variables, where the `wanted` ones are all defined."""
    axes = [axis for axis, name in enumerate(space.laws) if name in names]
    d = len(axes)
    overlaps = np.eye(d) if space.mixing is None else space.mixing[axes] @ space.mixing[axes].T
    is_mixed = not np.allclose(overlaps, np.eye(d))
    if d > (1 if even else _MOST_AXES):
        rule = _scattered(d, 4096 if even else 16_384)
    else:
        one = _GRID if d == 1 else gauss_hermite(min(48, int(_NODES ** (1 / d))))
        rule = joint(*(one if is_mixed else _over(space, axis, one) for axis in axes), reach=9)
    z = np.zeros((len(space.laws), rule.weights.size))
    z[axes] = np.linalg.cholesky(overlaps + 1e-13 * np.eye(d)) @ rule.nodes if is_mixed else rule.nodes
    with np.errstate(all="ignore"):
        x = space.x_of_z(z)
    defined = np.isfinite([x[name] for name in wanted]).all(axis=0)
    weights = rule.weights[defined]
    return space.constants | {name: value[defined] for name, value in x.items()}, weights / weights.sum()


def families_of(space: Space) -> list[list[str]]:
    """Groups of variables that conditional ones tie together, with those correlated to any of them."""
    names, groups = list(space.laws), list[set[str]]()
    for name, law in space.conditionals.items():
        group = {name, *(other for other in law.names if other in space.laws)}
        if space.mixing is not None:
            rows = np.abs(space.mixing[[names.index(each) for each in group]]) > 1e-12
            group |= {names[axis] for axis in np.nonzero(rows)[1]}
        touched = [each for each in groups if each & group]
        groups = [*(each for each in groups if each not in touched), group.union(*touched)]
    return [[name for name in names if name in group] for group in groups]


def moments_of(space: Space, names: list[str]) -> Moments:
    """The parents of these variables must be among them. NaN for one that has no variance."""
    if space.shape:
        rows = [moments_of(space.select(row), names) for row in range(math.prod(space.shape))]
        stacked = (np.stack(part, axis=-1) for part in zip(*rows, strict=True))
        return Moments(*(part.reshape(*part.shape[:-1], *space.shape) for part in stacked))
    # Nothing depends on a last child, so its own scatter needs no axis.
    parents = {
        other for name in names if name in space.conditionals for other in space.conditionals[name].names
    }
    last = [name for name in names if name in space.conditionals and name not in parents]
    values, weights = _nodes(space, set(names) - set(last), names, even=False)
    laws = {name: space.conditionals[name].at(values) for name in last}
    x = np.array([np.broadcast_to(laws[n].mean if n in laws else values[n], weights.shape) for n in names])
    means = x @ weights
    x -= means[:, None]
    own = [np.sum(weights * laws[name].std ** 2) if name in laws else 0 for name in names]
    covariance = (x * weights) @ x.T + np.diag(own)
    return Moments(
        means, np.where(np.abs(covariance) > 1e-26 * np.abs(np.outer(means, means)), covariance, 0)
    )


def has_moments(space: Space, name: str) -> bool:
    """Whether its variance is finite, for all that is known: a parent without one may pass that on."""
    lineage = space.with_parents([name]) & space.laws.keys()
    return all(space.at_medians[each].has_moments for each in lineage)


class _Marginal(Rescaled):
    """The mixture of a conditional variable's distributions over its parents. Not for the far tails."""

    _mixed: tuple[Distribution, Array]  # a batch, and its weights
    _name: str

    def _options(self) -> dict[str, Any]:
        return {"name": self._name, "law": self._mixed[0]}

    def _base_to_u(self, x: Values) -> Values:
        law, weights = self._mixed
        u = law.to_u(np.asarray(x)[..., None])
        tail = ndtr(-np.abs(u))
        return u_from_tails(
            np.where(u < 0, tail, 1 - tail) @ weights, np.where(u < 0, 1 - tail, tail) @ weights
        )

    def _base_pdf(self, x: Values) -> Values:
        law, weights = self._mixed
        return law.pdf(np.asarray(x)[..., None]) @ weights

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """u and x, at rough quantiles and just below each, as one may be an atom."""
        (law, weights), rule = self._mixed, even_grid(7, 29)
        x = law.from_u(rule.nodes[:, None] + np.zeros(weights.size)).ravel()
        order = np.argsort(x)
        below = np.cumsum(np.outer(rule.weights, weights).ravel()[order])
        x, repeats = np.unique(np.interp(ndtr(_LEVELS), below, x[order]), return_counts=True)
        x = np.union1d(
            np.interp(np.arange(0, x.size - 0.9, 0.5), np.arange(x.size), x),
            x[repeats > 1] - 1e-9 * self._base_std,
        )
        return np.clip(self._base_to_u(x), -40, 40), x

    def _base_from_u(self, u: Values) -> Values:
        return np.interp(u, *self._table)

    def _base_repr(self) -> str:
        return f"<marginal distribution of {self._name}>"


@lru_cache(maxsize=16)
def marginal(space: Space, name: str) -> Distribution:
    """Of a conditional variable in a single problem."""
    lineage = [each for each in space.laws if each in space.with_parents([name])]
    (means, covariance), i = moments_of(space, lineage), lineage.index(name)
    values, weights = _nodes(space, set(lineage) - {name}, lineage, even=True)
    law = space.conditionals[name].at(values)
    return _Marginal(
        float(means[i]),
        math.sqrt(covariance[i, i]),
        _mixed=(law, weights),
        _name=name,
        has_moments=has_moments(space, name),
        doubts=law.doubts,
    )
