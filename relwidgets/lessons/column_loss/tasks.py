"""The column-loss lesson's tasks: from the drop, through the risk, to a decision."""

import math
from dataclasses import replace

from relwidgets import widgets as w

from .by_hand import RISK, TIE
from .energy import chosen_balance
from .model_error import USE_TESTS
from .state import (
    PF,
    allowed_pf,
    bare_floor,
    error_settings,
    estimated_error,
    floor_margin,
    mean_drop,
    pf_text,
    teaching_floor,
)

_PLAIN = ["moments", "as published"]
_TIMES = {"Just as far": 1.0, "1.5 times as far": 1.5, "Twice as far": 2.0, "4 times as far": 4.0}
_SHAPES = {"Linear": "linear", "Elastic–plastic": "elastic-plastic", "Cubic": "cubic"}
_GROWTH = {"By a tenth": 1.1, "It doubles": 2.0, "Tenfold": 10.0}
_MORE_STEEL = {"A quarter more": 1.25, "Twice": 2.0, "Eight times": 8.0}
_SPARE = 1.05  # of the least steel


def _pf(s: w.State) -> float:
    return s(floor_margin).pf


def _overshoot(s: w.State) -> float:
    return s(mean_drop).deflection / s(mean_drop).static_deflection


_DROP = w.Task(
    "Gently or suddenly",
    w.Pick.nearest(
        "The upper plot shows the load P that the damaged floor can hold at each drop δ. Lowered gently, the "
        "floor would stop where P equals its load. But the column is lost suddenly. How far does the floor "
        "drop then, by comparison?",
        _TIMES,
        _overshoot,
        slips={"Just as far": "There the forces balance, but the floor is at its fastest."},
    ),
    hint="Divide the δ where the blue area ends by the δ where the two lines cross.",
    why=lambda s: (
        f"It passes {s(mean_drop).static_deflection:.2f} m at full speed, and stops at "
        f"{s(mean_drop).deflection:.2f} m. That is short of δ_{{u}} = {s.deflection:g} m, the most that its "
        f"ties allow, so the mean floor survives. But strengths and loads scatter: {100 * s(_pf):.0f} "
        "floors in 100 do not."
    ),
    controls=["tie_steel", "span"],
    hide=_PLAIN,
)


def _share(s: w.State, curve: str) -> float:
    at = chosen_balance(s.given({"curve": curve}))
    return at.resistance / at.static_load


def _best_shape(s: w.State) -> str:
    return max(_SHAPES, key=lambda shape: s(_share, _SHAPES[shape]))


_SHAPE = w.Task(
    "The best curve",
    w.Number(
        "R_{dyn} is the largest sudden load that a structure can stop. Choose the linear, the cubic and the "
        "elastic–plastic curve in turn. What is the highest ratio R_{dyn}/P of the three?",
        lambda s: s(_share, _SHAPES[s(_best_shape)]),
        slips={
            lambda s: s(_share, "linear"): "That is the linear one. Another does better.",
            lambda s: s(_share, "cubic"): "That is the cubic one, and the worst.",
        },
    ),
    predict=w.Pick(
        "Three load–deflection curves end at the same static load P and the same deflection. Which "
        "structure stops the largest sudden load?",
        list(_SHAPES),
        _best_shape,
    ),
    hint="Change Curve, above the drawing, and read R_{dyn} / P under the plot.",
    why=lambda s: (
        f"The linear curve stops {s(_share, 'linear'):.2f} of P, and the cubic one {s(_share, 'cubic'):.2f}. "
        "The sudden load is the mean height of the curve, so strength counts most if it comes early and "
        "lasts. That is why robustness needs ductility."
    ),
    setup={"tab": "Energy balance", "curve": "linear"},
    controls=["curve", "ductility"],
)


def _lifetime(s: w.State) -> w.State:
    return s.given({"period": 50})


def _imposed(s: w.State) -> float:
    return s(teaching_floor).problem.laws["Q"].mean


_LOAD = w.Task(
    "Which imposed load?",
    w.Pick(
        "Change the imposed load, and watch the headline. Which one belongs in the check of a floor that has "
        "just lost a column?",
        [
            "The greatest in 50 years, as in any check",
            "The load at a point in time",
            "None, since people run out",
        ],
        "The load at a point in time",
        slips={"None, since people run out": "There is no warning, and the furniture stays."},
    ),
    predict=w.Pick.nearest(
        f"Ordinary design takes the greatest imposed load in 50 years. If we took that here, how would {PF} "
        "grow?",
        _GROWTH,
        lambda s: _pf(_lifetime(s)) / s(_pf),
    ),
    hint="An intact floor must survive its worst day. But does a blast wait for that day?",
    why=lambda s: (
        "The drop takes about a second, on a day that has nothing to do with the load. So it meets an "
        f"everyday load, {s(_imposed):.2f} kPa on average and not {_imposed(_lifetime(s)):.2f}. Pairing two "
        f"rare events would raise {PF} from {s(pf_text)} to {pf_text(_lifetime(s))}."
    ),
    controls=["period"],
    hide=_PLAIN,
)


