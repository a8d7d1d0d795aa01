"""Looks for each of a formula's ways of failing on its own.

Following g finds only the mode that is lowest on the way, and `where` may hide a mode from g altogether.
"""

import copy
import math
from dataclasses import dataclass, replace

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.balance import scatter_of
from relwidgets.model.limit_state.cut_sets import cut_sets, has_switch, opened
from relwidgets.model.limit_state.expression import NEGATE, Steps, joined, value_of
from relwidgets.model.limit_state.formula import Formula
from relwidgets.model.limit_state.outline import reached
from relwidgets.model.space import Space
from relwidgets.solvers.approximate.descent import descend
from relwidgets.solvers.approximate.gradient import linearise
from relwidgets.solvers.approximate.rays import radius

from .estimate import Estimate
from .event import Event, stream
from .mixture import Component
from .subset import Descent, descend_levels, pooled
from .tally import Tally

_SIZE = 1000  # samples a level
_MOST_JOINT = 32  # modes of several conditions that each get a run of their own
_SHARED_RUNS = 8  # among which the others are divided
_SHAPED = 20  # variables; in more, a level's samples do not show a shape
_FEW = 8  # conditions
_MATTERS = 0.003  # of the likeliest mode's probability


@dataclass(frozen=True)
class Mode:
    event: Event  # the mode's own
    estimate: Estimate  # of the part of it that lies in the whole event
    points: Array
    component: (
        Component | None
    )  # a normal distribution that covers it, if it is one cut set of a few conditions

    def nearest(self) -> Array:
        """Where a search on this mode alone ends: at its design point, if it has one."""
        start = self.points[:, [radius(self.points).argmin()]]
        found = descend(self.event.space, start, evaluations=20)
        return found.u if found.converged[0] else start[:, :0]


@dataclass(frozen=True)
class Modes:
    """Those that could matter, the likeliest first. Unless `complete`, not all were looked for singly."""

    found: tuple[Mode, ...] = ()
    complete: bool = True


def find_modes(event: Event, rng: np.random.Generator, log_known: float) -> Modes:
    """`log_known` is the probability already found, beside which a far rarer mode is of no interest."""
    space, formula = event.space, event.space.limit_state
    if not isinstance(formula, Formula) or not has_switch(tuple(formula.all_steps())):
        return Modes()
    whole, all_opened = opened(formula.steps, formula.definitions)
    with np.errstate(all="ignore"):
        sample = formula.with_terms(space.constants | space.x_of_u(event.draw(stream(0), 128)))
        sets, complete = cut_sets((*whole, NEGATE) if event.survival else whole, sample)

        # One that still holds switches is no easier to follow than g, and its points would be poor clues.
        sets = [each for each in sets if not any(map(has_switch, each))]
        # Each condition is divided by its scatter, so that units do not decide where a search goes.
        sets = [tuple(joined("/", c, (scatter_of(value_of(c, sample)),)) for c in each) for each in sets]
    plain, joint = ([each for each in sets if (len(each) > 1) == many] for many in (False, True))
    singly = len(joint) <= _MOST_JOINT
    runs = [plain[i::_SHARED_RUNS] for i in range(_SHARED_RUNS)]
    runs += [[each] for each in joint] if singly else [joint[i::_SHARED_RUNS] for i in range(_SHARED_RUNS)]

    def having(steps: Steps) -> Space:
        return replace(space, limit_state=formula.having(steps))

    found = []
    for run in filter(None, runs):
        own = copy.copy(event)
        own.tally = Tally()
        own.space, own.survival = having(joined("min", *(joined("max", *each) for each in run))), False
        steps = (step for each in run for condition in each for step in condition)
        used = space.with_parents(reached(steps, formula.definitions))
        shaped = [axis for axis, name in enumerate(space.laws) if name in used]
        descent = _best_descent(own, rng, shaped * (len(shaped) <= _SHAPED), log_known)
        inside = event.clearance(descent.points) <= 0
        if inside.any():
            estimate = pooled([descent], _SIZE).times(math.log(inside.mean()))
            points, is_simple = descent.points[:, inside], len(run) == 1 and len(run[0]) <= _FEW
            component = _component_across([*map(having, run[0])], points) if is_simple else None
            found.append(Mode(own, estimate, points, component))
            log_known = max(log_known, estimate.log_p)
    found = [mode for mode in found if mode.estimate.log_p > log_known + math.log(_MATTERS)]
    found.sort(key=lambda mode: -mode.estimate.log_p)
    return Modes(tuple(found), all_opened and complete and singly)


def _best_descent(mode: Event, rng: np.random.Generator, shaped: list[int], log_known: float) -> Descent:
    """Chains that stick can underrate a mode a thousandfold, so one that seems slight gets a second run."""
    levels = math.ceil(min(12, 3 - log_known / math.log(10)))
    first = descend_levels(mode, rng, _SIZE, levels=levels, shaped=shaped)
    if first.log_p > log_known + math.log(10 * _MATTERS):
        return first
    second = descend_levels(mode, rng, _SIZE, levels=levels, shaped=shaped)
    return max(first, second, key=lambda descent: descent.log_p)


def _component_across(conditions: list[Space], points: Array) -> Component | None:
    """The points' distribution along the conditions' gradients, and the standard one in all other directions.

    Among many variables, a few hundred points alone would not show in which direction a region is thin.
    """
    with np.errstate(all="ignore"):
        gradients = np.hstack([linearise(condition, points[:, :1])[1] for condition in conditions])
        normals = np.nan_to_num(gradients / radius(gradients), posinf=0, neginf=0)
    span, sizes, _ = np.linalg.svd(normals, full_matrices=False)
    span = span[:, sizes > 1e-3].T
    if not span.size or points.shape[1] < 10:
        return None
    along = span @ points
    variances, turn = np.linalg.eigh(np.atleast_2d(np.cov(along)))
    widths = 1.3 * np.sqrt(np.maximum(variances, 1e-12))
    return Component(along.mean(axis=1) @ span, np.ones(len(points)), turn.T @ span, widths)
