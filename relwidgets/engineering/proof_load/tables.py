"""Proof-load plans beside the figures of GOST 8829 and the tables printed by Markouski (2008)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import count, single
from relwidgets._common.formats import format_number
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.results import Frozen, Result

from .formulas import (
    CONFIDENCE,
    MAX_UNITS,
    RC2,
    SERVICEABILITY,
    combined_cov,
    least_safe_cov,
    load_factor,
    proven_reliability,
)


class GostCase(NamedTuple):
    material_cov: float
    factor: float  # C in GOST 8829, for one unit


# By what fails: the grade of the tensile steel, or the concrete.
GOST_8829: Mapping[str, GostCase] = Frozen(
    {
        "S240": GostCase(0.10, 1.4),
        "S400": GostCase(0.09, 1.4),
        "S500": GostCase(0.09, 1.5),
        "S800": GostCase(0.09, 1.55),
        "S1200": GostCase(0.09, 1.55),
        "S1400": GostCase(0.034, 1.55),
        "concrete": GostCase(0.135, 1.6),
    }
)

_TABLE_1_UNITS = (2, 3, 5, 10, 20, 50, 100)
_TABLE_1 = {
    0.95: (13.5, 9.0, 5.4, 2.7, 1.4),
    RC2: (586, 390, 234, 117, 59, 23, 11.7),
    SERVICEABILITY: (4.2, 2.8, 1.7),
}
_TABLE_2_UNITS = (1, 2, 3, 5, 10, 20, 100)
_TABLE_2 = {
    (0.95, 0.05): (1.13, 1.09, 1.07, 1.05, 1.03, 1.01, 0.97),
    (0.95, 0.10): (1.28, 1.20, 1.16, 1.11, 1.06, 1.02, 0.93),
    (0.95, 0.15): (1.46, 1.33, 1.26, 1.19, 1.10, 1.03, 0.89),
    (0.95, 0.20): (1.69, 1.49, 1.39, 1.28, 1.15, 1.04, 0.83),
    (0.95, 0.25): (1.98, 1.70, 1.56, 1.40, 1.22, 1.06, 0.76),
    (0.95, 0.30): (2.37, 1.97, 1.78, 1.56, 1.31, 1.09, 0.67),
    (RC2, 0.05): (1.22, 1.18, 1.16, 1.14, 1.11, 1.09, 1.05),
    (RC2, 0.10): (1.53, 1.44, 1.39, 1.34, 1.27, 1.22, 1.12),
    (RC2, 0.15): (2.02, 1.84, 1.75, 1.65, 1.53, 1.42, 1.23),
    (RC2, 0.20): (2.9, 2.55, 2.38, 2.19, 1.97, 1.79, 1.43),
    (RC2, 0.25): (4.87, 4.17, 3.82, 3.44, 2.99, 2.61, 1.87),
    (RC2, 0.30): (13.7, 11.36, 10.23, 8.98, 7.51, 6.25, 3.85),
}
_TABLE_3 = {  # V with the model error, as the article rounds it, and C for 1, 2 and 3 units
    "S240": (0.18, (2.47, 2.2, 2.07)),
    "S400": (0.18, (2.47, 2.47, 2.07)),
    "S500": (0.175, (2.38, 2.13, 2.01)),
    "S800": (0.175, (2.38, 2.13, 2.01)),
    "S1200": (0.175, (2.38, 2.13, 2.01)),
    "S1400": (0.16, (2.15, 1.94, 1.84)),
}
_TABLE_4 = (1.39, 1.34, 1.34, 1.34, 1.34, 1.11, 1.59)


def article_table(number: int) -> pd.DataFrame:
    """One of Markouski's tables of C, for γ = 0.75 and no failure, computed and as printed.

    Parameters
    ----------
    number : int
        1 (distribution-free), 2 (normal capacity), 3 (RC2, with the model error) or 4 (P = 0.99,
        without it).

    Returns
    -------
    DataFrame
        A row for each cell: its inputs, `ours`, `printed` and a `note` that explains a difference.
        `printed` is NaN where the article has a dash.
    """
    return pd.DataFrame(article_cells(number))


def article_cells(number: int) -> list[dict[str, Any]]:
    """The rows of `article_table`, for a page: pandas is slow to load in a browser.

    Parameters
    ----------
    number : int
        As for `article_table`.
    """
    cells = (_table_1, _table_2, _table_3, _table_4)[count(number, "The number of the table", 1, 4) - 1]
    return list(cells())


def _cell(printed: float, note: str = "", **inputs: Any) -> dict[str, Any]:
    return inputs | {"ours": load_factor(**inputs), "printed": printed, "note": note}


def _table_1() -> Iterator[dict[str, Any]]:
    swapped = "The printed row follows from P = 0.8489: two digits of 0.8849 seem to have changed places."
    for target, row in _TABLE_1.items():
        for n, printed in zip(_TABLE_1_UNITS, (*row, *[np.nan] * 4), strict=False):
            note = swapped if target == SERVICEABILITY and printed > 0 else ""
            yield _cell(printed, note, reliability=target, n=n)


def _table_2() -> Iterator[dict[str, Any]]:
    for (target, cov), row in _TABLE_2.items():
        for n, printed in zip(_TABLE_2_UNITS, row, strict=True):
            yield _cell(printed, reliability=target, cov=cov, n=n)


def _table_3() -> Iterator[dict[str, Any]]:
    for case, (cov, row) in _TABLE_3.items():
        for n, printed in enumerate(row, 1):
            note = "A misprint: S240, with the same V, has 2.2." if (case, n) == ("S400", 2) else ""
            cell = _cell(printed, note, reliability=RC2, cov=cov, n=n)
            yield {"case": case, "gost": GOST_8829[case].factor} | cell


def _table_4() -> Iterator[dict[str, Any]]:
    for (case, (cov, gost)), printed in zip(GOST_8829.items(), _TABLE_4, strict=True):
        yield {"case": case, "gost": gost} | _cell(printed, reliability=0.99, cov=cov, n=1)


def gost_comparison(
    *, n: int = 1, reliability: float = RC2, confidence: float = CONFIDENCE, model_cov: float = 0.15
) -> pd.DataFrame:
    """The load factors of GOST 8829 beside those needed, for a normal capacity and no failure.

    Parameters
    ----------
    n, reliability, confidence
        As for `load_factor`, but single numbers.
    model_cov : float
        Vδ, the CoV of the model error, which is combined with each material's.

    Returns
    -------
    DataFrame
        A row for each case of `GOST_8829`: its `cov`, the code's C (`gost`), the C `needed`, the
        reliability `proven` by the code's C, and whether that C is `enough`.

    Examples
    --------
    >>> from relwidgets.engineering import proof_load
    >>> proof_load.gost_comparison().loc["S240", ["gost", "needed"]].astype(float).round(1).tolist()
    [1.4, 2.5]
    """
    columns = gost_columns(n=n, reliability=reliability, confidence=confidence, model_cov=model_cov)
    return pd.DataFrame(columns, index=pd.Index(list(GOST_8829), name="case"))


def gost_columns(
    *, n: int = 1, reliability: float = RC2, confidence: float = CONFIDENCE, model_cov: float = 0.15
) -> dict[str, Any]:
    """The columns of `gost_comparison` as arrays, for a page: pandas is slow to load in a browser.

    Parameters
    ----------
    n, reliability, confidence, model_cov
        As for `gost_comparison`.
    """
    n, gamma = count(n, "The number of units", 1, MAX_UNITS), single(confidence, "The confidence γ")
    material, gost = np.array(list(GOST_8829.values())).T
    cov = combined_cov(single(model_cov, "The CoV of the model error"), material)
    needed = load_factor(n, reliability=single(reliability, "The reliability"), confidence=gamma, cov=cov)
    proven = proven_reliability(n, gost, confidence=gamma, cov=cov)
    return {"cov": cov, "gost": gost, "needed": needed, "proven": proven, "enough": gost >= needed}


@dataclass(frozen=True, repr=False)
class Reduction(Result):
    """GOST 8829's rule that n units need reach only a share of the load for one, from `reduction_rule`.

    The share is taken of the C that one unit needs. That says nothing for the code's own, lower C.

    Attributes
    ----------
    cov : array
        The values of V.
    one, reduced, needed : array
        At each V: C for one unit, the rule's share of that, and C for n units. NaN where no plan exists.
    safe : array of bool
        Whether `reduced` is at least `needed`.
    least_safe_cov : float
        The V at which the two meet; NaN if the rule is never safe.
    """

    cov: Array
    one: Array
    reduced: Array
    needed: Array
    safe: Array
    least_safe_cov: float

    @property
    def reserve(self) -> Array:
        """The share by which `reduced` exceeds `needed`; negative where the rule is unsafe."""
        return self.reduced / self.needed - 1

    def to_frame(self) -> pd.DataFrame:
        """A row for each V."""
        names = ("cov", "one", "reduced", "needed", "reserve", "safe")
        return frame_of({name: getattr(self, name) for name in names})

    def _summary(self) -> list[str]:
        least = self.least_safe_cov
        reach = "at no V" if np.isnan(least) else f"from V = {format_number(least, 3)} up"
        return [f"The rule is safe {reach}", "That holds for the C that one unit needs, not for the code's."]


def reduction_rule(
    cov: Array | float,
    *,
    n: int = 2,
    share: float = 0.9,
    reliability: float = RC2,
    confidence: float = CONFIDENCE,
) -> Reduction:
    """Check the 90 % rule of GOST 8829 at one V, or as curves over several.

    Parameters
    ----------
    cov : float or array
        V, the CoV of the normal capacity.
    n : int
        The number of units tested, none of which may fail.
    share : float
        The share of one unit's test load that they must reach.
    reliability, confidence : float
        P and γ, as for `load_factor`.

    Returns
    -------
    Reduction
    """
    share, n = single(share, "The share of the load"), count(n, "The number of units", 1, MAX_UNITS)
    least = least_safe_cov(n, share, single(confidence, "The confidence γ"))
    one, needed = (load_factor(k, reliability=reliability, confidence=confidence, cov=cov) for k in (1, n))
    return Reduction(np.asarray(cov, dtype=float), one, share * one, needed, share * one >= needed, least)
