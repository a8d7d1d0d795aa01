"""Parameters that may be one number or a batch of them."""

from typing import Any, TypeAlias

import numpy as np

from .errors import InputError

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
# A float, or an array of floats in a batch. A union would make every caller narrow it.
Values: TypeAlias = Any


def read_only(array: Array) -> Array:
    """The same array, locked: results are shared between callers."""
    array.flags.writeable = False
    return array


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


def product(a: Array, b: Array) -> Array:
    """a @ b in pieces too small for BLAS to start threads, which stall when the cores are busy."""
    result = np.empty((len(a), b.shape[1]))
    size = max(4, 250_000 // max(a.size, 1))
    for i in range(0, b.shape[1], size):
        np.matmul(a, b[:, i : i + size], out=result[:, i : i + size])
    return result
