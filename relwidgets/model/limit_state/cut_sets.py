"""Takes a formula apart at its min, max, where, abs, sign and comparisons, into its ways of failing.

Each way is a cut set: expressions without such switches, which must all be at or below zero together.
"""

from collections import deque
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from relwidgets._common.arrays import Values

from . import expression
from .expression import COMPARISON, NEGATE, Apply, Step, Steps, as_margin, is_comparison, joined, value_of

CutSet = tuple[Steps, ...]

_SWITCHES = ("min", "max", "where", "abs", "sign", COMPARISON)
_MOST_SETS = 256
_MOST_STEPS = 40_000  # in all the expressions made on the way
_LONGEST = 10_000  # steps; terms that use each other twice double with each line


class CutSets(NamedTuple):
    """Together they cover the event. Unless `complete`, there were too many, and some still hold switches."""

    sets: list[CutSet]
    complete: bool


def has_switch(steps: Steps) -> bool:
    return any(isinstance(step, Apply) and step.name in _SWITCHES for step in steps)


def opened(steps: Steps, terms: Mapping[str, Steps]) -> tuple[Steps, bool]:
    """The steps with the terms written out that hold a switch, and whether all of those were short enough."""
    written: dict[Step, Steps] = {}
    closed: set[Step] = set()  # the terms that still hide a switch

    def written_out(name: str, own: Steps) -> Steps:
        if not closed.isdisjoint(own):
            closed.add(name)
        if sum(len(written.get(step, (step,))) for step in own) > max(len(own), _LONGEST):
            closed.add(name)
            return own
        return tuple(each for step in own for each in written.get(step, (step,)))

    for name, own in terms.items():
        if has_switch(whole := written_out(name, own)):
            written[name] = whole
    return written_out("", steps), "" not in closed


def cut_sets(steps: Steps, sample: Mapping[str, Values]) -> CutSets:
    """The ways in which the expression is at or below zero. `sample` has arrays for the random variables."""
    done: list[CutSet] = []
    waiting: deque[tuple[CutSet, CutSet]] = deque([((), (steps,))])  # the settled and the open expressions
    work, complete = 0, True
    while waiting:
        settled, unsettled = waiting.popleft()
        if not unsettled:
            done.append(settled or ((-1.0,),))
            continue
        first, rest = unsettled[0], unsettled[1:]
        ways = _ways(first, sample) if work < _MOST_STEPS else None
        work += len(first) + sum(len(part) for way in ways or () for part in way)
        if ways is None or work > _MOST_STEPS or len(done) + len(waiting) + len(ways) > _MOST_SETS:
            complete &= not has_switch(first)
            waiting.appendleft(((*settled, first), rest))
        else:
            waiting.extend((settled, (*way, *rest)) for way in ways)
    return CutSets(list(dict.fromkeys(done)), complete)


def _ways(steps: Steps, sample: Mapping[str, Values]) -> list[CutSet] | None:
    """The alternatives at the outermost switch; None if there is nothing left to take apart."""
    whole = value_of(steps, sample)
    if not np.ndim(whole):
        return [()] if whole <= 0 else []
    ends = [i + 1 for i, step in enumerate(steps) if isinstance(step, Apply) and step.name in _SWITCHES]
    if not ends:
        return None
    switch = steps[expression.start_of(steps, ends[-1]) : ends[-1]]
    first, *others = expression.split_at(steps, switch)  # a term that is written twice switches once

    def having(part: Steps) -> Steps:
        return (*first, *(step for other in others for step in (*part, *other)))

    if not np.ndim(value := value_of(switch, sample)):
        return [(having((float(value),)),)]
    last, operands = switch[-1], expression.operands_of(switch)
    assert isinstance(last, Apply)
    if last.name in ("min", "max", "abs"):
        branches = [having(part) for part in (operands if last.arity > 1 else _both_signs(operands[0]))]
        # Where the switch takes the safest branch, all must fail; otherwise any one of them may do.
        gaps = np.array([whole - value_of(branch, sample) for branch in branches])
        all_needed = (gaps > 0).any() and not (gaps < 0).any()
        return [tuple(branches)] if all_needed else [(branch,) for branch in branches]
    if last.name == "sign":
        negative, positive = _both_signs(operands[0])
        return [(positive, having((1.0,))), (negative, having((-1.0,)))]
    condition, then, otherwise = operands if last.name == "where" else (switch, (1.0,), (0.0,))
    margin = as_margin(condition) if is_comparison(condition[-1]) else _nonzero(condition)
    return [((*margin, NEGATE), having(then)), (margin, having(otherwise))]


def _both_signs(steps: Steps) -> list[Steps]:
    return [steps, (*steps, NEGATE)]


def _nonzero(steps: Steps) -> Steps:
    return joined("-", joined("abs", steps), (1e-12,))
