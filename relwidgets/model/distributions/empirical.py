"""A distribution taken from the measurements themselves."""

import math
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array, Values
from relwidgets._common.errors import InputError
from relwidgets._common.quadrature import even_grid, normal_density
from relwidgets._common.roots import bisect

from .rescaled import Rescaled
from .sample_doubts import doubts_about, is_column

MIN_VALUES = 3
_LARGEST = 1e100  # squares and sums of the values must not overflow

_STEP = 0.02
_NODES, _WEIGHTS = even_grid(400 * _STEP, 801)
_LEAST_SLOPE = 1e-4  # in standard deviations: equal values must not leave FORM without a gradient


def as_floats(values: Any) -> Array:
    """A list, an array or a table's single column as a new 1-D array. None becomes NaN."""
    if isinstance(values, str | bytes | Mapping) or not hasattr(values, "__iter__"):
        raise InputError(f"Give a list or a column of numbers, not {reprlib.repr(values)}.")
    if is_column(values):
        values = values[0]
    if hasattr(values, "isna"):  # pandas has several marks for a gap
        values = np.where(values.isna(), np.array(None), values.to_numpy(dtype=object))
    if isinstance(values, np.ma.MaskedArray):
        values = values.tolist()
    if not isinstance(values, np.ndarray):
        values = np.fromiter(values, dtype=object)
    if values.ndim == 0 or values.size not in values.shape:
        raise InputError(f"The values form a table of shape {values.shape}. Choose one column.")
    values = values.ravel()
    if values.dtype.kind in "fiu":
        return values.astype(float)
    floats = np.empty(values.size)
    for index, value in enumerate(values):
        if isinstance(value, str) and value.lstrip().startswith(">"):
            raise InputError(
                f"Value {index + 1} is {reprlib.repr(value)}, a run-out. Only a fit by maximum likelihood "
                "can use it, and leaving it out would bias the rest."
            )
        try:
            if isinstance(value, str | bytes | bool | np.bool_ | complex | np.ndarray | np.datetime64):
                raise TypeError
            floats[index] = math.nan if value is None else float(value)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"Value {index + 1} is {reprlib.repr(value)}, which is not a number. Correct or remove it."
            ) from None
    return floats


def checked_sample(values: Any, *, skip_missing: bool = False) -> Array:
    """A sample with enough in it to show a spread."""
    sample = as_floats(values)
    skipped = np.isnan(sample) & skip_missing
    for index in np.flatnonzero(~((np.abs(sample) < _LARGEST) | skipped))[:1]:
        what = "missing" if math.isnan(sample[index]) else f"{sample[index]:g}, which is too large"
        raise InputError(f"Value {index + 1} is {what}. Correct or remove it.")
    sample = sample[~skipped]
    if sample.size < MIN_VALUES:
        raise InputError(f"Too few values: {sample.size}. Give at least {MIN_VALUES}, and better 20 or more.")
    if np.ptp(sample) <= 1e-11 * np.abs(sample).max() + 1 / _LARGEST:
        raise InputError(
            f"The values are constant: all are {sample[0]:g}, so they show no spread. "
            "Use a constant, or choose another column."
        )
    return sample


def plotting_positions(n: int) -> Array:
    """The probabilities at which n sorted values stand: Hazen's, the middle of each step."""
    return (np.arange(n) + 0.5) / n


class _Curve(NamedTuple):
    """The standardised value at `_NODES`. Between nodes its slope is linear, and beyond them constant."""

    heights: Array
    slopes: Array
    bends: Array

    def at(self, u: Values) -> tuple[Values, Values]:
        inside = np.clip(u, _NODES[0], _NODES[-1])
        node = np.nan_to_num((inside - _NODES[0]) / _STEP).astype(np.intp)
        t = inside - _NODES[node]
        slope = self.slopes[node] + self.bends[node] * t
        return self.heights[node] + t * (self.slopes[node] + slope) / 2 + (u - inside) * slope, slope

    def inverse(self, height: Values) -> Values:
        inside = np.clip(height, self.heights[0], self.heights[-1])
        node = np.searchsorted(self.heights, inside, side="right") - 1
        rise = inside - self.heights[node]
        slope = np.sqrt(self.slopes[node] ** 2 + 2 * self.bends[node] * rise)
        return _NODES[node] + 2 * rise / (self.slopes[node] + slope) + (height - inside) / slope


