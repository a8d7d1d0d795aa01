"""The load-combination lesson's tab on β against the reference period."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import load_combination as lc
from relwidgets.engineering.probability import beta_over

from .state import beta, loads, resistance, target_over

_PERIODS = np.array([1, 2, 3, 5, 10, 20, 50, 100])


def _curves(s: w.State) -> list[w.Layer]:
    exact = lc.exact_beta(s(resistance), s(loads), _PERIODS)
    apart = beta_over(exact[0], _PERIODS) if np.isfinite(exact[0]) else np.nan * _PERIODS
    return [
        w.Line(_PERIODS, exact, color="resistance", width=3, label="exact"),
        w.Line(_PERIODS, apart, color="muted", style="dotted", label="if the years were independent"),
        w.Line(_PERIODS, target_over(_PERIODS), color="failure", style="dashed", width=1.5, label="target"),
    ]


def period_tab() -> list[Any]:
    return [
        w.Plot(
            lambda s: [*s(_curves), w.Points(s.years, s(beta), color="resistance")],
            title="The same column, judged over a longer time",
            x=w.Axis("reference period, years", 1, 100, log=True),
            y="β",
            height=350,
        )
    ]
