"""The beam's headline, which also minds whether the chosen section model holds for this beam."""

from __future__ import annotations

import math

from relwidgets import widgets as w
from relwidgets._common.errors import ConvergenceError
from relwidgets._common.formats import format_fixed
from relwidgets._common.target import reaches
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering import concrete_section as cs
from relwidgets.engineering.probability import beta_from_pf
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.form import form
from relwidgets.widgets.views import reliability
from relwidgets.widgets.views.target import Standing, target_metric

from .state import LEAST_EXACT, beam, variables

_TOLERANCE = 0.1  # on β; the check allows FORM as much
_FARTHEST = beta_from_pf(LEAST_EXACT)


def _judged(s: w.State) -> Problem:
    curved = s.model == "nonlinear"
    strongest = cs._STRONGEST if curved else cs._STRONGEST_BLOCK
    if s["fc.mean"] <= strongest:
        return s(beam)
    doubt = f"This section model holds for concrete with a mean strength of up to {strongest} MPa. Lower it"
    return s(beam).with_doubts(doubt + ("." if curved else ", or choose the EN 1992 curve."))


def _beta(problem: Problem) -> float:
    """By quadrature. Beyond its reach, FORM's value serves to compare the two models."""
    pf = cb.exact_pf(problem)
    if LEAST_EXACT < pf < 1 - LEAST_EXACT:
        return beta_from_pf(pf)
    try:
        distance = max(abs(form(problem).beta), _FARTHEST)
    except ConvergenceError:
        distance = _FARTHEST
    return math.copysign(distance, 0.5 - pf)


def _both_betas(s: w.State) -> tuple[float, float]:
    """By the simple formula and with strain compatibility, which agree wherever the steel yields."""
    return _beta(s(beam)), _beta(cb.beam_problem("compatible", **variables(s, *cb.VARIABLES)))


def valid_beta(s: w.State) -> float | None:
    """β with strain compatibility, if the simple formula is in use and errs by enough to matter."""
    if s.model != "simple":
        return None
    simple, valid = s(_both_betas)
    matters = abs(simple - valid) > _TOLERANCE or reaches(simple, s.target) != reaches(valid, s.target)
    return min(max(valid, -_FARTHEST), _FARTHEST) if matters else None


def _beta_text(beta: float) -> str:
    return ("beyond " if abs(beta) == _FARTHEST else "") + format_fixed(beta)


def _metrics(s: w.State) -> list[w.Metric]:
    valid = s(valid_beta)
    if valid is None:
        return reliability._metrics(s, _judged, "target")
    check = s.slow(reliability.check_of, _judged, stale="drop")
    unchecked = check is not None and not check.established
    doubtful = unchecked or s(_judged).doubts or _FARTHEST == valid < s.target
    standing: Standing = "doubtful" if doubtful else "sound"
    target = target_metric(valid, s.target, f"compatible β {_beta_text(valid)}", standing=standing)
    return [*reliability._metrics(s, _judged, None), target]


def _verdict(s: w.State) -> w.Message:
    message, valid = reliability._verdict(s, _judged), s(valid_beta)
    if valid is None:
        return message
    remark = (
        f"The simple formula is out of range in the tail: strain compatibility gives {_beta_text(valid)}."
    )
    if message.tone == "good":
        return w.Message(
            "Take care.", [remark, "FORM is right only for the formula.", *message.details], "warn"
        )
    first, *more = message.details or [""]
    return w.Message(message.text, [f"{first} {remark}", *more], message.tone)


def headline() -> w.Column:
    """As `w.Reliability`, but where the simple formula errs, strain compatibility decides the target."""
    return w.Column(w.Headline(_metrics), w.Verdict(_verdict))
