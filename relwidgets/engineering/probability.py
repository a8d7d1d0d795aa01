"""Conversions between β, pf, reference periods and sample sizes. Every argument may be an array."""

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.checks import finite, positive, probability, require
from relwidgets._common.results import Frozen

__all__ = ["beta_from_pf", "beta_over", "pf_from_beta", "pf_over", "simulation_cov", "simulation_size"]

# EN 1990's target β, by reliability class and then by reference period in years.
CLASS_TARGETS = Frozen({"RC1": {1: 4.2, 50: 3.3}, "RC2": {1: 4.7, 50: 3.8}, "RC3": {1: 5.2, 50: 4.3}})


def pf_from_beta(beta: Values) -> Values:
    """The probability of failure of a reliability index: pf = Φ(−β).

    Parameters
    ----------
    beta : float or array
        β, finite.

    Examples
    --------
    >>> from relwidgets.engineering import probability
    >>> f"{probability.pf_from_beta(3.8):.1e}"
    '7.2e-05'
    """
    return plain(ndtr(-finite(beta, "β")))


def beta_from_pf(pf: Values) -> Values:
    """The reliability index of a probability of failure: β = −Φ⁻¹(pf).

    Parameters
    ----------
    pf : float or array
        Above 0 and below 1.

    Raises
    ------
    InputError
        If pf is outside that range.
    """
    return plain(0.0 - ndtri(probability(pf, "pf")))


def beta_over(beta: Values, periods: Values) -> Values:
    """β over n independent periods, from β over one: Φ(βn) = Φ(β1)ⁿ.

    Parameters
    ----------
    beta : float or array
        β1.
    periods : float or array
        n, positive. It need not be whole: 1/50 goes from 50 years to one.

    Examples
    --------
    >>> from relwidgets.engineering import probability
    >>> round(probability.beta_over(4.7, 50), 1)
    3.8
    """
    beta, periods = finite(beta, "β"), positive(periods, "The number of periods")
    common_shape(beta, periods)
    # Far out, ln Φ(β) underflows, and pf simply grows n times.
    far = -ndtri_exp(log_ndtr(-np.maximum(beta, 30)) + np.log(periods))
    return plain(np.where(beta > 30, far, ndtri_exp(periods * log_ndtr(beta))))


def pf_over(pf: Values, periods: Values) -> Values:
    """The probability of at least one failure in n independent periods: 1 − (1 − pf)ⁿ.

    Parameters
    ----------
    pf : float or array
        In one period, from 0 to 1.
    periods : float or array
        n, positive; it need not be whole.
    """
    pf, periods = finite(pf, "pf"), positive(periods, "The number of periods")
    require((pf >= 0) & (pf <= 1), pf, "A pf of {} is impossible. Give one from 0 to 1.")
    common_shape(pf, periods)
    with np.errstate(divide="ignore"):
        return plain(0.0 - np.expm1(periods * np.log1p(-pf)))


def simulation_size(pf: Values, cov: Values) -> Values:
    """The least whole N with which crude sampling estimates pf to a given CoV: N ≥ (1 − pf)/(V²·pf).

    Parameters
    ----------
    pf : float or array
        Above 0 and below 1.
    cov : float or array
        V, the CoV wanted of the estimate.

    Raises
    ------
    InputError
        If an argument is out of its range, or N is too large for a float.

    Examples
    --------
    >>> from relwidgets.engineering import probability
    >>> probability.simulation_size(1e-3, cov=0.1)
    99900.0
    """
    pf, cov = probability(pf, "pf"), positive(cov, "The CoV of the estimate")
    common_shape(pf, cov)
    with np.errstate(all="ignore"):
        size = np.divide(1 - pf, np.square(cov) * pf)
    require(np.isfinite(size), pf, "No simulation can find a pf of {} so closely. Raise the pf or the CoV.")
    return plain(np.maximum(np.ceil(size * (1 - 1e-14)), 1))  # rounding must not add a sample


def simulation_cov(pf: Values, n: Values) -> Values:
    """The CoV of the estimate of pf from n crude samples: √((1 − pf)/(n·pf)).

    Parameters
    ----------
    pf : float or array
        Above 0 and below 1.
    n : float or array
        The number of samples.
    """
    pf, n = probability(pf, "pf"), positive(n, "The number of samples")
    common_shape(pf, n)
    return plain(np.sqrt((1 - pf) / n) / np.sqrt(pf))
