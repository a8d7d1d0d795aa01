"""The first-order reliability method."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr

from relwidgets._common.arrays import Array, Values, plain, read_only
from relwidgets._common.checks import finite
from relwidgets._common.errors import ConvergenceError, InputError, suggestion
from relwidgets._common.formats import format_fixed, format_probability
from relwidgets._common.frames import pd
from relwidgets._common.results import Frozen, Result
from relwidgets.model.counting import with_evaluations
from relwidgets.model.problem import Problem
from relwidgets.model.solving import mixing_of, notes_of, require_random, space_of
from relwidgets.model.space import Space
from relwidgets.solvers.functions import again_if_misled, out_of_range

from .descent import Search, Trail
from .gradient import STEP
from .noise import MOST, in_words, step_for
from .search import search
from .slopes import FINE, Derivatives, Slopes

_QUIET = 0.0


@dataclass(frozen=True)
class Iteration:
    """One point of FORM's search.

    Attributes
    ----------
    u, x : mapping
        The point by name, in standard normal space and in the variables' own units.
    g : float
        The limit state's value there.
    gradient : mapping
        ∂g/∂u by name.
    distance : float
        The length of u.
    """

    u: Mapping[str, float]
    x: Mapping[str, float]
    g: float
    gradient: Mapping[str, float]
    distance: float


@dataclass(frozen=True, repr=False, eq=False)
class FormResult(Result):
    """A design point, from `form` or `design_points`. For a batch every number is an array.

    Attributes
    ----------
    problem : Problem
        The one that was solved.
    beta : float
        The distance from the origin of standard normal space; negative if the median point fails.
    pf : float
        Φ(−β), which is exact only if the limit state is a plane in that space.
    alpha : mapping
        The sensitivity factors by name, signed as in EN 1990: positive for a resistance, and negative for a
        load. Their squares add up to 1. With correlation, see `importance`.
    design_point : mapping
        The variables' values there, in their own units.
    u : mapping
        The same point in standard normal space: u = −β·α.
    converged : bool
        False, with NaN for the numbers, in those rows of a batch that have no design point.
    evaluations : int
        The number of points at which g was called; for a batch, in all.
    step : float
        That of the finite differences, in standard deviations: 0.0001, or a wider one where g is noisy.
    """

    problem: Problem
    beta: Values
    pf: Values
    alpha: Mapping[str, Values]
    design_point: Mapping[str, Values]
    u: Mapping[str, Values]
    converged: Values
    _trail: Trail = field(default_factory=list)
    evaluations: int = 0
    step: Values = STEP
    _noise: Values = _QUIET  # the scatter of g over |∇g|

    @cached_property
    def history(self) -> tuple[Iteration, ...]:
        """The points that the search passed through, restarts included; empty for a batch."""
        return iterations(self.problem, self._trail)

    @cached_property
    def importance(self) -> Mapping[str, Values]:
        """α with the correlation taken out, so that it speaks of the variable itself. Else it is α.

        Like α, it gives a conditional variable only its own scatter. What it inherits counts for its parents.
        """
        mixing = mixing_of(self.problem)
        if mixing is None:
            return self.alpha
        alpha = np.stack(list(self.alpha.values()), axis=-1)[..., None]
        slopes = np.linalg.solve(np.moveaxis(mixing, (0, 1), (-2, -1)), alpha)[..., 0]
        unit = np.moveaxis(slopes / np.linalg.norm(slopes, axis=-1, keepdims=True), -1, 0)
        return space_of(self.problem).by_name(unit, 0.0)

    @property
    def notes(self) -> tuple[str, ...]:
        """The problem's doubts, how its limit state was read where that needs saying, and any noise in it."""
        faults = () if self.problem.shape else out_of_range(space_of(self.problem), abs(self.beta) + 1)
        notes = (*notes_of(self.problem), *(f"{fault} FORM takes such cases for safe." for fault in faults))
        if self._noise is _QUIET or not (level := np.max(self._noise)):
            return notes
        effect = "β is that of the smooth part, and uncertain by about as much as the noise."
        if not np.all(np.where(self._noise > 0, self.converged, True)):
            effect += " Noise may be why some rows have no design point."
        return (*notes, f"{in_words(level)}. FORM took a step of {np.max(self.step):.2g} for it. {effect}")

    def to_frame(self) -> pd.DataFrame:
        """A row for each variable or, for a batch, for each problem."""
        if self.problem.shape:
            return pd.DataFrame(columns_of(self))
        columns = {"design_point": self.design_point, "u": self.u, "alpha": self.alpha}
        if mixing_of(self.problem) is not None:
            columns["importance"] = self.importance
        frame = pd.DataFrame({title: dict(values) for title, values in columns.items()})
        return frame.rename_axis("variable")

    def _summary(self) -> list[str]:
        if self.problem.shape:
            return [f"FORM: {np.sum(self.converged)} of {self.beta.size} problems converged", *self.notes]
        return [f"FORM: β = {format_fixed(self.beta, 4)}, pf = {format_probability(self.pf, 3)}", *self.notes]


