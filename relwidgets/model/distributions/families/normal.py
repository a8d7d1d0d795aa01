"""The normal and the lognormal distribution."""

from __future__ import annotations

from typing import Self

import numpy as np

from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.checks import finite, positive
from relwidgets._common.quadrature import normal_density
from relwidgets.model.distributions.base import Distribution


class Normal(Distribution):
    """The normal law."""

    def _from_u(self, u: Values) -> Values:
        return self.mean + self.std * u

    def _to_u(self, x: Values) -> Values:
        return (x - self.mean) / self.std

    def _pdf(self, x: Values) -> Values:
        return normal_density(self._to_u(x)) / self.std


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
        return np.where(x <= 0, 0.0, normal_density(self._to_u(x)) / (x * self.log_std))
