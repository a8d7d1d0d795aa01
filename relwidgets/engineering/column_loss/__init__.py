"""The robustness of a floor after the sudden loss of a column.

After "Probabilistic approach for assessing the robustness of structural systems made of precast and
monolithic reinforced concrete" (in Russian; the copy used names no author).

P(C|DH) is the chance of collapse once a hazard has removed the column. Begin with `floor`.

`REPORTED` holds the article's "precast" and "monolithic" floors: the characteristic `permanent` and
`imposed` loads, and the `resistance`, `load` and `margin` as normal distributions, all in kPa, with the
printed `pf` and `beta`. `SPECIMENS` are its ten tests, each with a `tested` and a `predicted` Rdyn in kN.
"""

from .annex_d import SPECIMENS, ModelError, model_error
from .article import article_comparison
from .energy import Drop, EnergyBalance, LoadCurve
from .floor_margin import FloorMargin
from .floors import REPORTED, Floor, floor, reported_margin, reported_problem
from .risk import allowed_probability, collapse_probability, failure_free_runs

__all__ = [
    "REPORTED", "SPECIMENS", "Drop", "EnergyBalance", "Floor", "FloorMargin", "LoadCurve", "ModelError",
    "allowed_probability", "article_comparison", "collapse_probability", "failure_free_runs", "floor",
    "model_error", "reported_margin", "reported_problem",
]  # fmt: skip
