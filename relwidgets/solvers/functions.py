"""What solvers allow for when the limit state is a Python function."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from relwidgets.model.limit_state.function import Function
from relwidgets.model.problem import Problem
from relwidgets.model.solving import space_of
from relwidgets.model.space import Space

P = ParamSpec("P")
T = TypeVar("T")


def undefined_cause(space: Space) -> str:
    """Why g is undefined in places, and what to do. Only a `tolerant` space knows what a function raised."""
    errors = space.limit_state.errors if isinstance(space.limit_state, Function) else None
    if errors:
        return f"The function raised {'; and '.join(error.rstrip('.') for error in errors.values())}."
    return "Check the roots, logarithms and divisions in g, or choose laws that keep the variables in range."


def again_if_misled(solver: Callable[P, T]) -> Callable[P, T]:
    """Run a solver once more if, on its way, its function's earlier array results proved untrustworthy."""

    @wraps(solver)
    def run(*args: P.args, **options: P.kwargs) -> T:
        problem: Any = args[0] if args else options.get("problem")
        g = space_of(problem).limit_state if isinstance(problem, Problem) else None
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
