"""A simply supported reinforced-concrete beam under a uniform load, from level I to level III.

The section's units are those of `concrete_section`; q is in N/m, the span L in m, and g in N·m.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from relwidgets._common.arrays import Values, common_shape
from relwidgets._common.checks import one_of, positive, single
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.results import Frozen, Result
from relwidgets.model.correlation import Pairs
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Normal
from relwidgets.model.problem import Problem
from relwidgets.model.solving import mixing_of, require_single
from relwidgets.solvers.approximate.form import require_random

from . import concrete_section as cs

__all__ = [
    "VARIABLES", "LevelOne", "beam_problem", "design_values", "exact_pf", "level_one", "moments",
    "resistance_problem",
]  # fmt: skip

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

_CAPACITY = f"{cs._FILL}*{cs._PEAK}*max(fc, {cs._WEAKEST})*b*h"
_XI_YIELDING = f"fs*As/({_CAPACITY})"
_XI_ELASTIC = f"2/(1 + sqrt(1 + 4*{_CAPACITY}/({cs._STEEL_MODULUS}*{cs._CRUSHING_STRAIN}*As)))"
_XI = f"min({_XI_YIELDING}, {_XI_ELASTIC})"
_RESISTANCES = {
    "simple": f"fs*As*h/1000*(1 - {cs._CENTROID}*{_XI_YIELDING})",
    "compatible": f"{_CAPACITY}*h/1000*{_XI}*(1 - {cs._CENTROID}*{_XI})",
}


def _nonlinear_resistance(fs: Values, fc: Values, As: Values, h: Values, b: Values) -> Values:
    _, force, lever_arm, _ = cs._equilibrium("nonlinear", fs, fc, As, h, b)
    return force * lever_arm / 1000


def _nonlinear_margin(
    fs: Values, fc: Values, q: Values, As: Values, h: Values, b: Values, L: Values
) -> Values:
    return _nonlinear_resistance(fs, fc, As, h, b) - q * L**2 / 8


def beam_problem(model: str = "simple", *, correlation: Pairs | None = None, **variables: Any) -> Problem:
    """The beam with one of `concrete_section.MODELS`. Keywords replace `VARIABLES` by laws or numbers.

    The limit state is a formula, which can be saved, for all models but the nonlinear one.
    """
    cs._check_model(model)
    g = _nonlinear_margin if model == "nonlinear" else f"{_RESISTANCES[model]} - q*L^2/8"
    return _problem(g, variables, correlation, "Concrete beam")


def resistance_problem(
    model: str = "simple", *, correlation: Pairs | None = None, **variables: Any
) -> Problem:
    """The same with the moment of resistance as g, so that sampling gives its histogram and quantiles."""
    cs._check_model(model)
    g = _RESISTANCES.get(model, _nonlinear_resistance)
    return _problem(g, variables, correlation, "Resistance of the concrete beam")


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
    """The partial-factor check. Each field is an array if an argument was."""

    xi: Values
    resistance: Values  # MRd, N·m
    effect: Values  # MEd, N·m
    passes: Values
    yields: Values  # false where the simple model is outside its range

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
    """MRd against MEd, from the design values of the strengths and the load."""
    state = cs.section(model, fs=positive(fsd, "fsd"), fc=positive(fcd, "fcd"), As=As, h=h, b=b)
    qd, L = positive(qd, "qd"), positive(L, "L")
    common_shape(state.moment, qd, L)
    effect = qd * L**2 / 8
    return LevelOne(state.xi, state.moment, effect, state.moment >= effect, state.yields)


def _laws(beam: Problem, what: str) -> tuple[Distribution, ...]:
    require_random(beam, what)
    require_single(beam, what)
    if list(beam.laws) != ["fs", "fc", "q"]:
        raise InputError(f"{what} needs fs, fc and q to be random, and nothing else. Use sampling.")
    return tuple(beam.laws.values())


def design_values(
    beam: Problem, *, gamma_s: float = 1.15, gamma_c: float = 1.5, gamma_q: float = 1.3
) -> dict[str, float]:
    """fsd, fcd and qd for `level_one`: the strengths' 5 % quantiles and the mean load, with their factors.

    fsd and the concrete's quantile are rounded to whole MPa, as in a table of grades.
    """
    fs, fc, q = _laws(beam, "The partial-factor check")
    for what, factor in {"gamma_s": gamma_s, "gamma_c": gamma_c, "gamma_q": gamma_q}.items():
        positive(single(factor, what), what)
    fsk, fck = fs.ppf(0.05), fc.ppf(0.05)
    for name, strength in {"fs": fsk, "fc": fck}.items():
        if strength < 1:
            raise InputError(
                f"The 5 % quantile of {name} is {format_number(strength)} MPa, which leaves no design "
                "strength. Raise its mean, or lower its std."
            )
    return {"fsd": float(round(fsk / gamma_s)), "fcd": round(fck) / gamma_c, "qd": gamma_q * q.mean}


def exact_pf(beam: Problem) -> float:
    """pf of a `beam_problem` by quadrature over fs and fc, with the load's tail taken exactly.

    It is within about 0.1 % for pf above 1e-15, or a few % if q has almost no spread.
    """
    fs, fc, q = _laws(beam, "The quadrature")
    _require_beam_load(beam)
    mixing = mixing_of(beam)
    lower = np.eye(3) if mixing is None else np.linalg.cholesky(mixing @ mixing)
    u, v = np.linspace(-9, 9, 121)[:, None], np.linspace(-9, 9, 361)  # g bends sharply in fc
    strengths = {"fs": fs.from_u(u), "fc": fc.from_u(lower[1, 0] * u + lower[1, 1] * v)}
    failure_load = 8 * beam.evaluate({**strengths, "q": 0.0}) / beam.constants["L"] ** 2
    exceeded = ndtr((lower[2, 0] * u + lower[2, 1] * v - q.to_u(failure_load)) / lower[2, 2])
    return float(np.average(exceeded, weights=np.exp(-(u**2 + v**2) / 2)))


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
    """The mean and the std of g of a `beam_problem`, by Gauss–Hermite quadrature."""
    _laws(beam, "The quadrature")
    # Few nodes, so that none reaches fc = 0, where the simple formula has a pole.
    nodes, weights = np.polynomial.hermite_e.hermegauss(9)
    g = beam.g_of_u(np.array(np.meshgrid(nodes, nodes, nodes)))
    weights = np.einsum("i,j,k->ijk", weights, weights, weights)
    mean = float(np.average(g, weights=weights))
    return mean, math.sqrt(np.average((g - mean) ** 2, weights=weights))
