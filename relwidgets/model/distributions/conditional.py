"""Distributions whose parameters are formulas of other variables: Rosenblatt's transformation."""

from __future__ import annotations

import copy
import inspect
import reprlib
from abc import ABCMeta
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache, lru_cache, partial, wraps
from typing import Any, NoReturn, Self, TypeVar, cast

import numpy as np

from relwidgets._common.arrays import Array, Values, joint_shape, plain
from relwidgets._common.checks import finite, floats, sound_rows
from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError
from relwidgets.model.limit_state.formula import Formula, parse

from .base import Distribution, keywords, same_values
from .rescaled import ScipyLaw

Maker = TypeVar("Maker", bound=Callable[..., Distribution])
_parsed = lru_cache(maxsize=512)(parse)
_signature = cache(inspect.signature)


def is_formula(argument: object) -> bool:
    """Any text but a numeral, which in quotes is refused as a slip."""
    if isinstance(argument, str):
        try:
            float(argument)
        except ValueError:
            return True
    return False


def _is_open(argument: object) -> bool:
    """Whether it is a formula or holds one."""
    if argument is None or isinstance(argument, float | np.ndarray):
        return False
    if isinstance(argument, tuple | list) and len(argument) == 2:
        return any(map(is_formula, argument))
    return is_formula(argument) or isinstance(argument, Conditional)


def _deferred(
    make: Callable[..., Distribution], args: tuple[Any, ...], kwargs: dict[str, Any]
) -> Distribution:
    arguments = dict(_signature(make).bind(*args, **kwargs).arguments)
    if unnamed := arguments.pop("unnamed", ()):
        return make(1.0, *[1.0] * len(unnamed))  # which says what to name
    arguments |= arguments.pop("shape_keywords", {})
    for name, open_end in (("low", -np.inf), ("high", np.inf)):
        if isinstance(bound := arguments.get(name), float) and bound == open_end:
            del arguments[name]
    law = Conditional(make, {name: value for name, value in arguments.items() if value is not None})
    return law if law.names else law.at({})


def takes_formulas(make: Maker) -> Maker:
    """Let a function or a class method that makes a distribution give a `Conditional` for formulas."""
    is_method = "cls" in _signature(make).parameters

    @wraps(make)
    def making(*args: Any, **kwargs: Any) -> Distribution:
        if not any(map(_is_open, (*args, *kwargs.values()))):
            return make(*args, **kwargs)
        if is_method:
            return _deferred(getattr(args[0], make.__name__), args[1:], kwargs)
        return _deferred(making, args, kwargs)

    return cast(Maker, making)


class _TakesFormulas(ABCMeta):
    def __call__(cls, *args: Any, **kwargs: Any) -> Distribution:
        if any(map(_is_open, (*args, *kwargs.values()))):
            return _deferred(cls, args, kwargs)
        return super().__call__(*args, **kwargs)

    @property
    def __signature__(cls) -> inspect.Signature:
        """That of `__init__`, for `help`, which would otherwise show this `__call__`."""
        signature = inspect.signature(cls.__init__)  # type: ignore[misc]
        return signature.replace(parameters=list(signature.parameters.values())[1:])


class Parametric(Distribution, metaclass=_TakesFormulas):
    """A distribution whose constructor gives a `Conditional` if any argument is a formula."""

    @classmethod
    def _written(cls, arguments: dict[str, Any]) -> str:
        """The Python that makes one from these arguments."""
        return _call(cls.__name__, arguments, ("mean",))


def _call(name: str, arguments: dict[str, Any], leading: tuple[str, ...]) -> str:
    named = keywords({key: value for key, value in arguments.items() if key not in leading})
    return f"{name}({', '.join([*(repr(arguments[key]) for key in leading), *filter(None, [named])])})"


def _mapped(change: Callable[[Any], Any], arguments: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: tuple(map(change, value)) if isinstance(value, tuple) else change(value)
        for name, value in arguments.items()
    }


def _checked(name: str, value: Any) -> Any:
    if name == "bounds" and isinstance(value, tuple | list | np.ndarray):
        return tuple(_checked("A bound", each) for each in value)
    if is_formula(value):
        try:
            _parsed(value)
        except InputError as error:
            raise InputError(f"The formula for {name}: {error}") from None
        return value
    if name in ("of", "law"):
        return wrappable(value)
    return finite(value, name)


def wrappable(law: Any) -> Distribution:
    """A distribution as it is, and a frozen one of SciPy's as one of ours."""
    if ScipyLaw.accepts(law):
        return ScipyLaw(law)
    if not isinstance(law, Distribution):
        raise InputError(f"This needs a distribution such as Gumbel(100, cov=0.3), not {reprlib.repr(law)}.")
    return law


def _value_of(text: str, values: Mapping[str, Values]) -> Values:
    formula = _parsed(text)
    value = formula(values)
    if formula.is_condition:  # a limit state gives the margin by which it holds
        value = np.where(np.isnan(value), np.nan, value > 0)
    return plain(value)


