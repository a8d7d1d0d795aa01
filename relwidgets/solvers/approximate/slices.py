"""The failure domain in the plane of two variables, through a design point."""

import math
from dataclasses import dataclass

import contourpy
import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.solving import mixing_of, space_of

from .form import FormResult

# Dense where the plot is, and sparse far outside it, for axes that lag behind a drag.
_OUTER = np.array([1.1, 1.25, 1.5, 2.0, 3.0])
_GRID = np.concatenate([-_OUTER[::-1], np.linspace(-1, 1, 61), _OUTER])


@dataclass(frozen=True, eq=False)
class Slice:
    """Outlines are pairs of arrays, x and y, in which NaN separates the pieces."""

    boundary: tuple[Array, Array]  # g = 0
    failure: tuple[Array, Array]  # the rings around g <= 0
    ranges: tuple[tuple[float, float], tuple[float, float]]  # worth showing


def u_slice(result: FormResult, pair: tuple[str, str], reach: float | None = None) -> Slice:
    """In standard normal space, out to `reach`, with the other u at their design values."""
    reach = reach or max(4, math.ceil(math.hypot(result.u[pair[0]], result.u[pair[1]]) + 1))
    nodes = reach * _GRID
    u = np.empty((len(result.u), nodes.size, nodes.size))
    for row, (name, value) in zip(u, result.u.items(), strict=True):
        row[:] = nodes if name == pair[0] else nodes[:, None] if name == pair[1] else value
    return traced(
        nodes, nodes, space_of(result.problem).tolerant().g_of_u(u), ((-reach, reach), (-reach, reach))
    )


def x_slice(result: FormResult, pair: tuple[str, str]) -> Slice:
    """In the variables' own units, with the others at their design values."""
    ranges = []
    for name in pair:
        if name in space_of(result.problem).conditionals:
            usual = sphere_ring(result, pair, 3.2)[pair.index(name)]
        else:
            usual = result.problem.laws[name].from_u([-3.2, 3.2])
        values = np.append(usual, result.design_point[name])
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        room = 0.12 * (high - low) or 0.1 * abs(low) or 1.0
        ranges.append((low - room, high + room))
    x, y = ((low + high) / 2 + (high - low) / 2 * _GRID for low, high in ranges)
    g = space_of(result.problem).tolerant().g_of_x({**result.design_point, pair[0]: x, pair[1]: y[:, None]})
    return traced(x, y, g, (ranges[0], ranges[1]))


def traced(x: Array, y: Array, g: Array, ranges: tuple[tuple[float, float], tuple[float, float]]) -> Slice:
    """The outlines of g on a grid, which has a row for each y."""
    tracer = contourpy.contour_generator(
        x, y, g, line_type="ChunkCombinedNan", fill_type="ChunkCombinedOffset"
    )
    line: Array | None = tracer.lines(0.0)[0][0]
    points, offsets = (chunks[0] for chunks in tracer.filled(-np.inf, 0.0))
    rings = nothing = np.empty((0, 2))
    if points is not None and offsets is not None:
        rings = np.insert(points, offsets[1:-1].astype(int), np.nan, axis=0)
    line = nothing if line is None else line
    return Slice((line[:, 0], line[:, 1]), (rings[:, 0], rings[:, 1]), ranges)


def sphere_ring(result: FormResult, pair: tuple[str, str], radius: float) -> tuple[Array, Array]:
    """The circle of this radius in the pair's own u-space, mapped to their units.

    Any other variable that they depend on is held at the design point.
    """
    problem, mixing = result.problem, mixing_of(result.problem)
    angle = np.linspace(0, 2 * np.pi, 73)
    first, second = (list(problem.laws).index(name) for name in pair)
    rho = 0.0 if mixing is None else float(mixing[first] @ mixing[second])
    space = space_of(problem)
    z = space.z_of_u(np.array(list(result.u.values())))[:, None] + 0 * angle
    z[first] = radius * np.cos(angle)
    z[second] = radius * (rho * np.cos(angle) + math.sqrt(1 - rho**2) * np.sin(angle))
    with np.errstate(all="ignore"):
        x = space.x_of_z(z)
    return x[pair[0]], x[pair[1]]
