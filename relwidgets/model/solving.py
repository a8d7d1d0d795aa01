"""What code outside the model may ask of a `Problem` beyond its public interface."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from relwidgets._common.arrays import Array
from relwidgets._common.doubt import Doubt

from .problem import Problem


def require_single(problem: Problem, method: str) -> None:
    problem._require_single(method)


def notes_of(problem: Problem) -> tuple[str, ...]:
    """What every result of this problem must say first."""
    return problem._notes


def added_doubts(problem: Problem) -> tuple[Doubt, ...]:
    """Those from `with_doubts`, which its limit state and variables would not raise again."""
    return problem._given_doubts


def mixing_of(problem: Problem) -> Array | None:
    """A, such that z = A·u has the correlations of normal space; None if the variables are independent."""
    return problem._mixing


def with_limit_state(problem: Problem, limit_state: str | Callable[..., Any]) -> Problem:
    return problem._with_limit_state(limit_state)
