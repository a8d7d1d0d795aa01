"""The ways in which a problem that can be solved may still not be the one that was meant."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import misspelt
from relwidgets._common.formats import format_number

from .correlation import Pairs
from .distributions.conditional import Conditional
from .distributions.wrapper import innermost
from .limit_state.expression import Apply, is_comparison
from .limit_state.formula import Formula
from .limit_state.function import Function
from .limit_state.operations import FUNCTIONS
from .limit_state.outline import reached
from .limit_state.tokens import tokens_of, without_comments
from .space import Space

CONDITION = "The formula was read as the condition that must hold: failure is where it is false."
PERCENT_FROM = 5  # a CoV of 500 % is far rarer than one of 5 % typed as 5
_DEGREES = ("°", "deg", "degree", "degrees")
_SECOND_HALF = re.compile(r"[0-9]+([eE][+-]?[0-9]+)?|[0-9]{3}\.[0-9]*")


def doubts_about(
    space: Space, correlation: Pairs, units: Mapping[str, str], variables: Mapping[str, object]
) -> Iterator[Doubt]:
    """`variables` are as they were typed, with the formulas that the space has already made numbers of."""
    g = space.limit_state
    if isinstance(g, Formula):
        yield from _in_formula(g, space, units)
        if not g.modes:
            yield from _inverted_condition(g, space)
        for name in g.modes:
            yield from (Doubt(f"{name}: {doubt}") for doubt in _inverted_condition(g.mode(name), space))
    else:
        yield from _defaults_in_place_of_variables(g, space)
    relevant = space.used | {name for pair in correlation for name in pair}
    for name, law in space.laws.items():
        if name in relevant:
            yield from (Doubt(f"{name}: {doubt}") for doubt in law.doubts)
            if isinstance(typed := variables[name], Conditional):
                doubts = (doubt for each in typed.formulas for doubt in _in_formula(each, space, units))
                yield from (Doubt(f"{name}: {doubt}") for doubt in doubts)
            if (inner := innermost(law)).given == "cov" and np.all(inner.spread >= PERCENT_FROM):
                cov = float(np.min(inner.spread))
                yield Doubt(
                    f"{name}: a CoV of {cov:g} is {100 * cov:g} %. For {cov:g} %, give {cov / 100:g}; "
                    "if the spread really is so wide, give it as a std."
                )


def _in_formula(formula: Formula, space: Space, units: Mapping[str, str]) -> Iterator[Doubt]:
    """What can be misread in any formula, a parameter's too."""
    yield from _split_numbers(formula)
    yield from _cut_off_powers(formula)
    yield from _called_variables(formula, space)
    yield from _angles(formula, space, units)
    yield from _unused_terms(formula)


def _split_numbers(formula: Formula) -> Iterator[Doubt]:
    """A comma or a raised point between digits, where reading them as one number is a valid formula too."""
    if not re.search("[0-9][,·⋅][0-9]", formula.text):
        return
    spare_commas = {
        comma
        for call in formula.calls
        if len(call.commas) >= FUNCTIONS[call.name][1]
        for comma in call.commas
    }
    tokens = tokens_of(without_comments(formula.text))
    for left, mark, right in zip(tokens, tokens[1:], tokens[2:], strict=False):
        typed = formula.text[left.position : right.position + len(right.text)]
        if not left.text.isdecimal() or not _SECOND_HALF.fullmatch(right.text) or len(typed.split()) > 1:
            continue
        if mark.position in spare_commas or (mark.text == "," and re.match("0[0-9]", right.text)):
            yield Doubt(
                f"The comma in {typed} was read as separating two arguments. If that is one number, write it "
                "with a decimal point or without the comma; if not, put a space after the comma."
            )
        elif formula.text[mark.position] in "·⋅" and (right.text != "10" or left.text == "0"):
            yield Doubt(f"The dot in {typed} was read as times. Write a decimal point or a * in its place.")


def _cut_off_powers(formula: Formula) -> Iterator[Doubt]:
    """Nobody raises to the power 1 and then divides."""
    for power in re.finditer(r"(?:\^|\*\*)\s*1\s*/\s*([0-9]+)", without_comments(formula.text)):
        yield Doubt(
            f"{power[0]} was read as the power 1, and then a division by {power[1]}. "
            f"For a root, write ^(1/{power[1]})."
        )


