"""A problem as the solvers see it: g over the standard normal space."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial, reduce
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, Values, joint_shape, product, read_only
from relwidgets._common.checks import floats
from relwidgets._common.errors import InputError
from relwidgets._common.interrupt import checkpoint
from relwidgets._common.results import Frozen

from .conditioning import law_at, with_parents
from .counting import count_calls
from .distributions.base import Distribution, Gaps, gaps_of
from .distributions.conditional import Conditional
from .limit_state.formula import Formula
from .limit_state.function import Function


@dataclass(frozen=True, eq=False)
class Space:
    """The maps from independent normal u to correlated normal z, to the variables x, and to g.

    The first axis of u and z runs over `laws`, and the last ones over a batch. Where the limit state is a
    condition, g is the margin by which it holds, and not 1 or 0. A conditional variable has an axis of
    its own, which gives its value once those that it depends on are known: Rosenblatt's transformation.
    """

    limit_state: Formula | Function
    laws: dict[str, Distribution]
    constants: dict[str, Values]
    mixing: Array | None  # A in z = A·u; None if the variables are independent
    shape: tuple[int, ...]  # of the batch
    conditionals: dict[str, Conditional] = field(default_factory=dict)  # parents come first

    def with_parents(self, names: Collection[str]) -> frozenset[str]:
        given = self.conditionals
        return frozenset(with_parents(names, lambda name: given[name].names if name in given else ()))

    @cached_property
    def used(self) -> frozenset[str]:
        """All that g depends on, by name or through the distribution of another variable."""
        return self.with_parents(self.limit_state.names)

    @cached_property
    def at_medians(self) -> dict[str, Distribution]:
        """The distributions, with each conditional one as it is at the origin."""
        laws = dict(self.laws)
        for name, law in self.conditionals.items():
            medians = {parent: laws[parent].median for parent in law.names if parent in laws}
            where = f", at the median of {' and '.join(medians)}"
            laws[name] = law_at(name, law, self.constants | medians, where)
        return laws

    @cached_property
    def gaps(self) -> dict[int, Gaps]:
        """By axis, the intervals of z over which a variable is constant, as where a load is absent."""
        return {
            axis: gaps
            for axis, law in enumerate(self.at_medians.values())
            if (hasattr(law, "of") or hasattr(law, "prior")) and (gaps := gaps_of(law))
        }

    def gaps_at(self, u: Array) -> dict[int, Gaps]:
        """At the points u: those of a conditional variable move with its parents."""
        gaps = dict(self.gaps)
        for axis, name in enumerate(self.laws):
            if axis in gaps and name in self.conditionals:
                x = self.x_of_u(np.where(np.isfinite(self.x_of_u(u)[name]), u, 0.0))
                local = gaps_of(self.conditionals[name].at(self.constants | x))
                gaps[axis] = local if len(local) == len(gaps[axis]) else gaps[axis]
        return gaps

    def z_of_u(self, u: Array) -> Array:
        """The matrix is symmetric, so gradients go back by it too."""
        if self.mixing is None:
            return u
        if self.mixing.ndim == 2:
            return product(self.mixing, u.reshape(len(u), -1)).reshape(u.shape)
        return np.einsum("ij...,j...->i...", self.mixing, u)

    def x_of_z(
        self,
        z: Array,
        *,
        maps: Mapping[str, Callable[[Array], Array]] | None = None,
        choices: Array | None = None,
    ) -> dict[str, Array]:
        """The variables, NaN where a parameter is out of its range. NumPy's warnings are left to the caller.

        `maps` stand in for some distributions' own. With `choices`, z has a few values for each variable,
        and each row of that table says which of them the variable takes at each point.
        """
        x = {}
        for axis, (name, law) in enumerate(self.laws.items()):
            value = z[axis]
            if name not in self.conditionals:
                value = maps[name](value) if maps and name in maps else law.transform(value)
            x[name] = value if choices is None else value.take(choices[axis], 0)
        for name, conditional in self.conditionals.items():
            x[name] = conditional.transform_given(x[name], self.constants | x)
        return x

    def x_of_u(self, u: Array) -> dict[str, Array]:
        with np.errstate(all="ignore"):
            return self.x_of_z(self.z_of_u(u))

    def draw(self, rng: np.random.Generator, size: int) -> dict[str, Array]:
        """Random values of the variables of a single problem."""
        if (
            self.mixing is None and not self.conditionals
        ):  # most distributions have a quicker way than through z
            return {name: law.sample(size, rng) for name, law in self.laws.items()}
        return self.x_of_u(rng.standard_normal((len(self.laws), size)))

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
        if self.conditionals and (lost := [x[n] for n in self.conditionals if n in x and n in self.used]):
            defined = np.broadcast_to(~reduce(np.logical_or, map(np.isnan, lost)), shape)
            if not defined.all():  # g is not asked: a comparison or a function might make a number of NaN
                given = {name: value for name, value in (self.constants | x).items() if np.ndim(value)}
                kept = {name: np.broadcast_to(value, shape)[defined] for name, value in given.items()}
                g = np.full(shape, np.nan)
                if defined.any():
                    g[defined] = self._evaluate(x | kept, (int(defined.sum()),))
                return g
        return self._evaluate(x, shape)

    def _evaluate(self, x: dict[str, Values], shape: tuple[int, ...]) -> Array:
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

    def pick(self, rows: Array | slice | int, values: Values) -> Values:
        """A parameter's values in these rows of the flattened batch."""
        return np.broadcast_to(values, self.shape).reshape(-1)[rows] if np.ndim(values) else values

    def select(self, rows: Array | slice | int) -> Space:
        """These rows of the flattened batch, as a batch of one dimension; or one row, as a single problem."""
        if not self.shape:
            return self
        pick = partial(self.pick, rows)
        laws: dict[str, Any] = {name: law._select(pick) for name, law in self.laws.items()}
        return Space(
            self.limit_state,
            laws,
            {name: pick(value) for name, value in self.constants.items()},
            None if self.mixing is None else self.mixing.reshape(*self.mixing.shape[:2], -1)[:, :, rows],
            pick(np.empty(self.shape, dtype=bool)).shape,
            {name: laws[name] for name in self.conditionals},
        )

    def tolerant(self) -> Space:
        """The same, but g is undefined where a Python function raises, other than at the median point.

        Searches visit values far beyond any that the function was written for.
        """
        if not isinstance(self.limit_state, Function) or self.limit_state.errors is not None:
            return self
        self.g_of_u(np.zeros((len(self.laws), 1)))
        return replace(self, limit_state=self.limit_state.tolerant())
