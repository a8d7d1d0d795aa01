"""A Gaussian process through the calls, and the choice of its scales and covariance by likelihood."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import solve_triangular
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from relwidgets._common.arrays import Array
from relwidgets._common.interrupt import checkpoint

from .kernel import ORDERS, Covariance, first_guess, implausibility
from .library import regressor
from .scales import InputScale, Warp, warps_for

_MOST_TUNED_ON = 240  # points; the cost of tuning grows with their cube
_CELLS = 60_000  # calls times points in one array, which then stays in the cache
_MOST_RIDGES = 2


class Data(NamedTuple):
    x: Array  # a row for each call
    g: Array
    slack: Array

    def for_tuning(self) -> Data:
        """The first calls, which are spread widely, and the latest, which lie where it matters."""
        if self.g.size <= _MOST_TUNED_ON:
            return self
        rows = np.r_[:40, 40 - _MOST_TUNED_ON : 0]
        return Data(*(column[rows] for column in self))


@dataclass(frozen=True, eq=False)
class Settings:
    scale: InputScale
    warp: Warp
    covariance: Covariance


@dataclass(frozen=True, eq=False)
class Mean:
    """The process's best guess of g, as plain arrays: quick, picklable, and free of the true g."""

    settings: Settings
    stretched: Array
    weights: Array
    slopes: Array
    level: float
    unit: float

    def warped(self, x: Array) -> Array:
        covariance, scaled = self.settings.covariance, self.settings.scale(x)
        y, stretched = self.level + (scaled * self.slopes).sum(axis=1), covariance.stretched(scaled)
        size = max(1, _CELLS // self.weights.size)
        for i in range(0, len(x), size):
            terms = covariance.correlation(cdist(stretched[i : i + size], self.stretched, "sqeuclidean"))
            terms *= self.weights
            y[i : i + size] += terms.sum(axis=1)
        return y

    def __call__(self, x: Array) -> Array:
        return self.settings.warp.undone(self.unit * self.warped(x))


class Kriging:
    """Its predictions are of the warped g in units of its std, so they too are at most 0 at failure."""

    def __init__(self, data: Data, settings: Settings, optimizer: Callable[..., Any] | None = None) -> None:
        checkpoint()
        y = settings.warp(data.g)
        self.data, self.unit = data, float(y.std() or abs(y[0]) or 1)
        self.offset = float(y.mean()) / self.unit
        self._process = regressor(settings.covariance, optimizer)
        self._process.fit(np.column_stack([settings.scale(data.x), data.slack]), y / self.unit - self.offset)
        found = self._process.kernel_
        self.settings = replace(settings, covariance=Covariance(found.theta, found.inputs, found.order))
        self.noise = self.settings.covariance.noise

    def __reduce__(self) -> tuple[Any, ...]:
        return Kriging, (self.data, self.settings)

    def warped(self, g: Array) -> Array:
        return self.settings.warp(g) / self.unit

    def _rows(self, x: Array) -> Array:
        return np.column_stack([self.settings.scale(x), np.zeros(len(x))])

    def predict(self, x: Array) -> tuple[Array, Array]:
        """The mean and the std, noise included."""
        checkpoint()
        rows, size = self._rows(x), max(500, 2 * _CELLS // self.data.g.size)
        parts = [self._process.predict(rows[i : i + size], return_std=True) for i in range(0, len(x), size)]
        mean, std = np.hstack(parts)
        return mean + self.offset, np.maximum(std, math.sqrt(self.noise))

    def covariance(self, x: Array) -> Array:
        return self._process.predict(self._rows(x), return_cov=True)[1]

    def left_out(self) -> tuple[Array, Array]:
        """The mean and the std at each call, as the other calls predict it."""
        inverse = solve_triangular(self._process.L_, np.eye(self.data.g.size), lower=True)
        variance = 1 / np.square(inverse).sum(axis=0)
        return self.warped(self.data.g) - self._process.alpha_ * variance, np.sqrt(variance)

    @cached_property
    def mean(self) -> Mean:
        covariance, weights, x = (
            self.settings.covariance,
            self._process.alpha_,
            self._process.X_train_[:, :-1],
        )
        process, trend, *_ = covariance.variances
        level, slopes = self.offset + trend * weights.sum(), trend * (weights @ x)
        return Mean(self.settings, covariance.stretched(x), process * weights, slopes, level, self.unit)

    @property
    def merit(self) -> float:
        """ln of the posterior density, less a price for each ridge."""
        covariance, g = self.settings.covariance, self.data.g
        of_g = self.settings.warp.log_gain(g) - g.size * math.log(self.unit)
        price = implausibility(covariance.theta, covariance.inputs)[0] + 2 * covariance.ridges.size
        return float(self._process.log_marginal_likelihood_value_) + of_g - price

    def likeliest_warp(self) -> Warp:
        """With the correlations as they are, and the variance that suits each warp."""
        g = self.data.g
        warps = [self.settings.warp, *warps_for(g)]
        y = np.array([warp(g) for warp in warps]).T
        whitened = solve_triangular(self._process.L_, y - y.mean(axis=0), lower=True)
        misfit = g.size * np.log(np.maximum(np.hypot.reduce(whitened, axis=0), 1e-300))
        return warps[int(np.argmax([warp.log_gain(g) for warp in warps] - misfit))]

    def steepest_bend(self) -> Array:
        """The direction in which the slope of the mean varies most, among those that are no ridge yet."""
        covariance, x = self.settings.covariance, self._process.X_train_
        here, steps = covariance(x, x) @ self._process.alpha_, 0.05 * np.eye(x.shape[1])[:-1]
        slopes = np.array([covariance(x + step, x) @ self._process.alpha_ - here for step in steps])
        slopes -= slopes.mean(axis=1, keepdims=True)
        slopes -= np.linalg.pinv(covariance.ridges) @ covariance.ridges @ slopes
        return np.linalg.eigh(slopes @ slopes.T)[1][:, -1]


def _tuned(data: Data, settings: Settings, steps: int) -> Kriging:
    inputs = settings.covariance.inputs

    def optimizer(misfit: Callable[..., Any], start: Array, bounds: Array) -> tuple[Array, float]:
        def total(theta: Array) -> tuple[float, Array]:
            checkpoint()
            (value, slope), (prior, prior_slope) = misfit(theta), implausibility(theta, inputs)
            return min(value, 1e12) + prior, slope + prior_slope

        options = {"maxfun": steps, "maxiter": steps, "ftol": 1e-4, "maxls": 8}
        best = minimize(total, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        return best.x, best.fun - implausibility(best.x, inputs)[0]

    return Kriging(data, settings, optimizer)


def _polished(data: Data, settings: Settings, steps: int = 25) -> Kriging:
    return _tuned(data, replace(settings, warp=Kriging(data, settings).likeliest_warp()), steps)


def _changes(model: Kriging, scales: Sequence[InputScale]) -> Iterator[Callable[[Kriging], Settings]]:
    """Ways to change one choice of a model."""
    covariance, d = model.settings.covariance, model.settings.covariance.inputs

    def with_covariance(of: Kriging, theta: Array, order: float | None = None) -> Settings:
        return replace(of.settings, covariance=Covariance(theta, d, order or of.settings.covariance.order))

    def with_ridge(of: Kriging) -> Settings:
        theta = of.settings.covariance.theta.copy()
        ridge = np.exp(theta[4 : 4 + d].max()) * of.steepest_bend()
        theta[4 : 4 + d] -= 0.5
        return with_covariance(of, np.append(theta, ridge))

    yield lambda of: replace(of.settings, warp=Warp(), covariance=first_guess(d, 2.5))
    for scale in scales:
        if not np.array_equal(scale.knee, model.settings.scale.knee):
            yield lambda of, scale=scale: replace(of.settings, scale=scale)  # type: ignore[misc]
    for order in ORDERS:
        if abs(ORDERS.index(order) - ORDERS.index(covariance.order)) == 1:
            yield lambda of, order=order: with_covariance(of, of.settings.covariance.theta, order)  # type: ignore[misc]
    ridges = len(covariance.ridges)
    if ridges < min(_MOST_RIDGES, d - 1) and model.data.g.size >= (4 + 3 * ridges) * d + 8:
        yield with_ridge


def fitted(data: Data, settings: Settings | None, scales: Sequence[InputScale], *, review: bool) -> Kriging:
    """Tuned from these settings on. A `review` also tries other scales, smoothness and ridges."""
    part = data.for_tuning()
    best = _polished(part, settings or Settings(scales[0], Warp(), first_guess(data.x.shape[1], 2.5)), 15)
    if review or settings is None:
        for change in _changes(best, scales):
            best = max(best, _polished(part, change(best)), key=lambda model: model.merit)
        best = max(best, _polished(part, best.settings), key=lambda model: model.merit)
    return best if part is data else Kriging(data, best.settings)
