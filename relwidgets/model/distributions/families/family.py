"""What the families share: finding one from a fractile, and doing without moments."""

import copy
from collections.abc import Callable
from typing import Any, ClassVar, Self

import numpy as np

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import finite, fraction, positive, probability, require
from relwidgets._common.errors import InputError
from relwidgets._common.roots import false_position
from relwidgets.model.distributions.base import Distribution, keywords
from relwidgets.model.distributions.conditional import Parametric, takes_formulas

_LOG_COVS = np.log(np.concatenate([np.geomspace(1e-7, 0.05, 13), np.geomspace(0.06, 100, 90)]))


class Family(Parametric):
    """A named family of distributions."""

    @classmethod
    @takes_formulas
    def from_fractile(
        cls, value: Values, fractile: Values, *, std: Values = None, cov: Values = None, **shape_keywords: Any
    ) -> Self:
        """The distribution with this characteristic value and this spread.

        Parameters
        ----------
        value : float, array or formula
            The characteristic value, in the variable's unit.
        fractile : float, array or formula
            The probability of staying at or below it: 0.05 for a strength, 0.98 for a year's snow.
        std, cov : float, array or formula
            Exactly one; none for `Exponential`. With a `cov`, the mean has the sign of the value.
        **shape_keywords
            Whatever else the family takes, such as a Beta's `bounds` or a GEV's `shape`.

        Raises
        ------
        InputError
            If the family has no such member, or several. Of several Betas, the one whose density is finite
            is taken.

        Examples
        --------
        >>> import relwidgets as rw
        >>> print(f"{rw.Gumbel.from_fractile(1.2, 0.98, cov=0.4).mean:.5f}")
        0.58913
        """
        p = probability(fraction(fractile, "The fractile"), "The fractile")
        return cls._with_fractile(finite(value, "The fractile's value"), p, std, cov, shape_keywords)

    @classmethod
    def _with_fractile(
        cls, value: Values, p: Values, std: Values, cov: Values, shape: dict[str, Any]
    ) -> Self:
        if (std is None) == (cov is None):
            raise InputError(f"{cls.__name__}.from_fractile needs exactly one of std and cov.")
        given = "std" if cov is None else "cov"
        spread = finite(std if cov is None else cov, f"The {given}")
        require(spread >= 0, spread, f"The {given} is {{}}. It must be zero or positive.")
        common_shape(value, p, spread)
        with np.errstate(all="ignore"):
            return cls(plain(cls._mean_for(value, p, given, spread, shape)), **{given: spread}, **shape)

    @classmethod
    def _mean_for(cls, value: Values, p: Values, given: str, spread: Values, shape: dict[str, Any]) -> Values:
        if cls._positive:
            value = positive(value, f"The fractile's value of a {cls.__name__} variable")
            return (
                value / cls(1.0, cov=spread).ppf(p) if given == "cov" else cls._mean_at_std(value, p, spread)
            )
        factor = cls(0.0, std=1.0, **shape).ppf(p)  # the rest only shift and stretch
        if given == "std":
            return value - factor * spread
        require(
            (value != 0) | (spread == 0), value, "A value of {} and a cov leave the size open. Give the std."
        )
        ratio = 1 + np.sign(value) * factor * spread
        require(
            ratio > 0,
            spread,
            f"With a cov of {{}}, this fractile of a {cls.__name__} variable lies across zero from its mean. "
            "Lower the cov (0.1 is 10 %), or give the std.",
        )
        return value / ratio

    @classmethod
    def _mean_at_std(cls, value: Values, p: Values, std: Values) -> Values:
        """A positive family's shape changes with its CoV, so a high fractile may be met several times."""
        is_narrow = std < 1e-6 * value  # so that its shape is that of the limit

        def excess(log_cov: Values) -> Values:
            return np.log(cls(1.0, cov=np.exp(log_cov)).ppf(p) + 1e-300) - log_cov - np.log(value / std)

        grid = _LOG_COVS.reshape(-1, *[1] * len(common_shape(value, p, std)))
        cov = np.exp(sole_root(excess, grid, value, cls.__name__, exempt=is_narrow))
        return np.where(is_narrow, value - std * (cls(1.0, cov=1e-6).ppf(p) - 1) / 1e-6, std / cov)


