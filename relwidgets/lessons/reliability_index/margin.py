"""The first lesson's tabs on the margin, the design point, and β against pf."""

from __future__ import annotations

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets._common.formats import format_fixed, format_number, format_probability, superscript
from relwidgets.engineering import reliability_index as ri
from relwidgets.engineering.probability import beta_from_pf, pf_from_beta
from relwidgets.lessons.common import filled_curve
from relwidgets.widgets.controls.variables import law_from

from .state import PAIR, POWERS, form_result, integrated_pf, member, moments

_ROLES = ("resistance", "variable")
_PF_LIMITS = (1e-50, 0.999)
_BETA_LIMITS = round(beta_from_pf(_PF_LIMITS[1]), 4), round(beta_from_pf(_PF_LIMITS[0]), 4)
_MAGNIFIED = 10
_DENSITY = w.Axis("probability density", 0)


def _density(s: w.State, name: str, color: str, label: str) -> list[w.Layer]:
    law = s(law_from, name, "std")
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
    problem = s(member)
    mean, std = s(moments)
    low, high = min(mean - 4.2 * std, -std), max(mean + 4.2 * std, std)
    m = np.unique(np.append(np.linspace(low, high, 120), 0))
    density = ri.margin_density(problem, m)
    tail, peak = m <= 0, density.max()
    small = _MAGNIFIED * density[tail].max() < peak
    # A ruler from the mean down to zero, with a notch at each standard deviation.
    notches = mean - np.sign(mean) * std * np.arange(min(abs(mean) / std, 12))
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
        w.Labels(mean / 2, 1.07 * peak, [f"μ = {format_fixed(mean / std)} σ"], align="middle", dy=15),
        w.Room(y=1.16 * peak),
    ]


def _margin_note(s: w.State) -> str:
    mean, std = s(moments)
    figures = f"The margin has the mean μ = {format_number(mean)} and the std σ = {format_number(std)}."
    if s["R.law"] == s["E.law"] == "Normal":
        return f"{figures} β = μ/σ counts the standard deviations between that mean and failure."
    return (
        f"{figures} It is not normal, so μ/σ = {format_fixed(mean / std)} is no longer β. "
        f"The area of its tail is {s(integrated_pf)}."
    )


def _alpha_legs(s: w.State) -> list[w.Layer]:
    """The design point's two coordinates, which are −β·α."""
    x, y = s(form_result).u.values()
    return [w.Line([[0, x], [x, x]], [[0, 0], [0, y]], color=_ROLES, width=3.5, pin=False)]


def _u_title(s: w.State) -> str:
    alphas = (f"α_{{{name}}} = {format_fixed(alpha, 3)}" for name, alpha in s(form_result).alpha.items())
    return f"u-space: {', '.join(alphas)}"


def _x_title(s: w.State) -> str:
    return f"x-space: R* = E* = {format_number(s(form_result).design_point['R'], 3)}"


def _design_note(s: w.State) -> str:
    legs = "The blue and orange legs are β·|α| long"
    rare = "fail" if s(form_result).beta >= 0 else "survive"
    return f"The design point is the likeliest way to {rare}. In u-space it lies at the distance β. " + (
        f"{legs}; with correlation each u mixes R and E." if s.rho else f"{legs}: the longer matters more."
    )


def _draw_converter(s: w.State) -> list[w.Layer]:
    beta, own = np.linspace(min(0, s.beta), max(6, s.beta), 61), s(form_result)
    return [
        w.Line(beta, pf_from_beta(beta), color="accent", label="p_{f} = Φ(−β)", pin=False),
        w.Points(own.beta, own.pf, color="muted", marker="diamond", size=130, label="this member", fit=False),
        w.Points(s.beta, s.pf, color="failure", size=130, label="your value"),
    ]


def _converter_title(s: w.State) -> str:
    odds = f"{float(f'{1 / s.pf:.3g}'):,.10g}" if s.pf > 1e-9 else format_number(1 / s.pf, 3)
    return f"β = {format_fixed(s.beta)} means p_{{f}} = {format_probability(s.pf)}, or 1 in {odds}"


def _decades(s: w.State) -> dict[str, Any]:
    return {
        "p_{f}": [f"10{superscript(power)}" for power in POWERS],
        "One in": [f"{10**-power:,}" for power in POWERS],
        "β": beta_from_pf(10.0 ** np.array(POWERS)),
    }


def _short_pf(beta: float) -> float:
    """To three figures, which fit in the box."""
    return min(max(float(f"{pf_from_beta(beta):.3g}"), _PF_LIMITS[0]), _PF_LIMITS[1])


def _converter() -> w.Row:
    return w.Row(
        w.Slider(
            "beta",
            "Index β",
            3.8,
            0,
            6,
            step=0.01,
            limits=_BETA_LIMITS,
            sets=lambda s: {"pf": _short_pf(s.beta)},
        ),
        w.Slider(
            "pf",
            "Probability p_{f}",
            _short_pf(3.8),
            1e-9,
            0.1,
            log=True,
            limits=_PF_LIMITS,
            sets=lambda s: {"beta": round(beta_from_pf(s.pf), 4)},
        ),
    )


def margin_page() -> list[Any]:
    return [
        w.Row(
            w.Plot(_draw_densities, title="Load and resistance", x="R and E", y=_DENSITY, height=390),
            w.Plot(_draw_margin, title="The margin between them", x="g = R − E", y=_DENSITY, height=390),
        ),
        w.Note(_margin_note),
    ]


def design_point_page() -> list[Any]:
    return [
        w.Row(
            w.x_space(member, PAIR, title=_x_title, height=390),
            w.u_space(member, PAIR, extra=_alpha_legs, title=_u_title, height=390),
        ),
        w.Note(_design_note),
    ]


def converter_page() -> list[Any]:
    return [
        _converter(),
        w.Row(
            w.Plot(
                _draw_converter,
                title=_converter_title,
                x="β",
                y=w.Axis("probability of failure", high=1, log=True),
                height=380,
                weight=8,
            ),
            w.Table(_decades, title="Each power of ten", formats={"β": format_fixed}),
        ),
    ]
