"""The proof-load lesson's plan: its controls, its headline and the first tab."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets._common.arrays import Values
from relwidgets._common.formats import format_fixed, format_number
from relwidgets.engineering import proof_load as pl
from relwidgets.engineering.probability import beta_from_pf

LAWS = {"normal": "normal, with V known", "free": "distribution-free"}
CASES = {case: "the concrete" if case == "concrete" else f"steel {case}" for case in pl.GOST_8829}
COVS = np.linspace(0.002, 0.35, 175)
COV_AXIS = w.Axis("CoV of the capacity V", 0, 0.35)
_REQUIREMENTS = {
    "RC2": ("0.9988: RC2, strength", pl.RC2),
    "0.99": ("0.99", 0.99),
    "0.95": ("0.95", 0.95),
    "serviceability": ("0.8849: serviceability", pl.SERVICEABILITY),
}
NO_MODEL_ERROR = "With V_{δ} = 0 the model error is left out, so the C needed comes out too low."
_MODEL_COV = 0.15  # Markouski's
_FIRST_CASE = next(iter(pl.GOST_8829.values()))
FIRST_COV = pl.combined_cov(_MODEL_COV, _FIRST_CASE.material_cov)
_LAW_COLORS = {"normal": "accent", "free": "ink"}


def required(s: w.State) -> float:
    return s.reliability if s.requirement == "other" else _REQUIREMENTS[s.requirement][1]


def required_beta(s: w.State) -> float:
    return -beta_from_pf(s(required))


def demands(s: w.State) -> dict[str, Any]:
    return {"reliability": s(required), "confidence": s.confidence}


def capacity_cov(s: w.State) -> float:
    return pl.combined_cov(s.model_cov, s.material_cov)


def _cov_under(s: w.State, law: str) -> float | None:
    return s(capacity_cov) if law == "normal" else None


def _finds_factor(s: w.State) -> bool:
    return s.find == "factor"


def _arguments(s: w.State, law: str) -> dict[str, Any]:
    given = {"n": s.units} if s(_finds_factor) else {"factor": s.factor}
    return given | {"failures": s.failures, **s(demands), "cov": _cov_under(s, law)}


def _plan_under(s: w.State, law: str) -> pl.Plan:
    return pl.plan(**_arguments(s, law))


def chosen(s: w.State) -> pl.Plan:
    return s(_plan_under, s.law)


def has_plan(s: w.State) -> bool:
    return s(chosen).exists


def omissions(s: w.State) -> list[str]:
    """What the chosen plan leaves out, and so keeps an acceptance from being green."""
    return [NO_MODEL_ERROR] if s.law == "normal" and not s.model_cov else []


def number(value: float | None) -> float:
    """NaN is drawn as a gap and printed as a dash."""
    return math.nan if value is None else value


def format_factor(factor: float) -> str:
    return format_fixed(factor) if factor < 100 else format_number(factor, 3)


def format_count(n: float) -> str:
    return f"{n:,.0f}"


def counted(n: int, noun: str = "unit") -> str:
    return f"{n:,} {noun}{'s' * (n != 1)}"


def _test_load(s: w.State, plan: pl.Plan) -> float:
    return plan.test_load(s.design_load) if plan.exists else math.nan


def _answer(s: w.State, law: str, suffix: str = "") -> w.Metric:
    plan = s(_plan_under, law)
    caption = f"normal capacity, V = {plan.cov:.3g}" if law == "normal" else LAWS[law]
    caption += "" if plan.exists else ": no plan"
    if s(_finds_factor):
        return w.Metric(f"C{suffix}", number(plan.factor), caption, format=format_factor)
    return w.Metric(f"n{suffix}", number(plan.n), caption, format=format_count)


def metrics(s: w.State) -> list[w.Metric]:
    other = "free" if s.law == "normal" else "normal"
    return [
        _answer(s, s.law),
        w.Metric("Q_{c}", _test_load(s, s(chosen)), "test load, C·Q_{d}", "kN"),
        _answer(s, other, f"_{{{other}}}"),
    ]


def verdict(s: w.State) -> w.Message:
    plan = s(chosen)
    if not plan.exists or plan.n is None:
        return w.Message("No plan exists.", [plan.reason], "bad")
    load = format_number(_test_load(s, plan))
    order = f"Load {counted(plan.n)} to {load} kN; {plan.failures or 'none'} may fail."
    basis = (
        "This holds only if the capacity is normal and V is no larger."
        if s.law == "normal"
        else "This holds for any law with an increasing failure rate."
    )
    cautions = [*s(omissions), *plan.notes]
    # Never green: it stands above the judgement of a batch, and would be taken for an acceptance.
    return w.Message(order, [*cautions, basis], "warn" if cautions else "")


def python(s: w.State) -> str:
    arguments = "".join(f"    {name}={value!r},\n" for name, value in _arguments(s, s.law).items())
    answer = "C = {plan.factor:.4g}" if s(_finds_factor) else "n = {plan.n}"
    return (
        "from relwidgets.engineering import proof_load\n\n"
        f"plan = proof_load.plan(\n{arguments})\n"
        "print(plan)\n"
        "if plan.exists:\n"
        f'    print(f"{answer}, Qc = {{plan.test_load({s.design_load!r}):.4g}} kN")\n'
    )


def _factor_for(s: w.State, n: Values, cov: Values) -> Values:
    return pl.load_factor(n, failures=s.failures, cov=cov, **s(demands))


def _code_values(s: w.State) -> list[w.Layer]:
    material, factors = np.array(list(pl.GOST_8829.values())).T
    covs = pl.combined_cov(s.model_cov, material)
    one = pl.load_factor(1, cov=COVS, **s(demands))
    own = list(pl.GOST_8829).index(s.case)
    limit = 1 / s(required_beta)
    hopeless = "no plan" * bool(limit < COVS[-1])
    return [
        w.Band([limit, limit + 1], 0, 1e6, color="muted", opacity=0.25, label=hopeless, fit=False),
        w.Line(COVS, one, color="muted", width=1.6, label="n = 1", fit=False, pin=False),
        w.Points(covs, factors, color="failure", marker="diamond", size=70, label="GOST 8829, n = 1"),
        w.Labels(covs[own], factors[own], [s.case], color="failure", dx=9, dy=-6, size=12),
    ]


def _draw_over_cov(s: w.State) -> list[w.Layer]:
    plan = s(_plan_under, "normal")
    n = plan.n or 0
    curve = _factor_for(s, n, COVS) if n > s.failures else np.nan
    return [
        w.Room(y=[0.95, 2.8]),
        w.Line(COVS, curve, color="accent", width=3, label=f"n = {n:,}" if n else "", fit=False),
        *s(_code_values),
        w.Rule(x=s(capacity_cov), style="solid", width=1),
        w.Points(s(capacity_cov), number(plan.factor if plan.exists else None), color="accent"),
    ]


def _unit_range(s: w.State) -> float:
    """The axis's end: a power of ten that takes in the plan."""
    return 10.0 ** max(2, math.ceil(math.log10(max(s(chosen).n or 1, s.failures + 2))))


