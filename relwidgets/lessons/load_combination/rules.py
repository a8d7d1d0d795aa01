"""The load-combination lesson's tab on Turkstra's rule and ψ0."""

from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import load_combination as lc

from .state import IMPOSED, SNOW, loads, resistance, rules, target

RULES = ("Both maxima", "Turkstra's rule", "Point in time")


def rule_betas(s: w.State) -> dict[str, float]:
    found = s(rules)
    betas = found.maxima, min(found.turkstra.values()), min(found.point_in_time.values())
    return dict(zip(RULES, betas, strict=True))


def fixed_psi(s: w.State) -> dict[str, float]:
    return lc.fixed_alpha_factors(s(loads), s.years, s(target))


def _draw_rules(s: w.State) -> list[w.Layer]:
    found, governing = s(rules), list(s(rule_betas).values())
    cases = [
        w.Points([found.turkstra[n], found.point_in_time[n]], [1, 2], color=c, marker=m, label=f"{n} leads")
        for n, c, m in (("Q", IMPOSED, "circle"), ("S", SNOW, "diamond"))
    ]
    texts = [w.format_fixed(beta) if np.isfinite(beta) else "" for beta in governing]
    return [
        w.Rule(x=found.exact, color="ink", style="solid", label="exact"),
        w.Points(found.maxima, 0, color="muted", marker="square"),
        *cases,
        w.Labels(governing, range(3), texts, align="end", dx=-10),
        w.Room(x=[found.exact - 0.7, found.exact + 0.7]),
    ]


def _psi_table(s: w.State) -> dict[str, list[Any]]:
    cases = lc.turkstra_cases(s(resistance), s(loads), s.years)
    q_leads, s_leads = (rw.form(case).design_point for case in cases.values())
    leading, accompanying = [q_leads["Q"], s_leads["S"]], [s_leads["Q"], q_leads["S"]]
    pairs = zip(accompanying, leading, strict=True)
    return {
        "Load": ["imposed Q", "snow S"],
        "Leading, kN": leading,
        "Accompanying, kN": accompanying,
        "Their ratio ψ_{0}": [part / whole if whole > 0 else "none: it is absent" for part, whole in pairs],
        "ψ_{0} from fixed α": list(s(fixed_psi).values()),
    }


def rules_tab() -> list[Any]:
    formats: dict[str, Any] = dict.fromkeys(("Their ratio ψ_{0}", "ψ_{0} from fixed α"), w.format_fixed)
    formats |= dict.fromkeys(("Leading, kN", "Accompanying, kN"), lambda value: w.format_fixed(value, 1))
    return [
        w.Plot(
            _draw_rules,
            title="β by each rule; of two cases, the lower governs",
            x="← cautious  ·  β  ·  optimistic →",
            y=w.Axis(categories=RULES),
            height=240,
        ),
        w.Note(
            "“Both maxima” adds the two peaks. In Turkstra's rule one load leads, at its peak, and the other "
            "takes its largest value meanwhile. “Point in time” gives the other load just one random value."
        ),
        w.Table(
            lambda s: s.slow(_psi_table) or {},
            title="Each load at FORM's design points of Turkstra's two cases",
            formats=formats,
            visible=lambda s: w.is_shown(s, "table"),
        ),
    ]
