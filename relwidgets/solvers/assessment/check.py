"""The probability of failure by whichever sampler suits the problem, with no tuning."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.limit_state.function import Function
from relwidgets.solvers.approximate.rays import radius
from relwidgets.solvers.sampling.adaptive import ADAPTIVE, SUBSET_SIZE, DensityBuilder
from relwidgets.solvers.sampling.design_points import DesignPointFinder
from relwidgets.solvers.sampling.estimate import Estimate, counted
from relwidgets.solvers.sampling.event import Event, portions, undefined_share
from relwidgets.solvers.sampling.importance import WeightedSample
from relwidgets.solvers.sampling.mixture import Mixture
from relwidgets.solvers.sampling.modes import Mode, find_modes
from relwidgets.solvers.sampling.subset import descend_levels, pooled
from relwidgets.solvers.sampling.tally import Tally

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


class _Crude(Tally):
    """Crude sampling that can be carried on, and keeps the nearest samples on both sides."""

    def __init__(self, event: Event) -> None:
        super().__init__()
        self.event = event
        self.nearest = {side: np.empty((event.dimension, 0)) for side in (False, True)}

    def extend(self, rng: np.random.Generator, n: int) -> _Crude:
        for size in portions(n, self.event.block):
            u = self.event.draw(rng, size)
            g = self.event.g(u)
            self.add(g)
            side = self.survival
            both = np.hstack([self.nearest[side], u[:, g > 0 if side else g <= 0]])
            self.nearest[side] = both[:, np.argsort(radius(both))[:200]]
        return self

    @property
    def survival(self) -> bool:
        return 2 * self.failures > self.n

    def check(self) -> Check:
        estimate = counted(self.rarer, self.n)
        undefined, points = self.undefined / self.n, self.nearest[self.survival]
        return Check("Monte Carlo", estimate, self.survival, undefined, estimate.error < _ENOUGH, points)


def check(finder: DesignPointFinder, rng: np.random.Generator) -> Check:
    """Crude sampling where that will do; else importance sampling, held against subset simulation."""
    event = Event(finder.space)
    crude = _Crude(event).extend(rng, _PILOT)
    event.survival = crude.survival
    affordable = min(_MAX_CRUDE, 12_000_000 // event.dimension)
    if crude.rarer * affordable > crude.n / _AIM**2:
        needed = min(affordable, int(crude.n / (crude.rarer * _AIM**2)))
        return crude.extend(rng, max(needed, 100_000) - crude.n).check()

    builder = DensityBuilder(event, rng, finder)
    modes = find_modes(event, rng.spawn(1)[0], builder.subset.log_p)  # leaves the other samples as they are
    if finder.median_fails == event.survival:
        finder.include([mode.nearest() for mode in modes.found])
    checked = _of_rare_event(builder, modes.found, crude, affordable)
    return replace(checked, all_modes=modes.complete, full_audit=_audit_size(event) >= _USUAL_AUDIT)


def _of_rare_event(builder: DensityBuilder, modes: Sequence[Mode], crude: _Crude, affordable: int) -> Check:
    event, rng = builder.event, builder.rng
    known = np.hstack([crude.nearest[event.survival], builder.add_modes(modes)])
    density = builder.learn()
    if density is None:
        return crude.extend(rng, affordable).check()
    sample = _converged(builder, builder.audited(density, known, _audit_size(event)))
    undefined = max(crude.undefined / crude.n, math.exp(sample.undefined.estimate().log_p))
    if crude.undefined > 20:  # weights are the better guide only to what is rare
        undefined = undefined_share(event.space)

    precise = sample.estimate.error < _ENOUGH
    best = Check(ADAPTIVE, sample.estimate, event.survival, undefined, precise, sample.points)
    if _exceeds(crude.check().estimate, sample.estimate):  # a region was missed, and it is not so rare
        return crude.extend(rng, 10 * affordable).check()
    subset = builder.subset
    if subset.points.size and (not precise or _exceeds(pooled([subset], SUBSET_SIZE), sample.estimate)):
        best = _second_opinion(event, rng, best)
    if any(_is_left_out(mode, best, sample) for mode in modes):
        return replace(best, precise=False)
    return best


def _is_left_out(mode: Mode, best: Check, sample: WeightedSample) -> bool:
    """Whether the mode alone is clearly likelier than its part in the estimate."""
    share = 1.0
    if best.method == ADAPTIVE and sample.points.size:
        share = float(sample.weights[mode.event.clearance(sample.points) <= 0].sum()) + _SLIGHT
    part = best.estimate.times(math.log(share))
    return _exceeds(mode.estimate, part) or mode.estimate.log_p > part.log_high + math.log(10)


def _audit_size(event: Event) -> int:
    """As many evaluations as cost a few hundredths of a second."""
    g = event.space.limit_state
    size = min(400_000, 1_600_000 // event.dimension)
    if isinstance(g, Function):  # whose cost is unknown
        return max(size // (4 if g.takes_arrays else 16), min(size, _USUAL_AUDIT))
    return size


def _exceeds(one: Estimate, other: Estimate) -> bool:
    """Samplers of rare events err by missing a region, so only a higher value counts against another."""
    return one.found and one.log_low - 1.5 * one.error > other.log_high


def _converged(builder: DensityBuilder, density: Mixture) -> WeightedSample:
    """Sample until the estimate is precise, starting anew with a better density if it will not get there."""
    limit = 12 * builder.size
    for attempt in range(_ATTEMPTS):
        sample = WeightedSample(builder.event, density).extend(builder.rng, 2 * builder.size)
        while sample.estimate.error > _AIM and sample.sums.n < limit:
            expected = sample.estimate.error * math.sqrt(sample.sums.n / limit)
            if attempt + 1 < _ATTEMPTS and expected > 1.1 * _AIM:
                break
            sample.extend(builder.rng, builder.size)
        if sample.estimate.error < 1.1 * _AIM:
            break
        density, limit = builder.improved(sample), limit + 8 * builder.size
    return sample


def _second_opinion(event: Event, rng: np.random.Generator, first: Check) -> Check:
    """Subset simulation at length: slower, but it needs no density that fits the event."""
    size = int(np.clip(800_000 // event.dimension, 4000, 40_000))
    limit = event.tally.n + min(6_000_000, 250_000_000 // event.dimension)
    runs = []
    while True:
        runs.append(descend_levels(event, rng, size, levels=14).without_points())
        estimate = pooled(runs, size)
        if not estimate.found or _exceeds(first.estimate, estimate):
            return first
        agrees = estimate.log_low < first.estimate.log_high
        if agrees and first.precise and (estimate.error < 0.1 or len(runs) > 2):
            return first
        if event.tally.n > limit or (len(runs) > 2 and estimate.error < 0.9 * _ENOUGH):
            break
    if agrees and estimate.error > first.estimate.error:
        return first
    return replace(first, method="Subset simulation", estimate=estimate, precise=estimate.error < _ENOUGH)
