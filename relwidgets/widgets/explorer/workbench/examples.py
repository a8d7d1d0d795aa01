"""The workbench's worked examples. Links store their keys."""

from typing import NamedTuple

from relwidgets.model.distributions.families import Beta, Gumbel, Lognormal, Normal
from relwidgets.model.problem import Problem

_CHALLENGE = "Problem {} of the TNO black-box reliability challenge."
_STANDARD = dict.fromkeys(("x1", "x2"), Normal(0, std=1))


class Example(NamedTuple):
    problem: Problem
    remark: str
    source: str = "The values are made up."


EXAMPLES = {
    "tie": Example(
        Problem(
            "A*fy/1000 - N",
            {"A": 1400, "fy": Lognormal(315, cov=0.07), "N": Gumbel(200, cov=0.15)},
            units={"A": "mm²", "fy": "MPa", "N": "kN"},
            title="Steel tie",
        ),
        "Area A and yield strength fy against N, the largest force in 50 years.",
    ),
    "margin": Example(
        Problem("R - E", {"R": Normal(10, std=2), "E": Normal(4, std=1.1)}, title="Resistance against load"),
        "Linear in normal variables, so FORM is exact.",
        "From the lesson on the reliability index.",
    ),
    "deflection": Example(
        Problem(
            "L/250 - 5*q*L^4/(384*E*I)",
            {
                "L": 4500,
                "q": Gumbel(2, cov=0.25),
                "E": Lognormal(11000, cov=0.13),
                "I": Normal(1e8, cov=0.05),
            },
            units={"L": "mm", "q": "N/mm", "E": "MPa", "I": "mm⁴"},
            title="Sag of a timber joist",
        ),
        "A limit of L/250. Serviceability has a lower target than strength, often β = 1.5.",
    ),
    "slope": Example(
        Problem(
            "c + γ*z*cos(i*pi/180)^2*tan(φ*pi/180) - γ*z*sin(i*pi/180)*cos(i*pi/180)",
            {
                "c": Lognormal(10, cov=0.3),
                "φ": Beta(30, std=3, bounds=(0, 90)),
                "γ": 19,
                "z": 4,
                "i": 28,
            },
            {("c", "φ"): -0.4},
            units={"c": "kPa", "φ": "°", "γ": "kN/m³", "z": "m", "i": "°"},
            title="Slope, with correlated soil",
        ),
        "Sliding at depth z under a long slope of angle i; cohesion c and friction φ are correlated.",
    ),
    "beam": Example(
        Problem(
            "49.022*fs - 0.325*fs^2/fc - q*L^2/8",
            {"fs": Normal(600, std=50), "fc": Normal(30, std=5), "q": Normal(8000, cov=0.13), "L": 3.7},
            units={"fs": "MPa", "fc": "MPa", "q": "N/m", "L": "m"},
            title="Concrete beam: FORM misses a point",
        ),
        "Very weak concrete is a second way to fail.",
        "From the lesson on the concrete beam.",
    ),
    "section": Example(
        Problem(
            "a = As*fy/(0.85*fc*b)\nMR = As*fy*(d - a/2)/10^6\nME = (G + Q)*L^2/8\nθR*MR - θE*ME",
            {
                "As": Normal(1470, cov=0.02),
                "fy": Lognormal(560, cov=0.05),
                "fc": Lognormal(38, cov=0.13),
                "b": Normal(300, std=5),
                "d": Normal(550, std=10),
                "G": Normal(22, cov=0.1),
                "Q": Gumbel(12, cov=0.3),
                "L": Normal(6.5, std=0.02),
                "θR": Lognormal(1.05, cov=0.07),
                "θE": Lognormal(1, cov=0.1),
            },
            units={
                "As": "mm²",
                "fy": "MPa",
                "fc": "MPa",
                "b": "mm",
                "d": "mm",
                "G": "kN/m",
                "Q": "kN/m",
                "L": "m",
            },
            title="Floor beam: ten variables",
        ),
        "Reinforced concrete in bending; θR and θE are model errors.",
    ),
    "system": Example(
        Problem(
            "bending = MR - P*L/4\nshear = VR - P/2\nseries(bending, shear)",
            {
                "MR": Lognormal(345, cov=0.08),
                "VR": Lognormal(190, cov=0.15),
                "P": Gumbel(130, cov=0.2),
                "L": 4,
            },
            units={"MR": "kNm", "VR": "kN", "P": "kN", "L": "m"},
            title="Short beam: bending or shear",
        ),
        "Either mode will do, so its checked β is below that of each.",
    ),
    "waves": Example(
        Problem(
            "crest - 0.35*T*sqrt(H)",
            {"crest": 16, "H": Gumbel(4, cov=0.2), "T": Lognormal("4 + 2*sqrt(H)", cov=0.1)},
            units={"crest": "m", "H": "m", "T": "s"},
            title="Dike: a conditional variable",
        ),
        "Waves run up a slope. Their period T is longer where their height H is greater.",
    ),
    "curved": Example(
        Problem(
            "2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)^2", _STANDARD, title="Parabola: FORM is too cautious"
        ),
        "The limit state bends away from its tangent; see Limit state.",
        _CHALLENGE.format("RP22"),
    ),
    "two-modes": Example(
        Problem("min(8 - x1^2 - x2, 6 - x1/5 - x2)", _STANDARD, title="Two modes: FORM is far out"),
        "The mode that governs at the mean is not the likely one.",
        _CHALLENGE.format("RP89"),
    ),
}
