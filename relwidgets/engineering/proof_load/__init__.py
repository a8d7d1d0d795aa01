"""Planning and judging load tests of a batch of units.

After D. M. Markouski, "Probabilistic approach to test loads setting at planning of structural
elements testing", Brest State Technical University, 2008.

n units are loaded to Qc = C·Qd, and r of them may fail. With the confidence γ, a unit of the batch must
survive the design load Qd with the probability P. Begin with `plan`.

`RC2` and `SERVICEABILITY` are the usual values of P. `GOST_8829` holds that code's `factor` C for one
unit, and the `material_cov`, by what fails: a grade of steel such as "S400", or the "concrete".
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
from .tables import (
    GOST_8829,
    Reduction,
    article_cells,
    article_table,
    gost_columns,
    gost_comparison,
    reduction_rule,
)

__all__ = [
    "GOST_8829", "RC2", "SERVICEABILITY", "Judgement", "Plan", "Reduction",
    "article_cells", "article_table", "bound_iteration", "combined_cov", "confidence_bound", "further_tests",
    "gost_columns", "gost_comparison", "least_safe_cov", "load_factor", "plan", "proven_reliability",
    "reduction_rule", "units_needed",
]  # fmt: skip
