"""Fitting a distribution to measurements, and choosing between distributions."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, read_only
from relwidgets._common.checks import count
from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.formats import format_number
from relwidgets.data.source import quoted
from relwidgets.data.tables.cells import count_of
from relwidgets.data.tables.reading import NumericColumn
from relwidgets.model.distributions.base import Distribution, is_positive
from relwidgets.model.distributions.empirical import as_floats, checked_sample
from relwidgets.model.distributions.families import LAWS, Beta, Exponential, Uniform, checked_bounds
from relwidgets.model.distributions.sample_doubts import doubts_about

from .estimators import METHODS, Bounds, estimate, is_possible, law_with
from .goodness import ks_distance
from .results import Comparison, Fit

_USUAL_LAWS = tuple(LAWS[name] for name in ("Normal", "Lognormal", "Gumbel", "Gamma", "Weibull"))


def fit(
    values: Iterable[Any],
    law: type[Distribution] | str,
    *,
    method: str = "mle",
    bounds: Bounds = None,
    seed: int = 0,
) -> Fit:
    """Fit a distribution to measurements.

    Parameters
    ----------
    values : list, array or column
        At least three numbers. Missing ones (None or NaN) are left out, with a note.
    law : class or str
        The family, such as `Gumbel` or "Gumbel": any built-in one but `Empirical`.
    method : {"mle", "moments"}, default "mle"
        Maximum likelihood, or the sample's mean and its standard deviation with n − 1.
    bounds : (float, float), optional
        Those of a `Beta` distribution; 0 and 1 unless given.
    seed : int, default 0
        For the simulation behind the result's `p_value`.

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
    """
    law = _chosen(law)
    if bounds is not None and law is not Beta:
        raise InputError(f"Only a Beta law takes bounds. Leave them out for {law.__name__}.")
    sample, notes = _sample(values)
    method, seed = _method(method), count(seed, "The seed", 0)
    try:
        return _fitted(sample, notes, law, method, bounds, seed)
    except InputError as error:
        raise _with_doubts(error, notes) from None


def compare(
    values: Iterable[Any],
    laws: Iterable[type[Distribution] | str] = _USUAL_LAWS,
    *,
    method: str = "mle",
    bounds: Bounds = None,
    seed: int = 0,
) -> Comparison:
    """Fit several families to the same measurements, and rank them by Akaike's criterion (AIC).

    Parameters
    ----------
    values : list, array or column
        As for `fit`.
    laws : list of classes or names, optional
        By default Normal, Lognormal, Gumbel, Gamma and Weibull. One that cannot take these values is
        left out, with a note.
    method, bounds, seed : optional
        As for `fit`.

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
    chosen = dict.fromkeys(map(_chosen, laws))
    sample, notes = _sample(values)
    method, seed = _method(method), count(seed, "The seed", 0)
    fits, refusals = [], []
    for law in chosen:
        try:
            fits.append(_fitted(sample, notes, law, method, bounds, seed))
        except InputError as error:
            refusals.append(str(error))
    if not fits:
        raise InputError(refusals[0] if refusals else "There is no law to compare. Name at least one.")
    remarks = dict.fromkeys([*(note for each in fits for note in each.notes), *refusals])
    return Comparison(tuple(sorted(fits, key=lambda each: each.aic)), tuple(remarks))


def _chosen(law: object) -> type[Distribution]:
    for name, known in LAWS.items():
        if law is known or (isinstance(law, str) and law.casefold() == name.casefold()):
            return known
    if isinstance(law, Distribution):
        raise InputError(f"Give the law without its parameters, as in fit(values, {type(law).__name__}).")
    given = law.__name__ if isinstance(law, type) else law
    if given == "Empirical":
        raise InputError("An empirical law has nothing to fit. Use Empirical(values) as the variable.")
    raise InputError(f"There is no law {quoted(given)} to fit. {suggestion(given, LAWS)}")


def _method(method: object) -> str:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"There is no method {quoted(method)}. Use 'mle' or 'moments'.")
    return method


def _sample(values: Iterable[Any]) -> tuple[Array, list[str]]:
    given = as_floats(values)
    doubts = doubts_about(values, given)
    try:
        sample = read_only(np.sort(checked_sample(given, skip_missing=True)))
    except InputError as error:
        raise _with_doubts(error, doubts) from None
    notes = list(dict.fromkeys([*doubts, *(values.notes if isinstance(values, NumericColumn) else ())]))
    if sample.size < given.size:
        notes.append(f"Left out {count_of(given.size - sample.size, 'missing value')}.")
    if sample.size < 20:
        notes.append(
            f"With only {sample.size} values the tails are uncertain, and a wrong law may well pass."
        )
    if np.unique(sample, return_counts=True)[1].max() > max(2, math.sqrt(sample.size) / 2):
        notes.append("Many values are equal, perhaps through rounding, which makes the p-value too small.")
    return sample, notes


def _with_doubts(error: InputError, notes: Iterable[str]) -> InputError:
    """The real cause of a refusal is often what was misread."""
    return InputError(" ".join([str(error), *doubts_among(notes)[:1]]))


def _fitted(
    sample: Array, notes: list[str], law: type[Distribution], method: str, bounds: Bounds, seed: int
) -> Fit:
    bounds = checked_bounds((0, 1) if bounds is None else bounds) if law is Beta else None
    _check_range(sample, law, bounds)
    mean, std = estimate(sample, law, method, bounds)
    if not is_possible(mean, std, law, bounds)[0]:
        raise InputError(
            f"No {law.__name__} law fits values from {sample[0]:g} to {sample[-1]:g} by {METHODS[method]}: "
            "their spread is too extreme. Check the values, or choose another law."
        )
    distribution = law_with(float(mean[0]), float(std[0]), law, bounds)
    inside = sample
    if isinstance(distribution, Uniform) and method == "mle":  # rounding must not shut out the end values
        inside = np.clip(sample, distribution.low, distribution.high)
    with np.errstate(divide="ignore"):
        densities = np.log(distribution.pdf(inside))
    impossible = sample[~np.isfinite(densities)]
    log_likelihood = -math.inf if impossible.size else float(densities.sum())
    if impossible.size:
        note = f"The fitted {law.__name__} law all but rules out the value {format_number(impossible[0])}"
        notes = [*notes, f"{note}, so it has no AIC."]
    aic = 2 * (1 if law is Exponential else 2) - 2 * log_likelihood
    ks = float(ks_distance(sample, distribution))
    distribution = distribution.with_doubts(*doubts_among(notes))
    return Fit(distribution, method, sample, ks, log_likelihood, aic, tuple(notes), seed)


def _check_range(sample: Array, law: type[Distribution], bounds: Bounds) -> None:
    if bounds and not bounds[0] < sample[0] <= sample[-1] < bounds[1]:
        raise InputError(
            f"The values run from {sample[0]:g} to {sample[-1]:g}, but a Beta law lies strictly between its "
            f"bounds, {bounds[0]:g} and {bounds[1]:g}. Give wider bounds."
        )
    outside = int(np.sum(sample < 0 if law is Exponential else sample <= 0))
    if is_positive(law) and outside:
        raise InputError(
            f"The {law.__name__} law needs positive values, but the smallest is {sample[0]:g} "
            f"({count_of(outside, 'such value')} in all). Remove marks for gaps, or fit Normal or Gumbel."
        )
