"""A simply supported reinforced-concrete beam under a uniform load, from level I to level III.

The section's units are those of `concrete_section`; q is in N/m, the span L in m, and g in N·m.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from ..model.arrays import Values, common_shape
from ..model.correlation import Pairs
from ..model.errors import InputError
from ..model.laws import Normal
from ..model.problem import Problem
from ..model.result import Frozen
from . import concrete_section as cs
from ._checks import one_of, positive

__all__ = ["UNITS", "VARIABLES", "LevelOne", "beam_problem", "exact_pf", "level_one", "resistance_problem"]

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
UNITS: Mapping[str, str] = Frozen(
    {"fs": "MPa", "fc": "MPa", "q": "N/m", "As": "mm²", "h": "mm", "b": "mm", "L": "m"}
)

_CAPACITY = f"{cs.FILL}*{cs.PEAK}*max(fc, {cs.WEAKEST})*b*h"
_XI_YIELDING = f"fs*As/({_CAPACITY})"
_XI_ELASTIC = f"2/(1 + sqrt(1 + 4*{_CAPACITY}/({cs.STEEL_MODULUS}*{cs.CRUSHING_STRAIN}*As)))"
_XI = f"min({_XI_YIELDING}, {_XI_ELASTIC})"
_RESISTANCES = {
    "simple": f"fs*As*h/1000*(1 - {cs.CENTROID}*{_XI_YIELDING})",
    "compatible": f"{_CAPACITY}*h/1000*{_XI}*(1 - {cs.CENTROID}*{_XI})",
}


def nonlinear_resistance(fs: Values, fc: Values, As: Values, h: Values, b: Values) -> Values:
    _, force, lever_arm, _ = cs.equilibrium("nonlinear", fs, fc, As, h, b)
    return force * lever_arm / 1000


def nonlinear_margin(
    fs: Values, fc: Values, q: Values, As: Values, h: Values, b: Values, L: Values
) -> Values:
    return nonlinear_resistance(fs, fc, As, h, b) - q * L**2 / 8


def beam_problem(model: str = "simple", *, correlation: Pairs | None = None, **variables: Any) -> Problem:
    """The beam with one of `concrete_section.MODELS`. Keywords replace `VARIABLES` by laws or numbers.

    The limit state is a formula, which can be saved, for all models but the nonlinear one.
    """
    cs.check_model(model)
    g = nonlinear_margin if model == "nonlinear" else f"{_RESISTANCES[model]} - q*L^2/8"
    return _problem(g, variables, correlation, "Concrete beam")


def resistance_problem(
    model: str = "simple", *, correlation: Pairs | None = None, **variables: Any
) -> Problem:
    """The same with the moment of resistance as g, so that sampling gives its histogram and quantiles."""
    cs.check_model(model)
    g = _RESISTANCES.get(model, nonlinear_resistance)
    return _problem(g, variables, correlation, "Resistance of the concrete beam")


def _problem(g: Any, variables: Mapping[str, Any], correlation: Pairs | None, title: str) -> Problem:
    for name in variables:
        one_of(name, VARIABLES, "beam variable")
    problem = Problem(g, {**VARIABLES, **variables}, correlation, units=UNITS, title=title)
    for name in ("fs", "fc", "As", "h", "b", "L"):
        address = f"{name}.mean" if name in problem.laws else name
        positive(problem.parameter(address), address)
    return problem


@dataclass(frozen=True)
class LevelOne:
    """The partial-factor check. Each field is an array if an argument was."""

    xi: Values
    resistance: Values  # MRd, N·m
    effect: Values  # MEd, N·m
    passes: Values
    yields: Values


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


def exact_pf(beam: Problem) -> float:
    """pf of a `beam_problem` by quadrature over fs and fc, with the load's tail taken exactly.

    It is within about 0.1 % for pf above 1e-15, or a few % if q has almost no spread.
    """
    beam._require_single("The quadrature")
    if list(beam.laws) != ["fs", "fc", "q"]:
        raise InputError("The quadrature needs fs, fc and q to be random, and nothing else. Use sampling.")
    fs, fc, q = beam.laws.values()
    lower = np.eye(3) if beam._mixing is None else np.linalg.cholesky(beam._mixing @ beam._mixing)
    u, v = np.linspace(-9, 9, 121)[:, None], np.linspace(-9, 9, 361)  # g bends sharply in fc
    strengths = {"fs": fs.from_u(u), "fc": fc.from_u(lower[1, 0] * u + lower[1, 1] * v)}
    failure_load = 8 * beam.evaluate({**strengths, "q": 0.0}) / beam.constants["L"] ** 2
    exceeded = ndtr((lower[2, 0] * u + lower[2, 1] * v - q.to_u(failure_load)) / lower[2, 2])
    return float(np.average(exceeded, weights=np.exp(-(u**2 + v**2) / 2)))
