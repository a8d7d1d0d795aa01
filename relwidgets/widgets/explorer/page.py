"""A dashboard for any problem."""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import suppress
from functools import partial
from itertools import combinations
from os import PathLike
from typing import TYPE_CHECKING, Any, cast

from relwidgets._common.errors import ConvergenceError, InputError, suggestion
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.conditional import Conditional
from relwidgets.model.distributions.maximum import Maximum
from relwidgets.model.problem import MAX_VARIABLES, Problem
from relwidgets.model.solving import parameters_of
from relwidgets.solvers.approximate.form import FormResult, form
from relwidgets.solvers.sampling.event import Seed
from relwidgets.solvers.systems.system import System
from relwidgets.widgets.controls.slider import Slider
from relwidgets.widgets.controls.variable_table import fields
from relwidgets.widgets.controls.variable_table.row import ConstantRow, TableRow, VariableRow
from relwidgets.widgets.controls.variable_table.table import VariableTable
from relwidgets.widgets.costly import teacher_of
from relwidgets.widgets.dashboard import Dashboard
from relwidgets.widgets.layout import Group, Tabs
from relwidgets.widgets.report.button import report_button
from relwidgets.widgets.runtime import Part, State
from relwidgets.widgets.views.form_views import leading
from relwidgets.widgets.views.formula_views import typeset_formula
from relwidgets.widgets.views.readouts import Message, Note
from relwidgets.widgets.views.reliability import form_of

from .learning import Learning
from .patience import quick_problem
from .results import (
    TARGET,
    design_settings,
    headline,
    python_of,
    refusal_doubts,
    result_tabs,
    roles,
    row_looks,
    still_to_enter,
)

if TYPE_CHECKING:
    from relwidgets.solvers.surrogate.teacher import Teacher

_GUESSED = "This is the surrogate's limit state. Far from where failure is likely, it is only a guess."
_ALL_PAIRS_UP_TO = 7  # variables; beyond that, only the given correlations get sliders


def target_slider(target: float) -> Slider:
    return Slider(TARGET, "Target β", target, 1, 6, step=0.05)


def correlation_slider(pair: tuple[str, str], value: float = 0.0, **options: Any) -> Slider:
    label = f"ρ of {pair[0]} and {pair[1]}"
    return Slider(correlation_key(pair), label, value, -0.95, 0.95, step=0.05, **options)


def correlation_key(pair: tuple[str, str]) -> str:
    return f"{pair[0]}~{pair[1]}"


class Explorer(Dashboard):
    """The `Dashboard` that `explore` returns. Its `problem` and `result` follow the controls.

    Parameters
    ----------
    problem, target
        As for `explore`.
    """

    def __init__(self, problem: Problem, target: float) -> None:
        first = self._first_result(problem)
        self._given = problem
        self._random = {name: x for name, x in problem.variables.items() if isinstance(x, Distribution)}
        # For a maximum, the keys of the mean and the spread are those of the maximum itself.
        self._own = {
            name: law
            for name, law in self._random.items()
            if isinstance(law, Maximum) or not fields.flat_entry(law)
        }
        names = [name for name, law in problem.laws.items() if not isinstance(law, Conditional)]
        self._pairs = dict(problem.correlation)
        if len(problem.laws) <= _ALL_PAIRS_UP_TO:
            self._pairs |= {
                p: 0.0 for p in combinations(names, 2) if p not in self._pairs and p[::-1] not in self._pairs
            }
        correlations = [correlation_slider(pair, rho) for pair, rho in self._pairs.items()]
        title = f"Correlation ({problem.correlation_kind.title()})"
        across, up, *_ = [*(leading(first, 2) if first else list(problem.laws)), None]
        looks = partial(row_looks, problem=self._solved)
        table = VariableTable(
            self._names, self._names, self._row, first=across, looks=looks, most=MAX_VARIABLES
        )
        controls = [
            table,
            Group("Target", target_slider(target)),
            *([Group(title, *correlations, folded=not problem.correlation)] if correlations else []),
            report_button(self._solved, TARGET, visible=lambda s: not s(self._lacking)),
        ]
        anchors = {address: problem.parameter(address) for address in parameters_of(problem)}
        tabs = self._tabs(pair=(across, up), anchors=anchors)
        super().__init__(
            controls,
            self._headline(),
            [typeset_formula(lambda s: problem.limit_state), Tabs(tabs, key="page.tab")],
            python=self._python,
            name=f"explore-{_fingerprint(problem)}",
        )

    def _first_result(self, problem: Problem) -> FormResult | None:
        with suppress(ConvergenceError):
            return form(problem)
        return None

    def _headline(self) -> list[Part]:
        return headline(self._solved, self._lacking)

    def _tabs(self, **options: Any) -> dict[str, list[Part]]:
        return result_tabs(self._solved, self._lacking, self._applied, **options)

    def _python(self, s: State) -> str:
        return python_of(s, self._problem, self._wanting)

    def _solved(self, s: State) -> Problem:
        """The problem that the views get."""
        return s(self._problem)

    def _lacking(self, s: State) -> Message | None:
        """Why there is no result yet."""
        return s(self._wanting)

    def _names(self, s: State) -> list[str]:
        return list(self._given.variables)

    def _row(self, name: str) -> TableRow:
        given, unit = self._given.variables, self._given.units.get(name, "")[:200]
        if name not in given:
            raise InputError(f"The problem has no variable {name!r:.40}. {suggestion(name, given)}")
        if name not in self._random:
            return ConstantRow(name, given[name], unit)
        start = fields.settings_of(name, given[name].without_doubts(), is_own=name in self._own)
        return VariableRow(
            name, start | {f"{name}.unit": unit}, self._role, own=self._own.get(name), stays_random=True
        )

    def _role(self, s: State, name: str) -> str:
        return s(roles, self._solved).get(name, "")

    def _wanting(self, s: State) -> Message | None:
        return still_to_enter(s, self._random)

    def _applied(self, s: State, changed: Problem) -> Mapping[str, Any]:
        constants = {name: x for name, x in changed.variables.items() if name not in self._random}
        return constants | design_settings(s, s(self._problem), changed, self._random, self._own)

    def _problem(self, s: State) -> Problem:
        given = self._given
        if wanted := s(self._wanting):
            raise InputError(" ".join([wanted.text, *wanted.details]))
        values = {name: s[name] for name in given.variables if name not in self._random}
        for name, law in self._random.items():
            entered = cast(Distribution, s(fields.variable_of, name, self._own.get(name)))
            values[name] = entered.with_doubts(*law.doubts)
        rhos = {pair: s[correlation_key(pair)] for pair in self._pairs}
        problem = given.replace(
            values, correlation={pair: rho for pair, rho in rhos.items() if rho or pair in given.correlation}
        )
        return problem.with_doubts(*doubts) if (doubts := s(refusal_doubts)) else problem

    @property
    def problem(self) -> Problem:
        """The problem as the controls have it now."""
        return self.state(self._problem)

    @property
    def result(self) -> FormResult:
        """Its FORM result. Raises the error that the page shows, if there is none."""
        s = self.state
        if lacking := s(self._lacking):
            raise InputError(" ".join([lacking.text, *lacking.details]))
        return s(form_of, self._solved)


