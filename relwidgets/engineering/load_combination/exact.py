"""β under two pulse loads by integration: exactly, and with the loads that the simple rules put together."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from relwidgets._common.arrays import Array, Values, plain, read_only
from relwidgets._common.checks import one_positive, positive
from relwidgets._common.doubt import doubts_among
from relwidgets._common.formats import format_fixed
from relwidgets._common.frames import pd
from relwidgets._common.results import Frozen, Result
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.maximum import maximum_of

from .pulses import Loads, lasting, led_by, slow_and_fast
from .sums import added, larger, largest, negated, quantiles, u_of_sum

_REACH = 8  # of β; the grids end not far beyond


def _standing(resistance: Distribution, permanent: Distribution | None) -> Array:
    """The quantiles of G − R."""
    known = lasting(resistance, permanent)
    against = negated(quantiles(known["R"]))
    return added(against, quantiles(known["G"])) if "G" in known else against


@lru_cache(maxsize=64)  # the rules share cases, and a new resistance or period changes few of them
def _together(first: Distribution, second: Distribution) -> Array:
    return read_only(added(quantiles(first), quantiles(second)))


def _beta(load: Array, standing: Array) -> float:
    beta = u_of_sum(load, standing, 0.0)
    return beta if abs(beta) <= _REACH else math.copysign(math.inf, beta)


def exact_beta(
    resistance: Distribution, loads: Loads, years: Values, *, permanent: Distribution | None = None
) -> Values:
    """β of a member under two pulse loads, over a reference period.

    While the slow load keeps one value, only the fast one's maximum matters. With F the distribution
    function of their sum, and n pulses of the slow load, pf is the mean of 1 − F(R − G)ⁿ over R and G.

    Parameters
    ----------
    resistance : Distribution
        R, which keeps its value throughout.
    loads : mapping
        Two `Pulses` by name. The longer interval must be a whole multiple of the shorter.
    years : float or array
        The reference period. It may end within a pulse.
    permanent : Distribution, optional
        A load G that keeps its value throughout.

    Returns
    -------
    float or array
        To about 0.001, or 0.01 where a distribution has a gap between its values. Beyond ±8 it is infinite.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering.load_combination import Pulses, exact_beta
    >>> loads = {"Q": Pulses(rw.Gumbel(30, std=12), 5), "S": Pulses(rw.Gumbel(20, std=8), 1)}
    >>> exact_beta(rw.Lognormal(220, cov=0.1), loads, [5, 50]).round(2).tolist()
    [4.95, 4.48]
    """
    (slow, fast), standing = slow_and_fast(loads), _standing(resistance, permanent)
    years = positive(years, "The reference period")
    within = fast.count(slow.interval)

    def with_fast(pulses: int) -> Array:
        return _together(slow.of, maximum_of(fast.of, pulses))

    def over(period: float) -> float:
        whole, rest = divmod(fast.count(period), within)
        if not whole:
            return _beta(with_fast(rest), standing)
        load = largest(with_fast(within), whole)
        return _beta(larger(load, with_fast(rest)) if rest else load, standing)

    return plain(np.reshape([over(period) for period in np.ravel(years)], np.shape(years)))


@dataclass(frozen=True, repr=False, eq=False)
class Combination(Result):
    """The β that each way of combining two loads gives, from `compare_rules`. All are integrated.

    Attributes
    ----------
    exact : float
        As from `exact_beta`.
    turkstra : mapping
        By the leading load's name, β of that case of `turkstra_cases`. The rule takes the lower. It misses
        the sums in which neither load is at its maximum, so over whole pulses its β is never too low.
    point_in_time : mapping
        The same, with the other load at a point in time, as Turkstra first had it.
    maxima : float
        With both loads at their maxima together. This β is never too high.
    notes : tuple of str
        The doubts of the distributions.
    """

    exact: float
    turkstra: Mapping[str, float]
    point_in_time: Mapping[str, float]
    maxima: float
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """A row for each rule and leading load."""
        rows = {
            "exact": self.exact,
            **{f"Turkstra, {name} leads": beta for name, beta in self.turkstra.items()},
            **{f"point in time, {name} leads": beta for name, beta in self.point_in_time.items()},
            "both maxima": self.maxima,
        }
        return pd.DataFrame({"beta": rows})

    def _summary(self) -> list[str]:
        beta = f"β = {format_fixed(self.exact, 3)}" if math.isfinite(self.exact) else f"|β| > {_REACH}"
        return [f"Exact combination: {beta}", *self.notes]


def compare_rules(
    resistance: Distribution, loads: Loads, years: float, *, permanent: Distribution | None = None
) -> Combination:
    """The exact β beside those of Turkstra's rule and of adding both maxima.

    Parameters
    ----------
    resistance, loads, permanent
        As in `exact_beta`.
    years : float
        The reference period.

    Returns
    -------
    Combination

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering.load_combination import Pulses, compare_rules
    >>> loads = {"Q": Pulses(rw.Gumbel(30, std=12), 5), "S": Pulses(rw.Gumbel(20, std=8), 1)}
    >>> rules = compare_rules(rw.Lognormal(220, cov=0.1), loads, 50)
    >>> print(f"{rules.exact:.2f} {rules.turkstra['S']:.2f} {rules.maxima:.1f}")
    4.48 4.64 4.1
    """
    exact = exact_beta(resistance, loads, one_positive(years, "The reference period"), permanent=permanent)
    standing = _standing(resistance, permanent)

    def under(first: Distribution, second: Distribution) -> float:
        return _beta(_together(first, second), standing)

    def cases(point_in_time: bool) -> Mapping[str, float]:
        pairs = {name: led_by(name, loads, years, point_in_time=point_in_time) for name in loads}
        return Frozen({name: under(*pair.values()) for name, pair in pairs.items()})

    maxima = under(*(load.maximum(years) for load in loads.values()))
    given: Iterable[Distribution] = [
        *lasting(resistance, permanent).values(),
        *(x.of for x in loads.values()),
    ]
    doubts = doubts_among(doubt for distribution in given for doubt in distribution.doubts)
    return Combination(exact, cases(False), cases(True), maxima, doubts)
