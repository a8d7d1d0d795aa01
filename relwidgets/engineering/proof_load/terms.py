"""The terms of one load test, which a plan sets and a judgement goes by."""

import math
from typing import NamedTuple

from scipy.special import ndtri

from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Exponential, Normal


class Terms(NamedTuple):
    """A plan that exists, at one design load."""

    n: int
    factor: float
    failures: int
    reliability: float
    confidence: float
    cov: float | None
    design_load: float

    @property
    def test_load(self) -> float:
        return self.factor * self.design_load

    @property
    def capacity(self) -> Distribution:
        """Of a batch that only just has the required reliability."""
        if self.cov is None:
            return Exponential(-self.design_load / math.log(self.reliability))
        return Normal(self.design_load / (1 - ndtri(self.reliability) * self.cov), cov=self.cov)


def count_units(n: int) -> str:
    return "1 unit" if n == 1 else f"{n:,} units"
