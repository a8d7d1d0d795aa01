"""The generalised extreme-value distribution, and Fréchet's, which is its heavy-tailed case from zero."""

import math
from typing import Any, Never, Self

import numpy as np
from scipy import special

from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.checks import between, finite, positive, require
from relwidgets._common.errors import InputError
from relwidgets._common.roots import newton
from relwidgets.model.distributions.conditional import takes_formulas

from .extreme import GUMBEL_STD, log_hazard, u_from_log_hazard
from .family import HeavyTailed, needed

# ln Γ(1 − ξ) = γ·ξ + Σ ζ(k)·ξᵏ/k. Near ξ = 0 the moments' differences of these cancel term by term.
_ORDERS = np.arange(2.0, 20)
_SERIES = (1 + special.zetac(_ORDERS)) / _ORDERS
_SMALL = 0.03


def _series(xi: Values, coefficients: Values) -> Values:
    return np.polynomial.polynomial.polyval(xi, coefficients)


def _log_ratio(xi: Values, order: int = 2) -> Values:
    """ln(Γ(1 − order·ξ)/Γ(1 − ξ)^order), over ξ². For a Fréchet variable and order 2 it is ln(1 + V²)/ξ²."""
    small = np.abs(xi) < _SMALL
    direct = (special.gammaln(1 - order * xi) - order * special.gammaln(1 - xi)) / np.square(xi)
    return np.where(small, _series(xi, _SERIES * (order**_ORDERS - order)), direct) if small.any() else direct


def _unit_moments(xi: Values) -> tuple[Values, Values]:
    """The mean and the std for loc 0 and scale 1."""
    rate = np.where(
        np.abs(xi) < _SMALL, np.euler_gamma + xi * _series(xi, _SERIES), special.gammaln(1 - xi) / xi
    )
    ratio = _log_ratio(xi)
    return rate * special.exprel(xi * rate), np.exp(xi * rate) * np.sqrt(
        ratio * special.exprel(xi**2 * ratio)
    )


def _skewness(xi: Values) -> Values:
    second, third = (np.expm1(xi**2 * _log_ratio(xi, order)) for order in (2, 3))
    return np.where(
        np.abs(xi) < 1e-6, 1.1395470994 + 5.9666 * xi, np.sign(xi) * (third - 3 * second) / second**1.5
    )


def _bent(reduced: Values, xi: Values) -> Values:
    """(exp(ξ·reduced) − 1)/ξ, and its limit at ξ = 0."""
    return np.where(np.abs(xi) < 1e-100, reduced, np.expm1(xi * reduced) / xi)


def _checked_shape(shape: Values) -> Values:
    return between(needed(shape, "GEV", "shape", 0.1), "The shape of a GEV variable", -5, 5)


class GEV(HeavyTailed):
    """The generalised extreme-value distribution: the three types of maxima in one family.

    F(x) = exp(−(1 + ξ·(x − loc)/scale)^(−1/ξ)). A positive shape ξ gives a heavy upper tail, zero gives
    `Gumbel`, and a negative one an upper bound. SciPy's `genextreme` has the opposite sign.

    Parameters
    ----------
    mean : float or array
        In the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.
    shape : float or array
        ξ, from −5 to below 0.5. From 0.5 on the variance is infinite, so use `from_params`.

    Attributes
    ----------
    loc, scale, xi : float or array
        The native parameters. ξ is `xi`, since every distribution's `shape` is that of its batch.

    Examples
    --------
    >>> import relwidgets as rw
    >>> wind = rw.GEV.from_params(loc=30, scale=5, shape=0.1)
    >>> print(f"{wind.mean:.3f} {wind.ppf(0.98):.3f}")
    33.431 53.863
    """

    _native = {"loc": "loc", "scale": "scale", "shape": "xi"}  # noqa: RUF012
    loc: Values
    scale: Values
    xi: Values

    def __init__(
        self, mean: Values, *unnamed: Never, std: Values = None, cov: Values = None, shape: Values = None
    ) -> None:
        self._set(xi=_checked_shape(shape))
        require(
            self.xi < 0.5, self.xi, "A GEV variable of shape {} has no finite std. Give its loc and scale."
        )
        super().__init__(mean, *unnamed, std=std, cov=cov)

    @classmethod
    @takes_formulas
    def from_params(cls, *, loc: Values, scale: Values, shape: Values) -> Self:
        """The distribution with F(x) = exp(−(1 + shape·(x − loc)/scale)^(−1/shape)).

        Parameters
        ----------
        loc, scale : float or array
            In the variable's unit; the scale is positive.
        shape : float or array
            From −5 to 5; positive for a heavy tail. From 0.5 on, `has_moments` is false.
        """
        loc, scale, xi = (
            finite(loc, "loc"),
            positive(scale, "The scale of a GEV variable"),
            _checked_shape(shape),
        )
        common_shape(loc, scale, xi)
        with np.errstate(all="ignore"):
            mean, std = _unit_moments(xi)
            mean, std = loc + scale * mean, scale * std
        if np.all(xi < 0.5):
            return cls(mean, std=std, shape=xi)
        return cls._without_moments(xi < 0.5, mean, std, loc=loc, scale=scale, xi=xi)

    def _maximum(self, n: Values) -> Self:
        with np.errstate(all="ignore"):
            rise, growth = self.scale * _bent(np.log(n), self.xi), n**self.xi
        if self.has_moments:  # which may be a constant, of scale 0
            return self._rebuilt(self.loc + rise + growth * (self.mean - self.loc), std=growth * self.std)
        return self.from_params(loc=self.loc + rise, scale=growth * self.scale, shape=self.xi)

    def _shape_parameters(self) -> tuple[Values, ...]:
        return (self.xi,)

    def _options(self) -> dict[str, Any]:
        return {"shape": self.xi}

    def _tail_orders(self) -> tuple[Values, Values]:
        return math.inf, 1 / np.maximum(self.xi, 1e-300)

    def _skewness(self) -> Values:
        return _skewness(self.xi)

    def _prepare(self) -> None:
        mean, std = _unit_moments(self.xi)
        self._set(scale=plain(self.std / std), loc=plain(self.mean - self.std / std * mean))

    def _from_u(self, u: Values) -> Values:
        return self.loc + self.scale * _bent(-log_hazard(u), self.xi)

    def _straightened(self, x: Values) -> Values:
        """The reduced Gumbel value; infinite beyond the bound."""
        y = (x - self.loc) / self.scale
        return np.where(np.abs(self.xi) < 1e-100, y, np.log1p(np.maximum(self.xi * y, -1)) / self.xi)

    def _to_u(self, x: Values) -> Values:
        return u_from_log_hazard(-self._straightened(x))

    def _pdf(self, x: Values) -> Values:
        reduced = self._straightened(x)
        return np.where(
            np.isinf(reduced), 0.0, np.exp(-(1 + self.xi) * reduced - np.exp(-reduced)) / self.scale
        )


