"""The proof-load lesson's tab on GOST 8829 and its 90 % rule."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .. import widgets as w
from ..engineering import proof_load as pl
from ..model.arrays import Values
from ..model.text import format_fixed
from . import _proof_load_plan as planning
from ._proof_load_plan import (
    demands,
    format_factor,
)


def _code_table(s: w.State) -> dict[str, Any]:
    table = pl.gost_comparison(model_cov=s.model_cov, **s(demands))
    return {
        "Fails": table.index,
        "V": table["cov"],
        "Code's C": table.gost,
        "Needed": table.needed,
        "Proves P": table.proven,
        "Enough": np.where(table.enough, "yes", np.where(table.needed.isna(), "no plan", "no")).tolist(),
    }


def _rule_at(s: w.State, cov: Values) -> pl.Reduction:
    return pl.reduction_rule(cov, n=s.rule_units, share=s.rule_share, **s(demands))


def _draw_rule(s: w.State) -> list[w.Layer]:
    curves, now = _rule_at(s, planning.COVS), s(_rule_at, s(planning.capacity_cov))
    return [
        w.Room(y=[-5, 5]),
        w.Band([0, 1], -1e3, 0, color="failure", opacity=0.1, fit=False),
        w.Rule(y=0, color="failure", label="unsafe below"),
        w.Line(curves.cov, 100 * curves.reserve, color="accent", width=3, label=f"n = {s.rule_units}"),
        w.Points(curves.least_safe_cov, 0, color="failure", marker="diamond", label="least safe V"),
        w.Points(now.cov, 100 * now.reserve, color="accent", label="your V"),
    ]


def _rule_verdict(s: w.State) -> w.Message:
    cov = s(planning.capacity_cov)
    rule = s(_rule_at, cov)
    if math.isnan(rule.needed):
        reason = pl.plan(n=s.rule_units, cov=cov, **s(demands)).reason
        return w.Message("No normal plan exists.", [reason], "warn")
    least = rule.least_safe_cov
    reach = "It is safe at no V." if math.isnan(least) else f"It is safe from V = {least:.3f} up."
    given, needed = (format_factor(float(factor)) for factor in (rule.reduced, rule.needed))
    factors = f"The rule gives C = {given}; {needed} is needed."
    text, tone = ("Safe", "good") if rule.safe else ("Unsafe", "bad")
    return w.Message(f"{text} at V = {cov:.3g}.", [f"{factors} {reach}"], tone)


def code_page() -> list[Any]:
    formats: dict[str, Any] = {"Code's C": format_fixed, "Needed": format_factor, "V": "{:.3f}".format}
    code = w.Table(
        _code_table,
        title="The code's load factors, for one unit",
        formats=formats | {"Proves P": lambda p: f"{min(p, 0.9999):.4f}"},
        highlight=lambda s: list(pl.GOST_8829).index(s.case),
    )
    rule = w.Group(
        "The 90 % rule: n units, k times the load for one",
        w.Slider("rule_units", "Units n", 2, 2, 10, whole=True, limits=(2, 1000)),
        w.Slider("rule_share", "Share k", 0.9, 0.8, 1, step=0.01, limits=(0.1, 1)),
    )
    basis = w.Note("Both assume a normal capacity and no failure. P, γ and V_{δ} are yours.")
    plot = w.Plot(
        _draw_rule, title="The rule's C above the C needed", x=planning.COV_AXIS, y="reserve, %", height=430
    )
    return [w.Row(w.Column(code, rule, w.Note(_rule_verdict), basis), plot)]
