"""Sensitivity factors, design values and partial factors: all that has a closed formula."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from relwidgets._common.arrays import Values, plain
from relwidgets._common.checks import finite, one_of, require
from relwidgets._common.errors import InputError
from relwidgets._common.frames import frame_of, pd
from relwidgets.engineering.probability import CLASS_TARGETS, beta_over
from relwidgets.model.distributions.base import Distribution

Distributions = Mapping[str, Distribution]
RESISTANCE, PERMANENT, VARIABLE = ("θR", "a", "fy"), ("θE", "G"), ("θE", "θq", "Q")


class Alphas(NamedTuple):
    """The sensitivity factors of a member.

    Attributes
    ----------
    R, G, Q : float or ndarray
        αR of the resistance, which is positive, and αG and αQ of the permanent and the variable load.
    """

    R: Values
    G: Values
    Q: Values

    def to_frame(self) -> pd.DataFrame:
        """A row for each case."""
        return frame_of(self._asdict())


class Factors(NamedTuple):
    """A set of partial factors.

    Attributes
    ----------
    M, G, Q : float or ndarray
        γM on the resistance, γG on the permanent load, and γQ on the variable load.
    """

    M: Values = 1.0
    G: Values = 1.35
    Q: Values = 1.5

    def to_frame(self) -> pd.DataFrame:
        """A row for each case."""
        return frame_of(self._asdict())


class DesignValues(NamedTuple):
    """Design values, as multiples of the characteristic ones.

    Attributes
    ----------
    R, G, Q : float or ndarray
        Rd of the resistance, Gd of the permanent load, and Qd of the variable load.
    """

    R: Values
    G: Values
    Q: Values

    @property
    def factors(self) -> Factors:
        """The partial factors that they amount to: γM = 1/Rd, γG = Gd and γQ = Qd."""
        return Factors(1 / self.R, self.G, self.Q)

    def to_frame(self) -> pd.DataFrame:
        """A row for each case."""
        return frame_of(self._asdict())


USUAL = Factors()
#: The fixed sensitivity factors of EN 1990.
EN_1990 = Alphas(0.8, -0.7, -0.7)
#: Nadolski's conservative sensitivity factors.
CONSERVATIVE = Alphas(0.6, -0.4, -0.9)


def class_target(reliability_class: str = "RC2", years: float = 50) -> float:
    """The target β of a reliability class.

    Parameters
    ----------
    reliability_class : {"RC1", "RC2", "RC3"}
        The class.
    years : float
        The reference period. The standard gives 1 and 50 years; for any other, its annual target is
        converted by `probability.beta_over`.

    Returns
    -------
    float

    References
    ----------
    EN 1990, table B2.
    """
    targets = CLASS_TARGETS[one_of(reliability_class, CLASS_TARGETS, "class")]
    return targets[int(years)] if years in targets else beta_over(targets[1], years)


def checked_ratio(chi: Values) -> Values:
    chi = finite(chi, "The load ratio χ")
    require((chi >= 0) & (chi <= 1), chi, "The load ratio χ is {}. It must lie from 0 to 1.")
    return chi


def size_from_factors(chi: Values, factors: Factors = USUAL) -> Values:
    """The size that partial factors give: z = γM·(γG·(1 − χ) + γQ·χ).

    Parameters
    ----------
    chi : float or array_like
        The load ratio χ, from 0 to 1.
    factors : Factors
        γM, γG and γQ.

    Returns
    -------
    float or ndarray
    """
    chi = checked_ratio(chi)
    return factors.M * (factors.G * (1 - chi) + factors.Q * chi)


def fitted_alphas(chi: Values) -> Alphas:
    """Nadolski's straight lines for α against the load ratio.

    αR = 0.78 − 0.43·χ, αG = −0.65 + 0.65·χ, and αQ = −0.43 − 0.58·χ up to χ = 0.8 and −0.9 beyond.

    Parameters
    ----------
    chi : float or array_like
        The load ratio χ, from 0 to 1.

    Returns
    -------
    Alphas
        NaN below χ = 0.3, where the lines do not apply.
    """
    chi = np.where(checked_ratio(chi) >= 0.3 - 1e-12, chi, np.nan)
    variable = np.where(chi > 0.8 + 1e-12, -0.9, -0.43 - 0.58 * chi)
    return Alphas(plain(0.78 - 0.43 * chi), plain(-0.65 + 0.65 * chi), plain(variable))


def _joined(laws: Distributions, names: tuple[str, ...]) -> tuple[Values, Values]:
    """The mean and the CoV of a product, to first order."""
    return math.prod(laws[n].mean for n in names), np.sqrt(sum(laws[n].cov ** 2 for n in names))


def design_values(
    laws: Distributions, alphas: Alphas, beta: Values, load_law: str = "Gumbel"
) -> DesignValues:
    """The design values of Nadolski's adjustable partial factor method.

    The resistance θR·a·fy is taken as lognormal, Rd = μ·exp(−αR·β·V), and the permanent load θE·G as
    normal, Gd = μ·(1 − αG·β·V). μ and V are each product's mean and CoV, to first order.

    Parameters
    ----------
    laws : dict
        As in `member`; only their means and CoVs count.
    alphas : Alphas
        Such as `EN_1990`, `CONSERVATIVE` or those of `fitted_alphas`.
    beta : float or array_like
        The target.
    load_law : {"Gumbel", "Lognormal"}
        What the variable load θE·θq·Q is taken as: Qd = μ·(1 − V·(0.449 + 0.778·ln(−ln Φ(−αQ·β)))), or
        Qd = μ·exp(−αQ·β·V).

    Returns
    -------
    DesignValues

    Examples
    --------
    >>> from relwidgets.engineering import partial_factors as pf
    >>> [round(value, 2) for value in pf.design_values(pf.member_laws(), pf.CONSERVATIVE, 3.8)]
    [0.97, 1.2, 2.25]
    """
    beta = finite(beta, "The target β")
    mean, cov = _joined(laws, RESISTANCE)
    resistance = mean * np.exp(-alphas.R * beta * cov)
    mean, cov = _joined(laws, PERMANENT)
    permanent = mean * (1 - alphas.G * beta * cov)
    mean, cov = _joined(laws, VARIABLE)
    if load_law == "Gumbel":
        variable = mean * (1 - cov * (0.449 + 0.778 * np.log(-log_ndtr(-alphas.Q * beta))))
    elif load_law == "Lognormal":
        variable = mean * np.exp(-alphas.Q * beta * cov)
    else:
        raise InputError(f"The method has no formula for a {load_law!r} load. Choose Gumbel or Lognormal.")
    return DesignValues(plain(resistance), plain(permanent), plain(variable))
