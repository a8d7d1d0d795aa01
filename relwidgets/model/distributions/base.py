"""The contract of a random variable, and the part of it that all laws share."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Never, Self

import numpy as np
from scipy.special import ndtr, ndtri

from relwidgets._common.arrays import Array, Values, common_shape, joint_shape, plain
from relwidgets._common.checks import count, finite, floats, require
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError
from relwidgets._common.quadrature import gauss_hermite


class UnnamedSpread(InputError, TypeError):
    """A second positional argument, which could be a std, a CoV or a bound."""


class Distribution(ABC):
    """A frozen law, given by its mean and exactly one of `std` and `cov`. Each may be an array.

    A law supplies the map from a standard normal u to x, its inverse and the density. Every
    probability goes through u, so both tails stay accurate.
    """

    mean: Values
    std: Values
    given: str  # "std" or "cov": the one that a change of the mean keeps
    spread: Values  # the value of that one
    shape: tuple[int, ...]  # of the batch; () for a single law
    doubts: tuple[Doubt, ...] = ()  # about the data that it came from
    _positive = False  # whether the law lives on x > 0
    _has_constants: bool

    def __init__(self, mean: Values, *unnamed: Never, std: Values = None, cov: Values = None) -> None:
        law = type(self).__name__
        if unnamed:
            bounds = " For its bounds, use Uniform.between(a, b)." * (law == "Uniform")
            raise UnnamedSpread(f"Name the spread, as in {law}(10, std=2) or {law}(10, cov=0.2).{bounds}")
        if (std is None) == (cov is None):
            raise InputError(f"{law} needs exactly one of std and cov, as in {law}(10, cov=0.1).")
        mean = finite(mean, f"The mean of a {law} variable")
        given = "std" if cov is None else "cov"
        spread = finite(std if cov is None else cov, f"The {given} of a {law} variable")
        shape = common_shape(mean, spread)
        require(spread >= 0, spread, f"The {given} of a {law} variable is {{}}. It must be zero or positive.")
        if self._positive:
            require(mean > 0, mean, f"The mean of a {law} variable is {{}}. It must be positive.")
        if given == "cov" and not shape and mean == 0 and spread > 0:
            raise InputError(f"A {law} variable with mean 0 has no coefficient of variation. Give its std.")
        std = spread if given == "std" else finite(spread * abs(mean), f"The std of a {law} variable")
        if self._positive:  # these laws square the CoV
            usable = (std == 0) | ((std * 1e-100 < mean) & (mean * 1e-100 < std))
            require(
                usable, spread, f"A {given} of {{}} is out of all proportion to the mean. Check the units."
            )
        has_constants = bool(np.any(std == 0)) if shape else std == 0
        self._set(mean=mean, std=std, given=given, spread=spread, shape=shape, _has_constants=has_constants)
        with np.errstate(all="ignore"):
            self._prepare()

    def _set(self, **attributes: Any) -> None:
        self.__dict__.update(attributes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A distribution is frozen. Use .replace({name}=...) for a changed copy.")

    def _prepare(self) -> None:  # noqa: B027
        """Derive the native parameters from the mean and the std, with `_set`."""

    @abstractmethod
    def _from_u(self, u: Values) -> Values: ...

    @abstractmethod
    def _to_u(self, x: Values) -> Values: ...

    @abstractmethod
    def _pdf(self, x: Values) -> Values: ...

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self._from_u(rng.standard_normal(size))

    def _options(self) -> dict[str, Any]:
        """The constructor's keywords other than the spread."""
        return {}

    @property
    def cov(self) -> Values:
        """The coefficient of variation, std/|mean|; infinite for a mean of zero."""
        if self.given == "cov":
            return self.spread
        with np.errstate(all="ignore"):
            return plain(np.where(self.std == 0, 0.0, np.divide(self.std, abs(self.mean))))

    @property
    def median(self) -> Values:
        return self.from_u(0.0)

    @property
    def skewness(self) -> Values:
        u, weights = gauss_hermite(64)
        with np.errstate(all="ignore"):
            reduced = (self.from_u(u.reshape(-1, *[1] * len(self.shape))) - self.mean) / self.std
        return plain(np.where(self.std == 0, 0.0, np.tensordot(weights, reduced**3, 1)))

    def from_u(self, u: Values) -> Values:
        """The value x that is as likely to be exceeded as the standard normal value u."""
        with np.errstate(all="ignore"):
            return plain(self.transform(floats(u, "u")))

    def transform(self, u: Array) -> Array:
        """`from_u` for inner loops: arrays only, and NumPy's warnings are the caller's business."""
        x: Array = self._from_u(u)
        return np.where(self.std == 0, self.mean, x) if self._has_constants else x

    def to_u(self, x: Values) -> Values:
        """The inverse of `from_u`; infinite outside the law's range."""
        x = floats(x, "x")
        with np.errstate(all="ignore"):
            return plain(np.where(self.std == 0, np.where(x < self.mean, -np.inf, np.inf), self._to_u(x)))

    def pdf(self, x: Values) -> Values:
        """The density; zero for a constant, which has none."""
        x = floats(x, "x")
        with np.errstate(all="ignore"):
            return plain(np.where((self.std == 0) | np.isinf(x), 0.0, self._pdf(x)))

    def cdf(self, x: Values) -> Values:
        return plain(ndtr(self.to_u(x)))

    def sf(self, x: Values) -> Values:
        """The probability of exceeding x."""
        return plain(ndtr(-self.to_u(x)))

    def ppf(self, p: Values) -> Values:
        """The quantile: the value not exceeded with probability p."""
        return self.from_u(_normal_quantile(p))

    def isf(self, p: Values) -> Values:
        """The value exceeded with probability p."""
        return self.from_u(-_normal_quantile(p))

    def sample(self, size: int | tuple[int, ...], seed: int | np.random.Generator | None = None) -> Array:
        """Random values, by the quickest exact method that the law has. A batch takes the last axes."""
        size = tuple(
            count(n, "The size of a sample", 0) for n in (size if isinstance(size, tuple) else [size])
        )
        if joint_shape([size, self.shape]) != size:
            raise InputError(
                f"The size {size} leaves out the law's batch. End it with the shape {self.shape}."
            )
        try:
            rng = np.random.default_rng(seed)
        except (TypeError, ValueError):
            raise InputError(f"The seed must be a whole number of at least 0, not {seed!r}.") from None
        with np.errstate(all="ignore"):
            if self._has_constants:
                return self.transform(rng.standard_normal(size))
            return self._sample(rng, size)

    def replace(self, *, mean: Values = None, std: Values = None, cov: Values = None) -> Self:
        """A changed copy. A new mean alone keeps whichever of std and cov was given."""
        spread = {self.given: self.spread} if std is None and cov is None else {"std": std, "cov": cov}
        return self._rebuilt(self.mean if mean is None else mean, **spread)._having(self.doubts)

    def without_doubts(self) -> Self:
        """The same distribution, for use once you have read its `doubts` and found the data right."""
        return self._having(())

    def with_doubts(self, *doubts: str) -> Self:
        """The same distribution with these doubts too: sentences that keep a verdict from being green."""
        return self._having(doubts_among([*self.doubts, *map(Doubt, doubts)]))

    def _having(self, doubts: tuple[Doubt, ...]) -> Self:
        if doubts == self.doubts:
            return self
        doubted = copy.copy(self)
        doubted._set(doubts=doubts)
        return doubted

    def _rebuilt(self, mean: Values, **spread: Values) -> Self:
        return type(self)(mean, **spread, **self._options())

    def _select(self, pick: Callable[[Array], Array]) -> Self:
        """Part of a batch. Every array attribute must be one that spans the batch."""
        if not self.shape:
            return self
        part = copy.copy(self)
        picked = {name: pick(value) for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        part._set(**picked, shape=common_shape(*picked.values()))
        return part

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Distribution) or type(other) is not type(self):
            return NotImplemented
        return (
            self.given == other.given
            and np.array_equal(self.mean, other.mean)
            and np.array_equal(self.spread, other.spread)
            and self._options() == other._options()
        )

    def __hash__(self) -> int:
        return hash((type(self), self.given, self.shape))

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._options().items())
        return f"{type(self).__name__}({self.mean!r}, {self.given}={self.spread!r}{options})"


def options_of(law: Distribution) -> dict[str, Any]:
    """What sets a distribution apart besides its mean and spread, such as a Beta's bounds."""
    return law._options()


def is_positive(family: type[Distribution]) -> bool:
    """Whether every distribution of this family lies above zero."""
    return family._positive


def _normal_quantile(p: Values) -> Values:
    p = finite(p, "A probability")
    require((p >= 0) & (p <= 1), p, "A probability of {} is impossible. Give one from 0 to 1.")
    return ndtri(p)
