"""Divides a formula into its terms and its last line.

"name =" begins a term. A line runs on while a bracket is open, or an operator stands on either side of the
break. The one exception is a + or - before a line that uses the term above: only the last line can do that.
"""

from bisect import bisect_right
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from .tokens import Token, refuse, tokens_of

_TO_RUN_ON = "To continue a term, end the line above with the operator."


class Statement(NamedTuple):
    head: list[Token]  # the name and its =, if it has them
    body: list[Token]


def statements_of(text: str, code: str) -> list[Statement]:
    """`code` is the text without its comments. Without terms, line breaks are spaces."""
    tokens = tokens_of(code)
    if not any(token.text == "=" for token in tokens):
        return [Statement([], tokens)]
    ends = list(accumulate(map(len, code.splitlines(keepends=True))))
    lines = [list(line) for _, line in groupby(tokens, lambda token: bisect_right(ends, token.position))]
    if not any(map(_is_named, lines)):
        return [Statement([], tokens)]

    # Each statement as its parts, of which all but the first begin with a + or - on a new line.
    found, depth = [[lines[0]]], 0
    for above, line in pairwise(lines):
        depth += sum((token.text == "(") - (token.text == ")") for token in above)
        is_open = depth > 0 or not (above[-1].kind in ("name", "number") or above[-1].text == ")")
        if _is_named(line) or not (is_open or (line[0].kind == "sign" and line[0].text != "(")):
            found.append([line])
            depth = 0
        elif not is_open and line[0].text in ("+", "-"):
            found[-1].append(line)
        else:
            found[-1][-1] = found[-1][-1] + line
    found[-1:] = _with_last_line(text, found[-1])
    joined = [[token for part in parts for token in part] for parts in found]
    return [Statement(each[:2], each[2:]) if _is_named(each) else Statement([], each) for each in joined]


def _is_named(line: list[Token]) -> bool:
    return len(line) > 1 and line[0].kind == "name" and line[1].text == "="


def _with_last_line(text: str, parts: list[list[Token]]) -> list[list[list[Token]]]:
    """The final statement, or the two that it is if a last line with a sign in front follows a term."""
    if not _is_named(parts[0]):
        return [parts]
    name = parts[0][0].text
    using = [i for i, part in enumerate(parts) if i and any(token.text == name for token in part)]
    if not using:
        return [parts]
    if using[0] > 1:
        cause = f"This line may continue the term {name[:40]}, or begin the last line"
        refuse(text, parts[1][0], cause, f"{_TO_RUN_ON} To begin the last line, write g = before it.")
    if name == "g" and any(token.kind == "name" for token in parts[0][2:]):
        # As in "g = R" above "- g - q", where g is also the permanent load.
        cause = "This line may continue g, or begin a last line that uses g as a term"
        refuse(text, parts[1][0], cause, f"{_TO_RUN_ON} If g is a term, give it another name.")
    return [parts[:1], parts[1:]]
