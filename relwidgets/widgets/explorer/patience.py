"""Whether a Python function is quick enough for live sliders."""

from contextlib import suppress

from relwidgets._common.errors import ConvergenceError
from relwidgets.model.pace import watched
from relwidgets.model.problem import Problem
from relwidgets.model.solving import require_single, space_of
from relwidgets.solvers.approximate.form import form
from relwidgets.solvers.sampling.event import stream
from relwidgets.solvers.systems.system import System, as_problem

_TYPICAL_POINTS = 6


def quick_problem(subject: Problem | System) -> Problem:
    """The subject as a single problem. A slow g is warned of or refused, before any widget is made."""
    with watched("explore", is_sample=True):
        problem = as_problem(subject)  # which calls the modes of a system
        require_single(problem, "explore")
        if callable(problem.limit_state) and problem.laws:
            space = space_of(problem).tolerant()
            for u in stream(0).standard_normal((_TYPICAL_POINTS, len(problem.laws), 1)):
                space.g_of_u(u)
            with suppress(ConvergenceError):
                form(problem)  # g may be slow only on the way to failure
    return problem
