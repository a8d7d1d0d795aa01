"""What all tabs of the concrete beam share."""

import math
from contextlib import suppress
from functools import partial
from typing import Any

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering import concrete_section as cs
from relwidgets.engineering.form_by_hand import other_design_point
from relwidgets.solvers import FormResult

SYMBOLS = {"fs": "f_{s}", "fc": "f_{c}", "q": "q"}
MODELS = {"simple": "Simple formula", "compatible": "Strain compatibility", "nonlinear": "EN 1992 curve"}
one_decimal = partial(w.format_fixed, decimals=1)
three_decimals = partial(w.format_fixed, decimals=3)


def variables(s: w.State, *names: str) -> dict[str, Any]:
    return {name: s(w.distribution_of, name) if name in SYMBOLS else s[name] for name in names}


def beam(s: w.State) -> rw.Problem:
    return cb.beam_problem(s.model, **variables(s, *cb.VARIABLES))


def judged(s: w.State) -> rw.Problem:
    curved, strongest = s.model == "nonlinear", cs.STRENGTH_LIMITS[s.model]
    if s["fc.mean"] <= strongest:
        return s(beam)
    doubt = f"This section model holds for concrete with a mean strength of up to {strongest} MPa. Lower it"
    return s(beam).with_doubts(doubt + ("." if curved else ", or choose the EN 1992 curve."))


def first_point(s: w.State) -> FormResult:
    return s(w.form_of, judged if s(judged) is s(beam) else beam)  # the headline's, where it will do


def _by_wide_search(s: w.State) -> FormResult | None:
    return other_design_point(s(first_point))


def other_point(s: w.State) -> FormResult | None:
    """FORM again, from weak concrete and from weak steel: the beam's two ways to fail.

    The wide search is too slow to follow a slider. It comes at rest, and only if those starts find nothing.
    """
    concrete = s(w.distribution_of, "fc")
    crushing = max(concrete.to_u(concrete.mean / 3), -12)
    for start in ({"fc": crushing}, {"fs": -4, "fc": 2, "q": 3}):
        with suppress(rw.ConvergenceError):
            point = rw.form(s(beam), start={name: u for name, u in start.items() if name in s(beam).laws})
            if math.dist(point.u.values(), s(first_point).u.values()) > 0.1:
                return point
    return s.slow(_by_wide_search, stale="drop")


def design_points(s: w.State) -> list[FormResult]:
    return [point for point in (s(first_point), s(other_point)) if point]


def exact(s: w.State) -> float:
    """pf by quadrature, or NaN where it is too near 0 or 1 for that."""
    pf = cb.exact_pf(s(beam))
    return pf if cb.LEAST_PF < pf < 1 - cb.LEAST_PF else math.nan
