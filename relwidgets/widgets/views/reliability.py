"""The headline of a FORM result, with the verdict of its check."""

import math
from collections.abc import Callable

from relwidgets._common.errors import ConvergenceError
from relwidgets._common.formats import format_fixed, format_probability, stated
from relwidgets.model.misreadings import CONDITION
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.form import FormResult, form
from relwidgets.solvers.assessment.assess import SHORT_SEARCHES, Assessment, assess
from relwidgets.widgets.layout import Column
from relwidgets.widgets.runtime import State, Visible, resolve

from .readouts import Headline, Message, Metric, Verdict
from .target import target_metric

ProblemOf = Callable[[State], Problem]
Target = float | str | Callable[[State], float | None] | None


def form_of(s: State, problem: ProblemOf) -> FormResult:
    """`s(form_of, problem)` is the FORM result of `problem(s)`, shared by all views.

    Parameters
    ----------
    s : State
        The page's state.
    problem : callable
        `problem(s)` gives the `Problem`.
    """
    return form(s(problem))


def check_of(s: State, problem: ProblemOf) -> Assessment:
    """`s.slow(check_of, problem)` is what `assess` gives; seeded, so that a whole class sees the same.

    Parameters
    ----------
    s : State
        The page's state.
    problem : callable
        `problem(s)` gives the `Problem`.
    """
    return assess(s(problem), seed=1)


def target_of(s: State, target: Target) -> float | None:
    return s[target] if isinstance(target, str) else resolve(target, s)


def checked_beta(s: State, problem: ProblemOf) -> float:
    """The β by which `Reliability` judges the target. It waits for the check, so use it in tasks, not views.

    Parameters
    ----------
    s : State
        The page's state.
    problem : callable
        `problem(s)` gives the `Problem`.
    """
    return s(check_of, problem).beta


def meets_target(s: State, problem: ProblemOf, target: Target = "target") -> bool:
    """Whether `Reliability` shows the target in green once its check is in: what a `Goal` should go by.

    Parameters
    ----------
    s : State
        The page's state.
    problem : callable
        `problem(s)` gives the `Problem`.
    target : float, str or callable
        As for `Reliability`.
    """
    check, wanted = s(check_of, problem), target_of(s, target)
    doubted = bool(s(doubts_of, problem))
    return wanted is not None and _judged(check.beta, check, wanted, doubted=doubted).tone == "good"


class Reliability(Column):
    """The usual headline: β and pf by FORM and, once the controls rest, the verdict of `assess`.

    To adjust it, a subclass overrides `metrics(s)`, which gives β, pf and the word on the target as a list
    of `Metric`, or `verdict(s)`, which gives a `Message`.

    Parameters
    ----------
    problem : callable
        `problem(s)` gives the `Problem`.
    target : float, str or callable, optional
        The target β, the key of its control, or a function of the state that gives it or None.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(self, problem: ProblemOf, target: Target = None, *, visible: Visible = None) -> None:
        super().__init__(Headline(self.metrics), Verdict(self.verdict), visible=visible)
        self._problem, self._target = problem, target

    def metrics(self, s: State) -> list[Metric]:
        """β, pf and the word on the target; β alone if no method finds one. A subclass may adjust them.

        Parameters
        ----------
        s : State
            The page's state.
        """
        doubts = s(doubts_of, self._problem)
        check = s.slow(check_of, self._problem, stale="drop")
        known = check if check is not None and check.established and math.isfinite(check.beta) else None
        captions, tone = ("reliability index, by FORM", "probability of failure"), ""
        try:
            result = s(form_of, self._problem)
            beta, pf = result.beta, result.pf
            if doubts:
                captions, tone = ("by FORM; in doubt", "in doubt"), "warn"
            elif check is not None and not check.form_ok:
                true_beta = format_fixed(known.beta) if known else "unknown"
                true_pf = format_probability(known.pf) if known else "unknown"
                captions, tone = (f"by FORM; checked: {true_beta}", f"checked: {true_pf}"), "warn"
        except ConvergenceError:
            if known is None:
                coming = "; a simulation follows" * (check is None)
                return [Metric("β", math.nan, f"FORM found no design point{coming}")]
            beta, pf, captions = known.beta, known.pf, ("reliability index, by simulation", captions[1])
        metrics = [
            Metric("β", beta, captions[0], format=format_fixed, tone=tone),
            Metric("p_{f}", pf, captions[1], format=format_probability, tone=tone),
        ]
        wanted = target_of(s, self._target)
        return metrics if wanted is None else [*metrics, _judged(beta, check, wanted, doubted=bool(doubts))]

    def verdict(self, s: State) -> Message:
        """What the check says of FORM's result. A subclass may adjust it.

        Parameters
        ----------
        s : State
            The page's state.
        """
        doubts = s(doubts_of, self._problem)
        check = s.slow(check_of, self._problem, stale="drop")
        if doubts:
            return Message("Check the input.", check.notes if check else doubts, "warn")
        if check is None:
            return Message("Checking…", ["An independent simulation runs once the controls rest."], "wait")
        if not check.established:
            return Message("Could not be checked.", check.notes, "warn")
        if not math.isfinite(check.beta):
            return Message("No β exists.", check.notes, "warn")
        figures = f"β = {format_fixed(check.beta)}, " + stated("p_{f}", format_probability(check.pf))
        low, high = (format_probability(end, 3) for end in check.interval)
        interval = [f"With 95 % confidence, p_{{f}} lies between {low} and {high}."] * (check.pf > 1e-300)
        if not check.form_ok:
            return Message(f"Corrected: {figures}.", [*check.notes, *interval], "warn")
        # What limits a green verdict must not wait behind its "more".
        limits = [note for note in check.notes if note in (CONDITION, *SHORT_SEARCHES)]
        others = [note for note in check.notes if note not in limits]
        first = " ".join([f"Simulation gives {figures}.", *limits])
        return Message("FORM confirmed.", [first, *interval, *others], "good")


def doubts_of(s: State, problem: ProblemOf) -> tuple[str, ...]:
    return s(problem).doubts


def _judged(beta: float, check: Assessment | None, target: float, *, doubted: bool) -> Metric:
    """By the checked β. FORM's stands in only until the check is in."""
    if doubted or (check is not None and not check.established):
        return target_metric(beta, target, standing="doubtful")
    if check is None:
        return target_metric(beta, target, standing="pending")
    basis = f"checked β {format_fixed(check.beta)}" if math.isfinite(check.beta) else "checked β"
    return target_metric(check.beta, target, basis, interval=check.interval)
