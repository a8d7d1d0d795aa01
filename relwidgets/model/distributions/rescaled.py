"""Distributions of a fixed form, such as SciPy's, which a new mean or spread shifts and stretches."""

import copy
import math
from abc import abstractmethod
from typing import Any, Self

import numpy as np

from relwidgets._common.arrays import Values
from relwidgets._common.errors import InputError
from relwidgets._common.quadrature import even_grid

from .base import Distribution
from .normal_map import u_from_tails, x_from_tails

_ROUNDING = 1e-12


def is_unmoved(law: Distribution, mean: Values, std: Values) -> bool:
    """Whether it has these moments. Stored ones may differ in the last digits from this machine's."""
    moved = abs(law.mean - mean) + abs(law.std - std)
    return not law.shape and law.given == "std" and bool(moved <= _ROUNDING * (abs(mean) + std))


class Rescaled(Distribution):
    """x = shift + stretch·x₀, where x₀ follows the distribution as it was first given.

    A subclass supplies the `_base_` methods. It hands `__init__` the mean and the std of x₀, which are
    otherwise integrated, and its own attributes. None may be a bare array, which would be taken for a batch.
    """

    _base_mean: float
    _base_std: float
    _shift: Values
    _stretch: Values

    def __init__(self, *base_moments: float, **attributes: Any) -> None:
        self._set(**attributes)
        rule = even_grid(10, 401)  # the map may have corners
        with np.errstate(all="ignore"):
            base_mean, base_std = base_moments or rule.moments(self._base_from_u(rule.nodes))
        self._set(_base_mean=base_mean, _base_std=base_std)
        super().__init__(base_mean, std=base_std)

    @abstractmethod
    def _base_from_u(self, u: Values) -> Values: ...

    @abstractmethod
    def _base_to_u(self, x: Values) -> Values: ...

    @abstractmethod
    def _base_pdf(self, x: Values) -> Values: ...

    @abstractmethod
    def _base_repr(self) -> str: ...

    def _prepare(self) -> None:
        stretch = self.std / self._base_std if self._base_std else 1.0
        self._set(_stretch=stretch, _shift=self.mean - stretch * self._base_mean)

    def _rebuilt(self, mean: Values, **spread: Values) -> Self:
        changed = copy.copy(self)
        Distribution.__init__(changed, mean, **spread)
        if is_unmoved(changed, self._base_mean, self._base_std):
            Distribution.__init__(changed, self._base_mean, std=self._base_std)
        return changed

    def _from_u(self, u: Values) -> Values:
        return self._shift + self._stretch * self._base_from_u(u)

    def _to_u(self, x: Values) -> Values:
        return self._base_to_u((x - self._shift) / self._stretch)

    def _pdf(self, x: Values) -> Values:
        return self._base_pdf((x - self._shift) / self._stretch) / self._stretch

    def __repr__(self) -> str:
        if not self.shape and (self.given, self.mean, self.std) == ("std", self._base_mean, self._base_std):
            return self._base_repr()
        return f"{self._base_repr()}.replace(mean={self.mean!r}, {self.given}={self.spread!r})"


class ScipyLaw(Rescaled):
    """A frozen continuous `scipy.stats` distribution.

    For one without finite moments, such as Cauchy's, `mean` and `std` hold the median and half
    the width of the central 68 % instead.
    """

    frozen: Any

    def __init__(self, frozen: Any) -> None:
        if not hasattr(frozen, "pdf"):
            raise InputError("A discrete SciPy distribution cannot be a variable. Give a continuous one.")
        with np.errstate(all="ignore"):
            median, mean, std = frozen.ppf(0.5), frozen.mean(), frozen.std()
        if np.ndim(median) or not math.isfinite(median):
            raise InputError("A SciPy distribution needs valid, single-valued parameters. Check them.")
        if not (has_moments := math.isfinite(mean) and math.isfinite(std)):
            mean, std = median, (frozen.ppf(0.8413) - frozen.ppf(0.1587)) / 2
        super().__init__(float(mean), float(std), frozen=frozen, has_moments=has_moments)

    @staticmethod
    def accepts(candidate: object) -> bool:
        """Recognise a frozen distribution without importing `scipy.stats`, which is slow."""
        return all(hasattr(candidate, name) for name in ("dist", "args", "kwds", "ppf", "isf"))

    def _tail_orders(self) -> tuple[Values, Values]:
        """SciPy does not tell them, so without a variance each open end counts as Cauchy's."""
        lower, upper = (
            math.inf if self.has_moments or math.isfinite(x) else 1.0 for x in self.frozen.support()
        )
        return lower, upper

    def _options(self) -> dict[str, Any]:
        return {"law": self._base_repr()}

    def _base_from_u(self, u: Values) -> Values:
        return x_from_tails(u, self.frozen.ppf, self.frozen.isf)

    def _base_to_u(self, x: Values) -> Values:
        return u_from_tails(self.frozen.cdf(x), self.frozen.sf(x))

    def _base_pdf(self, x: Values) -> Values:
        return self.frozen.pdf(x)

    def _base_repr(self) -> str:
        arguments = [repr(float(value)) for value in self.frozen.args]
        arguments += [f"{name}={float(value)!r}" for name, value in self.frozen.kwds.items()]
        return f"scipy.stats.{self.frozen.dist.name}({', '.join(arguments)})"
