"""An entry of the catalogue."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

from relwidgets._common.errors import InputError
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Beta

Range = tuple[float, float]


@dataclass(frozen=True)
class Model:
    """A law with ranges for its mean, as a multiple of the characteristic value, and for its spread.

    The spread is a `cov`, or else a `std` in the model's `unit`, which does not grow with that value.
    """

    title: str
    law: type[Distribution]
    mean: Range
    cov: Range | None
    source: str
    usual_cov: float | None = None  # where it is not the middle of its range
    _: KW_ONLY
    std: Range | None = None
    unit: str = ""

    def __post_init__(self) -> None:
        if (self.cov is None) == (self.std is None):
            raise InputError(f"The model {self.title!r} needs exactly one of cov and std.")

    def distribution(self, characteristic: float = 1.0) -> Distribution:
        """The law at the middle of its ranges, or with its usual CoV. Beta's bounds are 0 and 2μ."""
        mean = _middle(self.mean) * characteristic
        std = _middle(self.std) if self.std else None
        cov = (self.usual_cov or _middle(self.cov)) if self.cov else None
        if self.law is Beta:
            return Beta(mean, std=std, cov=cov, bounds=(0, 2 * mean))
        return self.law(mean, std=std, cov=cov)


def _middle(ends: Range) -> float:
    return round(sum(ends) / 2, 10)
