"""The lesson on planning load tests of a batch, and on judging the batch by their outcome."""

from __future__ import annotations

from .. import widgets as w
from . import _proof_load_plan as planning
from ._proof_load_bound import bound_page
from ._proof_load_code import code_page
from ._proof_load_judge import judge_page, risk_page
from ._proof_load_tables import comparison, tables_page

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
