"""The one rule by which a β is held against a target."""

import numpy as np

from .arrays import Values


def reaches(beta: Values, target: Values) -> Values:
    """Whether β is at least the target, both taken to the two decimals in which they are shown.

    Parameters
    ----------
    beta, target : float or array
        The reliability index, and the one required.
    """
    return np.round(beta, 2) >= np.round(target, 2)
