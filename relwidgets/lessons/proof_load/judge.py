"""The proof-load lesson's tab on judging a batch."""

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl

from .state import chosen, counted, omissions, or_nan, with_plan

WAYS = "ways on"  # a task may hide the table by this name


def judgement(s: w.State) -> pl.Judgement | None:
    if not s.survivors and (s.none_broke or not s.failure_loads[0]):
        return None
    loads = () if s.none_broke else w.measurements_of(s, "failure_loads")
    return s(chosen).judge(loads, s.design_load, survivors=s.survivors)


def _outcome(s: w.State) -> w.Message:
    result = s(judgement)
    if result is None:
        return w.Message(
            "Nothing to judge.", ["Give failure loads, or the number of unbroken units."], "warn"
        )
    facts = (
        f"{result.failed:,} of {counted(result.tested)} failed below {w.format_number(result.test_load)} kN."
    )
    if result.accepted:
        text, tone = "Accept the batch.", "good"
        if w.doubts_among(result.notes):
            text, tone = "Check the data first.", "warn"
        elif s(_cautions):
            tone, facts = "warn", f"{facts} Mind the reservations below."
    elif result.refuted:
        text, tone = "Not accepted: the results refute the model.", "bad"
    elif result.failed <= s.failures and result.further_tests:
        text, tone = "Too few units so far.", "warn"
    else:
        text, tone = "Not accepted as it is.", "bad"
    return w.Message(text, [facts], tone)


def _ways_on(s: w.State) -> dict[str, list[str]]:
    result = s(judgement)
    if result is None or result.refuted:
        return {}
    bound, rated, further = result.bound, result.rated_load, result.further_tests
    proven = "none: a unit broke below Q_{d}"
    if bound is not None:
        proven = f"P ≥ {w.format_probability(bound, 4)}" if bound >= 1e-4 else "next to nothing"
    ways = {"State what is proven": proven}
    if not result.accepted:
        ways["Rate the batch down"] = f"to {w.format_number(rated)} kN" if rated else "no load can be proved"
        ways["Test more"] = f"{counted(further)}, all to pass" if further else "ruled out"
    return {"What you can do": list(ways), "Result": list(ways.values())}


def _cautions(s: w.State) -> str:
    result = s(judgement)
    if result is None:
        return ""
    return " ".join([*result.cautions, *s(omissions), *(s(chosen).notes if result.accepted else ())])


def _draw_results(s: w.State) -> list[w.Layer]:
    result, test_load = s(judgement), s(chosen).test_load(s.design_load)
    loads, failed = (np.empty(0), 0) if result is None else (result.loads, result.failed)
    ranks = np.arange(1, len(loads) + 1)
    unbroken = len(loads) + np.unique(np.round(np.linspace(1, s.survivors, min(s.survivors, 200))))
    rated = or_nan(None if result is None or result.accepted else result.rated_load)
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
    result = s(judgement)
    n = result.tested if result else 1
    label = "units, weakest first"
    return (
        w.Axis(label, 0.5, n + 0.5, categories=["", *map(str, range(1, n + 1))]) if n < 9 else w.Axis(label)
    )


def _all_unbroken(s: w.State) -> dict[str, int]:
    return {"survivors": (s(chosen).n or 0) if s.none_broke else 0}


def judge_tab() -> list[Any]:
    results = w.Group(
        "The test's results",
        w.DataInput(
            "failure_loads",
            "Failure loads, kN",
            [[195, 230, 260]],
            caption="195, 230 and 260, a made-up example.",
            visible=lambda s: not s.none_broke,
        ),
        w.Slider("survivors", "Unbroken at Q_{c}", 0, 0, 20, whole=True, limits=(0, 1e6)),
        w.Toggle("none_broke", "No unit broke", sets=_all_unbroken),
        color="resistance",
    )
    ways = w.Table(_ways_on, visible=lambda s: w.is_shown(s, WAYS))
    return with_plan(
        "to judge a batch by",
        w.Row(
            w.Column(results, w.Note(_outcome), w.Note(_cautions), ways),
            w.Plot(_draw_results, title="The units tested", x=_unit_axis, y="load, kN"),
        ),
    )
