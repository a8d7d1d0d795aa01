"""The concrete beam's tasks, from the code's check to a decision."""

import math

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.concrete_section import section
from relwidgets.engineering.probability import pf_from_beta
from relwidgets.solvers import FormResult

from .by_hand import cornell, design_resistance, sample_size
from .form_steps import present_step
from .headline import judged
from .histogram import moment_ratio
from .section import level_one
from .state import beam, exact, first_point, other_point, three_decimals, variables

_fixed = w.format_fixed
_SPARE_SPAN, _SPARE_BETA = 0.03, 0.2  # by how much a goal may be overshot


def _exact_beta(s: w.State) -> float:
    return cb.exact_beta(s(beam))


def _other(s: w.State) -> FormResult:
    point = s(other_point)
    if point is None:
        raise rw.InputError("This task needs a beam with two design points.")
    return point


def _code_check() -> w.Task:
    options = {"About 3 cm": 0.03, "About 30 cm": 0.3, "About 1 m": 1}

    def longest(s: w.State) -> float:
        return float(s.L * math.sqrt(s(level_one).resistance / s(level_one).effect))

    return w.Task(
        "The code's check",
        w.Goal(
            "Shorten the span until the beam just passes: at design values, the resistance must reach the "
            "load effect.",
            lambda s: 0 <= s(longest) - s.L <= _SPARE_SPAN,
            lambda s: {"L": math.floor(100 * s(longest)) / 100},
            slips={lambda s: s(level_one).passes: "It passes, but with span to spare. Go back up."},
        ),
        predict=w.Pick.nearest(
            "A code checks a beam at design values: low strengths and a high load. This beam does not pass "
            "that “level I” check. How much shorter must it be? (Leave the warning about β for later.)",
            options,
            lambda s: s.L - s(longest),
        ),
        hint="Watch the right-hand pair of bars. The arrow keys move a slider by one step.",
        why=lambda s: (
            f"It passes up to {_fixed(math.floor(100 * s(longest)) / 100)} m. A few centimetres change "
            "“fails” to “passes”, while β hardly moves. Level I gives a verdict, but does not say how safe "
            "the beam is. The other methods do, and later tasks explain the headline's warning."
        ),
        controls=["L"],
    )


def _another_start() -> w.Task:

    def has_arrived(s: w.State, point: FormResult) -> bool:
        return math.dist(s(present_step).u.values(), point.u.values()) < 0.05

    return w.Task(
        "Where FORM ends",
        w.Goal(
            lambda s: (
                "Press Next step until the point settles at the distance |u| = "
                f"{three_decimals(s(first_point).beta)}. Then lower the start u_{{fc}} to very weak "
                "concrete, and let the search settle on a point that is nearer to the origin."
            ),
            lambda s: has_arrived(s, s(_other)),
            lambda s: {"start.fc": round(s(_other).u["fc"]), "step": 12},
            slips={
                lambda s: has_arrived(
                    s, s(first_point)
                ): "That is FORM's usual point. Start from much weaker concrete, at −4 or so."
            },
        ),
        predict=w.Pick.where(
            "FORM seeks the point of g = 0 nearest to the origin. Each step linearises g, and jumps to the "
            "nearest point of that plane. Where does such a search end?",
            {"Always at the same point": lambda s: s(other_point) is None, "That depends on the start": True},
        ),
        hint="The search has not settled yet. Press Next step until the point stops moving.",
        why=lambda s: (
            f"The beam has a second way to fail, at β = {three_decimals(s(_other).beta)}: ordinary steel "
            f"and load, but concrete of only {s(_other).design_point['fc']:.1f} MPa. A search from the "
            "means never finds it, because near the means the concrete hardly matters."
        ),
        setup={"tab": "FORM by steps"},
        controls=["step", "start.fc", "Next step ▶", "◀ Back"],
        conceal=["headline"],
    )