class Conditional(Distribution):
    """A call that makes a distribution, kept until the variables in its formulas have values.

    Attributes
    ----------
    make : callable
        The family, class method, wrapper or function that was called.
    arguments : dict
        Its arguments by name: numbers, formulas as text, and the distribution that it wraps.
    formulas : tuple of Formula
        All of those formulas, parsed.
    names : tuple of str
        The variables and constants that they use.
    given : str
        "std" or "cov" if the spread is a number, which `spread` then holds; otherwise empty.
    """

    make: Callable[..., Distribution]
    arguments: dict[str, Any]
    formulas: tuple[Formula, ...]
    names: tuple[str, ...]
    _has_constants = False

    def __init__(self, make: Callable[..., Distribution], arguments: Mapping[str, Any]) -> None:
        self._set(make=make, arguments={name: _checked(name, value) for name, value in arguments.items()})
        formulas = tuple(_parsed(part) for part in self._parts() if isinstance(part, str))
        spreads = [key for key in ("std", "cov") if not isinstance(self.arguments.get(key, ""), str)]
        self._set(
            formulas=formulas,
            names=tuple(dict.fromkeys(name for formula in formulas for name in formula.names)),
            shape=self._batch(),
            doubts=doubts_among(getattr(getattr(self, "of", None), "doubts", ())),
            given="".join(spreads[:1]),
        )
        try:  # whatever is wrong regardless of the formulas' values is refused at once
            self._made(lambda text: np.full(1, 0.5))
        except InputError as error:
            if not np.ndim(sound_rows(error)):
                raise

    def _parts(self) -> Iterator[Any]:
        for value in self.arguments.values():
            if isinstance(value, Conditional):
                yield from value._parts()
            else:
                yield from value if isinstance(value, tuple) else [value]

    def _batch(self) -> tuple[int, ...]:
        return joint_shape([getattr(part, "shape", ()) for part in self._parts()])

    def _made(self, value_of: Callable[[str], Values]) -> Distribution:
        def closed(part: Any) -> Any:
            if isinstance(part, Conditional):
                return part._made(value_of)
            return value_of(part) if isinstance(part, str) else part

        with np.errstate(all="ignore"):
            return self.make(**_mapped(closed, self.arguments))

    def _needed(self, values: Mapping[str, Values]) -> dict[str, Array]:
        for name in self.names:
            if name not in values:
                raise InputError(f"{self!r} needs a value for {name!r}. Add it.")
        return {name: floats(values[name], name) for name in (*self.names, "pi") if name in values}

    def at(self, values: Mapping[str, Values]) -> Distribution:
        """The plain distribution where the variables have these values; arrays give a batch."""
        needed = self._needed(values)
        joint_shape([self.shape, *(value.shape for value in needed.values())])
        try:
            return self._made(partial(_value_of, values=needed))._having(self.doubts)
        except InputError as error:
            where = ", ".join(f"{name} = {float(x):g}" for name, x in needed.items() if not x.ndim)
            raise InputError(f"{error} It comes from {self!r}{f' at {where}' * bool(where)}.") from None

    def transform_given(self, z: Array, values: Mapping[str, Values]) -> Array:
        """x at the standard normal z, given these values; NaN just where a parameter is out of its range."""
        needed = self._needed(values)
        try:
            with np.errstate(all="ignore"):
                return self._made(partial(_value_of, values=needed)).transform(np.asarray(z))
        except InputError as error:
            holds = sound_rows(error)
        shape = joint_shape([self.shape, np.shape(z), *(value.shape for value in needed.values())])
        x, sound = np.full(shape, np.nan), np.broadcast_to(holds, shape)

        def pick(value: Values) -> Values:
            return np.broadcast_to(value, shape)[sound] if np.ndim(value) else value

        if sound.any():  # each round settles one check, so there are few
            x[sound] = self._select(pick).transform_given(pick(z), _mapped(pick, needed))
        return x

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise InputError(
            f"{self!r} depends on {', '.join(self.names)}, so it has no moments or probabilities of its own. "
            f"Put it in a Problem, or give the values, as in .at({{{self.names[0]!r}: 1.0}})."
        )

    _from_u = _to_u = _pdf = _refuse
    mean = std = cov = skewness = property(_refuse)

    @property
    def spread(self) -> Values:
        return self.arguments[self.given] if self.given else self._refuse()

    @property
    def of(self) -> Distribution:
        """The distribution that it wraps, if it does."""
        for key in ("of", "law"):
            with suppress(KeyError):
                return self.arguments[key]
        raise AttributeError("of")

    def _around(self, inner: Distribution) -> Distribution:
        return self.make(**self.arguments | {"of" if "of" in self.arguments else "law": inner})

    def replace(self, *, mean: Values = None, std: Values = None, cov: Values = None) -> Self:
        """A copy with another mean or spread, where it was given one. Each may be a formula."""
        changes = {key: x for key, x in {"mean": mean, "std": std, "cov": cov}.items() if x is not None}
        kept = dict(self.arguments)
        if changes.keys() - {"mean"} and kept.keys() & {"std", "cov"}:
            kept |= {"std": None, "cov": None}
        if changes.keys() - kept.keys():
            self._refuse()
        return cast(Self, self.make(**kept | changes)._having(self.doubts))

    def _select(self, pick: Callable[[Array], Array]) -> Self:
        def picked(part: Any) -> Any:
            if isinstance(part, Distribution):
                return part._select(pick)
            return pick(part) if isinstance(part, np.ndarray) else part

        if not self.shape:
            return self
        part = copy.copy(self)
        part._set(arguments=_mapped(picked, self.arguments))
        part._set(shape=part._batch())
        return part

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Conditional):
            return NotImplemented
        return self.make == other.make and same_values(self.arguments, other.arguments)

    def __hash__(self) -> int:
        return hash((self.make, frozenset(self.names)))

    def __repr__(self) -> str:
        make: Any = self.make
        if isinstance(make, type):
            return cast(Parametric, make)._written(self.arguments)
        parameters = _signature(make).parameters.values()
        leading = tuple(
            p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD and p.default is p.empty
        )
        owner = f"{cast(type, make.__self__).__name__}." if inspect.ismethod(make) else ""
        return _call(owner + make.__name__, self.arguments, leading)
