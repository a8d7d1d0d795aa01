"""An entry of the catalogue."""

from dataclasses import KW_ONLY, dataclass

from relwidgets._common.errors import InputError
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Beta

Range = tuple[float, float]


@dataclass(frozen=True)
class Model:
    """A published model of a load, a material or a model error: a distribution with ranges.

    Parameters
    ----------
    title : str
        What it describes.
    law : type
        Its kind of distribution, such as `relwidgets.Gumbel`.
    mean : tuple of float
        The lowest and the highest mean, as multiples of the characteristic value.
    cov : tuple of float or None
        The range of the CoV; None if the spread is a `std`.
    source : str
        The table that it comes from.
    usual_cov : float, optional
        The CoV to use, where that is not the middle of its range.
    std : tuple of float, optional
        The range of a standard deviation that does not grow with the characteristic value.
    unit : str
        The unit of `std`.

    Raises
    ------
    InputError
        Unless exactly one of `cov` and `std` is given.

    Examples
    --------
    >>> from relwidgets.engineering.catalogue import CATALOGUE
    >>> snow = CATALOGUE["snow-50"]
    >>> snow.mean, snow.cov
    ((0.9, 1.1), (0.19, 0.23))
    >>> load = snow.distribution(1.2)
    >>> round(load.mean, 3), round(load.cov, 3)
    (1.2, 0.21)
    """

    title: str
    law: type[Distribution]
    mean: Range
    cov: Range | None
    source: str
    usual_cov: float | None = None
    _: KW_ONLY
    std: Range | None = None
    unit: str = ""

    def __post_init__(self) -> None:
        if (self.cov is None) == (self.std is None):
            raise InputError(f"The model {self.title!r} needs exactly one of cov and std.")

    def distribution(self, characteristic: float = 1.0) -> Distribution:
        """The distribution at the middle of the ranges, or with the usual CoV if there is one.

        Parameters
        ----------
        characteristic : float
            The characteristic value, in the model's `unit` if it has one.

        Returns
        -------
        Distribution
            A beta distribution is bounded by 0 and twice its mean.
        """
        mean = _middle(self.mean) * characteristic
        std = _middle(self.std) if self.std else None
        cov = (self.usual_cov or _middle(self.cov)) if self.cov else None
        if self.law is Beta:
            return Beta(mean, std=std, cov=cov, bounds=(0, 2 * mean))
        return self.law(mean, std=std, cov=cov)


def _middle(ends: Range) -> float:
    return round(sum(ends) / 2, 10)