def _pf_from_tests(s: w.State) -> float:
    return _pf(s.given(s(error_settings)))


_TESTS = w.Task(
    "Ten tests",
    w.Number(
        f"Put the b and V of the ten tests into the model, with the button. What is {PF} now?",
        _pf_from_tests,
        format=w.format_probability,
        slips={_pf: "That is with the published b and V. Press the button under the table."},
    ),
    predict=w.Pick(
        lambda s: (
            "The model error is the real resistance divided by the predicted one. So far it has the mean "
            f"b = {s.error_mean:g} and the CoV V = {s.error_cov:g}. Ten tests give b = "
            f"{s(estimated_error).bias:.2f} and V = {s(estimated_error).cov:.3f}. With those, the floor is…"
        ),
        ["Safer", "Less safe"],
        lambda s: "Safer" if s(_pf_from_tests) < s(_pf) else "Less safe",
    ),
    hint="Press the button under the table, and read the headline.",
    why=lambda s: (
        f"The smaller scatter alone would give {pf_text(s.given({'error_cov': s(estimated_error).cov}))}, "
        "but the lower mean outweighs it. With β so low, failure lies near the middle of the distributions, "
        "where means count for more than tails."
    ),
    setup={"tab": "Model error"},
    controls=[USE_TESTS],
)


def _least_steel(s: w.State) -> float:
    return s(bare_floor).required_steel(s(allowed_pf))


def _is_met(s: w.State) -> bool:
    return s(_pf) <= s(allowed_pf)


def _is_wasteful(s: w.State) -> bool:
    return replace(s(teaching_floor), steel=s.tie_steel / _SPARE).margin().pf <= s(allowed_pf)


_STEEL = w.Task(
    "Size the ties",
    w.Goal(
        f"Make the floor meet its target, with at most {100 * (_SPARE - 1):.0f} % more steel than it needs.",
        lambda s: s(_is_met) and not s(_is_wasteful),
        lambda s: {"tie_steel": 20 * math.ceil(s(_least_steel) / 20)},
        slips={_is_wasteful: "The target is met, but with steel to spare. Come back down."},
    ),
    predict=w.Pick.nearest(
        lambda s: (
            f"The target allows {PF} = {s(allowed_pf):.2g}, and the floor has {s(pf_text)}. How much steel "
            "will its ties need, compared with now?"
        ),
        _MORE_STEEL,
        lambda s: s(_least_steel) / s.tie_steel,
    ),
    hint=lambda s: f"{PF} is {s(pf_text)}, and must not exceed {s(allowed_pf):.2g}. Add steel.",
    why=lambda s: (
        f"The least is {math.ceil(s(_least_steel))} mm². Resistance grows in proportion to the steel, but "
        f"the probability falls far faster. β = {s(floor_margin).beta:.1f} is too low for an intact floor. "
        "It is enough here, because the column is so seldom lost."
    ),
    controls=["tie_steel"],
    hide=_PLAIN,
)


def _sagging(s: w.State) -> w.State:
    """With the least ultimate deflection, in steps of 0.1 m, that meets the target."""
    deeper = (s.given({"deflection": round(s.deflection + step / 10, 2)}) for step in range(1, 20))
    return next(case for case in deeper if _is_met(case))


_ACCEPT, _TEST_FIRST = "Yes: the probability is low enough", "Not until tests prove the ties"

_SAG = w.Task(
    "Sag instead of steel?",
    w.Pick(
        lambda s: (
            "A colleague wants to keep the thin ties, and simply allow a deeper drop. Raise δ_{u} until "
            f"{PF} is below {s(allowed_pf):.2g}, and read the verdict. Do you approve that design?"
        ),
        [_ACCEPT, _TEST_FIRST, "No: a deeper drop always lowers the resistance"],
        lambda s: _TEST_FIRST if floor_margin(_sagging(s)).notes else _ACCEPT,
        slips={_ACCEPT: "The figure is low enough. But why does the page call the target undecided?"},
    ),
    hint="The resistance rises with δ_{u}, as the plots show. What must the steel do to get there?",
    why=lambda s: (
        f"δ_{{u}} = {_sagging(s).deflection:g} m gives {pf_text(_sagging(s))}, but only if the ties stretch "
        f"by {100 * teaching_floor(_sagging(s)).strain:.1f} % from end to end. Bars in concrete stretch "
        "mostly at a few cracks, and may break first. A probability covers only the failures that are in "
        "its model."
    ),
    controls=["deflection"],
    hide=_PLAIN,
)

TASKS = (_DROP, _SHAPE, TIE, _LOAD, _TESTS, RISK, _STEEL, _SAG)
