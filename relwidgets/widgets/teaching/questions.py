"""The three ways to answer a task: by a choice, by a number, or by reaching a state."""

import math
import re
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

from relwidgets._common.checks import within
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.formats import format_number, parse_number
from relwidgets.widgets.runtime import State, flat, resolve

Text = str | Callable[[State], str]
Measure = Callable[[State], float]
Slips = Mapping[str, Text]
_RAISED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹−", "-+0123456789-")
_TIMES_TEN = re.compile(r"\s*[×x*·]\s*10\s*(?:\^|\*\*|(?=[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]))\s*\(?([^()]+)\)?$")
_OTHER_UNITS = (100, 1000, 10**6)


class Mark(NamedTuple):
    is_right: bool
    hint: str = ""  # of a known slip


@dataclass(frozen=True, eq=False)
class Pick:
    """A question that is answered by a choice. It also serves as a task's prediction.

    `Pick.nearest`, `Pick.between` and `Pick.where` make one that finds its right option from the model.

    Parameters
    ----------
    text : str or callable
        The question, or a function of the task's case that gives it.
    options : sequence of str
        Two or more.
    right : str or callable
        The right option or, better, a function of the task's case that finds it.
    slips : mapping, optional
        For a wrong option, its own hint.
    """

    text: Text
    options: Sequence[str]
    right: Text
    _: KW_ONLY
    slips: Mapping[str, Text] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if isinstance(self.options, str) or not 2 <= len(set(self.options)) == len(self.options):
            raise InputError(
                f"A Pick needs a list of two or more different options, not {self.options!r:.60}."
            )
        for option in [*self.slips, *([] if callable(self.right) else [self.right])]:
            self._known(option)

    @classmethod
    def nearest(
        cls, text: Text, options: Mapping[str, float], value: Measure, *, slips: Slips | None = None
    ) -> "Pick":
        """A choice among magnitudes. The one that is nearest to a value, by their ratio, is right.

        Parameters
        ----------
        text, slips
            As for any `Pick`.
        options : mapping
            The positive number for which each option stands, as in {"Twice": 2, "Ten times": 10}.
        value : callable
            `value(s)` gives the true, positive number for the task's case.
        """
        _require_functions("A Pick's value", value)
        if not isinstance(options, Mapping) or not all(0 < size < math.inf for size in options.values()):
            raise InputError("Pick.nearest needs a positive number for each option, as in {'Twice': 2}.")

        def right(s: State) -> str:
            size = _measured(s, value, above=0)
            return min(options, key=lambda option: abs(math.log(options[option] / size)))

        return cls(text, list(options), right, slips=slips or {})

    @classmethod
    def between(
        cls,
        text: Text,
        options: Sequence[str],
        value: Measure,
        edges: Sequence[float],
        *,
        slips: Slips | None = None,
    ) -> "Pick":
        """A choice among ranges of a value, or among the ways in which it may change.

        For "It falls", "It stays" and "It rises", let the value be the change, and the edges (-0.01, 0.01).

        Parameters
        ----------
        text, slips
            As for any `Pick`.
        options : sequence of str
            From the lowest range to the highest.
        value : callable
            `value(s)` gives the number for the task's case.
        edges : sequence of float
            Where each option but the last ends, rising. An edge belongs to the option below it.
        """
        _require_functions("A Pick's value", value)
        if len(edges) != len(options) - 1 or list(edges) != sorted(set(edges)):
            raise InputError(
                f"{len(options)} options need {len(options) - 1} rising edges, not {edges!r:.60}."
            )
        return cls(
            text, options, lambda s: options[bisect_left(edges, _measured(s, value))], slips=slips or {}
        )

    @classmethod
    def where(
        cls,
        text: Text,
        options: Mapping[str, Callable[[State], object] | bool],
        *,
        slips: Slips | None = None,
    ) -> "Pick":
        """A choice among statements, each beside the condition under which it is right.

        A case in which none is right, or several are, is refused.

        Parameters
        ----------
        text, slips
            As for any `Pick`.
        options : mapping
            For each option, a function of the task's case that says whether it holds. False marks one that
            never does, and True the one that is right if no other is.
        """
        if not isinstance(options, Mapping):
            raise InputError(
                "Pick.where needs a condition for each option, as in {'Yes': lambda s: s.n > 2}."
            )
        _require_functions("An option's condition", *(c for c in options.values() if not isinstance(c, bool)))

        def right(s: State) -> str:
            held = [option for option, holds in options.items() if callable(holds) and s(holds)]
            held = held or [option for option, holds in options.items() if holds is True]
            if len(held) != 1:
                raise InputError(f"One option must be right, but in this case {len(held)} are: {held}.")
            return held[0]

        return cls(text, list(options), right, slips=slips or {})

    def _known(self, option: object) -> str:
        if not isinstance(option, str) or option not in self.options:
            raise InputError(f"{option!r:.60} is none of the options. {suggestion(option, self.options)}")
        return option

    def _told(self, s: State) -> str:
        return self._known(resolve(self.right, s))

    def _mark(self, s: State, answer: object) -> Mark:
        option = self._known(answer)
        return Mark(True) if option == self._told(s) else Mark(False, resolve(self.slips.get(option, ""), s))


