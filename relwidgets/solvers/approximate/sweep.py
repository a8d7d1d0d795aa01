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
from relwidgets.model.solving import require_random

from .form import columns_of, form

MAX_POINTS = 1_000_000


def sweep(problem: Problem, parameters: Mapping[str, Any]) -> pd.DataFrame:
    """FORM for each combination of some parameters' values, in one computation.

    Parameters
    ----------
    problem : Problem
        A single problem.
    parameters : dict
        A list of values for each address, such as "L" or "q.mean". At most 1,000,000 combinations.

    Returns
    -------
    pandas.DataFrame
        A row for each combination; the last parameter varies fastest. The columns are the addresses, `beta`,
        `pf`, `converged`, and `alpha_NAME` and `design_NAME` for each random variable. A row without a design
        point is NaN. A swept constant that is named like one of those columns is listed as `NAME.value`.
        If the problem has doubts, they are in ``frame.attrs["notes"]``.

    Examples
    --------
    >>> import relwidgets as rw
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> frame = rw.sweep(problem, {"R.mean": [8, 10, 12]})
    >>> list(frame)
    ['R.mean', 'beta', 'pf', 'converged', 'alpha_R', 'alpha_E', 'design_R', 'design_E']
    >>> frame[["R.mean", "beta"]].round(2)
       R.mean  beta
    0     8.0   2.0
    1    10.0   3.0
    2    12.0   4.0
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
    # pandas takes one table of numbers far quicker than as many columns.
    columns, converged = swept | results, results["converged"]
    place = list(columns).index("converged")
    del columns["converged"]
    frame = pd.DataFrame(np.array(list(columns.values())).T, columns=list(columns), copy=False)
    frame.insert(place, "converged", converged)
    if notes := solved.notes:
        frame.attrs["notes"] = notes
    return frame
