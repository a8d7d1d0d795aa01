"""The probability of failure by whichever sampler suits the problem, with no tuning."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..model.arrays import Array
from .design_points import Survey
from .estimate import Estimate, counted
from .event import Event, portions, radius
from .importance import Learner, Run
from .mixture import Mixture
from .subset import descend_levels, pooled

_AIM = 0.0125  # the relative standard error sought
_ENOUGH = 0.025  # puts an error of 10 % four standard errors away
_PILOT = 10_000
_MAX_CRUDE = 300_000


@dataclass(frozen=True)
class Check:
    method: str
    estimate: Estimate  # of failure or, with `survival`, of its complement
    survival: bool
    undefined: float  # the probability that g is NaN
    precise: bool
    points: Array  # some samples of the event


class _Crude:
    """Crude sampling that can be carried on, and keeps the nearest samples on both sides."""

    def __init__(self, event: Event) -> None:
        self.event = event
        self.n = self.failures = self.undefined = 0
        self.nearest = {side: np.empty((event.dimension, 0)) for side in (False, True)}

    def extend(self, rng: np.random.Generator, n: int) -> _Crude:
        for size in portions(n, self.event.block):
            u = self.event.draw(rng, size)
            g = self.event.g(u)
            self.n += size
            self.failures += int(np.count_nonzero(g <= 0))
            self.undefined += int(np.count_nonzero(np.isnan(g)))
            side = self.survival
            both = np.hstack([self.nearest[side], u[:, g > 0 if side else g <= 0]])
            self.nearest[side] = both[:, np.argsort(radius(both))[:200]]
        return self

    @property
    def survival(self) -> bool:
        return 2 * self.failures > self.n

    @property
    def hits(self) -> int:
        return min(self.failures, self.n - self.failures)

    def check(self) -> Check:
        estimate = counted(self.hits, self.n)
        undefined, points = self.undefined / self.n, self.nearest[self.survival]
        return Check("Monte Carlo", estimate, self.survival, undefined, estimate.error < _ENOUGH, points)


def check(survey: Survey, rng: np.random.Generator) -> Check:
    """Crude sampling where that will do; else importance sampling, held against subset simulation."""
    event = Event(survey.problem)
    crude = _Crude(event).extend(rng, _PILOT)
    event.survival = crude.survival
    affordable = min(_MAX_CRUDE, 12_000_000 // event.dimension)
    if crude.hits * affordable > crude.n / (0.8 * _ENOUGH) ** 2:
        needed = min(affordable, int(crude.n / (crude.hits * _AIM**2)))
        return crude.extend(rng, max(needed, 100_000) - crude.n).check()

    learner = Learner(event, rng, survey)
    density = learner.learn()
    if density is None:
        return crude.extend(rng, affordable).check()
    run = _converged(learner, density)
    undefined = crude.undefined / crude.n
    if crude.undefined < 100:
        undefined = max(undefined, math.exp(run.undefined.estimate().log_p))

    # Importance sampling errs by missing a region, so only a higher value from elsewhere counts against it.
    rivals = (crude.check().estimate, pooled([learner.subset], 2000))
    contradicted = any(
        rival.log_low - 1.5 * rival.error > run.estimate.log_high for rival in rivals if rival.found
    )
    precise = run.estimate.error < _ENOUGH and not contradicted
    best = Check("Adaptive importance sampling", run.estimate, event.survival, undefined, precise, run.points)
    if precise or not learner.subset.points.size:
        return best
    return _second_opinion(event, rng, best)


def _converged(learner: Learner, density: Mixture) -> Run:
    """Sample until the estimate is precise, starting anew with a better density if it will not get there."""
    limit = 12 * learner.size
    for attempt in range(3):
        run = Run(learner.event, density).extend(learner.rng, 3 * learner.size)
        while run.estimate.error > _AIM and run.sums.n < limit:
            if attempt < 2 and run.estimate.error * math.sqrt(run.sums.n / limit) > 0.8 * _ENOUGH:
                break
            run.extend(learner.rng, learner.size)
        if run.estimate.error < 0.8 * _ENOUGH:
            break
        density, limit = learner.improved(run), 2 * limit
    return run


def _second_opinion(event: Event, rng: np.random.Generator, first: Check) -> Check:
    """Subset simulation at length: slower, but it needs no density that fits the event."""
    size = int(np.clip(800_000 // event.dimension, 4000, 40_000))
    limit = event.n + min(6_000_000, 250_000_000 // event.dimension)
    runs = []
    while event.n < limit:
        runs.append(descend_levels(event, rng, size, levels=14).without_points())
        estimate = pooled(runs, size)
        if not estimate.found or (len(runs) > 2 and estimate.error < 0.9 * _ENOUGH):
            break
    higher = first.estimate.log_low - first.estimate.error > estimate.log_high + estimate.error
    if higher or (estimate.error > first.estimate.error and estimate.log_low < first.estimate.log_high):
        return first
    precise = estimate.error < 1.4 * _ENOUGH
    return Check("Subset simulation", estimate, first.survival, first.undefined, precise, first.points)
