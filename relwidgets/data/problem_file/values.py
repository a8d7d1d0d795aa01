"""The keys and values of a TOML table, with a hint for each usual slip."""

from collections.abc import Mapping
from numbers import Real
from typing import Any, cast

from relwidgets._common.errors import InputError, suggestion
from relwidgets.data.source import quoted
from relwidgets.model.distributions.conditional import is_formula

TOP_KEYS = ("format_version", "title", "limit_state", "correlation_kind", "variables", "correlation")
# Words that people write for a key, but that do not look like it.
_OTHER_WORDS = {
    **dict.fromkeys(("distribution", "dist", "type"), "law"),
    **dict.fromkeys(("sigma", "sd", "stdev", "stddev", "standard_deviation"), "std"),
    **dict.fromkeys(("mu", "average"), "mean"),
    **dict.fromkeys(("g", "formula", "expression"), "limit_state"),
    **dict.fromkeys(("min", "max", "low", "high", "lower", "upper"), "bounds"),
    "location": "loc",
    **dict.fromkeys(("xi", "ξ"), "shape"),
    **dict.fromkeys(("nu", "ν", "dof"), "df"),
    **dict.fromkeys(("quantile", "percentile"), "fractile"),
    **dict.fromkeys(("char", "characteristic_value"), "characteristic"),
    "years": "periods",
    "probability": "present",
    "offset": "shift",
    "skew": "skewness",
    "lambda": "rate",
    "version": "format_version",
    **dict.fromkeys(("v", "cv"), "cov"),
    "name": "title",
    "constants": "variables",
}
# Only for a normal distribution are these the mean and the std.
_GREEK_MOMENTS = ("mu", "sigma")
_OWN_MOMENTS = "mean, std and cov are those of the variable itself, so convert any other parameter."


def check_keys(table: Mapping[str, Any], known: tuple[str, ...], owner: str) -> None:
    for key in table:
        if key in known:
            continue
        meant = _OTHER_WORDS.get(key.casefold(), key)
        if key.casefold() in _GREEK_MOMENTS and str(table.get("law")).strip().casefold() != "normal":
            meant = key
        if meant == "bounds" and meant not in known:
            meant = "truncate_low" if key.casefold() in ("min", "low", "lower") else "truncate_high"
        mend = suggestion(meant if meant in known else key, known)
        if key.casefold() in ("bounds", "truncate", "truncated") and "truncate_low" in known:
            mend = "To truncate it, give truncate_low, truncate_high or both."
        if "mean" in known and mend.startswith("Choose"):
            mend = f"Choose from {', '.join(known)}. {_OWN_MOMENTS}"
        if key in TOP_KEYS:
            mend = "Move it to the top of the file, above the first [section]."
        raise InputError(f"{owner} takes no key {quoted(key)}. {mend}")


def as_table(value: object, key: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{key} is {quoted(value)}, but must be a section of its own, such as [{key}].")
    return value


def as_text(value: object, key: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{key} is {quoted(value)}, but must be text. Put it in quotes.")
    return value


def as_number(value: object, key: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not -1e308 < cast(float, value) < 1e308:
        raise InputError(f"{key} is {quoted(value)}. Write a finite number without quotes, such as 1.5.")
    return float(value)


def as_parameter(value: object, key: str) -> float | str:
    """A number, or a formula of other variables."""
    return value if is_formula(value) and isinstance(value, str) else as_number(value, key)


def as_numbers(value: object, key: str) -> list[float]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{key} is {quoted(value)}. Write numbers in brackets, such as [1.5, 2].")
    return [as_number(item, f"An item of {key}") for item in value]
