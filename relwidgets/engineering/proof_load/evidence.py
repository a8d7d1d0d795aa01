"""Whether the failure loads of a test fit the assumptions under which it is judged.

Counting the failures is not enough: a unit that broke at half the design load is one failure, like
a unit that broke just short of the test load. Each function gives the chance of results as odd as
these, were the assumption true, and errs in the assumption's favour.
"""

import numpy as np
from scipy.special import betainc, chdtrc

from relwidgets._common.arrays import Array


def chance_of_weakness(weaker: Array, tested: int) -> float:
    """The chance that the weakest of `tested` units break as early as they did.

    `weaker` holds, for each of their loads in rising order, the assumed share of units that break below it.
    """
    if not weaker.size:
        return 1.0
    rank = np.arange(1, weaker.size + 1)
    # The oddest rank is picked from several, which Bonferroni's factor allows for.
    return min(weaker.size * float(betainc(rank, tested - rank + 1, weaker).min()), 1.0)


def least_scatter(loads: Array, survivors: int, test_load: float) -> float:
    """The least CoV, with the divisor n, that the units tested can have, whatever the unbroken ones hold."""
    if not loads.size:
        return 0.0
    values, weights = loads, np.ones(loads.size)
    if survivors:  # the CoV is least if they all hold Σx²/Σx, or as near to it as they can
        unbroken = max(test_load, np.average(loads, weights=loads / loads.max()))
        values, weights = np.r_[loads, unbroken], np.r_[weights, survivors]
    ratios = values / np.average(values, weights=weights)
    return float(np.sqrt(np.average((ratios - 1) ** 2, weights=weights)))


def chance_of_scatter(scatter: float, tested: int, cov: float) -> float:
    """The chance that normal units with this true `cov` scatter so much, by McKay's χ² approximation."""
    if tested < 2:
        return 1.0
    return float(chdtrc(tested - 1, (1 + cov**-2) * tested * scatter**2 / (1 + scatter**2)))
