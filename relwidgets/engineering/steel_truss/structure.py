"""A steel roof truss: its tubes, its loads and its ageing. The load unit is the article's kilogram."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets._common.checks import finite, one_of, require, single, within
from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets._common.results import Frozen
from relwidgets.engineering.truss import Truss
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.empirical import Empirical
from relwidgets.model.distributions.families import Gumbel, Normal, Uniform
from relwidgets.model.distributions.rescaled import ScipyLaw

from . import tubes as _tubes
from .tubes import Tube

GRAVITY = 9.81
MAX_YEARS = 200
_PANEL = 3.0  # m
_LOADS = ("snow", "roofing", "purlins")
_NODE_AREA = 18.0  # m², for which the article gives its node loads

# Annual maxima near Vologda, 1966–2018, in kg/m² (Solovyev, Kopeykin and Solovyeva, 2025).
SNOW = Gumbel.from_params(loc=86.9, scale=28.5)
_ROOFING = Normal(535.5 / _NODE_AREA, std=27.18 / _NODE_AREA)
_PURLINS = Uniform.between(187.31 / _NODE_AREA, 264.74 / _NODE_AREA)
_STRENGTH, _STRENGTH_COV = 261.44, 13.07 / 261.44


@dataclass(frozen=True)
class Ageing:
    """Each decade the mean strength loses the share `strength_loss`, and its CoV grows `cov_growth` times."""

    strength_loss: float = 0.01
    cov_growth: float = 1.2

    def __post_init__(self) -> None:
        within(self.strength_loss, "The loss of strength in a decade", 0, 0.5)
        within(self.cov_growth, "The growth of the CoV in a decade", 1, 3)


_AGEING = Ageing()


@dataclass(frozen=True)
class RoofTruss:
    """A truss in metres with a tube for each member, under roof loads in kg/m² that all nodes share.

    `areas` gives the m² of roof on each loaded node. The members in each of the `pieces` are cut from
    one tube, so they have one strength and one size; any other member is its own piece. The members
    in each of the `twins` are independent, but keep one section when it is changed or designed.
    The yield strength is normal, with the mean `strength` in MPa.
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
        for node, area in self.areas.items():
            one_of(node, self.truss.nodes, "node")
            within(area, f"The roof area on node {node!r}", 0, 1e4)
        within(self.strength, "The mean yield strength in MPa", 10, 5000)
        within(self.strength_cov, "The CoV of the yield strength", 0, 1)
        vars(self).update(
            {name: _load_law(getattr(self, name), name) for name in _LOADS},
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
        """A copy in which each of these members, and the rest of its family, has a new tube."""
        changed = dict(self.sections)
        for member, tube in sections.items():
            one_of(member, self.sections, "member")
            changed |= dict.fromkeys(next(family for family in self.families if member in family), tube)
        return replace(self, sections=changed)

    def strength_at(self, age: Values) -> Normal:
        """The law of the yield strength at an age in years."""
        age = finite(age, "The age")
        require((age >= 0) & (age <= MAX_YEARS), age, f"The age is {{}}. Give 0 to {MAX_YEARS} years.")
        mean = self.strength * (1 - self.ageing.strength_loss) ** (age / 10)
        return Normal(mean, cov=self.strength_cov * self.ageing.cov_growth ** (age / 10))

    @property
    def mass(self) -> float:
        """The nominal mass of the steel, in kg."""
        return float(_tubes.area(*self._sizes) @ self.truss.lengths) * _tubes.DENSITY * 1e-6

    @property
    def self_weight(self) -> float:
        """The mass that loads the truss, in kg: the largest that the tolerances and the density allow."""
        return float(self._weights.sum())

    @property
    def mean_loads(self) -> Mapping[str, float]:
        """The mean of the roofing, the purlins and a year's largest snow on each loaded node, in kN."""
        load = (self.roofing.mean + self.purlins.mean + self.snow.mean) * GRAVITY / 1e3
        return Frozen({node: load * area for node, area in self.areas.items()})

    @cached_property
    def _sizes(self) -> Array:
        """h, b and t by member."""
        return np.array([(tube.h, tube.b, tube.t) for tube in self.sections.values()]).T

    def _sizes_at(self, shares: Array) -> tuple[Array, Array]:
        """The area and λ²/E by member and sample, where h, b and t lie at these shares of their ranges."""
        tolerances = (_tubes.SIDE_TOLERANCE, _tubes.SIDE_TOLERANCE, _tubes.WALL_TOLERANCE)
        h, b, t = (
            size[:, None] * (1 - tolerance + 2 * tolerance * share)
            for size, tolerance, share in zip(self._sizes, tolerances, shares, strict=True)
        )
        lengths = 1e3 * self.truss.lengths[:, None]
        return _tubes.area(h, b, t), lengths**2 / _tubes.MODULUS / _tubes.radius_squared(h, b, t)

    @cached_property
    def _weights(self) -> Array:
        return self._sizes_at(np.ones(3))[0][:, 0] * self.truss.lengths * _tubes.HIGHEST_DENSITY * 1e-6

    @cached_property
    def _forces(self) -> Array:
        """In N by member: one row under the self-weight, and one under 1 kg/m² on the roof."""
        loads = np.zeros((len(self.truss.nodes), 2, 2))
        joined = np.abs(self.truss._balance).sum(axis=1) > 0
        loads[:, 1, 0] = joined @ self._weights / 2
        loads[:, 1, 1] = [self.areas.get(node, 0.0) for node in self.truss.nodes]
        return self.truss._solve(-GRAVITY * loads, _tubes.area(*self._sizes)).T

    @cached_property
    def _piece_of(self) -> Array:
        """The number of each member's piece."""
        first = {name: piece[0] for piece in self.pieces for name in piece}
        numbers: dict[str, int] = {}
        return np.array([numbers.setdefault(first.get(name, name), len(numbers)) for name in self.sections])

    def _slenderness(self) -> Array:
        return np.sqrt(self._sizes_at(np.full(3, 0.5))[1][:, 0] * self.strength)

    def _mean_forces(self, *, snow: bool = True) -> Array:
        load = self.roofing.mean + self.purlins.mean + (self.snow.mean if snow else 0)
        return self._forces[0] + load * self._forces[1]

    def _too_slender(self) -> Array:
        compressed = (self._forces[1] < 0) | (self._mean_forces(snow=False) < 0)
        return compressed & (self._slenderness() > _tubes.SLENDERNESS_LIMIT)

    def _notes(self, age: float) -> tuple[str, ...]:
        """The doubts about the loads' data, those about the model's range, and then the truss's remarks."""
        notes = [f"{name}: {doubt}" for name in _LOADS for doubt in getattr(self, name).doubts]
        if slender := [name for name, over in zip(self.sections, self._too_slender(), strict=True) if over]:
            notes.append(
                f"The slenderness λ·√(fy/E) of {', '.join(slender)} is above {_tubes.SLENDERNESS_LIMIT:g}. "
                "The fit for φ is meant for stocky bars and falls to zero at 5.4, so their β cannot be "
                "trusted. Choose wider tubes."
            )
        if (cov := self.strength_at(age).cov) > 0.2:
            notes.append(
                f"At age {age:g} the CoV of the strength is {cov:.2f}. A normal law then allows strengths "
                "near or below zero, which can govern pf whatever the sections."
            )
        if isinstance(self.snow, Empirical):
            tail = "lognormal" if self.snow._logarithmic else "normal"
            notes.append(
                "Failure usually needs more snow than any record holds, and there this empirical law goes on "
                f"as a {tail} tail, on no evidence. β can then be far out: "
                "compare it with a fitted Gumbel law."
            )
        return (*map(Doubt, notes), *self.truss.notes)


def checked_roof(roof: object) -> RoofTruss:
    if not isinstance(roof, RoofTruss):
        raise InputError(f"Give a RoofTruss, such as roof_truss(), not a {type(roof).__name__}.")
    return roof


def _load_law(law: object, what: str) -> Distribution:
    if ScipyLaw.accepts(law):
        return ScipyLaw(law)
    if not isinstance(law, Distribution):
        return Normal(single(law, f"The {what} load, which is not a distribution,"), std=0)
    if law.shape:
        raise InputError(f"The {what} load is a batch of laws. Give one.")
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
    """An 18 m truss of the Molodechno type. It is our own: the article gives its truss only in figures.

    The members are the top chord T1–T6, the bottom chord B1–B5 and the diagonals D1–D12, from the left.
    `depth` between the chords and `spacing` between the trusses are in m.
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
