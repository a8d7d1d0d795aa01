"""The checks on input that the engineering models share."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, Values, finite, read_only, require
from relwidgets._common.errors import InputError, suggestion
from relwidgets.model.distributions.empirical import as_floats


def probability(value: object, what: str) -> Values:
    checked = finite(value, what)
    require((checked > 0) & (checked < 1), checked, f"{what} is {{}}. It must lie above 0 and below 1.")
    return checked


def single(value: object, what: str) -> float:
    number = finite(value, what)
    if isinstance(number, np.ndarray):
        raise InputError(f"{what} is an array. Give one number.")
    return number


def within(value: object, what: str, low: float, high: float) -> float:
    number = single(value, what)
    require(low <= number <= high, number, f"{what} is {{}}. Give a value from {low:g} to {high:g}.")
    return number


def one_of(name: Any, known: Collection[str], what: str) -> str:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"There is no {what} {name!r}. {suggestion(name, known)}")
    return name


def series(values: object, what: str, least: int, most: int = 100_000) -> Array:
    """A column of measurements, such as "the failure loads". A fault is named by its row."""
    try:
        array = as_floats(values)
    except InputError as error:
        raise InputError(f"In {what}: {error}") from None
    if not least <= array.size <= most:
        raise InputError(f"Give from {least} to {most:,} values for {what}, not {array.size:,}.")
    if not np.isfinite(array).all():
        row = np.argmin(np.isfinite(array)) + 1
        raise InputError(f"Value {row} of {what} is missing or infinite. Fill it in, or remove its row.")
    return read_only(array)


def positive_series(values: object, what: str, least: int) -> Array:
    array = series(values, what, least)
    if array.size and array.min() <= 0:
        row = np.argmax(array <= 0)
        raise InputError(f"Value {row + 1} of {what} is {array[row]:g}. All must be positive.")
    return array
