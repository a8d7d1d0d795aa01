"""The member as a problem: its size for a target, its α by FORM, and calibration."""

from functools import cache
from itertools import product

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array, Values, plain
from relwidgets._common.checks import one_of, positive, single
from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.target import reaches
from relwidgets.engineering.catalogue import CATALOGUE, Model
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.form import FormResult, form
from relwidgets.solvers.approximate.inverse import solve_for
from relwidgets.solvers.assessment.assess import assess

from .factors import (
    PERMANENT,
    RESISTANCE,
    USUAL,
    Alphas,
    Distributions,
    Factors,
    checked_ratio,
    design_values,
    size_from_factors,
)

#: The reference periods, in years, for which each variable load has a model.
PERIODS = {"snow": (50, 1), "imposed": (50, 5), "wind": (50, 1)}
_LIMIT_STATE = "z*θR*a*fy - θE*((1 - χ)*G + χ*θq*Q)"

_CORNER_GROUPS = ((RESISTANCE, "cov"), (PERMANENT, "cov"), (("θq", "Q"), "cov"), (("θq", "Q"), "mean"))


def member_models(load: str = "snow", years: int = 50) -> dict[str, Model]:
    """The entries of the catalogue behind `member_laws`, with the ranges of their means and CoVs.

    Parameters
    ----------
    load, years
        As in `member_laws`.

    Returns
    -------
    dict
        A `Model` for each of the seven variables.
    """
    if years not in PERIODS[one_of(load, PERIODS, "load")]:
        raise InputError(f"The {load} load has no model for {years!r} years. Choose from {PERIODS[load]}.")
    keys = {"θR": "resistance-model", "a": "section", "fy": "yield-strength", "θE": "effect-model"}
    keys |= {"G": "permanent", "θq": f"{load}-model", "Q": f"{load}-{years:g}"}
    return {name: CATALOGUE[key] for name, key in keys.items()}


def member_laws(load: str = "snow", years: int = 50) -> dict[str, Distribution]:
    """A member's seven distributions, at the usual values within the ranges of Nadolski's tables 1 and 2.

    Parameters
    ----------
    load : {"snow", "imposed", "wind"}
        The variable load.
    years : int
        Its reference period, one of `PERIODS[load]`.

    Returns
    -------
    dict
        The resistance model "θR", the section property "a", the yield strength "fy", the load effect model
        "θE", the permanent load "G", the variable load's model "θq", and that load, "Q".

    Raises
    ------
    InputError
        If there is no model for this load and period.
    """
    return {name: model.distribution() for name, model in member_models(load, years).items()}


def member(laws: Distributions, chi: Values, size: Values) -> Problem:
    """A member as a problem, with g = z·θR·a·fy − θE·((1 − χ)·G + χ·θq·Q).

    Parameters
    ----------
    laws : dict
        The seven distributions, named as in `member_laws`.
    chi : float or array_like
        The load ratio χ = Qk/(Gk + Qk), from 0 to 1.
    size : float or array_like
        z, the characteristic resistance over Gk + Qk.

    Returns
    -------
    Problem
        A batch if an argument is an array.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import partial_factors as pf
    >>> result = rw.form(pf.member(pf.member_laws("snow", 50), 0.5, pf.size_from_factors(0.5)))
    >>> round(result.beta, 2), [round(alpha, 1) for alpha in pf.grouped_alphas(result)]
    (3.21, [0.5, -0.2, -0.9])
    """
    return Problem(_LIMIT_STATE, {**laws, "χ": checked_ratio(chi), "z": size})


def size_for_target(laws: Distributions, chi: Values, beta: Values) -> Values:
    """The size z at which FORM gives exactly this β. The true β is usually lower: see `needed_reserve`.

    Parameters
    ----------
    laws, chi
        As in `member`.
    beta : float or array_like
        The target.

    Returns
    -------
    float or ndarray
        In an array, NaN where no size reaches the target.
    """
    guess = size_from_factors(chi, design_values(laws, Alphas(0.55, -0.4, -0.85), beta, "Lognormal").factors)
    return solve_for(member(laws, chi, np.maximum(guess, 0.1)), "z", beta)


def needed_reserve(laws: Distributions, chi: float, beta: float, *, most: float = 2) -> float:
    """How far above a target FORM must aim for `relwidgets.assess` to find the target met.

    Parameters
    ----------
    laws, chi
        As in `member`, for one member.
    beta : float
        The target. The checked β must reach it over its whole 95 % interval, to two decimals.
    most : float
        The largest reserve to try.

    Returns
    -------
    float
        What to add to `beta` in `size_for_target`, in hundredths. The check is seeded, so it repeats.

    Raises
    ------
    ConvergenceError
        If no reserve up to `most` is enough, or the check cannot establish β.
    """
    chi, beta = single(chi, "The load ratio χ"), single(beta, "The target β")
    reserve, most = 0.0, single(most, "The largest reserve")
    while reserve <= most:
        check = assess(member(laws, chi, size_for_target(laws, chi, beta + reserve)), seed=1)
        if not check.established:
            break
        if reaches(min(check.beta, -ndtri(check.interval[1])), beta):
            return reserve
        reserve = round(reserve + max(beta - check.beta, 0.01), 2)
    raise ConvergenceError("The check finds no reserve that meets this target. Lower it, or the CoVs.")


