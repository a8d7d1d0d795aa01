"""The first tab: one record and its fit, among the fits that other records would have given."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.data import Fit
from relwidgets.engineering.steel_truss import SNOW

from . import drawing
from . import state as case

OTHERS, TRUTH, LARGEST = "other records", "true snow", "largest in the service life"
ROOF, LOWER_ROW = "roof", "lower row"
_PAPER_AXIS = w.Axis("reduced variate y = −ln(−ln F)", -2, 7)
_Y = np.linspace(-2, 7, 19)
_PERIODS = np.array([2, 10, 100, 500])
_SHOWN = 25  # of the other records' lines


def _on_paper(fit: Fit) -> list[w.Layer]:
    loads, positions, *_ = fit.distribution_plot()
    names = [f"{period} years" if period == _PERIODS[0] else str(period) for period in _PERIODS]
    return [
        w.Line(_Y, fit.distribution.isf(case.PAPER.sf(_Y)), color="variable", width=3, label="fit"),
        w.Points(case.PAPER.ppf(positions), loads, size=26, label="winters"),
        w.Labels(case.PAPER.isf(1 / _PERIODS), 0 * _PERIODS, names, align="middle", dy=10, color="muted"),
    ]


def _draw_paper(s: w.State) -> list[w.Layer]:
    chances = case.PAPER.sf(_Y)
    lines = s(case.others).isf(chances[:, None]).T[:_SHOWN]
    return [
        w.Room(y=350),
        w.Line(_Y, lines, color="muted", width=1, opacity=0.35, label=OTHERS, fit=False, pin=False),
        w.Line(_Y, SNOW.isf(chances), style="dashed", width=1.5, label=TRUTH, pin=False),
        w.Rule(x=case.PAPER.isf(1 / s.period), color="variable", label=f"T = {s.period} years"),
        *_on_paper(s(case.fit)),
    ]


def histogram(fit: Fit) -> w.Bars:
    x, y, *_ = fit.density_plot()
    return w.Bars(x, y, width=0.96 * (x[1] - x[0]), color="muted", opacity=0.4, label="winters")


def _draw_densities(s: w.State) -> list[w.Layer]:
    fit, x = s(case.fit), np.linspace(0, 400, 101)
    return [
        histogram(fit),
        w.Line(x, fit.distribution.pdf(x), color="variable", label="fit"),
        w.Line(x, fit.maximum(s.life).pdf(x), color="accent", label=LARGEST),
        w.Rule(x=s(case.level), color="variable", label="T-year load"),
    ]


def _draw_betas(s: w.State) -> list[w.Layer]:
    betas = s(case.other_betas)
    counts, edges = np.histogram(betas, 24, tuple(np.quantile(betas, [0.005, 0.995])))
    step = edges[1] - edges[0]
    return [
        w.Room(x=s(case.true_beta) + np.array([-1.3, 1.7]), y=counts.max()),
        w.Bars(edges[1:] - step / 2, counts, width=0.92 * step, color="muted", opacity=0.4, label=OTHERS),
        w.Rule(x=s(case.true_beta), color="ink", label=TRUTH),
        w.Rule(x=s(case.roof, s.family).beta, color="variable", style="solid", width=3, label="this record"),
    ]


def _betas_title(s: w.State) -> str:
    low, high = map(w.format_fixed, s(case.scatter))
    return f"Nine records in ten give β from {low} to {high}" if w.is_shown(s, OTHERS) else "β by this record"


def _densities_plot(**options: Any) -> w.Plot:
    return w.Plot(_draw_densities, title="Histogram", x=case.LOAD_AXIS, y=w.Axis("density", 0), **options)


def _betas_plot(**options: Any) -> w.Plot:
    return w.Plot(_draw_betas, title=_betas_title, x="β by the fit", y=w.Axis("records", 0), **options)


def record_tab() -> list[Any]:
    y = w.Axis(case.LOAD_AXIS, 0)
    return [
        w.Row(
            w.Drawing(
                drawing.roof,
                title="The snow, and the resistance R (90 % band)",
                visible=lambda s: w.is_shown(s, ROOF),
            ),
            w.Plot(
                _draw_paper,
                title="The record on Gumbel paper",
                x=_PAPER_AXIS,
                y=y,
                height=262,
                visible=lambda s: w.is_shown(s, "paper"),
            ),
            # A task that hides one of those gets a plot of the lower row in its place.
            _densities_plot(height=262, visible=lambda s: not w.is_shown(s, "paper")),
            _betas_plot(height=262, visible=lambda s: not w.is_shown(s, ROOF)),
        ),
        w.Row(
            _densities_plot(height=170),
            _betas_plot(height=170),
            visible=lambda s: w.is_shown(s, LOWER_ROW),
        ),
    ]
