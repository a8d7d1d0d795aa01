"""The probability of failure by whichever sampler suits the problem, with no tuning."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.limit_state.function import Function
from relwidgets.solvers.sampling.adaptive import ADAPTIVE, SUBSET_SIZE, Learner
from relwidgets.solvers.sampling.design_points import Survey
from relwidgets.solvers.sampling.estimate import Estimate, counted
from relwidgets.solvers.sampling.event import Event, portions, radius, undefined_share
from relwidgets.solvers.sampling.importance import Run
from relwidgets.solvers.sampling.mixture import Mixture
from relwidgets.solvers.sampling.modes import Mode, find_modes
from relwidgets.solvers.sampling.subset import descend_levels, pooled

_AIM = 0.015  # the relative standard error sought
_ENOUGH = 0.025  # puts an error of 10 % four standard errors away
_SLIGHT = 0.03  # a part of pf that may go unseen
_ATTEMPTS = 4
_PILOT = 10_000
_MAX_CRUDE = 300_000
_USUAL_AUDIT = 40_000  # samples; every problem of up to 40 variables gets at least so many


@dataclass(frozen=True)
class Check:
    method: str
    estimate: Estimate  # of failure or, with `survival`, of its complement
    survival: bool
    undefined: float  # the probability that g is NaN
    precise: bool
    points: Array  # some samples of the event
    all_modes: bool = True  # whether each of a formula's modes was looked for
    full_audit: bool = True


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
    if crude.hits * affordable > crude.n / _AIM**2:
        needed = min(affordable, int(crude.n / (crude.hits * _AIM**2)))
        return crude.extend(rng, max(needed, 100_000) - crude.n).check()

    learner = Learner(event, rng, survey)
    modes = find_modes(event, rng, learner.subset.log_p)
    if survey.median_fails == event.survival:
        survey.include([mode.nearest() for mode in modes.found])
    checked = _of_rare_event(learner, modes.found, crude, affordable)
    return replace(checked, all_modes=modes.complete, full_audit=_audit_size(event) >= _USUAL_AUDIT)


def _of_rare_event(learner: Learner, modes: Sequence[Mode], crude: _Crude, affordable: int) -> Check:
    event, rng = learner.event, learner.rng
    known = np.hstack([crude.nearest[event.survival], learner.heed(modes)])
    density = learner.learn()
    if density is None:
        return crude.extend(rng, affordable).check()
    run = _converged(learner, learner.audited(density, known, _audit_size(event)))
    undefined = max(crude.undefined / crude.n, math.exp(run.undefined.estimate().log_p))
    if crude.undefined > 20:  # weights are the better guide only to what is rare
        undefined = undefined_share(event.problem)

    precise = run.estimate.error < _ENOUGH
    best = Check(ADAPTIVE, run.estimate, event.survival, undefined, precise, run.points)
    if _exceeds(crude.check().estimate, run.estimate):  # a region was missed, and it is not so rare
        return crude.extend(rng, 10 * affordable).check()
    if learner.subset.points.size and (
        not precise or _exceeds(pooled([learner.subset], SUBSET_SIZE), run.estimate)
    ):
        best = _second_opinion(event, rng, best)
    if any(_is_left_out(mode, best, run) for mode in modes):
        return replace(best, precise=False)
    return best


def _is_left_out(mode: Mode, best: Check, run: Run) -> bool:
    """Whether the mode alone is clearly likelier than its part in the estimate."""
    share = 1.0
    if best.method == ADAPTIVE and run.points.size:
        share = float(run.weights[mode.event.margin(run.points) <= 0].sum()) + _SLIGHT
    part = best.estimate.times(math.log(share))
    return _exceeds(mode.estimate, part) or mode.estimate.log_p > part.log_high + math.log(10)


def _audit_size(event: Event) -> int:
    """As many evaluations as cost a few hundredths of a second."""
    g = event.problem._g
    size = min(400_000, 1_600_000 // event.dimension)
    if isinstance(g, Function):  # whose cost is unknown
        return max(size // (4 if g.takes_arrays else 16), min(size, _USUAL_AUDIT))
    return size


def _exceeds(one: Estimate, other: Estimate) -> bool:
    """Samplers of rare events err by missing a region, so only a higher value counts against another."""
    return one.found and one.log_low - 1.5 * one.error > other.log_high


def _converged(learner: Learner, density: Mixture) -> Run:
    """Sample until the estimate is precise, starting anew with a better density if it will not get there."""
    limit = 12 * learner.size
    for attempt in range(_ATTEMPTS):
        run = Run(learner.event, density).extend(learner.rng, 2 * learner.size)
        while run.estimate.error > _AIM and run.sums.n < limit:
            if attempt + 1 < _ATTEMPTS and run.estimate.error * math.sqrt(run.sums.n / limit) > 1.1 * _AIM:
                break
            run.extend(learner.rng, learner.size)
        if run.estimate.error < 1.1 * _AIM:
            break
        density, limit = learner.improved(run), limit + 8 * learner.size
    return run


def _second_opinion(event: Event, rng: np.random.Generator, first: Check) -> Check:
    """Subset simulation at length: slower, but it needs no density that fits the event."""
    size = int(np.clip(800_000 // event.dimension, 4000, 40_000))
    limit = event.n + min(6_000_000, 250_000_000 // event.dimension)
    runs = []
    while True:
        runs.append(descend_levels(event, rng, size, levels=14).without_points())
        estimate = pooled(runs, size)
        if not estimate.found or _exceeds(first.estimate, estimate):
            return first
        agrees = estimate.log_low < first.estimate.log_high
        if agrees and first.precise and (estimate.error < 0.1 or len(runs) > 2):
            return first
        if event.n > limit or (len(runs) > 2 and estimate.error < 0.9 * _ENOUGH):
            break
    if agrees and estimate.error > first.estimate.error:
        return first
    return replace(first, method="Subset simulation", estimate=estimate, precise=estimate.error < _ENOUGH)
