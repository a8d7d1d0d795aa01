"""The largest of n independent values, such as the snow of fifty winters."""

import copy
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from relwidgets._common.arrays import Array, Values, joint_shape, plain
from relwidgets._common.checks import between

from .base import Distribution, Gaps, keywords, same_values
from .conditional import takes_formulas, wrappable
from .families import GEV, Frechet, Gumbel
from .rescaled import is_unmoved
from .windows import log_density
from .wrapper import Wrapper


@takes_formulas
def maximum_of(law: Distribution, n: Values) -> Distribution:
    """The distribution of the largest of n independent values, F(x)ⁿ, as from one year to fifty.

    Parameters
    ----------
    law : Distribution or a frozen continuous SciPy distribution
        That of one value, such as a year's maximum.
    n : float, array or formula
        The number of periods, from 1e-9 to 1e9; it need not be whole. One below 1 shortens the reference
        period: 1/50 leads from fifty years back to one.

    Returns
    -------
    Distribution
        A `Gumbel` stays one, with the same std and its mean raised by scale·ln n. A `Frechet` and a `GEV`
        stay in their families too. Any other becomes a `Maximum`, unless it is constant or n is 1. The doubts
        are kept.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.data import maximum_of
    >>> fifty = maximum_of(rw.Gumbel(100, std=20), 50)
    >>> print(f"{fifty.mean:.1f} {fifty.std:.1f}")
    161.0 20.0
    >>> print(f"{maximum_of(fifty, 1 / 50).mean:.1f}")
    100.0
    """
    law, n = wrappable(law), _checked_periods(n)
    joint_shape([law.shape, np.shape(n)])
    if isinstance(law, Gumbel | Frechet | GEV):
        return law._maximum(n)._having(law.doubts)
    is_constant = law._has_constants and np.all(law.std == 0)
    return law if not np.ndim(n) and (n == 1 or is_constant) else Maximum(law, n)


def _checked_periods(n: object) -> Values:
    return between(n, "The number of periods", 1e-9, 1e9)


def _raised(u: Values, power: Values) -> Values:
    """v such that Φ(v) = Φ(u)^power. Far up, where Φ rounds to 1, the tail is multiplied instead."""
    v = ndtri_exp(log_ndtr(u) * power)
    return np.where(u > 10, -ndtri_exp(log_ndtr(-u) + np.log(power)), v) if np.any(u > 10) else v


class Maximum(Wrapper):
    """The distribution of the largest of n independent values, as `maximum_of` gives it.

    Its mean and std are the maximum's, by quadrature. New ones, through `replace`, shift and stretch it.

    Parameters
    ----------
    of : Distribution or a frozen continuous SciPy distribution
        That of one value.
    n : float or array
        How many values there are, from 1e-9 to 1e9.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.data import Maximum
    >>> print(f"{Maximum(rw.Uniform.between(0, 1), 9).mean:.2f}")  # n/(n + 1)
    0.90
    """

    of: Distribution
    n: Values
    _numbers = ("n",)
    _is_moved = False
    _shift: Values = 0.0
    _stretch: Values = 1.0

    def __init__(self, of: Distribution, n: Values) -> None:
        super().__init__(of, n=_checked_periods(n))

    replace = Distribution.replace

    def _rebuilt(self, mean: Values, **spread: Values) -> Self:
        plain_mean, plain_std, _ = self._moments  # a moved copy keeps those of the maximum itself
        moved = copy.copy(self)
        Distribution.__init__(moved, mean, **spread)
        if is_unmoved(moved, plain_mean, plain_std):
            return type(self)(self.of, self.n)
        with np.errstate(all="ignore"):
            stretch = plain(np.where(plain_std > 0, np.divide(moved.std, plain_std), 1.0))
        moved._set(_is_moved=True, _stretch=stretch, _shift=moved.mean - stretch * plain_mean)
        return moved

    def _shape_parameters(self) -> tuple[Values, ...]:
        return (self._moments[0],)

    def _move(self) -> dict[str, Values]:
        return {"mean": self.mean, self.given: self.spread} if self._is_moved else {}

    def _around(self, inner: Distribution) -> Self:
        """It is shifted and stretched as much as this one is."""
        law = type(self)(inner, self.n)
        if not self._is_moved:
            return law
        return law.replace(mean=self._shift + self._stretch * law.mean, std=self._stretch * law.std)

    def _select(self, pick: Callable[[Array], Array]) -> Self:
        part = super()._select(pick)
        if not self.shape or not self._is_moved:
            return part
        part._set(_moments=tuple(pick(x) if np.ndim(x) else x for x in self._moments))
        return part.replace(**{key: pick(x) if np.ndim(x) else x for key, x in self._move().items()})

    def _tail_orders(self) -> tuple[Values, Values]:
        lower, upper = self.of._tail_orders()
        return lower * self.n, upper

    def _gaps(self) -> Gaps:
        return tuple((_raised(start, self.n), _raised(end, self.n)) for start, end in self.of._gaps())

    def _from_u(self, u: Values) -> Values:
        return self._shift + self._stretch * self.of.transform(_raised(u, 1 / self.n))

    def _to_u(self, x: Values) -> Values:
        return _raised(self.of.to_u((x - self._shift) / self._stretch), self.n)

    def _pdf(self, x: Values) -> Values:
        x = (x - self._shift) / self._stretch
        below, density = log_ndtr(self.of.to_u(x)), log_density(self.of, x)
        others = np.where(self.n == 1, 0.0, (self.n - 1) * below)
        is_none = (density == -np.inf) | (others == -np.inf)
        return np.where(is_none, 0.0, self.n * np.exp(others + density) / self._stretch)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Maximum):
            return NotImplemented
        return same_values(self._options() | self._move(), other._options() | other._move())

    __hash__ = Wrapper.__hash__

    @classmethod
    def _written(cls, arguments: dict[str, Any]) -> str:
        return f"Maximum({arguments['of']!r}, {arguments['n']!r})"

    def __repr__(self) -> str:
        return super().__repr__() + f".replace({keywords(self._move())})" * self._is_moved
