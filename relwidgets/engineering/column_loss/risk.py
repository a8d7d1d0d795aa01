"""The yearly risk of collapse, and the size of a simulation that can show it to be small."""

import numpy as np

from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.checks import between, positive, probability, require


def allowed_probability(hazard_rate: Values, *, target: Values = 1e-7, damage: Values = 1.0) -> Values:
    """The largest P(C|DH) that keeps the yearly chance of collapse to a target.

    P(C|DH) is the chance of collapse once a hazard has done its damage. This solves
    `collapse_probability` for it, and gives 1 if the hazard alone is rare enough.

    Parameters
    ----------
    hazard_rate : float or array
        P(H), the chance of the hazard in a year: above 0, up to 1.
    target : float or array
        The P(C) accepted in a year.
    damage : float or array
        P(D|H), the chance that the hazard removes the column. The alternate load path method takes 1.

    Examples
    --------
    >>> from relwidgets.engineering import column_loss
    >>> round(column_loss.allowed_probability(1e-5), 4)
    0.01
    """
    target, rate = probability(target, "The target probability"), _damage_rate(hazard_rate, damage)
    common_shape(target, rate)
    return plain(target / np.maximum(rate, target))


def collapse_probability(conditional: Values, hazard_rate: Values, *, damage: Values = 1.0) -> Values:
    """The chance of collapse in a year, P(C) = P(C|DH)·P(D|H)·P(H).

    Parameters
    ----------
    conditional : float or array
        P(C|DH), from 0 to 1.
    hazard_rate, damage : float or array
        P(H) and P(D|H), as for `allowed_probability`.
    """
    conditional, rate = between(conditional, "P(C|DH)", 0, 1), _damage_rate(hazard_rate, damage)
    common_shape(conditional, rate)
    return plain(conditional * rate)


def failure_free_runs(pf: Values, confidence: Values = 0.95) -> Values:
    """How many samples must all be safe to show that the true pf is at most `pf`: ln(1 − γ)/ln(1 − pf).

    Parameters
    ----------
    pf : float or array
        The bound to show, above 0 and below 1.
    confidence : float or array
        γ, with which it must hold.
    """
    pf, confidence = probability(pf, "pf"), probability(confidence, "The confidence γ")
    common_shape(pf, confidence)
    require(pf > 1e-300, pf, "No simulation can show a pf of {}. Raise it.")
    return plain(np.ceil(np.log1p(-confidence) / np.log1p(-pf) * (1 - 1e-14)))


def _damage_rate(hazard_rate: Values, damage: Values) -> Values:
    what = "The hazard's rate in a year"
    rate, damage = between(positive(hazard_rate, what), what, 0, 1), between(damage, "P(D|H)", 0, 1)
    common_shape(rate, damage)
    return rate * damage
