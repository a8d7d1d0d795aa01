"""From a judged surrogate to an `Assessment`: the usual check, and what the surrogate adds to its doubt."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from relwidgets._common.doubt import doubts_among
from relwidgets.model.counting import counting
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of
from relwidgets.solvers.assessment.assess import Assessment, assess_as_read
from relwidgets.solvers.sampling.event import Seed, entropy, stream

from .judgement import BAND, BLANK, Judgement
from .library import one_thread
from .surrogate import Surrogate

METHOD = "Kriging surrogate"
_OVERCONFIDENT = 2.0
_INCLUDED = "The interval includes its uncertainty, but not a failure region of which no call gave a sign."
_ROUGH = "The interval is only its own guess, and no bound: pf may lie far outside it."


def assess_on(surrogate: Surrogate, problem: Problem, *, seed: Seed = None) -> Assessment:
    """What the surrogate says of a problem, perhaps a changed one, and whether it is sure. It calls no g."""
    root = entropy(seed)
    with one_thread():
        judgement = Judgement(surrogate, problem, stream(root, 1))
    return assessment(
        judgement, checked_on(judgement, root), ending="More calls here would help.", inherited=True
    )


def checked_on(judgement: Judgement, seed: Seed) -> Assessment:
    """The usual check, with the surrogate taken for the truth."""
    with counting(apart=True), one_thread():
        checked = assess_as_read(judgement.surrogate.as_problem(judgement.problem), seed=seed)
    # Calls of the surrogate are not calls of g.
    points = {
        id(each): replace(each, evaluations=0) for each in (checked.form, *checked.design_points) if each
    }
    found = tuple(points[id(each)] for each in checked.design_points)
    return replace(checked, form=points.get(id(checked.form)), design_points=found)


def finds_more(checked: Assessment, judgement: Judgement) -> bool:
    """Whether the check has come upon a part of the event that the judgement knows nothing of."""
    p = 1 - checked.pf if judgement.survival else checked.pf
    return p > judgement.p * (1.06 + 4 * judgement.sampling_error)


def so_far(judgement: Judgement | None) -> Assessment:
    """A rough result at no cost, while learning goes on."""
    if judgement is None or not judgement.p:
        return Assessment(math.nan, math.nan, (0.0, 1.0), False, False, ("No estimate yet.",), METHOD)
    p = min(judgement.p, 1 - 1e-9)
    pf, beta = (1 - p, float(ndtri(p))) if judgement.survival else (p, -float(ndtri(p)))
    error = 2 * p * judgement.sampling_error
    interval = _widened((pf - error, pf + error), judgement)
    return Assessment(pf, beta, interval, False, False, ("The surrogate is still learning.",), METHOD)


def assessment(
    judgement: Judgement,
    checked: Assessment,
    *,
    ending: str,
    remarks: tuple[str, ...] = (),
    inherited: bool = False,
) -> Assessment:
    """`ending` says why learning went no further, should the surrogate not be sure.

    Runs that are `inherited` may have been placed for other distributions.
    """
    obstacles = list(_obstacles(judgement, ending, inherited))
    if not obstacles and finds_more(checked, judgement):
        obstacles = [
            f"The surrogate also fails where no call bears it out, so pf is not established. {ending}"
        ]
    runs = judgement.surrogate.runs
    notes = [*(first := notes_of(judgement.problem)), *obstacles]
    if failed := [run for run in runs if math.isnan(run.g)]:
        where = "" if judgement.blank > BLANK else ", too far out to change pf"
        nearest = runs[int(np.where(judgement.failed, np.square(judgement.u).sum(axis=0), np.inf).argmin())]
        notes.append(
            f"{len(failed)} of {len(runs)} runs of the model failed{where}. One was {nearest.described()}."
        )
    basis = f"pf and FORM rest on a surrogate of g, learnt from {len(runs) - len(failed)} calls."
    notes += [
        f"{basis} {_INCLUDED if checked.established and not obstacles else _ROUGH}",
        *remarks,
        *checked.notes,
    ]
    established = checked.established and not obstacles and not doubts_among(first)
    return replace(
        checked,
        interval=_widened(checked.interval, judgement),
        established=established,
        form_ok=checked.form_ok and established,
        notes=tuple(notes),
        evaluations=0,
        method=f"{METHOD}: {checked.method}",
    )


def _widened(interval: tuple[float, float], judgement: Judgement) -> tuple[float, float]:
    population, (less, more) = judgement.population, judgement.band
    less += float(population.blank @ (population.mean <= 0))
    more += float(population.blank @ (population.mean > 0))
    if judgement.survival:
        less, more = more, less
    return max(float(interval[0] - less), 0.0), min(float(interval[1] + more), 1.0)


def _obstacles(judgement: Judgement, ending: str, inherited: bool) -> Iterator[str]:
    """Why the surrogate cannot be vouched for; nothing if it can."""
    if judgement.blank > BLANK:
        yield (
            "The model failed to run where it could matter, so pf is not established. "
            "Such cases may not be safe, and the interval reaches to include them. "
            "Mend the model there or, if such a run means collapse, let it return a negative g."
        )
    if not judgement.hits.any():
        outcome = "was safe" if judgement.survival else "gave g ≤ 0"
        yield f"No run of the model {outcome}, so pf is not established: it is only the surrogate's guess."
    elif judgement.upset or (judgement.overconfidence > _OVERCONFIDENT and not judgement.is_precise()):
        yield (
            f"The surrogate predicted new points badly, so pf is not established. {ending} "
            "A jump, a corner or noise in g makes it hard to learn."
        )
    elif not (judgement.is_precise() and judgement.is_tested):
        if judgement.is_noisy and judgement.error > BAND:
            yield "g is too noisy or uneven for the surrogate, so pf is not established."
        elif judgement.blank <= BLANK:
            yield f"The surrogate is not yet sure of g, so pf is not established. {ending}"
    elif judgement.descents is not None:
        yield f"g has a dip that may lead to another way to fail, so pf is not established. {ending}"
    elif not judgement.is_searched or (inherited and not judgement.horizon.is_closed):
        yield f"The search for other ways to fail is unfinished, so pf is not established. {ending}"
    elif idle := judgement.idle:
        yield (
            f"No call has shown any effect of {', '.join(idle)} on g, so pf is not established: "
            "another way to fail may be hidden. Give a variable that cannot matter as a constant. "
            "If g is the least of several margins, assess each alone."
        )
