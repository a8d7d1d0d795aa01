"""The checked probability of failure, and a verdict on FORM in a student's words."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from relwidgets._common.doubt import doubts_among
from relwidgets._common.formats import format_fixed, format_number, format_probability
from relwidgets._common.frames import pd
from relwidgets._common.logs import logsumexp
from relwidgets._common.results import Result
from relwidgets.model.counting import with_evaluations
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of, require_single, space_of, stand_in_of
from relwidgets.solvers.approximate.form import FormResult
from relwidgets.solvers.approximate.rays import radius
from relwidgets.solvers.functions import again_if_misled, undefined_cause
from relwidgets.solvers.sampling.design_points import DesignPointFinder
from relwidgets.solvers.sampling.estimate import describe, format_share, log, one_row
from relwidgets.solvers.sampling.event import Seed, entropy, stream

from .check import Check, check

_TOLERANCE = 0.1  # on β
_FARTHEST = 37  # past this u a tail probability underflows, and some distributions with it
_TIE = 1e-3  # design points whose β differ by less are equally near
_MATTERS = 0.05  # the part of pf from which another design point is worth a note
SHORT_SEARCHES = (
    "The formula has too many ways to fail to look for each singly, so a narrow one may be missed.",
    "Above 40 variables the search for a narrow or hidden failure region is shorter, and may miss one.",
)


@dataclass(frozen=True, repr=False, eq=False)
class Assessment(Result):
    """What `assess` gives.

    Attributes
    ----------
    pf : float
        The sampled probability of failure. Cases in which g is undefined do not count as failures.
    beta : float
        −Φ⁻¹(pf). Where no sample fails, or all do, it is the bound that the interval gives.
    interval : (float, float)
        The 95 % confidence interval of pf. It reaches up to include the undefined cases, if they matter.
    established : bool
        False if pf is only a bound or a rough guess, or if the input is in doubt. The notes say why.
    form_ok : bool
        Whether pf is established, FORM's β is within 0.1 of `beta`, and the limit state was met nowhere
        nearer than at FORM's design point.
    notes : tuple of str
        The most important first; none where FORM holds and there is nothing to add.
    method : str
        The sampler that gave pf.
    form : FormResult or None
        What `form` gives, or None if it found no design point.
    design_points : tuple of FormResult
        All that were found, the nearest first.
    evaluations : int
        The number of points at which g was called, everything included.
    """

    pf: float
    beta: float
    interval: tuple[float, float]
    established: bool
    form_ok: bool
    notes: tuple[str, ...]
    method: str
    form: FormResult | None = None
    design_points: tuple[FormResult, ...] = ()
    evaluations: int = 0

    def to_frame(self) -> pd.DataFrame:
        """One row with the estimate, its interval, the two verdicts and FORM's β."""
        form_beta = math.nan if self.form is None else self.form.beta
        return one_row(self, established=self.established, form_ok=self.form_ok, form_beta=form_beta)

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        verdict = "FORM confirmed" if self.form_ok else "Checked" if self.established else "Not established"
        if doubts_among(self.notes):
            verdict = "Not established, as the input is in doubt"
        if math.isnan(self.beta):
            return [verdict, *self.notes]
        if math.isinf(self.beta):
            return [f"{verdict}: pf = {self.pf:g}", *self.notes]
        return [f"{verdict}: {describe(self.pf, self.beta, self.interval)}", *self.notes]


@with_evaluations
def assess(problem: Problem, *, seed: Seed = None) -> Assessment:
    """The check on g itself, with the problem's doubts. The public one in `assessing.py` adds the budget."""
    require_single(problem, "assess")
    result, first = assess_as_read(problem, seed=seed), notes_of(problem)
    if doubts_among(first):
        result = replace(result, established=False, form_ok=False)
    return replace(result, notes=(*first, *result.notes))


