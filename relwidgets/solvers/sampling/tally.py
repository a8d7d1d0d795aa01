"""The count of samples and of their failures, and the one way in which a crude simulation runs."""

from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.errors import InputError
from relwidgets._common.interrupt import checkpoint
from relwidgets._common.progress import ProgressLine

from .estimate import SamplingResult, TracePoint, binomial_interval, counted, describe, scarcity_notes

_TRACE_RATIO = 10 ** (1 / 16)

Progress = Callable[[Any], object] | bool | None


def require_progress(progress: object) -> None:
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputError(f"progress must be True or a function of the result so far, not {progress!r}.")


class Tally:
    """How many samples there were, how many failed, and for how many g was undefined."""

    def __init__(self) -> None:
        self.n = self.failures = self.undefined = 0

    def add(self, g: Array) -> None:
        undefined = int(np.count_nonzero(np.isnan(g)))
        self.count(g <= 0)
        self.undefined += undefined

    def count(self, failed: Array) -> None:
        # In one statement, so that Ctrl-C cannot part the two.
        self.n, self.failures = self.n + failed.size, self.failures + int(np.count_nonzero(failed))

    @property
    def rarer(self) -> int:
        """The number of samples with the rarer outcome."""
        return min(self.failures, self.n - self.failures)


class Simulation(Tally):
    """A tally of crude samples with its trace. To record more, override `add` and `result`."""

    def __init__(self, method: str, notes: tuple[str, ...]) -> None:
        super().__init__()
        self._method, self._notes = method, notes
        self._trace: list[TracePoint] = []
        self._mark = 10

    def count(self, failed: Array) -> None:
        while self._mark <= self.n + failed.size:
            so_far = self.failures + int(np.count_nonzero(failed[: self._mark - self.n]))
            self._trace.append(_point(so_far, self._mark))
            self._mark = round(self._mark * _TRACE_RATIO)
        super().count(failed)

    def result(self, *remarks: str) -> SamplingResult:
        n, pf, interval = last = _point(self.failures, self.n)
        beta = counted(self.failures, n).figures()[1]
        notes = (*self._notes, *remarks, *scarcity_notes(pf, interval, self.rarer))
        trace = (*(point for point in self._trace if point.n < n), last)
        return SamplingResult(
            self._method,
            pf,
            beta,
            interval,
            n,
            self.failures,
            self.undefined,
            notes,
            trace=trace,
            evaluations=n,
        )

    def run(self, chunks: Iterable[Array], n: int, progress: Progress = None) -> Any:
        """`add` the chunks, which hold n samples in all, and give the `result`.

        `progress=True` prints a running line. A function there gets the result so far, and stops the
        run by returning True. A run that is stopped, by that or by Ctrl-C, returns what it has.
        """
        if progress is True:
            with closing(ProgressLine()) as line:
                return self.run(chunks, n, partial(_show, line, n))
        require_progress(progress)
        due = 0
        try:
            for chunk in chunks:
                checkpoint()
                self.add(chunk)
                if callable(progress) and self.n >= due:
                    # By count and not by the clock, so that a rule for stopping is repeatable too.
                    due = min(n, self.n + min(self.n, n // 50, 4_000_000))
                    answer = progress(self.result())
                    if answer is True or answer is np.True_:
                        break
        except KeyboardInterrupt:
            if not self.n:
                raise
        return self.result(*([f"Stopped after {self.n:,} of {n:,} samples."] if self.n < n else []))


def _point(failures: int, n: int) -> TracePoint:
    return TracePoint(n, failures / n, binomial_interval(failures, n))


def _show(line: ProgressLine, n: int, so_far: SamplingResult) -> None:
    figures = describe(so_far.pf, so_far.beta, so_far.interval)
    line.show(f"{100 * so_far.n // n:3d} %  {figures}", last=so_far.n == n)
