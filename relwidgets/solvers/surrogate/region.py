"""The verdict of a surrogate on settings other than those for which it was learnt."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of, stand_in_of, with_limit_state
from relwidgets.solvers.assessment.assess import Assessment

from .surrogate import Surrogate
from .verdict import METHOD, assess_on


@dataclass(frozen=True, eq=False)
class Region:
    surrogate: Surrogate
    home: (
        tuple[Problem, Assessment] | None
    )  # the learner's own verdict, which another sample might contradict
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
        first = notes_of(problem)
        return replace(found, notes=(*notes, *(note for note in found.notes if note not in first)))
