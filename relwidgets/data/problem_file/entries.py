"""A distribution as a plain dict: the one description that files, a page's controls and the report share.

An entry has a `law`; then `mean` or `characteristic` and `fractile`, with a spread and the family's shape
keys, or else the family's native keys; and any of `MODIFIERS`. To apply those in another order, an entry has
another one as its `of`, in place of a `law`. Any number may be a formula.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np

from relwidgets._common.errors import InputError, suggestion
from relwidgets.data.source import quoted
from relwidgets.model.distributions.base import Distribution, options_of
from relwidgets.model.distributions.conditional import Conditional
from relwidgets.model.distributions.empirical import Empirical
from relwidgets.model.distributions.families import LAWS, Exponential, checked_bounds, family_named
from relwidgets.model.distributions.maximum import Maximum, maximum_of
from relwidgets.model.distributions.present import Present
from relwidgets.model.distributions.rescaled import ScipyLaw
from relwidgets.model.distributions.truncated import Truncated
from relwidgets.model.distributions.updated import Updated
from relwidgets.model.distributions.wrapper import Shifted

from .keys import KEYS, MODIFIERS, native_maker, native_of
from .rules import MAX_NESTING
from .values import as_number, as_numbers, as_parameter, as_text, check_keys

__all__ = ["KEYS", "MODIFIERS", "by_moments", "describe", "entry_of", "law_from", "native_of"]

Entry: TypeAlias = dict[str, Any]
_SPREADS = ("std", "cov")
_MOMENTS = ("mean", *_SPREADS)
_FRACTILE = ("characteristic", "fractile")
_USUAL_FRACTILES = (0.05, 0.98, 0.95, 0.02, 0.5, 0.9, 0.1, 0.99, 0.01, 0.999, 0.001)
# For each wrapper, its arguments' keys in an entry.
_WRAPPERS: dict[Any, dict[str, str]] = {
    Shifted: {"by": "shift"},
    Truncated: {"low": "truncate_low", "high": "truncate_high"},
    maximum_of: {"n": "periods"},
    Present: {"probability": "present"},
}


def _own_keys(name: str) -> tuple[str, ...]:
    if name not in KEYS:
        return ("values", *_MOMENTS) if name == "Empirical" else ("n", "of", *_MOMENTS)
    keys = KEYS[name]
    ends = ("bounds",) * (name in ("Uniform", "Triangular"))
    return tuple(
        dict.fromkeys(("mean", *_SPREADS * keys.has_spread, *keys.shape, *keys.native, *ends, *_FRACTILE))
    )


def law_from(entry: Mapping[str, Any], depth: int = 0) -> Distribution:
    """The distribution of an entry, or an InputError that names the key at fault. A `unit` is passed over."""
    common = ("law", "unit") if depth == 0 else ("law",)
    with np.errstate(all="ignore"):
        if "law" in entry:
            name = _name(as_text(entry["law"], "law"))
            check_keys(entry, (*common, *_own_keys(name), *MODIFIERS), f"The {name} distribution")
            law = _family_from(name, entry) if name in LAWS else _rescaled_from(name, entry, depth)
        elif "of" in entry and "n" not in entry:
            check_keys(entry, (*common[1:], "of", *MODIFIERS), "An entry with of in place of the key law")
            law = _inner_from(entry, depth)
        else:
            every = dict.fromkeys(key for name in (*LAWS, "Empirical", "Maximum") for key in _own_keys(name))
            check_keys(entry, (*common, "value", *every, *MODIFIERS), "It")
            raise InputError(
                'It has no distribution. Add one, such as law = "Normal", or give a constant its value.'
            )
        for wrap, keys in _WRAPPERS.items():
            if numbers := {name: as_parameter(entry[key], key) for name, key in keys.items() if key in entry}:
                law = wrap(law, **numbers)
    return law


def _name(written: str) -> str:
    name = family_named(written) or written.strip().capitalize()
    if name not in (known := (*LAWS, "Empirical", "Maximum")):
        mend = suggestion(written, known)
        mend = f"Choose from {', '.join(known)}." if mend.startswith("Choose") else mend
        raise InputError(f"There is no distribution {quoted(written)}. {mend}")
    return name


def _require(name: str, entry: Mapping[str, Any], *keys: str) -> None:
    for key in keys:
        if key not in entry:
            raise InputError(f"The {name} distribution needs the key {key!r}. Add it.")


def _inner_from(entry: Mapping[str, Any], depth: int) -> Distribution:
    if depth >= MAX_NESTING:
        raise InputError(f"Entries are nested more than {MAX_NESTING} deep. Combine their steps instead.")
    if not isinstance(entry["of"], Mapping):
        raise InputError('of must be a distribution, as in of = { law = "Normal", mean = 10, std = 2 }.')
    return law_from(entry["of"], depth + 1)


def _rescaled_from(name: str, entry: Mapping[str, Any], depth: int) -> Distribution:
    moments = {key: as_number(entry[key], key) for key in _MOMENTS if key in entry}
    if name == "Empirical":
        _require(name, entry, "values")
        return Empirical(as_numbers(entry["values"], "values")).replace(**moments)
    _require(name, entry, "of", "n")
    law = Maximum(_inner_from(entry, depth), as_parameter(entry["n"], "n"))
    return law.replace(**moments) if moments else law


def _bounds(value: object) -> tuple[Any, ...]:
    if isinstance(value, list | tuple) and len(value) == 2 and any(isinstance(x, str) for x in value):
        return tuple(as_parameter(each, "An item of bounds") for each in value)
    return checked_bounds(as_numbers(value, "bounds"))


def _family_from(name: str, entry: Mapping[str, Any]) -> Distribution:
    keys = KEYS[name]
    given: Entry = {
        key: _bounds(entry[key]) if key == "bounds" else as_parameter(entry[key], key)
        for key in _own_keys(name)
        if key in entry
    }
    native = [key for key in given if key not in (*_MOMENTS, *_FRACTILE, *keys.shape)]
    if native:
        _keep_one(native, [key for key in given if key not in (*native, *keys.native)])
        if "bounds" in native:
            _keep_one(["bounds"], [key for key in "ab" if key in given])
            given["a"], given["b"] = given.pop("bounds")
        _require(name, given, *(key for key in keys.native if key not in ("bounds", "mode")))
        return native_maker(name)(**given)
    by_fractile = [key for key in _FRACTILE if key in given]
    _keep_one(by_fractile, ["mean"] * ("mean" in given))
    _require(name, given, *(_FRACTILE if by_fractile else ["mean"]))
    if keys.has_spread and sum(key in given for key in _SPREADS) != 1:
        raise InputError(
            f"Give exactly one of std and cov beside the {'fractile' if by_fractile else 'mean'}."
        )
    if by_fractile:
        return LAWS[name].from_fractile(given.pop("characteristic"), **given)
    return LAWS[name](**given)


def _keep_one(first: list[str], second: list[str]) -> None:
    if first and second:
        raise InputError(f"It has both {first[0]} and {second[0]}, which may disagree. Keep one.")


def _call_of(law: Any) -> tuple[Any, Entry]:
    """What makes it, and from which arguments; of a family's, only the shape keywords."""
    if isinstance(law, Conditional):
        return law.make, law.arguments
    is_plain_maximum = type(law) is Maximum and law == maximum_of(law.of, law.n)
    return maximum_of if is_plain_maximum else type(law), options_of(law)


