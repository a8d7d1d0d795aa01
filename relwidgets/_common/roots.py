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


def newton_pair(
    function: Callable[[Values, Values], tuple[Values, Values]],
    x: Values,
    y: Values,
    *,
    tolerance: float,
    steps: int = 40,
) -> tuple[Values, Values]:
    """Where both values of a function of two variables are zero, or NaN where no such point is found.

    The variables and the values should be of the order of 1. A step is halved until it gains, so the
    function may give NaN outside its domain.
    """
    nudge = 1e-7
    with np.errstate(all="ignore"):
        f, g = function(x, y)
        stuck = np.False_
        for _ in range(steps):
            error = np.hypot(f, g)
            moving = (error > tolerance) & ~stuck
            if not moving.any():
                break
            (fx, gx), (fy, gy) = function(x + nudge, y), function(x, y + nudge)
            length = nudge / ((fx - f) * (gy - g) - (fy - f) * (gx - g))
            dx, dy = length * (g * fy - f * gy), length * (f * gx - g * fx)
            for _ in range(12):
                trial = np.where(moving, x + dx, x), np.where(moving, y + dy, y)
                found = function(*trial)
                gains = moving & (np.hypot(*found) < error)
                x, y, f, g = (
                    np.where(gains, *pair) for pair in zip((*trial, *found), (x, y, f, g), strict=True)
                )
                moving, dx, dy = moving & ~gains, dx / 2, dy / 2
                if not moving.any():
                    break
            stuck = stuck | moving
    solved = np.hypot(f, g) <= 1000 * tolerance  # rounding may stop the last step
    return np.where(solved, x, np.nan), np.where(solved, y, np.nan)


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
