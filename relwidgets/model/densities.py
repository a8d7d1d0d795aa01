"""The densities of several variables on one scale, for a plot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relwidgets._common.arrays import Array

from .distributions.base import Distribution, gaps_of
from .distributions.wrapper import innermost
from .problem import Problem
from .solving import marginal_of, space_of

_USUAL = np.linspace(-4.2, 6, 69)
_BESIDE_EDGE = np.geomspace(1e-7, 3, 50)


class Outline(NamedTuple):
    """Each array but the first has a row or an entry for each variable."""

    reduced: Array  # (x − centre)/width
    heights: Array  # with a peak of 1
    centres: Array  # the mean and the std; without them, the median and half the width of the central 68 %
    widths: Array
    atoms: Array  # the reduced value of a variable when it is absent, or NaN
    masses: Array  # its probability, or 0


def outline_of(problem: Problem, names: Sequence[str]) -> Outline:
    laws = [marginal_of(problem, name) for name in names]
    central = [space_of(problem).at_medians[name] for name in names]
    centres, widths = np.array([_centre_and_width(law) for law in laws]).T
    reduced, atoms, masses = _USUAL, np.full(len(laws), np.nan), np.zeros(len(laws))
    for row, (law, typical) in enumerate(zip(laws, central, strict=True)):
        if innermost(typical) is not typical:
            reduced = np.union1d(reduced, (_telling(typical) - centres[row]) / widths[row])
        for low, high in gaps_of(typical):
            if low < high:
                x = typical.from_u(np.clip([low, high], -40, 40).mean())
                atoms[row] = (x - centres[row]) / widths[row]
                masses[row] = law.cdf(x) - law.cdf(x - 1e-9 * widths[row])
    x = centres[:, None] + widths[:, None] * reduced
    heights = np.array([law.pdf(values) for law, values in zip(laws, x, strict=True)])
    heights[~np.isfinite(heights)] = 0
    heights /= np.maximum(heights.max(axis=1, keepdims=True), 1e-300)
    return Outline(reduced, heights, centres, widths, atoms, masses)


def _centre_and_width(law: Distribution) -> tuple[float, float]:
    if law.has_moments:
        return law.mean, law.std or 1.0
    low, median, high = law.from_u([-1, 0, 1])
    return median, (high - low) / 2 or law.std


def _telling(law: Distribution) -> Array:
    """Values that show where a truncated density ends, and a rare load's, far from its mean."""
    edges = [
        edge + way * _BESIDE_EDGE for gap in gaps_of(law) for edge, way in zip(gap, (-1, 1), strict=True)
    ]
    u = np.concatenate([np.linspace(-4, 4, 9), *edges])
    x = law.from_u(u[np.abs(u) < 5])
    ends = np.append([x.min(), x.max()], law.from_u([side[0] for side in edges if abs(side[0]) < 5]))
    return np.concatenate([x, ends - 1e-3 * np.ptp(x), ends + 1e-3 * np.ptp(x)])
