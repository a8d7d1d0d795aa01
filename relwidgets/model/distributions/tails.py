"""Between u and x through the nearer tail, where a probability keeps all its digits."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from relwidgets._common.arrays import Array, Values


def u_from_tails(below: Values, above: Values) -> Values:
    """The standard normal value with these tail probabilities, taken from the smaller one."""
    return np.where(below < above, ndtri(below), -ndtri(above))


def x_from_tails(u: Values, ppf: Callable[..., Array], isf: Callable[..., Array], *params: Values) -> Array:
    """Quantiles at u from the nearer tail; each function is called as f(*params, p) on its half only."""
    u, *params_wide = np.broadcast_arrays(u, *params)
    x = np.empty(u.shape)
    lower = u < 0
    for half, quantile in ((lower, ppf), (~lower, isf)):
        x[half] = quantile(*(param[half] for param in params_wide), ndtr(-np.abs(u[half])))
    return x
