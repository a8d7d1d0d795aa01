"""The largest of n independent values, such as the snow of fifty winters."""

import math
import reprlib
from typing import Any

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from relwidgets._common.arrays import Values
from relwidgets._common.checks import between
from relwidgets._common.errors import InputError

from .base import Distribution
from .families import Gumbel
from .rescaled import Rescaled, ScipyLaw


def maximum_of(law: Distribution, n: Values) -> Distribution:
    """The distribution of the largest of n independent values, F(x)ⁿ, as from one year to fifty.

    Parameters
    ----------
    law : Distribution or a frozen continuous SciPy distribution
        That of one value, such as a year's maximum.
    n : float or array
        The number of periods, from 1 to 1e9; it need not be whole. Only a `Gumbel` may be a batch or
        have an array here.

    Returns
    -------
    Distribution
        A `Gumbel` stays one, with the same std and its mean raised by scale·ln n. Any other becomes a
        `Maximum`, unless it is constant or n is 1. The doubts are kept.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.data import maximum_of
    >>> fifty = maximum_of(rw.Gumbel(100, std=20), 50)
    >>> print(f"{fifty.mean:.1f} {fifty.std:.1f}")
    161.0 20.0
    """
    law, n = _checked(law, n)
    if isinstance(law, Gumbel):
        return law.replace(mean=law.mean + law.scale * np.log(n), std=law.std)
    return law if np.all(n == 1) or np.all(law.std == 0) else Maximum(law, n)


def _checked(law: object, n: object) -> tuple[Distribution, Values]:
    if ScipyLaw.accepts(law):
        law = ScipyLaw(law)
    if not isinstance(law, Distribution):
        raise InputError(f"A maximum needs a law such as Gumbel(100, cov=0.3), not {reprlib.repr(law)}.")
    return law, between(n, "The number of periods", 1, 1e9)


def _raised(u: Values, power: float) -> Values:
    """v such that Φ(v) = Φ(u)^power. Far up, where Φ rounds to 1, the tail is multiplied instead."""
    return np.where(u > 10, -ndtri_exp(log_ndtr(-u) + math.log(power)), ndtri_exp(log_ndtr(u) * power))


class Maximum(Rescaled):
    """The distribution of the largest of n independent values, as `maximum_of` gives it.

    Its mean and std are the maximum's, by quadrature. New ones, through `replace`, shift and stretch it.

    Parameters
    ----------
    of : Distribution or a frozen continuous SciPy distribution
        That of one value; not a batch.
    n : float
        How many values there are, from 1 to 1e9.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.data import Maximum
    >>> print(f"{Maximum(rw.Uniform.between(0, 1), 9).mean:.2f}")  # n/(n + 1)
    0.90
    """

    of: Distribution
    n: float

    def __init__(self, of: Distribution, n: float) -> None:
        of, n = _checked(of, n)
        if of.shape or np.ndim(n):
            raise InputError("Only a Gumbel law has a maximum for arrays of parameters. Give single numbers.")
        super().__init__(of=of, n=n, doubts=of.doubts, has_moments=getattr(of, "has_moments", True))

    def _options(self) -> dict[str, Any]:
        return {"of": self.of, "n": self.n}

    def _base_from_u(self, u: Values) -> Values:
        return self.of.transform(_raised(u, 1 / self.n))

    def _base_to_u(self, x: Values) -> Values:
        return _raised(self.of.to_u(x), self.n)

    def _base_pdf(self, x: Values) -> Values:
        others = np.exp((self.n - 1) * log_ndtr(self.of.to_u(x))) if self.n > 1 else 1
        return self.n * others * self.of.pdf(x)

    def _base_repr(self) -> str:
        return f"Maximum({self.of!r}, {self.n!r})"
