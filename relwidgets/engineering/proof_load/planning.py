"""One test plan, and the chance of passing it."""

from __future__ import annotations

import math
from dataclasses import dataclass

from scipy.special import betainc, ndtri

from relwidgets._common.arrays import Values, plain
from relwidgets._common.checks import count, positive, single
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.engineering.measured import Measured
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Exponential, Normal

from .formulas import CONFIDENCE, MAX_UNITS, RC2, load_factor, units_needed
from .judgement import Judgement, count_units, judge, one_row


@dataclass(frozen=True, repr=False, eq=False)
class Plan(Result):
    """Load n units to `factor`·Qd, and let at most `failures` fail.

    Where no plan exists, `reason` says why, and whichever of n and `factor` was sought is None.
    """

    n: int | None
    factor: float | None
    failures: int
    reliability: float
    confidence: float
    cov: float | None
    reason: str = ""
    notes: tuple[str, ...] = ()

    @property
    def exists(self) -> bool:
        return not self.reason

    def test_load(self, design_load: float) -> float:
        """Qc."""
        return self._terms()[1] * _design_load(design_load)

    def capacity(self, design_load: float = 1.0) -> Distribution:
        """The capacity of a batch that only just has the required reliability.

        For a distribution-free plan it is exponential: of all the laws allowed, that one passes most often.
        """
        self._terms()
        if self.cov is None:
            return Exponential(-_design_load(design_load) / math.log(self.reliability))
        return Normal(_design_load(design_load) / (1 - ndtri(self.reliability) * self.cov), cov=self.cov)

    def pass_probability(self, capacity: Distribution, design_load: float = 1.0) -> Values:
        """The chance that a batch with this true capacity passes. The producer's risk is 1 minus it."""
        if not isinstance(capacity, Distribution):
            raise InputError("Give the true capacity as a law, such as Normal(1.8, cov=0.1).")
        survival = capacity.sf(self.test_load(design_load))
        return plain(betainc(self._terms()[0] - self.failures, self.failures + 1, survival))

    def judge(self, loads: Measured, design_load: float, *, survivors: int = 0) -> Judgement:
        """Judge a batch by its failure `loads`, and by the `survivors` that were unloaded unbroken at Qc.

        More units than planned count as further tests. A load of Qc or more is a pass. Results that
        refute the plan's assumptions are never accepted, however few of the units failed.
        """
        return judge(self, loads, _design_load(design_load), survivors)

    def _terms(self) -> tuple[int, float]:
        if self.n is None or self.factor is None:
            raise InputError(self.reason)
        return self.n, self.factor

    def to_frame(self) -> pd.DataFrame:
        return one_row(self, ("n", "factor", "failures", "reliability", "confidence", "cov"))

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        if not self.exists:
            return ["No plan exists", self.reason]
        n, factor = self._terms()
        return [f"Load {count_units(n)} to {format_number(factor)}·Qd; {self.failures} may fail", *self.notes]


def plan(
    *,
    n: int | None = None,
    factor: float | None = None,
    failures: int = 0,
    reliability: float = RC2,
    confidence: float = CONFIDENCE,
    cov: float | None = None,
) -> Plan:
    """The load factor C for n units, or the n for a load factor. Without `cov` it is distribution-free."""
    if (n is None) == (factor is None):
        raise InputError("Give exactly one of n and factor; the plan finds the other.")
    r = count(failures, "The number of failures allowed", 0, MAX_UNITS)
    target, gamma = single(reliability, "The required reliability P"), single(confidence, "The confidence γ")
    cov = None if cov is None else single(cov, "The CoV of the capacity")
    if n is not None:
        n = count(n, "The number of units", 1, MAX_UNITS)
        found = load_factor(n, failures=min(r, n), reliability=target, confidence=gamma, cov=cov)
        factor = None if math.isnan(found) else found
    else:
        factor = single(factor, "The load factor C")
        found = units_needed(factor, failures=r, reliability=target, confidence=gamma, cov=cov)
        n = None if math.isnan(found) else int(found)
    if n is None or factor is None:
        return Plan(n, factor, r, target, gamma, cov, _reason(n, factor, r, target, cov))
    return Plan(n, factor, r, target, gamma, cov, "", _notes(factor, cov))


def _reason(n: int | None, factor: float | None, failures: int, target: float, cov: float | None) -> str:
    if n is not None and failures >= n:
        return (
            f"A test of {count_units(n)} of which {failures} may fail proves nothing. Allow fewer failures."
        )
    if cov is not None and ndtri(target) * cov >= 1:
        return (
            f"With V = {cov:g}, a normal capacity is below zero more often than the required reliability "
            f"allows, however large its mean. V must be below 1/Φ⁻¹(P) = {1 / ndtri(target):.3f}."
        )
    if factor is None:
        return f"For {count_units(n or 0)} the formula gives a test load of zero or less. Test fewer units."
    if cov is None and factor < 1:
        return f"Without a known law, a test at C = {factor:g} says nothing about Qd. Raise C to 1 or more."
    return f"At C = {factor:g} the plan needs more than {MAX_UNITS:,} units. Raise C."


def _notes(factor: float, cov: float | None) -> tuple[str, ...]:
    if cov is None and factor == 1:
        return ("The distribution-free bound holds only for C ≥ 1, so the test load is Qd itself.",)
    if factor < 1:
        return ("The test load is below Qd, so the result rests wholly on the normal law and the known V.",)
    if factor > 3:
        return ("Few real units would carry more than three times Qd, so even good batches will fail.",)
    return ()


def _design_load(value: float) -> float:
    return positive(single(value, "The design load Qd"), "The design load Qd")
