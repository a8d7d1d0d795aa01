"""The source's figures beside ours, and a stand-in for the record that it does not print."""

from __future__ import annotations

import numpy as np

from relwidgets._common.checks import count
from relwidgets._common.frames import pd
from relwidgets.engineering.probability import CLASS_TARGETS, beta_over

from .grades import grade
from .series import reliability
from .structure import SNOW, roof_truss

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


def synthetic_snow(years: int = 53, *, seed: int = 1) -> pd.Series:
    """Made-up annual maxima of the snow load, drawn from `SNOW`. The source's own 53 are not printed.

    Parameters
    ----------
    years : int
        The length of the record, up to 100,000.
    seed : int
        Picks the record.

    Returns
    -------
    pandas.Series
        In kg/m², to one decimal, by year from 1.
    """
    years, seed = count(years, "The number of years", 1, 100_000), count(seed, "The seed", 0)
    values = np.maximum(SNOW.sample(years, seed), 0).round(1)
    return pd.Series(values, pd.RangeIndex(1, years + 1, name="year"), name="synthetic snow load, kg/m²")


def article_comparison() -> pd.DataFrame:
    """The figures of Solovyev, Kopeykin and Solovyeva beside ours.

    Returns
    -------
    pandas.DataFrame
        A row for each figure: the `part` ("grade", "system" or "time"), the `quantity`, its `printed`
        value, `ours`, and a `note` where they differ.
    """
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
    for name, betas in CLASS_TARGETS.items():
        rows.append(("time", f"β over 50 years, {name}", betas[50], beta_over(betas[1], 50), note))
    return pd.DataFrame(rows, columns=["part", "quantity", "printed", "ours", "note"])
