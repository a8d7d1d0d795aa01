"""The lesson on planning load tests of a batch, and on judging the batch by their outcome."""

from relwidgets import widgets as w

from .article import comparison
from .bound import bound_tab
from .figures import figure
from .gost import gost_tab
from .headline import metrics, python, verdict
from .inputs import controls
from .judge import judge_tab
from .plan import plan_tab
from .risk import risk_tab
from .tables import tables_tab
from .tasks import tasks

__all__ = ["comparison", "dashboard", "figure"]


def dashboard() -> w.Dashboard:
    """The page on load tests of a batch of units.

    Its tabs plan a test, judge its outcome, give the producer's risk, check the factors of GOST 8829,
    work the confidence bound by hand, and recompute Markouski's tables. The calculations are those of
    `relwidgets.engineering.proof_load`.

    Returns
    -------
    Dashboard
        A new page, at its first task. Make it a cell's last value to show it.
    """
    tabs = {
        "Plan": plan_tab(),
        "Judge a batch": judge_tab(),
        "Producer's risk": risk_tab(),
        "GOST 8829": gost_tab(),
        "Confidence bound": bound_tab(),
        "The article's tables": tables_tab(),
    }
    return w.Dashboard(
        controls(),
        [w.Headline(metrics), w.Verdict(verdict)],
        w.Tabs(tabs),
        python=python,
        name="proof-load",
        tasks=tasks(),
    )
