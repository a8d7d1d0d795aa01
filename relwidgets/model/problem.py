"""A limit state with its variables."""

from __future__ import annotations

import copy
import reprlib
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, Values, joint_shape, product
from relwidgets._common.checks import finite, floats
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError, misspelt, suggestion
from relwidgets._common.interrupt import checkpoint
from relwidgets._common.results import Frozen

from .correlation import KINDS, Pairs, checked_pairs, mixing_matrix
from .distributions.base import Distribution
from .distributions.rescaled import ScipyLaw
from .limit_state import hints
from .limit_state.formula import Formula, parse
from .limit_state.function import Function
from .misreadings import CONDITION, doubts_about

MAX_VARIABLES = 500
_FIELDS = ("mean", "std", "cov")

# A dashboard builds its problem again at every move, with the same formula.
_parse_cached = lru_cache(maxsize=128)(parse)


class Problem:
    """A limit state g and its variables. Failure is g <= 0.

    `limit_state` is a formula, or a function whose argument names are the variables'. A variable
    is a distribution, a frozen `scipy.stats` distribution, or a number. `correlation` maps pairs
    of names to coefficients, Pearson's unless `correlation_kind` is "spearman". `units` and
    `title` are only labels. Any parameter may be an array, which makes the problem a batch.
    """

    limit_state: str | Callable[..., Any]
    variables: Mapping[str, Any]
    correlation: Pairs
    correlation_kind: str
    units: Mapping[str, str]
    title: str
    laws: Mapping[str, Distribution]  # the random variables, in the order of the axes of u
    constants: Mapping[str, Values]
    shape: tuple[int, ...]  # of the batch; () for a single problem
    _g: Formula | Function
    _mixing: Array | None
    _laws: dict[str, Distribution]
    _constants: dict[str, Values]
    _given_doubts: tuple[Doubt, ...] = ()

    def __init__(
        self,
        limit_state: str | Callable[..., Any],
        variables: Mapping[str, Any],
        correlation: Pairs | None = None,
        *,
        correlation_kind: str = "pearson",
        units: Mapping[str, str] | None = None,
        title: str = "",
    ) -> None:
        variables = _checked_variables(variables)
        if not isinstance(correlation_kind, str) or correlation_kind not in KINDS:
            raise InputError(
                f"There is no correlation kind {correlation_kind!r}. {suggestion(correlation_kind, KINDS)}"
            )
        if not isinstance(title, str):
            raise InputError(f"The title must be text, not {reprlib.repr(title)}.")
        vars(self).update(
            limit_state=limit_state,
            _g=_bound(limit_state, variables),
            correlation=Frozen({} if correlation is None else checked_pairs(correlation, variables)),
            correlation_kind=correlation_kind,
            units=Frozen({} if units is None else _checked_units(units, variables)),
            title=title,
        )
        self._adopt(variables)
        self._correlate()

    def _adopt(self, variables: dict[str, Any]) -> None:
        laws = {name: law for name, law in variables.items() if isinstance(law, Distribution)}
        constants = {name: value for name, value in variables.items() if name not in laws}
        parts = [*variables.values(), *self.correlation.values()]
        shape = joint_shape([getattr(part, "shape", ()) for part in parts])
        vars(self).update(
            variables=Frozen(variables), laws=Frozen(laws), constants=Frozen(constants), shape=shape
        )
        vars(self).update(_laws=laws, _constants=constants)  # plain dicts, for the inner loop

    def _correlate(self) -> None:
        vars(self)["_mixing"] = mixing_matrix(self.laws, self.correlation, self.correlation_kind, self.shape)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A problem is frozen. Use .replace({...}) for a changed copy.")

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """What may have been misread, in the limit state or in the data behind a variable; usually nothing.

        Each doubt says how to settle it. Until then it leads the `notes` of every result, and `assess`
        does not call its result established.
        """
        return doubts_among([*self._given_doubts, *doubts_about(self)])

    @property
    def _notes(self) -> tuple[str, ...]:
        """What every result of this problem must say first."""
        doubts = self.doubts
        is_said = any("must hold" in doubt for doubt in doubts)
        return (*doubts, CONDITION) if self._g.is_condition and not is_said else doubts

    def with_doubts(self, *doubts: str) -> Problem:
        """The same problem with these doubts too, such as that a formula is outside its range."""
        doubted = copy.copy(self)
        vars(doubted)["_given_doubts"] = doubts_among([*self._given_doubts, *map(Doubt, doubts)])
        return doubted

    def parameter(self, address: str) -> Values:
        """The value at an address such as "L", "q.mean", "q.std" or "q.cov"."""
        name, field = self._locate(address)
        if not field and name in self.laws:
            raise InputError(f"{name!r} is a random variable. Name its parameter, as in '{name}.mean'.")
        return getattr(self.laws[name], field) if field else self.constants[name]

    def replace(self, changes: Mapping[str, Any], *, correlation: Pairs | None = None) -> Problem:
        """A copy with new values at these addresses. A bare name may also take a whole new law."""
        if not isinstance(changes, Mapping):
            raise InputError('Give the changes by address, as in {"q.mean": 9000}.')
        variables = dict(self.variables)
        fields: dict[str, dict[str, Values]] = {}
        for address, value in changes.items():
            name, field = self._locate(address)
            if field:
                fields.setdefault(name, {})[field] = finite(value, address)
            else:
                variables[name] = _checked_variable(name, value)
        for name, values in fields.items():
            if not isinstance(variables[name], Distribution):
                raise InputError(f"{name!r} cannot become a constant and get a new {next(iter(values))} too.")
            try:
                variables[name] = variables[name].replace(**values)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
        changed = copy.copy(self)
        if correlation is not None:
            vars(changed)["correlation"] = Frozen(checked_pairs(correlation, variables))
        changed._adopt(variables)
        changed._correlate()
        return changed

    def _with_limit_state(self, limit_state: str | Callable[..., Any]) -> Problem:
        """Another g over the same variables, whose correlations need not be mapped again."""
        other = self._with_g(_bound(limit_state, self.variables))
        vars(other)["limit_state"] = limit_state
        return other

    def _with_g(self, g: Formula | Function) -> Problem:
        other = copy.copy(self)
        vars(other)["_g"] = g
        return other

    def _locate(self, address: str) -> tuple[str, str]:
        name, dot, field = str(address).partition(".")
        if name not in self.variables or (dot and (name not in self.laws or field not in _FIELDS)):
            known = [*self.constants, *(f"{law}.{field}" for law in self.laws for field in _FIELDS)]
            raise InputError(f"The problem has no parameter {address!r}. {suggestion(address, known)}")
        return name, field

    def evaluate(self, values: Mapping[str, Values]) -> Array:
        """g at these values of the variables; NaN where it is undefined. Constants may be left out."""
        return self._as_written(self._margin(values))

    def _as_written(self, margin: Array) -> Array:
        """Solvers follow the margin by which a condition holds, but the condition itself is 1 or 0."""
        return np.where(np.isnan(margin), np.nan, margin > 0) if self._g.is_condition else margin

    def _margin(self, values: Mapping[str, Values]) -> Array:
        given = {**self.constants, **{name: floats(value, name) for name, value in values.items()}}
        for name in self._g.names:
            if name not in given:
                raise InputError(f"The limit state needs a value for {name!r}. Add it.")
        with np.errstate(all="ignore"):
            return self._evaluate(given, joint_shape([np.shape(value) for value in given.values()]))

    def x_of_u(self, u: Array) -> dict[str, Array]:
        """The random variables' values at u. The first axis of u runs over them, the last over a batch."""
        u = floats(u, "u")
        if u.shape[:1] != (len(self._laws),):
            raise InputError(f"u has the shape {u.shape}. Its first axis must have length {len(self._laws)}.")
        z = self._z_of_u(u)
        with np.errstate(all="ignore"):
            return {name: law.transform(z[i]) for i, (name, law) in enumerate(self.laws.items())}

    def g_of_u(self, u: Array) -> Array:
        """g at points of standard normal space, laid out as for `x_of_u`."""
        return self._as_written(self._margin_of_u(u))

    def _margin_of_u(self, u: Array) -> Array:
        return self._margin(self.x_of_u(u))

    def _evaluate(self, values: Mapping[str, Values], shape: tuple[int, ...]) -> Array:
        checkpoint()
        g = np.asarray(self._g(values), dtype=float)
        return g if g.shape == shape else np.broadcast_to(g, shape)

    def _z_of_u(self, u: Array) -> Array:
        """Mix independent u into correlated z. The matrix is symmetric, so gradients go back by it too."""
        if self._mixing is None:
            return u
        if self._mixing.ndim == 2:
            return product(self._mixing, u.reshape(len(u), -1)).reshape(u.shape)
        return np.einsum("ij...,j...->i...", self._mixing, u)

    def _select(self, rows: Array | slice) -> Problem:
        """These rows of the flattened batch, as a batch of one dimension."""
        if not self.shape:
            return self

        def pick(values: Values) -> Values:
            return np.broadcast_to(values, self.shape).reshape(-1)[rows] if np.ndim(values) else values

        part = copy.copy(self)
        vars(part)["correlation"] = Frozen({pair: pick(rho) for pair, rho in self.correlation.items()})
        part._adopt({n: v._select(pick) if n in self.laws else pick(v) for n, v in self.variables.items()})
        if self._mixing is not None:
            vars(part)["_mixing"] = self._mixing.reshape(*self._mixing.shape[:2], -1)[:, :, rows]
        return part

    def _require_single(self, method: str) -> None:
        if self.shape:
            raise InputError(f"{method} takes one problem, but these parameters form a batch. Give numbers.")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        labels = ("limit_state", "correlation_kind", "units", "title")
        return (
            all(getattr(self, name) == getattr(other, name) for name in labels)
            and _same(self.variables, other.variables)
            and _same(self.correlation, other.correlation)
        )

    def __hash__(self) -> int:
        return hash(frozenset(self.variables))

    def __repr__(self) -> str:
        defaults = {"correlation": {}, "correlation_kind": "pearson", "units": {}, "title": ""}
        options = [
            f", {name}={value!r}" for name in defaults if (value := getattr(self, name)) != defaults[name]
        ]
        return f"Problem({self.limit_state!r}, {self.variables!r}{''.join(options)})"


