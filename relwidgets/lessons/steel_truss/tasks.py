"""The lesson's tasks, from finding the weakest member to a design within a budget."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st

from . import member_figures as figures
from . import state as case
from .by_hand import FORCE, TOO_MUCH_SNOW

_MEMBERS = ["member", *map(case.tube_key, case.first_roof().families)]  # one tube shows at a time
_THICKER = {"tube.B1": "120×120×5"}
_WANTED, _FOR_TUBES, _BUDGET = 4.1, 900, 1050  # β, and two masses in kg
_DEPTHS = (np.arange(19, 27) / 10).tolist()
_GAINS = {"About 0.1": 0.1, "About 0.4": 0.4, "About 0.8": 0.8}
_TIMES = {"About the same": 1, "About 10 times": 10, "About 50 times": 50, "Over 100 times": 130}


def _beta(s: w.State, **values: Any) -> float:
    return s.given(values)(case.annual).beta


def _mass(s: w.State) -> float:
    return s(case.roof).mass


def _weakest(s: w.State) -> str:
    return s(case.annual).weakest


def _weakest_strut(s: w.State) -> str:
    struts = [name for name in figures.left_half() if s(figures.rows)[name]["force_kN"] < 0]
    return min(struts, key=s(case.annual).member_beta.__getitem__)


def _best_depth(s: w.State) -> float:
    return max(_DEPTHS, key=lambda depth: _beta(s, depth=depth))


def _is_at_peak(s: w.State) -> bool:
    return _beta(s) > _beta(s, depth=s(_best_depth)) - 0.015


def _overstated(s: w.State) -> float:
    return s(case.annual).product_pf / s(case.annual).pf


def _of_weakest(s: w.State) -> float:
    return s(case.annual).pf / s(case.annual).member_pf[s(_weakest)]


def _in_a_life(s: w.State) -> float:
    return s(case.life).cumulative.pf[-1]


def _lasts(s: w.State) -> bool:
    return s(case.life).annual.met and not s(case.life).notes


def _within_budget(s: w.State) -> dict[str, Any]:
    deeper = {"depth": 2.4}
    return deeper | case.lightest_tubes(s.given(deeper))


_WEAKEST = w.Task(
    "The weakest members",
    w.Pick(
        "The number beside each member is its β for one year. The truss falls when any one member yields in "
        "tension, or buckles in compression. Use both drawings: which member is the most likely to buckle?",
        ["T1", "T3", "D2", "B3"],
        _weakest_strut,
        slips={
            "T1": "A high β means a small chance of failure.",
            "B3": "B3 is the weakest of all, but it is in tension, so it cannot buckle.",
            "T3": "T3 carries the largest force, but it has the largest tube too. Compare their β.",
        },
    ),
    hint="The lower drawing shows which members are in compression. Find the lowest β among them.",
    why=lambda s: (
        f"It has β = {s(case.annual).member_beta[s(_weakest_strut)]:.2f}. {s(_weakest)}, in tension, is "
        f"weaker still, with {s(case.annual).member_beta[s(_weakest)]:.2f}. The whole truss has only "
        f"{_beta(s):.2f}. It is a series system, so all members add their "
        "own ways to fail."
    ),
    controls=["spacing", "member"],
)

_TUBES = w.Task(
    "Mend the weak links",
    w.Goal(
        f"Raise the truss's β to {_WANTED} with no more than {_FOR_TUBES} kg of steel. Click a member, "
        "choose its tube below the truss, and see which member becomes the weakest.",
        lambda s: w.reaches(_beta(s), _WANTED) and s(_mass) <= _FOR_TUBES and not s(case.annual).notes,
        lambda s: _THICKER | {"tube.D2": "100×100×4"},
        slips={
            lambda s: s(_mass) > _FOR_TUBES: lambda s: (
                f"That takes {s(_mass):.0f} kg. Walls that are 1 mm thicker will do, in the right places."
            )
        },
    ),
    predict=w.Pick.nearest(
        lambda s: (
            "The bottom chord gets a tube with a wall 1 mm thicker. That raises the β of B3 from "
            f"{s(case.annual).member_beta['B3']:.1f} to "
            f"{s.given(_THICKER)(case.annual).member_beta['B3']:.1f}. What does the truss's β gain?"
        ),
        _GAINS,
        lambda s: _beta(s, **_THICKER) - _beta(s),
    ),
    hint=lambda s: f"The truss has β = {_beta(s):.2f}, and its weakest member is now {s(_weakest)}.",
    why=lambda s: (
        f"You have β = {_beta(s):.2f} with {s(_mass):.0f} kg, and now {s(_weakest)} is the weakest. "
        "Strengthening only the bottom chord gains little, since D2 and D11 were nearly as weak. Steel "
        "helps a series system only where it is weakest, and that place moves."
    ),
    controls=_MEMBERS,
)

_DEPTH = w.Task(
    "A deeper truss",
    w.Goal(
        "Keep the tubes, and find the depth that gives the truss its highest β. Watch B3 and D2.",
        _is_at_peak,
        lambda s: {"depth": s(_best_depth)},
        slips={lambda s: s.depth > s(_best_depth): "You are past the peak. Come back a little."},
    ),
    predict=w.Pick.where(
        "A deeper truss has smaller forces in its chords. With the same tubes, what does its β do as the "
        f"depth grows to {case.DEEPEST} m?",
        {
            "It keeps rising": lambda s: s(_best_depth) == _DEPTHS[-1],
            "It rises, then falls": True,
            "It only falls": lambda s: s(_best_depth) == _DEPTHS[0],
        },
    ),
    hint=lambda s: f"β is {_beta(s):.2f}. A deeper truss does better.",
    why=lambda s: (
        f"The peak is β = {_beta(s, depth=s(_best_depth)):.2f}, near {s(_best_depth):g} m. The chords go on "
        "gaining, but the diagonals grow longer, and a longer bar in compression buckles sooner. So "
        f"{s(_weakest)} is now the weakest."
    ),
    controls=["depth", "member"],
)

_PRODUCT = w.Task(
    "One snowfall for all",
    w.Number(
        lambda s: (
            "The product rule takes the members as independent, so small p_{f} simply add. Add up the p_{f} "
            "of all 23 members in the table, and divide by the truss's true p_{f} = "
            f"{w.format_probability(s(case.annual).pf, 3)}. How many times too high is the sum?"
        ),
        _overstated,
        unit="times",
        tolerance=0.06,
        format=lambda ratio: f"{ratio:.1f}",
        slips={
            lambda s: 1 / s(_overstated): "Divide the other way round.",
            lambda s: sum(figures.column(s, "pf")) / s(case.annual).pf: "A row with two names counts twice.",
        },
    ),
    predict=w.Pick.between(
        "You multiply the chances of survival of all 23 members, as if they were independent. What will the "
        "truss's p_{f} then be?",
        ["Too high", "Just right", "Too low"],
        lambda s: 1 - s(_overstated),
        (-0.05, 0.05),
    ),
    hint="Only the few rows with the lowest β matter.",
    why=lambda s: (
        "One snowfall loads all members, so they tend to fail in the same winter, and the product rule "
        f"counts that winter several times. The truss's p_{{f}} is only {_of_weakest(s):.1f} times that of "
        f"{s(_weakest)} alone."
    ),
    setup={"tab": "Members"},
    controls=[],
    conceal=["headline", "product rule"],
)


_LIFE = w.Task(
    "Fifty winters",
    w.Number(
        lambda s: (
            "The steel ages, and every winter brings new snow. Read from the table: what is the chance that "
            f"the truss fails at some time within {s.years} years?"
        ),
        lambda s: 100 * s(_in_a_life),
        unit="%",
        tolerance=0.05,
        format=lambda share: f"{share:.1f}",
        slips={
            lambda s: 100 * s(case.life).annual.pf[-1]: "That is the chance in the last year alone.",
            lambda s: 100 * s.years * s(case.annual).pf: "That would hold if the steel stayed as new.",
        },
    ),
    predict=w.Pick.nearest(
        lambda s: (
            f"The new truss has p_{{f}} = {w.format_probability(s(case.annual).pf)} in a year. With age, its "
            "steel loses strength and scatters more. How large is its chance of failing within "
            f"{s.years} years, compared with that?"
        ),
        _TIMES,
        lambda s: s(_in_a_life) / s(case.annual).pf,
    ),
    hint="The cumulative p_{f} covers all the years up to an age. Give it in per cent.",
    why=lambda s: (
        f"That is {s(_in_a_life) / s(case.annual).pf:.0f} times the first year's. Without ageing it would "
        f"be {100 * _in_a_life(s.given({'strength_loss': 0, 'cov_growth': 1})):.1f} %. So a p_{{f}} means "
        "nothing without its period. It is also notional: a figure for comparing designs, which leaves out "
        "human error."
    ),
    setup={"tab": "Service life"},
    controls=["strength_loss", "cov_growth"],
)

_DESIGN = w.Task(
    "Within the budget",
    w.Goal(
        lambda s: (
            f"The truss must keep β ≥ {st.ANNUAL_TARGETS[s.consequence]:g} in each of {s.years} years, and "
            f"may use at most {_BUDGET} kg of steel. Choose a depth, press “{case.FIND}”, and repeat until "
            "both demands are met."
        ),
        lambda s: s(_lasts) and s(_mass) <= _BUDGET,
        _within_budget,
        slips={
            _lasts: lambda s: f"It lasts, but weighs {s(_mass):.0f} kg. Change the depth and search again."
        },
    ),
    hint="These tubes do not meet the target at this depth. Press the button after each change of the depth.",
    why=lambda s: (
        f"At a depth of {s.depth:g} m, {s(_mass):.0f} kg will do. With fixed tubes, depth soon stopped "
        "helping. With new ones it saves steel, because the long chords get lighter. A taller building has "
        "costs of its own, though."
    ),
    controls=["depth", case.FIND, *_MEMBERS],
)

TASKS = [_WEAKEST, FORCE, TOO_MUCH_SNOW, _TUBES, _DEPTH, _PRODUCT, _LIFE, _DESIGN]
