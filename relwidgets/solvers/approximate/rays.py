"""Rays from the origin of u-space, and where they cross the limit state."""

from collections.abc import Callable

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.roots import bisect

RADII = np.array([0.25, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 13, 17, 24, 36])
_VALUES = 30_000  # in one evaluation, if the rays are few

# Of points of u-space: g with the sign that makes it at most zero past the limit state, and never NaN.
Clearance = Callable[[Array], Array]


def radius(u: Array) -> Array:
    return np.sqrt(np.einsum("i...,i...->...", u, u))


def fixed_directions(n: int, scattered: int, rng: np.random.Generator) -> Array:
    """The axes, the main diagonal and some scattered directions, each both ways; not of unit length."""
    half = np.hstack([np.eye(n), np.ones((n, 1)), rng.standard_normal((n, scattered * (n > 1)))])
    return np.hstack([half, -half])


def cast(function: Callable[[Array], Array], rays: Array, radii: Array = RADII) -> Array:
    """The function along the rays, with a row for each radius. A last axis may run over a batch."""
    size = max(1, _VALUES // rays.size)
    points = (np.hstack([rays * each for each in radii[i : i + size]]) for i in range(0, radii.size, size))
    return np.concatenate([function(u) for u in points]).reshape(radii.size, *rays.shape[1:])


def first_crossings(clearances: Array) -> tuple[Array, Array]:
    """From a `cast`: whether each ray gets past the limit state, and the first radius's index at which."""
    past = clearances <= 0
    return np.asarray(past.any(axis=0)), past.argmax(axis=0)


def narrowed(
    clearance: Clearance, rays: Array, inner: Array, outer: Array, steps: int, enters: Array | bool = True
) -> tuple[Array, Array]:
    """Closer radii between which each ray `enters` the far side of the limit state, or else leaves it."""
    return bisect(lambda middle: (clearance(rays * middle) <= 0) == enters, inner, outer, steps)
