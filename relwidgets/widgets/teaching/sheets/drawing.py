"""Drawing a student's numbers. They rest on HMAC-SHA256 alone, so no machine or library changes them."""

import hmac
import json
import unicodedata
from collections import Counter
from collections.abc import Collection, Set
from dataclasses import dataclass
from typing import Any

import numpy as np

from relwidgets._common.errors import InputError
from relwidgets.widgets.dashboard import Dashboard
from relwidgets.widgets.drawing.sketch import Sketch
from relwidgets.widgets.runtime import State, resolve

from ..questions import Number
from ..task import Task

MOST_DRAWS = 1000


@dataclass(frozen=True)
class Given:
    """All that a student's page may know of a problem."""

    title: str
    text: str
    unit: str
    svg: str
    needs_normal_table: bool


@dataclass(frozen=True)
class Solved:
    given: Given
    values: dict[str, Any]
    answer: float
    leeway: float
    told: str  # the answer with its unit
    steps: tuple[str, ...]
    slips: tuple[tuple[str, str], ...]  # the wrong answer, and its hint


def _digest(key: str, *message: object) -> bytes:
    secret = unicodedata.normalize("NFC", key).encode("utf-8", "surrogatepass")
    return hmac.digest(secret, json.dumps(message).encode(), "sha256")


def seed_for(secret: str, lesson: str, identity: str) -> str:
    return _digest(secret, lesson, identity).hex()


def _one_of(values: Collection[Any], digest: bytes) -> Any:
    listed = sorted(values, key=repr) if isinstance(values, Set) else list(values)  # a set's order varies
    value = listed[int.from_bytes(digest) % len(listed)]
    return value.item() if isinstance(value, np.generic) else value


def drawn_case(page: Dashboard, task: Task, seed: str) -> tuple[dict[str, Any], State]:
    """One value from each list of `task.vary`, and the state that they give. The problem is a sound one."""
    solved, s = _drawn(page, task, seed)
    return solved.values, s


def drawn_problem(page: Dashboard, task: Task, seed: str) -> Solved:
    return _drawn(page, task, seed)[0]


def _drawn(page: Dashboard, task: Task, seed: str) -> tuple[Solved, State]:
    faults: dict[str, str] = {}
    for draw in range(MOST_DRAWS):
        values = {key: _one_of(each, _digest(seed, task.title, key, draw)) for key, each in task.vary.items()}
        if repr(values) in faults:
            continue
        try:
            with np.errstate(all="ignore"):
                s = page.case({**task.setup, **values})
                return _solved(task, values, s), s
        except Exception as error:  # a lecturer's function can fail in any way
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            faults[repr(values)] = f"{kind}{error}"
    fault = Counter(faults.values()).most_common(1)[0][0]
    example = next(values for values in faults if faults[values] == fault)
    raise InputError(
        f"The task {task.title!r} gave no sound problem in {MOST_DRAWS:,} draws from its `vary`. "
        f"With {example:.200}: {fault}"
    )


def _solved(task: Task, values: dict[str, Any], s: State) -> Solved:
    question = task.question
    assert isinstance(question, Number)  # as Task has made sure
    if task.sensible and not s(task.sensible):
        raise InputError("`sensible` is false.")
    answer = question._right(s)
    leeway = question._leeway(answer)
    slips = [(float(s(slip)), resolve(hint, s)) for slip, hint in question.slips.items()]
    for wrong, hint in slips:
        if abs(wrong - answer) <= leeway:
            raise InputError(f"The slip with the hint {hint!r:.60} gives the right answer.")
    text = str(resolve(question.text, s))
    steps = tuple(map(str, s(question.working))) if question.working else (str(resolve(task.why, s)),)
    sketch = task.sketch and s(task.sketch)
    if not isinstance(sketch, Sketch | None):
        raise InputError(f"Its `sketch` must return a Sketch, not {sketch!r:.60}.")
    needs_table = any("Φ" in words for words in (text, *steps))
    given = Given(task.title, text, question.unit, sketch.to_svg() if sketch else "", needs_table)
    told = tuple((question.format(wrong), hint) for wrong, hint in slips if np.isfinite(wrong))
    return Solved(given, values, answer, leeway, question._told(s), steps, told)
