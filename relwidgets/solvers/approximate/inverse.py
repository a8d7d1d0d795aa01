"""The inverse problem: the value of a parameter that gives a target β."""

from collections.abc import Callable

import numpy as np

from relwidgets._common.arrays import Array, Values, common_shape, joint_shape, plain
from relwidgets._common.checks import finite, require
from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.roots import false_position
from relwidgets.model.problem import Problem
from relwidgets.model.solving import require_random, rows_of
from relwidgets.solvers.functions import again_if_misled

from .form import form

# β minus the target at these values of the parameter, in the rows that the mask selects; else NaN.
Excess = Callable[[Array, Array], Array]
Bracket = tuple[Array, Array, Array, Array]  # two values, each followed by its excess

_SPREADS = (".std", ".cov")
_TOLERANCE = 1e-7  # on β
_WIDENINGS = (1.25, 2.0, 4.0, 16.0, 256.0, 1e4, 1e6)
_HALVINGS = 14


@again_if_misled
def solve_for(
    problem: Problem, parameter: str, beta: Values, *, between: tuple[Values, Values] | None = None
) -> Values:
    """The value of a parameter at which FORM gives a target β.

    The search widens from the present value, up to a factor of a million each way, and takes the first
    solution that it brackets. It keeps the parameter's sign, unless the present value is zero or `between`
    is given. The β is FORM's: `solvers.solve_checked` goes by the checked one.

    Parameters
    ----------
    problem : Problem
        One problem or a batch.
    parameter : str
        Its address, such as "L", "R.mean" or "q.cov".
    beta : float or array
        The target.
    between : (float, float), optional
        The range to search, the lower end first.

    Returns
    -------
    float or array
        In the parameter's units. An array if the problem, the target or the range is one.

    Raises
    ------
    ConvergenceError
        If no value is found. In an array that element is NaN instead.

    Examples
    --------
    The mean resistance that β = 3.8 needs:

    >>> import relwidgets as rw
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> round(rw.solve_for(problem, "R.mean", 3.8), 2)
    11.6
    >>> rw.solve_for(problem, "R.mean", [3.3, 4.3]).round(2).tolist()
    [10.6, 12.6]
    """
    require_random(problem, "solve_for")
    target = finite(beta, "The target β")
    present = problem.parameter(parameter)
    ends = [] if between is None else ends_of(between)
    shape = joint_shape([problem.shape, *map(np.shape, [target, *ends])])
    rows = np.zeros(shape or (1,))
    flat = rows_of(problem.replace({parameter: present + rows}), slice(None))
    targets, everywhere = np.ravel(target + rows), np.ones(rows.size, dtype=bool)

    def excess(values: Array, mask: Array) -> Array:
        result = np.full(rows.size, np.nan)
        part = flat if mask.all() else rows_of(flat, mask)
        solved = form(part.replace({parameter: values[mask]}))
        miss = solved.beta - targets[mask]
        result[mask] = np.where(np.abs(miss) < 1.5 * solved._noise, 0, miss)  # as near as noise allows
        return result

    def excess_if_valid(values: Array, mask: Array) -> Array:
        try:
            return excess(values, mask)
        except InputError:  # some row has widened past what its distribution allows
            if mask.sum() == 1:
                return targets + np.nan
        half = mask & (mask.cumsum() <= mask.sum() // 2)
        return np.where(half, excess_if_valid(values, half), excess_if_valid(values, mask & ~half))

    if ends:
        a, b = (np.ravel(end + rows) for end in ends)
        bracket = _close_in(excess, a, excess(a, everywhere), b, excess(b, everywhere))
    else:
        start = np.ravel(present + rows)
        bracket = _widen(excess_if_valid, start, excess(start, everywhere), parameter.endswith(_SPREADS))
    roots, left = false_position(excess, *bracket, tolerance=_TOLERANCE)
    # β may jump past the target where the design point changes; that is no solution.
    solution = np.where(np.abs(left) < 1e-4, roots, np.nan)
    if not shape and np.isnan(solution[0]):
        raise ConvergenceError(
            f"No value of {parameter} was found that gives β = {target:g}. "
            "The target may be out of its reach; or give a range to search with between=(low, high)."
        )
    return plain(solution.reshape(shape))


def ends_of(between: object) -> list[Values]:
    if not isinstance(between, tuple | list | np.ndarray) or len(between) != 2:
        raise InputError("between takes two values, the lower one first.")
    low, high = (finite(end, "Each end of the range") for end in between)
    common_shape(low, high)
    require(low < high, low, "The range starts at {}, which is not below its end. Swap them.")
    return [low, high]


def _widen(excess: Excess, start: Array, at_start: Array, positive: bool) -> Bracket:
    """Step away from `start`, both ways and ever farther, until β passes the target."""
    a, fa, b, fb = start, at_start, start, at_start
    inner = [(start, at_start), (start, at_start)]
    for factor in _WIDENINGS:
        for side, scale in enumerate((factor, 1 / factor)):
            open_rows = ~(fa * fb <= 0)
            if not open_rows.any():
                return a, fa, b, fb
            from_zero = (factor - 1) ** (1 - 2 * side) if positive else (factor - 1) * (1 - 2 * side)
            x = np.where(start == 0, from_zero, start * scale)
            outer = x, excess(x, open_rows)
            last, at_last = inner[side]
            found = _close_in(excess, last, np.where(open_rows, at_last, np.nan), *outer)
            passed = found[1] * found[3] <= 0
            a, fa, b, fb = np.where(passed, found, (a, fa, b, fb))
            inner[side] = outer
    return a, fa, b, fb


def _close_in(excess: Excess, a: Array, fa: Array, b: Array, fb: Array) -> Bracket:
    """Where only one end has a β, halve towards the edge of the values that have one.

    Unlike `bisect`, it keeps the values at the ends, and a row stops as soon as both have one.
    """
    a, fa, b, fb = np.where(np.isnan(fa), (b, fb, a, fa), (a, fa, b, fb))
    for _ in range(_HALVINGS):
        edge = ~np.isnan(fa) & np.isnan(fb)
        if not edge.any():
            break
        x = (a + b) / 2
        fx = excess(x, edge)
        same_side = fx * fa > 0
        a, fa = np.where(same_side, (x, fx), (a, fa))
        b, fb = np.where(edge & ~same_side, (x, fx), (b, fb))
    return a, fa, b, fb
