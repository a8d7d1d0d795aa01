"""The truss lesson's tab that sets its members' β beside the system's."""

from typing import Any

import numpy as np

from relwidgets import widgets as w

from . import member_figures as figures
from . import state as case

_TOP_BETA = 9  # of the bars


def _draw_bars(s: w.State) -> list[w.Layer]:
    result, rows = s(case.annual), [figures.names().index(name) for name in figures.left_half()]
    betas, shades = s(figures.betas)[rows], [s(figures.shades)[row] for row in rows]
    return [
        w.Bars(np.arange(len(rows)), betas, color=shades, width=0.6),
        w.Rule(y=s(case.target), color="failure", label="target"),
        w.Rule(y=result.beta, color="accent", style="solid", width=2, label="the whole truss"),
        w.Rule(y=result.product_beta, color="ink", style="dotted", label="product rule"),
    ]


def _table(s: w.State) -> dict[str, Any]:
    return {
        "Members": [", ".join(pair) for pair in figures.mirror_pairs()],
        "Tube, mm": figures.column(s, "section"),
        "Length, m": figures.column(s, "length_m"),
        "Mean force, kN": figures.column(s, "force_kN"),
        figures.SLENDERNESS: figures.column(s, "slenderness"),
        "Buckling φ": figures.column(s, "phi"),
        "Annual p_{f}": figures.column(s, "pf"),
        "β": figures.column(s, "beta"),
    }


def members_tab() -> list[Any]:
    formats = dict.fromkeys(("Length, m", figures.SLENDERNESS, "Buckling φ"), w.format_fixed) | {
        "Mean force, kN": lambda force: w.format_fixed(force, 0),
        "Annual p_{f}": figures.pf_text,
        "β": figures.beta_text,
    }
    return [
        w.Plot(
            _draw_bars,
            title="The left half's members beside the system",
            x=w.Axis(categories=figures.left_half()),
            y=w.Axis("annual β", 0, _TOP_BETA),
            height=190,
        ),
        w.Table(_table, formats=formats, highlight=figures.chosen_pair),
    ]
