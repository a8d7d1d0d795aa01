"""Equal correlation as a common cause: uᵢ = √ρ·z + √(1 − ρ)·vᵢ. Given z, the elements are independent."""

from collections.abc import Callable

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from relwidgets._common.arrays import Array
from relwidgets._common.logs import logsumexp

# The system's β for each row and each value of the common part √ρ·z, given also √(1 − ρ) as a column.
Conditional = Callable[[Array, Array], Array]

_ZOOM, _MOST_ZOOMS = np.linspace(0, 1, 11), 20
_NODES = np.linspace(-1, 1, 49)
_REACH = 8.0  # of z, either side of the design point


def over_common_cause(conditional: Conditional, rho: Array, alone: Array) -> Array:
    """β of one system for each `rho`. Where that is 1, the elements act as one, whose β is `alone`."""
    partial = np.where(rho < 1, rho, 0.0)[:, None]
    common, own = np.sqrt(partial), np.sqrt(1 - partial)
    beta = conditional(0 * common, own)
    if partial.any():
        side = np.where(beta < 0, -1.0, 1.0)  # the rarer of failure and survival is integrated
        mixed = _integrated(lambda z: side * conditional(side * common * z, own), np.abs(beta))
        beta = np.where(partial > 0, side * mixed, beta)
    return np.where(rho < 1, beta[:, 0], alone)


def _integrated(beta_given: Callable[[Array], Array], at_zero: Array) -> Array:
    """−Φ⁻¹ of the mean of Φ(−β(z)), for a β that rises with z.

    As ρ nears 1 the integrand becomes a step far out in the tail. So the nodes crowd around the design
    point, on the scale of that step, and the sum is taken in logarithms.
    """
    centre, width = _design_point(beta_given, at_zero)
    stretch = np.arcsinh(_REACH / width)
    z = centre + width * np.sinh(stretch * _NODES)
    weights = width * stretch * np.cosh(stretch * _NODES) * (_NODES[1] - _NODES[0]) / np.sqrt(2 * np.pi)
    return -ndtri_exp(logsumexp(np.log(weights) - z**2 / 2 + log_ndtr(-beta_given(z)), 1, keepdims=True))


def _design_point(beta_given: Callable[[Array], Array], at_zero: Array) -> tuple[Array, Array]:
    """Roughly the likeliest z of a failure, and the distance over which the integrand changes there."""
    low, high = -at_zero - 1, np.ones_like(at_zero)
    for _ in range(_MOST_ZOOMS):
        z = low + (high - low) * _ZOOM
        beta = beta_given(z)
        nearest = np.hypot(z, np.maximum(beta, 0)).argmin(axis=1, keepdims=True)
        around = np.clip(nearest + np.array([-1, 1]), 0, _ZOOM.size - 1)
        low, high = np.hsplit(np.take_along_axis(z, around, 1), 2)
        length = np.hypot(high - low, np.diff(np.take_along_axis(beta, around, 1)))
        if (length < 3).all():
            break
    return (low + high) / 2, np.fmax((high - low) / np.fmax(length, 1e-300), 1e-9)
