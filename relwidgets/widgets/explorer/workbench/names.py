"""Which rows the workbench has.

Two lists are stored as text, so that a link holds them too: "names", the rows in their order, and "kept", the
rows that a file or a paste brought and the formula did not use.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial

from relwidgets._common.errors import InputError
from relwidgets.model.conditioning import with_parents
from relwidgets.model.limit_state.formula import Formula, parse
from relwidgets.widgets.controls.variable_table.fields import is_random, uses_of
from relwidgets.widgets.runtime import State

MAX_VARIABLES = 40


def require_within(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(
            f"There are {count:,} {things}, and the workbench takes {limit}. "
            "Leave some out, or solve the problem's file with: relwidgets run FILE"
        )


def checked_names(names: Iterable[str]) -> list[str]:
    listed = list(dict.fromkeys(names))
    require_within(len(listed), MAX_VARIABLES, "variables and constants")
    for name in listed:
        if not name.isidentifier():
            raise InputError(f"{name[:40]!r} cannot name a variable. Press Reset, or choose an example.")
    return listed


def formula_in(s: State) -> Formula:
    return parse(s.formula)


def names_needed(s: State) -> list[str]:
    """By the formula and the kept rows. It raises the formula's error."""
    formula = s(formula_in)
    return checked_names([*formula.names, *(name for name in s.kept.split() if name not in formula.terms)])


def roots(s: State) -> list[str]:
    """While the formula cannot be read, the rows stay as they were."""
    with suppress(InputError):
        return s(names_needed)
    with suppress(InputError):
        return checked_names(s.names.split())
    return []


def names_of(s: State) -> list[str]:
    """The rows in their order, with those that another row's formulas use."""
    needed = with_parents(s(roots), partial(uses_of, s))
    return list(dict.fromkeys([*(name for name in s.names.split() if name in needed), *needed]))


def random_names(s: State) -> list[str]:
    return [name for name in s(names_of) if is_random(s, name)]


def spare_names(s: State) -> list[str]:
    """The rows on which the formula does not depend."""
    with suppress(InputError):
        s(names_needed)
        used = with_parents(s(formula_in).names, partial(uses_of, s))
        return [name for name in s(names_of) if name not in used]
    return []
