"""Fitting a law to measurements, and choosing between laws."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from relwidgets._common.arrays import Array, Values, read_only
from relwidgets._common.checks import count, finite, require
from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.formats import format_number
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.data.source import quoted
from relwidgets.data.tables.cells import count_of
from relwidgets.data.tables.reading import NumericColumn
from relwidgets.model.distributions.base import Distribution, is_positive
from relwidgets.model.distributions.empirical import as_floats, checked_sample, plotting_positions
from relwidgets.model.distributions.families import (
    LAWS,
    Beta,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
    checked_bounds,
)
from relwidgets.model.distributions.maximum import maximum_of
from relwidgets.model.distributions.sample_doubts import doubts_about

from .estimators import BY_LIKELIHOOD, Moments, by_moments

_METHODS = {"mle": "maximum likelihood", "moments": "moments"}
_USUAL_LAWS = (Normal, Lognormal, Gumbel, Gamma, Weibull)
_RESAMPLES = 999
_FEWEST_RESAMPLES, _MOST_VALUES_DRAWN = 199, 1_000_000
_LARGEST_RESAMPLE = 200  # beyond it the law of √n·D hardly changes, so a longer record costs no more
_LARGEST_IF_SKEWED = 20_000  # by moments, which a long tail keeps from settling
_MOST_POINTS = 400  # in a plot

_Bounds = tuple[float, float] | None


class PlotData(NamedTuple):
    """The sample as points (or as the centres and heights of bars), and the fitted law as a line."""

    x: Array
    y: Array
    line_x: Array
    line_y: Array


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Result):
    """A fitted law and how well it fits."""

    distribution: Distribution
    method: str
    values: Array  # sorted
    ks: float  # the Kolmogorov–Smirnov distance
    log_likelihood: float
    aic: float
    notes: tuple[str, ...]
    seed: int

    @property
    def n(self) -> int:
        return self.values.size

    @cached_property
    def p_value(self) -> float:
        """How often a sample from the fitted law, fitted in the same way, lies as far from its own fit.

        The tabulated Kolmogorov–Smirnov p-value is much too kind to a law fitted to the same values.
        """
        law, bounds = type(self.distribution), getattr(self.distribution, "bounds", None)
        skewed = self.method == "moments" and law in (Lognormal, Gumbel, Gamma, Weibull)
        size = min(self.n, _LARGEST_IF_SKEWED if skewed else _LARGEST_RESAMPLE)
        resamples = min(_RESAMPLES, max(_MOST_VALUES_DRAWN // size - 1, _FEWEST_RESAMPLES))
        samples = np.sort(self.distribution.sample((resamples, size), self.seed))
        mean, std = _estimate(samples, law, self.method, bounds)
        usable = _possible(mean, std, law, bounds)[:, 0]
        if usable.sum() < resamples / 2:
            return math.nan
        distances = _distance(samples[usable], _law_with(mean[usable], std[usable], law, bounds))
        as_far = _scaled(distances, size) >= _scaled(self.ks, self.n) - 1e-9
        return float((as_far.sum() + 1) / (as_far.size + 1))

    def return_value(self, period: Values) -> Values:
        """The value exceeded once in `period` years on average, if the values are annual maxima."""
        period = finite(period, "The return period")
        require(period > 1, period, "The return period is {}. It must be more than 1.")
        return self.distribution.isf(1 / period)

    def maximum(self, n: float) -> Distribution:
        """The law of the maximum over n years, if the values are annual maxima."""
        return maximum_of(self.distribution, n)

    def density_plot(self) -> PlotData:
        """A histogram of unit area, as equally wide bars, and the fitted density."""
        heights, edges = np.histogram(self.values, min(math.ceil(2 * self.n ** (1 / 3)), 60), density=True)
        x = self._span()
        density = self.distribution.pdf(x)
        return PlotData(
            (edges[1:] + edges[:-1]) / 2, heights, x, np.where(np.isinf(density), np.nan, density)
        )

    def distribution_plot(self) -> PlotData:
        """The values at their plotting positions, (i − ½)/n, and the fitted distribution function."""
        x = self._span()
        return PlotData(*self._points(), x, self.distribution.cdf(x))

    def probability_plot(self) -> PlotData:
        """The values (y) against the fitted law's quantiles (x), and the line y = x of a perfect fit."""
        values, positions = self._points()
        quantiles = self.distribution.ppf(positions)
        ends = np.array([min(values[0], quantiles[0]), max(values[-1], quantiles[-1])])
        return PlotData(quantiles, values, ends, ends)

    def _points(self) -> tuple[Array, Array]:
        """A long record is thinned in its middle, since the tails are what matters."""
        shown = np.arange(self.n)
        if self.n > _MOST_POINTS:
            shown = np.unique(np.rint((self.n - 1) * np.sin(np.linspace(0, np.pi / 2, _MOST_POINTS)) ** 2))
            shown = shown.astype(int)
        return self.values[shown], plotting_positions(self.n)[shown]

    def _span(self) -> Array:
        low, high = self.distribution.ppf(np.array([0.002, 0.998]))
        return np.linspace(min(low, self.values[0]), max(high, self.values[-1]), 201)

    def to_frame(self) -> pd.DataFrame:
        """One row: the law's mean, std and cov, then ks, p_value and aic."""
        return _table([self])

    def _summary(self) -> list[str]:
        name = type(self.distribution).__name__
        headline = f"{name} law fitted to {self.n:,} values by {_METHODS[self.method]}"
        rejected = [f"The law is rejected at the 5 % level: p = {self.p_value:.3f}."] * (self.p_value < 0.05)
        return [headline, *rejected, *self.notes]


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result):
    """Several laws fitted to one sample, from the lowest AIC up. `notes` say why a law is left out."""

    fits: tuple[Fit, ...]
    notes: tuple[str, ...]

    @property
    def best(self) -> Fit:
        return self.fits[0]

    def to_frame(self) -> pd.DataFrame:
        """A row for each law."""
        return _table(self.fits)

    def _summary(self) -> list[str]:
        names = [type(each.distribution).__name__ for each in self.fits]
        lines = [f"{names[0]} has the lowest AIC for these {self.best.n:,} values"]
        if close := [
            name for name, each in zip(names, self.fits, strict=True) if each.aic < self.best.aic + 2
        ][1:]:
            lines.append(
                f"The data cannot tell it from {' or '.join(close)}: the AIC differs by less than 2."
            )
        if all(each.p_value < 0.05 for each in self.fits):
            lines.append("Every one of these laws is rejected at the 5 % level.")
        return [*lines, *self.notes]


