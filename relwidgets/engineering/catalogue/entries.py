"""All of the catalogue's entries."""

from collections.abc import Mapping

from relwidgets._common.results import Frozen

from .model import Model
from .robustness import ROBUSTNESS
from .steel import STEEL

#: Each `Model` by its key, such as "snow-50" or "yield-strength".
CATALOGUE: Mapping[str, Model] = Frozen(STEEL | ROBUSTNESS)
