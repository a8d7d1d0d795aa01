"""The partial-factor lesson's tab on choosing a distribution by its skewness."""

from functools import cache
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w

from .state import chosen_laws


@cache
def _candidates() -> list[w.Line]:
    cov = np.linspace(0, 1.5, 61)
    some = np.maximum(cov, 1e-4)  # with no spread at all, there is no skewness
    looks = {
        rw.Normal: ("muted", "solid"),
        rw.Gumbel: ("variable", "solid"),
        rw.Gamma: ("accent", "dashed"),
        rw.Lognormal: ("resistance", "solid"),
    }
    curves = {law: np.round(law(1, cov=some).skewness, 3) for law in looks}
    return [
        w.Line(cov, curves[law], color=color, style=style, label=law.__name__, fit=False, pin=False)
        for law, (color, style) in looks.items()
    ]


def _draw_skewness(s: w.State) -> list[w.Layer]:
    laws = s(chosen_laws)
    shown = {name: laws[name] for name in ("fy", "θq", "Q")}
    at = [law.cov for law in shown.values()], [law.skewness for law in shown.values()]
    return [
        *_candidates(),
        w.Room(x=0.7, y=[-0.2, 2.4]),
        w.Points(*at, label="this member"),
        w.Labels(*at, list(shown), align="middle", dy=14),
        w.Points(
            s.sample_cov, s.sample_skewness, color="failure", marker="diamond", size=130, label="your sample"
        ),
    ]


def skewness_tab() -> list[Any]:
    return [
        w.Row(
            w.Slider("sample_cov", "Your sample's CoV V", 0.3, 0, 1.2, limits=(0, 1.5)),
            w.Slider("sample_skewness", "Its skewness", 1.0, -0.5, 3, step=0.05),
        ),
        w.Plot(_draw_skewness, title="Skewness against CoV", x=w.Axis("CoV V", 0), y="skewness", height=360),
        w.Note("A distribution suits a sample that lies near its line. Skewness from few values is rough."),
    ]
