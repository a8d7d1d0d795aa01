"""FORM as it is taught: the plain iteration as a table, and a plane that shows two design points."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..model.arrays import Array, count
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.result import Result
from ..model.text import format_fixed
from ..solvers.form import FormResult, Iteration, _iterations, _start_point, require_random
from ..solvers.gradient import linearise
from ._checks import within

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["HlrfTable", "Plane", "hlrf_table", "plane_through"]


@dataclass(frozen=True, repr=False, eq=False)
class HlrfTable(Result):
    steps: tuple[Iteration, ...]  # the start, then each point reached
    multipliers: tuple[float, ...]  # λ at each of them: the next point is λ·∇g
    converged: bool

    def to_frame(self) -> pd.DataFrame:
        """A row for each step."""
        import pandas as pd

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
        return [f"HL-RF: {outcome} after {len(self.steps) - 1} steps"]


def hlrf_table(problem: Problem, *, start: Mapping[str, float] | None = None, steps: int = 20) -> HlrfTable:
    """u ← λ·∇g with λ = (∇g·u − g)/|∇g|², from u = (1, …, 1) or `start`, until u moves less than 0.001.

    There is no line search, so unlike `form` this may swing for ever, or stop where g is flat.
    """
    require_random(problem, "The iteration")
    problem._require_single("The iteration")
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
    return HlrfTable(_iterations(problem, trail), tuple(multipliers), converged)


@dataclass(frozen=True)
class Plane:
    """g over a plane through the origin of u-space. Distances in it are true, so each β is a radius."""

    axis: Array  # the grid's coordinates, the same both ways
    g: Array  # g[row, column] is at x = axis[column], y = axis[row]
    points: Array  # x and y of each design point
    directions: Array  # the unit vectors of x and y in u-space


def plane_through(first: FormResult, second: FormResult, *, reach: float = 7, points: int = 101) -> Plane:
    """The plane of two design points of one problem, with the first on the x axis and the second above."""
    problem = first.problem
    problem._require_single("A plane")
    if second.problem != problem or len(problem.laws) < 2:
        raise InputError("A plane needs two design points of one problem, with two random variables or more.")
    reach = within(reach, "The reach of the plane", 0.01, 1000)
    u = np.array([list(result.u.values()) for result in (first, second)]).T
    basis, triangle = np.linalg.qr(u)  # orthonormal even if both points lie on one line
    basis = basis * np.where(np.diag(triangle) < 0, -1, 1)
    axis = np.linspace(-reach, reach, count(points, "The number of points", 2, 500))
    g = problem.g_of_u(np.tensordot(basis, np.meshgrid(axis, axis), 1))
    return Plane(axis, g, u.T @ basis, basis.T)