def _same(first: Mapping[Any, Any], second: Mapping[Any, Any]) -> bool:
    return set(first) == set(second) and all(np.array_equal(first[key], second[key]) for key in first)


def _checked_variables(variables: object) -> dict[str, Any]:
    if not isinstance(variables, Mapping):
        raise InputError('Give the variables by name, as in {"R": Normal(10, std=2), "E": 4}.')
    if len(variables) > MAX_VARIABLES:
        raise InputError(f"The problem has {len(variables):,} variables. The limit is {MAX_VARIABLES}.")
    for name in variables:
        if not isinstance(name, str) or not name.isidentifier():
            raise InputError(
                f"{reprlib.repr(name)} cannot name a variable. Use a letter, then letters, digits or _."
            )
    return {name: _checked_variable(name, value) for name, value in variables.items()}


def _checked_variable(name: str, value: object) -> Any:
    if isinstance(value, Distribution):
        return value
    if ScipyLaw.accepts(value):
        return ScipyLaw(value)
    if hasattr(value, "iccdf"):
        raise InputError(
            f"{name} is one of SciPy's newer kind of laws. Give a frozen one, as in norm(10, 2)."
        )
    if isinstance(getattr(value, "distribution", None), Distribution):
        raise InputError(f"{name} is a whole fit. Give its .distribution.")
    if isinstance(value, tuple):
        raise InputError(f"{name} is a tuple. Give a law, as in Normal(10, std=2), or a list for a batch.")
    if callable(value):
        raise InputError(f"{name} is a law without its parameters. Give them, as in Normal(10, std=2).")
    return finite(value, f"{name}, which is not a distribution,")


def _checked_units(units: object, variables: Mapping[str, Any]) -> dict[str, str]:
    if not isinstance(units, Mapping) or not all(isinstance(unit, str) for unit in units.values()):
        raise InputError('Give the units as text by name, as in {"R": "kN"}.')
    for name in units:
        if name not in variables:
            raise InputError(
                f"A unit is given for {name!r}, which is no variable. {suggestion(name, variables)}"
            )
    return {name: unit for name, unit in units.items() if unit}


def _bound(limit_state: object, variables: Mapping[str, Any]) -> Formula | Function:
    g: Formula | Function
    if isinstance(limit_state, str):
        g = _parse_cached(limit_state)
    elif callable(limit_state):
        g = Function(limit_state, variables)
    else:
        raise InputError(f"The limit state must be a formula or a function, not {reprlib.repr(limit_state)}.")
    for name in g.names:
        if name not in variables:
            # One that the limit state uses already stands for something else.
            spare = misspelt(name, (other for other in variables if other not in g.names))
            mend = hints.for_missing_variable(name) if isinstance(g, Formula) else None
            mend = mend or (f"Did you mean {spare!r}?" if spare else "Add it, or correct its name.")
            raise InputError(f"The limit state uses {name!r}, which is no variable. {mend}")
    return g
