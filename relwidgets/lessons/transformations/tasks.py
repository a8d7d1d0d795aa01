"""The tasks of the lesson on transformations, but for those that are worked by hand."""

import math

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w

from .by_hand import equivalent_normal_task, rosenblatt_task
from .four_moments import beta_with, candidate
from .state import FAMILIES, beta, heights, point_u, problem, push
from .two_spaces import to_design_point

_POINT = ["height", "period"]
_RHO = 0.76


def _area(s: w.State) -> float:
    return s(heights).sf(s.height)


def _stds_out(s: w.State) -> float:
    return (s(heights).isf(0.01) - s["H.mean"]) / s["H.std"]


def _beta_if(s: w.State, family: str) -> float:
    return s.given({"H.law": family})(beta)


def _growth(s: w.State) -> float:
    return s.given({"rho": _RHO})(w.form_of, problem).pf / s(w.form_of, problem).pf


def _misfit(s: w.State) -> float:
    """The largest gap between the two curves, with its sign, in metres."""
    gaps = np.subtract(*(s(candidate, name).from_u(np.arange(5.0)) for name in ("Hermite", "Gumbel")))
    return float(gaps[np.abs(gaps).argmax()])


def _needed(s: w.State) -> float:
    return 10 * math.ceil(rw.solve_for(s(problem), "R", s.target + 0.04) / 10)


def _same_area() -> w.Task:
    return w.Task(
        "Once in a hundred years",
        w.Goal(
            "H is the wave height in a year’s worst storm. The purple area is the chance of a storm higher "
            "than your point. Drag the point until that area is 1 %.",
            lambda s: 0.0085 <= s(_area) <= 0.0115,
            lambda s: {"height": round(s(heights).isf(0.01), 2)},
            slips={lambda s: s(_area) < 0.0085: "That storm is too rare. Come back to the left."},
        ),
        predict=w.Pick.between(
            f"Once in 100 times, a normal variable lies more than {rw.Normal(0, std=1).isf(0.01):.2f} "
            "standard deviations above its mean. The wave height H has a long upper tail. Counted in "
            "standard deviations, its own once-in-100 value lies…",
            ["nearer to its mean", "just as far out", "further out"],
            lambda s: s(_stds_out) - s(heights).to_u(s(heights).isf(0.01)),
            (-0.005, 0.005),
        ),
        hint="The legend gives the area. It shrinks as the point moves right.",
        why=lambda s: (
            f"H = {s.height:g} m becomes u = {s(heights).to_u(s.height):.2f}, which cuts off the same area. "
            f"That is the whole transformation: keep the probability. Counting standard deviations would "
            f"give {(s.height - s['H.mean']) / s['H.std']:.2f}; that works only for a normal variable."
        ),
        controls=["height"],
        hide=["equivalent normal"],
    )


def _tails() -> w.Task:
    return w.Task(
        "The tail decides",
        w.Pick(
            "Try each distribution of H, and watch the area beyond your point. The mean and the standard "
            "deviation stay. Which gives the lowest β?",
            FAMILIES,
            lambda s: min(FAMILIES, key=lambda family: _beta_if(s, family)),
        ),
        predict=w.Pick.between(
            "H has a Weibull distribution. An engineer keeps its mean and standard deviation, but takes it "
            "as normal. The breakwater will look…",
            ["safer than it is", "as safe as it is", "less safe than it is"],
            lambda s: s(beta) - _beta_if(s, "Normal"),
            (-0.005, 0.005),
        ),
        hint="Choose each in the menu, and read β above the plots.",
        why=lambda s: (
            f"β is {', '.join(f'{_beta_if(s, family):.2f} ({family})' for family in FAMILIES)}. It takes "
            f"long waves of about {s(to_design_point)['height']:.0f} m to move the caisson. Out there the "
            "tails are far apart, however alike the curves look near the mean."
        ),
        setup={"height": 8, "log": True},
        controls=["H.law", "height", "log"],
        hide=["equivalent normal"],
    )


def _design_point() -> w.Task:
    return w.Task(
        "Find the design point",
        w.Goal(
            "A storm also has a period T, the time between two waves. Drag the point, in either plot, to the "
            "likeliest storm that makes the caisson slide: in the pink region, but as near as you can to the "
            "origin of u-space.",
            lambda s: push(s) >= 0.99 * s.R and math.hypot(*s(point_u)) <= s(beta) + 0.12,
            to_design_point,
            slips={lambda s: push(s) < 0.99 * s.R: "The caisson still holds. Cross the line g = 0."},
        ),
        hint="It slides, but a likelier storm would do. Move along the line g = 0, and watch the distance.",
        why=lambda s: (
            f"The least distance is β = {s(beta):.2f}. In x-space, metres and seconds give no distance, "
            "and the rings are bent. In u-space they are circles, so the nearest storm is the likeliest."
        ),
        setup={"tab": "Two spaces"},
        controls=_POINT,
        conceal=["headline", "design point", "β circle"],
    )


