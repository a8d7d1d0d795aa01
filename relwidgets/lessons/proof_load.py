"""The lesson on planning load tests of a batch, and on judging the batch by their outcome."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .. import widgets as w
from ..engineering import proof_load as pl
from ..model.arrays import Array, Values
from ..model.laws import Normal
from ..model.text import format_fixed, format_number, format_probability
from . import _proof_load_plan as planning
from ._proof_load_plan import chosen, counted, demands, format_factor, has_plan, number, required_beta
from ._proof_load_tables import comparison, tables_page

__all__ = ["comparison", "dashboard"]

_STEPS = 8
_CHANCE_AXIS = w.Axis("chance of passing", 0, 1.02)


def _percent(share: float) -> str:
    if share < 0.001 or share > 0.999:
        return "under 0.1 %" if share < 0.5 else "over 99.9 %"
    return f"{100 * share:.1f} %"


def _with_plan(purpose: str, *parts: Any) -> list[Any]:
    """A tab that has nothing to show without a plan."""
    missing = f"There is no plan {purpose}. The reason stands under the headline."
    return [w.Note(missing, visible=lambda s: not s(has_plan)), w.Column(*parts, visible=has_plan)]


def _judgement(s: w.State) -> pl.Judgement | None:
    loads = () if s.none_broke else s.failure_loads[0]
    if not loads and not s.survivors:
        return None
    return s(chosen).judge(loads, s.design_load, survivors=s.survivors)


def _outcome(s: w.State) -> w.Message:
    result = s(_judgement)
    if result is None:
        return w.Message(
            "Nothing to judge.", ["Give failure loads, or the number of unbroken units."], "warn"
        )
    facts = (
        f"{result.failed:,} of {counted(result.tested)} failed below {format_number(result.test_load)} kN."
    )
    if result.accepted:
        return w.Message("Accept the batch.", [facts], "good")
    if result.failed <= s.failures:
        return w.Message("Too few units so far.", [facts], "warn")
    return w.Message("Not accepted as it is.", [facts], "bad")


def _ways_on(s: w.State) -> dict[str, list[str]]:
    result = s(_judgement)
    if result is None:
        return {}
    bound, rated, further = result.bound, result.rated_load, result.further_tests
    proven = "none: a unit broke below Q_{d}" if bound is None else f"P ≥ {format_probability(bound, 4)}"
    ways = {"State what is proven": proven}
    if not result.accepted:
        ways["Rate the batch down"] = f"to {format_number(rated)} kN" if rated else "no load can be proved"
        ways["Test more"] = f"{counted(further)}, all to pass" if further else "over a million units"
    return {"What you can do": list(ways), "Result": list(ways.values())}


def _second_chance(s: w.State) -> str | None:
    result = s(_judgement)
    if result is None or result.failed <= s.failures:
        return None
    return "Further tests give a poor batch a second chance, so their true confidence is below γ."


def _draw_results(s: w.State) -> list[w.Layer]:
    result, test_load = s(_judgement), s(chosen).test_load(s.design_load)
    loads, failed = (np.empty(0), 0) if result is None else (result.loads, result.failed)
    ranks = np.arange(1, len(loads) + 1)
    unbroken = len(loads) + np.unique(np.round(np.linspace(1, s.survivors, min(s.survivors, 200))))
    rated = number(None if result is None or result.accepted else result.rated_load)
    return [
        w.Room(x=[0.5, len(loads) + s.survivors + 0.5]),
        w.Rule(y=s.design_load, color="permanent", style="solid", width=2, label="Q_{d}"),
        w.Rule(y=test_load, color="variable", style="solid", width=2, label="Q_{c}"),
        w.Rule(y=rated, color="accent", width=2, label="rated load" * math.isfinite(rated)),
        w.Points(ranks[:failed], loads[:failed], color="failure", marker="diamond", size=150, label="failed"),
        w.Points(ranks[failed:], loads[failed:], color="resistance", size=130, label="passed"),
        w.Points(
            unbroken,
            test_load,
            color="resistance",
            marker="triangle-up",
            size=130,
            label="unbroken" * bool(s.survivors),
        ),
    ]


def _unit_axis(s: w.State) -> w.Axis:
    result = s(_judgement)
    n = result.tested if result else 1
    label = "units, weakest first"
    return (
        w.Axis(label, 0.5, n + 0.5, categories=["", *map(str, range(1, n + 1))]) if n < 9 else w.Axis(label)
    )


def _all_unbroken(s: w.State) -> dict[str, int]:
    return {"survivors": (s(chosen).n or 0) if s.none_broke else 0}


def _judge_page() -> list[Any]:
    results = w.Group(
        "The test's results",
        w.DataInput(
            "failure_loads",
            "Failure loads, kN",
            [[130, 150, 160]],
            caption="130, 150 and 160, a made-up example.",
            visible=lambda s: not s.none_broke,
        ),
        w.Slider("survivors", "Unbroken at Q_{c}", 0, 0, 20, whole=True, limits=(0, 1e6)),
        w.Toggle("none_broke", "No unit broke", sets=_all_unbroken),
        color="resistance",
    )
    return _with_plan(
        "to judge a batch by",
        w.Row(
            results,
            w.Column(
                w.Note(_outcome),
                w.Plot(_draw_results, title="The units tested", x=_unit_axis, y="load, kN", height=290),
                w.Table(_ways_on),
                w.Note(_second_chance),
            ),
        ),
    )


def _true_quality(s: w.State, mean: Values) -> tuple[Values, Values]:
    """A unit's β under Qd, and the batch's chance of passing."""
    batch = Normal(mean, cov=s.true_cov)
    return -batch.to_u(1), s(chosen).pass_probability(batch)


def _means(s: w.State) -> Array:
    factor = number(s(chosen).factor)
    return np.geomspace(min(0.7 * factor, s.true_mean), max(1.7 * factor, s.true_mean), 150)


def _draw_over_mean(s: w.State) -> list[w.Layer]:
    means = s(_means)
    return [
        w.Rule(x=number(s(chosen).factor), color="variable", style="solid", width=2, label="Q_{c}"),
        w.Line(means, _true_quality(s, means)[1], color="accent", width=3, label="batches with the true V"),
        w.Points(s.true_mean, s(_true_quality, s.true_mean)[1], color="accent", label="this batch"),
    ]


def _draw_over_beta(s: w.State) -> list[w.Layer]:
    return [
        w.Band([-1e3, s(required_beta)], 0, 1.02, color="failure", opacity=0.1, fit=False),
        w.Rule(x=s(required_beta), color="failure", label="required"),
        w.Rule(y=1 - s.confidence, label="1 − γ"),
        w.Line(*_true_quality(s, s(_means)), color="accent", width=3, label="batches with the true V"),
        w.Points(*s(_true_quality, s.true_mean), color="accent"),
    ]


def _risk(s: w.State) -> w.Message:
    (beta, passes), wanted = s(_true_quality, s.true_mean), s(required_beta)
    quality = f"Its units have β = {format_fixed(beta)}, and {format_fixed(wanted)} is required."
    if beta >= wanted:
        return w.Message(
            f"Producer's risk: this good batch is rejected {_percent(1 - passes)} of the time.", [quality]
        )
    tone = "bad" if passes > 1 - s.confidence else ""
    return w.Message(f"Buyer's risk: this poor batch passes {_percent(passes)} of the time.", [quality], tone)


def _risk_page() -> list[Any]:
    return _with_plan(
        "to pass",
        w.Row(
            w.Slider("true_mean", "True mean capacity / Q_{d}", 1.6, 1, 4, step=0.01, limits=(0.01, 1e5)),
            w.Slider("true_cov", "True V", 0.1, 0.02, 0.3, step=0.005, limits=(0.001, 2)),
        ),
        w.Note(_risk),
        w.Row(
            w.Plot(_draw_over_mean, title="Against the mean", x="true mean capacity / Q_{d}", y=_CHANCE_AXIS),
            w.Plot(_draw_over_beta, title="Against the reliability", x="a unit's true β", y=_CHANCE_AXIS),
        ),
        w.Note("This goes beyond the article. The true capacity is normal here, whatever the plan assumes."),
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


def _code_page() -> list[Any]:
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


def _iteration(s: w.State) -> Array:
    return pl.bound_iteration(s(chosen).n or 0, s.failures, s.confidence, steps=_STEPS)


def _bound(s: w.State) -> float:
    return pl.confidence_bound(s(chosen).n, s.failures, s.confidence)


def _bound_title(s: w.State) -> str:
    return f"f({s(chosen).n}, {s.failures}, {s.confidence:g}) = {format_probability(s(_bound), 5)}"


def _draw_bound(s: w.State) -> list[w.Layer]:
    tested = s(chosen).n or 0
    n = np.unique(np.round(np.linspace(s.failures, max(30, tested), 60)).clip(1))
    flawless = pl.confidence_bound(n, 0, s.confidence) if s.failures else np.nan
    return [
        w.Line(
            n, pl.confidence_bound(n, s.failures, s.confidence), color="accent", label=f"r = {s.failures}"
        ),
        w.Line(n, flawless, color="muted", width=1.6, label="r = 0" * bool(s.failures)),
        w.Points(tested, s(_bound), color="accent"),
    ]


def _draw_iteration(s: w.State) -> list[w.Layer]:
    steps, (below, above) = np.arange(_STEPS), s(_iteration).T
    return [
        w.Rule(y=s(_bound), color="accent", label="f"),
        w.Line(steps, above, color="variable", label="from above"),
        w.Line(steps, below, color="resistance", label="from below"),
        w.Points(steps, above, color="variable", size=50),
        w.Points(steps, below, color="resistance", size=50),
    ]


def _iteration_table(s: w.State) -> dict[str, list[Any]]:
    rows = enumerate(s(_iteration)[:, ::-1].tolist(), 1)
    return {"Step": ["from above", "from below"]} | {str(step): row for step, row in rows}


def _bound_note(s: w.State) -> str:
    if s.failures:
        return "With confidence γ, a unit survives the test load with a probability of at least f."
    return "With r = 0 the first step is already exact: f is the n-th root of 1 − γ."


def _worked_example(s: w.State) -> dict[str, Any]:
    return {"find": "factor", "units": 10, "failures": 1, "confidence": 0.9}


def _bound_page() -> list[Any]:
    steps = [str(step + 1) for step in range(_STEPS)]
    return [
        w.Row(w.Button("Try n = 10, r = 1, γ = 0.9", _worked_example, quick=True), w.Note(_bound_note)),
        *_with_plan(
            "to take n from",
            w.Row(
                w.Plot(_draw_bound, title=_bound_title, x="units tested n", y=w.Axis("f", 0, 1), height=310),
                w.Plot(
                    _draw_iteration,
                    title="The iteration by hand",
                    x=w.Axis("step", categories=steps),
                    y="x",
                    height=310,
                ),
            ),
            w.Table(_iteration_table, formats=dict.fromkeys(steps, "{:.4f}".format)),
        ),
    ]


def dashboard() -> w.Dashboard:
    pages = {
        "Plan": planning.plan_page(),
        "Judge a batch": _judge_page(),
        "Producer's risk": _risk_page(),
        "GOST 8829": _code_page(),
        "Confidence bound": _bound_page(),
        "The article's tables": tables_page(),
    }
    return w.Dashboard(
        planning.controls(),
        [w.Headline(planning.metrics), w.Verdict(planning.verdict)],
        w.Tabs(pages),
        python=planning.python,
        name="proof-load",
    )
