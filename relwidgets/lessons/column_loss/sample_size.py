"""The column-loss lesson's tab on the size that a simulation needs."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl
from relwidgets.engineering.probability import simulation_cov, simulation_size

_PFS = np.geomspace(1e-8, 0.1, 57)
_SIZES = np.geomspace(1e2, 1e10, 9)


def _draw_runs(s: w.State) -> list[w.Layer]:
    return [
        w.Line(_PFS, simulation_size(_PFS, s.size_cov), color="accent", label="to estimate it"),
        w.Line(_PFS, cl.failure_free_runs(_PFS, s.size_confidence), color="resistance", label="to bound it"),
        w.Points(s.size_pf, s(_runs), color=["resistance", "accent"]),
    ]


def _runs(s: w.State) -> list[float]:
    return [cl.failure_free_runs(s.size_pf, s.size_confidence), simulation_size(s.size_pf, s.size_cov)]


def _draw_precision(s: w.State) -> list[w.Layer]:
    return [
        w.Rule(y=s.size_cov, label="wanted"),
        w.Line(_SIZES, simulation_cov(s.size_pf, _SIZES), color="accent", label="V of the estimate"),
        w.Points(s(_runs)[1], s.size_cov, color="accent"),
    ]


def _runs_table(s: w.State) -> dict[str, list[Any]]:
    pf = w.format_probability(s.size_pf)
    aims = [
        f"Bound it: show that p_{{f}} ≤ {pf} with confidence {s.size_confidence:g}, if no sample fails",
        f"Estimate it: find p_{{f}} = {pf} with a CoV of {s.size_cov:g}",
    ]
    return {"Aim": aims, "Samples needed": s(_runs)}


def sample_size_tab() -> list[Any]:
    pf, samples = w.Axis("p_{f}", log=True), w.Axis("samples n", log=True)
    cov = w.Axis("V", 1e-3, 10, log=True)
    return [
        w.Row(
            w.Slider("size_pf", "p_{f}", 1e-6, 1e-8, 0.1, log=True, step=0.05, limits=(1e-15, 0.5)),
            w.Slider("size_confidence", "Confidence γ", 0.95, 0.5, 0.99, step=0.01, limits=(0.01, 0.999999)),
            w.Slider("size_cov", "CoV V", 0.1, 0.01, 0.5, step=0.01, limits=(1e-3, 1)),
        ),
        w.Row(
            w.Plot(_draw_runs, title="Samples needed", x=pf, y=samples, height=320),
            w.Plot(_draw_precision, title="Precision at this p_{f}", x=samples, y=cov, height=320),
        ),
        w.Table(
            _runs_table,
            formats={"Samples needed": lambda n: f"{n:,.0f}" if n < 1e6 else w.format_number(n, 2)},
        ),
    ]
