"""The first lesson's tab on the ways to write g."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import reliability_index as ri

from .state import PAIR, form_result, member

_ANGLES = np.linspace(0, 2 * np.pi, 73)
_CIRCLE = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
_WRITING_LOOKS = (("failure", "solid"), ("accent", "dashed"), ("permanent", "dotted"))


def _draw_writings(s: w.State) -> list[w.Layer]:
    beta = np.array(list(ri.writing_betas(s(member)).values()))
    at = np.arange(len(ri.WRITINGS)) + np.array([[-0.19], [0.19]])
    texts = [w.format_fixed(value) for value in beta.ravel()]
    return [
        w.Bars(at[0], beta[0], width=0.35, color="muted", label="FOSM"),
        w.Bars(at[1], beta[1], width=0.35, color="accent", label="FORM"),
        w.Labels(at.ravel(), np.fmax(beta.ravel(), 0), texts, align="middle", dy=10),
    ]


def _draw_fosm_limits(s: w.State) -> list[w.Layer]:
    problem = s(member)
    R, E = problem.laws.values()
    rings = [problem.x_of_u(radius * _CIRCLE) for radius in (1, 2, 3)]
    ends = R.mean + (abs(R.mean) + 10 * R.std) * np.array([-1.0, 1.0])
    lines = zip(ri.fosm_limits(problem, ends).items(), _WRITING_LOOKS, strict=True)
    return [
        w.Line(*([ring[name] for ring in rings] for name in PAIR), color="muted", width=1.2, pin=False),
        *(w.Line(ends, y, color=c, style=style, label=name, fit=False) for (name, y), (c, style) in lines),
        w.Points(R.mean, E.mean, marker="square", size=45, label="mean"),
        w.Room(x=s(form_result).design_point["R"] - R.std, y=E.mean + 5 * E.std),
    ]


def writings_tab() -> list[Any]:
    return [
        w.Row(
            w.Plot(
                _draw_writings,
                title="One hanger, one failure, several β",
                x=w.Axis("g written as", categories=list(ri.WRITINGS)),
                y="β",
                height=390,
            ),
            w.Plot(
                _draw_fosm_limits,
                title="Where FOSM believes failure begins",
                x="R, kN",
                y="E, kN",
                height=390,
            ),
        ),
        w.Note(
            "Failure begins on the line R = E, however g is written. FOSM straightens g at the mean, "
            "and so misplaces that line unless g was straight already. FORM works on the line itself."
        ),
    ]
