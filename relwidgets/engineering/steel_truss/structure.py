"""A steel roof truss: its tubes, its loads and its ageing. Loads are in kg, as in the source."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from relwidgets._common.arrays import Array, Values
from relwidgets._common.checks import finite, one_of, require, single, within
from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets._common.results import Frozen
from relwidgets.engineering.truss import Truss
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.empirical import Empirical, has_lognormal_tails
from relwidgets.model.distributions.families import Gumbel, Normal, Uniform
from relwidgets.model.distributions.rescaled import ScipyLaw

from .members import GRAVITY, Members
from .tubes import DENSITY, SLENDERNESS_LIMIT, Tube, area

MAX_YEARS = 200
_PANEL = 3.0  # m
_LOADS = ("snow", "roofing", "purlins")
_NODE_AREA = 18.0  # m², for which the article gives its node loads

#: The annual maximum snow load near Vologda, 1966–2018, in kg/m² (Solovyev, Kopeykin and Solovyeva, 2025).
SNOW = Gumbel.from_params(loc=86.9, scale=28.5)
_ROOFING = Normal(535.5 / _NODE_AREA, std=27.18 / _NODE_AREA)
_PURLINS = Uniform.between(187.31 / _NODE_AREA, 264.74 / _NODE_AREA)
_STRENGTH, _STRENGTH_COV = 261.44, 13.07 / 261.44


@dataclass(frozen=True)
class Ageing:
    """How the steel's strength changes with its age. The defaults are the source's.

    Parameters
    ----------
    strength_loss : float
        The share of the mean that is lost in each decade, from 0 to 0.5.
    cov_growth : float
        The factor on the CoV in each decade, from 1 to 3.
    """

    strength_loss: float = 0.01
    cov_growth: float = 1.2

    def __post_init__(self) -> None:
        within(self.strength_loss, "The loss of strength in a decade", 0, 0.5)
        within(self.cov_growth, "The growth of the CoV in a decade", 1, 3)


_AGEING = Ageing()


@dataclass(frozen=True)
class RoofTruss:
    """Any truss of steel tubes under a roof. `roof_truss` gives a ready one.

    A member fails when its tension reaches fy·A, or its compression φ·fy·A with the `buckling_factor` φ
    over its own length. A tube's sides are uniform within ±0.8 % and its wall within ±5 %. Joints,
    bending, wind and uneven snow are left out.

    Parameters
    ----------
    truss : Truss
        The geometry, in m.
    sections : dict
        Each member's `Tube`.
    areas : dict
        The m² of roof on each loaded node.
    pieces : tuple of tuple of str
        Sets of members that are cut from one tube, and so have one strength and one size. Any other
        member is its own piece.
    twins : tuple of tuple of str
        Sets of members that are independent, but keep one section when it is changed or designed.
    snow, roofing, purlins : Distribution or float
        The roof's loads in kg/m², which all nodes share. The snow is a year's largest.
    strength, strength_cov : float
        The mean, in MPa, and the CoV of the new steel's yield strength, which is normal.
    ageing : Ageing
        How those two change.

    Raises
    ------
    InputError
        If a member has no tube, a name is unknown, or the members of a piece differ in section.
    """

    truss: Truss
    sections: Mapping[str, Tube]
    areas: Mapping[str, float]
    pieces: tuple[tuple[str, ...], ...] = ()
    twins: tuple[tuple[str, ...], ...] = ()
    snow: Distribution = SNOW
    roofing: Distribution = _ROOFING
    purlins: Distribution = _PURLINS
    strength: float = _STRENGTH
    strength_cov: float = _STRENGTH_COV
    ageing: Ageing = _AGEING

    def __post_init__(self) -> None:
        for name, kind in (("truss", Truss), ("sections", Mapping), ("areas", Mapping), ("ageing", Ageing)):
            if not isinstance(getattr(self, name), kind):
                raise InputError(f"{name} must be of the type {kind.__name__}.")
        for name in self.sections:
            one_of(name, self.truss.members, "member")
        for name in self.truss.members:
            if not isinstance(self.sections.get(name), Tube):
                raise InputError(f"Member {name!r} has no tube. Give it one, as in Tube(100, 100, 4).")
        for node, carried in self.areas.items():
            one_of(node, self.truss.nodes, "node")
            within(carried, f"The roof area on node {node!r}", 0, 1e4)
        within(self.strength, "The mean yield strength in MPa", 10, 5000)
        within(self.strength_cov, "The CoV of the yield strength", 0, 1)
        vars(self).update(
            {name: _checked_load(getattr(self, name), name) for name in _LOADS},
            sections=Frozen({name: self.sections[name] for name in self.truss.members}),
            areas=Frozen(self.areas),
            pieces=self._checked_groups(self.pieces, "pieces"),
            twins=self._checked_groups(self.twins, "twins"),
        )
        for piece in self.pieces:
            if len({self.sections[name] for name in piece}) > 1:
                raise InputError(
                    f"{', '.join(piece)} are one piece but differ in section. Give them one tube."
                )

    def _checked_groups(self, groups: tuple[tuple[str, ...], ...], what: str) -> tuple[tuple[str, ...], ...]:
        if not all(isinstance(group, tuple | list) and group for group in groups):
            raise InputError(f"Give the {what} as tuples of members, as in (('T1', 'T2'), ('B1', 'B2')).")
        names = [one_of(name, self.truss.members, "member") for group in groups for name in group]
        if len(set(names)) < len(names):
            raise InputError(
                f"Member {max(names, key=names.count)!r} is listed twice in the {what}. Keep one."
            )
        return tuple(map(tuple, groups))

    @cached_property
    def families(self) -> tuple[tuple[str, ...], ...]:
        """The sets of members that change section together, by being one piece or twins."""
        family = {name: {name} for name in self.sections}
        for group in (*self.pieces, *self.twins):
            joined = set().union(*(family[name] for name in group))
            family |= dict.fromkeys(joined, joined)
        return tuple(dict.fromkeys(tuple(m for m in family if m in joined) for joined in family.values()))

    def with_sections(self, sections: Mapping[str, Tube]) -> RoofTruss:
        """A copy with other tubes.

        Parameters
        ----------
        sections : dict
            A new `Tube` by member. The rest of each member's family gets it too.

        Returns
        -------
        RoofTruss
        """
        changed = dict(self.sections)
        for member, tube in sections.items():
            one_of(member, self.sections, "member")
            changed |= dict.fromkeys(next(family for family in self.families if member in family), tube)
        return replace(self, sections=changed)

    def strength_at(self, age: Values) -> Normal:
        """The distribution of the yield strength, in MPa, at an age.

        Parameters
        ----------
        age : float or array_like
            In years, from 0 to 200.

        Returns
        -------
        Normal
        """
        age = finite(age, "The age")
        require((age >= 0) & (age <= MAX_YEARS), age, f"The age is {{}}. Give 0 to {MAX_YEARS} years.")
        mean = self.strength * (1 - self.ageing.strength_loss) ** (age / 10)
        return Normal(mean, cov=self.strength_cov * self.ageing.cov_growth ** (age / 10))

    @property
    def mass(self) -> float:
        """The nominal mass of the steel, in kg."""
        return float(area(*self._members.sizes) @ self.truss.lengths) * DENSITY * 1e-6

    @property
    def self_weight(self) -> float:
        """The mass that loads the truss, in kg: the largest that the tolerances and the density allow."""
        return float(self._members.weights.sum())

    @property
    def mean_loads(self) -> Mapping[str, float]:
        """The mean of the roofing, the purlins and a year's largest snow on each loaded node, in kN."""
        load = (self.roofing.mean + self.purlins.mean + self.snow.mean) * GRAVITY / 1e3
        return Frozen({node: load * carried for node, carried in self.areas.items()})

    @cached_property
    def _members(self) -> Members:
        return Members(self.truss, self.sections, self.areas, self.pieces)


