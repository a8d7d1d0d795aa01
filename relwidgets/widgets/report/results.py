"""The report's results: the check, the methods, the modes, the design point and the figures."""

import math
from collections.abc import Iterator

from scipy.special import ndtri

from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.formats import format_fixed, format_probability, stated
from relwidgets._common.seed import SEED
from relwidgets.model.solving import mixing_of
from relwidgets.solvers.comparison import compared
from relwidgets.widgets.plots import Plot
from relwidgets.widgets.plots.still import still_svg
from relwidgets.widgets.runtime import rich
from relwidgets.widgets.views.form_views import alpha_bars, densities, design_table, leading, u_space, x_space
from relwidgets.widgets.views.formula_views import terms_table
from relwidgets.widgets.views.methods_table import FORMATS, method_columns
from relwidgets.widgets.views.mode_views import (
    MODE_FORMATS,
    SYSTEM,
    check_modes,
    checked_columns,
    modes_table,
)
from relwidgets.widgets.views.tables import Table

from .blocks import paragraph, table
from .findings import Findings

_MOST_COMPARED = 40  # variables; SORM's cost grows with their square


def result_tables(findings: Findings) -> Iterator[str]:
    problem, check = findings.problem, findings.check
    yield _check_table(findings)
    yield _modes_table(findings)
    is_compared = len(problem.laws) <= _MOST_COMPARED and not findings.stand_in
    if check.established and math.isfinite(check.beta) and is_compared:
        columns = method_columns(compared(problem, check))
        yield table(
            "Other methods beside the check; simulations with their 95 % intervals.", columns, FORMATS
        )


def _modes_table(findings: Findings) -> str:
    if findings.system is None:
        return _view_table(modes_table(findings.problem_of), findings, "Modes of failure.")
    modes = check_modes(findings.system.modes)
    checks = [*modes.values(), findings.check]
    by_form = [check.form.beta if check.form else math.nan for check in checks]
    remarks = ["" if check.established else "not established" for check in checks]
    return table(
        "Modes of failure.", checked_columns([*modes, SYSTEM], by_form, checks, remarks), MODE_FORMATS
    )


def _check_table(findings: Findings) -> str:
    check, (beta, pf) = findings.check, findings.figures
    low, high = check.interval
    rows = {"Reliability index β": beta, "Probability of failure p_{f}": pf}
    if low < high and not math.isnan(check.beta):
        ends = [format_probability(end, 3) if end else "0" for end in check.interval]
        rows["95 % interval of p_{f}"] = " to ".join(ends)
        if low > 0 and high < 1:
            rows["95 % interval of β"] = " to ".join(format_fixed(-ndtri(end), 3) for end in (high, low))
    stand_in = findings.stand_in
    seed, calls = (stand_in.options["seed"], stand_in.calls) if stand_in else (SEED, check.evaluations)
    rows |= {"Method": check.method, "Seed": str(seed), "Calls of g": f"{calls:,}"}
    title = (
        "The checked result." if check.established else "The result of the check, which is not established."
    )
    return table(title, {"Quantity": list(rows), "Value": list(rows.values())})


def design_point(findings: Findings) -> Iterator[str]:
    yield from _by_form(findings)
    yield _view_table(terms_table(findings.problem_of), findings, "Named terms of the formula.")
    yield _figures(findings)


def _by_form(findings: Findings) -> Iterator[str]:
    check = findings.check
    if check.form is None:
        yield paragraph("FORM found no design point, so there are no design values, α or figures.")
        return
    figures = f"β = {format_fixed(check.form.beta)} and {stated('p_{f}', format_probability(check.form.pf))}"
    yield paragraph(f"The first-order reliability method (FORM) gives {figures}.", "lead")
    if findings.stand_in:
        guessed = "Far from where failure is likely, the limit state that they show is only a guess."
        yield paragraph(f"FORM and the figures are of the surrogate. {guessed}", "lead")
    if not check.form_ok:
        caution = "FORM is not confirmed for this problem, so this design point and its α may mislead."
        yield paragraph(f"{caution} The verdict says why.", "caution lead")
    note = "u* is x* in standard normal space. α is positive for a resistance, and negative for a load."
    if mixing_of(findings.problem) is not None:
        note += " The importance is α with the correlation taken out."
    yield _view_table(design_table(findings.problem_of), findings, "FORM's design point.", note)


def _view_table(view: Table, findings: Findings, title: str, note: str = "") -> str:
    if view.visible is not None and not findings.state(view.visible):
        return ""
    _, columns, _ = view.picture(findings.state)
    return table(title, columns, view.formats, note=note)


def _figures(findings: Findings) -> str:
    result, problem = findings.check.form, findings.problem_of
    if result is None:
        return ""
    height = min(430, 90 + 34 * len(result.u))
    rows = [[_figure(view(problem, height=height), findings) for view in (alpha_bars, densities)]]
    if len(result.u) > 1:
        across, up = leading(result, 2)
        held = " The other variables are held at the design point." * (len(result.u) > 2)
        u = u_space(problem, (across, up), height=320, title="The limit state in standard normal space")
        x = x_space(problem, (across, up), height=320, title="The limit state in the variables' own units")
        rows.append([_figure(view, findings, held) for view in (u, x)])
    return "".join(f'<div class="pair">{"".join(row)}</div>' for row in rows)


def _figure(plot: Plot, findings: Findings, remark: str = "") -> str:
    try:
        picture = plot.picture(findings.state)
    except (InputError, ConvergenceError) as error:  # a plane reaches values that the check never met
        return paragraph(f"A figure could not be drawn. {error}")
    return f"<figure>{still_svg(picture)}<figcaption>{rich(picture.title)}.{remark}</figcaption></figure>"
