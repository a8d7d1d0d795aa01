"""The formulas of proof-load planning (Markouski, 2008). Every argument may be an array.

n units are loaded to Qc = C·Qd and r of them fail. With the confidence γ, a unit of the batch must
survive Qd with the probability P, its reliability. `cov` is the known CoV of a normal capacity;
without it, the capacity may follow any distribution with an increasing failure rate.
"""

import numpy as np
from scipy.special import betainc, betaincinv, gammaln, ndtr, ndtri, xlog1py

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import count, counts, finite, positive, probability, require, single
from relwidgets._common.logs import logsumexp
from relwidgets._common.roots import bisect

# RC2 over 50 years with αR = 0.8: β = 3.8 for strength and 1.5 for serviceability.
RC2 = float(ndtr(0.8 * 3.8))
SERVICEABILITY = float(ndtr(0.8 * 1.5))
CONFIDENCE = 0.75
MAX_UNITS = 1_000_000


def confidence_bound(n: Values, failures: Values = 0, confidence: Values = CONFIDENCE) -> Values:
    """The Clopper–Pearson lower bound f(n, r, γ) on the chance that a unit survives the test load.

    It is the 1 − γ quantile of Beta(n − r, r + 1), and 0 if every unit failed.

    Parameters
    ----------
    n : int or array
        The number of units tested, from 1 to 1,000,000.
    failures : int or array
        r, the number that failed.
    confidence : float or array
        γ, above 0 and below 1.

    Raises
    ------
    InputError
        If an argument is out of its range, or r exceeds n.

    Examples
    --------
    >>> from relwidgets.engineering import proof_load
    >>> round(proof_load.confidence_bound(10, 1, 0.9), 3)
    0.663
    """
    n, r, gamma = counts(n, "The number of units", 1, MAX_UNITS), _failures(failures), _confidence(confidence)
    common_shape(n, r, gamma)
    require(r <= n, r, "There are {} failures, more than the units tested. Test more, or allow fewer.")
    return plain(np.where(r < n, betaincinv(np.maximum(n - r, 1), r + 1, 1 - gamma), 0.0))


def bound_iteration(n: int, failures: int, confidence: float = CONFIDENCE, *, steps: int = 5) -> Array:
    """Markouski's iteration by hand, which closes in on `confidence_bound` from both sides.

    Each step is x ← ((1 − γ)/φ(x))^(1/(n − r)), with φ(x) = Σ C(n, j)·x^(r − j)·(1 − x)^j over j ≤ r.

    Parameters
    ----------
    n, failures, confidence
        As for `confidence_bound`, but single numbers, with r below n.
    steps : int
        The number of rows, from 1 to 100. The first holds the starting values.

    Returns
    -------
    array
        A row (below, above) for each step.
    """
    n = count(n, "The number of units", 1, MAX_UNITS)
    r = count(failures, "The number of failures", 0, n - 1)
    log_risk = np.log1p(-_confidence(single(confidence, "The confidence γ")))
    j = np.arange(r + 1)[:, None]
    log_choices = gammaln(n + 1) - gammaln(j + 1) - gammaln(n - j + 1)
    rows = [np.array([log_risk - log_choices[-1, 0], log_risk]) / (n - r)]  # ln x, as x may underflow
    for _ in range(count(steps, "The number of steps", 1, 100) - 1):
        log_phi = logsumexp(log_choices + (r - j) * rows[-1] + xlog1py(j, -np.exp(rows[-1])), axis=0)
        rows.append((log_risk - log_phi) / (n - r))
    return np.exp(rows)


def load_factor(
    n: Values,
    *,
    failures: Values = 0,
    reliability: Values = RC2,
    confidence: Values = CONFIDENCE,
    cov: Values = None,
) -> Values:
    """The least load factor C = Qc/Qd with which a test of n units proves the reliability P.

    With f the `confidence_bound`, a normal capacity needs C = (1 − Φ⁻¹(f)·V)/(1 − Φ⁻¹(P)·V). Any
    distribution with an increasing failure rate needs C = ln f/ln P, and at least 1.

    Parameters
    ----------
    n : int or array
        The number of units tested, from 1 to 1,000,000.
    failures : int or array
        r, the number that may fail.
    reliability : float or array
        P, the chance with which a unit must survive the design load Qd. The default, `RC2`, is
        Φ(0.8·3.8), for strength; `SERVICEABILITY` is Φ(0.8·1.5).
    confidence : float or array
        γ, with which the test must prove that.
    cov : float or array, optional
        V, the known CoV of a normal capacity, model error included. Without it the plan is
        distribution-free.

    Returns
    -------
    float or array
        C; NaN where no plan exists, as when V ≥ 1/Φ⁻¹(P).

    Raises
    ------
    InputError
        If an argument is out of its range, or r exceeds n.

    References
    ----------
    D. M. Markouski, "Probabilistic approach to test loads setting at planning of structural elements
    testing", Brest State Technical University, 2008.

    Examples
    --------
    >>> from relwidgets.engineering import proof_load
    >>> proof_load.load_factor([1, 2, 3], cov=0.15).round(2).tolist()
    [2.02, 1.84, 1.75]
    """
    bound, target = confidence_bound(n, failures, confidence), _reliability(reliability)
    cov = _cov(cov, bound, target)
    with np.errstate(all="ignore"):
        if cov is None:
            factor = np.maximum(np.log(bound) / np.log(target), 1)
        else:
            design = 1 - ndtri(target) * cov
            factor = np.where(design > 0, (1 - ndtri(bound) * cov) / design, np.nan)
    return plain(np.where(np.isfinite(factor) & (factor > 0), factor, np.nan))


