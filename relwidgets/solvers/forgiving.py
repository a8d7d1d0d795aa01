"""A view of a problem for searches that visit values far beyond any that its function was written for."""

from __future__ import annotations

import copy
from collections.abc import Mapping

import numpy as np

from ..model.arrays import Array, Values
from ..model.errors import InputError
from ..model.function import Function
from ..model.problem import Problem

_PIECES = 8


class _Forgiving(Function):
    def __call__(self, values: Mapping[str, Values]) -> Array:
        try:
            return super().__call__(values)
        except InputError:
            shape = np.broadcast_shapes(*(np.shape(values[name]) for name in self.names))
        g = np.full(shape, np.nan).ravel()
        if g.size > 1:
            fixed = {name: values[name] for name in self.names if not np.ndim(values[name])}
            columns = {n: np.broadcast_to(values[n], shape).ravel() for n in self.names if n not in fixed}
            for rows in np.array_split(np.arange(g.size), min(g.size, _PIECES)):
                g[rows] = self(fixed | {name: column[rows] for name, column in columns.items()})
        return g.reshape(shape)

    def _single(self, arguments: dict[str, float]) -> float:
        try:
            return super()._single(arguments)
        except InputError:
            if self._scalar_only:
                return np.nan
            raise  # so that a function written for arrays only is still recognised


def forgiving(problem: Problem) -> Problem:
    """The same problem, with g undefined where its function raises, other than at the median point."""
    if type(problem._g) is not Function:
        return problem
    problem.g_of_u(np.zeros((len(problem.laws), 1)))
    view = copy.copy(problem)
    vars(view)["_g"] = _Forgiving(problem._g.function, problem.variables)
    return view
