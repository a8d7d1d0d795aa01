"""The partial factors that a design point implies."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from relwidgets._common.checks import single
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.formats import format_fixed
from relwidgets._common.frames import pd
from relwidgets._common.results import Frozen, Result
from relwidgets.data.problem_file.entries import MODIFIERS, entry_of
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.problem import Problem
from relwidgets.model.solving import marginal_of
from relwidgets.solvers.approximate.form import FormResult, solved
from relwidgets.solvers.assessment.assess import Assessment

_EXTREME_VALUE = {"Gumbel", "Frechet", "GEV", "Maximum", "maximum_of"}  # of maxima
_NO_INFLUENCE = 1e-6  # on α
_NEAR_TARGET = 0.1  # on β


@dataclass(frozen=True, repr=False, eq=False)
class ImpliedFactors(Result):
    """What `implied_factors` gives. Each mapping is by the random variables' names.

    Attributes
    ----------
    form : FormResult
        The design point.
    role : mapping
        "resistance" if a higher value is safer there, "load" if a lower one is, and else "none".
    fractile : mapping
        The probability of not exceeding the characteristic value, or "mean".
    characteristic, design : mapping
        The characteristic value xk and the design value xd, in the variable's unit.
    gamma : mapping
        xk/xd for a resistance, and xd/xk for a load. It is NaN without a role, and unless both values
        are above zero.
    notes : tuple of str
        The problem's doubts, then why the factors may mislead, and why any is missing.
    """

    form: FormResult
    role: Mapping[str, str]
    fractile: Mapping[str, float | str]
    characteristic: Mapping[str, float]
    design: Mapping[str, float]
    gamma: Mapping[str, float]
    notes: tuple[str, ...]

    def to_frame(self) -> pd.DataFrame:
        """A row for each variable."""
        titles = ("role", "fractile", "characteristic", "design", "gamma")
        return pd.DataFrame({title: dict(getattr(self, title)) for title in titles}).rename_axis("variable")

    def _summary(self) -> list[str]:
        return [f"Partial factors at FORM's design point, β = {format_fixed(self.form.beta)}", *self.notes]


def implied_factors(
    problem: Problem | FormResult,
    fractiles: Mapping[str, float | str] | None = None,
    *,
    target: float | None = None,
    check: Assessment | None = None,
) -> ImpliedFactors:
    """The partial factors γ that lead from characteristic values to FORM's design point.

    They belong to this problem and its β. So size the member for the target first, with `solve_checked`.

    Parameters
    ----------
    problem : Problem or FormResult
        A single problem, or a FORM result to choose the design point.
    fractiles : dict, optional
        By name, the probability that the characteristic value is not exceeded, such as 0.05, or "mean".
        One that is left out is the usual fractile by which the variable was given, if it was; else 0.05 for a
        resistance, 0.98 for a load that has an extreme-value distribution, and otherwise the mean.
        A fractile is one of the distribution as given, for its own reference period.
    target : float, optional
        A note warns if β is more than 0.1 from it.
    check : Assessment, optional
        What `assess` gave for this problem. A note warns unless it confirms FORM.

    Returns
    -------
    ImpliedFactors
        With `gamma`, `characteristic`, `design`, `role` and `notes`.

    Raises
    ------
    ConvergenceError
        If FORM finds no design point.

    Examples
    --------
    Both design values are 7.84. The 5 % value of R is 8.03, and the mean of E is 4:

    >>> import relwidgets as rw
    >>> from relwidgets.solvers import implied_factors
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> {name: round(gamma, 2) for name, gamma in implied_factors(problem).gamma.items()}
    {'R': 1.02, 'E': 1.96}
    >>> round(implied_factors(problem, {"E": 0.95}).gamma["E"], 2)
    1.18
    """
    point = solved(problem, "implied_factors")
    laws = point.problem.laws
    given = _checked_fractiles({} if fractiles is None else fractiles, laws)
    rows = {}
    for name, law in laws.items():
        alpha, design = point.importance[name], point.design_point[name]
        role = "none" if abs(alpha) < _NO_INFLUENCE else "resistance" if alpha > 0 else "load"
        usual = _typed_fractile(point.problem.variables[name]) or _usual_fractile(law, role)
        fractile, marginal = given.get(name, usual), marginal_of(point.problem, name)
        value = float(marginal.mean if fractile == "mean" else marginal.ppf(fractile))
        gamma = math.nan
        if role != "none" and 0 < value < math.inf and design > 0:
            gamma = value / design if role == "resistance" else design / value
        rows[name] = role, fractile, value, design, gamma
    notes = [*point.notes, *_warnings(point, target, check)]
    if lacking := [name for name, row in rows.items() if row[0] != "none" and math.isnan(row[-1])]:
        notes.append(
            f"There is no γ for {', '.join(lacking)}: a ratio means nothing unless both values are above "
            "zero. Use the design value itself."
        )
    roles, chosen, values, designs, gammas = (
        Frozen(dict(zip(rows, column, strict=True))) for column in zip(*rows.values(), strict=True)
    )
    return ImpliedFactors(point, roles, chosen, values, designs, gammas, tuple(notes))


def _checked_fractiles(fractiles: object, laws: Mapping[str, Distribution]) -> dict[str, float | str]:
    if not isinstance(fractiles, Mapping):
        raise InputError('Give the fractiles by name, as in {"R": 0.05, "G": "mean"}.')
    checked: dict[str, float | str] = {}
    for name, value in fractiles.items():
        if name not in laws:
            raise InputError(
                f"A fractile is given for {name!r}, which is not random. {suggestion(name, laws)}"
            )
        if isinstance(value, str) and value == "mean":
            checked[name] = value
        elif isinstance(value, str) or not 0 < single(value, f"The fractile of {name}") < 1:
            raise InputError(
                f"The fractile of {name} is {value!r:.40}. Give a probability between 0 and 1, such as 0.05 "
                'for 5 %, or "mean".'
            )
        else:
            checked[name] = float(value)
    return checked


def _typed_fractile(law: Distribution) -> float | None:
    """That of a distribution which was given by its characteristic value, and not changed since."""
    try:
        entry = entry_of(law)
    except InputError:  # such as one of SciPy's
        return None
    fractile = entry.get("fractile")
    return fractile if isinstance(fractile, float) and entry.keys().isdisjoint(MODIFIERS) else None


def _usual_fractile(law: Distribution | None, role: str) -> float | str:
    if role == "resistance":
        return 0.05
    while role == "load" and law is not None:
        maker = getattr(law, "make", type(law))  # a conditional one's family, or a class method of it
        if getattr(maker, "__self__", maker).__name__ in _EXTREME_VALUE:
            return 0.98
        law = getattr(law, "of", None)
    return "mean"


def _warnings(point: FormResult, target: float | None, check: Assessment | None) -> list[str]:
    if check is not None and not isinstance(check, Assessment):
        raise InputError(f"check takes what assess gives, not a {type(check).__name__}.")
    notes, beta = [], point.beta
    if check is not None and not check.established:
        notes.append("FORM's design point could not be checked, so these factors may mislead.")
    elif check is not None:
        beta = check.beta
        is_forms = check.form is not None and abs(check.form.beta - point.beta) < 1e-3
        if not (check.form_ok and is_forms):
            notes.append(
                f"The check, with β = {format_fixed(beta)}, does not confirm this design point, so these "
                "factors may mislead."
            )
    if target is not None and not abs(beta - (target := single(target, "The target β"))) <= _NEAR_TARGET:
        notes.append(
            f"These factors belong to β = {format_fixed(beta)}, not to the target {format_fixed(target)}. "
            "Size the member for the target first."
        )
    return notes
