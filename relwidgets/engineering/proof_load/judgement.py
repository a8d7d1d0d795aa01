"""The judgement of a batch by the outcome of its load test."""

from __future__ import annotations

import math
from bisect import bisect_right
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array
from relwidgets._common.checks import count
from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number, format_probability
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.results import Result
from relwidgets.engineering.measured import Measured, doubts_in, positive_series

from .evidence import chance_of_scatter, chance_of_weakness, least_scatter
from .formulas import MAX_UNITS, confidence_bound, proven_reliability, units_for_bound
from .terms import Terms, count_units

_UNLIKELY = 0.01  # results with a smaller chance are not put down to bad luck
_REFUTING_SCATTER = 0.001  # stricter, since strong batches show a wide scatter by chance as often as weak
_OTHER_UNIT = 5  # times Qc; the nearest slip, between tonnes and kN, makes ten
_SECOND_CHANCE = (
    "Further tests are fair only where the extra failures were bad luck. They give a poor batch a second "
    "chance, so the true confidence is below γ."
)


@dataclass(frozen=True, repr=False, eq=False)
class Judgement(Result):
    """The outcome of a load test, as `Plan.judge` gives it.

    A batch that is not accepted has three ways on: state the `bound`, rate it down, or test more.
    None marks a way that is closed.

    Attributes
    ----------
    accepted : bool
        Whether the results prove as much as the plan asks.
    loads : array
        The failure loads, in rising order.
    tested, failed : int
        The number of units, unbroken ones included, and of those that broke below the test load.
    test_load : float
        Qc, in the unit of the design load.
    bound : float or None
        The lower bound that the test proves on the chance of surviving the design load.
    rated_load : float or None
        The load for which it proves the required reliability; never above the design load.
    further_tests : int or None
        The number of further units that must all pass; 0 for an accepted batch.
    notes : tuple of str
        Any doubts about the loads, and then the findings in words.
    refuted : bool
        Whether the results contradict the plan's assumptions, which closes all three ways.
    cautions : tuple of str
        Those of the notes that weaken the judgement, or close a way on.
    """

    accepted: bool
    loads: Array
    tested: int
    failed: int
    test_load: float
    bound: float | None
    rated_load: float | None
    further_tests: int | None
    notes: tuple[str, ...]
    refuted: bool = False
    cautions: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """The outcome in one row, without the loads and the notes."""
        names = ("accepted", "tested", "failed", "test_load", "bound", "rated_load", "further_tests")
        return frame_of({name: getattr(self, name) for name in (*names, "refuted")})

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        outcome = f"{self.failed} of {count_units(self.tested)} failed below {format_number(self.test_load)}"
        accepted = "Accepted, with reservations" if self.cautions else "Accepted"
        return [f"{accepted if self.accepted else 'Not accepted'}: {outcome}", *self.notes]


@dataclass(frozen=True)
class _Test:
    plan: Terms
    loads: Array  # in rising order
    survivors: int

    @property
    def tested(self) -> int:
        return len(self.loads) + self.survivors

    @property
    def failed(self) -> int:
        return int(np.sum(self.loads < self.plan.test_load * (1 - 1e-12)))

    def units_for(self, failures: int) -> float:
        """How many units prove as much as the plan with so many failures; infinite above the limit."""
        plan = self.plan
        planned = confidence_bound(plan.n, plan.failures, plan.confidence)
        needed = units_for_bound(planned, failures, plan.confidence)
        return math.inf if math.isnan(needed) else needed

    def counted(self) -> tuple[int, float]:
        """The test counts as one that r units failed, at Qc or else at the load that broke the next."""
        # The r allowed must follow from the number of units alone, or the bound would lose its confidence.
        allowed = bisect_right(range(self.failed + 1), float(self.tested), key=self.units_for) - 1
        r = min(max(allowed, self.plan.failures), self.failed, self.tested - 1)
        return r, self.plan.test_load if r == self.failed else float(self.loads[r])

    def proven(self, load: float) -> float:
        """The lower bound on the chance of surviving this load; NaN if there is none."""
        r, reached = self.counted()
        factor = min(reached / load, 1e100)
        return proven_reliability(
            self.tested, factor, failures=r, confidence=self.plan.confidence, cov=self.plan.cov
        )

    def rated_load(self) -> float | None:
        plan, (r, reached) = self.plan, self.counted()
        f = confidence_bound(self.tested, r, plan.confidence)
        if plan.cov is None:
            rated = reached / max(plan.factor, math.log(f) / math.log(plan.reliability))
        else:
            # Markouski's rule takes σ as known. Where that gives more than the known V does, V decides.
            required, shown = ndtri(plan.reliability), ndtri(f)
            rated = reached - (required - shown) * plan.capacity.std
            if shown * plan.cov < 1:
                rated = min(rated, reached * (1 - required * plan.cov) / (1 - shown * plan.cov))
        return float(min(rated, plan.design_load)) if rated > 0 else None

    def chance_in_a_good_batch(self) -> float:
        """Of failures as early as these, in the weakest batch that has the reliability required."""
        early = self.loads[: self.failed]
        weaker = self.plan.capacity.cdf(early)
        if self.plan.cov is None:  # without a known distribution, a good batch may break at any load above Qd
            weaker = weaker[early <= self.plan.design_load]
        return chance_of_weakness(weaker, self.tested)

    def chance_of_scatter(self) -> float:
        scatter = least_scatter(self.loads, self.survivors, self.plan.test_load)
        return 1.0 if self.plan.cov is None else chance_of_scatter(scatter, self.tested, self.plan.cov)

    def refutation(self) -> str | None:
        """Why no one batch of the kind assumed gives all these results, if that is so."""
        chance = self.chance_in_a_good_batch() if self.units_for(self.failed) <= self.tested else 1.0
        if self.counted()[0]:  # the bound passes over the weakest unit, which must still fit it
            weaker = np.array([1 - self.proven(float(self.loads[0]))])
            chance = min(chance, chance_of_weakness(weaker, self.tested))
        if chance < _UNLIKELY:
            return (
                f"A unit broke at {format_number(self.loads[0])}. A batch as strong as the rest suggest "
                f"gives failures so early with a chance of {_small(chance)}."
            )
        return self.on_scatter() if self.chance_of_scatter() < _REFUTING_SCATTER else None

    def on_scatter(self) -> str:
        return (
            f"The units, the weakest of which broke at {format_number(self.loads[0])}, scatter more than "
            f"V = {self.plan.cov:.3g} explains: the chance of that is {_small(self.chance_of_scatter())}."
        )


