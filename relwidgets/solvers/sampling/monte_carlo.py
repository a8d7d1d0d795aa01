"""Crude Monte Carlo and Latin hypercube sampling, in chunks and so in constant memory."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from threading import Event

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import count
from relwidgets._common.errors import InputError
from relwidgets._common.interrupt import Cancelled, checkpoint, supervised
from relwidgets.model.counting import count_calls, counting, with_evaluations
from relwidgets.model.limit_state.function import Function
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of, require_random, space_of
from relwidgets.model.space import Space
from relwidgets.solvers.functions import again_if_misled, undefined_cause

from .estimate import SamplingResult, undefined_note
from .event import Seed, entropy, hypercube, portions, sample_count, stream
from .g_summary import GSums
from .tally import Progress, Simulation

_CRUDE = "Monte Carlo"
_CHUNK = 131_072  # smaller ones leave the threads queueing for the interpreter
_CHUNK_VALUES = 1 << 19  # samples times variables
_LEAST_CHUNKS = 32  # so that even a short run of a costly limit state spreads over the workers
_WORTH_THREADS = 8192  # below this chunk size threads only wait for each other
_MAX_THREADS = 8  # more would outrun the one thread that gathers their results


class _Task:
    """One chunk. It counts its own calls of g, as it may run in another thread or process."""

    def __init__(self, space: Space, root: int, index: int, size: int) -> None:
        self._space, self._root, self._index, self.size = space, root, index, size
        self.calls = 0

    def __call__(self) -> tuple[Array, int]:
        with counting(apart=True) as calls:
            try:
                return self.here(), calls.n
            finally:
                self.calls = calls.n

    def here(self) -> Array:
        return _chunk(self._space, self._root, self._index, self.size)


_Outcome = Future[tuple[Array, int]]
_Pending = deque[tuple[_Task, _Outcome]]


class _SimulationOfG(Simulation):
    """It also sums up the values of g."""

    def __init__(self, method: str, problem: Problem) -> None:
        super().__init__(method, notes_of(problem))
        self._cause, self._sums = undefined_cause(space_of(problem)), GSums()

    def add(self, g: Array) -> None:
        self._sums.add(g)
        super().add(g)

    def result(self, *remarks: str) -> SamplingResult:
        undefined = [undefined_note(self.undefined / self.n, self._cause)] if self.undefined else []
        return replace(super().result(*remarks, *undefined), g=self._sums.summary())


@with_evaluations
@again_if_misled
def monte_carlo(
    problem: Problem,
    n: int = 1_000_000,
    *,
    seed: Seed = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress = None,
) -> SamplingResult:
    """pf by crude Monte Carlo simulation: draw n samples, and count the failures.

    It suits any problem for which n·pf is above about 100, where the standard error is 10 %. For rarer
    failures use `assess`. Memory does not grow with n.

    Parameters
    ----------
    problem : Problem
        A single problem.
    n : int
        The number of samples, up to 10¹².
    seed : int or numpy.random.Generator, optional
        Makes the result repeatable, whatever the workers or the executor.
    workers : int, optional
        The number of threads; by default that of the cores, up to 8. Give 1 for a function that is not
        thread-safe. With an `executor`, the number of chunks that it can run at once.
    executor : concurrent.futures.Executor, optional
        Runs the chunks of a costly limit state. For other processes, a function must be picklable.
    progress : bool or callable, optional
        True prints a running line. A function gets the result so far at intervals, and stops the run by
        returning True. A run that is stopped, by that or by Ctrl-C, returns what it has.

    Returns
    -------
    SamplingResult
        With `pf`, `beta`, `interval`, `failures`, `n`, and the distribution of g in `g`.

    References
    ----------
    Clopper and Pearson (1934), for the interval.

    Examples
    --------
    The exact β is 3:

    >>> import relwidgets as rw
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = rw.monte_carlo(problem, 2_000_000, seed=1)
    >>> round(result.beta, 1), round(result.g.mean, 1), round(result.g.std, 1)
    (3.0, 6.0, 2.0)

    Stop as soon as 100 samples have failed:

    >>> rw.monte_carlo(problem, 10**10, progress=lambda so_far: so_far.failures >= 100).n < 10**6
    True
    """
    require_random(problem, _CRUDE, single=True)
    n = sample_count(n)
    if workers is not None:
        workers = count(workers, "The number of workers", 1, 1024)
    require_executor(executor)

    size = min(_CHUNK, _CHUNK_VALUES // len(problem.laws), -(-n // _LEAST_CHUNKS))
    root, space = entropy(seed), space_of(problem)
    tasks = (_Task(space, root, i, part) for i, part in enumerate(portions(n, size)))
    if executor is None:
        threads = workers or (_cores() if size >= _WORTH_THREADS else 1)
        chunks = _locally(tasks, space, threads, optional=workers is None)
    else:
        chunks = _elsewhere(tasks, executor, 2 * workers if workers else _LEAST_CHUNKS)
    with closing(chunks):
        return _SimulationOfG(_CRUDE, problem).run(chunks, n, progress)


def require_executor(executor: object) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"The executor {executor!r} has no submit method. Give a concurrent.futures one.")


def _chunk(space: Space, root: int, index: int, size: int) -> Array:
    with np.errstate(all="ignore"):
        return space.evaluate(space.draw(stream(root, index), size), (size,))


def _cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MAX_THREADS)


def _locally(tasks: Iterator[_Task], space: Space, threads: int, optional: bool) -> Generator[Array]:
    if isinstance(space.limit_state, Function):
        yield next(tasks).here()  # shows whether it takes arrays; if not, threads would only share one lock
        if optional and not space.limit_state.takes_arrays:
            threads = 1
    if threads == 1:
        yield from (task.here() for task in tasks)
        return
    # glibc hands freed memory back unless it has seen a block this large, and fetching it again for
    # each chunk costs a fifth of the time. The block is never touched, so it takes no memory.
    np.empty(4 * _CHUNK_VALUES)
    ended = Event()

    def give_up_once_ended() -> None:
        if ended.is_set():
            raise Cancelled

    def run(task: _Task) -> tuple[Array, int]:
        with supervised(give_up_once_ended):
            return task()

    pending: _Pending = deque()
    try:
        with ThreadPoolExecutor(threads, "relwidgets") as pool:
            try:
                yield from _in_order(tasks, lambda task: pool.submit(run, task), 2 * threads + 2, pending)
            finally:
                ended.set()
    finally:
        count_calls(sum(task.calls for task, _ in pending))


def _elsewhere(tasks: Iterator[_Task], executor: Executor, ahead: int) -> Generator[Array]:
    pending: _Pending = deque()
    try:
        yield from _in_order(tasks, executor.submit, ahead, pending)
    finally:
        for task, future in pending:
            if not future.cancelled():  # one that is still running will call g at all its samples
                count_calls(future.result()[1] if future.done() and not future.exception() else task.size)


def _in_order(
    tasks: Iterator[_Task], submit: Callable[[_Task], _Outcome], ahead: int, pending: _Pending
) -> Generator[Array]:
    """The tasks' results, with no more than `ahead` of them `pending`. A stopped run leaves some there."""
    try:
        for task in tasks:
            pending.append((task, submit(task)))
            if len(pending) >= ahead:
                yield _oldest(pending)
        while pending:
            yield _oldest(pending)
    finally:
        for _, future in pending:
            future.cancel()


