"""Reads a formula into a list of NumPy operations. The text itself is never executed."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

import numpy as np

from relwidgets._common.arrays import Values
from relwidgets._common.errors import InputError

from . import hints
from .expression import NEGATE, Apply, Step, Steps, applying, as_margin, comparing, is_comparison, value_of
from .operations import COMPARISONS, FUNCTIONS

MAX_LENGTH = 10_000
MAX_NESTING = 50

# One character for one, so that positions in messages stay true.
_TYPOGRAPHY = str.maketrans("−–×·⋅÷", "--***/")
_TYPESET_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!="}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<name>[^\W\d][\w\u0300-\u036f]*)"
    r"|(?P<other>//|=<|=>|<>|[^-+*/^(),<>≤≥≠=!\s]|[=!](?!=))"
    r"|(?P<sign>\*\*|[<>=!]=|\S)"
)
_CORNERS = {"min", "max", "abs", "where", "sqrt", "cbrt", "floor", "ceil", "sign"}


class FormulaError(InputError):
    """A mistake at `position`, counted from 0, in the formula `text`."""

    def __init__(self, message: str, text: str = "", position: int = 0) -> None:
        super().__init__(message)
        self.text = text
        self.position = position


class Token(NamedTuple):
    kind: str | None
    text: str
    position: int


class FunctionUse(NamedTuple):
    """One use of a function, as it was typed."""

    name: str
    inside: str  # the text between its brackets
    commas: tuple[int, ...]  # the positions of those between its arguments
    arguments: Steps


@dataclass(frozen=True)
class Formula:
    """A parsed formula. If it is one comparison, such as E <= R, it gives the margin by which that holds."""

    text: str
    names: tuple[str, ...]  # in order of appearance, without pi
    steps: Steps
    smooth: bool = True  # false if it may have a corner or a jump
    is_condition: bool = False
    calls: tuple[FunctionUse, ...] = ()

    def __call__(self, values: Mapping[str, Values]) -> Values:
        return value_of(self.steps, values)


def parse(text: str) -> Formula:
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"The formula has {len(text):,} characters. The limit is {MAX_LENGTH:,}.")
    if not text.strip():
        raise FormulaError("The formula is empty. Type a limit state such as R - E.", text)
    parser = _Parser(text)
    written = parser.read()
    names = dict.fromkeys(step for step in written if isinstance(step, str) and step != "pi")
    steps = as_margin(written)
    smooth = not any(isinstance(step, Apply) and (step.signs or step.name in _CORNERS) for step in steps)
    return Formula(text, tuple(names), steps, smooth, is_comparison(written[-1]), tuple(parser.calls))


def tokens_of(text: str) -> list[Token]:
    matches = _TOKEN.finditer(text.translate(_TYPOGRAPHY))
    return [Token(m.lastgroup, _TYPESET_SIGNS.get(m.group(), m.group()), m.start()) for m in matches]


class _Parser:
    """Recursive descent, from the loosest binding (comparisons) to the tightest (powers)."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.ahead = [Token("end", "", len(text.rstrip())), *reversed(tokens_of(text))]
        self.steps: list[Step] = []
        self.calls: list[FunctionUse] = []
        self.depth = 0

    def read(self) -> Steps:
        self.comparison()
        if self.ahead[-1].kind != "end":
            self.unexpected(self.ahead[-1])
        return tuple(self.steps)

    def take(self, *texts: str) -> Token | None:
        """The next token, if it is one of these."""
        return self.ahead.pop() if self.ahead[-1].text in texts else None

    def comparison(self) -> None:
        self.sum()
        signs = []
        while token := self.take(*COMPARISONS):
            signs.append(token)
            self.sum()
        if signs:
            self.apply(comparing(tuple(sign.text for sign in signs)), signs[-1])

    def sum(self) -> None:
        self.chain(("+", "-"), lambda: self.chain(("*", "/"), self.power))

    def chain(self, signs: tuple[str, ...], term: Callable[[], None]) -> None:
        term()
        while token := self.take(*signs):
            term()
            self.apply(applying(token.text, 2), token)

    def power(self) -> None:
        if self.depth > MAX_NESTING:
            self.fail(self.ahead[-1], f"The formula nests more than {MAX_NESTING} deep", "Simplify it.")
        self.depth += 1
        if token := self.take("+", "-"):
            self.power()
            if token.text == "-":
                self.apply(NEGATE, token)
        else:
            self.operand()
            if token := self.take("^", "**"):
                self.power()
                self.apply(Apply("^", np.power, 2), token)
        self.depth -= 1

    def operand(self) -> None:
        token = self.ahead.pop()
        if token.kind == "number":
            self.push_number(float(token.text), token)
        elif token.kind == "name" and self.ahead[-1].text == "(":
            self.call(token)
        elif token.kind == "name":
            if not token.text.isidentifier():
                self.fail(token, f"{token.text[:40]!r} is not a valid name", hints.for_name(token.text))
            self.steps.append(token.text)
        elif token.text == "(":
            self.comparison()
            self.close(token)
        elif token.kind == "other":
            self.unexpected(token)
        elif token.kind == "end":
            self.fail(token, "The formula ends too early", "Add a number or a name.")
        else:
            self.fail(token, f"A value is missing before {token.text!r}", "Add a number or a name.")

    def call(self, name: Token) -> None:
        if name.text not in FUNCTIONS:
            mend = (hints.for_function if name.text.isidentifier() else hints.for_name)(name.text)
            self.fail(name, f"There is no function {name.text[:40]!r}", mend)
        _, least, most = FUNCTIONS[name.text]
        bracket, first, commas = self.ahead.pop(), len(self.steps), []
        self.comparison()
        while comma := self.take(","):
            commas.append(comma.position)
            self.comparison()
        inside = self.text[bracket.position + 1 : self.ahead[-1].position]
        self.close(bracket)
        arguments = len(commas) + 1
        if not least <= arguments <= most:
            wanted = f"{least}{' or more' if most > least else ''}"
            mend = hints.for_arguments(name.text, inside, too_many=arguments > most)
            self.fail(name, f"{name.text} takes {wanted} argument(s), but has {arguments}", mend)
        self.calls.append(FunctionUse(name.text, inside, tuple(commas), tuple(self.steps[first:])))
        self.apply(applying(name.text, arguments), name)

    def close(self, bracket: Token) -> None:
        token = self.ahead.pop()
        if token.kind == "end":
            self.fail(bracket, "A bracket is never closed", "Add a ) where it should end.")
        if token.text != ")":
            self.unexpected(token)

    def apply(self, step: Apply, token: Token) -> None:
        """Append the operation, or its value if that is already known. Floats cannot grow, so 9^9^9 ends."""
        operands = self.steps[-step.arity :]
        if all(isinstance(operand, float) for operand in operands):
            del self.steps[-step.arity :]
            with np.errstate(all="ignore"):
                self.push_number(float(step.operation(*operands)), token)
        else:
            self.steps.append(step)

    def push_number(self, value: float, token: Token) -> None:
        if not math.isfinite(value):
            self.fail(token, "A number is too large or undefined", "Check the constants there.")
        self.steps.append(value)

    def unexpected(self, token: Token) -> NoReturn:
        before, after = self.text[: token.position], self.text[token.position + len(token.text) :]
        if token.kind in ("name", "number") or token.text == "(":
            mend = hints.for_gap(tokens_of(before)[-1].text, token.text)
            self.fail(token, f"An operator is missing before {token.text[:40]!r}", mend)
        if token.text == ")":
            self.fail(token, "A ) closes no bracket", "Check the brackets before it.")
        self.fail(token, f"{token.text!r} is not allowed", hints.for_sign(token.text, before, after))

    def fail(self, token: Token, cause: str, mend: str) -> NoReturn:
        nearby = self.text[max(0, token.position - 12) : token.position + 12].strip()
        message = f"{cause} (character {token.position + 1}, near {nearby!r}). {mend}"
        raise FormulaError(message, self.text, token.position)
