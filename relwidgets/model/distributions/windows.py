"""A standard normal variable confined to a window, and integration over a distribution that has atoms."""

import math

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from relwidgets._common.arrays import Array, Values
from relwidgets._common.quadrature import even_grid

from .base import Distribution, gaps_of

LOG_ROOT_2PI = math.log(2 * math.pi) / 2


def log_mass(a: Values, b: Values) -> Values:
    """ln(Φ(b) − Φ(a)), from the tail that the window lies in."""
    flipped = b > -a
    near, far = log_ndtr(np.where(flipped, -a, b)), log_ndtr(np.where(flipped, -b, a))
    return np.where(a >= b, -np.inf, near + np.log(-np.expm1(far - near)))


def into_window(u: Values, a: Values, b: Values) -> Values:
    """The point of the window from a to b that has the share Φ(u) of its probability below it."""
    below, above = log_ndtr(u), log_ndtr(-u)
    # Each tail is a weighted mean of the ends' tails, so nothing is subtracted.
    lower = np.logaddexp(log_ndtr(a) + above, log_ndtr(b) + below)
    upper = np.logaddexp(log_ndtr(-a) + above, log_ndtr(-b) + below)
    return u_from_log_tails(lower, upper)


def u_from_log_tails(below: Values, above: Values) -> Values:
    return np.where(below < above, 1.0, -1.0) * ndtri_exp(np.minimum(below, above))


def log_density(law: Distribution, x: Values) -> Values:
    """ln f(x). Where f underflows although x is possible, it comes from the slope of the map."""
    density = np.log(law.pdf(x))
    if (density > -690).all():
        return density
    u = np.asarray(law.to_u(x))
    slope = (law.transform(u + 1e-5) - law.transform(u - 1e-5)) / 2e-5
    far = (density <= -690) & np.isfinite(u) & (np.abs(u) > 10) & (slope > 0)
    return np.where(far, -(u**2) / 2 - LOG_ROOT_2PI - np.log(slope), density)


def is_heavy(law: Distribution) -> bool:
    """Whether a tail falls only as a power, so that its moments gather far out."""
    return bool(np.any(np.minimum(*law._tail_orders()) < 20))


def nodes_for(law: Distribution) -> tuple[Array, Array]:
    """Values of u and weights, along a new first axis, for a mean over it. No piece spans an atom's edge."""
    u, weights = even_grid(37, 1481) if is_heavy(law) else even_grid(10, 401)
    u, weights = (each.reshape(-1, *[1] * len(law.shape)) for each in (u, weights))
    if not (gaps := gaps_of(law)):
        return u, weights
    ends = [-np.inf, np.inf, *(end for gap in gaps for end in gap)]
    edges = np.sort([np.broadcast_to(end, law.shape) for end in ends], axis=0)
    a, b = edges[:-1, None], edges[1:, None]
    nodes, weights = np.where(a < b, into_window(u, a, b), 0.0), np.exp(log_mass(a, b)) * weights
    return nodes.reshape(-1, *law.shape), weights.reshape(-1, *law.shape)


def finite_or_zero(values: Array) -> Array:
    """Some quantiles overflow, or SciPy gives up, at the outermost nodes, whose weights are negligible."""
    return np.where(np.isfinite(values), values, 0.0)
