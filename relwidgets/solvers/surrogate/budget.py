"""Spending a budget of calls on a problem: the checks of the request, the file, the progress, the result."""

from __future__ import annotations

import math
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace

import numpy as np

from relwidgets._common.checks import count
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_probability
from relwidgets._common.progress import ProgressLine
from relwidgets.data.destination import Destination
from relwidgets.model.problem import Problem
from relwidgets.model.solving import require_random, space_of
from relwidgets.solvers.assessment.assess import Assessment
from relwidgets.solvers.sampling.event import Seed, entropy
from relwidgets.solvers.sampling.monte_carlo import require_executor
from relwidgets.solvers.sampling.tally import Progress, require_progress

from .identity import label_of
from .learning import Learner, design_size
from .library import require_library
from .runs import Breakdown, Run, Runner
from .store import Store
from .surrogate import Surrogate, untaught
from .verdict import assessment, checked_on, finds_more, so_far

MAX_BUDGET = 1000
MAX_VARIABLES = 20
_PATIENCE = 3  # seconds before progress is shown unasked
_SPENT = "The budget ran out first: give a larger one."


@dataclass(frozen=True)
class Learnt:
    surrogate: Surrogate
    assessment: Assessment


def learn(
    problem: Problem,
    budget: int,
    *,
    start: Surrogate | None = None,
    seed: Seed = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress = None,
    file: Destination | None = None,
    keep: Callable[[Run], None] | None = None,
) -> Learnt:
    """`assess` with a budget, which also hands over the surrogate.

    `start` is an `untaught` surrogate, or one that was learnt for other distributions. The budget is on top
    of the runs that it has, and it includes those that are only in the file. `keep` gets each new run as
    it arrives, before the file does.
    """
    budget = _checked_budget(problem, budget, start)
    root = entropy(seed)
    workers = None if workers is None else count(workers, "The number of workers", 1, 1024)
    require_executor(executor)
    require_progress(progress)
    require_library()
    start = start or untaught(problem)
    learner = Learner(start, problem, root, len(start.runs) + budget, workers)
    store = None if file is None else Store(file, label_of(problem), start.names, start.fixed)
    with ExitStack() as stack:
        if executor is None and workers is not None and workers > 1:
            executor = ThreadPoolExecutor(workers, "relwidgets")
            stack.callback(executor.shutdown, wait=False)
        line = ProgressLine(after=None if progress is True else _PATIENCE if progress is None else math.inf)
        return _Job(learner, store, executor, progress, stack.enter_context(closing(line)), keep).done(root)


def _checked_budget(problem: Problem, budget: object, start: Surrogate | None) -> int:
    require_random(problem, "assess", single=True)
    if (dimension := len(problem.laws)) > MAX_VARIABLES:
        raise InputError(
            f"A budget serves up to {MAX_VARIABLES} random variables, and this problem has {dimension}. "
            "Give those that matter least as constants."
        )
    if start is not None and start.runs:
        return count(budget, "The budget", 0, max(MAX_BUDGET - len(start.runs), 0))
    what = f"The budget of calls for {dimension} random variable{'s' * (dimension > 1)}"
    return count(budget, what, design_size(dimension) + 4, MAX_BUDGET)


class _Job:
    def __init__(
        self,
        learner: Learner,
        store: Store | None,
        executor: Executor | None,
        progress: Progress,
        line: ProgressLine,
        keep: Callable[[Run], None] | None,
    ) -> None:
        self.learner, self.store, self.progress, self.line = learner, store, progress, line
        self.keep, known = keep, learner.surrogate.runs
        self.stored = [run for run in store.runs if all(run.x != each.x for each in known)] if store else []
        self.before = len(known) + len(self.stored)
        if self.before > MAX_BUDGET:
            raise InputError(
                f"The file holds {self.before:,} runs, and the limit is {MAX_BUDGET:,}. Delete some lines."
            )
        self.runner = Runner(
            space_of(learner.problem).limit_state,
            executor,
            keep=self._keep,
            tick=self._show,
            has_worked=any(not math.isnan(run.g) for run in (*known, *self.stored)),
        )
        self.stopped = ""  # why, if it was not by the learner's own choice

    def _keep(self, run: Run) -> None:
        if self.keep:
            self.keep(run)
        if self.store:
            self.store.add(run)

    def _show(self, *, last: bool = False) -> None:
        runs, judgement = self.runner.runs, self.learner.judgement
        text = f"{self.before + len(runs)} of at most {self.learner.total} calls"
        if failed := sum(math.isnan(run.g) for run in runs):
            text += f", {failed} failed"
        if judgement is not None and judgement.p and not last:
            text += f", pf ≈ {format_probability(1 - judgement.p if judgement.survival else judgement.p)}"
        self.line.show(text, last=last)

    def _watch(self) -> bool:
        if callable(self.progress):
            answer = self.progress(replace(so_far(self.learner.judgement), evaluations=self.runner.calls))
            if answer is True or answer is np.True_:
                self.stopped = "It was stopped first."
        return bool(self.stopped)

    def _learn(self) -> None:
        learner = self.learner
        try:
            learner.learn(self.runner, self._watch)
        except (KeyboardInterrupt, Breakdown) as stop:
            known = [run.x for run in learner.surrogate.runs]
            learner.recall([run for run in self.runner.runs if run.x not in known])
            if learner.surrogate.kriging is None and isinstance(stop, Breakdown):
                raise InputError(str(stop)) from stop.__cause__
            if learner.surrogate.kriging is None:
                raise
            self.stopped = str(stop) if isinstance(stop, Breakdown) else "It was stopped first."
        self._show(last=True)

    def done(self, seed: int) -> Learnt:
        learner = self.learner
        if self.store:
            self.store.prepare()
            learner.recall(self.stored)
        for _ in range(3):
            self._learn()
            if (judgement := learner.conclude()) is None:
                failures = [f" One failed {run.described()}." for run in learner.surrogate.runs if run.error]
                raise InputError(f"Too few runs of the model gave a value.{''.join(failures[:1])}")
            checked = checked_on(judgement, seed)
            if self.stopped or not checked.design_points or not finds_more(checked, judgement):
                break
            learner.follow(np.array([list(point.u.values()) for point in checked.design_points[:16]]).T)
        assert judgement is not None
        ending = self.stopped or (_SPENT if learner.left <= 0 else "More calls would not help.")
        result = assessment(
            judgement, checked, ending=ending, remarks=self._remarks(), inherited=self.before > 0
        )
        if self.stopped and not any(self.stopped in note for note in result.notes):
            result = replace(result, notes=(*result.notes, self.stopped.replace(" first.", " early.")))
        surrogate = learner.surrogate
        if judgement.descents is None:  # under other distributions, its descents could not be retraced
            surrogate = replace(surrogate, dips={})
        return Learnt(surrogate, replace(result, evaluations=self.runner.calls))

    def _remarks(self) -> tuple[str, ...]:
        remarks = []
        if self.stored:
            remarks.append(f"{len(self.stored)} runs came from the file, and count against the budget.")
        if any(math.isnan(run.g) for run in self.stored):
            remarks.append("Failed runs are not repeated. To forget one, delete its line in the file.")
        if self.store and (skipped := self.store.skipped):
            lines = ", ".join(map(str, skipped[:5])) + ", …" * (len(skipped) > 5)
            remarks.append(f"Lines of the file that are not whole runs were left out: {lines}.")
        return tuple(remarks)