class SurrogateExplorer(Explorer):
    """No view gets the true g, and so none can call it."""

    def __init__(self, teacher: Teacher, target: float) -> None:
        self._teacher, self._learning = teacher, Learning(teacher, self._problem, self._solved)
        super().__init__(teacher.problem, target)

    def _first_result(self, problem: Problem) -> FormResult | None:
        return self._teacher.first.form

    def _headline(self) -> list[Part]:
        return [*super()._headline(), self._learning]

    def _tabs(self, **options: Any) -> dict[str, list[Part]]:
        tabs = super()._tabs(**options, until="there is a β")
        del tabs["Methods"]  # their costs and errors would be the surrogate's
        tabs["Limit state"].append(Note(_GUESSED, visible=lambda s: not s(self._lacking)))
        return tabs

    def _python(self, s: State) -> str:
        call = self._teacher.stand_in.call(with_file=all(s[k] == x for k, x in self._given.constants.items()))
        return python_of(s, self._problem, self._wanting, f"print({call})")

    def _solved(self, s: State) -> Problem:
        return self._learning.on_surrogate(s)

    def _lacking(self, s: State) -> Message | None:
        return s(self._wanting) or s(self._learning.unlearnt)


def _fingerprint(problem: Problem) -> str:
    """The same for the same problem in another kernel, so that a link finds its explorer."""
    g = problem.limit_state
    text = " ".join([g if isinstance(g, str) else getattr(g, "__name__", ""), *problem.variables])
    return f"{zlib.crc32(text.encode()):08x}"


def explore(
    problem: Problem | System,
    *,
    target: float = 3.8,
    budget: int | None = None,
    seed: Seed = None,
    workers: int | None = None,
    executor: Executor | None = None,
    file: str | PathLike[str] | None = None,
) -> Explorer:
    """A dashboard for a problem, with a table of its variables and sliders for the chosen row.

    It shows FORM's β with the verdict of `assess`, the design point, the limit state, curves of β and α,
    the methods side by side, and the value of a parameter that meets the target.

    For a costly g, give a `budget`. It is spent before the page appears, as by `assess`, and the sliders then
    move on the surrogate. Where they leave what it has learnt, the verdict says so, and a button spends up to
    as many calls again. Nothing else calls g. A constant of g is vouched for only at values at which the
    button has been pressed. The methods are not compared.

    Parameters
    ----------
    problem : Problem or System
        One problem, whose parameters are not arrays.
    target : float
        The first value of the target β.
    budget : int, optional
        The most calls of g at first, and for each press of the button. The arguments below need it.
    seed, workers, executor, file
        As for `assess`, but the seed is 1 unless given. The button uses them too, so keep the executor open.
        Calls that the file holds, as from an earlier `assess`, are not made again.

    Returns
    -------
    Explorer
        A notebook shows it. Its `problem` and `result` follow the controls, whose keys are a constant's
        name, or "R.law", "R.mean" and "R.std" or "R.cov" for a variable R. With a budget, `problem` has
        the true g, and `result` is FORM's on the surrogate: `assess(page.result.problem)` gives its verdict.

    Raises
    ------
    InputError
        If `problem` is not a single `Problem`, or its function is too slow: see `solvers.no_time_limit`.

    Examples
    --------
    >>> import relwidgets as rw
    >>> page = rw.explore(rw.Problem("R - E", {"R": rw.Normal(40, std=4), "E": rw.Normal(20, std=3)}))
    >>> print(f"{page.result.beta:.2f}")
    4.00
    >>> page.update({"E.mean": 25})
    >>> print(f"{page.result.beta:.2f}")
    3.00
    >>> page.close()
    """
    options = {"seed": seed, "workers": workers, "executor": executor, "file": file}
    target_slider(target)  # refuses a bad one before any call is paid for
    if teacher := teacher_of(problem, "explore", budget, **options):
        return SurrogateExplorer(teacher, target)
    return Explorer(quick_problem(problem), target)
