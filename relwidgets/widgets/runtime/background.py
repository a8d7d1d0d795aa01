"""Slow work: started when the controls rest, paused while they move, dropped when outdated."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from relwidgets._common.interrupt import Cancelled, supervised

from .state import Call, Outcome, Reads, Snapshot, State
from .turns import TURNS, Postponed

REST = 0.25  # seconds without a change
_REPORT_INTERVAL = 0.12
_PAUSE = 0.02


@dataclass(eq=False)
class Job:
    """One slow call, which `run` makes in the background."""

    call: Call
    _calm: threading.Event
    _publish: Callable[[Job, Outcome | None], None]
    reads: Reads = field(default_factory=dict)
    fraction: float = 0.0
    cancelled: bool = False
    _reported: float = 0.0

    def _supervise(self) -> None:
        # Waiting here leaves the interpreter to the drag.
        TURNS.give_way()
        while not self.cancelled and not self._calm.is_set():
            TURNS.pause(_PAUSE)
        if self.cancelled:
            raise Cancelled

    def _report(self, fraction: float, partial: Any) -> None:
        self._supervise()
        self.fraction = fraction
        if time.monotonic() - self._reported > _REPORT_INTERVAL:
            self._publish(self, None if partial is None else Outcome(dict(self.reads), partial, done=False))
            self._reported = time.monotonic()

    def run(self, snapshot: Snapshot) -> None:
        state = State(snapshot, (self.reads,), self._report)
        try:
            with supervised(self._supervise):
                if self.reads:  # it was postponed
                    self._supervise()
                outcome = Outcome(self.reads, self.call.function(state, *self.call.args))
        except Postponed:
            return TURNS.later(_PAUSE, lambda: self.run(snapshot))
        except Cancelled:
            return
        except Exception as error:
            outcome = Outcome(self.reads, error=error)
        self._publish(self, outcome)


class Background:
    """The jobs of one dashboard, and the clock that tells when its controls rest.

    Its callbacks come from other threads, with `lock` held; its methods must be called so too.
    """

    def __init__(
        self,
        lock: threading.RLock,
        on_rest: Callable[[], None],
        on_news: Callable[[Call, Outcome | None], None],
    ) -> None:
        self.jobs: dict[Call, Job] = {}
        self.calm = threading.Event()
        self._lock = lock
        self._on_rest = on_rest
        self._on_news = on_news
        self._rest_at = 0.0
        self._waiting = False

    def disturb(self, delay: float = REST) -> None:
        """Pause the jobs, and call `on_rest` once nothing has disturbed them for `delay` seconds."""
        self.calm.clear()
        self._rest_at = time.monotonic() + delay
        if not self._waiting:
            self._waiting = True
            TURNS.later(min(REST, delay), self._await_rest)

    def _await_rest(self) -> None:
        with self._lock:
            if (left := self._rest_at - time.monotonic()) > 0:
                return TURNS.later(min(REST, left), self._await_rest)
            self._waiting = False
            self.calm.set()
            self._on_rest()

    def start(self, call: Call, snapshot: Snapshot) -> None:
        if call not in self.jobs:
            job = self.jobs[call] = Job(call, self.calm, self._publish)
            TURNS.later(0, lambda: job.run(snapshot))

    def cancel(self, calls: Iterable[Call]) -> None:
        for call in list(calls):
            if call in self.jobs:
                self.jobs.pop(call).cancelled = True

    def drop_outdated(self, snapshot: Snapshot) -> None:
        self.cancel(call for call, job in self.jobs.items() if not snapshot.holds(dict(job.reads)))

    def _publish(self, job: Job, outcome: Outcome | None) -> None:
        # The page is drawn from here, and that must not be paused halfway.
        with self._lock, supervised(lambda: None):
            if job.cancelled:
                return
            if outcome is not None and outcome.done:
                del self.jobs[job.call]
            self._on_news(job.call, outcome)

    @property
    def idle(self) -> bool:
        return not self._waiting and not self.jobs
