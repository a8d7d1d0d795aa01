"""A steel member under one permanent and one variable load, and the adjustable partial factor method.

After V. V. Nadolski, Vestnik MGSU 19(9), 2024. The limit state and the grouping of α are ours, since
the article prints neither. All values are multiples of their characteristic ones, and χ = Qk/(Gk + Qk).
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, zeta

from relwidgets._common.arrays import Array, Values, plain
from relwidgets._common.checks import finite, one_of, positive, require
from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.frames import frame_of, pd
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.form import FormResult, form
from relwidgets.solvers.approximate.inverse import solve_for

from .catalogue import CATALOGUE, Model
from .probability import beta_over

__all__ = [
    "CONSERVATIVE", "EN_1990", "PERIODS", "Alphas", "DesignValues", "Factors", "achieved_beta", "alpha_band",
    "calibrate", "class_target", "design_values", "fitted_alphas", "grouped_alphas", "member", "member_laws",
    "size_for_target", "size_from_factors",
]  # fmt: skip

Laws = Mapping[str, Distribution]

PERIODS = {"snow": (50, 1), "imposed": (50, 5), "wind": (50, 1)}  # years
_TARGETS = {"RC1": {1: 4.2, 50: 3.3}, "RC2": {1: 4.7, 50: 3.8}, "RC3": {1: 5.2, 50: 4.3}}
_LIMIT_STATE = "z*θR*a*fy - θE*((1 - χ)*G + χ*θq*Q)"
_RESISTANCE, _PERMANENT, _VARIABLE = ("θR", "a", "fy"), ("θE", "G"), ("θE", "θq", "Q")

_CORNER_GROUPS = ((_RESISTANCE, "cov"), (_PERMANENT, "cov"), (("θq", "Q"), "cov"), (("θq", "Q"), "mean"))


class Alphas(NamedTuple):
    """Sensitivity factors of the resistance, the permanent load and the variable load."""

    R: Values
    G: Values
    Q: Values

    def to_frame(self) -> pd.DataFrame:
        """A row for each case."""
        return frame_of(self._asdict())


class Factors(NamedTuple):
    """The partial factors γM, γG and γQ."""

    M: Values = 1.0
    G: Values = 1.35
    Q: Values = 1.5

    def to_frame(self) -> pd.DataFrame:
        """A row for each case."""
        return frame_of(self._asdict())


class DesignValues(NamedTuple):
    """Rd, Gd and Qd, as multiples of the characteristic values."""

    R: Values
    G: Values
    Q: Values

    @property
    def factors(self) -> Factors:
        return Factors(1 / self.R, self.G, self.Q)

    def to_frame(self) -> pd.DataFrame:
        """A row for each case."""
        return frame_of(self._asdict())


_USUAL = Factors()
EN_1990 = Alphas(0.8, -0.7, -0.7)
CONSERVATIVE = Alphas(0.6, -0.4, -0.9)


def class_target(reliability_class: str = "RC2", years: float = 50) -> float:
    """EN 1990's target β. For periods other than 1 and 50 years, the annual one converted."""
    targets = _TARGETS[one_of(reliability_class, _TARGETS, "class")]
    return targets[int(years)] if years in targets else beta_over(targets[1], years)


def _models(load: str, years: int) -> dict[str, Model]:
    if years not in PERIODS[one_of(load, PERIODS, "load")]:
        raise InputError(f"The {load} load has no model for {years!r} years. Choose from {PERIODS[load]}.")
    keys = {"θR": "resistance-model", "a": "section", "fy": "yield-strength", "θE": "effect-model"}
    keys |= {"G": "permanent", "θq": f"{load}-model", "Q": f"{load}-{years:g}"}
    return {name: CATALOGUE[key] for name, key in keys.items()}


def member_laws(load: str = "snow", years: int = 50) -> dict[str, Distribution]:
    """θR, a, fy, θE, G, θq and Q at the usual values within the article's ranges."""
    return {name: model.distribution() for name, model in _models(load, years).items()}


def _ratio(chi: Values) -> Values:
    chi = finite(chi, "The load ratio χ")
    require((chi >= 0) & (chi <= 1), chi, "The load ratio χ is {}. It must lie from 0 to 1.")
    return chi


def member(laws: Laws, chi: Values, size: Values) -> Problem:
    """g = z·θR·a·fy − θE·((1 − χ)·G + χ·θq·Q) for a member of size z. Arrays make a batch."""
    return Problem(_LIMIT_STATE, {**laws, "χ": _ratio(chi), "z": size})


def size_from_factors(chi: Values, factors: Factors = _USUAL) -> Values:
    """z = γM·(γG·(1 − χ) + γQ·χ)."""
    chi = _ratio(chi)
    return factors.M * (factors.G * (1 - chi) + factors.Q * chi)


def size_for_target(laws: Laws, chi: Values, beta: Values) -> Values:
    """The z at which FORM gives exactly this β. The true β is usually lower, by up to about 0.1."""
    guess = size_from_factors(chi, design_values(laws, Alphas(0.55, -0.4, -0.85), beta, "Lognormal").factors)
    return solve_for(member(laws, chi, np.maximum(guess, 0.1)), "z", beta)


def grouped_alphas(result: FormResult) -> Alphas:
    """αR, αG and αQ of a `member`. θE is shared out by the loads' parts at the design point."""
    alpha, x = result.alpha, result.design_point
    variable = x["χ"] * x["θq"] * x["Q"]
    share = np.clip(variable / (variable + (1 - x["χ"]) * x["G"]), 0, 1)
    return Alphas(
        plain(np.sqrt(sum(alpha[name] ** 2 for name in _RESISTANCE))),
        plain(0.0 - np.sqrt(alpha["G"] ** 2 + (1 - share) * alpha["θE"] ** 2)),
        plain(0.0 - np.sqrt(alpha["θq"] ** 2 + alpha["Q"] ** 2 + share * alpha["θE"] ** 2)),
    )


