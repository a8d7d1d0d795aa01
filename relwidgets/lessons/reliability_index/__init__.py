"""The first lesson: one resistance against one load, and what β, α and the design point mean."""

from relwidgets import widgets as w

from .article import comparison
from .converter import converter_tab
from .design_point import design_point_tab
from .figures import FIGURES
from .levels import levels_tab
from .margin import margin_tab
from .state import EFFECT, RESISTANCE, member
from .tasks import tasks
from .writings import writings_tab

__all__ = ["comparison", "dashboard", "figure"]


def _controls() -> list[w.Group]:
    strengths, loads = ("Normal", "Lognormal", "Weibull", "Gamma"), ("Normal", "Lognormal", "Gumbel", "Gamma")
    return [
        w.Variable(
            "R",
            RESISTANCE,
            title="The rod’s resistance R",
            unit="kN",
            laws=strengths,
            means=(5, 16),
            color="resistance",
        ),
        w.Variable("E", EFFECT, title="The load E", unit="kN", laws=loads, means=(2, 9), color="variable"),
        w.Group(
            "Dependence and target",
            w.Slider("rho", "Correlation ρ", 0, -0.8, 0.8, step=0.01, limits=(-0.99, 0.99)),
            w.target_slider(low=1),
        ),
    ]


def dashboard() -> w.Dashboard:
    """The page on a hanger: one resistance against one load.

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
        w.Reliability(member, lambda s: s.target if w.is_shown(s, "target") else None),
        w.Tabs(tabs),
        python=lambda s: w.problem_code(s(member)),
        name="reliability-index",
        tasks=tasks(),
    )


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"uncertainty", "integral", "covariance", "design point"}
        Which one.

    Returns
    -------
    StaticFigure
    """
    return w.StaticFigure.named(FIGURES, name)
