"""Fits a mixture of normal distributions to weighted points, with a component for each of their regions."""

import math

import numpy as np

from relwidgets._common.arrays import Array, product
from relwidgets._common.interrupt import checkpoint

from .mixture import Component, Mixture

_MAX_CLUSTERS = 24
_TOO_WIDE = 1.3  # a cluster that spreads this much more than the standard distribution holds several regions
_KRYLOV = 20
_THINNEST = 1e-5


def effective_count(weights: Array) -> float:
    return float(weights.sum() ** 2 / np.square(weights).sum())


def fit_mixture(u: Array, weights: Array, *, worth: float = 1.0) -> Mixture:
    """Each point is `worth` so many independent ones."""
    clusters = _split(u, weights, worth)
    components = [_fit_component(u[:, members], weights[members], worth) for members in clusters]
    shares = [weights[members].sum() for members in clusters]
    if len(clusters) > 1:  # one wide component is the better fit to a region that surrounds the origin
        components.append(_fit_component(u, weights, worth))
        shares.append(0.2 * weights.sum())
    return Mixture(components, np.array(shares))


def _split(u: Array, weights: Array, worth: float) -> list[Array]:
    """Halve clusters across their longest axis while they are too wide, then settle them by k-means."""
    waiting = [np.arange(weights.size)]
    done: list[Array] = []
    while waiting and len(waiting) + len(done) < _MAX_CLUSTERS:
        members = waiting.pop(0)
        halves = _halves(u[:, members], weights[members], worth)
        if len(halves) > 1:
            waiting += [members[half] for half in halves]
        else:
            done.append(members)
    return _settled(u, weights, done + waiting)


def _halves(u: Array, weights: Array, worth: float) -> list[Array]:
    whole = [np.arange(weights.size)]
    if weights.size < 2:
        return whole
    centred = u - _mean(u, weights)[:, None]
    spread = centred * np.sqrt(weights / weights.sum())
    widths, axes = _extreme_axes(spread)
    typical = max(1.0, math.sqrt(np.square(spread).sum() / len(u))) if len(u) > _KRYLOV else 1.0
    # In many dimensions one heavy point is enough to make an axis stand out.
    heaviest = max(1 / (worth * effective_count(weights)), weights.max() / weights.sum())
    noise = math.sqrt((len(u) - 1) * heaviest)
    if widths[-1] < max(_TOO_WIDE, 1.05 * typical * (1 + noise)):
        return whole
    side = np.einsum("i,ij->j", axes[-1], centred) > 0
    return _settled(u, weights, [np.flatnonzero(side), np.flatnonzero(~side)])


def _settled(u: Array, weights: Array, clusters: list[Array]) -> list[Array]:
    clusters = [members for members in clusters if members.size]
    for _ in range(3 if len(clusters) > 1 else 0):
        centres = np.array([_mean(u[:, members], weights[members]) for members in clusters])
        nearest = (product(centres, u) - 0.5 * np.square(centres).sum(axis=1)[:, None]).argmax(axis=0)
        clusters = [np.flatnonzero(nearest == label) for label in np.unique(nearest)]
    return clusters


def _mean(u: Array, weights: Array) -> Array:
    return np.einsum("ij,j->i", u, weights / weights.sum())


def _extreme_axes(spread: Array) -> tuple[Array, Array]:
    """Widths in rising order, and their axes as rows, of the covariance spread·spreadᵀ.

    In many dimensions it is first projected on a Krylov space, which holds its extremes. LAPACK would
    start threads for the whole matrix, and take a second where the cores are busy.
    """
    checkpoint()
    basis = np.eye(len(spread))
    if len(spread) > _KRYLOV:
        basis, vector = basis[:0], np.cos(np.arange(len(spread)) ** 2.0) + spread[:, 0]
        while len(basis) < _KRYLOV and np.linalg.norm(vector) > 1e-9:
            basis = np.vstack([basis, vector / np.linalg.norm(vector)])
            vector = np.einsum("ij,j->i", spread, np.einsum("i,ij->j", basis[-1], spread))
            for _ in range(2):
                vector -= (basis @ vector) @ basis
        spread = product(basis, spread)
    values, vectors = np.linalg.eigh(np.einsum("ik,jk->ij", spread, spread))
    return np.sqrt(np.maximum(values, 0)), vectors.T @ basis


def _fit_component(u: Array, weights: Array, worth: float) -> Component:
    """Only what stands out from the sampling noise is kept: in many dimensions that noise ruins weights."""
    dimension, count = len(u), max(worth * effective_count(weights), 1.0)
    raw_mean = mean = _mean(u, weights)
    spread = (u - mean[:, None]) * np.sqrt(weights / weights.sum())
    doubt = max(math.exp(-count / 4), _THINNEST**2)  # a few points must not make a needle
    variance = np.square(spread).sum(axis=1) + doubt
    if dimension > 3:
        mean = _shrunk(mean, variance / count)
        typical = np.median(np.log(variance))
        variance = np.exp(typical + _shrunk(np.log(variance) - typical, np.full(dimension, 2 / count)))
    scale = np.sqrt(variance)
    if count < dimension + 8:
        return Component(mean, scale, np.empty((0, dimension)), np.empty(0))
    stretch, axes = _extreme_axes(spread / scale[:, None])
    clear = np.abs(stretch - 1) > 1.15 * math.sqrt(dimension / count)  # past Marchenko and Pastur's edges
    axes, stretch = axes[clear], np.maximum(stretch[clear], _THINNEST)
    # Across a thin region the mean is known well, and must not be shrunk out of it.
    mean = mean + scale * ((axes @ ((raw_mean - mean) / scale)) @ axes)
    return Component(mean, scale, axes, stretch)


def _shrunk(values: Array, noise: Array) -> Array:
    """Clear values stay; the others shrink together towards zero, after James and Stein."""
    scores = values**2 / noise
    faint = scores < 10
    factor = max(0.0, 1 - faint.sum() / max(scores[faint].sum(), 1e-300))
    return np.where(faint, factor * values, values)
