"""The proof-load lesson's tab on the confidence bound."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl

from .state import chosen, with_plan

_STEPS = 8
_WORKED_EXAMPLE = {"find": "factor", "units": 10, "failures": 1, "confidence": 0.9}


def _iteration(s: w.State) -> np.ndarray:
    return pl.bound_iteration(s(chosen).n or 0, s.failures, s.confidence, steps=_STEPS)


def _bound(s: w.State) -> float:
    return pl.confidence_bound(s(chosen).n, s.failures, s.confidence)


def _bound_title(s: w.State) -> str:
    return f"f({s(chosen).n}, {s.failures}, {s.confidence:g}) = {w.format_probability(s(_bound), 5)}"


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
    below, above = s(_iteration).T.tolist()
    return {"Step": list(range(1, _STEPS + 1)), "From below": below, "From above": above}


def _bound_note(s: w.State) -> str:
    if s.failures:
        return "With confidence γ, a unit survives the test load with a probability of at least f."
    return "With r = 0 the first step is already exact: f is the n-th root of 1 − γ."


def bound_tab() -> list[Any]:
    steps = [str(step + 1) for step in range(_STEPS)]
    return [
        w.Row(
            w.Button("Try n = 10, r = 1, γ = 0.9", lambda s: _WORKED_EXAMPLE, quick=True), w.Note(_bound_note)
        ),
        *with_plan(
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
            w.Table(_iteration_table, formats=dict.fromkeys(("From below", "From above"), "{:.4f}".format)),
        ),
    ]
