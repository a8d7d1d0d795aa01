"""The distributions between two bounds."""

import math
from typing import Any, Never, Self

import numpy as np
from scipy import special

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import between, finite, positive, require
from relwidgets._common.errors import InputError
from relwidgets.model.distributions.conditional import takes_formulas
from relwidgets.model.distributions.normal_map import u_from_tails, x_from_tails

from .family import Family, sole_root


def checked_bounds(bounds: object) -> tuple[float, float]:
    pair = finite(bounds, "Each of the bounds")
    if np.shape(pair) != (2,) or not pair[0] < pair[1]:
        raise InputError(f"The bounds {bounds!r} must be two numbers, the lower one first.")
    return float(pair[0]), float(pair[1])


def _batched_bounds(bounds: Any) -> tuple[Values, Values]:
    """As `checked_bounds`, but either may be an array."""
    if not isinstance(bounds, tuple | list) or len(bounds) != 2 or all(map(np.isscalar, bounds)):
        return checked_bounds(bounds)
    return _in_order(*bounds, strictly=True)


def _in_order(a: Values, b: Values, *, strictly: bool = False) -> tuple[Values, Values]:
    a, b = finite(a, "The lower bound"), finite(b, "The upper bound")
    common_shape(a, b)
    require(a <= b, a, "The lower bound {} is above the upper one. Swap them.")
    require(not strictly or a < b, a, "Both bounds are {}. Move them apart.")
    return a, b


