"""The gamma distribution, and the exponential one that is its special case."""

from __future__ import annotations

from typing import Any, Self

import numpy as np
from scipy import special

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import positive
from relwidgets._common.errors import InputError
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.tails import u_from_tails, x_from_tails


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
