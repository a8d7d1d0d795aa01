"""A steel roof truss for a given reliability and service life.

After S. A. Solovyev, O. E. Kopeykin and A. A. Solovyeva, "Probabilistic method of designing steel
trusses for a given level of reliability and durability", Vestnik MGSU 20(5), 2025.

The geometry is in m, tubes in mm, strengths in MPa and loads in kg/m².
"""

from .article import article_comparison, synthetic_snow
from .design import TrussDesign, lightest_sections
from .grades import Grade, grade
from .members import GRAVITY
from .sampling import BETA_REACH, NEARLY_SURE
from .series import (
    ANNUAL_TARGETS,
    LifeCurve,
    ServiceLife,
    TrussReliability,
    reliability,
    reliability_bounds,
    service_life,
)
from .simulation import TrussSimulation, simulate
from .structure import SNOW, Ageing, RoofTruss, roof_truss
from .tubes import TUBES, Tube, buckling_factor

__all__ = [
    "ANNUAL_TARGETS", "BETA_REACH", "GRAVITY", "NEARLY_SURE", "SNOW", "TUBES", "Ageing", "Grade", "LifeCurve",
    "RoofTruss", "ServiceLife", "TrussDesign", "TrussReliability", "TrussSimulation", "Tube",
    "article_comparison", "buckling_factor", "grade", "lightest_sections", "reliability",
    "reliability_bounds", "roof_truss", "service_life", "simulate", "synthetic_snow",
]  # fmt: skip
