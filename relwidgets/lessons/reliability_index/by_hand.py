"""The first lesson's tasks that are worked by hand, and go onto the problem sheets."""

import math

from relwidgets import widgets as w

from .drawing import hanger
from .state import beta, fosm_result

_ANSWER = ["headline", "margin's figures", "ruler", "thousand"]
_HANGERS: dict[str, list[float]] = {
    "R.mean": [10, 11, 12, 13, 14, 15, 16],
    "R.std": [1.2, 1.4, 1.5, 1.6, 1.8, 2],
    "E.mean": [3.5, 4, 4.5, 5, 5.5, 6],
    "E.std": [0.8, 0.9, 1, 1.1, 1.2],
}


def _given(s: w.State) -> str:
    return (
        f"A rod’s resistance R has the mean {s['R.mean']:g} kN and the standard deviation σ_{{R}} = "
        f"{s['R.std']:g} kN. Its load E has the mean {s['E.mean']:g} kN and σ_{{E}} = {s['E.std']:g} kN."
    )


def _mean(s: w.State) -> float:
    return s(fosm_result).mean


def _beta_if(s: w.State, rho: float) -> float:
    return s.given({"rho": rho})(beta)


def _working(s: w.State) -> list[str]:
    R, E, std = s["R.std"], s["E.std"], s(fosm_result).std
    shared = f" {'−' if s.rho > 0 else '+'} 2 × {abs(s.rho):g} × {R:g} × {E:g}" if s.rho else ""
    return [
        f"μ_{{g}} = {s['R.mean']:g} − {s['E.mean']:g} = {s(_mean):g} kN",
        f"σ_{{g}} = √({R:g}² + {E:g}²{shared}) = {std:.3f} kN",
        f"β = {s(_mean):g}/{std:.3f} = {s(beta):.2f}",
    ]


def cornell_task() -> w.Task:
    question = w.Number(
        lambda s: (
            f"{_given(s)} Both are normal and independent, so their variances σ² add up to that of the "
            "margin g = R − E. Find β: the margin’s mean divided by its standard deviation."
        ),
        beta,
        format=w.format_fixed,
        slips={
            lambda s: (
                s(_mean) / (s["R.std"] + s["E.std"])
            ): "Standard deviations do not add. Their squares do.",
            lambda s: s(_mean) / s(fosm_result).std ** 2: "You divided by the variance. Take its root first.",
            lambda s: s(_mean) / s["R.std"]: "The load scatters too. Bring in σ_{E}.",
            lambda s: s(_mean) / math.sqrt(abs(s["R.std"] ** 2 - s["E.std"] ** 2) or math.nan): (
                "The means subtract, but the variances add: each scatter makes the margin less certain."
            ),
        },
        working=_working,
    )
    return w.Task(
        "β by hand",
        question,
        hint="The mean is μ_{R} − μ_{E}. The standard deviation is √(σ_{R}² + σ_{E}²).",
        why=(
            "This is Cornell’s index. You can raise it in two ways: move the means apart, or reduce the "
            "scatter."
        ),
        setup={"R.mean": 12, "R.std": 1.6, "E.mean": 5, "E.std": 1.2},
        controls=[],
        hide=["likeliest", "target"],
        conceal=_ANSWER,
        vary=_HANGERS,
        sensible=lambda s: 2 < s(beta) < 5,
        sketch=hanger,
    )


def correlation_task() -> w.Task:
    question = w.Number(
        lambda s: (
            f"{_given(s)} Both are normal, with the correlation ρ = {w.format_number(s.rho)}. The margin R "
            "− E then has the variance σ_{R}² + σ_{E}² − 2ρ·σ_{R}·σ_{E}. Find β."
        ),
        beta,
        format=w.format_fixed,
        slips={
            lambda s: _beta_if(s, 0): "That is β without the correlation. Bring in the last term.",
            lambda s: _beta_if(s, -s.rho): "Check the sign of the last term.",
            lambda s: _beta_if(s, s.rho / 2): "The last term has a factor of 2.",
        },
        working=_working,
    )
    return w.Task(
        "When R and E go together",
        question,
        predict=w.Pick.between(
            "Builders tend to pick a thicker rod where the load looks heavy, so R and E rise together: a "
            "positive correlation. With the same means and scatters, the hangers are…",
            ["less safe", "just as safe", "safer"],
            lambda s: s(beta) - _beta_if(s, 0),
            (-0.005, 0.005),
        ),
        hint="β is still the margin’s mean divided by the root of its variance.",
        why=lambda s: (
            f"Without the correlation, β would be {_beta_if(s, 0):.2f}. Heavy loads now tend to meet "
            "strong rods, so the margin scatters less. Move ρ: the upper plot cannot show it, but the "
            "lower one does."
        ),
        setup={"rho": 0.5},
        controls=["rho"],
        hide=["likeliest", "target"],
        conceal=_ANSWER,
        vary={**_HANGERS, "rho": [0.3, 0.4, 0.5, 0.6]},
        sensible=lambda s: 2 < s(beta) < 5,
        sketch=hanger,
    )
