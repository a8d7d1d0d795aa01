"""A member with g = R − E: its exact β, what a proof load would gain and risk, and its partial factors."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from relwidgets._common.arrays import Values, plain
from relwidgets._common.checks import finite, require, within
from relwidgets._common.errors import InputError
from relwidgets._common.frames import frame_of, pd
from relwidgets.engineering.given import one_distribution
from relwidgets.engineering.partial_factors import EN_1990, Alphas
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.updated import Failure, Survival, log_chance, weighed
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.form import form

_RESISTANCE_FRACTILE, _LOAD_FRACTILE = 0.05, 0.98


class ProofTest(NamedTuple):
    """What a proof load risks, and what it gains.

    Attributes
    ----------
    risk : float or ndarray
        The probability that the test breaks the member.
    beta : float or ndarray
        The exact β of a member that has passed; NaN where none can.
    """

    risk: Values
    beta: Values

    def to_frame(self) -> pd.DataFrame:
        """A row for each test load."""
        return frame_of(self._asdict())


class AdjustedFactors(NamedTuple):
    """The partial factors of one member, from its own distributions and target.

    Attributes
    ----------
    alpha_R, alpha_E : float
        The sensitivity factors used; that of the load is negative.
    Rk, Ek : float
        The characteristic values: the 5 % fractile of the resistance, and the 98 % fractile of the load.
    Rd, Ed : float
        The design values, the fractiles at u = −α·β.
    """

    alpha_R: float
    alpha_E: float
    Rk: float
    Ek: float
    Rd: float
    Ed: float

    @property
    def gamma_M(self) -> float:
        """The factor on the resistance, Rk/Rd."""
        return self.Rk / self.Rd

    @property
    def gamma_Q(self) -> float:
        """The factor on the load, Ed/Ek."""
        return self.Ed / self.Ek

    @property
    def utilisation(self) -> float:
        """Ed/Rd. The member passes the check if it is at most 1."""
        return self.Ed / self.Rd

    def to_frame(self) -> pd.DataFrame:
        """The values, the factors and the utilisation in one row."""
        return frame_of(
            {name: getattr(self, name) for name in (*self._asdict(), "gamma_M", "gamma_Q", "utilisation")}
        )


def _member(resistance: object, load: object) -> tuple[Distribution, Distribution]:
    return one_distribution(resistance, "The resistance", or_number=True), one_distribution(
        load, "The load", or_number=True
    )


def _beta(log_pf: Values) -> Values:
    return plain(-ndtri_exp(np.minimum(log_pf, 0)))


def exact_beta(resistance: Distribution, load: Distribution) -> float:
    """β = −Φ⁻¹(P(E > R)) for independent R and E, by integration.

    An update bends or cuts the resistance's tail just where the design point lies, so FORM is often off for
    an updated member. For another limit state, put the resistance in a `Problem` and use `relwidgets.assess`.

    Parameters
    ----------
    resistance, load : Distribution or float
        R and E, in one unit. β is for the period over which E is the maximum.

    Returns
    -------
    float
        Infinite if the load cannot exceed the resistance. It is a bare number: read the `doubts` of both.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import existing_structure
    >>> round(existing_structure.exact_beta(rw.Normal(100, std=15), rw.Gumbel(45, std=8)), 3)
    2.994
    """
    resistance, load = _member(resistance, load)
    # Not by `margin_cdf`, whose fixed rule does not follow an atom or the corner that a proof load leaves.
    log_pf = log_chance(resistance, Failure(load))
    if log_pf > -1:  # then the chance of surviving has the digits
        return -_beta(log_chance(resistance, Survival(load)))
    return _beta(log_pf)


def proof_test(resistance: Distribution, load: Distribution, test_load: Values) -> ProofTest:
    """Plan a proof load: the risk that it breaks the member, and the β of a member that passes.

    Parameters
    ----------
    resistance, load : Distribution
        R before the test, and the load effect E in service, as for `exact_beta`.
    test_load : float or array
        The test's load effect, in the same unit.

    Returns
    -------
    ProofTest

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import existing_structure
    >>> test = existing_structure.proof_test(rw.Normal(100, std=15), rw.Gumbel(45, std=8), [60, 70, 80])
    >>> test.risk.round(3).tolist(), test.beta.round(2).tolist()
    ([0.004, 0.023, 0.091], [3.12, 3.28, 3.5])
    """
    resistance, load = _member(resistance, load)
    # A resistance that just equals the test load passes, which matters at an atom.
    u = resistance.to_u(np.nextafter(finite(test_load, "The test load"), -np.inf))
    failed = weighed(resistance, Failure(load))
    with np.errstate(all="ignore"):
        # P(failure | pass) = P(failure)·P(pass | failure)/P(pass), so one integration serves every load.
        log_passes = failed.falling.log_share(-u) if failed.log_mean_weight > -np.inf else 0.0
        beta = _beta(failed.log_mean_weight + log_passes - log_ndtr(-u))
    return ProofTest(plain(np.exp(log_ndtr(u))), beta)


def adjusted_factors(
    resistance: Distribution, load: Distribution, beta: float, alphas: Alphas | None = EN_1990
) -> AdjustedFactors:
    """The partial factors and the design check of a member, by the design value method.

    Rd and Ed are the fractiles at u = −α·β of the distributions themselves, whatever shape an update has
    left them. `partial_factors.design_values` has the closed formulas for a lognormal resistance.

    Parameters
    ----------
    resistance, load : Distribution
        R, updated or not, and the annual maximum E of a variable load's effect.
    beta : float
        The target for one year, from 0 to 10.
    alphas : Alphas or None
        Such as `partial_factors.EN_1990` or `CONSERVATIVE`, whose `R` and `Q` are used. None takes the
        member's own, by FORM. Evidence narrows R and so lowers its α: fixed ones may then be unsafe.

    Returns
    -------
    AdjustedFactors

    Raises
    ------
    InputError
        If a characteristic or design value is not positive, so that the ratios would mean nothing.
    ConvergenceError
        If FORM is to give the α and finds no design point.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import existing_structure
    >>> check = existing_structure.adjusted_factors(rw.Normal(100, std=15), rw.Gumbel(45, std=8), 3.3)
    >>> print(f"{check.gamma_M:.2f} {check.gamma_Q:.2f} {check.utilisation:.2f}")
    1.25 1.06 1.16
    """
    resistance, load = _member(resistance, load)
    beta = within(beta, "The target β", 0, 10)
    if alphas is None:
        own = form(Problem("R - E", {"R": resistance, "E": load})).alpha
        alpha_R, alpha_E = float(own["R"]), float(own["E"])
    elif isinstance(alphas, Alphas):
        alpha_R, alpha_E = within(alphas.R, "αR", 0, 1), within(alphas.Q, "αQ", -1, 0)
    else:
        raise InputError("Give alphas as partial_factors.Alphas(R, G, Q), or None for the member's own.")
    values = {
        "Rk": resistance.ppf(_RESISTANCE_FRACTILE),
        "Ek": load.ppf(_LOAD_FRACTILE),
        "Rd": resistance.from_u(-alpha_R * beta),
        "Ed": load.from_u(-alpha_E * beta),
    }
    for name, value in values.items():
        advice = "Partial factors need positive values: use a distribution that is, such as a lognormal."
        require(value > 0, value, f"{name} is {{}}. {advice}")
    return AdjustedFactors(alpha_R, alpha_E, **values)