def sole_root(
    excess: Callable[[Values], Values],
    grid: Array,
    value: Values,
    family: str,
    preferred: Values = False,
    *,
    exempt: Values,
) -> Values:
    """The one root on a grid, or else the one where `preferred` holds. Rows that are `exempt` need none."""
    on_grid = excess(grid)
    crossed = (on_grid[1:] > 0) != (on_grid[:-1] > 0)
    favoured = crossed & np.broadcast_to(preferred, on_grid.shape)[1:]
    crossed = np.where(favoured.any(axis=0), favoured, crossed)
    roots = np.where(exempt, 1, crossed.sum(axis=0))
    subject = f"{family} distribution has the value {{}} at this fractile with this spread."
    require(roots > 0, value, f"No {subject} Check the units, or lower the spread.")
    require(roots < 2, value, f"More than one {subject} Give its mean, or the other kind of spread.")
    first = crossed.argmax(axis=0)
    ends = (np.take_along_axis(on_grid, (first + step)[None], 0)[0] for step in (0, 1))
    (a, b), (fa, fb) = (
        (grid.ravel()[first], grid.ravel()[first + 1]),
        (np.where(exempt, 0.0, f) for f in ends),
    )
    return false_position(lambda t, _: excess(np.where(np.isfinite(t), t, a)), a, fa, b, fb, tolerance=1e-14)[
        0
    ]


class HeavyTailed(Family):
    """A family of which some members have no finite variance. Only `from_params` makes those."""

    _native: ClassVar[dict[str, str]]  # the keywords of `from_params`, and the attributes that hold them
    from_params: ClassVar[Callable[..., Any]]

    @classmethod
    def _without_moments(cls, exist: Values, mean: Values, std: Values, **attributes: Values) -> Self:
        """The median and half the central 68 % stand in for the moments, in the rows that have none."""
        law, shape = object.__new__(cls), common_shape(*attributes.values())
        law._set(**attributes, shape=shape, has_moments=False, _has_constants=False)
        with np.errstate(all="ignore"):
            below, median, above = law._from_u(np.arange(-1.0, 2).reshape(-1, *[1] * len(shape)))
            mean, std = np.where(exist, mean, median), np.where(exist, std, (above - below) / 2)
        std = finite(std, f"The spread of a {cls.__name__} variable")
        mean = finite(mean, f"The median of a {cls.__name__} variable")
        given, spread = (
            ("cov", std / mean) if cls._positive else ("std", std)
        )  # so a new mean keeps the shape
        law._set(mean=mean, std=std, given=given, spread=spread)
        return law

    def _params(self) -> dict[str, Values]:
        return {key: getattr(self, name) for key, name in self._native.items()}

    def _rebuilt(self, mean: Values, **spread: Values) -> Self:
        if self.has_moments:
            return super()._rebuilt(mean, **spread)
        wanted = copy.copy(self)
        Distribution.__init__(wanted, mean, **spread)  # for its checks
        if np.array_equal(wanted.mean, self.mean) and np.array_equal(
            wanted.spread, getattr(self, wanted.given)
        ):
            return self
        return type(self).from_params(**self._params_for(wanted.mean, positive(wanted.std, "The std")))

    def _params_for(self, mean: Values, std: Values) -> dict[str, Values]:
        """Those that give the stand-ins these values: it is shifted and stretched."""
        params, stretch = self._params(), std / self.std
        return params | {
            "loc": mean + stretch * (params["loc"] - self.mean),
            "scale": stretch * params["scale"],
        }

    def __repr__(self) -> str:
        if self.has_moments:
            return super().__repr__()
        return f"{type(self).__name__}.from_params({keywords(self._params())})"


def needed(value: Values, family: str, keyword: str, example: float) -> Values:
    """A shape keyword, for which no default would be safe."""
    if value is None:
        raise InputError(f"{family} needs its {keyword} too, as in {keyword}={example:g}.")
    return finite(value, f"The {keyword} of a {family} variable")
