"""The built-in probability laws."""

from __future__ import annotations

import math
from typing import Any, Never, Self

import numpy as np
from scipy import special

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import finite, positive, require
from relwidgets._common.errors import InputError

from .base import Distribution, u_from_tails, x_from_tails

_ROOT_2PI = math.sqrt(2 * math.pi)
GUMBEL_STD = math.pi / math.sqrt(6)  # for a scale of 1


def _log_hazard(u: Values) -> Values:
    """ln(−ln Φ(u)). Past u = 37, where ln Φ(u) underflows, it equals ln Φ(−u)."""
    value = np.log(-special.log_ndtr(u))
    return np.where(u > 30, special.log_ndtr(-u), value) if u.size and u.max() > 30 else value


def _u_from_log_hazard(value: Values) -> Values:
    return np.where(value < -40, -special.ndtri_exp(value), special.ndtri_exp(-np.exp(value)))


class Normal(Distribution):
    """The normal law."""

    def _from_u(self, u: Values) -> Values:
        return self.mean + self.std * u

    def _to_u(self, x: Values) -> Values:
        return (x - self.mean) / self.std

    def _pdf(self, x: Values) -> Values:
        return np.exp(-0.5 * self._to_u(x) ** 2) / (self.std * _ROOT_2PI)


class Lognormal(Distribution):
    """The lognormal law. The mean and the spread are those of the variable, not of its logarithm."""

    _positive = True
    log_mean: Values
    log_std: Values

    @classmethod
    def from_params(cls, *, log_mean: Values, log_std: Values) -> Self:
        """From the mean and the standard deviation of the logarithm."""
        variance = positive(log_std, "log_std") ** 2
        log_mean = finite(log_mean, "log_mean")
        common_shape(log_mean, variance)
        with np.errstate(over="ignore"):
            return cls(np.exp(log_mean + variance / 2), cov=np.sqrt(np.expm1(variance)))

    def _prepare(self) -> None:
        variance = np.log1p(np.square(self.std / self.mean))
        self._set(log_mean=plain(np.log(self.mean) - variance / 2), log_std=plain(np.sqrt(variance)))

    def _from_u(self, u: Values) -> Values:
        return np.exp(self.log_mean + self.log_std * u)

    def _to_u(self, x: Values) -> Values:
        return (np.log(np.maximum(x, 0)) - self.log_mean) / self.log_std

    def _pdf(self, x: Values) -> Values:
        return np.where(x <= 0, 0.0, np.exp(-0.5 * self._to_u(x) ** 2) / (x * self.log_std * _ROOT_2PI))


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


class Gamma(Distribution):
    """The gamma law, with shape `k` and `scale`."""

    _positive = True
    k: Values
    scale: Values

    @classmethod
    def from_params(cls, *, shape: Values, scale: Values) -> Self:
        shape = positive(shape, "The shape of a Gamma variable")
        scale = positive(scale, "The scale of a Gamma variable")
        common_shape(shape, scale)
        return cls(shape * scale, cov=shape**-0.5)

    def _prepare(self) -> None:
        k = plain(np.divide(self.mean, self.std) ** 2)
        self._set(k=k, scale=plain(np.divide(self.mean, k)))

    def _from_u(self, u: Values) -> Values:
        return self.scale * x_from_tails(u, special.gammaincinv, special.gammainccinv, self.k)

    def _to_u(self, x: Values) -> Values:
        reduced = np.maximum(x, 0) / self.scale
        return u_from_tails(special.gammainc(self.k, reduced), special.gammaincc(self.k, reduced))

    def _pdf(self, x: Values) -> Values:
        reduced = x / self.scale
        log_density = special.xlogy(self.k - 1, reduced) - reduced - special.gammaln(self.k)
        return np.where((x < 0) | np.isinf(reduced), 0.0, np.exp(log_density) / self.scale)

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.scale * rng.standard_gamma(self.k, size)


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
        t = np.sqrt(wanted) / GUMBEL_STD
        for _ in range(8):  # Newton's method on a convex function, from its small-V limit
            slope = 2 * (special.digamma(1 + 2 * t) - special.digamma(1 + t))
            t = np.where(slope > 0, t - (weibull_log_ratio(t) - wanted) / slope, t)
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


