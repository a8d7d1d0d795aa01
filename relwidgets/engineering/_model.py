"""An entry of the catalogue."""

from __future__ import annotations

from dataclasses import dataclass

from ..model.distribution import Distribution


@dataclass(frozen=True)
class Model:
    """A law with ranges for its mean, as a multiple of the characteristic value, and for its CoV."""

    title: str
    law: type[Distribution]
    mean: tuple[float, float]
    cov: tuple[float, float]
    source: str
    usual_cov: float | None = None  # where it is not the middle of its range

    def distribution(self, characteristic: float = 1.0) -> Distribution:
        """The law at the middle of its ranges, or with its usual CoV."""
        mean, cov = (round((low + high) / 2, 10) for low, high in (self.mean, self.cov))
        return self.law(mean * characteristic, cov=self.usual_cov or cov)
