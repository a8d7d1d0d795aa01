"""The two samplers that use the distribution of the distance from the origin: χ, of n degrees of freedom."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv

from relwidgets._common.arrays import Array
from relwidgets.model.counting import with_evaluations
from relwidgets.model.problem import Problem
from relwidgets.model.solving import require_random, space_of
from relwidgets.solvers.approximate.rays import cast, narrowed, radius
from relwidgets.solvers.functions import again_if_misled

from .design_points import DesignPointFinder
from .estimate import SamplingResult, WeightSums, counted, log
from .event import Event, Seed, entropy, portions, prepared, sample_count, stream

_SPHERE_SHARE = 0.98  # of the nearest distance found
_LARGEST_RADIUS = 36.0  # the probability beyond it is about to underflow
_RAY_STEP = 0.25
_BISECTIONS = 14
_FEW_RAYS = 30


def _directions(event: Event, rng: np.random.Generator, n: int) -> Array:
    u = event.draw(rng, n)
    return u / radius(u)


def _beyond(dimension: int, distance: Array | float) -> Array:
    return gammaincc(dimension / 2, np.square(distance) / 2)


@with_evaluations
@again_if_misled
def outside_sphere(problem: Problem, n: int = 100_000, *, seed: Seed = None) -> SamplingResult:
    """Sampling only outside the β-sphere, since nothing fails nearer than the nearest design point.

    It suits up to about five variables, and trusts that the nearest point was found.

    Parameters
    ----------
    problem : Problem
        A single problem.
    n : int
        The number of samples, at least 100.
    seed : int or numpy.random.Generator, optional
        Makes the result repeatable.

    Returns
    -------
    SamplingResult
        Its interval is Clopper and Pearson's, times the probability outside the sphere.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.solvers import outside_sphere
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = outside_sphere(problem, seed=1)
    >>> round(result.beta, 1)
    3.0
    """
    method = "Sampling outside the β-sphere"
    require_random(problem, method, single=True)
    n, rng, finder = sample_count(n, 100), stream(entropy(seed)), DesignPointFinder(problem)
    event = Event(space_of(problem), survival=finder.median_fails)
    safe = min(_SPHERE_SHARE * finder.nearest, _LARGEST_RADIUS) if finder.nearest < math.inf else 0.0
    outside = float(_beyond(event.dimension, safe))
    event.g(event.draw(rng, 200))  # to notice if g is undefined inside the sphere
    event.restart_count()
    hits = 0
    for size in portions(n, event.block):
        distance = np.sqrt(2 * gammainccinv(event.dimension / 2, outside * (1 - rng.random(size))))
        hits += int(np.count_nonzero(event.clearance(_directions(event, rng, size) * distance) <= 0))
    effective = hits if safe else min(hits, n - hits)
    return event.result(problem, method, counted(hits, n).times(log(outside)), effective)


@with_evaluations
@again_if_misled
def directional_simulation(problem: Problem, n: int = 5000, *, seed: Seed = None) -> SamplingResult:
    """Directional simulation: the probability of the stretches that fail along random rays from the origin.

    It suits up to about ten variables. It can miss a stretch shorter than 0.25 in standard normal space, or
    a longer one far out.

    Parameters
    ----------
    problem : Problem
        A single problem.
    n : int
        The number of directions, at least 10. Each costs some 40 to 70 evaluations of g.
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
    >>> from relwidgets.solvers import directional_simulation
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = directional_simulation(problem, 20_000, seed=1)
    >>> round(result.beta, 1)
    3.0
    """
    method = "Directional simulation"
    n, rng, event = prepared(problem, method, n, seed, least=10)
    bulk = math.sqrt(event.dimension)
    near = np.arange(max(0.0, bulk - 5), bulk + 8, _RAY_STEP)
    stations = np.append(near, near[-1] * np.array([1.1, 1.25, 1.5, 2, 3]))
    sums, failing, undefined = WeightSums(), 0, 0
    for size in portions(n, event.block):
        directions = _directions(event, rng, size)
        g = cast(event.g, directions, stations)
        failing += int((g <= 0).any(axis=0).sum())
        undefined += int(np.isnan(g).any(axis=0).sum())
        masses = _ray_masses(event, directions, stations, event.clearance_of(g) <= 0)
        sums.add(np.log(masses[masses > 0]), size)
    # A few rays cannot show the spread of their own weights: allow for one through the nearest point.
    nearest = DesignPointFinder(problem).nearest if 0 < sums.effective < _FEW_RAYS else math.inf
    heaviest = _beyond(event.dimension, nearest)
    result = event.result(problem, method, sums.estimate(log_unseen=log(float(heaviest))), sums.effective)
    return replace(result, n=n, failures=failing, undefined=undefined)


def _ray_masses(event: Event, directions: Array, stations: Array, inside: Array) -> Array:
    """The probability of the event along each ray. A stretch between two stations goes unseen."""
    station, ray = np.nonzero(inside[1:] != inside[:-1])
    enters, ends = inside[station + 1, ray], (stations[station], stations[station + 1])
    inner, outer = narrowed(event.clearance, directions[:, ray], *ends, _BISECTIONS, enters)

    # A ray that starts in the event is summed from the inside, so that a small mass is not 1 − (1 − mass).
    distance, sign = (inner + outer) / 2, np.where(enters, 1.0, -1.0)
    within = gammainc(event.dimension / 2, distance**2 / 2)
    steps = sign * np.where(inside[0, ray], -within, _beyond(event.dimension, distance))
    return np.bincount(ray, steps, directions.shape[1]) + (inside[0] & inside[-1])
