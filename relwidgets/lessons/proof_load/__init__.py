"""The lesson on planning load tests of a batch, and on judging the batch by their outcome."""

from __future__ import annotations

from relwidgets import widgets as w

from . import plan as planning
from .bound import bound_page
from .code import code_page
from .judge import judge_page, risk_page
from .tables import comparison, tables_page

__all__ = ["comparison", "dashboard"]


def dashboard() -> w.Dashboard:
    pages = {
        "Plan": planning.plan_page(),
        "Judge a batch": judge_page(),
        "Producer's risk": risk_page(),
        "GOST 8829": code_page(),
        "Confidence bound": bound_page(),
        "The article's tables": tables_page(),
    }
    return w.Dashboard(
        planning.controls(),
        [w.Headline(planning.metrics), w.Verdict(planning.verdict)],
        w.Tabs(pages),
        python=planning.python,
        name="proof-load",
    )
