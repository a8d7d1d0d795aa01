"""What code outside the model may ask of a `Problem` beyond its public interface."""

from collections.abc import Callable
from typing import Any

from relwidgets._common.arrays import Array, Values
from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError

from .distributions.base import Distribution
from .misreadings import CONDITION
from .problem import Problem
from .space import Space


def require_problem(problem: object, method: str) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"{method} takes a Problem, not a {type(problem).__name__}.")


def require_single(problem: Problem, method: str) -> None:
    require_problem(problem, method)
    if problem.shape:
        raise InputError(f"{method} takes one problem, but these parameters form a batch. Give numbers.")


def require_random(problem: Problem, method: str, *, single: bool = False) -> None:
    """Refuse all but a problem with a random variable. With `single`, a batch is refused too."""
    require_problem(problem, method)
    if not problem.laws:
        raise InputError("The problem has only constants. Give at least one variable a distribution.")
    if single:
        require_single(problem, method)


def space_of(problem: Problem) -> Space:
    return problem._space


def mixing_of(problem: Problem) -> Array | None:
    """A, such that z = A·u has the correlations of normal space; None if the variables are independent."""
    return problem._space.mixing


def marginal_of(problem: Problem, name: str) -> Distribution:
    """A random variable's distribution on its own, to show it and for its moments."""
    return problem.laws[name]


def means_of(problem: Problem) -> dict[str, Values]:
    """The random variables' means, and the constants."""
    return {**problem.constants, **{name: law.mean for name, law in problem.laws.items()}}


def notes_of(problem: Problem) -> tuple[str, ...]:
    """What every result of this problem must say first."""
    doubts = problem.doubts
    is_said = any("must hold" in doubt for doubt in doubts)
    return (*doubts, CONDITION) if problem._space.limit_state.is_condition and not is_said else doubts


def added_doubts(problem: Problem) -> tuple[Doubt, ...]:
    """Those from `with_doubts`, which its limit state and variables would not raise again."""
    return problem._given_doubts


def with_limit_state(problem: Problem, limit_state: str | Callable[..., Any]) -> Problem:
    """Another g over the same variables, whose correlations need not be mapped again."""
    return problem._with_limit_state(limit_state)


def rows_of(problem: Problem, rows: Array | slice) -> Problem:
    """These rows of the flattened batch, as a batch of one dimension."""
    return problem._select(rows)
