"""The distributions of extreme values."""

import math
from typing import Any, Self

import numpy as np
from scipy import special

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import finite, positive
from relwidgets._common.roots import newton
from relwidgets.model.distributions.conditional import takes_formulas

from .family import Family

GUMBEL_STD = math.pi / math.sqrt(6)  # for a scale of 1


def log_hazard(u: Values) -> Values:
    """ln(−ln Φ(u)). Past u = 37, where ln Φ(u) underflows, it equals ln Φ(−u)."""
    value = np.log(-special.log_ndtr(u))
    return np.where(u > 30, special.log_ndtr(-u), value) if (u > 30).any() else value


def u_from_log_hazard(value: Values) -> Values:
    return np.where(value < -40, -special.ndtri_exp(value), special.ndtri_exp(-np.exp(value)))


class Gumbel(Family):
    """The Gumbel distribution of maxima (type I): the usual model of snow, wind and imposed loads.

    F(x) = exp(−exp(−(x − loc)/scale)). The mean and the spread belong to one reference period, such as
    a year; `relwidgets.data.maximum_of` gives the distribution for another one.

    Parameters
    ----------
    mean : float or array
        In the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.

    Attributes
    ----------
    loc, scale : float or array
        The mode, mean − 0.5772·scale, and the scale, std·√6/π.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.data import maximum_of
    >>> snow = rw.Gumbel(0.6, cov=0.4)  # kN/m², the largest of a year
    >>> print(f"{snow.isf(1 / 50):.2f}")  # exceeded once in 50 years, on average
    1.22
    >>> print(f"{maximum_of(snow, 50).mean:.2f}")  # the mean of the largest in 50 years
    1.33
    """

    loc: Values
    scale: Values

    @classmethod
    @takes_formulas
    def from_params(cls, *, loc: Values, scale: Values) -> Self:
        """The distribution with F(x) = exp(−exp(−(x − loc)/scale)).

        Parameters
        ----------
        loc : float or array
            The mode, in the variable's unit.
        scale : float or array
            Positive, in the same unit. For a source that gives a factor a on x, it is 1/a.

        Examples
        --------
        >>> import relwidgets as rw
        >>> snow = rw.Gumbel.from_params(loc=10, scale=2)
        >>> print(f"{snow.mean:.2f} {snow.ppf(0.98):.2f}")
        11.15 17.80
        """
        loc, scale = finite(loc, "loc"), positive(scale, "The scale of a Gumbel variable")
        common_shape(loc, scale)
        return cls(loc + np.euler_gamma * scale, std=GUMBEL_STD * scale)

    def _maximum(self, n: Values) -> Self:
        return self._rebuilt(self.mean + self.scale * np.log(n), std=self.std)

    def _prepare(self) -> None:
        scale = self.std / GUMBEL_STD
        self._set(scale=scale, loc=self.mean - np.euler_gamma * scale)

    def _from_u(self, u: Values) -> Values:
        return self.loc - self.scale * log_hazard(u)

    def _to_u(self, x: Values) -> Values:
        return u_from_log_hazard((self.loc - x) / self.scale)

    def _pdf(self, x: Values) -> Values:
        reduced = (self.loc - x) / self.scale
        return np.where(np.isinf(reduced), 0.0, np.exp(reduced - np.exp(reduced)) / self.scale)

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.loc - self.scale * np.log(rng.standard_exponential(size))


class GumbelMin(Family):
    """The Gumbel distribution of minima: the weakest of many links, or a year's lowest temperature.

    F(x) = 1 − exp(−exp((x − loc)/scale)). It is the mirror image of `Gumbel`, with the long tail below.

    Parameters
    ----------
    mean : float or array
        In the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.

    Attributes
    ----------
    loc, scale : float or array
        The mode, mean + 0.5772·scale, and the scale, std·√6/π.

    Examples
    --------
    >>> import relwidgets as rw
    >>> print(f"{rw.GumbelMin(30, std=4).ppf(0.05):.3f}")
    22.537
    """

    loc: Values
    scale: Values

    @classmethod
    @takes_formulas
    def from_params(cls, *, loc: Values, scale: Values) -> Self:
        """The distribution with F(x) = 1 − exp(−exp((x − loc)/scale)).

        Parameters
        ----------
        loc : float or array
            The mode, in the variable's unit.
        scale : float or array
            Positive, in the same unit.
        """
        loc, scale = finite(loc, "loc"), positive(scale, "The scale of a GumbelMin variable")
        common_shape(loc, scale)
        return cls(loc - np.euler_gamma * scale, std=GUMBEL_STD * scale)

    def _prepare(self) -> None:
        scale = self.std / GUMBEL_STD
        self._set(scale=scale, loc=self.mean + np.euler_gamma * scale)

    def _from_u(self, u: Values) -> Values:
        return self.loc + self.scale * log_hazard(-u)

    def _to_u(self, x: Values) -> Values:
        return -u_from_log_hazard((x - self.loc) / self.scale)

    def _pdf(self, x: Values) -> Values:
        reduced = (x - self.loc) / self.scale
        return np.where(np.isinf(reduced), 0.0, np.exp(reduced - np.exp(reduced)) / self.scale)

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.loc + self.scale * np.log(rng.standard_exponential(size))


def weibull_log_ratio(t: Values) -> Values:
    """ln(1 + V²) for the Weibull shape 1/t; by its series where the logarithms would cancel."""
    series = t**2 * (math.pi**2 / 6 - t * (2.4041138063191885 - t * 3.788131317988984))
    return np.where(t < 3e-4, series, special.gammaln(1 + 2 * t) - 2 * special.gammaln(1 + t))


class Weibull(Family):
    """The two-parameter Weibull distribution of minima: a model of brittle strength and of fatigue life.

    F(x) = 1 − exp(−(x/scale)ᵏ) for x > 0.

    Parameters
    ----------
    mean : float or array
        Positive, in the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.

    Attributes
    ----------
    k, scale : float or array
        The shape parameter, or Weibull modulus, and the value below which 63 % lie.

    Examples
    --------
    With the same moments, its lower tail is much heavier than a lognormal one:

    >>> import relwidgets as rw
    >>> for family in (rw.Weibull, rw.Lognormal):
    ...     print(f"{family(60, cov=0.2).ppf(0.001):.1f}")
    19.7
    31.9
    """

    _positive = True
    k: Values
    scale: Values

    @classmethod
    @takes_formulas
    def from_params(cls, *, shape: Values, scale: Values) -> Self:
        """The distribution with F(x) = 1 − exp(−(x/scale)ᵏ).

        Parameters
        ----------
        shape : float or array
            The exponent k; positive. The larger it is, the smaller the spread.
        scale : float or array
            Positive, in the variable's unit.

        Examples
        --------
        >>> import relwidgets as rw
        >>> wind = rw.Weibull.from_params(shape=2, scale=8)  # m/s
        >>> print(f"{wind.mean:.2f} {wind.cov:.2f}")
        7.09 0.52
        """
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
        return self.scale * np.exp(log_hazard(-u) / self.k)

    def _to_u(self, x: Values) -> Values:
        return -u_from_log_hazard(self.k * np.log(np.maximum(x, 0) / self.scale))

    def _pdf(self, x: Values) -> Values:
        reduced = x / self.scale
        log_density = special.xlogy(self.k - 1, reduced) - reduced**self.k
        return np.where((x < 0) | np.isinf(reduced), 0.0, np.exp(log_density) * self.k / self.scale)

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.scale * rng.standard_exponential(size) ** (1 / self.k)
