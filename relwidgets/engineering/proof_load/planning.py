"""One test plan, and the chance of passing it."""

from __future__ import annotations

import math
from dataclasses import dataclass

from scipy.special import betainc, ndtri

from relwidgets._common.arrays import Values, plain
from relwidgets._common.checks import count, one_positive, single
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.results import Result
from relwidgets.engineering.measured import Measured
from relwidgets.model.distributions.base import Distribution

from .formulas import CONFIDENCE, MAX_UNITS, RC2, load_factor, units_needed
from .judgement import Judgement, judge
from .terms import Terms, count_units


@dataclass(frozen=True, repr=False, eq=False)
class Plan(Result):
    """Load n units to `factor` times the design load, and let at most `failures` fail. `plan` makes one.

    Where no plan exists, the methods that take a design load raise an `InputError` with the `reason`.

    Attributes
    ----------
    n : int or None
        The number of units; None if it was sought and no plan exists.
    factor : float or None
        The load factor C = Qc/Qd; None likewise.
    failures, reliability, confidence, cov
        r, P, γ and V, as given to `plan`.
    reason : str
        Why no plan exists; empty if one does.
    notes : tuple of str
        Warnings about a very low or very high C.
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
        """Whether any test can prove what was asked. If not, `reason` says why."""
        return not self.reason

    def test_load(self, design_load: float) -> float:
        """The test load Qc = C·Qd.

        Parameters
        ----------
        design_load : float
            Qd, positive, in any unit.
        """
        return self._terms(design_load).test_load

    def capacity(self, design_load: float = 1.0) -> Distribution:
        """The distribution of capacity in a batch that only just has the required reliability.

        It is normal or, for a distribution-free plan, exponential: of all the distributions allowed,
        that one passes most often.

        Parameters
        ----------
        design_load : float
            Qd. With the default, the capacity is a multiple of it.
        """
        return self._terms(design_load).capacity

    def pass_probability(self, capacity: Distribution, design_load: float = 1.0) -> Values:
        """The chance that a batch with this true capacity passes. The producer's risk is 1 minus it.

        Parameters
        ----------
        capacity : Distribution
            Of a unit's capacity. Arrays as its parameters give an array of chances.
        design_load : float
            Qd, in the unit of the capacity.
        """
        if not isinstance(capacity, Distribution):
            raise InputError("Give the true capacity as a distribution, such as Normal(1.8, cov=0.1).")
        terms = self._terms(design_load)
        return plain(betainc(terms.n - terms.failures, terms.failures + 1, capacity.sf(terms.test_load)))

    def judge(self, loads: Measured, design_load: float, *, survivors: int = 0) -> Judgement:
        """Judge a batch by the outcome of its test.

        More units than planned count as further tests. Results that refute the plan's assumptions are
        never accepted, however few of the units failed.

        Parameters
        ----------
        loads : sequence of float, or a table's column
            The loads at which units broke; it may be empty. A load of Qc or more is a pass.
        design_load : float
            Qd, in the unit of the loads.
        survivors : int
            The number of units that were unloaded unbroken at Qc.

        Returns
        -------
        Judgement

        Raises
        ------
        InputError
            If there are no results, a load is missing or not positive, or the plan does not exist.

        Examples
        --------
        >>> from relwidgets.engineering import proof_load
        >>> outcome = proof_load.plan(n=3, cov=0.18).judge([195, 230, 260], design_load=100)
        >>> outcome.accepted, round(outcome.rated_load), outcome.further_tests
        (False, 87, 4)
        """
        return judge(self._terms(design_load), loads, survivors)

    def _terms(self, design_load: float) -> Terms:
        if self.n is None or self.factor is None:
            raise InputError(self.reason)
        load = one_positive(design_load, "The design load Qd")
        return Terms(self.n, self.factor, self.failures, self.reliability, self.confidence, self.cov, load)

    def to_frame(self) -> pd.DataFrame:
        """The plan in one row."""
        names = ("n", "factor", "failures", "reliability", "confidence", "cov")
        return frame_of({name: getattr(self, name) for name in names})

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        if self.n is None or self.factor is None:
            return ["No plan exists", self.reason]
        order = f"Load {count_units(self.n)} to {format_number(self.factor)}·Qd; {self.failures} may fail"
        return [order, *self.notes]


def plan(
    *,
    n: int | None = None,
    factor: float | None = None,
    failures: int = 0,
    reliability: float = RC2,
    confidence: float = CONFIDENCE,
    cov: float | None = None,
) -> Plan:
    """Plan a load test: find the load factor C for n units, or the n for a load factor.

    Parameters
    ----------
    n : int, optional
        The number of units to test, from 1 to 1,000,000.
    factor : float, optional
        C, the test load over the design load.
    failures, reliability, confidence, cov
        As for `load_factor`, but single numbers. Without `cov` the plan is distribution-free.

    Returns
    -------
    Plan
        Also where no test can prove so much; its `exists` is then false.

    Raises
    ------
    InputError
        Unless exactly one of `n` and `factor` is given, or if an argument is out of its range.

    References
    ----------
    D. M. Markouski, "Probabilistic approach to test loads setting at planning of structural elements
    testing", Brest State Technical University, 2008.

    Examples
    --------
    >>> from relwidgets.engineering import proof_load
    >>> plan = proof_load.plan(n=3, cov=0.18)
    >>> round(plan.factor, 2), round(plan.test_load(100))
    (2.08, 208)
    """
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
            f"With V = {cov:.3g}, a normal capacity is below zero more often than the required reliability "
            f"allows, however large its mean. V must be below 1/Φ⁻¹(P) = {1 / ndtri(target):.3f}."
        )
    if factor is None:
        return f"For {count_units(n or 0)} the formula gives a test load of zero or less. Test fewer units."
    if cov is None and factor < 1:
        return f"With no V given, a test at C = {factor:g} says nothing about Qd. Raise C to 1 or more."
    return f"At C = {factor:g} the plan needs more than {MAX_UNITS:,} units. Raise C."


def _notes(factor: float, cov: float | None) -> tuple[str, ...]:
    if cov is None and factor == 1:
        return ("The distribution-free bound holds only for C ≥ 1, so the test load is Qd itself.",)
    if factor < 1:
        return ("The test load is below Qd, so the result rests wholly on normality and on the known V.",)
    if factor > 3:
        return ("Few real units would carry more than three times Qd, so even good batches will fail.",)
    return ()
