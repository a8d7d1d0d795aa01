"""Variables that g takes, but of which no call has shown any effect.

The least of several modes hides the others, and a hidden one may leave no trace in any call. Its variables
do leave one: the model asks for them, and yet they seem to do nothing.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from relwidgets._common.arrays import Array

from .kriging import Kriging

SAME = 1e-6  # on the scale of the inputs, which is about that of u
_CLEAR = 6  # predicted stds
_ROUNDING = 1e-9  # of the usual size of g


class Effects(NamedTuple):
    tests: Array  # rows of inputs yet to be called: each differs from a call in one variable
    elsewhere: Array  # calls at which a variable seems to act that does nothing near g = 0
    idle: Array  # the inputs that were tested, and have shown no effect anywhere


def effects(model: Kriging, ends: Array, near: Array, followed: Array) -> Effects:
    """`ends` has a low and a high row of inputs. `near` and `followed` are indices of the model's calls.

    The first are near g = 0, the likeliest leading. From the second a descent has begun.
    """
    x, scale = model.data.x, model.settings.scale
    inputs = np.flatnonzero(np.ptp(scale(ends), axis=0) > 1e3 * SAME).tolist()
    tested, shown = _twins(model)
    unclear = [i for i in inputs if i not in shown and _clarity(model, near[:24], i, ends).max() < _CLEAR]
    tests = [_moved(x[near[:1]], i, ends, 1) for i in unclear if i not in tested]
    elsewhere, idle = [], []
    for i in tested.intersection(unclear):
        clarity = _clarity(model, np.arange(len(x)), i, ends)
        if clarity.max() < _CLEAR:
            idle.append(i)
        elif clarity[followed].max(initial=0) < _CLEAR:
            elsewhere.append(clarity.argmax())
    return Effects(np.vstack([x[:0], *tests]), np.array(elsewhere, int), np.array(sorted(idle), int))


def _moved(x: Array, i: int, ends: Array, share: float) -> Array:
    """With one input moved towards its farther end."""
    moved, (low, high) = x.copy(), ends[:, i]
    moved[:, i] += share * (np.where(x[:, i] - low > high - x[:, i], low, high) - x[:, i])
    return moved


def _clarity(model: Kriging, calls: Array, i: int, ends: Array) -> Array:
    """How surely the process expects g to change with this input at these calls, in its stds."""
    x = model.data.x[calls]
    (here, _), (there, std) = model.predict(x), model.predict(_moved(x, i, ends, 0.25))
    return np.abs(there - here) / std


def _twins(model: Kriging) -> tuple[set[int], set[int]]:
    """The inputs in which alone two calls differ, and those of them for which g differs too."""
    scaled, g = model.settings.scale(model.data.x), model.data.g
    most = cdist(scaled, scaled, "chebyshev")
    a, b = np.nonzero((cdist(scaled, scaled, "cityblock") - most < SAME) & (most > SAME))
    inputs = np.abs(scaled[a] - scaled[b]).argmax(axis=1)
    differs = np.abs(g[a] - g[b]) > _ROUNDING * np.median(np.abs(g))
    return set(inputs.tolist()), set(inputs[differs].tolist())
