"""What all tabs of the proof-load lesson share: the plan, and how its figures are written."""

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl
from relwidgets.engineering.probability import beta_from_pf

LAWS = {"normal": "normal, with V known", "free": "distribution-free"}
COVS = np.linspace(0.002, 0.35, 175)
COV_AXIS = w.Axis("CoV of the capacity V", 0, 0.35)
REQUIREMENTS = {
    "RC2": ("0.9988: RC2, strength", pl.RC2),
    "0.99": ("0.99", 0.99),
    "0.95": ("0.95", 0.95),
    "serviceability": ("0.8849: serviceability", pl.SERVICEABILITY),
}
NO_MODEL_ERROR = "With V_{δ} = 0 the model error is left out, so the C needed comes out too low."
MODEL_COV = 0.15  # Markouski's
FIRST_CASE = next(iter(pl.GOST_8829.values()))
FIRST_COV = pl.combined_cov(MODEL_COV, FIRST_CASE.material_cov)


def required(s: w.State) -> float:
    return s.reliability if s.requirement == "other" else REQUIREMENTS[s.requirement][1]


def required_beta(s: w.State) -> float:
    return -beta_from_pf(s(required))


def demands(s: w.State) -> dict[str, Any]:
    return {"reliability": s(required), "confidence": s.confidence}


def capacity_cov(s: w.State) -> float:
    return pl.combined_cov(s.model_cov, s.material_cov)


def cov_under(s: w.State, law: str) -> float | None:
    return s(capacity_cov) if law == "normal" else None


def finds_factor(s: w.State) -> bool:
    return s.find == "factor"


def plan_arguments(s: w.State, law: str) -> dict[str, Any]:
    given = {"n": s.units} if s(finds_factor) else {"factor": s.factor}
    return given | {"failures": s.failures, **s(demands), "cov": cov_under(s, law)}


def plan_under(s: w.State, law: str) -> pl.Plan:
    return pl.plan(**plan_arguments(s, law))


def chosen(s: w.State) -> pl.Plan:
    return s(plan_under, s.law)


def has_plan(s: w.State) -> bool:
    return s(chosen).exists


def omissions(s: w.State) -> list[str]:
    """What the chosen plan leaves out, and so keeps an acceptance from being green."""
    return [NO_MODEL_ERROR] if s.law == "normal" and not s.model_cov else []


def or_nan(value: float | None) -> float:
    """NaN is drawn as a gap and printed as a dash."""
    return math.nan if value is None else value


def format_factor(factor: float) -> str:
    return w.format_fixed(factor) if factor < 100 else w.format_number(factor, 3)


def format_count(n: float) -> str:
    return f"{n:,.0f}"


def counted(n: int) -> str:
    return "1 unit" if n == 1 else f"{n:,} units"


def test_load_of(s: w.State, plan: pl.Plan) -> float:
    return plan.test_load(s.design_load) if plan.exists else math.nan


def with_plan(purpose: str, *parts: Any) -> list[Any]:
    """A tab that has nothing to show without a plan."""
    missing = f"There is no plan {purpose}. The reason stands under the headline."
    return [w.Note(missing, visible=lambda s: not s(has_plan)), w.Column(*parts, visible=has_plan)]
