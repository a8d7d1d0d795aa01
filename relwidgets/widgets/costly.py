"""How `explore` and `report` take a budget of calls."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from relwidgets._common.errors import InputError
from relwidgets.model.solving import require_random
from relwidgets.solvers.systems.system import System, as_problem

from .runtime.audience import is_served

if TYPE_CHECKING:
    from relwidgets.model.problem import Problem
    from relwidgets.solvers.surrogate.teacher import Teacher


def teacher_of(subject: Problem | System, task: str, budget: int | None, **options: Any) -> Teacher | None:
    """With the budget spent; None if there is none."""
    if budget is None:
        for name, value in options.items():
            if value is not None:
                raise InputError(
                    f"{task} takes {name} only with a budget of calls. Add one, such as budget=200."
                )
        return None
    if isinstance(subject, System) and any(callable(mode.limit_state) for mode in subject.modes.values()):
        raise InputError(
            "A System calls each of its functions some hundred times to scale them, which no budget covers. "
            "Give a Problem whose one function returns the least margin, such as min(1 - M/Mr, 1 - V/Vr)."
        )
    require_random(problem := as_problem(subject), task, single=True)
    from relwidgets.solvers.surrogate.teacher import Teacher  # it loads scipy.optimize

    # A served page would keep every line of the progress above it.
    return Teacher(problem, budget, **options, progress=False if is_served() else None)
