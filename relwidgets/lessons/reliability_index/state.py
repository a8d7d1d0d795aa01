"""What all tabs of the first lesson share."""

from __future__ import annotations

from relwidgets import widgets as w
from relwidgets._common.formats import format_probability
from relwidgets.engineering import reliability_index as ri
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.form import FormResult
from relwidgets.solvers.approximate.fosm import fosm
from relwidgets.widgets.controls.variables import law_from

PAIR = ("R", "E")
POWERS = range(-1, -8, -1)


def member(s: w.State) -> Problem:
    return ri.margin_problem(*(s(law_from, name, "std") for name in PAIR), correlation=s.rho)


def form_result(s: w.State) -> FormResult:
    return s(w.form_of, member)


def integrated_pf(s: w.State) -> str:
    """In words, since the integration resolves nothing below 1e-20."""
    pf = ri.margin_cdf(s(member))
    return format_probability(pf, 3) if pf >= 1e-20 else "< 10⁻²⁰"


def moments(s: w.State) -> tuple[float, float]:
    margin = fosm(s(member))  # exact, since R − E is linear
    return margin.mean, margin.std
