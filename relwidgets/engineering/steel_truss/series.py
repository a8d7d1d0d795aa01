"""The reliability of a roof truss in one year, and over its service life."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import count, within
from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_fixed, format_probability
from relwidgets._common.frames import pd
from relwidgets._common.results import Frozen, Result
from relwidgets._common.target import reaches
from relwidgets.engineering.probability import CLASS_TARGETS, beta_over
from relwidgets.solvers.assessment.pbox import PBox
from relwidgets.solvers.sampling.estimate import describe
from relwidgets.solvers.systems.bounds import product_rule

from .sampling import Estimates, Sampler, beta_of
from .structure import MAX_YEARS, RoofTruss, checked_roof, mean_forces, members_of, notes_at
from .tubes import buckling_factor

#: The least β of each reliability class for one year (EN 1990, table B2).
ANNUAL_TARGETS: Mapping[str, float] = Frozen({name: betas[1] for name, betas in CLASS_TARGETS.items()})


def by_member(roof: RoofTruss, values: Array) -> Mapping[str, float]:
    return Frozen(dict(zip(roof.sections, values.tolist(), strict=True)))


def in_series(member_pf: Array) -> float:
    """The truss's pf if its members failed independently."""
    return product_rule(member_pf, [[member] for member in range(len(member_pf))])


def checked_life(years: object, target: object) -> tuple[int, float]:
    life = count(years, "The service life in years", 1, MAX_YEARS)
    return life, within(target, "The annual target β", 0, 8)


@dataclass(frozen=True, repr=False, eq=False)
class TrussReliability(Result):
    """The reliability of a truss and of its members in one year.

    Attributes
    ----------
    roof : RoofTruss
        The truss.
    age : float
        In years.
    pf, beta : float
        Of the whole truss, which fails when any member does. Where pf is 0 or above `NEARLY_SURE`,
        β is only a bound.
    interval : tuple of float
        The 95 % interval of pf.
    product_pf, product_beta : float
        As if the members failed independently. One snowfall loads them all, so this overstates pf.
    member_pf, member_beta : Mapping
        By member. β ends at ±14, which is `BETA_REACH`.
    weakest : str
        The member with the highest pf; of two alike, the first.
    notes : tuple of str
        Doubts about the loads' data and the model's range, and then other remarks.
    """

    roof: RoofTruss
    age: float
    pf: float
    beta: float
    interval: tuple[float, float]
    product_pf: float
    product_beta: float
    member_pf: Mapping[str, float]
    member_beta: Mapping[str, float]
    weakest: str
    notes: tuple[str, ...]

    @property
    def members(self) -> Mapping[str, Mapping[str, Any]]:
        """By member: its section, length_m, force_kN, slenderness, phi, pf and beta.

        The force is that under the mean loads; φ is 1 in tension. The slenderness is λ·√(fy/E), which is π
        times the relative slenderness of EN 1993.
        """
        roof = self.roof
        force, slenderness = mean_forces(roof), members_of(roof).slenderness(roof.strength)
        columns = {
            "section": [str(tube) for tube in roof.sections.values()],
            "length_m": roof.truss.lengths,
            "force_kN": force / 1e3,
            "slenderness": slenderness,
            "phi": np.where(force < 0, buckling_factor(slenderness), 1.0),
            "pf": list(self.member_pf.values()),
            "beta": list(self.member_beta.values()),
        }
        rows = (Frozen(dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True))
        return Frozen(dict(zip(roof.sections, rows, strict=True)))

    def to_frame(self) -> pd.DataFrame:
        """A row for each of the `members`."""
        rows = self.members
        return pd.DataFrame(map(dict, rows.values()), index=pd.Index(list(rows), name="member"))

    def _summary(self) -> list[str]:
        return [
            f"Annual, at age {self.age:g}: {describe(self.pf, self.beta, self.interval)}",
            f"By the product rule, pf = {format_probability(self.product_pf, 3)}",
            *self.notes,
        ]


def reliability(roof: RoofTruss, *, age: float = 0) -> TrussReliability:
    """The annual pf of a truss and of each member.

    Everything but the snow is sampled, at 8 × 127 fixed points, and the snow is integrated exactly. So the
    result repeats, and moves smoothly with the inputs.

    Parameters
    ----------
    roof : RoofTruss
        The truss.
    age : float
        In years, from 0 to 200.

    Returns
    -------
    TrussReliability

    Examples
    --------
    >>> from relwidgets.engineering import steel_truss as st
    >>> result = st.reliability(st.roof_truss())
    >>> round(result.beta, 1), round(result.product_beta, 1), result.weakest
    (3.6, 3.3, 'B3')
    """
    age = within(age, "The age in years", 0, MAX_YEARS)
    sampler = Sampler(checked_roof(roof), age, age)
    members, (system, _) = sampler.members().pf, sampler.system(np.array([age]), np.zeros(1))
    product = in_series(members)
    # The exact pf is never below that of the weakest member, so the estimate need not be.
    least = members.max()
    system = Estimates(np.maximum(system.pf, least), system.low, np.maximum(system.high, least))
    pf, beta = float(system.pf[0]), float(system.beta[0])
    return TrussReliability(
        roof,
        age,
        pf,
        beta,
        (float(system.low[0]), float(system.high[0])),
        product,
        beta_of(product) if 0 < pf < 1 else beta,
        by_member(roof, members),
        by_member(roof, beta_of(members)),
        list(roof.sections)[np.argmax(members >= least * (1 - 1e-9))],  # the first of two twins
        notes_at(roof, age) + _sampling_notes(system),
    )


