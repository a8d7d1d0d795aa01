"""The column-loss lesson's two calculations by hand."""

import math

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl

from .drawing import chain_sketch, curve_sketch
from .energy import chosen_balance
from .state import PF, floor_margin


def _sudden_load(s: w.State) -> float:
    return s(chosen_balance).resistance


def _stretch(s: w.State) -> float:
    return math.hypot(s.tie_span, s.curve_deflection) - s.tie_span


def _tie_working(s: w.State) -> list[str]:
    span, drop, work = s.tie_span, s.curve_deflection, s(chosen_balance).work
    return [
        f"Each span stretches by √({span:g}² + {drop:g}²) − {span:g} = {s(_stretch):.4g} m.",
        f"The two absorb 2 × {s.tie_force:g} × {s(_stretch):.4g} = {work:.4g} kN·m.",
        f"The load's work is R_{{dyn}}·δ, so R_{{dyn}} = {work:.4g}/{drop:g} = {s(_sudden_load):.4g} kN.",
    ]


TIE = w.Task(
    "Catch it with a tie",
    w.Number(
        lambda s: (
            f"A straight tie runs over two spans of L = {s.tie_span:g} m, and stretches under the constant "
            f"yield force N = {s.tie_force:g} kN. The column between the spans is lost. What sudden point "
            f"load R_{{dyn}} can the tie stop there within δ = {s.curve_deflection:g} m? Equate the load's "
            "work with N times the tie's stretch."
        ),
        _sudden_load,
        unit="kN",
        slips={
            lambda s: (
                s(chosen_balance).static_load
            ): "The tie holds that if it is loaded gently. A falling load must be braked too.",
            lambda s: s(_sudden_load) / 2: "Both spans stretch, and both absorb energy.",
        },
        working=_tie_working,
    ),
    hint="By Pythagoras each span grows from L to √(L² + δ²). The load does the work R_{dyn}·δ.",
    why=lambda s: (
        f"Loaded gently, the tie would hold {s(chosen_balance).static_load:.0f} kN, about twice as much. N "
        "stays the same, but the tie gets steeper as δ grows, so it acts like a linear spring."
    ),
    setup={"tab": "Energy balance", "curve": "tie"},
    controls=[],
    conceal=["balance"],
    vary={
        "tie_force": range(300, 925, 25),
        "tie_span": [5, 5.4, 6, 6.6, 7.2, 7.5, 8],
        "curve_deflection": [0.7, 0.8, 0.9, 1.1, 1.2, 1.3, 1.4],
    },
    sensible=lambda s: s(_stretch) / s.tie_span < 0.025,
    sketch=lambda s: curve_sketch(s, s(chosen_balance)),
)


def _yearly(s: w.State) -> float:
    return cl.collapse_probability(s(floor_margin).pf, s.hazard, damage=s.damage)


def _three_digits(chance: float) -> str:
    return w.format_probability(chance, 3)


def _unbroken(chance: float) -> str:
    return w.format_probability(chance).replace(" ", "\N{NO-BREAK SPACE}")


def _risk_question(s: w.State) -> str:
    r, e = s(floor_margin).resistance, s(floor_margin).load
    return (
        f"A damaged floor has a normal resistance (μ = {r.mean:.2f}, σ = {r.std:.2f} kPa) and a normal load "
        f"(μ = {e.mean:.2f}, σ = {e.std:.2f} kPa), with the correlation ρ = {s.correlation:g}. Their "
        "margin has the variance σ_{R}² + σ_{E}² − 2ρ·σ_{R}·σ_{E}. A blast has "
        f"the yearly probability {_unbroken(s.hazard)}, and removes the column with the "
        f"probability {s.damage:g}. Find the yearly probability of collapse P(C). Use the table of Φ."
    )


def _risk_working(s: w.State) -> list[str]:
    result = s(floor_margin)
    r, e, g = result.resistance, result.load, result.margin
    variance = f"{r.std:.2f}² + {e.std:.2f}² − 2 × {s.correlation:g} × {r.std:.2f} × {e.std:.2f}"
    product = f"{result.pf:.3g} × {s.damage:g} × {w.format_probability(s.hazard)}"
    return [
        f"σ_{{g}} = √({variance}) = {g.std:.3f} kPa.",
        f"β = ({r.mean:.2f} − {e.mean:.2f})/{g.std:.3f} = {result.beta:.3f}.",
        f"{PF} = Φ(−β) = {result.pf:.3g}.",
        f"P(C) = {product} = {_three_digits(s(_yearly))}.",
    ]


def _risk_why(s: w.State) -> str:
    return (
        f"That is {'above' if s(_yearly) > s.target else 'within'} the target of "
        f"{_unbroken(s.target)} a year. It has three factors, so there are three remedies: keep "
        "the hazard away, protect the column, or tie the floor. Only the last also helps against hazards "
        "that nobody foresaw."
    )


RISK = w.Task(
    "The risk in a year",
    w.Number(
        _risk_question,
        _yearly,
        tolerance=0.04,
        format=_three_digits,
        slips={
            lambda s: s(floor_margin).pf: f"That is {PF}, which takes the column as already lost.",
            lambda s: s(_yearly) / s.damage: "Not every blast removes the column. Multiply by P(D|H) too.",
            lambda s: _yearly(
                s.given({"correlation": 0})
            ): "The correlation narrows the margin: subtract 2ρσ_{R}σ_{E}.",
        },
        working=_risk_working,
    ),
    hint=f"Find β with σ_{{g}}² = σ_{{R}}² + σ_{{E}}² − 2ρσ_{{R}}σ_{{E}}. Then {PF} = Φ(−β). Type the answer "
    "as in 3.2e-7.",
    why=_risk_why,
    setup={"tab": "Risk", "mode": "reported", "correlation": 0.5, "damage": 0.4},
    controls=[],
    conceal=["headline", "risk"],
    vary={
        "floor": list(cl.REPORTED),
        "correlation": [0.3, 0.4, 0.5, 0.6, 0.7, 0.8],
        "hazard": [1e-6, 2e-6, 3e-6, 4e-6, 5e-6, 6e-6, 8e-6, 1e-5, 2e-5],
        "damage": [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8],
    },
    sketch=chain_sketch,
)