@with_evaluations
@again_if_misled
def assess_as_read(problem: Problem, *, seed: Seed) -> Assessment:
    """The numerical part of `assess`, which takes the problem to be the one that was meant."""
    if stand_in := stand_in_of(problem):
        return stand_in.check(problem)
    rng = stream(entropy(seed))
    if all(law.std == 0 for law in space_of(problem).at_medians.values()):
        return _without_chance(problem)

    finder = DesignPointFinder(problem)
    checked = check(finder, rng)
    nearest = finder.nearest
    if checked.survival == finder.median_fails and checked.points.size:
        finder.follow(checked.points[:, np.argsort(radius(checked.points))[:200]])
        nearest = min(finder.nearest, float(radius(checked.points).min()))

    pf, beta, interval = checked.estimate.figures(of_survival=checked.survival)
    cause = undefined_cause(finder.space)
    obstacles = _obstacles(checked, interval, cause)
    if _undefined_matters(checked):
        interval = (interval[0], min(1.0, interval[1] + checked.undefined))
        beta = beta if checked.estimate.found else math.nan
    first = finder.form
    if abs(beta) > _FARTHEST and (first is None or abs(first.beta - beta) > _TOLERANCE):
        obstacles.append(f"|β| is above {_FARTHEST}, too far out in the tails to be checked.")
    nearer = first is not None and nearest < abs(first.beta) - _tie(first)
    form_ok = first is not None and not obstacles and not nearer and abs(first.beta - beta) <= _TOLERANCE

    notes = [*obstacles]
    if first is None:
        notes += _without_form(checked, space_of(problem).limit_state.has_parallel)
    elif checked.estimate.found:
        notes += _on_form(first, finder.points, beta, nearer=nearer, checked=not obstacles)
    if checked.undefined > 1e-3 * pf and not _undefined_matters(checked):
        share = format_share(checked.undefined)
        notes.append(f"g is undefined for {share} of all cases, too few to change β. {cause}")
    notes += compress(SHORT_SEARCHES, (not checked.all_modes, not checked.full_audit))
    points = finder.points or (() if first is None else (first,))
    return Assessment(pf, beta, interval, not obstacles, form_ok, tuple(notes), checked.method, first, points)


def _tie(first: FormResult) -> float:
    """Noise puts bits of the limit state nearer than its smooth part."""
    return _TIE + 6 * first._noise


def _without_chance(problem: Problem) -> Assessment:
    g = float(space_of(problem).g_of_u(np.zeros(len(problem.laws))))
    if math.isnan(g):
        notes = ("g is undefined at these values.", "Check its roots, logarithms and divisions.")
        return Assessment(math.nan, math.nan, (0.0, 1.0), False, False, notes, "Direct evaluation")
    pf = float(g <= 0)
    note = f"Nothing is random: g = {format_number(g)}, so failure is {'certain' if pf else 'impossible'}."
    return Assessment(pf, -math.inf if pf else math.inf, (pf, pf), True, False, (note,), "Direct evaluation")


def _undefined_matters(checked: Check) -> bool:
    """Whether β would move by more than the tolerance if the undefined cases were failures."""
    if not checked.undefined:
        return False
    log_p = checked.estimate.log_p
    if checked.survival:
        other = log(math.exp(log_p) - checked.undefined)
    else:
        other = min(float(np.logaddexp(log_p, log(checked.undefined))), 0.0)
    return not abs(float(ndtri_exp(other)) - float(ndtri_exp(log_p))) <= _TOLERANCE


def _obstacles(checked: Check, interval: tuple[float, float], undefined_cause: str) -> list[str]:
    """Why pf is not established; nothing if it is."""
    if _undefined_matters(checked):
        return [
            f"g is undefined for {format_share(checked.undefined)} of all cases, so pf is not established.",
            f"They are not counted as failures, but may not be safe. {undefined_cause}",
        ]
    if not checked.estimate.found and checked.survival:
        return [f"Every sample failed: pf is above {format_probability(interval[0])}, and may be 1."]
    if not checked.estimate.found:
        return [f"No failure was found: pf is below {format_probability(interval[1])}, and may be 0."]
    if not checked.precise:
        return ["Sampling did not settle, so pf could not be established. Take it as a rough guess."]
    return []


