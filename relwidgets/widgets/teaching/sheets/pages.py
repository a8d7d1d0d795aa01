"""The sheets and the worked solutions as HTML that needs no other file."""

import functools
import math
import re
from collections.abc import Sequence
from html import escape

from relwidgets._common.formats import format_number, scientific
from relwidgets.data.class_list import Student
from relwidgets.widgets.runtime import rich
from relwidgets.widgets.theme import static

from .drawing import Given, Solved

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_ON_A_PAGE = 2  # problems, which leaves each room to work


def document(title: str, bodies: Sequence[str]) -> bytes:
    html = "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{escape(title)}</title>\n<style>\n{static('sheets.css')}</style>\n</head>\n<body><main>",
            *bodies,
            "</main></body>\n</html>\n",
        ]
    )
    return re.sub("[\0\ud800-\udfff]", "\ufffd", html).encode()


def _who(student: Student) -> str:
    known_as = student.id or student.mark
    return f"<bdi>{escape(student.name)}</bdi>" + f" <small>{escape(known_as)}</small>" * bool(known_as)


def sheet_html(lesson: str, student: Student, problems: Sequence[Given]) -> str:
    """A student's pages. Each bears the name, since printed ones come apart."""
    starts = range(0, len(problems), _ON_A_PAGE)
    pages = []
    for page, start in enumerate(starts, start=1):
        here = problems[start : start + _ON_A_PAGE]
        count = f", page {page} of {len(starts)}" * (len(starts) > 1)
        head = (
            f"<header><div><h1>{escape(lesson)}</h1><p>Problem sheet{count}. The numbers are your own. "
            f'Show your working.</p></div><p class="who">{_who(student)}</p>'
            "</header>"
        )
        body = "\n".join(_problem(number, given) for number, given in enumerate(here, start=start + 1))
        table = _normal_table() * any(given.needs_normal_table for given in here)
        pages.append(f'<article class="page">{head}\n{body}\n{table}</article>')
    return "\n".join(pages)


def _problem(number: int, given: Given) -> str:
    return (
        f'<section class="problem"><h2>{number}. {rich(given.title)}</h2><p>{rich(given.text)}</p>'
        f'<div class="room">{given.svg}<p class="box">Answer <span></span> {rich(given.unit)}</p></div>'
        "</section>"
    )


@functools.cache
def _normal_table() -> str:
    """In steps so short that a straight line between two entries is off by under 1 %."""

    def entry(x: float) -> str:
        tail = math.erfc(x / math.sqrt(2)) / 2
        return f"{tail:#.3g}" if tail >= 1e-3 else scientific(tail, 3).replace(" × ", "·")

    head = "".join(f'<th scope="col">+{step / 20:.2f}</th>' for step in range(10))
    rows = "".join(
        f'<tr><th scope="row">{row / 2:.1f}</th>'
        + "".join(f"<td>{entry(row / 2 + step / 20)}</td>" for step in range(10))
        + "</tr>"
        for row in range(11)
    )
    caption = "Φ(−x) of the standard normal distribution. Φ(x) = 1 − Φ(−x). Interpolate between the entries."
    return (
        f'<div class="table"><table><caption>{caption}</caption><tr><th>x</th>{head}</tr>{rows}</table></div>'
    )


def solutions_html(lesson: str, sheets: Sequence[tuple[Student, Sequence[Solved]]]) -> list[str]:
    head = (
        f"<header><div><h1>{escape(lesson)}</h1><p>Worked solutions. Not to be handed out.</p></div></header>"
    )
    return [
        head,
        *(
            f'<article class="solution"><h2>{_who(student)}</h2>'
            + "".join(_solution(number, solved) for number, solved in enumerate(problems, start=1))
            + "</article>"
            for student, problems in sheets
        ),
    ]


def _solution(number: int, solved: Solved) -> str:
    steps = "".join(f"<li>{rich(step)}</li>" for step in solved.steps)
    slips = "".join(f"<li><b>{rich(wrong)}</b>: {rich(hint)}</li>" for wrong, hint in solved.slips)
    return (
        f'<section><h3>{number}. {rich(solved.given.title)}</h3><p class="soft">{rich(solved.given.text)}</p>'
        f"<ol>{steps}</ol><p><b>Answer: {rich(solved.told)}</b> ± {format_number(solved.leeway, 2)}</p>"
        + f'<p class="soft">Known slips:</p><ul class="soft">{slips}</ul>' * bool(slips)
        + "</section>"
    )
