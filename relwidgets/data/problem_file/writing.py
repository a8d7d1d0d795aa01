"""From a problem to its file."""

import os
import re
from typing import Any

import numpy as np
import tomli_w

from relwidgets._common.errors import InputError
from relwidgets.data.destination import write_whole
from relwidgets.data.source import quoted
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.empirical import Empirical
from relwidgets.model.distributions.families import (
    Beta,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from relwidgets.model.distributions.maximum import Maximum
from relwidgets.model.distributions.sample_doubts import gap_doubts
from relwidgets.model.distributions.wrapper import innermost
from relwidgets.model.problem import Problem
from relwidgets.model.solving import added_doubts
from relwidgets.model.terms import formula_of

from . import rules
from .entries import by_moments, entry_of
from .rules import MAX_NESTING, MAX_PROBLEM_BYTES

_VERSION_1_LAWS = (Normal, Lognormal, Gumbel, Gamma, Weibull, Beta, Uniform, Exponential, Empirical)


def dumps(problem: Problem) -> str:
    """The text of a problem file, from which `loads` gives an equal problem.

    Parameters
    ----------
    problem : Problem
        One that `save` accepts; any other raises an `InputError`.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.data import dumps
    >>> print(dumps(rw.Problem("R - 15", {"R": rw.Lognormal(30, cov=0.1)})), end="")
    format_version = 1
    limit_state = "R - 15"
    <BLANKLINE>
    [variables.R]
    law = "Lognormal"
    mean = 30.0
    cov = 0.1
    """
    if hasattr(problem, "groups"):  # a System, which a higher layer defines
        problem = getattr(problem, "problem", problem)
    if not isinstance(problem, Problem):
        raise InputError(f"Only a Problem can be saved, not {quoted(problem)}. Give the problem first.")
    if (formula := formula_of(problem)) is None:
        raise InputError(
            "The limit state is a Python function, which a problem file cannot hold. "
            'Write it as a formula, such as "R - E".'
        )
    if problem.shape:
        raise InputError("A problem file holds one problem, but some parameters are arrays. Give numbers.")
    if not problem.variables:
        raise InputError("The problem has no variables. Add one before saving it.")
    rules.check_pair_count(len(problem.correlation))
    laws = {name: law for name, law in problem.variables.items() if isinstance(law, Distribution)}
    entries: dict[str, Any] = {name: _version_1_entry(law) for name, law in laws.items()}
    version = 1 if formula.is_plain and all(entries.values()) else 2
    if version == 2:
        entries = {name: _entry(name, law) for name, law in laws.items()}
    head: dict[str, Any] = {"format_version": version}
    head |= {"title": problem.title} if problem.title else {}
    head["limit_state"] = problem.limit_state
    if problem.correlation or problem.correlation_kind != "pearson":
        head["correlation_kind"] = problem.correlation_kind
    # Terms stand one a line, unless that would change the text or let a line pass for a doubt's comment.
    is_block = version == 2 and not re.search(r"\r|# (Unsettled|The values)", formula.text + problem.title)
    parts = [tomli_w.dumps(head, multiline_strings=is_block) + rules.doubt_lines("", added_doubts(problem))]
    for name, variable in problem.variables.items():  # one by one, to keep their order
        entry = entries.get(name, {"value": variable})
        entry |= {"unit": problem.units[name]} if name in problem.units else {}
        doubts = rules.doubt_lines(f" about {name}", getattr(variable, "doubts", ()))
        if not doubts and name in laws and _is_doubted_when_read(variable):
            doubts = rules.SETTLED.format(name)
        parts.append(tomli_w.dumps({"variables": {name: entry}}) + doubts)
    if problem.correlation:
        lines = (f"{_key(a)}.{tomli_w.dumps({b: rho})}" for (a, b), rho in problem.correlation.items())
        parts.append("[correlation]\n" + "".join(lines))
    text = "\n".join(parts)
    if re.search("[\ud800-\udfff]", text) or rules.LONG_DOTTED_KEY.search(text):
        raise InputError("The title or a unit has a broken character or a long run of dots. Type it again.")
    if len(text.encode()) > MAX_PROBLEM_BYTES:
        raise InputError(
            f"The problem needs more than a file's limit of {MAX_PROBLEM_BYTES / 1e6:g} MB. "
            "Fit a distribution in place of a long empirical sample."
        )
    return text


def save(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Write a problem as a TOML file, which `load`, the workbench and `relwidgets run` can open.

    Parameters
    ----------
    problem : Problem or System
        Its units, title, correlations and doubts are saved with it. A `System` of formulas is saved as its
        `problem`: one formula that names the modes.
    path : str or path
        Such as "beam.toml". A file that is there is replaced, but stays whole if saving fails.

    Raises
    ------
    InputError
        If the problem has a Python function, a SciPy distribution or arrays of parameters, which a file
        cannot hold; if it exceeds the limits of `load`; or if the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> import relwidgets as rw
    >>> rod = rw.Problem("R - E", {"R": rw.Lognormal(30, cov=0.1), "E": rw.Gumbel(15, std=3)})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     rw.save(rod, f"{folder}/rod.toml")
    ...     rw.load(f"{folder}/rod.toml") == rod
    True
    """
    write_whole(path, dumps(problem).encode())


def _key(name: str) -> str:
    return tomli_w.dumps({name: 0}).removesuffix(" = 0\n")


def _entry(name: str, law: Distribution) -> dict[str, Any]:
    try:
        return entry_of(law)
    except InputError as error:
        raise InputError(f"The distribution of {name} cannot be saved. {error}") from None


def _version_1_entry(law: Distribution, depth: int = 0) -> dict[str, Any] | None:
    """The entry as the first version spells it, if it can."""
    if type(law) is Maximum and law.n >= 1 and depth < MAX_NESTING:
        inner = _version_1_entry(law.of, depth + 1)
        return inner and by_moments(law) | {"of": inner}
    return by_moments(law) if type(law) in _VERSION_1_LAWS else None


def _is_doubted_when_read(law: Distribution) -> bool:
    law = innermost(law)
    return isinstance(law, Empirical) and bool(gap_doubts(np.array(law.values)))
