"""What all tabs of the concrete beam share."""

from __future__ import annotations

import math
from typing import Any

from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.form_by_hand import other_design_point
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.form import FormResult
from relwidgets.widgets.controls.variables import law_from

SYMBOLS = {"fs": "f_{s}", "fc": "f_{c}", "q": "q"}
MODELS = {"simple": "Simple formula", "compatible": "Strain compatibility", "nonlinear": "EN 1992 curve"}
LEAST_EXACT = 1e-15


def variables(s: w.State, *names: str) -> dict[str, Any]:
    return {name: s(law_from, name, "std") if name in SYMBOLS else s[name] for name in names}


def beam(s: w.State) -> Problem:
    return cb.beam_problem(s.model, **variables(s, *cb.VARIABLES))


def first_point(s: w.State) -> FormResult:
    return s(w.form_of, beam)


def other_point(s: w.State) -> FormResult | None:
    return other_design_point(s(first_point))


def exact(s: w.State) -> float:
    """pf by quadrature, or NaN where it is too near 0 or 1 for that."""
    pf = cb.exact_pf(s(beam))
    return pf if LEAST_EXACT < pf < 1 - LEAST_EXACT else math.nan
