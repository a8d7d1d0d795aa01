"""Estimates of a probability with their 95 % intervals, and the result that all samplers share."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from relwidgets._common.arrays import Array
from relwidgets._common.formats import format_fixed, format_number, format_probability
from relwidgets._common.frames import pd
from relwidgets._common.results import Result

from .g_summary import GSummary

TAIL = 0.025  # on each side of an interval
_FEW_FAILURES = 10


class Estimate(NamedTuple):
    """A probability and its interval as logarithms, since pf underflows past β = 38."""

    log_p: float
    log_low: float
    log_high: float

    @property
    def found(self) -> bool:
        return self.log_p > -math.inf

    @property
    def error(self) -> float:
        """The relative standard error that the interval's width implies."""
        return (self.log_high - self.log_low) / 3.92

    def times(self, log_factor: float) -> Estimate:
        return Estimate(*(min(value + log_factor, 0.0) for value in self))

    def figures(self, *, of_survival: bool = False) -> tuple[float, float, tuple[float, float]]:
        """pf, β and pf's interval. Where pf is 0 or 1, β is the bound that the interval gives."""
        log_beta = self.log_high if not self.found else self.log_p if self.log_p < 0 else self.log_low
        beta = -float(special.ndtri_exp(log_beta))
        if of_survival:
            pf, high, low = (0.0 - math.expm1(value) for value in self)
            return pf, -beta, (low, high)
        pf, low, high = map(math.exp, self)
        return pf, beta, (low, high)


def log(value: float) -> float:
    return math.log(value) if value > 0 else -math.inf


def binomial_interval(hits: int, n: int) -> tuple[float, float]:
    """Clopper and Pearson's, which covers at any count."""
    low = special.betaincinv(hits, n - hits + 1, TAIL) if hits else 0.0
    high = special.betainccinv(hits + 1, n - hits, TAIL) if hits < n else 1.0
    return float(low), float(high)


def counted(hits: int, n: int) -> Estimate:
    return Estimate(log(hits / max(n, 1)), *map(log, binomial_interval(hits, n)))


class WeightSums:
    """The running mean of weights that are given as logarithms, and are zero outside the event."""

    def __init__(self) -> None:
        self.n = 0
        self._log_largest = -math.inf
        self._sum = self._squares = 0.0  # in units of the largest weight

    def add(self, log_weights: Array, n: int) -> None:
        """The weights of those of n further samples that lie in the event."""
        self.n += n
        largest = max(self._log_largest, float(log_weights.max(initial=-math.inf)))
        if largest > -math.inf:
            weights, shrink = np.exp(log_weights - largest), math.exp(self._log_largest - largest)
            self._sum = self._sum * shrink + float(weights.sum())
            self._squares = self._squares * shrink**2 + float(np.square(weights).sum())
            self._log_largest = largest

    @property
    def effective(self) -> float:
        """How many equal weights would carry as much information."""
        return self._sum**2 / self._squares if self._sum else 0.0

    def estimate(self, *, plain_share: float = 1.0, log_unseen: float = -math.inf) -> Estimate:
        """Fay and Feuer's gamma interval, which allows for one more sample as heavy as the heaviest.

        `log_unseen` is a heavier weight still to allow for. With no sample in the event, the bound
        rests on the share that was drawn from the distributions themselves.
        """
        if not self._sum:
            return counted(0, int(self.n * plain_share))
        # One sample's worth of variance is kept, so that equal weights do not claim to be exact.
        total, variance = self._sum, max(self._squares - self._sum**2 / self.n, 1.0)
        low = special.gammaincinv(total**2 / variance, TAIL) * variance / total
        extra = math.exp(min(max(log_unseen - self._log_largest, 0), 300))
        more, wider = total + extra, variance + extra**2
        high = special.gammainccinv(more**2 / wider, TAIL) * wider / more
        return Estimate(log(total), log(low), log(high)).times(self._log_largest - math.log(self.n))


class TracePoint(NamedTuple):
    """The estimate `pf` and its 95 % `interval` after the first `n` samples."""

    n: int
    pf: float
    interval: tuple[float, float]


