"""The workbench: from a typed formula, a problem file or measurements to a checked β."""

from __future__ import annotations

import os

from relwidgets import widgets as w
from relwidgets._common.errors import InputError
from relwidgets.data.problem_file import load
from relwidgets.model.problem import Problem
from relwidgets.widgets.explorer.page import TARGET, explorer_pages, target_slider

from .data import catalogue_page, data_page
from .examples import EXAMPLES
from .pbox import pbox_page
from .problem import BLANK, problem_controls, problem_settings, unfinished, written_problem
from .variable import OWN, Settings

__all__ = ["dashboard"]


def dashboard(problem: Problem | str | os.PathLike[str] | None = None) -> w.Dashboard:
    """The workbench, open on a problem whose limit state is a formula, or on the path of a problem file.

    If that cannot be opened, the page starts empty and says why.
    """
    if problem is None:
        return _page(problem_settings(EXAMPLES["tie"].problem, "tie"))
    try:
        return _page(problem_settings(problem if isinstance(problem, Problem) else load(problem)))
    except InputError as error:
        return _page(BLANK, f"The problem could not be opened. {error}")


def _about(s: w.State) -> w.Message | None:
    if s.example == OWN:
        return w.Message(s.title) if s.title else None
    problem, remark, source = EXAMPLES[s.example]
    return w.Message(f"{problem.title}.", [f"{remark} {source}"])


def _target(s: w.State) -> float | None:
    """Placeholders must not be seen to meet it."""
    return None if s(unfinished) else s[TARGET]


def _page(start: Settings, refusal: str = "") -> w.Dashboard:
    def problem(s: w.State) -> Problem:
        if refusal and not s.formula:
            raise InputError(refusal)
        written = s(written_problem)
        if not written.laws:
            raise InputError("Nothing in the limit state is random, so it has no β. Give a variable a law.")
        return written.with_doubts(*s(unfinished))

    title = w.TextBox("title", "Title", start["title"], placeholder="for the problem file", limit=1000)
    pages = explorer_pages(problem) | {
        "Data": data_page(start),
        "P-box": pbox_page(problem, start),
        "Catalogue": catalogue_page(start),
    }
    return w.Dashboard(
        [*problem_controls(start, problem), w.Group("Target and title", target_slider(3.8), title)],
        w.Reliability(problem, _target),
        [w.Note(_about), w.Tabs(pages, key="page.tab")],
        python=lambda s: w.problem_code(s(problem)),
        name="workbench",
    )
