"""A quicker map from u to x for sampling: a gamma or beta quantile costs fifty times a table's."""

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Lognormal, Normal

# A monotone table errs by less than its step in u, and for a smooth law by about 1e-6.
_PER_UNIT = 256
_REACH = 10
_NODES = np.arange(-_REACH * _PER_UNIT, _REACH * _PER_UNIT + 1) / _PER_UNIT


class Tabulated:
    """A law's `transform`, exact until it has been used enough for a table to pay."""

    def __init__(self, law: Distribution) -> None:
        self._law = law
        self._is_quick = isinstance(law, Normal | Lognormal)
        self._used = 0
        self._table: tuple[Array, Array] | None = None

    def __call__(self, z: Array) -> Array:
        if self._table is None:
            if self._used <= _NODES.size < self._used + z.size and not self._is_quick:
                x = self._law.transform(_NODES)
                self._table = (x, np.diff(x)) if np.isfinite(np.diff(x)).all() else None
            self._used += z.size
            return self._law.transform(z)
        position = (z + _REACH) * _PER_UNIT
        cell = position.astype(np.intp)
        position -= cell
        x = self._table[0].take(cell, mode="clip") + position * self._table[1].take(cell, mode="clip")
        far = np.abs(z) >= _REACH - 1e-9
        if far.any():
            x[far] = self._law.transform(z[far])
        return x
