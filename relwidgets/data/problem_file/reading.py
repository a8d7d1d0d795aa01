"""From a file to its problem, with a hint for each usual slip."""

import re
import tomllib
from typing import Any

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets.data.source import Source, check_size, decode, quoted, read_source
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.limit_state.hints import NUMBERS
from relwidgets.model.problem import MAX_VARIABLES, Problem

from . import rules
from .entries import law_from
from .rules import MAX_PROBLEM_BYTES, VERSIONS
from .values import TOP_KEYS, as_number, as_table, as_text, check_keys

# A list such as [31,5, 29,8], in which only some commas have a space after them.
_MIXED_COMMAS = re.compile(r"(?:[\[,]\s*[+-]?)([0-9]+,[0-9]+),\s+[+-]?[0-9]")
_SYNTAX_HINTS = (
    (r"[\u00a0\u202f\u200b]", "The line has a no-break or invisible space. Type its spaces again."),
    (r"^```", "Remove the lines of backticks."),
    (r"[“”„‘’«»]", 'Use straight quotes, ".'),
    (r"=\s*[+-]?\d+,\d", NUMBERS),
    (r"=\s*[+-]?(\.\d|\d+\.(?!\d))", "Write a digit on each side of the point, as in 0.5."),
    (r"^[^=\"#]*[^\x00-\x7f]", 'Put quotes around a name that has other than Latin letters, as in "χ".'),
    (r"=\s*[^\W\d]", 'Put quotes around text, as in law = "Normal".'),
)


def load(source: Source) -> Problem:
    """Read a problem from a problem file, written by `save` or in an editor. Nothing in it is run as code.

    Parameters
    ----------
    source : path, bytes or open file
        TOML in UTF-8 or UTF-16, of at most 1 MB, 500 variables and 2,000 correlations.

    Returns
    -------
    Problem
        With its units and title, and any doubts that the file records or raises.

    Raises
    ------
    InputError
        If the file cannot be read, or a key or a value is wrong. The message says which, and how to fix it.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import relwidgets as rw
    >>> text = '''
    ... format_version = 1
    ... limit_state = "R - E"
    ... [variables]
    ... R = { law = "Normal", mean = 30, std = 4, unit = "kN" }
    ... E = { law = "Normal", mean = 15, std = 3, unit = "kN" }
    ... '''
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "rod.toml")
    ...     _ = path.write_text(text, encoding="utf-8")
    ...     rod = rw.load(path)
    >>> print(f"{rw.form(rod).beta:.2f}")
    3.00
    """
    return loads(read_source(source, MAX_PROBLEM_BYTES))


