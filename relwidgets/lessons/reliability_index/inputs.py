"""The first lesson's controls."""

from __future__ import annotations

from relwidgets import widgets as w
from relwidgets.engineering import reliability_index as ri
from relwidgets.lessons.common import target_beta


def controls() -> list[w.Group]:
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
