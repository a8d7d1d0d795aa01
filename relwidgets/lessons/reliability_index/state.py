"""What all tabs of the first lesson share."""

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import reliability_index as ri
from relwidgets.solvers import FormResult, FosmResult

PAIR = ("R", "E")
RESISTANCE, EFFECT = ri.margin_problem().laws.values()
POWERS = range(-1, -8, -1)


def member(s: w.State) -> rw.Problem:
    return ri.margin_problem(*(s(w.distribution_of, name) for name in PAIR), correlation=s.rho)


def form_result(s: w.State) -> FormResult:
    return s(w.form_of, member)


def beta(s: w.State) -> float:
    return s(form_result).beta


def exact_pf(s: w.State) -> float:
    return ri.margin_cdf(s(member))


def integrated_pf(s: w.State) -> str:
    """As text, since the integration resolves nothing below 1e-20."""
    return w.format_probability(s(exact_pf), 3, floor=1e-20)


def fosm_result(s: w.State) -> FosmResult:
    """Its mean and std of the margin are exact, since R − E is linear."""
    return rw.fosm(s(member))