def entry_of(law: Distribution, depth: int = 0) -> Entry:
    """The entry from which `law_from` gives an equal distribution. Its doubts are not part of it."""
    if law.shape:
        raise InputError("Some of its parameters are arrays. Give single numbers.")
    if depth > MAX_NESTING:
        raise InputError(f"It is nested more than {MAX_NESTING} deep. Combine its steps instead.")
    inner: Any = law
    modifiers: Entry = {}
    for wrap, keys in reversed(_WRAPPERS.items()):
        make, arguments = _call_of(inner)
        if make is wrap:
            own = {key: arguments[name] for name, key in keys.items() if arguments.get(name) is not None}
            inner, modifiers = inner.of, own | modifiers
    make, arguments = _call_of(inner)
    if make in _WRAPPERS:
        entry = {"of": entry_of(inner, depth + 1)}
    elif isinstance(inner, Conditional):
        name = getattr(make, "__self__", make).__name__
        entry = {"law": name} | {
            "characteristic" if key == "value" else key: x for key, x in arguments.items()
        }
    elif make in (Empirical, Maximum):
        entry = by_moments(inner)
    else:
        entry = _as_typed(inner)
    if entry.get("law") not in (None, "Empirical", "Maximum", *LAWS):
        raise _foreign(inner)
    if make is Maximum:
        entry["of"] = entry_of(inner.of, depth + 1)
    return {key: list(x) if isinstance(x, tuple) else x for key, x in (entry | modifiers).items()}