def loads(content: str | bytes) -> Problem:
    """Read a problem from the content of a problem file, as `load` does from its path.

    Parameters
    ----------
    content : str or bytes
        TOML, such as `dumps` gives.

    Examples
    --------
    >>> from relwidgets.data import loads
    >>> rod = loads('''
    ... format_version = 1
    ... limit_state = "R - 15"
    ... variables.R = { law = "Lognormal", mean = 30, cov = 0.1 }
    ... ''')
    >>> rod.variables["R"]
    Lognormal(30.0, cov=0.1)
    """
    if not isinstance(content, str | bytes | bytearray | memoryview):
        raise InputError(f"Give the text or the bytes of a problem file, not {quoted(content)}.")
    check_size(len(content), MAX_PROBLEM_BYTES)
    text, guess = decode(content if isinstance(content, str) else bytes(content))
    if guess:
        raise InputError(
            "The file's encoding is not UTF-8, so its names are in doubt. Save it again as UTF-8."
        )
    document, doubts = _parsed(text), _doubts(text)
    version = document.get("format_version", VERSIONS[0])
    if as_number(version, "format_version") not in VERSIONS:
        raise InputError(
            f"The file has format_version {quoted(version)}, but this relwidgets reads versions "
            f"{VERSIONS[0]} to {VERSIONS[-1]}. Upgrade relwidgets, or correct the number."
        )
    check_keys(document, TOP_KEYS, "The file")
    for key, example in (("format_version", "1"), ("limit_state", '"R - E"')):
        if key not in document:
            raise InputError(f"The file has no {key}. Add a line such as {key} = {example} at its top.")
    entries = as_table(document.get("variables", {}), "variables")
    if not 0 < len(entries) <= MAX_VARIABLES:
        raise InputError(
            f"The file has {len(entries)} variables. Give 1 to {MAX_VARIABLES}, each as [variables.NAME]."
        )
    variables, units = {}, {}
    for name, entry in entries.items():
        if name in TOP_KEYS and isinstance(entry, str):
            raise InputError(f"{name} is among the variables. Move {name} to the top of the file.")
        try:
            variables[name], units[name] = _variable(entry)
        except InputError as error:
            raise InputError(f"Variable {quoted(name)}: {error}") from None
        if isinstance(law := variables[name], Distribution):
            own = () if rules.SETTLED.format(name) in text.replace("\r", "") else law.doubts
            variables[name] = law.without_doubts().with_doubts(*(doubts.get(name) or own))
    problem = Problem(
        as_text(document["limit_state"], "limit_state"),
        variables,
        _pairs(as_table(document.get("correlation", {}), "correlation")),
        correlation_kind=as_text(document.get("correlation_kind", "pearson"), "correlation_kind").casefold(),
        units=units,
        title=as_text(document.get("title", ""), "title"),
    )
    return problem.with_doubts(*doubts.get("", ()))


def _doubts(text: str) -> dict[str, list[Doubt]]:
    """By the variable's name, or under "" for the whole problem."""
    doubts: dict[str, list[Doubt]] = {}
    for name, doubt in rules.DOUBT.findall(text):
        doubts.setdefault(name, []).append(Doubt(doubt))
    for listed in re.findall(r"\bvalues\s*=\s*(\[[^\]]*)", text):
        if (pair := _MIXED_COMMAS.search(listed)) and not re.search(r",[0-9]+,[0-9]", listed):
            mend = "If it is one, write it with a decimal point; if not, put a space after the comma."
            doubts.setdefault("", []).append(Doubt(f"In the file, {pair[1]} was read as two values. {mend}"))
    return doubts


def _parsed(text: str) -> dict[str, Any]:
    if rules.LONG_DOTTED_KEY.search(text):
        raise InputError("The file has a key with twenty dots or more. Check that it is a problem file.")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = re.search(r"\(at line (\d+),", str(error))
        line = text.rstrip().split("\n")[: int(place[1]) if place else None][-1].strip()[:200]
        hints = (hint for pattern, hint in _SYNTAX_HINTS if re.search(pattern, line))
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)[:120]
        mend = next(hints, "Correct that line.")
        raise InputError(f"The file is not valid TOML: {cause}, near {quoted(line, 60)}. {mend}") from None


def _variable(entry: object) -> tuple[Distribution | float, str]:
    if not isinstance(entry, dict):
        return as_number(entry, "Its value"), ""
    unit = as_text(entry.get("unit", ""), "unit")
    if "value" in entry and "law" not in entry:
        check_keys(entry, ("value", "unit"), "A constant")
        return as_number(entry["value"], "value"), unit
    return law_from(entry), unit


def _pairs(table: dict[str, Any]) -> dict[tuple[str, str], float]:
    pairs = {}
    for first, partners in table.items():
        if not isinstance(partners, dict):
            if first in TOP_KEYS or first == "kind":
                key = first if first in TOP_KEYS else "correlation_kind"
                raise InputError(
                    f"{first} is under [correlation]. Write {key} at the top of the file instead."
                )
            raise InputError(f"The correlation {quoted(first)} must name two variables, as in R.E = 0.3.")
        for second, rho in partners.items():
            pairs[first, second] = as_number(rho, f"The correlation of {quoted(first)} and {quoted(second)}")
    rules.check_pair_count(len(pairs))
    return pairs
