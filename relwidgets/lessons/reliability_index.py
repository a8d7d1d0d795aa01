"""The first lesson: one resistance against one load, and what β, α and the design point mean."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .. import widgets as w
from ..engineering import reliability_index as ri
from ..engineering.partial_factors import EN_1990
from ..engineering.probability import beta_from_pf, pf_from_beta
from ..model.arrays import Array
from ..model.problem import Problem
from ..model.text import format_fixed, format_number, format_probability, superscript
from ..solvers.form import FormResult, form
from ..solvers.fosm import fosm
from ..solvers.slices import sphere_ring
from ..widgets.variables import law_from

__all__ = ["comparison", "dashboard"]

_PAIR = ("R", "E")
_ROLES = ("resistance", "variable")
_POWERS = range(-1, -8, -1)
_PF_LIMITS = (1e-50, 0.999)
_BETA_LIMITS = round(beta_from_pf(_PF_LIMITS[1]), 4), round(beta_from_pf(_PF_LIMITS[0]), 4)
_MAGNIFIED = 10
_WRITING_LOOKS = (("failure", "solid"), ("accent", "dashed"), ("permanent", "dotted"))


def _problem(s: w.State) -> Problem:
    return ri.margin_problem(*(s(law_from, name, "std") for name in _PAIR), correlation=s.rho)


def _form(s: w.State) -> FormResult:
    return s(w.form_of, _problem)


def _density(s: w.State, name: str, color: str, label: str) -> list[w.Layer]:
    law = s(law_from, name, "std")
    x = law.from_u(np.linspace(-3.8, 3.8, 77))
    y = law.pdf(x) if law.std else np.linspace(0, 0.4, x.size)  # a certain value is a spike
    return [w.Band(x, 0, y, color=color, opacity=0.25), w.Line(x, y, color=color, label=label)]


def _draw_densities(s: w.State) -> list[w.Layer]:
    rare = "failure" if s(_form).beta >= 0 else "survival"
    return [
        *s(_density, "E", "variable", "load effect E"),
        *s(_density, "R", "resistance", "resistance R"),
        w.Rule(x=s(_form).design_point["R"], color="failure", label=f"likeliest {rare}, R = E"),
    ]


def _draw_margin(s: w.State) -> list[w.Layer]:
    problem = s(_problem)
    mean, std = s(_moments)
    low, high = min(mean - 4.2 * std, -std), max(mean + 4.2 * std, std)
    m = np.unique(np.append(np.linspace(low, high, 120), 0))
    density = ri.margin_density(problem, m)
    tail, peak = m <= 0, density.max()
    small = _MAGNIFIED * density[tail].max() < peak
    # A ruler from the mean down to zero, with a notch at each standard deviation.
    notches = mean - np.sign(mean) * std * np.arange(min(abs(mean) / std, 12))
    return [
        w.Band(m, 0, density, color="accent", opacity=0.15),
        w.Line(m, density, color="accent", label="margin"),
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


def _moments(s: w.State) -> tuple[float, float]:
    margin = fosm(s(_problem))  # exact, since R − E is linear
    return margin.mean, margin.std


def _margin_note(s: w.State) -> str:
    mean, std = s(_moments)
    figures = f"The margin has the mean μ = {format_number(mean)} and the std σ = {format_number(std)}."
    if s["R.law"] == s["E.law"] == "Normal":
        return f"{figures} β = μ/σ counts the standard deviations between that mean and failure."
    return (
        f"{figures} It is not normal, so μ/σ = {format_fixed(mean / std)} is no longer β. "
        f"The area of its tail is {format_probability(ri.margin_cdf(s(_problem)), 3)}."
    )


def _alpha_legs(s: w.State) -> list[w.Layer]:
    """The design point's two coordinates, which are −β·α."""
    x, y = s(_form).u.values()
    return [w.Line([[0, x], [x, x]], [[0, 0], [0, y]], color=_ROLES, width=3.5, pin=False)]


def _u_title(s: w.State) -> str:
    alphas = (f"α_{{{name}}} = {format_fixed(alpha, 3)}" for name, alpha in s(_form).alpha.items())
    return f"u-space: {', '.join(alphas)}"


def _x_title(s: w.State) -> str:
    return f"x-space: R* = E* = {format_number(s(_form).design_point['R'], 3)}"


