"""The HTML of the tasks' card. static/tasks.js answers to its data attributes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from relwidgets.widgets.runtime import flat, resolve, rich, tone_sign
from relwidgets.widgets.runtime.state import State
from relwidgets.widgets.views.readouts import Message

from .questions import Goal, Number, Pick
from .task import Task

TRIES_BEFORE_HELP = 2


@dataclass(frozen=True)
class Attempt:
    """How far the student is with the task in hand. It ends when another is opened."""

    place: int
    prediction: str | None = None
    misses: int = 0
    feedback: Message | None = None
    working: Sequence[str] = ()
    is_over: bool = False  # answered rightly, or shown


def _unbroken(text: str) -> str:
    """The card is narrow, and "β = 3.8" should not end a line halfway."""
    return rich(re.sub(r"(?<!\S)(\S{1,12}) ([=≈≤≥]) (?=\S{1,12}(?!\S))", "\\1\u00a0\\2\u00a0", str(text)))


def _button(text: str, action: str, value: object = "", classes: str = "", more: str = "") -> str:
    data = f'data-do="{action}" data-value="{escape(str(value))}"'
    return f'<button type="button" class="{classes}" {data}{more}>{text}</button>'


def _opener(text: str, task: Task | None, classes: str = "", more: str = "") -> str:
    """Opens a task or, for None, the whole instrument."""
    return _button(text, "open", task.title if task else "", classes, more)


def bar_html(page: str, tasks: Sequence[Task], place: int | None) -> str:
    steps = "".join(
        _opener(
            str(at + 1),
            task,
            "rw-step",
            f' title="{escape(flat(task.title))}"' + ' aria-current="step"' * (at == place),
        )
        for at, task in enumerate(tasks)
    )
    last = (
        _button("Forget progress", "forget", classes="rw-quiet", more=" hidden")
        if place is None
        else _opener("Whole instrument", None)
    )
    start = '<b tabindex="-1" data-focus>Tasks</b>' * (place is None)
    return f'<div role="group" aria-label="Tasks" data-page="{escape(page)}">{start}{steps}{last}</div>'


def _asked(stage: str, text: str) -> str:
    return f'<p class="rw-asked" tabindex="-1" data-focus><b>{stage}</b> {_unbroken(text)}</p>'


def _options(pick: Pick, action: str) -> str:
    buttons = "".join(_button(rich(option), action, at) for at, option in enumerate(pick.options))
    long = " rw-long" * (sum(len(flat(option)) + 4 for option in pick.options) > 44)  # for one line
    return f'<div class="rw-options{long}" role="group" aria-label="Choose one">{buttons}</div>'


def question_html(task: Task, case: State, attempt: Attempt, count: int) -> str:
    number = f"<small>Task {attempt.place + 1} of {count}</small>"
    head = f'<h2 class="rw-task-title">{number} {rich(task.title)}</h2>'
    if task.predict and attempt.prediction is None and not attempt.is_over:
        return head + _asked("Predict.", resolve(task.predict.text, case)) + _options(task.predict, "predict")
    question = task.question
    by_hand = isinstance(question, Number) and question.working is not None
    stage = "By hand." if by_hand else "Now try." if task.predict else ""
    head += _asked(stage, resolve(question.text, case))
    if attempt.is_over:
        return head
    if isinstance(question, Pick):
        return head + _options(question, "pick")
    if isinstance(question, Goal):
        return head + f'<div class="rw-answer">{_button("Check my settings", "check", classes="rw-go")}</div>'
    name = escape(flat(f"Your answer in {question.unit}" if question.unit else "Your answer"))
    box = f'<input type="text" aria-label="{name}" autocomplete="off" spellcheck="false" maxlength="100">'
    check = _button("Check", "check", classes="rw-go")
    return head + f'<div class="rw-answer">{box}<span>{rich(question.unit)}</span>{check}</div>'


def feedback_html(tasks: Sequence[Task], attempt: Attempt) -> str:
    said = attempt.feedback
    if said is None:
        return ""
    first, *others = [*map(_unbroken, said.details)] or [""]
    solved = f' data-solved="{escape(tasks[attempt.place].title)}"' * (said.tone == "good")
    # The count makes the same hint for another wrong answer a change that a screen reader hears.
    html = (
        f'<div class="rw-message rw-tone-{said.tone}" data-misses="{attempt.misses}"{solved}>'
        f"<p><b>{tone_sign(said.tone)}{rich(said.text)}</b> {first}</p>"
        f"{''.join(f'<p>{other}</p>' for other in others)}</div>"
    )
    if attempt.working:
        steps = "".join(f"<li>{rich(step)}</li>" for step in attempt.working)
        unfolded = " open" * (said.tone != "good")
        html += f"<details{unfolded}><summary>The working</summary><ol>{steps}</ol></details>"
    if attempt.is_over:
        following = tasks[attempt.place + 1] if attempt.place + 1 < len(tasks) else None
        words = "Next task" if following else "Explore the whole instrument"
        return html + _opener(words, following, "rw-go", " data-focus")
    return html + _button("Show the answer", "show", classes="rw-quiet") * (
        attempt.misses >= TRIES_BEFORE_HELP
    )
