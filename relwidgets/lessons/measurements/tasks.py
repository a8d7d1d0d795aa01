"""The lesson's tasks, from reading a probability paper to sizing a roof on a short record."""

import numpy as np

from relwidgets import widgets as w

from . import state as case
from .by_hand import BY_MOMENTS, FEW_TESTS, ONCE_IN_FIFTY
from .record import LOWER_ROW, OTHERS, ROOF, TRUTH
from .tails import p_values
from .verdict import INTERVAL

_SPREADS = {"± 0.02": 0.02, "± 0.1": 0.1, "± 0.6": 0.6, "± 2": 2}
_DIGITS = {"Both decimals": 0.005, "The first decimal": 0.05, "Neither decimal": 0.5}
_EXTRAS = {"About 3 %": 0.03, "About 35 %": 0.35, "About 100 %": 1}
_LENGTHS = {"45 winters": 45, "60 winters": 60, "120 winters": 120, "200 winters": 200}
_GAPS = {"About 0.1": 0.1, "About 0.5": 0.5, "About 1": 1, "About 3": 3}
_FIRST_WINTERS, _SPARE = 30, 0.15  # the second is the β that a design may have in hand


def _spread(s: w.State) -> float:
    return float(np.ptp(s(case.scatter))) / 2


def _spread_left(s: w.State) -> float:
    return s(_spread) / _spread(s.given({"winters": _FIRST_WINTERS}))


def _halving_length(s: w.State) -> int:
    return next(n for n in range(70, 300, 10) if _spread_left(s.given({"winters": n})) <= 0.5)


def _betas(s: w.State) -> dict[str, float]:
    return {family: s(case.roof, family).beta for family in case.FAMILIES}


def _safest(s: w.State) -> str:
    return max(case.FAMILIES, key=s(_betas).__getitem__)


def _closest(s: w.State) -> str:
    return min(case.FAMILIES, key=lambda family: s(case.fit_of, family).aic)


def _is_assured(s: w.State, spare: float = 0) -> bool:
    return bool(w.reaches(s(case.interval)[0], s.target + spare))


def _needed(s: w.State) -> float:
    return next(R for R in range(450, 710, 10) if _is_assured(s.given({"resistance": R})))


_PAPER = w.Task(
    "The 50-year snow",
    w.Number(
        lambda s: (
            f"Each dot is the largest snow load of one of {s.winters} winters, in rising order. The "
            "line is a Gumbel distribution fitted to them. Read from the line: which load is exceeded "
            f"once in {s.period} years, on average?"
        ),
        case.level,
        unit="kg/m²",
        tolerance=0.05,
        format=lambda load: f"{load:.0f}",
        slips={lambda s: s(case.record).max(): "That is the dot of the worst winter. Read the line."},
    ),
    hint="Go up the dashed line of the return period T until you meet the fit, then left to the axis.",
    why=lambda s: (
        f"No winter of the record brought so much: the worst had {s(case.record).max():.0f} kg/m². The "
        "fitted line takes us beyond the data. To find β, we must trust it as far as R, near "
        f"{s.resistance:g} kg/m²."
    ),
    controls=["period", "resistance"],
    hide=[OTHERS, TRUTH, LOWER_ROW],
    conceal=["return value"],
)

_ANOTHER = w.Task(
    "Another thirty winters",
    w.Pick.nearest(
        "Draw ten more records. The climate and the roof stay the same; only the luck of the winters "
        "changes. How widely does β scatter about its middle value, for nine records in ten?",
        _SPREADS,
        _spread,
    ),
    predict=w.Pick.nearest(
        lambda s: (
            f"This record gives β = {w.format_fixed(s(case.roof, s.family).beta)}. Now take "
            f"{s.winters} other winters of the same climate. Which decimals of β can you expect to stay?"
        ),
        _DIGITS,
        _spread,
    ),
    hint="Note the lowest and the highest β of ten records, and take half of the difference.",
    why=lambda s: (
        f"The true β is {s(case.true_beta):.1f}, yet correct fits give from {s(case.scatter)[0]:.1f} to "
        f"{s(case.scatter)[1]:.1f}. This is statistical uncertainty. The lines agree where the data are, and "
        "fan out towards the rare loads that break a roof."
    ),
    controls=[case.DRAW, "record"],
    hide=[ROOF, LOWER_ROW],
    conceal=[OTHERS, TRUTH, INTERVAL],
)

