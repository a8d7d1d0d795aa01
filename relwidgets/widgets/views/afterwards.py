"""Slow work that lets the headline's check go first, and is not done twice."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from relwidgets.widgets.runtime import State

from .reliability import ProblemOf, check_of

Task = TypeVar("Task")
T = TypeVar("T")


class Afterwards(Generic[Task, T]):
    """Does `work(task)` for each of `tasks(s)` in turn, once the check of any `headline(s)` is in.

    The runtime drops a slow result when any value that it read moves. Here one stands for as long as its task
    compares equal, as when only the parameter moves that the task replaces anyway. So `work` must depend on
    its task alone.
    """

    def __init__(
        self, headline: ProblemOf | None, tasks: Callable[[State], Sequence[Task]], work: Callable[[Task], T]
    ) -> None:
        self._headline, self._tasks, self._work = headline, tasks, work
        self._done: dict[int, tuple[Task, T]] = {}  # the latest at each place; replaced, as threads share it

    def results(self, s: State) -> list[T | None]:
        """One for each task; None where it is still to come."""
        known = self._known(s(self._tasks))
        if any(result is None for result in known) and self._may_start(s):
            return s.slow(self._run, stale="drop") or known
        return known

    def _may_start(self, s: State) -> bool:
        return self._headline is None or s.slow(check_of, self._headline, stale="drop") is not None

    def _known(self, tasks: Sequence[Task]) -> list[T | None]:
        done = self._done
        return [done[i][1] if i in done and done[i][0] == task else None for i, task in enumerate(tasks)]

    def _run(self, s: State) -> list[T | None]:
        tasks = s(self._tasks)
        results = self._known(tasks)
        for place, task in enumerate(tasks):
            if results[place] is None:
                results[place] = result = self._work(task)
                self._done = {**self._done, place: (task, result)}
                s.progress((place + 1) / len(tasks), list(results))
        return results