def members_of(roof: RoofTruss) -> Members:
    return roof._members


def mean_forces(roof: RoofTruss, *, snow: bool = True) -> Array:
    """In N by member, under the self-weight and the mean loads."""
    own_weight, per_load = roof._members.forces
    return own_weight + (roof.roofing.mean + roof.purlins.mean + (roof.snow.mean if snow else 0)) * per_load


def too_slender(roof: RoofTruss) -> Array:
    """By member: whether it can be in compression, and is beyond the range of the fit for φ."""
    compressed = (roof._members.forces[1] < 0) | (mean_forces(roof, snow=False) < 0)
    return compressed & (roof._members.slenderness(roof.strength) > SLENDERNESS_LIMIT)


def notes_at(roof: RoofTruss, age: float) -> tuple[str, ...]:
    """The doubts about the loads' data, those about the model's range, and then the truss's remarks."""
    notes = [f"{name}: {doubt}" for name in _LOADS for doubt in getattr(roof, name).doubts]
    if slender := [name for name, over in zip(roof.sections, too_slender(roof), strict=True) if over]:
        notes.append(
            f"The slenderness λ·√(fy/E) of {', '.join(slender)} is above {SLENDERNESS_LIMIT:g}. "
            "The fit for φ is meant for stocky bars and falls to zero at 5.4, so their β cannot be "
            "trusted. Choose wider tubes."
        )
    if (cov := roof.strength_at(age).cov) > 0.2:
        notes.append(
            f"At age {age:g} the CoV of the strength is {cov:.2f}. A normal distribution then allows "
            "strengths near or below zero, which can govern pf whatever the sections."
        )
    if isinstance(roof.snow, Empirical):
        tail = "lognormal" if has_lognormal_tails(roof.snow) else "normal"
        notes.append(
            "Failure usually needs more snow than any record holds, and there this empirical distribution "
            f"goes on as a {tail} tail, on no evidence. β can then be far out: compare it with a fitted "
            "Gumbel distribution."
        )
    return (*map(Doubt, notes), *roof.truss.notes)


