"""The rarer of failure and survival, as an event in standard normal space that samplers can ask about."""

from __future__ import annotations

import reprlib
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array, Values
from relwidgets._common.checks import count
from relwidgets._common.errors import InputError
from relwidgets.model.problem import Problem
from relwidgets.solvers.approximate.form import require_random as _require_laws
from relwidgets.solvers.functions import forgiving, undefined_cause

from .estimate import Estimate, SamplingResult, scarcity_notes, undefined_note
from .tabulated import Tabulated

Seed = int | np.random.Generator | np.random.SeedSequence | None
MAX_SAMPLES = 10**12
_PLAIN_SAMPLES = 50_000
_HYPERCUBE_VALUES = 1 << 20
_VALUES = 240_000  # in one evaluation: it stays in the cache, and a page can interrupt soon


def require_random(problem: Problem, method: str) -> None:
    """What FORM requires, and no batch."""
    _require_laws(problem, method)
    problem._require_single(method)


def sample_count(n: object, low: int = 1, high: int = MAX_SAMPLES) -> int:
    return count(n, "The number of samples", low, high)


def entropy(seed: Seed) -> int:
    """The whole number from which all random streams of a run derive."""
    if seed is None or isinstance(seed, np.random.Generator | np.random.SeedSequence):
        return int.from_bytes(np.random.default_rng(seed).bytes(16))
    if isinstance(seed, int | np.integer) and seed >= 0:
        return int(seed)
    raise InputError(f"The seed must be a whole number of at least 0, or None, not {reprlib.repr(seed)}.")


def stream(root: int, index: int = 0) -> np.random.Generator:
    """One of a run's independent streams. SFC64 is NumPy's quickest generator."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(root, spawn_key=(index,))))


def portions(n: int, size: int) -> Iterator[int]:
    return (min(size, n - start) for start in range(0, n, size))


def hypercube(rng: np.random.Generator, dimension: int, n: int) -> Iterator[Array]:
    """n points of u-space, in blocks: one Latin hypercube or, to bound the memory, several in turn."""
    for size in portions(n, _HYPERCUBE_VALUES // dimension):
        strata = np.array([rng.permutation(np.arange(size, dtype=np.int32)) for _ in range(dimension)])
        for part in np.array_split(strata, -(-size // _block(dimension)), axis=1):
            yield ndtri(np.clip((part + rng.random(part.shape)) / size, 1e-300, 1 - 2**-53))


def _block(dimension: int) -> int:
    return min(8192, max(256, _VALUES // dimension))


def radius(u: Array) -> Array:
    return np.sqrt(np.einsum("i...,i...->...", u, u))


def scatter_of(g: Values) -> float:
    """Roughly the std of these values, whatever their tails; 1 where they have none."""
    finite = np.extract(np.isfinite(g), g)
    spread = np.ptp(np.quantile(finite, [0.16, 0.84])) / 2 if finite.size else 0.0
    return float(f"{spread:.2g}") or 1.0


class Event:
    """Failure or, with `survival` set, its complement. It counts the evaluations that pass through it."""

    def __init__(self, problem: Problem, *, survival: bool = False) -> None:
        self.problem = forgiving(problem)
        self.survival = survival
        self._transforms = {name: Tabulated(law) for name, law in problem.laws.items()}
        self.dimension = len(problem.laws)
        self.block = _block(self.dimension)
        self.n = self.failures = self.undefined = self._undefined_before = 0

    def g(self, u: Array) -> Array:
        starts = range(0, u.shape[1], self.block)
        g = np.concatenate([np.empty(0), *(self._g_of_block(u[:, i : i + self.block]) for i in starts)])
        self.n += g.size
        self.failures += int(np.count_nonzero(g <= 0))
        self.undefined += int(np.count_nonzero(np.isnan(g)))
        return g

    def _g_of_block(self, u: Array) -> Array:
        problem = self.problem
        with np.errstate(all="ignore"):
            rows = zip(self._transforms.items(), problem._z_of_u(u), strict=True)
            values = {name: transform(z) for (name, transform), z in rows}
            return problem._evaluate(problem._constants | values, u.shape[1:])

    def margin_of(self, g: Array) -> Array:
        """At most zero in the event and never NaN. An undefined g is no failure."""
        g = np.where(np.isnan(g), np.inf, g)
        return np.where(g == 0, np.finfo(float).tiny, -g) if self.survival else g

    def margin(self, u: Array) -> Array:
        return self.margin_of(self.g(u))

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return rng.standard_normal((self.dimension, n))

    def choose_rarer(self, rng: np.random.Generator) -> None:
        """By a few samples: the median point can fail although failure is rare."""
        self.survival = bool(np.mean(self.g(self.draw(rng, 200)) <= 0) > 0.5)

    def restart_count(self) -> None:
        """What was evaluated so far was preparation, and is no part of the estimate."""
        self._undefined_before += self.undefined
        self.n = self.failures = self.undefined = 0

    def result(self, method: str, estimate: Estimate, effective: float, *notes: str) -> SamplingResult:
        pf, beta, interval = estimate.figures(of_survival=self.survival)
        counts = (self.n, self.failures, self.undefined)
        common = scarcity_notes(pf, interval, effective)
        if self.undefined + self._undefined_before:
            common.insert(0, undefined_note(undefined_share(self.problem), undefined_cause(self.problem)))
        return SamplingResult(method, pf, beta, interval, *counts, (*self.problem._notes, *common, *notes))


def undefined_share(problem: Problem) -> float:
    """How often g is undefined. Steered samples cannot tell, so these come from the laws themselves."""
    event = Event(problem)
    for u in hypercube(stream(0), event.dimension, _PLAIN_SAMPLES):
        event.g(u)
    return event.undefined / event.n
