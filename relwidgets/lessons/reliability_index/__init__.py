"""The first lesson: one resistance against one load, and what β, α and the design point mean."""

from __future__ import annotations

from relwidgets import widgets as w

from .article import comparison
from .converter import converter_tab
from .design_point import design_point_tab
from .inputs import controls
from .levels import levels_tab
from .margin import margin_tab
from .state import member
from .writings import writings_tab

__all__ = ["comparison", "dashboard"]


def dashboard() -> w.Dashboard:
    """The page on one resistance against one load.

    Its tabs show the safety margin, the design point, β against pf, three ways to write g, and the
    four levels of methods. The calculations are those of
    `relwidgets.engineering.reliability_index`.

    Returns
    -------
    Dashboard
        A new page at its defaults. Make it a cell's last value to show it.
    """
    tabs = {
        "Safety margin": margin_tab(),
        "Design point": design_point_tab(),
        "β and pf": converter_tab(),
        "Three ways to write g": writings_tab(),
        "Four levels": levels_tab(),
    }
    return w.Dashboard(
        controls(),
        w.Reliability(member, "target"),
        w.Tabs(tabs),
        python=lambda s: w.problem_code(s(member)),
        name="reliability-index",
    )
