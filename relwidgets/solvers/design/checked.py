"""The value of a parameter that meets a target by the checked β."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from scipy.special import ndtri

from relwidgets._common.checks import single
from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.formats import format_fixed, format_number
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.model.pace import watched
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of, require_random
from relwidgets.solvers.approximate.form import form
from relwidgets.solvers.approximate.inverse import ends_of, solve_for
from relwidgets.solvers.assessment.assess import Assessment, assess_as_read
from relwidgets.solvers.sampling.event import Seed, entropy

_MOST_CHECKS = 16
_ROUNDING = 0.025  # what a round value may add to β
_NOISE = 0.05  # a change of β that sampling error cannot explain
_FAR = 40.0  # beyond any β that sampling can give
_FARTHEST = math.log(1e6)


@dataclass(frozen=True, repr=False, eq=False)
class CheckedValue(Result):
    """What `solve_checked` gives.

    Attributes
    ----------
    parameter : str
        The address that was solved for.
    value : float
        The value that meets the target, rounded on the safe side.
    form_value : float
        The one at which FORM gives the target, as from `solve_for`; NaN if there is none.
    target : float
        The target β.
    problem : Problem
        The problem with `value` in place.
    check : Assessment
        What `assess` gives for that problem.
    established : bool
        Whether that check is. If not, the value is a rough guess, or the input is in doubt.
    checks : int
        The number of values that were checked.
    notes : tuple of str
        The problem's doubts, then what to beware of; usually nothing.
    """

    parameter: str
    value: float
    form_value: float
    target: float
    problem: Problem
    check: Assessment
    established: bool
    checks: int
    notes: tuple[str, ...]

    def to_frame(self) -> pd.DataFrame:
        """One row with the two values, the target and the checked β."""
        row = {"value": self.value, "form_value": self.form_value, "target": self.target}
        row |= {"beta": self.check.beta, "established": self.established}
        return pd.DataFrame(row, index=pd.Index([self.parameter], name="parameter"))

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        value = f"{self.parameter} = {self.value:.12g}"
        figures = f"β = {format_fixed(self.check.beta)}, for a target of {format_fixed(self.target)}"
        headline = f"{value} gives a checked {figures}"
        by_form = f"FORM alone gives {format_number(self.form_value)}."
        return [
            headline if self.established else f"Not established: {value} gives roughly {figures}",
            *self.notes,
            "FORM alone finds no value." if math.isnan(self.form_value) else by_form,
        ]


class _Trial(NamedTuple):
    value: float
    excess: float  # the checked β less the aim; NaN where there is none
    slack: float = 0.0  # how far below the aim is still safe
    check: Assessment | None = None

    @property
    def is_safe(self) -> bool:
        return self.excess >= -self.slack


@watched("solve_checked", checks=3)
def solve_checked(
    problem: Problem,
    parameter: str,
    beta: float,
    *,
    between: tuple[float, float] | None = None,
    seed: Seed = None,
) -> CheckedValue:
    """The value of a parameter that meets a target by the checked β, and not only by FORM's.

    It checks FORM's value with `assess` and corrects it by the gap, which usually takes two to four checks.
    Where FORM has no answer, or a wrong one, it goes by the checks alone, 16 at most. The value is rounded,
    and lies on the safe side: its β is some 0.01 to 0.06 above the target, so that the whole 95 % interval
    of another check reaches the target too.

    Parameters
    ----------
    problem : Problem
        A single problem.
    parameter : str
        Its address, such as "L", "R.mean" or "q.cov".
    beta : float
        The target.
    between : (float, float), optional
        The range to search, the lower end first. Without it the search keeps the parameter's sign, as
        `solve_for` does.
    seed : int or numpy.random.Generator, optional
        Makes the result repeatable.

    Returns
    -------
    CheckedValue
        With `value`, `form_value`, `problem`, `check`, `established` and `notes`.

    Raises
    ------
    ConvergenceError
        If no value that was tried meets the target, or if all do.

    Examples
    --------
    Either of two equal bars can fail. FORM counts only one, and so makes them too thin:

    >>> import relwidgets as rw
    >>> from relwidgets.solvers import solve_checked
    >>> strength = rw.Normal(10, std=1)
    >>> bars = rw.Problem("A*min(f1, f2) - 70", {"f1": strength, "f2": strength, "A": 12})
    >>> result = solve_checked(bars, "A", 3, seed=1)
    >>> round(result.form_value, 1), 10.3 < result.value < 10.4, result.established
    (10.0, True, True)
    """
    require_random(problem, "solve_checked", single=True)
    target, present = single(beta, "The target β"), float(problem.parameter(parameter))
    ends = [] if between is None else [single(end, "Each end of the range") for end in ends_of(between)]
    search = _Search(problem, parameter, target, ends, entropy(seed))
    form_value = search.by_form(target)
    start = form_value if math.isfinite(form_value) else search.inside(present)
    found = search.run(start, with_form=math.isfinite(form_value))
    assert found.check is not None
    designed = problem.replace({parameter: found.value})
    notes = [*notes_of(designed)]
    check = replace(found.check, notes=(*notes, *found.check.notes))
    if doubts_among(notes):
        check = replace(check, established=False, form_ok=False)
    if not found.check.established:
        notes += found.check.notes
    elif found.excess > 2 * _NOISE:
        notes.append(
            f"No value was found whose β is nearer to the target. β may jump as {parameter} changes."
        )
    checks = sum(trial.check is not None for trial in search.trials)
    return CheckedValue(
        parameter, found.value, form_value, target, designed, check, check.established, checks, tuple(notes)
    )


def rounded(value: float, slope: float) -> float:
    """The roundest value close by on the safe side, where β rises by `slope` for a unit of the value."""
    if not value or not math.isfinite(slope) or not slope:
        return value
    coarsest = min(_ROUNDING / abs(slope), abs(value) / 10)
    power = 10.0 ** math.floor(math.log10(max(coarsest, 1e-11 * abs(value))))
    step = math.copysign(5 * power if 5 * power <= coarsest else power, slope)
    return float(f"{math.ceil(value / step - 1e-9) * step:.13g}")


class _Search:
    """A root search for a costly, noisy β. `false_position` would need a bracket and exact values."""

    def __init__(self, problem: Problem, parameter: str, target: float, ends: list[float], seed: int) -> None:
        self.problem, self.parameter, self.target, self.ends, self.seed = (
            problem,
            parameter,
            target,
            ends,
            seed,
        )
        self.trials: list[_Trial] = []

    def by_form(self, beta: float) -> float:
        between = (self.ends[0], self.ends[1]) if self.ends else None
        with suppress(ConvergenceError):
            return float(solve_for(self.problem, self.parameter, beta, between=between))
        return math.nan

    def run(self, start: float, *, with_form: bool) -> _Trial:
        # FORM aims as much higher as the first check fell short. After that the checks alone lead.
        first = self._round_by_form(self.target + 0.02) if with_form else start
        guess: float | None = start if math.isnan(first) else first
        for _ in range(3 * _MOST_CHECKS):  # a value that the problem refuses costs no check
            if guess is None or any(guess == trial.value for trial in self.trials):
                break
            trial = self._try(guess)
            self.trials.append(trial)
            if trial.is_safe and trial.excess <= _ROUNDING + trial.slack and _is_estimate(trial.check):
                return trial
            if sum(each.check is not None for each in self.trials) == _MOST_CHECKS:
                break
            guess = math.nan
            if with_form and len(self.trials) == 1 and math.isfinite(trial.excess):
                guess = self._round_by_form(self._form_beta(trial.value) - trial.excess)
            if math.isnan(guess) or guess == trial.value:
                guess = self._next()
        return self._nearest_safe()

    def _form_beta(self, value: float) -> float:
        with suppress(ConvergenceError, InputError):
            return float(form(self.problem.replace({self.parameter: value})).beta)
        return math.nan

    def _round_by_form(self, beta: float) -> float:
        value = self.by_form(beta) if math.isfinite(beta) else math.nan
        if math.isnan(value) or not value:
            return value
        return self.inside(rounded(value, (self._form_beta(1.0001 * value) - beta) / (0.0001 * value)))

    def inside(self, value: float) -> float:
        return min(max(value, self.ends[0]), self.ends[1]) if self.ends else value

    def _try(self, value: float) -> _Trial:
        try:
            changed = self.problem.replace({self.parameter: value})
        except InputError:
            return _Trial(value, math.nan)
        check = assess_as_read(changed, seed=self.seed)
        # The aim is three half-widths up: one for the interval, and two for the errors of two checks.
        half = min(check.beta + float(ndtri(check.interval[1])), 0.03) if check.established else 0.0
        half = half if math.isfinite(half) else 0.0
        # A mere bound tells the side, and nothing of the slope.
        beta = (
            check.beta if _is_estimate(check) or math.isnan(check.beta) else math.copysign(_FAR, check.beta)
        )
        excess = beta - self.target - 3 * half
        return _Trial(value, excess, 0.005 + half / 2 if check.established else _NOISE, check)

    def _brackets(self) -> list[tuple[_Trial, _Trial]]:
        """Neighbours on either side of the target, the safe one first."""
        known = sorted((trial for trial in self.trials if math.isfinite(trial.excess)), key=lambda t: t.value)
        return [(a, b) if a.is_safe else (b, a) for a, b in pairwise(known) if a.is_safe != b.is_safe]

    def _next(self) -> float | None:
        if not (brackets := self._brackets()):
            return self._outward()
        safe, unsafe = min(brackets, key=lambda pair: abs(pair[0].value - pair[1].value))
        # The two nearest to the aim give the best slope, even from one side. Else the bracket is cut.
        a, b = sorted((t for t in self.trials if math.isfinite(t.excess)), key=lambda t: abs(t.excess))[:2]
        low, high = sorted((safe.value, unsafe.value))
        if abs(a.excess - b.excess) > _NOISE / 2 and _is_estimate(a.check) and _is_estimate(b.check):
            slope = (b.excess - a.excess) / (b.value - a.value)
            value = rounded(a.value - a.excess / slope, slope)
            if low < value < high and self.trials[-1] in (a, b):
                return value
        slope = (safe.excess - unsafe.excess) / (safe.value - unsafe.value)
        middle = math.copysign(math.sqrt(low * high), low) if low * high > 0 else (low + high) / 2
        return rounded(middle, slope)

    def _outward(self) -> float | None:
        """A step beyond the values tried, on the side where β comes nearer to the target."""
        first = self.trials[0].value
        keeps_sign = first != 0 and not (self.ends and self.ends[0] * self.ends[1] <= 0)
        unit = (self.ends[1] - self.ends[0]) / 10 if self.ends else 1.0

        def place(value: float) -> float:
            return math.log(value / first) if keeps_sign else math.asinh((value - first) / unit)

        line = sorted(self.trials, key=lambda trial: place(trial.value))
        known = [trial for trial in line if math.isfinite(trial.excess)] or line
        least = min(abs(trial.excess) for trial in known)
        steps = []
        for side, (end, *inner) in ((1, known[::-1]), (-1, known)):
            if abs(end.excess) > least + _NOISE:
                continue
            here = place(end.value)
            step, slope = max(0.2, 2 * abs(here)), math.nan
            if inner and abs(rise := end.excess - inner[0].excess) > _NOISE:
                step = min(abs(end.excess * (here - place(inner[0].value)) / rise), max(step, 0.7))
                slope = rise / (end.value - inner[0].value)
            walls = [gap for trial in line if (gap := side * (place(trial.value) - here)) > 0]
            if walls and min(walls) < 0.01:
                continue
            there = here + side * min([step, *(gap / 2 for gap in walls)])
            value = first * math.exp(there) if keeps_sign else first + unit * math.sinh(there)
            value = self.inside(rounded(value, slope) if math.isfinite(slope) else float(f"{value:.4g}"))
            if abs(there) < _FARTHEST and all(value != trial.value for trial in line):
                steps.append((math.isnan(slope), abs(here), value))
        if steps:
            return min(steps)[-1]
        best = min(known, key=lambda trial: abs(trial.excess))
        if best in (known[0], known[-1]) or max(abs(known[0].excess), abs(known[-1].excess)) < least + _NOISE:
            return None
        # β has a peak among the values tried, which may yet reach the target.
        beside = (known[known.index(best) + side].value for side in (-1, 1))
        return float(f"{(best.value + max(beside, key=lambda value: abs(value - best.value))) / 2:.4g}")

    def _nearest_safe(self) -> _Trial:
        if brackets := self._brackets():
            return min(brackets, key=lambda pair: abs(pair[0].value - pair[1].value))[0]
        name, wanted = self.parameter, f"β = {self.target:g}"
        known = [trial for trial in self.trials if math.isfinite(trial.excess)]
        doubts = doubts_among(notes_of(self.problem))
        if not known:
            reasons = [trial.check.notes[0] for trial in self.trials if trial.check][:1]
            raise ConvergenceError(
                " ".join([f"The check gives no β at any {name} tried.", *reasons, *doubts])
            )
        values = [trial.value for trial in known]
        tried = f"from {format_number(min(values), 3)} to {format_number(max(values), 3)}"
        best = max(known, key=lambda trial: trial.excess)
        assert best.check is not None
        if best.is_safe:
            text = f"Every value of {name} that was tried, {tried}, gives more than {wanted}."
        else:
            text = f"No value of {name} was found that reaches {wanted}. Of those tried, {tried}, the best "
            text += f"gives {'' if best.check.established else 'roughly '}{format_fixed(best.check.beta)}."
        raise ConvergenceError(" ".join([text, "Choose another parameter, or another target.", *doubts]))


def _is_estimate(check: Assessment | None) -> bool:
    """Whether its β is more than a bound."""
    return check is not None and 0 < check.pf < 1
