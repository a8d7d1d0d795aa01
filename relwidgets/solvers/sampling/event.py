"""The rarer of failure and survival, as an event in standard normal space that samplers can ask about."""

import reprlib
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from relwidgets._common.arrays import Array
from relwidgets._common.checks import count
from relwidgets._common.errors import InputError
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of, require_random, space_of
from relwidgets.model.space import Space
from relwidgets.solvers.functions import undefined_cause

from .estimate import Estimate, SamplingResult, scarcity_notes, undefined_note
from .tabulated import Tabulated
from .tally import Tally

Seed = int | np.random.Generator | np.random.SeedSequence | None
MAX_SAMPLES = 10**12
_PLAIN_SAMPLES = 50_000
_HYPERCUBE_VALUES = 1 << 20
_VALUES = 240_000  # in one evaluation: it stays in the cache, and a page can interrupt soon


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


class Event:
    """Failure or, with `survival` set, its complement. It counts the evaluations that pass through it."""

    def __init__(self, space: Space, *, survival: bool = False) -> None:
        self.space = space.tolerant()
        self.survival = survival
        self._transforms = {
            name: Tabulated(law) for name, law in space.laws.items() if name not in space.conditionals
        }
        self.dimension = len(space.laws)
        self.block = _block(self.dimension)
        self.tally = Tally()
        self._undefined_before = 0

    def g(self, u: Array) -> Array:
        starts = range(0, u.shape[1], self.block)
        g = np.concatenate([np.empty(0), *(self._g_of_block(u[:, i : i + self.block]) for i in starts)])
        self.tally.add(g)
        return g

    def _g_of_block(self, u: Array) -> Array:
        with np.errstate(all="ignore"):
            x = self.space.x_of_z(self.space.z_of_u(u), maps=self._transforms)
            return self.space.evaluate(x, u.shape[1:])

    def clearance_of(self, g: Array) -> Array:
        """g, signed to be at most zero in the event, and never NaN: an undefined g is no failure."""
        g = np.where(np.isnan(g), np.inf, g)
        return np.where(g == 0, np.finfo(float).tiny, -g) if self.survival else g

    def clearance(self, u: Array) -> Array:
        return self.clearance_of(self.g(u))

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return rng.standard_normal((self.dimension, n))

    def restart_count(self) -> None:
        """What was evaluated so far was preparation, and is no part of the estimate."""
        self._undefined_before += self.tally.undefined
        self.tally = Tally()

    def result(self, problem: Problem, method: str, estimate: Estimate, effective: float) -> SamplingResult:
        pf, beta, interval = estimate.figures(of_survival=self.survival)
        counts = (self.tally.n, self.tally.failures, self.tally.undefined)
        common = scarcity_notes(pf, interval, effective)
        if self.tally.undefined + self._undefined_before:
            common.insert(0, undefined_note(undefined_share(self.space), undefined_cause(self.space)))
        return SamplingResult(method, pf, beta, interval, *counts, (*notes_of(problem), *common))


def prepared(
    problem: Problem, method: str, n: int, seed: Seed, *, least: int = 100
) -> tuple[int, np.random.Generator, Event]:
    """A sampler's start: its checked n, its random stream, and the rarer of failure and survival."""
    require_random(problem, method, single=True)
    n, rng, event = sample_count(n, least), stream(entropy(seed)), Event(space_of(problem))
    # By a few samples: the median point can fail although failure is rare.
    event.survival = bool(np.mean(event.g(event.draw(rng, 200)) <= 0) > 0.5)
    return n, rng, event


def undefined_share(space: Space) -> float:
    """How often g is undefined. Steered samples cannot tell, so these are drawn plainly."""
    event = Event(space)
    for u in hypercube(stream(0), event.dimension, _PLAIN_SAMPLES):
        event.g(u)
    return event.tally.undefined / event.tally.n
