"""The concrete beam's tab on α, omission factors and elasticities."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.solvers import Sensitivities, sensitivities

from .state import SYMBOLS, first_point, judged, three_decimals

_ROLES = ("resistance", "resistance", "variable")
_PARAMETERS = {
    "As": "steel area As",
    "h": "depth h",
    "b": "width b",
    "L": "span L",
    **{f"{name}.{field}": f"{field} of {name}" for field in ("mean", "std") for name in SYMBOLS},
}


def _measures(s: w.State) -> Sensitivities:
    return sensitivities(s(first_point))


def _labelled_bars(values: list[float], colors: Any) -> list[w.Layer]:
    rows, ends = np.arange(len(values)), np.where(np.isfinite(values), values, 0)
    texts = [three_decimals(value) for value in values]
    return [
        w.Bars(rows, ends, horizontal=True, width=0.6, color=colors),
        w.Rule(x=0, style="solid", width=1),
        w.Labels(np.maximum(ends, 0), rows, texts, dx=6),
        w.Room(x=ends.max() + 0.25 * np.ptp([0, *ends])),
    ]


def _draw_elasticities(s: w.State) -> list[w.Layer]:
    values = [s(_measures).elasticity[address] for address in _PARAMETERS]
    return _labelled_bars(values, ["muted"] * 4 + [*_ROLES] * 2)


def _draw_omission(s: w.State) -> list[w.Layer]:
    return _labelled_bars([s(_measures).omission[name] for name in SYMBOLS], _ROLES)


def sensitivity_tab() -> list[Any]:
    return [
        w.Row(
            w.Column(
                w.alpha_bars(judged, height=170),
                w.Plot(
                    _draw_omission,
                    title="Omission factors",
                    x="factor on β if the variable were fixed",
                    y=w.Axis(categories=list(SYMBOLS)),
                    height=170,
                ),
            ),
            w.Plot(
                _draw_elasticities,
                title="Elasticities",
                x="gain in β, in % of |β|, for 1 % more",
                y=w.Axis(categories=list(_PARAMETERS.values())),
                height=385,
            ),
        ),
        w.Note("All three describe FORM's design point only. At another, other variables may govern."),
    ]