def _curve_over_units(s: w.State, law: str) -> w.Line:
    n = np.unique(np.round(np.geomspace(s.failures + 1, s(_unit_range), 60)))
    # Hundreds of times higher, the distribution-free curve would flatten the normal one.
    shown = law in ("normal", s.law)
    factors = _factor_for(s, n, _cov_under(s, law)) if shown else []
    label = {"normal": "normal", "free": "distribution-free"}[law] * shown
    return w.Line(n if shown else [], factors, color=_LAW_COLORS[law], width=3, label=label)


def _draw_over_units(s: w.State) -> list[w.Layer]:
    plan = s(chosen)
    code = pl.GOST_8829[s.case].factor
    return [
        w.Room(y=[1, 1.7]),
        *(s(_curve_over_units, law) for law in LAWS),
        w.Rule(y=code, color="failure", label=f"GOST 8829, {s.case}"),
        w.Points(number(plan.n), number(plan.factor), color=_LAW_COLORS[s.law]),
    ]


def _draw_capacity(s: w.State) -> list[w.Layer]:
    plan = s(chosen)
    test_load = _test_load(s, plan)
    x = broken = density = below = np.empty(0)
    if plan.exists:
        law = plan.capacity(s.design_load)
        start = max(law.mean - 5 * law.std, 0)
        x = np.linspace(start, max(law.mean + 4 * law.std, test_load), 120)
        broken = np.linspace(start, max(start, test_load), 60)
        density, below = law.pdf(x), law.pdf(broken)
    return [
        w.Band(broken, 0, below, color="failure", opacity=0.25, label="fails the test"),
        w.Line(x, density, color="resistance", label="capacity"),
        w.Rule(x=s.design_load, color="permanent", style="solid", width=2, label="Q_{d}"),
        w.Rule(x=test_load, color="variable", style="solid", width=2, label="Q_{c}"),
    ]