def fit(
    values: Iterable[Any],
    law: type[Distribution] | str,
    *,
    method: str = "mle",
    bounds: _Bounds = None,
    seed: int = 0,
) -> Fit:
    """Fit a law, such as `Gumbel` or "Gumbel", by maximum likelihood ("mle") or by "moments".

    Missing values are left out, with a note. Doubts, from the table or about a value that is implausible
    beside the others, lead the notes and stay with the distribution. `bounds` are those of a Beta law,
    0 and 1 unless given. `seed` is that of the simulation behind `p_value`.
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
    bounds: _Bounds = None,
    seed: int = 0,
) -> Comparison:
    """Fit each of the laws, and rank them by AIC. The options are those of `fit`."""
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
    if not isinstance(method, str) or method not in _METHODS:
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
    sample: Array, notes: list[str], law: type[Distribution], method: str, bounds: _Bounds, seed: int
) -> Fit:
    bounds = checked_bounds((0, 1) if bounds is None else bounds) if law is Beta else None
    _check_range(sample, law, bounds)
    mean, std = _estimate(sample, law, method, bounds)
    if not _possible(mean, std, law, bounds)[0]:
        raise InputError(
            f"No {law.__name__} law fits values from {sample[0]:g} to {sample[-1]:g} by {_METHODS[method]}: "
            "their spread is too extreme. Check the values, or choose another law."
        )
    distribution = _law_with(float(mean[0]), float(std[0]), law, bounds)
    inside = sample
    if isinstance(distribution, Uniform) and method == "mle":  # rounding must not shut out the end values
        inside = np.clip(sample, distribution.low, distribution.high)
    with np.errstate(divide="ignore"):
        densities = np.log(distribution.pdf(inside))
    impossible = sample[~np.isfinite(densities)]
    log_likelihood = -math.inf if impossible.size else float(densities.sum())
    if impossible.size:
        value = format_number(float(impossible[0]))
        notes = [
            *notes,
            f"The fitted {law.__name__} law all but rules out the value {value}, so it has no AIC.",
        ]
    aic = 2 * (1 if law is Exponential else 2) - 2 * log_likelihood
    ks = float(_distance(sample, distribution))
    return Fit(
        distribution.with_doubts(*doubts_among(notes)),
        method,
        sample,
        ks,
        log_likelihood,
        aic,
        tuple(notes),
        seed,
    )


def _check_range(sample: Array, law: type[Distribution], bounds: _Bounds) -> None:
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


def _estimate(samples: Array, law: type[Distribution], method: str, bounds: _Bounds) -> Moments:
    low, high = bounds or (0, 1)
    estimator = BY_LIKELIHOOD[law] if method == "mle" else by_moments
    with np.errstate(all="ignore"):
        mean, std = estimator((samples - low) / (high - low))
        return low + (high - low) * mean, (high - low) * std


def _possible(mean: Array, std: Array, law: type[Distribution], bounds: _Bounds) -> Array:
    with np.errstate(all="ignore"):
        possible = (np.abs(mean) < 1e150) & (std > 0) & (std < 1e150)
        if bounds:
            return possible & (std**2 * (1 + 1e-12) < (mean - bounds[0]) * (bounds[1] - mean))
        return possible & (std < 1e12 * mean) if is_positive(law) else possible


def _law_with(mean: Values, std: Values, law: type[Distribution], bounds: _Bounds) -> Distribution:
    if bounds:
        return Beta(mean, std=std, bounds=bounds)
    return Exponential(mean) if law is Exponential else law(mean, std=std)


def _distance(ordered: Array, distribution: Distribution) -> Values:
    n = ordered.shape[-1]
    return np.abs(distribution.cdf(ordered) - plotting_positions(n)).max(axis=-1) + 0.5 / n


def _scaled(distance: Values, n: int) -> Values:
    """√n·D with Bolshev's correction, which makes its law nearly independent of n."""
    return (6 * n * distance + 1) / (6 * math.sqrt(n))


def _table(fits: Iterable[Fit]) -> pd.DataFrame:
    rows = {
        type(each.distribution).__name__: {
            **{name: getattr(each.distribution, name) for name in ("mean", "std", "cov")},
            **{name: getattr(each, name) for name in ("ks", "p_value", "aic")},
        }
        for each in fits
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("law")
