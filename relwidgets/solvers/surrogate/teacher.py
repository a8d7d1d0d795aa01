"""A costly limit state that is learnt in several goes, at changing settings. No call is ever lost."""

from __future__ import annotations

import math
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError
from relwidgets._common.interrupt import checkpoint
from relwidgets._common.seed import SEED
from relwidgets.data.destination import Destination
from relwidgets.model.limit_state.stand_in import StandIn
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of
from relwidgets.solvers.sampling.event import Seed, entropy

from .budget import MAX_BUDGET, Learnt, learn
from .identity import label_of
from .learning import Learner
from .region import Region
from .runs import Run
from .store import without_breakdowns
from .surrogate import Cheap, Surrogate, untaught


class Teacher:
    """Making one spends the first budget. Only that and `teach` call the true g.

    `stand_in` is what has been learnt so far, and `first` what `assess` gives with these arguments.
    """

    def __init__(
        self,
        problem: Problem,
        budget: int,
        *,
        seed: Seed = None,
        workers: int | None = None,
        executor: Executor | None = None,
        file: Destination | None = None,
        progress: bool | None = None,
    ) -> None:
        self.calls = 0  # that have come back
        self.on_call: Callable[[], None] = lambda: None  # from any thread
        self._runs: list[Run] = []
        self._lock = threading.Lock()  # a stopped go may still be within a call
        self._seconds, self._timed, self._used = 0.0, 0, 0
        self._seed = SEED if seed is None else entropy(seed)
        self._learn = partial(learn, seed=self._seed, workers=workers, executor=executor, keep=self._keep)
        started = time.monotonic()
        learnt = self._learn(problem, budget, file=file, progress=progress)
        self._time(started, learnt.assessment.evaluations)
        self._options: dict[str, object] = {"budget": int(budget), "seed": self._seed}
        if file is not None:  # the working folder may change while the page lives
            self._options["file"] = os.fspath(file)
            self._learn = partial(self._learn, file=os.path.abspath(os.path.expanduser(file)))
        self._budget, self._label, self._constants = int(budget), label_of(problem), learnt.surrogate.fixed
        self._latest = self.problem = problem
        self.first = learnt.assessment
        self._adopt(learnt, 0)

    @property
    def allowance(self) -> int:
        """The most calls that `teach` makes."""
        return max(min(self._budget, MAX_BUDGET - len(self._runs)), 0)

    @property
    def duration(self) -> float:
        """Of so many calls, with the learning between them; NaN until some have been made."""
        return self.allowance * self._seconds / self._timed if self._timed else math.nan

    @property
    def is_busy(self) -> bool:
        return self._lock.locked()

    @property
    def is_behind(self) -> bool:
        """Whether calls have come back that `stand_in` knows nothing of, as after a stop."""
        return self.calls > self._used

    def teach(self, problem: Problem) -> None:
        """Spend up to `allowance` calls on this problem. It may be cancelled at any checkpoint."""
        with self._lock:
            checkpoint()
            if label_of(problem) != self._label:
                raise InputError(
                    "The code of g, or a number that it reads, has changed since the first calls. "
                    "Run explore again."
                )
            self._latest, before = problem, self.calls
            start, started = self._recalled(), time.monotonic()
            # Tests made elsewhere would let it finish at once, and skip the search that is wanted here.
            start = replace(start, surprises={})
            learnt = self._learn(problem, self.allowance, start=start, progress=False)
            self._time(started, learnt.assessment.evaluations)
            self._adopt(learnt, before)

    def catch_up(self) -> None:
        """Learn from the calls that have been paid for, and make no other."""
        with self._lock:
            before = self.calls
            try:
                if self.is_behind:
                    learnt = self._learn(self._latest, 0, start=self._recalled(), progress=False)
                    self._adopt(learnt, before, is_final=False)
            except Exception:
                self._used = before  # or it would be tried without end
                raise

    def _keep(self, run: Run) -> None:
        self._runs.append(run)
        self.calls += 1
        self.on_call()

    def _time(self, started: float, calls: int) -> None:
        if calls:
            self._seconds, self._timed = self._seconds + time.monotonic() - started, self._timed + calls

    def _recalled(self) -> Surrogate:
        """Fitted afresh for the latest problem, as from a file: its scales and its constants may be new."""
        problem, size = self._latest, len(self._runs)
        self._runs[:size] = runs = list(
            {_place(r): r for r in without_breakdowns(self._runs[:size])}.values()
        )
        values = {name: {problem.parameter(name), *(run.x[name] for run in runs)} for name in self._constants}
        ranges = {name: max(each) - min(each) for name, each in values.items() if len(each) > 1}
        # With spans of 0, g is called only at constants that the user chose, which may have to be whole
        # numbers, and only such calls bear witness: two values of a span say nothing sure of those between.
        start = replace(untaught(problem, ranges), spans=dict.fromkeys(ranges, 0.0))
        learner = Learner(start, problem, self._seed, len(runs), None)
        learner.recall(runs)
        return learner.surrogate

    def _adopt(self, learnt: Learnt, before: int, *, is_final: bool = True) -> None:
        surrogate, problem, own = learnt.surrogate, self._latest, set(map(_place, self._runs))
        good = [run for run in surrogate.runs if not math.isnan(run.g)]
        self._runs[:0] = [run for run in good if _place(run) not in own]  # from the file
        self._used = min(before + learnt.assessment.evaluations, self.calls)
        seen = {name: {run.x[name] for run in good} for name in self._constants}
        home = (problem, learnt.assessment) if is_final else None
        basis = f"It rests on a surrogate, from {len(good)} calls of g."
        self.stand_in = StandIn(
            guess=Cheap(surrogate.model.mean, surrogate.inputs),
            check=Region(surrogate, home, self._seed).check,
            fixed={name: min(values) for name, values in seen.items() if len(values) == 1},
            calls=len(good),
            notes=(*(note for note in notes_of(problem) if not doubts_among([note])), basis),
            true=problem.limit_state,
            options=self._options,
        )


def _place(run: Run) -> tuple[float, ...]:
    return tuple(run.x.values())