class Beta(Distribution):
    """The beta law between `bounds`, with shapes `a` and `b`."""

    bounds: tuple[float, float]
    a: Values
    b: Values

    def __init__(
        self,
        mean: Values,
        *unnamed: Never,
        std: Values = None,
        cov: Values = None,
        bounds: tuple[float, float] = (0, 1),
    ) -> None:
        self._set(bounds=checked_bounds(bounds))
        super().__init__(mean, *unnamed, std=std, cov=cov)

    @classmethod
    def from_params(cls, *, a: Values, b: Values, bounds: tuple[float, float] = (0, 1)) -> Self:
        a, b = positive(a, "The shape a"), positive(b, "The shape b")
        common_shape(a, b)
        low, high = checked_bounds(bounds)
        std = (high - low) * np.sqrt(a * b / (a + b + 1)) / (a + b)
        return cls(low + (high - low) * a / (a + b), std=std, bounds=bounds)

    def _options(self) -> dict[str, Any]:
        return {"bounds": self.bounds}

    def _prepare(self) -> None:
        low, high = self.bounds
        between = f"between {low:g} and {high:g}"
        inside = (self.mean > low) & (self.mean < high)
        require(inside, self.mean, f"The mean of a Beta variable is {{}}. It must lie {between}, its bounds.")
        total = np.divide((self.mean - low) * (high - self.mean), np.square(self.std)) - 1
        require(total > 0, self.std, f"A std of {{}} is too large for a Beta variable {between}. Lower it.")
        share = (self.mean - low) / (high - low)
        self._set(a=plain(total * share), b=plain(total * (1 - share)))

    def _from_u(self, u: Values) -> Values:
        low, high = self.bounds
        return low + (high - low) * x_from_tails(u, special.betaincinv, special.betainccinv, self.a, self.b)

    def _reduced(self, x: Values) -> Values:
        return (x - self.bounds[0]) / (self.bounds[1] - self.bounds[0])

    def _to_u(self, x: Values) -> Values:
        t = np.clip(self._reduced(x), 0, 1)
        return u_from_tails(special.betainc(self.a, self.b, t), special.betaincc(self.a, self.b, t))

    def _pdf(self, x: Values) -> Values:
        t = self._reduced(x)
        kernel = special.xlogy(self.a - 1, t) + special.xlog1py(self.b - 1, -t)
        density = np.exp(kernel - special.betaln(self.a, self.b)) / (self.bounds[1] - self.bounds[0])
        return np.where((t < 0) | (t > 1), 0.0, density)

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.bounds[0] + (self.bounds[1] - self.bounds[0]) * rng.beta(self.a, self.b, size)


def checked_bounds(bounds: object) -> tuple[float, float]:
    pair = finite(bounds, "Each of the bounds")
    if np.shape(pair) != (2,) or not pair[0] < pair[1]:
        raise InputError(f"The bounds {bounds!r} must be two numbers, the lower one first.")
    return float(pair[0]), float(pair[1])


_bounds = checked_bounds


class Uniform(Distribution):
    """The uniform law, from `low` to `high`."""

    low: Values
    high: Values

    @classmethod
    def between(cls, a: Values, b: Values) -> Self:
        a, b = finite(a, "The lower bound"), finite(b, "The upper bound")
        common_shape(a, b)
        require(a <= b, a, "The lower bound {} is above the upper one. Swap them.")
        return cls((a + b) / 2, std=(b - a) / math.sqrt(12))

    def _prepare(self) -> None:
        half = math.sqrt(3) * self.std
        self._set(low=self.mean - half, high=self.mean + half)

    def _from_u(self, u: Values) -> Values:
        return self.low + (self.high - self.low) * special.ndtr(u)

    def _to_u(self, x: Values) -> Values:
        x, width = np.clip(x, self.low, self.high), self.high - self.low
        return u_from_tails((x - self.low) / width, (self.high - x) / width)

    def _pdf(self, x: Values) -> Values:
        return np.divide((x >= self.low) & (x <= self.high), self.high - self.low)

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.low + (self.high - self.low) * rng.random(size)


class Exponential(Distribution):
    """The exponential law. Its std equals its mean."""

    _positive = True

    def __init__(self, mean: Values) -> None:
        super().__init__(mean, cov=1.0)

    def _rebuilt(self, mean: Values, **spread: Values) -> Self:
        if spread.get("std") is not None or np.any(spread["cov"] != 1):
            raise InputError("The std of an Exponential variable is its mean. Change the mean, or use Gamma.")
        return type(self)(mean)

    def _from_u(self, u: Values) -> Values:
        return -self.mean * special.log_ndtr(-u)

    def _to_u(self, x: Values) -> Values:
        return -special.ndtri_exp(-np.maximum(x, 0) / self.mean)

    def _pdf(self, x: Values) -> Values:
        return np.where(x < 0, 0.0, np.exp(-x / self.mean) / self.mean)

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.mean * rng.standard_exponential(size)

    def __repr__(self) -> str:
        return f"Exponential({self.mean!r})"


LAWS: dict[str, type[Distribution]] = {
    law.__name__: law for law in (Normal, Lognormal, Gumbel, Gamma, Weibull, Beta, Uniform, Exponential)
}
