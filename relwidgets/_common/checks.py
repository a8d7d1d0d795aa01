"""Checks of what a caller gives. Each returns the value in the form wanted, or raises an `InputError`."""

import math
import reprlib
from collections.abc import Collection
from typing import Any

import numpy as np

from .arrays import Array, Values, read_only
from .errors import InputError, suggestion


def _out_of_range(holds: Values, message: str) -> InputError:
    error = InputError(message)
    vars(error)["holds"] = holds
    return error


def sound_rows(error: InputError) -> Values:
    """Which rows of a batch passed the check that raised this; plainly False if it was not about rows."""
    return vars(error).get("holds", False)


def finite(value: object, what: str) -> Values:
    """`value` as a float or a read-only array of floats, all of them finite."""
    if isinstance(value, float | int) and abs(value) < 1e308:
        return float(value)
    try:
        if np.asarray(value).dtype.kind not in "fiubO":
            raise TypeError
        array = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be a number, not {reprlib.repr(value)}.") from None
    if array.size == 0:
        raise InputError(f"{what} is an empty array. Give at least one value.")
    if not (holds := np.isfinite(array)).all():
        raise _out_of_range(holds, f"{what} must be a finite number, not {reprlib.repr(value)}.")
    return read_only(array) if array.ndim else float(array)


def positive(value: object, what: str) -> Values:
    checked = finite(value, what)
    require(checked > 0, checked, f"{what} is {{}}. It must be positive.")
    return checked


def floats(value: object, what: str) -> Array:
    """`value` as an array of floats, which may be infinite or NaN."""
    try:
        return np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be a number, not {reprlib.repr(value)}.") from None


def require(holds: Values, value: Values, message: str) -> None:
    """Refuse unless `holds` everywhere; `{}` in the message becomes the first offending value."""
    if holds is True or np.all(holds):
        return
    failed, offenders = np.broadcast_arrays(~np.asarray(holds), value)
    raise _out_of_range(holds, message.replace("{}", f"{offenders[failed].flat[0]:g}"))


def count(value: object, what: str, low: int, high: float = math.inf) -> int:
    """`value` as a whole number within limits; 1e6 is accepted for 1000000."""
    number = finite(value, what)
    if isinstance(number, np.ndarray) or number != int(number) or not low <= number <= high:
        limits = f"from {low:,} to {high:,.0f}" if high < math.inf else f"of at least {low:,}"
        raise InputError(f"{what} must be a whole number {limits}, not {reprlib.repr(value)}.")
    return int(number)


def probability(value: object, what: str) -> Values:
    checked = finite(value, what)
    require((checked > 0) & (checked < 1), checked, f"{what} is {{}}. It must lie above 0 and below 1.")
    return checked


def fraction(value: object, what: str) -> Values:
    """A share that is not above 1, with a hint for one that was typed in per cent."""
    checked = finite(value, what)
    for typed in np.extract((checked > 1) & (checked <= 100), checked)[:1]:
        require(checked <= 1, typed, f"{what} is {{}}. For {typed:g} %, give {typed / 100:g}.")
    return between(checked, what, 0, 1)


def single(value: object, what: str) -> float:
    number = finite(value, what)
    if isinstance(number, np.ndarray):
        raise InputError(f"{what} is an array. Give one number.")
    return number


def one_positive(value: object, what: str) -> float:
    return float(positive(single(value, what), what))


def between(value: object, what: str, low: float, high: float) -> Values:
    """One number or an array, from `low` to `high` inclusive."""
    checked = finite(value, what)
    message = f"{what} is {{}}. Give a value from {low:g} to {high:g}."
    require((checked >= low) & (checked <= high), checked, message)
    return checked


def within(value: object, what: str, low: float, high: float) -> float:
    """`between`, for one number only."""
    return float(between(single(value, what), what, low, high))


def counts(value: object, what: str, low: int, high: int) -> Values:
    """One whole number or an array of them, as floats."""
    checked = finite(value, what)
    holds = (checked >= low) & (checked <= high) & (checked % 1 == 0)
    require(holds, checked, f"{what} is {{}}. Give a whole number from {low} to {high:,}.")
    return checked


def one_of(name: Any, known: Collection[str], what: str) -> str:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"There is no {what} {name!r}. {suggestion(name, known)}")
    return name
