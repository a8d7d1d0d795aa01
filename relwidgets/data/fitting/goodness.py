"""The Kolmogorov–Smirnov test, for a distribution that was fitted to the values that it is tested on."""

import math

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.empirical import MIN_VALUES, plotting_positions
from relwidgets.model.distributions.families import GEV, Frechet, Gamma, Gumbel, GumbelMin, Lognormal, Weibull

from .estimators import Flags, estimate, is_possible, law_with
from .kaplan_meier import certainty, draw_limits, in_order, steps

_RESAMPLES = 999
_FEWEST_RESAMPLES, _MOST_VALUES_DRAWN = 199, 1_000_000
_LARGEST_RESAMPLE = 200  # beyond it √n·D is distributed much the same, so a longer record costs no more
_LARGEST_IF_SKEWED = 20_000  # by moments, which a long tail keeps from settling
_SKEWED = (Lognormal, Gumbel, Gamma, Weibull, Frechet, GumbelMin, GEV)
_LARGEST_IF_CENSORED, _FAILURES_WANTED = 2000, 100  # a resample grows to hold enough failures
_MOST_VALUES_SEARCHED = 100_000  # each costs some forty evaluations of the likelihood


def ks_distance(
    ordered: Array, censored: Flags, distribution: Distribution, *, weighted: bool = False
) -> Values:
    """With run-outs, from the Kaplan–Meier steps, as far as the last value.

    The last few steps are then large and erratic, and would decide the test unless they are `weighted` down.
    """
    fitted, n = distribution.cdf(ordered), ordered.shape[-1]
    if censored is None:
        return np.abs(fitted - plotting_positions(n)).max(axis=-1) + 0.5 / n
    before, after = steps(censored)
    return (np.maximum(fitted - before, after - fitted) * (certainty(censored) if weighted else 1)).max(
        axis=-1
    )


def can_be_tested(censored: Flags) -> bool:
    """Whether a resample of affordable size has enough failures to stand for the record."""
    if censored is None or censored.size <= _LARGEST_IF_CENSORED:
        return True
    return bool((~censored).mean() * _LARGEST_IF_CENSORED >= _FAILURES_WANTED / 2)


def ks_p_value(values: Array, censored: Flags, distribution: Distribution, method: str, seed: int) -> float:
    """The share of samples from the fitted distribution that lie as far from their own fits.

    With run-outs, the samples are stopped at limits like those of the real tests.
    """
    if not can_be_tested(censored):
        return math.nan
    law, n = type(distribution), values.size
    bounds = getattr(distribution, "bounds", None)
    size = min(n, _LARGEST_IF_SKEWED if method == "moments" and law in _SKEWED else _LARGEST_RESAMPLE)
    if censored is not None:
        size = min(n, max(size, math.ceil(_FAILURES_WANTED / (~censored).mean())), _LARGEST_IF_CENSORED)
    searched = censored is not None or (law is GEV and method == "mle")
    affordable = (_MOST_VALUES_SEARCHED if searched else _MOST_VALUES_DRAWN) // size - 1
    resamples = min(_RESAMPLES, max(affordable, _FEWEST_RESAMPLES))
    rng = np.random.default_rng(seed)
    samples, flags = np.sort(distribution.sample((resamples, size), rng)), None
    if censored is not None:
        limits = draw_limits(values, censored, samples.shape, rng)
        samples, flags = in_order(np.minimum(samples, limits), samples > limits)
        enough = (~flags).sum(axis=1) >= MIN_VALUES  # as the real sample had to have
        samples, flags = samples[enough], flags[enough]
    found = estimate(samples, flags, law, method, bounds)
    usable = is_possible(found, law, bounds)
    if usable.sum() < resamples / (4 if searched else 2):
        return math.nan
    refitted = law_with(law, method, bounds, *(column[usable] for column in found))
    distances = ks_distance(
        samples[usable], None if flags is None else flags[usable], refitted, weighted=True
    )
    ks = ks_distance(values, censored, distribution, weighted=True)
    as_far = _scaled(distances, size) >= _scaled(ks, n) - 1e-9
    return float((as_far.sum() + 1) / (as_far.size + 1))


def _scaled(distance: Values, n: int) -> Values:
    """√n·D with Bolshev's correction, which makes its distribution nearly independent of n."""
    return (6 * n * distance + 1) / (6 * math.sqrt(n))
