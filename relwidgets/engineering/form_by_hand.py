"""FORM as it is taught: the plain iteration as a table, and a plane that shows two design points."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import count, within
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_fixed
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of, require_single
from relwidgets.solvers.approximate.form import (
    FormResult,
    Iteration,
    _iterations,
    _start_point,
    require_random,
)
from relwidgets.solvers.approximate.gradient import linearise
from relwidgets.solvers.approximate.slices import _traced
from relwidgets.solvers.sampling.design_points import design_points

__all__ = ["HlrfTable", "hlrf_table", "other_design_point"]


@dataclass(frozen=True, repr=False, eq=False)
class HlrfTable(Result):
    steps: tuple[Iteration, ...]  # the start, then each point reached
    multipliers: tuple[float, ...]  # λ at each of them: the next point is λ·∇g
    converged: bool
    notes: tuple[str, ...] = ()  # the problem's, with its doubts first

    def to_frame(self) -> pd.DataFrame:
        """A row for each step."""
        rows = [
            {f"u_{name}": value for name, value in step.u.items()}
            | {f"x_{name}": value for name, value in step.x.items()}
            | {"g": step.g}
            | {f"gradient_{name}": value for name, value in step.gradient.items()}
            | {"lambda": multiplier, "distance": step.distance}
            for step, multiplier in zip(self.steps, self.multipliers, strict=True)
        ]
        return pd.DataFrame(rows).rename_axis("step")

    def _summary(self) -> list[str]:
        outcome = f"|u| = {format_fixed(self.steps[-1].distance, 3)}" if self.converged else "not settled"
        return [f"HL-RF: {outcome} after {len(self.steps) - 1} steps", *self.notes]


def hlrf_table(problem: Problem, *, start: Mapping[str, float] | None = None, steps: int = 20) -> HlrfTable:
    """u ← λ·∇g with λ = (∇g·u − g)/|∇g|², from u = (1, …, 1) or `start`, until u moves less than 0.001.

    There is no line search, so unlike `form` this may swing for ever, or stop where g is flat.
    """
    require_random(problem, "The iteration")
    require_single(problem, "The iteration")
    u = (np.ones(len(problem.laws)) if start is None else _start_point(problem, start))[:, None]
    trail, multipliers, converged = [], [], False
    with np.errstate(all="ignore"):
        for _ in range(count(steps, "The number of steps", 0, 1000) + 1):
            g, gradient = linearise(problem, u)
            trail.append((u, g, gradient))
            multipliers.append(float((np.vdot(gradient, u) - g[0]) / np.vdot(gradient, gradient)))
            move = np.linalg.norm(multipliers[-1] * gradient - u)
            converged = bool(move < 1e-3)
            if converged or not move < 1e6:
                break
            u = multipliers[-1] * gradient
    return HlrfTable(_iterations(problem, trail), tuple(multipliers), converged, notes_of(problem))


def other_design_point(first: FormResult) -> FormResult | None:
    """The nearest design point of the same problem that is not this one, if the search finds any."""
    points = design_points(first.problem)
    return next((point for point in points if math.dist(point.u.values(), first.u.values()) > 0.1), None)


@dataclass(frozen=True, eq=False)
class Plane:
    """A plane through the origin of u-space. Distances in it are true, so each β is a radius.

    Outlines are pairs of arrays, x and y, in which NaN separates the pieces.
    """

    boundary: tuple[Array, Array]  # g = 0
    failure: tuple[Array, Array]  # the rings around g <= 0
    points: Array  # x and y of the first design point, and of the second point
    directions: Array  # the unit vectors of x and y in u-space
    curvature: float  # at the first point; this plane cuts SORM's paraboloid in x = β + curvature·y²/2


def plane_through(first: FormResult, second: FormResult | Mapping[str, float], *, reach: float = 8) -> Plane:
    """The plane that has a design point at x = β, y = 0, and a second point above the x axis.

    That one is another design point of the same problem, or any point of u-space.
    """
    problem = first.problem
    require_single(problem, "A plane")
    if len(problem.laws) < 2 or (isinstance(second, FormResult) and second.problem != problem):
        raise InputError("A plane needs two design points of one problem, with two random variables or more.")
    axis = within(reach, "The reach of the plane", 0.01, 1000) * np.linspace(-1, 1, 101)
    ends = axis[0], axis[-1]
    towards = -np.array(list(first.alpha.values()))
    other = _start_point(problem, second.u if isinstance(second, FormResult) else second)
    basis, triangle = np.linalg.qr(np.array([towards, other]).T)  # orthonormal even if both lie on one line
    basis = basis * np.where(np.diag(triangle) < 0, -1, 1)
    with np.errstate(all="ignore"):
        outline = _traced(
            axis, axis, problem.g_of_u(np.tensordot(basis, np.meshgrid(axis, axis), 1)), (ends, ends)
        )
        step = 0.01
        _, gradients = linearise(problem, basis @ [[first.beta, first.beta], [step, -step]])
        along, across = basis.T @ gradients
        curvature = float((across[1] - across[0]) / (step * along.sum()))
    points = np.array([[first.beta, 0], other @ basis])
    return Plane(outline.boundary, outline.failure, points, basis.T, curvature)
