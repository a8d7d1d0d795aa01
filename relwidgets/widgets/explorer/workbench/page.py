"""The workbench: from a typed formula, a problem file or measurements to a checked β."""

import os
from collections.abc import Mapping
from typing import Any

from relwidgets._common.errors import InputError
from relwidgets.data.problem_file import load
from relwidgets.model.problem import Problem
from relwidgets.solvers.systems.system import System, as_problem
from relwidgets.widgets.controls.simple import TextBox
from relwidgets.widgets.dashboard import Dashboard
from relwidgets.widgets.explorer.page import target_slider
from relwidgets.widgets.explorer.results import (
    design_settings,
    headline,
    once_entered,
    python_of,
    result_tabs,
)
from relwidgets.widgets.layout import Group, Tabs
from relwidgets.widgets.runtime import State
from relwidgets.widgets.views.formula_views import typeset_formula
from relwidgets.widgets.views.readouts import Message, Note

from .catalogue import catalogue_tab
from .data import data_tab
from .examples import EXAMPLES
from .pbox import pbox_tab
from .problem import BLANK, doubted_problem, problem_controls, problem_settings, wanting, written_problem
from .variable import OWN, Settings


def workbench(problem: Problem | System | str | os.PathLike[str] | None = None) -> Dashboard:
    """A dashboard on which a problem is typed or uploaded, with distributions from data or a catalogue.

    Parameters
    ----------
    problem : Problem, System or path, optional
        A problem whose limit state is a formula, or a problem file. If it cannot be opened, the page starts
        empty and says why. By default it opens on a worked example.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets import widgets as w
    >>> page = w.workbench(rw.Problem("R - 20", {"R": rw.Normal(40, std=4)}))
    >>> page.values["formula"]
    'R - 20'
    >>> page.close()
    """
    if problem is None:
        return _page(problem_settings(EXAMPLES["tie"].problem, "tie"))
    try:
        return _page(
            problem_settings(as_problem(problem) if isinstance(problem, Problem | System) else load(problem))
        )
    except InputError as error:
        return _page(BLANK, f"The problem could not be opened. {error}")


def _about(s: State) -> Message | None:
    if s.example == OWN:
        return Message(s.title) if s.title else None
    problem, remark, source = EXAMPLES[s.example]
    return Message(f"{problem.title}.", [f"{remark} {source}"])


def _applied(s: State, changed: Problem) -> Mapping[str, Any]:
    return design_settings(s, s(written_problem), changed, changed.variables, {})


def _page(start: Settings, refusal: str = "") -> Dashboard:
    def wanted(s: State) -> Message | None:
        return None if refusal and not s.formula else s(wanting)

    def problem(s: State) -> Problem:
        if refusal and not s.formula:
            raise InputError(refusal)
        if message := s(wanting):
            raise InputError(" ".join([message.text, *message.details]))
        written = s(doubted_problem)
        if not written.laws:
            raise InputError(
                "Nothing in the limit state is random, so it has no β. Give a variable a distribution."
            )
        return written

    title = TextBox("title", "Title", start["title"], placeholder="for the file and the report", limit=1000)
    tabs = result_tabs(problem, wanted, _applied) | {
        "Data": data_tab(start),
        "P-box": once_entered(pbox_tab(problem, start), wanted),
        "Catalogue": catalogue_tab(start),
    }
    return Dashboard(
        [*problem_controls(start, problem), Group("Target and title", target_slider(3.8), title)],
        headline(problem, wanted),
        [
            Note(_about, visible=lambda s: bool(s(_about))),
            typeset_formula(lambda s: s.formula),
            Tabs(tabs, key="page.tab"),
        ],
        python=lambda s: python_of(s, problem, wanted),
        name="workbench",
    )