def _called_variables(formula: Formula, space: Space) -> Iterator[Doubt]:
    for name in {call.name: None for call in formula.calls}:
        if name in space.laws | space.constants and name not in {*formula.names, *space.used}:
            yield Doubt(
                f"{name}(…) was read as the function, so the variable {name} is unused. "
                f"To multiply by it, write {name}*(…); otherwise rename it."
            )


def _angles(formula: Formula, space: Space, units: Mapping[str, str]) -> Iterator[Doubt]:
    """An angle that no factor converts, and that is more than a full turn or is labelled as degrees."""
    for call in formula.calls:
        if call.name not in ("sin", "cos", "tan"):
            continue
        names = reached(call.arguments, formula.term_steps)
        sources = [call.inside, *(line.source for line in formula.lines[:-1] if line.name in names)]
        if any(re.search(r"[*×·⋅(]|\bpi\b", source) for source in sources):
            continue
        argument = replace(formula, definitions=formula.term_steps).having(call.arguments)
        is_divided = any(isinstance(step, Apply) and step.name == "/" for step in argument.all_steps())
        medians = space.x_of_u(np.zeros((len(space.laws), *[1] * len(space.shape))))
        with np.errstate(all="ignore"):
            angle = float(np.min(np.abs(argument(space.constants | medians))))
        labelled = any(units.get(name, "").strip().lower() in _DEGREES for name in names)
        if 2 * math.pi + 0.01 < angle <= 360 or (labelled and not is_divided):
            inside = " ".join(call.inside.split())[:60]
            yield Doubt(
                f"The angle in {call.name}({inside}) was read as about {format_number(angle, 3)} radians. "
                f"For degrees, write {call.name}(radians({inside})); for radians, {call.name}(1*({inside}))."
            )


def _unused_terms(formula: Formula) -> Iterator[Doubt]:
    """Any of them may be a forgotten load or mode, but for a ratio of two things in use, such as M/MR."""
    if not formula.terms:
        return
    *terms, last = formula.lines
    needed, mentioned = reached(last.steps, formula.term_steps), {s for line in terms for s in line.steps}
    for line in terms:
        *operands, final = line.steps
        is_ratio = isinstance(final, Apply) and final.name == "/" and all(s in needed for s in operands)
        if not (line.name in needed or line.name in mentioned or line.is_shown or is_ratio):
            yield Doubt(
                f"The last line does not use the term {line.name}, so it has no effect on β. Use it or "
                "remove it; if it is there only to be shown, end its line with # shown."
            )


def _inverted_condition(formula: Formula, space: Space) -> Iterator[Doubt]:
    """Books state the event of failure as often as the requirement."""
    if not formula.is_condition and not any(map(is_comparison, formula.all_steps())):
        return
    n, batch = len(space.laws), [1] * len(space.shape)
    nudge = 0.01 * np.sin(np.arange(1, n + 1))  # in no direction of symmetry
    g = replace(space, limit_state=formula).g_of_u(np.outer(nudge, [0, 1, -1]).reshape(n, 3, *batch))
    if formula.is_condition and np.all(np.atleast_1d(g)[0] <= 0):
        yield Doubt(
            "The formula was read as the condition that must hold, but it is false at the medians. If it "
            "describes failure, turn its sign round; or write a margin, such as resistance - load."
        )
    elif not formula.is_condition and np.all(g == 0):
        yield Doubt(
            "g is exactly 0 around the medians, which counts as failure: a comparison gives 0 where it is "
            "false. Write a margin that is positive where the structure is safe."
        )


def _defaults_in_place_of_variables(function: Function, space: Space) -> Iterator[Doubt]:
    unused = [name for name in space.laws | space.constants if name not in space.used]
    for argument in function.left_at_default:
        if (name := misspelt(argument, unused)) is not None:
            yield Doubt(
                f"The function's argument {argument} keeps its default, and the variable {name} is unused. "
                "If they are the same thing, give them the same name."
            )