def grouped_alphas(result: FormResult) -> Alphas:
    """αR, αG and αQ from the α of a member's seven variables.

    Each is a root sum of squares: θR, a and fy make αR, G makes αG, and θq and Q make αQ. θE is shared
    between the loads by their parts at the design point, so the three squares add up to 1.

    Parameters
    ----------
    result : FormResult
        Of a `member`, or a batch of them.

    Returns
    -------
    Alphas
    """
    alpha, x = result.alpha, result.design_point
    variable = x["χ"] * x["θq"] * x["Q"]
    share = np.clip(variable / (variable + (1 - x["χ"]) * x["G"]), 0, 1)
    return Alphas(
        plain(np.sqrt(sum(alpha[name] ** 2 for name in RESISTANCE))),
        plain(0.0 - np.sqrt(alpha["G"] ** 2 + (1 - share) * alpha["θE"] ** 2)),
        plain(0.0 - np.sqrt(alpha["θq"] ** 2 + alpha["Q"] ** 2 + share * alpha["θE"] ** 2)),
    )


def achieved_beta(
    laws: Distributions, chi: Values, alphas: Alphas, beta: float, load_law: str = "Gumbel"
) -> Values:
    """FORM's β of a member that is sized by `design_values`.

    Parameters
    ----------
    laws, chi
        As in `member`.
    alphas, beta, load_law
        As in `design_values`.

    Returns
    -------
    float or ndarray
        NaN where the α are.
    """
    size = size_from_factors(chi, design_values(laws, alphas, beta, load_law).factors)
    known = np.isfinite(size)
    return plain(np.where(known, form(member(laws, chi, np.where(known, size, 1.5))).beta, np.nan))


def alpha_band(
    load: str, years: int, chi: Values, *, factors: Factors = USUAL, beta: float | None = None
) -> tuple[Alphas, Alphas]:
    """The least and the greatest α over 16 corners of the ranges in Nadolski's tables.

    Four groups each go to either end: the CoVs of θR, a and fy; those of θE and G; those of θq and Q; and
    the means of θq and Q. The other means stay in the middle, so the band is not a strict bound.

    Parameters
    ----------
    load, years
        As in `member_laws`.
    chi : float or array_like
        The load ratio χ, from 0 to 1.
    factors : Factors
        The partial factors that size the members.
    beta : float, optional
        A target to size them for instead.

    Returns
    -------
    least, greatest : Alphas

    Raises
    ------
    ConvergenceError
        If no member reaches `beta` at some corner.
    """
    models, laws = member_models(load, years), member_laws(load, years)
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


def calibrate(
    laws: Distributions, beta: float, chi_range: tuple[float, float], *, gamma_m: float = 1.0
) -> Factors:
    """The γG and γQ that bring FORM's β closest to a target, by least squares at 21 even values of χ.

    Parameters
    ----------
    laws : dict
        As in `member`.
    beta : float
        The target.
    chi_range : tuple of float
        The lowest and the highest load ratio χ.
    gamma_m : float
        γM, which is held, since only γM·γG and γM·γQ size the member.

    Returns
    -------
    Factors

    Raises
    ------
    ConvergenceError
        If no factors reach the target.

    Examples
    --------
    >>> from relwidgets.engineering import partial_factors as pf
    >>> [round(factor, 1) for factor in pf.calibrate(pf.member_laws(), 3.8, (0.3, 0.7))]
    [1.0, 1.2, 2.2]
    """
    from scipy.optimize import least_squares  # slow to load

    low, high = map(checked_ratio, chi_range)
    if not low < high:
        raise InputError(f"The range of χ runs from {low:g} to {high:g}. Make the first value the smaller.")
    positive(gamma_m, "γM")
    chi = np.linspace(low, high, 21)
    design = gamma_m * np.column_stack([1 - chi, chi])  # z = design·(γG, γQ)
    exact = size_for_target(laws, chi, beta)

    @cache
    def linearised(*gammas: float) -> tuple[Array, Array]:
        """The misfit and its Jacobian, from one batch."""
        size = design @ gammas
        here, above = form(member(laws, chi, size * np.array([[1], [1 + 1e-5]]))).beta
        slope = (above - here) / (1e-5 * size)
        return np.where(np.isfinite(slope), here - beta, np.nan), design * slope[:, None]

    if np.isfinite(exact).all():
        start = np.linalg.lstsq(design, exact)[0]  # the straight line through the exact sizes
        if np.isfinite(linearised(*start)[0]).all():
            fit = least_squares(lambda x: linearised(*x)[0], start, lambda x: linearised(*x)[1], xtol=1e-6)
            if fit.success:
                return Factors(gamma_m, *map(float, fit.x))
    raise ConvergenceError(
        f"No partial factors reach β = {beta:g} with these variables. Lower it, or their CoVs."
    )
