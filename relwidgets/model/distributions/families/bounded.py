"""The distributions between two bounds."""

import math
from typing import Any, Never, Self

import numpy as np
from scipy import special

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import finite, positive, require
from relwidgets._common.errors import InputError
from relwidgets.model.distributions.base import Distribution, u_from_tails, x_from_tails


def checked_bounds(bounds: object) -> tuple[float, float]:
    pair = finite(bounds, "Each of the bounds")
    if np.shape(pair) != (2,) or not pair[0] < pair[1]:
        raise InputError(f"The bounds {bounds!r} must be two numbers, the lower one first.")
    return float(pair[0]), float(pair[1])


class Beta(Distribution):
    """The beta distribution: for a quantity with physical limits, such as a share or an angle of friction.

    Its variance must be less than (mean − low)·(high − mean), where low and high are the bounds.

    Parameters
    ----------
    mean : float or array
        In the variable's unit, and strictly between the bounds.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.
    bounds : (float, float), default (0, 1)
        The least and the greatest possible value. A batch shares them.

    Attributes
    ----------
    a, b : float or array
        The shape parameters: with t from 0 to 1 between the bounds, the density goes as tᵃ⁻¹·(1 − t)ᵇ⁻¹.

    Examples
    --------
    >>> import relwidgets as rw
    >>> friction = rw.Beta(32, std=3, bounds=(20, 45))  # degrees
    >>> friction.ppf([0, 0.05, 1]).round(1)
    array([20. , 27.1, 45. ])
    """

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
        """The distribution with these shape parameters.

        Parameters
        ----------
        a, b : float or array
            Both positive. The mean lies at the share a/(a + b) of the way between the bounds.
        bounds : (float, float), default (0, 1)
            The least and the greatest possible value. A batch shares them.

        Examples
        --------
        >>> import relwidgets as rw
        >>> print(f"{rw.Beta.from_params(a=2, b=6, bounds=(0, 100)).mean:.1f}")
        25.0
        """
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


class Uniform(Distribution):
    """The uniform distribution: every value in a range is equally likely, as within a tolerance.

    Like the other families it takes a mean and a spread. To give its ends, use `between`.

    Parameters
    ----------
    mean : float or array
        The middle of the range, in the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.

    Attributes
    ----------
    low, high : float or array
        The ends, mean ∓ √3·std.

    Examples
    --------
    >>> import relwidgets as rw
    >>> cover = rw.Uniform(30, std=5)  # mm
    >>> print(f"{cover.low:.1f} {cover.high:.1f}")
    21.3 38.7
    """

    low: Values
    high: Values

    @classmethod
    def between(cls, a: Values, b: Values) -> Self:
        """The uniform distribution from a to b.

        Parameters
        ----------
        a, b : float or array
            The lower and the upper end, in the variable's unit.

        Examples
        --------
        >>> import relwidgets as rw
        >>> cover = rw.Uniform.between(20, 40)
        >>> print(f"{cover.std:.2f} {cover.cdf(25):.2f}")
        5.77 0.25
        """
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
