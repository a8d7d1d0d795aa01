"""The proof-load lesson's tab on GOST 8829 and its 90 % rule."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl

from .state import COV_AXIS, COVS, NO_MODEL_ERROR, capacity_cov, demands, format_factor, required

RULE = "the 90 % rule"  # a task may hide it by this name
CASE_AXIS = w.Axis(categories=list(pl.GOST_8829))


def _comparison(s: w.State) -> Any:
    return pl.gost_columns(model_cov=s.model_cov, **s(demands))


def code_bars(table: Any) -> list[w.Layer]:
    rows = np.arange(len(pl.GOST_8829))
    layers: list[w.Layer] = [w.Room(x=[0, 1.12 * np.nanmax([*table["needed"], 3])])]
    for name, at, color, label in (
        ("gost", rows - 0.2, "failure", "the code's"),
        ("needed", rows + 0.2, "resistance", "needed"),
    ):
        factors = np.asarray(table[name])
        texts = ["no plan" if math.isnan(factor) else format_factor(factor) for factor in factors]
        layers.append(w.Bars(at, factors, width=0.38, horizontal=True, color=color, label=label))
        layers.append(w.Labels(np.nan_to_num(factors), at, texts, color=color, dx=4, size=11))
    return layers


def _code_table(s: w.State) -> dict[str, Any]:
    table = s(_comparison)
    return {
        "Fails": list(pl.GOST_8829),
        "V": table["cov"],
        "Code's C": table["gost"],
        "Proves P": table["proven"],
    }


def _conclusion(s: w.State) -> w.Message:
    table = s(_comparison)
    least = np.fmin.reduce(table["proven"])
    short = int((~table["enough"]).sum())
    wanted = f"P = {w.format_probability(s(required), 3)} is required"
    facts = f"It proves as little as P = {w.format_probability(least, 3)}, and {wanted}."
    if short:
        return w.Message(f"The code's C is too low in {short} of {len(pl.GOST_8829)} cases.", [facts], "bad")
    return w.Message("The code's C is enough in every case.", [facts], "" if s.model_cov else "warn")


def _rule_at(s: w.State, cov: Any) -> pl.Reduction:
    return pl.reduction_rule(cov, n=s.rule_units, share=s.rule_share, **s(demands))


def _reduced_code(s: w.State) -> float:
    return s.rule_share * pl.GOST_8829[s.case].factor


def _draw_rule(s: w.State) -> list[w.Layer]:
    curves, now = _rule_at(s, COVS), s(_rule_at, s(capacity_cov))
    given = np.asarray(s(_reduced_code))
    code_curve, code_now = (100 * replace(rule, reduced=given).reserve for rule in (curves, now))
    return [
        w.Room(y=[-20, 15]),
        w.Band([0, 1], -1e3, 0, color="failure", opacity=0.1, fit=False),
        w.Rule(y=0, color="failure", label="unsafe below"),
        w.Line(curves.cov, code_curve, color="ink", width=3, label="k × the code's C", fit=False),
        w.Line(curves.cov, 100 * curves.reserve, color="accent", width=3, label="k × the C needed for one"),
        w.Points(curves.least_safe_cov, 0, color="failure", marker="diamond", label="least safe V"),
        w.Points(now.cov, 100 * now.reserve, color="accent"),
        w.Points(now.cov, code_now, color="ink", label="your V"),
    ]


def _rule_verdict(s: w.State) -> w.Message:
    """The rule as the code has it: a share of the code's own C."""
    cov, given = s(capacity_cov), s(_reduced_code)
    needed = float(s(_rule_at, cov).needed)
    if math.isnan(needed):
        reason = pl.plan(n=s.rule_units, cov=cov, **s(demands)).reason
        return w.Message("No normal plan exists.", [reason], "warn")
    proven = pl.proven_reliability(s.rule_units, given, confidence=s.confidence, cov=cov)
    facts = (
        f"{s.rule_share:g} of the code's C is {format_factor(given)}, which proves "
        f"P = {w.format_probability(proven, 3)}; C = {format_factor(needed)} is needed."
    )
    if given < needed:
        return w.Message(f"Unsafe at V = {cov:.3g}.", [facts], "bad")
    if not s.model_cov:
        return w.Message("Enough only without the model error.", [facts], "warn")
    return w.Message(f"Safe at V = {cov:.3g}.", [facts], "good")


def _rule_alone(s: w.State) -> str | None:
    """The rule apart from the code's C, as Markouski judges it."""
    rule = s(_rule_at, s(capacity_cov))
    if math.isnan(rule.needed):
        return None
    least = rule.least_safe_cov
    reach = "at no V" if math.isnan(least) else f"from V = {least:.3f} up"
    one = format_factor(float(rule.one))
    return f"Were the code's C the {one} that one unit needs, the rule would be safe {reach}."


def _basis(s: w.State) -> str:
    basis = "For a normal capacity and no failure, with your P, γ and V_{δ}."
    return basis if s.model_cov else f"{NO_MODEL_ERROR} {basis}"


def gost_tab() -> list[Any]:
    bars = w.Plot(
        lambda s: code_bars(s(_comparison)),
        title="C for one unit, by the material that fails",
        x=w.Axis("load factor C", 0),
        y=CASE_AXIS,
        weight=1.6,
    )
    table = w.Table(
        _code_table,
        title="What the code's test proves",
        formats={
            "Code's C": w.format_fixed,
            "V": "{:.3f}".format,
            "Proves P": lambda p: f"{min(p, 0.9999):.4f}",
        },
        highlight=lambda s: list(pl.GOST_8829).index(s.case),
    )
    rule = w.Group(
        "The 90 % rule: n units, k times the load for one",
        w.Slider("rule_units", "Units n", 2, 2, 10, whole=True, limits=(2, 1000)),
        w.Slider("rule_share", "Share k", 0.9, 0.8, 1, step=0.01, limits=(0.1, 1)),
    )
    plot = w.Plot(
        _draw_rule,
        title="The rule's C above the C needed",
        x=COV_AXIS,
        y="reserve, %",
        height=260,
        weight=1.6,
    )
    return [
        w.Row(bars, w.Column(table, w.Note(_conclusion), w.Note(_basis))),
        w.Row(
            plot,
            w.Column(rule, w.Note(_rule_verdict), w.Note(_rule_alone)),
            visible=lambda s: w.is_shown(s, RULE),
        ),
    ]
