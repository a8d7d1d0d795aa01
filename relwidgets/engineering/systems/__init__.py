"""Systems of like elements: in series, in parallel, and as Daniels' bundle of wires that share a load.

Dependence is one correlation ρ between every two elements, in standard normal space. For modes with limit
states of their own, use `relwidgets.solvers.assess_system`.
"""

from .bundle import bundle_beta, pull_curve
from .elements import SeriesBounds, parallel_beta, series_beta, series_bounds

__all__ = ["SeriesBounds", "bundle_beta", "parallel_beta", "pull_curve", "series_beta", "series_bounds"]
