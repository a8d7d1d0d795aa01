"""What solvers allow for when the limit state is a Python function."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

from relwidgets.model.limit_state.function import Function
from relwidgets.model.problem import Problem

P = ParamSpec("P")
T = TypeVar("T")


def forgiving(problem: Problem) -> Problem:
    """The same problem, with g undefined where its function raises, other than at the median point.

    Searches visit values far beyond any that the function was written for.
    """
    if not isinstance(problem._g, Function) or problem._g.errors is not None:
        return problem
    problem._margin_of_u(np.zeros((len(problem.laws), 1)))
    return problem._with_g(problem._g.tolerant())


def undefined_cause(problem: Problem) -> str:
    """Why g is undefined in places, and what to do, for a problem from `forgiving`."""
    errors = problem._g.errors if isinstance(problem._g, Function) else None
    if errors:
        return f"The function raised {'; and '.join(error.rstrip('.') for error in errors.values())}."
    return "Check the roots, logarithms and divisions in g, or choose laws that keep the variables in range."


def again_if_misled(solver: Callable[P, T]) -> Callable[P, T]:
    """Run a solver once more if, on its way, its function's earlier array results proved untrustworthy."""

    @wraps(solver)
    def run(*args: P.args, **options: P.kwargs) -> T:
        problem: Any = args[0] if args else options.get("problem")
        g = getattr(problem, "_g", None)
        if not isinstance(g, Function) or g.trust.broken:
            return solver(*args, **options)
        if problem.shape:
            g.trust.renew()
        try:
            result = solver(*args, **options)
            if not g.trust.misled:
                return result
        except Exception:
            if not g.trust.misled:
                raise
        return solver(*args, **options)

    return run
