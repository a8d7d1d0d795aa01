"""The solvers beyond those at the package's top level, and the types of all results."""

from .adaptive import adaptive_sampling
from .assess import Assessment
from .estimate import SamplingResult
from .form import FormResult
from .fosm import FosmResult
from .importance import importance_sampling
from .monte_carlo import latin_hypercube
from .pbox import PBox, PfBounds, pf_bounds
from .radial import directional_simulation, outside_sphere
from .sensitivity import Sensitivities, sensitivities
from .sorm import SormResult
from .subset import subset_simulation
from .systems import System, SystemResult, assess_system

__all__ = [  # noqa: RUF022
    "latin_hypercube", "importance_sampling", "adaptive_sampling", "outside_sphere",
    "directional_simulation", "subset_simulation",
    "sensitivities", "System", "assess_system", "PBox", "pf_bounds",
    "FormResult", "FosmResult", "SormResult", "SamplingResult", "Assessment", "Sensitivities",
    "SystemResult", "PfBounds",
]  # fmt: skip
