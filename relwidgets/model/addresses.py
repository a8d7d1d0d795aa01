"""The numbers of a distribution that an address such as "Q.mean", "Q.of.cov" or "Q.probability" reaches."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from relwidgets._common.arrays import Values
from relwidgets._common.errors import InputError

from .distributions.base import Distribution, options_of
from .distributions.conditional import Conditional
from .distributions.families import Exponential
from .distributions.maximum import Maximum
from .distributions.wrapper import innermost, with_of

_MOMENTS = ("mean", "std", "cov")
_OF_WRAPPERS = {"probability": "probability", "shift": "by", "low": "low", "high": "high"}  # their arguments
_LABELS = {
    "cov": "CoV of {}",
    "probability": "probability that {} is present",
    "low": "lower limit of {}",
    "high": "upper limit of {}",
}


def is_plain(variable: object) -> bool:
    """Whether it is a number, or a distribution with neither a formula nor another one within."""
    return not isinstance(variable, Conditional) and not hasattr(variable, "of")


def _arguments(law: Distribution) -> dict[str, Any]:
    return law.arguments if isinstance(law, Conditional) else options_of(law)


def _numbers(law: Distribution) -> dict[str, Values]:
    return {key: x for key, x in _arguments(law).items() if isinstance(x, float | np.ndarray)}


def _typed(law: Any) -> dict[str, Values]:
    """By field, the numbers that it was given. "of." reaches through all wrappers."""
    if hasattr(law, "of"):
        inner, own = _typed(law.of), _numbers(law)
        inner = inner if hasattr(law.of, "of") else {f"of.{field}": x for field, x in inner.items()}
        return inner | {field: own[key] for field, key in _OF_WRAPPERS.items() if key in own}
    if isinstance(law, Conditional):
        return _numbers(law)
    return {"mean": law.mean} | ({} if isinstance(law, Exponential) else {law.given: law.spread})


def typed_addresses(name: str, law: Distribution) -> dict[str, str]:
    """The addresses of the numbers that were given, with plain names."""
    fields = ["mean", law.given] if isinstance(law, Maximum) and is_plain(law.of) else _typed(law)
    labels = {}
    for field in fields:
        of, _, key = field.rpartition(".")
        label = _LABELS.get(key, f"{key.replace('_', ' ')} of {{}}").format(name)
        labels[f"{name}.{field}"] = f"underlying {label}" if of else label
    return labels


def fields_of(given: Distribution, law: Distribution) -> list[str]:
    """Of a variable as it was `given`, which is `law` once the constants are put in."""
    if is_plain(given):
        return list(_MOMENTS)
    own = () if isinstance(law, Conditional) else _MOMENTS
    inner = _MOMENTS if hasattr(law, "of") and not isinstance(innermost(law), Conditional) else ()
    return list(dict.fromkeys([*own, *(f"of.{field}" for field in inner), *_typed(given)]))


def value_at(field: str, given: Distribution, law: Distribution) -> Values:
    if not is_plain(given) and field in (typed := _typed(given)):
        return typed[field]
    of, _, key = field.rpartition(".")
    return getattr(innermost(law) if of else law, key)


def changed_law(
    law: Distribution, values: Mapping[str, Values], constants: Mapping[str, Values]
) -> Distribution:
    """Its formulas stay where they can. A moment that follows from them is set after working them out."""
    if is_plain(law):
        return law.replace(**values)
    given = {field: x for field, x in values.items() if field not in _MOMENTS}
    moments = {field: x for field, x in values.items() if field in _MOMENTS}
    law = _with_typed(law, given) if given else law
    if moments and isinstance(law, Conditional) and constants.keys() >= set(law.names):
        with suppress(InputError):
            return law.replace(**moments)
        law = law.at(constants)
    return law.replace(**moments) if moments else law


def _with_typed(law: Any, values: Mapping[str, Values]) -> Distribution:
    if not hasattr(law, "of"):
        own = {field.removeprefix("of."): x for field, x in values.items()}
        moments = {key: own.pop(key) for key in _MOMENTS if key in own}
        law = _remade(law, own)
        return law.replace(**moments) if moments else law
    own = {field: key for field, key in _OF_WRAPPERS.items() if field in values and key in _numbers(law)}
    inner = {field: x for field, x in values.items() if field not in own}
    law = _remade(law, {key: values[field] for field, key in own.items()})
    return with_of(law, _with_typed(law.of, inner)) if inner else law


def _remade(law: Distribution, changes: dict[str, Values]) -> Distribution:
    make: Any = law.make if isinstance(law, Conditional) else type(law)
    return make(**_arguments(law) | changes)._having(law.doubts) if changes else law
