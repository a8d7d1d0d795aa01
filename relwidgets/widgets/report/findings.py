"""What a report says about a checked problem. The page's own views say it, on a state without widgets."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from html import escape

from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import ConvergenceError
from relwidgets._common.formats import MISSING, format_fixed, format_probability
from relwidgets.model.limit_state.stand_in import StandIn
from relwidgets.model.problem import Problem
from relwidgets.model.solving import stand_in_of, with_limit_state
from relwidgets.solvers.assessment.assess import Assessment
from relwidgets.solvers.systems.system import System
from relwidgets.widgets.runtime import Call, Outcome, State, rich
from relwidgets.widgets.runtime.markup import TONES
from relwidgets.widgets.runtime.state import Snapshot
from relwidgets.widgets.views.readouts import Message, Metric
from relwidgets.widgets.views.reliability import Reliability, check_of, form_of
from relwidgets.widgets.views.surrogate import SurrogateReliability
from relwidgets.widgets.views.target import target_metric

from .blocks import paragraph


@dataclass(frozen=True, eq=False)
class Findings:
    """A problem with its check, which no view runs again."""

    problem: Problem
    check: Assessment
    target: float | None
    system: System | None = None  # only if no formula can hold it, so that `problem` hides its modes

    @property
    def stand_in(self) -> StandIn | None:
        return stand_in_of(self.problem)

    @cached_property
    def given(self) -> Problem:
        """With the true g, where `problem` has a surrogate. It is described, and never solved."""
        return with_limit_state(self.problem, self.stand_in.true) if self.stand_in else self.problem

    def problem_of(self, s: State) -> Problem:
        return self.problem

    @cached_property
    def state(self) -> State:
        failure = None if self.check.form else ConvergenceError("FORM found no design point.")
        known = {
            Call(check_of, (self.problem_of,)): Outcome({}, self.check),
            Call(form_of, (self.problem_of,)): Outcome({}, self.check.form, failure),
        }
        # A state that takes reports of progress counts as the background, so it does slow work at once.
        return State(Snapshot({}, {}, known), report=lambda fraction, partial: None)

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        return doubts_among([*self.problem.doubts, *self.check.notes])

    @property
    def verdict(self) -> Message:
        return SurrogateReliability(self.problem_of).verdict(self.state)

    @property
    def figures(self) -> tuple[str, str]:
        """The check's β and pf, as bounds where that is all that they are."""
        pf, beta, (low, high) = self.check.pf, self.check.beta, self.check.interval
        if not math.isfinite(beta):
            return MISSING, MISSING if math.isnan(beta) else f"{pf:g}"
        if pf == 0 and high > 0:
            return f"> {format_fixed(beta)}", f"< {format_probability(high)}"
        if pf == 1 and low < 1:
            return f"< {format_fixed(beta)}", f"> {format_probability(low)}"
        return format_fixed(beta), format_probability(pf)

    def metrics(self) -> Iterator[Metric]:
        """A page leads with FORM's β, which follows its sliders. A document leads with the checked one."""
        check, (beta, pf) = self.check, self.figures
        standing = "in doubt" if self.doubts else "checked" if check.established else "not established"
        standing += " on a surrogate" * bool(self.stand_in and check.established)
        tone = "" if check.established else "warn"
        by_form = f"; FORM gives {format_fixed(check.form.beta)}" if check.form else ""
        yield Metric("β", beta, "none exists" if math.isinf(check.beta) else standing + by_form, tone=tone)
        caption = "probability of failure" if check.established else standing
        if not check.established and 0 < 2 * check.pf < check.interval[1]:
            caption = f"may be as high as {format_probability(check.interval[1])}"
        yield Metric("p_{f}", pf, caption, tone=tone)
        if self.target is not None:
            shown = Reliability(self.problem_of, self.target).metrics(self.state)
            yield next((each for each in shown if not each.symbol), target_metric(math.nan, self.target))


def verdict_html(findings: Findings) -> str:
    """The headline, the verdict with all its reasons, and every doubt."""
    message, doubts = findings.verdict, findings.doubts
    metrics = "".join(
        f'<div class="{metric.tone}"><b>{_sign(metric.tone * (not metric.symbol))}{rich(metric.figure)}</b> '
        f"<span>{rich(metric.caption)}</span></div> "
        for metric in findings.metrics()
    )
    reasons = "".join(paragraph(detail) for detail in message.details if detail not in doubts)
    listed = "".join(f"<li>{escape(doubt)}</li>" for doubt in doubts)
    warning = "No result here can be relied on until " + (
        "these doubts are" if len(doubts) > 1 else "this doubt is"
    )
    return (
        f'<div class="verdict"><div class="metrics">{metrics}</div>'
        f'<p class="{message.tone}"><b>{_sign(message.tone)}{rich(message.text)}</b></p>'
        + f'<div class="doubts"><b>{warning} settled:</b><ol>{listed}</ol></div>' * bool(doubts)
        + f"{reasons}</div>"
    )


def _sign(tone: str) -> str:
    return tone and f'<i aria-hidden="true" data-sign="{TONES[tone]}"></i>'
