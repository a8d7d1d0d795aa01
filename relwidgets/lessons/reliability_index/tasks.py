"""The tasks of the first lesson, but for those that are worked by hand."""

import math

import relwidgets as rw
from relwidgets import widgets as w

from .by_hand import cornell_task, correlation_task
from .levels import optimum
from .state import RESISTANCE, beta, exact_pf, form_result, fosm_result, member

_DEARER = 100  # times


def _halved(s: w.State, name: str) -> float:
    return s.given({f"{name}.std": s[f"{name}.std"] / 2})(beta)


def _dearer(s: w.State) -> w.State:
    return s.given({"failure_cost": _DEARER * s.failure_cost})


def _which_fail() -> w.Task:
    options = [
        "All whose rod is below average",
        "Weak rods with heavy loads",
        "All whose load is above average",
    ]
    return w.Task(
        "Which ones fail?",
        w.Pick(
            lambda s: (
                "No two rods are alike, nor two loads. Each curve is high where a value is common. On "
                f"average the rod breaks at {s['R.mean']:g} kN, and the load is only {s['E.mean']:g} kN. "
                "Yet a few hangers fail: the red squares. Which are they?"
            ),
            options,
            options[1],
            slips={
                options[0]: "That would be half of all the squares. Look at where the two curves meet.",
                options[2]: "Half of all loads are above average, and nearly every rod carries them.",
            },
        ),
        hint="A hanger fails when its own load E exceeds its own resistance R.",
        why=lambda s: (
            f"Failure needs E above R, and that is rare: its probability p_{{f}} is {s(exact_pf):.4f}, or "
            f"about {1000 * s(exact_pf):.0f} in 1,000. Move the sliders, and watch the red squares."
        ),
        controls=["R.mean", "E.mean"],
        hide=["margin plot", "likeliest", "target"],
    )


def _count() -> w.Task:
    return w.Task(
        "How far away is failure?",
        w.Number(
            "The lower plot shows what a hanger has to spare: its margin g = R − E. Below zero it fails. The "
            "diamonds are one standard deviation σ apart. How many σ lie between the margin’s mean and zero? "
            "Estimate to one decimal.",
            beta,
            within=0.25,
            format=w.format_fixed,
            slips={lambda s: s(fosm_result).mean: "That is the distance in kN. Count it in steps of σ."},
        ),
        hint=(
            "Count the gaps from the diamond over the peak to zero, with the part of a gap at the end. If "
            "you have moved a slider, press Reset first."
        ),
        why=(
            "That count is the reliability index β. The larger it is, the smaller the red tail, whose area "
            "is p_{f}. Move a slider, and see the two go opposite ways."
        ),
        controls=["R.mean", "R.std"],
        hide=["likeliest", "target"],
        conceal=["headline", "margin's figures"],
    )


def _likeliest() -> w.Task:
    options = [
        "a very weak rod and a usual load",
        "a usual rod and a very heavy load",
        "a weak rod and a heavy load",
    ]

    def typical(s: w.State) -> str:
        weak, heavy = (abs(u) > 1 for u in s(form_result).u.values())
        return options[2 if weak == heavy else heavy]

    def why(s: w.State) -> str:
        R, E = (abs(u) for u in s(form_result).u.values())
        return (
            f"This is the design point: a rod {R:.2f} σ below its mean, under a load {E:.2f} σ above its "
            "own. The right plot counts both in σ, and there the point’s distance from the centre is β "
            f"again: √({R:.2f}² + {E:.2f}²) = {s(beta):.2f}."
        )

    return w.Task(
        "The likeliest failure",
        w.Number(
            "In the left plot each hanger is a point, with its R across and its E up. Hangers get rarer from "
            "ring to ring. The red dot is the likeliest one that fails. Read off its rod’s resistance.",
            lambda s: s(form_result).design_point["R"],
            unit="kN",
            within=0.4,
            format=lambda value: w.format_fixed(value, 1),
            slips={lambda s: s["R.mean"]: "That is the average rod, at the black square. Find the red dot."},
        ),
        predict=w.Pick("Picture a hanger that has failed. Most likely it had…", options, typical),
        hint="On the red line R equals E, so either axis of the left plot will do.",
        why=why,
        setup={"tab": "Design point"},
        controls=[],
        hide=["target", "α"],
        conceal=["design value"],
    )


