"""The Kolmogorov–Smirnov test, for a distribution that was fitted to the values that it is tested on."""

import math

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.empirical import plotting_positions
from relwidgets.model.distributions.families import Gamma, Gumbel, Lognormal, Weibull

from .estimators import estimate, is_possible, law_with

_RESAMPLES = 999
_FEWEST_RESAMPLES, _MOST_VALUES_DRAWN = 199, 1_000_000
_LARGEST_RESAMPLE = 200  # beyond it √n·D is distributed much the same, so a longer record costs no more
_LARGEST_IF_SKEWED = 20_000  # by moments, which a long tail keeps from settling


def ks_distance(ordered: Array, distribution: Distribution) -> Values:
    n = ordered.shape[-1]
    return np.abs(distribution.cdf(ordered) - plotting_positions(n)).max(axis=-1) + 0.5 / n


def ks_p_value(ks: float, n: int, distribution: Distribution, method: str, seed: int) -> float:
    """The share of samples from the fitted distribution that lie as far from their own fits."""
    law, bounds = type(distribution), getattr(distribution, "bounds", None)
    skewed = method == "moments" and law in (Lognormal, Gumbel, Gamma, Weibull)
    size = min(n, _LARGEST_IF_SKEWED if skewed else _LARGEST_RESAMPLE)
    resamples = min(_RESAMPLES, max(_MOST_VALUES_DRAWN // size - 1, _FEWEST_RESAMPLES))
    samples = np.sort(distribution.sample((resamples, size), seed))
    mean, std = estimate(samples, law, method, bounds)
    usable = is_possible(mean, std, law, bounds)[:, 0]
    if usable.sum() < resamples / 2:
        return math.nan
    distances = ks_distance(samples[usable], law_with(mean[usable], std[usable], law, bounds))
    as_far = _scaled(distances, size) >= _scaled(ks, n) - 1e-9
    return float((as_far.sum() + 1) / (as_far.size + 1))


def _scaled(distance: Values, n: int) -> Values:
    """√n·D with Bolshev's correction, which makes its distribution nearly independent of n."""
    return (6 * n * distance + 1) / (6 * math.sqrt(n))
