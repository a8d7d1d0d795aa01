"""An expression as a flat list of steps, operands first. Flat, so that no length overflows Python's stack."""

import math
from collections.abc import Mapping
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from relwidgets._common.arrays import Values

from .operations import ARITHMETIC, FUNCTIONS, Operation, compare, margin

COMPARISON = "comparison"


class Apply(NamedTuple):
    """Replaces the values on top of the stack by the operation's result."""

    name: str
    operation: Operation
    arity: int
    signs: tuple[str, ...] = ()  # of a comparison


# A step pushes a number, pushes a variable, or applies an operation.
Step = float | str | Apply
Steps = tuple[Step, ...]

NEGATE = Apply("negate", np.negative, 1)


def applying(name: str, arity: int) -> Apply:
    """The step for a function, or for a sign of arithmetic."""
    return Apply(name, ARITHMETIC[name] if name in ARITHMETIC else FUNCTIONS[name][0], arity)


@lru_cache(maxsize=64)  # so that equal comparisons are equal steps
def comparing(signs: tuple[str, ...]) -> Apply:
    return Apply(COMPARISON, partial(compare, signs), len(signs) + 1, signs)


def joined(name: str, *parts: Steps) -> Steps:
    """The operation on these expressions. The min or max of a single one is itself."""
    if len(parts) == 1 and name in ("min", "max"):
        return parts[0]
    return (*(step for part in parts for step in part), applying(name, len(parts)))


def value_of(steps: Steps, values: Mapping[str, Values]) -> Values:
    stack: list[Values] = []
    for step in steps:
        if isinstance(step, tuple):
            stack[-step.arity :] = [step.operation(*stack[-step.arity :])]
        elif isinstance(step, str):
            stack.append(values.get(step, math.pi) if step == "pi" else values[step])
        else:
            stack.append(step)
    return stack[0]


def start_of(steps: Steps, end: int) -> int:
    """Where the expression begins whose last step is just before `end`."""
    needed = 1
    while needed:
        end -= 1
        step = steps[end]
        needed += step.arity - 1 if isinstance(step, Apply) else -1
    return end


def operands_of(steps: Steps) -> list[Steps]:
    """The expressions to which the last step applies."""
    last, end, operands = steps[-1], len(steps) - 1, []
    for _ in range(last.arity if isinstance(last, Apply) else 0):
        start = start_of(steps, end)
        operands.append(steps[start:end])
        end = start
    return operands[::-1]


def split_at(steps: Steps, part: Steps) -> list[Steps]:
    """What stands before, between and after the occurrences of a part."""
    pieces, start = [], 0
    for end, step in enumerate(steps, start=1):
        if step == part[-1] and steps[max(start, end - len(part)) : end] == part:
            pieces.append(steps[start : end - len(part)])
            start = end
    return [*pieces, steps[start:]]


def is_comparison(step: Step) -> bool:
    return isinstance(step, Apply) and step.name == COMPARISON


def as_margin(steps: Steps) -> Steps:
    """A comparison as its safety margin, or a chain as its least one. Any other expression stays as it is."""
    last = steps[-1]
    if not isinstance(last, Apply) or not last.signs:
        return steps
    sides = operands_of(steps)
    links = zip(last.signs, sides, sides[1:], strict=False)
    return joined("min", *((*a, *b, Apply("margin", partial(margin, sign), 2)) for sign, a, b in links))
