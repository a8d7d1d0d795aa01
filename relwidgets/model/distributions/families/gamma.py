"""The gamma distribution, and the exponential one that is its special case."""

from typing import Any, Self

import numpy as np
from scipy import special

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import finite, positive
from relwidgets._common.errors import InputError
from relwidgets.model.distributions.conditional import takes_formulas
from relwidgets.model.distributions.normal_map import u_from_tails, x_from_tails

from .family import Family


class Gamma(Family):
    """The gamma distribution: positive and skewed, the usual model of a sustained floor load.

    Its density is proportional to xᵏ⁻¹·exp(−x/scale).

    Parameters
    ----------
    mean : float or array
        Positive, in the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.

    Attributes
    ----------
    k, scale : float or array
        The shape parameter, 1/cov², and the scale, mean/k.

    Examples
    --------
    >>> import relwidgets as rw
    >>> office = rw.Gamma(0.5, cov=0.8)  # kN/m²
    >>> print(f"{office.median:.2f} {office.ppf(0.95):.2f}")
    0.40 1.28
    """

    _positive = True
    k: Values
    scale: Values

    @classmethod
    @takes_formulas
    def from_params(cls, *, shape: Values, scale: Values) -> Self:
        """The distribution with the mean shape·scale and the variance shape·scale².

        Parameters
        ----------
        shape : float or array
            The parameter k; positive.
        scale : float or array
            Positive, in the variable's unit. For a source that gives a rate, it is 1/rate.

        Examples
        --------
        >>> import relwidgets as rw
        >>> x = rw.Gamma.from_params(shape=4, scale=2.5)
        >>> print(f"{x.mean:.1f} {x.std:.1f}")
        10.0 5.0
        """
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


class Exponential(Family):
    """The exponential distribution: the time between events that come at random.

    F(x) = 1 − exp(−x/mean) for x > 0. Its std equals its mean, so it takes no spread.

    Parameters
    ----------
    mean : float or array
        Positive, in the variable's unit. It is one over the rate.

    Examples
    --------
    >>> import relwidgets as rw
    >>> wait = rw.Exponential(475)  # years between strong earthquakes
    >>> print(f"{wait.cdf(50):.2f}")  # the probability of one within 50 years
    0.10
    """

    _positive = True

    def __init__(self, mean: Values) -> None:
        super().__init__(mean, cov=1.0)

    @classmethod
    @takes_formulas
    def from_params(cls, *, rate: Values) -> Self:
        """The distribution with F(x) = 1 − exp(−rate·x).

        Parameters
        ----------
        rate : float or array
            Positive: the mean number of events in a unit of x.

        Examples
        --------
        >>> import relwidgets as rw
        >>> rw.Exponential.from_params(rate=0.25).mean
        4.0
        """
        return cls(1 / positive(rate, "The rate of an Exponential variable"))

    @classmethod
    def _with_fractile(
        cls, value: Values, p: Values, std: Values, cov: Values, shape: dict[str, Any]
    ) -> Self:
        if std is not None or (cov is not None and np.any(finite(cov, "cov") != 1)):
            raise InputError(
                "The std of an Exponential variable is its mean. Leave the spread out, or use Gamma."
            )
        return cls(plain(positive(value, "The fractile's value") / -np.log1p(-p)), **shape)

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
