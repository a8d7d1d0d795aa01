"""Estimates for the families that can be fitted, for many samples at once.

Each estimator takes a sample in each row, and the flags of its run-outs or None. It gives the mean and the
std of each fit as columns, so that a whole bootstrap is one call. The most likely Frechet or GEV may have
no moments, so these give a location and a scale instead, and a GEV adds its shape.
"""

from collections.abc import Callable

import numpy as np
from scipy import special
from scipy.special import betainc, betaln, digamma, gammaincc, gammaln

from relwidgets._common.arrays import Array, Values
from relwidgets._common.roots import newton
from relwidgets.model.distributions import families
from relwidgets.model.distributions.base import Distribution, is_positive
from relwidgets.model.distributions.families.extreme import GUMBEL_STD, weibull_log_ratio

from . import gev
from .likelihood import most_likely
from .location_scale import MAXIMA, MINIMA, NORMAL, mean_of, raised_to_failures

Estimate = tuple[Array, ...]
Flags = Array | None
Bounds = tuple[float, float] | None
METHODS = {"mle": "maximum likelihood", "moments": "moments"}


def _lognormal(x: Array, censored: Flags) -> Estimate:
    log_mean, log_std = NORMAL.fitted(np.log(x), censored)
    mean = np.exp(log_mean + log_std**2 / 2)
    return mean, mean * np.sqrt(np.expm1(log_std**2))


def _gumbel(x: Array, censored: Flags) -> Estimate:
    loc, scale = MAXIMA.fitted(x, censored)
    return loc + np.euler_gamma * scale, GUMBEL_STD * scale


def _gumbel_min(x: Array, censored: Flags) -> Estimate:
    loc, scale = MINIMA.fitted(x, censored)
    return loc - np.euler_gamma * scale, GUMBEL_STD * scale


def _weibull(x: Array, censored: Flags) -> Estimate:
    log_scale, t = MINIMA.fitted(np.log(x), censored)  # t is 1/shape
    mean = np.exp(gammaln(1 + t) + log_scale)
    return mean, mean * np.sqrt(np.expm1(weibull_log_ratio(t)))


def _frechet(x: Array, censored: Flags) -> Estimate:
    """The location and the scale that it has as a GEV."""
    log_scale, t = MAXIMA.fitted(np.log(x), censored)
    return np.exp(log_scale), np.where(t < 5, t * np.exp(log_scale), np.nan)


def _gamma(x: Array, censored: Flags) -> Estimate:
    """The shape k solves ln k − ψ(k) = ln mean(x) − mean(ln x)."""
    if censored is not None:
        return _censored_gamma(x, censored)
    mean = mean_of(x)
    gap = mean_of(x / mean - 1 - np.log(x / mean))

    def excess(t: Array) -> tuple[Array, Array]:
        k = 1 / t  # a large one is right from the start, and its terms would cancel
        return np.where(k < 1e5, np.log(k) - digamma(k) - gap, 0), k**2 * special.polygamma(1, k) - k

    start = 12 * gap / (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap))
    return mean, mean * np.sqrt(newton(excess, start, 0, np.inf, tolerance=1e-15 * gap, steps=5))


def _censored_gamma(x: Array, censored: Array) -> Estimate:
    """The mean moves in units of the CoV, which keeps the search as well scaled for any spread."""

    def log_density(logs: Array, shift: Array, log_cov: Array) -> Array:
        k, t = np.exp(-2 * log_cov), logs - shift * np.exp(log_cov)
        stirling = np.log(k / (2 * np.pi)) / 2 - 1 / (12 * k) + 1 / (360 * k**3)
        return k * (t - np.expm1(t)) + np.where(k < 300, k * np.log(k) - k - gammaln(k), stirling)

    def log_survival(logs: Array, shift: Array, log_cov: Array) -> Array:
        k = np.exp(-2 * log_cov)
        return np.log(gammaincc(k, k * np.exp(logs - shift * np.exp(log_cov))))

    centre, std = _gamma(raised_to_failures(x, censored), None)
    start = np.log(std / centre)
    shift, log_cov = most_likely(log_density, log_survival, np.log(x / centre), censored, 0, start)
    mean = centre * np.exp(shift * np.exp(log_cov))
    return mean, mean * np.exp(log_cov)


def _exponential(x: Array, censored: Flags) -> Estimate:
    mean = mean_of(x)
    if censored is not None:
        (log_rate,) = most_likely(
            lambda z, r: r - z * np.exp(r), lambda z, r: -z * np.exp(r), x / mean, censored, 0
        )
        mean = mean * np.exp(-log_rate)
    return mean, mean


