"""FORM, sweeps and sampling beside OpenTURNS. A time is the best of several runs, building included."""

import os
import time
import tracemalloc
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median
from timeit import timeit
from typing import Any

import numpy as np
import pandas  # noqa: F401  (its import is no part of a sweep)

import relwidgets as rw
from relwidgets.model.limit_state.binding import _parse_cached

from . import peer
from .report import judged, print_table

SAMPLES = 4_000_000
CHI = np.linspace(0, 1, 101)


def beam() -> float:
    _parse_cached.cache_clear()
    laws = {"fs": rw.Normal(600, std=50), "fc": rw.Normal(30, std=5), "q": rw.Normal(8000, std=1040)}
    return rw.form(rw.Problem("49.022*fs - 0.325*fs^2/fc - q*L^2/8", laws | {"L": 3.7})).beta


def member() -> rw.Problem:
    _parse_cached.cache_clear()
    resistance = {
        "θR": rw.Normal(1.075, cov=0.075),
        "a": rw.Normal(1, cov=0.02),
        "fy": rw.Lognormal(1.15, cov=0.07),
    }
    loads = {
        "θE": rw.Lognormal(1, cov=0.075),
        "G": rw.Normal(1.025, cov=0.085),
        "θq": rw.Lognormal(0.85, cov=0.175),
    }
    variables = resistance | loads | {"Q": rw.Gumbel(1, cov=0.21), "χ": 0.5}
    return rw.Problem("(1.35*(1 - χ) + 1.5*χ)*θR*a*fy - θE*((1 - χ)*G + χ*θq*Q)", variables)


def sweep(ratios: np.ndarray) -> np.ndarray:
    return rw.sweep(member(), {"χ": ratios})["beta"].to_numpy()


def simulate(n: int) -> float:
    return rw.monte_carlo(member(), n, seed=1).pf


def draw_only(n: int) -> None:
    """Seven standard normal numbers a sample, from NumPy's default generator on every core."""

    def draw(seed: int) -> None:
        rng, block = np.random.default_rng(seed), np.empty((7, 20_000))
        for _ in range(n // cores // 20_000):
            rng.standard_normal(out=block)

    cores = os.cpu_count() or 1
    with ThreadPoolExecutor(cores) as pool:
        list(pool.map(draw, range(cores)))


def seconds(work: Callable[[], Any]) -> float:
    return timeit(work, number=1)


def timed(work: Callable[[], Any], budget: float = 1.5) -> tuple[float, Any]:
    times: list[float] = []
    while len(times) < 3 or sum(times) < budget:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def race(
    name: str,
    ours: Callable[[], Any],
    theirs: Mapping[str, Callable[[], Any]],
    tolerance: float,
    least: float,
) -> list[str]:
    """Against the quickest of the peer's settings that gets the same answer."""
    our_time, answer = timed(ours)
    agreeing = {}
    for setting, work in theirs.items():
        try:
            their_time, their_answer = timed(work)
        except (RuntimeError, TypeError) as error:  # how OpenTURNS reports a failed search
            print(f"{name}: {setting} failed: {str(error)[:80]}")
            continue
        if np.allclose(their_answer, answer, rtol=tolerance, atol=0):
            agreeing[setting] = their_time
        else:
            print(f"{name}: {setting} disagrees by {np.max(np.abs(np.divide(their_answer, answer) - 1)):.2g}")
    if not agreeing:
        raise SystemExit(f"{name}: the answers disagree.")
    best = min(agreeing, key=agreeing.__getitem__)
    times = [f"{1000 * each:.4g} ms" for each in (our_time, agreeing[best])]
    return [name, times[0], f"{times[1]} ({best})", judged(agreeing[best] / our_time, least=least)]


def peak_megabytes(work: Callable[[], Any]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    def each_solver(work: Callable[..., Any], *args: Any) -> dict[str, Callable[[], Any]]:
        return {name: partial(work, *args, name) for name in peer.SOLVERS}

    samplers = {
        f"{label}, blocks of {block:,}": partial(work, SAMPLES, block)
        for label, work in (("its algorithm", peer.simulation), ("by hand", peer.simulation_by_hand))
        for block in (10_000, 100_000)
    }
    curve, crude = partial(sweep, CHI), partial(simulate, SAMPLES)
    rows = [
        race("101-point χ sweep against `FORM`", curve, each_solver(peer.sweep, CHI), 1e-4, 200),
        race("the same against its optimiser alone", curve, each_solver(peer.sweep_by_hand, CHI), 1e-4, 3),
        race("one FORM on the beam", beam, each_solver(peer.beam), 1e-4, 3),
        race(f"crude Monte Carlo, {SAMPLES:,} samples", crude, samplers, 0.1, 4),  # 4 standard errors
    ]
    print_table(["Work", "relwidgets", f"OpenTURNS {peer.ot.__version__}", "Ratio"], rows)

    def growth(work: Callable[[Any], Any], small: Any, large: Any) -> str:
        return judged(timed(partial(work, large))[0] / timed(partial(work, small))[0], most=11)

    # In turns, since the machine's speed drifts.
    share = 100 * median(seconds(partial(draw_only, SAMPLES)) / seconds(crude) for _ in range(15))
    memory = " and ".join(f"{peak_megabytes(partial(simulate, n)):.1f} MB" for n in (10**7, 10**8))
    points = [np.linspace(0, 1, n) for n in (101, 1010, 10_100)]
    print_table(
        ["Measure", "Result"],
        [
            ["crude Monte Carlo's speed, against drawing alone", judged(share, least=75, unit=" %")],
            ["time of 1,010 sweep points against 101", growth(sweep, *points[:2])],
            ["time of 10,100 sweep points against 1,010", growth(sweep, *points[1:])],
            ["time of 10⁷ samples against 10⁶", growth(simulate, 10**6, 10**7)],
            ["peak allocation for 10⁷ and 10⁸ samples", memory],
        ],
    )
