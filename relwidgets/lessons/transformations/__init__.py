"""The lesson on non-normal and dependent variables: the waves against a breakwater, in two spaces."""

from relwidgets import widgets as w

from .figures import FIGURES
from .four_moments import four_moments_tab
from .one_variable import one_variable_tab
from .state import FAMILIES, HEIGHT, POINT_LIMITS, problem
from .tasks import tasks
from .two_spaces import two_spaces_tab

__all__ = ["dashboard", "figure"]


def _controls() -> list[w.Group]:
    models = {"rosenblatt": "T given H (Rosenblatt)", "nataf": "a correlation (Nataf)"}
    return [
        w.Group(
            "One storm: your point",
            w.Slider("height", "Height H", 5, 0.5, 12, step=0.05, unit="m", limits=POINT_LIMITS),
            w.Slider("period", "Period T", 8, 4, 14, step=0.05, unit="s", limits=POINT_LIMITS),
            color="accent",
        ),
        w.Variable(
            "H", HEIGHT, title="Wave height H", unit="m", laws=FAMILIES, means=(2, 4), color="variable"
        ),
        w.Group(
            "Wave period T",
            w.Choice("dependence", "Tied to H by", models),
            w.Slider(
                "rho",
                "Correlation ρ",
                0.76,
                -0.5,
                0.9,
                step=0.01,
                limits=(-0.99, 0.99),
                visible=lambda s: s.dependence == "nataf",
            ),
            color="variable",
        ),
        w.Group(
            "Breakwater",
            w.Slider("R", "Resists R", 900, 600, 1800, step=10, unit="kN/m", limits=(10, 1e4)),
            color="resistance",
        ),
        w.Group("Target", w.target_slider(), folded=True),
    ]


def dashboard() -> w.Dashboard:
    """The page on non-normal and dependent variables.

    A point that can be dragged shows a storm in the variables' own space and in u-space, with its equivalent
    normal. The calculations are those of `relwidgets.engineering.transformations`.

    Returns
    -------
    Dashboard
        A new page at its defaults. Make it a cell's last value to show it.
    """
    tabs = {
        "One variable": one_variable_tab(),
        "Two spaces": two_spaces_tab(),
        "Four moments": four_moments_tab(),
    }
    return w.Dashboard(
        _controls(),
        w.Reliability(problem, "target"),
        w.Tabs(tabs),
        python=lambda s: w.problem_code(s(problem)),
        name="transformations",
        tasks=tasks(),
    )


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"tangent", "nataf", "rosenblatt"}
        Which one.

    Returns
    -------
    StaticFigure
    """
    return w.StaticFigure.named(FIGURES, name)
