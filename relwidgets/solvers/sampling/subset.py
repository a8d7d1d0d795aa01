"""Subset simulation: a rare event as a chain of likelier ones, each sampled by Markov chains."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from relwidgets._common.arrays import Array, product
from relwidgets.model.counting import with_evaluations
from relwidgets.model.problem import Problem
from relwidgets.solvers.functions import again_if_misled

from .estimate import TAIL, Estimate, SamplingResult, counted
from .event import Event, Seed, prepared

_CHAIN = 10  # states in a chain, so that each level keeps a tenth
_ACCEPTANCE = 0.4
_MAX_LEVELS = 40
_RUN_VALUES = 4_000_000  # samples times variables that one run holds


@dataclass(frozen=True)
class Descent:
    """One run. `points` are its samples in the event; there are none if it got stuck on the way."""

    log_p: float
    variance: float  # of log_p
    families: float  # the effective number of first samples from which the last ones descend
    points: Array

    def without_points(self) -> Descent:
        return replace(self, points=np.empty((0, 0)))


def walk(
    event: Event,
    rng: np.random.Generator,
    u: Array,
    clearance: Array,
    step: Array | float,
    level: float,
    axes: Array | None = None,
) -> tuple[Array, Array, Array]:
    """One Markov step that keeps the normal distribution, given clearance <= level, in any dimension.

    With orthonormal `axes` as columns, `step` may hold a row for each.
    """
    trial = event.draw(rng, u.shape[1])
    trial *= step
    trial += np.sqrt(1 - np.square(step)) * (u if axes is None else product(axes.T, u))
    trial = trial if axes is None else product(axes, trial)
    trial_clearance = event.clearance(trial)
    moved = trial_clearance <= level
    return np.where(moved, trial, u), np.where(moved, trial_clearance, clearance), moved


def descend_levels(
    event: Event, rng: np.random.Generator, n: int, *, levels: int = _MAX_LEVELS, shaped: Sequence[int] = ()
) -> Descent:
    """The chains' steps follow the samples' shape in the variables `shaped`, and are round in the others."""
    u = event.draw(rng, n)
    clearance, family = event.clearance(u), np.arange(n)
    log_p, step = 0.0, 0.8
    for _ in range(levels):
        level = _next_level(clearance)
        if level is None or level <= 0:
            break
        seeds = np.flatnonzero(clearance <= level)
        log_p += math.log(seeds.size / clearance.size)
        axes, widths = _shape(u[:, seeds], shaped) if 0 < 3 * len(shaped) < seeds.size else (None, 1.0)
        seeds = np.resize(rng.permutation(seeds), n // _CHAIN)
        states, clearances, family = [u[:, seeds]], [clearance[seeds]], np.tile(family[seeds], _CHAIN)
        for _ in range(_CHAIN - 1):
            state, reached, moved = walk(event, rng, states[-1], clearances[-1], step * widths, level, axes)
            step = min(1.0, step * math.exp(moved.mean() - _ACCEPTANCE))
            states.append(state)
            clearances.append(reached)
        u, clearance = np.hstack(states), np.concatenate(clearances)

    inside = clearance <= 0
    if not inside.any():
        return Descent(-math.inf, 0.0, 0.0, u[:, inside])
    # Samples with one ancestor are dependent, however long ago they parted; others are not.
    concentration = float(np.square(np.bincount(family[inside]) / inside.sum()).sum())
    variance = max(concentration - 1 / n, 0.0)
    return Descent(log_p + math.log(inside.mean()), variance, 1 / concentration, u[:, inside])


def _shape(u: Array, shaped: Sequence[int]) -> tuple[Array, Array]:
    """Axes, and the points' width along each up to 1: round steps would stall in a region thin one way."""
    axes, widths, block = np.eye(len(u)), np.ones((len(u), 1)), np.ix_(shaped, shaped)
    variances, axes[block] = np.linalg.eigh(np.atleast_2d(np.cov(u[list(shaped)])))
    widths[list(shaped), 0] = np.sqrt(np.clip(4 * variances, 1e-14, 1))
    return axes, widths


def _next_level(clearance: Array) -> float | None:
    """The lowest tenth's upper end or, where g is flat there, the value below; None if there is none."""
    level = float(np.partition(clearance, clearance.size // _CHAIN - 1)[clearance.size // _CHAIN - 1])
    if level <= 0 or np.mean(clearance <= level) < 0.9:
        return level
    lower = clearance[clearance < level]
    return float(lower.max()) if lower.size else None


def pooled(runs: list[Descent], n: int) -> Estimate:
    """The mean of independent runs of n samples a level."""
    log_p = np.array([run.log_p for run in runs])
    if log_p.max() == -math.inf:
        # The chains may have followed g away from a failure region: only the first samples give a bound.
        return counted(0, n * len(runs))
    shares = np.exp(log_p - log_p.max())
    mean = float(log_p.max() + math.log(shares.mean()))
    shares /= shares.sum()
    variance = float(np.square(shares) @ [run.variance for run in runs])
    if len(runs) > 1:
        variance = max(variance, float(shares.var(ddof=1)) * len(runs))
    families = sum(run.families for run in runs)
    error, t = math.sqrt(variance + 1 / n**2), float(stdtrit(max(families - 1, 1), 1 - TAIL))
    # Upwards it reaches further, since a run that misses a heavy family also underrates its own error.
    return Estimate(mean, mean - t * error, min(mean + (t + 0.8) * error, 0.0))


@with_evaluations
@again_if_misled
def subset_simulation(problem: Problem, n: int = 20_000, *, seed: Seed = None) -> SamplingResult:
    """Subset simulation: failure is approached in levels, each ten times rarer than the last.

    It suits many variables, as long as g falls towards the failure region.

    Parameters
    ----------
    problem : Problem
        A single problem.
    n : int
        The number of samples a level, at least 100.
    seed : int or numpy.random.Generator, optional
        Makes the result repeatable.

    Returns
    -------
    SamplingResult
        Its interval allows for the dependence between samples that have one ancestor.

    References
    ----------
    Au and Beck (2001).

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.solvers import subset_simulation
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = subset_simulation(problem, 100_000, seed=1)
    >>> round(result.beta, 1)
    3.0
    """
    method = "Subset simulation"
    n, rng, event = prepared(problem, method, n, seed)
    event.restart_count()
    repeats = -(-n * event.dimension // _RUN_VALUES)
    size = n // repeats
    runs = [descend_levels(event, rng, size).without_points() for _ in range(repeats)]
    return event.result(problem, method, pooled(runs, size), sum(run.families for run in runs))
