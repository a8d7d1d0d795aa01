"""Sums of numbers that are given as logarithms.

SciPy has both, but only with the whole of scipy.special, which takes a browser seconds to load.
"""

import numpy as np

from .arrays import Array, Values


def logsumexp(logs: Values, axis: int | None = None, keepdims: bool = False) -> Values:
    top = np.max(logs, axis, keepdims=True)
    top = np.where(np.isfinite(top), top, 0.0)
    with np.errstate(divide="ignore", over="ignore"):
        total = np.log(np.sum(np.exp(logs - top), axis, keepdims=True)) + top
    return total if keepdims else np.squeeze(total, axis)[()]


def softmax(logs: Array) -> Array:
    weights = np.exp(logs - np.max(logs))
    return weights / weights.sum()
