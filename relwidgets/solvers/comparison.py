"""Methods side by side: what each gives and costs, or why it gives nothing."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.seed import SEED
from relwidgets.model.counting import counting
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of

from .approximate.form import form
from .approximate.fosm import fosm
from .approximate.fourth_moment import fourth_moment
from .approximate.sorm import sorm
from .assessment.assess import Assessment
from .sampling.estimate import SamplingResult
from .sampling.importance import importance_sampling
from .sampling.monte_carlo import monte_carlo

Methods = Mapping[str, Callable[..., Any]]

APPROXIMATE: Methods = {"FOSM": fosm, "Fourth moment": fourth_moment, "FORM": form, "SORM": sorm}
SAMPLERS: Methods = {
    "Crude Monte Carlo": partial(monte_carlo, n=100_000),
    "Importance sampling": partial(importance_sampling, n=10_000),
}


class MethodRow(NamedTuple):
    """β and pf are NaN where the method gives none, and the remark then says why."""

    name: str
    beta: float = math.nan
    pf: float = math.nan
    evaluations: int | None = None
    interval: tuple[float, float] | None = None  # of pf
    remark: str = ""


def seeded(samplers: Methods) -> Methods:
    return {name: partial(sampler, seed=SEED) for name, sampler in samplers.items()}


def attempted(name: str, method: Callable[[Problem], Any], problem: Problem) -> MethodRow:
    """One method's row. Its failure is a finding, and no error."""
    with counting() as calls:  # a search that fails has no result to carry its count
        try:
            result = method(problem)
        except (ConvergenceError, InputError) as error:
            return MethodRow(name, evaluations=calls.n, remark=_first_sentence(str(error)))
    own = [note for note in result.notes if note not in notes_of(problem)]
    if not getattr(result, "applicable", True):
        return MethodRow(name, evaluations=calls.n, remark=f"Not applicable. {_first_sentence(own[-1])}")
    if not isinstance(result, SamplingResult):
        return MethodRow(name, result.beta, result.pf, calls.n)
    if not 0 < result.pf < 1:
        return MethodRow(name, evaluations=calls.n, remark=" ".join(map(_first_sentence, own)))
    remark = _first_sentence(own[0]) if result.undefined and own else ""  # the interval tells of few failures
    return MethodRow(name, result.beta, result.pf, calls.n, result.interval, remark)


def row_of_check(check: Assessment) -> MethodRow:
    """The row against which the others are held. It has no figures unless they are established."""
    if not check.established:
        remark = f"Not established, so no errors are shown. {_first_sentence(check.notes[0])}"
        return MethodRow("The check", evaluations=check.evaluations, remark=remark)
    return MethodRow("The check", check.beta, check.pf, check.evaluations, check.interval)


def compared(problem: Problem, check: Assessment) -> list[MethodRow]:
    """A row for each usual method, and last that of the check."""
    methods = {**APPROXIMATE, **seeded(SAMPLERS)}
    return [*(attempted(name, method, problem) for name, method in methods.items()), row_of_check(check)]


def _first_sentence(text: str) -> str:
    return text.partition(". ")[0].rstrip(".") + "."
