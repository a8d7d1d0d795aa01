"""The lesson on a roof truss as a series system, sized for a reliability and a service life."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st

from . import state as case
from .inputs import grade_tab, snow_tab
from .members import DEEPEST, members_tab, truss_tab
from .verdict import (
    ENOUGH_FAILURES,
    SAMPLE_POWERS,
    about_design,
    beta_text,
    headline,
    pf_text,
    simulated,
    verdict,
)

__all__ = ["comparison", "dashboard"]

_AGE_AXIS = "age, years"
_LIVE_YEARS = 50


def _life(s: w.State) -> st.ServiceLife:
    """A long life would hold up the headline, so it waits for the controls to rest."""
    later = s.slow(case.life) if s.years > _LIVE_YEARS else None
    return later or s(case.life)


def _ageless_life(s: w.State) -> st.ServiceLife:
    return st.service_life(replace(s(case.roof), ageing=st.Ageing(0, 1)), years=s.years)


def _draw_life(s: w.State, kind: str) -> list[w.Layer]:
    curve: st.LifeCurve = getattr(s(_life), kind)
    ageless = getattr(s.slow(_ageless_life, stale="drop"), kind, None)
    now = curve.ages == s.age
    return [
        w.Room(x=0, y=[curve.target.min() - 0.5, curve.target.max() + 0.3]),
        w.Band(curve.ages, *curve.beta_interval, color="accent", fit=False),
        w.Line(
            curve.ages, curve.target, color="failure", style="dashed", width=1.5, label="target", pin=False
        ),
        w.Line(
            *((ageless.ages, ageless.beta) if ageless else ([], [])),
            color="muted",
            width=1.8,
            label="without ageing",
            pin=False,
        ),
        w.Line(curve.ages, curve.beta, color="accent", width=3, label="with ageing"),
        w.Points(curve.ages[now], curve.beta[now], color="accent"),
    ]


def _cumulative_title(s: w.State) -> str:
    curve = s(_life).cumulative
    beta, target = beta_text(curve.beta[-1], curve.pf[-1]), w.format_fixed(curve.target[-1])
    return f"Up to that age: β ends at {beta}, target {target}"


def _life_table(s: w.State) -> dict[str, list[str]]:
    life, roof = s(_life), s(case.roof)
    columns = {"Age, years": ["Mean f_{y}, MPa", "CoV of f_{y}", "Annual p_{f}", "Cumulative p_{f}"]}
    for age in np.unique(np.linspace(0, life.annual.ages[-1], 6).round().astype(int)).tolist():
        steel = roof.strength_at(age)
        columns[str(age)] = [
            w.format_fixed(steel.mean, 1),
            w.format_fixed(steel.cov, 3),
            pf_text(life.annual.pf[age], life.annual.interval[1][age]),
            pf_text(life.cumulative.pf[age - 1], life.cumulative.interval[1][age - 1]) if age else "0",
        ]
    return columns


def service_life_tab() -> list[Any]:
    return [
        w.Row(
            w.Plot(
                lambda s: _draw_life(s, "annual"), title="In one year, at that age", x=_AGE_AXIS, y="annual β"
            ),
            w.Plot(
                lambda s: _draw_life(s, "cumulative"), title=_cumulative_title, x=_AGE_AXIS, y="cumulative β"
            ),
        ),
        w.Table(_life_table),
    ]


def _references(s: w.State) -> list[w.Layer]:
    result = s(case.annual)
    return [
        w.Rule(y=result.product_pf, label="product rule"),
        w.Rule(y=result.pf, color="ink", style="solid", label="headline"),
    ]


def _span(s: w.State) -> tuple[float, float]:
    result = s(case.annual)
    return 0, min(1, max(1.3 * result.product_pf, 2 * result.pf, 4 / s.samples))


def _simulation_table(s: w.State) -> dict[str, list[Any]]:
    result, crude = s(case.annual), simulated(s)

    def figures(of: st.TrussReliability | st.TrussSimulation | None) -> list[float]:
        return [of.pf, of.product_pf, of.member_pf[result.weakest]] if of else [np.nan] * 3

    return {
        "Annual p_{f}": [
            "Joint: each failed sample once",
            "Product rule",
            f"Weakest member, {result.weakest}",
        ],
        "Snow integrated, as in the headline": figures(result),
        "Crude simulation": figures(crude),
    }


def _expected_failures(s: w.State) -> str:
    expected = s.samples * s(case.annual).pf
    if expected < ENOUGH_FAILURES:
        return (
            f"Fewer than {ENOUGH_FAILURES} of {s.samples:,} samples are likely to fail: too few for a check."
        )
    return f"About {expected:,.0f} of {s.samples:,} samples should fail."


def simulation_tab() -> list[Any]:
    titles = ("Snow integrated, as in the headline", "Crude simulation")
    return [
        w.Row(*w.simulation_controls(case.simulation, SAMPLE_POWERS, 10**6), w.Note(_expected_failures)),
        w.convergence_plot(
            simulated, _references, _span, y=w.Axis("annual p_{f}", 0), first=10**4, height=290
        ),
        w.Table(
            _simulation_table,
            title="The crude simulation is the article's way: draw everything, snow too, and count",
            formats=dict.fromkeys(titles, lambda pf: w.format_probability(pf, 3) if pf else "0"),
        ),
    ]


def _by_sliders(s: w.State) -> bool:
    return s.snow == "sliders"


def _controls() -> list[w.Group]:
    def snow(key: str, label: str, value: float, low: float, high: float) -> w.Slider:
        return w.Slider(
            key, label, value, low, high, step=0.1, unit="kg/m²", limits=(1, 5000), visible=_by_sliders
        )

    classes = {name: f"{name}: annual β ≥ {beta:g}" for name, beta in st.ANNUAL_TARGETS.items()}
    return [
        w.Group(
            "Truss",
            w.Slider("depth", "Depth", 1.86, 1.2, DEEPEST, step=0.02, unit="m", limits=(0.2, 10)),
            w.Slider("spacing", "Spacing", 6, 3, 9, step=0.1, unit="m", limits=(0.1, 50)),
        ),
        w.Group(
            "Snow, the annual maximum",
            w.Choice("snow", "Law", case.SNOW_SOURCES),
            snow("snow_location", "Location", 86.9, 30, 160),
            snow("snow_scale", "Scale", 28.5, 10, 50),
            w.Note(
                "The record is synthetic. Give your own in the Snow tab.",
                visible=lambda s: not _by_sliders(s) and s(case.is_synthetic),
            ),
            color="variable",
        ),
        w.Group(
            "Yield strength f_{y}",
            w.Slider("strength", "Mean μ", 261.44, 220, 400, step=1, unit="MPa", limits=(10, 5000)),
            w.Slider("strength_cov", "CoV V", 0.05, 0.02, 0.12, step=0.005, limits=(0.005, 0.5)),
            color="resistance",
        ),
        w.Group(
            "Ageing",
            w.Slider("age", "Age", 0, 0, 100, unit="years", limits=(0, 200), whole=True),
            w.Slider("strength_loss", "μ lost a decade", 1, 0, 5, step=0.1, unit="%", limits=(0, 50)),
            w.Slider("cov_growth", "V's factor a decade", 1.2, 1, 1.4, step=0.01, limits=(1, 3)),
            color="resistance",
        ),
        w.Group(
            "Design",
            w.Choice("consequence", "Reliability class", classes, "RC2"),
            w.Slider("years", "Service life", 50, 10, 100, step=5, unit="years", limits=(2, 200), whole=True),
            w.Choice(
                "criterion",
                "Meet the target",
                {"annual": "in every year", "cumulative": "over the whole life"},
            ),
            w.Button("Find the lightest tubes", case.lightest_tubes),
            w.Note(about_design),
            w.Stored("failed_design", limit=8),
        ),
    ]


def dashboard() -> w.Dashboard:
    """The lesson's page: a roof truss as a series system, under snow and over its service life.

    Returns
    -------
    Dashboard
        A new one, with the first settings.
    """
    tabs = {
        "Truss": truss_tab(),
        "Members": members_tab(),
        "Service life": service_life_tab(),
        "Snow": snow_tab(),
        "Steel grade": grade_tab(),
        "Simulation": simulation_tab(),
    }
    return w.Dashboard(
        _controls(),
        w.Column(w.Headline(headline), w.Verdict(verdict)),
        w.Tabs(tabs),
        python=case.python,
        name="steel-truss",
    )


def comparison() -> w.StaticTable:
    """The figures of Solovyev, Kopeykin and Solovyeva beside ours, which are computed by this call.

    Returns
    -------
    StaticTable
    """
    frame = st.article_comparison()

    def texts(values: Any) -> list[str]:
        pairs = zip(frame.quantity, values, strict=True)
        return [w.format_probability(v) if "pf" in name else w.format_fixed(v) for name, v in pairs]

    quantities = [name.replace("pf", "p_{f}") for name in frame.quantity]
    return w.StaticTable.beside_source(zip(quantities, texts(frame.printed), texts(frame.ours), strict=True))