def judge(plan: Terms, loads: Measured, survivors: int) -> Judgement:
    values = np.sort(positive_series(loads, "the failure loads", 0))
    test = _Test(plan, values, count(survivors, "The number of unbroken units", 0, MAX_UNITS))
    facts = values, test.tested, test.failed, plan.test_load
    _check_size(test.tested)
    doubts = (*doubts_in(loads), *_unit_doubts(test))
    if refutation := test.refutation():
        outcome = (
            "The results refute the plan's assumptions, so they prove nothing, and further tests cannot "
            "mend that. Find the cause, such as a defect, a mixed batch or a mistyped load."
        )
        reasons = (*doubts, refutation, outcome)
        return Judgement(False, *facts, None, None, None, reasons, refuted=True, cautions=reasons)

    accepted = test.units_for(test.failed) <= test.tested
    bound = None if math.isnan(proven := test.proven(plan.design_load)) else proven
    rated_load = plan.design_load if accepted else test.rated_load()
    further, closed = (0, None) if accepted else _further_tests(test)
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
    if further:
        notes.append(f"It is accepted if a further test of {count_units(further)} brings no failure.")
    cautions = _cautions(test, accepted, closed)
    notes = [*doubts, *notes, *cautions]
    return Judgement(accepted, *facts, bound, rated_load, further, tuple(notes), cautions=doubts + cautions)


def _check_size(tested: int) -> None:
    if not tested:
        raise InputError(
            "There are no results to judge. Give failure loads, or the number of unbroken units."
        )
    if tested > MAX_UNITS:
        raise InputError(
            f"There are {tested:,} results. The limit is {MAX_UNITS:,}; check the unbroken units."
        )


def _unit_doubts(test: _Test) -> list[Doubt]:
    if not test.loads.size or test.loads[-1] <= _OTHER_UNIT * test.plan.test_load:
        return []
    return [
        Doubt(
            f"The failure load {format_number(test.loads[-1])} is over {_OTHER_UNIT} times the test load. "
            "It counts as a pass; check that it is a load, in the unit of the design load. If so, "
            "enter it as an unbroken unit."
        )
    ]


def _further_tests(test: _Test) -> tuple[int | None, str | None]:
    """How many further units must all pass, or else why none would do."""
    chance, needed = test.chance_in_a_good_batch(), test.units_for(test.failed)
    if chance < _UNLIKELY:
        return None, (
            "This is no bad luck, so further tests are ruled out: a batch with the required reliability "
            f"gives failures so early with a chance of {_small(chance)}."
        )
    if math.isinf(needed):
        return None, f"Further tests would take more than {MAX_UNITS:,} units in all."
    further = int(needed) - test.tested
    if replace(test, survivors=test.survivors + further).refutation():
        return None, "Further tests are ruled out: units that all pass could not be of one batch with these."
    return further, None


def _cautions(test: _Test, accepted: bool, closed: str | None) -> tuple[str, ...]:
    cautions = [closed] if closed else []
    if test.chance_of_scatter() < _UNLIKELY:
        cautions.append(f"{test.on_scatter()} Check V before you rely on this.")
    below = int(np.sum(test.loads < test.plan.design_load))
    if accepted and below > test.tested * (1 - test.plan.reliability):
        cautions.append(
            f"{count_units(below)} of {test.tested:,} broke below the design load itself, a larger share "
            "than the required reliability allows."
        )
    if not accepted and test.rated_load() == test.plan.design_load:
        cautions.append("The plan's count is missed, although the loads reached would prove enough.")
    if accepted and test.tested < test.plan.n:
        cautions.append(
            "Fewer units were tested than planned. Stopping once the results look good favours a poor "
            "batch, so the true confidence is below γ."
        )
    if test.failed > test.plan.failures and not closed:
        cautions.append(_SECOND_CHANCE)
    return tuple(cautions)


def _small(chance: float) -> str:
    return "under 10⁻⁹" if chance < 1e-9 else f"at most {format_probability(chance)}"
