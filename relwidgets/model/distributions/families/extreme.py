"""The distributions of extreme values."""

from __future__ import annotations

import math
from typing import Any, Self

import numpy as np
from scipy import special

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import finite, positive
from relwidgets._common.roots import newton
from relwidgets.model.distributions.base import Distribution

GUMBEL_STD = math.pi / math.sqrt(6)  # for a scale of 1


def _log_hazard(u: Values) -> Values:
    """ln(−ln Φ(u)). Past u = 37, where ln Φ(u) underflows, it equals ln Φ(−u)."""
    value = np.log(-special.log_ndtr(u))
    return np.where(u > 30, special.log_ndtr(-u), value) if u.size and u.max() > 30 else value


def _u_from_log_hazard(value: Values) -> Values:
    return np.where(value < -40, -special.ndtri_exp(value), special.ndtri_exp(-np.exp(value)))


class Gumbel(Distribution):
    """The Gumbel law of maxima."""

    loc: Values
    scale: Values

    @classmethod
    def from_params(cls, *, loc: Values, scale: Values) -> Self:
        """From the mode and the scale: F(x) = exp(−exp(−(x − loc)/scale))."""
        loc, scale = finite(loc, "loc"), positive(scale, "The scale of a Gumbel variable")
        common_shape(loc, scale)
        return cls(loc + np.euler_gamma * scale, std=GUMBEL_STD * scale)

    def _prepare(self) -> None:
        scale = self.std / GUMBEL_STD
        self._set(scale=scale, loc=self.mean - np.euler_gamma * scale)

    def _from_u(self, u: Values) -> Values:
        return self.loc - self.scale * _log_hazard(u)

    def _to_u(self, x: Values) -> Values:
        return _u_from_log_hazard((self.loc - x) / self.scale)

    def _pdf(self, x: Values) -> Values:
        reduced = (self.loc - x) / self.scale
        return np.exp(reduced - np.exp(reduced)) / self.scale

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.loc - self.scale * np.log(rng.standard_exponential(size))


def weibull_log_ratio(t: Values) -> Values:
    """ln(1 + V²) of a Weibull law with shape 1/t; by its series where the logarithms would cancel."""
    series = t**2 * (math.pi**2 / 6 - t * (2.4041138063191885 - t * 3.788131317988984))
    return np.where(t < 3e-4, series, special.gammaln(1 + 2 * t) - 2 * special.gammaln(1 + t))


class Weibull(Distribution):
    """The two-parameter Weibull law of minima, with shape `k` and `scale`."""

    _positive = True
    k: Values
    scale: Values

    @classmethod
    def from_params(cls, *, shape: Values, scale: Values) -> Self:
        t = 1 / positive(shape, "The shape of a Weibull variable")
        scale = positive(scale, "The scale of a Weibull variable")
        common_shape(t, scale)
        mean = scale * special.gamma(1 + t)
        with np.errstate(over="ignore"):
            return cls(mean, cov=np.sqrt(np.expm1(weibull_log_ratio(t))))

    def _prepare(self) -> None:
        wanted = np.log1p(np.square(self.std / self.mean))

        def excess(t: Values) -> tuple[Values, Values]:  # convex, and the start is its root for a small V
            return weibull_log_ratio(t) - wanted, 2 * (special.digamma(1 + 2 * t) - special.digamma(1 + t))

        t = newton(excess, np.sqrt(wanted) / GUMBEL_STD, 0, np.inf, tolerance=1e-14 * wanted, steps=8)
        self._set(k=plain(1 / t), scale=plain(self.mean / special.gamma(1 + t)))

    def _from_u(self, u: Values) -> Values:
        return self.scale * np.exp(_log_hazard(-u) / self.k)

    def _to_u(self, x: Values) -> Values:
        return -_u_from_log_hazard(self.k * np.log(np.maximum(x, 0) / self.scale))

    def _pdf(self, x: Values) -> Values:
        reduced = x / self.scale
        log_density = special.xlogy(self.k - 1, reduced) - reduced**self.k
        return np.where((x < 0) | np.isinf(reduced), 0.0, np.exp(log_density) * self.k / self.scale)

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.scale * rng.standard_exponential(size) ** (1 / self.k)
