"""Roots of many functions of one variable at once. Rows never affect each other.

SciPy's batched solvers would load `scipy.optimize`, and cost more than the few steps that these take.
"""

from collections.abc import Callable

import numpy as np

from .arrays import Array, Values


def bisect(
    is_past: Callable[[Values], Values], low: Values, high: Values, steps: int
) -> tuple[Values, Values]:
    """The bracket, halved `steps` times, within which `is_past` turns from false to true.

    It needs no continuity, and the ends are never evaluated.
    """
    for _ in range(steps):
        middle = (low + high) / 2
        past = is_past(middle)
        if isinstance(past, np.ndarray):
            low, high = np.where(past, low, middle), np.where(past, middle, high)
        else:
            low, high = (low, middle) if past else (middle, high)
    return low, high


def newton(
    function: Callable[[Values], tuple[Values, Values]],
    start: Values,
    low: Values,
    high: Values,
    *,
    tolerance: Values,
    steps: int = 100,
) -> Values:
    """Where a rising function, which gives its value and its slope, is within `tolerance` of zero.

    A step that would leave the bracket halves it instead. A row whose value is NaN stays where it is.
    """
    x = start
    with np.errstate(all="ignore"):
        for _ in range(steps):
            value, slope = function(x)
            moving = np.abs(value) > tolerance
            if not moving.any():
                break
            low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
            tangent = x - np.divide(value, slope)
            x = np.where(moving, np.where((tangent >= low) & (tangent <= high), tangent, (low + high) / 2), x)
    return x


def false_position(
    function: Callable[[Array, Array], Array], a: Array, fa: Array, b: Array, fb: Array, *, tolerance: float
) -> tuple[Array, Array]:
    """The roots between a and b and the values left there, by the Anderson–Björck method.

    It suits a costly function, which gets the points and a mask of the rows that still need it.
    A row whose ends have the same sign is NaN.
    """
    bracketed = fa * fb <= 0
    b, fb = np.where(fa == 0, a, b), np.where(fa == 0, fa, fb)
    with np.errstate(all="ignore"):
        for _ in range(50):
            moving = bracketed & (np.abs(fb) > tolerance)
            if not moving.any():
                break
            x = np.where(moving, b - fb * (b - a) / (fb - fa), b)
            fx = np.where(moving, function(x, moving), fb)
            crossed = fx * fb < 0
            damping = np.where(1 - fx / fb > 0, 1 - fx / fb, 0.5)
            a, fa = np.where(crossed, b, a), np.where(crossed, fb, fa * damping)
            b, fb = x, fx
    return np.where(bracketed, b, np.nan), fb
