"""The report's account of the problem: its limit state, variables, constants and correlations."""

import math
from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_exact, format_number
from relwidgets.data.problem_file.entries import KEYS, MODIFIERS, describe, entry_of
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.conditional import Conditional
from relwidgets.model.problem import Problem
from relwidgets.model.solving import marginal_of, space_of
from relwidgets.model.terms import formula_of
from relwidgets.widgets.views.formula_views import formula_html

from .blocks import paragraph, table, verbatim
from .findings import Findings


def limit_state(findings: Findings) -> Iterator[str]:
    problem, system = findings.given, findings.system
    if system is None:
        yield paragraph(_meaning(problem), "lead")
        yield _written(problem)
        return
    ways = (f"when {' and '.join(group)} {'fail' if group[1:] else 'fails'}" for group in system.groups)
    yield paragraph(f"The system fails {', or '.join(ways)}.", "lead")
    for name, mode in system.modes.items():
        yield f'<p class="lead"><b>{escape(name)}.</b> {_meaning(mode)}</p>{_written(mode)}'


def _meaning(problem: Problem) -> str:
    formula = formula_of(problem)
    if formula is not None and formula.modes:
        joined = (
            "In series, any one mode fails the system."
            + " In parallel, all must fail." * formula.has_parallel
        )
        return f"A mode fails where its margin is 0 or less, or its condition is false. {joined}"
    return (
        "Failure is where this condition is false."
        if space_of(problem).limit_state.is_condition
        else "Failure is g ≤ 0."
    )


def _written(problem: Problem) -> str:
    g = problem.limit_state
    if isinstance(g, str):
        return formula_html(g) + paragraph("As text:", "lead note") + verbatim(g)
    named = getattr(g, "func", g)  # of a partial
    name = getattr(named, "__name__", type(named).__name__)
    call = f"{name}({', '.join(space_of(problem).limit_state.names)})"
    return f"<p>g is the Python function <code>{escape(call)}</code>. Its code is not in this file.</p>"


def input_tables(problem: Problem) -> Iterator[str]:
    laws = {name: problem.variables[name] for name in problem.laws}
    marginals = [marginal_of(problem, name) for name in laws]
    moments = [(law.mean, law.std) if law.has_moments else (math.nan, math.nan) for law in marginals]
    columns: dict[str, list[Any]] = {
        "Variable": list(laws),
        "Unit": [problem.units.get(name, "") for name in laws],
        "Distribution": [describe(law) for law in laws.values()],
        "Parameters": [_as_given(law) for law in laws.values()],
        "Mean μ": [mean for mean, _ in moments],
        "Std σ": [std for _, std in moments],
        "CoV": [std / abs(mean) if abs(mean) > 1e-9 * std else math.nan for mean, std in moments],
    }
    conditional = any(isinstance(law, Conditional) for law in problem.laws.values())
    remarks = {
        "The variables are independent.": len(laws) > 1 and not problem.correlation and not conditional,
        "The given numbers apply before any step such as a shift or truncation; μ and σ, after.": any(
            getattr(law, "of", None) is not None for law in laws.values()
        ),
        "Where a variable depends on others, μ and σ are computed over all their values.": conditional,
        "μ and σ are left out where the variance is infinite.": not all(law.has_moments for law in marginals),
    }
    note = " ".join(remark for remark, applies in remarks.items() if applies)
    yield table("Random variables.", columns, {"CoV": lambda cov: format_number(cov, 3)}, note=note)

    constants = {
        "Constant": list(problem.constants),
        "Value": list(problem.constants.values()),
        "Unit": [problem.units.get(name, "") for name in problem.constants],
    }
    yield table("Constants.", constants, {"Value": format_exact})

    pairs = {
        "Pair": [" and ".join(pair) for pair in problem.correlation],
        "ρ": list(problem.correlation.values()),
    }
    title = f"Correlations ({problem.correlation_kind.title()})."
    yield table(title, pairs, {"ρ": format_exact}, note="By the Nataf model. No other pair was given one.")


def _as_given(law: Distribution) -> str:
    try:
        return _in_words(entry_of(law))
    except InputError:  # such as one of SciPy's
        return repr(law)


def _in_words(entry: Mapping[str, Any]) -> str:
    """The numbers of the innermost distribution. `describe` has told what is done to it."""
    keys = KEYS.get(entry.get("law", ""))
    labels = {key: each.label for key, each in {**keys.shape, **keys.native}.items()} if keys else {}
    parts = []
    for key, value in entry.items():
        label = labels.get(key, "CoV" if key == "cov" else key).partition(",")[0]
        label = label if key == "cov" else label[0].lower() + label[1:]
        if key == "values":
            parts.append(f"{len(value):,} values")
        elif key not in ("law", "of", "n", *MODIFIERS):
            parts.append(f"{label} {_typed(value)}")
    own = ", ".join(parts)
    if "of" not in entry:
        return own
    return _in_words(entry["of"]) + f"; then rescaled to {own}" * bool(own)


def _typed(value: Any) -> str:
    if isinstance(value, list):
        return " to ".join(map(_typed, value))
    return f"= {value}" if isinstance(value, str) else format_exact(value).replace(" ", "\xa0")
