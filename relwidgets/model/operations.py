"""Everything that a formula can do. An undefined operand always gives an undefined result."""

import math
from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from .arrays import Values

Operation = Callable[..., Values]

ARITHMETIC: dict[str, Operation] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
COMPARISONS: dict[str, Operation] = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}


def compare(signs: tuple[str, ...], *operands: Values) -> Values:
    """1 where a chain such as a < b <= c holds, and 0 where it does not."""
    holds: Values = 1.0
    for sign, left, right in zip(signs, operands, operands[1:], strict=False):
        holds = np.where(np.isnan(left) | np.isnan(right), np.nan, holds * COMPARISONS[sign](left, right))
    return holds


def _where(condition: Values, then: Values, otherwise: Values) -> Values:
    return np.where(np.isnan(condition), np.nan, np.where(condition, then, otherwise))


def _fold(pairwise: Operation, *operands: Values) -> Values:
    return reduce(pairwise, operands)


# name: the operation, and the least and the most arguments that it takes
FUNCTIONS: dict[str, tuple[Operation, int, float]] = {
    **{
        name: (getattr(np, name), 1, 1)
        for name in ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "abs")
    },
    "min": (partial(_fold, np.minimum), 2, math.inf),
    "max": (partial(_fold, np.maximum), 2, math.inf),
    "where": (_where, 3, 3),
}
