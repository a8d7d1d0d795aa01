"""The tab on four distributions that suit one record, and part in the tail."""

from typing import Any

import numpy as np

from relwidgets import widgets as w

from . import state as case
from .record import histogram

_LOOKS: dict[str, dict[str, Any]] = {
    "Normal": {"color": "ink", "style": "dotted"},
    "Gamma": {"color": "good"},
    "Gumbel": {"color": "variable"},
    "Lognormal": {"color": "accent", "style": "dashed"},
}


def _curves(s: w.State, function: str, end: float) -> list[w.Layer]:
    x = np.linspace(1, end, 90)
    return [
        w.Line(x, getattr(s(case.fit_of, family).distribution, function)(x), label=family, **looks)
        for family, looks in _LOOKS.items()
    ]


def _draw_bodies(s: w.State) -> list[w.Layer]:
    return [histogram(s(case.fit)), *_curves(s, "pdf", 280)]


def _draw_tails(s: w.State) -> list[w.Layer]:
    loads, positions, *_ = s(case.fit).distribution_plot()
    return [
        *_curves(s, "sf", max(600, 1.2 * s.resistance)),
        w.Points(loads, 1 - positions, size=22),
        w.Rule(x=s.resistance, color="resistance", label="mean R"),
    ]


def p_values(s: w.State) -> list[float]:
    return [s(case.fit_of, family).p_value for family in case.FAMILIES]


def _table(s: w.State) -> dict[str, list[Any]]:
    fits = {family: s(case.fit_of, family) for family in case.FAMILIES}
    tested = s.slow(p_values, stale="drop") or [np.nan] * len(fits)
    rows = [
        (family, fit.aic, p, fit.return_value(s.period), fit.return_value(1e5), s(case.roof, family).beta)
        for (family, fit), p in zip(fits.items(), tested, strict=True)
    ]
    titles = ("Distribution", "AIC", "p-value", "T-year load", "100,000-year load", "β")
    columns = list(zip(titles, map(list, zip(*rows, strict=True)), strict=True))
    return dict(columns if w.is_shown(s, "β") else columns[:-2])


def tails_tab() -> list[Any]:
    formats = dict.fromkeys(("T-year load", "100,000-year load"), lambda load: f"{load:.0f} kg/m²")
    formats |= {"AIC": lambda aic: w.format_fixed(aic, 1), "p-value": w.format_fixed, "β": w.format_fixed}
    chance = w.Axis("chance of more in a year", 1e-8, 1, log=True)
    return [
        w.Row(
            w.Plot(
                _draw_bodies, title="Where the data are", x=case.LOAD_AXIS, y=w.Axis("density", 0), height=220
            ),
            w.Plot(_draw_tails, title="Where the roof fails", x=case.LOAD_AXIS, y=chance, height=220),
        ),
        w.Table(_table, formats=formats, highlight=lambda s: case.FAMILIES.index(s.family)),
        w.Note(
            "A lower AIC is a closer fit. A p-value below 0.05 means that the record rejects the "
            "distribution."
        ),
    ]
