import math
import multiprocessing
import threading
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from benchmark_problems import CASES
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets._common.interrupt import Cancelled, supervised
from relwidgets.solvers.sampling.g_summary import GSums

VARIABLES = {"R": rw.Normal(10, std=2), "E": rw.Normal(4, std=1.1)}
MARGIN = rw.Problem("R - E", VARIABLES)
LAW = stats.norm(6, math.hypot(2, 1.1))


def everything(result):
    return result.pf, result.n, result.trace, result.g.mean, result.g.kurtosis, result.g.quantile(0.05)


def our_threads():
    return [thread for thread in threading.enumerate() if thread.name.startswith("relwidgets")]


def test_the_interval_is_clopper_and_pearsons():
    result = rw.monte_carlo(MARGIN, 100_001, seed=1)
    assert (result.n, result.pf) == (100_001, result.failures / 100_001)
    assert result.interval == pytest.approx(tuple(stats.binomtest(result.failures, result.n).proportion_ci()))
    assert result.beta == pytest.approx(stats.norm.isf(result.pf))
    assert result.notes == ()


def test_the_beam():
    result = rw.monte_carlo(CASES["Concrete beam"].problem, 1e7, seed=1)
    assert result.interval[0] < 1.052e-5 < result.interval[1]
    assert (result.g.mean, result.g.std) == pytest.approx((11679, 2630), rel=1e-3)


def test_moments_quantiles_and_histogram_of_a_skewed_margin():
    g = rw.monte_carlo(rw.Problem("X - 1", {"X": rw.Gamma(4, std=2)}), 2_000_000, seed=1).g
    law, shares = stats.gamma(4, loc=-1), [0.001, 0.05, 0.5, 0.98]
    assert (g.mean, g.std, g.skewness, g.kurtosis) == pytest.approx((3, 2, 1, 4.5), rel=0.02)
    assert g.quantile(shares) == pytest.approx(law.ppf(shares), abs=0.015)
    density, edges = g.histogram(20, limits=(0, 10))
    assert density == pytest.approx(np.diff(law.cdf(edges)) / 0.5, abs=2e-3)


@settings(max_examples=40)
@given(
    st.floats(-1e6, 1e6), st.integers(-3, 100), st.sampled_from(["normal", "standard_cauchy", "exponential"])
)
def test_the_summary_matches_numpy_at_any_scale(offset, power, law):
    values = (offset + getattr(np.random.default_rng(0), law)(size=5000)) * 10.0**power
    sums = GSums()
    for chunk in np.array_split(values, 7):
        sums.add(chunk)
    g = sums.summary()
    assert g.std == pytest.approx(values.std(ddof=1), rel=1e-6)
    assert (g.quantile(0), g.quantile(1)) == pytest.approx(
        (values.min(), values.max()), abs=0.01 * np.ptp(values)
    )
    for share in (0.01, 0.5, 0.9):
        assert np.mean(values <= g.quantile(share)) == pytest.approx(share, abs=1e-3)
    density, edges = g.histogram()
    assert density @ np.diff(edges) == pytest.approx(1)


def test_a_margin_without_spread_or_without_values():
    g = rw.monte_carlo(rw.Problem("3 + 0*R", VARIABLES), 1000, seed=1).g
    density, edges = g.histogram(5)
    assert (g.mean, g.std, g.quantile(0.3), density @ np.diff(edges)) == pytest.approx((3, 0, 3, 1))
    nowhere = rw.monte_carlo(rw.Problem("sqrt(-R^2)", VARIABLES), 1000, seed=1)
    assert (nowhere.g, nowhere.undefined) == (None, 1000)


def test_the_trace_converges_on_the_result():
    result = rw.monte_carlo(MARGIN, 1_000_000, seed=2)
    counts = np.array([point.n for point in result.trace])
    assert counts[0] == 10
    assert (np.diff(counts) > 0).all()
    assert (counts[1:] / counts[:-1]).max() < 1.25
    assert result.trace[-1] == (result.n, result.pf, result.interval)
    failures = [round(point.n * point.pf) for point in result.trace]
    assert failures == sorted(failures)


