"""The proof-load lesson's tab on a batch's chance of passing."""

from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w

from .state import FIRST_COV, chosen, or_nan, required_beta, with_plan

_CHANCE_AXIS = w.Axis("chance of passing", 0, 1.02)


def percent(share: float) -> str:
    if share < 0.001 or share > 0.999:
        return "under 0.1 %" if share < 0.5 else "over 99.9 %"
    return f"{100 * share:.1f} %"


def true_quality(s: w.State, mean: Any) -> tuple[Any, Any]:
    """A unit's β under Qd, and the batch's chance of passing."""
    batch = rw.Normal(mean, cov=s.true_cov)
    return -batch.to_u(1), s(chosen).pass_probability(batch)


def _means(s: w.State) -> np.ndarray:
    factor = or_nan(s(chosen).factor)
    return np.geomspace(min(0.7 * factor, s.true_mean), max(1.7 * factor, s.true_mean), 150)


def _draw_over_mean(s: w.State) -> list[w.Layer]:
    means = s(_means)
    return [
        w.Rule(x=or_nan(s(chosen).factor), color="variable", style="solid", width=2, label="Q_{c}"),
        w.Line(means, true_quality(s, means)[1], color="accent", width=3, label="batches with the true V"),
        w.Points(s.true_mean, s(true_quality, s.true_mean)[1], color="accent", label="this batch"),
    ]


def _draw_over_beta(s: w.State) -> list[w.Layer]:
    return [
        w.Band([-1e3, s(required_beta)], 0, 1.02, color="failure", opacity=0.1, fit=False),
        w.Rule(x=s(required_beta), color="failure", label="required"),
        w.Rule(y=1 - s.confidence, label="1 − γ"),
        w.Line(*true_quality(s, s(_means)), color="accent", width=3, label="batches with the true V"),
        w.Points(*s(true_quality, s.true_mean), color="accent"),
    ]


def _risk(s: w.State) -> w.Message:
    (beta, passes), wanted = s(true_quality, s.true_mean), s(required_beta)
    quality = f"Its units have β = {w.format_fixed(beta)}, and {w.format_fixed(wanted)} is required."
    if w.reaches(beta, wanted):
        return w.Message(
            f"Producer's risk: this good batch is rejected {percent(1 - passes)} of the time.", [quality]
        )
    tone = "bad" if passes > 1 - s.confidence else ""
    return w.Message(f"Buyer's risk: this poor batch passes {percent(passes)} of the time.", [quality], tone)


def risk_tab() -> list[Any]:
    return with_plan(
        "to pass",
        w.Row(
            w.Slider("true_mean", "True mean capacity / Q_{d}", 2.8, 1, 4, step=0.01, limits=(0.01, 1e5)),
            w.Slider("true_cov", "True V", FIRST_COV, 0.02, 0.3, step=0.005, limits=(0.001, 2)),
        ),
        w.Note(_risk),
        w.Row(
            w.Plot(_draw_over_mean, title="Against the mean", x="true mean capacity / Q_{d}", y=_CHANCE_AXIS),
            w.Plot(_draw_over_beta, title="Against the reliability", x="a unit's true β", y=_CHANCE_AXIS),
        ),
        w.Note("The true capacity is normal here, whatever the plan assumes."),
    )