@dataclass(frozen=True, repr=False, eq=False)
class SamplingResult(Result):
    """What every sampler gives.

    Attributes
    ----------
    method : str
        The sampler's name.
    pf : float
        The estimate. It is `failures` over `n` only for `monte_carlo` and `latin_hypercube`.
    beta : float
        −Φ⁻¹(pf). Where no sample fails, or all do, it is the bound that the interval gives.
    interval : (float, float)
        The 95 % confidence interval of pf.
    n : int
        The samples, or directions, behind the estimate.
    failures, undefined : int
        Those of them where g ≤ 0, and where g is NaN. The latter do not count as failures.
    notes : tuple of str
        The problem's doubts, then what to beware of: undefined g, no or few failures, or a stopped run.
    g : GSummary or None
        From `monte_carlo` and `latin_hypercube`: the `mean`, `std`, `skewness`, `kurtosis`, `minimum` and
        `maximum` of the finite values of g, with ``quantile(p)`` and ``histogram(bins, limits=None)``.
    trace : tuple
        From crude simulation: ``(n, pf, interval)`` as the samples came in, 16 times a decade.
    evaluations : int
        The number of points at which g was called, with all searches and trial runs.
    """

    method: str
    pf: float
    beta: float
    interval: tuple[float, float]
    n: int
    failures: int
    undefined: int
    notes: tuple[str, ...] = ()
    g: GSummary | None = None
    trace: tuple[TracePoint, ...] = ()
    evaluations: int = 0

    def to_frame(self) -> pd.DataFrame:
        """One row with the estimate, its interval and the counts."""
        return one_row(self, n=self.n, failures=self.failures, undefined=self.undefined)

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        lines = [
            f"{self.method}: {describe(self.pf, self.beta, self.interval)}",
            f"{self.failures:,} of {self.n:,} samples failed.",
        ]
        if self.g is not None:
            lines.append(f"g has mean {format_number(self.g.mean)} and std {format_number(self.g.std)}.")
        return [*lines, *self.notes]


def one_row(result: Any, **more: float) -> pd.DataFrame:
    """The `pf`, `beta` and `interval` of a sampled result, then further columns, named by its `method`."""
    row = {"pf": result.pf, "beta": result.beta, "pf_low": result.interval[0], "pf_high": result.interval[1]}
    return pd.DataFrame(row | more, index=pd.Index([result.method], name="method"))


def describe(pf: float, beta: float, interval: tuple[float, float]) -> str:
    """The figures in a line, as bounds where that is all that they are."""
    low, high = (format_probability(end, 3) if end else "0" for end in interval)
    if pf == 0 and interval[1] > 0:
        return f"β > {format_fixed(beta, 2)}, pf < {high}"
    if pf == 1 and interval[0] < 1:
        return f"β < {format_fixed(beta, 2)}, pf > {low}"
    figures = f"β = {format_fixed(beta, 3)}, pf = {format_probability(pf, 3)}".replace("= <", "<")
    return figures if low == high or pf == 0 else f"{figures} (95 %: {low} to {high})"


def format_share(share: float) -> str:
    """15.9 %, or a power of ten where a percentage would round to nothing."""
    return f"{100 * share:.3g} %" if share >= 1e-4 else f"a share of {format_probability(share)}"


def undefined_note(share: float, cause: str) -> str:
    where = f"for {format_share(share)} of the samples" if share else "for some samples far in the tails"
    return f"g is undefined {where}. They are not counted as failures, but may not be safe. {cause}"


def scarcity_notes(pf: float, interval: tuple[float, float], effective: float) -> list[str]:
    """`effective` counts the samples with the rarer outcome."""
    if effective:
        few = effective < _FEW_FAILURES
        return ["The estimate rests on very few samples. Draw more, or use assess."] if few else []
    if pf < 0.5:
        return [f"No sample failed, which shows only that pf is below {format_probability(interval[1], 3)}."]
    if interval[0] == 1:
        return ["Every sample failed."]
    return [f"Every sample failed, which shows that pf is above {format_probability(interval[0], 3)}."]
