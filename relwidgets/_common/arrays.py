"""Parameters that may be one number or a batch of them."""

from __future__ import annotations

import math
import reprlib
from typing import Any, TypeAlias

import numpy as np

from .errors import InputError

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
# A float, or an array of floats in a batch. A union would make every caller narrow it.
Values: TypeAlias = Any


def finite(value: object, what: str) -> Values:
    """`value` as a float or a read-only array of floats, all of them finite."""
    if isinstance(value, float | int) and abs(value) < 1e308:
        return float(value)
    try:
        if np.asarray(value).dtype.kind not in "fiubO":
            raise TypeError
        array = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be a number, not {reprlib.repr(value)}.") from None
    if array.size == 0:
        raise InputError(f"{what} is an empty array. Give at least one value.")
    if not np.isfinite(array).all():
        raise InputError(f"{what} must be a finite number, not {reprlib.repr(value)}.")
    return read_only(array) if array.ndim else float(array)


def positive(value: object, what: str) -> Values:
    checked = finite(value, what)
    require(checked > 0, checked, f"{what} is {{}}. It must be positive.")
    return checked


def read_only(array: Array) -> Array:
    """The same array, locked: results are shared between callers."""
    array.flags.writeable = False
    return array


def floats(value: object, what: str) -> Array:
    """`value` as an array of floats, which may be infinite or NaN."""
    try:
        return np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be a number, not {reprlib.repr(value)}.") from None


def require(holds: Values, value: Values, message: str) -> None:
    """Refuse unless `holds` everywhere; `{}` in the message becomes the first offending value."""
    if holds is True or np.all(holds):
        return
    offender = np.broadcast_to(value, np.shape(holds))[~np.asarray(holds)].flat[0]
    raise InputError(message.replace("{}", f"{offender:g}"))


def common_shape(*values: Values) -> tuple[int, ...]:
    """The shape of the batch that these parameters span together."""
    return joint_shape([value.shape for value in values if isinstance(value, np.ndarray)])


def joint_shape(shapes: list[tuple[int, ...]]) -> tuple[int, ...]:
    shapes = [shape for shape in shapes if shape]
    if len(shapes) < 2:
        return shapes[0] if shapes else ()
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = " and ".join(map(str, dict.fromkeys(shapes)))
        raise InputError(
            f"Parameter arrays of shapes {listed} do not broadcast together. Give them one length."
        ) from None


def plain(value: Values) -> Values:
    """A Python float where NumPy returned a single number."""
    return value if isinstance(value, np.ndarray) and value.ndim else float(value)


def count(value: object, what: str, low: int, high: float = math.inf) -> int:
    """`value` as a whole number within limits; 1e6 is accepted for 1000000."""
    number = finite(value, what)
    if isinstance(number, np.ndarray) or number != int(number) or not low <= number <= high:
        limits = f"from {low:,} to {high:,.0f}" if high < math.inf else f"of at least {low:,}"
        raise InputError(f"{what} must be a whole number {limits}, not {reprlib.repr(value)}.")
    return int(number)


def product(a: Array, b: Array) -> Array:
    """a @ b in pieces too small for BLAS to start threads, which stall when the cores are busy."""
    result = np.empty((len(a), b.shape[1]))
    size = max(4, 250_000 // max(a.size, 1))
    for i in range(0, b.shape[1], size):
        np.matmul(a, b[:, i : i + size], out=result[:, i : i + size])
    return result
