"""A simply supported reinforced-concrete beam under a uniform load, from level I to level III.

The section's units are those of `concrete_section`; q is in N/m, the span L in m, and g in N·m.
The beam is that of "Probabilistic methods for assessing the reliability of building structures"
(in Russian).
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.checks import finite, one_of, one_positive, positive
from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.formats import format_number
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.quadrature import even_grid, gauss_hermite, joint
from relwidgets._common.results import Frozen, Result
from relwidgets.model.correlation import Pairs
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Normal
from relwidgets.model.problem import Problem
from relwidgets.model.solving import mixing_of, require_random
from relwidgets.solvers.approximate.form import form

from . import concrete_section as cs
from .probability import beta_from_pf

__all__ = [
    "LEAST_PF", "VARIABLES", "LevelOne", "beam_problem", "design_values", "exact_beta", "exact_cdf",
    "exact_pf", "level_one", "moments", "resistance_problem",
]  # fmt: skip

#: `exact_pf` holds down to this pf, and as near to 1.
LEAST_PF = 1e-15
#: The source's beam, which `beam_problem` explains.
VARIABLES: Mapping[str, Any] = Frozen(
    {
        "fs": Normal(600, std=50),
        "fc": Normal(30, std=5),
        "q": Normal(8000, std=1040),
        "As": 254.0,
        "h": 193.0,
        "b": 120.0,
        "L": 3.7,
    }
)
_UNITS: Mapping[str, str] = Frozen(
    {"fs": "MPa", "fc": "MPa", "q": "N/m", "As": "mm²", "h": "mm", "b": "mm", "L": "m"}
)


def _nonlinear_margin(
    fs: Values, fc: Values, q: Values, As: Values, h: Values, b: Values, L: Values
) -> Values:
    return cs.nonlinear_resistance(fs, fc, As, h, b) - q * L**2 / 8


def beam_problem(model: str = "simple", *, correlation: Pairs | None = None, **variables: Any) -> Problem:
    """The beam as a problem, with g = resistance − q·L²/8 in N·m.

    Parameters
    ----------
    model : {"simple", "compatible", "nonlinear"}
        The model of `concrete_section.section`. The nonlinear one makes the limit state a Python
        function, which cannot be saved to a file.
    correlation : dict, optional
        As in `relwidgets.Problem`.
    **variables : Distribution or float
        Replacements for `VARIABLES`: the strengths `fs` and `fc` in MPa, the load `q` in N/m, the steel's
        area `As` in mm², the effective depth `h` and the width `b` in mm, and the span `L` in m.

    Returns
    -------
    Problem

    Raises
    ------
    InputError
        If the model or a variable is unknown, or a size or a mean strength is not positive.

    Examples
    --------
    FORM misses a second design point, in the tail of the concrete's strength:

    >>> import relwidgets as rw
    >>> from relwidgets.engineering.concrete_beam import beam_problem, exact_beta
    >>> beam = beam_problem()
    >>> round(rw.form(beam).beta, 2), round(exact_beta(beam), 2)
    (4.5, 4.25)
    """
    cs.check_model(model)
    g = _nonlinear_margin if model == "nonlinear" else f"{cs.RESISTANCES[model]} - q*L^2/8"
    return _problem(g, variables, correlation, "Concrete beam")


def resistance_problem(
    model: str = "simple", *, correlation: Pairs | None = None, **variables: Any
) -> Problem:
    """The beam with its moment of resistance as g, in N·m, so that sampling gives its histogram.

    Parameters
    ----------
    model, correlation
        As in `beam_problem`.
    **variables
        Likewise.

    Returns
    -------
    Problem
    """
    cs.check_model(model)
    return _problem(cs.RESISTANCES[model], variables, correlation, "Resistance of the concrete beam")


def _problem(g: Any, variables: Mapping[str, Any], correlation: Pairs | None, title: str) -> Problem:
    for name in variables:
        one_of(name, VARIABLES, "beam variable")
    problem = Problem(g, {**VARIABLES, **variables}, correlation, units=_UNITS, title=title)
    for name in ("fs", "fc", "As", "h", "b", "L"):
        address = f"{name}.mean" if name in problem.laws else name
        positive(problem.parameter(address), address)
    return problem


@dataclass(frozen=True, repr=False)
class LevelOne(Result):
    """The partial-factor check of a beam. Each field is an array if an argument was.

    Attributes
    ----------
    xi : float
        ξ, the depth of the neutral axis over the effective depth.
    resistance, effect : float
        The design moments MRd and MEd, in N·m.
    passes : bool
        Whether MRd ≥ MEd.
    yields : bool
        Whether the steel yields. Where it does not, the simple model is outside its range.
    """

    xi: Values
    resistance: Values
    effect: Values
    passes: Values
    yields: Values

    def to_frame(self) -> pd.DataFrame:
        """A column for each field, and a row for each beam."""
        return frame_of(vars(self))

    def _summary(self) -> list[str]:
        return ["The partial-factor check, with moments in N·m"]


def level_one(
    model: str = "simple",
    *,
    fsd: Values = 450,
    fcd: Values = 22 / 1.5,
    qd: Values = 1.3 * 8000,
    As: Values = VARIABLES["As"],
    h: Values = VARIABLES["h"],
    b: Values = VARIABLES["b"],
    L: Values = VARIABLES["L"],
) -> LevelOne:
    """The partial-factor check: MRd against MEd = qd·L²/8. The defaults are the source's.

    Parameters
    ----------
    model : str
        As in `beam_problem`.
    fsd, fcd : float or array_like
        The design strengths of the steel and the concrete, in MPa.
    qd : float or array_like
        The design load, in N/m.
    As, h, b, L : float or array_like
        The steel's area in mm², the effective depth and the width in mm, and the span in m.

    Returns
    -------
    LevelOne

    Raises
    ------
    InputError
        If the model is unknown, or a number is not positive.

    Examples
    --------
    >>> from relwidgets.engineering.concrete_beam import level_one
    >>> check = level_one()
    >>> round(check.resistance), round(check.effect), check.passes
    (17575, 17797, False)
    """
    state = cs.section(model, fs=positive(fsd, "fsd"), fc=positive(fcd, "fcd"), As=As, h=h, b=b)
    qd, L = positive(qd, "qd"), positive(L, "L")
    common_shape(state.moment, qd, L)
    effect = qd * L**2 / 8
    return LevelOne(state.xi, state.moment, effect, state.moment >= effect, state.yields)


def _distributions(beam: Problem, what: str) -> tuple[Distribution, ...]:
    require_random(beam, what, single=True)
    if list(beam.laws) != ["fs", "fc", "q"]:
        raise InputError(f"{what} needs fs, fc and q to be random, and nothing else. Use sampling.")
    return tuple(beam.laws.values())


def design_values(
    beam: Problem, *, gamma_s: float = 1.15, gamma_c: float = 1.5, gamma_q: float = 1.3
) -> dict[str, float]:
    """The design strengths and load of a beam, for `level_one`.

    Parameters
    ----------
    beam : Problem
        From `beam_problem`, with `fs`, `fc` and `q` random and nothing else.
    gamma_s, gamma_c : float
        The partial factors that divide the 5 % quantiles of the steel's and the concrete's strength.
    gamma_q : float
        The one that multiplies the mean load.

    Returns
    -------
    dict
        "fsd" and "fcd" in MPa, and "qd" in N/m. fsd and the concrete's quantile are rounded to whole MPa,
        as in a table of grades.

    Raises
    ------
    InputError
        If other variables are random, or a strength's quantile is below 1 MPa.
    """
    fs, fc, q = _distributions(beam, "The partial-factor check")
    for what, factor in {"gamma_s": gamma_s, "gamma_c": gamma_c, "gamma_q": gamma_q}.items():
        one_positive(factor, what)
    fsk, fck = fs.ppf(0.05), fc.ppf(0.05)
    for name, strength in {"fs": fsk, "fc": fck}.items():
        if strength < 1:
            raise InputError(
                f"The 5 % quantile of {name} is {format_number(strength)} MPa, which leaves no design "
                "strength. Raise its mean, or lower its std."
            )
    return {"fsd": float(round(fsk / gamma_s)), "fcd": round(fck) / gamma_c, "qd": gamma_q * q.mean}


def exact_pf(beam: Problem) -> float:
    """A beam's pf by quadrature over the two strengths, with the load's tail taken exactly.

    Parameters
    ----------
    beam : Problem
        From `beam_problem`, with `fs`, `fc` and `q` random and nothing else. They may be correlated.

    Returns
    -------
    float
        Within about 0.1 % above `LEAST_PF`, or a few per cent if the load has almost no spread.

    Raises
    ------
    InputError
        If other variables are random, or g is not a resistance less q·L²/8.
    """
    return float(exact_cdf(beam, 0.0))


def exact_cdf(beam: Problem, margin: Values) -> Values:
    """The probability that a beam's g does not exceed a value. Its differences are the exact histogram of g.

    Parameters
    ----------
    beam : Problem
        As in `exact_pf`, which is this function at zero.
    margin : float or array_like
        Values of g, in N·m.

    Returns
    -------
    float or ndarray
    """
    margin = finite(margin, "The margin")
    fs, fc, q = _distributions(beam, "The quadrature")
    _require_beam_load(beam)
    mixing = mixing_of(beam)
    lower = np.eye(3) if mixing is None else np.linalg.cholesky(mixing @ mixing)
    steel, concrete = even_grid(9, 121), even_grid(9, 361)  # g bends sharply in fc
    u, v = steel.nodes[:, None], concrete.nodes
    strengths = {"fs": fs.from_u(u), "fc": fc.from_u(lower[1, 0] * u + lower[1, 1] * v)}
    resistance, weights = beam.evaluate({**strengths, "q": 0.0}), np.outer(steel.weights, concrete.weights)

    def below(level: float) -> float:
        load = 8 * (resistance - level) / beam.constants["L"] ** 2
        exceeded = ndtr((lower[2, 0] * u + lower[2, 1] * v - q.to_u(load)) / lower[2, 2])
        return float(np.average(exceeded, weights=weights))

    return plain(np.vectorize(below, otypes=[float])(margin))


def exact_beta(beam: Problem) -> float:
    """A beam's β from `exact_pf`, always finite, by which section models can be compared.

    Parameters
    ----------
    beam : Problem
        As in `exact_pf`.

    Returns
    -------
    float
        Where pf is within `LEAST_PF` of 0 or 1, β lies beyond ±7.94, out of the quadrature's reach. It is
        then FORM's if that lies farther out, and else that bound.
    """
    pf = exact_pf(beam)
    if LEAST_PF < pf < 1 - LEAST_PF:
        return beta_from_pf(pf)
    distance = beta_from_pf(LEAST_PF)
    with suppress(ConvergenceError):
        distance = max(abs(form(beam).beta), distance)
    return math.copysign(distance, 0.5 - pf)


def _require_beam_load(beam: Problem) -> None:
    """The quadrature solves g = 0 for q by hand, so q must enter g as the beam's moment."""
    x = beam.x_of_u(np.array(np.meshgrid(*[np.linspace(-8, 8, 9)] * 2, np.linspace(-9, 9, 19))))
    unloaded, moment = beam.evaluate(x | {"q": 0.0}), x["q"] * beam.constants.get("L", math.nan) ** 2 / 8
    if not (np.abs(unloaded - moment - beam.evaluate(x)) <= 1e-9 * (abs(unloaded) + abs(moment))).all():
        raise InputError(
            "The quadrature is only for g = resistance − q·L²/8, as beam_problem makes it. "
            "Use rw.assess for any other limit state."
        )


def moments(beam: Problem) -> tuple[float, float]:
    """The mean and the standard deviation of a beam's g, by Gauss–Hermite quadrature.

    Parameters
    ----------
    beam : Problem
        As in `exact_pf`.

    Returns
    -------
    mean, std : float
        In N·m. Their ratio is β only if g is normal.
    """
    _distributions(beam, "The quadrature")
    # Few nodes, so that none reaches fc = 0, where the simple formula has a pole.
    rule = joint(*[gauss_hermite(9)] * 3)
    return rule.moments(beam.g_of_u(rule.nodes))
