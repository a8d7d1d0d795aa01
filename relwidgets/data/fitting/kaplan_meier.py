"""A sample's own distribution function when some of its values are run-outs: Kaplan and Meier's.

Samples lie along the last axis. Without run-outs these are the usual steps of 1/n.
"""

import numpy as np

from relwidgets._common.arrays import Array


def in_order(values: Array, censored: Array) -> tuple[Array, Array]:
    """Both, by rising value. A run-out comes after a failure at the same value, which it outlasted."""
    order = np.lexsort((censored, values))
    return np.take_along_axis(values, order, -1), np.take_along_axis(censored, order, -1)


def steps(censored: Array) -> tuple[Array, Array]:
    """The distribution function just before and just after each value, for flags that are `in_order`."""
    left = np.arange(censored.shape[-1], 0, -1)
    after = 1 - np.cumprod(1 - ~censored / left, axis=-1)
    return np.concatenate([np.zeros_like(after[..., :1]), after[..., :-1]], axis=-1), after


def certainty(censored: Array) -> Array:
    """Hall and Wellner's weight of each step: 1 up to the first run-out, and less as they thin the rest."""
    left = np.arange(censored.shape[-1], 1, -1)
    greenwood = np.cumsum(~censored[..., :-1] / (left * (left - 1)), axis=-1)
    later = 1 / ((1 - steps(censored)[0][..., 1:]) * (1 + censored.shape[-1] * greenwood))
    return np.concatenate([np.ones_like(later[..., :1]), later], axis=-1)


def draw_limits(values: Array, censored: Array, shape: tuple[int, int], rng: np.random.Generator) -> Array:
    """Where tests like these would be stopped: by the same estimate, with the two roles exchanged."""
    _, stopped = steps(~censored)
    return np.append(values, np.inf)[np.searchsorted(stopped, rng.random(shape), side="right")]
