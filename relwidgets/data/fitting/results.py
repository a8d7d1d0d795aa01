"""A fitted distribution with its plots, and a ranking of several."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets._common.checks import finite, require
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.data.tables.cells import count_of
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.maximum import maximum_of

from .estimators import METHODS
from .goodness import ks_p_value
from .kaplan_meier import steps

_MOST_POINTS = 400  # in a plot


class PlotData(NamedTuple):
    """What to draw for a sample and its fit.

    Attributes
    ----------
    x, y : array
        The sample, as points or as the centres and heights of bars. Points are thinned to at most 400.
    line_x, line_y : array
        The fitted distribution, as a line.
    """

    x: Array
    y: Array
    line_x: Array
    line_y: Array


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Result):
    """A fitted distribution and how well it fits, as `fit` gives it.

    Attributes
    ----------
    distribution : Distribution
        The fitted one, with the sample's doubts.
    method : str
        "mle" or "moments".
    values : array
        The sample, sorted and without its gaps. Run-outs are among them.
    ks : float
        The Kolmogorov–Smirnov distance: the largest gap between the sample's and the fitted distribution
        function, the former by Kaplan–Meier if there are run-outs. `p_value` tells whether it is large.
    log_likelihood : float
        At the fitted parameters; −inf if they rule out one of the values.
    aic : float
        Akaike's criterion, 2·(number of parameters − log_likelihood). For one sample, lower is better.
    notes : tuple of str
        The doubts, what was left out, and warnings.
    seed : int
        That of the simulation behind `p_value`.
    censored : array or None
        True for each of the `values` that is a run-out; None if there is none.
    """

    distribution: Distribution
    method: str
    values: Array
    ks: float
    log_likelihood: float
    aic: float
    notes: tuple[str, ...]
    seed: int
    censored: Array | None = None

    @property
    def n(self) -> int:
        """The number of values that were fitted, run-outs included."""
        return self.values.size

    @cached_property
    def p_value(self) -> float:
        """The p-value of the Kolmogorov–Smirnov test. Below 0.05, the data speak against the family.

        The tabulated one is much too kind to a distribution fitted to the same values. So this is simulated
        on first use: up to 999 samples are drawn from the fit and each is fitted again. It is never below
        0.001, and is NaN if most of them cannot be fitted. It comes out too small for coarsely rounded
        values, and for a very skewed family fitted by moments. If there are run-outs, the drawn samples are
        stopped at limits like theirs; a note says if the record is too long for that, and it is then NaN.
        """
        return ks_p_value(self.values, self.censored, self.distribution, self.method, self.seed)

    def return_value(self, period: Values) -> Values:
        """The value that is exceeded once in `period` years on average, if the values are annual maxima.

        Parameters
        ----------
        period : float or array
            More than 1, in years. The value is exceeded with probability 1/period in each.

        Examples
        --------
        >>> import relwidgets as rw
        >>> snow = [87, 121, 74, 158, 98, 103, 67, 112, 91, 134]  # annual maxima, kg/m²
        >>> print(f"{rw.fit(snow, rw.Gumbel).return_value(50):.0f}")
        177
        """
        period = finite(period, "The return period")
        require(period > 1, period, "The return period is {}. It must be more than 1.")
        return self.distribution.isf(1 / period)

    def maximum(self, n: float) -> Distribution:
        """The distribution of the largest value in n independent years, if the values are annual maxima.

        Parameters
        ----------
        n : float
            The reference period, in years. See `maximum_of`.
        """
        return maximum_of(self.distribution, n)

    def density_plot(self) -> PlotData:
        """A histogram of unit area, as equally wide bars, and the fitted density.

        With run-outs, the bars have the Kaplan–Meier probabilities, so the share beyond them is missing.
        """
        failures, before, after = self._steps()
        bars = min(math.ceil(2 * failures.size ** (1 / 3)), 60)
        shares, edges = np.histogram(failures, bars, weights=after - before)
        heights = shares / np.diff(edges)
        x = self._span()
        density = self.distribution.pdf(x)
        centres = (edges[1:] + edges[:-1]) / 2
        return PlotData(centres, heights, x, np.where(np.isinf(density), np.nan, density))

    def distribution_plot(self) -> PlotData:
        """The values at their plotting positions, (i − ½)/n, and the fitted distribution function.

        With run-outs, the failures stand in the middle of their Kaplan–Meier steps.
        """
        x = self._span()
        return PlotData(*self._points(), x, self.distribution.cdf(x))

    def probability_plot(self) -> PlotData:
        """The values (y) against the fitted quantiles (x), and the line y = x of a perfect fit.

        Run-outs are not drawn, but move the positions as in `distribution_plot`.
        """
        values, positions = self._points()
        quantiles = self.distribution.ppf(positions)
        ends = np.array([min(values[0], quantiles[0]), max(values[-1], quantiles[-1])])
        return PlotData(quantiles, values, ends, ends)

    def _points(self) -> tuple[Array, Array]:
        """A long record is thinned in its middle, since the tails are what matters."""
        failures, before, after = self._steps()
        shown = np.arange(failures.size)
        if failures.size > _MOST_POINTS:
            shown = np.unique(np.rint(shown[-1] * np.sin(np.linspace(0, np.pi / 2, _MOST_POINTS)) ** 2))
            shown = shown.astype(int)
        return failures[shown], (before + after)[shown] / 2

    def _steps(self) -> tuple[Array, Array, Array]:
        """The failures, and the sample's distribution function just before and just after each."""
        censored = np.zeros(self.n, bool) if self.censored is None else self.censored
        before, after = steps(censored)
        return self.values[~censored], before[~censored], after[~censored]

    def _span(self) -> Array:
        low, high = self.distribution.ppf(np.array([0.002, 0.998]))
        if self.censored is not None:  # the tail beyond the run-outs may dwarf the data
            high = min(high, 1.5 * self.values[-1] - 0.5 * self.values[0])
        return np.linspace(min(low, self.values[0]), max(high, self.values[-1]), 201)

    def to_frame(self) -> pd.DataFrame:
        """One row: the distribution's mean, std and cov, then ks, p_value and aic."""
        return _table([self])

    def _summary(self) -> list[str]:
        name = type(self.distribution).__name__
        headline = f"{name} distribution fitted to {size_of(self)} by {METHODS[self.method]}"
        rejected = [f"The distribution is rejected at the 5 % level: p = {self.p_value:.3f}."] * (
            self.p_value < 0.05
        )
        return [headline, *rejected, *self.notes]


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result):
    """Several families fitted to one sample, as `compare` gives them.

    Attributes
    ----------
    fits : tuple of Fit
        From the lowest AIC up. A difference of less than 2 does not tell two families apart.
    notes : tuple of str
        Those of the fits, and why any family was left out.
    """

    fits: tuple[Fit, ...]
    notes: tuple[str, ...]

    @property
    def best(self) -> Fit:
        """The fit with the lowest AIC. It may still be a poor one: see its `p_value`."""
        return self.fits[0]

    def to_frame(self) -> pd.DataFrame:
        """A row for each family: its mean, std and cov, then ks, p_value and aic."""
        return _table(self.fits)

    def _summary(self) -> list[str]:
        return findings(self)


