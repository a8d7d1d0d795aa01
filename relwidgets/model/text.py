"""Numbers as people read and type them."""

import math
import re

from .errors import InputError

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_TYPED = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_GROUPING_SPACE = re.compile(r"(?<=[0-9])[ \u00a0\u202f\u2009](?=[0-9]{3}(?![0-9]))")
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9][0-9]{0,2},000")
MISSING = "–"


def superscript(number: int) -> str:
    return str(number).translate(_SUPERSCRIPTS)


def scientific(value: float, digits: int = 2) -> str:
    """3.3 × 10⁻⁶"""
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa} × 10{superscript(int(exponent))}".replace("-", "−")


def format_number(value: float, digits: int = 4) -> str:
    """`digits` significant figures, with a real minus sign and a dash for what is not finite."""
    if not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    if not 1e-3 <= abs(value) < 1e6:
        return scientific(value, min(digits, 3))
    text = f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"
    return text.replace("-", "−")


def format_fixed(value: float, decimals: int = 2) -> str:
    """A fixed number of decimals, as for β and α."""
    if not abs(value) < 1e6:
        return format_number(value)
    return f"{value:z.{decimals}f}".replace("-", "−")


def format_probability(value: float, digits: int = 2) -> str:
    """A probability that never looks like 0 or 1 merely through rounding."""
    if not math.isfinite(value):
        return MISSING
    if value < 1e-300:
        return "< 10⁻³⁰⁰"
    if value < 0.01:
        return scientific(value, digits)
    if value >= 1:
        return "1"
    if value > 0.9999:
        return f"1 − {scientific(1 - value, digits)}"
    if value > 0.99:
        return f"{value:.4f}"
    return f"{value:#.{max(digits, 2) if value > 0.9 else digits}g}"


def parse_number(text: str) -> float:
    """One typed number, with a decimal point or a decimal comma."""
    cleaned = _GROUPING_SPACE.sub("", text[:101].strip().replace("−", "-"))
    if len(text) > 100 or not _TYPED.fullmatch(cleaned):
        raise InputError(f"{text[:40]!r} is not a number. Type one such as 1.5, 1,5 or 2e-3.")
    if _THOUSANDS_OR_DECIMAL.fullmatch(cleaned):
        whole = cleaned.split(",")[0]
        raise InputError(f"{cleaned!r} could be {whole} or {whole}000. Type it without the comma.")
    value = float(cleaned.replace(",", "."))
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large. Numbers end at about 1e308.")
    return value
