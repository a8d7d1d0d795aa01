"""The lesson on a roof truss as a series system, sized for a reliability and a service life."""

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st

from . import state as case
from .article import comparison
from .figures import figure
from .grade import grade_tab
from .members import members_tab
from .service_life import service_life_tab
from .simulation import simulation_tab
from .snow import snow_tab
from .tasks import TASKS
from .truss import truss_tab
from .verdict import about_design, headline, verdict

__all__ = ["comparison", "dashboard", "figure"]


def _by_sliders(s: w.State) -> bool:
    return s.snow == "sliders"


def _controls() -> list[w.Group]:
    def snow(key: str, label: str, value: float, low: float, high: float) -> w.Slider:
        return w.Slider(
            key, label, value, low, high, step=0.1, unit="kg/m²", limits=(1, 5000), visible=_by_sliders
        )

    classes = {name: f"{name}: annual β ≥ {beta:g}" for name, beta in st.ANNUAL_TARGETS.items()}
    return [
        w.Group(
            "Truss",
            w.Slider("depth", "Depth", 1.86, 1.2, case.DEEPEST, step=0.02, unit="m", limits=(0.2, 10)),
            w.Slider("spacing", "Truss spacing", 6, 3, 9, step=0.1, unit="m", limits=(0.1, 50)),
        ),
        w.Group(
            "Snow, the annual maximum",
            w.Choice("snow", "Distribution", case.SNOW_SOURCES),
            snow("snow_location", "Location u", 86.9, 30, 160),
            snow("snow_scale", "Scale b", 28.5, 10, 50),
            w.Note(
                "The record is synthetic. Give your own in the Snow tab.",
                visible=lambda s: not _by_sliders(s) and s(case.is_synthetic),
            ),
            color="variable",
        ),
        w.Group(
            "Yield strength f_{y}",
            w.Slider("strength", "Mean μ", 261.44, 220, 400, step=1, unit="MPa", limits=(10, 5000)),
            w.Slider("strength_cov", "CoV V", 0.05, 0.02, 0.12, step=0.005, limits=(0.005, 0.5)),
            color="resistance",
        ),
        w.Group(
            "Ageing",
            w.Slider("age", "Age", 0, 0, 100, unit="years", limits=(0, 200), whole=True),
            w.Slider("strength_loss", "Loss per decade", 1, 0, 5, step=0.1, unit="%", limits=(0, 50)),
            w.Slider("cov_growth", "CoV × per decade", 1.2, 1, 1.4, step=0.01, limits=(1, 3)),
            color="resistance",
        ),
        w.Group(
            "Design",
            w.Choice("consequence", "Reliability class", classes, "RC2"),
            w.Slider("years", "Service life", 50, 10, 100, step=5, unit="years", limits=(2, 200), whole=True),
            w.Choice(
                "criterion",
                "Meet the target",
                {"annual": "in every year", "cumulative": "over the whole life"},
            ),
            w.Button(case.FIND, case.lightest_tubes),
            w.Note(about_design),
            w.Stored("failed_design", limit=8),
        ),
    ]


def dashboard() -> w.Dashboard:
    """The lesson's page: a roof truss as a series system, under snow and over its service life.

    Returns
    -------
    Dashboard
        A new one, with the first settings.
    """
    tabs = {
        "Truss": truss_tab(),
        "Members": members_tab(),
        "Service life": service_life_tab(),
        "Snow": snow_tab(),
        "Steel grade": grade_tab(),
        "Simulation": simulation_tab(),
    }
    return w.Dashboard(
        _controls(),
        w.Column(w.Headline(headline), w.Verdict(verdict)),
        w.Tabs(tabs),
        python=case.python,
        name="steel-truss",
        tasks=TASKS,
    )