_LONGER = w.Task(
    "Halve the scatter",
    w.Goal(
        lambda s: (
            f"With {s.winters} winters, the range of β above the right plot is {2 * s(_spread):.1f} wide. "
            "Add winters until it is half as wide, and stop there."
        ),
        lambda s: 0.45 <= s(_spread_left) <= 0.52,
        lambda s: {"winters": s(_halving_length)},
        slips={lambda s: s(_spread_left) < 0.45: "That is narrower than asked. Fewer winters will do."},
    ),
    predict=w.Pick.nearest(
        lambda s: f"β scatters widely with {s.winters} winters. How many will halve that scatter?",
        _LENGTHS,
        _halving_length,
    ),
    hint=lambda s: f"The range is now {100 * s(_spread_left):.0f} % of the first. Add winters.",
    why=lambda s: (
        f"It took {s.winters} winters. Statistical uncertainty shrinks about as 1/√n, so half the scatter "
        "needs some four times the data. Few stations have measured so long, so codes combine the "
        "records of a whole region."
    ),
    controls=["winters", case.DRAW],
    hide=[ROOF, LOWER_ROW],
)

_TAILS = w.Task(
    "One roof, four fits",
    w.Pick(
        "All four distributions suit this record. Follow their tails out to the roof's resistance. "
        "Which one makes the roof look safest?",
        case.FAMILIES,
        _safest,
    ),
    predict=w.Pick.nearest(
        lambda s: (
            f"Four distributions are fitted to the same {s.winters} winters. The test of fit rejects "
            f"{sum(p < 0.05 for p in s(p_values)) or 'none'} of them. By how much will the highest and the "
            "lowest β differ?"
        ),
        _GAPS,
        lambda s: float(np.ptp(list(s(_betas).values()))),
    ),
    hint="The lower a curve lies near the mean R, the smaller it makes the chance of so much snow.",
    why=lambda s: (
        f"β runs from {min(s(_betas).values()):.1f} to {max(s(_betas).values()):.1f}. The {_closest(s)} "
        "fit is the closest (lowest AIC), though the true snow is Gumbel. So a short record cannot choose "
        "the tail. We choose it by theory: the largest of many loads tends to an extreme-value distribution."
    ),
    setup={"tab": "Tails"},
    controls=[case.DRAW],
    conceal=["headline", "β"],
)

_DECIDE = w.Task(
    "Size the roof",
    w.Goal(
        lambda s: (
            f"These {s.winters} winters are all you have. Strengthen the roof until the headline says that "
            f"the annual target of {s.target:g} is met, even at the low end of β's interval. Do not overdo "
            "it."
        ),
        lambda s: _is_assured(s) and not _is_assured(s, _SPARE),
        lambda s: {"resistance": s(_needed)},
        slips={
            _is_assured: "That is safe, but wasteful. Come down until the interval just clears the target.",
            lambda s: w.reaches(s(case.roof, s.family).beta, s.target): (
                "The fitted β reaches the target, but the true one may well be lower. Watch the interval."
            ),
        },
    ),
    predict=w.Pick.nearest(
        lambda s: (
            f"The fit gives β = {w.format_fixed(s(case.roof, s.family).beta)}, just short of {s.target:g}. "
            "How much more resistance will make you confident of the target?"
        ),
        _EXTRAS,
        lambda s: s(_needed) / s.resistance - 1,
    ),
    hint="Raise the mean of R, let the slider rest, and read the interval under the headline.",
    why=lambda s: (
        f"You chose {s.resistance:g} kg/m², for which the true β is {s(case.true_beta):.1f}. But an engineer "
        "never sees the true β. The extra strength is the price of a short record, and more data could win "
        "some of it back."
    ),
    controls=["resistance"],
    hide=[OTHERS, TRUTH, LOWER_ROW],
)

TASKS = [_PAPER, BY_MOMENTS, ONCE_IN_FIFTY, _ANOTHER, _LONGER, _TAILS, FEW_TESTS, _DECIDE]
