"""How sure a surrogate is of one problem's pf, and where more calls would help. It never calls g."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import ndtr, ndtri

from relwidgets._common.arrays import Array
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.rays import radius

from .blanks import might_not_run
from .descents import Descents, begun
from .effects import SAME, Effects, effects
from .kriging import Data, Kriging
from .population import drawn, sampled
from .probes import Horizon, horizon
from .runs import Run
from .surrogate import UPSET, Surrogate, u_of

# What pf must meet to be established. Learning aims somewhat higher.
BAND = 0.07  # the surrogate's 95 % error, as a share of pf
MISPLACED = 0.15  # the probability that is expected on the wrong side of g = 0, likewise
BLANK = 0.05  # the probability near failed runs, likewise
SEARCHED = 0.9  # of the directions
WITNESSES = 4  # calls near g = 0, where the event is likely

_HIDDEN = 0.07  # the share of pf from which an unseen region matters
_NO_EVENT = 1e-9  # stands in for the probability of an event that was not found
# On the process's std, which takes its own settings for certain. A g that seems rough has corners or jumps,
# where the process errs more than it expects.
_CAUTION, _CAUTION_IF_ROUGH = 1.25, 1.7
_DIP, _DIP_DEPTH = 3.0, 0.25  # how far a dip lies below what the other calls predict: in stds, and as a share
_RECENT = 10  # predictions, by which that std is corrected
_JOINT, _DRAWS = 400, 400  # points and realisations of the process, for the spread of pf


def _record(surrogate: Surrogate) -> tuple[float, bool]:
    """The size of its latest errors in predicted stds, and whether one was both unforeseen and large."""
    if not surrogate.surprises:
        return 1.0, False
    z, errors = np.array(list(surrogate.surprises.values())).T
    size = np.abs(surrogate.g)
    near = size[list(surrogate.surprises)] <= np.nanmedian(
        size
    )  # lest a search elsewhere make us forget these
    squares = [np.square(np.minimum(each[-_RECENT:], 6)).mean() for each in (z, z[near]) if each.size]
    large = errors > np.maximum(
        0.05, 0.15 * np.abs(surrogate.model.warped(surrogate.g[list(surrogate.surprises)]))
    )
    return math.sqrt(max(squares)), bool(((z > UPSET) & large)[-6:].any())


class Judgement:
    """The event is failure or, with `survival`, its complement: whichever is the rarer."""

    def __init__(
        self,
        surrogate: Surrogate,
        problem: Problem,
        rng: np.random.Generator,
        *,
        u: Array | None = None,
        leads: tuple[Array, Array] | None = None,
        size: int = 8000,
    ) -> None:
        """`u` is where the runs lie, if known. `leads` are an earlier judgement's, and spare a search."""
        surrogate.require_served(problem)
        self.surrogate, self.problem, self.rng = surrogate, problem, rng
        self.u = u_of(surrogate.runs, problem) if u is None else u
        self.failed: Array = np.isnan(surrogate.g)
        self.overconfidence, self.upset = _record(surrogate)
        order = surrogate.model.settings.covariance.order
        self.is_rough, self.is_smooth = order < 2, order == math.inf
        self.caution = (_CAUTION_IF_ROUGH if self.is_rough else _CAUTION) * max(1.0, self.overconfidence)

        plain = surrogate.model.mean(surrogate.rows_at(problem, rng.standard_normal((len(self.u), 400))))
        self.survival = bool(np.mean(plain <= 0) > 0.5)
        self.hits: Array = surrogate.g > 0 if self.survival else surrogate.g <= 0
        centres, shares = leads or (self.u[:, :0], np.empty(0))
        # A region in which a call has landed must not be lost, however small the surrogate makes it.
        landed = self.u[:, rng.permutation(np.flatnonzero(self.hits | self.failed))[:8]]
        centres, shares = np.hstack([centres, landed]), np.append(shares, np.full(landed.shape[1], 0.04))
        for _ in range(1 if leads else 4):
            centres, shares = sampled(self.belief, centres, shares, 1500, rng).centres(rng)
        self.population = sampled(self.belief, centres, shares, size, rng)
        if self.population.inside.any() and self.population.sampling_error > 5 / math.sqrt(
            size
        ):  # a thin event
            self.population = sampled(self.belief, *self.population.centres(rng), 3 * size, rng)
        self.sampling_error = self.population.sampling_error
        self.leads = self.population.centres(rng)
        self.p = float(self.population.inside.sum())

    def belief(self, u: Array) -> tuple[Array, Array, Array]:
        model, x = self.surrogate.model, self.surrogate.rows_at(self.problem, u)
        defined = np.asarray(np.isfinite(x).all(axis=1))
        mean, std = model.predict(np.where(defined[:, None], x, model.data.x[0]))
        std = np.sqrt(self.caution**2 * np.maximum(std**2 - model.noise, 0) + model.noise)
        unknown = might_not_run(u, self.u[:, ~self.failed], self.u[:, self.failed])
        return np.where(defined, -mean if self.survival else mean, np.nan), std, unknown

    @cached_property
    def _joint(self) -> tuple[Array, Array, Array]:
        """Points that stand for the doubtful mass: their rows, how often each was drawn, their covariance."""
        rows, counts = np.unique(drawn(self.population.doubtful, _JOINT, self.rng), return_counts=True)
        if not rows.size:
            return rows, counts, np.empty((0, 0))
        model, noise = self.surrogate.model, self.surrogate.model.noise * np.eye(rows.size)
        covariance = model.covariance(self.surrogate.rows_at(self.problem, self.population.u[:, rows]))
        return rows, counts, self.caution**2 * (covariance - noise) + noise

    @cached_property
    def band(self) -> tuple[float, float]:
        """How much less and how much more than `p` the probability may be, from realisations of g."""
        (rows, counts, covariance), population = self._joint, self.population
        if not rows.size:
            return 0.0, 0.0
        values, vectors = np.linalg.eigh(covariance)
        mean = population.mean[rows]
        g = mean + self.rng.standard_normal((_DRAWS, rows.size)) @ (vectors * np.sqrt(np.abs(values))).T
        masses = counts / _JOINT * population.doubtful.sum() / population.error_chance[rows]
        low, high = np.quantile((g <= 0) @ masses - (mean <= 0) @ masses, [0.025, 0.975])
        # A small chance of a large region escapes the quantiles, but not the mean.
        shift = float(population.doubtful @ np.sign(population.mean))
        return min(max(-low, -shift, 0.0), self.p), max(high, shift, 0.0)

    def _share(self, mass: float) -> float:
        return mass / self.p if mass < 1e6 * self.p else math.inf if mass else 0.0

    @property
    def error(self) -> float:
        return self._share(max(self.band))

    @cached_property
    def misplaced(self) -> float:
        """Noise is left out: it averages, and what it does to pf is in the band."""
        population = self.population
        std = np.sqrt(np.maximum(population.std**2 - self.surrogate.model.noise, 1e-30))
        return self._share(
            float(population.weights @ (ndtr(-np.abs(population.mean) / std) * ~population.unknown))
        )

    @property
    def blank(self) -> float:
        """Where the surrogate fails anyway it counts half: that is no error on the unsafe side."""
        fails = (self.population.mean <= 0) != self.survival
        return self._share(float(self.population.blank @ np.where(fails, 0.5, 1)))

    @property
    def distance(self) -> float:
        """Of a plane beyond which nothing matters."""
        return -float(ndtri(max(_HIDDEN * min(self.p or _NO_EVENT, 0.5), 1e-300)))

    @property
    def reach(self) -> float:
        """The radius within which the event's probability lies."""
        return math.sqrt(self.distance**2 + 1.5 * len(self.u))

    def slack(self, u: Array, g: Array) -> Array:
        """Far calls that are safe need only stay safe, and must not bend the surrogate where it matters."""
        return np.maximum(radius(u) / self.reach - 1, 0) * (g <= 0 if self.survival else g > 0)

    @cached_property
    def _relevant(self) -> Array:
        """The runs that gave a value, at about this problem's constants."""
        relevant = ~self.failed
        for name, span in self.surrogate.spans.items():
            values = np.array([run.x[name] for run in self.surrogate.runs])
            relevant &= np.abs(values - self.problem.parameter(name)) <= span
        return relevant

    @cached_property
    def horizon(self) -> Horizon:
        return self.horizon_at(self.distance)

    @cached_property
    def narrow_horizon(self) -> Horizon:
        return self.horizon_at(self.distance, narrow=True)

    def horizon_at(self, distance: float, *, narrow: bool = False) -> Horizon:
        safe = self._relevant & ~self.hits
        if self.surrogate.spans:  # safe with other constants need not be safe with these
            safe &= self.belief(self.u)[0] > 0
        return horizon(self.belief, self.u[:, safe], distance, narrow=narrow)

    def _rows_of(self, u: Array) -> Array:
        """The first call at each point, or −1. It goes by x, as many a u gives one x on an atom."""
        surrogate, scale = self.surrogate, self.surrogate.model.settings.scale
        same = cdist(scale(surrogate.rows_at(self.problem, u)), scale(surrogate.x)) < SAME
        return np.where(same.any(axis=1), same.argmax(axis=1), -1)

    def _descents_from(self, starts: Array) -> Array | None:
        g = -self.surrogate.g if self.survival else self.surrogate.g
        descents = Descents(self.u, g, self.distance, self._rows_of, lambda u: self.belief(u)[0] <= 0)
        return descents.wanted(starts[self._relevant[starts]])

    @cached_property
    def _strays(self) -> Array:
        """Far calls in the event, which the other calls do not explain."""
        surrogate, model = self.surrogate, self.surrogate.model
        far = self.hits & self._relevant & (radius(self.u) > self.reach)
        strays, others, side = np.flatnonzero(far), ~far[~self.failed], -1 if self.survival else 1
        if not strays.size or others.sum() <= 2:
            return strays
        nearer = Kriging(Data(*(part[others] for part in model.data)), model.settings)
        expected = nearer.mean(surrogate.x[far])
        error = np.abs(model.warped(expected) - model.warped(surrogate.g[far]))
        return strays[(side * expected > 0) & (error > 0.15)]

    @property
    def _dips(self) -> Array:
        """Safe calls whose g is far below what the others predict."""
        model, side = self.surrogate.model, -1 if self.survival else 1
        expected, std = model.left_out()
        shortfall = side * (expected - model.warped(model.data.g))
        depth = np.zeros(self.failed.size)
        is_deep = shortfall > np.maximum(_DIP_DEPTH * side * expected, 0.15)
        depth[~self.failed] = shortfall / std * is_deep
        # A process that has bent to fit a dip no longer sees it, so the deepest of the past count too.
        past = sorted(self.surrogate.dips, key=self.surrogate.dips.__getitem__)[:2]
        dips = np.array([*past, *np.argsort(-depth)[: np.count_nonzero(depth > _DIP)]], int)
        return dips[~self.hits[dips]]

    @cached_property
    def traces(self) -> Array | None:
        """Calls for the descents that are under way, and for those from strays; None if all are settled."""
        return self._descents_from(np.append(begun(self.u), self._strays))

    @cached_property
    def descents(self) -> Array | None:
        """Likewise, and for those from dips too."""
        elsewhere = np.flatnonzero(~self.failed)[self._effects.elsewhere]
        return self._descents_from(np.concatenate([begun(self.u), self._strays, self._dips, elsewhere]))

    @cached_property
    def _effects(self) -> Effects:
        axes, good = self.distance * np.eye(len(self.u)), ~self.failed
        rows = self.surrogate.rows_at(self.problem, np.hstack([axes, -axes]))
        ends = np.array([np.nanmin(rows, axis=0), np.nanmax(rows, axis=0)])
        order = np.lexsort([radius(self.u[:, good]), ~self.near_limit[good]])
        near = order[: max(self.near_limit.sum(), 1)]
        return effects(self.surrogate.model, ends, near, begun(self.u[:, good]))

    @cached_property
    def tests(self) -> Array:
        """Calls that would show whether a variable has any effect. Some correlations allow no such call."""
        surrogate, wanted = self.surrogate, self._effects.tests
        scale, other = surrogate.model.settings.scale, surrogate.runs[int(radius(self.u).argmin())].x
        runs = [Run(other | dict(zip(surrogate.inputs, row, strict=True)), 0.0) for row in wanted.tolist()]
        u = u_of(runs, self.problem)
        is_possible = radius((scale(surrogate.rows_at(self.problem, u)) - scale(wanted)).T) < SAME
        return u[:, is_possible & (self._rows_of(u) < 0)]

    @property
    def idle(self) -> list[str]:
        """The variables of which g has shown no effect, though it was asked."""
        return [self.surrogate.inputs[i] for i in self._effects.idle]

    @property
    def is_searched(self) -> bool:
        searched = (self.narrow_horizon if self.is_rough else self.horizon).searched
        return searched >= SEARCHED and self.descents is None and not self.tests.size

    @property
    def witnesses(self) -> int:
        """The calls that bear the event out."""
        return int(self.near_limit.sum()) if (self.hits & self._relevant).any() else 0

    @cached_property
    def near_limit(self) -> Array:
        """Which calls are within reach, and have a g that is near 0 for its spread."""
        model, population = self.surrogate.model, self.population
        typical = np.median(np.abs(population.mean[drawn(population.weights, 200, self.rng)]))
        depth = np.abs(population.mean[drawn(population.inside, 50, self.rng)]).mean() if self.p else 0
        near = np.abs(model.warped(self.surrogate.g)) <= max(0.2 * typical, 2 * depth)
        return near & self._relevant & (radius(self.u) < self.reach + 0.5)

    def is_precise(self, margin: float = 1.0) -> bool:
        return (
            self.sampling_error < 0.2 and self.misplaced <= margin * MISPLACED and self.error <= margin * BAND
        )

    @property
    def is_noisy(self) -> bool:
        """Whether the error is mostly from noise, which no further call removes."""
        return self.misplaced < 0.03 and 4 * self.misplaced < self._share(
            float(self.population.doubtful.sum())
        )

    @property
    def is_tested(self) -> bool:
        return not self.upset and len(self.surrogate.surprises) >= WITNESSES and self.witnesses >= WITNESSES

    @property
    def sure(self) -> bool:
        return self.is_precise() and self.is_tested and self.blank <= BLANK and self.is_searched

    def most_telling(self, n: int) -> Array:
        """Up to n points, each of which removes the most doubtful mass once those before it are known."""
        rows, counts, covariance = self._joint
        covariance = covariance.copy()
        chosen: list[int] = []
        first = np.maximum(np.diag(covariance), 1e-300)
        sureness = np.abs(self.population.mean[rows]) / np.sqrt(first)
        for _ in range(min(n, rows.size)):
            left = np.maximum(np.diag(covariance), 1e-9 * first)
            after = np.clip((left - covariance**2 / left[:, None]) / first, 1e-6, 1)
            # What is expected to stay misplaced shrinks with the std, and faster at points far from g = 0.
            cost = (np.sqrt(after) * np.exp(-0.1 * np.minimum(sureness, 6) ** 2 * (1 - after))) @ counts
            cost[chosen] = np.inf
            chosen.append(best := int(cost.argmin()))
            covariance -= np.outer(covariance[best], covariance[best]) / left[best]
        return self.population.u[:, rows[chosen]]
