"""The Hermite model: a cubic between the variable and a standard normal one, fitted to four moments.

With y = c₁·t + c₂·t² + c₃·t³, heavy tails come from x = y(u), the softening form, and light ones from
u = y(x), the hardening form (Winterstein, 1988). Here c₁ is 1, and x is then brought to its mean and std.
"""

from functools import lru_cache
from typing import Any, Never

import numpy as np

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import require
from relwidgets._common.quadrature import normal_density
from relwidgets._common.roots import newton_pair

from .family import Family, needed

# Just above a kurtosis of 3 no softening cubic is monotone. The hardening form fills in up to this skewness;
# beyond it, its far tail would be much lighter than that of a neighbouring softening one.
_SLIGHT = 0.5
_REACH = 9.0
_GRID = np.linspace(0, 1, 161)[:, None]


def _cubic(t: Values, c2: Values, c3: Values) -> Values:
    return np.where(np.isinf(t), t, t * (1 + t * (c2 + t * c3)))


def _slope(t: Values, c2: Values, c3: Values) -> Values:
    return 1 + t * (2 * c2 + 3 * c3 * t)


def _root(y: Values, c2: Values, c3: Values) -> Values:
    """The inverse of a rising `_cubic`, in closed form about its inflection."""
    c3 = np.asarray(c3)
    centre = -c2 / (3 * c3)
    least = 1 + c2 * centre
    size = np.sqrt(least / (3 * c3))
    t = centre + 2 * size * np.sinh(np.arcsinh(1.5 * (y - _cubic(centre, c2, c3)) / (least * size)) / 3)
    t = np.where(c3 > 1e-14, t, y)
    polished = t - (_cubic(t, c2, c3) - y) / _slope(t, c2, c3)
    return np.where(np.isfinite(polished), polished, t)


def _softening_moments(c2: Array, c3: Array) -> tuple[Array, ...]:
    """The mean, std, skewness and kurtosis of the cubic of a standard normal variable."""
    a, b = c2**2, c3
    variance = 1 + 6 * b + 2 * a + 15 * b**2
    third = 2 * c2 * (3 + 4 * a + 36 * b + 135 * b**2)
    fourth = 3 + 60 * a * (1 + a) + b * (60 + 936 * a + b * (630 + 4500 * a + b * (3780 + 10395 * b)))
    return c2, np.sqrt(variance), third / variance**1.5, fourth / variance**2


def _hardening_moments(c2: Array, c3: Array) -> tuple[Array, ...]:
    """The same of the variable whose cubic is standard normal. Its density is smooth, so a grid is exact."""
    low, high = _root(-_REACH, c2, c3), _root(_REACH, c2, c3)
    t = low + (high - low) * _GRID
    density = normal_density(_cubic(t, c2, c3)) * _slope(t, c2, c3)
    weights = density / density.sum(axis=0)
    mean = (weights * t).sum(axis=0)
    squares = (t - mean) ** 2
    second, third, fourth = ((weights * squares * factor).sum(axis=0) for factor in (1, t - mean, squares))
    return mean, np.sqrt(second), third / second**1.5, fourth / second**2


def _softening(skewness: Array, kurtosis: Array) -> Array:
    """c₂, c₃, and the cubic's mean and std, as rows; NaN where the cubic would not rise throughout."""

    def misses(h3: Array, h4: Array) -> tuple[Array, Array]:  # the coefficients of the Hermite polynomials
        *_, third, fourth = _softening_moments(h3 / (1 - 3 * h4), h4 / (1 - 3 * h4))
        return third - skewness, fourth / kurtosis - 1

    h4 = np.minimum((np.sqrt(1 + 1.5 * np.maximum(kurtosis - 3 - 4 / 3 * skewness**2, 0)) - 1) / 18, 0.3)
    h3, h4 = newton_pair(misses, skewness / (6 + 36 * h4), h4, tolerance=1e-14)
    c2, c3 = h3 / (1 - 3 * h4), h4 / (1 - 3 * h4)
    is_normal = (np.abs(c2) < 1e-6) & (np.abs(c3) < 1e-12)  # but for rounding
    c3 = np.where(is_normal, c2**2, c3)
    rises = (c2**2 < 3 * c3) | is_normal
    return np.where(rises & (h4 < 1 / 3), [c2, c3, *_softening_moments(c2, c3)[:2]], np.nan)


def _hardening(skewness: Array, kurtosis: Array) -> Array:
    def misses(c2: Array, c3: Array) -> tuple[Array, Array]:
        *_, third, fourth = _hardening_moments(c2, c3)
        return third - skewness, fourth / kurtosis - 1

    c2 = -skewness / 6
    c2, c3 = newton_pair(misses, c2, np.maximum(4 * c2**2 - (kurtosis - 3) / 24, c2**2), tolerance=1e-13)
    return np.where(c2**2 <= 3 * c3, [c2, c3, *_hardening_moments(c2, c3)[:2]], np.nan)