def _design_note(s: w.State) -> str:
    legs = "The blue and orange legs are β·|α| long"
    rare = "fail" if s(_form).beta >= 0 else "survive"
    return f"The design point is the likeliest way to {rare}. In u-space it lies at the distance β. " + (
        f"{legs}; with correlation each u mixes R and E." if s.rho else f"{legs}: the longer matters more."
    )


def _draw_converter(s: w.State) -> list[w.Layer]:
    beta, own = np.linspace(min(0, s.beta), max(6, s.beta), 61), s(_form)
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
        "p_{f}": [f"10{superscript(power)}" for power in _POWERS],
        "One in": [f"{10**-power:,}" for power in _POWERS],
        "β": beta_from_pf(10.0 ** np.array(_POWERS)),
    }


def _draw_writings(s: w.State) -> list[w.Layer]:
    table = ri.compare_writings(s(_problem))
    at = np.arange(len(table)) + np.array([[-0.19], [0.19]])
    beta = table[["fosm", "form"]].to_numpy().T
    texts = [format_fixed(value) for value in beta.ravel()]
    return [
        w.Bars(at[0], beta[0], width=0.35, color="muted", label="FOSM"),
        w.Bars(at[1], beta[1], width=0.35, color="accent", label="FORM"),
        w.Labels(at.ravel(), np.fmax(beta.ravel(), 0), texts, align="middle", dy=10),
    ]


def _draw_fosm_limits(s: w.State) -> list[w.Layer]:
    problem = s(_problem)
    R, E = problem.laws.values()
    rings = np.array([sphere_ring(s(_form), _PAIR, radius) for radius in (1, 2, 3)])
    ends = R.mean + (abs(R.mean) + 10 * R.std) * np.array([-1.0, 1.0])
    lines = zip(ri.fosm_limits(problem, ends).items(), _WRITING_LOOKS, strict=True)
    return [
        w.Line(rings[:, 0], rings[:, 1], color="muted", width=1.2, pin=False),
        *(w.Line(ends, y, color=c, style=style, label=name, fit=False) for (name, y), (c, style) in lines),
        w.Points(R.mean, E.mean, marker="square", size=45, label="mean"),
        w.Room(x=s(_form).design_point["R"] - R.std, y=E.mean + 5 * E.std),
    ]


def _mean_range(s: w.State) -> Array:
    start = max(s["E.mean"], s["R.std"])
    return start + math.hypot(s["R.std"], s["E.std"]) * np.linspace(0, 12, 121)


def _optimum(s: w.State) -> ri.CostOptimum:
    return ri.cost_optimum(s(_problem), s(_mean_range), unit_cost=1, failure_cost=s.failure_cost)


def _draw_costs(s: w.State) -> list[w.Layer]:
    best = s(_optimum)
    curves, now = best.curves, s["R.mean"]
    return [
        w.Line(curves["mean"], curves["building"], color="resistance", label="building", fit=False),
        w.Line(curves["mean"], curves["risk"], color="failure", label="p_{f} × cost of failure", fit=False),
        w.Line(curves["mean"], curves["total"], color="accent", width=3.5, label="total", fit=False),
        w.Rule(x=now, label="this member"),
        w.Points(best.mean, best.cost, color="accent", size=130),
        w.Room(x=[(curves["mean"][0] + best.mean) / 2.3, 1.5 * best.mean], y=2.2 * best.cost),
    ]


def _cost_title(s: w.State) -> str:
    best = s(_optimum)
    where = "Least cost" if best.interior else "No minimum in the range searched; its end is"
    return f"{where} at μ_{{R}} = {format_number(best.mean, 3)}, where β = {format_fixed(best.beta)}"


def _levels(s: w.State) -> dict[str, list[str]]:
    problem = s(_problem)
    R, E = problem.laws.values()
    design = R.from_u(-EN_1990.R * s.target), E.from_u(-EN_1990.Q * s.target)
    sign, outcome = ("≥", "passes") if design[0] >= design[1] else ("<", "fails")
    mean, std = s(_moments)
    best = s(_optimum)
    cheapest = f"build μ_{{R}} = {format_number(best.mean, 3)}, for β = {format_fixed(best.beta)}"
    return {
        "Level": ["I", "II", "III", "IV"],
        "It knows": [
            "one design value of each variable",
            "means and stds; FORM adds the laws",
            "the whole joint law",
            "the costs as well",
        ],
        "It asks": [
            "Is R_{d} at least E_{d}?",
            "How far away is failure?",
            "How likely is failure?",
            "What is worth building?",
        ],
        "Its answer here": [
            f"R_{{d}} = {format_fixed(design[0])} {sign} E_{{d}} = {format_fixed(design[1])}: it {outcome}",
            f"β = {format_fixed(mean / std)} by FOSM, {format_fixed(s(_form).beta)} by FORM",
            f"p_{{f}} = {format_probability(ri.margin_cdf(problem), 3)}, by integration",
            cheapest if best.interior else "no least cost in the range searched",
        ],
    }


