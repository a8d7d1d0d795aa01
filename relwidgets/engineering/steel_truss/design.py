"""The lightest tubes that keep a roof truss at its target."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import one_of
from relwidgets._common.errors import InputError
from relwidgets._common.frames import pd
from relwidgets._common.interrupt import checkpoint
from relwidgets._common.quadrature import gauss_legendre
from relwidgets._common.results import Result
from relwidgets._common.target import reaches
from relwidgets.engineering.probability import pf_from_beta, pf_over

from .sampling import Sampler
from .series import ANNUAL_TARGETS, ServiceLife, checked_life, service_life
from .structure import RoofTruss, checked_roof, members_of, notes_at, too_slender
from .tubes import TUBES, Tube

_MAX_TUBES = 500
_REPLICATES = 2  # enough to rank choices; the one chosen is confirmed with all of them

Choice = tuple[int, ...]  # for each family, a rung of its ladder


@dataclass(frozen=True, repr=False, eq=False)
class TrussDesign(Result):
    """The lightest tubes found for a truss.

    Attributes
    ----------
    roof : RoofTruss
        The truss with its new tubes.
    original : RoofTruss
        The truss as it was given.
    life : ServiceLife
        That of `roof`, which shows that it meets the target.
    """

    roof: RoofTruss
    original: RoofTruss
    life: ServiceLife

    @property
    def sections(self) -> Mapping[str, Tube]:
        """Each member's new tube."""
        return self.roof.sections

    @property
    def notes(self) -> tuple[str, ...]:
        """Those of its life, the doubts first."""
        return self.life.notes

    def to_frame(self) -> pd.DataFrame:
        """A row for each family of members."""
        rows = {
            ", ".join(family): (str(self.original.sections[family[0]]), str(self.sections[family[0]]))
            for family in self.roof.families
        }
        return pd.DataFrame(rows.values(), pd.Index(list(rows), name="members"), ["before", "after"])

    def _summary(self) -> list[str]:
        mass = f"{self.roof.mass:.0f} kg of steel, against {self.original.mass:.0f} kg before"
        return [mass, *self.life._summary()]


def lightest_sections(
    roof: RoofTruss,
    *,
    years: int = 50,
    target: float = ANNUAL_TARGETS["RC2"],
    criterion: str = "annual",
    tubes: Iterable[Tube] = TUBES,
    progress: Callable[[float], None] | None = None,
) -> TrussDesign:
    """Choose the lightest tube for each family of members with which the truss meets its target.

    The search is local: it ends when no family can take a lighter tube, even with others strengthened in
    return. It avoids tubes that are too slender for the `buckling_factor`.

    Parameters
    ----------
    roof, years, target
        As in `service_life`.
    criterion : {"annual", "cumulative"}
        "annual" holds every year to the target, and so the whole life too. "cumulative" holds only the
        whole life to it.
    tubes : iterable of Tube
        From 1 to 500 to choose from.
    progress : callable, optional
        Gets the share of the work done, from 0 to 1.

    Returns
    -------
    TrussDesign

    Raises
    ------
    InputError
        If no choice from the tubes is found to meet the target.

    Examples
    --------
    >>> from relwidgets.engineering import steel_truss as st
    >>> design = st.lightest_sections(st.roof_truss(), target=st.ANNUAL_TARGETS["RC1"])
    >>> design.life.annual.met
    True
    """
    years, target = checked_life(years, target)
    cumulative = one_of(criterion, ("annual", "cumulative"), "criterion") == "cumulative"
    allowed = pf_over(pf_from_beta(target), years if cumulative else 1)
    report = progress or (lambda share: None)
    search = _Search(checked_roof(roof), _checked_tubes(tubes), years, cumulative, report)
    limit = allowed
    while (choice := search.lightest(limit)) is not None:
        designed = search.roof_with(choice)
        life = service_life(designed, years=years, target=target)
        curve = life.cumulative if cumulative else life.annual
        judged = slice(-1 if cumulative else 0, None)
        pf, lowest = pf_from_beta(curve.beta[judged].min()), curve.beta_interval[0][judged].min()
        if pf <= allowed:
            if reaches(lowest, curve.target[-1]):
                report(1.0)
                return TrussDesign(designed, roof, life)
            pf = max(pf_from_beta(lowest), 1.001 * allowed)  # its sampling error leaves the target open
        limit = search.pf(choice) * allowed / pf  # the quick estimate was low by this ratio
        if limit == 0:
            raise InputError(
                "The strength and the snow scatter too little for sampling to confirm the target. "
                "Give the strength a CoV above zero."
            )
    raise InputError(
        f"No choice from the list of tubes keeps the truss at β = {target:g} a year for {years} years. "
        + " ".join((*notes_at(roof, years), "Lower the target, the loads or the CoV, or add larger tubes."))
    )


def _checked_tubes(tubes: Iterable[Tube]) -> list[Tube]:
    listed = list(tubes) if isinstance(tubes, Iterable) else []
    if not 1 <= len(listed) <= _MAX_TUBES or not all(isinstance(tube, Tube) for tube in listed):
        raise InputError(
            f"Give a list of 1 to {_MAX_TUBES} tubes, as in [Tube(80, 80, 3), Tube(100, 100, 4)]."
        )
    return sorted(listed, key=lambda tube: tube.area)


