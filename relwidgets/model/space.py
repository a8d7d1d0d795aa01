"""A problem as the solvers see it: g over the standard normal space."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from relwidgets._common.arrays import Array, Values, joint_shape, product, read_only
from relwidgets._common.checks import floats
from relwidgets._common.errors import InputError
from relwidgets._common.interrupt import checkpoint
from relwidgets._common.results import Frozen

from .counting import count_calls
from .distributions.base import Distribution
from .limit_state.formula import Formula
from .limit_state.function import Function


@dataclass(frozen=True, eq=False)
class Space:
    """The maps from independent normal u to correlated normal z, to the variables x, and to g.

    The first axis of u and z runs over `laws`, and the last ones over a batch. Where the limit state is a
    condition, g is the margin by which it holds, and not 1 or 0.
    """

    limit_state: Formula | Function
    laws: dict[str, Distribution]
    constants: dict[str, Values]
    mixing: Array | None  # A in z = A·u; None if the variables are independent
    shape: tuple[int, ...]  # of the batch

    def z_of_u(self, u: Array) -> Array:
        """The matrix is symmetric, so gradients go back by it too."""
        if self.mixing is None:
            return u
        if self.mixing.ndim == 2:
            return product(self.mixing, u.reshape(len(u), -1)).reshape(u.shape)
        return np.einsum("ij...,j...->i...", self.mixing, u)

    def x_of_u(self, u: Array) -> dict[str, Array]:
        z = self.z_of_u(u)
        with np.errstate(all="ignore"):
            return {name: law.transform(z[i]) for i, (name, law) in enumerate(self.laws.items())}

    def g_of_u(self, u: Array) -> Array:
        return self.g_of_x(self.x_of_u(u))

    def g_of_x(self, x: Mapping[str, Values]) -> Array:
        values = {name: floats(value, name) for name, value in x.items()}
        given = self.constants | values
        for name in self.limit_state.names:
            if name not in given:
                raise InputError(f"The limit state needs a value for {name!r}. Add it.")
        with np.errstate(all="ignore"):
            return self.evaluate(values, joint_shape([np.shape(value) for value in given.values()]))

    def evaluate(self, x: dict[str, Values], shape: tuple[int, ...]) -> Array:
        """`g_of_x` for inner loops: nothing is checked, and NumPy's warnings are the caller's business."""
        checkpoint()
        if not isinstance(self.limit_state, Function):  # which counts for itself
            count_calls(math.prod(shape))
        g = np.asarray(self.limit_state(self.constants | x), dtype=float)
        return g if g.shape == shape else np.broadcast_to(g, shape)

    def by_name(self, rows: Array, constants: float | dict[str, Values] | None = None) -> Frozen[str, Values]:
        """The rows under the names of `laws`. The constants can be looked up too, if given any values."""
        values = rows.tolist() if rows.ndim == 1 else read_only(rows)
        extra = dict.fromkeys(self.constants, constants) if isinstance(constants, float | int) else constants
        return Frozen(dict(zip(self.laws, values, strict=True)), extra)

    def pick(self, rows: Array | slice, values: Values) -> Values:
        """A parameter's values in these rows of the flattened batch."""
        return np.broadcast_to(values, self.shape).reshape(-1)[rows] if np.ndim(values) else values

    def select(self, rows: Array | slice) -> Space:
        """These rows of the flattened batch, as a batch of one dimension."""
        if not self.shape:
            return self
        pick = partial(self.pick, rows)
        return Space(
            self.limit_state,
            {name: law._select(pick) for name, law in self.laws.items()},
            {name: pick(value) for name, value in self.constants.items()},
            None if self.mixing is None else self.mixing.reshape(*self.mixing.shape[:2], -1)[:, :, rows],
            pick(np.empty(self.shape, dtype=bool)).shape,
        )

    def tolerant(self) -> Space:
        """The same, but g is undefined where a Python function raises, other than at the median point.

        Searches visit values far beyond any that the function was written for.
        """
        if not isinstance(self.limit_state, Function) or self.limit_state.errors is not None:
            return self
        self.g_of_u(np.zeros((len(self.laws), 1)))
        return replace(self, limit_state=self.limit_state.tolerant())
