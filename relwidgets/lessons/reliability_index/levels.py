"""The first lesson's tab on the four levels of methods."""

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import reliability_index as ri

from .state import form_result, fosm_result, integrated_pf, member


def _mean_range(s: w.State) -> np.ndarray:
    start = max(s["E.mean"], s["R.std"])
    return start + math.hypot(s["R.std"], s["E.std"]) * np.linspace(0, 12, 121)


def optimum(s: w.State) -> ri.CostOptimum:
    return ri.cost_optimum(s(member), s(_mean_range), unit_cost=1, failure_cost=s.failure_cost)


def _draw_costs(s: w.State) -> list[w.Layer]:
    best = s(optimum)
    curves, now = best.curves, s["R.mean"]
    return [
        w.Line(curves["mean"], curves["building"], color="resistance", label="steel", fit=False),
        w.Line(curves["mean"], curves["risk"], color="failure", label="p_{f} × cost of failure", fit=False),
        w.Line(curves["mean"], curves["total"], color="accent", width=3.5, label="total", fit=False),
        w.Rule(x=now, label="this rod"),
        w.Points(best.mean, best.cost, color="accent", size=130),
        w.Room(x=[(curves["mean"][0] + best.mean) / 2.3, 1.5 * best.mean], y=2.2 * best.cost),
    ]


def _cost_title(s: w.State) -> str:
    best = s(optimum)
    where = "Least cost" if best.interior else "No minimum in the range searched; its end is"
    return (
        f"{where} at μ_{{R}} = {w.format_number(best.mean, 3)} kN, "
        f"where β = {w.format_fixed(best.beta)} by FORM"
    )


def _levels(s: w.State) -> dict[str, list[str]]:
    design = ri.design_values(s(member), s.target)
    sign, outcome = ("≥", "passes") if design[0] >= design[1] else ("<", "fails")
    resistance, effect = map(w.format_fixed, design)
    by_fosm, by_form = w.format_fixed(s(fosm_result).beta), w.format_fixed(s(form_result).beta)
    best = s(optimum)
    cheapest = f"build μ_{{R}} = {w.format_number(best.mean, 3)}, for β = {w.format_fixed(best.beta)} by FORM"
    return {
        "Level": ["I", "II", "III", "IV"],
        "It knows": [
            "one design value of each variable",
            "μ and σ; FORM adds the tails",
            "the whole distributions",
            "the costs as well",
        ],
        "It asks": [
            "Is R_{d} at least E_{d}?",
            "How far away is failure?",
            "How likely is failure?",
            "What is worth building?",
        ],
        "Its answer here": [
            f"R_{{d}} = {resistance} {sign} E_{{d}} = {effect}: it {outcome}",
            f"β = {by_fosm} by FOSM, {by_form} by FORM",
            w.Metric("p_{f}", s(integrated_pf)).figure + ", by integration",
            cheapest if best.interior else "no least cost in the range searched",
        ],
    }


def levels_tab() -> list[Any]:
    return [
        w.Table(_levels, visible=lambda s: w.is_shown(s, "levels table")),
        w.Row(
            w.Slider("failure_cost", "Cost of failure", 1e4, 100, 1e7, log=True, limits=(1, 1e12)),
            w.Button("Build the cheapest", lambda s: {"R.mean": round(s(optimum).mean, 4)}, quick=True),
        ),
        w.Plot(
            _draw_costs,
            title=_cost_title,
            x="mean resistance, kN, at a cost of 1 for each kN",
            y=w.Axis("level IV: cost", 0),
            height=270,
        ),
    ]
