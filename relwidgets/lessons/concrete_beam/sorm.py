"""The concrete beam's tab on SORM."""

import math
from functools import partial
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering.probability import beta_from_pf
from relwidgets.solvers import SormResult

from .plane import plane, plane_layers, plane_plot, plane_reach
from .state import exact, first_point, three_decimals


def sorm_result(s: w.State) -> SormResult:
    return rw.sorm(s(first_point))


def _draw_sorm(s: w.State) -> list[w.Layer]:
    beta, y = s(first_point).beta, np.linspace(-1, 1, 61) * s(plane_reach)
    bend = s(plane).curvature if s(sorm_result).applicable else math.nan
    return [
        *s(plane_layers),
        w.Line(beta + bend * y**2 / 2, y, color="resistance", label="SORM"),
        w.Points(beta, 0, color="failure", label="design point"),
    ]


def _sorm_rows(s: w.State) -> dict[str, list[Any]]:
    table, pf = s(sorm_result).to_columns(), s(exact)
    return {
        "Method": [*table["method"], "Exact, by integration"],
        "p_{f}": [*table["pf"], pf],
        "β": [*table["beta"], beta_from_pf(pf) if pf > 0 else pf],
    }


def _sorm_note(s: w.State) -> w.Message:
    result = s(sorm_result)
    if not result.applicable:
        return w.Message("SORM does not apply.", result.notes, "warn")
    curvatures = " and ".join(w.format_fixed(kappa, 4) for kappa in result.curvatures)
    meaning = (
        "A negative one bends the limit state towards the origin, and adds to p_{f}. "
        "The four formulas describe the same paraboloid, so their agreement does not prove them right."
    )
    return w.Message(f"The curvatures are {curvatures}.", [" ".join([meaning, *result.notes])])


def sorm_tab() -> list[Any]:
    formats = {"p_{f}": partial(w.format_probability, digits=4), "β": three_decimals}
    return [
        w.Row(
            plane_plot(_draw_sorm, "A plane and a paraboloid"),
            w.Column(
                w.Table(_sorm_rows, title="At FORM's design point", formats=formats), w.Note(_sorm_note)
            ),
        )
    ]