def reliability_bounds(
    roof: RoofTruss, snow: PBox, *, age: float = 0
) -> tuple[TrussReliability, TrussReliability]:
    """The worst and the best case in a p-box of the snow. More snow never helps, so they lie on its edges.

    Parameters
    ----------
    roof, age
        As in `reliability`.
    snow : PBox
        Bounds on the distribution of a year's largest snow load, in kg/m². They replace the truss's snow.

    Returns
    -------
    worst, best : TrussReliability
    """
    if not isinstance(snow, PBox):
        raise InputError(f"Give the snow as a PBox of two distributions, not a {type(snow).__name__}.")
    worst, best = (replace(checked_roof(roof), snow=edge) for edge in (snow.right, snow.left))
    return reliability(worst, age=age), reliability(best, age=age)


def _sampling_notes(estimate: Estimates) -> tuple[str, ...]:
    if (estimate.high <= 1.5 * estimate.pf).all():
        return ()
    return (
        "Few or none of the samples can fail, so pf is uncertain. Rely on the upper end of its interval.",
    )


@dataclass(frozen=True, repr=False, eq=False)
class LifeCurve(Result):
    """pf and β by age, against a target.

    Attributes
    ----------
    ages : ndarray
        In whole years.
    pf, beta : ndarray
        At each age.
    interval, beta_interval : tuple of ndarray
        The lower and the upper ends of their 95 % intervals.
    target : ndarray
        The target β at each age.
    met : bool
        Whether the whole interval reaches the target at every age, to two decimals.
    first_miss : int or None
        The first age at which it does not.
    notes : tuple of str
        As in `TrussReliability`, for the last age.
    """

    ages: Array
    pf: Array
    interval: tuple[Array, Array]
    beta: Array
    beta_interval: tuple[Array, Array]
    target: Array
    met: bool
    first_miss: int | None
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """A row for each age."""
        columns = {"pf": self.pf, "pf_low": self.interval[0], "pf_high": self.interval[1], "beta": self.beta}
        return pd.DataFrame(columns | {"target": self.target}, index=pd.Index(self.ages, name="age"))

    @property
    def deciding_age(self) -> int:
        """The first age that surely misses the target, else the first that leaves it open, else the worst."""
        missed = ~reaches(self.beta_interval[1], self.target)
        if missed.any():
            return int(self.ages[np.argmax(missed)])
        worst = int(self.ages[np.argmin(self.beta - self.target)])
        return worst if self.first_miss is None else self.first_miss

    def _outcome(self) -> str:
        if self.met:
            return "met at every age" + ", but the figures are in doubt" * bool(doubts_among(self.notes))
        if reaches(self.beta_interval[1], self.target).all():
            return f"too close to call from age {self.first_miss}"
        return f"first missed at age {self.deciding_age}"

    def _summary(self) -> list[str]:
        return [f"The target is {self._outcome()}.", *self.notes]


@dataclass(frozen=True, repr=False, eq=False)
class ServiceLife(Result):
    """The reliability of a truss over its life.

    Attributes
    ----------
    annual : LifeCurve
        Failure in one year, at each age from 0.
    cumulative : LifeCurve
        Failure up to each age from 1.
    notes : tuple of str
        As in `TrussReliability`, for the last age.
    """

    annual: LifeCurve
    cumulative: LifeCurve
    notes: tuple[str, ...]

    def to_frame(self) -> pd.DataFrame:
        """A row for each age, with pf, β and the target of both curves."""
        columns = {
            f"{name}_{column}": pd.Series(getattr(curve, column), curve.ages)
            for name, curve in (("annual", self.annual), ("cumulative", self.cumulative))
            for column in ("pf", "beta", "target")
        }
        return pd.DataFrame(columns).rename_axis("age")

    def _summary(self) -> list[str]:
        life = self.cumulative
        return [
            f"Over {life.ages[-1]} years: β = {format_fixed(life.beta[-1])}, "
            f"against a target of {format_fixed(life.target[-1])}",
            f"The annual target is {self.annual._outcome()}.",
            *self.notes,
        ]


def service_life(roof: RoofTruss, *, years: int = 50, target: float = ANNUAL_TARGETS["RC2"]) -> ServiceLife:
    """β year by year, against an annual target and the cumulative one that follows from it.

    Each year brings new snow, but a truss keeps its own steel, sizes and dead loads, so the years
    are not independent. A year counts with the strength at its end.

    Parameters
    ----------
    roof : RoofTruss
        The truss.
    years : int
        The service life, from 1 to 200.
    target : float
        The annual target β, from 0 to 8; see `ANNUAL_TARGETS`. That for n years is given by Φ(βn) = Φ(β1)ⁿ.

    Returns
    -------
    ServiceLife

    Examples
    --------
    >>> from relwidgets.engineering import steel_truss as st
    >>> life = st.service_life(st.roof_truss(), years=50)
    >>> round(float(life.annual.beta[-1]), 1), life.annual.met
    (3.0, False)
    """
    years, target = checked_life(years, target)
    ages = np.arange(years + 1)
    annual, cumulative = Sampler(checked_roof(roof), 0, years).system(ages, np.minimum(ages, 1))
    notes = notes_at(roof, years) + _sampling_notes(annual)
    return ServiceLife(
        _curve(ages, annual, np.full(years + 1, target), notes),
        _curve(ages[1:], cumulative, beta_over(target, ages[1:]), notes),
        notes,
    )


def _curve(ages: Array, estimate: Estimates, target: Array, notes: tuple[str, ...]) -> LifeCurve:
    pf, low, high = (values[ages] for values in (estimate.pf, estimate.low, estimate.high))
    beta, lowest, highest = estimate.beta[ages], beta_of(high), beta_of(low)
    met = reaches(lowest, target)
    miss = None if met.all() else int(ages[np.argmin(met)])
    return LifeCurve(ages, pf, (low, high), beta, (lowest, highest), target, miss is None, miss, notes)
