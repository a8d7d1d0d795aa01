"""One test plan, the chance of passing it, and the judgement of its outcome."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import betainc, ndtr, ndtri

from ..model.arrays import Array, Values, count, plain, positive
from ..model.distribution import Distribution
from ..model.errors import InputError
from ..model.laws import Exponential, Normal
from ..model.result import Result
from ..model.text import format_number, format_probability
from ._checks import positive_series, single
from ._proof_formulas import (
    CONFIDENCE,
    MAX_UNITS,
    RC2,
    confidence_bound,
    load_factor,
    units_for_bound,
    units_needed,
)

if TYPE_CHECKING:
    import pandas as pd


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

    def judge(self, loads: Iterable[float], design_load: float, *, survivors: int = 0) -> Judgement:
        """Judge a batch by its failure `loads`, and by the `survivors` that were unloaded unbroken at Qc.

        More units than planned count as further tests. A load of Qc or more is a pass.
        """
        return _judge(self, np.sort(positive_series(loads, "the failure loads", 0)), design_load, survivors)

    def _terms(self) -> tuple[int, float]:
        if self.n is None or self.factor is None:
            raise InputError(self.reason)
        return self.n, self.factor

    def to_frame(self) -> pd.DataFrame:
        return _one_row(self, ("n", "factor", "failures", "reliability", "confidence", "cov"))

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        if not self.exists:
            return ["No plan exists", self.reason]
        n, factor = self._terms()
        return [f"Load {_units(n)} to {format_number(factor)}·Qd; {self.failures} may fail", *self.notes]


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
        return f"A test of {_units(n)} of which {failures} may fail proves nothing. Allow fewer failures."
    if cov is not None and ndtri(target) * cov >= 1:
        return (
            f"With V = {cov:g}, a normal capacity is below zero more often than the required reliability "
            f"allows, however large its mean. V must be below 1/Φ⁻¹(P) = {1 / ndtri(target):.3f}."
        )
    if factor is None:
        return f"For {_units(n or 0)} the formula gives a test load of zero or less. Test fewer units."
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


@dataclass(frozen=True, repr=False, eq=False)
class Judgement(Result):
    """The outcome of a test. A batch that is not accepted has three ways on; None marks a closed one."""

    accepted: bool
    loads: Array  # in rising order
    tested: int
    failed: int
    test_load: float
    bound: float | None  # the lower bound on P(Qd) that the test proves
    rated_load: float | None  # the design load for which it proves the required reliability
    further_tests: int | None  # the number of further units that must all pass
    notes: tuple[str, ...]

    def to_frame(self) -> pd.DataFrame:
        names = ("accepted", "tested", "failed", "test_load", "bound", "rated_load", "further_tests")
        return _one_row(self, names)

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        outcome = f"{self.failed} of {_units(self.tested)} failed below {format_number(self.test_load)}"
        return [f"{'Accepted' if self.accepted else 'Not accepted'}: {outcome}", *self.notes]


def _judge(plan: Plan, loads: Array, design_load: float, survivors: int) -> Judgement:
    n, factor = plan._terms()
    test_load = plan.test_load(design_load)
    tested = len(loads) + count(survivors, "The number of unbroken units", 0, MAX_UNITS)
    if not tested:
        raise InputError(
            "There are no results to judge. Give failure loads, or the number of unbroken units."
        )
    if tested > MAX_UNITS:
        raise InputError(
            f"There are {tested:,} results. The limit is {MAX_UNITS:,}; check the unbroken units."
        )
    failed = int(np.sum(loads < test_load * (1 - 1e-12)))
    needed = units_for_bound(confidence_bound(n, plan.failures, plan.confidence), failed, plan.confidence)
    further = None if math.isnan(needed) else max(int(needed) - tested, 0)
    accepted = further == 0

    # The test counts as one that r units failed, at Qc or else at the load that broke the next.
    r = failed if accepted else min(plan.failures, failed, tested - 1)
    reached = test_load if failed <= r else float(loads[r])
    f = confidence_bound(tested, r, plan.confidence)
    bound: float | None
    if plan.cov is None:
        bound = f ** (design_load / reached) if reached >= design_load else None
        rated = reached / max(factor, math.log(f) / math.log(plan.reliability))
    else:
        std = plan.capacity(design_load).std
        bound = float(ndtr(ndtri(f) + (reached - design_load) / std))
        rated = float(reached - (ndtri(plan.reliability) - ndtri(f)) * std)
    rated_load = design_load if accepted else min(rated, design_load) if rated > 0 else None

    notes = [
        "A unit failed below Qd, so no distribution-free bound on P(Qd) follows."
        if bound is None
        else f"With confidence {plan.confidence:g}, P(Qd) is at least {format_probability(bound, 3)}."
    ]
    if not accepted:
        notes.append(
            "No positive design load can be proved from these results."
            if rated_load is None
            else f"The batch may be rated at {format_number(rated_load)}."
        )
        if further is not None:
            notes.append(f"It is accepted if a further test of {_units(further)} brings no failure.")
    if failed > plan.failures and further is not None:
        notes.append("Further tests give a poor batch a second chance, so the true confidence is below γ.")
    return Judgement(accepted, loads, tested, failed, test_load, bound, rated_load, further, tuple(notes))


def _design_load(value: float) -> float:
    return positive(single(value, "The design load Qd"), "The design load Qd")


def _units(n: int) -> str:
    return "1 unit" if n == 1 else f"{n:,} units"


def _one_row(result: Result, names: tuple[str, ...]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame([{name: getattr(result, name) for name in names}])
