"""The button that spends more calls of a costly g, and the page's hold on what has been learnt."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import ipywidgets

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_duration
from relwidgets.model.problem import Problem
from relwidgets.model.solving import stood_in
from relwidgets.widgets.runtime import Call, Frame, Outcome, Part, Session, State
from relwidgets.widgets.views.readouts import Message
from relwidgets.widgets.views.reliability import ProblemOf, check_of, doubts_of
from relwidgets.widgets.views.surrogate import LEARN, moved_constants

if TYPE_CHECKING:
    from relwidgets.solvers.surrogate.teacher import Teacher

_KEY = "page.surrogate"  # a value without a control, so that links, Reset and the CSV pass it by


class Learning(Part):
    """`problem(s)` has the true g, which only a press calls. The views' `solved(s)` is `on_surrogate`."""

    def __init__(self, teacher: Teacher, problem: ProblemOf, solved: ProblemOf) -> None:
        super().__init__()
        self._teacher, self._problem, self._solved = teacher, problem, solved
        self._teaching, self._catching_up = Call(self._teach), Call(self._catch_up)
        self._asked: Problem | None = None
        self._before = self._allowed = 0  # at the last press
        self._trouble: Exception | None = None

    def on_surrogate(self, s: State) -> Problem:
        return stood_in(s(self._problem), s[_KEY])

    def unlearnt(self, s: State) -> Message | None:
        return moved_constants(s, s[_KEY])

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        session.buttons |= {self._teaching: self._done, self._catching_up: self._done}
        self._teacher.on_call = session.refresh
        if session.now.values.get(_KEY) is not (stand_in := self._teacher.stand_in):
            session.now = replace(session.now, values={**session.now.values, _KEY: stand_in})

    def _teach(self, s: State) -> None:
        """It reads nothing from `s`, so no slider outdates it."""
        assert self._asked is not None
        self._teacher.teach(self._asked)

    def _catch_up(self, s: State) -> None:
        self._teacher.catch_up()

    def _done(self, outcome: Outcome) -> None:
        self._trouble = self._trouble or outcome.error
        self.session.change({}, dragged=self.session.gripped)

    def _press(self) -> None:
        if self._teaching not in self.session.background.jobs:
            self._asked, self._trouble = self.session.state(self._problem), None
            self._before, self._allowed = self._teacher.calls, self._teacher.allowance
        self.session.request(self._teaching)

    def _is_needed(self, s: State) -> bool:
        with suppress(InputError):  # the headline shows it
            s(self._problem)
            if s(self.unlearnt):
                return True
            check = s.slow(check_of, self._solved, stale="drop")
            return check is not None and not check.established and not s(doubts_of, self._solved)
        return False

    def build(self) -> ipywidgets.DOMWidget:
        self._button = self.make(ipywidgets.Button, "rw-button")
        self._button.on_click(lambda _: self.session.attempt(self._press))
        self._status = self.make(ipywidgets.HTML, "rw-note")
        return self.make(ipywidgets.Box, "rw-row rw-learning", children=(self._button, self._status))

    def refresh(self, frame: Frame) -> None:
        self.widget  # noqa: B018
        teacher, background = self._teacher, self.session.background
        is_teaching = self._teaching in background.jobs
        # After a stop, a call that was under way is still to come, and then brings us here again.
        is_stopping = not is_teaching and (teacher.is_busy or teacher.is_behind or self._is_unshown(frame))
        if is_stopping:
            background.start(self._catching_up, frame.now)
        made = teacher.calls - self._before
        if is_teaching:
            status = f"{made} of at most {self._allowed} calls, where you pressed."
        elif is_stopping:
            status = "Stopping. The calls so far are kept."
        elif not teacher.allowance:
            status = "A surrogate can hold no more calls."
        else:
            status = f"The last press made {made} call{'s' * (made != 1)}." if self._asked else ""
        time = (
            ""
            if math.isnan(teacher.duration)
            else f", about {format_duration(max(math.ceil(teacher.duration), 2))}"
        )
        is_offered = not is_stopping and teacher.allowance and frame.outcome(self._is_needed).value
        self.session.factory.assign(
            self._button,
            description="Stop" if is_teaching else f"{LEARN}: up to {teacher.allowance} calls{time}",
            disabled=not (is_teaching or is_offered),
        )
        self.session.factory.assign(self._status, value=status)
        frame.errors += [self._trouble] if self._trouble else []

    def _is_unshown(self, frame: Frame) -> bool:
        """A job that was stopped in its last moment has learnt, but told nobody."""
        return frame.now.values[_KEY] is not self._teacher.stand_in
