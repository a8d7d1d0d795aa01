"""FORM as it is taught: the plain iteration as a table, and a plane that shows two design points."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import count, one_of, one_positive, within
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_fixed
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of, require_random, require_single, space_of
from relwidgets.solvers.approximate.form import FormResult, Iteration, iterations, start_point
from relwidgets.solvers.approximate.gradient import linearise
from relwidgets.solvers.approximate.slices import traced, u_slice
from relwidgets.solvers.sampling.design_points import design_points

__all__ = ["HlrfTable", "Plane", "hlrf_table", "limit_state_cut", "other_design_point", "plane_through"]

Outline = tuple[Array, Array]


@dataclass(frozen=True, repr=False, eq=False)
class HlrfTable(Result):
    """The steps of the plain Hasofer–Lind and Rackwitz–Fiessler iteration.

    Attributes
    ----------
    steps : tuple
        The start, then each point reached. Each has `u`, `x` and `gradient` by variable, the value `g`,
        and its `distance` from the origin of u-space.
    multipliers : tuple of float
        λ at each of them; the next point is λ·∇g.
    converged : bool
        Whether the point came to rest. It need not then be the nearest design point.
    notes : tuple of str
        The problem's, with its doubts first.
    """

    steps: tuple[Iteration, ...]
    multipliers: tuple[float, ...]
    converged: bool
    notes: tuple[str, ...] = ()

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
    """The HL-RF iteration as it is done by hand: u ← λ·∇g, with λ = (∇g·u − g)/(∇g·∇g).

    It ends when u would move less than 0.001. There is no line search, so unlike `relwidgets.form` it may
    swing for ever, or stop where g is flat.

    Parameters
    ----------
    problem : Problem
        A single problem, not a batch.
    start : dict, optional
        The first point, as u by variable; one left out is 0. Without it, u = (1, …, 1).
    steps : int
        The most steps to take, up to 1,000.

    Returns
    -------
    HlrfTable

    Examples
    --------
    >>> from relwidgets.engineering.concrete_beam import beam_problem
    >>> from relwidgets.engineering.form_by_hand import hlrf_table
    >>> [round(step.distance, 2) for step in hlrf_table(beam_problem()).steps[:3]]
    [1.73, 4.51, 4.51]
    """
    require_random(problem, "The iteration", single=True)
    u = (np.ones(len(problem.laws)) if start is None else start_point(problem, start))[:, None]
    trail, multipliers, converged = [], [], False
    with np.errstate(all="ignore"):
        for _ in range(count(steps, "The number of steps", 0, 1000) + 1):
            g, gradient = linearise(space_of(problem), u)
            trail.append((u, g, gradient))
            multipliers.append(float((np.vdot(gradient, u) - g[0]) / np.vdot(gradient, gradient)))
            move = np.linalg.norm(multipliers[-1] * gradient - u)
            converged = bool(move < 1e-3)
            if converged or not move < 1e6:
                break
            u = multipliers[-1] * gradient
    return HlrfTable(iterations(problem, trail), tuple(multipliers), converged, notes_of(problem))


def other_design_point(first: FormResult) -> FormResult | None:
    """The nearest design point of a problem other than the one already found.

    Parameters
    ----------
    first : FormResult
        The one already found.

    Returns
    -------
    FormResult or None
        None if `relwidgets.design_points` finds none more than 0.1 away from it in u-space.
    """
    points = design_points(first.problem)
    return next((point for point in points if math.dist(point.u.values(), first.u.values()) > 0.1), None)


def limit_state_cut(first: FormResult, x: str, y: str, *, reach: float = 8) -> tuple[Outline, Outline]:
    """The limit state in the plane of two variables' u, with the other u at a design point.

    Parameters
    ----------
    first : FormResult
        The design point.
    x, y : str
        The two random variables.
    reach : float
        The outlines are traced finely from −reach to reach, and coarsely three times as far.

    Returns
    -------
    boundary, failure : tuple of ndarray
        As in `Plane`.
    """
    require_single(first.problem, "A plane")
    x, y = (one_of(name, first.u, "random variable") for name in (x, y))
    cut = u_slice(first, (x, y), one_positive(reach, "The reach"))
    return cut.boundary, cut.failure


@dataclass(frozen=True, eq=False)
class Plane:
    """A plane through the origin of u-space. Distances in it are true, so each β is a radius.

    Attributes
    ----------
    boundary, failure : tuple of ndarray
        x and y of the line g = 0, and of the rings around g ≤ 0. NaN separates the pieces.
    points : ndarray
        A row with x and y for the design point, and one for the second point.
    directions : ndarray
        A row for each of x and y: its unit vector in u-space.
    curvature : float
        At the design point; this plane cuts SORM's paraboloid in x = β + curvature·y²/2.
    """

    boundary: Outline
    failure: Outline
    points: Array
    directions: Array
    curvature: float


def plane_through(first: FormResult, second: FormResult | Mapping[str, float], *, reach: float = 8) -> Plane:
    """The plane of u-space that has a design point at x = β, y = 0, and a second point above the x axis.

    Parameters
    ----------
    first : FormResult
        The design point.
    second : FormResult or dict
        Another design point of the same problem, or any point as u by variable.
    reach : float
        The outlines are traced for x and y from −reach to reach.

    Returns
    -------
    Plane

    Raises
    ------
    InputError
        If the problem is a batch or has only one random variable, or the points belong to two problems.
    """
    problem = first.problem
    require_single(problem, "A plane")
    if len(problem.laws) < 2 or (isinstance(second, FormResult) and second.problem != problem):
        raise InputError("A plane needs two design points of one problem, with two random variables or more.")
    axis = within(reach, "The reach of the plane", 0.01, 1000) * np.linspace(-1, 1, 101)
    ends = axis[0], axis[-1]
    towards = -np.array(list(first.alpha.values()))
    other = start_point(problem, second.u if isinstance(second, FormResult) else second)
    basis, triangle = np.linalg.qr(np.array([towards, other]).T)  # orthonormal even if both lie on one line
    basis = basis * np.where(np.diag(triangle) < 0, -1, 1)
    with np.errstate(all="ignore"):
        outline = traced(
            axis, axis, problem.g_of_u(np.tensordot(basis, np.meshgrid(axis, axis), 1)), (ends, ends)
        )
        step = 0.01
        _, gradients = linearise(space_of(problem), basis @ [[first.beta, first.beta], [step, -step]])
        along, across = basis.T @ gradients
        curvature = float((across[1] - across[0]) / (step * along.sum()))
    points = np.array([[first.beta, 0], other @ basis])
    return Plane(outline.boundary, outline.failure, points, basis.T, curvature)
