"""Importance sampling: around the design points, or from a density learnt from the failures themselves."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.special import log_ndtr, softmax

from ..model.arrays import Array
from ..model.problem import Problem
from .design_points import Survey, spread_out
from .estimate import Estimate, SamplingResult, WeightSums
from .event import Event, Seed, entropy, portions, radius, require_random, sample_count, stream
from .mixture import Bell, Mixture, effective_count, fit_mixture, round_bell
from .subset import descend_levels, walk

PLAIN_SHARE = 0.05  # of every density is the laws' own, so that no weight exceeds 20
_SCALES = (1.4, 2, 2.8, 4, 6, 9, 14)
_WALKERS = 240
_WALK = 40
_KEPT_VALUES = 300_000


@dataclass
class Run:
    """Importance sampling from one density, which can be carried on."""

    event: Event
    density: Mixture
    sums: WeightSums = field(default_factory=WeightSums)
    undefined: WeightSums = field(default_factory=WeightSums)
    _kept: list[tuple[Array, Array]] = field(default_factory=list)

    def extend(self, rng: np.random.Generator, n: int) -> Run:
        for size in portions(n, self.event.block):
            u = self.density.draw(rng, size)
            g = self.event.g(u)
            inside = u[:, self.event.margin_of(g) <= 0]
            log_weights = self.density.log_weights(inside)
            self.sums.add(log_weights, size)
            self.undefined.add(self.density.log_weights(u[:, np.isnan(g)]), size)
            self._keep(rng, inside, log_weights)
        return self

    def _keep(self, rng: np.random.Generator, u: Array, log_weights: Array) -> None:
        """Priority sampling: a bounded set of points, in which the heavy ones are sure to stay."""
        ranks = np.stack([log_weights, log_weights + rng.standard_exponential(log_weights.size)])
        u, ranks = (np.hstack(parts) for parts in zip(*self._kept, (u, ranks), strict=True))
        room = min(3000, _KEPT_VALUES // len(u))
        if u.shape[1] > room:
            best = np.argpartition(-ranks[1], room)[:room]
            u, ranks = u[:, best], ranks[:, best]
            self._floor = float(ranks[1].min())
        self._kept = [(u, ranks)]

    _floor: float = -math.inf

    @property
    def points(self) -> Array:
        return self._kept[0][0]

    @property
    def weights(self) -> Array:
        """Those of `points`, which stand for all the samples in the event."""
        return softmax(np.maximum(self._kept[0][1][0], self._floor)) + 1e-100

    @property
    def estimate(self) -> Estimate:
        return self.sums.estimate(plain_share=PLAIN_SHARE)


def _blend(*groups: tuple[float, list[Bell], Array]) -> Mixture:
    """Groups of components, each with its share of the whole, and the standard law among them."""
    groups = tuple(group for group in groups if group[1])
    bells = [bell for _, members, _ in groups for bell in members]
    shares = np.concatenate([share * within / within.sum() for share, _, within in groups])
    shares = np.maximum(shares, 1e-9)
    plain = round_bell(np.zeros(bells[0].mean.size))
    return Mixture([plain, *bells], np.append(PLAIN_SHARE, (1 - PLAIN_SHARE) * shares / shares.sum()))


def _around(centres: Array) -> tuple[list[Bell], Array]:
    """Unit bells, shared out mostly as FORM would. Each gets something, as FORM may underrate it."""
    if not centres.size:
        return [], np.empty(0)
    log_pf = log_ndtr(-radius(centres))
    return [round_bell(centre) for centre in centres.T], 0.7 * softmax(log_pf) + 0.3 * softmax(log_pf / 4)


def _wide(dimension: int, distance: float) -> tuple[list[Bell], Array]:
    """Bells about the origin that reach as far as `distance` in every direction."""
    scales = [math.sqrt(1 + reach * distance**2 / dimension) for reach in (0.3, 1)]
    return [round_bell(np.zeros(dimension), scale) for scale in scales], np.ones(2)


def scatter(event: Event, rng: np.random.Generator, n: int) -> Array:
    """Points of the event found with no help from g's values, by widening the laws until enough fail."""
    found: list[Array] = []
    for scale in _SCALES:
        for size in portions(n, event.block):
            u = scale * event.draw(rng, size)
            found.append(u[:, event.margin(u) <= 0][:, :_WALKERS])
        if sum(part.shape[1] for part in found) >= _WALKERS:
            break
    u = np.hstack(found)[:, :_WALKERS]
    margin, step = np.zeros(u.shape[1]), np.full(u.shape[1], 0.3)
    for _ in range(_WALK if u.size else 0):  # each drifts to the likeliest part of its own region
        u, margin, moved = walk(event, rng, u, margin, step, 0.0)
        step = np.minimum(0.9, step * np.where(moved, 1.3, 0.85))
    return u


