"""What β depends on: α, elasticities and omission factors, all from one design point."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.formats import format_fixed
from relwidgets._common.frames import pd
from relwidgets._common.results import Frozen, Result
from relwidgets.model.addresses import fields_of, is_plain
from relwidgets.model.counting import with_evaluations
from relwidgets.model.distributions.families import Exponential
from relwidgets.model.distributions.wrapper import innermost
from relwidgets.model.problem import Problem
from relwidgets.model.solving import mixing_of, space_of

from .descent import descend
from .form import FormResult, form, slopes_of, solved
from .gradient import STEP, linearise
from .pieces import Pieces, near_edge

_ROUGH = 5e-4  # the level of noise from which an elasticity may be off by 0.05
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
        A conditional variable has those of its parameters that are numbers. NaN where no such move exists.
    elasticity : mapping
        By address: the per cent that β gains for 1 % more θ; NaN at β = 0. For a mean that moves at a
        constant CoV, add those of the mean and the std.
    omission : mapping
        By name: the factor on β if the variable were fixed at its median; 1/√(1 − α²) without correlation.
        A conditional variable would still follow those that it depends on.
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
        is_rough = self.form._noise > _ROUGH
        return self.form.notes + ("With so much noise, the elasticities are only rough.",) * is_rough

    def to_frame(self) -> pd.DataFrame:
        """A row for each variable. A constant's elasticity stands with those of the means.

        For a variable that is sometimes absent, the mean and the std are those that it has when present.
        """
        problem = self.form.problem
        gaps = space_of(problem).gaps
        stems = {
            name: f"{name}.of." if axis in gaps else f"{name}." for axis, name in enumerate(problem.laws)
        }

        def elasticity(name: str, *fields: str) -> float:
            addresses = (
                [stems[name] + field for field in fields] if name in stems else [name] * ("mean" in fields)
            )
            return next((self.elasticity[each] for each in addresses if each in self.elasticity), math.nan)

        rows = {
            name: {
                "alpha": self.alpha[name],
                "importance": self.importance[name],
                "elasticity_mean": elasticity(name, "mean"),
                "elasticity_std": elasticity(name, "std", "cov"),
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
    steps = _steps(problem) if first.step <= STEP else _wide_steps(problem, first.step)
    # Any other variable's move may be refused, or would cut its tie to a constant in the same batch.
    apart = [each for each in steps if not is_plain(problem.variables[each.partition(".")[0]])]
    together, size = [each for each in steps if each not in apart], max(1, _WORK // (2 * u.size**2))
    groups = [*(together[i : i + size] for i in range(0, len(together), size)), *([each] for each in apart)]
    derivative = dict.fromkeys(steps, math.nan)
    with np.errstate(all="ignore"):
        slope = np.hypot.reduce(linearise(space_of(problem), u[:, None], first.step)[1][:, 0], initial=0.0)
        for group in groups:
            with suppress(InputError) if group[0] in apart else nullcontext():
                derivative |= zip(group, (_rates(first, u, slope, steps, group) + 0.0).tolist(), strict=True)
        omission = _omission(problem, alpha)
        for axis in space_of(problem).gaps:  # its median may be on another piece than the design point
            omission[axis] = np.divide(_beta_without(problem, list(problem.laws)[axis]), first.beta)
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
        fields, central = fields_of(problem.variables[name], law), space_of(problem).at_medians[name]
        for field in fields:
            of, _, kind = field.rpartition(".")
            if kind == "mean":
                size = abs(problem.parameter(f"{name}.{field}"))
                std = (innermost(central) if of else central).std
                steps[f"{name}.{field}"] = 1e-5 * std + 1e-8 * size if std else 1e-6 * (size or 1)
            elif kind == "cov" and field.replace("cov", "std") in fields:
                continue
            elif not isinstance(innermost(law) if of else law, Exponential):  # its std is its mean
                steps[f"{name}.{field}"] = 1e-4 * (
                    abs(problem.parameter(f"{name}.{field}")) or central.std * (kind not in ("std", "cov"))
                )
    return steps


def _wide_steps(problem: Problem, step: float) -> dict[str, float]:
    """For a noisy g: steps that move it about as much as FORM's did, and keep a positive mean so."""
    steps = _steps(problem)
    for address, fine in steps.items():
        law, size = (
            space_of(problem).at_medians.get(address.partition(".")[0]),
            abs(problem.parameter(address)),
        )
        if law is not None and address.endswith(".mean") and law.std:
            steps[address] = min(step * law.std, 0.3 * size if size and law.from_u(-8) >= 0 else math.inf)
        else:
            steps[address] = fine * step * (2e5 if law is None else 5e3)
    return steps


def _rates(first: FormResult, u: Array, slope: float, steps: Mapping[str, float], group: list[str]) -> Array:
    """∂β/∂θ, from one batch in which each pair of rows moves one parameter."""
    problem, space, is_rough = first.problem, space_of(first.problem), first.step > STEP
    at_edge = bool(near_edge(space, u, 0.01))
    sizes = np.array([steps[address] for address in group]) * (100 if at_edge and not is_rough else 1)
    moves = np.hstack([np.diag(sizes), -np.diag(sizes)])
    changes = {address: problem.parameter(address) + move for address, move in zip(group, moves, strict=True)}
    for address in group:
        if address.endswith(".mean") and (std := address.removesuffix("mean") + "std") in steps:
            changes.setdefault(std, problem.parameter(std))
    # The modes of a system keep their scales.
    moved = replace(space_of(problem.replace(changes)), limit_state=space.limit_state)
    points = np.repeat(u[:, None], 2 * sizes.size, axis=1)
    if at_edge:  # g has no slope to go by
        piece = np.repeat(Pieces(space, 1, u[:, None]).piece_of(u[:, None]), 2 * sizes.size, axis=1)
        found = descend(
            moved, Pieces(moved, 2 * sizes.size, points).into(piece, points), slopes=slopes_of(first)
        )
        beta = np.where(found.converged, found.beta, np.nan)
    else:  # the design point's own movement changes β only in second order
        beta = moved.g_of_u(points) / slope
    return np.where(sizes > 0, (beta[: sizes.size] - beta[sizes.size :]) / (2 * sizes), 0.0)


def _beta_without(problem: Problem, name: str) -> float:
    if len(problem.laws) > 1:
        with suppress(ConvergenceError):
            return form(problem.replace({name: space_of(problem).at_medians[name].median})).beta
    return math.inf


def _omission(problem: Problem, alpha: Array) -> Array:
    """The linearised g is β + Σ slope·z, with variance 1; a variable's omission drops its term."""
    slopes = covariances = alpha
    if (mixing := mixing_of(problem)) is not None:
        slopes, covariances = np.linalg.solve(mixing, alpha), mixing @ alpha
    rest = 1 - 2 * slopes * covariances + slopes**2
    return np.where(rest > 1e-14, rest**-0.5, np.inf)
