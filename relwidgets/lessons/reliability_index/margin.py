"""The first lesson's tab on the safety margin."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import reliability_index as ri
from relwidgets.lessons.common import filled_curve

from .state import form_result, fosm_result, integrated_pf, member

_MAGNIFIED = 10
_DENSITY = w.Axis("probability density", 0)


def _density(s: w.State, name: str, color: str, label: str) -> list[w.Layer]:
    law = s(w.distribution_of, name)
    x = law.from_u(np.linspace(-3.8, 3.8, 77))
    y = law.pdf(x) if law.std else np.linspace(0, 0.4, x.size)  # a certain value is a spike
    return filled_curve(x, y, color=color, label=label, opacity=0.25)


def _draw_densities(s: w.State) -> list[w.Layer]:
    rare = "failure" if s(form_result).beta >= 0 else "survival"
    return [
        *s(_density, "E", "variable", "load effect E"),
        *s(_density, "R", "resistance", "resistance R"),
        w.Rule(x=s(form_result).design_point["R"], color="failure", label=f"likeliest {rare}, R = E"),
    ]


def _draw_margin(s: w.State) -> list[w.Layer]:
    moments = s(fosm_result)
    mean, std, beta = moments.mean, moments.std, moments.beta
    low, high = min(mean - 4.2 * std, -std), max(mean + 4.2 * std, std)
    m = np.unique(np.append(np.linspace(low, high, 120), 0))
    density = ri.margin_density(s(member), m)
    tail, peak = m <= 0, density.max()
    small = _MAGNIFIED * density[tail].max() < peak
    # A ruler from the mean down to zero, with a notch at each standard deviation.
    notches = mean - np.sign(mean) * std * np.arange(min(abs(beta), 12))
    return [
        *filled_curve(m, density, color="accent", label="margin", opacity=0.15),
        w.Band(m[tail], 0, density[tail], color="failure", opacity=0.9, label="failure: area p_{f}"),
        w.Band(
            m[tail],
            0,
            density[tail] * (_MAGNIFIED if small else 0),
            color="failure",
            opacity=0.25,
            label=f"magnified {_MAGNIFIED} times" * bool(small),
        ),
        w.Rule(x=0, color="failure", style="solid", width=1),
        w.Line([0, mean], [1.07 * peak] * 2, width=1.5, pin=False),
        w.Points(notches, 1.07 * peak, marker="diamond", size=45),
        w.Labels(mean / 2, 1.07 * peak, [f"μ = {w.format_fixed(beta)} σ"], align="middle", dy=15),
        w.Room(y=1.16 * peak),
    ]


def _margin_note(s: w.State) -> str:
    moments = s(fosm_result)
    mean, std = w.format_number(moments.mean), w.format_number(moments.std)
    figures = f"The margin has the mean μ = {mean} and the std σ = {std}."
    if s["R.law"] == s["E.law"] == "Normal":
        return f"{figures} β = μ/σ counts the standard deviations between that mean and failure."
    return (
        f"{figures} It is not normal, so μ/σ = {w.format_fixed(moments.beta)} is no longer β. "
        f"The area of its tail is {s(integrated_pf)}."
    )


def margin_tab() -> list[Any]:
    return [
        w.Row(
            w.Plot(_draw_densities, title="Load and resistance", x="R and E", y=_DENSITY, height=390),
            w.Plot(_draw_margin, title="The margin between them", x="g = R − E", y=_DENSITY, height=390),
        ),
        w.Note(_margin_note),
    ]
