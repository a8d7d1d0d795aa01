"""The lesson on planning load tests of a batch, and on judging the batch by their outcome."""

from __future__ import annotations

from relwidgets import widgets as w

from .article import comparison
from .bound import bound_tab
from .gost import gost_tab
from .headline import metrics, python, verdict
from .inputs import controls
from .judge import judge_tab
from .plan import plan_tab
from .risk import risk_tab
from .tables import tables_tab

__all__ = ["comparison", "dashboard"]


def dashboard() -> w.Dashboard:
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
    )