class _Search:
    """A local search over ladders of tubes, one for each family of members."""

    def __init__(
        self,
        roof: RoofTruss,
        tubes: list[Tube],
        years: int,
        cumulative: bool,
        report: Callable[[float], None],
    ) -> None:
        self.roof, self.years, self.cumulative, self.report = roof, years, cumulative, report
        self.known: dict[Choice, float] = {}
        rows = [np.isin(list(roof.sections), family) for family in roof.families]
        self.lengths = [roof.truss.lengths[row].sum() for row in rows]
        # A family's ladder holds each tube that is safer there than every lighter one, with its own pf.
        self.ladders: list[list[tuple[Tube, float]]] = [[] for _ in rows]
        for done, tube in enumerate(tubes):
            report(0.3 * done / len(tubes))
            pf, slender = self._alone(tube)
            for ladder, row in zip(self.ladders, rows, strict=True):
                if not slender[row].any() and (not ladder or pf[row].max() < ladder[-1][1]):
                    ladder.append((tube, pf[row].max()))

    def _alone(self, tube: Tube) -> tuple[Array, Array]:
        """Each member's pf in the last year if it alone had this tube, and whether it is too slender."""
        checkpoint()
        trial = replace(self.roof, sections=dict.fromkeys(self.roof.sections, tube))
        members_of(trial).forces = members_of(self.roof).forces  # the others keep their weight
        return Sampler(trial, self.years, self.years, _REPLICATES).members().pf, too_slender(trial)

    def roof_with(self, choice: Choice) -> RoofTruss:
        chosen = zip(self.roof.families, self.ladders, choice, strict=True)
        return replace(self.roof, sections={m: ladder[k][0] for family, ladder, k in chosen for m in family})

    def mass(self, choice: Choice) -> float:
        chosen = zip(self.lengths, self.ladders, choice, strict=True)
        return sum(length * ladder[k][0].mass for length, ladder, k in chosen)

    def pf(self, choice: Choice) -> float:
        if choice not in self.known:
            self.report(1 - 0.7 * 0.99 ** len(self.known))  # the number of trials is not known beforehand
            roof = self.roof_with(choice)
            if self.cumulative:  # Gauss's rule stands in for the sum over the years
                nodes, weights = gauss_legendre(min(3, self.years))
                ages, spans = 0.5 + nodes * self.years, weights * self.years
                estimate = Sampler(roof, ages[0], ages[-1], _REPLICATES).system(ages, spans)[1]
            else:
                sampler = Sampler(roof, self.years, self.years, _REPLICATES)
                estimate = sampler.system(np.array([self.years]), np.zeros(1))[0]
            self.known[choice] = float(estimate.pf[-1])
        return self.known[choice]

    def lightest(self, limit: float) -> Choice | None:
        if not all(self.ladders):
            return None
        # Start where each family would just do if all the others were infallible.
        start = tuple(
            next((k for k, (_, pf) in enumerate(ladder) if pf <= limit), len(ladder) - 1)
            for ladder in self.ladders
        )
        best = self._strengthened(start, limit)
        while best is not None:
            lowered = [(family, _moved(best, family, -1)) for family, rung in enumerate(best) if rung]
            trials = [self._strengthened(choice, limit, self.mass(best), held) for held, choice in lowered]
            lighter = [choice for choice in trials if choice is not None]
            if not lighter:
                break
            best = min(lighter, key=self.mass)
        return best

    def _strengthened(
        self, choice: Choice, limit: float, heaviest: float = math.inf, held: int | None = None
    ) -> Choice | None:
        """Climb the ladders but the `held` one, best value first, until pf is within the limit."""
        while self.pf(choice) > limit:
            own = [ladder[k][1] for ladder, k in zip(self.ladders, choice, strict=True)]
            open_families = [f for f in range(len(own)) if f != held and choice[f] + 1 < len(self.ladders[f])]
            if any(pf > 2 * limit for family, pf in enumerate(own) if family not in open_families):
                return None
            steps = {
                step: own[family]
                for family in open_families
                if own[family] >= 1e-3 * max(own) and self.mass(step := _moved(choice, family, 1)) < heaviest
            }
            if not steps:
                return None
            if enough := [step for step in steps if self.pf(step) <= limit]:
                return min(enough, key=self.mass)
            value = {
                step: (self.pf(choice) - self.pf(step)) / max(self.mass(step) - self.mass(choice), 1e-9)
                for step in steps
            }
            # A rung may add more weight than strength; the weakest family then climbs past it.
            ranking = value if max(value.values()) > 0 else steps
            choice = max(ranking, key=ranking.__getitem__)
        return choice if self.mass(choice) < heaviest else None


def _moved(choice: Choice, family: int, rungs: int) -> Choice:
    return (*choice[:family], choice[family] + rungs, *choice[family + 1 :])