def _without_form(checked: Check, has_parallel: bool) -> list[str]:
    if not checked.estimate.found:
        return ["FORM did not converge either: it found no design point."]
    if has_parallel:
        return ["Modes in parallel meet at a corner, which FORM cannot describe, so β comes from sampling."]
    return [
        "FORM did not converge, so this value comes from sampling.",
        "FORM needs a smooth limit state. A corner, a jump or a flat stretch of g can defeat it.",
    ]


def _on_form(
    first: FormResult, points: tuple[FormResult, ...], beta: float, *, nearer: bool, checked: bool
) -> list[str]:
    agrees = abs(first.beta - beta) <= _TOLERANCE
    if not agrees and first.beta * beta < 0 and abs(beta) > 0.5:
        median, most = ("fails", "are safe") if first.beta < 0 else ("is safe", "fail")
        return [
            f"The median point {median} although most cases {most}, which misleads FORM.",
            _gap(first, beta),
        ]
    others = [point for point in points if point is not first]
    notes = _on_other_points(first, others, nearer=nearer, agrees=agrees)
    if not checked:
        return notes
    if agrees:
        still = f"FORM's β = {format_fixed(first.beta)} is close to the checked value all the same."
        return [*notes, still] if nearer else notes

    # What the design points leave unexplained is the doing of the surface's shape.
    side = math.copysign(1, first.beta)
    total = logsumexp([log_ndtr(-abs(point.beta)) for point in points or (first,)])
    too_few = side * beta < -ndtri_exp(min(total, 0.0)) - _TOLERANCE
    too_many = side * beta > abs(first.beta) + _TOLERANCE
    if too_few or too_many or not notes:
        degree = "strongly " if abs(first.beta - beta) > 1.25 * _TOLERANCE else ""
        notes.append(f"The limit state is {degree}curved or uneven, and FORM takes it for a plane.")
    return [notes[0], _gap(first, beta), *notes[1:]]


def _on_other_points(first: FormResult, others: list[FormResult], *, nearer: bool, agrees: bool) -> list[str]:
    own = abs(first.beta)
    if nearer and others and abs(others[0].beta) < own - _tie(first):
        return [
            f"FORM missed a second, nearer design point, at β = {format_fixed(others[0].beta)}.",
            _whereabouts(others[0], first),
        ]
    if nearer:
        return ["FORM missed a nearer design point, at a corner or a jump of the limit state."]
    rivals = [point for point in others if log_ndtr(-abs(point.beta)) > log_ndtr(-own) + math.log(_MATTERS)]
    if not rivals:
        return []
    tied = all(abs(point.beta) < own + _tie(first) for point in rivals)
    if len(rivals) > 1:
        amount = len(rivals) + 1 if len(rivals) < 8 else "many"
        found = f"There are {amount} {'equally near ' if tied else ''}design points"
    elif tied:
        found = "There is a second design point, just as near"
    else:
        found = f"There is a second design point, at β = {format_fixed(rivals[0].beta)}"
    effect = "but that changes β little" if agrees else "and FORM counts only one"
    return [f"{found}, {effect}.", _whereabouts(rivals[0], first)]


def _whereabouts(point: FormResult, first: FormResult) -> str:
    """Names the variable in which the other point departs most from FORM's, away from the median."""
    name = max(point.u, key=lambda name: abs(point.u[name] - first.u[name]) + 0.5 * abs(point.u[name]))
    unit = f" {point.problem.units[name]}" if name in point.problem.units else ""
    there, here = (f"{format_number(p.design_point[name], 3)}{unit}" for p in (point, first))
    return f"At the other design point {name} = {there}, against {here} at FORM's."


def _gap(first: FormResult, beta: float) -> str:
    text = f"FORM gives β = {format_fixed(first.beta)} instead of {format_fixed(beta)}"
    log_ratio = float(log_ndtr(-beta) - log_ndtr(-first.beta))
    direction = "low" if first.beta > beta else "high"
    if not 0.1 < abs(log_ratio) < 13:
        return f"{text}, so its pf is {'far ' if abs(log_ratio) > 1 else ''}too {direction}."
    factor = math.exp(abs(log_ratio))
    return f"{text}, so its pf is {factor:,.{1 if factor < 10 else 0}f} times too {direction}."