def _mean_over_std() -> w.Task:

    return w.Task(
        "Mean over std",
        w.Pick.between(
            lambda s: (
                f"The histogram of g looks normal, and its mean divided by its std is "
                f"{_fixed(s(moment_ratio))}. "
                "Now look at the tails on the log scale. What is true of that ratio?"
            ),
            ["It overstates β", "It is β", "It understates β"],
            lambda s: s(_exact_beta) - s(moment_ratio),
            (-0.005, 0.005),
            slips={"It is β": "Only if g were normal. Do the two curves agree left of g = 0?"},
        ),
        hint="Failure is all that lies left of g = 0. More probability there means a lower β.",
        why=lambda s: (
            f"The exact β is {_fixed(s(_exact_beta))}: the beam fails "
            f"{s(exact) / pf_from_beta(s(moment_ratio)):.1f} times as often as a normal g would. Its "
            "variables are normal, but g divides by f_{c}, and that thickens the lower tail. A mean and "
            "a std describe the bulk, while p_{f} lies in the tail."
        ),
        setup={"tab": "Histogram of g"},
        controls=[],
        conceal=["headline", "ratio"],
    )


def _range_of_the_formula() -> w.Task:

    def yields(s: w.State, point: FormResult) -> bool:
        strengths = {name: point.design_point[name] for name in ("fs", "fc")}
        return bool(section("simple", **strengths, **variables(s, "As", "h", "b")).yields)

    def yielding(s: w.State) -> tuple[bool, bool]:
        return yields(s, s(first_point)), yields(s, s(_other))

    def better(s: w.State, concrete: str) -> str:
        return _fixed(_exact_beta(s.given({"model": "compatible", "fc.law": concrete})))

    return w.Task(
        "Does the formula hold?",
        w.Pick.where(
            "The simple formula for M_{R} assumes that the steel yields. Under the bars, choose each of the "
            "two design points in turn, and look at the section. Where does the formula hold?",
            {
                "At both design points": lambda s: all(s(yielding)),
                "Only at FORM's": lambda s: s(yielding) == (True, False),
                "Only at the other": lambda s: s(yielding) == (False, True),
                "At neither": True,
            },
        ),
        hint="Steel yields at a strain of 2 to 3 ‰. Compare the strain at the steel's level in the two "
        "drawings.",
        why=lambda s: (
            "Very weak concrete crushes before the steel yields. With the steel's stress taken from its "
            f"strain, β falls from {_fixed(s(_exact_beta))} to {better(s, 'Normal')}. If f_{{c}} is also "
            f"lognormal, β rises to {better(s, 'Lognormal')}. So check that both the formula and the "
            "distribution hold in the tail, where the failures are."
        ),
        setup={"drawn_at": "first-point"},
        controls=["drawn_at"],
        conceal=["headline"],
    )


def _strengthen() -> w.Task:
    options = ["20 % more steel", "20 % stronger concrete"]

    def gains(s: w.State) -> list[float]:
        return [_exact_beta(s.given({key: 1.2 * s[key]})) for key in ("As", "fc.mean")]

    def is_met(s: w.State) -> bool:
        return w.meets_target(s, judged)

    def enough(s: w.State) -> dict[str, float]:
        changes = ({"fc.mean": float(strength)} for strength in range(round(s["fc.mean"]), 51))
        return next(each for each in changes if _exact_beta(s.given(each)) > s.target + _SPARE_BETA / 4)

    return w.Task(
        "Steel or concrete?",
        w.Goal(
            lambda s: (
                f"Change the steel or the concrete until the checked β meets the target of {s.target:g}, "
                f"with no more than {_SPARE_BETA:g} to spare."
            ),
            lambda s: s(is_met) and s(_exact_beta) <= s.target + _SPARE_BETA,
            enough,
            slips={is_met: "The target is met, but with material to spare."},
        ),
        predict=w.Pick(
            lambda s: (
                f"The model now allows for crushing, and the target is {s.target:g}. An elasticity is the "
                "per cent that FORM's β gains from 1 % more of something. Which change does more for the "
                "true β?"
            ),
            options,
            lambda s: options[int(np.argmax(s(gains)))],
        ),
        hint="Read the checked β in the headline, not FORM's large one. Try each slider alone.",
        why="The elasticities favour steel, but they describe only FORM's design point. This beam mostly "
        "fails at the other one, by crushing, where more steel hardly helps. Stronger concrete moves that "
        "point away. Strengthen against the failure that governs.",
        setup={"tab": "Sensitivity", "model": "compatible", "target": 4.3},
        controls=["As", "fc.mean"],
    )


def tasks() -> list[w.Task]:
    return [
        _code_check(),
        design_resistance(),
        cornell(),
        _another_start(),
        sample_size(),
        _mean_over_std(),
        _range_of_the_formula(),
        _strengthen(),
    ]