def _correlation() -> w.Task:
    return w.Task(
        "High waves are long",
        w.Number(
            f"Note p_{{f}}, the probability of failure. Then raise the correlation ρ to {_RHO}, and watch "
            "the rings. How many times larger has p_{f} become?",
            _growth,
            tolerance=0.2,
            unit="times",
            format=lambda value: w.format_fixed(value, 0),
            slips={lambda s: 1 / s(_growth): "Divide the new p_{f} by the old one."},
        ),
        predict=w.Pick.between(
            "Here H and T are independent. At sea, high waves tend to be long ones. With that allowed for, "
            "the probability of failure is…",
            ["smaller", "the same", "larger"],
            _growth,
            (0.99, 1.01),
        ),
        hint="Divide the second p_{f} by the first, with their powers of ten.",
        why=lambda s: (
            f"β falls from {s(beta):.2f} to {s.given({'rho': _RHO})(beta):.2f}. In x-space the rings lean "
            "towards failure, as high and long waves come together. Nataf’s transformation makes them "
            "circles again, and so it is the line g = 0 that moves in u-space."
        ),
        setup={"tab": "Two spaces", "dependence": "nataf", "rho": 0},
        controls=["rho"],
        hide=["your point", "u of the point"],
    )


def _hermite() -> w.Task:
    return w.Task(
        "Bend the line",
        w.Goal(
            "Against u, a normal H is a straight line. Hermite’s cubic bends it by two more moments: "
            "skewness (lopsidedness) and kurtosis (weight of the tails). Use their sliders, beside the "
            "plot, to bring it within 0.4 m of the Gumbel curve.",
            lambda s: abs(s(_misfit)) <= 0.4,
            lambda s: {"skewness": round(s(candidate, "Gumbel").skewness, 2), "kurtosis": 5.4},
            slips={
                lambda s: s(_misfit) > 0.4: (
                    "The cubic rises above Gumbel’s curve. Take the table’s skewness, and lower the kurtosis."
                )
            },
        ),
        hint="The cubic is still too low somewhere. Start with Gumbel’s skewness, from the table.",
        why=lambda s: (
            f"Four moments give β = {s(beta_with, 'Hermite'):.2f}, against Gumbel’s "
            f"{s(beta_with, 'Gumbel'):.2f}; two alone gave {s(beta_with, 'Normal'):.2f}. So Hermite’s model "
            "serves when moments are all you have. It takes a long record to know a kurtosis, though."
        ),
        setup={"tab": "Four moments", "H.law": "Gumbel", "skewness": 0, "kurtosis": 3},
        controls=["skewness", "kurtosis"],
    )


def _decision() -> w.Task:
    def wasteful(s: w.State) -> bool:
        return w.checked_beta(s, problem) > s.target + 0.15

    return w.Task(
        "Size the caisson",
        w.Goal(
            lambda s: (
                "A longer record shows that H is Gumbel, with the same mean and standard deviation. A wider "
                f"caisson resists more. Raise R until β meets the target of {s.target:g} for one year, but "
                "by no more than 0.15."
            ),
            lambda s: w.meets_target(s, problem) and not wasteful(s),
            lambda s: {"R": s(_needed)},
            slips={wasteful: "Safe, but with more concrete than the target asks for. Come back a little."},
        ),
        hint="Raise R until the headline says that the target is met.",
        why=lambda s: (
            f"It takes R = {s.R:,g} kN/m. A Weibull H would have needed about "
            f"{s.given({'H.law': 'Weibull'})(_needed):,} kN/m, and a normal one "
            f"{s.given({'H.law': 'Normal'})(_needed):,}. Choosing a tail is a design decision, so it needs "
            "evidence."
        ),
        setup={"tab": "Two spaces", "H.law": "Gumbel"},
        controls=["R"],
        hide=["your point", "u of the point"],
    )


def tasks() -> list[w.Task]:
    one_variable = [_same_area(), _tails(), equivalent_normal_task()]
    return [*one_variable, _design_point(), _correlation(), rosenblatt_task(), _hermite(), _decision()]
