"""The crude simulation of a roof truss, as a check on the quick estimate."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import within
from relwidgets._common.interrupt import checkpoint
from relwidgets.solvers.sampling.estimate import (
    SamplingResult,
    TracePoint,
    binomial_interval,
    counted,
    scarcity_notes,
)
from relwidgets.solvers.sampling.event import Seed, entropy, portions, sample_count, stream

from .series import by_member, in_series
from .structure import MAX_YEARS, RoofTruss, checked_roof
from .tubes import phi

_CHUNK_VALUES = 1 << 16  # samples times members
_REPORTS = 50


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class TrussSimulation(SamplingResult):
    """A sample in which several members fail counts once in `pf`, and once for each in `member_pf`."""

    member_pf: Mapping[str, float]
    product_pf: float  # as if the members failed independently


def simulate(
    roof: RoofTruss,
    n: int = 1_000_000,
    *,
    age: float = 0,
    seed: Seed = None,
    progress: Callable[[TrussSimulation], object] | None = None,
) -> TrussSimulation:
    """Draw n years at this age, snow and all, and count those in which a member fails.

    `progress` gets the result so far, and stops the run by returning True.
    """
    age, n, rng = within(age, "The age in years", 0, MAX_YEARS), sample_count(n), stream(entropy(seed))
    counts = np.zeros(len(checked_roof(roof).sections))
    done = failures = 0
    trace: list[TracePoint] = []
    for size in portions(n, _CHUNK_VALUES // len(counts)):
        checkpoint()
        failed = _failed(roof, age, size, rng)
        counts += failed.sum(axis=1)
        done, failures = done + size, failures + int(failed.any(axis=0).sum())
        reported = trace[-1].n if trace else 0
        if done - reported >= min(n / _REPORTS, reported / 4) or done == n:  # closer at first, for a log axis
            trace.append(TracePoint(done, failures / done, binomial_interval(failures, done)))
            if progress is not None and progress(_result(roof, age, counts, failures, trace)) is True:
                break
    return _result(roof, age, counts, failures, trace)


def _failed(roof: RoofTruss, age: float, size: int, rng: np.random.Generator) -> Array:
    """By member and sample: whether it fails under the snow, or under the bare roof."""
    shape = (roof._piece_of.max() + 1, size)
    fy = roof.strength_at(age).sample(shape, rng)[roof._piece_of]
    area, slenderness = roof._sizes_at(rng.random((3, *shape))[:, roof._piece_of])
    tension = fy * area
    compression = tension * phi(slenderness * fy)
    own_weight, per_load = roof._forces[:, :, None]
    bare = own_weight + per_load * (roof.roofing.sample(size, rng) + roof.purlins.sample(size, rng))
    covered = bare + per_load * np.maximum(roof.snow.sample(size, rng), 0)
    return (np.maximum(bare, covered) >= tension) | (np.minimum(bare, covered) < -compression)


def _result(
    roof: RoofTruss, age: float, counts: Array, failures: int, trace: list[TracePoint]
) -> TrussSimulation:
    n, pf, interval = trace[-1]
    notes = (*roof._notes(age), *scarcity_notes(pf, interval, min(failures, n - failures)))
    return TrussSimulation(
        "Monte Carlo",
        pf,
        counted(failures, n).figures()[1],
        interval,
        n,
        failures,
        undefined=0,
        notes=notes,
        trace=tuple(trace),
        member_pf=by_member(roof, counts / n),
        product_pf=in_series(counts / n),
    )
