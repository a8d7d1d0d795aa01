"""Estimates of the generalised extreme-value distribution, as its location, scale and shape."""

from functools import cache

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.distributions.families import GEV

from .likelihood import most_likely
from .location_scale import MAXIMA, mean_of

Parameters = tuple[Array, Array, Array]

_SHAPE_UNIT = 0.2  # the longest step in the shape: a longer one may leap over the maximum


def by_likelihood(x: Array, censored: Array | None) -> Parameters:
    """The maximum that is reached from the Gumbel fit.

    It is a local one: below a shape of −1 the likelihood is infinite wherever the upper end meets a value.
    """

    def reduced(z: Array, shift: Array, log_slope: Array, shape: Array) -> Array:
        """The Gumbel variable that is as likely to be exceeded."""
        z = z * np.exp(log_slope) - shift
        return np.where(shape == 0, z, np.log1p(np.maximum(shape * z, -1)) / shape)

    def log_density(z: Array, shift: Array, log_slope: Array, steps: Array) -> Array:
        shape = np.where(np.abs(steps * _SHAPE_UNIT - 0.5) < 1.5, steps * _SHAPE_UNIT, np.nan)
        w = reduced(z, shift, log_slope, shape)
        return MAXIMA.log_density(w) - shape * w + log_slope

    def log_survival(z: Array, shift: Array, log_slope: Array, steps: Array) -> Array:
        return MAXIMA.log_survival(reduced(z, shift, log_slope, steps * _SHAPE_UNIT))

    centre, unit = MAXIMA.fitted(x, censored)
    flags = np.zeros(x.shape, bool) if censored is None else censored
    shift, log_slope, steps = most_likely(log_density, log_survival, (x - centre) / unit, flags, 0, 0, 0)
    scale = unit * np.exp(-log_slope)
    return centre + shift * scale, scale, steps * _SHAPE_UNIT


def shape_by_moments(x: Array) -> Array:
    """The shape that has the sample's skewness; NaN if that is below −2, which belongs to a shape of −1."""
    n, z = x.shape[-1], (x - mean_of(x)) / x.std(axis=-1, keepdims=True, ddof=1)
    return np.interp(mean_of(z * z * z) * n**2 / ((n - 1) * (n - 2)), *_skewness_table(), left=np.nan)


@cache
def _skewness_table() -> tuple[Array, Array]:
    """It ends at a shape of 1/3, where the skewness is infinite."""
    shape = np.arange(-1, 1 / 3, 0.001)
    return GEV(0, std=1, shape=shape).skewness, shape
