"""A distribution of which only the values within bounds occur."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from relwidgets._common.arrays import Values
from relwidgets._common.checks import finite, require
from relwidgets._common.errors import InputError

from .base import Distribution, Gaps
from .windows import LOG_ROOT_2PI, into_window, log_density, log_mass, u_from_log_tails
from .wrapper import Wrapper

_STRIP = 1e-5  # in the u of `of`. Within so little, differences of u have lost too many digits.


class _Strip(NamedTuple):
    """The stretch next to a bound, over which the density is taken as linear. NaN where it is not."""

    width: Values
    log_density: Values  # that of `of`, at the bound
    rise: Values  # of the density across the strip, as a share of that at the bound

    def area(self, distance: Values) -> Values:
        """For a density of 1 at the bound."""
        return distance * (1 + self.rise * distance / (2 * self.width))

    def distance(self, area: Values) -> Values:
        return 2 * area / (1 + np.sqrt(1 + 2 * self.rise * area / self.width))


def _bound(value: Values, what: str, open_end: float) -> Values:
    return None if value is None or (isinstance(value, float) and value == open_end) else finite(value, what)


class Truncated(Wrapper):
    """`of`, given that it lies from `low` to `high` inclusive. A bound that is None is open."""

    _method = "truncated"
    _numbers = ("low", "high")
    low: Values
    high: Values
    _ends: tuple[Values, Values]  # the bounds, infinite where open
    _window: tuple[Values, Values]  # the same in the u of `of`
    _log_mass: Values
    _strips: list[tuple[float, Values, _Strip]]  # each with the inward direction and its bound

    def __init__(self, of: Distribution, low: Values = None, high: Values = None) -> None:
        if low is None and high is None:
            raise InputError("A truncation needs a bound: low, high or both, as in .truncated(low=0).")
        low, high = _bound(low, "The lower bound", -np.inf), _bound(high, "The upper bound", np.inf)
        if low is None and high is None:
            raise InputError(
                "Both bounds of the truncation are infinite. Give a finite one, or leave it out."
            )
        super().__init__(of, low=low, high=high)
        low, high = -np.inf if low is None else low, np.inf if high is None else high
        require(low < high, low, "The truncation's lower bound {} is not below its upper one. Correct them.")
        with np.errstate(all="ignore"):
            has_atom = self.of._has_constants or self.of._gaps()
            a = -np.inf if self.low is None else self.of.to_u(np.nextafter(low, -np.inf) if has_atom else low)
            b = np.inf if self.high is None else self.of.to_u(high)
            self._set(_ends=(low, high), _window=(a, b))
            sides = () if self.of._gaps() else ((1.0, self.low, a), (-1.0, self.high, b))
            strips = [(side, x, self._strip(side, x, u)) for side, x, u in sides if x is not None]
            mass = log_mass(a, b)
            for _, _, strip in strips:
                whole = strip.log_density + np.log(strip.area(strip.width))
                mass = np.where(strip.width == high - low, whole, mass)
        require(
            mass > -np.inf,
            high if self.low is None else low,
            "The truncation at {} leaves no probability. Move the bound, or check the units.",
        )
        self._set(_strips=strips, _log_mass=mass)

    def _strip(self, side: float, bound: Values, u: Values) -> _Strip:
        at_bound = log_density(self.of, bound)
        width = _STRIP * np.exp(-np.square(u) / 2 - LOG_ROOT_2PI - at_bound)
        width = np.minimum(width, self._ends[1] - self._ends[0])
        rise = np.expm1(log_density(self.of, bound + side * width) - at_bound)
        return _Strip(np.where((np.abs(rise) < 0.01) & (width > 0), width, np.nan), at_bound, rise)

    def _tail_orders(self) -> tuple[Values, Values]:
        lower, upper = self.of._tail_orders()
        return lower if self.low is None else np.inf, upper if self.high is None else np.inf

    def _gaps(self) -> Gaps:
        return tuple((self._from_inner(start), self._from_inner(end)) for start, end in self.of._gaps())

    def _from_inner(self, u: Values) -> Values:
        a, b = self._window
        return u_from_log_tails(log_mass(a, u) - self._log_mass, log_mass(u, b) - self._log_mass)

    def _from_u(self, u: Values) -> Values:
        x = self.of.transform(into_window(u, *self._window))
        for side, bound, strip in self._strips:
            area = ndtr(side * u) * np.exp(self._log_mass - strip.log_density)
            within = (side * u <= 0) & (area <= strip.area(strip.width))
            if within.any():
                x = np.where(within, bound + side * strip.distance(area), x)
        return np.clip(x, *self._ends)

    def _to_u(self, x: Values) -> Values:
        u = self._from_inner(self.of.to_u(x))
        for side, bound, strip in self._strips:
            distance = side * (x - bound)
            tail = strip.area(distance) * np.exp(strip.log_density - self._log_mass)
            u = np.where((distance <= strip.width) & (tail < 0.51), side * ndtri(tail), u)
        return np.where(x < self._ends[0], -np.inf, np.where(x >= self._ends[1], np.inf, u))

    def _pdf(self, x: Values) -> Values:
        outside = (x < self._ends[0]) | (x > self._ends[1])
        return np.where(outside, 0.0, np.exp(log_density(self.of, x) - self._log_mass))