def _oldest(pending: _Pending) -> Array:
    while True:
        checkpoint()
        with suppress(TimeoutError):
            pending[0][1].exception(timeout=0.05)
            break
    g, calls = pending.popleft()[1].result()
    count_calls(calls)
    return g


@with_evaluations
@again_if_misled
def latin_hypercube(problem: Problem, n: int = 100_000, *, seed: Seed = None) -> SamplingResult:
    """Latin hypercube sampling: one sample in each of n equally likely strata of every variable.

    It suits the moments of g, and gains little on a small pf.

    Parameters
    ----------
    problem : Problem
        A single problem.
    n : int
        The number of samples. A large number is drawn as several hypercubes.
    seed : int or numpy.random.Generator, optional
        Makes the result repeatable.

    Returns
    -------
    SamplingResult
        With the distribution of g in `g`. Its interval is that of crude sampling, and so on the wide side.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.solvers import latin_hypercube
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = latin_hypercube(problem, seed=1)
    >>> round(result.g.mean, 1), round(result.g.std, 1)
    (6.0, 2.0)
    """
    method = "Latin hypercube"
    require_random(problem, method, single=True)
    rng, n = stream(entropy(seed)), sample_count(n)
    simulation = _SimulationOfG(method, problem)
    for u in hypercube(rng, len(problem.laws), n):
        simulation.add(space_of(problem).g_of_u(u))
    return replace(simulation.result(), trace=())  # only the whole of a hypercube is stratified
