"""FORM over a range or a grid of parameters."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from relwidgets._common.checks import finite
from relwidgets._common.errors import InputError
from relwidgets._common.frames import pd
from relwidgets.model.problem import Problem
from relwidgets.model.solving import (
    require_random,
)

from .form import columns_of, form

MAX_POINTS = 1_000_000


def sweep(problem: Problem, parameters: Mapping[str, Any]) -> pd.DataFrame:
    """A row of FORM results for each combination of the parameters' values; the last varies fastest.

    A row without a design point is NaN, with `converged` false. A swept constant that shares its
    name with a result's column, such as `beta`, is listed as `beta.value`. If the problem has doubts,
    they are in `frame.attrs["notes"]`.
    """
    require_random(problem, "A sweep", single=True)
    if not isinstance(parameters, Mapping) or not parameters:
        raise InputError('Name what to sweep and its values, as in {"q.mean": [6, 7, 8]}.')
    axes = {}
    for address, values in parameters.items():
        problem.parameter(address)
        axes[address] = np.atleast_1d(finite(values, f"Each value of {address}"))
        if axes[address].ndim > 1:
            raise InputError(f"The values of {address} form a table. Give a flat list.")
    points = math.prod(axis.size for axis in axes.values())
    if points > MAX_POINTS:
        raise InputError(f"The sweep has {points:,} points. The limit is {MAX_POINTS:,}.")
    grid = dict(zip(axes, (axis.ravel() for axis in np.meshgrid(*axes.values(), indexing="ij")), strict=True))
    solved = form(problem.replace(grid))
    results = columns_of(solved)
    swept = {f"{name}.value" if name in results else name: values for name, values in grid.items()}
    frame = pd.DataFrame(swept | results)
    if notes := solved.notes:
        frame.attrs["notes"] = notes
    return frame
