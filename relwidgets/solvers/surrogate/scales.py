"""The scales on which the inputs and g are learnt. The right ones make many a model nearly linear."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Array

_PLAIN_PREFERRED = 2.0  # in log likelihood


@dataclass(frozen=True, eq=False)
class InputScale:
    """Each input in units of its spread, as it is or, where `knee` is not 0, as asinh(x/knee).

    That is ln x wherever the variable is likely to lie, and still defined at 0 and beyond.
    """

    knee: Array
    centre: Array
    spread: Array

    def __call__(self, x: Array) -> Array:
        bent = self.knee > 0
        x = np.array(x, order="C")
        x[:, bent] = np.arcsinh(x[:, bent] / self.knee[bent])
        return np.clip((x - self.centre) / self.spread, -1e6, 1e6)


def input_scales(sample: Array) -> tuple[InputScale, ...]:
    """From a sample with a row for each point: the logarithmic scale, if any input has one, and the plain."""
    low, high = np.quantile(sample, [0.002, 0.998], axis=0)
    knee = np.where(np.sign(low) * np.sign(high) > 0, np.minimum(np.abs(low), np.abs(high)) / 2, 0.0)
    knee = np.where(high > 3 * np.median(sample, axis=0) - 2 * low, knee / 10, knee)  # skewed away from 0
    scales = []
    for each in (knee, 0 * knee) if knee.any() else (knee,):
        bent = InputScale(
            each, 0 * knee, np.maximum(np.abs(low), np.abs(high)) * (each == 0) + (each > 0) + 1e-300
        )
        lower, centre, upper = np.quantile(bent(sample), [0.023, 0.5, 0.977], axis=0)
        spread = np.where(upper > lower, (upper - lower) / 4, np.ptp(bent(sample), axis=0))
        scales.append(InputScale(each, centre * bent.spread, np.where(spread > 0, spread, 1) * bent.spread))
    return tuple(scales)


@dataclass(frozen=True)
class Warp:
    """A rising function of g that keeps its zero: Johnson's asinh((g − pole)/width), or g for a width of 0.

    With the pole at 0 it tames a g that spans orders of magnitude. With the pole beyond all values it is
    the logarithm of the demand in capacity − demand, or of the capacity.
    """

    pole: float = 0.0
    width: float = 0.0

    def __call__(self, g: Array) -> Array:
        if not self.width:
            return g
        return np.arcsinh((g - self.pole) / self.width) + np.arcsinh(self.pole / self.width)

    def undone(self, y: Array) -> Array:
        if not self.width:
            return y
        half = np.clip(y, -200, 200) / 2  # as a product, so that the sign of y is kept exactly
        return 2 * self.width * np.cosh(half - np.arcsinh(self.pole / self.width)) * np.sinh(half)

    def log_gain(self, g: Array) -> float:
        """What makes the likelihoods of warps comparable: ln of the slopes at these values."""
        if not self.width:
            return _PLAIN_PREFERRED
        return -float(np.log(np.hypot(g - self.pole, self.width)).sum())


def warps_for(g: Array) -> list[Warp]:
    """Those worth trying on these values."""
    sizes = np.abs(g[g != 0])
    if np.unique(g).size < 5:
        return [Warp()]
    least, typical, most = np.quantile(sizes, [0.25, 0.75, 1])
    warps = [Warp(), *(Warp(0.0, width) for width in np.geomspace(least, most, 16))]
    for gap in typical * np.geomspace(0.01, 10, 36):
        warps += [Warp(max(g.max(), 0) + gap, gap / 10), Warp(min(g.min(), 0) - gap, gap / 10)]
    for gap in np.geomspace(least / 100, typical, 16):
        warps += [Warp(max(g.max(), 0) + gap, gap / 10), Warp(min(g.min(), 0) - gap, gap / 10)]
    return warps
