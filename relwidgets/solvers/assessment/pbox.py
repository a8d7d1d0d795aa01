"""Probability boxes: a variable known only to lie between two distributions, and the bounds for pf."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array, Values
from relwidgets._common.checks import finite
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.formats import format_probability
from relwidgets._common.frames import pd
from relwidgets._common.quadrature import Rule
from relwidgets._common.results import Result
from relwidgets.model.counting import with_evaluations
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.empirical import checked_sample
from relwidgets.model.distributions.families import checked_bounds
from relwidgets.model.distributions.rescaled import Rescaled
from relwidgets.model.distributions.sample_doubts import doubts_about
from relwidgets.model.pace import watched
from relwidgets.model.problem import Problem, checked_variable
from relwidgets.model.solving import require_single, space_of

from .assess import Assessment, assess

_LINES = 2000  # along which a variable's effect is examined
_RUNGS = np.linspace(-6, 6, 25)


class _Envelope(Rescaled):
    """At every probability, the smaller or the larger of two distributions' quantiles."""

    _laws: tuple[Distribution, Distribution]
    _larger: bool

    def __init__(self, first: Distribution, second: Distribution, *, larger: bool) -> None:
        doubts = doubts_among([*first.doubts, *second.doubts])
        super().__init__(_laws=(first, second), _larger=larger, doubts=doubts)

    def _options(self) -> dict[str, Any]:
        return {"laws": self._laws, "larger": self._larger}

    def _base_from_u(self, u: Values) -> Values:
        return (np.maximum if self._larger else np.minimum)(*(law.transform(u) for law in self._laws))

    def _base_to_u(self, x: Values) -> Values:
        return (np.minimum if self._larger else np.maximum)(*(law.to_u(x) for law in self._laws))

    def _base_pdf(self, x: Values) -> Values:
        first, second = self._laws
        return np.where(first.to_u(x) == self._base_to_u(x), first.pdf(x), second.pdf(x))

    def _base_repr(self) -> str:
        return f"<{'right' if self._larger else 'left'} envelope of {self._laws[0]!r} and {self._laws[1]!r}>"


class _Steps(Rescaled):
    """A staircase: each of the sorted values is taken until the probability reaches its level."""

    _stairs: tuple[Array, Array]  # the values, and their levels as u

    def __init__(self, values: Array, levels: Array) -> None:
        masses = np.diff(levels, prepend=0)
        values, levels, masses = values[masses > 0], levels[masses > 0], masses[masses > 0]
        super().__init__(*Rule(values, masses).moments(values), _stairs=(values, ndtri(levels)))

    def _options(self) -> dict[str, Any]:
        return {"stairs": [part.tolist() for part in self._stairs]}

    def _base_from_u(self, u: Values) -> Values:
        values, levels = self._stairs
        return values[np.searchsorted(levels[:-1], u)]

    def _base_to_u(self, x: Values) -> Values:
        values, levels = self._stairs
        return np.append(-np.inf, levels)[np.searchsorted(values, x, side="right")]

    def _base_pdf(self, x: Values) -> Values:
        return np.zeros_like(x)

    def _base_repr(self) -> str:
        values = self._stairs[0]
        return f"<staircase from {values[0]:g} to {values[-1]:g}>"


