"""Reads one statement of a formula into a list of NumPy operations. The text itself is never executed."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn

import numpy as np

from . import hints
from .expression import NEGATE, Apply, Step, Steps, applying, comparing
from .operations import COMPARISONS, FUNCTIONS, JOINTS
from .statements import Statement
from .tokens import Token, refuse, tokens_of

MAX_NESTING = 50
_SHOWN = re.compile(r"\s*#\s*shown\b", re.IGNORECASE)


class FunctionUse(NamedTuple):
    """One use of a function, as it was typed."""

    name: str
    inside: str  # the text between its brackets
    commas: tuple[int, ...]  # the positions of those between its arguments
    arguments: Steps


class Line(NamedTuple):
    """A term, or the last line. It may run over several lines of the text."""

    name: str  # empty if it has none
    first: Token
    source: str  # what follows the =, on one line and without comments
    steps: Steps
    written: tuple[str | Apply, ...]  # the steps with no constants folded, and each number as typed
    uses: tuple[Token, ...]  # of variables and terms
    calls: tuple[FunctionUse, ...]
    is_system: bool  # it is series(…) or parallel(…)
    is_shown: bool  # it ends in "# shown", so the last line need not use it


class Parser:
    """Recursive descent, from the loosest binding (comparisons) to the tightest (powers)."""

    def __init__(self, text: str, code: str, statement: Statement) -> None:
        """`code` is the text without its comments."""
        self.text, self.code, self.statement = text, code, statement
        self.tokens = tokens = [*statement.head, *statement.body]
        self.start = tokens[0].position
        last = tokens[-1]
        self.end = last.position + 1 if code[last.position] in "≤≥≠" else last.end
        self.ahead = [Token("end", "", self.end), *reversed(statement.body)]
        self.steps: list[Step] = []
        self.written: list[str | Apply] = []
        self.calls: list[FunctionUse] = []
        self.uses: list[Token] = []
        self.depth = 0

    def read(self) -> Line:
        head, body = self.statement
        if is_system := self.at_joint():
            self.joint()
            if self.ahead[-1].kind == "sign" and self.ahead[-1].text not in "(),":
                self.fail(self.ahead[-1], "A system is no number to calculate with", hints.SYSTEM)
        else:
            self.comparison()
        if self.ahead[-1].kind != "end":
            self.unexpected(self.ahead[-1])
        if head:
            self.require_name(head[0])
        comment = f"{self.text[self.end :]} ".splitlines()[0]
        return Line(
            head[0].text if head else "",
            self.tokens[0],
            " ".join(self.code[body[0].position : self.end].split()),
            tuple(self.steps),
            tuple(self.written),
            tuple(self.uses),
            tuple(self.calls),
            is_system,
            bool(_SHOWN.match(comment)),
        )

    def at_joint(self) -> bool:
        return self.ahead[-1].text in JOINTS and self.ahead[-2].text == "("

    def joint(self) -> None:
        """series(…) or parallel(…), of names and of further joints."""
        name, bracket, members = self.ahead.pop(), self.ahead.pop(), 0
        self.descend()
        while not members or self.take(","):
            members += 1
            first = self.ahead[-1]
            if self.at_joint():
                self.joint()
            elif first.kind == "name" and self.ahead[-2].text in (",", ")", ""):
                self.operand()
            elif first.kind != "end":
                self.fail(first, f"{name.text} takes the names of modes", hints.MODES)
        self.close(bracket)
        self.apply(Apply(name.text, FUNCTIONS[JOINTS[name.text]][0], members), name)
        self.depth -= 1

    def descend(self) -> None:
        if self.depth > MAX_NESTING:
            self.fail(self.ahead[-1], f"The formula nests more than {MAX_NESTING} deep", "Simplify it.")
        self.depth += 1

    def require_name(self, token: Token) -> None:
        if not token.text.isidentifier():
            self.fail(token, f"{token.text[:40]!r} is not a valid name", hints.for_name(token.text))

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
        self.descend()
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
            self.written.append(token.text)
        elif token.kind == "name" and self.ahead[-1].text == "(":
            self.call(token)
        elif token.kind == "name":
            self.require_name(token)
            self.steps.append(token.text)
            self.written.append(token.text)
            self.uses.append(token)
        elif token.text == "(":
            self.comparison()
            self.close(token)
        elif token.kind == "other":
            self.unexpected(token)
        elif token.kind == "end":
            whole = "line" if self.statement.head else "formula"
            self.fail(token, f"The {whole} ends too early", "Add a number or a name.")
        else:
            self.fail(token, f"A value is missing before {token.text!r}", "Add a number or a name.")

    def call(self, name: Token) -> None:
        if name.text in JOINTS:
            self.fail(name, "A system is no number to calculate with", hints.SYSTEM)
        if name.text not in FUNCTIONS:
            after = self.code[self.ahead[-1].position : self.end]
            mend = (
                hints.for_function(name.text, after)
                if name.text.isidentifier()
                else hints.for_name(name.text)
            )
            self.fail(name, f"There is no function {name.text[:40]!r}", mend)
        _, least, most = FUNCTIONS[name.text]
        bracket, first, commas = self.ahead.pop(), len(self.steps), []
        self.comparison()
        while comma := self.take(","):
            commas.append(comma.position)
            self.comparison()
        inside = self.code[bracket.position + 1 : self.ahead[-1].position]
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
        self.written.append(step)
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
        before, after = self.code[self.start : token.position], self.code[token.end : self.end]
        if token.kind in ("name", "number") or token.text == "(":
            mend = hints.for_gap(tokens_of(before)[-1].text, token.text)
            self.fail(token, f"An operator is missing before {token.text[:40]!r}", mend)
        if token.text == ")":
            self.fail(token, "A ) closes no bracket", "Check the brackets before it.")
        self.fail(token, f"{token.text!r} is not allowed", hints.for_sign(token.text, before, after))

    def fail(self, token: Token, cause: str, mend: str) -> NoReturn:
        refuse(self.text, token, cause, mend)
