"""The first lesson's tabs on the ways to write g, and on the four levels of methods."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets._common.arrays import Array
from relwidgets._common.formats import format_fixed, format_number
from relwidgets.engineering import reliability_index as ri
from relwidgets.engineering.partial_factors import EN_1990
from relwidgets.solvers.approximate.slices import sphere_ring
from relwidgets.widgets.runtime.markup import equation

from .state import PAIR, form_result, integrated_pf, member, moments

_WRITING_LOOKS = (("failure", "solid"), ("accent", "dashed"), ("permanent", "dotted"))


def _draw_writings(s: w.State) -> list[w.Layer]:
    table = ri.compare_writings(s(member))
    at = np.arange(len(table)) + np.array([[-0.19], [0.19]])
    beta = table[["fosm", "form"]].to_numpy().T
    texts = [format_fixed(value) for value in beta.ravel()]
    return [
        w.Bars(at[0], beta[0], width=0.35, color="muted", label="FOSM"),
        w.Bars(at[1], beta[1], width=0.35, color="accent", label="FORM"),
        w.Labels(at.ravel(), np.fmax(beta.ravel(), 0), texts, align="middle", dy=10),
    ]


def _draw_fosm_limits(s: w.State) -> list[w.Layer]:
    problem = s(member)
    R, E = problem.laws.values()
    rings = np.array([sphere_ring(s(form_result), PAIR, radius) for radius in (1, 2, 3)])
    ends = R.mean + (abs(R.mean) + 10 * R.std) * np.array([-1.0, 1.0])
    lines = zip(ri.fosm_limits(problem, ends).items(), _WRITING_LOOKS, strict=True)
    return [
        w.Line(rings[:, 0], rings[:, 1], color="muted", width=1.2, pin=False),
        *(w.Line(ends, y, color=c, style=style, label=name, fit=False) for (name, y), (c, style) in lines),
        w.Points(R.mean, E.mean, marker="square", size=45, label="mean"),
        w.Room(x=s(form_result).design_point["R"] - R.std, y=E.mean + 5 * E.std),
    ]


def _mean_range(s: w.State) -> Array:
    start = max(s["E.mean"], s["R.std"])
    return start + math.hypot(s["R.std"], s["E.std"]) * np.linspace(0, 12, 121)


def _optimum(s: w.State) -> ri.CostOptimum:
    return ri.cost_optimum(s(member), s(_mean_range), unit_cost=1, failure_cost=s.failure_cost)


def _draw_costs(s: w.State) -> list[w.Layer]:
    best = s(_optimum)
    curves, now = best.curves, s["R.mean"]
    return [
        w.Line(curves["mean"], curves["building"], color="resistance", label="building", fit=False),
        w.Line(curves["mean"], curves["risk"], color="failure", label="p_{f} × cost of failure", fit=False),
        w.Line(curves["mean"], curves["total"], color="accent", width=3.5, label="total", fit=False),
        w.Rule(x=now, label="this member"),
        w.Points(best.mean, best.cost, color="accent", size=130),
        w.Room(x=[(curves["mean"][0] + best.mean) / 2.3, 1.5 * best.mean], y=2.2 * best.cost),
    ]


def _cost_title(s: w.State) -> str:
    best = s(_optimum)
    where = "Least cost" if best.interior else "No minimum in the range searched; its end is"
    return f"{where} at μ_{{R}} = {format_number(best.mean, 3)}, where β = {format_fixed(best.beta)} by FORM"


def _levels(s: w.State) -> dict[str, list[str]]:
    problem = s(member)
    R, E = problem.laws.values()
    design = R.from_u(-EN_1990.R * s.target), E.from_u(-EN_1990.Q * s.target)
    sign, outcome = ("≥", "passes") if design[0] >= design[1] else ("<", "fails")
    mean, std = s(moments)
    best = s(_optimum)
    cheapest = f"build μ_{{R}} = {format_number(best.mean, 3)}, for β = {format_fixed(best.beta)} by FORM"
    return {
        "Level": ["I", "II", "III", "IV"],
        "It knows": [
            "one design value of each variable",
            "means and stds; FORM adds the laws",
            "the whole joint law",
            "the costs as well",
        ],
        "It asks": [
            "Is R_{d} at least E_{d}?",
            "How far away is failure?",
            "How likely is failure?",
            "What is worth building?",
        ],
        "Its answer here": [
            f"R_{{d}} = {format_fixed(design[0])} {sign} E_{{d}} = {format_fixed(design[1])}: it {outcome}",
            f"β = {format_fixed(mean / std)} by FOSM, {format_fixed(s(form_result).beta)} by FORM",
            equation("p_{f}", s(integrated_pf)) + ", by integration",
            cheapest if best.interior else "no least cost in the range searched",
        ],
    }


def writings_page() -> list[Any]:
    return [
        w.Row(
            w.Plot(
                _draw_writings,
                title="One member, one failure, several β",
                x=w.Axis("g written as", categories=list(ri.WRITINGS)),
                y="β",
                height=390,
            ),
            w.Plot(_draw_fosm_limits, title="Where FOSM believes failure begins", x="R", y="E", height=390),
        ),
        w.Note(
            "Failure begins on the line R = E, however g is written. FOSM straightens g at the mean, "
            "and so misplaces that line unless g was straight already. FORM works on the line itself."
        ),
    ]


def levels_page() -> list[Any]:
    return [
        w.Table(_levels),
        w.Row(
            w.Slider("failure_cost", "Cost of failure", 1e4, 100, 1e7, log=True, limits=(1, 1e12)),
            w.Button("Build the cheapest", lambda s: {"R.mean": round(s(_optimum).mean, 4)}, quick=True),
        ),
        w.Plot(
            _draw_costs,
            title=_cost_title,
            x="mean resistance, at a cost of 1 a unit",
            y=w.Axis("level IV: cost", 0),
            height=270,
        ),
    ]
