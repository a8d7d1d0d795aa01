"""Planning and judging load tests of a batch of units.

After D. M. Markouski, "Probabilistic approach to test loads setting at planning of structural
elements testing", Brest State Technical University, 2008.
"""

from .formulas import (
    RC2,
    SERVICEABILITY,
    bound_iteration,
    combined_cov,
    confidence_bound,
    further_tests,
    least_safe_cov,
    load_factor,
    proven_reliability,
    units_needed,
)
from .judgement import Judgement
from .planning import Plan, plan
from .tables import GOST_8829, Reduction, article_table, gost_comparison, reduction_rule

__all__ = [
    "GOST_8829", "RC2", "SERVICEABILITY", "Judgement", "Plan", "Reduction",
    "article_table", "bound_iteration", "combined_cov", "confidence_bound", "further_tests",
    "gost_comparison", "least_safe_cov", "load_factor", "plan", "proven_reliability", "reduction_rule",
    "units_needed",
]  # fmt: skip
