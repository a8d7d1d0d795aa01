"""A formula's text as words and signs, and the error that points at one of them."""

import re
from typing import NamedTuple, NoReturn

from relwidgets._common.errors import InputError

# One character for one, so that positions in messages stay true.
_TYPOGRAPHY = str.maketrans("−–×·⋅÷", "--***/")
_TYPESET_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!="}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<name>[^\W\d][\w\u0300-\u036f]*)"
    r"|(?P<other>//|=<|=>|<>|[^-+*/^(),<>≤≥≠=!\s]|[=!](?!=))"
    r"|(?P<sign>\*\*|[<>=!]=|\S)"
)
_COMMENT = re.compile(r"(?<!\S)#.*")  # not in A#3, where it would cut off the rest unseen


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

    @property
    def end(self) -> int:
        return self.position + len(self.text)


def tokens_of(text: str) -> list[Token]:
    matches = _TOKEN.finditer(text.translate(_TYPOGRAPHY))
    return [Token(m.lastgroup, _TYPESET_SIGNS.get(m.group(), m.group()), m.start()) for m in matches]


def without_comments(text: str) -> str:
    """Spaces take their place, so that positions stay true."""
    if "#" not in text:
        return text
    lines = zip(text.splitlines(), text.splitlines(keepends=True), strict=True)
    return "".join(_COMMENT.sub("", line).ljust(len(line)) + whole[len(line) :] for line, whole in lines)


def place_of(text: str, position: int) -> tuple[int, int]:
    """The line and the column, from 1."""
    lines = f"{text[:position]}.".splitlines()
    return len(lines), len(lines[-1])


def refuse(text: str, token: Token, cause: str, mend: str) -> NoReturn:
    line, column = place_of(text, token.position)
    nearby = f"{text} ".splitlines()[line - 1][max(0, column - 13) : column + 11].strip()
    where = f"line {line}, " * (line > 1 or len(text.strip().splitlines()) > 1)
    raise FormulaError(f"{cause} ({where}character {column}, near {nearby!r}). {mend}", text, token.position)