class Learner:
    """Builds a sampling density from every clue to where the event lies, and improves it by its samples."""

    def __init__(self, event: Event, rng: np.random.Generator, survey: Survey) -> None:
        self.event, self.rng = event, rng
        self.size = int(np.clip(1_000_000 // event.dimension, 4000, 16_000))
        self.subset = descend_levels(event, rng, 2000, levels=12)
        clues = [self.subset.points, scatter(event, rng, self.size)]
        centres = np.empty((event.dimension, 0))
        if survey.median_fails == event.survival:
            survey.follow(np.hstack([clue[:, :: 1 + clue.shape[1] // _WALKERS] for clue in clues]))
            corners = survey.crossings[:, radius(survey.crossings) < survey.nearest + 1.5]
            centres = np.hstack([survey.centres, corners[:, spread_out(corners, 12, cosine=0.9)]])
        self.distance = float(np.hstack([radius(centres), *map(self._excess, clues)]).min(initial=np.inf))
        self.anchors, self.anchor_shares = _around(centres)
        self.first = [
            fit_mixture(clue, np.ones(clue.shape[1]), rng, worth=worth)
            for clue, worth in zip(clues, (0.3, 1.0), strict=True)
            if clue.size
        ]

    def _excess(self, points: Array) -> Array:
        """How far out the points lie, less what the dimension alone accounts for."""
        if not points.size:
            return np.empty(0)
        return np.sqrt([max(float(np.median(radius(points))) ** 2 - len(points), 4.0)])

    def start(self) -> Run | None:
        """A first run; None without any clue."""
        if not math.isfinite(self.distance):
            return None
        groups = [group for fitted in self.first for group in self._with_twins(fitted, 0.5 / len(self.first))]
        wide = _wide(self.event.dimension, self.distance)
        density = _blend((0.35, self.anchors, self.anchor_shares), (0.15, *wide), *groups)
        return Run(self.event, density).extend(self.rng, self.size)

    def improved(self, run: Run) -> Mixture:
        """A density fitted to the run's samples. It keeps a share of the run's own, to lose no region."""
        if not run.points.size:
            return run.density
        u, weights = run.points, run.weights
        if effective_count(weights) < 30:  # a fit would follow one or two samples
            weights = np.minimum(weights, np.sort(weights)[-min(20, weights.size)])
        old = run.density
        useful = old.claims(u, weights)
        kept = np.flatnonzero(useful > 0.1 / max(useful.size, 30))
        density = _blend(
            (0.25, [old.bells[i] for i in kept], useful[kept]),
            (0.1, self.anchors, self.anchor_shares),
            (0.1, *_wide(self.event.dimension, self.distance)),
            *self._with_twins(fit_mixture(u, weights, self.rng), 0.55),
        )
        return density

    @staticmethod
    def _with_twins(fitted: Mixture, share: float) -> list[tuple[float, list[Bell], Array]]:
        """A narrow bell gives huge weights in its tails, so each has a twin of unit width."""
        shares = fitted.shares + 0.2 / len(fitted.bells)
        twins = [round_bell(bell.mean) for bell in fitted.bells]
        return [(0.6 * share, fitted.bells, shares), (0.4 * share, twins, shares)]

    def learn(self) -> Mixture | None:
        """Improve the density while that pays."""
        run = self.start()
        if run is None:
            return None
        for _ in range(5):
            if run.sums.effective > 0.03 * run.sums.n:
                break
            run = Run(self.event, self.improved(run)).extend(self.rng, self.size)
        return self.improved(run)


def _plain(dimension: int) -> Mixture:
    return Mixture([round_bell(np.zeros(dimension))], np.ones(1))


def _sampled(
    method: str, event: Event, density: Mixture | None, rng: np.random.Generator, n: int, *notes: str
) -> SamplingResult:
    sums = Run(event, density or _plain(event.dimension)).extend(rng, n).sums
    estimate = sums.estimate(plain_share=1.0 if density is None else PLAIN_SHARE)
    return event.result(method, estimate, sums.effective, *notes)


def importance_sampling(problem: Problem, n: int = 50_000, *, seed: Seed = None) -> SamplingResult:
    """Sample around all the design points, and weight each sample by how likely it really is."""
    method = "Importance sampling"
    require_random(problem, method)
    n, rng, event = sample_count(n, 100), stream(entropy(seed)), Event(problem)
    event.choose_rarer(rng)
    survey = Survey(problem)
    centres = survey.centres if survey.points else survey.crossings[:, spread_out(survey.crossings, 8)]
    if not centres.size or (survey.median_fails != event.survival and survey.nearest > 0.5):
        note = "No design point marks where failure begins, so the samples were drawn as in crude sampling."
        return _sampled(method, event, None, rng, n, note)
    density = _blend((0.9, *_around(centres)), (0.1, *_wide(event.dimension, survey.nearest)))
    return _sampled(method, event, density, rng, n)


def adaptive_sampling(problem: Problem, n: int = 50_000, *, seed: Seed = None) -> SamplingResult:
    """Learn a sampling density from trial runs, then draw n fresh samples from it."""
    method = "Adaptive importance sampling"
    require_random(problem, method)
    n, rng, event = sample_count(n, 100), stream(entropy(seed)), Event(problem)
    event.choose_rarer(rng)
    return _sampled(method, event, Learner(event, rng, Survey(problem)).learn(), rng, n)
