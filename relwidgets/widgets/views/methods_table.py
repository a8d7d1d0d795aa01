"""Methods side by side, each with its cost and its error."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from scipy.special import ndtri

from relwidgets._common.formats import format_fixed, format_number, format_probability
from relwidgets.model.problem import Problem
from relwidgets.solvers.comparison import (
    APPROXIMATE,
    SAMPLERS,
    MethodRow,
    Methods,
    attempted,
    row_of_check,
    seeded,
)
from relwidgets.widgets.runtime import State

from .afterwards import Afterwards
from .reliability import ProblemOf, check_of
from .tables import Formats, Table

FORMATS: Formats = {
    "β": format_fixed,
    "p_{f}": partial(format_probability, digits=3),
    "Calls of g": "{:,.0f}".format,
    "Error in β": lambda error: "+" * (error >= 0.005) + format_fixed(error),
}
_PENDING = "…"
_QUICK_SORM = 12  # variables; its cost grows with their square

More = Callable[[State], Mapping[str, float | tuple[float, int] | None]]


def method_columns(rows: Sequence[MethodRow], against: str = "check") -> dict[str, list[Any]]:
    """The table's columns, with errors against the last row."""
    reference = rows[-1]

    def ratio(pf: float) -> str:
        times = pf / reference.pf
        return format_fixed(times) if 0.01 <= times < 100 else format_number(times, 2)

    def cells(row: MethodRow) -> tuple[Any, ...]:
        if row.remark == _PENDING:
            return row.name, *[_PENDING] * 5
        name = f"{row.name}: {row.remark}" if row.remark else row.name
        if not (0 < reference.pf < 1 and math.isfinite(row.pf)):
            return name, row.beta, row.pf, row.evaluations, None, None
        error = None if row is reference else row.beta - reference.beta
        return (
            name,
            row.beta,
            row.pf,
            row.evaluations,
            error,
            " to ".join(map(ratio, row.interval or [row.pf])),
        )

    titles = ("Method", *FORMATS, f"p_{{f}} / {against}")
    return dict(zip(titles, map(list, zip(*map(cells, rows), strict=True)), strict=True))


def _row_of_pf(name: str, given: float | tuple[float, int] | None) -> MethodRow:
    pf, calls = given if isinstance(given, tuple) else (given, None)
    return MethodRow(name) if pf is None else MethodRow(name, -float(ndtri(pf)), pf, calls)


class _WideTable(Table):
    _classes = "rw-table rw-methods"
    _wide = True


class Comparison:
    """The rows of a page's methods. The quick ones follow the controls, and the others come at rest."""

    def __init__(
        self,
        problem: ProblemOf,
        samplers: Methods | None = None,
        more: More | None = None,
        exact: Callable[[State], float] | None = None,
    ) -> None:
        self._problem, self._more, self._exact = problem, more, exact
        self._methods = {**APPROXIMATE, **seeded(SAMPLERS if samplers is None else samplers)}
        self._slow = Afterwards(None if exact else problem, self._slow_tasks, self._attempt)

    def _attempt(self, task: tuple[str, Problem]) -> MethodRow:
        name, problem = task
        return attempted(name, self._methods[name], problem)

    def _quick(self, s: State) -> dict[str, MethodRow]:
        problem = s(self._problem)
        names = ["FOSM", "FORM", *["SORM"] * (len(problem.laws) <= _QUICK_SORM)]
        return {name: self._attempt((name, problem)) for name in names}

    def _slow_tasks(self, s: State) -> list[tuple[str, Problem]]:
        return [(name, s(self._problem)) for name in self._methods if name not in s(self._quick)]

    def rows(self, s: State) -> list[MethodRow]:
        """The last is the one to hold the others against."""
        known = s(self._quick) | {row.name: row for row in s(self._slow.results) if row is not None}
        rows = [known.get(name, MethodRow(name, remark=_PENDING)) for name in self._methods]
        more = s(self._more) if self._more else {}
        rows[len(APPROXIMATE) : len(APPROXIMATE)] = [_row_of_pf(name, pf) for name, pf in more.items()]
        if self._exact:
            return [*rows, _row_of_pf("Exact, by integration", s(self._exact))]
        check = s.slow(check_of, self._problem, stale="drop")
        return [*rows, MethodRow("The check", remark=_PENDING) if check is None else row_of_check(check)]

    def table(self) -> Table:
        return _WideTable(
            lambda s: method_columns(s(self.rows), "exact" if self._exact else "check"),
            title="Side by side; simulations with their 95 % intervals",
            formats=FORMATS,
            highlight=lambda s: len(s(self.rows)) - 1,
        )


def methods_table(
    problem: ProblemOf,
    *,
    samplers: Methods | None = None,
    more: More | None = None,
    exact: Callable[[State], float] | None = None,
) -> Table:
    """FOSM, the fourth-moment method, FORM, SORM and sampling, each with its calls of g and its error.

    A method that gives nothing says why. Errors are shown only against a check that is established.

    Parameters
    ----------
    problem : callable
        `problem(s)` gives the `Problem`. Give the very function that the headline has, to share its check.
    samplers : mapping, optional
        For each row's name, a sampler that is called as `sampler(problem, seed=1)` once the controls rest.
        By default crude Monte Carlo and importance sampling.
    more : callable, optional
        `more(s)` gives further rows, which follow SORM's. Each name has a pf, a pair of a pf and its calls
        of g, or None.
    exact : callable, optional
        `exact(s)` gives a pf from integration, or NaN. It takes the place of the check.
    """
    return Comparison(problem, samplers, more, exact).table()
