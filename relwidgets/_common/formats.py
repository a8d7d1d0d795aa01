"""Numbers as people read and type them."""

import math
import re
import sys
import unicodedata
from typing import TextIO

from .errors import InputError

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_TYPED = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_GROUPING_SPACE = re.compile(r"(?<=[0-9])[ \u00a0\u202f\u2009](?=[0-9]{3}(?![0-9]))")
_THOUSANDS_OR_DECIMAL = re.compile(r"([+-]?[1-9][0-9]{0,2})([.,])([0-9]{3})")
_POWER_OF_TEN = re.compile(" × 10([⁻⁰¹²³⁴-⁹]+)")
_RAISED = re.compile("[⁻⁰¹²³⁴-⁹]+")
_IN_ASCII = {"−": "-", "–": "-", "×": "x", "·": "*", "≤": "<=", "≥": ">=", "≈": "~", "√": "sqrt", "’": "'"}
_TIMES = ((86400, "days"), (3600, "hours"), (60, "minutes"), (1, "s"), (1e-3, "ms"))
MISSING = "–"


def superscript(number: int) -> str:
    return str(number).translate(_SUPERSCRIPTS)


def scientific(value: float, digits: int = 2) -> str:
    """3.3 × 10⁻⁶"""
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa} × 10{superscript(int(exponent))}".replace("-", "−")


def format_number(value: float, digits: int = 4) -> str:
    """A number with a real minus sign, or a dash for what is not finite.

    Parameters
    ----------
    value : float
        The number to print.
    digits : int
        Significant figures. Whole digits are never cut, and a power of ten gets at most three.

    Examples
    --------
    >>> format_number(-1.23456), format_number(2.5e-7)
    ('−1.235', '2.50 × 10⁻⁷')
    """
    if not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    if not 1e-3 <= abs(value) < 1e6:
        return scientific(value, min(digits, 3))
    text = f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"
    return text.replace("-", "−")


def format_exact(value: float) -> str:
    """An input with all the digits that were typed. More than ten were computed, and are cut to seven."""
    if float(f"{value:.10g}") != float(f"{value:.14g}"):
        value = float(f"{value:.7g}")
    digits = f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0")
    if math.isfinite(value) and value and not 1e-4 <= abs(value) < 1e6:
        return scientific(value, len(digits))
    return f"{value:z.12g}".replace("-", "−").replace("inf", "∞")


def format_fixed(
    value: float, decimals: int = 2, *, floor: float | None = None, ceiling: float | None = None
) -> str:
    """A number with a fixed number of decimals, as for β and α.

    Parameters
    ----------
    value : float
        The number to print.
    decimals : int
        Digits after the point.
    floor, ceiling : float, optional
        The ends of what the method resolves. A value at or past one is printed as that bound.

    Examples
    --------
    >>> format_fixed(-3.8), format_fixed(9.3, ceiling=8)
    ('−3.80', '> 8.00')
    """
    if floor is not None and value <= floor:
        return f"< {format_fixed(floor, decimals)}"
    if ceiling is not None and value >= ceiling:
        return f"> {format_fixed(ceiling, decimals)}"
    if not abs(value) < 1e6:
        return format_number(value)
    return f"{value:z.{decimals}f}".replace("-", "−")


def format_probability(
    value: float, digits: int = 2, *, floor: float = 0.0, ceiling: float | None = None
) -> str:
    """A probability that never looks like 0 or 1 merely through rounding.

    Parameters
    ----------
    value : float
        The number to print.
    digits : int
        Significant figures.
    floor, ceiling : float, optional
        The ends of what the method resolves. A value past one is printed as that bound.
        The floor is never below 1e-300.

    Examples
    --------
    >>> format_probability(7.23e-5), format_probability(3e-12, floor=1e-8)
    ('7.2 × 10⁻⁵', '< 10⁻⁸')
    """
    if not math.isfinite(value):
        return MISSING
    if value < (floor := max(floor, 1e-300)):
        mantissa, exponent = f"{floor:.9e}".split("e")
        is_power = float(mantissa) == 1 and floor < 0.01
        return f"< 10{superscript(int(exponent))}" if is_power else f"< {format_probability(floor, digits)}"
    if ceiling is not None and value > ceiling:
        return f"> {ceiling:.3f}" if 0.99 < ceiling < 0.9995 else f"> {format_probability(ceiling, digits)}"
    if value < 0.01:
        return scientific(value, digits)
    if value >= 1:
        return "1"
    if value > 0.9999:
        return f"1 − {scientific(1 - value, digits)}"
    if value > 0.99:
        return f"{value:.4f}"
    return f"{value:#.{max(digits, 2) if value > 0.9 else digits}g}"


def format_duration(seconds: float) -> str:
    """An estimate, to two digits."""
    size, unit = next(((size, unit) for size, unit in _TIMES if seconds >= 2 * size), _TIMES[-1])
    return f"{float(f'{seconds / size:.2g}'):,.10g} {unit}"


def stated(name: str, text: str) -> str:
    """As in "β = 3.80", or "β > 8.00" where the text is a bound."""
    return f"{name} {text}" if text.startswith(("<", ">")) else f"{name} = {text}"


def printable(text: str, file: TextIO | None = None) -> str:
    """The text, with its symbols spelt out if the file or the standard output could not take them.

    A pipe on Windows is such a file.
    """
    encoding = getattr(file or sys.stdout, "encoding", None) or "utf-8"

    def fits(part: str) -> bool:
        return part.encode(encoding, "replace").decode(encoding) == part

    if fits(text):
        return text
    text = _POWER_OF_TEN.sub(lambda power: "e" + unicodedata.normalize("NFKC", power[1]), text)
    text = _RAISED.sub(lambda power: "^" + unicodedata.normalize("NFKC", power[0]), text)
    return "".join(character if fits(character) else _spelt_out(character) for character in text)


def _spelt_out(character: str) -> str:
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        letter = greek[2].replace("LAMDA", "LAMBDA")
        return letter.lower() if greek[1] == "SMALL" else letter.title()
    plain = _IN_ASCII.get(character) or unicodedata.normalize("NFKC", character)
    return plain.encode("ascii", "backslashreplace").decode()


def parse_number(text: str, *, replacing: float | None = None) -> float:
    """One typed number, with a decimal point or a decimal comma.

    A mark before exactly three digits may also set off thousands. Where the number is `replacing` another,
    such a comma is refused, and so is such a point if thousands would be nearer to the old number.
    Without it only ",000" is refused, since the text may be stored in a link that must keep its meaning.
    """
    cleaned = _GROUPING_SPACE.sub("", text[:101].strip().replace("−", "-"))
    if len(text) > 100 or not _TYPED.fullmatch(cleaned):
        raise InputError(f"{text[:40]!r} is not a number. Type one such as 1.5, 1,5 or 2e-3.")
    value = float(cleaned.replace(",", "."))
    if parts := _THOUSANDS_OR_DECIMAL.fullmatch(cleaned):
        whole, mark, rest = parts.groups()
        if replacing is None:
            is_unclear = mark + rest == ",000"
        else:
            is_unclear = mark == "," or abs(replacing) > math.sqrt(1000) * abs(value)
        if is_unclear:
            small = f"{value:g}" if rest.endswith("0") else f"{value:.4f}"
            raise InputError(f"{cleaned!r} could be {small} or {whole}{rest}. Type the one that you mean.")
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large. Numbers end at about 1e308.")
    return value
