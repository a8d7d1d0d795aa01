"""Ready-made views of a distribution fitted to measurements, and of a comparison of several."""

from collections.abc import Callable
from typing import Any

import numpy as np

from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.formats import format_fixed
from relwidgets.data.fitting.kaplan_meier import steps
from relwidgets.data.fitting.results import Comparison, Fit
from relwidgets.widgets.plots import Axis, Bars, Layer, Line, Plot, Points, Room
from relwidgets.widgets.runtime import State

from .tables import Table

_SETTINGS: dict[str, dict[str, Any]] = {
    "density": {"title": "Density", "x": "value", "y": "density"},
    "distribution": {"title": "Distribution function", "x": "value", "y": Axis("F(x)", 0, 1)},
    "probability": {
        "title": "Probability plot",
        "x": "quantile of the fitted distribution",
        "y": "measured value",
    },
}


def fit_plot(fit: Callable[[State], Fit], kind: str, *, color: str = "accent", **options: Any) -> Plot:
    """A plot of a sample with the distribution that was fitted to it. Run-outs are triangles.

    Parameters
    ----------
    fit : callable
        `fit(s)` gives the `Fit`.
    kind : {"density", "distribution", "probability"}
        A histogram, the distribution function, or the sample against the fitted quantiles.
    color : str
        Of the fitted distribution.
    **options
        They go to the `Plot`.
    """
    if kind not in _SETTINGS:
        raise InputError(f"There is no plot {kind!r} of a fit. {suggestion(kind, _SETTINGS)}")

    def draw(s: State) -> list[Layer]:
        fitted = s(fit)
        x, y, line_x, line_y = getattr(fitted, f"{kind}_plot")()
        law = Line(line_x, line_y, color=color, label=type(fitted.distribution).__name__)
        if kind != "density":
            return [
                law,
                Points(x, y, color="ink", size=24, opacity=0.6, label="data"),
                *_run_outs(fitted, kind),
            ]
        bars = Bars(x, y, width=0.96 * (x[1] - x[0]), color="muted", opacity=0.4, label="data")
        return [bars, law, Room(y=0), *_run_outs(fitted, kind)]

    return Plot(draw, **(_SETTINGS[kind] | options))


def _run_outs(fitted: Fit, kind: str) -> list[Layer]:
    """At the height that the sample's steps have reached. They have no quantile, so no probability plot."""
    if fitted.censored is None or kind == "probability":
        return []
    limits, first = np.unique(fitted.values[fitted.censored], return_index=True)
    heights = steps(fitted.censored)[1][fitted.censored][first]
    if kind == "density":  # just clear of the axis, which would clip them
        heights = np.full(limits.size, 0.04 * fitted.density_plot().y.max())
    return [Points(limits, heights, marker="triangle-up", color="ink", size=60, label="run-outs")]


def comparison_table(comparison: Callable[[State], Comparison | None], **options: Any) -> Table:
    """A table of distributions fitted to one sample, from the lowest AIC up.

    Parameters
    ----------
    comparison : callable
        `comparison(s)` gives the `Comparison`, or None for an empty table. Its p-values are simulated on
        first use, so take it from a slow function that calls `with_p_values`.
    **options
        They go to the `Table`.
    """

    def columns(s: State) -> dict[str, list[Any]]:
        compared = s(comparison)
        fits = compared.fits if compared else ()
        return {
            "Distribution": [type(each.distribution).__name__ for each in fits],
            "Mean μ": [each.distribution.mean for each in fits],
            "Std σ": [each.distribution.std for each in fits],
            "ΔAIC": [each.aic - fits[0].aic for each in fits],
            "K–S distance": [each.ks for each in fits],
            "p-value": [each.p_value for each in fits],
            "At the 5 % level": [_judgement(each.p_value) for each in fits],
        }

    formats = dict.fromkeys(("K–S distance", "p-value"), lambda value: format_fixed(value, 3))
    formats["ΔAIC"] = lambda value: format_fixed(value, 1)
    defaults: dict[str, Any] = {"title": "Distributions compared, the best first", "formats": formats}
    return Table(columns, **(defaults | options))


def with_p_values(s: State, comparison: Comparison) -> Comparison:
    """For a slow function: simulates the p-values now, with progress, so that no view has to.

    Parameters
    ----------
    s : State
        That of the slow function.
    comparison : Comparison
        It is returned, with its p-values known.
    """
    for done, each in enumerate(comparison.fits):
        s.progress(done / len(comparison.fits))
        each.p_value  # noqa: B018
    return comparison


def _judgement(p_value: float) -> str:
    return "rejected" if p_value < 0.05 else "not rejected" if p_value >= 0.05 else "not tested"
