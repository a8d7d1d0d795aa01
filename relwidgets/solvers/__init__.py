"""All the solvers, those at the package's top level included, and the types of their results."""

from relwidgets.model.pace import no_time_limit

from .approximate.form import FormResult, form
from .approximate.fosm import FosmResult, fosm
from .approximate.fourth_moment import FourthMomentResult, fourth_moment
from .approximate.inverse import solve_for
from .approximate.sensitivity import Sensitivities, sensitivities
from .approximate.sorm import SormResult, sorm
from .approximate.sweep import sweep
from .assessing import assess
from .assessment.assess import Assessment
from .assessment.pbox import PBox, PfBounds, pf_bounds
from .design.checked import CheckedValue, solve_checked
from .design.factors import ImpliedFactors, implied_factors
from .sampling.adaptive import adaptive_sampling
from .sampling.design_points import design_points
from .sampling.estimate import SamplingResult
from .sampling.importance import importance_sampling
from .sampling.monte_carlo import latin_hypercube, monte_carlo
from .sampling.radial import directional_simulation, outside_sphere
from .sampling.subset import subset_simulation
from .systems.system import System, SystemResult, assess_system

__all__ = [  # noqa: RUF022
    "form", "fosm", "sorm", "design_points", "sweep", "solve_for", "monte_carlo", "assess",
    "latin_hypercube", "importance_sampling", "adaptive_sampling", "outside_sphere",
    "directional_simulation", "subset_simulation",
    "sensitivities", "System", "assess_system", "PBox", "pf_bounds",
    "fourth_moment", "solve_checked", "implied_factors", "no_time_limit",
    "FormResult", "FosmResult", "SormResult", "SamplingResult", "Assessment", "Sensitivities",
    "SystemResult", "PfBounds", "FourthMomentResult", "CheckedValue", "ImpliedFactors",
]  # fmt: skip
