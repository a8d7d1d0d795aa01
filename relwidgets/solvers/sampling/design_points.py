"""All the design points that a batched search from many starts can find."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from relwidgets._common.arrays import Array, product
from relwidgets._common.errors import ConvergenceError
from relwidgets.model.counting import counting, with_evaluations
from relwidgets.model.problem import Problem
from relwidgets.model.solving import require_random, space_of
from relwidgets.solvers.approximate.descent import Search, blur, descend, faces_origin
from relwidgets.solvers.approximate.form import FormResult, form_in, result_at, slopes_of
from relwidgets.solvers.approximate.gradient import batch_size
from relwidgets.solvers.approximate.pieces import Pieces
from relwidgets.solvers.approximate.rays import (
    RADII,
    cast,
    first_crossings,
    fixed_directions,
    narrowed,
    radius,
)
from relwidgets.solvers.approximate.slopes import sparing
from relwidgets.solvers.functions import again_if_misled

from .event import Event, stream

_SCATTERED_RAYS, _FEW_RAYS = 192, 32
_BATCH, _SMALL_BATCH = 24, 4
_MAX_POINTS = 256
_REACH = 6.0  # a point this much farther than the nearest adds nothing to pf
_SAME = 0.03  # points closer than this, times 1 + |u|, are one
_BOUND_FOR = 0.1  # the same for where a search is heading after two steps
_NUDGE = 0.1  # moves a start off any line of symmetry, on which a search would settle at a saddle


@with_evaluations
@again_if_misled
def design_points(problem: Problem) -> tuple[FormResult, ...]:
    """The points of the limit state that are locally nearest to the origin of standard normal space.

    Searches start from where fixed rays cross the limit state, so one problem always gives one answer.
    Saddle points and corners are left out, and so are points over 6 farther than the nearest. No search can
    promise to find them all: `assess` checks pf by other means too.

    Parameters
    ----------
    problem : Problem
        A single problem.

    Returns
    -------
    tuple of FormResult
        The nearest first. The `evaluations` of each are those of the whole search.

    Raises
    ------
    ConvergenceError
        If none is found.

    Examples
    --------
    A dimension that may be neither too small nor too large:

    >>> import relwidgets as rw
    >>> problem = rw.Problem("min(d - 16, 23 - d)", {"d": rw.Normal(20, std=1)})
    >>> [(round(p.beta, 2), round(p.design_point["d"], 2)) for p in rw.design_points(problem)]
    [(3.0, 23.0), (4.0, 16.0)]
    """
    require_random(problem, "The search for design points", single=True)
    finder = DesignPointFinder(problem)
    if finder.points:
        return finder.points
    if finder.form is None:
        raise finder.failure
    return (finder.form,)


class DesignPointFinder:
    """FORM's result, and the design points and crossings found so far.

    Samplers add the failures that they meet as further starts. A `frugal` one casts few rays, and only
    about as far as FORM's design point, since what lies much farther adds little to pf.
    """

    form: FormResult | None = None
    failure: ConvergenceError  # why `form` is None

    def __init__(self, problem: Problem, *, frugal: bool = False) -> None:
        self._problem, self.space = problem, space_of(problem).tolerant()
        n = len(problem.laws)
        self._g_median = space_of(problem).g_of_u(np.zeros((n, 1)))
        self._beyond = Event(self.space, survival=bool(self._g_median[0] <= 0))
        self._rng = stream(0)
        self._size = batch_size(n)  # of a batch of searches
        self._found: list[FormResult] = []
        self.centres = np.empty((n, 0))  # the design points in u-space, in the order found
        try:
            self.form = with_evaluations(form_in)(self.space, problem)
        except ConvergenceError as error:
            self.failure = error
        self._slopes, self._frugal = slopes_of(self.form), frugal and self.form is not None
        self.crossings, approaches = self._cast_rays()  # points just past the limit state, nearest first
        if self.form is not None and self._frugal:
            self._descend(u_of(self.form)[:, None])
        elif self.form is not None:
            approaches = np.hstack([u_of(self.form)[:, None], approaches])
        if self.space.gaps:
            approaches = np.hstack([approaches, Pieces(self.space, 1).all_starts()])
        self._descend(approaches)
        self.follow(self.crossings, patience=2)

    @property
    def median_fails(self) -> bool:
        return self._beyond.survival

    @property
    def points(self) -> tuple[FormResult, ...]:
        ranked = sorted(self._found, key=lambda point: (round(abs(point.beta), 5), point is not self.form))
        return tuple(point for point in ranked if abs(point.beta) <= abs(ranked[0].beta) + _REACH)

    @property
    def nearest(self) -> float:
        """The least distance at which the limit state was met, at a design point or not."""
        return float(radius(np.hstack([self.centres, self.crossings])).min(initial=np.inf))

    def follow(self, starts: Array, *, patience: int = 1) -> None:
        """Search from those of these points past the limit state that no known design point explains."""
        starts = starts[:, np.argsort(radius(starts), kind="stable")]
        fruitless = 0
        while fruitless < patience and len(self._found) < _MAX_POINTS and not self._ring():
            distances = radius(self.centres)[:, None]
            explained = (product(self.centres.T, starts) >= 0.97 * distances**2).any(axis=0)
            starts = starts[:, ~explained | (radius(starts) < distances.min(initial=np.inf) - 1e-3)]
            if not starts.size:
                break
            chosen = spread_out(starts, _SMALL_BATCH if self._frugal else min(_BATCH, max(self._size, 6)))
            fruitless += not self._descend(starts[:, chosen])
            starts = np.delete(starts, chosen, axis=1)

    def include(self, candidates: list[Array]) -> None:
        """Keep those of these points, found by other means, that are design points. A jump of g is none."""
        for u in candidates:
            if (np.abs(self._beyond.g(u)) <= 1e-3 * np.abs(self._g_median)).any():
                self._search_from(u)

    def _ring(self) -> bool:
        """Whether the latest design points are part of a continuum, which no search could exhaust."""
        if len(self._found) < 8:
            return False
        latest = self.centres[:, -8:]
        distances, between = radius(latest), latest[:, 1:] + latest[:, :-1]
        between = between[:, radius(between) > 0.1 * distances[0]]
        if np.ptp(distances) > 1e-3 or not between.size:
            return False
        return bool((self._beyond.clearance(between * (1.001 * distances[0] / radius(between))) <= 0).all())

    def _cast_rays(self) -> tuple[Array, Array]:
        """Where rays first cross the limit state, and where some of the others come closest to it."""
        n, radii, halvings, spare = len(self.space.laws), RADII, 6, 6
        rays = _few_rays(n) if self._frugal else _rays(n)
        if self._frugal and self.form is not None:
            farthest = np.searchsorted(RADII, abs(self.form.beta) + 1.5)
            radii, halvings, spare = RADII[1 : farthest + 1], 2, 2
        clearance = cast(self._beyond.clearance, rays, radii)
        crosses, first = first_crossings(clearance)
        crossing, first = rays[:, crosses], first[crosses]
        _, outer = narrowed(
            self._beyond.clearance, crossing, np.append(0, radii)[first], radii[first], halvings
        )

        # A dip of g along a ray may be the shore of an island that the ray passes by.
        dips = (clearance[1:-1] < np.minimum(clearance[:-2], clearance[2:])) & (clearance[1:-1] > 0)
        step, ray = np.nonzero(dips[:11])
        lowest = np.argsort(clearance[step + 1, ray], kind="stable")
        shores = (rays[:, ray] * radii[step + 1])[:, lowest]
        approaches = np.hstack([shores[:, spread_out(shores, spare + 2)], 3 * rays[:, -spare:]])
        return (crossing * outer)[:, np.argsort(outer, kind="stable")], approaches

    def _descend(self, starts: Array) -> bool:
        """Search from each start, and tell whether that found anything new which could matter."""
        known = len(self._found)
        nudges = self._beyond.draw(self._rng, starts.shape[1])
        nudges *= _NUDGE / radius(nudges)
        if self.space.gaps:  # a start stays on its side of an atom's edge
            pieces = Pieces(self.space, starts.shape[1])
            nudges -= pieces.u_of(pieces.z_of(nudges))
        # On the near side another mode of a series may be the lowest, and lead the search away.
        leaves = (self._beyond.clearance(starts + nudges) > 0) & (self._beyond.clearance(starts) <= 0)
        self._search_from(starts + np.where(leaves, -nudges, nudges))
        return any(abs(point.beta) < self.nearest + 2 for point in self._found[known:])

    def _search_from(self, starts: Array) -> None:
        space = sparing(self.space) if self._frugal else self.space
        search = partial(descend, space, g_median=self._g_median, slopes=self._slopes)
        if self._frugal and self.centres.size:  # go on only with those that are not bound for a known point
            glance = search(starts, evaluations=2)
            apart = radius((-glance.beta * glance.alpha)[:, None] - self.centres[..., None]).min(axis=0)
            starts = starts[:, ~(apart < _BOUND_FOR * (1 + np.abs(glance.beta)))]
        for i in range(0, starts.shape[1], self._size):
            with counting() as calls:
                found = search(starts[:, i : i + self._size], evaluations=40)
            for row in np.flatnonzero(found.converged & faces_origin(found, self._g_median)):
                self._keep(found, int(row), calls.n)

    def _keep(self, found: Search, row: int, evaluations: int) -> None:
        u = found.u[:, [row]]
        tolerance = (_SAME + 2 * blur(self._slopes.step, len(u))) * (1 + radius(u)[0])
        if (radius(self.centres - u) < tolerance).any():
            return
        if self.form is not None and radius(u_of(self.form) - u[:, 0]) < tolerance:
            point = self.form
        else:
            noise = 0.0 if self.form is None else self.form._noise
            end = (u, found.g[[row]], found.gradient[:, [row]])
            point = result_at(self._problem, Search(*end, found.converged[[row]], [end], found.step, noise))
            point = replace(point, evaluations=evaluations)
        self._found.append(point)
        # Further digits depend on the search's path, and a seeded sample would depend on them.
        self.centres = np.hstack([self.centres, u.round(6) + 0.0])


def u_of(point: FormResult) -> Array:
    return np.array(list(point.u.values()))


def spread_out(points: Array, most: int, *, cosine: float = 0.95) -> list[int]:
    """The first points, passing over those that lie in nearly the same direction as one already taken."""
    directions = points / np.maximum(radius(points), 1e-300)
    free = np.ones(points.shape[1], dtype=bool)
    chosen: list[int] = []
    while len(chosen) < most and free.any():
        chosen.append(int(free.argmax()))
        free &= np.einsum("i,ij->j", directions[:, chosen[-1]], directions) < cosine
        free[chosen[-1]] = False
    return chosen


@lru_cache(maxsize=4)
def _rays(n: int) -> Array:
    directions = fixed_directions(n, _SCATTERED_RAYS, stream(1))
    return directions / radius(directions)


def _few_rays(n: int) -> Array:
    half = np.split(_rays(n), 2, axis=1)[0]
    half = half * np.where(half[-1] < 0, -1, 1)
    half = half[:, spread_out(half, n + 1 + _FEW_RAYS, cosine=0.998)]
    return np.hstack([half, -half])
