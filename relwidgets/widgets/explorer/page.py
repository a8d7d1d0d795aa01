"""A dashboard for any problem."""

import zlib
from collections.abc import Mapping
from contextlib import suppress
from itertools import combinations
from typing import Any

from relwidgets._common.errors import ConvergenceError
from relwidgets.model.problem import Problem
from relwidgets.model.solving import require_single
from relwidgets.solvers.approximate.form import FormResult, form
from relwidgets.widgets.controls.slider import Slider
from relwidgets.widgets.controls.variables import Variable
from relwidgets.widgets.dashboard import Dashboard
from relwidgets.widgets.layout import Group, Tabs
from relwidgets.widgets.runtime import Part, State, problem_code
from relwidgets.widgets.views.form_views import leading, role_of
from relwidgets.widgets.views.reliability import ProblemOf, Reliability, form_of

from .curves import curves_tab, parameters_of
from .design_point import design_point_tab
from .limit_state import limit_state_tab

TARGET = "page.target"  # no variable's control can have a key that ends so
_OPEN_GROUPS = 4
_ALL_PAIRS_UP_TO = 7  # variables; beyond that, only the given correlations get sliders


def target_slider(target: float) -> Slider:
    return Slider(TARGET, "Target β", target, 1, 6, step=0.05)


def correlation_slider(pair: tuple[str, str], value: float = 0.0, **options: Any) -> Slider:
    label = f"ρ of {pair[0]} and {pair[1]}"
    return Slider(correlation_key(pair), label, value, -0.95, 0.95, step=0.05, **options)


def correlation_key(pair: tuple[str, str]) -> str:
    return f"{pair[0]}~{pair[1]}"


def explorer_tabs(
    problem: ProblemOf,
    *,
    pair: tuple[str | None, str | None] = (None, None),
    anchors: Mapping[str, float] | None = None,
) -> dict[str, list[Part]]:
    """The explorer's tabs, for a problem whose variables may come and go."""

    return {
        "Design point": design_point_tab(problem),
        "Limit state": limit_state_tab(problem, pair),
        "Curves": curves_tab(problem, TARGET, anchors or {}),
    }


class Explorer(Dashboard):
    """The `Dashboard` that `explore` returns. Its `problem` and `result` follow the controls.

    Parameters
    ----------
    problem, target
        As for `explore`.
    """

    def __init__(self, problem: Problem, target: float) -> None:
        first: FormResult | None = None
        with suppress(ConvergenceError):
            first = form(problem)
        names = list(problem.laws)
        opened = (
            names if len(names) <= _OPEN_GROUPS + 1 else leading(first, _OPEN_GROUPS) if first else names[:1]
        )
        self._given = problem
        self._variables = [
            Variable(
                name,
                law,
                unit=problem.units.get(name, ""),
                color=role_of(first, name) if first else "",
                folded=name not in opened,
            )
            for name, law in problem.laws.items()
        ]
        self._pairs = dict(problem.correlation)
        if len(names) <= _ALL_PAIRS_UP_TO:
            self._pairs |= {
                p: 0.0 for p in combinations(names, 2) if p not in self._pairs and p[::-1] not in self._pairs
            }
        constants = [
            Slider(name, name, value, unit=problem.units.get(name, ""))
            for name, value in problem.constants.items()
        ]
        correlations = [correlation_slider(pair, rho) for pair, rho in self._pairs.items()]
        title = f"Correlation ({problem.correlation_kind.title()})"
        controls = [
            *self._variables,
            Group("Constants and target" if constants else "Target", *constants, target_slider(target)),
            *([Group(title, *correlations, folded=not problem.correlation)] if correlations else []),
        ]
        across, up, *_ = [*(leading(first, 2) if first else names), None]
        anchors = {address: problem.parameter(address) for address in parameters_of(problem)}
        super().__init__(
            controls,
            Reliability(self._problem, TARGET),
            Tabs(explorer_tabs(self._problem, pair=(across, up), anchors=anchors), key="page.tab"),
            python=lambda s: problem_code(s(self._problem)),
            name=f"explore-{_fingerprint(problem)}",
        )

    def _problem(self, s: State) -> Problem:
        given = self._given
        values = {variable.name: variable.law(s) for variable in self._variables}
        rhos = {pair: s[correlation_key(pair)] for pair in self._pairs}
        return given.replace(
            values | {name: s[name] for name in given.constants},
            correlation={pair: rho for pair, rho in rhos.items() if rho or pair in given.correlation},
        )

    @property
    def problem(self) -> Problem:
        """The problem as the controls have it now."""
        return self.state(self._problem)

    @property
    def result(self) -> FormResult:
        """Its FORM result. Raises the error that the page shows, if there is none."""
        return self.state(form_of, self._problem)


def _fingerprint(problem: Problem) -> str:
    """The same for the same problem in another kernel, so that a link finds its explorer."""
    g = problem.limit_state
    text = " ".join([g if isinstance(g, str) else getattr(g, "__name__", ""), *problem.variables])
    return f"{zlib.crc32(text.encode()):08x}"


def explore(problem: Problem, *, target: float = 3.8) -> Explorer:
    """A dashboard for a problem, with a slider for each of its parameters.

    It shows FORM's β with the verdict of `assess`, the design point, the limit state, and curves of β and α.

    Parameters
    ----------
    problem : Problem
        One problem, whose parameters are not arrays.
    target : float
        The first value of the target β.

    Returns
    -------
    Explorer
        A notebook shows it. Its `problem` and `result` follow the controls, whose keys are a constant's
        name, or "R.law", "R.mean" and "R.std" or "R.cov" for a variable R.

    Raises
    ------
    InputError
        If `problem` is not a single `Problem`.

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
    require_single(problem, "explore")
    return Explorer(problem, target)
