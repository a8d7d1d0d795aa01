"""Maximum likelihood for the built-in families, for many samples at once.

Each estimator takes samples along the last axis and gives the mean and the std of each fit,
with that axis kept, so that a whole bootstrap is one call.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import digamma, gammaln, polygamma

from relwidgets._common.arrays import Array, Values
from relwidgets._common.roots import newton
from relwidgets.model.distributions import families
from relwidgets.model.distributions.base import Distribution, is_positive
from relwidgets.model.distributions.families.extreme import GUMBEL_STD, weibull_log_ratio

Moments = tuple[Array, Array]
Bounds = tuple[float, float] | None
METHODS = {"mle": "maximum likelihood", "moments": "moments"}


def _mean(x: Array) -> Array:
    return x.mean(axis=-1, keepdims=True)


def _by_moments(x: Array) -> Moments:
    return _mean(x), x.std(axis=-1, keepdims=True, ddof=1)


def _normal(x: Array) -> Moments:
    return _mean(x), x.std(axis=-1, keepdims=True)


def _lognormal(x: Array) -> Moments:
    log_mean, log_std = _normal(np.log(x))
    mean = np.exp(log_mean + log_std**2 / 2)
    return mean, mean * np.sqrt(np.expm1(log_std**2))


def _gumbel_parameters(x: Array) -> tuple[Array, Array]:
    """loc and scale. The scale solves s = mean(z) − Σz·w/Σw with w = exp(−z/s)."""
    least = x.min(axis=-1, keepdims=True)
    unit = _mean(x - least)
    z = (x - least) / unit

    def excess(scale: Array) -> tuple[Array, Array]:
        weights = np.exp(-z / scale)
        total = _mean(weights)
        centre = _mean(weights * z) / total
        return scale - 1 + centre, 1 + _mean(weights * (z - centre) ** 2) / (total * scale**2)

    start = np.minimum(z.std(axis=-1, keepdims=True) / GUMBEL_STD, 0.9)
    scale = newton(excess, start, 0, 1, tolerance=1e-12)
    return least - unit * scale * np.log(_mean(np.exp(-z / scale))), unit * scale


def _gumbel(x: Array) -> Moments:
    loc, scale = _gumbel_parameters(x)
    return loc + np.euler_gamma * scale, GUMBEL_STD * scale


def _weibull(x: Array) -> Moments:
    loc, t = _gumbel_parameters(-np.log(x))  # −ln x is a Gumbel variable, whose scale is 1/shape
    mean = np.exp(gammaln(1 + t) - loc)
    return mean, mean * np.sqrt(np.expm1(weibull_log_ratio(t)))


def _gamma(x: Array) -> Moments:
    """The shape k solves ln k − ψ(k) = ln mean(x) − mean(ln x)."""
    mean = _mean(x)
    gap = _mean(x / mean - 1 - np.log(x / mean))

    def excess(t: Array) -> tuple[Array, Array]:
        k = 1 / t  # a large one is right from the start, and its terms would cancel
        return np.where(k < 1e5, np.log(k) - digamma(k) - gap, 0), k**2 * polygamma(1, k) - k

    start = 12 * gap / (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap))
    return mean, mean * np.sqrt(newton(excess, start, 0, np.inf, tolerance=1e-15 * gap, steps=5))


def _beta(x: Array) -> Moments:
    """For values between 0 and 1: Newton's method on the two shapes, from the moments."""
    mean, std = _normal(x)
    total = np.maximum(mean * (1 - mean) / std**2 - 1, 1e-3)
    a, b = total * mean, total * (1 - mean)
    log_x, log_rest = _mean(np.log(x)), _mean(np.log1p(-x))
    for _ in range(300):  # two unknowns, so not the shared `newton`
        both, shared = digamma(a + b), polygamma(1, a + b)
        score_a, score_b = log_x - digamma(a) + both, log_rest - digamma(b) + both
        info_a, info_b = polygamma(1, a) - shared, polygamma(1, b) - shared
        determinant = np.where(np.minimum(a, b) < 1e7, info_a * info_b - shared**2, np.inf)
        step_a = (info_b * score_a + shared * score_b) / determinant
        step_b = (info_a * score_b + shared * score_a) / determinant
        damping = 1 / np.maximum(1, -1.25 * np.minimum(step_a / a, step_b / b))  # keeps both positive
        a, b = a + damping * step_a, b + damping * step_b
        if not np.any(np.abs(step_a / a) + np.abs(step_b / b) > 1e-7):
            break
    return a / (a + b), np.sqrt(a * b / (a + b + 1)) / (a + b)


def _uniform(x: Array) -> Moments:
    low, high = x.min(axis=-1, keepdims=True), x.max(axis=-1, keepdims=True)
    return (low + high) / 2, (high - low) / np.sqrt(12)


_BY_LIKELIHOOD: dict[type[Distribution], Callable[[Array], Moments]] = {
    families.Normal: _normal,
    families.Lognormal: _lognormal,
    families.Gumbel: _gumbel,
    families.Gamma: _gamma,
    families.Weibull: _weibull,
    families.Beta: _beta,
    families.Uniform: _uniform,
    families.Exponential: _normal,  # only the mean is used
}


def estimate(samples: Array, law: type[Distribution], method: str, bounds: Bounds) -> Moments:
    low, high = bounds or (0, 1)
    estimator = _BY_LIKELIHOOD[law] if method == "mle" else _by_moments
    with np.errstate(all="ignore"):
        mean, std = estimator((samples - low) / (high - low))
        return low + (high - low) * mean, (high - low) * std


def is_possible(mean: Array, std: Array, law: type[Distribution], bounds: Bounds) -> Array:
    with np.errstate(all="ignore"):
        possible = (np.abs(mean) < 1e150) & (std > 0) & (std < 1e150)
        if bounds:
            return possible & (std**2 * (1 + 1e-12) < (mean - bounds[0]) * (bounds[1] - mean))
        return possible & (std < 1e12 * mean) if is_positive(law) else possible


def law_with(mean: Values, std: Values, law: type[Distribution], bounds: Bounds) -> Distribution:
    if bounds:
        return families.Beta(mean, std=std, bounds=bounds)
    return families.Exponential(mean) if law is families.Exponential else law(mean, std=std)
