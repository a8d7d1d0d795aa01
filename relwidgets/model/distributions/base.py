"""The contract of a random variable, and the part of it that all distributions share."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable
from typing import Any, ClassVar, Never, Self, TypeAlias

import numpy as np

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import finite, require
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError
from relwidgets._common.quadrature import gauss_hermite

from .normal_map import NormalMap

Gaps: TypeAlias = tuple[tuple[Values, Values], ...]


class UnnamedSpread(InputError, TypeError):
    """A second positional argument, which could be a std, a CoV or a bound."""


class Distribution(NormalMap):
    """The distribution of a random variable, given by its mean and exactly one of `std` and `cov`.

    This is the class of them all, for annotations and `isinstance`; make one with `Normal`, `Gumbel` or
    another family. It is frozen, and `replace` gives a changed copy. Probabilities are taken from the
    nearer tail, never as 1 − cdf, so they stay accurate far out.

    Any parameter of a family may be a formula of other variables, as in ``Lognormal("4 + H", cov=0.1)``.
    Such a conditional distribution has probabilities only within a `Problem`.

    Parameters
    ----------
    mean : float or array
        In the variable's own unit. Arrays broadcast into a batch of distributions.
    std : float or array, optional
        The standard deviation, in the same unit. Zero makes the variable a constant.
    cov : float or array, optional
        The coefficient of variation, std over the size of the mean, as a fraction: 0.1 for 10 %.

    Attributes
    ----------
    mean, std : float or array
        Both are known, whichever spread was given.
    given : str
        "std" or "cov": the one that was given, which a change of the mean keeps.
    spread : float or array
        The value of that one.
    shape : tuple of int
        The shape of the batch; () for a single distribution.
    has_moments : bool
        False if the variance is not finite. Then `mean` and `std` hold the median and half the width of the
        central 68 % instead.
    doubts : tuple of str
        What may have been misread in its data. While there is one, no verdict is green.

    Raises
    ------
    InputError
        If the spread is missing, unnamed, given twice or negative, or the family cannot have these moments.

    Examples
    --------
    >>> import relwidgets as rw
    >>> strength = rw.Lognormal(30, cov=0.15)  # MPa
    >>> isinstance(strength, rw.Distribution)
    True
    >>> print(f"{strength.ppf(0.05):.1f}")  # the characteristic value
    23.2
    >>> print(f"{strength.cdf(20):.4f}")  # the probability of less than 20 MPa
    0.0041

    An array makes a batch, here of three grades at once:

    >>> rw.Lognormal([30, 40, 50], std=5).ppf(0.05).round(1)
    array([22.5, 32.3, 42.2])
    """

    mean: Values
    std: Values
    given: str
    spread: Values
    shape: tuple[int, ...]
    doubts: tuple[Doubt, ...] = ()
    has_moments: bool = True
    _positive = False  # whether it lives on x > 0
    # The wrappers are subclasses, which this module cannot import. Each enters itself here.
    _wrappers: ClassVar[dict[str, Callable[..., Distribution]]] = {}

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
        shape = common_shape(mean, spread, *self._shape_parameters())
        require(spread >= 0, spread, f"The {given} of a {law} variable is {{}}. It must be zero or positive.")
        if self._positive:
            require(mean > 0, mean, f"The mean of a {law} variable is {{}}. It must be positive.")
        if given == "cov" and not shape and mean == 0 and spread > 0:
            raise InputError(f"A {law} variable with mean 0 has no coefficient of variation. Give its std.")
        std = spread if given == "std" else finite(spread * abs(mean), f"The std of a {law} variable")
        if self._positive:  # these distributions square the CoV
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

    def _prepare(self) -> None:
        """Derive the native parameters from the mean and the std, with `_set`."""

    def _shape_parameters(self) -> tuple[Values, ...]:
        """Those that may span a batch, besides the mean and the spread."""
        return ()

    def _tail_orders(self) -> tuple[Values, Values]:
        """For the lower and the upper tail, the order from which moments are infinite."""
        return math.inf, math.inf

    def _gaps(self) -> Gaps:
        return ()

    def _options(self) -> dict[str, Any]:
        """The constructor's keywords other than the spread."""
        return {}

    @property
    def cov(self) -> Values:
        """The coefficient of variation, std over the size of the mean; infinite if only the mean is zero."""
        if self.given == "cov":
            return self.spread
        with np.errstate(all="ignore"):
            return plain(np.where(self.std == 0, 0.0, np.divide(self.std, abs(self.mean))))

    @property
    def median(self) -> Values:
        """The value that is exceeded half of the time. It is the origin of standard normal space."""
        return self.from_u(0.0)

    @property
    def skewness(self) -> Values:
        """The third standardised moment: positive where the upper tail is longer, and NaN if not finite."""
        with np.errstate(all="ignore"):
            skewness = np.where(np.minimum(*self._tail_orders()) > 3, self._skewness(), np.nan)
        return plain(np.where(self.std == 0, np.zeros(self.shape), skewness))

    def _skewness(self) -> Values:
        u, weights = gauss_hermite(64)
        reduced = (self.from_u(u.reshape(-1, *[1] * len(self.shape))) - self.mean) / self.std
        return np.tensordot(weights, reduced**3, 1)

    def truncated(self, low: Values = None, high: Values = None) -> Distribution:
        """The distribution of the values that lie within bounds; the others are discarded, not clipped.

        Its `mean` and `std` are those after truncation, and this distribution stays as its `of`.

        Parameters
        ----------
        low, high : float, array or formula, optional
            The least and the greatest possible value. Give one or both.

        Examples
        --------
        >>> import relwidgets as rw
        >>> depth = rw.Normal(1, std=1).truncated(low=0)
        >>> print(f"{depth.mean:.4f} {depth.std:.4f} {depth.of.mean}")
        1.2876 0.7935 1.0
        """
        return self._wrappers["truncated"](self, low, high)

    def shifted(self, by: Values) -> Distribution:
        """The distribution of the variable plus a constant, which gives a positive family a third parameter.

        Parameters
        ----------
        by : float, array or formula
            What is added, in the variable's unit. This distribution stays as the result's `of`.

        Examples
        --------
        >>> import relwidgets as rw
        >>> strength = rw.Lognormal(24.2182, std=4).shifted(5.7818)
        >>> print(f"{strength.mean:.1f} {strength.skewness:.2f} {strength.ppf(0.05):.2f}")
        30.0 0.50 24.03
        """
        return self._wrappers["shifted"](self, by)

    def present(self, probability: Values) -> Distribution:
        """The variable that follows this distribution with some probability, and is zero otherwise.

        Its `mean` and `std` count the zeros too, and this distribution stays as its `of`.

        Parameters
        ----------
        probability : float, array or formula
            From 0 to 1, such as the share of the time for which a load acts.

        Examples
        --------
        >>> import relwidgets as rw
        >>> crane = rw.Gumbel(0.5, std=0.2).present(0.3)
        >>> print(f"{crane.mean:.2f} {crane.median} {crane.sf(0):.2f}")
        0.15 0.0 0.30
        """
        return self._wrappers["present"](self, probability)

    def replace(self, *, mean: Values = None, std: Values = None, cov: Values = None) -> Self:
        """A copy with another mean or spread, and the same doubts.

        Parameters
        ----------
        mean : float or array, optional
            Given alone, it keeps whichever of `std` and `cov` the distribution was given. For a truncated,
            shifted or intermittent one, it is the mean of the result, and the spread kept is that of `of`.
        std, cov : float or array, optional
            At most one of them.

        Examples
        --------
        >>> import relwidgets as rw
        >>> rw.Normal(10, cov=0.25).replace(mean=20).std
        5.0
        >>> rw.Normal(10, std=2.5).replace(mean=20).std
        2.5
        """
        spread = {self.given: self.spread} if std is None and cov is None else {"std": std, "cov": cov}
        return self._rebuilt(self.mean if mean is None else mean, **spread)._having(self.doubts)

    def without_doubts(self) -> Self:
        """The same distribution, for use once you have read its `doubts` and found the data right."""
        return self._having(())

    def with_doubts(self, *doubts: str) -> Self:
        """The same distribution with these doubts too. They lead the notes of each result that uses it.

        Parameters
        ----------
        *doubts : str
            Sentences that say what may be wrong, and how to settle it.

        Examples
        --------
        >>> import relwidgets as rw
        >>> load = rw.Gumbel(12, cov=0.3).with_doubts("The gauge may read in psf. Check it.")
        >>> load.doubts
        ('The gauge may read in psf. Check it.',)
        >>> load.without_doubts().doubts
        ()
        """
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
            and self.has_moments == other.has_moments
            and same_values(self._options(), other._options())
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


def gaps_of(law: Distribution) -> Gaps:
    """The intervals of u over which the variable is constant: one for each atom, as that of `present`.

    In a batch their ends are arrays, and equal where a row has no atom.
    """
    with np.errstate(all="ignore"):
        return tuple((plain(start), plain(end)) for start, end in law._gaps() if np.any(start < end))


def same_values(first: Any, second: Any) -> bool:
    """Equality of parameters, which may be arrays, or dicts or pairs that hold arrays."""
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(same_values(first[key], second[key]) for key in first)
    if isinstance(first, tuple) and isinstance(second, tuple) and len(first) == len(second) == 2:
        return all(map(same_values, first, second))
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    return bool(first == second)


def keywords(values: dict[str, Any]) -> str:
    """As they are written in a call."""
    return ", ".join(f"{name}={value!r}" for name, value in values.items() if value is not None)