def _controls() -> list[w.Group]:
    R, E = ri.margin_problem().laws.values()
    strengths, loads = ("Normal", "Lognormal", "Weibull", "Gamma"), ("Normal", "Lognormal", "Gumbel", "Gamma")
    return [
        w.Variable("R", R, title="Resistance R", laws=strengths, means=(5, 16), color="resistance"),
        w.Variable("E", E, title="Load effect E", laws=loads, means=(2, 9), color="variable"),
        w.Group(
            "Dependence and target",
            w.Slider("rho", "Correlation ρ", 0, -0.8, 0.8, step=0.01, limits=(-0.99, 0.99)),
            w.Slider("target", "Target β", 3.8, 1, 5.5, step=0.05, limits=(0, 8)),
        ),
    ]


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


def _pages() -> dict[str, list[Any]]:
    density = w.Axis("probability density", 0)
    return {
        "Safety margin": [
            w.Row(
                w.Plot(_draw_densities, title="Load and resistance", x="R and E", y=density, height=390),
                w.Plot(_draw_margin, title="The margin between them", x="g = R − E", y=density, height=390),
            ),
            w.Note(_margin_note),
        ],
        "Design point": [
            w.Row(
                w.x_space(_problem, _PAIR, title=_x_title, height=390),
                w.u_space(_problem, _PAIR, extra=_alpha_legs, title=_u_title, height=390),
            ),
            w.Note(_design_note),
        ],
        "β and pf": [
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
        ],
        "Three ways to write g": [
            w.Row(
                w.Plot(
                    _draw_writings,
                    title="One member, one failure, several β",
                    x=w.Axis("g written as", categories=list(ri.WRITINGS)),
                    y="β",
                    height=390,
                ),
                w.Plot(
                    _draw_fosm_limits, title="Where FOSM believes failure begins", x="R", y="E", height=390
                ),
            ),
            w.Note(
                "Failure begins on the line R = E, however g is written. FOSM straightens g at the mean, "
                "and so misplaces that line unless g was straight already. FORM works on the line itself."
            ),
        ],
        "Four levels": [
            w.Table(_levels),
            w.Row(
                w.Slider("failure_cost", "Cost of failure", 1e4, 100, 1e7, log=True, limits=(1, 1e12)),
                w.Button("Build the cheapest", lambda s: {"R.mean": round(s(_optimum).mean, 2)}, quick=True),
            ),
            w.Plot(
                _draw_costs,
                title=_cost_title,
                x="mean resistance, at a cost of 1 a unit",
                y=w.Axis("level IV: cost", 0),
                height=270,
            ),
        ],
    }


def dashboard() -> w.Dashboard:
    return w.Dashboard(
        _controls(),
        w.Reliability(_problem, "target"),
        w.Tabs(_pages()),
        python=lambda s: w.problem_code(s(_problem)),
        name="reliability-index",
    )


def comparison() -> w.StaticTable:
    """The article's first example and its table of β, beside ours."""
    result = form(ri.margin_problem())
    printed = ("1.28", "2.33", "3.09", "3.72", "4.26", "4.75", "5.20")
    rows = [
        ("β", "2.63", format_fixed(result.beta, 4)),
        ("p_{f}", "0.0043", format_fixed(result.pf, 6)),
        ("α_{R}, in our sign", "0.876", format_fixed(result.alpha["R"], 4)),
        ("α_{E}, in our sign", "−0.482", format_fixed(result.alpha["E"], 4)),
        *(
            (f"β for p_{{f}} = 10{superscript(power)}", beta, format_fixed(beta_from_pf(10.0**power), 4))
            for power, beta in zip(_POWERS, printed, strict=True)
        ),
    ]
    return w.StaticTable(dict(zip(("Figure", "Article", "Ours"), zip(*rows, strict=True), strict=True)))
