"""Everything that a formula can do. An undefined value stays so through a comparison or a condition."""

import math
from collections.abc import Callable
from functools import partial, reduce

import numpy as np
from scipy import special

from relwidgets._common.arrays import Values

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
_HAIR = float(np.finfo(float).tiny)


def compare(signs: tuple[str, ...], *operands: Values) -> Values:
    """1 where a chain such as a < b <= c holds, and 0 where it does not."""
    holds: Values = 1.0
    for sign, left, right in zip(signs, operands, operands[1:], strict=False):
        holds = np.where(np.isnan(left) | np.isnan(right), np.nan, holds * COMPARISONS[sign](left, right))
    return holds


def margin(sign: str, left: Values, right: Values) -> Values:
    """The safety margin of a comparison: above zero exactly where it holds, and with a slope to follow."""
    gap = right - left if "<" in sign else left - right
    if sign in ("==", "!="):
        gap = -np.abs(gap) if sign == "==" else np.abs(gap)
    return np.where(left == right, _HAIR if sign in ("<=", ">=", "==") else 0.0, gap)


def _where(condition: Values, then: Values, otherwise: Values) -> Values:
    return np.where(np.isnan(condition), np.nan, np.where(condition, then, otherwise))


def _fold(pairwise: Operation, *operands: Values) -> Values:
    return reduce(pairwise, operands)


_ANGULAR = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
_OF_ONE: dict[str, Operation] = {
    **{name: getattr(np, name) for name in ("sqrt", "cbrt", "exp", "log", "log10", "log2", *_ANGULAR)},
    **{prefix + name: getattr(np, f"arc{name}") for name in _ANGULAR for prefix in ("a", "arc")},
    **{name: getattr(np, name) for name in ("radians", "degrees", "abs", "floor", "ceil", "sign")},
    "ln": np.log,
    "erf": special.erf,
    "erfc": special.erfc,
    "Phi": special.ndtr,
    "Φ": special.ndtr,
    "Phi_inv": special.ndtri,
}
# name: the operation, and the least and the most arguments that it takes
FUNCTIONS: dict[str, tuple[Operation, int, float]] = {
    **{name: (operation, 1, 1) for name, operation in _OF_ONE.items()},
    "min": (partial(_fold, np.minimum), 2, math.inf),
    "max": (partial(_fold, np.maximum), 2, math.inf),
    "where": (_where, 3, 3),
}
# How modes are joined, and the function that does it once they are of one size.
JOINTS = {"series": "min", "parallel": "max"}
