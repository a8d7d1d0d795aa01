"""The truss lesson's tab on the crude simulation."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st

from . import state as case
from .verdict import ENOUGH_FAILURES, SAMPLE_POWERS, simulated


def _references(s: w.State) -> list[w.Layer]:
    result = s(case.annual)
    return [
        w.Rule(y=result.product_pf, label="product rule"),
        w.Rule(y=result.pf, color="ink", style="solid", label="headline"),
    ]


def _span(s: w.State) -> tuple[float, float]:
    result = s(case.annual)
    return 0, min(1, max(1.3 * result.product_pf, 2 * result.pf, 4 / s.samples))


def _simulation_table(s: w.State) -> dict[str, list[Any]]:
    result, crude = s(case.annual), simulated(s)

    def figures(of: st.TrussReliability | st.TrussSimulation | None) -> list[float]:
        return [of.pf, of.product_pf, of.member_pf[result.weakest]] if of else [np.nan] * 3

    return {
        "Annual p_{f}": [
            "Joint: each failed sample once",
            "Product rule",
            f"Weakest member, {result.weakest}",
        ],
        "Snow integrated, as in the headline": figures(result),
        "Crude simulation": figures(crude),
    }


def _expected_failures(s: w.State) -> str:
    expected = s.samples * s(case.annual).pf
    if expected < ENOUGH_FAILURES:
        return (
            f"Fewer than {ENOUGH_FAILURES} of {s.samples:,} samples are likely to fail: too few for a check."
        )
    return f"About {expected:,.0f} of {s.samples:,} samples should fail."


def simulation_tab() -> list[Any]:
    titles = ("Snow integrated, as in the headline", "Crude simulation")
    return [
        w.Row(*w.simulation_controls(case.simulation, SAMPLE_POWERS, 10**6), w.Note(_expected_failures)),
        w.convergence_plot(
            simulated, _references, _span, y=w.Axis("annual p_{f}", 0), first=10**4, height=290
        ),
        w.Table(
            _simulation_table,
            title="The crude simulation draws everything, the snow too, and counts",
            formats=dict.fromkeys(titles, lambda pf: w.format_probability(pf, 3) if pf else "0"),
        ),
    ]
