"""The lesson on two loads that vary in time: their exact combination, Turkstra's rule and ψ0."""

import math

from relwidgets import widgets as w

from .figures import figure
from .history import history_tab
from .period import period_tab
from .rules import rules_tab
from .state import IMPOSED, SNOW, beta, loads, resistance, target
from .tasks import TASKS

__all__ = ["dashboard", "figure"]


def _controls() -> list[w.Group]:
    def force(key: str, label: str, value: float, low: float, high: float) -> w.Slider:
        return w.Slider(key, label, value, low, high, step=1, unit="kN", limits=(0.01, 1e6))

    def time(key: str, label: str, value: int, high: int, unit: str = "years") -> w.Slider:
        return w.Slider(key, label, value, 1, high, unit=unit, whole=True, limits=(1, 100))

    def cov(key: str, label: str, value: float, high: float) -> w.Slider:
        return w.Slider(key, label, value, 0.05, high, step=0.01, limits=(0.01, 2))

    return [
        w.Group(
            "Time",
            time("year", "Look at year", 1, 50, unit=""),
            w.Slider("life", "Random life no.", 1, 1, 30, whole=True, limits=(1, 1e6)),
            time("years", "Reference period", 50, 100),
        ),
        w.Group(
            "Imposed load Q",
            force("imposed", "Mean", 30, 10, 60),
            time("interval", "Tenancy", 5, 25),
            color=IMPOSED,
        ),
        w.Group("Snow S, each winter's maximum", force("snow", "Mean", 20, 5, 60), color=SNOW),
        w.Group("The column's resistance R", force("resistance", "Mean", 220, 120, 320), color="resistance"),
        w.Group(
            "Scatter",
            cov("imposed_cov", "CoV of Q", 0.4, 0.6),
            cov("snow_cov", "CoV of S", 0.4, 0.6),
            cov("resistance_cov", "CoV of R", 0.1, 0.25),
            w.Slider("snowy", "Share of winters with snow", 1, 0.1, 1, step=0.05, limits=(0.05, 1)),
            folded=True,
        ),
    ]


def _headline(s: w.State) -> list[w.Metric]:
    exact, caption = s(beta), f"reliability index over {s.years} year{'s' * (s.years > 1)}"
    figures = w.beta_metrics(exact, caption, pf=math.nan if math.isinf(exact) else None)
    return [*figures, w.target_metric(exact, s(target))]


def _verdict(s: w.State) -> w.Message:
    if math.isinf(s(beta)):
        outcome = "all but impossible" if s(beta) > 0 else "all but certain"
        return w.Message("Out of range.", [f"Failure is {outcome}: β lies beyond ±8."], "warn")
    how = "It is integrated over all possible lives, not read from the one that is drawn."
    return w.Message("Exact for this model.", [how], "good")


def _python(s: w.State) -> str:
    script = w.Script("from relwidgets.engineering.load_combination import Pulses, compare_rules")
    for name, load in s(loads).items():
        script.call(f"{name} = Pulses", of=load.of, interval=load.interval)
    script.call("rules = compare_rules", 'loads={"Q": Q, "S": S}', resistance=s(resistance), years=s.years)
    return str(script.add("print(rules)"))


def dashboard() -> w.Dashboard:
    """The lesson's page: a column under an imposed load and snow, whose peaks seldom meet.

    Returns
    -------
    Dashboard
        A new one, with the first settings.
    """
    tabs = {
        "Loads in time": history_tab(),
        "Combination rules": rules_tab(),
        "Reference period": period_tab(),
    }
    return w.Dashboard(
        _controls(),
        w.Column(w.Headline(_headline), w.Verdict(_verdict)),
        w.Tabs(tabs),
        python=_python,
        name="load-combination",
        tasks=TASKS,
    )
