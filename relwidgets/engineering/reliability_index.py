"""A resistance R against a load effect E: the margin, the ways to write it, and the cheapest design.

`WRITINGS` holds the formulas of three limit states, R − E, R/E − 1 and ln(R/E), by name. They have the same
failure event as long as R and E are positive.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from relwidgets._common.arrays import Array, Values, plain
from relwidgets._common.checks import finite, one_positive, single
from relwidgets._common.errors import ConvergenceError, InputError
from relwidgets._common.formats import format_fixed, format_number, format_probability
from relwidgets._common.frames import pd
from relwidgets._common.quadrature import normal_density
from relwidgets._common.results import Frozen, Result
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Normal
from relwidgets.model.problem import Problem
from relwidgets.model.solving import mixing_of, require_random, with_limit_state
from relwidgets.solvers.approximate.form import form
from relwidgets.solvers.approximate.fosm import fosm

from .partial_factors import EN_1990

__all__ = [
    "WRITINGS", "CostOptimum", "compare_writings", "cost_optimum", "design_values", "fosm_limits",
    "margin_cdf", "margin_density", "margin_problem", "writing_betas",
]  # fmt: skip

WRITINGS: Mapping[str, str] = Frozen({"R − E": "R - E", "R/E − 1": "R/E - 1", "ln(R/E)": "log(R/E)"})

_RESISTANCE, _EFFECT = Normal(10, std=2), Normal(4, std=1.1)
_REACH = 10.0  # in u


def margin_problem(R: Any = _RESISTANCE, E: Any = _EFFECT, *, correlation: Values = 0.0) -> Problem:
    """The problem g = R − E.

    Parameters
    ----------
    R, E : Distribution or float
        The resistance and the load effect, in one unit. A number becomes a distribution without
        spread, so that u-space keeps both its axes.
    correlation : float or array
        ρ of R and E.

    Returns
    -------
    Problem
    """
    problem = Problem("R - E", {"R": R, "E": E}, {("R", "E"): correlation})
    fixed = {name: Normal(value, std=0) for name, value in problem.constants.items()}
    return problem.replace(fixed) if fixed else problem


def _laws(problem: Problem) -> tuple[Distribution, Distribution]:
    require_random(problem, "The margin", single=True)
    if list(problem.laws) != ["R", "E"]:
        raise InputError("The margin needs the random variables R and E alone. Use margin_problem(R, E).")
    return problem.laws["R"], problem.laws["E"]


def _require_margin(problem: Problem, *, same_values: bool, positive_only: bool = False) -> None:
    """Refuse a g that is not R − E, however it is written. Without `same_values`, its sign is enough."""
    R, E = _laws(problem)
    if problem.limit_state == "R - E":
        return
    u = np.linspace(-9, 9, 37)
    resistances, effects = R.from_u(u), E.from_u(u)
    r, e = (grid.ravel() for grid in np.meshgrid(resistances, effects))
    # Points just either side of R = E show a line that is only slightly moved.
    on_line, hair = np.linspace(max(r.min(), e.min()), min(r.max(), e.max()), 101), 1e-6 * (R.std + E.std)
    if on_line[0] <= on_line[-1]:
        r, e = np.r_[r, on_line + hair, on_line - hair], np.r_[e, on_line, on_line]
    compared = (np.abs(r - e) > hair / 2) & ((np.minimum(r, e) > 0) | (not positive_only))
    r, e = r[compared], e[compared]
    g = problem.evaluate({"R": r, "E": e})
    agrees = np.isclose(g, r - e, rtol=1e-9, atol=hair / 100) if same_values else np.sign(g) == np.sign(r - e)
    if not agrees.all():
        at = np.flatnonzero(~agrees)[np.argmin(np.hypot(R.to_u(r[~agrees]), E.to_u(e[~agrees])))]
        raise InputError(
            f"This function is only for g = R − E, but at R = {r[at]:.4g} and E = {e[at]:.4g} the problem's "
            f"g is {g[at]:.4g}. Use margin_problem(R, E), or rw.assess for any other limit state."
        )


def _conditioned(problem: Problem) -> tuple[Distribution, Distribution, int, float]:
    """The narrower of R and E, the wider, the s in wider = narrower + s·margin, and ρ in normal space."""
    R, E = _laws(problem)
    mixing = mixing_of(problem)
    rho = 0.0 if mixing is None else float((mixing @ mixing)[0, 1])
    return (E, R, 1, rho) if E.std <= R.std else (R, E, -1, rho)


def _rule(narrow: Distribution, wide: Distribution, shift: Array, rho: float) -> tuple[Array, Array, Array]:
    """Ends, nodes and weights in the narrower one's u, over the range where the wider one has a density.

    No fixed rule serves, since that range differs from one margin to the next.
    """
    ends = np.clip(narrow.to_u(wide.from_u([-_REACH, _REACH]) - shift), -_REACH, _REACH)
    size = int(min(120 / math.sqrt(1 - rho**2), 3000))
    angle = (np.arange(size) + 0.5) * math.pi / size  # crowds the ends, where a density may be infinite
    half = (ends[..., 1:] - ends[..., :1]) / 2
    u = ends[..., :1] + half * (1 - np.cos(angle))
    return ends, u, half * np.sin(angle) * (math.pi / size) * normal_density(u)


def margin_density(problem: Problem, margin: Values) -> Values:
    """The probability density of R − E, by quadrature, for any distributions and correlation.

    Parameters
    ----------
    problem, margin
        As for `margin_cdf`.
    """
    _require_margin(problem, same_values=True)
    narrow, wide, sign, rho = _conditioned(problem)
    shift = sign * np.asarray(finite(margin, "The margin"))
    if narrow.std == 0:
        return wide.pdf(narrow.mean + shift)
    _, u, weights = _rule(narrow, wide, shift[..., None], rho)
    x = narrow.from_u(u) + shift[..., None]
    with np.errstate(all="ignore"):
        density = wide.pdf(x)
        if rho:
            z, spread = wide.to_u(x), math.sqrt(1 - rho**2)
            density = density * np.exp((z**2 - ((z - rho * u) / spread) ** 2) / 2) / spread
        return plain(np.where(np.isfinite(density), density * weights, 0.0).sum(axis=-1))


def margin_cdf(problem: Problem, margin: Values = 0.0) -> Values:
    """P(R − E ≤ margin), by quadrature. At 0 it is the exact pf, down to about 1e-20.

    Parameters
    ----------
    problem : Problem
        A `margin_problem`, or another whose only random variables are R and E, in that order.
    margin : float or array
        Values of R − E.

    Raises
    ------
    InputError
        If the problem is a batch, or its g is not R − E. For a margin of 0, g need only have the same sign.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import reliability_index
    >>> member = reliability_index.margin_problem(rw.Normal(10, std=2), rw.Normal(4, std=1.1))
    >>> round(reliability_index.margin_cdf(member), 4)
    0.0043
    """
    margin = np.asarray(finite(margin, "The margin"))
    _require_margin(problem, same_values=bool(margin.any()))
    narrow, wide, sign, rho = _conditioned(problem)
    if narrow.std == 0:
        return wide.cdf(narrow.mean + margin) if sign > 0 else wide.sf(narrow.mean - margin)
    shift = sign * margin[..., None]
    ends, u, weights = _rule(narrow, wide, shift, rho)
    z = wide.to_u(narrow.from_u(u) + shift)
    inside = (ndtr(sign * (z - rho * u) / math.sqrt(1 - rho**2)) * weights).sum(axis=-1)
    edge = ends[..., 1] if sign > 0 else -ends[..., 0]
    certain = np.where(edge < _REACH, ndtr(-edge), 0.0)  # an edge out of reach is no floor under pf
    return plain(np.minimum(inside + certain, 1.0))


def design_values(problem: Problem, beta: float) -> tuple[float, float]:
    """Level I: the design values Rd and Ed, with EN 1990's αR = 0.8 and αE = −0.7.

    Each is the fractile at u = −α·β of its own distribution, whatever the correlation.

    Parameters
    ----------
    problem : Problem
        A `margin_problem`.
    beta : float
        The target β.

    Returns
    -------
    tuple of float
        Rd and Ed. The member passes if Rd ≥ Ed.
    """
    R, E = _laws(problem)
    beta = single(beta, "The target β")
    return R.from_u(-EN_1990.R * beta), E.from_u(-EN_1990.Q * beta)


def fosm_limits(problem: Problem, resistance: Values) -> dict[str, Values]:
    """Where FOSM believes that failure begins: the line on which g, linearised at the means, is zero.

    Parameters
    ----------
    problem : Problem
        As for `compare_writings`.
    resistance : float or array
        Values of R.

    Returns
    -------
    dict
        For each of `WRITINGS`, the E on that line at each R. It is NaN where FOSM has no answer, and
        need not be finite where R or E has no spread.
    """
    _require_margin(problem, same_values=False, positive_only=True)
    R, E = _laws(problem)
    offset = finite(resistance, "The resistance") - R.mean
    limits = {}
    for name, formula in WRITINGS.items():
        try:
            line = fosm(Problem(formula, problem.laws))
        except ConvergenceError:
            limits[name] = offset * math.nan
            continue
        with np.errstate(all="ignore"):
            rise = np.divide(line.beta + np.divide(line.alpha["R"], R.std) * offset, line.alpha["E"])
            limits[name] = plain(E.mean - E.std * rise)
    return limits


def compare_writings(problem: Problem) -> pd.DataFrame:
    """β by FOSM and by FORM for each of `WRITINGS`. FOSM's depends on how g is written; FORM's does not.

    Parameters
    ----------
    problem : Problem
        A `margin_problem`, or another in R and E that fails where R − E does.

    Returns
    -------
    DataFrame
        A row for each writing, with the columns `fosm` and `form`; NaN where a method finds no β.
        The problem's doubts are in `attrs["notes"]`.

    Raises
    ------
    InputError
        If the problem is a batch, has other random variables, or fails elsewhere.

    Examples
    --------
    >>> from relwidgets.engineering import reliability_index
    >>> table = reliability_index.compare_writings(reliability_index.margin_problem())
    >>> table.fosm.round(1).tolist(), table.form.round(1).tolist()
    ([2.6, 1.8, 2.7], [2.6, 2.6, 2.6])
    """
    table = pd.DataFrame(writing_betas(problem), index=pd.Index(list(WRITINGS), name="g"))
    table.attrs["notes"] = problem.doubts
    return table


def writing_betas(problem: Problem) -> dict[str, list[float]]:
    """The columns "fosm" and "form" of `compare_writings`, for a page: pandas is slow to load in a browser.

    Parameters
    ----------
    problem : Problem
        As for `compare_writings`.
    """
    _require_margin(problem, same_values=False, positive_only=True)

    def beta(method: Any, formula: str) -> float:
        try:
            return method(with_limit_state(problem, formula)).beta
        except ConvergenceError:
            return math.nan

    methods = {"fosm": fosm, "form": form}
    return {name: [beta(method, each) for each in WRITINGS.values()] for name, method in methods.items()}


@dataclass(frozen=True, repr=False, eq=False)
class CostOptimum(Result):
    """The cheapest design, and the curves that lead to it, from `cost_optimum`.

    Attributes
    ----------
    mean : float
        The mean resistance at which the expected cost is least.
    beta, pf, cost : float
        FORM's β and pf there, and that cost.
    interior : bool
        False if it lies at an end of the range searched, and so may be no minimum.
    curves : mapping of str to array
        "mean", "beta", "pf", and the costs "building", "risk" and "total", at each mean given.
    notes : tuple of str
        The problem's doubts, and a warning unless `interior`.
    """

    mean: float
    beta: float
    pf: float
    cost: float
    interior: bool
    curves: Mapping[str, Array]
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """The curves, with a row for each mean resistance."""
        return pd.DataFrame(dict(self.curves))

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        headline = (
            f"Least cost {format_number(self.cost)} at a mean resistance of {format_number(self.mean)}: "
            f"β = {format_fixed(self.beta)}, pf = {format_probability(self.pf)}"
        )
        return [headline, *self.notes]


def cost_optimum(problem: Problem, means: Values, *, unit_cost: float, failure_cost: float) -> CostOptimum:
    """Level IV: the mean of R that minimises unit_cost·mean + failure_cost·pf, with FORM's pf.

    Parameters
    ----------
    problem : Problem
        Any single problem with a random variable R, which keeps whichever of std and cov it was given.
    means : array
        At least three mean resistances. The minimum is refined between them.
    unit_cost, failure_cost : float
        The cost of one unit of mean resistance, and that of a failure; both positive.

    Returns
    -------
    CostOptimum

    Raises
    ------
    InputError
        If there are too few means, or a cost is not positive.
    ConvergenceError
        If FORM finds no design point at any of the means.
    """
    require_random(problem, "The cost optimum", single=True)
    means = np.unique(finite(means, "Each mean resistance"))
    if means.size < 3:
        raise InputError("The cost curve needs at least three mean resistances. Give a range of them.")
    for cost, what in ((unit_cost, "The unit cost"), (failure_cost, "The cost of failure")):
        one_positive(cost, what)

    def costs(mean: Array) -> dict[str, Array]:
        result = form(problem.replace({"R.mean": mean}))
        building, risk = unit_cost * mean, failure_cost * result.pf
        parts = {"building": building, "risk": risk, "total": building + risk}
        return {"mean": mean, "beta": result.beta, "pf": result.pf, **parts}

    curves = near = costs(means)
    if np.isnan(curves["total"]).all():
        raise ConvergenceError("FORM found no design point at any of these mean resistances.")
    for _ in range(2):
        best = int(np.nanargmin(near["total"]))
        low, mid, high = near["mean"][np.clip([best - 1, best, best + 1], 0, near["mean"].size - 1)]
        near = costs(np.unique([np.linspace(low, mid, 26), np.linspace(mid, high, 26)]))
    best = int(np.nanargmin(near["total"]))
    mean, beta, pf, total = (float(near[name][best]) for name in ("mean", "beta", "pf", "total"))
    solved = means[np.isfinite(curves["total"])]
    interior = bool(solved[0] < mean < solved[-1])
    notes = (*problem.doubts, *([] if interior else ["That is an end of the range. Widen it."]))
    return CostOptimum(mean, beta, pf, total, interior, Frozen(curves), notes)
