"""What solvers allow for when the limit state is a Python function, or is undefined in places."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number
from relwidgets.model.limit_state.function import Function
from relwidgets.model.problem import Problem
from relwidgets.model.solving import space_of
from relwidgets.model.space import Space
from relwidgets.solvers.approximate.rays import fixed_directions, radius

P = ParamSpec("P")
T = TypeVar("T")


def out_of_range(space: Space, reach: float = 10) -> list[str]:
    """For each conditional variable that g uses, how a parameter leaves its range within this distance."""
    faults = []
    for name, law in ({} if space.shape else space.conditionals).items():
        if name not in space.used:
            continue
        axes = [axis for axis, each in enumerate(space.laws) if each in space.with_parents(law.names)]
        rays = fixed_directions(len(axes), 100, np.random.default_rng(0))
        radii = np.linspace(0, reach, 41)
        z = np.zeros((len(space.laws), radii.size * rays.shape[1]))
        z[axes] = np.hstack([rays / radius(rays) * each for each in radii])
        with np.errstate(all="ignore"):
            x = space.x_of_z(z)
        parents = [each for each in law.names if each in x]
        lost = np.isnan(x[name]) & np.isfinite([x[each] for each in parents]).all(axis=0)
        if lost.any():
            point = {each: float(x[each][lost.argmax()]) for each in parents}
            try:
                law.at(space.constants | point)
            except InputError as error:
                where = " and ".join(f"{each} = {format_number(value, 3)}" for each, value in point.items())
                faults.append(f"{name} has no distribution where {where}: {error}")
    return faults


def left_out_of_moments(space: Space) -> list[str]:
    return [f"{fault} Such cases are left out of the moments." for fault in out_of_range(space, 5)]


def undefined_cause(space: Space) -> str:
    """Why g is undefined in places, and what to do. Only a `tolerant` space knows what a function raised."""
    errors = space.limit_state.errors if isinstance(space.limit_state, Function) else None
    faults = out_of_range(space)[:3]
    if errors:
        raised = "; and ".join(error.rstrip(".") for error in errors.values())
        return " ".join([*faults, f"The function raised {raised}."])
    if faults:
        return " ".join([*faults, "Check that, and any roots, logarithms and divisions in g."])
    return "Check the roots, logarithms and divisions in g, or choose distributions that stay in range."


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
