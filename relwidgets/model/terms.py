"""A problem's named terms: their values, and those that are its modes of failure."""

from collections.abc import Mapping

import numpy as np

from relwidgets._common.arrays import Values

from .limit_state.expression import value_of
from .limit_state.formula import Formula, is_system
from .limit_state.outline import reached
from .problem import Problem
from .solving import space_of, with_limit_state


def formula_of(problem: Problem) -> Formula | None:
    """None if the limit state is a function."""
    g = space_of(problem).limit_state
    return g if isinstance(g, Formula) else None


def term_values(problem: Problem, values: Mapping[str, Values]) -> dict[str, Values]:
    """Each term at these values of the variables; constants may be left out.

    A condition gives 1 or 0, but as a mode its margin. A term that joins modes has no value of its own.
    """
    if (formula := formula_of(problem)) is None:
        return {}
    known: dict[str, Values] = {**problem.constants, **values}
    terms = formula.term_steps
    numbers = [name for name in terms if not is_system(terms[name], terms)]
    with np.errstate(all="ignore"):
        for name in numbers:
            known[name] = value_of(terms[name], known)
        known |= formula.margins(known)
    return {name: known[name] if np.ndim(known[name]) else float(known[name]) for name in numbers}


def modes_of(problem: Problem) -> dict[str, Problem]:
    """Each mode as a problem of its own, with the terms that it needs; empty if this is no system."""
    if (formula := formula_of(problem)) is None:
        return {}
    return {name: with_limit_state(problem, _text_of(formula, name)) for name in formula.modes}


def _text_of(formula: Formula, mode: str) -> str:
    needed = reached([mode], formula.term_steps)
    # As typed, since any added space could take it past the limit on length.
    lines = zip(formula.lines, formula.lines[1:], strict=False)
    kept = (formula.text[a.first.position : b.first.position].rstrip() for a, b in lines if a.name in needed)
    return "\n".join([*kept, mode])