@dataclass(frozen=True, eq=False)
class Number:
    """A question that is answered by a number, such as 2.6, 2,6, 4.3e-3 or 4.3 × 10^-3.

    A wrong sign, a wrong unit and a near miss get their own hints without being listed.

    Parameters
    ----------
    text : str or callable
        The question, or a function of the task's case that gives it.
    value : callable
        `value(s)` gives the answer for the task's case.
    unit : str
        Stands beside the box.
    tolerance, within : float
        An answer may be off by this share of the value or by this amount, whichever is more.
    format : callable
        Turns the answer into text.
    slips : mapping, optional
        For a function that gives the number to which a known slip leads, its hint.
    working : callable, optional
        `working(s)` lists the steps of a calculation by hand. They follow the answer on the page, and
        make up the worked solution of a problem sheet.
    """

    text: Text
    value: Callable[[State], float]
    _: KW_ONLY
    unit: str = ""
    tolerance: float = 0.02
    within: float = 0.0
    format: Callable[[float], str] = format_number
    slips: Mapping[Callable[[State], float], Text] = field(default_factory=dict)
    working: Callable[[State], Sequence[str]] | None = None

    def __post_init__(self) -> None:
        within(self.tolerance, "The tolerance", 0, 1)
        within(self.within, "The argument within", 0, math.inf)
        _require_functions("A Number's value, and each key of its slips,", self.value, *self.slips)

    def _right(self, s: State) -> float:
        value = float(s(self.value))
        if not math.isfinite(value):
            raise InputError(f"This task has no answer: its function gives {value}.")
        return value

    def _leeway(self, value: float) -> float:
        return max(self.tolerance * abs(value), self.within) + 1e-9 * abs(value)

    def _told(self, s: State) -> str:
        return f"{self.format(self._right(s))} {self.unit}".strip()

    def _mark(self, s: State, answer: object) -> Mark:
        right = self._right(s)
        typed = str(answer).strip().removesuffix(flat(self.unit)).strip()
        if not typed:
            raise InputError("Type a number first.")
        given = parse_number(
            _TIMES_TEN.sub(lambda power: f"e{power[1].translate(_RAISED)}", typed[:101]),
            replacing=right if isinstance(answer, str) and "," in typed else None,
        )

        def is_near(value: float, times: float = 1) -> bool:
            return math.isfinite(value) and abs(given - value) <= times * self._leeway(value)

        if is_near(right):
            return Mark(True)
        for slip, hint in self.slips.items():
            if is_near(s(slip)):
                return Mark(False, resolve(hint, s))
        if is_near(-right):
            return Mark(False, "The size is right. Check the sign.")
        for factor in _OTHER_UNITS:
            if (
                min(abs(given * factor - right), abs(given / factor - right))
                <= self._leeway(right)
                < abs(right)
            ):
                return Mark(False, f"You are off by a factor of {factor:,}. Check the units.")
        return Mark(
            False, "Close. Read it more exactly, or keep more digits on the way." * is_near(right, 2.5)
        )


@dataclass(frozen=True, eq=False)
class Goal:
    """A question that is answered with the controls, such as "Make the beam pass."

    Parameters
    ----------
    text : str or callable
        The demand, or a function of the task's case that gives it.
    reached : callable
        `reached(s)` says whether the page, as the student has set it, meets the demand.
    solution : callable
        `solution(s)` gives values by key that meet it, from the task's case. "Show the answer" sets them.
    slips : mapping, optional
        For a function that tells a known slip from the page as the student has set it, its hint.
    """

    text: Text
    reached: Callable[[State], bool]
    solution: Callable[[State], Mapping[str, Any]]
    _: KW_ONLY
    slips: Mapping[Callable[[State], bool], Text] = field(default_factory=dict)

    def __post_init__(self) -> None:
        what = "A Goal's reached and solution, and each key of its slips,"
        _require_functions(what, self.reached, self.solution, *self.slips)

    def _told(self, s: State) -> str:
        return ""

    def _mark(self, s: State, answer: object) -> Mark:
        if s(self.reached):
            return Mark(True)
        return Mark(False, next((resolve(hint, s) for slip, hint in self.slips.items() if s(slip)), ""))


def _measured(s: State, value: Measure, above: float | None = None) -> float:
    number = float(s(value))
    if math.isnan(number) or (above is not None and not above < number < math.inf):
        raise InputError(f"This task has no answer: its function gives {number}.")
    return number


def _require_functions(what: str, *given: object) -> None:
    for thing in given:
        if not callable(thing):
            raise InputError(f"{what} must be a function of the state, as in lambda s: {thing!r:.40}.")
