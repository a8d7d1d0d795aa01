"""Rules of integration: nodes, and weights that add up to 1, so that `weights @ f(nodes)` is a mean."""

import math
from functools import cache, reduce
from typing import NamedTuple

import numpy as np

from .arrays import Array, Values, read_only


class Rule(NamedTuple):
    nodes: Array  # over several variables, a row for each
    weights: Array

    def moments(self, values: Array) -> tuple[float, float]:
        """The mean and the std of a function that has these values at the nodes."""
        mean = np.sum(self.weights * values)
        return float(mean), float(np.sqrt(np.sum(self.weights * (values - mean) ** 2)))


def _rule(nodes: Array, weights: Array) -> Rule:
    return Rule(read_only(nodes), read_only(weights / weights.sum()))


def normal_density(u: Values) -> Values:
    return np.exp(-0.5 * np.square(u)) / math.sqrt(2 * math.pi)


@cache
def gauss_hermite(size: int) -> Rule:
    """Over a standard normal variable; exact for polynomials of degree below 2·size."""
    return _rule(*np.polynomial.hermite_e.hermegauss(size))


@cache
def even_grid(reach: float, size: int) -> Rule:
    """Over a standard normal variable, from −reach to reach. It copes better with corners and steps."""
    nodes = np.linspace(-reach, reach, size)
    return _rule(nodes, normal_density(nodes))


@cache
def gauss_legendre(size: int) -> Rule:
    """Over a variable that is uniform from 0 to 1; exact for polynomials of degree below 2·size."""
    nodes, weights = np.polynomial.legendre.leggauss(size)
    return _rule((nodes + 1) / 2, weights)


def joint(*rules: Rule, reach: float = math.inf) -> Rule:
    """Over independent variables: each combination of their nodes that lies within `reach` of the origin."""
    nodes = np.array(np.meshgrid(*(rule.nodes for rule in rules), indexing="ij")).reshape(len(rules), -1)
    weights = reduce(np.multiply.outer, [rule.weights for rule in rules]).ravel()
    near = (nodes**2).sum(axis=0) <= reach**2
    return _rule(nodes[:, near], weights[near])
