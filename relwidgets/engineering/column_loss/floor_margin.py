"""The densities of a floor's resistance, load and margin, without sampling noise."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr, bdtrc, ndtri

from relwidgets._common.arrays import Array, read_only
from relwidgets._common.checks import count
from relwidgets._common.formats import format_probability
from relwidgets._common.frames import pd
from relwidgets._common.quadrature import Rule, even_grid, joint
from relwidgets._common.results import Result
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Normal

_CELLS = 400


class Density(NamedTuple):
    """A probability density at the points `x`, with the mean and the std of its distribution."""

    x: Array
    density: Array
    mean: float
    std: float


@dataclass(frozen=True, repr=False, eq=False)
class FloorMargin(Result):
    """A floor's resistance, load and margin in kPa, from `Floor.margin` or `reported_margin`.

    Attributes
    ----------
    resistance, load, margin : Density
        θR·R, θE·(G + Q) and their difference, each as the arrays `x` and `density`, a `mean` and a `std`.
    pf : float
        P(C|DH), the chance that the margin is negative.
    notes : tuple of str
        Any doubts about the model error, and where the teaching model overrates the floor.
    """

    resistance: Density
    load: Density
    margin: Density
    pf: float
    notes: tuple[str, ...] = ()

    @property
    def beta(self) -> float:
        """−Φ⁻¹(pf); it ends at ±8, beyond which the integration resolves nothing."""
        return float(np.clip(0.0 - ndtri(self.pf), -8, 8))

    @property
    def moment_beta(self) -> float:
        """μ/σ of the margin, which is the article's β. It equals `beta` only for a normal margin."""
        return self.margin.mean / self.margin.std

    def chance_of(self, failures: int, n: int) -> float:
        """The chance that crude sampling gives a count so far from `pf`, on either side, if `pf` is right.

        It is twice the smaller binomial tail, and at most 1.

        Parameters
        ----------
        failures, n : int
            The number of samples that failed, and of all samples.
        """
        n = count(n, "The number of samples", 1)
        failures = count(failures, "The number of failures", 0, n)
        tails = bdtr(failures, n, self.pf), bdtrc(failures - 1, n, self.pf)
        return min(2 * float(min(tails)), 1.0)

    def to_frame(self) -> pd.DataFrame:
        """The mean and the std of the resistance, the load and the margin."""
        rows = {"resistance": self.resistance, "load": self.load, "margin": self.margin}
        return pd.DataFrame([row[2:] for row in rows.values()], index=list(rows), columns=["mean", "std"])

    def _summary(self) -> list[str]:
        return [f"P(C|DH) = {format_probability(self.pf, 3)}", *self.notes]


def margin_of_laws(resistance: Distribution, load: Distribution, correlation: float) -> FloorMargin:
    """For two normal distributions."""
    variance = resistance.std**2 + load.std**2 - 2 * correlation * resistance.std * load.std
    margin = Normal(resistance.mean - load.mean, std=math.sqrt(variance))

    def density(law: Distribution) -> Density:
        x = law.from_u(np.linspace(-5, 5, _CELLS))
        return Density(x, law.pdf(x), law.mean, law.std)

    return FloorMargin(density(resistance), density(load), density(margin), margin.cdf(0))


@cache
def _grid(variables: int) -> Rule:
    return joint(even_grid(7, 43), *[even_grid(7, 15)] * (variables - 1), reach=math.sqrt(50))


class Product(NamedTuple):
    """A random factor times a positive quantity that takes `values` with `weights`."""

    factor: Distribution
    values: Array
    weights: Array

    @classmethod
    def of(
        cls,
        factor: Distribution,
        quantity: Callable[[dict[str, Array]], Array],
        laws: Mapping[str, Distribution],
    ) -> Product:
        """The first of the independent `laws` gets the fine grid, so it should be the least tame."""
        u, weights = _grid(len(laws))
        values = quantity({name: law.from_u(row) for (name, law), row in zip(laws.items(), u, strict=True)})
        return cls(factor, values, weights)

    @property
    def mean(self) -> float:
        return float(self.factor.mean * (self.weights @ self.values))

    @property
    def std(self) -> float:
        second = (self.factor.mean**2 + self.factor.std**2) * (self.weights @ self.values**2)
        return math.sqrt(max(second - self.mean**2, 0))

    def thinned(self) -> Product:
        """Values that the factor's spread blurs together, replaced by two of the same mean and variance."""
        _, groups = np.unique(np.floor(np.log(self.values) / (self.factor.cov / 6)), return_inverse=True)
        weights = np.bincount(groups, self.weights)
        if 2 * len(weights) >= len(self.values):
            return self
        means = np.bincount(groups, self.weights * self.values) / weights
        stds = np.sqrt(np.bincount(groups, self.weights * (self.values - means[groups]) ** 2) / weights)
        return Product(self.factor, np.r_[means - stds, means + stds], np.r_[weights, weights] / 2)

    def cdf(self, x: Array) -> Array:
        return self.factor.cdf(x[:, None] / self.values) @ self.weights

    def cells(self, below: float = 5, above: float = 7) -> tuple[Array, Array]:
        """The middles and the probabilities of equal cells that span these many standard deviations."""
        edges = self.mean + self.std * np.linspace(-below, above, _CELLS + 1)
        return (edges[1:] + edges[:-1]) / 2, np.maximum(np.diff(self.cdf(edges)), 0)


class Load(NamedTuple):
    """A product, integrated once for all the resistances that it will meet."""

    density: Density
    x: Array
    probabilities: Array

    @classmethod
    def of(cls, product: Product) -> Load:
        density, cells = _density(product), product.cells(7, 20)  # a small pf lies far out in the tail
        for shared in (density.x, density.density, *cells):
            read_only(shared)
        return cls(density, *cells)


def pf_of_products(resistance: Product, load: Load) -> float:
    return min(float(resistance.cdf(load.x) @ load.probabilities), 1.0)


def margin_of_products(resistance: Product, load: Load) -> FloorMargin:
    """For an independent resistance and load."""
    r, e = _density(resistance), load.density
    mean, std = r.mean - e.mean, math.hypot(r.std, e.std)
    x = mean + std * np.linspace(-6, 7, _CELLS // 2)
    # Summing over the narrower density keeps the wider one's interpolation smooth.
    narrow, wide, sign = (e, r, 1) if e.std <= r.std else (r, e, -1)
    heights = np.interp(narrow.x + sign * x[:, None], wide.x, wide.density, left=0, right=0)
    density = heights @ narrow.density * (narrow.x[1] - narrow.x[0])
    return FloorMargin(r, e, Density(x, density, mean, std), pf_of_products(resistance, load))


def _density(product: Product) -> Density:
    x, probabilities = product.cells()
    return Density(x, probabilities / (x[1] - x[0]), product.mean, product.std)
