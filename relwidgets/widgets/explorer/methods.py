"""The methods side by side, in a table and on a scale of β."""

import numpy as np
from scipy.special import ndtri

from relwidgets.solvers.comparison import APPROXIMATE, SAMPLERS
from relwidgets.widgets.plots import Axis, Band, Layer, Line, Plot, Points, Room, Rule
from relwidgets.widgets.runtime import Part, State
from relwidgets.widgets.views.methods_table import Comparison
from relwidgets.widgets.views.readouts import Note
from relwidgets.widgets.views.reliability import ProblemOf

_SHORT = {"Fourth moment": "4th moment", "Crude Monte Carlo": "Crude MC", "Importance sampling": "Importance"}
_NAMES = [_SHORT.get(name, name) for name in (*APPROXIMATE, *SAMPLERS)]


def methods_tab(problem: ProblemOf) -> list[Part]:
    comparison = Comparison(problem)

    def draw(s: State) -> list[Layer]:
        *rows, check = s(comparison.rows)
        places, beta = np.arange(len(rows)), np.array([row.beta for row in rows])
        ends = [[*-ndtri(row.interval or (np.nan, np.nan)), np.nan] for row in rows]
        known = bool(np.isfinite(check.beta))
        near = check.beta + np.array([-0.1, 0.1])
        return [
            Band(near, -1, len(rows), color="good", opacity=0.15, label="within 0.1" * known, fit=False),
            Rule(x=check.beta, color="good", style="solid", label="the check" * known),
            Line(np.ravel(ends), np.repeat(places, 3), color="accent", width=1.5, fit=False, pin=False),
            Points(beta, places, color="accent"),
            Room(x=[*(beta - 0.3), *(beta + 0.3), *near]),
        ]

    return [
        comparison.table(),
        Plot(draw, title="β by each method", x="β", y=Axis(categories=_NAMES), height=190),
        Note(
            "A positive error is on the unsafe side. FOSM and the fourth-moment method see only moments of "
            "g, so their β depends on how g is written."
        ),
    ]
