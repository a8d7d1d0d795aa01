"""The headline, and what the shortness of the record does to it."""

from relwidgets import widgets as w
from relwidgets.engineering.probability import pf_from_beta

from . import state as case

INTERVAL = "interval"
_THIN_TAIL = "A normal distribution can suit a record and still understate its tail. See the tab Tails."


def _checked(s: w.State) -> tuple[tuple[float, float], list[str]]:
    """The interval of β, and all that speaks against it. Both need a simulation."""
    fit = s(case.fit)
    cautions = [f"The record rejects the {s.family} distribution at the 5 % level."] * (fit.p_value < 0.05)
    return s(case.interval), [*cautions, *[_THIN_TAIL] * (s.family == "Normal"), *fit.notes]


def headline(s: w.State) -> list[w.Metric]:
    roof, checked = s(case.roof, s.family), s.slow(_checked, stale="drop")
    if checked is None:
        target = w.Metric("", "Target…", "weighing the record")
    elif checked[1]:
        target = w.target_metric(roof.beta, s.target, standing="doubtful")
    else:
        low, high = checked[0]
        target = w.target_metric(roof.beta, s.target, interval=(pf_from_beta(high), pf_from_beta(low)))
    return [*w.beta_metrics(roof.beta, f"for one year, {s.family} fit", pf=roof.pf), target]


def verdict(s: w.State) -> w.Message:
    checked = s.slow(_checked, stale="drop")
    if checked is None:
        return w.Message("Checking…", ["The record is weighed once the controls rest."], "wait")
    (low, high), cautions = checked
    leaves = (
        f"If the snow is {s.family}, {s.winters} winters put the true β between "
        f"{w.format_fixed(low)} and {w.format_fixed(high)}, with about 90 % confidence."
        if w.is_shown(s, INTERVAL)
        else f"It rests on {s.winters} winters. How far can you trust it?"
    )
    return (
        w.Message("Take care.", [*cautions, leaves], "warn")
        if cautions
        else w.Message("An estimate.", [leaves])
    )
