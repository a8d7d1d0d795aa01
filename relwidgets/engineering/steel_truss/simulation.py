"""The crude simulation of a roof truss, as a check on the quick estimate."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import within
from relwidgets.solvers.sampling.estimate import SamplingResult
from relwidgets.solvers.sampling.event import Seed, entropy, portions, sample_count, stream
from relwidgets.solvers.sampling.tally import Progress, Simulation

from .series import by_member, in_series
from .structure import MAX_YEARS, RoofTruss, checked_roof, members_of, notes_at
from .tubes import phi

_CHUNK_VALUES = 1 << 16  # samples times members


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class TrussSimulation(SamplingResult):
    """The crude simulation of a truss: a `SamplingResult` with its members' figures.

    Attributes
    ----------
    method, pf, beta, interval, n, failures, undefined, notes, g, trace, evaluations
        As in `relwidgets.solvers.SamplingResult`; `g` is None. A sample counts once, however many members
        fail in it.
    member_pf : Mapping
        By member, the share of the samples in which it fails.
    product_pf : float
        The truss's pf if its members failed independently.
    """

    member_pf: Mapping[str, float]
    product_pf: float


def simulate(
    roof: RoofTruss, n: int = 1_000_000, *, age: float = 0, seed: Seed = None, progress: Progress = None
) -> TrussSimulation:
    """Draw n years at one age, snow and all, and count those in which a member fails.

    It checks `reliability` by independent means, in constant memory.

    Parameters
    ----------
    roof : RoofTruss
        The truss.
    n : int
        The number of samples.
    age : float
        In years, from 0 to 200.
    seed : int, optional
        Makes the result repeatable.
    progress : callable or bool, optional
        As in `relwidgets.monte_carlo`: True prints a running line, and a function gets the result so far
        and stops the run by returning True.

    Returns
    -------
    TrussSimulation
    """
    age, n, rng = within(age, "The age in years", 0, MAX_YEARS), sample_count(n), stream(entropy(seed))
    sizes = portions(n, _CHUNK_VALUES // len(checked_roof(roof).sections))
    return _MemberTally(roof, age).run((_failed(roof, age, size, rng) for size in sizes), n, progress)


class _MemberTally(Simulation):
    def __init__(self, roof: RoofTruss, age: float) -> None:
        super().__init__("Monte Carlo", notes_at(roof, age))
        self.roof, self.counts = roof, np.zeros(len(roof.sections))

    def add(self, failed: Array) -> None:
        self.counts += failed.sum(axis=1)
        self.count(np.logical_or.reduce(failed))

    def result(self, *remarks: str) -> TrussSimulation:
        whole, shares = vars(super().result(*remarks)), self.counts / self.n
        return TrussSimulation(**whole, member_pf=by_member(self.roof, shares), product_pf=in_series(shares))


def _failed(roof: RoofTruss, age: float, size: int, rng: np.random.Generator) -> Array:
    """By member and sample: whether it fails under the snow, or under the bare roof."""
    members = members_of(roof)
    shape = (members.piece_of.max() + 1, size)
    fy = roof.strength_at(age).sample(shape, rng)[members.piece_of]
    area, slenderness = members.sizes_at(rng.random((3, *shape))[:, members.piece_of])
    tension = fy * area
    compression = tension * phi(slenderness * fy)
    own_weight, per_load = members.forces[:, :, None]
    bare = own_weight + per_load * (roof.roofing.sample(size, rng) + roof.purlins.sample(size, rng))
    covered = bare + per_load * np.maximum(roof.snow.sample(size, rng), 0)
    return (np.maximum(bare, covered) >= tension) | (np.minimum(bare, covered) < -compression)
