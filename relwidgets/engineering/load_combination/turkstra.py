"""Turkstra's rule as problems without time, and the combination factor ψ0."""

from relwidgets._common.checks import within
from relwidgets._common.errors import InputError
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.form import form

from .pulses import Loads, lasting, led_by, slow_and_fast

_LEADING, _ACCOMPANYING = 0.7, 0.4 * 0.7  # EN 1990's −α


def turkstra_cases(
    resistance: Distribution,
    loads: Loads,
    years: float,
    *,
    permanent: Distribution | None = None,
    point_in_time: bool = False,
) -> dict[str, Problem]:
    """Turkstra's rule: each load leads in turn, at its maximum over the reference period.

    The other takes its maximum over one pulse of the leading load, which for the slower load is one value.

    Parameters
    ----------
    resistance, loads, permanent
        As in `exact_beta`. The problems call the first R and the last G, and the loads by their names.
    years : float
        The reference period.
    point_in_time : bool
        Gives the other load one value, even if it has many during the leading pulse. That is less safe.

    Returns
    -------
    dict
        A `Problem` by the leading load's name, for any solver. The lower β governs.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering.load_combination import Pulses, turkstra_cases
    >>> loads = {"Q": Pulses(rw.Gumbel(30, std=12), 5), "S": Pulses(rw.Gumbel(20, std=8), 1)}
    >>> cases = turkstra_cases(rw.Lognormal(220, cov=0.1), loads, 50)
    >>> {name: round(rw.form(case).beta, 1) for name, case in cases.items()}
    {'Q': 4.6, 'S': 4.7}
    """
    slow_and_fast(loads)
    known = lasting(resistance, permanent)
    for name in loads:
        if not isinstance(name, str) or not name.isidentifier() or name in known:
            taken = " or ".join(known)
            raise InputError(f"A load cannot be called {name!r}. Use a plain name other than {taken}.")
    margin = " - ".join([*known, *loads])
    return {
        name: Problem(margin, known | led_by(name, loads, years, point_in_time=point_in_time))
        for name in loads
    }


def _ratio(name: str, accompanying: float, leading: float) -> float:
    if leading <= 0:
        raise InputError(f"Even when it leads, {name} has the design value {leading:g}. So it has no ψ0.")
    return accompanying / leading


def combination_factors(
    resistance: Distribution, loads: Loads, years: float, *, permanent: Distribution | None = None
) -> dict[str, float]:
    """ψ0 from FORM's design points: a load's design value when the other leads, over that when it leads.

    Parameters
    ----------
    resistance, loads, years, permanent
        As in `turkstra_cases`. The factors are this member's, so size it for the target first.

    Returns
    -------
    dict
        ψ0 by the load's name.

    Raises
    ------
    InputError
        If a load's leading design value is not positive, as when it is nearly always absent.
    ConvergenceError
        If a case has no design point.
    """
    cases = turkstra_cases(resistance, loads, years, permanent=permanent)
    points = {name: form(case).design_point for name, case in cases.items()}
    pairs = zip(points, reversed(points), strict=True)
    return {name: _ratio(name, points[other][name], points[name][name]) for name, other in pairs}


def fixed_alpha_factors(loads: Loads, years: float, beta: float = 3.8) -> dict[str, float]:
    """ψ0 from fixed sensitivity factors, which needs no resistance and no FORM.

    The leading design value is the Φ(0.7·β) fractile of a load's maximum over the reference period. The
    accompanying one is the Φ(0.28·β) fractile of its maximum over the longer of the two intervals.

    Parameters
    ----------
    loads, years
        As in `turkstra_cases`.
    beta : float
        The target over that period, from 0 to 8.

    Returns
    -------
    dict
        ψ0 by the load's name.

    References
    ----------
    EN 1990:2002, table C4, the approximation for many intervals.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering.load_combination import Pulses, fixed_alpha_factors
    >>> loads = {"Q": Pulses(rw.Gumbel(30, std=12), 5), "S": Pulses(rw.Gumbel(20, std=8), 1)}
    >>> {name: round(psi, 2) for name, psi in fixed_alpha_factors(loads, 50).items()}
    {'Q': 0.43, 'S': 0.5}
    """
    slow_and_fast(loads)
    beta = within(beta, "The target β", 0, 8)
    return {
        name: _ratio(
            name,
            led_by(other, loads, years)[name].from_u(_ACCOMPANYING * beta),
            loads[name].maximum(years).from_u(_LEADING * beta),
        )
        for name, other in zip(loads, reversed(list(loads)), strict=True)
    }
