"""Active learning: which calls to make next, and when to stop."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.rays import radius
from relwidgets.solvers.sampling.event import stream

from .blanks import edge_points
from .judgement import BLANK, SEARCHED, Judgement
from .library import one_thread
from .population import drawn
from .probes import first_design, gap_fillers, lookouts
from .runs import Point, Run
from .surrogate import Surrogate, u_of

_MARGIN = 0.6  # learning goes on to this share of the errors that are allowed
_THOROUGH = 0.99  # of the directions, where the budget allows
_GUIDING, _CONFIRMING = 3000, 12_000  # samples behind a judgement
_ROOM = 1.0  # in u: how much farther than needed spare calls search, so that a slider has room to move


def design_size(dimension: int) -> int:
    return dimension + 4


class Learner:
    """It holds the surrogate so far, so that an interrupted caller still has it."""

    def __init__(
        self, surrogate: Surrogate, problem: Problem, root: int, total: int, workers: int | None
    ) -> None:
        """`total` is the number of runs that the surrogate may have in the end."""
        surrogate.require_served(problem)
        self.surrogate, self.problem, self.root, self.total = surrogate, problem, root, total
        self.dimension, self.workers = len(problem.laws), workers
        self.u = u_of(surrogate.runs, problem)
        self.judgement: Judgement | None = None
        self._spent: Counter[str] = Counter()
        self._confirmed = False

    @property
    def left(self) -> int:
        return self.total - len(self.surrogate.runs)

    def _rng(self, purpose: int) -> np.random.Generator:
        return stream(self.root, 8 * len(self.surrogate.runs) + purpose + 1)

    def recall(self, runs: Sequence[Run]) -> None:
        """Learn from earlier runs batch by batch, as if they were new: what surprised then does so again."""
        while runs:
            n = max(design_size(self.dimension) - len(self.surrogate.runs), _usual_batch(self.surrogate, 4))
            self._absorb(u_of(runs[:n], self.problem), runs[:n])
            runs = runs[n:]

    def _absorb(self, u: Array, runs: Sequence[Run]) -> None:
        u, g = np.hstack([self.u, u]), np.append(self.surrogate.g, [run.g for run in runs])
        slack = self.judgement.slack(u, g) if self.judgement else np.zeros(g.size)
        with one_thread():
            self.surrogate, self.u = self.surrogate.with_runs(runs, slack), u
        self._judge(_GUIDING)

    def follow(self, points: Array) -> None:
        """Look at these points of u-space too: the event reaches there."""
        assert self.judgement is not None
        centres, shares = self.judgement.leads
        self.judgement.leads = np.hstack([centres, points]), np.append(shares, np.full(points.shape[1], 0.3))
        self._judge(_CONFIRMING)

    def _judge(self, size: int) -> None:
        leads = self.judgement.leads if self.judgement else None
        if self.surrogate.kriging is not None:
            with one_thread():
                rng = self._rng(size == _CONFIRMING)
                self.judgement = Judgement(
                    self.surrogate, self.problem, rng, u=self.u, leads=leads, size=size
                )
        self._confirmed = size == _CONFIRMING

    def conclude(self) -> Judgement | None:
        """The judgement from a larger sample than guides the learning."""
        if not self._confirmed or self.judgement is None or self.judgement.surrogate is not self.surrogate:
            self._judge(_CONFIRMING)
        return self.judgement

    def learn(self, run: Callable[[list[Point]], list[Run]], watch: Callable[[], bool]) -> None:
        """Call until sure, until the budget is spent, or until `watch` says to stop."""
        if self._is_finished():
            return
        while self.left > 0:
            with one_thread():
                purpose, u = self._next()
            if not u.size and not self._confirmed:
                self.conclude()
                continue
            u = u[:, : self.left]
            points = self._points(u, vary=purpose == "design")
            known = {tuple(each.x.values()) for each in self.surrogate.runs}
            fresh = [i for i, point in enumerate(points) if _is_new(point, known)]
            if not fresh:
                self._spent["in vain"] += 1
                if not u.size or self._spent["in vain"] > 20:
                    return
                self._spent[purpose] += u.shape[1]
                self.root += 1
                self._judge(_GUIDING)
                continue
            self._spent[purpose] += len(fresh)
            self._absorb(u[:, fresh], run([points[i] for i in fresh]))
            if watch():
                return

    def _is_finished(self) -> bool:
        """Whether earlier runs leave nothing to do. It asks a little less, so that a rerun costs nothing."""
        judgement = self.conclude()
        if judgement is None or not judgement.sure or not judgement.horizon.is_closed:
            return False
        inside = np.count_nonzero(
            (radius(self.u) < 1.05 * judgement.distance) & ~judgement.hits & ~judgement.failed
        )
        inside -= np.count_nonzero(judgement.near_limit & ~judgement.hits) // 2
        return bool(inside >= self._gaps or not self._gap_fillers(judgement, 3, self._rng(3))[:, 2:].size)

    @property
    def _gaps(self) -> int:
        """The number of calls that look for islands."""
        return 8 + 2 * self.dimension

    def _gap_fillers(self, judgement: Judgement, n: int, rng: np.random.Generator) -> Array:
        return gap_fillers(judgement.belief, self.u, (0.5 * judgement.distance, judgement.distance), n, rng)

    def _points(self, u: Array, *, vary: bool) -> list[Point]:
        names, spans = self.surrogate.names, self.surrogate.spans
        rows = self.surrogate.rows_at(self.problem, u, names)
        if vary:
            rows += self._rng(2).uniform(-1, 1, rows.shape) * np.array([spans.get(name, 0) for name in names])
        return [dict(zip(names, row, strict=True)) for row in rows.tolist()]

    def _batch(self) -> int:
        """The same with and without an executor, so that a seed gives one result."""
        usual = _usual_batch(self.surrogate, min(4, self.total // 12))
        return max(usual, min(self.workers or 1, self.total // 6))

    def _next(self) -> tuple[str, Array]:
        judgement, d, n, rng = self.judgement, self.dimension, self._batch(), self._rng(3)
        size, made = design_size(d + 2 * len(self.surrogate.spans)), len(self.surrogate.runs)
        if made < size:
            return "design", first_design(d, size, stream(self.root))[:, made:]
        if judgement is None:
            return "design", 0.5 * rng.standard_normal((d, n))
        for purpose, u in self._wishes(judgement, n, rng):
            if u.size:
                return purpose, u
        return "", self.u[:, :0]

    def _wishes(self, judgement: Judgement, n: int, rng: np.random.Generator) -> Iterator[tuple[str, Array]]:
        """What to call next and why, the most pressing first."""
        d, spent, population = self.dimension, self._spent, judgement.population
        reserve = 2 * d + 8  # to follow up what an optional search comes upon
        lost = not judgement.p and population.doubtful.sum() < 1e-12  # there seems to be no event
        # Failed runs so near the median point that pf cannot be established, whatever else is learnt.
        hopeless = (
            judgement.blank > BLANK and (radius(self.u[:, judgement.failed]) < judgement.distance).sum() > 2
        )

        def probe(share: float, most: float) -> Iterator[tuple[str, Array]]:
            if spent["probe"] < most and judgement.horizon.searched < share:
                yield "probe", judgement.horizon.probes(judgement.belief, n, rng)

        def trace() -> Iterator[tuple[str, Array]]:
            if spent["trace"] < 0.4 * self.total and judgement.traces is not None:
                yield "trace", judgement.traces

        def refine(margin: float) -> Iterator[tuple[str, Array]]:
            if not lost and not judgement.is_precise(margin) and not judgement.is_noisy:
                yield "refine", judgement.most_telling(n)

        def witness(most: int) -> Iterator[tuple[str, Array]]:
            if spent["witness"] < most:
                yield (
                    "witness",
                    population.u[:, np.unique(drawn(population.inside * ~population.unknown, n, rng))],
                )

        def fill_gaps(most: int) -> Iterator[tuple[str, Array]]:
            if spent["gap"] < most:
                yield "gap", self._gap_fillers(judgement, min(n, most - spent["gap"]), rng)

        def descend() -> Iterator[tuple[str, Array]]:
            if not lost and judgement.descents is not None:
                yield "descend", judgement.descents

        def test_effects() -> Iterator[tuple[str, Array]]:
            if not lost:
                yield "test", judgement.tests

        def comb() -> Iterator[tuple[str, Array]]:
            narrow = judgement.narrow_horizon
            spare = n if judgement.is_rough else min(self.left - reserve, 8 * d - spent["comb"])
            if not lost and not judgement.is_smooth and narrow.searched < SEARCHED + 0.05:
                yield "comb", narrow.probes(judgement.belief, min(n, spare), rng)

        def make_room() -> Iterator[tuple[str, Array]]:
            if not lost and spent["room"] < d + 4 and self.left >= reserve + n:
                wider = judgement.horizon_at(judgement.distance + _ROOM)
                if not wider.is_closed:
                    yield "room", wider.probes(judgement.belief, n, rng, coordinate=1.05)

        def look_out(most: int) -> Iterator[tuple[str, Array]]:
            if not lost and (more := min(most, 3 * (d - 1), 14) - spent["lookout"]) > 0:
                yield "lookout", lookouts(judgement.belief, self.u, judgement.distance, min(n, more), rng)

        # The search comes before the polish, as what it finds changes where to polish.
        located = judgement.hits.any() and judgement.misplaced < 0.6
        if located or lost or self.total / 8 < self.left < self.total / 2:
            yield from trace()
            yield from probe(SEARCHED + 0.02, 0.45 * self.total)
        if self.left <= self.total // 10 and judgement.is_precise(2):  # a last chance for the checks
            yield from test_effects()
            yield from witness(self.total // 25)
            yield from fill_gaps(self.total // 25)
        yield from refine(4 if hopeless else 0.85)
        if judgement.blank > _MARGIN * BLANK and spent["edge"] < (0.2 if hopeless else 0.3) * self.total:
            good, failed = self.u[:, ~judgement.failed], self.u[:, judgement.failed]
            blank = population.u[:, drawn(population.blank, 150, rng)]
            yield "edge", edge_points(blank, good, failed, judgement.distance, min(n, 2))
        if hopeless and (lost or judgement.hits.any() or spent["witness"] >= 8):
            return
        yield from witness(min(4 + d // 2, self.total // 12) if judgement.is_tested else self.total)
        yield from trace()
        yield from probe(SEARCHED + 0.02, self.total)
        yield from test_effects()
        yield from descend()
        if judgement.is_rough:  # then the verdict depends on it
            yield from comb()
        yield from look_out(self.total // 16)
        yield from probe(_THOROUGH, min(5 * d + 4, self.total / 4))
        yield from fill_gaps(min(self._gaps, self.total // 16))
        yield from refine(_MARGIN)
        yield from probe(_THOROUGH, 5 * d + 4)
        yield from look_out(self.total)
        yield from fill_gaps(self._gaps)
        yield from comb()
        yield from make_room()


def _usual_batch(surrogate: Surrogate, least: int) -> int:
    return max(least, len(surrogate.runs) // 12, 1)


def _is_new(point: Point, known: set[tuple[float, ...]]) -> bool:
    """Also false where a variable has no value. It adds the point to those known."""
    values, size = tuple(point.values()), len(known)
    known.add(values)
    return len(known) > size and bool(np.isfinite(values).all())
