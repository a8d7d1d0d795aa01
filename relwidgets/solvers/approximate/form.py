"""The first-order reliability method."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from relwidgets._common.arrays import Array, Values, read_only
from relwidgets._common.checks import finite
from relwidgets._common.errors import ConvergenceError, InputError, suggestion
from relwidgets._common.formats import format_fixed, format_probability
from relwidgets._common.frames import pd
from relwidgets._common.results import Frozen, Result
from relwidgets.model.problem import Problem
from relwidgets.model.solving import (
    mixing_of,
    notes_of,
    require_random,
    space_of,
)
from relwidgets.model.space import Space
from relwidgets.solvers.functions import again_if_misled

from .search import Search, search

Trail = list[tuple[Array, Array, Array]]


@dataclass(frozen=True)
class Iteration:
    """One point of the search, with g and its gradient in standard normal space."""

    u: Mapping[str, float]
    x: Mapping[str, float]
    g: float
    gradient: Mapping[str, float]
    distance: float  # |u|


@dataclass(frozen=True, repr=False, eq=False)
class FormResult(Result):
    """A design point. For a batch every number is an array, with NaN where `converged` is false."""

    problem: Problem
    beta: Values
    pf: Values
    alpha: Mapping[str, Values]  # u = −β·α: positive for a resistance, negative for a load
    design_point: Mapping[str, Values]
    u: Mapping[str, Values]
    converged: Values
    _trail: Trail = field(default_factory=list)

    @cached_property
    def history(self) -> tuple[Iteration, ...]:
        """The points that the search passed through, restarts included; empty for a batch."""
        return iterations(self.problem, self._trail)

    @cached_property
    def importance(self) -> Mapping[str, Values]:
        """α with the correlation taken out, so that it speaks of the variable itself. Else it is α."""
        mixing = mixing_of(self.problem)
        if mixing is None:
            return self.alpha
        alpha = np.stack(list(self.alpha.values()), axis=-1)[..., None]
        slopes = np.linalg.solve(np.moveaxis(mixing, (0, 1), (-2, -1)), alpha)[..., 0]
        unit = np.moveaxis(slopes / np.linalg.norm(slopes, axis=-1, keepdims=True), -1, 0)
        return space_of(self.problem).by_name(unit, 0.0)

    @property
    def notes(self) -> tuple[str, ...]:
        """The problem's doubts, and how its limit state was read where that needs saying."""
        return notes_of(self.problem)

    def to_frame(self) -> pd.DataFrame:
        """A row for each variable or, for a batch, for each problem."""
        if self.problem.shape:
            return pd.DataFrame(columns_of(self))
        columns = {"design_point": self.design_point, "u": self.u, "alpha": self.alpha}
        if mixing_of(self.problem) is not None:
            columns["importance"] = self.importance
        return pd.DataFrame({title: dict(values) for title, values in columns.items()}).rename_axis(
            "variable"
        )

    def _summary(self) -> list[str]:
        if self.problem.shape:
            return [f"FORM: {np.sum(self.converged)} of {self.beta.size} problems converged", *self.notes]
        return [f"FORM: β = {format_fixed(self.beta, 4)}, pf = {format_probability(self.pf, 3)}", *self.notes]


@again_if_misled
def form(problem: Problem, *, start: Mapping[str, float] | None = None) -> FormResult:
    """The design point that a search from the median point, or from `start` in u-space, leads to.

    It need not be the nearest one, nor tell the whole pf: `assess` checks both.
    """
    require_random(problem, "FORM")
    return form_in(space_of(problem), problem, None if start is None else start_point(problem, start))


def form_in(space: Space, problem: Problem, start: Array | None = None) -> FormResult:
    """FORM's result for the problem, from a search in its own space or in a tolerant one."""
    found = search(space, start)
    if not problem.shape and not found.converged[0]:
        raise ConvergenceError(_diagnosis(problem, found), iterations(problem, found.trail))
    return result_at(problem, found)


def solved(subject: Problem | FormResult, method: str) -> FormResult:
    """The one design point that `method` builds on: the one given, or else FORM's."""
    problem = subject.problem if isinstance(subject, FormResult) else subject
    require_random(problem, method, single=True)
    return subject if isinstance(subject, FormResult) else form(problem)


def result_at(problem: Problem, found: Search) -> FormResult:
    """The result of one search for each problem of a batch."""
    beta = np.where(found.converged, found.beta, np.nan).reshape(problem.shape) + 0.0
    alpha = np.where(found.converged, found.alpha, np.nan).reshape(-1, *problem.shape) + 0.0
    u = 0.0 - beta * alpha
    space = space_of(problem)
    x = np.array(list(space.x_of_u(u).values()))
    named = (space.by_name(alpha, 0.0), space.by_name(x, space.constants), space.by_name(u, 0.0))
    if not problem.shape:
        return FormResult(problem, float(beta), float(ndtr(-beta)), *named, True, found.trail)
    converged = read_only(found.converged.reshape(problem.shape))
    return FormResult(problem, read_only(beta), read_only(ndtr(-beta)), *named, converged)


def columns_of(result: FormResult) -> dict[str, Array]:
    """A batch's results, flattened."""
    columns = {"beta": result.beta, "pf": result.pf, "converged": result.converged}
    columns |= {f"alpha_{name}": values for name, values in result.alpha.items()}
    columns |= {f"design_{name}": values for name, values in result.design_point.items()}
    return {title: np.ravel(values) for title, values in columns.items()}


def iterations(problem: Problem, trail: Trail) -> tuple[Iteration, ...]:
    if problem.shape:
        return ()
    space = space_of(problem)
    return tuple(
        Iteration(
            space.by_name(u[:, 0]),
            Frozen({name: float(x) for name, x in space.x_of_u(u[:, 0]).items()}),
            float(g[0]),
            space.by_name(gradient[:, 0]),
            float(np.linalg.norm(u)),
        )
        for u, g, gradient in trail
    )


def start_point(problem: Problem, start: Mapping[str, float]) -> Array:
    if not isinstance(start, Mapping):
        raise InputError('Give the start in u-space by name, as in {"R": -1, "E": 1}.')
    for name in start:
        if name not in problem.laws:
            raise InputError(
                f"The start names {name!r}, which is not random. {suggestion(name, problem.laws)}"
            )
    point = [finite(start.get(name, 0), f"The start of {name}") for name in problem.laws]
    if any(np.ndim(value) for value in point):
        raise InputError("The start holds an array. Give one number for each name.")
    return np.array(point)


def _diagnosis(problem: Problem, found: Search) -> str:
    g = np.array([step[1][0] for step in found.trail])
    if not np.isfinite(g).any():
        cause = "g is undefined at the median point and around it. Check its roots, logarithms and divisions."
    elif all(law.std == 0 for law in problem.laws.values()):
        cause = "no variable has any spread. Give at least one a std or cov above zero."
    elif (g > 0).all():
        cause = "the search never reached g = 0. Failure may be impossible, or g has a corner or a jump."
    elif (g < 0).all():
        cause = "g stayed below zero. Failure may be certain, or g has a corner or a jump."
    else:
        cause = "the search did not settle. The limit state may have a corner or a jump; use sampling."
    return " ".join([f"FORM found no design point: {cause}", *problem.doubts])


_iterations, _start_point = iterations, start_point
