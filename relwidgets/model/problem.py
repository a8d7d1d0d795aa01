"""A limit state with its variables."""

from __future__ import annotations

import copy
import dataclasses
import reprlib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, Values, joint_shape
from relwidgets._common.checks import finite, floats, one_of
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.results import Frozen

from .addresses import changed_law, fields_of, value_at
from .balance import balanced
from .conditioning import bound_laws
from .correlation import KINDS, Pairs, checked_pairs, mixing_matrix, require_variables
from .distributions.base import Distribution
from .distributions.rescaled import ScipyLaw
from .limit_state.binding import bound
from .limit_state.formula import Formula
from .limit_state.function import Function
from .misreadings import doubts_about
from .space import Space

MAX_VARIABLES = 500


class Problem:
    """A limit state g and its variables. Failure is g ≤ 0.

    Use any consistent units. A problem is frozen: `replace` gives a changed copy. Any parameter or
    correlation may be an array. The arrays broadcast into a batch of problems, which `form`, `fosm` and
    `solve_for` solve in one computation.

    Parameters
    ----------
    limit_state : str or callable
        A formula such as ``"R - q*L^2/8"``, which is parsed and never executed, or a function whose
        argument names are the variables'. A formula that is one comparison, such as ``"E <= R"``, is the
        condition that must hold.
    variables : dict
        By name: a distribution, a frozen `scipy.stats` distribution, or a number. At most 500. A
        distribution's parameters may be formulas of the other variables, in any order but not in a circle.
    correlation : dict, optional
        Coefficients by pairs of names, as in ``{("R", "E"): 0.3}``. Dependence follows the Nataf model.
    correlation_kind : {"pearson", "spearman"}
        What the coefficients are. Pearson's are those of the variables themselves.
    units : dict, optional
        Labels by name, as in ``{"R": "kN"}``. Nothing is converted.
    title : str
        A label.

    Attributes
    ----------
    laws : mapping
        The random variables' distributions, in the order of the axes of standard normal space (u-space).
        Formulas that use only constants have been worked out.
    constants : mapping
        The variables that were given as numbers.
    shape : tuple of int
        That of the batch; empty for a single problem.

    Raises
    ------
    InputError
        If the formula cannot be read, a name is missing, the correlations are impossible, or a parameter
        that is a formula is out of its range at the medians.

    References
    ----------
    Liu and Der Kiureghian (1986), for the Nataf model; Rosenblatt (1952), for conditional variables.

    Examples
    --------
    A simply supported beam, in kN and m:

    >>> import relwidgets as rw
    >>> beam = rw.Problem(
    ...     "M - q*L^2/8",
    ...     {"M": rw.Lognormal(100, cov=0.1), "q": rw.Gumbel(10, cov=0.2), "L": 6},
    ... )
    >>> round(rw.form(beam).beta, 2)
    3.27
    >>> list(beam.laws), beam.constants
    (['M', 'q'], {'L': 6.0})

    The limit state as a function, with correlated variables:

    >>> def margin(R, E):
    ...     return R - E
    >>> variables = {"R": rw.Normal(10, std=2), "E": rw.Normal(4, std=2)}
    >>> round(rw.form(rw.Problem(margin, variables, {("R", "E"): 0.5})).beta, 2)
    3.0

    A wave's period depends on its height:

    >>> waves = {"H": rw.Weibull(2.5, cov=0.6), "T": rw.Lognormal("4 + 2*sqrt(H)", cov=0.1)}
    >>> round(rw.form(rw.Problem("13 - T", waves)).beta, 1)
    4.1
    """

    limit_state: str | Callable[..., Any]
    variables: Mapping[str, Any]
    correlation: Pairs
    correlation_kind: str
    units: Mapping[str, str]
    title: str
    laws: Mapping[str, Distribution]
    constants: Mapping[str, Values]
    shape: tuple[int, ...]
    _space: Space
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
        one_of(correlation_kind, KINDS, "correlation kind")
        if not isinstance(title, str):
            raise InputError(f"The title must be text, not {reprlib.repr(title)}.")
        g = bound(limit_state, variables)
        vars(self).update(
            limit_state=limit_state,
            correlation=Frozen({} if correlation is None else checked_pairs(correlation, variables)),
            correlation_kind=correlation_kind,
            units=Frozen({} if units is None else _checked_units(units, variables)),
            title=title,
        )
        self._adopt(variables, self._space_for(g, variables))

    def _space_for(self, g: Formula | Function, variables: dict[str, Any]) -> Space:
        laws = {name: law for name, law in variables.items() if isinstance(law, Distribution)}
        constants = {name: value for name, value in variables.items() if name not in laws}
        parts = [*variables.values(), *self.correlation.values()]
        shape = joint_shape([getattr(part, "shape", ()) for part in parts])
        laws, conditionals = bound_laws(laws, constants)
        mixing = mixing_matrix(laws, self.correlation, self.correlation_kind, shape)
        space = Space(g, laws, constants, mixing, shape, conditionals)
        if conditionals:
            _ = space.at_medians  # refuses a parameter that is out of its range there
        return balanced(space)

    def _adopt(self, variables: dict[str, Any], space: Space) -> None:
        vars(self).update(variables=Frozen(variables), shape=space.shape, _space=space)
        vars(self).update(laws=Frozen(space.laws), constants=Frozen(space.constants))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A problem is frozen. Use .replace({...}) for a changed copy.")

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """What may have been misread, in the limit state or in the data behind a variable; usually nothing.

        Each doubt says how to settle it. Until then it leads the `notes` of every result, and `assess`
        does not call its result established.
        """
        return doubts_among(
            [*self._given_doubts, *doubts_about(self._space, self.correlation, self.units, self.variables)]
        )

    def with_doubts(self, *doubts: str) -> Problem:
        """The same problem with these doubts too, such as that a formula is outside its range.

        Parameters
        ----------
        *doubts : str
            Sentences that say what is in doubt, and how to settle it.
        """
        doubted = copy.copy(self)
        vars(doubted)["_given_doubts"] = doubts_among([*self._given_doubts, *map(Doubt, doubts)])
        return doubted

    def parameter(self, address: str) -> Values:
        """The value of one parameter.

        Parameters
        ----------
        address : str
            A constant's name, such as "L", or a random variable's with ".mean", ".std" or ".cov". Those are
            the moments of the variable as a whole. For one that is truncated, shifted or sometimes absent,
            "Q.of.mean" and so on are those of the distribution that it was first made from, and there
            are "Q.low", "Q.high", "Q.shift" and "Q.probability". A conditional variable has those of its
            parameters that are numbers.
        """
        name, field = self._locate(address)
        if not field and name in self.laws:
            raise InputError(f"{name!r} is a random variable. Name its parameter, as in '{name}.mean'.")
        return value_at(field, self.variables[name], self.laws[name]) if field else self.constants[name]

    def replace(self, changes: Mapping[str, Any], *, correlation: Pairs | None = None) -> Problem:
        """A copy with some parameters changed.

        Parameters
        ----------
        changes : dict
            New values by address, as for `parameter`; arrays make a batch. A bare name may also take a whole
            new distribution. A new mean keeps the `std` or the `cov`, whichever was given.
        correlation : dict, optional
            Replaces all the correlations.

        Examples
        --------
        >>> import relwidgets as rw
        >>> problem = rw.Problem("R - E", {"R": rw.Normal(10, cov=0.1), "E": 4})
        >>> problem.replace({"R.mean": 20, "E": rw.Gumbel(4, std=1)}).parameter("R.std")
        2.0
        """
        if not isinstance(changes, Mapping):
            raise InputError('Give the changes by address, as in {"q.mean": 9000}.')
        variables = dict(self.variables)
        fields: dict[str, dict[str, Values]] = {}
        for address, value in changes.items():
            name, field = self._locate(address)
            if field:
                fields.setdefault(name, {})[field] = finite(value, address)
            else:
                variables[name] = checked_variable(name, value)
        for name, values in fields.items():
            if not isinstance(variables[name], Distribution):
                raise InputError(f"{name!r} cannot become a constant and get a new {next(iter(values))} too.")
            try:
                constants = {n: v for n, v in variables.items() if not isinstance(v, Distribution)}
                variables[name] = changed_law(variables[name], values, constants)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
        changed = copy.copy(self)
        if correlation is not None:
            vars(changed)["correlation"] = Frozen(checked_pairs(correlation, variables))
        changed._adopt(variables, changed._space_for(self._space.limit_state, variables))
        return changed

    def _with_limit_state(self, limit_state: str | Callable[..., Any]) -> Problem:
        other, g = copy.copy(self), bound(limit_state, self.variables)
        space = balanced(dataclasses.replace(self._space, limit_state=g))
        vars(other).update(limit_state=limit_state, _space=space)
        return other

    def _select(self, rows: Array | slice) -> Problem:
        if not self.shape:
            return self
        part, space = copy.copy(self), self._space.select(rows)
        correlation = {pair: self._space.pick(rows, rho) for pair, rho in self.correlation.items()}
        vars(part)["correlation"] = Frozen(correlation)
        variables = {**self.variables, **space.laws, **space.constants}
        for name, law in self.laws.items():
            if (typed := self.variables[name]) is not law:  # it goes on following its constants
                variables[name] = typed._select(partial(self._space.pick, rows))
        part._adopt(variables, space)
        return part

    def _fields_of(self, name: str) -> list[str]:
        return fields_of(self.variables[name], self.laws[name])

    def _locate(self, address: str) -> tuple[str, str]:
        name, dot, field = str(address).partition(".")
        if name not in self.variables or (
            dot and (name not in self.laws or field not in self._fields_of(name))
        ):
            known = [*self.constants, *(f"{n}.{each}" for n in self.laws for each in self._fields_of(n))]
            raise InputError(f"The problem has no parameter {address!r}. {suggestion(address, known)}")
        return name, field

    def evaluate(self, values: Mapping[str, Values]) -> Array:
        """g at given values of the variables; NaN where it is undefined, and 1 or 0 for a condition.

        Parameters
        ----------
        values : dict
            Numbers or arrays by name, which broadcast together. Constants may be left out.

        Examples
        --------
        >>> import relwidgets as rw
        >>> rw.Problem("R - E", {"R": rw.Normal(10, std=1), "E": 4}).evaluate({"R": [3, 10]}).tolist()
        [-1.0, 6.0]
        """
        g = self._space.g_of_x(values)
        # Solvers follow the margin by which a condition holds, but the condition itself is 1 or 0.
        return np.where(np.isnan(g), np.nan, g > 0) if self._space.limit_state.is_condition else g

    def x_of_u(self, u: Array) -> dict[str, Array]:
        """The random variables' values, by name, at points of standard normal space.

        Parameters
        ----------
        u : array
            Its first axis runs over `laws`, and its last ones over the batch, if there is one.
        """
        u = floats(u, "u")
        if u.shape[:1] != (len(self.laws),):
            raise InputError(f"u has the shape {u.shape}. Its first axis must have length {len(self.laws)}.")
        return self._space.x_of_u(u)

    def g_of_u(self, u: Array) -> Array:
        """g at points of standard normal space.

        Parameters
        ----------
        u : array
            Laid out as for `x_of_u`.
        """
        return self.evaluate(self.x_of_u(u))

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
    return {name: checked_variable(name, value) for name, value in variables.items()}


def checked_variable(name: str, value: object) -> Any:
    if isinstance(value, Distribution):
        return value
    if ScipyLaw.accepts(value):
        return ScipyLaw(value)
    if hasattr(value, "iccdf"):
        raise InputError(
            f"{name} is one of SciPy's newer kind of distributions. Give a frozen one, as in norm(10, 2)."
        )
    if isinstance(getattr(value, "distribution", None), Distribution):
        raise InputError(f"{name} is a whole fit. Give its .distribution.")
    if isinstance(value, tuple):
        raise InputError(
            f"{name} is a tuple. Give a distribution, as in Normal(10, std=2), or a list for a batch."
        )
    if callable(value):
        raise InputError(
            f"{name} is a distribution without its parameters. Give them, as in Normal(10, std=2)."
        )
    return finite(value, f"{name}, which is not a distribution,")


def _checked_units(units: object, variables: Mapping[str, Any]) -> dict[str, str]:
    if not isinstance(units, Mapping) or not all(isinstance(unit, str) for unit in units.values()):
        raise InputError('Give the units as text by name, as in {"R": "kN"}.')
    require_variables(units, variables, "A unit is given for")
    return {name: unit for name, unit in units.items() if unit}
