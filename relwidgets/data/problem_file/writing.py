"""From a problem to its file."""

import os
import re
import secrets
import shutil
from contextlib import suppress
from typing import Any

import numpy as np
import tomli_w

from relwidgets._common.errors import InputError
from relwidgets.data.source import quoted
from relwidgets.model.distributions.base import Distribution, options_of
from relwidgets.model.distributions.empirical import Empirical
from relwidgets.model.distributions.families import LAWS, Exponential
from relwidgets.model.distributions.maximum import Maximum
from relwidgets.model.distributions.sample_doubts import gap_doubts
from relwidgets.model.problem import Problem
from relwidgets.model.solving import added_doubts

from . import rules
from .rules import MAX_NESTING, MAX_PROBLEM_BYTES, VERSION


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
    if not isinstance(problem, Problem):
        raise InputError(f"Only a Problem can be saved, not {quoted(problem)}. Give the problem first.")
    if not isinstance(problem.limit_state, str):
        raise InputError(
            "The limit state is a Python function, which a problem file cannot hold. "
            'Write it as a formula, such as "R - E".'
        )
    if problem.shape:
        raise InputError("A problem file holds one problem, but some parameters are arrays. Give numbers.")
    if not problem.variables:
        raise InputError("The problem has no variables. Add one before saving it.")
    rules.check_pair_count(len(problem.correlation))
    head: dict[str, Any] = {"format_version": VERSION}
    head |= {"title": problem.title} if problem.title else {}
    head["limit_state"] = problem.limit_state
    if problem.correlation or problem.correlation_kind != "pearson":
        head["correlation_kind"] = problem.correlation_kind
    parts = [tomli_w.dumps(head) + rules.doubt_lines("", added_doubts(problem))]
    for name, variable in problem.variables.items():  # one by one, to keep their order
        entry = _law_entry(name, variable) if name in problem.laws else {"value": variable}
        entry |= {"unit": problem.units[name]} if name in problem.units else {}
        doubts = rules.doubt_lines(f" about {name}", getattr(variable, "doubts", ()))
        if not doubts and name in problem.laws and _is_doubted_when_read(variable):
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
            "Fit a law in place of a long empirical sample."
        )
    return text


def save(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Write a problem as a TOML file, which `load`, the workbench and `relwidgets run` can open.

    Parameters
    ----------
    problem : Problem
        Its units, title, correlations and doubts are saved with it.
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
    content = dumps(problem).encode()
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Give the path to save to, such as 'beam.toml', not {quoted(path)}.")
    try:
        _write_whole(os.path.realpath(os.path.expanduser(path)), content)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"Cannot save {quoted(os.fspath(path), 200)}: {cause}. Choose another place."
        ) from error


def _write_whole(path: str, content: bytes) -> None:
    if os.path.exists(path) and not (os.path.isfile(path) and os.access(path, os.W_OK)):
        raise OSError("it is read-only, or not a file")
    draft = os.path.join(os.path.dirname(path), f".{secrets.token_hex(8)}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        with suppress(OSError):
            os.remove(draft)


def _key(name: str) -> str:
    return tomli_w.dumps({name: 0}).removesuffix(" = 0\n")


def _law_entry(name: str, law: Any, depth: int = 0) -> dict[str, Any]:
    kind = type(law)
    if kind not in (*LAWS.values(), Empirical, Maximum) or depth > MAX_NESTING:
        raise InputError(
            f"The law of {name}, {quoted(law)}, is not one that a problem file can hold. "
            f"Use one of {', '.join(LAWS)} or Empirical."
        )
    moments = {"mean": law.mean} if kind is Exponential else {"mean": law.mean, law.given: law.spread}
    options = options_of(law)
    if kind in (Empirical, Maximum) and law == kind(**options):
        moments = {}
    if kind is Maximum:
        options["of"] = _law_entry(name, law.of, depth + 1)
    return {"law": kind.__name__, **moments, **options}


def _is_doubted_when_read(law: Distribution) -> bool:
    if isinstance(law, Maximum):
        return _is_doubted_when_read(law.of)
    return isinstance(law, Empirical) and bool(gap_doubts(np.array(law.values)))
