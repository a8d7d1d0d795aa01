"""The normal and the lognormal distribution."""

from typing import Self

import numpy as np

from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.checks import finite, positive
from relwidgets._common.quadrature import normal_density
from relwidgets.model.distributions.conditional import takes_formulas

from .family import Family


class Normal(Family):
    """The normal, or Gaussian, distribution: the usual model of self-weight and of dimensions.

    It is symmetric and takes negative values too, so a strength with a large spread is better `Lognormal`.

    Parameters
    ----------
    mean : float or array
        In the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.

    Examples
    --------
    >>> import relwidgets as rw
    >>> weight = rw.Normal(25, cov=0.04)  # kN/m³
    >>> weight.std
    1.0
    >>> print(f"{weight.sf(27):.3f}")  # the probability of more than 27
    0.023
    """

    def _from_u(self, u: Values) -> Values:
        return self.mean + self.std * u

    def _to_u(self, x: Values) -> Values:
        return (x - self.mean) / self.std

    def _pdf(self, x: Values) -> Values:
        return normal_density(self._to_u(x)) / self.std


class Lognormal(Family):
    """The lognormal distribution: the usual model of strengths and of model uncertainties.

    It lies above zero, and its logarithm is normal. The mean and the spread are those of the variable
    itself; for those of the logarithm, use `from_params`.

    Parameters
    ----------
    mean : float or array
        Positive, in the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.

    Attributes
    ----------
    log_mean, log_std : float or array
        The moments of ln x: log_std² = ln(1 + cov²), and log_mean = ln(mean) − log_std²/2.

    Examples
    --------
    >>> import relwidgets as rw
    >>> steel = rw.Lognormal(280, cov=0.07)  # MPa
    >>> print(f"{steel.ppf(0.05):.0f}")  # the characteristic yield strength
    249
    """

    _positive = True
    log_mean: Values
    log_std: Values

    @classmethod
    @takes_formulas
    def from_params(cls, *, log_mean: Values, log_std: Values) -> Self:
        """The distribution whose natural logarithm has these moments.

        Parameters
        ----------
        log_mean : float or array
            The mean of ln x, which is the logarithm of the median.
        log_std : float or array
            The standard deviation of ln x; positive.

        Examples
        --------
        >>> import relwidgets as rw
        >>> x = rw.Lognormal.from_params(log_mean=0, log_std=0.5)
        >>> print(f"{x.median:.3f} {x.mean:.3f}")
        1.000 1.133
        """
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
        return np.where(x <= 0, 0.0, normal_density(self._to_u(x)) / (x * self.log_std))
