"""What the distributions that are made from another one share, and the simplest of them."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from relwidgets._common.arrays import Array, Values, joint_shape, plain
from relwidgets._common.checks import finite, require, sound_rows
from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError
from relwidgets._common.roots import newton_pair

from .base import Distribution, Gaps, keywords, same_values
from .conditional import Parametric, wrappable
from .windows import finite_or_zero, nodes_for


class Wrapper(Parametric):
    """A distribution made from another, `of`, and some numbers.

    Its moments are computed on first use: under a sampler, a conditional one is a batch of a million.
    """

    of: Distribution
    given = "std"
    _has_constants = False  # the map goes through that of `of`, which copes with them
    _method: ClassVar[str]  # of `Distribution`, which makes one
    _numbers: ClassVar[tuple[str, ...]]  # the constructor's arguments after `of`, kept under their names

    def __init_subclass__(cls) -> None:
        if hasattr(cls, "_method"):
            cls._wrappers[cls._method] = cls

    def __init__(self, of: Distribution, **numbers: Values) -> None:
        of = wrappable(of)
        shape = joint_shape([of.shape, *map(np.shape, numbers.values())])
        self._set(of=of, shape=shape, doubts=of.doubts, **numbers)

    def _options(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("of", *self._numbers)}

    def _tail_orders(self) -> tuple[Values, Values]:
        return self.of._tail_orders()

    @cached_property
    def has_moments(self) -> bool:  # type: ignore[override]
        return bool(np.all(np.minimum(*self._tail_orders()) > 2))

    @cached_property
    def mean(self) -> Values:
        return self._moments[0]

    @cached_property
    def std(self) -> Values:
        return self._moments[1]

    @cached_property
    def spread(self) -> Values:
        return self.std

    @cached_property
    def _moments(self) -> tuple[Values, ...]:
        with np.errstate(all="ignore"):
            return tuple(plain(each + np.zeros(self.shape)) for each in self._three_moments())

    def _skewness(self) -> Values:
        return self._moments[2]

    def _three_moments(self) -> tuple[Values, Values, Values]:
        """The mean, the std and the skewness."""
        u, weights = nodes_for(self)
        below, median, above = self.transform(np.arange(-1.0, 2).reshape(-1, *[1] * len(self.shape)))
        offsets = finite_or_zero(self.transform(u) - median)  # so that a constant has a std of exactly 0
        mean = np.sum(weights * offsets, axis=0)
        std = np.sqrt(np.sum((np.sqrt(weights) * (offsets - mean)) ** 2, axis=0))
        skewness = np.sum((np.cbrt(weights) * (offsets - mean) / std) ** 3, axis=0)
        exist = np.minimum(*self._tail_orders()) > 2
        width = np.where(above > below, (above - below) / 2, self.of.std)  # an atom may fill the middle
        return median + np.where(exist, mean, 0.0), np.where(exist, std, width), skewness

    def _around(self, inner: Distribution) -> Self:
        return type(self)(**self._options() | {"of": inner})

    def replace(self, *, mean: Values = None, std: Values = None, cov: Values = None) -> Self:
        """A copy with another mean or spread, which come about by changing `of` alone."""
        if std is not None and cov is not None:
            raise InputError("Give at most one of std and cov.")
        if mean is None and std is None and cov is None:
            return self
        mean = self.mean if mean is None else finite(mean, "The mean")
        std = std if cov is None else finite(cov, "The cov") * abs(mean)
        if std is not None:
            std = finite(std, "The std")
            require(std >= 0, std, "The std is {}. It must be zero or positive.")
        joint_shape([self.shape, np.shape(mean), np.shape(std)])
        with np.errstate(all="ignore"):
            return self._around(self._inner_for(mean, std))._having(self.doubts)

    def _inner_for(self, mean: Values, std: Values) -> Distribution:
        """The `of` that gives it this mean, and this std unless that is None."""
        if std is not None and not np.any(std):
            return self.of.replace(mean=mean, std=std)
        size = np.where(self.of.std > 0, self.of.std, 1.0)
        unit = np.where(self.std > 0, self.std, 1.0)

        def inner(move: Values, widening: Values) -> Distribution:
            spread = None if std is None else size * np.exp(widening)
            return self.of.replace(mean=self.of.mean + size * move, std=spread)

        def misses(move: Values, widening: Values) -> tuple[Values, Values]:
            try:
                law = self._around(inner(move, widening))
            except InputError as error:  # those rows step back, and the others go on
                possible = sound_rows(error) | ((move == 0) & (widening == 0))
                if np.all(possible):
                    raise
                first, second = misses(np.where(possible, move, 0.0), np.where(possible, widening, 0.0))
                return np.where(possible, first, np.nan), second
            return (law.mean - mean) / unit, widening if std is None else np.log(np.divide(law.std, std))

        start = np.zeros(joint_shape([self.shape, np.shape(mean), np.shape(std)]))
        tolerance = 1e-12 + 1e-15 * float(np.max(np.abs(mean) / unit))
        move, widening = newton_pair(misses, start, start, tolerance=tolerance)
        require(
            np.isfinite(move),
            mean,
            f"No such {self._method} distribution has the mean {{}} with this spread. "
            "Change the distribution within it instead, which is its .of.",
        )
        return inner(move, widening)

    def _select(self, pick: Callable[[Array], Array]) -> Self:
        if not self.shape:
            return self
        numbers = {name: pick(x) if np.ndim(x := getattr(self, name)) else x for name in self._numbers}
        return type(self)(self.of._select(pick), **numbers)._having(self.doubts)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Wrapper) or type(other) is not type(self):
            return NotImplemented
        return same_values(self._options(), other._options())

    def __hash__(self) -> int:
        return hash((type(self), self.of))

    @classmethod
    def _written(cls, arguments: dict[str, Any]) -> str:
        numbers = {name: arguments.get(name) for name in cls._numbers}
        inside = keywords(numbers) if len(numbers) > 1 else repr(*numbers.values())
        return f"{arguments['of']!r}.{cls._method}({inside})"

    def __repr__(self) -> str:
        return self._written(self._options())


class Shifted(Wrapper):
    """`of` plus the constant `by`."""

    _method = "shifted"
    _numbers = ("by",)
    by: Values

    def __init__(self, of: Distribution, by: Values) -> None:
        super().__init__(of, by=finite(by, "The shift"))

    def _three_moments(self) -> tuple[Values, Values, Values]:
        return self.of.mean + self.by, self.of.std, self.of.skewness

    def _inner_for(self, mean: Values, std: Values) -> Distribution:
        try:
            return self.of.replace(mean=mean - self.by, std=std)
        except InputError as error:
            error.args = (f"Without its shift: {error}",)
            raise

    def _gaps(self) -> Gaps:
        return self.of._gaps()

    def _from_u(self, u: Values) -> Values:
        return self.of.transform(u) + self.by

    def _to_u(self, x: Values) -> Values:
        return self.of.to_u(x - self.by)

    def _pdf(self, x: Values) -> Values:
        return self.of.pdf(x - self.by)


def with_of(law: Any, inner: Distribution) -> Distribution:
    """The same wrapper, with its own numbers and doubts, around another distribution."""
    gone = set(law.of.doubts) - set(inner.doubts)
    doubts = [
        *(doubt for doubt in law.doubts if doubt not in gone),
        *(d for d in inner.doubts if d not in law.of.doubts),
    ]
    return law._around(inner)._having(doubts_among(doubts))


def innermost(law: Distribution) -> Distribution:
    """The distribution within all the wrappers: the one whose numbers were typed."""
    return innermost(law.of) if hasattr(law, "of") else law
