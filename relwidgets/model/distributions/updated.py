"""A distribution after evidence, by Bayes' rule, and the kinds of evidence."""

import math
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from scipy.special import log_ndtr

from relwidgets._common.arrays import Array, Values
from relwidgets._common.quadrature import Rule

from .base import Distribution, Gaps, gaps_of
from .rescaled import Rescaled
from .reweighting import Reweighted, reweighted
from .windows import finite_or_zero, log_density

_LEVELS = np.linspace(-12, 12, 49)


class Likelihood(Protocol):
    """How probable an observation is, if the variable has the value x."""

    def log_at(self, x: Values) -> Values: ...

    def landmarks(self) -> Array:
        """Values of x that span the range over which it changes."""


@dataclass(frozen=True)
class Readings:
    """Measurements, each with an independent normal error that has the std `error`."""

    values: tuple[float, ...]
    error: float
    kind = "measurements"

    @property
    def mean(self) -> float:
        return math.fsum(self.values) / len(self.values)

    @property
    def error_of_mean(self) -> float:
        return self.error / math.sqrt(len(self.values))

    def log_at(self, x: Values) -> Values:
        return -np.square((x - self.mean) / self.error_of_mean) / 2

    def landmarks(self) -> Array:
        return self.mean + self.error_of_mean * _LEVELS

    def tail_orders(self, prior: Distribution) -> tuple[Values, Values]:
        return math.inf, math.inf

    def written(self, prior: Distribution) -> str:
        return f"after_measurements({prior!r}, {list(self.values)!r}, error={self.error!r})"


@dataclass(frozen=True)
class Survival:
    """The load has stayed at or below x in so many independent periods."""

    load: Distribution
    periods: float = 1.0
    kind = "survival"

    def log_at(self, x: Values) -> Values:
        return self.periods * log_ndtr(self.load.to_u(x))

    def landmarks(self) -> Array:
        return self.load.from_u(_LEVELS)

    def tail_orders(self, prior: Distribution) -> tuple[Values, Values]:
        lower, upper = prior._tail_orders()
        return lower + self.periods * self.load._tail_orders()[0], upper

    def written(self, prior: Distribution) -> str:
        return f"after_survival({prior!r}, {self.load!r}, years={self.periods!r})"


@dataclass(frozen=True)
class Failure:
    """The load has exceeded x."""

    load: Distribution

    def log_at(self, x: Values) -> Values:
        return log_ndtr(-self.load.to_u(x))

    def landmarks(self) -> Array:
        return self.load.from_u(_LEVELS)


def weighed(prior: Distribution, likelihood: Likelihood, *, tails: bool = True) -> Reweighted:
    """Bayes' rule in the prior's own u-space, where its bounds and atoms need no care."""
    edges = [end for gap in gaps_of(prior) for end in gap]
    landmarks = np.append(prior.to_u(likelihood.landmarks()), edges)
    return reweighted(lambda z: likelihood.log_at(prior.transform(z)), landmarks, tails=tails)


def log_chance(prior: Distribution, event: Survival | Failure) -> float:
    """ln of the probability that the prior gives the event."""
    return weighed(prior, event, tails=False).log_mean_weight


class Updated(Rescaled):
    """A single distribution, `prior`, given some `evidence`. A new mean or spread shifts and stretches it."""

    prior: Distribution
    evidence: Readings | Survival
    _table: Reweighted

    def __init__(self, prior: Distribution, evidence: Readings | Survival, table: Reweighted) -> None:
        """`table` is `weighed(prior, evidence)`, which the caller has found to hold some probability."""
        self._set(prior=prior, evidence=evidence, _table=table)
        has_moments = bool(min(self._tail_orders()) > 2)
        with np.errstate(all="ignore"):
            below, median, above = self._base_from_u(np.arange(-1.0, 2))
            if has_moments:
                rule = Rule(*table.rule())
                offset, std = rule.moments(finite_or_zero(prior.transform(rule.nodes) - median))
            else:  # an atom may fill the middle
                offset, std = 0.0, (above - below) / 2 or prior.std
        super().__init__(float(median + offset), float(std), has_moments=has_moments, doubts=prior.doubts)

    def _options(self) -> dict[str, Any]:
        return {"prior": self.prior, "evidence": self.evidence}

    def _tail_orders(self) -> tuple[Values, Values]:
        return self.evidence.tail_orders(self.prior)

    def _gaps(self) -> Gaps:
        return tuple((self._table.to_u(start), self._table.to_u(end)) for start, end in gaps_of(self.prior))

    def _base_from_u(self, u: Values) -> Values:
        return self.prior.transform(self._table.from_u(u))

    def _base_to_u(self, x: Values) -> Values:
        return self._table.to_u(self.prior.to_u(x))

    def _base_pdf(self, x: Values) -> Values:
        return np.exp(log_density(self.prior, x) + self.evidence.log_at(x) - self._table.log_mean_weight)

    def _base_repr(self) -> str:
        return self.evidence.written(self.prior)