def checked_roof(roof: object) -> RoofTruss:
    if not isinstance(roof, RoofTruss):
        raise InputError(f"Give a RoofTruss, such as roof_truss(), not a {type(roof).__name__}.")
    return roof


def _checked_load(law: object, what: str) -> Distribution:
    if ScipyLaw.accepts(law):
        return ScipyLaw(law)
    if not isinstance(law, Distribution):
        return Normal(single(law, f"The {what} load, which is not a distribution,"), std=0)
    if law.shape:
        raise InputError(f"The {what} load is a batch of distributions. Give one.")
    return law


def roof_truss(
    *,
    depth: float = 1.86,
    spacing: float = 6.0,
    snow: Distribution = SNOW,
    strength: float = _STRENGTH,
    strength_cov: float = _STRENGTH_COV,
    ageing: Ageing = _AGEING,
) -> RoofTruss:
    """An 18 m truss of the Molodechno type. It is our own: the source gives its truss only in figures.

    The members are the top chord T1–T6, the bottom chord B1–B5 and the diagonals D1–D12, from the left.
    Each chord is one piece, and mirror diagonals are twins.

    Parameters
    ----------
    depth : float
        Between the chords, in m, from 0.2 to 10.
    spacing : float
        Between the trusses, in m, from 0.1 to 50. Each of the five inner top nodes carries 3 m times this.
    snow, strength, strength_cov, ageing
        As in `RoofTruss`.

    Returns
    -------
    RoofTruss

    Examples
    --------
    >>> from relwidgets.engineering import steel_truss as st
    >>> roof = st.roof_truss().with_sections({"D1": st.Tube(120, 120, 4)})
    >>> print(roof.sections["D12"])
    120×120×4
    """
    depth = within(depth, "The depth of the truss in m", 0.2, 10)
    spacing = within(spacing, "The spacing of the trusses in m", 0.1, 50)
    # The nodes zigzag from the left support: U0, L1, U1, L2, …, U6.
    names = [f"L{(i + 1) // 2}" if i % 2 else f"U{i // 2}" for i in range(13)]
    nodes = {
        name: (i * _PANEL / 2, 0.1 * min(i, 12 - i) * _PANEL / 2 + (0 if i % 2 else depth))
        for i, name in enumerate(names)
    }
    top = {f"T{i}": (f"U{i - 1}", f"U{i}") for i in range(1, 7)}
    bottom = {f"B{i}": (f"L{i}", f"L{i + 1}") for i in range(1, 6)}
    diagonals = {f"D{i}": (names[i - 1], names[i]) for i in range(1, 13)}
    sections = dict.fromkeys(top, Tube(160, 120, 5)) | dict.fromkeys(bottom, Tube(120, 120, 4))
    sections |= dict.fromkeys(diagonals, Tube(80, 80, 3))
    sections |= dict.fromkeys(("D1", "D2", "D11", "D12"), Tube(100, 100, 3))
    return RoofTruss(
        Truss(nodes, top | bottom | diagonals, {"U0": "pin", "U6": "roller"}),
        sections,
        areas={f"U{i}": _PANEL * spacing for i in range(1, 6)},
        pieces=(tuple(top), tuple(bottom)),
        twins=tuple((f"D{i}", f"D{13 - i}") for i in range(1, 7)),
        snow=snow,
        strength=strength,
        strength_cov=strength_cov,
        ageing=ageing,
    )