def test_a_seed_gives_one_answer_whatever_does_the_work():
    alone = everything(rw.monte_carlo(MARGIN, 300_007, seed=3, workers=1))
    assert everything(rw.monte_carlo(MARGIN, 300_007, seed=3)) == alone
    assert everything(rw.monte_carlo(MARGIN, 300_007, seed=3, workers=5)) == alone
    with ThreadPoolExecutor(3) as threads:
        assert everything(rw.monte_carlo(MARGIN, 300_007, seed=3, executor=threads)) == alone
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as processes:
        assert everything(rw.monte_carlo(MARGIN, 300_007, seed=3, executor=processes)) == alone
    assert everything(rw.monte_carlo(MARGIN, 300_007, seed=4)) != alone


@pytest.mark.exhaustive  # a third kind of executor
def test_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    costly = rw.Problem(lambda R, E: math.fsum([R, -E]), VARIABLES)
    local = {"host": "127.0.0.1", "dashboard_address": None}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        result = rw.monte_carlo(costly, 5000, seed=3, executor=client.get_executor())
    assert everything(result) == everything(rw.monte_carlo(MARGIN, 5000, seed=3))


@pytest.mark.parametrize("many", [8_800_000, pytest.param(44_000_000, marks=pytest.mark.exhaustive)])
def test_memory_does_not_grow_with_the_samples(many):
    peaks = []
    for n in (4_400_000, many):  # both long enough for chunks of full size
        tracemalloc.start()
        rw.monte_carlo(MARGIN, n, seed=1, workers=2)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < peaks[0] + 8e6 < 35e6  # keeping g alone would add 35 MB, or 317 MB


def test_progress_gets_the_result_so_far_and_can_stop_the_run():
    seen = []
    whole = rw.monte_carlo(MARGIN, 3_000_000, seed=1, progress=seen.append)
    assert len(seen) > 20
    assert everything(seen[-1]) == everything(whole)
    stopped = rw.monte_carlo(MARGIN, 10**11, seed=1, progress=lambda so_far: so_far.failures >= 1000)
    assert 1000 <= stopped.failures < 2500
    assert stopped.notes[0] == f"Stopped after {stopped.n:,} of 100,000,000,000 samples."
    assert not our_threads()


def test_ctrl_c_gives_what_there_is():
    def press(so_far):
        if so_far.n > 100_000:
            raise KeyboardInterrupt

    result = rw.monte_carlo(MARGIN, 10**11, seed=1, workers=2, progress=press)
    assert result.interval[0] < LAW.cdf(0) < result.interval[1]
    assert "Stopped" in result.notes[0]
    assert not our_threads()


def test_a_page_can_cancel_even_a_function_that_is_not_vectorised():
    calls = []

    def slow(R, E):
        calls.append(threading.current_thread().name)
        return math.fsum([R, -E])

    def cancel_once_threads_work():
        if our_threads():
            raise Cancelled

    with pytest.raises(Cancelled), supervised(cancel_once_threads_work):
        rw.monte_carlo(rw.Problem(slow, VARIABLES), 10**9, seed=1, workers=2)
    assert not our_threads()
    assert sum(name.startswith("relwidgets") for name in calls) < 30_000


def test_a_fault_in_a_worker_is_raised():
    def faulty(R, E):
        if np.min(R) < 0.5:
            raise rw.InputError("R is too low.")
        return R - E

    with pytest.raises(rw.InputError, match="too low"):
        rw.monte_carlo(rw.Problem(faulty, VARIABLES), 10**8, seed=1, workers=2)
    assert not our_threads()


def test_the_progress_line(capsys):
    rw.monte_carlo(MARGIN, 100_000, seed=1, progress=True)
    shown = "".join(capsys.readouterr())
    assert shown.split("\r")[-1].startswith("100 %  β = 2.6")
    assert shown.endswith("\n")


@pytest.mark.parametrize("n", [1, 2, 33])
def test_very_few_samples(n):
    result = rw.monte_carlo(MARGIN, n, seed=1)
    assert (result.n, result.g.n, result.interval[1]) == (n, n, pytest.approx(1 - 0.025 ** (1 / n)))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"workers": 0}, "number of workers"),
        ({"executor": 4}, "no submit method"),
        ({"progress": "yes"}, "progress must be"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(rw.InputError, match=message):
        rw.monte_carlo(MARGIN, 100, **options)
