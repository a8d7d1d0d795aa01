"""Probabilities, quantiles and samples, all from one map between a variable and a standard normal one."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from relwidgets._common.arrays import Array, Values, joint_shape, plain
from relwidgets._common.checks import between, count, floats
from relwidgets._common.errors import InputError


class NormalMap(ABC):
    """The half of `Distribution` that answers questions of probability."""

    mean: Values
    std: Values
    shape: tuple[int, ...]
    _has_constants: bool  # whether some std is zero, which the map itself need not cope with

    # A family supplies the map from a standard normal u to x, its inverse and the density.
    @abstractmethod
    def _from_u(self, u: Values) -> Values: ...

    @abstractmethod
    def _to_u(self, x: Values) -> Values: ...

    @abstractmethod
    def _pdf(self, x: Values) -> Values: ...

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self._from_u(rng.standard_normal(size))

    def from_u(self, u: Values) -> Values:
        """The value x = F⁻¹(Φ(u)), which is as likely to be exceeded as the standard normal value u.

        Parameters
        ----------
        u : float or array
            0 gives the median, and −α·β the design value of an independent variable.

        Examples
        --------
        >>> import relwidgets as rw
        >>> print(f"{rw.Lognormal(30, cov=0.15).from_u(-0.8 * 3.8):.1f}")
        18.9
        """
        with np.errstate(all="ignore"):
            return plain(self.transform(floats(u, "u")))

    def transform(self, u: Array) -> Array:
        """`from_u` for inner loops: it checks nothing, and NumPy's warnings are left to the caller.

        Parameters
        ----------
        u : array
            Standard normal values.
        """
        x: Array = self._from_u(u)
        return np.where(self.std == 0, self.mean, x) if self._has_constants else x

    def to_u(self, x: Values) -> Values:
        """The standard normal value u = Φ⁻¹(F(x)): the inverse of `from_u`.

        Parameters
        ----------
        x : float or array
            In the variable's unit. Outside the distribution's range, u is infinite.
        """
        x = floats(x, "x")
        with np.errstate(all="ignore"):
            u = self._to_u(x)
        if self._has_constants:
            u = np.where(self.std == 0, np.where(x < self.mean, -np.inf, np.inf), u)
        return plain(u)

    def pdf(self, x: Values) -> Values:
        """The probability density f(x), per unit of the variable. A constant has none, and gives zero.

        Parameters
        ----------
        x : float or array
            In the variable's unit.
        """
        x = floats(x, "x")
        has_none = np.isinf(x) | (self._has_constants and self.std == 0)
        with np.errstate(all="ignore"):
            return plain(np.where(has_none, 0.0, self._pdf(x)))

    def cdf(self, x: Values) -> Values:
        """The distribution function F(x): the probability of a value at or below x.

        Parameters
        ----------
        x : float or array
            In the variable's unit.
        """
        return plain(ndtr(self.to_u(x)))

    def sf(self, x: Values) -> Values:
        """The probability of exceeding x. Unlike `1 - cdf(x)`, it keeps its digits when it is tiny.

        Parameters
        ----------
        x : float or array
            In the variable's unit.
        """
        return plain(ndtr(-self.to_u(x)))

    def ppf(self, p: Values) -> Values:
        """The quantile, or fractile: the value that is not exceeded with probability p.

        Parameters
        ----------
        p : float or array
            From 0 to 1, such as 0.05 for the characteristic value of a strength.
        """
        return self.from_u(ndtri(between(p, "A probability", 0, 1)))

    def isf(self, p: Values) -> Values:
        """The value that is exceeded with probability p.

        Parameters
        ----------
        p : float or array
            From 0 to 1, such as 1/50 for the 50-year value of an annual maximum.
        """
        return self.from_u(-ndtri(between(p, "A probability", 0, 1)))

    def sample(self, size: int | tuple[int, ...], seed: int | np.random.Generator | None = None) -> Array:
        """An array of independent random values.

        Parameters
        ----------
        size : int or tuple of int
            The array's shape. For a batch, its last axes must be the batch's `shape`.
        seed : int or numpy.random.Generator, optional
            The same number gives the same values. Without it they differ from call to call.

        Examples
        --------
        >>> import relwidgets as rw
        >>> values = rw.Gumbel(100, std=20).sample(100_000, seed=1)
        >>> round(values.mean()), round(values.std())
        (100, 20)
        """
        lengths = size if isinstance(size, tuple) else [size]
        size = tuple(count(n, "The size of a sample", 0) for n in lengths)
        if joint_shape([size, self.shape]) != size:
            raise InputError(
                f"The size {size} leaves out the distribution's batch. End it with the shape {self.shape}."
            )
        try:
            rng = np.random.default_rng(seed)
        except (TypeError, ValueError):
            raise InputError(f"The seed must be a whole number of at least 0, not {seed!r}.") from None
        with np.errstate(all="ignore"):
            if self._has_constants:
                return self.transform(rng.standard_normal(size))
            return self._sample(rng, size)


def u_from_tails(below: Values, above: Values) -> Values:
    """The standard normal value with these tail probabilities, from the smaller: it has all its digits."""
    return np.where(below < above, ndtri(below), -ndtri(above))


def x_from_tails(u: Values, ppf: Callable[..., Array], isf: Callable[..., Array], *params: Values) -> Array:
    """Quantiles at u from the nearer tail; each function is called as f(*params, p) on its half only."""
    u, *params_wide = np.broadcast_arrays(u, *params)
    x = np.empty(u.shape)
    lower = u < 0
    for half, quantile in ((lower, ppf), (~lower, isf)):
        x[half] = quantile(*(param[half] for param in params_wide), ndtr(-np.abs(u[half])))
    return x
