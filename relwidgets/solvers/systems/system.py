"""Several limit states over shared variables: in series, in parallel, or a series of parallel groups."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Values
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.frames import pd
from relwidgets._common.results import Frozen, Result
from relwidgets.model.balance import scatter_of, typical_values
from relwidgets.model.correlation import Pairs
from relwidgets.model.counting import with_evaluations
from relwidgets.model.limit_state.formula import FormulaError
from relwidgets.model.pace import watched
from relwidgets.model.problem import Problem
from relwidgets.model.solving import require_random, space_of, with_limit_state
from relwidgets.model.terms import formula_of, modes_of
from relwidgets.solvers.assessment.assess import SHORT_SEARCHES, assess, assess_as_read
from relwidgets.solvers.sampling.estimate import describe
from relwidgets.solvers.sampling.event import Seed

from .bounds import ditlevsen_bounds, product_rule, simple_bounds
from .written import MAX_MODES, groups_of, text_of

_ARRANGEMENTS = ("series", "parallel")


class System:
    """Several failure modes over the same variables.

    The modes are static: a failed member passes no load to the others unless the limit states say so.

    Parameters
    ----------
    modes : dict
        A limit state by name, each as `Problem` takes one. At most 100.
    variables, correlation, correlation_kind
        As for `Problem`, but they may not form a batch.
    arrangement : {"series", "parallel"} or list of lists of str
        In series any mode fails the system, and in parallel all must fail. With groups of names, such as
        ``[["a", "b"], ["c"]]``, it fails when all the modes of any one group do. A mode may be in several.

    Attributes
    ----------
    modes : mapping
        Each mode's `Problem`, by name.
    groups : tuple of tuples of str
        The arrangement, as parallel groups in series.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.solvers import System
    >>> R = rw.Normal(10, std=1.2)
    >>> variables = {"R1": R, "R2": R, "E": rw.Normal(4, std=1.6)}
    >>> chain = System({"upper": "R1 - E", "lower": "R2 - E"}, variables)
    >>> chain.groups, round(rw.form(chain.modes["upper"]).beta, 2)
    ((('upper',), ('lower',)), 3.0)
    """

    modes: Mapping[str, Problem]
    groups: tuple[tuple[str, ...], ...]

    def __init__(
        self,
        modes: Mapping[str, str | Callable[..., Any]],
        variables: Mapping[str, Any],
        correlation: Pairs | None = None,
        *,
        arrangement: str | Sequence[Sequence[str]] = "series",
        correlation_kind: str = "pearson",
    ) -> None:
        if not isinstance(modes, Mapping) or not modes or not all(isinstance(name, str) for name in modes):
            raise InputError('Give the modes by name, as in {"bending": "M - q", "shear": "V - q"}.')
        _require_few(len(modes), "modes")
        shared = Problem("0", variables, correlation, correlation_kind=correlation_kind)
        require_random(shared, "A system", single=True)
        problems = {}
        for name, limit_state in modes.items():
            try:
                problems[name] = with_limit_state(shared, limit_state)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
        vars(self).update(modes=Frozen(problems), groups=_groups(arrangement, list(modes)))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A system is frozen. Build a new one.")

    @cached_property
    def problem(self) -> Problem:
        """The system as one limit state, for any solver: the least over the groups of their greatest g.

        Each g is divided by its own scatter, so that its units do not decide where a search goes. Modes that
        are formulas become the terms of one formula, so that the problem can be saved and explored.
        """
        first = next(iter(self.modes.values()))
        formulas = {name: formula for name, mode in self.modes.items() if (formula := formula_of(mode))}
        if len(formulas) == len(self.modes):
            with suppress(FormulaError):  # together they may pass the limits of one formula
                return with_limit_state(first, text_of(formulas, self.groups, first.variables))
        first = first.with_doubts(*(doubt for mode in self.modes.values() for doubt in mode.doubts))
        sample = typical_values(space_of(first))
        scales = {name: scatter_of(space_of(mode).g_of_x(sample)) for name, mode in self.modes.items()}
        return with_limit_state(first, _Joint(self.modes, self.groups, scales))

    def __repr__(self) -> str:
        modes = {name: mode.limit_state for name, mode in self.modes.items()}
        first = next(iter(self.modes.values()))
        correlation = f", {first.correlation!r}, correlation_kind={first.correlation_kind!r}"
        shared = f"{first.variables!r}{correlation if first.correlation else ''}"
        return f"System({modes!r}, {shared}, arrangement={self.groups!r})"


def _groups(arrangement: object, names: list[str]) -> tuple[tuple[str, ...], ...]:
    if isinstance(arrangement, str):
        if arrangement not in _ARRANGEMENTS:
            near = suggestion(arrangement, _ARRANGEMENTS)
            raise InputError(f"There is no arrangement {reprlib.repr(arrangement)}. {near}")
        return tuple((name,) for name in names) if arrangement == "series" else (tuple(names),)
    if not isinstance(arrangement, list | tuple) or not all(
        isinstance(group, list | tuple) and group for group in arrangement
    ):
        raise InputError('Give the groups as lists of names, none empty, as in [["a", "b"], ["c"]].')
    _require_few(len(arrangement), "groups")
    listed = [name for group in arrangement for name in group]
    for name in listed:
        if name not in names:
            raise InputError(f"A group names {name!r}, which is no mode. {suggestion(name, names)}")
    for name in names:
        if name not in listed:
            raise InputError(f"The mode {name!r} is in no group. Add it to one, or remove it.")
    return tuple(dict.fromkeys(tuple(name for name in names if name in group) for group in arrangement))


def as_problem(subject: Problem | System) -> Problem:
    """A system as one limit state. A problem stays as it is."""
    return subject.problem if isinstance(subject, System) else subject


def _as_system(subject: object) -> System:
    if isinstance(subject, System):
        return subject
    if not isinstance(subject, Problem):
        raise InputError(f"assess_system takes a System or a Problem, not a {type(subject).__name__}.")
    formula = formula_of(subject)
    if formula is None or not formula.modes:
        raise InputError(
            "assess_system takes a System, or a Problem whose last line joins its modes, as in "
            "series(bending, shear). For a single limit state, use assess."
        )
    require_random(subject, "A system", single=True)
    _require_few(len(formula.modes), "modes")
    system = object.__new__(System)
    vars(system).update(modes=Frozen(modes_of(subject)), groups=groups_of(formula), problem=subject)
    return system


def _require_few(count: int, things: str) -> None:
    if count > MAX_MODES:
        raise InputError(f"The system has {count:,} {things}. The limit is {MAX_MODES}.")


@dataclass(frozen=True)
class _Joint:
    """A class, since a closure could not be sent to another process."""

    modes: Mapping[str, Problem]
    groups: tuple[tuple[str, ...], ...]
    scales: Mapping[str, float]

    def __call__(self, /, **values: Values) -> Values:
        g = {name: space_of(mode).g_of_x(values) / self.scales[name] for name, mode in self.modes.items()}
        return reduce(np.minimum, (reduce(np.maximum, (g[name] for name in group)) for group in self.groups))


@dataclass(frozen=True, repr=False, eq=False)
class SystemResult(Result):
    """What `assess_system` gives: the joint result, beside what the modes' own pf say about it.

    Attributes
    ----------
    system : System
        The one that was assessed.
    pf, beta, interval, established
        The joint result, as in `Assessment`.
    mode_pf : mapping
        Each mode's, by name, from `assess`; FORM's value where the check cannot tell the two apart, and
        the upper bound where it is not established.
    product_rule : float
        The system's pf if the modes were independent. Under a shared load it is too high in series, and too
        low in parallel.
    simple_bounds : (float, float)
        On pf, for any dependence: in series, from the largest of the modes' pf to their sum.
    ditlevsen_bounds : (float, float)
        On pf, from each pair of modes, linearised at their design points. They are strict only for modes that
        are linear in standard normal space. A mode for which FORM does not hold is allowed any dependence.
    notes : tuple of str
        What is not established, and for which modes FORM does not hold.
    evaluations : int
        The calls of g, those of the single modes included.
    """

    system: System
    pf: float
    beta: float
    interval: tuple[float, float]
    established: bool
    mode_pf: Mapping[str, float]
    product_rule: float
    simple_bounds: tuple[float, float]
    ditlevsen_bounds: tuple[float, float]
    notes: tuple[str, ...]
    evaluations: int = 0

    def to_frame(self) -> pd.DataFrame:
        """pf and β of each mode, then of the system by each rule."""
        rows = {("mode", name): pf for name, pf in self.mode_pf.items()}
        rows["system", "product rule"] = self.product_rule
        for title, bounds in (("simple", self.simple_bounds), ("Ditlevsen", self.ditlevsen_bounds)):
            rows["system", f"{title}, lower"], rows["system", f"{title}, upper"] = bounds
        rows["system", "joint"] = self.pf
        pf = pd.Series(rows)
        return pd.DataFrame({"pf": pf, "beta": 0.0 - ndtri(pf)})

    def _summary(self) -> list[str]:
        verdict = "System" if self.established else "System, not established"
        figures = f"pf = {self.pf:g}" if np.isinf(self.beta) else describe(self.pf, self.beta, self.interval)
        return [f"{verdict}: {figures}", *self.notes]


@with_evaluations
@watched("assess_system", checks=2)  # the modes singly cost as much as the whole
def assess_system(system: System | Problem, *, seed: Seed = None) -> SystemResult:
    """The checked pf of a system and of each of its modes, with the product rule and bounds.

    It costs one `assess` for each mode, and one for the whole.

    Parameters
    ----------
    system : System or Problem
        The modes and their arrangement; or a problem whose formula ends in ``series(…)`` or ``parallel(…)``.
    seed : int or numpy.random.Generator, optional
        Makes the result repeatable.

    Returns
    -------
    SystemResult

    References
    ----------
    Ditlevsen (1979), for the bounds from pairs.

    Examples
    --------
    A chain of two links, each with β = 3, under one load:

    >>> import relwidgets as rw
    >>> from relwidgets.solvers import System, assess_system
    >>> R = rw.Normal(10, std=1.2)
    >>> variables = {"R1": R, "R2": R, "E": rw.Normal(4, std=1.6)}
    >>> result = assess_system(System({"upper": "R1 - E", "lower": "R2 - E"}, variables), seed=1)
    >>> round(result.beta, 1), result.pf < 1.05 * result.product_rule
    (2.8, True)

    The same as one formula:

    >>> chain = rw.Problem("upper = R1 - E\\nlower = R2 - E\\nseries(upper, lower)", variables)
    >>> {name: f"{pf:.2e}" for name, pf in assess_system(chain, seed=1).mode_pf.items()}
    {'upper': '1.35e-03', 'lower': '1.35e-03'}
    """
    system = _as_system(system)
    joint = assess(system.problem, seed=seed)
    names, notes = list(system.modes), []
    pf = np.empty(len(names))
    alpha = np.full((len(names), len(system.problem.laws)), np.nan)
    for i, (name, mode) in enumerate(system.modes.items()):
        checked = assess_as_read(mode, seed=seed)  # its doubts are among the system's
        linear = checked.form if checked.form_ok else None
        pf[i] = checked.pf
        if linear is not None:
            alpha[i] = list(linear.alpha.values())
            # FORM's value has no sampling noise, so it is kept unless the check tells the two apart.
            if abs(linear.pf - checked.pf) <= checked.interval[1] - checked.interval[0]:
                pf[i] = linear.pf
        elif checked.established:
            notes.append(f"FORM does not hold for the mode {name!r}, so the bounds allow it any dependence.")
        if not checked.established:
            pf[i] = checked.interval[1]
            notes.append(f"The pf of the mode {name!r} is not established. Its upper bound stands in for it.")
    if not joint.established:
        notes = [*joint.notes, *notes]
    else:
        notes += [note for note in joint.notes if note in SHORT_SEARCHES]
    groups = [[names.index(name) for name in group] for group in system.groups]
    return SystemResult(
        system,
        joint.pf,
        joint.beta,
        joint.interval,
        joint.established,
        Frozen(dict(zip(names, pf.tolist(), strict=True))),
        product_rule(pf, groups),
        simple_bounds(pf, groups),
        ditlevsen_bounds(pf, alpha @ alpha.T, groups),
        tuple(notes),
    )
