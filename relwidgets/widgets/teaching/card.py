"""The card with the task in hand. It keeps no record: what a student has solved stays in the browser."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import ipywidgets

from relwidgets._common.checks import count
from relwidgets._common.errors import InputError, suggestion
from relwidgets.widgets.runtime import Call, Frame, Outcome, Part, Session, State, resolve
from relwidgets.widgets.runtime.state import Focus, shows_refusal
from relwidgets.widgets.runtime.status import plain_words
from relwidgets.widgets.views.readouts import REFUSAL, Message

from .markup import Attempt, bar_html, feedback_html, question_html
from .questions import Goal, Number, Pick
from .task import Task

_CHECKING = Message("Checking…", tone="wait")


class TaskCard(Part):
    """Without an `attempt` it is only a row of buttons, and the whole instrument is in view."""

    def __init__(self, tasks: Sequence[Task], page: str) -> None:
        super().__init__()
        self.tasks, self._page = tuple(tasks), page
        for task in self.tasks:
            if not isinstance(task, Task):
                raise InputError(f"The tasks must be a list of Task, and {task!r:.60} is none.")
        self._titles = [task.title for task in self.tasks]
        for title in self._titles:
            if self._titles.count(title) > 1:
                raise InputError(f"Two tasks have the title {title!r}. Rename one.")
        self.attempt: Attempt | None = None
        self._cases: list[State] = []
        # Marking may need a simulation, so it is a background job, like a button's.
        self._job = Call(lambda s: self._work(s))
        self._work: Callable[[State], Any] = lambda s: None

    def prepare(self, session: Session, page: Part) -> None:
        """Find a lecturer's slips now, and not when a student reaches that task."""
        self.session = session
        for task in self.tasks:
            try:
                with session.trying(task.setup) as case:
                    names = [*session.controls, *page._inputs()]
                for name in [*(task.controls or ()), *task.vary]:
                    if name not in names:
                        raise InputError(f"There is no control {name!r}. {suggestion(name, names)}")
            except InputError as error:
                raise InputError(f"The task {task.title!r}: {error}") from None
            self._cases.append(case)

    def open(self, place: int | None) -> None:
        """The whole instrument keeps the present values, and a task starts from its own."""
        self.leave()
        if place is not None:
            self.attempt = Attempt(place)
            self._focus()
        self.session.change({}, self.setup, afresh=place is not None)

    def leave(self) -> None:
        self.session.background.cancel([self._job])
        self.attempt = None
        self._focus()

    @property
    def setup(self) -> Mapping[str, Any]:
        return {} if self.attempt is None else self.tasks[self.attempt.place].setup

    @property
    def feedback(self) -> Message:
        return (self.attempt and self.attempt.feedback) or Message("Not marked.", tone="warn")

    def shows(self, keys: Sequence[str]) -> bool:
        shown = None if self.attempt is None else self.tasks[self.attempt.place].controls
        return shown is None or set(keys) <= set(shown)

    def _focus(self) -> None:
        focus = None
        if self.attempt is not None:
            task = self.tasks[self.attempt.place]
            hidden = frozenset([*task.hide, *(() if self.attempt.is_over else task.conceal)])
            focus = Focus(None if task.controls is None else frozenset(task.controls), hidden)
        self.session.focus_on(focus)

    def place_of(self, title: object) -> int | None:
        return self._titles.index(title) if isinstance(title, str) and title in self._titles else None

    def hear(self, action: str, value: str) -> None:
        """A button on the card was pressed."""
        attempt = self.attempt
        if attempt is None or attempt.is_over:
            return
        task = self.tasks[attempt.place]

        def option(pick: Pick) -> str:
            return pick.options[count(int(value), "The option", 0, len(pick.options) - 1)]

        if action == "predict" and task.predict:
            self._become(replace(attempt, prediction=option(task.predict)))
        elif action == "show":
            self._start(lambda s: self._shown(attempt))
        else:
            self.submit(option(task.question) if isinstance(task.question, Pick) else value)

    def submit(self, answer: object) -> None:
        attempt = self.attempt
        if attempt is None:
            raise InputError("No task is open. Open one with open_task.")
        if isinstance(self.tasks[attempt.place].question, Goal) and shows_refusal(self.session.state):
            self._refuse(attempt, REFUSAL)
        else:
            self._start(lambda s: (self._marked(s, attempt, answer), {}))

    def _start(self, work: Callable[[State], tuple[Attempt, Mapping[str, Any]]]) -> None:
        self._work = work
        self.session.launch(self._job, self._finish)

    def _finish(self, outcome: Outcome) -> None:
        if outcome.error is not None and self.attempt is not None:
            self._refuse(self.attempt, plain_words(outcome.error))
            return
        attempt, solution = outcome.value
        if solution:
            self.session.change({}, self.setup, solution, afresh=True)
            self._start(lambda s: (self._ended(s, attempt, "Here is one answer.", ""), {}))
        else:
            self._become(attempt)

    def _refuse(self, attempt: Attempt, cause: str) -> None:
        """This does not count as a miss."""
        self._become(replace(attempt, feedback=Message("Not marked.", [cause], "warn")))

    def _become(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self._focus()
        self.session.refresh("if needed")

    def _marked(self, live: State, attempt: Attempt, answer: object) -> Attempt:
        task = self.tasks[attempt.place]
        s = live if isinstance(task.question, Goal) else self._cases[attempt.place]
        is_right, hint = task.question._mark(s, answer)
        if is_right:
            told = task.question._told(s)
            return self._ended(s, attempt, f"Right: {told.rstrip('.')}." if told else "Done.", "good")
        feedback = Message("Not yet.", [hint or resolve(task.hint, s)], "bad")
        return replace(attempt, misses=attempt.misses + 1, feedback=feedback, working=(), is_over=False)

    def _shown(self, attempt: Attempt) -> tuple[Attempt, Mapping[str, Any]]:
        """A goal's reason must wait until its solution is on the page."""
        question, case = self.tasks[attempt.place].question, self._cases[attempt.place]
        if isinstance(question, Goal):
            return attempt, case(question.solution)
        return self._ended(case, attempt, f"The answer: {question._told(case).rstrip('.')}.", ""), {}

    def _ended(self, s: State, attempt: Attempt, words: str, tone: str) -> Attempt:
        task, case = self.tasks[attempt.place], self._cases[attempt.place]
        details = [resolve(task.why, s)]
        if task.predict and attempt.prediction is not None:
            guess, outcome = attempt.prediction.rstrip("."), task.predict._told(case).rstrip(".")
            turned_out = "and so it is." if guess == outcome else f"but it is “{outcome}”."
            details.append(f"You predicted “{guess}”, {turned_out}")
        steps = task.question.working if isinstance(task.question, Number) else None
        working = tuple(case(steps)) if steps else ()
        return replace(attempt, feedback=Message(words, details, tone), working=working, is_over=True)

    def build(self) -> ipywidgets.DOMWidget:
        self._bar = self.make(ipywidgets.HTML, "rw-task-bar")
        self._question = self.make(ipywidgets.HTML, "rw-question")
        self._feedback = self.make(ipywidgets.HTML, "rw-feedback")
        self._card = self.make(ipywidgets.Box, children=(self._question, self._feedback))
        self._drawn: object = ()
        return self.make(ipywidgets.Box, "rw-tasks", children=(self._bar, self._card))

    def refresh(self, frame: Frame) -> None:
        attempt, factory = self.attempt, self.session.factory
        self.widget  # noqa: B018
        if attempt is not None and self._job in self.session.background.jobs:
            attempt = replace(attempt, feedback=_CHECKING)
        if attempt == self._drawn:
            return
        question = feedback = ""
        if attempt is not None:
            feedback = feedback_html(self.tasks, attempt)
            try:
                task, case = self.tasks[attempt.place], self._cases[attempt.place]
                question = question_html(task, case, attempt, len(self.tasks))
            except Exception as error:  # in a lecturer's text
                frame.errors.append(error)
        self._drawn = attempt if attempt is None or question else ()
        factory.assign(self._bar, value=bar_html(self._page, self.tasks, attempt.place if attempt else None))
        factory.assign(self._question, value=question)
        factory.assign(self._feedback, value=feedback)
        factory.mark(self._card, "rw-task", attempt is not None)
