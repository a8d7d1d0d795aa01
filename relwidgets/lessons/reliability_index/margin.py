"""The first lesson's tab on the safety margin."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import reliability_index as ri

from .drawing import hanger_among_many
from .state import form_result, fosm_result, integrated_pf, member

_MAGNIFIED = 10
_DENSITY = w.Axis("density", 0)


def _density(s: w.State, name: str, color: str, label: str) -> list[w.Layer]:
    law = s(w.distribution_of, name)
    x = law.from_u(np.linspace(-3.8, 3.8, 77))
    y = law.pdf(x) if law.std else np.linspace(0, 0.4, x.size)  # a certain value is a spike
    return w.filled_curve(x, y, color=color, label=label, opacity=0.25)


def _draw_densities(s: w.State) -> list[w.Layer]:
    rare = "failure" if s(form_result).beta >= 0 else "survival"
    likeliest = w.Rule(x=s(form_result).design_point["R"], color="failure", label=f"likeliest {rare}, R = E")
    return [
        *s(_density, "E", "variable", "load E"),
        *s(_density, "R", "resistance", "resistance R"),
        *[likeliest] * w.is_shown(s, "likeliest"),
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
    ruler: list[w.Layer] = [
        w.Line([0, mean], [1.12 * peak] * 2, width=1.5, pin=False),
        w.Points(notches, 1.12 * peak, marker="diamond", size=45),
    ]
    count = f"μ = {w.format_fixed(beta)} σ" if w.is_shown(s, "margin's figures") else ""
    return [
        *w.filled_curve(m, density, color="accent", label="margin", opacity=0.15),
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
        *ruler * w.is_shown(s, "ruler"),
        w.Labels(mean / 2, 1.12 * peak, [count], align="middle", dy=13),
        w.Room(y=1.3 * peak),
    ]


def _margin_note(s: w.State) -> str:
    moments = s(fosm_result)
    mean, std = w.format_number(moments.mean), w.format_number(moments.std)
    figures = f"The margin has μ = {mean} kN and σ = {std} kN."
    if s["R.law"] == s["E.law"] == "Normal":
        return f"{figures} β = μ/σ counts the standard deviations between its mean and failure."
    return (
        f"{figures} It is not normal, so μ/σ = {w.format_fixed(moments.beta)} is no longer β. "
        f"The area of its tail is {s(integrated_pf)}."
    )


def margin_tab() -> list[Any]:
    def has_margin(s: w.State) -> bool:
        return w.is_shown(s, "margin plot")

    both: dict[str, Any] = {"title": "Load and resistance", "x": "force, kN", "y": _DENSITY}
    plots = w.Column(
        w.Plot(_draw_densities, **both, height=410, visible=lambda s: not has_margin(s)),
        w.Plot(_draw_densities, **both, height=175, visible=has_margin),
        w.Plot(
            _draw_margin,
            title="The margin between them",
            x="g = R − E, kN",
            y=_DENSITY,
            height=205,
            visible=has_margin,
        ),
    )
    return [
        w.Row(w.Drawing(hanger_among_many), plots),
        w.Note(_margin_note, visible=lambda s: has_margin(s) and w.is_shown(s, "margin's figures")),
    ]
