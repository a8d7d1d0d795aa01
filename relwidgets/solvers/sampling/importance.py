"""Importance sampling from a mixture of normal laws, and the mixture around the design points."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import log_ndtr, softmax

from relwidgets._common.arrays import Array
from relwidgets.model.problem import Problem
from relwidgets.solvers.functions import again_if_misled

from .design_points import Survey, spread_out
from .estimate import Estimate, SamplingResult, WeightSums
from .event import Event, Seed, entropy, portions, radius, require_random, sample_count, stream
from .mixture import Bell, Mixture, round_bell

_PLAIN_SHARE = 0.05  # of every density is the laws' own, so that no weight exceeds 20
_KEPT_VALUES = 300_000

Group = tuple[float, list[Bell], Array]  # a share of the whole, some components, and their shares of it


class Run:
    """Importance sampling from one density, which can be carried on."""

    def __init__(self, event: Event, density: Mixture) -> None:
        self.event, self.density = event, density
        self.sums, self.undefined = WeightSums(), WeightSums()
        self.points = np.empty((event.dimension, 0))  # a bounded set of the samples in the event
        self._log_weights, self._priorities = np.empty(0), np.empty(0)
        self._floor = -math.inf

    def extend(self, rng: np.random.Generator, n: int) -> Run:
        for size in portions(n, self.event.block):
            u = self.density.draw(rng, size)
            g = self.event.g(u)
            inside = u.compress(self.event.margin_of(g) <= 0, axis=1)
            log_weights = self.density.log_weights(inside)
            self.sums.add(log_weights, size)
            self.undefined.add(self.density.log_weights(u[:, np.isnan(g)]), size)
            self._keep(inside, log_weights, log_weights + rng.standard_exponential(log_weights.size))
        return self

    def _keep(self, u: Array, log_weights: Array, priorities: Array) -> None:
        """Priority sampling, in which the heavy points are sure to stay."""
        new = priorities > self._floor
        u = np.hstack([self.points, u.compress(new, axis=1)])
        log_weights = np.append(self._log_weights, log_weights[new])
        priorities = np.append(self._priorities, priorities[new])
        room = min(3000, _KEPT_VALUES // len(u))
        if priorities.size > room:
            self._floor = float(np.partition(priorities, -room)[-room])
        kept = priorities > self._floor
        self.points = u.compress(kept, axis=1)
        self._log_weights, self._priorities = log_weights[kept], priorities[kept]

    @property
    def weights(self) -> Array:
        """Those with which `points` stand for all the samples in the event."""
        return softmax(np.maximum(self._log_weights, self._floor)) + 1e-100

    @property
    def estimate(self) -> Estimate:
        return self.sums.estimate(plain_share=_PLAIN_SHARE)


def blend(*groups: Group) -> Mixture:
    """Groups of components, each with its share of the whole, and the standard law among them."""
    groups = tuple(group for group in groups if group[1])
    bells = [bell for _, members, _ in groups for bell in members]
    shares = np.concatenate([share * within / within.sum() for share, _, within in groups])
    shares = np.maximum(shares, 1e-9)
    plain = round_bell(np.zeros(bells[0].mean.size))
    return Mixture([plain, *bells], np.append(_PLAIN_SHARE, (1 - _PLAIN_SHARE) * shares / shares.sum()))


def around(centres: Array) -> tuple[list[Bell], Array]:
    """Unit bells, shared out mostly as FORM would. Each gets something, as FORM may underrate it."""
    if not centres.size:
        return [], np.empty(0)
    log_pf = log_ndtr(-radius(centres))
    return [round_bell(centre) for centre in centres.T], 0.7 * softmax(log_pf) + 0.3 * softmax(log_pf / 4)


def wide(dimension: int, distance: float) -> tuple[list[Bell], Array]:
    """Bells about the origin that reach as far as `distance` in every direction."""
    scales = [math.sqrt(1 + reach * distance**2 / dimension) for reach in (0.3, 1)]
    return [round_bell(np.zeros(dimension), scale) for scale in scales], np.ones(2)


def _plain(dimension: int) -> Mixture:
    return Mixture([round_bell(np.zeros(dimension))], np.ones(1))


def sampled(
    method: str, event: Event, density: Mixture | None, rng: np.random.Generator, n: int, *notes: str
) -> SamplingResult:
    event.restart_count()
    sums = Run(event, density or _plain(event.dimension)).extend(rng, n).sums
    estimate = sums.estimate(plain_share=1.0 if density is None else _PLAIN_SHARE)
    return event.result(method, estimate, sums.effective, *notes)


@again_if_misled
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
        return sampled(method, event, None, rng, n, note)
    density = blend((0.9, *around(centres)), (0.1, *wide(event.dimension, survey.nearest)))
    return sampled(method, event, density, rng, n)
