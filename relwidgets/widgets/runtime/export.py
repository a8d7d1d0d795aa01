"""Results as CSV, and problems as Python."""

from __future__ import annotations

import csv
import inspect
import io
import math
import re
import textwrap
from collections.abc import Iterable
from contextlib import suppress
from numbers import Real
from typing import Any

from relwidgets.model.distributions.families import LAWS
from relwidgets.model.problem import Problem

from .markup import flat
from .parts import Record

_LAW_CALL = re.compile(rf"\b({'|'.join([*LAWS, 'Empirical'])})\(")
_IMPORTS = {"scipy.": "import scipy.stats", "Maximum(": "from relwidgets.data import Maximum"}


def csv_text(records: Iterable[Record]) -> str:
    """One tidy table. The byte-order mark tells a spreadsheet that β is UTF-8."""
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)  # quoted, so that a ; in text splits nothing
    writer.writerow(Record._fields)
    writer.writerows(map(_cell, record) for record in records)
    return "\ufeff" + out.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, Real) and not isinstance(value, bool):
        return (value if isinstance(value, int) else float(value)) if math.isfinite(value) else ""
    text = "" if value is None else flat(value)
    # A spreadsheet would run these as formulas.
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") or text[:1] in tuple("\t\r") else text


def problem_code(problem: Problem, *lines: str) -> str:
    """Python that builds `problem`, followed by `lines`: by default, FORM and its check.

    All text goes through repr, so it stays text.
    """
    head = ["import relwidgets as rw"]
    g = problem.limit_state
    limit_state, definition = (repr(g), []) if isinstance(g, str) else _function_code(g)
    values = {name: _LAW_CALL.sub(r"rw.\1(", repr(value)) for name, value in problem.variables.items()}
    head += [line for sign, line in _IMPORTS.items() if any(sign in code for code in values.values())]
    variables = [f"        {name!r}: {code}," for name, code in values.items()]
    defaults = {"correlation": {}, "correlation_kind": "pearson", "units": {}, "title": ""}
    options = [
        f"    {name}={value!r}," for name in defaults if (value := getattr(problem, name)) != defaults[name]
    ]
    ending = lines or ("result = rw.form(problem)", "print(result)", "print(rw.assess(problem, seed=1))")
    doubts = [line for doubt in problem.doubts for line in _comment(f"In doubt: {doubt}")]
    body = [
        "",
        *doubts,
        "problem = rw.Problem(",
        f"    {limit_state},",
        "    {",
        *variables,
        "    },",
        *options,
        ")",
    ]
    return "\n".join([*head, *definition, *body, *ending]) + "\n"


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap("".join(c if c.isprintable() else " " for c in text), 100)]


def _function_code(function: Any) -> tuple[str, list[str]]:
    """A name for the function, and the lines that define it."""
    name = getattr(function, "__name__", "")
    if name.isidentifier() and (getattr(function, "__module__", None) or "").startswith("relwidgets."):
        return name, [f"from {function.__module__} import {name}"]
    with suppress(OSError, TypeError):
        source = textwrap.dedent(inspect.getsource(function))
        if name.isidentifier():
            return name, ["", "# Whatever this function uses must be defined first.", source.rstrip()]
    return "limit_state", ["", "# limit_state is your own function; define it first."]
