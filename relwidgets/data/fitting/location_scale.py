"""Estimates for the families that only shift and stretch one curve, of the values or of their logarithms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from relwidgets._common.arrays import Array
from relwidgets._common.roots import newton
from relwidgets.model.distributions.families.extreme import GUMBEL_STD

from .likelihood import most_likely

Pair = tuple[Array, Array]


def mean_of(x: Array) -> Array:
    return x.mean(axis=-1, keepdims=True)


def raised_to_failures(x: Array, censored: Array) -> Array:
    """For a start that counts run-outs as failures: one far below them says nothing, and must not count."""
    return np.maximum(x, np.where(censored, np.inf, x).min(axis=-1, keepdims=True))


class Curve(NamedTuple):
    """A distribution with location 0 and scale 1. Constants are left out of the density."""

    complete: Callable[[Array], Pair]  # the most likely location and scale, if no value is censored
    log_density: Callable[[Array], Array]
    log_survival: Callable[[Array], Array]

    def fitted(self, x: Array, censored: Array | None) -> Pair:
        """The most likely location and scale."""
        if censored is None:
            return self.complete(x)
        centre, unit = self.complete(raised_to_failures(x, censored))
        shift, log_slope = most_likely(
            lambda z, shift, log_slope: self.log_density(z * np.exp(log_slope) - shift) + log_slope,
            lambda z, shift, log_slope: self.log_survival(z * np.exp(log_slope) - shift),
            (x - centre) / unit,
            censored,
            0,
            0,
        )
        scale = unit * np.exp(-log_slope)
        return centre + shift * scale, scale


def _of_maxima(x: Array) -> Pair:
    """The scale solves s = mean(z) − Σz·w/Σw with w = exp(−z/s)."""
    least = x.min(axis=-1, keepdims=True)
    unit = mean_of(x - least)
    z = (x - least) / unit

    def excess(scale: Array) -> Pair:
        weights = np.exp(-z / scale)
        total = mean_of(weights)
        centre = mean_of(weights * z) / total
        return scale - 1 + centre, 1 + mean_of(weights * (z - centre) ** 2) / (total * scale**2)

    start = np.minimum(z.std(axis=-1, keepdims=True) / GUMBEL_STD, 0.9)
    scale = newton(excess, start, 0, 1, tolerance=1e-12)
    return least - unit * scale * np.log(mean_of(np.exp(-z / scale))), unit * scale


def _of_minima(x: Array) -> Pair:
    loc, scale = _of_maxima(-x)
    return -loc, scale


NORMAL = Curve(
    lambda x: (mean_of(x), x.std(axis=-1, keepdims=True)), lambda z: -(z**2) / 2, lambda z: log_ndtr(-z)
)
MAXIMA = Curve(
    _of_maxima, lambda z: -z - np.exp(-z), lambda z: np.where(z > 40, -z, np.log(-np.expm1(-np.exp(-z))))
)
MINIMA = Curve(_of_minima, lambda z: z - np.exp(z), lambda z: -np.exp(z))
