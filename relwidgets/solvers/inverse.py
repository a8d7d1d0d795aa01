"""The inverse problem: the value of a parameter that gives a target β."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..model.arrays import Array, Values, finite, joint_shape, plain, require
from ..model.errors import ConvergenceError, InputError
from ..model.problem import Problem
from .form import form

Excess = Callable[[Array], Array]  # β minus the target, at these values of the parameter

_SPREADS = (".std", ".cov")
_TOLERANCE = 1e-7  # on β
_WIDENINGS = (1.25, 2.0, 4.0, 16.0, 256.0, 1e4, 1e6)


def solve_for(
    problem: Problem, parameter: str, beta: Values, *, between: tuple[Values, Values] | None = None
) -> Values:
    """The value of `parameter` at which FORM gives `beta`, searched outwards from its present value.

    The problem and the target may be batches; a row without a solution is then NaN. The search
    keeps the parameter's sign, unless it is zero or `between` gives the range to search.
    """
    target = finite(beta, "The target β")
    present = problem.parameter(parameter)
    ends = [] if between is None else [finite(end, "Each end of the range") for end in between]
    shape = joint_shape([problem.shape, *map(np.shape, [target, *ends])])
    rows = np.zeros(shape or (1,))

    def excess(values: Array) -> Array:
        return form(problem.replace({parameter: values})).beta - target

    def excess_if_valid(values: Array) -> Array:
        try:
            return excess(values)
        except InputError:  # widened past what the law allows
            return rows + np.nan

    if between is not None:
        if len(ends) != 2:
            raise InputError("between takes two values, the lower one first.")
        require(ends[0] < ends[1], ends[0], "The range starts at {}, which is not below its end. Swap them.")
        a, b = ends[0] + rows, ends[1] + rows
        bracket = a, excess(a), b, excess(b)
    else:
        bracket = _widen(
            excess_if_valid, present + rows, excess(present + rows), parameter.endswith(_SPREADS)
        )
    solution = _refine(excess, *bracket)
    if not shape and np.isnan(solution[0]):
        raise ConvergenceError(
            f"No value of {parameter} was found that gives β = {target:g}. "
            "The target may be out of its reach; or give a range to search with between=(low, high)."
        )
    return plain(solution.reshape(shape))


def _widen(
    excess: Excess, start: Array, at_start: Array, positive: bool
) -> tuple[Array, Array, Array, Array]:
    """Step away from `start`, both ways and ever farther, until β passes the target."""
    a, fa, b, fb = start, at_start, start, at_start
    inner = [(start, at_start), (start, at_start)]
    for factor in _WIDENINGS:
        for side, scale in enumerate((factor, 1 / factor)):
            open_rows = ~(fa * fb <= 0)
            if not open_rows.any():
                return a, fa, b, fb
            from_zero = (factor - 1) ** (1 - 2 * side) if positive else (factor - 1) * (1 - 2 * side)
            x = np.where(open_rows, np.where(start == 0, from_zero, start * scale), a)
            fx = excess(x)
            last, at_last = inner[side]
            passed = open_rows & (fx * at_last <= 0)
            a, fa = np.where(passed, last, a), np.where(passed, at_last, fa)
            b, fb = np.where(passed, x, b), np.where(passed, fx, fb)
            inner[side] = np.where(np.isnan(fx), last, x), np.where(np.isnan(fx), at_last, fx)
    return a, fa, b, fb


def _refine(excess: Excess, a: Array, fa: Array, b: Array, fb: Array) -> Array:
    """False position with the Anderson–Björck correction. SciPy's batched one would drop rows as it goes."""
    bracketed = fa * fb <= 0
    b, fb = np.where(fa == 0, a, b), np.where(fa == 0, fa, fb)
    with np.errstate(all="ignore"):
        for _ in range(50):
            moving = bracketed & (np.abs(fb) > _TOLERANCE)
            if not moving.any():
                break
            x = np.where(moving, b - fb * (b - a) / (fb - fa), b)
            fx = np.where(moving, excess(x), fb)
            crossed = fx * fb < 0
            damping = np.where(1 - fx / fb > 0, 1 - fx / fb, 0.5)
            a, fa = np.where(crossed, b, a), np.where(crossed, fb, fa * damping)
            b, fb = x, fx
    # β may jump past the target where the design point changes; that is no solution.
    return np.where(bracketed & (np.abs(fb) < 1e-4), b, np.nan)
