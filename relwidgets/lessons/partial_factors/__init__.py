"""The lesson on sensitivity factors against the load ratio χ, and on adjustable partial factors."""

from typing import Any

from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf

from .adjustable import adjustable_tab
from .alphas import alphas_tab
from .article import comparison
from .calibration import calibration_tab
from .design_point import design_point_tab
from .figures import figure
from .models import models_tab
from .skewness import skewness_tab
from .state import COLORS, by_factors, chosen_laws, for_target, member, members_to_check
from .tasks import TASKS

__all__ = ["comparison", "dashboard", "figure"]

_MOST_RESERVE = 2


def _tabulated(s: w.State) -> dict[str, Any]:
    """A new load brings its own models, and its period the target."""
    laws = pf.member_laws(s.load, s.years)
    values = {
        f"{name}.{field}": getattr(laws[name], field) for name in ("θq", "Q") for field in ("mean", "cov")
    }
    return values | _class_target(s)


def _class_target(s: w.State) -> dict[str, float]:
    return {"target": round(pf.class_target(s.consequence, s.years), 2)}


def _needed_reserve(s: w.State) -> dict[str, float]:
    return {"reserve": pf.needed_reserve(s(chosen_laws), s.chi, s.target, most=_MOST_RESERVE)}


def _controls() -> list[w.Group]:
    laws = pf.member_laws()

    def variable(name: str, title: str, means: tuple[float, float], **options: Any) -> w.Variable:
        options = {"laws": (), "color": COLORS.get(name, "variable")} | options
        return w.Variable(name, laws[name], title=title, means=means, **options)

    def factor(key: str, label: str, value: float, high: float) -> w.Slider:
        return w.Slider(key, label, value, 0.8, high, step=0.01, limits=(0.1, 10), visible=by_factors)

    def periods(s: w.State) -> dict[int, str]:
        return {years: f"{years} year{'s' * (years > 1)}" for years in pf.PERIODS[s.load]}

    return [
        w.Group(
            "Loading",
            w.Slider("chi", "Load ratio χ", 0.5, 0, 1, step=0.01, limits=(0, 1)),
            w.Choice("load", "Variable load", {load: load.title() for load in pf.PERIODS}, sets=_tabulated),
            w.Choice("years", "Reference period", periods, sets=_tabulated),
        ),
        w.Group(
            "Design",
            w.Choice(
                "sizing",
                "Size the member",
                {"factors": "by partial factors", "target": "for the target, by FORM"},
            ),
            factor("gamma_m", "Resistance γ_{M}", 1.0, 1.5),
            factor("gamma_g", "Permanent γ_{G}", 1.35, 2),
            factor("gamma_q", "Variable γ_{Q}", 1.5, 3),
            w.Choice("consequence", "Reliability class", ["RC1", "RC2", "RC3"], "RC2", sets=_class_target),
            w.target_slider(),
            w.Slider(
                "reserve", "Reserve on β", 0, 0, 0.3, step=0.01, limits=(0, _MOST_RESERVE), visible=for_target
            ),
            w.Button("Find the reserve", _needed_reserve, visible=for_target),
            w.Note(
                "The headline judges by the checked β, which is usually below FORM's. "
                "So FORM must aim higher, by a reserve.",
                visible=for_target,
            ),
        ),
        variable("Q", "Variable load Q", (0.1, 1.5), laws=("Gumbel", "Lognormal", "Gamma", "Normal")),
        variable("G", "Permanent load G", (0.8, 1.3), folded=True),
        variable("fy", "Yield strength f_{y}", (0.9, 1.4), folded=True),
        w.Group(
            "Section and model errors",
            variable("a", "Section property a", (0.9, 1.1)),
            variable("θR", "Resistance model θ_{R}", (0.8, 1.3)),
            variable("θq", "Variable load model θ_{q}", (0.5, 1.2)),
            variable("θE", "Load effect model θ_{E}", (0.8, 1.2), color=""),
            folded=True,
        ),
    ]


def dashboard() -> w.Dashboard:
    """The lesson's page: a steel member's α against the load ratio χ, and partial factors made from them.

    Returns
    -------
    Dashboard
        A new one, with the first settings.
    """
    checks = w.CheckedCurve(member, members_to_check, "χ")
    tabs = {
        "α against χ": alphas_tab(checks),
        "Design point": design_point_tab(),
        "Adjustable factors": adjustable_tab(),
        "Calibration": calibration_tab(checks),
        "Choice of law": skewness_tab(),
        "Models": models_tab(),
    }
    return w.Dashboard(
        _controls(),
        w.Reliability(member, "target"),
        w.Tabs(tabs),
        python=lambda s: w.problem_code(s(member)),
        name="partial-factors",
        tasks=TASKS,
    )
