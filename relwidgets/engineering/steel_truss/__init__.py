"""A steel roof truss for a given reliability and service life.

After S. A. Solovyev, O. E. Kopeykin and A. A. Solovyeva, "Probabilistic method of designing steel
trusses for a given level of reliability and durability", Vestnik MGSU 20(5), 2025.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.checks import count, finite, positive, require
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.results import Result
from relwidgets.engineering.probability import beta_over, pf_from_beta
from relwidgets.model.distributions.families import Normal

from .design import TrussDesign, lightest_sections
from .series import (
    ANNUAL_TARGETS,
    LifeCurve,
    ServiceLife,
    TrussReliability,
    reliability,
    reliability_bounds,
    service_life,
)
from .simulation import TrussSimulation, simulate
from .structure import SNOW, Ageing, RoofTruss, roof_truss
from .tubes import TUBES, Tube, buckling_factor

__all__ = [
    "ANNUAL_TARGETS", "SNOW", "TUBES", "Ageing", "Grade", "LifeCurve", "RoofTruss", "ServiceLife",
    "TrussDesign", "TrussReliability", "TrussSimulation", "Tube", "article_comparison", "buckling_factor",
    "grade", "lightest_sections", "reliability", "reliability_bounds", "roof_truss", "service_life",
    "simulate", "synthetic_snow",
]  # fmt: skip

_FRACTILE = 1.645  # 95 % of the steel is stronger than its grade

# The article's tables 2 and 3: V, and the mean strength, pf and β that it prints.
_PRINTED_GRADES = (
    (0.03, 268.24, 5.6e-4, 3.26),
    (0.04, 272.96, 2.3e-3, 2.84),
    (0.05, 277.85, 4.9e-3, 2.58),
    (0.06, 282.93, 7.7e-3, 2.41),
    (0.07, 288.18, 0.011, 2.29),
    (0.08, 293.64, 0.014, 2.20),
    (0.09, 299.31, 0.017, 2.13),
)
_PRINTED_50_YEARS = {"RC1": 3.3, "RC2": 3.8, "RC3": 4.3}  # its table 1, from EN 1990


@dataclass(frozen=True, repr=False)
class Grade(Result):
    """Steel that just meets its grade, under a fixed stress. `strength.cdf` draws its distribution."""

    strength: Normal
    beta: Values
    pf: Values

    def to_frame(self) -> pd.DataFrame:
        """A row for each steel: its CoV, its mean strength, β and pf."""
        return frame_of(
            {"cov": self.strength.cov, "mean": self.strength.mean, "beta": self.beta, "pf": self.pf}
        )

    def _summary(self) -> list[str]:
        return ["Steel that just meets its grade, under a fixed stress"]


def grade(cov: Values, *, characteristic: Values = 255.0, stress: Values = 242.0) -> Grade:
    """One grade, many reliabilities: the steel with this CoV whose 5 % fractile is `characteristic` MPa."""
    cov, stress = positive(cov, "The CoV of the strength"), finite(stress, "The stress")
    characteristic = positive(characteristic, "The characteristic strength")
    common_shape(cov, characteristic, stress)
    require(_FRACTILE * cov < 1, cov, "With a CoV of {} no normal steel meets a grade. Keep it below 0.6.")
    strength = Normal(characteristic / (1 - _FRACTILE * cov), cov=cov)
    beta = plain((strength.mean - stress) / strength.std)
    return Grade(strength, beta, pf_from_beta(beta))


def synthetic_snow(years: int = 53, *, seed: int = 1) -> pd.Series:
    """Made-up annual maxima, drawn from the article's law. Its own record of 53 years is not printed."""
    years, seed = count(years, "The number of years", 1, 100_000), count(seed, "The seed", 0)
    values = np.maximum(SNOW.sample(years, seed), 0).round(1)
    return pd.Series(values, pd.RangeIndex(1, years + 1, name="year"), name="synthetic snow load, kg/m²")


def article_comparison() -> pd.DataFrame:
    """The article's figures beside ours: `part`, `quantity`, `printed`, `ours` and a `note`."""
    rows = []
    for cov, mean, pf, beta in _PRINTED_GRADES:
        steel = grade(cov)
        note = "The printed β of 2.41 gives our figure." if cov == 0.06 else ""
        rows += [
            ("grade", f"mean strength at V = {cov:g}, MPa", mean, steel.strength.mean, ""),
            ("grade", f"β at V = {cov:g}", beta, steel.beta, ""),
            ("grade", f"pf at V = {cov:g}", pf, steel.pf, note),
        ]
    ours = reliability(roof_truss())
    note = "The article gives its truss only in figures, so ours is of the same type but not the same."
    rows += [
        ("system", "annual pf by the product rule", 1 - 0.99984, ours.product_pf, note),
        ("system", "annual pf, each failed sample counted once", 1 - 0.99993, ours.pf, note),
    ]
    note = (
        "The article quotes EN 1990's table. Ours follow from the annual targets by Φ(βn) = Φ(β1)ⁿ, "
        "which gives that table's value only for RC2."
    )
    for name, beta in _PRINTED_50_YEARS.items():
        rows.append(("time", f"β over 50 years, {name}", beta, beta_over(ANNUAL_TARGETS[name], 50), note))
    return pd.DataFrame(rows, columns=["part", "quantity", "printed", "ours", "note"])
