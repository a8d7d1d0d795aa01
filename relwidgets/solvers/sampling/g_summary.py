"""The moments, quantiles and histogram of sampled values of g, gathered in constant memory."""

import math
from dataclasses import dataclass, field

import numpy as np

from relwidgets._common.arrays import Array, Values, plain
from relwidgets._common.checks import count, finite, require
from relwidgets._common.errors import InputError

# A value's cell is the leading bits of its distance from the centre as a float32. So the cells cover
# any range without a second pass, and each is at most 1/256 of that distance wide.
_DROPPED_BITS = 15
_CELLS = 1 << (32 - _DROPPED_BITS)


@dataclass(frozen=True, eq=False)
class GSummary:
    """The distribution of g, as its samples show it.

    Quantiles and the histogram come from cells at most 0.4 % as wide as their distance from the middle of g.

    Attributes
    ----------
    n : int
        The number of finite samples.
    mean, std, minimum, maximum : float
        In the units of g.
    skewness, kurtosis : float
        0 and 3 for a normal distribution.
    """

    n: int
    mean: float
    std: float
    skewness: float
    kurtosis: float
    minimum: float
    maximum: float
    _values: Array = field(repr=False)
    _below: Array = field(repr=False)  # how many samples lie below each of the values

    def quantile(self, p: Values) -> Values:
        """The value of g that a share of the samples does not exceed.

        Parameters
        ----------
        p : float or array
            That share, from 0 to 1.
        """
        p = finite(p, "A probability")
        require((p >= 0) & (p <= 1), p, "A probability of {} is impossible. Give one from 0 to 1.")
        return plain(np.interp(p * self.n, self._below, self._values))

    def histogram(self, bins: int = 60, *, limits: tuple[float, float] | None = None) -> tuple[Array, Array]:
        """The density in each bin, and the bins' edges.

        Parameters
        ----------
        bins : int
            How many.
        limits : (float, float), optional
            The range that they span; by default, that of all the samples.
        """
        if limits is None:
            pad = 0.0 if self.maximum > self.minimum else max(0.5, 1e-3 * abs(self.mean))
            limits = (self.minimum - pad, self.maximum + pad)
        ends = finite(limits, "Each of the limits")
        if np.shape(ends) != (2,) or not ends[0] < ends[1]:
            raise InputError(f"The limits {limits!r} must be two numbers, the lower one first.")
        edges = np.linspace(ends[0], ends[1], count(bins, "The number of bins", 1, 100_000) + 1)
        below = np.where(edges <= self.minimum, 0, np.interp(edges, self._values, self._below))
        return np.diff(below) / (self.n * np.diff(edges)), edges


class GSums:
    """Takes chunks of g in order. Values that are not finite are left out."""

    def __init__(self) -> None:
        self._n = 0
        self._centre, self._scale = 0.0, 1.0  # from the first chunk, so that the powers do not cancel
        self._powers = np.zeros(4)
        self._minimum, self._maximum = math.inf, -math.inf
        self._counts = np.zeros(_CELLS, dtype=np.int64)

    def add(self, g: Array) -> None:
        low, high = g.min(), g.max()
        if not (math.isfinite(low) and math.isfinite(high)):
            g = g[np.isfinite(g)]
            if not g.size:
                return
            low, high = g.min(), g.max()
        with np.errstate(all="ignore"):
            if not self._n:
                self._centre = float(np.median(g[:255]))
                self._scale = float(high - low) or abs(self._centre) or 1.0
            reduced = g - self._centre
            reduced *= 1 / self._scale
            square = reduced * reduced
            # einsum, since a BLAS dot product would start threads of its own beside the workers
            third, fourth = np.einsum("i,i", square, reduced), np.einsum("i,i", square, square)
            self._powers += (np.einsum("i->", reduced), np.einsum("i->", square), third, fourth)
            bits = reduced.astype(np.float32).view(np.uint32)
        np.add.at(self._counts, np.right_shift(bits, _DROPPED_BITS, out=reduced.view(np.int64)), 1)
        self._n += g.size
        self._minimum, self._maximum = min(self._minimum, float(low)), max(self._maximum, float(high))

    def summary(self) -> GSummary | None:
        if not self._n:
            return None
        with np.errstate(all="ignore"):
            m1, m2, m3, m4 = self._powers / self._n
            variance = np.maximum(m2 - m1**2, 0)
            std = self._scale * np.sqrt(variance * self._n / max(self._n - 1, 1))
            skewness = (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5
            kurtosis = (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2
            moments = (float(self._centre + self._scale * m1), float(std), float(skewness), float(kurtosis))
            return GSummary(self._n, *moments, self._minimum, self._maximum, *self._staircase())

    def _staircase(self) -> tuple[Array, Array]:
        """Both ends of each occupied cell in rising order, and the count of samples below each."""
        cells = np.flatnonzero(self._counts != 0)
        first = cells.astype(np.uint32) << _DROPPED_BITS
        ends = np.stack([first, first | ((1 << _DROPPED_BITS) - 1)], axis=1).view(np.float32).astype(float)
        negative = cells >= _CELLS // 2
        ends = np.concatenate([ends[negative][::-1, ::-1], ends[~negative]]).ravel()
        counts = np.concatenate([self._counts[cells[negative]][::-1], self._counts[cells[~negative]]])
        above = np.cumsum(counts)
        values = np.fmax(np.fmin(self._centre + self._scale * ends, self._maximum), self._minimum)
        return np.fmin.accumulate(values[::-1])[::-1], np.stack([above - counts, above], axis=1).ravel()
