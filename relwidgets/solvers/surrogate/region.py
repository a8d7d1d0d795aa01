"""The verdict of a surrogate on settings other than those for which it was learnt."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of, stand_in_of, with_limit_state
from relwidgets.solvers.assessment.assess import Assessment
from relwidgets.solvers.sampling.event import stream

from .judgement import Judgement
from .library import one_thread
from .surrogate import Surrogate
from .verdict import METHOD, assess_on

Direction = tuple[float, ...]
_NEWLY_OPEN = 9  # of some 1,200 directions, among which an axis counts at least ten times
_UNSEARCHED = "No call has looked for other ways to fail this far out, so pf is not established."


def _open_directions(surrogate: Surrogate, problem: Problem) -> list[Direction]:
    with one_thread():
        horizon = Judgement(surrogate, problem, stream(0), size=2000).horizon
    return list(map(tuple, horizon.open.T.tolist()))


def unsearched(surrogate: Surrogate, problem: Problem) -> frozenset[Direction]:
    """The directions of u-space in which another way to fail would have gone unnoticed."""
    return frozenset(_open_directions(surrogate, problem))


@dataclass(frozen=True, eq=False)
class Region:
    surrogate: Surrogate
    home: (
        tuple[Problem, Assessment] | None
    )  # the learner's own verdict, which another sample might contradict
    excused: frozenset[Direction]  # left unsearched by a learner that was sure
    seed: int

    def check(self, problem: Problem) -> Assessment:
        """Of a problem whose g is the stand-in, without the notes that `assess` puts in front."""
        stand_in, surrogate = stand_in_of(problem), self.surrogate
        assert stand_in is not None
        constants = {name: problem.parameter(name) for name in (*surrogate.fixed, *surrogate.spans)}
        new = [
            f"{k} = {x:.12g}" for k, x in constants.items() if all(run.x[k] != x for run in surrogate.runs)
        ]
        notes = (f"The model has not been run at {' or '.join(new)}.",) * bool(new)
        if any(constants[name] != value for name, value in stand_in.fixed.items()):
            notes += ("Nothing is learnt there, so pf is not established.",)
            return Assessment(math.nan, math.nan, (0.0, 1.0), False, False, notes, METHOD)
        if self.home and with_limit_state(self.home[0], stand_in) == problem:
            found = self.home[1]
        else:
            found = assess_on(surrogate, problem, seed=self.seed)
            if found.established and self._opens_new_ground(problem):
                found = replace(found, established=False, form_ok=False, notes=(_UNSEARCHED, *found.notes))
        first = notes_of(problem)
        return replace(found, notes=(*notes, *(note for note in found.notes if note not in first)))

    def _opens_new_ground(self, problem: Problem) -> bool:
        """A learner may leave a tenth of the directions open. One slider, however far it goes, opens fewer.

        But those lead just where the user is heading, and so where another mode would come to govern.
        """
        return (
            sum(each not in self.excused for each in _open_directions(self.surrogate, problem)) > _NEWLY_OPEN
        )