class Beta(Family):
    """The beta distribution: for a quantity with physical limits, such as a share or an angle of friction.

    Its variance must be less than (mean − low)·(high − mean), where low and high are the bounds.

    Parameters
    ----------
    mean : float or array
        In the variable's unit, and strictly between the bounds.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.
    bounds : (float, float), default (0, 1)
        The least and the greatest possible value.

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

    _low: Values
    _high: Values
    a: Values
    b: Values

    def __init__(
        self,
        mean: Values,
        *unnamed: Never,
        std: Values = None,
        cov: Values = None,
        bounds: tuple[Values, Values] = (0, 1),
    ) -> None:
        low, high = _batched_bounds(bounds)
        self._set(_low=low, _high=high)
        super().__init__(mean, *unnamed, std=std, cov=cov)

    @property
    def bounds(self) -> tuple[Values, Values]:
        """The least and the greatest possible value."""
        return self._low, self._high

    @classmethod
    @takes_formulas
    def from_params(cls, *, a: Values, b: Values, bounds: tuple[Values, Values] = (0, 1)) -> Self:
        """The distribution with these shape parameters.

        Parameters
        ----------
        a, b : float or array
            Both positive. The mean lies at the share a/(a + b) of the way between the bounds.
        bounds : (float, float), default (0, 1)
            The least and the greatest possible value.

        Examples
        --------
        >>> import relwidgets as rw
        >>> print(f"{rw.Beta.from_params(a=2, b=6, bounds=(0, 100)).mean:.1f}")
        25.0
        """
        a, b = positive(a, "The shape a"), positive(b, "The shape b")
        low, high = _batched_bounds(bounds)
        common_shape(a, b, low, high)
        std = (high - low) * np.sqrt(a * b / (a + b + 1)) / (a + b)
        return cls(low + (high - low) * a / (a + b), std=std, bounds=bounds)

    @classmethod
    def _mean_for(cls, value: Values, p: Values, given: str, spread: Values, shape: dict[str, Any]) -> Values:
        low, high = _batched_bounds(shape.get("bounds", (0, 1)))
        batch = common_shape(value, p, spread, low, high)
        require((value > low) & (value < high), value, "The fractile's value {} must lie between the bounds.")
        # The means that can have this spread lie between the roots of (mean − low)·(high − mean) = std².
        lead, free = (1.0, spread**2) if given == "std" else (1 + spread**2, 0.0)
        middle = (low + high) / (2 * lead)
        reach = np.sqrt(middle**2 - (low * high + free) / lead)
        require(reach > 0, spread, f"A {given} of {{}} is too large for a Beta variable with these bounds.")

        def mean_at(t: Values) -> Values:
            return middle + reach * np.tanh(t)

        def shapes_at(t: Values) -> tuple[Values, Values]:
            mean = mean_at(t)
            total = (mean - low) * (high - mean) / (free + (lead - 1) * mean**2) - 1
            return total * (mean - low) / (high - low), total * (high - mean) / (high - low)

        def excess(t: Values) -> Values:
            return special.betainc(*shapes_at(t), (value - low) / (high - low)) - p

        grid = np.linspace(-8, 8, 160).reshape(-1, *[1] * len(batch))
        # Near the bounds there is nearly always a second root, whose density is infinite at an end.
        has_a_peak = np.minimum(*shapes_at(grid)) >= 1
        root = sole_root(excess, grid, value, "Beta", has_a_peak, exempt=spread == 0)
        return np.where(spread == 0, value, mean_at(root))

    def _shape_parameters(self) -> tuple[Values, ...]:
        return self.bounds

    def _options(self) -> dict[str, Any]:
        return {"bounds": self.bounds}

    def _prepare(self) -> None:
        low, high = self.bounds
        span = "between its two ends" if common_shape(low, high) else f"between {low:g} and {high:g}"
        inside = (self.mean > low) & (self.mean < high)
        require(inside, self.mean, f"The mean of a Beta variable is {{}}. It must lie {span}, its bounds.")
        total = np.divide((self.mean - low) * (high - self.mean), np.square(self.std)) - 1
        require(total > 0, self.std, f"A std of {{}} is too large for a Beta variable {span}. Lower it.")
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


class Uniform(Family):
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
    @takes_formulas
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
        a, b = _in_order(a, b)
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


def _triangle_std(peak: Values) -> Values:
    """For a width of 1."""
    return ((1 - peak + peak**2) / 18) ** 0.5


class Triangular(Family):
    """The triangular distribution: an expert's least, likeliest and greatest value.

    Like the other families it takes a mean and a spread. To give the three values, use `between`.

    Parameters
    ----------
    mean : float or array
        In the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.
    peak : float or array, default 0.5
        Where the mode lies, from 0 at the lower end to 1 at the upper one.

    Attributes
    ----------
    low, mode, high : float or array
        The least, the likeliest and the greatest value.

    Examples
    --------
    >>> import relwidgets as rw
    >>> print(f"{rw.Triangular.between(2, 6, mode=3).ppf(0.95):.4f}")
    5.2254
    """

    peak: Values
    low: Values
    mode: Values
    high: Values

    def __init__(
        self, mean: Values, *unnamed: Never, std: Values = None, cov: Values = None, peak: Values = 0.5
    ) -> None:
        self._set(peak=between(peak, "The peak, the mode's share of the way between the ends,", 0, 1))
        super().__init__(mean, *unnamed, std=std, cov=cov)

    @classmethod
    @takes_formulas
    def between(cls, a: Values, b: Values, mode: Values = None) -> Self:
        """The triangular distribution from a to b.

        Parameters
        ----------
        a, b : float or array
            The lower and the upper end, in the variable's unit.
        mode : float or array, optional
            The likeliest value, from a to b. Without it the triangle is symmetric.
        """
        a, b = _in_order(a, b)
        mode = (a + b) / 2 if mode is None else finite(mode, "The mode")
        common_shape(a, b, mode)
        require((a <= mode) & (mode <= b), mode, "The mode is {}. It must lie between the two ends.")
        peak = plain((mode - a) / np.where(a < b, b - a, 1.0))
        return cls((a + b + mode) / 3, std=(b - a) * _triangle_std(peak), peak=peak)

    def _shape_parameters(self) -> tuple[Values, ...]:
        return (self.peak,)

    def _options(self) -> dict[str, Any]:
        return {"peak": self.peak}

    def _prepare(self) -> None:
        width = self.std / _triangle_std(self.peak)
        low = self.mean - width * (1 + self.peak) / 3
        self._set(low=low, mode=low + width * self.peak, high=low + width)

    def _skewness(self) -> Values:
        c = self.peak
        return (1 - 2 * c) * (1 + c) * (2 - c) / (270 * _triangle_std(c) ** 3)

    def _from_u(self, u: Values) -> Values:
        tail, peak = (
            special.ndtr(-np.abs(u)),
            np.where(u < 0, self.peak, 1 - self.peak),
        )  # from the nearer end
        past_peak = (tail + peak - tail * peak) / (1 + np.sqrt((1 - tail) * (1 - peak)))
        inward = (self.high - self.low) * np.where(tail < peak, np.sqrt(tail * peak), past_peak)
        return np.where(u < 0, self.low + inward, self.high - inward)

    def _to_u(self, x: Values) -> Values:
        def tail(distance: Values, peak: Values) -> Values:
            t = np.clip(distance / (self.high - self.low), 0, 1)
            return np.where(t == 1, 1.0, np.where(t < peak, t**2 / peak, (t * (2 - t) - peak) / (1 - peak)))

        return u_from_tails(tail(x - self.low, self.peak), tail(self.high - x, 1 - self.peak))

    def _pdf(self, x: Values) -> Values:
        rising, falling = (x - self.low) / (self.mode - self.low), (self.high - x) / (self.high - self.mode)
        height = 2 * np.fmin(rising, falling) / (self.high - self.low)
        return np.where((x < self.low) | (x > self.high), 0.0, height)
