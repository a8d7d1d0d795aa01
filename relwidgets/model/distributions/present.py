"""A variable that is absent, and so zero, with some probability."""

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from relwidgets._common.arrays import Values
from relwidgets._common.checks import fraction, require

from .base import Distribution, Gaps
from .wrapper import Wrapper

_BELOW_ZERO = -5e-324


class Present(Wrapper):
    """`of` with the `probability`, and otherwise zero.

    Each tail of `of`, on its side of zero, is thinned by that probability, and the atom fills the gap.
    """

    _method = "present"
    _numbers = ("probability",)
    probability: Values
    _gap: tuple[Values, Values]

    def __init__(self, of: Distribution, probability: Values) -> None:
        super().__init__(of, probability=fraction(probability, "The probability of being present"))
        with np.errstate(all="ignore"):
            zero = self.of.to_u(0.0)
            has_atom = self.of._has_constants or self.of._gaps()
            start = self._thinned(self.of.to_u(_BELOW_ZERO) if has_atom else zero)
            self._set(_gap=(start, -self._thinned(-zero)))

    def _thinned(self, u: Values, power: int = 1) -> Values:
        """v such that Φ(v) = p·Φ(u), or the way back for the power −1."""
        p = self.probability
        return np.where(p == 1, u, ndtri_exp(np.minimum(log_ndtr(u) + power * np.log(p), 0.0)))

    def _gaps(self) -> Gaps:
        start, end = self._gap
        inner = self.of._gaps()
        below = [tuple(np.minimum(self._thinned(u), start) for u in gap) for gap in inner]
        above = [tuple(np.maximum(-self._thinned(-u), end) for u in gap) for gap in inner]
        return tuple((a, b) for a, b in (*below, self._gap, *above) if np.any(a < b))

    def _tail_orders(self) -> tuple[Values, Values]:
        lower, upper = (np.where(self.probability > 0, order, np.inf) for order in self.of._tail_orders())
        return lower, upper

    def _three_moments(self) -> tuple[Values, Values, Values]:
        p, m, s = self.probability, self.of.mean, self.of.std
        std = np.sqrt(p) * np.hypot(s, np.sqrt(1 - p) * m)
        a, b = m / std, s / std
        return p * m, std, p * (self.of.skewness * b**3 + (1 - p) * a * (3 * b**2 + (1 - 2 * p) * a**2))

    def _inner_for(self, mean: Values, std: Values) -> Distribution:
        p = self.probability
        require(p > 0, p, "A variable that is never present is always 0. Raise its probability first.")
        if std is not None:
            variance = std**2 / p - (1 - p) * (mean / p) ** 2
            require(
                variance >= -1e-12 * std**2,
                std,
                "A std of {} is less than being absent gives alone at this mean. Raise it.",
            )
            std = np.sqrt(np.maximum(variance, 0.0))
        return self.of.replace(mean=mean / p, std=std)

    def _from_u(self, u: Values) -> Values:
        start, end = self._gap
        negative = u < start
        side = np.where(negative, 1.0, -1.0)
        x = self.of.transform(side * self._thinned(side * u, -1))
        thinned = np.where(negative, np.minimum(x, 0.0), np.where(u <= end, 0.0, np.maximum(x, 0.0)))
        return np.where(self.probability == 1, x, thinned)

    def _to_u(self, x: Values) -> Values:
        side = np.where(x < 0, 1.0, -1.0)
        return side * self._thinned(side * self.of.to_u(x))

    def _pdf(self, x: Values) -> Values:
        return np.where(self.probability > 0, self.probability * self.of.pdf(x), 0.0)
