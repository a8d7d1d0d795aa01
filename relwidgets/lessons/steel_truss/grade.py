"""The truss lesson's tab on one grade of steel and its many reliabilities."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st

_COVS = np.arange(3, 10) / 100


def _grade(s: w.State, cov: Any) -> st.Grade:
    return st.grade(cov, characteristic=s.grade, stress=s.stress)


def _draw_strengths(s: w.State) -> list[w.Layer]:
    x = np.linspace(0.85, 1.4, 111) * s.grade
    family, own = _grade(s, _COVS[:, None]), _grade(s, s.strength_cov)
    return [
        w.Line(x, family.strength.cdf(x), color="muted", width=1.2, label="V = 0.03 to 0.09", pin=False),
        w.Line(x, own.strength.cdf(x), color="resistance", width=3, label=f"your V = {s.strength_cov:g}"),
        w.Rule(x=s.stress, color="failure", label="stress"),
        w.Points(s.grade, own.strength.cdf(s.grade), label="5 % fractile"),
    ]


def _draw_grade_beta(s: w.State) -> list[w.Layer]:
    covs = np.linspace(0.02, 0.12, 51)
    return [
        w.Line(covs, _grade(s, covs).beta, color="accent", width=3, label="β"),
        w.Points(s.strength_cov, _grade(s, s.strength_cov).beta, color="resistance", label="your V"),
    ]


def _grade_title(s: w.State) -> str:
    return f"β = {w.format_fixed(_grade(s, s.strength_cov).beta)} at V = {s.strength_cov:g}"


def _grade_table(s: w.State) -> dict[str, Any]:
    steel = _grade(s, _COVS)
    columns = zip(_COVS, steel.strength.mean, steel.beta, steel.pf, strict=True)
    return {"CoV V": ["Mean, MPa", "β", "p_{f}"]} | {
        f"{cov:g}": [w.format_fixed(mean), w.format_fixed(beta), w.format_probability(pf)]
        for cov, mean, beta, pf in columns
    }


def grade_tab() -> list[Any]:
    return [
        w.Row(
            w.Slider("grade", "Grade", 255, 235, 355, step=5, unit="MPa", limits=(10, 5000)),
            w.Slider("stress", "Fixed stress", 242, 200, 280, step=1, unit="MPa", limits=(0, 5000)),
        ),
        w.Row(
            w.Plot(
                _draw_strengths,
                title="One grade, many steels",
                x="yield strength f_{y}, MPa",
                y=w.Axis("F(x)", 0, 1),
                height=280,
                weight=6,
            ),
            w.Plot(_draw_grade_beta, title=_grade_title, x="CoV V", y="β", height=280),
        ),
        w.Table(_grade_table),
        w.Note("This is one bar, not the truss. It takes your CoV, and the mean that just meets the grade."),
    ]
