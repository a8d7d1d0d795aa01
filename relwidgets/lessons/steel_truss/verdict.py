"""The truss lesson's headline, and all that it says on the target and on whether β can be trusted."""

from functools import partial
from typing import NamedTuple

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st
from relwidgets.engineering.probability import beta_over

from . import state as case

ENOUGH_FAILURES = 30  # for a crude simulation to fix β to about 0.1
SAMPLE_POWERS = (5, 6, 7)
_THIN_TAIL = "A normal distribution can suit a record and still understate its tail. Try the Gumbel fit."


def beta_text(beta: float, pf: float) -> str:
    """Where no sample can fail, or nearly all must, β is only a bound."""
    return w.format_fixed(
        beta, ceiling=beta if pf == 0 else None, floor=beta if pf > st.NEARLY_SURE else None
    )


def pf_text(pf: float, highest: float) -> str:
    return w.format_probability(pf, floor=0 if pf else highest, ceiling=st.NEARLY_SURE)


def simulated(s: w.State) -> st.TrussSimulation | None:
    return s.slow(case.simulation, stale="drop")


def _differ(result: st.TrussReliability, crude: st.TrussSimulation) -> bool:
    return crude.interval[0] > result.interval[1] or crude.interval[1] < result.interval[0]


def _rejection(s: w.State) -> tuple[str, ...]:
    """Slow, since the p-value is simulated."""
    if s.snow not in case.FITTED_LAWS or not s(case.record_fit, s.snow).p_value < 0.05:
        return ()
    return (
        f"The record rejects the {s.snow} distribution at the 5 % level. See the others in the Snow tab.",
    )


class _Later(NamedTuple):
    life: st.ServiceLife
    rejection: tuple[str, ...]


def _later(s: w.State) -> _Later:
    """What the verdicts wait for until the controls rest."""
    return _Later(s(case.life), s(_rejection))


def _present_cautions(s: w.State) -> list[str]:
    """All that speaks against the figures at the age shown."""
    notes = [*s(case.annual).notes, *[_THIN_TAIL] * (s.snow == "Normal")]
    if s.snow in case.FITTED_LAWS:
        fitted = s(case.record_fit, s.snow)
        notes += [note for note in fitted.notes if note not in fitted.distribution.doubts]
    later = s.slow(_later, stale="drop")
    return [*notes, *(later.rejection if later else ())]


def _cautions(s: w.State) -> list[str]:
    """Those, and what speaks against the figures for the rest of the life."""
    later = s.slow(_later, stale="drop")
    return list(dict.fromkeys([*s(_present_cautions), *(later.life.notes if later else ())]))


def _life_metric(s: w.State, life: st.ServiceLife) -> tuple[w.Metric, str]:
    """The verdict on the service life by the chosen criterion, and the time to which it applies."""
    if s.criterion == "annual":
        curve = life.annual
        at = curve.deciding_age
        when = f"in each of {s.years} years" if curve.met else f"at age {at}"
    else:
        curve, at, when = life.cumulative, -1, f"over {s.years} years"
    interval = curve.interval[0][at], curve.interval[1][at]
    return w.target_metric(curve.beta[at], curve.target[at], f"{when}, β", interval=interval), when


def _target(s: w.State) -> w.Metric:
    """The whole life is judged, and so is the age shown, unless the life's cumulative β stands for it."""
    result, crude, later = s(case.annual), simulated(s), s.slow(_later, stale="drop")
    annual, target = s.criterion == "annual", s(case.target)
    undecided = w.target_metric(
        result.beta, target if annual else beta_over(target, s.years), standing="doubtful"
    )
    if s(_present_cautions) or (crude is not None and _differ(result, crude)):
        return undecided
    now = w.target_metric(result.beta, target, f"at age {s.age}, β", interval=result.interval)
    present = now.tone if annual or s.age > s.years else "good"
    if present == "bad":
        return now
    if later is None:
        return w.Metric("", "Target…", "following the service life")
    if later.life.notes:
        return undecided
    life, _ = _life_metric(s, later.life)
    return now if life.tone == "good" and present != "good" else life


def headline(s: w.State) -> list[w.Metric]:
    result = s(case.annual)
    as_pf = partial(pf_text, highest=result.interval[1])
    return [
        w.Metric("β", result.beta, f"the truss, at age {s.age}", format=partial(beta_text, pf=result.pf)),
        w.Metric("p_{f}", result.pf, "the truss, in one year", format=as_pf),
        w.Metric("p_{prod}", result.product_pf, "by the product rule", format=as_pf),
        s(_target),
    ]


def _between(interval: tuple[float, float]) -> str:
    low, high = (w.format_probability(end, 3) if end else "0" for end in interval)
    return f"{low} to {high}"


def crude_verdict(result: st.TrussReliability, crude: st.TrussSimulation) -> w.Message:
    found = f"{crude.failures:,} of {crude.n:,} crude samples failed: p_{{f}} is {_between(crude.interval)}."
    if _differ(result, crude):
        advice = "Either may be wrong. Run more samples, and meanwhile take the higher p_{f}."
        return w.Message("The simulation differs.", [found, advice], "warn")
    if crude.failures < ENOUGH_FAILURES:
        return w.Message("Too few failures for a check.", [found], "warn")
    return w.Message("Confirmed.", [found], "good")


def verdict(s: w.State) -> w.Message:
    result, crude = s(case.annual), simulated(s)
    if crude is None:
        precision = f"With 95 % confidence, p_{{f}} is {_between(result.interval)}."
        checkable = result.pf * 10 ** max(SAMPLE_POWERS) >= ENOUGH_FAILURES
        check = "The Simulation tab can check it." if checkable else "That is too rare to check by counting."
        message = w.Message("Sampled.", [f"{precision} {check}"])
    else:
        message = crude_verdict(result, crude)
    # A simulation of the same model cannot clear a doubt about the model.
    cautions = s(_cautions)
    return w.Message("Take care.", [*cautions, *message.details], "warn") if cautions else message


def about_design(s: w.State) -> w.Message:
    """The headline's verdict on the target, in words and beside the controls that decide it."""
    later, steel = s.slow(_later, stale="drop"), f"Steel: {s(case.roof).mass:.0f} kg."
    if case.design_failed(s):
        advice = "Lower the class, the loads, the CoV or the ageing."
        return w.Message("No listed tubes meet the target.", [advice, *s(_cautions)], "bad")
    if later is None:
        return w.Message("Following the life…", [steel], "wait")
    annual, tone = s.criterion == "annual", s(_target).tone
    if tone == "good":
        text = f"Meets {s.consequence} {'every year' if annual else 'over the life'}."
    elif tone == "bad":
        life, when = _life_metric(s, later.life)
        when = f"at age {s.age}" if life.tone != "bad" else when if annual else "over the life"
        text = f"Misses {s.consequence} {when}."
    else:
        text = f"{s.consequence} is undecided."
    return w.Message(text, [steel], tone)
