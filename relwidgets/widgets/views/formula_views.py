"""A formula as it was understood, and the values of its terms."""

from collections.abc import Callable
from typing import Any

from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets.model.limit_state.outline import named_alone
from relwidgets.model.limit_state.typeset import mathml
from relwidgets.model.problem import Problem
from relwidgets.model.solving import means_of
from relwidgets.model.terms import formula_of, term_values
from relwidgets.solvers.approximate.form import FormResult
from relwidgets.widgets.runtime import Part, State

from .readouts import HtmlView
from .reliability import ProblemOf, form_of
from .tables import Table

_BOX = (
    "container-type:inline-size;display:grid;grid-template-columns:100%;gap:0.5em;padding:5px 2px;"
    "font-size:15px;overflow:auto hidden"
)
_SETTLED = 1e-4  # of a margin at the means: what is left of it when FORM stops


def formula_html(text: str) -> str:
    """Its lines one under another. What is too wide wraps, and scrolls where it cannot."""
    label = 'role="group" aria-label="The formula as it was understood" tabindex="0"'
    return f'<div class="rw-formula" {label} style="{_BOX}">{"".join(mathml(text))}</div>'


def typeset_formula(text: Callable[[State], object]) -> Part:
    """Hidden while `text(s)` is no formula that can be read; the page reports the mistake itself."""

    def html(s: State) -> str:
        return s(_html, given) if isinstance(given := s(text), str) else ""

    return _Markup(html, visible=lambda s: bool(s(html)))


def _html(s: State, text: str) -> str:
    """It reads no control, so a drag does not typeset again."""
    try:
        return formula_html(text)
    except InputError:
        return ""


class _Markup(HtmlView):
    def html(self, picture: str, pinned: Any) -> str:
        return picture


def term_columns(problem: Problem, result: FormResult | None) -> dict[str, list[Any]]:
    """Each term at the means and, if there is a FORM result, at its design point."""
    formula = formula_of(problem)
    if formula is None:
        return {"Term": []}
    at_means = term_values(problem, means_of(problem))
    conditions = [name for name in formula.modes if formula.mode(name).is_condition]
    columns: dict[str, list[Any]] = {
        "Term": [f"{name}, its margin" if name in conditions else name for name in at_means],
        "At the means": list(at_means.values()),
    }
    if result is not None:
        margins = {*formula.modes, named_alone(formula.steps)}
        columns["At the design point"] = [
            0.0 if name in margins and abs(value) < _SETTLED * abs(at_means[name]) else value
            for name, value in term_values(problem, result.design_point).items()
        ]
    return columns


def form_if_any(s: State, problem: ProblemOf) -> FormResult | None:
    try:
        return s(form_of, problem) if s(problem).laws else None
    except ConvergenceError:
        return None


def terms_table(problem: ProblemOf) -> Table:
    """Hidden where the limit state has no terms."""
    return Table(
        lambda s: term_columns(s(problem), s(form_if_any, problem)),
        title="Terms of the formula",
        visible=lambda s: bool((formula := formula_of(s(problem))) and formula.terms),
    )
