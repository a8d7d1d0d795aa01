"""The modes of a system, each with its own β beside that of the whole."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import ConvergenceError
from relwidgets._common.formats import format_fixed, format_probability
from relwidgets._common.seed import SEED
from relwidgets.model.problem import Problem
from relwidgets.model.terms import formula_of, modes_of
from relwidgets.solvers.approximate.form import form
from relwidgets.solvers.assessment.assess import Assessment, assess
from relwidgets.widgets.runtime import State

from .formula_views import form_if_any
from .reliability import ProblemOf, check_of
from .tables import Formats, Table

Columns = dict[str, list[Any]]
Betas = Mapping[str, float]

MODE_FORMATS: Formats = {
    "β, FORM": format_fixed,
    "β, checked": format_fixed,
    "p_{f}, checked": format_probability,
}
SYSTEM = "The system"  # no mode has a space in its name
_FAILS = "FORM does not hold"
_TIE = 0.005  # in β, which is shown to two decimals


def check_modes(modes: Mapping[str, Problem]) -> dict[str, Assessment]:
    return {name: assess(mode, seed=SEED) for name, mode in modes.items()}


def checked_columns(
    names: list[str], by_form: list[float], checks: Iterable[Assessment | None], remarks: list[str]
) -> Columns:
    """A row a name. A check gives its figures only if it is established."""
    known = [check if check is not None and check.established else None for check in checks]
    return {
        "Mode": names,
        "β, FORM": by_form,
        "β, checked": [math.nan if check is None else check.beta for check in known],
        "p_{f}, checked": [math.nan if check is None else check.pf for check in known],
        "Remark": remarks,
    }


def mode_columns(
    problem: Problem, checks: Mapping[str, Assessment] | None = None, whole: Assessment | None = None
) -> Columns:
    """A row a mode, and one for the system. `checks` are from `check_modes`, and `whole` from `assess`."""
    return _columns(problem, _by_form({**modes_of(problem), SYSTEM: problem}), checks, whole)


def _by_form(problems: Mapping[str, Problem]) -> dict[str, float]:
    betas = dict.fromkeys(problems, math.nan)
    for name, problem in problems.items():
        try:
            betas[name] = form(problem).beta
        except ConvergenceError:
            continue
    return betas


def _columns(
    problem: Problem, by_form: Betas, checks: Mapping[str, Assessment] | None, whole: Assessment | None
) -> Columns:
    formula = formula_of(problem)
    assert formula is not None
    found = {name: whole if name == SYSTEM else (checks or {}).get(name) for name in by_form}
    best = {name: _best(by_form[name], found[name]) for name in formula.modes}
    decisive = formula.joining(best)
    remarks = {name: [_on_check(by_form[name], check)] for name, check in found.items()}
    for name, beta in best.items():
        if abs(beta - decisive) < _TIE and len(best) > 1:
            remarks[name].insert(0, "governs")
    is_wrong = remarks[SYSTEM] == [_FAILS]
    if formula.has_parallel and (is_wrong or math.isnan(by_form[SYSTEM])):
        pending = remarks[SYSTEM] * (whole is None or not whole.established)
        remarks[SYSTEM] = ["FORM meets a corner: β is simulated", *pending]
    elif is_wrong and formula.alternatives:
        remarks[SYSTEM] = ["FORM counts only the nearest mode"]
    joined = ["; ".join(filter(None, each)) for each in remarks.values()]
    return checked_columns(list(by_form), list(by_form.values()), found.values(), joined)


def _best(by_form: float, check: Assessment | None) -> float:
    """FORM's β where it holds, so that sampling noise does not choose between two equal modes."""
    if check is None or check.form_ok or (not check.established and not math.isnan(by_form)):
        return by_form
    return check.beta


def _on_check(by_form: float, check: Assessment | None) -> str:
    if check is None:
        return "checking…"
    if doubts_among(check.notes):
        return "input in doubt"
    if not check.established:
        return "no failure was found" if check.pf == 0 else "could not be checked"
    if math.isnan(by_form):
        return "FORM found no design point"
    return "" if check.form_ok else _FAILS


def modes_table(problem: ProblemOf) -> Table:
    """By FORM at once, and checked when the controls rest. Hidden where the problem is no system."""

    def columns(s: State) -> Columns:
        whole = s.slow(check_of, problem, stale="drop")
        return _columns(s(problem), s(_betas, problem), s.slow(_checks, problem, stale="drop"), whole)

    def governing(s: State) -> int | None:
        rows = [i for i, remark in enumerate(s(columns)["Remark"]) if remark.startswith("governs")]
        return rows[0] if len(rows) == 1 else None

    def is_system(s: State) -> bool:
        return bool((formula := formula_of(s(problem))) and formula.modes and s(problem).laws)

    return Table(
        columns, title="Modes of failure", formats=MODE_FORMATS, highlight=governing, visible=is_system
    )


def _betas(s: State, problem: ProblemOf) -> Betas:
    whole = s(form_if_any, problem)
    return {**_by_form(modes_of(s(problem))), SYSTEM: math.nan if whole is None else whole.beta}


def _checks(s: State, problem: ProblemOf) -> dict[str, Assessment]:
    return check_modes(modes_of(s(problem)))
