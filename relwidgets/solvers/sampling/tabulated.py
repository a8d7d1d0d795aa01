"""A quicker map from u to x for sampling: a gamma or beta quantile costs fifty times a table's."""

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Lognormal, Normal

# A monotone table errs by less than its step in u, and for a smooth distribution by about 1e-6.
_ROUGH = 0.05  # a change of slope from one cell to the next that marks a corner or a jump
_PER_UNIT = 256
_REACH = 10
_NODES = np.arange(-_REACH * _PER_UNIT, _REACH * _PER_UNIT + 1) / _PER_UNIT


class Tabulated:
    """A distribution's `transform`, exact until it has been used enough for a table to pay."""

    def __init__(self, law: Distribution) -> None:
        self._law = law
        self._is_quick = isinstance(law, Normal | Lognormal)
        self._used = 0
        self._table: tuple[Array, Array] | None = None

    def __call__(self, z: Array) -> Array:
        if self._table is None:
            if self._used <= _NODES.size < self._used + z.size and not self._is_quick:
                self._table = _table_of(self._law)
            self._used += z.size
            return self._law.transform(z)
        position = (z + _REACH) * _PER_UNIT
        cell = position.astype(np.intp)
        position -= cell
        x = self._table[0].take(cell, mode="clip") + position * self._table[1].take(cell, mode="clip")
        exact = np.isnan(x)
        if exact.any():
            x[exact] = self._law.transform(z[exact])
        return x


def _table_of(law: Distribution) -> tuple[Array, Array]:
    """x and its rise in each cell, which is NaN where a line will not do, and in the cells at both ends."""
    x = law.transform(_NODES)
    rises = np.diff(x)
    rough = ~(np.abs(np.diff(rises)) <= _ROUGH * np.minimum(rises[1:], rises[:-1]) + 1e-14 * np.abs(x[1:-1]))
    return x, np.where(np.append(True, rough) | np.append(rough, True), np.nan, rises)
