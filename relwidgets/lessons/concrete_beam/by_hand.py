"""The concrete beam's tasks that are worked by hand."""

import math
from functools import partial

from relwidgets import widgets as w
from relwidgets.engineering.probability import simulation_size

from .drawing import bare_section, elevation
from .fosm import fosm_result
from .section import design_values, level_one
from .state import exact, three_decimals

_fixed, _number = w.format_fixed, w.format_number
_SPANS = [round(3.4 + step / 50, 2) for step in range(51)]


def design_resistance() -> w.Task:
    def force(s: w.State) -> float:
        return float(s(design_values)["fsd"] * s.As / 1000)

    def moment(s: w.State) -> float:
        return float(s(level_one).resistance / 1000)

    question = w.Number(
        lambda s: (
            f"A section has b = {s.b:g} mm, h = {s.h:g} mm and A_{{s}} = {s.As:g} mm². Its design strengths "
            f"are f_{{sd}} = {s(design_values)['fsd']:g} MPa and f_{{cd}} = "
            f"{_number(s(design_values)['fcd'])} MPa. The steel yields, so ξ = f_{{sd}}·A_{{s}} / "
            "(0.81·0.85·f_{cd}·b·h). Find the design resistance M_{Rd} = f_{sd}·A_{s}·h·(1 − "
            "0.416·ξ)."
        ),
        moment,
        unit="kN·m",
        tolerance=0.01,
        format=_fixed,
        slips={
            lambda s: force(s) * s.h / 1000: "The lever arm is shorter than h: multiply by 1 − 0.416·ξ.",
            lambda s: (
                force(s) * s.h / 1000 * (1 - s(level_one).xi)
            ): "The concrete's force acts at 0.416·ξ·h below the top, not at ξ·h.",
        },
        working=lambda s: [
            f"The steel's force: f_{{sd}}·A_{{s}} = {_number(force(s))} kN",
            f"The depth in compression: ξ = x/h = {three_decimals(s(level_one).xi)}",
            f"The lever arm: h·(1 − 0.416·ξ) = {_number(1000 * moment(s) / force(s))} mm",
            f"M_{{Rd}} = force × lever arm = {_fixed(moment(s))} kN·m",
        ],
    )
    return w.Task(
        "Resistance by hand",
        question,
        hint="Work in N and mm, since 1 MPa = 1 N/mm². Then 10⁶ N·mm are 1 kN·m.",
        why=lambda s: (
            f"Against the design load effect M_{{Ed}} = {_fixed(s(level_one).effect / 1000)} kN·m, this beam "
            f"{'passes' if s(level_one).passes else 'fails'}. The concrete's strength enters only through "
            "the lever arm."
        ),
        setup={"h": 210, "b": 130},
        controls=[],
        conceal=["headline", "check", "section"],
        vary={"As": range(180, 310, 10), "h": range(190, 265, 5), "b": range(120, 190, 10)},
        sensible=lambda s: s(level_one).yields and s(level_one).xi > 0.2,
        sketch=bare_section,
    )


