"""Mixtures of normal distributions in u-space: drawn from, and compared with the standard one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Array, product
from relwidgets._common.interrupt import checkpoint

_CELLS = 100_000  # components times points in one array


@dataclass(frozen=True, eq=False)
class Component:
    """A normal distribution: the standard one stretched along a few `axes`, then by `scale`, then moved."""

    mean: Array
    scale: Array
    axes: Array  # orthonormal rows
    stretch: Array


def round_component(mean: Array, scale: float = 1.0) -> Component:
    return Component(mean, np.full(mean.size, scale), np.empty((0, mean.size)), np.empty(0))


class Mixture:
    def __init__(self, components: Sequence[Component], shares: Array) -> None:
        self.components = list(components)
        self.shares = shares / shares.sum()
        # Each component's log density over the standard one is a quadratic in u.
        means = np.array([component.mean for component in components])
        scales = np.array([component.scale for component in components])
        self._linear = means / scales**2
        self._scaled = np.flatnonzero((scales != 1).any(axis=1))
        self._square = 0.5 * (1 - scales[self._scaled] ** -2)
        volume = np.log(scales).sum(axis=1) + [np.log(component.stretch).sum() for component in components]
        self._constant = np.log(self.shares) - volume - 0.5 * np.square(means / scales).sum(axis=1)

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        u = rng.standard_normal((self._linear.shape[1], n))
        ends = np.cumsum(rng.multinomial(n, self.shares))
        for component, start, end in zip(self.components, [0, *ends], ends, strict=False):
            if start == end:
                continue
            part = u[:, start:end]
            if component.stretch.size:
                part += product(component.axes.T * (component.stretch - 1), product(component.axes, part))
            part *= component.scale[:, None]
            part += component.mean[:, None]
        return u

    def log_terms(self, u: Array) -> Array:
        """ln(share × density / standard density), with a row for each component."""
        checkpoint()
        terms = product(self._linear, u)
        terms += self._constant[:, None]
        terms[self._scaled] += product(self._square, u * u)
        for row, component in zip(terms, self.components, strict=True):
            if component.stretch.size:
                axes = component.axes / component.scale
                along = product(axes, u) - (axes @ component.mean)[:, None]
                row += np.einsum("i,ij->j", 0.5 * (1 - component.stretch**-2), along * along)
        return terms

    def log_weights(self, u: Array) -> Array:
        """ln(standard density / the mixture's)."""
        size = max(1, _CELLS // len(self.components))
        parts = (_normalise(self.log_terms(u[:, i : i + size])) for i in range(0, u.shape[1], size))
        return -np.concatenate([np.empty(0), *parts])

    def likeliest_shares(self, u: Array, weights: Array) -> Array:
        """The shares under which these weighted points are likeliest, by a few steps of EM."""
        every = 1 + len(self.components) * weights.size // (4 * _CELLS)
        order = np.argsort(-weights)
        heavy, light = order[:50], order[50::every]
        belonging = self.log_terms(u[:, np.append(heavy, light)])
        _normalise(belonging)  # now the part of each point that each component accounts for
        weights = np.append(weights[heavy], every * weights[light])
        gain = np.ones(len(self.components))
        for _ in range(8):
            density = np.einsum("i,ij->j", gain, belonging)
            gain *= np.einsum("ij,j->i", belonging, weights / density) / (self.shares * weights.sum())
        return gain * self.shares


def _normalise(terms: Array) -> Array:
    """Turn each column of logarithms into shares in place, and return the logarithm of its sum."""
    top = terms.max(axis=0)
    terms -= top
    np.exp(np.maximum(terms, -200, out=terms), out=terms)  # subnormal numbers are slow
    total = terms.sum(axis=0)
    terms /= total
    return top + np.log(total)
