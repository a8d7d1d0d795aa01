"""The workbench: from a typed formula, a problem file or measurements to a checked β."""

import os

from relwidgets._common.errors import InputError
from relwidgets.data.problem_file import load
from relwidgets.model.problem import Problem
from relwidgets.widgets.controls.simple import TextBox
from relwidgets.widgets.dashboard import Dashboard
from relwidgets.widgets.explorer.page import TARGET, explorer_tabs, target_slider
from relwidgets.widgets.layout import Group, Tabs
from relwidgets.widgets.runtime import State, problem_code
from relwidgets.widgets.views.readouts import Message, Note
from relwidgets.widgets.views.reliability import Reliability

from .catalogue import catalogue_tab
from .data import data_tab
from .examples import EXAMPLES
from .pbox import pbox_tab
from .problem import BLANK, problem_controls, problem_settings, unfinished, written_problem
from .variable import OWN, Settings


def workbench(problem: Problem | str | os.PathLike[str] | None = None) -> Dashboard:
    """A dashboard on which a problem is typed or uploaded, with distributions from data or a catalogue.

    Parameters
    ----------
    problem : Problem or path, optional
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
        return _page(problem_settings(problem if isinstance(problem, Problem) else load(problem)))
    except InputError as error:
        return _page(BLANK, f"The problem could not be opened. {error}")


def _about(s: State) -> Message | None:
    if s.example == OWN:
        return Message(s.title) if s.title else None
    problem, remark, source = EXAMPLES[s.example]
    return Message(f"{problem.title}.", [f"{remark} {source}"])


def _target(s: State) -> float | None:
    """Placeholders must not be seen to meet it."""
    return None if s(unfinished) else s[TARGET]


def _page(start: Settings, refusal: str = "") -> Dashboard:
    def problem(s: State) -> Problem:
        if refusal and not s.formula:
            raise InputError(refusal)
        written = s(written_problem)
        if not written.laws:
            raise InputError("Nothing in the limit state is random, so it has no β. Give a variable a law.")
        return written.with_doubts(*s(unfinished))

    title = TextBox("title", "Title", start["title"], placeholder="for the problem file", limit=1000)
    tabs = explorer_tabs(problem) | {
        "Data": data_tab(start),
        "P-box": pbox_tab(problem, start),
        "Catalogue": catalogue_tab(start),
    }
    return Dashboard(
        [*problem_controls(start, problem), Group("Target and title", target_slider(3.8), title)],
        Reliability(problem, _target),
        [Note(_about), Tabs(tabs, key="page.tab")],
        python=lambda s: problem_code(s(problem)),
        name="workbench",
    )
