"""Failure probabilities of a roof truss: everything but the snow is sampled, and the snow is integrated.

A sample fixes the strengths, sizes and dead loads, and so the snow that each member can bear; its
chance of failure is that of more snow. Where weak steel governs instead, plain samples would miss the
tail. So each piece in turn draws its strength where its failures lie, with a weight that undoes the
bias, and is charged with its share of the system's failures. The points are fixed, so results move
smoothly with the inputs. That, and the integration, make this another method than the solvers' samplers.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

from relwidgets._common.arrays import Array, Values, plain
from relwidgets._common.interrupt import checkpoint
from relwidgets.model.distributions.families import Gumbel

from .structure import RoofTruss, members_of
from .tubes import phi

REPLICATES = 8  # independent copies of the point set; their scatter gives the interval
_POINTS = 127
#: Above this pf, 0.997, too few samples survive, and β is only an upper bound.
NEARLY_SURE = 1 - 3 / (REPLICATES * _POINTS)
_LATTICE = (1, 24, 59, 19, 33, 37)  # for the strength, t, roofing, purlins, h and b of the piece in turn
#: Strengths are followed down to this many standard deviations, so β ends here on either side.
BETA_REACH = 14.0
_EDGES = np.linspace(-BETA_REACH, 6, 101)  # cells of the standardised strength
_EDGE_PROBABILITIES = ndtr(_EDGES)
_CELL_PROBABILITIES = np.diff(_EDGE_PROBABILITIES)
_COMMON = 0.25  # above this pf, failures are no tail and plain samples are the better estimate
_TINY = 1e-300


@dataclass(frozen=True)
class Estimates:
    """pf with its 95 % interval, as arrays of one shape."""

    pf: Array
    low: Array
    high: Array

    @property
    def beta(self) -> Array:
        """Only a bound where no sample can fail, or nearly all must."""
        return beta_of(np.minimum(np.where(self.pf == 0, self.high, self.pf), NEARLY_SURE))


def beta_of(pf: Values) -> Values:
    """β, kept within the reach of the samples so that it is always finite."""
    return plain(np.clip(0.0 - ndtri(pf), -BETA_REACH, BETA_REACH))


@lru_cache(maxsize=16)
def _points(pieces: int, replicates: int) -> tuple[Array, Array]:
    """Shifted and folded lattices for one piece and the loads, and Latin hypercubes for all the others."""
    rng = np.random.default_rng(1)
    steps = np.arange(_POINTS)
    lattice = np.multiply.outer(_LATTICE, steps)[:, None] / _POINTS
    folded = 1 - np.abs(2 * ((lattice + rng.random((len(_LATTICE), REPLICATES, 1))) % 1) - 1)
    shape = (4, pieces, REPLICATES, _POINTS)
    cubes = (rng.permuted(np.broadcast_to(steps, shape), axis=-1) + rng.random(shape)) / _POINTS
    return folded[:, :replicates].reshape(len(_LATTICE), -1), cubes[:, :, :replicates].reshape(4, pieces, -1)


@lru_cache(maxsize=16)
def _rows(groups: tuple[int, ...]) -> list[Array]:
    return [np.flatnonzero(np.equal(groups, group)) for group in range(max(groups) + 1)]


class _Bars:
    """Members with sampled sizes and dead loads, gathered in groups that each have one strength."""

    def __init__(
        self, roof: RoofTruss, groups: Array, sizes: tuple[Array, Array], dead: Array | float
    ) -> None:
        own_weight, per_load = members_of(roof).forces[:, :, None]
        self.groups = groups
        self.rows = _rows(tuple(groups.tolist()))
        self.area, slenderness = sizes
        # Forces count in the direction in which the snow pushes them; φ acts only on compression.
        self.force = np.where(per_load < 0, -1, 1) * (own_weight + per_load * dead)
        self.slenderness = np.where(per_load < 0, slenderness, 0.0)
        self.opposite = np.where(per_load < 0, 0.0, slenderness) if (self.force < 0).any() else None
        self.per_force = 1 / np.maximum(np.abs(per_load), 1e-30)

    def bearable(self, strengths: Array) -> Array:
        """The snow that each group can bear; at most zero if it fails under the bare roof."""
        fy = strengths[self.groups]
        squash = fy * self.area
        snow = (squash * phi(self.slenderness * fy) - self.force) * self.per_force
        if self.opposite is not None:
            snow = np.where((self.force < 0) & (squash * phi(self.opposite * fy) <= -self.force), 0.0, snow)
        return np.array([snow[rows[0]] if len(rows) == 1 else snow[rows].min(axis=0) for rows in self.rows])


class Sampler:
    """Samples of one truss, suited to the ages from `first` to `last`."""

    def __init__(self, roof: RoofTruss, first: float, last: float, replicates: int = REPLICATES) -> None:
        self.roof, self.last, self.replicates = roof, last, replicates
        self.ages = [last] if first == last else [first, (first + last) / 2, last]
        self.piece_of, self.sizes_at = members_of(roof).piece_of, members_of(roof).sizes_at
        self.pieces = int(self.piece_of.max()) + 1
        own, self.others = _points(self.pieces, replicates)
        self.strength_shares, self.sizes = own[0], self.sizes_at(own[[4, 5, 1]])
        self.dead = roof.roofing.from_u(ndtri(own[2])) + roof.purlins.from_u(ndtri(own[3]))

    def members(self) -> Estimates:
        """Each member's annual pf at the last age. All use the same points, so mirror images agree."""
        bars, u, weights = self._in_turn(np.arange(len(self.roof.sections)))
        terms = weights * self._chance(bars, u, self.last)
        # Dividing by the weights' mean keeps a certain failure at exactly 1.
        common = terms.mean(axis=-1, keepdims=True) > _COMMON
        return self._estimate(np.where(common, terms / weights.mean(axis=-1, keepdims=True), terms))

    def system(self, ages: Array, years: Array) -> tuple[Estimates, Estimates]:
        """The annual pf at each age, and the pf up to it when each age stands for so many `years`."""
        piece_of = self.piece_of
        bars, u, weights = self._in_turn(piece_of)
        usual_bars = _Bars(self.roof, piece_of, self.sizes_at(self.others[1:, piece_of]), self.dead)
        usual_u = ndtri(self.others[0])

        def chances(age: float) -> tuple[Array, Array]:
            return self._chance(bars, u, age), self._chance(usual_bars, usual_u, age)

        # Any shares that add up to 1 are unbiased. These keep each piece's term near its own pf.
        own, usual = at_last = chances(self.last)
        weights = weights * (own + _TINY) / (own + _TINY + (1 - np.eye(self.pieces)) @ (usual + _TINY))
        weights = np.vstack([weights, np.ones(len(self.dead))])

        annual, cumulative = [], []
        log_survival = np.zeros(weights.shape)
        for age, span in zip(ages, years, strict=True):
            checkpoint()
            own, usual = at_last if age == self.last else chances(age)
            # A row for each piece in turn with the worst of the others, and a last row of plain samples.
            worst = usual.max(axis=0)
            is_worst = np.arange(self.pieces)[:, None] == usual.argmax(axis=0)
            others = np.where(is_worst, np.where(is_worst, 0.0, usual).max(axis=0), worst)
            chance = np.vstack([np.maximum(own, others), worst])
            annual.append(_system_terms(chance * weights))
            if span:
                with np.errstate(divide="ignore"):
                    log_survival += span * np.log1p(-chance)
            cumulative.append(_system_terms(-np.expm1(log_survival) * weights))
        return self._estimate(np.array(annual)), self._estimate(np.array(cumulative))

    def _chance(self, bars: _Bars, u: Array, age: float) -> Array:
        """Of failure in a year at this age, by group and sample, for the standardised strengths u."""
        strength, snow = self.roof.strength_at(age), self.roof.snow
        bearable = bars.bearable(strength.mean + strength.std * u)
        if type(snow) is Gumbel and snow.std > 0:  # its closed form is much quicker than the way through u
            exceeded = -np.expm1(-np.exp(np.clip((snow.loc - bearable) / snow.scale, -650, 50)))
        else:
            exceeded = snow.sf(bearable)
        return np.where(bearable > 0, exceeded, 1.0)

    def _in_turn(self, groups: Array) -> tuple[_Bars, Array, Array]:
        """The bars, and each group's standardised strengths and their weights."""
        cells = self._cell_shares(groups)
        edges = np.hstack([np.zeros((len(cells), 1)), np.cumsum(cells, axis=1)])
        order = np.argsort(self.strength_shares)  # searching in order is several times quicker
        ascending = self.strength_shares[order]
        u, weights = np.empty((2, len(cells), len(order)))
        for group, (row, ratios) in enumerate(zip(edges, _CELL_PROBABILITIES / cells, strict=True)):
            u[group, order] = ndtri(np.interp(ascending, row, _EDGE_PROBABILITIES))
            weights[group, order] = ratios[np.searchsorted(row[1:-1], ascending)]
        return _Bars(self.roof, groups, self.sizes, self.dead), u, weights

    def _cell_shares(self, groups: Array) -> Array:
        """How to spread each group's samples over the cells: as its failures are, and a few as usual."""
        u = np.broadcast_to(_EDGES, (groups.max() + 1, len(_EDGES)))
        shares = 0.05 * _CELL_PROBABILITIES
        # A typical bar under typical loads, and a thin one under heavy loads.
        for size, dead_u, part in ((0.5, 0.0, 0.6), (0.0, 2.0, 0.35)):
            dead = self.roof.roofing.from_u(dead_u) + self.roof.purlins.from_u(dead_u)
            bars = _Bars(self.roof, groups, self.sizes_at(np.full(3, size)), dead)
            for age in self.ages:
                chance = self._chance(bars, u, age) + 1e-200
                failures = np.maximum(chance[:, :-1], chance[:, 1:]) * _CELL_PROBABILITIES
                shares = shares + part / len(self.ages) * failures / failures.sum(axis=1, keepdims=True)
        return shares / shares.sum(axis=1, keepdims=True)

    def _estimate(self, terms: Array) -> Estimates:
        """From each sample's term, by row."""
        means = terms.reshape(len(terms), self.replicates, _POINTS).mean(axis=-1)
        pf = means.mean(axis=1)
        # The replicates are skewed, so Student's 95 % would cover too seldom; his 99 % is taken instead.
        half = stdtrit(self.replicates - 1, 0.995) * means.std(axis=1, ddof=1) / np.sqrt(self.replicates)
        # Where a few samples carry the estimate, their scatter says little: allow for three more as heavy.
        heaviest = terms.max(axis=1)
        few = terms.sum(axis=1) <= 20 * heaviest
        unseen = np.where(few, 3 * np.where(heaviest > 0, heaviest, 1) / terms.shape[1], 0.0)
        high = pf + half + unseen + self.pieces * _EDGE_PROBABILITIES[0]
        low = np.minimum(pf - half - unseen, 1 - 3 / terms.shape[1])  # survivors may be unseen too
        return Estimates(*(np.clip(values, 0, 1) for values in (pf, low, high)))


def _system_terms(rows: Array) -> Array:
    return rows[-1] if rows[-1].mean() > _COMMON else rows[:-1].sum(axis=0)
