"""Sums and maxima of independent variables, accurate far into the tails.

A variable is held as its quantiles at the standard normal values `U`. The line a(u₁) + b(u₂) = x only ever
falls, so on axes turned by 45° it is a curve v(t) with a slope of at most 1, whatever atoms, bounds or
scales a and b have. Then P(a + b ≤ x) is the mean of Φ(v(t)) over t, which an even grid integrates.
"""

import math

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri_exp

from relwidgets._common.arrays import Array
from relwidgets._common.quadrature import even_grid
from relwidgets.engineering.probability import beta_over
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.normal_map import u_from_tails

_STEP, _HALF = 0.01, 1200
U = _STEP * np.arange(-_HALF, _HALF + 1)
_V = math.sqrt(2) * U  # along a row, where both u rise together
_SIDE = 720  # steps from the middle row to the last
_STRIDE, _CORNER_STRIDE = 18, 5  # and from one row to the next
_BEND, _RISE, _HALVINGS = 1e-3, 0.25, 24  # a cell of a sum is halved while u bends or rises more in it
_HUGE = 1e300


def quantiles(distribution: Distribution) -> Array:
    """Where the outermost ones overflow, or SciPy gives up, the nearest sound one stands in."""
    x = distribution.from_u(U)
    sound = np.abs(x) < _HUGE
    return np.maximum.accumulate(np.interp(U, U[sound], x[sound]))


def negated(a: Array) -> Array:
    return -a[::-1]


def _rows(a: Array, b: Array) -> list[Array]:
    """a + b over `_V`, for each t."""
    # The curve has a sharp corner only where both have an atom, and so stand still.
    has_corner = all((np.diff(each[_HALF // 2 : -_HALF // 2]) == 0).any() for each in (a, b))
    a, b = np.pad(a, _SIDE, "edge"), np.pad(b, _SIDE, "edge")
    starts = range(0, 2 * _SIDE + 1, _CORNER_STRIDE if has_corner else _STRIDE)
    return [a[i : i + U.size] + b[2 * _SIDE - i :][: U.size] for i in starts]


def _u_at(rows: list[Array], x: Array) -> Array:
    v = np.array([np.interp(x, row, _V) for row in rows])
    tail, weights = ndtr(-np.abs(v)), even_grid(math.sqrt(2) * _STEP * _SIDE, len(rows)).weights
    return u_from_tails(weights @ np.where(v < 0, tail, 1 - tail), weights @ np.where(v < 0, 1 - tail, tail))


def u_of_sum(a: Array, b: Array, x: float) -> float:
    """Φ⁻¹ of the probability that a + b ≤ x."""
    return float(_u_at(_rows(a, b), np.array([x]))[0])


def added(a: Array, b: Array) -> Array:
    """The quantiles of a + b."""
    rows = _rows(a, b)
    x = np.unique(rows[len(rows) // 2][::24])
    x = np.append(np.nextafter(x[0], -np.inf), x)  # the least value may be an atom
    u = _u_at(rows, x)
    cells = np.arange(1, x.size - 1)
    for _ in range(_HALVINGS):
        cells = cells[(u[cells] < U[-1]) & (u[cells + 1] > U[0])]
        if not cells.size:
            break
        middle = (x[cells] + x[cells + 1]) / 2
        found, low, high = _u_at(rows, middle), u[cells], u[cells + 1]
        rough = ((np.abs(found - (low + high) / 2) > _BEND) | (high - low > _RISE)) & (np.abs(found) < 10)
        x, u = np.insert(x, cells + 1, middle), np.insert(u, cells + 1, found)
        halved = (cells + np.arange(cells.size))[rough | ((low < 0) & (high - low > 1))]
        cells = np.union1d(halved, halved + 1)
    return np.interp(U, np.maximum.accumulate(u), x)


def largest(a: Array, n: int) -> Array:
    """The quantiles of the largest of n values of a."""
    return np.asarray(np.interp(beta_over(U, 1 / n), U, a))


def larger(a: Array, b: Array) -> Array:
    """The quantiles of the larger of a and b, where b is seldom the larger by far."""
    u = ndtri_exp(log_ndtr(U) + log_ndtr(np.interp(a, b, U)))
    return np.interp(U, u, a)
