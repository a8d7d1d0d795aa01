"""Adaptive importance sampling: the density is learnt from the failures themselves."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.counting import with_evaluations
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.rays import radius
from relwidgets.solvers.functions import again_if_misled

from .clusters import effective_count, fit_mixture
from .design_points import DesignPointFinder, spread_out
from .estimate import SamplingResult, log
from .event import Event, Seed, portions, prepared
from .importance import MixturePart, WeightedSample, around, blend, sampled, wide
from .mixture import Component, Mixture, round_component
from .modes import Mode
from .subset import descend_levels, walk

ADAPTIVE = "Adaptive importance sampling"
SUBSET_SIZE = 2000
_SCALES = (1.4, 2, 2.8, 4, 6, 9, 14)
_WALK = 40
_PATCHED_DIMENSIONS = 40
_MAX_ANCHORS = 400
_AUDIT_SCALES = (1, 1.6, 2.4)
_THIN = 0.1  # a region this narrow is lost again, even if following g has stumbled on it
_REACHED = 0.2  # the part of a mode's probability that following g must have found
_NEGLECTED, _UNSEEN = 60, 500  # a sample's weight over pf


@with_evaluations
@again_if_misled
def adaptive_sampling(problem: Problem, n: int = 50_000, *, seed: Seed = None) -> SamplingResult:
    """Importance sampling from a density that is learnt from trial runs.

    It suits limit states with corners, jumps or many failure regions.

    Parameters
    ----------
    problem : Problem
        A single problem.
    n : int
        The number of fresh samples drawn after the trial runs, at least 100.
    seed : int or numpy.random.Generator, optional
        Makes the result repeatable.

    Returns
    -------
    SamplingResult
        Its interval is Fay and Feuer's, from the weights.

    References
    ----------
    Fay and Feuer (1997).

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.solvers import adaptive_sampling
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = adaptive_sampling(problem, seed=1)
    >>> round(result.beta, 1)
    3.0
    """
    n, rng, event = prepared(problem, ADAPTIVE, n, seed)
    density = DensityBuilder(event, rng, DesignPointFinder(problem)).learn()
    return sampled(problem, ADAPTIVE, event, density, rng, n)


def _with_twins(fitted: Mixture, share: float) -> list[MixturePart]:
    """A narrow component gives huge weights in its tails, so each has a wider twin and one of unit width."""
    shares = fitted.shares + 0.2 / len(fitted.components)
    own = fitted.components
    wider = [replace(each, scale=_widened(each.scale), stretch=_widened(each.stretch)) for each in own]
    unit = [round_component(each.mean) for each in own]
    return [(0.4 * share, own, shares), (0.3 * share, wider, shares), (0.3 * share, unit, shares)]


def _widened(widths: Array) -> Array:
    """The narrowest few are doubled. Widening all of many would spread the samples too thin."""
    narrowest = widths <= np.sort(widths)[:3].max(initial=0)
    return np.where(narrowest & (widths < 0.6), 2 * widths, widths)


def _scatter(event: Event, rng: np.random.Generator, n: int) -> Array:
    """Points of the event found without g's values, by widening the distributions until enough fail."""
    walkers = 200 + 2 * event.dimension
    u = np.empty((event.dimension, 0))
    blocks = [event.draw(rng, size) for size in portions(n, event.block)]
    for scale, block in itertools.product(_SCALES, blocks):
        if u.shape[1] < walkers:
            far = scale * block
            u = np.hstack([u, far.compress(event.clearance(far) <= 0, axis=1)])[:, :walkers]
    return _walked(event, rng, u)


def _walked(event: Event, rng: np.random.Generator, u: Array) -> Array:
    """Let each point of the event drift to the likeliest part of its own region."""
    clearance, step = np.zeros(u.shape[1]), np.full(u.shape[1], 0.3)
    for _ in range(_WALK if u.size else 0):
        u, clearance, moved = walk(event, rng, u, clearance, step, 0.0)
        step = np.minimum(0.9, step * np.where(moved, 1.3, 0.85))
    return u


def _drawn_in(event: Event, u: Array) -> Array:
    """Move points of the event towards the origin, one variable at a time, as far as they stay in it."""
    u, columns = u.copy(), np.arange(u.shape[1])
    for factor, rows in itertools.product((0.0, 0.5, 0.8, 0.9, 0.95), np.argsort(np.abs(u), axis=0)):
        trial = u.copy()
        trial[rows, columns] *= factor
        u = np.where(event.clearance(trial) <= 0, trial, u)
    return u


