"""Fitting a distribution to measurements, and choosing between distributions."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import count
from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.formats import format_number
from relwidgets.data.source import quoted
from relwidgets.data.tables.cells import count_of
from relwidgets.model.distributions.base import Distribution, is_positive
from relwidgets.model.distributions.families import (
    GEV,
    LAWS,
    Beta,
    Exponential,
    Uniform,
    checked_bounds,
    family_named,
)

from .estimators import FITTED, METHODS, Bounds, estimate, is_possible, law_with
from .goodness import ks_distance
from .results import Comparison, Fit
from .sample import Sample, sample_of, with_doubts
from .tails import tail_notes

USUAL_LAWS = tuple(FITTED[name] for name in ("Normal", "Lognormal", "Gumbel", "Gamma", "Weibull"))
_EXTREME_LAWS = ("Frechet", "GumbelMin", "GEV")


def fit(
    values: Iterable[Any],
    law: type[Distribution] | str,
    *,
    method: str = "mle",
    bounds: Bounds = None,
    seed: int = 0,
    censored: Iterable[Any] | None = None,
) -> Fit:
    """Fit a distribution to measurements.

    Parameters
    ----------
    values : list, array or column
        At least three numbers. Missing ones (None or NaN) are left out, with a note. A text such as
        ">200", as `read_table` gives it, is a run-out; see `censored`.
    law : class or str
        The family, such as `Gumbel` or "Gumbel": Normal, Lognormal, Gumbel, GumbelMin, Frechet, GEV, Gamma,
        Weibull, Exponential, Beta or Uniform.
    method : {"mle", "moments"}, default "mle"
        Maximum likelihood, or the sample's mean and its standard deviation with n − 1. A `GEV` gets the
        sample's skewness too.
    bounds : (float, float), optional
        Those of a `Beta` distribution; 0 and 1 unless given.
    seed : int, default 0
        For the simulation behind the result's `p_value`.
    censored : list, array or column, optional
        A flag for each value: True or 1 for a run-out, a specimen that had not broken when its test was
        stopped at that value. At least three must have broken. Moments and `Uniform` take no run-outs.

    Returns
    -------
    Fit
        Its `distribution` is a variable for a `Problem`. Doubts, from the table or about a value that is
        implausible beside the others, lead its `notes` and stay with the distribution.

    Raises
    ------
    InputError
        If there are too few values, or they are constant, not numbers, or outside the family's range.

    See Also
    --------
    relwidgets.data.compare : Fit several families, and rank them.

    Examples
    --------
    >>> import relwidgets as rw
    >>> snow = [87, 121, 74, 158, 98, 103, 67, 112, 91, 134]  # annual maxima, kg/m²
    >>> annual = rw.fit(snow, rw.Gumbel)
    >>> print(f"{annual.distribution.mean:.0f} {annual.distribution.std:.0f}")
    105 28
    >>> annual.p_value > 0.05  # so the data do not speak against it
    True
    >>> roof = rw.Problem("R - S", {"R": rw.Lognormal(400, cov=0.1), "S": annual.maximum(50)})
    >>> print(f"{rw.form(roof).beta:.1f}")
    3.6

    Two of these fatigue tests were stopped at 2,000 thousand cycles:

    >>> cycles = [410, 620, 750, 980, 1240, 1710, 2000, 2000]
    >>> life = rw.fit(cycles, rw.Lognormal, censored=[n >= 2000 for n in cycles])
    >>> print(f"{life.distribution.median:.0f}")
    1170
    """
    law = _chosen(law)
    if bounds is not None and law is not Beta:
        raise InputError(f"Only a Beta distribution takes bounds. Leave them out for {law.__name__}.")
    sample = sample_of(values, censored)
    method, seed = _method(method, sample), count(seed, "The seed", 0)
    try:
        return _fitted(sample, law, method, bounds, seed)
    except InputError as error:
        raise with_doubts(error, sample.notes) from None


def compare(
    values: Iterable[Any],
    laws: Iterable[type[Distribution] | str] = USUAL_LAWS,
    *,
    method: str = "mle",
    bounds: Bounds = None,
    seed: int = 0,
    censored: Iterable[Any] | None = None,
    extremes: bool = False,
) -> Comparison:
    """Fit several families to the same measurements, and rank them by Akaike's criterion (AIC).

    Parameters
    ----------
    values : list, array or column
        As for `fit`.
    laws : list of classes or names, optional
        By default Normal, Lognormal, Gumbel, Gamma and Weibull. One that cannot take these values is
        left out, with a note.
    method, bounds, seed, censored : optional
        As for `fit`.
    extremes : bool, default False
        Whether to add Frechet, GumbelMin and GEV to the `laws`.

    Returns
    -------
    Comparison
        The fits, from the lowest AIC up.

    Raises
    ------
    InputError
        If none of the families can be fitted.

    Examples
    --------
    A short record seldom tells the families apart, though their tails, on which β depends, differ:

    >>> from relwidgets.data import compare
    >>> snow = [87, 121, 74, 158, 98, 103, 67, 112, 91, 134]  # annual maxima, kg/m²
    >>> for each in compare(snow, ["Normal", "Gumbel"]).fits:
    ...     name = type(each.distribution).__name__
    ...     print(f"{name}: AIC {each.aic:.1f}, 1000-year value {each.return_value(1000):.0f}")
    Gumbel: AIC 97.0, 1000-year value 242
    Normal: AIC 97.8, 1000-year value 186
    """
    laws = laws if isinstance(laws, Iterable) and not isinstance(laws, str) else [laws]
    chosen = dict.fromkeys(map(_chosen, [*laws, *(_EXTREME_LAWS if extremes else ())]))
    sample = sample_of(values, censored)
    method, seed = _method(method, sample), count(seed, "The seed", 0)
    fits, refusals = [], []
    for law in chosen:
        try:
            fits.append(_fitted(sample, law, method, bounds, seed))
        except InputError as error:
            refusals.append(str(error))
    if not fits:
        raise InputError(
            refusals[0] if refusals else "There is no distribution to compare. Name at least one."
        )
    remarks = dict.fromkeys([*(note for each in fits for note in each.notes), *refusals])
    return Comparison(tuple(sorted(fits, key=lambda each: each.aic)), tuple(remarks))


def _chosen(law: object) -> type[Distribution]:
    for name, known in LAWS.items():
        if law is known or (isinstance(law, str) and family_named(law) == name):
            if name not in FITTED:
                raise InputError(f"A {name} distribution cannot be fitted. Choose from {', '.join(FITTED)}.")
            return known
    if isinstance(law, Distribution):
        raise InputError(
            f"Give the distribution without its parameters, as in fit(values, {type(law).__name__})."
        )
    given = law.__name__ if isinstance(law, type) else law
    if given == "Empirical":
        raise InputError(
            "An empirical distribution has nothing to fit. Use Empirical(values) as the variable."
        )
    raise InputError(f"There is no distribution {quoted(given)} to fit. {suggestion(given, FITTED)}")


def _method(method: object, sample: Sample) -> str:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"There is no method {quoted(method)}. Use 'mle' or 'moments'.")
    if method == "moments" and sample.censored is not None:
        raise InputError(
            "A sample with run-outs has no known mean or std, so it cannot be fitted by moments. "
            "Fit it by maximum likelihood."
        )
    return method


def _fitted(sample: Sample, law: type[Distribution], method: str, bounds: Bounds, seed: int) -> Fit:
    values, censored, _ = sample
    bounds = checked_bounds((0, 1) if bounds is None else bounds) if law is Beta else None
    _check_range(values, law, bounds)
    if law is Uniform and censored is not None:
        raise InputError("A Uniform distribution cannot be fitted to run-outs. Choose another, such as Beta.")
    found = estimate(values[None], None if censored is None else censored[None], law, method, bounds)
    if not is_possible(found, law, bounds)[0]:
        raise InputError(
            f"No {law.__name__} distribution fits values from {values[0]:g} to {values[-1]:g} "
            f"by {METHODS[method]}: {_why_not(law, method)}"
        )
    distribution = law_with(law, method, bounds, *(column.item() for column in found))
    notes = [*sample.notes, *tail_notes(distribution, sample, method)]
    terms = _log_likelihoods(sample, distribution, method)
    impossible = values[~np.isfinite(terms)]
    log_likelihood = -math.inf if impossible.size else float(terms.sum())
    if impossible.size:
        note = f"The fitted {law.__name__} distribution all but rules out the value"
        notes.append(f"{note} {format_number(impossible[0])}, so it has no AIC.")
    aic = 2 * (1 if law is Exponential else len(found)) - 2 * log_likelihood
    ks, doubts = float(ks_distance(values, censored, distribution)), doubts_among(notes)
    ranked = tuple(dict.fromkeys([*doubts, *notes]))
    return Fit(
        distribution.with_doubts(*doubts), method, values, ks, log_likelihood, aic, ranked, seed, censored
    )


def _log_likelihoods(sample: Sample, distribution: Distribution, method: str) -> Array:
    values, censored, _ = sample
    if isinstance(distribution, Uniform) and method == "mle":  # rounding must not shut out the end values
        values = np.clip(values, distribution.low, distribution.high)
    chances = distribution.pdf(values)
    with np.errstate(divide="ignore"):
        return np.log(chances if censored is None else np.where(censored, distribution.sf(values), chances))


def _why_not(law: type[Distribution], method: str) -> str:
    if law is GEV and method == "moments":
        return "they are too skewed to the left. Fit GumbelMin or Weibull."
    if law is GEV:
        return (
            "the likelihood has no maximum, but grows as an end of the distribution closes in on the values. "
            "That is common with few values, or many equal ones. Fit Gumbel, or GumbelMin."
        )
    return "their spread is too extreme. Check the values, or choose another distribution."


def _check_range(sample: Array, law: type[Distribution], bounds: Bounds) -> None:
    if bounds and not bounds[0] < sample[0] <= sample[-1] < bounds[1]:
        raise InputError(
            f"The values run from {sample[0]:g} to {sample[-1]:g}, but a Beta distribution lies strictly "
            f"between its bounds, {bounds[0]:g} and {bounds[1]:g}. Give wider bounds."
        )
    outside = int(np.sum(sample < 0 if law is Exponential else sample <= 0))
    if is_positive(law) and outside:
        raise InputError(
            f"The {law.__name__} distribution needs positive values, but the smallest is {sample[0]:g} "
            f"({count_of(outside, 'such value')} in all). Remove marks for gaps, or fit Normal or Gumbel."
        )
