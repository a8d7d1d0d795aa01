"""Importance sampling from a mixture of normal distributions, and the mixture around the design points."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import log_ndtr

from relwidgets._common.arrays import Array
from relwidgets._common.logs import softmax
from relwidgets.model.counting import with_evaluations
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.rays import radius
from relwidgets.solvers.functions import again_if_misled

from .design_points import DesignPointFinder, spread_out
from .estimate import Estimate, SamplingResult, WeightSums
from .event import Event, Seed, portions, prepared
from .mixture import Component, Mixture, round_component

_PLAIN_SHARE = 0.05  # of every density is the distributions' own, so that no weight exceeds 20
_KEPT_VALUES = 300_000
_FEW_SAMPLES = 10_000  # of a Python function: who asks for so few is saving calls

# A share of the whole, some components, and their shares of it.
MixturePart = tuple[float, list[Component], Array]


class WeightedSample:
    """Importance sampling from one density, which can be carried on."""

    def __init__(self, event: Event, density: Mixture) -> None:
        self.event, self.density = event, density
        self.sums, self.undefined = WeightSums(), WeightSums()
        self.points = np.empty((event.dimension, 0))  # a bounded set of the samples in the event
        self._log_weights, self._priorities = np.empty(0), np.empty(0)
        self._floor = -math.inf

    def extend(self, rng: np.random.Generator, n: int) -> WeightedSample:
        for size in portions(n, self.event.block):
            u = self.density.draw(rng, size)
            g = self.event.g(u)
            inside = u.compress(self.event.clearance_of(g) <= 0, axis=1)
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


def blend(*parts: MixturePart) -> Mixture:
    """Sets of components, each with its share of the whole, and the standard distribution among them."""
    parts = tuple(part for part in parts if part[1])
    components = [component for _, members, _ in parts for component in members]
    shares = np.concatenate([share * within / within.sum() for share, _, within in parts])
    shares = np.maximum(shares, 1e-9)
    plain = round_component(np.zeros(components[0].mean.size))
    return Mixture([plain, *components], np.append(_PLAIN_SHARE, (1 - _PLAIN_SHARE) * shares / shares.sum()))


def around(centres: Array) -> tuple[list[Component], Array]:
    """Unit components, shared out mostly as FORM would. Each gets something, as FORM may underrate it."""
    if not centres.size:
        return [], np.empty(0)
    log_pf = log_ndtr(-radius(centres))
    shares = 0.7 * softmax(log_pf) + 0.3 * softmax(log_pf / 4)
    return [round_component(centre) for centre in centres.T], shares


def wide(dimension: int, distance: float) -> tuple[list[Component], Array]:
    """Bells about the origin that reach as far as `distance` in every direction."""
    scales = [math.sqrt(1 + reach * distance**2 / dimension) for reach in (0.3, 1)]
    return [round_component(np.zeros(dimension), scale) for scale in scales], np.ones(2)


def sampled(
    problem: Problem, method: str, event: Event, density: Mixture | None, rng: np.random.Generator, n: int
) -> SamplingResult:
    """The result of n samples from the density or, without one, from the distributions themselves."""
    event.restart_count()
    plain_share = 1.0 if density is None else _PLAIN_SHARE
    density = density or Mixture([round_component(np.zeros(event.dimension))], np.ones(1))
    sums = WeightedSample(event, density).extend(rng, n).sums
    return event.result(problem, method, sums.estimate(plain_share=plain_share), sums.effective)


@with_evaluations
@again_if_misled
def importance_sampling(problem: Problem, n: int = 50_000, *, seed: Seed = None) -> SamplingResult:
    """Importance sampling around all the design points, with each sample weighted by how likely it really is.

    It suits failure that lies around those points, and a costly g: a few thousand samples often do.

    Parameters
    ----------
    problem : Problem
        A single problem.
    n : int
        The number of samples, at least 100. The search for the design points calls g too, and `evaluations`
        counts both. For a Python function and n up to 10,000, that search is a shorter one.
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
    >>> from relwidgets.solvers import importance_sampling
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = importance_sampling(problem, seed=1)
    >>> round(result.beta, 1)
    3.0
    """
    method = "Importance sampling"
    n, rng, event = prepared(problem, method, n, seed)
    finder = DesignPointFinder(problem, frugal=n <= _FEW_SAMPLES and callable(problem.limit_state))
    centres = finder.centres if finder.points else finder.crossings[:, spread_out(finder.crossings, 8)]
    if not centres.size or (finder.median_fails != event.survival and finder.nearest > 0.5):
        note = "No design point marks where failure begins, so the samples were drawn as in crude sampling."
        result = sampled(problem, method, event, None, rng, n)
        return replace(result, notes=(*result.notes, note))
    density = blend((0.9, *around(centres)), (0.1, *wide(event.dimension, finder.nearest)))
    return sampled(problem, method, event, density, rng, n)