def fitted_alphas(chi: Values) -> Alphas:
    """The article's straight lines; NaN below χ = 0.3, where they do not apply."""
    chi = np.where(_ratio(chi) >= 0.3 - 1e-12, chi, np.nan)
    variable = np.where(chi > 0.8 + 1e-12, -0.9, -0.43 - 0.58 * chi)
    return Alphas(plain(0.78 - 0.43 * chi), plain(-0.65 + 0.65 * chi), plain(variable))


def _joined(laws: Laws, names: tuple[str, ...]) -> tuple[Values, Values]:
    """The mean and the CoV of a product, to first order."""
    return math.prod(laws[n].mean for n in names), np.sqrt(sum(laws[n].cov ** 2 for n in names))


def design_values(laws: Laws, alphas: Alphas, beta: Values, load_law: str = "Gumbel") -> DesignValues:
    """The article's design values: a lognormal resistance, a normal G, and a Gumbel or Lognormal Q."""
    beta = finite(beta, "The target β")
    mean, cov = _joined(laws, _RESISTANCE)
    resistance = mean * np.exp(-alphas.R * beta * cov)
    mean, cov = _joined(laws, _PERMANENT)
    permanent = mean * (1 - alphas.G * beta * cov)
    mean, cov = _joined(laws, _VARIABLE)
    if load_law == "Gumbel":
        variable = mean * (1 - cov * (0.449 + 0.778 * np.log(-log_ndtr(-alphas.Q * beta))))
    elif load_law == "Lognormal":
        variable = mean * np.exp(-alphas.Q * beta * cov)
    else:
        raise InputError(f"The method has no formula for a {load_law!r} load. Choose Gumbel or Lognormal.")
    return DesignValues(plain(resistance), plain(permanent), plain(variable))


def achieved_beta(laws: Laws, chi: Values, alphas: Alphas, beta: float, load_law: str = "Gumbel") -> Values:
    """FORM's β of a member sized by the article's method for `beta`; NaN where the α are."""
    size = size_from_factors(chi, design_values(laws, alphas, beta, load_law).factors)
    known = np.isfinite(size)
    return plain(np.where(known, form(member(laws, chi, np.where(known, size, 1.5))).beta, np.nan))


def alpha_band(
    load: str,
    years: int,
    chi: Values,
    *,
    factors: Factors = _USUAL,
    beta: float | None = None,
) -> tuple[Alphas, Alphas]:
    """The least and the greatest α over 16 corners of the tables' ranges.

    Four things go to either end: the CoVs of the resistance, of G and θE, and of the variable load,
    and that load's means. Members are sized by `factors` or, if it is given, for `beta`.
    """
    models, laws = _models(load, years), member_laws(load, years)
    corners = np.array(list(product((0, 1), repeat=len(_CORNER_GROUPS)))).T
    for ends, (names, field) in zip(corners, _CORNER_GROUPS, strict=True):
        for name in names:
            values = np.take(getattr(models[name], field), ends).reshape(-1, *[1] * np.ndim(chi))
            laws[name] = laws[name].replace(**{field: values})
    size = size_from_factors(chi, factors) if beta is None else size_for_target(laws, chi, beta)
    if np.isnan(size).any():
        raise ConvergenceError(f"No member reaches β = {beta:g} at some corners of the ranges. Lower it.")
    alphas = grouped_alphas(form(member(laws, chi, size)))
    return Alphas(*(plain(a.min(axis=0)) for a in alphas)), Alphas(*(plain(a.max(axis=0)) for a in alphas))


def calibrate(laws: Laws, beta: float, chi_range: tuple[float, float], *, gamma_m: float = 1.0) -> Factors:
    """γG and γQ that bring β closest to the target over a range of χ, by least squares at 21 even points.

    Only the products γM·γG and γM·γQ size the member, so γM is held.
    """
    low, high = map(_ratio, chi_range)
    if not low < high:
        raise InputError(f"The range of χ runs from {low:g} to {high:g}. Make the first value the smaller.")
    positive(gamma_m, "γM")
    chi = np.linspace(low, high, 21)
    design = gamma_m * np.column_stack([1 - chi, chi])  # z = design·(γG, γQ)
    exact = size_for_target(laws, chi, beta)
    if np.isfinite(exact).all():
        gammas = np.linalg.lstsq(design, exact)[0]
        for _ in range(30):  # Gauss–Newton, from the straight line through the exact sizes
            size = design @ gammas
            here, above = form(member(laws, chi, size * np.array([[1], [1 + 1e-5]]))).beta
            if not np.isfinite(here + above).all():
                break
            step = np.linalg.lstsq(design * ((above - here) / (1e-5 * size))[:, None], beta - here)[0]
            gammas = gammas + step
            if np.abs(step).max() < 1e-6:
                return Factors(gamma_m, *map(float, gammas))
    raise ConvergenceError(
        f"No partial factors reach β = {beta:g} with these variables. Lower it, or their CoVs."
    )


def skewness_curves(cov: Array) -> dict[str, Array]:
    """The skewness of each candidate law at these CoVs."""
    cov = np.asarray(cov, dtype=float)
    gumbel = 12 * np.sqrt(6) * zeta(3) / np.pi**3
    return {"Normal": 0 * cov, "Gumbel": gumbel + 0 * cov, "Gamma": 2 * cov, "Lognormal": 3 * cov + cov**3}