def _beta(x: Array, censored: Flags) -> Estimate:
    """For values between 0 and 1."""
    a, b = _beta_shapes(x if censored is None else raised_to_failures(x, censored))
    if censored is not None:

        def log_density(x: Array, *logs: Array) -> Array:
            a, b = np.exp(logs)
            return a * np.log(x) + b * np.log1p(-x) - betaln(a, b)

        def log_survival(x: Array, log_a: Array, log_b: Array) -> Array:
            return np.log(betainc(np.exp(log_b), np.exp(log_a), 1 - x))

        a, b = np.exp(most_likely(log_density, log_survival, x, censored, np.log(a), np.log(b)))
    return a / (a + b), np.sqrt(a * b / (a + b + 1)) / (a + b)


def _beta_shapes(x: Array) -> tuple[Array, Array]:
    """Newton's method on the two shapes, from the moments."""
    mean, std = NORMAL.complete(x)
    total = np.maximum(mean * (1 - mean) / std**2 - 1, 1e-3)
    a, b = total * mean, total * (1 - mean)
    log_x, log_rest = mean_of(np.log(x)), mean_of(np.log1p(-x))
    for _ in range(300):  # two unknowns, so not the shared `newton`; exact slopes, so not `most_likely`
        both, shared = digamma(a + b), special.polygamma(1, a + b)
        score_a, score_b = log_x - digamma(a) + both, log_rest - digamma(b) + both
        info_a, info_b = special.polygamma(1, a) - shared, special.polygamma(1, b) - shared
        determinant = np.where(np.minimum(a, b) < 1e7, info_a * info_b - shared**2, np.inf)
        step_a = (info_b * score_a + shared * score_b) / determinant
        step_b = (info_a * score_b + shared * score_a) / determinant
        damping = 1 / np.maximum(1, -1.25 * np.minimum(step_a / a, step_b / b))  # keeps both positive
        a, b = a + damping * step_a, b + damping * step_b
        if not np.any(np.abs(step_a / a) + np.abs(step_b / b) > 1e-7):
            break
    return a, b


def _uniform(x: Array, censored: Flags) -> Estimate:
    """It takes no run-outs: its likelihood peaks at a corner, which the search cannot find."""
    low, high = x.min(axis=-1, keepdims=True), x.max(axis=-1, keepdims=True)
    return (low + high) / 2, (high - low) / np.sqrt(12)


_BY_LIKELIHOOD: dict[type[Distribution], Callable[[Array, Flags], Estimate]] = {
    families.Normal: NORMAL.fitted,
    families.Lognormal: _lognormal,
    families.Gumbel: _gumbel,
    families.Gamma: _gamma,
    families.Weibull: _weibull,
    families.Beta: _beta,
    families.Uniform: _uniform,
    families.Exponential: _exponential,
    families.Frechet: _frechet,
    families.GumbelMin: _gumbel_min,
    families.GEV: gev.by_likelihood,
}
#: The families that can be fitted, by name. Not all of `LAWS` can.
FITTED = {law.__name__: law for law in _BY_LIKELIHOOD}


def estimate(x: Array, censored: Flags, law: type[Distribution], method: str, bounds: Bounds) -> Estimate:
    low, high = bounds or (0, 1)
    with np.errstate(all="ignore"):
        x = (x - low) / (high - low)
        if method == "mle":
            mean, std, *shape = _BY_LIKELIHOOD[law](x, censored)
        else:
            mean, std = mean_of(x), x.std(axis=-1, keepdims=True, ddof=1)
            shape = [gev.shape_by_moments(x)] if law is families.GEV else []
        return low + (high - low) * mean, (high - low) * std, *shape


def is_possible(found: Estimate, law: type[Distribution], bounds: Bounds) -> Array:
    """For each row."""
    mean, std, *_ = columns = np.array(found)[..., 0]
    with np.errstate(all="ignore"):
        possible = (np.abs(columns) < 1e150).all(axis=0) & (std > 0)
        if bounds:
            return possible & (std**2 * (1 + 1e-12) < (mean - bounds[0]) * (bounds[1] - mean))
        return possible & (std < 1e12 * mean) if is_positive(law) else possible


def law_with(law: type[Distribution], method: str, bounds: Bounds, *found: Values) -> Distribution:
    centre, spread, *shape = found
    if bounds:
        return families.Beta(centre, std=spread, bounds=bounds)
    if law is families.Frechet and method == "mle":
        return families.Frechet.from_params(shape=centre / spread, scale=centre)
    if law is families.GEV and method == "mle":
        return families.GEV.from_params(loc=centre, scale=spread, shape=shape[0])
    if law is families.GEV:
        return families.GEV(centre, std=spread, shape=shape[0])
    return families.Exponential(centre) if law is families.Exponential else law(centre, std=spread)
