"""The one writer of the code that "Show as Python" shows."""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import LAWS
from relwidgets.model.problem import Problem

_LAW_CALL = re.compile(rf"\b({'|'.join([*LAWS, 'Empirical'])})(?=[(.])|('[^']*')")  # not in a formula
_IMPORTS = {
    "scipy.": "import scipy.stats",
    "Maximum(": "from relwidgets.data import Maximum",
    "maximum_of(": "from relwidgets.data import maximum_of",
    "after_measurements(": "from relwidgets.engineering.existing_structure import after_measurements",
    "after_survival(": "from relwidgets.engineering.existing_structure import after_survival",
}


class Script:
    """Python code for "Show as Python", written line by line. `str(script)` is the text.

    It begins with `import relwidgets as rw` if a line uses `rw.`. Each method returns the script.

    Parameters
    ----------
    *imports : str
        Further import statements.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets import widgets as w
    >>> script = w.Script("from beams import check").call("result = check", span=6.0, q=rw.Normal(5, std=1))
    >>> print(script.add("print(result)"), end="")
    import relwidgets as rw
    from beams import check
    <BLANKLINE>
    result = check(
        span=6.0,
        q=rw.Normal(5.0, std=1.0),
    )
    print(result)
    """

    def __init__(self, *imports: str) -> None:
        self._imports = list(imports)
        self._lines: list[str] = []

    def add(self, *lines: str) -> Script:
        """Add lines of code.

        Parameters
        ----------
        *lines : str
            They are taken as they are, so put a visitor's text into them only through `repr`.
        """
        self._lines += lines
        return self

    def comment(self, *texts: str) -> Script:
        """Add comments.

        Parameters
        ----------
        *texts : str
            Any text, such as a doubt. It is wrapped, and cannot break out of its comment.
        """
        return self.add(*(f"# {line}" for text in texts for line in textwrap.wrap(_one_line(text), 100)))

    def call(
        self, head: str, /, *code: str, comments: Mapping[str, str] | None = None, **values: Any
    ) -> Script:
        """Add a call, with one argument a line.

        Parameters
        ----------
        head : str
            What stands before the bracket, such as "plan = proof_load.plan".
        *code : str
            The first arguments, as code.
        comments : mapping, optional
            A remark, such as a unit, for some of the `values`, by name.
        **values
            Keyword arguments, written by their `repr`. A distribution gets its `rw.`.
        """
        remarks = {name: f"  # {_one_line(text)}" for name, text in (comments or {}).items()}
        named = [f"    {name}={self._code(value)},{remarks.get(name, '')}" for name, value in values.items()]
        return self.add(f"{head}(", *(f"    {each}," for each in code), *named, ")")

    def _code(self, value: Any) -> str:
        if not isinstance(value, Distribution):
            return repr(value)
        code = _LAW_CALL.sub(lambda found: found[2] or f"rw.{found[1]}", repr(value))
        self._imports += [line for sign, line in _IMPORTS.items() if sign in code]
        return code

    def __str__(self) -> str:
        ours = ["import relwidgets as rw"] * any("rw." in line for line in self._lines)
        return "\n".join([*dict.fromkeys([*ours, *self._imports]), "", *self._lines, ""])


def _one_line(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def problem_code(problem: Problem, *lines: str) -> str:
    """Python that builds a problem. All of its text goes through `repr`, so it stays text.

    Parameters
    ----------
    problem : Problem
        It is named `problem` in the code, and its doubts become comments.
    *lines : str
        The code that follows. By default it prints the FORM result and its check.
    """
    script = Script()
    g = problem.limit_state
    limit_state = repr(g) if isinstance(g, str) else _define(g, script)
    variables = "".join(f"        {name!r}: {script._code(x)},\n" for name, x in problem.variables.items())
    defaults = {"correlation": {}, "correlation_kind": "pearson", "units": {}, "title": ""}
    options = {name: value for name in defaults if (value := getattr(problem, name)) != defaults[name]}
    script.comment(*(f"In doubt: {doubt}" for doubt in problem.doubts))
    script.call("problem = rw.Problem", limit_state, f"{{\n{variables}    }}", **options)
    ending = lines or ("result = rw.form(problem)", "print(result)", "print(rw.assess(problem, seed=1))")
    return str(script.add(*ending))


def _define(function: Any, script: Script) -> str:
    """Add the function's import or its source to the script, and return its name there."""
    name = getattr(function, "__name__", "")
    if name.isidentifier():
        if (getattr(function, "__module__", None) or "").startswith("relwidgets."):
            script._imports.append(f"from {function.__module__} import {name}")
            return name
        with suppress(OSError, TypeError):
            source = textwrap.dedent(inspect.getsource(function)).rstrip()
            script.comment("Whatever this function uses must be defined first.").add(source, "")
            return name
    script.comment("limit_state is your own function; define it first.").add("")
    return "limit_state"