@with_evaluations
@again_if_misled
def form(
    problem: Problem,
    *,
    start: Mapping[str, float] | None = None,
    step: float | None = None,
    gradient: Callable[..., Any] | None = None,
) -> FormResult:
    """The reliability index β and the design point, by the first-order reliability method (FORM).

    The search is the HL-RF iteration with a line search. If it stalls, it starts again from where rays cross
    the limit state. The point that it finds need not be the nearest, and the tangent plane there may describe
    the failure region badly: `assess` checks both. Each mode of a `series` is searched on its own, and so is
    each case of the variables that are sometimes absent; the nearest of those points is the result.

    If g is rounded, noisy or finely rippled, FORM widens its step, gives the β of the smooth part, and says
    so in `notes`. A Python function is called sparingly, some 10 to 20 times for each variable.

    Parameters
    ----------
    problem : Problem
        One problem or a batch. g must be smooth at the design point.
    start : dict, optional
        Where to start, by name, in standard normal space. Names left out are 0, which is the median.
    step : float, optional
        The step of the finite differences, in standard deviations, from 1e-8 to 1. By default it suits g.
    gradient : function, optional
        Takes the variables by name, as numbers, and returns ∂g/∂x by name: ``{"R": 1, "E": -1}``. A list
        in the order of its arguments will do too. It is compared with g where the search starts and ends.

    Returns
    -------
    FormResult
        With `beta`, `pf`, `alpha`, `design_point` and `history`.

    Raises
    ------
    InputError
        If `gradient` does not fit g.
    ConvergenceError
        If no design point is found. In a batch that row is NaN instead.

    References
    ----------
    Hasofer and Lind (1974); Rackwitz and Fiessler (1978).

    Examples
    --------
    For normal R and E, β = (10 − 4)/√(1.2² + 1.6²):

    >>> import relwidgets as rw
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = rw.form(problem)
    >>> print(f"beta = {result.beta:.2f}, pf = {result.pf:.2e}")
    beta = 3.00, pf = 1.35e-03
    >>> {name: round(alpha, 2) for name, alpha in result.alpha.items()}
    {'R': 0.6, 'E': -0.8}
    >>> round(result.design_point["R"], 2)
    7.84
    """
    require_random(problem, "FORM")
    space, slopes = space_of(problem), FINE
    if step is not None or gradient is not None:
        given = None if gradient is None else Derivatives(gradient, space)
        slopes = Slopes(STEP if step is None else _checked_step(step), given)
    return form_in(space, problem, None if start is None else start_point(problem, start), slopes)


def _checked_step(step: float) -> Values:
    size = finite(step, "The step")
    if np.ndim(size) or not 1e-8 <= size <= 1:
        raise InputError("The step is in standard deviations. Give one number from 1e-8 to 1, such as 0.05.")
    return np.float64(size)


def form_in(space: Space, problem: Problem, start: Array | None = None, slopes: Slopes = FINE) -> FormResult:
    """FORM's result for the problem, from a search in its own space or in a tolerant one."""
    found = search(space, start, slopes)
    if not problem.shape and not found.converged[0]:
        raise ConvergenceError(_diagnosis(problem, found), iterations(problem, found.trail))
    return result_at(problem, found)


def solved(subject: Problem | FormResult, method: str) -> FormResult:
    """The one design point that `method` builds on: the one given, or else FORM's."""
    problem = subject.problem if isinstance(subject, FormResult) else subject
    require_random(problem, method, single=True)
    return subject if isinstance(subject, FormResult) else form(problem)


def slopes_of(result: FormResult | None) -> Slopes:
    """For further searches on the problem that has this result."""
    return FINE if result is None or result.step == STEP else Slopes(result.step)


def result_at(problem: Problem, found: Search) -> FormResult:
    """The result of one search for each problem of a batch."""
    beta = np.where(found.converged, found.beta, np.nan).reshape(problem.shape) + 0.0
    alpha = np.where(found.converged, found.alpha, np.nan).reshape(-1, *problem.shape) + 0.0
    u = 0.0 - beta * alpha
    space = space_of(problem)
    x = np.array(list(space.x_of_u(u).values()))
    named = (space.by_name(alpha, 0.0), space.by_name(x, space.constants), space.by_name(u, 0.0))
    rough: dict[str, Any] = {}
    if found.step is not STEP:
        for name, values in (("step", found.step), ("_noise", found.noise)):
            rough[name] = plain(read_only(np.full(found.g.shape, values).reshape(problem.shape)))
    if not problem.shape:
        return FormResult(problem, float(beta), float(ndtr(-beta)), *named, True, found.trail, **rough)
    converged = read_only(found.converged.reshape(problem.shape))
    return FormResult(problem, read_only(beta), read_only(ndtr(-beta)), *named, converged, **rough)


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
    space, g = space_of(problem), np.array([step[1][0] for step in found.trail])
    level = float(np.max(found.noise))
    is_wide = np.max(found.step) >= step_for(level) / 2
    if not np.isfinite(g).any():
        cause = "g is undefined at the median point and around it. Check its roots, logarithms and divisions."
    elif all(law.std == 0 for law in space.at_medians.values()):
        cause = "no variable has any spread. Give at least one a std or cov above zero."
    elif space.limit_state.has_parallel:
        cause = "modes in parallel meet at a corner, which FORM cannot describe. Use sampling."
    elif level >= MOST or (level and is_wide and (level > MOST / 10 or g.min() <= 0 <= g.max())):
        cause = f"{in_words(level)}. Have the model give more digits or converge further, or use sampling."
    elif level and not is_wide:
        cause = f"{in_words(level)}. That needs a step of about {step_for(level):.1g}. Give that, or none."
    elif (g > 0).all():
        cause = "the search never reached g = 0. Failure may be impossible, or g has a corner or a jump."
    elif (g < 0).all():
        cause = "g stayed below zero. Failure may be certain, or g has a corner or a jump."
    else:
        cause = "the search did not settle. The limit state may have a corner or a jump; use sampling."
    if level and not cause.startswith(in_words(level)):
        cause += f" Besides, {in_words(level)}."
    return " ".join([f"FORM found no design point: {cause}", *out_of_range(space), *problem.doubts])