def _curve_through(sample: Array, upper_tail: float = 1) -> _Curve:
    """The sorted values against their normal scores, continued straight and smoothed."""
    n, reduced = sample.size, (np.sort(sample) - sample.mean()) / sample.std()
    scores = ndtri(plotting_positions(n))
    inner = max(1, n // 4)
    below = (reduced[inner] - reduced[0]) / (scores[inner] - scores[0])
    above = upper_tail * (reduced[-1] - reduced[-1 - inner]) / (scores[-1] - scores[-1 - inner])
    # Unsmoothed, every gap between two values would be a corner at which FORM stalls.
    bandwidth = max(n ** (-1 / 3), 2 * _STEP)
    reach = math.ceil(4 * bandwidth / _STEP)
    kernel = np.exp(-0.5 * (_STEP * np.arange(-reach, reach + 1) / bandwidth) ** 2)
    edges = _NODES[0] + _STEP * (np.arange(-reach, _NODES.size + reach + 1) - 0.5)
    line = np.interp(edges, scores, reduced)
    line += below * np.minimum(edges - scores[0], 0) + above * np.maximum(edges - scores[-1], 0)
    slopes = np.convolve(np.diff(line) / _STEP, kernel / kernel.sum(), mode="valid") + _LEAST_SLOPE
    heights = np.concatenate([[0], np.cumsum(slopes[1:] + slopes[:-1]) * _STEP / 2])
    heights -= _WEIGHTS @ heights
    spread = math.sqrt(_WEIGHTS @ heights**2)
    return _Curve(heights / spread, slopes / spread, np.append(np.diff(slopes), 0) / (_STEP * spread))


def _log_line(heights: Array, mean: float, std: float) -> tuple[float, float]:
    """a and b such that exp(a + b·height) has this mean and std. Its CoV rises with b, so bisect."""
    drops = heights - heights[-1]

    def is_too_wide(log_b: float) -> bool:
        relative = np.exp(math.exp(log_b) * drops)
        return _WEIGHTS @ (relative / (_WEIGHTS @ relative) - 1) ** 2 >= (std / mean) ** 2

    b = math.exp(bisect(is_too_wide, math.log(1e-16), math.log(1e4), 50)[1])
    return math.log(mean / (_WEIGHTS @ np.exp(b * drops))) - b * heights[-1], b


def _log_curve(sample: Array, mean: float, std: float) -> tuple[_Curve, tuple[float, float]]:
    """The curve of the logarithms, and the line that gives it the sample's moments."""
    logs = np.log(sample) - math.log(mean)
    # After one huge value the upper tail would carry so much variance that, to keep the sample's std,
    # the whole curve would have to be squeezed off the data. Flatten that tail instead.
    for upper_tail in (1, 0.7, 0.5, 0.3, 0.1):
        curve = _curve_through(logs, upper_tail)
        line = _log_line(curve.heights, mean, std)
        if line[1] > 0.9 * logs.std():
            break
    return curve, line


class Empirical(Rescaled):
    """The smoothed distribution of a sample, with the sample's own mean and standard deviation.

    Use it where no family fits. A new mean or spread, through `replace`, shifts and stretches it.

    Parameters
    ----------
    values : list, array or column
        At least three measurements, and better 20 or more. A table's column brings its doubts along.

    Attributes
    ----------
    values : tuple of float
        The sample, in the order given.
    doubts : tuple of str
        Those of the table, and one for each value that is implausible beside the others.

    Raises
    ------
    InputError
        If a value is missing or no number, if there are too few, or if all are equal.

    Notes
    -----
    The sorted values are set against their normal scores at (i − ½)/n, and that curve is smoothed so
    that FORM has a gradient. Beyond the smallest and the largest value it continues with the slope of
    the sample's outer quarter: as a lognormal tail if all values are positive, and else as a normal one.
    A design point out there rests on that assumption, not on data.

    Examples
    --------
    >>> import relwidgets as rw
    >>> snow = rw.Empirical([87, 121, 74, 158, 98, 103, 67, 112, 91, 134])  # kg/m²
    >>> print(f"{snow.mean:.1f} {snow.std:.1f}")
    104.5 27.7
    >>> print(f"{snow.isf(1 / 50):.0f}")  # beyond the largest value
    174
    """

    values: tuple[float, ...]
    _curve: _Curve
    _logarithmic: bool
    _line: tuple[float, float]  # x, or its logarithm, is line[0] + line[1]·curve(u)

    def __init__(self, values: Iterable[Any]) -> None:
        sample = checked_sample(values)
        # Exact sums give the same moments on every machine, so a saved problem opens unchanged.
        mean = math.fsum(sample) / sample.size
        std = math.sqrt(math.fsum((sample - mean) ** 2) / (sample.size - 1))
        logarithmic = bool(sample.min() > 0)
        curve, line = _log_curve(sample, mean, std) if logarithmic else (_curve_through(sample), (mean, std))
        self._set(values=tuple(sample.tolist()), _curve=curve, _logarithmic=logarithmic, _line=line)
        super().__init__(mean, std, doubts=doubts_about(values, sample))

    def _options(self) -> dict[str, Any]:
        return {"values": self.values}

    def _base_from_u(self, u: Values) -> Values:
        x = self._line[0] + self._line[1] * self._curve.at(u)[0]
        return np.exp(x) if self._logarithmic else x

    def _base_to_u(self, x: Values) -> Values:
        x = np.log(np.maximum(x, 0)) if self._logarithmic else x
        return self._curve.inverse((x - self._line[0]) / self._line[1])

    def _base_pdf(self, x: Values) -> Values:
        u = self._base_to_u(x)
        slope = self._line[1] * self._curve.at(u)[1] * (x if self._logarithmic else 1)
        return np.where(np.isinf(u), 0.0, normal_density(u) / slope)

    def _base_repr(self) -> str:
        return f"Empirical({list(self.values)!r})"


def has_lognormal_tails(law: Empirical) -> bool:
    """Whether it goes on beyond its sample as a lognormal distribution does, rather than as a normal one."""
    return law._logarithmic
