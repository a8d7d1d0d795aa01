"""Reads a formula into a list of NumPy operations. The text itself is never executed."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, NoReturn

import numpy as np

from .arrays import Values
from .errors import InputError, suggestion
from .operations import ARITHMETIC, COMPARISONS, FUNCTIONS, Operation, compare

MAX_LENGTH = 10_000
MAX_NESTING = 50

# One character for one, so that positions in messages stay true.
_TYPOGRAPHY = str.maketrans("−–×·⋅÷", "--***/")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<name>[^\W\d][\w\u0300-\u036f]*)"
    r"|(?P<sign>\*\*|[<>=!]=|[-+*/^(),<>])"
    r"|(?P<other>\S)"
)
_CORNERS = re.compile(r"\b(min|max|abs|where|sqrt)\s*\(|[<>=]")
_HINTS = {
    "=": "Write only the right-hand side of g = …; failure is g <= 0.",
    ",": "Numbers in a formula take a decimal point, as in 1.5.",
    ".": "Write a function by its bare name, as in sqrt(x).",
    "[": "Use round brackets.",
    "{": "Use round brackets.",
}

# A step pushes a number, pushes a variable, or applies an operation to the values on top of the stack.
Step = float | str | tuple[Operation, int]


class FormulaError(InputError):
    """A mistake at `position`, counted from 0, in the formula `text`."""

    def __init__(self, message: str, text: str = "", position: int = 0) -> None:
        super().__init__(message)
        self.text = text
        self.position = position


@dataclass(frozen=True)
class Formula:
    text: str
    names: tuple[str, ...]  # in order of appearance, without pi
    steps: tuple[Step, ...]
    smooth: bool = True  # false if it may have a corner or a jump

    def __call__(self, values: Mapping[str, Values]) -> Values:
        stack: list[Values] = []
        for step in self.steps:
            if isinstance(step, tuple):
                operation, arity = step
                stack[-arity:] = [operation(*stack[-arity:])]
            elif isinstance(step, str):
                stack.append(values.get(step, math.pi) if step == "pi" else values[step])
            else:
                stack.append(step)
        return stack[0]


def parse(text: str) -> Formula:
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"The formula has {len(text):,} characters. The limit is {MAX_LENGTH:,}.")
    if not text.strip():
        raise FormulaError("The formula is empty. Type a limit state such as R - E.", text)
    steps = _Parser(text).read()
    names = dict.fromkeys(step for step in steps if isinstance(step, str) and step != "pi")
    return Formula(text, tuple(names), steps, not _CORNERS.search(text))


class _Token(NamedTuple):
    kind: str | None
    text: str
    position: int


class _Parser:
    """Recursive descent, from the loosest binding (comparisons) to the tightest (powers)."""

    def __init__(self, text: str) -> None:
        self.text = text
        matches = _TOKEN.finditer(text.translate(_TYPOGRAPHY))
        tokens = [_Token(match.lastgroup, match.group(), match.start()) for match in matches]
        self.ahead = [_Token("end", "", len(text.rstrip())), *reversed(tokens)]
        self.steps: list[Step] = []
        self.depth = 0

    def read(self) -> tuple[Step, ...]:
        self.comparison()
        if self.ahead[-1].kind != "end":
            self.unexpected(self.ahead[-1])
        return tuple(self.steps)

    def comparison(self) -> None:
        self.sum()
        signs = []
        while self.ahead[-1].text in COMPARISONS:
            token = self.ahead.pop()
            signs.append(token.text)
            self.sum()
        if signs:
            self.apply(partial(compare, tuple(signs)), len(signs) + 1, token)

    def sum(self) -> None:
        self.product()
        while self.ahead[-1].text in ("+", "-"):
            token = self.ahead.pop()
            self.product()
            self.apply(ARITHMETIC[token.text], 2, token)

    def product(self) -> None:
        self.power()
        while self.ahead[-1].text in ("*", "/"):
            token = self.ahead.pop()
            self.power()
            self.apply(ARITHMETIC[token.text], 2, token)

    def power(self) -> None:
        if self.depth > MAX_NESTING:
            self.fail(self.ahead[-1], f"The formula nests more than {MAX_NESTING} deep", "Simplify it.")
        self.depth += 1
        if self.ahead[-1].text in ("+", "-"):
            token = self.ahead.pop()
            self.power()
            if token.text == "-":
                self.apply(np.negative, 1, token)
        else:
            self.operand()
            if self.ahead[-1].text in ("^", "**"):
                token = self.ahead.pop()
                self.power()
                self.apply(np.power, 2, token)
        self.depth -= 1

    def operand(self) -> None:
        token = self.ahead.pop()
        if token.kind == "number":
            self.push_number(float(token.text), token)
        elif token.kind == "name" and self.ahead[-1].text == "(":
            self.call(token)
        elif token.kind == "name":
            if not token.text.isidentifier():
                self.fail(token, f"{token.text[:40]!r} is not a valid name", "Write a power as x^2.")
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

    def call(self, name: _Token) -> None:
        if name.text not in FUNCTIONS:
            near = f"{suggestion(name.text, FUNCTIONS)} To multiply, write *."
            self.fail(
                name,
                f"There is no function {name.text[:40]!r}",
                "Write ln as log." if name.text == "ln" else near,
            )
        operation, least, most = FUNCTIONS[name.text]
        bracket = self.ahead.pop()
        self.comparison()
        arguments = 1
        while self.ahead[-1].text == ",":
            self.ahead.pop()
            self.comparison()
            arguments += 1
        self.close(bracket)
        if not least <= arguments <= most:
            wanted = f"{least}{' or more' if most > least else ''}"
            mend = _HINTS[","] if arguments > most else "Separate them with commas."
            self.fail(name, f"{name.text} takes {wanted} argument(s), but has {arguments}", mend)
        self.apply(operation, arguments, name)

    def close(self, bracket: _Token) -> None:
        token = self.ahead.pop()
        if token.kind == "end":
            self.fail(bracket, "A bracket is never closed", "Add a ).")
        if token.text != ")":
            self.unexpected(token)

    def apply(self, operation: Operation, arity: int, token: _Token) -> None:
        """Append the operation, or its value if that is already known. Floats cannot grow, so 9^9^9 ends."""
        operands = self.steps[-arity:]
        if all(isinstance(operand, float) for operand in operands):
            del self.steps[-arity:]
            with np.errstate(all="ignore"):
                self.push_number(float(operation(*operands)), token)
        else:
            self.steps.append((operation, arity))

    def push_number(self, value: float, token: _Token) -> None:
        if not math.isfinite(value):
            self.fail(token, "A number is too large or undefined", "Check the constants there.")
        self.steps.append(value)

    def unexpected(self, token: _Token) -> NoReturn:
        if token.kind in ("name", "number") or token.text == "(":
            self.fail(token, f"An operator is missing before {token.text[:40]!r}", "To multiply, write *.")
        if token.text == ")":
            self.fail(token, "A ) closes no bracket", "Remove it, or add its (.")
        self.fail(token, f"{token.text!r} is not allowed", _HINTS.get(token.text, "Remove it."))

    def fail(self, token: _Token, cause: str, mend: str) -> NoReturn:
        nearby = self.text[max(0, token.position - 12) : token.position + 12].strip()
        message = f"{cause} (character {token.position + 1}, near {nearby!r}). {mend}"
        raise FormulaError(message, self.text, token.position)
