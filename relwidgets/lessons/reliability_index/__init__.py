"""The first lesson: one resistance against one load, and what β, α and the design point mean."""

from relwidgets import widgets as w
from relwidgets.engineering import reliability_index as ri
from relwidgets.lessons.common import target_beta

from .article import comparison
from .converter import converter_tab
from .design_point import design_point_tab
from .levels import levels_tab
from .margin import margin_tab
from .state import member
from .writings import writings_tab

__all__ = ["comparison", "dashboard"]


def _controls() -> list[w.Group]:
    R, E = ri.margin_problem().laws.values()
    strengths, loads = ("Normal", "Lognormal", "Weibull", "Gamma"), ("Normal", "Lognormal", "Gumbel", "Gamma")
    return [
        w.Variable("R", R, title="Resistance R", laws=strengths, means=(5, 16), color="resistance"),
        w.Variable("E", E, title="Load effect E", laws=loads, means=(2, 9), color="variable"),
        w.Group(
            "Dependence and target",
            w.Slider("rho", "Correlation ρ", 0, -0.8, 0.8, step=0.01, limits=(-0.99, 0.99)),
            target_beta(lowest=1),
        ),
    ]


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
        _controls(),
        w.Reliability(member, "target"),
        w.Tabs(tabs),
        python=lambda s: w.problem_code(s(member)),
        name="reliability-index",
    )
