"""The forms in which a row can give its distribution, and its options.

A field has the name of its key in an entry, except for the two bounds.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from relwidgets.data.problem_file.keys import KEYS, Key, native_of
from relwidgets.data.variable_words import CONSTANT
from relwidgets.model.distributions.base import Distribution, options_of

AS_GIVEN = "given"  # in the menu of families, for a distribution that is none of them
MOMENTS, CHARACTERISTIC, NATIVE = "mean", "characteristic", "native"
FORMS = {MOMENTS: "its mean", CHARACTERISTIC: "a fractile", NATIVE: "parameters"}
BOUNDS = {"low": "Lower bound", "high": "Upper bound"}
WITHOUT_SPREAD = [CONSTANT, *(name for name, keys in KEYS.items() if not keys.has_spread)]
_FRACTILE = {"characteristic": Key("Characteristic value", 1.0), "fractile": Key("Its fractile", 0.95)}


class Modifier(NamedTuple):
    label: str
    adding: str
    removing: str
    neutral: float | None  # the value that changes nothing


MODIFIERS = {
    "shift": Modifier("Shifted by", "Shift it", "Remove the shift", 0.0),
    "truncate_low": Modifier("Truncated below", "Truncate it below", "Remove the lower truncation", None),
    "truncate_high": Modifier("Truncated above", "Truncate it above", "Remove the upper truncation", None),
    "periods": Modifier(
        "New period ÷ old", "Change its reference period", "Remove the change of period", 1.0
    ),
    "present": Modifier("Probability present", "Present only at times", "Always present", 1.0),
}


def forms_of(kind: str) -> list[str]:
    return [MOMENTS, CHARACTERISTIC, *[NATIVE] * bool(KEYS[kind].native)] if kind in KEYS else [MOMENTS]


@cache
def keys_of(kind: str, form: str) -> Mapping[str, Key]:
    """The fields of a family in this form, apart from the mean and the spread."""
    if kind not in KEYS:
        return {}
    keys = dict(KEYS[kind].native if form == NATIVE else KEYS[kind].shape)
    if bounds := keys.pop("bounds", None):
        keys |= {
            field: Key(label, end) for (field, label), end in zip(BOUNDS.items(), bounds.start, strict=True)
        }
    return (_FRACTILE if form == CHARACTERISTIC else {}) | keys


def as_entry(kind: str, numbers: Mapping[str, Any]) -> dict[str, Any]:
    entry = {"law": kind} | {field: number for field, number in numbers.items() if field not in BOUNDS}
    return entry | ({"bounds": [numbers[field] for field in BOUNDS]} if "low" in numbers else {})


def as_fields(entry: Mapping[str, Any]) -> dict[str, Any]:
    numbers = {key: number for key, number in entry.items() if key not in ("law", "bounds")}
    return numbers | dict(zip(BOUNDS, entry.get("bounds", ()), strict=False))


def form_of_entry(entry: Mapping[str, Any]) -> str:
    return MOMENTS if "mean" in entry else CHARACTERISTIC if "characteristic" in entry else NATIVE


def numbers_of(law: Distribution, form: str) -> dict[str, Any]:
    """A family member's native parameters, or else its shape."""
    return as_fields(native_of(law) if form == NATIVE else options_of(law))