def size_of(fit: Fit) -> str:
    """'40 values', or '40 values (6 run-outs)'."""
    run_outs = "" if fit.censored is None else f" ({count_of(int(fit.censored.sum()), 'run-out')})"
    return f"{fit.n:,} values{run_outs}"


def findings(comparison: Comparison) -> list[str]:
    """In sentences: which family fits best, how firm that is, and then the notes."""
    names = [type(each.distribution).__name__ for each in comparison.fits]
    lines = [f"{names[0]} has the lowest AIC for these {size_of(comparison.best)}"]
    if close := names[1 : sum(each.aic < comparison.best.aic + 2 for each in comparison.fits)]:
        lines.append(f"The data cannot tell it from {' or '.join(close)}: the AIC differs by less than 2.")
    if all(each.p_value < 0.05 for each in comparison.fits):
        lines.append("Every one of these distributions is rejected at the 5 % level.")
    return [*lines, *comparison.notes]


def _table(fits: Iterable[Fit]) -> pd.DataFrame:
    laws = ((each.distribution, each) for each in fits)
    rows = {type(law).__name__: (law.mean, law.std, law.cov, f.ks, f.p_value, f.aic) for law, f in laws}
    columns = ["mean", "std", "cov", "ks", "p_value", "aic"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("law")
