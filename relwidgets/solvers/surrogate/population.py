"""A weighted sample of u-space, dense where the surrogate fails, is unsure, or knows nothing."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import ndtr

from relwidgets._common.arrays import Array
from relwidgets.solvers.sampling.mixture import Mixture, round_component

_WIDE_SCALES, _WIDE_SHARES = (1.0, 1.7, 2.8), (0.08, 0.11, 0.11)

# Of points of u-space: the mean of the warped g, its std, and whether the model might not run there.
Belief = Callable[[Array], tuple[Array, Array, Array]]


@dataclass(frozen=True, eq=False)
class Population:
    u: Array
    weights: Array  # their sum over a region estimates its probability
    mean: Array  # signed to be at most 0 in the event
    std: Array
    unknown: Array

    @cached_property
    def inside(self) -> Array:
        """Each point's part in the probability of the event."""
        return self.weights * (self.mean <= 0)

    @cached_property
    def error_chance(self) -> Array:
        """That the surrogate has the point on the wrong side."""
        return ndtr(-np.abs(self.mean) / self.std) * ~self.unknown

    @cached_property
    def doubtful(self) -> Array:
        return self.weights * self.error_chance

    @cached_property
    def blank(self) -> Array:
        return self.weights * self.unknown

    def centres(self, rng: np.random.Generator) -> tuple[Array, Array]:
        """Where the next sample should be drawn, and in what shares."""
        kinds = zip((self.inside, self.doubtful, self.blank), (1, 1, 0.3), strict=True)
        mass = sum(
            (share * kind / kind.sum() for kind, share in kinds if kind.any()), np.zeros(self.weights.size)
        )
        rows = np.flatnonzero(mass > 1e-12)
        if not rows.size:
            return self.u[:, :0], np.empty(0)
        u, mass = self.u[:, rows], mass[rows]
        # Few clusters have well-placed centres, and many follow the shape. Flattened weights seed the
        # last, so that a region which was only grazed gets a centre and can grow.
        seeds = [drawn(mass, n, rng) for n in (1, 3, 8)] + [drawn(mass**0.3, 8, rng)]
        centres, shares = zip(*(_clusters(u, mass, u[:, np.unique(each)]) for each in seeds), strict=True)
        return np.hstack(centres), np.concatenate(shares)

    @cached_property
    def sampling_error(self) -> float:
        """Of the event's probability, as a share of it."""
        return float(np.linalg.norm(self.inside / self.inside.sum())) if self.inside.any() else 1.0


def _clusters(u: Array, mass: Array, seeds: Array) -> tuple[Array, Array]:
    belongs = cdist(u.T, seeds.T, "sqeuclidean").argmin(axis=1) == np.arange(seeds.shape[1])[:, None]
    shares, flattened = np.sqrt(belongs @ mass), belongs * mass**0.8
    return u @ flattened.T / flattened.sum(axis=1), shares / shares.sum()


def drawn(mass: Array, n: int, rng: np.random.Generator) -> Array:
    """n indices in proportion to the masses, by systematic sampling; none if there is no mass."""
    if not mass.any():
        return np.empty(0, dtype=int)
    edges = np.cumsum(mass / mass.max())
    return np.searchsorted(edges, (np.arange(n) + 1 - rng.random()) / n * edges[-1] * (1 - 1e-12))


def sampled(belief: Belief, centres: Array, shares: Array, size: int, rng: np.random.Generator) -> Population:
    """Around the centres, and widely enough in all directions to come upon a region that they miss."""
    components = [round_component(np.zeros(len(centres)), scale) for scale in _WIDE_SCALES]
    components += [round_component(centre) for centre in centres.T]
    shares = shares * (1 - math.fsum(_WIDE_SHARES)) / (shares.sum() or 1)
    density = Mixture(components, np.append(_WIDE_SHARES, shares))
    u = density.draw(rng, size)
    mean, std, unknown = belief(u)
    return Population(
        u, np.exp(density.log_weights(u)) / size * np.isfinite(mean), np.nan_to_num(mean), std, unknown
    )