def _foreign(law: Distribution) -> InputError:
    if isinstance(law, Updated):
        return InputError(
            "It was updated by evidence, which a problem file cannot hold. Save the problem with the prior, "
            "and update it again after loading."
        )
    return InputError(
        f"{quoted(law)} is not one that a problem file can hold. Use one of {', '.join(LAWS)} or Empirical."
    )


def by_moments(law: Any) -> Entry:
    """A family member, a sample or a maximum by its mean and spread, where they say anything."""
    kind, options = type(law), options_of(law)
    moments = {"mean": law.mean} if kind is Exponential else {"mean": law.mean, law.given: law.spread}
    if kind in (Empirical, Maximum) and law == kind(**options):
        moments = {}
    return {"law": kind.__name__, **moments, **options}


def _rounded(value: Any) -> Any:
    return value if isinstance(value, tuple) else float(f"{value:.9g}")


def _as_typed(law: Distribution) -> Entry:
    """In the first form whose numbers are short and give it back exactly: the one typed, most likely."""
    name = type(law).__name__
    if LAWS.get(name) is not type(law):
        raise _foreign(law)
    if not law.has_moments:
        return {"law": name, **native_of(law)}
    entry = by_moments(law)
    if all(x == _rounded(x) for key, x in entry.items() if key != "law") or law.std == 0:
        return entry
    native = {key: _rounded(x) for key, x in native_of(law).items()}
    rest = {key: x for key, x in entry.items() if key not in ("law", "mean")}
    forms = [native] * bool(native) + [
        {"characteristic": _rounded(x), "fractile": p, **rest}
        for p, x in zip(_USUAL_FRACTILES, law.ppf(_USUAL_FRACTILES), strict=True)
        if abs(x - _rounded(x)) < 1e-13 * abs(x) and x != law.mean
    ]
    for form in forms:
        with suppress(InputError):
            if law_from({"law": name, **form}) == law:
                return {"law": name, **form}
    return entry


def describe(law: Distribution) -> str:
    """Its kind in words, such as "Gumbel, present 30 % of the time". Any distribution has some."""
    given = f", given {', '.join(law.names)}" if isinstance(law, Conditional) else ""
    return _words(law) + given


def _words(law: Any) -> str:
    make, arguments = _call_of(law)
    text = {key: f"{x:g}" if isinstance(x, float) else x for key, x in arguments.items()}

    def number(key: str) -> str:
        return text[key].replace("-", "−") if isinstance(text[key], str) else "several values"

    if make is Shifted:
        step = f"shifted by {number('by')}"
    elif make is Truncated:
        sides = (("low", "below"), ("high", "above"))
        step = "truncated " + " and ".join(
            f"{word} {number(key)}" for key, word in sides if arguments.get(key) is not None
        )
    elif make in (maximum_of, Maximum):
        step = f"maximum over {number('n')} periods"
    elif make is Present:
        p = arguments["probability"]
        step = (
            f"present {100 * p:g} % of the time"
            if isinstance(p, float)
            else f"present with probability {number('probability')}"
        )
    elif make is Updated:
        return f"{_words(law.prior)}, updated by {law.evidence.kind}"
    elif make is ScipyLaw:
        return f"SciPy's {law.frozen.dist.name}"
    else:
        name = getattr(make, "__self__", make).__name__
        return KEYS[name].label if name in KEYS else name.lstrip("_")
    return f"{_words(law.of)}, {step}"