def _halve() -> w.Task:
    options = {"R": "the rod’s", "E": "the load’s"}

    def better(s: w.State) -> str:
        return options[max(options, key=lambda name: _halved(s, name))]

    def why(s: w.State) -> str:
        alpha = s(form_result).alpha
        return (
            f"Halving σ_{{R}} gives β = {_halved(s, 'R'):.2f}, with no more steel; halving σ_{{E}} only "
            f"{_halved(s, 'E'):.2f}. The rod caused {100 * alpha['R'] ** 2:.0f} % of the margin’s "
            f"variance. That share is α², where α_{{R}} = {alpha['R']:.2f} is called its sensitivity factor."
        )

    return w.Task(
        "Which scatter matters?",
        w.Number(
            lambda s: (
                f"Halve the rod’s σ to {s['R.std'] / 2:g} kN, and note β. Put it back to "
                f"{s['R.std']:g}, and halve the load’s to {s['E.std'] / 2:g} kN. What is the higher of the "
                "two β?"
            ),
            lambda s: max(_halved(s, name) for name in options),
            format=w.format_fixed,
            slips={
                lambda s: min(_halved(s, name) for name in options): "That is the lower one. Try the other.",
                lambda s: 2 * s(beta): "You have halved both. Put one back.",
            },
        ),
        predict=w.Pick(
            "Stricter checks can halve one scatter: that of the rods, or that of the loads. Whose would "
            "you halve?",
            [*options.values(), "either: it is all the same"],
            better,
        ),
        hint="Type a value into the box beside its slider, press Enter, and read β above the plots.",
        why=why,
        controls=["R.std", "E.std"],
        hide=["likeliest", "target"],
    )


def _design() -> w.Task:
    def wasteful(s: w.State) -> bool:
        return w.checked_beta(s, member) > s.target + 0.2

    def why(s: w.State) -> str:
        first = s.given({"R.mean": RESISTANCE.mean})
        return (
            f"A rod {100 * (s['R.mean'] / first['R.mean'] - 1):.0f} % stronger fails about "
            f"{first(exact_pf) / s(exact_pf):.0f} times less often. The tail falls so steeply that a little "
            "steel buys a lot of safety."
        )

    return w.Task(
        "Make it safe enough",
        w.Goal(
            lambda s: (
                f"The European code EN 1990 asks for β = {s.target:g} over the 50 years of an ordinary "
                "building. Choose a rod that meets this target, but by no more than 0.2."
            ),
            lambda s: w.meets_target(s, member) and not wasteful(s),
            lambda s: {"R.mean": math.ceil(10 * rw.solve_for(s(member), "R.mean", s.target + 0.04)) / 10},
            slips={wasteful: "It is safe, but wastes steel. Try a thinner rod."},
        ),
        hint="Raise the rod’s mean until the headline says that the target is met.",
        why=why,
        controls=["R.mean"],
        hide=["likeliest"],
    )


def _worth() -> w.Task:
    options = {"a fifth stronger": 1.2, "twice as strong": 2, "ten times as strong": 10}

    def growth(s: w.State) -> float:
        return _dearer(s)(optimum).mean / s(optimum).mean

    return w.Task(
        "How safe is worth it?",
        w.Number(
            lambda s: (
                "Steel costs money, and so does failure. The purple curve adds the two. In the theatre, a "
                f"failure costs {_DEARER} times as much: set its cost to {_dearer(s).failure_cost:.0f}. "
                "Which mean resistance is now the cheapest?"
            ),
            lambda s: _dearer(s)(optimum).mean,
            unit="kN",
            format=lambda value: w.format_fixed(value, 1),
            slips={lambda s: s(optimum).mean: "That is for the old cost. Type the new one, and press Enter."},
        ),
        predict=w.Pick.nearest(
            "The purple dot marks the most economical rod. In a theatre, a failure would cost "
            f"{_DEARER} times as much. The most economical rod there is about…",
            options,
            growth,
        ),
        hint="The dot marks the lowest total, and the plot’s title gives its place.",
        why=lambda s: (
            f"The best rod is only {100 * (growth(s) - 1):.0f} % stronger, and its β goes from "
            f"{s(optimum).beta:.2f} to {_dearer(s)(optimum).beta:.2f}. That is why the targets for a barn "
            "and for a concert hall lie so close together."
        ),
        setup={"tab": "Four levels"},
        controls=["failure_cost", "Build the cheapest"],
        hide=["levels table", "target"],
    )


def tasks() -> list[w.Task]:
    return [
        _which_fail(),
        _count(),
        cornell_task(),
        _likeliest(),
        _halve(),
        correlation_task(),
        _design(),
        _worth(),
    ]
