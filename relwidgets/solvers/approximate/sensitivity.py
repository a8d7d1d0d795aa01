"""What β depends on: α, elasticities and omission factors, all from one design point."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.formats import format_fixed
from relwidgets._common.frames import pd
from relwidgets._common.results import Frozen, Result
from relwidgets.model.counting import with_evaluations
from relwidgets.model.distributions.families import Exponential
from relwidgets.model.problem import Problem
from relwidgets.model.solving import mixing_of, space_of

from .form import FormResult, solved
from .gradient import linearise

_WORK = 1_000_000  # entries of correlation matrices in one batch


@dataclass(frozen=True, repr=False, eq=False)
class Sensitivities(Result):
    """What `sensitivities` gives. An address is a constant's name, or such as "q.mean" or "q.std".

    Attributes
    ----------
    form : FormResult
        The design point.
    alpha, importance : mapping
        By name, as in `FormResult`.
    derivative : mapping
        ∂β/∂θ by address. A mean moves with its std held, even if the variable was given a `cov`.
    elasticity : mapping
        By address: the per cent that β gains for 1 % more θ; NaN at β = 0. For a mean that moves at a
        constant CoV, add those of the mean and the std.
    omission : mapping
        By name: the factor on β if the variable were fixed at its median; 1/√(1 − α²) without correlation.
    evaluations : int
        The number of points at which g was called, FORM's included unless its result was passed in.
    """

    form: FormResult
    alpha: Mapping[str, float]
    importance: Mapping[str, float]
    derivative: Mapping[str, float]
    elasticity: Mapping[str, float]
    omission: Mapping[str, float]
    evaluations: int = 0

    @property
    def notes(self) -> tuple[str, ...]:
        """The problem's doubts, and how its limit state was read where that needs saying."""
        return self.form.notes

    def to_frame(self) -> pd.DataFrame:
        """A row for each variable. A constant's elasticity stands with those of the means."""
        problem = self.form.problem
        rows = {
            name: {
                "alpha": self.alpha[name],
                "importance": self.importance[name],
                "elasticity_mean": self.elasticity[f"{name}.mean" if name in problem.laws else name],
                "elasticity_std": self.elasticity.get(f"{name}.std", math.nan),
                "omission": self.omission[name],
            }
            for name in problem.variables
        }
        frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("variable")
        return frame.drop(columns="importance") if mixing_of(problem) is None else frame

    def _summary(self) -> list[str]:
        return [f"Sensitivities of FORM's β = {format_fixed(self.form.beta, 4)}", *self.notes]


@with_evaluations
def sensitivities(problem: Problem | FormResult) -> Sensitivities:
    """How FORM's β depends on each constant, mean and standard deviation.

    The measures are first-order, and belong to one design point: a variable that hardly matters there may
    govern at another.

    Parameters
    ----------
    problem : Problem or FormResult
        A single problem, or a FORM result to choose the design point.

    Returns
    -------
    Sensitivities

    Raises
    ------
    ConvergenceError
        If FORM finds no design point.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.solvers import sensitivities
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = sensitivities(problem)
    >>> round(result.derivative["R.mean"], 2), round(result.elasticity["E.std"], 2)
    (0.5, -0.64)
    >>> round(result.omission["R"], 2)
    1.25
    """
    first = solved(problem, "A sensitivity analysis")
    problem = first.problem
    u, alpha = (np.array(list(named.values())) for named in (first.u, first.alpha))
    steps = list(_steps(problem).items())
    size = max(1, _WORK // (2 * u.size**2))
    with np.errstate(all="ignore"):
        # The design point's own movement changes β only in second order.
        slope = np.hypot.reduce(linearise(space_of(problem), u[:, None])[1][:, 0], initial=0.0)
        parts = [_partials(problem, u, dict(steps[i : i + size])) for i in range(0, len(steps), size)]
        derivative = dict(zip(dict(steps), (np.concatenate(parts) / slope + 0.0).tolist(), strict=True))
        omission = _omission(problem, alpha)
    beta = abs(first.beta) if abs(first.beta) > 1e-9 else math.nan
    elasticity = {
        address: (value * rate if (value := problem.parameter(address)) else 0.0) / beta + 0.0
        for address, rate in derivative.items()
    }
    named = space_of(problem).by_name(omission, 1.0)
    return Sensitivities(first, first.alpha, first.importance, Frozen(derivative), Frozen(elasticity), named)


def _steps(problem: Problem) -> dict[str, float]:
    """A finite-difference step for each address, in proportion to its own scale."""
    steps = {name: 1e-6 * (abs(value) or 1) for name, value in problem.constants.items()}
    for name, law in problem.laws.items():
        size = abs(law.mean)
        steps[f"{name}.mean"] = 1e-5 * law.std + 1e-8 * size if law.std else 1e-6 * (size or 1)
        if not isinstance(law, Exponential):  # its std is its mean
            steps[f"{name}.std"] = 1e-4 * law.std
    return steps


def _partials(problem: Problem, u: Array, steps: Mapping[str, float]) -> Array:
    """∂g/∂θ at the fixed point u, from one batch in which each pair of rows moves one parameter."""
    sizes = np.array(list(steps.values()))
    moves = np.hstack([np.diag(sizes), -np.diag(sizes)])
    changes = {address: problem.parameter(address) + move for address, move in zip(steps, moves, strict=True)}
    for name, law in problem.laws.items():
        if f"{name}.mean" in changes and not isinstance(law, Exponential):
            changes.setdefault(f"{name}.std", law.std)
    g = space_of(problem.replace(changes)).g_of_u(np.repeat(u[:, None], 2 * sizes.size, axis=1))
    return np.where(sizes > 0, (g[: sizes.size] - g[sizes.size :]) / (2 * sizes), 0.0)


def _omission(problem: Problem, alpha: Array) -> Array:
    """The linearised g is β + Σ slope·z, with variance 1; a variable's omission drops its term."""
    slopes = covariances = alpha
    if (mixing := mixing_of(problem)) is not None:
        slopes, covariances = np.linalg.solve(mixing, alpha), mixing @ alpha
    rest = 1 - 2 * slopes * covariances + slopes**2
    return np.where(rest > 1e-14, rest**-0.5, np.inf)
