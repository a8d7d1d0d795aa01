"""The beam's headline, which also minds whether the chosen section model holds for this beam."""

from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.probability import beta_from_pf

from .state import beam, judged, variables

_TOLERANCE = 0.1  # on β; the check allows FORM as much
_FARTHEST = beta_from_pf(cb.LEAST_PF)


def _both_betas(s: w.State) -> tuple[float, float]:
    """By the simple formula and with strain compatibility, which agree wherever the steel yields."""
    compatible = cb.beam_problem("compatible", **variables(s, *cb.VARIABLES))
    return cb.exact_beta(s(beam)), cb.exact_beta(compatible)


def valid_beta(s: w.State) -> float | None:
    """β with strain compatibility, if the simple formula is in use and errs by enough to matter."""
    if s.model != "simple":
        return None
    simple, valid = s(_both_betas)
    matters = abs(simple - valid) > _TOLERANCE or w.reaches(simple, s.target) != w.reaches(valid, s.target)
    return min(max(valid, -_FARTHEST), _FARTHEST) if matters else None


def _valid_at_rest(s: w.State) -> float | None:
    """Its two quadratures would slow a drag. So it comes with the check, before which nothing is green."""
    return None if s.slow(w.check_of, judged, stale="drop") is None else s(valid_beta)


def _beta_text(beta: float) -> str:
    """In words, since a bound's sign would clash with the "≥ target" that follows it."""
    return "beyond " * (abs(beta) == _FARTHEST) + w.format_fixed(beta)


class BeamReliability(w.Reliability):
    """Where the simple formula errs, strain compatibility decides the target."""

    def __init__(self) -> None:
        super().__init__(judged, "target")

    def metrics(self, s: w.State) -> list[w.Metric]:
        usual, valid = super().metrics(s), s(_valid_at_rest)
        if valid is None:
            return usual
        check = s.slow(w.check_of, judged, stale="drop")
        unchecked = check is not None and not check.established
        doubtful = unchecked or s(judged).doubts or _FARTHEST == valid < s.target
        basis = f"compatible β {_beta_text(valid)}"
        target = w.target_metric(valid, s.target, basis, standing="doubtful" if doubtful else "sound")
        return [*usual[:2], target]

    def verdict(self, s: w.State) -> w.Message:
        message, valid = super().verdict(s), s(_valid_at_rest)
        if valid is None:
            return message
        beta = _beta_text(valid)
        remark = f"The simple formula is out of range in the tail: strain compatibility gives {beta}."
        if message.tone == "good":
            details = [remark, "FORM is right only for the formula.", *message.details]
            return w.Message("Take care.", details, "warn")
        first, *more = message.details or [""]
        return w.Message(message.text, [f"{first} {remark}", *more], message.tone)