def cornell() -> w.Task:
    def effect(s: w.State, field: str) -> float:
        return float(s[f"q.{field}"] * s.L**2 / 8000)

    def term(s: w.State, name: str) -> float:
        return abs(s(fosm_result).alpha[name]) * s(fosm_result).std / 1000

    def margin(s: w.State) -> float:
        return s(fosm_result).mean / 1000

    question = w.Number(
        lambda s: (
            f"A beam has g = M_{{R}} − q·L²/8, with L = {s.L:g} m. At the mean strengths M_{{R}} = "
            f"{_fixed(margin(s) + effect(s, 'mean'))} kN·m. One standard deviation (std) of the steel's "
            "strength changes M_{R} "
            f"by {three_decimals(term(s, 'fs'))} kN·m, and one of the concrete's by "
            f"{three_decimals(term(s, 'fc'))}. The load q has the mean {s['q.mean'] / 1000:g} and the std "
            f"{s['q.std'] / 1000:g} kN/m. All three are independent. Find Cornell's β = μ_{{g}}/σ_{{g}}."
        ),
        lambda s: s(fosm_result).beta,
        tolerance=0.006,
        format=_fixed,
        slips={
            lambda s: (
                margin(s) / sum(term(s, name) for name in ("fs", "fc", "q"))
            ): "Standard deviations do not add. Their squares do.",
            lambda s: (
                margin(s) / math.hypot(term(s, "fs"), term(s, "fc"), s["q.std"] / 1000)
            ): "Turn the load's std into a moment first, with L²/8.",
            lambda s: margin(s) / math.hypot(term(s, "fs"), term(s, "fc")): "The load scatters too.",
        },
        working=lambda s: [
            f"The mean of g: {_fixed(margin(s) + effect(s, 'mean'))} − {_fixed(effect(s, 'mean'))} = "
            f"{_fixed(margin(s))} kN·m",
            f"The load's term: σ_{{q}}·L²/8 = {three_decimals(effect(s, 'std'))} kN·m",
            f"The std of g: √({' + '.join(f'{term(s, name):.3f}²' for name in ('fs', 'fc', 'q'))}) = "
            f"{three_decimals(s(fosm_result).std / 1000)} kN·m",
            f"β = mean / std = {_fixed(s(fosm_result).beta)}",
        ],
    )
    return w.Task(
        "Cornell's β by hand",
        question,
        hint="Find g at the means. Then add the squares of the three changes in g, and take the root.",
        why=lambda s: (
            "This is the first-order second-moment method, FOSM. The concrete gives only "
            f"{100 * s(fosm_result).alpha['fc'] ** 2:.0f} % of the "
            "variance, so it seems harmless. But FOSM looks only near the means."
        ),
        setup={"tab": "FOSM", "L": 4},
        controls=[],
        conceal=["headline", "terms"],
        vary={
            "L": _SPANS,
            "q.mean": range(6000, 9500, 500),
            "q.std": [800, 1000, 1200],
            "fs.std": [40, 50, 60],
        },
        sensible=lambda s: 2 < s(fosm_result).beta < 6,
        sketch=elevation,
    )


def sample_size() -> w.Task:
    def needed(s: w.State, cov: float | None = None) -> float:
        return float(simulation_size(s(exact), cov or s.wanted_cov))

    pf, size = partial(w.format_probability, digits=3), partial(_number, digits=3)
    question = w.Number(
        lambda s: (
            f"A beam has p_{{f}} = {pf(s(exact))}. An estimate from N simulated beams has the coefficient "
            "of variation V = √((1 − p_{f}) / (N·p_{f})). How many beams are needed for V = "
            f"{100 * s.wanted_cov:g} %?"
        ),
        needed,
        format=size,
        slips={
            lambda s: needed(s, math.sqrt(s.wanted_cov)): "V is squared when you solve for N.",
            lambda s: needed(s, 1): "So many beams give one failure on average, and V = 100 %.",
        },
        working=lambda s: [
            "Solved for N: N = (1 − p_{f}) / (V²·p_{f})",
            f"V² = {s.wanted_cov**2:g}, so N = {size(needed(s))}",
        ],
    )
    return w.Task(
        "How many samples?",
        question,
        hint="Square both sides, and take V as a fraction. You may type a number as 2.5e6.",
        why=lambda s: (
            f"Only about {needed(s) * s(exact):.0f} of them fail, and it is the failures that count. Run "
            "the simulation: FORM's line ends far outside the interval, so chance cannot explain the gap."
        ),
        setup={"tab": "Simulation"},
        controls=["Run the simulation", "samples"],
        conceal=["headline", "size"],
        vary={"L": _SPANS, "wanted_cov": [percent / 100 for percent in range(2, 21)]},
        sketch=elevation,
    )