def _thinned(u: Array, most: int) -> Array:
    return u[:, :: 1 + u.shape[1] // most]


def _excess(points: Array) -> float:
    """How far out the points lie, less what the dimension alone accounts for."""
    return math.sqrt(max(float(np.median(radius(points))) ** 2 - len(points), 4.0))


class DensityBuilder:
    """Builds a sampling density from every clue to where the event lies, and improves it by its samples.

    The clues are the design points, subset simulation, which follows g, and a wide scatter, which does not.
    """

    def __init__(self, event: Event, rng: np.random.Generator, finder: DesignPointFinder) -> None:
        self.event, self.rng = event, rng
        self.size = int(np.clip(1_000_000 // event.dimension, 4000, 16_000))  # of a trial run
        self.subset = descend_levels(event, rng, SUBSET_SIZE, levels=12)
        scattered = _scatter(event, rng, self.size)
        self._clues = np.hstack([_thinned(self.subset.points, 200), scattered])
        self._anchors = np.empty((event.dimension, 0))  # centres of unit components that every density keeps
        if finder.median_fails == event.survival:
            finder.follow(self._clues)
            corners = finder.crossings[:, radius(finder.crossings) < finder.nearest + 1.5]
            self._anchors = np.hstack([finder.centres, corners[:, spread_out(corners, 12, cosine=0.9)]])
        clues = [(u, worth) for u, worth in ((self.subset.points, 0.3), (scattered, 1.0)) if u.size]
        self._first = [fit_mixture(u, np.ones(u.shape[1]), worth=worth) for u, worth in clues]
        self._distance = min([*radius(self._anchors), *(_excess(u) for u, _ in clues)], default=math.inf)
        self._fitted: set[Component] = set()
        self._of_modes: list[Component] = []  # which every density keeps too
        self._log_p = -math.inf  # the latest estimate

    def add_modes(self, modes: Sequence[Mode]) -> Array:
        """Before `learn`, take the thin modes and those that g missed as clues. Gives points of all."""
        for mode in modes:
            reached = np.count_nonzero(mode.event.clearance(self.subset.points) <= 0)
            log_share = log(reached / max(self.subset.points.shape[1], 1))
            is_thin = mode.component is not None and mode.component.stretch.min() < _THIN
            if is_thin or self.subset.log_p + log_share < mode.estimate.log_p + math.log(_REACHED):
                self._clues = np.hstack([self._clues, _thinned(mode.points, 400 // len(modes))])
                self._first.append(fit_mixture(mode.points, np.ones(mode.points.shape[1]), worth=0.3))
                self._distance = min(self._distance, _excess(mode.points))
                self._of_modes += [] if mode.component is None else [mode.component]
        return np.hstack([self._clues[:, :0], *(_thinned(mode.points, 400 // len(modes)) for mode in modes)])

    def learn(self) -> Mixture | None:
        """Improve the density while that pays. None if there is no clue at all."""
        if self._distance == math.inf:
            return None
        parts = [part for fitted in self._first for part in _with_twins(fitted, 0.5 / len(self._first))]
        sample = WeightedSample(self.event, self._offer(0.35, parts)).extend(self.rng, self.size)
        for _ in range(5):
            if sample.sums.effective > 0.03 * sample.sums.n:
                break
            sample = WeightedSample(self.event, self.improved(sample)).extend(self.rng, self.size)
        return self.improved(sample)

    def improved(self, sample: WeightedSample) -> Mixture:
        """A density fitted to the sample. It keeps what served in the old one, to lose no region."""
        if not sample.points.size:
            return sample.density
        self._log_p = sample.estimate.log_p
        u, weights, old = sample.points, sample.weights, sample.density
        if effective_count(weights) < 30:  # a fit would follow one or two samples
            weights = np.minimum(weights, np.sort(weights)[-min(20, weights.size)])
        useful = old.likeliest_shares(u, weights) * [each in self._fitted for each in old.components]
        kept = [i for i in np.argsort(-useful)[:24] if useful[i] > 0.003]
        parts = [(0.15, [old.components[i] for i in kept], useful[kept])]
        parts += _with_twins(fit_mixture(u, weights), 0.55)
        offered = self._offer(0.15, parts)
        if self._patch(offered, sample):
            offered = self._offer(0.3, parts)
        shares = offered.shares + offered.likeliest_shares(u, weights)
        return blend((1.0, offered.components[1:], shares[1:]))

    def audited(self, density: Mixture, known: Array, n: int) -> Mixture:
        """The density, mended where it neglects any of these points or of n more from all around.

        That is the only way to a small island of failure of which g gives no hint.
        """
        found = [self._neglected(density, known, _UNSEEN)]
        for scale, size in zip(itertools.cycle(_AUDIT_SCALES), portions(n, self.event.block)):
            u = scale * self.event.draw(self.rng, size)
            found.append(self._neglected(density, u.compress(self.event.clearance(u) <= 0, axis=1), _UNSEEN))
        u = np.hstack(found)
        if not u.size:
            return density
        u = _walked(self.event, self.rng, u[:, np.resize(self.rng.permutation(u.shape[1]), 300)])
        parts = _with_twins(fit_mixture(u, np.ones(u.shape[1])), 0.4)
        self._fitted |= {component for _, components, _ in parts for component in components}
        density = blend((0.6, density.components[1:], density.shares[1:]), *parts)
        return self.improved(WeightedSample(self.event, density).extend(self.rng, self.size))

    def _neglected(self, density: Mixture, u: Array, ratio: float) -> Array:
        """Those of the points whose weight would exceed pf by this ratio, the heaviest first."""
        log_ratios = density.log_weights(u) - self._log_p
        return u[:, np.argsort(-log_ratios)[: min(200, np.count_nonzero(log_ratios > math.log(ratio)))]]

    def _offer(self, anchored: float, fitted: list[MixturePart]) -> Mixture:
        self._fitted = {component for _, components, _ in fitted for component in components}
        return blend(
            (anchored, *around(self._anchors)),
            (0.15, *wide(self.event.dimension, self._distance)),
            (0.15, self._of_modes, np.ones(len(self._of_modes))),
            *fitted,
        )

    def _patch(self, density: Mixture, sample: WeightedSample) -> bool:
        """Anchor the known points of the event that the density would hardly ever draw."""
        if self.event.dimension > _PATCHED_DIMENSIONS:  # there one point says too little of its region
            return False
        neglected = self._neglected(density, np.hstack([self._clues, sample.points]), _NEGLECTED)
        before = self._anchors.shape[1]
        for centre in _drawn_in(self.event, neglected).T[:, :, None] if neglected.size else ():
            if self._anchors.shape[1] < _MAX_ANCHORS and not (radius(self._anchors - centre) < 1.5).any():
                self._anchors = np.hstack([self._anchors, centre])
        return self._anchors.shape[1] > before