def _fitted(skewness: Values, kurtosis: Values) -> tuple[Values, ...]:
    """Whether it softens, and then c₂, c₃ and the mean and std of the unscaled variable."""
    shape = common_shape(skewness, kurtosis)
    skewness, kurtosis = (np.broadcast_to(each, shape).ravel() for each in (skewness, kurtosis))
    found = np.full((4, skewness.size), np.nan)
    with np.errstate(all="ignore"):
        if (rows := kurtosis >= 3).any():
            found[:, rows] = _softening(skewness[rows], kurtosis[rows])
        softens = np.isfinite(found[0])
        is_light = kurtosis < 3 + np.where(np.abs(skewness) <= _SLIGHT, 2 * skewness**2, 0.0)
        if (rows := ~softens & is_light).any():
            found[:, rows] = _hardening(skewness[rows], kurtosis[rows])
    return tuple(plain(row.reshape(shape)) for row in (softens * 1.0, *found))


_fitted_once = lru_cache(maxsize=256)(_fitted)  # a slider of the mean leaves the shape as it is


class Hermite(Family):
    """The Hermite model: the distribution to use when four moments are all that is known.

    The variable is a rising cubic of a standard normal one or, for light tails, the inverse of such a cubic.
    The coefficients are solved for, so that it has exactly these four moments. Four moments do not fix a far
    tail: other distributions with the same ones can give another β.

    Parameters
    ----------
    mean : float or array
        In the variable's unit.
    std, cov : float or array
        Exactly one, by name: the standard deviation, or its ratio to the mean. See `Distribution`.
    skewness : float or array
        The third standardised moment.
    kurtosis : float or array
        The fourth, which is 3 for a normal variable: not the excess over 3 that spreadsheets and SciPy give.

    Raises
    ------
    InputError
        If no distribution has these moments, or if no rising cubic gives them. Any kurtosis from
        3 + 1.8·skewness² to 43 can be had for a skewness within ±4, and any from 1.7 for one within ±0.5.

    References
    ----------
    Winterstein (1988).

    Examples
    --------
    >>> import relwidgets as rw
    >>> print(f"{rw.Hermite(0, std=1, skewness=1.1395, kurtosis=5.4).ppf(0.98):.3f}")
    2.593
    """

    kurtosis: Values
    _third: Values
    _softens: Values
    _c2: Values
    _c3: Values
    _origin: Values  # x = origin + unit·t
    _unit: Values

    def __init__(
        self,
        mean: Values,
        *unnamed: Never,
        std: Values = None,
        cov: Values = None,
        skewness: Values = None,
        kurtosis: Values = None,
    ) -> None:
        self._set(_third=needed(skewness, "Hermite", "skewness", 0.5))
        self._set(kurtosis=needed(kurtosis, "Hermite", "kurtosis", 3.6))
        super().__init__(mean, *unnamed, std=std, cov=cov)

    def _shape_parameters(self) -> tuple[Values, ...]:
        return self._third, self.kurtosis

    def _options(self) -> dict[str, Any]:
        return {"skewness": self._third, "kurtosis": self.kurtosis}

    def _skewness(self) -> Values:
        return self._third

    def _prepare(self) -> None:
        skewness, kurtosis = self._shape_parameters()
        require(
            kurtosis > 1 + np.square(skewness),
            kurtosis,
            "No distribution has the kurtosis {} with this skewness: it must exceed 1 + skewness². "
            "A normal variable's is 3, so add 3 to an excess kurtosis.",
        )
        softens, c2, c3, mean, std = (_fitted if common_shape(skewness, kurtosis) else _fitted_once)(
            skewness, kurtosis
        )
        opening = "The Hermite model cannot have the kurtosis {} with this skewness: its cubic would not"
        solved = np.isfinite(c2)
        require(
            solved | (kurtosis < 43), kurtosis, f"{opening} be monotone. Lower the kurtosis or the skewness."
        )
        require(
            solved,
            kurtosis,
            f"{opening} be monotone. Raise the kurtosis to 3 + 1.8·skewness², "
            "or choose a family such as Gamma or Beta. If this is an excess kurtosis, add 3.",
        )
        unit = self.std / std
        self._set(_softens=softens, _c2=c2, _c3=c3, _unit=unit, _origin=self.mean - unit * mean)

    def _through(self, value: Values, forward: Values) -> Values:
        if np.all(forward):
            return _cubic(value, self._c2, self._c3)
        return np.where(forward, _cubic(value, self._c2, self._c3), _root(value, self._c2, self._c3))

    def _from_u(self, u: Values) -> Values:
        return self._origin + self._unit * self._through(u, self._softens == 1)

    def _to_u(self, x: Values) -> Values:
        return self._through((x - self._origin) / self._unit, self._softens == 0)

    def _pdf(self, x: Values) -> Values:
        u, t = self._to_u(x), (x - self._origin) / self._unit
        rate = np.where(self._softens, 1 / _slope(u, self._c2, self._c3), _slope(t, self._c2, self._c3))
        return np.where(np.abs(u) > 40, 0.0, normal_density(u) * rate / self._unit)
