"""Published probabilistic models of loads, materials and model errors, with their ranges."""

from collections.abc import Mapping

from relwidgets._common.results import Frozen

from .model import Model
from .robustness import ROBUSTNESS
from .steel import STEEL

__all__ = ["CATALOGUE", "Model"]

#: Each `Model` by its key, such as "snow-50" or "yield-strength".
CATALOGUE: Mapping[str, Model] = Frozen(STEEL | ROBUSTNESS)
