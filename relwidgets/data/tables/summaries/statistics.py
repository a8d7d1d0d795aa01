"""Whether a written number is a statistic of some values, and how easily a measurement would be so too."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtr

from relwidgets._common.arrays import Array
from relwidgets.model.distributions.gap_codes import resolution

OF_ORDER = frozenset({"minimum", "maximum", "median"})  # a measurement may simply repeat one of these
_LEAST_CHANCE_OF_A_REPEAT = 0.03


class Written(NamedTuple):
    """A number, and the worth of its last digit."""

    value: float
    unit: float


class Statistics:
    """Those that people write below one column of at least two values."""

    def __init__(self, values: Array, unit: float) -> None:
        self._values, self._unit, n = values, unit, values.size
        ordered = np.sort(values)
        low, high, total = float(ordered[0]), float(ordered[-1]), float(values.sum())
        self._mean = mean = total / n
        self._std = std = math.sqrt(float(((values - mean) ** 2).sum()) / (n - 1))
        both = (std, std * math.sqrt(1 - 1 / n))
        covs = [scale * each / abs(mean) for each in both for scale in (1, 100)] if mean else []
        # Each has its rarity, by which a match with it must be the closer.
        self._known = [
            ("mean", 1, [mean]),
            ("standard deviation", 3, both),
            ("sum", 3, [total]),
            ("minimum", 1, [low]),
            ("maximum", 1, [high]),
            ("median", 3, [float(ordered[n // 2] + ordered[(n - 1) // 2]) / 2]),
            ("count", 10, [n]),
            ("coefficient of variation", 10, covs),
            ("range", 10, [high - low]),
            ("variance", 20, [each**2 for each in both]),
            ("standard error", 20, [std / math.sqrt(n)]),
        ]

    def matches(self, written: Written, *, loosely: bool) -> dict[str, float]:
        """The statistics that it equals as rounded, each with the chance of a measurement's doing so.

        `loosely` allows for one that was cut off, rounded to a 5, or computed before the values were rounded.
        """
        value, unit = written
        tolerance = unit / 2
        if loosely:
            rounding = unit * (2.5 if round(value / unit) % 5 == 0 else 1)
            tolerance = rounding + min(self._unit, self._std / 5) / 2
        found = {}
        for name, rarity, candidates in self._known:
            miss = min((abs(value - each) for each in candidates), default=math.inf)
            exact = name in ("count", "minimum", "maximum")
            if miss <= (unit / 2 if exact else tolerance) * (1 + 1e-6) + 1e-13 * abs(value):
                found[name] = min(rarity * self._chance(value, max(unit, 2 * miss), name in OF_ORDER), 1)
        return found

    def is_finer(self, written: Written) -> bool:
        """Whether it has more decimals than any of the values, which a measurement seldom would."""
        return self._values.size > 2 and written.unit < self._unit / 2

    def _chance(self, value: float, width: float, of_order: bool) -> float:
        n, step = self._values.size, resolution(self._values)
        if abs(value / step - round(value / step)) < 1e-6:
            width = max(width, step)
        spread = math.hypot(self._std, step / 2) * math.sqrt(1 + 1 / n)
        z, reach = abs(value - self._mean) / spread, max(width / 2 / spread, 1e-9)
        freedom = min(n - 1, 3)  # heavy tails, since the distribution is unknown
        chance = float(stdtr(freedom, reach - z) - stdtr(freedom, -reach - z))
        equal = int(np.sum(self._values == value))
        return max(
            chance, equal / n * (equal > 1), _LEAST_CHANCE_OF_A_REPEAT * (of_order or equal > 0), 1e-30
        )
