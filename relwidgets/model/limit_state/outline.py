"""Reads all the lines of a formula, and checks that they fit together."""

from collections.abc import Iterable, Mapping

from relwidgets._common.errors import misspelt

from . import hints
from .expression import Step, Steps
from .parser import Line, Parser
from .statements import Statement, statements_of
from .tokens import FormulaError, place_of, refuse, without_comments

MAX_LENGTH = 10_000
MAX_TERMS = 200  # each holds an array while g is evaluated


def read_lines(text: str) -> tuple[Line, ...]:
    """The terms in their order, and then the last line."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"The formula has {len(text):,} characters. The limit is {MAX_LENGTH:,}.")
    code = without_comments(text)
    if not code.strip():
        raise FormulaError("The formula is empty. Type a limit state such as R - E.", text)
    statements = statements_of(text, code)
    if len(statements) > MAX_TERMS + 1:
        raise FormulaError(f"The formula has {len(statements) - 1:,} terms. The limit is {MAX_TERMS}.")
    lines = tuple(Parser(text, code, statement).read() for statement in statements)
    terms = _terms(text, lines)
    _require_order(text, lines, terms)
    _require_last_line(text, lines, statements[-1])
    _require_modes(text, lines, terms)
    return lines


def reached(steps: Iterable[Step], terms: Mapping[str, Steps]) -> dict[str, None]:
    """The names in these steps, and in the terms that they lead to. Each is visited once."""
    found: dict[str, None] = {}
    waiting = list(steps)[::-1]
    while waiting:
        if isinstance(step := waiting.pop(), str) and step not in found:
            found[step] = None
            waiting += terms.get(step, ())[::-1]
    return found


def named_alone(steps: Steps) -> str | None:
    """The name, if the expression is nothing more."""
    return steps[0] if len(steps) == 1 and isinstance(steps[0], str) else None


def _terms(text: str, lines: tuple[Line, ...]) -> dict[str, Line]:
    """A last line's g is a label and no term, so that a load may be called g too."""
    terms: dict[str, Line] = {}
    for line in lines:
        if line.name in terms:
            earlier = place_of(text, terms[line.name].first.position)[0]
            mend = f"It is on line {earlier} too. Give each term a name of its own."
            refuse(text, line.first, f"The term {line.name[:40]} is defined twice", mend)
        if line is not lines[-1] and not line.name:
            mend = "Name each term, and put the limit state last. To continue a line, end it with a sign."
            refuse(text, line.first, "Only the last line goes without a name", mend)
        if line is not lines[-1] or line.name not in ("", "g"):
            terms[line.name] = line
    return terms


def _require_order(text: str, lines: tuple[Line, ...], terms: Mapping[str, Line]) -> None:
    for line in lines:
        for use in line.uses:
            if use.text not in terms or terms[use.text].first.position < line.first.position:
                continue
            name, other = line.name[:40], use.text[:40]
            if use.text == line.name:
                mend = "A term gets one value. Give the new one another name, or check where its line ends."
                refuse(text, use, f"The term {name} is defined by itself", mend)
            if line.name in reached([use.text], {each: term.steps for each, term in terms.items()}):
                mend = "A term can use only those above it, so solve for one of them first."
                refuse(text, use, f"The terms {name} and {other} need each other, in a circle", mend)
            mend = f"Move line {place_of(text, terms[use.text].first.position)[0]} above this one."
            refuse(text, use, f"The term {other} is used before its line", mend)


def _require_last_line(text: str, lines: tuple[Line, ...], statement: Statement) -> None:
    if (last := lines[-1]).name not in ("", "g"):
        signs = (token.position for token in statement.body if token.text in ("+", "-"))
        is_signed = any(not f"{text[:position]} ".splitlines()[-1].strip() for position in signs)
        cause = f"The formula defines the term {last.name[:40]}, but has no last line to say what fails"
        mend = hints.for_last_line(last.name, is_alone=len(lines) == 1, is_signed=is_signed)
        refuse(text, statement.head[1], cause, mend)


def _require_modes(text: str, lines: tuple[Line, ...], terms: Mapping[str, Line]) -> None:
    """A system joins terms, and is itself only joined further or given another name."""
    systems: set[str] = set()
    for line in lines:
        for use in line.uses:
            if line.is_system and use.text not in terms:
                meant = misspelt(use.text, terms)
                mend = f"Did you mean {meant!r}?" if meant else hints.MODES
                refuse(text, use, f"There is no mode {use.text[:40]!r}", mend)
            if use.text in systems and not line.is_system and not named_alone(line.steps):
                refuse(
                    text, use, f"{use.text[:40]} is a system, and no number to calculate with", hints.SYSTEM
                )
        if line.is_system or named_alone(line.steps) in systems:
            systems.add(line.name)
