"""The concrete beam's tab on the mean-value method, FOSM."""

from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.solvers import FosmResult

from .state import SYMBOLS, beam, three_decimals


def fosm_result(s: w.State) -> FosmResult:
    return rw.fosm(s(beam))


def _draw_fosm(s: w.State) -> list[w.Layer]:
    result = s(fosm_result)
    law = rw.Normal(result.mean / 1000, std=result.std / 1000)
    g = np.linspace(min(law.from_u(-4), -law.std), max(law.from_u(4), law.std), 100)
    return [
        *w.filled_curve(g, law.pdf(g), color="accent", opacity=0.15, label="g, as FOSM takes it"),
        w.Rule(x=0, color="failure", style="solid", label="failure begins"),
        w.Points(law.mean, 0, label="mean"),
    ]


def _fosm_title(s: w.State) -> str:
    result = s(fosm_result)
    if not w.is_shown(s, "terms"):
        return "FOSM: β = μ/σ"
    ratio = f"{three_decimals(result.mean / 1000)} / {three_decimals(result.std / 1000)}"
    return f"FOSM: β = μ/σ = {ratio} = {w.format_fixed(result.beta)}"


def _fosm_terms(s: w.State) -> dict[str, list[Any]]:
    result = s(fosm_result)
    alphas = [result.alpha[name] for name in SYMBOLS]
    return {
        "Variable": [*SYMBOLS.values(), "σ of g"],
        "σ·∂g/∂x, kN·m": [alpha * result.std / 1000 for alpha in (*alphas, 1)],
        "Share of σ², %": [*(100 * alpha**2 for alpha in alphas), 100],
    }


def fosm_tab() -> list[Any]:
    formats: dict[str, Any] = {"σ·∂g/∂x, kN·m": three_decimals, "Share of σ², %": "{:.0f}".format}
    return [
        w.Row(
            w.Plot(_draw_fosm, title=_fosm_title, x="g, kN·m", y=w.Axis("density", 0), height=370, weight=5),
            w.Column(
                w.Table(
                    _fosm_terms,
                    title="Where the scatter comes from",
                    formats=formats,
                    visible=lambda s: w.is_shown(s, "terms"),
                ),
                w.Note(
                    "FOSM replaces g by its tangent plane at the means. It uses only means and stds, "
                    "so changing a variable's distribution changes nothing here."
                ),
            ),
        )
    ]
