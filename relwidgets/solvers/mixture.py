"""Mixtures of normal laws in u-space: drawn from, compared with the standard one, and fitted to samples."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..model.arrays import Array
from ..model.interrupt import checkpoint

_CELLS = 100_000  # components times points in one array
_MAX_CLUSTERS = 10
_MAX_AXES = 12


@dataclass(frozen=True)
class Bell:
    """A normal law: the standard one stretched along a few `axes`, then by `scale`, then moved."""

    mean: Array
    scale: Array
    axes: Array  # orthonormal rows
    stretch: Array


def round_bell(mean: Array, scale: float = 1.0) -> Bell:
    return Bell(mean, np.full(mean.size, scale), np.empty((0, mean.size)), np.empty(0))


def product(a: Array, b: Array) -> Array:
    """a @ b in pieces too small for BLAS to start threads, which stall when the cores are busy."""
    result = np.empty((len(a), b.shape[1]))
    size = max(4, 250_000 // max(a.size, 1))
    for i in range(0, b.shape[1], size):
        np.matmul(a, b[:, i : i + size], out=result[:, i : i + size])
    return result


class Mixture:
    def __init__(self, bells: Sequence[Bell], shares: Array) -> None:
        self.bells = list(bells)
        self.shares = shares / shares.sum()
        # Each component's log density over the standard one is a quadratic in u.
        means, scales = np.array([bell.mean for bell in bells]), np.array([bell.scale for bell in bells])
        self._linear = means / scales**2
        self._scaled = np.flatnonzero((scales != 1).any(axis=1))
        self._square = 0.5 * (1 - scales[self._scaled] ** -2)
        volume = np.log(scales).sum(axis=1) + [np.log(bell.stretch).sum() for bell in bells]
        self._constant = np.log(self.shares) - volume - 0.5 * np.square(means / scales).sum(axis=1)

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        u = rng.standard_normal((self._linear.shape[1], n))
        ends = np.cumsum(rng.multinomial(n, self.shares))
        for bell, start, end in zip(self.bells, [0, *ends], ends, strict=False):
            part = u[:, start:end]
            if bell.stretch.size:
                part += product(bell.axes.T * (bell.stretch - 1), product(bell.axes, part))
            part *= bell.scale[:, None]
            part += bell.mean[:, None]
        return u

    def log_terms(self, u: Array) -> Array:
        """ln(share × density / standard density), with a row for each component."""
        checkpoint()
        terms = product(self._linear, u)
        terms += self._constant[:, None]
        terms[self._scaled] += product(self._square, u * u)
        for row, bell in zip(terms, self.bells, strict=True):
            if bell.stretch.size:
                axes = bell.axes / bell.scale
                along = product(axes, u) - (axes @ bell.mean)[:, None]
                row += np.einsum("i,ij->j", 0.5 * (1 - bell.stretch**-2), along * along)
        return terms

    def log_weights(self, u: Array) -> Array:
        """ln(standard density / the mixture's)."""
        size = max(1, _CELLS // len(self.bells))
        parts = (_normalise(self.log_terms(u[:, i : i + size])) for i in range(0, u.shape[1], size))
        return -np.concatenate([np.empty(0), *parts])

    def claims(self, u: Array, weights: Array) -> Array:
        """The part of these weighted points that each component accounts for."""
        size = max(1, _CELLS // len(self.bells))
        total = np.zeros(len(self.bells))
        for i in range(0, u.shape[1], size):
            terms = self.log_terms(u[:, i : i + size])
            _normalise(terms)
            total += np.einsum("ij,j->i", terms, weights[i : i + size])
        return total / total.sum()


def _normalise(terms: Array) -> Array:
    """Turn each column of logarithms into shares in place, and return the logarithm of its sum."""
    top = terms.max(axis=0)
    terms -= top
    np.exp(np.maximum(terms, -200, out=terms), out=terms)  # subnormal numbers are slow
    total = terms.sum(axis=0)
    terms /= total
    return top + np.log(total)


def effective_count(weights: Array) -> float:
    return float(weights.sum() ** 2 / np.square(weights).sum())


def fit_mixture(u: Array, weights: Array, rng: np.random.Generator, *, worth: float = 1.0) -> Mixture:
    """As many components as the points can bear. Each point is `worth` so many independent ones."""
    dimension = len(u)
    clusters = int(np.clip(worth * effective_count(weights) / (25 + 2 * dimension), 1, _MAX_CLUSTERS))
    belonging = _clustered(u, weights, rng, clusters)
    for _ in range(2):
        parts = [part for part in belonging * weights if part.sum() > 1e-6 * weights.sum()]
        mixture = Mixture([_fit_bell(u, part, worth) for part in parts], np.sum(parts, axis=1))
        belonging = mixture.log_terms(u)
        _normalise(belonging)
    return mixture


def _clustered(u: Array, weights: Array, rng: np.random.Generator, clusters: int) -> Array:
    """k-means from centres drawn far apart. Each row marks one cluster's points."""
    chosen, gap = [], np.full(u.shape[1], 1e6)
    for _ in range(clusters):
        odds = np.sqrt(weights) * gap**2 + 1e-300
        chosen.append(rng.choice(gap.size, p=odds / odds.sum()))
        gap = np.minimum(gap, np.square(u - u[:, chosen[-1:]]).sum(axis=0))
    centres = u[:, chosen].T
    for _ in range(5):
        closeness = product(centres, u) - 0.5 * np.square(centres).sum(axis=1)[:, None]
        belonging = closeness.argmax(axis=0) == np.arange(len(centres))[:, None]
        parts = belonging[belonging.any(axis=1)] * weights
        centres = product(parts, u.T) / parts.sum(axis=1)[:, None]
    return belonging


def _fit_bell(u: Array, weights: Array, worth: float) -> Bell:
    """Only what stands out from the sampling noise is kept: in many dimensions that noise ruins weights."""
    checkpoint()
    members = weights > 1e-4 * weights.max()
    u, weights = u[:, members], weights[members] / weights[members].sum()
    dimension, count = len(u), max(worth * effective_count(weights), 1.0)
    mean = np.einsum("ij,j->i", u, weights)
    centred = (u - mean[:, None]) * np.sqrt(weights)
    variance = np.einsum("ij,ij->i", centred, centred)
    prior = (variance.mean() + 1 / count) / count  # a few points must not make a needle
    variance += prior
    reduced = centred / np.sqrt(variance)[:, None]
    if dimension > 3:
        mean = _shrunk(mean, variance / count)
        typical = np.log(variance).mean()
        variance = np.exp(typical + _shrunk(np.log(variance) - typical, np.full(dimension, 2 / count)))
    if count < 2 * dimension + 4:
        return Bell(mean, np.sqrt(variance), np.empty((0, dimension)), np.empty(0))
    correlation = product(reduced, reduced.T)
    np.fill_diagonal(correlation, 1.0)
    values, vectors = np.linalg.eigh(correlation)
    noise = 1.15 * math.sqrt(dimension / count)  # Marchenko and Pastur's edge, and a little more
    stretch = np.sqrt(np.maximum(values, 1e-9))
    clear = np.flatnonzero(np.abs(stretch - 1) > noise)
    clear = clear[np.argsort(-np.abs(np.log(stretch[clear])))[:_MAX_AXES]]
    return Bell(mean, np.sqrt(variance), vectors[:, clear].T, stretch[clear])


def _shrunk(values: Array, noise: Array) -> Array:
    """Clear values stay; the others shrink together towards zero, after James and Stein."""
    scores = values**2 / noise
    faint = scores < 10
    factor = max(0.0, 1 - faint.sum() / max(scores[faint].sum(), 1e-300))
    return np.where(faint, factor * values, values)
