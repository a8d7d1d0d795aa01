"""The truss lesson's tab on β over the service life."""

from dataclasses import replace
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st

from . import state as case
from .verdict import beta_text, pf_text


def _life(s: w.State) -> st.ServiceLife:
    """Year by year it would hold up a drag, so after the first time it waits for the controls to rest."""
    return s.slow(case.life) or s(case.life)


def _ageless_life(s: w.State) -> st.ServiceLife:
    return st.service_life(replace(s(case.roof), ageing=st.Ageing(0, 1)), years=s.years)


def _draw_life(s: w.State, kind: str) -> list[w.Layer]:
    curve: st.LifeCurve = getattr(s(_life), kind)
    ageless = getattr(s.slow(_ageless_life), kind, None)
    at = curve.ages == s.age
    now = (s.age, s(case.annual).beta) if kind == "annual" else (curve.ages[at], curve.beta[at])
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
        w.Points(*now, color="accent"),
    ]


def _life_plot(kind: str, title: Any) -> w.Plot:
    return w.Plot(lambda s: _draw_life(s, kind), title=title, x="age, years", y=f"{kind} β")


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
        w.Row(_life_plot("annual", "In one year, at that age"), _life_plot("cumulative", _cumulative_title)),
        w.Table(_life_table),
    ]
