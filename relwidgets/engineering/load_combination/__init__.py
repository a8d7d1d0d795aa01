"""Two loads that vary in time, after Ferry Borges and Castanheta: their exact sum, Turkstra's rule, and ψ0.

A member fails if its resistance R is below the sum of its loads at any time in the reference period. R, the
loads and all their pulses are independent. Times are in years, and loads are effects in the unit of R.
"""

from .exact import Combination, compare_rules, exact_beta
from .pulses import Pulses
from .turkstra import combination_factors, fixed_alpha_factors, turkstra_cases

__all__ = [
    "Combination", "Pulses", "combination_factors", "compare_rules", "exact_beta", "fixed_alpha_factors",
    "turkstra_cases",
]  # fmt: skip
