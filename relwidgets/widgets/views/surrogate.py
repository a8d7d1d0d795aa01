"""What a page or a report says where a surrogate stands in for g."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_exact
from relwidgets.model.limit_state.stand_in import StandIn
from relwidgets.model.solving import stand_in_of
from relwidgets.widgets.layout import Area
from relwidgets.widgets.runtime import Part, State

from .readouts import Message, Metric, Note
from .reliability import ProblemOf, Reliability, check_of, doubts_of

LEARN = "Learn here"  # how the button begins


class SurrogateReliability(Reliability):
    """The same headline. On a surrogate its verdict says so, before anything folds away."""

    def metrics(self, s: State) -> list[Metric]:
        """FORM's β may be a wild guess, so it says nothing on the target before the surrogate is judged."""
        metrics, check = super().metrics(s), s.slow(check_of, self._problem, stale="drop")
        if stand_in_of(s(self._problem)) is None or check is not None:
            return metrics
        return [
            each if each.symbol else Metric("", "Target undecided", "not yet checked") for each in metrics
        ]

    def verdict(self, s: State) -> Message:
        message, stand_in = super().verdict(s), stand_in_of(s(self._problem))
        if stand_in is None:
            return message
        basis, check = stand_in.notes[-1], s.slow(check_of, self._problem, stale="drop")
        if check is None and not s(doubts_of, self._problem):
            return replace(message, details=[f"{basis} Whether that holds here is judged at rest."])
        first, *others = [detail for detail in message.details if detail != basis] or [""]
        if check is None or check.established or s(doubts_of, self._problem):
            return replace(message, details=[f"{first} {basis}", *others])
        guess = f"β is only a guess, from {stand_in.calls} calls of g. {first}"
        return Message("The surrogate has not learnt this region.", [guess, *others], "warn")


def moved_constants(s: State, stand_in: StandIn) -> Message | None:
    """In the place of all results, where the surrogate could only ignore a slider."""
    moved = {name: value for name, value in stand_in.fixed.items() if s[name] != value}
    if not moved:
        return None
    now, then = (
        ", ".join(f"{name} = {format_exact(values[name])}" for name in moved) for values in (s, moved)
    )
    cure = f"All {stand_in.calls} calls of g were made at {then}. Go back, or press “{LEARN}”."
    return Message(f"The surrogate has learnt nothing for {now}.", [cure], "warn")


def cannot_vary(s: State, problem: ProblemOf, key: str) -> Message | None:
    """Why there is no curve over the parameter `s[key]`, and no design value for it."""
    name, stand_in = s[key], stand_in_of(s(problem))
    if stand_in is None or name not in stand_in.fixed:
        return None
    only = f"The surrogate knows g only at {name} = {format_exact(stand_in.fixed[name])}."
    return Message(only, [f"To vary {name}, give it another value and press “{LEARN}”."], "warn")


def where_varied(problem: ProblemOf, key: str, *parts: Part) -> list[Part]:
    """These parts, unless they would vary a constant that the surrogate knows at one value only."""
    why_not = partial(cannot_vary, problem=problem, key=key)

    def is_barred(s: State) -> bool:
        with suppress(InputError):  # the parts show it
            return bool(s(why_not))
        return False

    return [Area("rw-column rw-page", parts, lambda s: not s(is_barred)), Note(why_not, visible=is_barred)]
