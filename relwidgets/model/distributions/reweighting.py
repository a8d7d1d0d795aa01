"""A standard normal variable z whose density is multiplied by a weight, as Bayes' rule does.

The logarithm of the product is taken as straight between the nodes of an adaptive mesh. Each cell then has
a closed integral and a closed inverse, so the map to a new standard normal variable rises steadily, and both
tails are summed from their own end, in logarithms.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import exprel, log_ndtr

from relwidgets._common.arrays import Array, Values

from .windows import LOG_ROOT_2PI, u_from_log_tails

LogWeight = Callable[[Array], Array]

_REACH = 37  # beyond it Φ underflows
_START = np.linspace(-_REACH, _REACH, 149)
_TOLERANCE = 2e-5  # of the log density, and so about the relative error of a probability
_FULL_DEPTH = 40  # the tolerance holds down to e⁻⁴⁰ of the peak, about u = 9, and widens beyond
_NO_DEPTH = 700
_NARROWEST = 1e-11
_MOST_PIECES, _MOST_NODES, _ROUNDS = 32, 50_000, 12


class _Side(NamedTuple):
    """The mesh as seen from one end, with the density scaled to a total of 1."""

    nodes: Array
    heights: Array  # ln of the density
    passed: Array  # ln of the probability up to each node

    def log_share(self, z: Values) -> Values:
        z = np.clip(z, self.nodes[0], self.nodes[-1])
        i = np.clip(np.searchsorted(self.nodes, z, side="right") - 1, 0, self.nodes.size - 2)
        run, first = z - self.nodes[i], self.heights[i]
        height = first + (self.heights[i + 1] - first) * run / (self.nodes[i + 1] - self.nodes[i])
        return np.where(np.isnan(z), np.nan, np.logaddexp(self.passed[i], _log_areas(run, first, height)))

    def point(self, log_share: Values) -> Values:
        """The inverse of `log_share`."""
        i = np.clip(np.searchsorted(self.passed, log_share, side="right") - 1, 0, self.nodes.size - 2)
        before, after = self.passed[i], self.passed[i + 1]
        within = np.exp(log_share - after) * np.expm1(before - log_share) / np.expm1(before - after)
        return self.within(i, np.where(log_share == -np.inf, 0.0, within))

    def within(self, i: Values, share: Values) -> Values:
        """The point of cell i that has this share of the cell's probability before it."""
        rise = np.clip(self.heights[i + 1] - self.heights[i], -_NO_DEPTH, _NO_DEPTH)
        along = np.where(np.abs(rise) > 1e-12, np.log1p(share * np.expm1(rise)) / rise, share)
        return self.nodes[i] + np.clip(along, 0, 1) * (self.nodes[i + 1] - self.nodes[i])


class Reweighted(NamedTuple):
    """The distribution of z after the weighting. NumPy's warnings are left to the caller."""

    log_mean_weight: float
    rising: _Side
    falling: _Side  # over −z

    def to_u(self, z: Values) -> Values:
        return u_from_log_tails(self.rising.log_share(z), self.falling.log_share(-z))

    def from_u(self, u: Values) -> Values:
        u = np.asarray(u)
        z, lower = np.empty(u.shape), u < 0
        for half, side, sign in ((lower, self.rising, 1), (~lower, self.falling, -1)):
            if half.any():
                z[half] = sign * side.point(log_ndtr(sign * u[half]))
        return np.where(np.isinf(u) & (np.abs(z) == _REACH), u, z)

    def rule(self) -> tuple[Array, Array]:
        """Values of z and weights for a mean: Gauss's two points in each cell that has any probability."""
        nodes, heights, _ = self.rising
        masses = np.exp(_log_areas(np.diff(nodes), heights[:-1], heights[1:]))
        cells = np.flatnonzero(masses > 1e-200)
        points = self.rising.within(cells, 0.5 + np.array([[-1], [1]]) / np.sqrt(12))
        return points.ravel(), np.tile(masses[cells] / 2, 2)


def _log_areas(widths: Values, first: Values, second: Values) -> Values:
    """Under the exponentials of straight lines; none where an end is impossible."""
    areas = np.maximum(first, second) + np.log(widths * exprel(-np.abs(second - first)))
    return np.where(np.isnan(areas), -np.inf, areas)


def _mesh(log_weight: LogWeight, landmarks: Array, full_depth: float) -> tuple[Array, Array]:
    def log_density(z: Array) -> Array:
        heights = log_weight(z) - z**2 / 2 - LOG_ROOT_2PI
        return np.where(np.isnan(heights), -np.inf, heights)

    nodes = np.union1d(_START, landmarks[np.abs(landmarks) < _REACH])
    heights = log_density(nodes)
    cells = np.arange(nodes.size - 1)  # those that have yet to be tried at their middle
    for _ in range(_ROUNDS):
        start, width = nodes[cells], nodes[cells + 1] - nodes[cells]
        first, middle, last = heights[cells], log_density(start + width / 2), heights[cells + 1]
        highest = np.maximum(middle, np.maximum(first, last))
        depth = max(heights.max(), highest.max()) - highest
        allowed = _TOLERANCE * np.exp(np.clip((depth - full_depth) / 2, 0, 7))
        # The error falls with the square of the width. With a margin, one split is mostly enough.
        needed = np.sqrt(np.abs(middle - (first + last) / 2) / allowed)
        split = ~(needed <= 1) & (depth < _NO_DEPTH) & (width > _NARROWEST * _MOST_PIECES)
        pieces = np.ceil(np.fmin(1.1 * needed[split], _MOST_PIECES)).astype(np.intp)
        if not pieces.size or nodes.size + pieces.sum() > _MOST_NODES:
            break
        owner = np.repeat(np.flatnonzero(split), pieces)
        place = np.arange(owner.size) - np.repeat(np.cumsum(pieces) - pieces, pieces)
        starts = start[owner] + width[owner] * place / np.repeat(pieces, pieces)
        new, at = starts[place > 0], cells[owner[place > 0]] + 1
        nodes, heights = np.insert(nodes, at, new), np.insert(heights, at, log_density(new))
        cells = np.searchsorted(nodes, starts)
    return nodes, heights


def reweighted(log_weight: LogWeight, landmarks: Array, *, tails: bool = True) -> Reweighted:
    """`landmarks` are values of z about which the weight changes, so that no narrow peak is missed.

    If the weight is zero everywhere, `log_mean_weight` is −∞ and the rest has no meaning. Where only that
    number is wanted, `tails=False` spares most of the nodes.
    """
    with np.errstate(all="ignore"):
        nodes, heights = _mesh(log_weight, landmarks, _FULL_DEPTH * tails)
        areas = _log_areas(np.diff(nodes), heights[:-1], heights[1:])
        below, above = (np.logaddexp.accumulate(np.append(-np.inf, each)) for each in (areas, areas[::-1]))
        total = float(below[-1])
        return Reweighted(
            total,
            _Side(nodes, heights - total, below - total),
            _Side(-nodes[::-1], heights[::-1] - total, above - total),
        )