def _capacity_title(s: w.State) -> str:
    return "A batch that only just meets P" if s(has_plan) else "No plan, so no test load"


def _both_cases(s: w.State) -> dict[str, list[Any]]:
    def column(plan: pl.Plan) -> list[str]:
        if not plan.exists:
            return ["no plan"] * 4
        return [
            format_count(number(plan.n)),
            format_factor(number(plan.factor)),
            format_number(_test_load(s, plan)),
            format_number(plan.capacity(s.design_load).mean),
        ]

    return {
        "": ["Units n", "Load factor C", "Test load, kN", "Least mean capacity, kN"],
        "Normal": column(s(_plan_under, "normal")),
        "Distribution-free": column(s(_plan_under, "free")),
    }


def _other_reason(s: w.State) -> str | None:
    """The verdict explains only the chosen case."""
    reason = s(_plan_under, "free" if s.law == "normal" else "normal").reason
    return reason if reason != s(chosen).reason else None


def plan_page() -> list[Any]:
    return [
        w.Row(
            w.Plot(_draw_over_cov, title="C against V, normal capacity", x=COV_AXIS, y="C", height=245),
            w.Plot(
                _draw_over_units,
                title=lambda s: "C against n" + ("" if s(has_plan) else ": no plan for these settings"),
                x=lambda s: w.Axis("units tested n", 1, s(_unit_range), log=True),
                y=lambda s: w.Axis("C", log=s.law == "free"),
                height=245,
            ),
        ),
        w.Row(
            w.Plot(
                _draw_capacity,
                title=_capacity_title,
                x="load, kN",
                y=w.Axis("density", 0, hidden=True),
                height=170,
            ),
            w.Column(w.Table(_both_cases, title="Both cases"), w.Note(_other_reason)),
        ),
    ]


def _true_cov(s: w.State) -> dict[str, float]:
    """The true batch scatters as the plan assumes, until the visitor says otherwise."""
    return {"true_cov": s(capacity_cov)}


def _case_cov(s: w.State) -> dict[str, float]:
    cov = pl.GOST_8829[s.case].material_cov
    return {"material_cov": cov, "true_cov": pl.combined_cov(s.model_cov, cov)}


def controls() -> list[w.Group]:
    def cov(key: str, label: str, value: float, low: float, least: float) -> w.Slider:
        return w.Slider(key, label, value, low, 0.3, step=0.005, limits=(least, 1), sets=_true_cov)

    requirements = {key: label for key, (label, _) in _REQUIREMENTS.items()} | {"other": "another value"}
    return [
        w.Group(
            "Test",
            w.Choice("find", "Find", {"factor": "the load factor C", "units": "the number of units n"}),
            w.Slider("units", "Units tested n", 3, 1, 30, whole=True, limits=(1, 1e6), visible=_finds_factor),
            w.Slider(
                "factor",
                "Load factor C",
                1.4,
                1,
                3,
                step=0.01,
                limits=(0.1, 1e4),
                visible=lambda s: not s(_finds_factor),
            ),
            w.Slider("failures", "Failures allowed r", 0, 0, 5, whole=True, limits=(0, 1000)),
            w.Slider("design_load", "Design load Q_{d}", 100, 20, 300, step=1, unit="kN", limits=(1e-3, 1e9)),
            color="variable",
        ),
        w.Group(
            "What it must prove",
            w.Choice("requirement", "Reliability P", requirements),
            w.Slider(
                "reliability",
                "Its value",
                0.98,
                0.8,
                0.999,
                step=0.001,
                limits=(0.51, 0.999999),
                visible=lambda s: s.requirement == "other",
            ),
            w.Slider("confidence", "Confidence γ", 0.75, 0.5, 0.99, step=0.01, limits=(0.5, 0.9999)),
        ),
        w.Group(
            "Capacity, V = √(V_{s}² + V_{δ}²)",
            w.Choice("law", "Law", LAWS),
            w.Choice("case", "What fails", CASES, sets=_case_cov),
            cov("material_cov", "Material V_{s}", _FIRST_CASE.material_cov, 0.02, 0.001),
            cov("model_cov", "Model error V_{δ}", _MODEL_COV, 0, 0),
            color="resistance",
        ),
    ]


def with_plan(purpose: str, *parts: Any) -> list[Any]:
    """A tab that has nothing to show without a plan."""
    missing = f"There is no plan {purpose}. The reason stands under the headline."
    return [w.Note(missing, visible=lambda s: not s(has_plan)), w.Column(*parts, visible=has_plan)]
