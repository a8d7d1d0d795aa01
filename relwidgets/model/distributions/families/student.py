"""Student's t distribution."""

from typing import Any, Never, Self

import numpy as np
from scipy import special

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import between, finite, positive, require
from relwidgets._common.roots import newton
from relwidgets.model.distributions.conditional import takes_formulas

from .family import HeavyTailed, needed

_FAR = 25.0  # from this t on, the tail comes from its series, in logarithms, and cannot underflow


def _log_density(log_t: Values, df: Values) -> Values:
    peak = np.log(special.poch(df / 2, 0.5) / np.sqrt(np.pi * df))
    return peak - (df + 1) / 2 * np.logaddexp(0, 2 * log_t - np.log(df))


def _far_tail(log_t: Values, df: Values) -> tuple[Values, Values]:
    """ln P(T > t), and how fast it falls with ln t. The series is ₂F₁(½, 1; df/2 + 1; −df/t²)."""
    ratio, series = df * np.exp(-2 * log_t), 1.0
    for k in range(8, -1, -1):
        series = 1 - series * ratio * (k + 0.5) / (df / 2 + 1 + k)
    rate = df / (series * (1 + ratio))
    return _log_density(log_t, df) + log_t - np.log(rate), rate


def _far_quantile(u: Array, df: Array) -> Array:
    wanted = special.log_ndtr(-u)

    def excess(log_t: Values) -> tuple[Values, Values]:
        tail, rate = _far_tail(log_t, df)
        return wanted - tail, rate

    start = np.log(np.maximum(u, _FAR))
    return np.exp(newton(excess, start, np.log(_FAR - 1), np.inf, tolerance=-2e-15 * wanted, steps=12))


def _near_quantile(u: Array, df: Array) -> Array:
    t = -special.stdtrit(df, special.ndtr(-u))
    # A step of Newton's gives the digits that older SciPy's search leaves open.
    return t + (special.stdtr(df, -t) - special.ndtr(-u)) / np.exp(_log_density(np.log(np.abs(t)), df))


def _checked_df(df: Values) -> Values:
    return between(needed(df, "StudentT", "df", 6), "The df of a StudentT variable", 0.1, 1e9)


class StudentT(HeavyTailed):
    """Student's t distribution: symmetric with heavy tails, as for a strength known from a few tests.

    Parameters
    ----------
    mean : float or array
        In the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.
    df : float or array
        The degrees of freedom, above 2. Up to 2 the variance is infinite, so use `from_params`.

    Attributes
    ----------
    loc, scale : float or array
        The centre, and the scale, std·√(1 − 2/df).

    Examples
    --------
    >>> import relwidgets as rw
    >>> print(f"{rw.StudentT.from_params(df=6, loc=30, scale=2).ppf(0.05):.3f}")
    26.114
    """

    _native = {"df": "df", "loc": "loc", "scale": "scale"}  # noqa: RUF012
    df: Values
    loc: Values
    scale: Values

    def __init__(
        self, mean: Values, *unnamed: Never, std: Values = None, cov: Values = None, df: Values = None
    ) -> None:
        self._set(df=_checked_df(df))
        require(
            self.df > 2,
            self.df,
            "A StudentT variable with df = {} has no finite std. Give its loc and scale.",
        )
        super().__init__(mean, *unnamed, std=std, cov=cov)

    @classmethod
    @takes_formulas
    def from_params(cls, *, df: Values, loc: Values, scale: Values) -> Self:
        """The distribution of loc + scale·T, where T is Student's.

        Parameters
        ----------
        df : float or array
            The degrees of freedom, from 0.1 to 1e9. Up to 2, `has_moments` is false.
        loc, scale : float or array
            In the variable's unit. The scale is positive, and less than the std.
        """
        df, loc, scale = (
            _checked_df(df),
            finite(loc, "loc"),
            positive(scale, "The scale of a StudentT variable"),
        )
        common_shape(df, loc, scale)
        with np.errstate(all="ignore"):
            std = scale / np.sqrt(1 - 2 / df)
        if np.all(df > 2):
            return cls(loc, std=std, df=df)
        return cls._without_moments(df > 2, loc, std, df=df, loc=loc, scale=scale)

    def _shape_parameters(self) -> tuple[Values, ...]:
        return (self.df,)

    def _options(self) -> dict[str, Any]:
        return {"df": self.df}

    def _tail_orders(self) -> tuple[Values, Values]:
        return self.df, self.df

    def _skewness(self) -> Values:
        return 0.0

    def _prepare(self) -> None:
        self._set(loc=self.mean, scale=plain(self.std * np.sqrt(1 - 2 / self.df)))

    def _from_u(self, u: Values) -> Values:
        far = special.ndtr(-np.abs(u)) < special.stdtr(self.df, -_FAR)
        size, df, far = np.broadcast_arrays(np.abs(u), self.df, far)
        t = np.where(np.isinf(size), np.inf, np.nan)
        for part, quantile in ((~far, _near_quantile), (far & np.isfinite(size), _far_quantile)):
            if part.any():
                t[part] = quantile(size[part], df[part])
        return self.loc + self.scale * np.sign(u) * t

    def _to_u(self, x: Values) -> Values:
        t = np.abs(x - self.loc) / self.scale
        size = -special.ndtri(special.stdtr(self.df, -t))
        if np.any(t > _FAR):
            size = np.where(t > _FAR, -special.ndtri_exp(_far_tail(np.log(t), self.df)[0]), size)
        return np.sign(x - self.loc) * np.where(np.isinf(t), np.inf, size)

    def _pdf(self, x: Values) -> Values:
        return np.exp(_log_density(np.log(np.abs(x - self.loc) / self.scale), self.df)) / self.scale

    def _sample(self, rng: np.random.Generator, size: Any) -> Array:
        return self.loc + self.scale * rng.standard_t(self.df, size)