@dataclass(frozen=True, init=False)
class PBox:
    """A probability box: all the distributions whose distribution function lies between those of two.

    Parameters
    ----------
    first, second : Distribution
        The two, in either order. They may cross.

    Attributes
    ----------
    left, right : Distribution
        The edge with the smaller values, and the one with the larger.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.solvers import PBox
    >>> box = PBox(rw.Normal(4, std=1), rw.Normal(5, std=1))
    >>> [round(p, 2) for p in box.cdf(5)]
    [0.5, 0.84]
    """

    left: Distribution
    right: Distribution

    def __init__(self, first: Distribution, second: Distribution) -> None:
        laws = [checked_variable("An edge of the p-box", edge) for edge in (first, second)]
        if not all(isinstance(law, Distribution) and not law.shape for law in laws):
            raise InputError(
                "Each edge of a p-box must be a single distribution, such as Gumbel(100, cov=0.3)."
            )
        u = np.linspace(-12, 12, 481)
        gap = laws[1].from_u(u) - laws[0].from_u(u)
        if np.all(gap <= 0):
            laws.reverse()
        elif not np.all(gap >= 0):
            laws = [_Envelope(*laws, larger=larger) for larger in (False, True)]
        vars(self).update(left=laws[0], right=laws[1])

    @classmethod
    def from_data(
        cls, values: Iterable[Any], *, bounds: tuple[float, float], confidence: float = 0.95
    ) -> PBox:
        """The band that holds a sample's true distribution, whatever its family.

        It is the Dvoretzky–Kiefer–Wolfowitz band: the sample's steps ± √(ln(2/(1 − confidence))/(2n)).
        That much probability is left at each bound, 19 % for 50 values, so the bounds on pf are wide.

        Parameters
        ----------
        values : sequence of float
            Independent measurements.
        bounds : (float, float)
            The limits that the quantity physically cannot pass, in the same units.
        confidence : float
            The probability that the band holds the distribution.
        """
        sample, (low, high) = np.sort(checked_sample(values)), checked_bounds(bounds)
        level = finite(confidence, "The confidence")
        if np.ndim(level) or not 0 < level < 1:
            raise InputError(f"The confidence is {reprlib.repr(confidence)}. Give one such as 0.95, below 1.")
        if sample[0] < low or sample[-1] > high:
            raise InputError(
                f"The values run from {sample[0]:g} to {sample[-1]:g}, beyond the bounds {low:g} and "
                f"{high:g}. Give wider bounds."
            )
        half_width = math.sqrt(math.log(2 / (1 - level)) / (2 * sample.size))
        steps = np.arange(sample.size + 1) / sample.size
        left = _Steps(np.append(low, sample), np.minimum(steps + half_width, 1))
        right = _Steps(np.append(sample, high), np.append(np.maximum(steps[1:] - half_width, 0), 1))
        doubts = doubts_about(values, sample)
        return cls(left.with_doubts(*doubts), right.with_doubts(*doubts))

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Those about the data that the edges came from."""
        return doubts_among([*self.left.doubts, *self.right.doubts])

    def without_doubts(self) -> PBox:
        """The same box, for use once you have read its `doubts` and found the data right."""
        return PBox(self.left.without_doubts(), self.right.without_doubts())

    def cdf(self, x: Values) -> tuple[Values, Values]:
        """The lowest and the highest probability of not exceeding a value.

        Parameters
        ----------
        x : float or array
            That value.
        """
        return self.right.cdf(x), self.left.cdf(x)


@dataclass(frozen=True, repr=False, eq=False)
class PfBounds(Result):
    """What `pf_bounds` gives.

    Attributes
    ----------
    best, worst : Assessment
        The results on the boxes' favourable edges, and on their unfavourable ones.
    notes : tuple of str
        Any doubts, the way in which each variable was taken to act, and why an end is not established.
    evaluations : int
        The number of points at which g was called, everything included.
    """

    best: Assessment
    worst: Assessment
    notes: tuple[str, ...]
    evaluations: int = 0

    @property
    def pf(self) -> tuple[float, float]:
        """The lowest and the highest."""
        return self.best.pf, self.worst.pf

    @property
    def beta(self) -> tuple[float, float]:
        """The lower β first, which is that of the higher pf."""
        return self.worst.beta, self.best.beta

    @property
    def interval(self) -> tuple[float, float]:
        """`pf`, widened by the numerical uncertainty of each end."""
        return self.best.interval[0], self.worst.interval[1]

    def to_frame(self) -> pd.DataFrame:
        """A row for the best case and one for the worst."""
        ends = {"best": self.best, "worst": self.worst}
        rows = {name: (end.pf, end.beta, *end.interval) for name, end in ends.items()}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["pf", "beta", "pf_low", "pf_high"])

    def _summary(self) -> list[str]:
        low, high = (format_probability(end) if end else "0" for end in self.interval)
        return [f"P-box: pf lies between {low} and {high}", *self.notes]


@with_evaluations
@watched("pf_bounds", checks=2)
def pf_bounds(problem: Problem, boxes: Mapping[str, PBox], *, seed: int | None = None) -> PfBounds:
    """The lowest and the highest pf when some variables may follow any distribution in their p-boxes.

    The bounds are reached on the boxes' edges if each such variable only ever helps or only ever harms.
    That is examined along 2,000 sampled lines, and not proved.

    Parameters
    ----------
    problem : Problem
        A single problem.
    boxes : dict
        A `PBox` by name, which takes the place of that variable.
    seed : int, optional
        For `assess`, which gives each end.

    Returns
    -------
    PfBounds
        With `pf`, `beta` and `interval`, each a pair.

    Raises
    ------
    InputError
        If a larger value is safer in some cases and less safe in others, or if a variable in a box has a
        Pearson correlation. Spearman's is allowed.

    Examples
    --------
    The mean load lies somewhere from 4 to 5:

    >>> import relwidgets as rw
    >>> from relwidgets.solvers import PBox, pf_bounds
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = pf_bounds(problem, {"E": PBox(E, rw.Normal(5, std=1.6))}, seed=1)
    >>> [round(beta, 1) for beta in result.beta]
    [2.5, 3.0]
    """
    _check(problem, boxes)
    helps = {name: _helps(problem, boxes, name) for name in boxes}
    ends = []
    for favourable in (True, False):
        edges = {name: box.right if helps[name] == favourable else box.left for name, box in boxes.items()}
        # Either edge's doubts bear on both ends, since the edges decide which end is which.
        edged = problem.replace({name: edge.with_doubts(*boxes[name].doubts) for name, edge in edges.items()})
        ends.append(assess(edged, seed=seed))
    notes: list[str] = [*edged.doubts]
    notes += [
        f"A larger {name} was taken to be always {'safer' if safer else 'less safe'}. "
        "That held at every point examined, but is not proved."
        for name, safer in helps.items()
    ]
    for title, end in zip(("Best case", "Worst case"), ends, strict=True):
        if not end.established:  # its remarks on FORM do not bear on the bounds
            notes += [f"{title}: {note}" for note in end.notes[:1] if not isinstance(note, Doubt)]
    return PfBounds(ends[0], ends[1], tuple(notes))


def _check(problem: Problem, boxes: Mapping[str, PBox]) -> None:
    require_single(problem, "pf_bounds")
    if not isinstance(boxes, Mapping) or not boxes or not all(isinstance(b, PBox) for b in boxes.values()):
        raise InputError('Give the p-boxes by name, as in {"S": PBox(Normal(4, std=1), Normal(5, std=1))}.')
    for name in boxes:
        if name not in problem.variables:
            raise InputError(f"The problem has no variable {name!r}. {suggestion(name, problem.variables)}")
        if name in space_of(problem).conditionals:
            raise InputError(
                f"{name} depends on other variables, and a p-box in its place would not. Give the box to a "
                "variable that it depends on."
            )
        correlated = any(rho and name in pair for pair, rho in problem.correlation.items())
        if correlated and problem.correlation_kind == "pearson":
            raise InputError(
                f"{name} has a Pearson correlation, which means something else for each distribution in "
                "its box. Give Spearman's instead."
            )


def _whatever(x: Array, z: Array) -> Array:
    return x


def _helps(problem: Problem, boxes: Mapping[str, PBox], name: str) -> bool:
    """Whether a larger value is safer, judged along lines on which only this variable moves."""
    rng = np.random.default_rng(0)
    spread = np.linspace(0.5, 2.5, _LINES)  # wide, to reach the failure region of a safe structure

    def draw() -> Array:
        return np.clip(spread * rng.standard_normal(_LINES), _RUNGS[0], _RUNGS[-1])

    space = space_of(problem.replace({other: box.left for other, box in boxes.items()}))
    z, boxed = np.array([draw() for _ in space.laws]), {}
    for other, box in boxes.items():
        u, share = draw(), rng.random(_LINES)
        boxed[other] = share * box.left.from_u(u) + (1 - share) * box.right.from_u(u)
    edges = np.concatenate([boxes[name].left.from_u(_RUNGS), boxes[name].right.from_u(_RUNGS)])
    boxed[name] = np.union1d(edges, np.linspace(edges.min(), edges.max(), _RUNGS.size))[:, None]
    with np.errstate(all="ignore"):
        point = space.x_of_z(z, maps={other: partial(_whatever, x) for other, x in boxed.items()})
    g = problem.evaluate(point) + np.zeros_like(boxed[name])
    with np.errstate(all="ignore"):
        # Only crossings of g = 0 matter; if none is met, the slope of g has to stand in for them.
        changes = np.diff(np.where(np.isnan(g), np.nan, g > 0), axis=0)
        if not np.any(np.abs(changes) > 0):
            changes = np.diff(g, axis=0)
            changes[np.abs(changes) <= 1e-12 * np.abs(g[1:])] = 0
    if np.any(changes > 0) and np.any(changes < 0):
        raise InputError(
            f"A larger {name} is safer in some cases and less safe in others, so the edges of its p-box do "
            "not bound pf. Split the limit state into modes, or choose distributions that keep their sign."
        )
    return not np.any(changes < 0)
