"""The tasks that are worked by hand, which also make up the problem sheets."""

from typing import NamedTuple

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st

from . import drawing
from . import member_figures as figures
from . import state as case
from .truss import MEMBER

_SPACINGS = (np.arange(40, 81, 2) / 10).tolist()


def _load(s: w.State) -> float:
    return round(drawing.node_load(s(case.roof)), 1)


def _lever(s: w.State) -> float:
    nodes = s(case.roof).truss.nodes
    return nodes["U3"][1] - nodes["L3"][1]


def _force_under(s: w.State, load: float) -> float:
    """In B3, from this load on each inner top node."""
    roof = s(case.roof)
    return roof.truss.forces(dict.fromkeys(roof.areas, (0, -load)))["B3"]


def _force(s: w.State) -> float:
    return _force_under(s, s(_load))


def _force_working(s: w.State) -> list[str]:
    load, moment = s(_load), s(_force) * s(_lever)
    return [
        f"Reaction: 5 × {load:.1f}/2 = {2.5 * load:.2f} kN",
        f"About the ridge: M = {2.5 * load:.2f} × 9 − {load:.1f} × (6 + 3) = {moment:.1f} kN·m",
        f"N = M/h = {moment:.1f}/{s(_lever):.2f} = {s(_force):.1f} kN",
    ]


def _with_own_weight(s: w.State) -> float:
    return s(figures.rows)["B3"]["force_kN"]


FORCE = w.Task(
    "The force in B3",
    w.Number(
        lambda s: (
            f"A truss spans 18 m. Five loads P = {s(_load):.1f} kN act on its top chord, 3 m apart and 3 m "
            f"from the supports. At mid-span, the bottom chord B3 lies h = {s(_lever):.2f} m below the "
            "ridge, the highest node. Leave out the truss's own weight, and find the tension in B3."
        ),
        _force,
        unit="kN",
        tolerance=0.01,
        format=lambda force: f"{force:.1f}",
        slips={
            lambda s: s(_force) * s(_lever) / s.depth: "The lever arm is h, not the depth at the support.",
            lambda s: 2.5 * 9 * s(_load) / s(_lever): "The two loads left of the ridge turn the other way.",
            lambda s: (
                (5 * 9 - 6 - 3) * s(_load) / s(_lever)
            ): "Each support takes only half of the five loads.",
        },
        working=_force_working,
    ),
    hint="Find the reaction. Cut through T3, D6 and B3, and take moments about the ridge for the left part.",
    why=lambda s: (
        f"The page has {s(_with_own_weight):.0f} kN, since it adds the truss's own "
        f"{s(case.roof).self_weight:.0f} kg. That is only {100 * (1 - s(_force) / s(_with_own_weight)):.0f} "
        "% of the force and varies little, so it is taken as fixed. Not every load needs a distribution."
    ),
    controls=["member"],
    conceal=[MEMBER],
    vary={"depth": (np.arange(150, 261, 2) / 100).tolist(), "spacing": _SPACINGS},
    sketch=drawing.plain,
)


class _Tie(NamedTuple):
    """B3 and its snow, rounded as the question prints them."""

    capacity: float  # kN
    bare: float  # kN without snow
    per_snow: float  # kN for each kg/m²
    snow: rw.Gumbel

    @property
    def bearable(self) -> float:
        return (self.capacity - self.bare) / self.per_snow


def _tie(s: w.State) -> _Tie:
    roof = s(case.roof)
    per_snow = _force_under(s, roof.areas["U1"] * st.GRAVITY / 1e3)
    return _Tie(
        round(roof.strength * roof.sections["B3"].area / 1e3),
        round(s(_with_own_weight) - per_snow * roof.snow.mean),
        round(per_snow, 3),
        rw.Gumbel(round(roof.snow.mean, 1), std=round(roof.snow.std, 1)),
    )


def _pf(s: w.State) -> float:
    return s(_tie).snow.sf(s(_tie).bearable)


def _pf_working(s: w.State) -> list[str]:
    tie, snow = s(_tie), s(_tie).snow
    y = (tie.bearable - snow.loc) / snow.scale
    return [
        f"Snow at yield: x = ({tie.capacity} − {tie.bare})/{tie.per_snow:.3f} = {tie.bearable:.1f} kg/m²",
        f"b = 0.780 × {snow.std:.1f} = {snow.scale:.2f} kg/m²",
        f"u = {snow.mean:.1f} − 0.577 × {snow.scale:.2f} = {snow.loc:.2f} kg/m²",
        f"(x − u)/b = {y:.2f}, so p_{{f}} = 1 − F(x) = {w.format_probability(s(_pf))}",
    ]


TOO_MUCH_SNOW = w.Task(
    "Too much snow",
    w.Number(
        lambda s: (
            f"B3 yields at exactly {s(_tie).capacity} kN. With no snow it carries {s(_tie).bare} kN, and "
            f"each kg/m² of snow adds {s(_tie).per_snow:.3f} kN. A winter's largest snow has the mean μ "
            f"= {s(_tie).snow.mean:.1f} and the standard deviation σ = {s(_tie).snow.std:.1f} kg/m². It is "
            "Gumbel: F(x) = exp(−exp(−(x − u)/b)), with b = 0.780·σ and u = μ − 0.577·b. Find B3's annual "
            "p_{f}."
        ),
        _pf,
        tolerance=0.06,
        format=w.format_probability,
        slips={
            lambda s: s(_tie).snow.sf(s(_tie).capacity / s(_tie).per_snow): (
                "Part of the capacity is used up before any snow falls."
            ),
            lambda s: s(_tie).snow.sf(s(_tie).bearable - s(_tie).snow.mean + s(_tie).snow.loc): (
                "You put the mean in the place of u."
            ),
        },
        working=_pf_working,
    ),
    hint="First find the snow x that makes B3 yield. Then p_{f} = 1 − F(x). Type it as in 3.2e-4.",
    why=lambda s: (
        f"The page finds {w.format_probability(s(case.annual).member_pf['B3'])}, because the steel and the "
        "tube's size scatter too. Even so, the snow alone gives the order of magnitude: it governs."
    ),
    controls=["member"],
    conceal=[MEMBER],
    vary={"snow_location": range(70, 101, 2), "snow_scale": range(24, 35), "spacing": _SPACINGS[5:]},
    sensible=lambda s: 1e-6 < s(_pf) < 5e-3,
    sketch=drawing.plain,
)