class Frechet(HeavyTailed):
    """The Fréchet distribution of maxima (type II): positive, with a heavy tail, as for floods and gusts.

    F(x) = exp(−(scale/x)ᵏ) for x > 0. Moments exist only of orders below k.

    Parameters
    ----------
    mean : float or array
        Positive, in the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.

    Attributes
    ----------
    k, scale : float or array
        The shape parameter, and the value below which 37 % lie.

    Examples
    --------
    >>> import relwidgets as rw
    >>> print(f"{rw.Frechet(100, cov=0.3).ppf(0.98):.2f}")
    183.56
    """

    _positive = True
    _native = {"shape": "k", "scale": "scale"}  # noqa: RUF012
    k: Values
    scale: Values

    @classmethod
    @takes_formulas
    def from_params(cls, *, shape: Values, scale: Values) -> Self:
        """The distribution with F(x) = exp(−(scale/x)ᵏ).

        Parameters
        ----------
        shape : float or array
            The exponent k; positive. The smaller, the heavier the tail: up to 2, `has_moments` is false.
        scale : float or array
            Positive, in the variable's unit.
        """
        k, scale = (
            positive(shape, "The shape of a Frechet variable"),
            positive(scale, "The scale of a Frechet variable"),
        )
        common_shape(k, scale)
        with np.errstate(all="ignore"):
            xi = np.divide(1, k)
            mean, cov = scale * special.gamma(1 - xi), np.sqrt(np.expm1(_log_ratio(xi) * xi**2))
            if np.all(k > 2):
                return cls(mean, cov=cov)
            return cls._without_moments(k > 2, mean, mean * cov, k=k, scale=scale)

    def _maximum(self, n: Values) -> Self:
        growth = n ** (1 / self.k)
        if self.has_moments:
            return self._rebuilt(growth * self.mean, cov=self.cov)
        return self.from_params(shape=self.k, scale=growth * self.scale)

    def _params_for(self, mean: Values, std: Values) -> dict[str, Values]:
        if np.any(self.k > 2):
            raise InputError("Only some of these Frechet variables have moments. Give their shape and scale.")
        below, median, above = -log_hazard(np.arange(-1.0, 2))
        rates = above - median, below - median

        def excess(xi: Values) -> tuple[Values, Values]:
            high, low = (np.exp(rate * xi) for rate in rates)
            return np.log((high - low) / 2 * mean / std), (rates[0] * high - rates[1] * low) / (high - low)

        xi = newton(excess, 1 / self.k + 0 * mean * std, 1e-300, 500, tolerance=1e-13)
        return {"shape": np.where(xi == 1 / self.k, self.k, 1 / xi), "scale": mean * np.exp(-median * xi)}

    def _tail_orders(self) -> tuple[Values, Values]:
        return math.inf, self.k

    def _skewness(self) -> Values:
        return _skewness(1 / self.k)

    def _prepare(self) -> None:
        wanted = np.log1p(np.square(self.std / self.mean))

        def excess(s: Values) -> tuple[Values, Values]:  # s = −ln(1 − 2ξ) straightens the pole at ξ = ½
            xi, rest = -np.expm1(-s) / 2, np.exp(-s)
            return xi**2 * _log_ratio(xi) - wanted, rest * (special.digamma(1 - xi) - special.digamma(rest))

        start = np.minimum(2 * np.sqrt(wanted) / GUMBEL_STD, 36)
        xi = -np.expm1(-newton(excess, start, 0, 36, tolerance=3e-13 * wanted, steps=10)) / 2
        self._set(k=plain(1 / xi), scale=plain(self.mean / special.gamma(1 - xi)))

    def _from_u(self, u: Values) -> Values:
        return self.scale * np.exp(-log_hazard(u) / self.k)

    def _to_u(self, x: Values) -> Values:
        return u_from_log_hazard(-self.k * np.log(np.maximum(x, 0) / self.scale))

    def _pdf(self, x: Values) -> Values:
        hazard = self.k * np.log(self.scale / x)
        return np.where((x <= 0) | np.isinf(hazard), 0.0, np.exp(hazard - np.exp(hazard)) * self.k / x)
