"""The load-combination lesson's tasks."""

from bisect import bisect_left
from collections.abc import Callable

from relwidgets import widgets as w
from relwidgets.engineering.probability import pf_from_beta

from .by_hand import MEAN_LOAD, PSI
from .rules import RULES, rule_betas
from .state import beta, life, loads, peaks, rules, target

_LIVES, _STAYS = range(1, 11), (1, 5, 25)
_SPARE = 0.1  # on β, before a design counts as wasteful
_fixed = w.format_fixed


def _shortfall(s: w.State) -> float:
    imposed, snow, together = s(peaks)
    return imposed + snow - together


def _meetings(s: w.State) -> int:
    return sum(s.given({"life": number})(_shortfall) == 0 for number in _LIVES)


def _errors(s: w.State) -> dict[str, list[float]]:
    """By how much each rule's β is too high, for a short, a usual and a long stay."""
    cases = [s.given({"interval": stay}) for stay in _STAYS]
    return {rule: [case(rule_betas)[rule] - case(beta) for case in cases] for rule in RULES}


def _closest(s: w.State) -> str:
    return min(RULES, key=lambda rule: max(map(abs, s(_errors)[rule])))


def _growth(s: w.State) -> float:
    return pf_from_beta(s.given({"years": 50})(beta)) / pf_from_beta(s.given({"years": 1})(beta))


def _least_resistance(s: w.State, by: Callable[[w.State], float] = beta) -> int:
    def passes(kilonewtons: int) -> bool:
        return bool(w.reaches(s.given({"resistance": kilonewtons})(by), s(target)))

    return bisect_left(range(512), True, lo=1, key=passes)


def _by_maxima(s: w.State) -> float:
    return s(rules).maxima


def _wasteful(s: w.State) -> bool:
    return not w.reaches(s(target) + _SPARE, s(beta))


TASKS = [
    w.Task(
        "Three peaks",
        w.Number(
            "The floor's load changes with each tenant, and the snow with each winter. Move through the "
            "years to each of the three peaks. Add the peak of Q to that of S. How much smaller is the "
            "greatest force that the column really carries?",
            _shortfall,
            unit="kN",
            within=1.5,
            format=lambda value: _fixed(value, 0),
            slips={lambda s: s(peaks)[2]: "That is the greatest force. Take it from the two peaks' sum."},
        ),
        hint="The three peaks stand above the plot. Add those of Q and of S, and take away that of Q + S.",
        why=lambda s: (
            f"The worst snow fell in year {s(life)[1].argmax() + 1}, and the heaviest tenant came in year "
            f"{s(life)[0].argmax() + 1}. The peaks missed each other, so the column never carried "
            f"{sum(map(round, s(peaks)[:2]))} kN. The maximum of a sum seldom reaches the sum of the maxima."
        ),
        controls=["year"],
        conceal=["both peaks added"],
    ),
    w.Task(
        "Do the peaks ever meet?",
        w.Number(
            f"Step through the random lives from 1 to {_LIVES[-1]}. In how many does the worst snow come "
            "during the heaviest tenancy, so that Q + S touches the dashed line?",
            _meetings,
            unit=f"of {len(_LIVES)}",
            tolerance=0,
        ),
        predict=w.Pick.between(
            "That was one possible life of the building. How often will the two peaks meet in others?",
            ["Never", "Now and then", "In most lives"],
            _meetings,
            (0, len(_LIVES) / 2),
        ),
        hint="Use the arrow keys. The peaks meet if the snow's dot lies within the highest step of Q.",
        why=lambda s: (
            f"The worst winter may come in any of the {s(loads)['Q'].count(s.years)} tenancies, "
            f"so in the long run the peaks meet in 1 life of {s(loads)['Q'].count(s.years)}. A designer who "
            "adds both maxima assumes that they always do."
        ),
        controls=["life"],
    ),
    MEAN_LOAD,
    w.Task(
        "Which rule holds?",
        w.Pick(
            "Try tenancies of {}, {} and {} years. Which rule keeps closest to the exact β?".format(*_STAYS),
            RULES,
            _closest,
            slips={
                RULES[0]: "It is always safe, but see how far off it is for a short tenancy.",
                RULES[2]: f"It gives the heaviest tenant just one winter. Look again at {_STAYS[1]} years.",
            },
        ),
        predict=w.Pick(
            "The rule “Both maxima” assumes that the two peaks meet. If each tenant stays longer, what "
            "happens to its error in β?",
            ["It grows", "It shrinks"],
            lambda s: "It shrinks" if s(_errors)[RULES[0]][-1] > s(_errors)[RULES[0]][0] else "It grows",
        ),
        hint="Watch how far each rule's number lies from the upright line.",
        why=lambda s: (
            f"For these three, Turkstra's β is within {_fixed(max(*s(_errors)[RULES[1]], 0.01))} of the "
            f"exact one. “Both maxima” is up to {_fixed(-min(s(_errors)[RULES[0]]))} too low, most for "
            "short tenancies, when the peaks seldom meet. “Point in time” is up to "
            f"{_fixed(max(s(_errors)[RULES[2]]))} too high, which is unsafe."
        ),
        setup={"tab": "Combination rules"},
        controls=["interval"],
        hide=["table"],
    ),
    PSI,
    w.Task(
        "One year or fifty",
        w.Number(
            "Read p_{f} over 1 year and over 50 years. How many times as large is the second?",
            _growth,
            unit="times",
            tolerance=0.08,
            format=lambda value: _fixed(value, 0),
            slips={lambda s: 50: "That would hold if each year were a fresh trial. Read both p_{f}."},
        ),
        predict=w.Pick.between(
            "Over 50 years, how will the probability of failure compare with that of the first year?",
            ["Less than 50 times as large", "50 times as large", "More than 50 times as large"],
            _growth,
            (48, 52),
        ),
        hint="Set each reference period in turn, note p_{f} with its power of ten, and divide.",
        why=lambda s: (
            f"Fifty years bring 50 winters, but only {s(loads)['Q'].count(50)} tenants and one column. So "
            "the years are not independent trials, and the exact β falls more slowly than the dotted curve. "
            "A β means nothing without its reference period."
        ),
        setup={"tab": "Reference period", "years": 1},
        controls=["years"],
        conceal=["if the years were independent"],
    ),
    w.Task(
        "Size the column",
        w.Goal(
            lambda s: (
                f"Make the column as light as the target allows: the exact β must reach {_fixed(s(target))}, "
                f"and stay within {_SPARE} of it."
            ),
            lambda s: bool(w.reaches(s(beta), s(target))) and not s(_wasteful),
            lambda s: {"resistance": _least_resistance(s)},
            slips={_wasteful: "It passes, with steel to spare. Lower the resistance."},
        ),
        predict=w.Pick.between(
            "You will size the column by the exact β. Another designer adds both maxima. How much stronger "
            "must that column be?",
            ["By less than 15 %", "By 15 to 40 %", "By more than 40 %"],
            lambda s: s(_least_resistance, _by_maxima) / s(_least_resistance),
            (1.15, 1.4),
        ),
        hint="It misses the target. Raise the resistance until the headline says that it is met.",
        why=lambda s: (
            f"Your column has {s.resistance:g} kN. Adding both maxima asks for "
            f"{s(_least_resistance, _by_maxima)} kN, to carry a meeting of peaks that seldom happens. A "
            "code's factor ψ_{0} is there to avoid that waste."
        ),
        setup={"tab": "Combination rules"},
        controls=["resistance"],
        hide=["table"],
    ),
]
