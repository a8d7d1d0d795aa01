"""The first lesson's tab on the four levels of methods."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets._common.arrays import Array
from relwidgets._common.formats import format_fixed, format_number
from relwidgets.engineering import reliability_index as ri
from relwidgets.engineering.partial_factors import EN_1990
from relwidgets.widgets.runtime.markup import equation

from .state import form_result, integrated_pf, member, moments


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


def levels_tab() -> list[Any]:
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
