"""The contract of a random variable, and the part of it that all distributions share."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Never, Self

import numpy as np
from scipy.special import ndtr, ndtri

from relwidgets._common.arrays import Array, Values, common_shape, joint_shape, plain
from relwidgets._common.checks import between, count, finite, floats, require
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError
from relwidgets._common.quadrature import gauss_hermite


class UnnamedSpread(InputError, TypeError):
    """A second positional argument, which could be a std, a CoV or a bound."""


class Distribution(ABC):
    """The distribution of a random variable, given by its mean and exactly one of `std` and `cov`.

    This is the class of them all, for annotations and `isinstance`; make one with `Normal`, `Gumbel` or
    another family. It is frozen, and `replace` gives a changed copy. Probabilities are taken from the
    nearer tail, never as 1 − cdf, so they stay accurate far out.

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
    _positive = False  # whether it lives on x > 0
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

    # A family supplies the map from a standard normal u to x, its inverse and the density.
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
        """The third standardised moment, by quadrature. It is positive where the upper tail is longer."""
        u, weights = gauss_hermite(64)
        with np.errstate(all="ignore"):
            reduced = (self.from_u(u.reshape(-1, *[1] * len(self.shape))) - self.mean) / self.std
        return plain(np.where(self.std == 0, 0.0, np.tensordot(weights, reduced**3, 1)))

    def from_u(self, u: Values) -> Values:
        """The value x = F⁻¹(Φ(u)), which is as likely to be exceeded as the standard normal value u.

        Parameters
        ----------
        u : float or array
            0 gives the median, and −α·β the design value of an independent variable.

        Examples
        --------
        >>> import relwidgets as rw
        >>> print(f"{rw.Lognormal(30, cov=0.15).from_u(-0.8 * 3.8):.1f}")
        18.9
        """
        with np.errstate(all="ignore"):
            return plain(self.transform(floats(u, "u")))

    def transform(self, u: Array) -> Array:
        """`from_u` for inner loops: it checks nothing, and NumPy's warnings are left to the caller.

        Parameters
        ----------
        u : array
            Standard normal values.
        """
        x: Array = self._from_u(u)
        return np.where(self.std == 0, self.mean, x) if self._has_constants else x

    def to_u(self, x: Values) -> Values:
        """The standard normal value u = Φ⁻¹(F(x)): the inverse of `from_u`.

        Parameters
        ----------
        x : float or array
            In the variable's unit. Outside the distribution's range, u is infinite.
        """
        x = floats(x, "x")
        with np.errstate(all="ignore"):
            return plain(np.where(self.std == 0, np.where(x < self.mean, -np.inf, np.inf), self._to_u(x)))

    def pdf(self, x: Values) -> Values:
        """The probability density f(x), per unit of the variable. A constant has none, and gives zero.

        Parameters
        ----------
        x : float or array
            In the variable's unit.
        """
        x = floats(x, "x")
        with np.errstate(all="ignore"):
            return plain(np.where((self.std == 0) | np.isinf(x), 0.0, self._pdf(x)))

    def cdf(self, x: Values) -> Values:
        """The distribution function F(x): the probability of a value at or below x.

        Parameters
        ----------
        x : float or array
            In the variable's unit.
        """
        return plain(ndtr(self.to_u(x)))

    def sf(self, x: Values) -> Values:
        """The probability of exceeding x. Unlike `1 - cdf(x)`, it keeps its digits when it is tiny.

        Parameters
        ----------
        x : float or array
            In the variable's unit.
        """
        return plain(ndtr(-self.to_u(x)))

    def ppf(self, p: Values) -> Values:
        """The quantile, or fractile: the value that is not exceeded with probability p.

        Parameters
        ----------
        p : float or array
            From 0 to 1, such as 0.05 for the characteristic value of a strength.
        """
        return self.from_u(ndtri(between(p, "A probability", 0, 1)))

    def isf(self, p: Values) -> Values:
        """The value that is exceeded with probability p.

        Parameters
        ----------
        p : float or array
            From 0 to 1, such as 1/50 for the 50-year value of an annual maximum.
        """
        return self.from_u(-ndtri(between(p, "A probability", 0, 1)))

    def sample(self, size: int | tuple[int, ...], seed: int | np.random.Generator | None = None) -> Array:
        """An array of independent random values.

        Parameters
        ----------
        size : int or tuple of int
            The array's shape. For a batch, its last axes must be the batch's `shape`.
        seed : int or numpy.random.Generator, optional
            The same number gives the same values. Without it they differ from call to call.

        Examples
        --------
        >>> import relwidgets as rw
        >>> values = rw.Gumbel(100, std=20).sample(100_000, seed=1)
        >>> round(values.mean()), round(values.std())
        (100, 20)
        """
        lengths = size if isinstance(size, tuple) else [size]
        size = tuple(count(n, "The size of a sample", 0) for n in lengths)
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
        """A copy with another mean or spread, and the same doubts.

        Parameters
        ----------
        mean : float or array, optional
            Given alone, it keeps whichever of `std` and `cov` the distribution was given.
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


def u_from_tails(below: Values, above: Values) -> Values:
    """The standard normal value with these tail probabilities, from the smaller: it has all its digits."""
    return np.where(below < above, ndtri(below), -ndtri(above))


def x_from_tails(u: Values, ppf: Callable[..., Array], isf: Callable[..., Array], *params: Values) -> Array:
    """Quantiles at u from the nearer tail; each function is called as f(*params, p) on its half only."""
    u, *params_wide = np.broadcast_arrays(u, *params)
    x = np.empty(u.shape)
    lower = u < 0
    for half, quantile in ((lower, ppf), (~lower, isf)):
        x[half] = quantile(*(param[half] for param in params_wide), ndtr(-np.abs(u[half])))
    return x
