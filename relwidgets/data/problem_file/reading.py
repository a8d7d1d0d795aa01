"""From a file to its problem, with a hint for each usual slip."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any

import numpy as np

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError, suggestion
from relwidgets.data.source import Source, check_size, decode, quoted, read_source
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.empirical import Empirical
from relwidgets.model.distributions.families import LAWS, Gumbel, Uniform, checked_bounds
from relwidgets.model.distributions.maximum import Maximum
from relwidgets.model.limit_state.hints import NUMBERS
from relwidgets.model.problem import MAX_VARIABLES, Problem

from . import rules
from .rules import MAX_NESTING, MAX_PROBLEM_BYTES, VERSION

_TOP_KEYS = ("format_version", "title", "limit_state", "correlation_kind", "variables", "correlation")
_MOMENTS = ("mean", "std", "cov")
_LAW_KEYS = dict.fromkeys(LAWS, _MOMENTS) | {
    "Gumbel": (*_MOMENTS, "loc", "scale"),
    "Beta": (*_MOMENTS, "bounds"),
    "Uniform": (*_MOMENTS, "bounds"),
    "Exponential": ("mean",),
    "Empirical": ("values", *_MOMENTS),
    "Maximum": ("n", "of", *_MOMENTS),
}
# Words that people write for a key, but that do not look like it.
_OTHER_WORDS = {
    **dict.fromkeys(("distribution", "dist", "type"), "law"),
    **dict.fromkeys(("sigma", "sd", "stdev", "stddev", "standard_deviation"), "std"),
    **dict.fromkeys(("mu", "average"), "mean"),
    **dict.fromkeys(("g", "formula", "expression"), "limit_state"),
    **dict.fromkeys(("min", "max", "low", "high", "lower", "upper"), "bounds"),
    "version": "format_version",
    **dict.fromkeys(("v", "cv"), "cov"),
    "name": "title",
    "constants": "variables",
}
# Only for a normal distribution are these the mean and the std.
_GREEK_MOMENTS = ("mu", "sigma")
_OWN_MOMENTS = "mean, std and cov are those of the variable itself, so convert any other parameter."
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
    version = document.get("format_version", VERSION)
    if _number(version, "format_version") != VERSION:
        raise InputError(
            f"The file has format_version {quoted(version)}, but this relwidgets reads version {VERSION}. "
            "Upgrade relwidgets, or correct the number."
        )
    _check_keys(document, _TOP_KEYS, "The file")
    for key, example in (("format_version", "1"), ("limit_state", '"R - E"')):
        if key not in document:
            raise InputError(f"The file has no {key}. Add a line such as {key} = {example} at its top.")
    entries = _table(document.get("variables", {}), "variables")
    if not 0 < len(entries) <= MAX_VARIABLES:
        raise InputError(
            f"The file has {len(entries)} variables. Give 1 to {MAX_VARIABLES}, each as [variables.NAME]."
        )
    variables, units = {}, {}
    for name, entry in entries.items():
        if name in _TOP_KEYS and isinstance(entry, str):
            raise InputError(f"{name} is among the variables. Move {name} to the top of the file.")
        try:
            variables[name], units[name] = _variable(entry)
        except InputError as error:
            raise InputError(f"Variable {quoted(name)}: {error}") from None
        if isinstance(law := variables[name], Distribution):
            own = () if rules.SETTLED.format(name) in text.replace("\r", "") else law.doubts
            variables[name] = law.without_doubts().with_doubts(*(doubts.get(name) or own))
    problem = Problem(
        _text(document["limit_state"], "limit_state"),
        variables,
        _pairs(_table(document.get("correlation", {}), "correlation")),
        correlation_kind=_text(document.get("correlation_kind", "pearson"), "correlation_kind").casefold(),
        units=units,
        title=_text(document.get("title", ""), "title"),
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


def _check_keys(table: Mapping[str, Any], known: tuple[str, ...], owner: str) -> None:
    for key in table:
        if key in known:
            continue
        meant = _OTHER_WORDS.get(key.casefold(), key)
        if key.casefold() in _GREEK_MOMENTS and str(table.get("law")).strip().casefold() != "normal":
            meant = key
        mend = suggestion(meant if meant in known else key, known)
        if "mean" in known and mend.startswith("Choose"):
            mend = f"{mend} {_OWN_MOMENTS}"
        if key in _TOP_KEYS:
            mend = "Move it to the top of the file, above the first [section]."
        raise InputError(f"{owner} takes no key {quoted(key)}. {mend}")


def _table(value: object, key: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{key} is {quoted(value)}, but must be a section of its own, such as [{key}].")
    return value


def _text(value: object, key: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{key} is {quoted(value)}, but must be text. Put it in quotes.")
    return value


def _number(value: object, key: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e308:
        raise InputError(f"{key} is {quoted(value)}. Write a finite number without quotes, such as 1.5.")
    return float(value)


def _numbers(value: object, key: str) -> list[float]:
    if not isinstance(value, list):
        raise InputError(f"{key} is {quoted(value)}. Write numbers in brackets, such as [1.5, 2].")
    return [_number(item, f"An item of {key}") for item in value]


def _variable(entry: object) -> tuple[Distribution | float, str]:
    if not isinstance(entry, dict):
        return _number(entry, "Its value"), ""
    unit = _text(entry.get("unit", ""), "unit")
    if "value" in entry and "law" not in entry:
        _check_keys(entry, ("value", "unit"), "A constant")
        return _number(entry["value"], "value"), unit
    with np.errstate(all="ignore"):
        return _law(entry, ("law", "unit"), 0), unit


def _law(entry: dict[str, Any], common: tuple[str, ...], depth: int) -> Distribution:
    if "law" not in entry:
        every = dict.fromkeys(key for keys in _LAW_KEYS.values() for key in keys)
        _check_keys(entry, (*common, "value", *every), "It")
        raise InputError('It has no law. Add one, such as law = "Normal", or give a constant its value.')
    written = _text(entry["law"], "law")
    name = written.strip().capitalize()
    if name not in _LAW_KEYS:
        raise InputError(f"There is no law {quoted(written)}. {suggestion(written, _LAW_KEYS)}")
    _check_keys(entry, (*common, *_LAW_KEYS[name]), f"The {name} law")
    moments = {key: _number(entry[key], key) for key in _MOMENTS if key in entry}

    def needed(key: str) -> Any:
        if key not in entry:
            raise InputError(f"The {name} law needs the key {key!r}. Add it.")
        return entry[key]

    if name == "Empirical":
        return Empirical(_numbers(needed("values"), "values")).replace(**moments)
    if name == "Maximum":
        if depth >= MAX_NESTING:
            raise InputError(f"Maxima are nested more than {MAX_NESTING} deep. Multiply their n instead.")
        if not isinstance(needed("of"), dict):
            raise InputError('of must be a law, as in of = { law = "Normal", mean = 10, std = 2 }.')
        return Maximum(_law(entry["of"], ("law",), depth + 1), _number(needed("n"), "n")).replace(**moments)
    native = [key for key in ("loc", "scale", "bounds") if key in entry and name != "Beta"]
    if native and moments:
        raise InputError(f"It has both {native[0]} and {next(iter(moments))}, which may disagree. Keep one.")
    if native and name == "Gumbel":
        return Gumbel.from_params(loc=_number(needed("loc"), "loc"), scale=_number(needed("scale"), "scale"))
    options: dict[str, Any] = {}
    if "bounds" in entry:
        options["bounds"] = checked_bounds(_numbers(entry["bounds"], "bounds"))
    if native:
        return Uniform.between(*options["bounds"])
    needed("mean")
    if name != "Exponential" and len(moments) != 2:
        raise InputError("Give exactly one of std and cov beside the mean.")
    return LAWS[name](**moments, **options)


def _pairs(table: dict[str, Any]) -> dict[tuple[str, str], float]:
    pairs = {}
    for first, partners in table.items():
        if not isinstance(partners, dict):
            if first in _TOP_KEYS or first == "kind":
                key = first if first in _TOP_KEYS else "correlation_kind"
                raise InputError(
                    f"{first} is under [correlation]. Write {key} at the top of the file instead."
                )
            raise InputError(f"The correlation {quoted(first)} must name two variables, as in R.E = 0.3.")
        for second, rho in partners.items():
            pairs[first, second] = _number(rho, f"The correlation of {quoted(first)} and {quoted(second)}")
    rules.check_pair_count(len(pairs))
    return pairs