def units_needed(
    factor: Values,
    *,
    failures: Values = 0,
    reliability: Values = RC2,
    confidence: Values = CONFIDENCE,
    cov: Values = None,
) -> Values:
    """The least number of units n that proves the reliability P at a given load factor.

    Parameters
    ----------
    factor : float or array
        C = Qc/Qd, positive.
    failures, reliability, confidence, cov
        As for `load_factor`, of which this is the inverse.

    Returns
    -------
    float or array
        n; NaN where no plan exists, or where it needs over a million units.

    Examples
    --------
    >>> from relwidgets.engineering import proof_load
    >>> proof_load.units_needed(1.4, cov=0.1)
    3.0
    """
    factor, target = positive(factor, "The load factor C"), _reliability(reliability)
    r, gamma = _failures(failures), _confidence(confidence)
    cov = _cov(cov, factor, target, r, gamma)
    # The chance that a unit survives Qc, in a batch that only just has the reliability required.
    if cov is None:
        survival, possible = target**factor, factor >= 1
    else:
        survival, possible = ndtr((1 - factor) / cov + factor * ndtri(target)), ndtri(target) * cov < 1
    return plain(np.where(possible, units_for_bound(survival, r, gamma), np.nan))


def units_for_bound(bound: Values, failures: Values, confidence: Values) -> Values:
    """The least n with f(n, r, γ) ≥ bound, by bisection; NaN above the limit."""

    def is_enough(n: Values) -> Values:
        # The slack keeps rounding from adding a unit to a plan that is met exactly.
        return betainc(np.ceil(n) - failures, failures + 1, bound) <= (1 - confidence) * (1 + 1e-9)

    n = np.ceil(bisect(is_enough, failures, MAX_UNITS + 1, MAX_UNITS.bit_length() + 1)[1])
    return plain(np.where(n > MAX_UNITS, np.nan, n))


def proven_reliability(
    n: Values, factor: Values, *, failures: Values = 0, confidence: Values = CONFIDENCE, cov: Values = None
) -> Values:
    """The lower bound that a test proves on the chance of surviving the design load.

    Parameters
    ----------
    n, failures, confidence, cov
        As for `load_factor`.
    factor : float or array
        C = Qc/Qd, positive.

    Returns
    -------
    float or array
        The bound on P. Without `cov` it is f^(1/C), and NaN for C < 1, since such a test proves nothing.
    """
    bound, factor = confidence_bound(n, failures, confidence), positive(factor, "The load factor C")
    cov = _cov(cov, bound, factor)
    if cov is None:
        return plain(np.where(factor >= 1, bound ** (1 / factor), np.nan))
    # However large its mean, a normal capacity has a β below 1/V.
    return plain(ndtr(np.minimum((factor - 1 + ndtri(bound) * cov) / factor, 1) / cov))


def further_tests(n: Values, allowed: Values, failed: Values, confidence: Values = CONFIDENCE) -> Values:
    """How many more units must all pass after a test in which too many failed.

    That is the least number m with f(n + m, failed, γ) ≥ f(n, allowed, γ). `Plan.judge` also asks
    whether the extra failures can have been bad luck.

    Parameters
    ----------
    n : int or array
        The number of units tested.
    allowed, failed : int or array
        How many of them the plan allowed to fail, and how many did.
    confidence : float or array
        γ.

    Returns
    -------
    float or array
        m; NaN where it would take over a million units in all.
    """
    bound, failed = confidence_bound(n, allowed, confidence), _failures(failed)
    n = finite(n, "The number of units")
    common_shape(bound, failed)
    require(failed <= n, failed, "There are {} failures, more than the units tested. Check the counts.")
    return plain(np.maximum(units_for_bound(bound, failed, _confidence(confidence)) - n, 0))


def combined_cov(model_cov: Values, material_cov: Values) -> Values:
    """The CoV of a capacity, V = √(V²δ + V²s).

    Parameters
    ----------
    model_cov, material_cov : float or array
        Vδ of the model error and Vs of the material, each zero or positive.
    """
    parts = finite(model_cov, "The CoV of the model error"), finite(material_cov, "The CoV of the material")
    common_shape(*parts)
    for part in parts:
        require(part >= 0, part, "A CoV is {}. It must be zero or positive.")
    return plain(np.hypot(*parts))


def least_safe_cov(n: Values, share: Values = 0.9, confidence: Values = CONFIDENCE) -> Values:
    """The least V at which n units may be tested to only a share k of the load that one unit needs.

    It is (1 − k)/(Φ⁻¹(f(n, 0, γ)) − k·Φ⁻¹(1 − γ)), for a normal capacity and no failure.

    Parameters
    ----------
    n : int or array
        The number of units tested.
    share : float or array
        k, above 0 and up to 1.
    confidence : float or array
        γ.

    Returns
    -------
    float or array
        V; NaN where the reduced load is never enough.
    """
    share = finite(share, "The share of the load")
    require((share > 0) & (share <= 1), share, "The share of the load is {}. Give one above 0, up to 1.")
    several, one = confidence_bound(n, 0, confidence), confidence_bound(1, 0, confidence)
    common_shape(several, share)
    gain = ndtri(several) - share * ndtri(one)
    return plain(np.where(share == 1, 0.0, (1 - share) / np.where(gain > 0, gain, np.nan)))


def _failures(value: Values) -> Values:
    return counts(value, "The number of failures", 0, MAX_UNITS)


def _confidence(value: Values) -> Values:
    return probability(value, "The confidence γ")


def _reliability(value: Values) -> Values:
    return probability(value, "The required reliability P")


def _cov(cov: Values, *others: Values) -> Values:
    cov = None if cov is None else positive(cov, "The CoV of the capacity")
    common_shape(cov, *others)
    return cov
