"""All the solvers, those at the package's top level included, and the types of their results."""

from .adaptive import adaptive_sampling
from .assess import Assessment, assess
from .design_points import design_points
from .estimate import SamplingResult
from .form import FormResult, form
from .fosm import FosmResult, fosm
from .importance import importance_sampling
from .inverse import solve_for
from .monte_carlo import latin_hypercube, monte_carlo
from .pbox import PBox, PfBounds, pf_bounds
from .radial import directional_simulation, outside_sphere
from .sensitivity import Sensitivities, sensitivities
from .sorm import SormResult, sorm
from .subset import subset_simulation
from .sweep import sweep
from .systems import System, SystemResult, assess_system

__all__ = [  # noqa: RUF022
    "form", "fosm", "sorm", "design_points", "sweep", "solve_for", "monte_carlo", "assess",
    "latin_hypercube", "importance_sampling", "adaptive_sampling", "outside_sphere",
    "directional_simulation", "subset_simulation",
    "sensitivities", "System", "assess_system", "PBox", "pf_bounds",
    "FormResult", "FosmResult", "SormResult", "SamplingResult", "Assessment", "Sensitivities",
    "SystemResult", "PfBounds",
]  # fmt: skip
