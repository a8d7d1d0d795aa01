"""Which values are run-outs, as users declare them, and the doubts about a sample that may have some."""

import reprlib
from collections.abc import Iterable, Mapping, Set
from numbers import Real
from typing import Any

import numpy as np
from scipy.special import bdtrc

from relwidgets._common.arrays import Array
from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets.data.source import quoted
from relwidgets.data.tables.cells import run_out_limit
from relwidgets.model.distributions.empirical import MIN_VALUES, as_floats
from relwidgets.model.distributions.gap_codes import looks_like_code, resolution
from relwidgets.model.distributions.sample_doubts import CONFIRM, gap_doubts, is_column

_FLAGS = "censored needs a flag for each value: True or 1 if it did not break, and False or 0 if it did."
_SO_MANY_TIES = 2e-3  # rounding would pile them up more seldom than this


def values_and_flags(values: Any, censored: Any = None) -> tuple[Array, Array]:
    """The numbers, with NaN for the gaps, and which are run-outs: by their flag, or written as '>200'."""
    numbers, marked = _unmarked(values)
    if censored is None:
        return numbers, marked
    flags = _flags(censored)
    if flags.size != numbers.size:
        raise InputError(
            f"{_FLAGS} There are {numbers.size} values, but censored has {flags.size}. Put the run-outs "
            "among the values, and keep the gaps in both."
        )
    if hasattr(values, "iloc") and hasattr(censored, "iloc") and not values.index.equals(censored.index):
        raise InputError(
            "The values and censored have different row labels, so their rows may not belong together. "
            "Take both from the same table, after any sorting or filtering."
        )
    for index in np.flatnonzero(np.isnan(flags) & ~np.isnan(numbers) & ~marked)[:1]:
        raise InputError(
            f"Value {index + 1} has no flag in censored. Fill it in or, if an empty cell means that the "
            "specimen broke, give a comparison such as censored=(table['run-out'] == 1)."
        )
    for index in np.flatnonzero(marked & (flags == 0))[:1]:
        raise InputError(
            f"Value {index + 1} is written as a run-out, but its flag says that it broke. Correct one of "
            "them; the flag is True for a specimen that did not break."
        )
    return numbers, marked | (flags == 1)


def _is_listed(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)


def _cells(given: Any) -> Array:
    """As objects, with None for every kind of gap."""
    if hasattr(given, "isna"):
        return np.where(given.isna(), np.array(None), given.to_numpy(dtype=object))
    return np.array(given.tolist(), object) if isinstance(given, np.ndarray) else np.fromiter(given, object)


def _unmarked(values: Any) -> tuple[Array, Array]:
    if not _is_listed(values) or is_column(values) or getattr(values, "dtype", np.dtype("O")).kind in "fiumM":
        numbers = as_floats(values)
        return numbers, np.zeros(numbers.size, bool)
    cells = _cells(values)
    limits = np.array([run_out_limit(cell) for cell in cells.flat], float).reshape(cells.shape)
    marked = ~np.isnan(limits)
    cells[marked] = limits[marked]
    return as_floats(cells), marked.ravel()


def _flags(censored: Any) -> Array:
    """1, 0, or NaN for a gap."""
    if not _is_listed(censored) or isinstance(censored, Set):
        raise InputError(
            f"{_FLAGS} It is {reprlib.repr(censored)}. For tests stopped at a limit, give values >= limit."
        )
    cells = _cells(censored[0] if is_column(censored) else censored)
    if cells.size not in cells.shape:
        raise InputError(f"{_FLAGS} It is a table of shape {cells.shape}. Choose one column.")
    for cell in cells.flat:
        if isinstance(cell, str):
            raise InputError(
                f"{_FLAGS} It holds {quoted(str(cell))}. Say which word means that, as in "
                "censored=(table['result'] == 'run-out')."
            )
        if cell is not None and not (isinstance(cell, Real | np.bool_) and (cell in (0, 1) or cell != cell)):
            raise InputError(
                f"{_FLAGS} It holds {reprlib.repr(cell)}. Put the run-outs themselves among the values."
            )
    return cells.ravel().astype(float)


def check_failures(values: Array, censored: Array) -> None:
    """Run-outs alone say only that the values are large."""
    failures = values[~censored]
    if failures.size < MIN_VALUES:
        raise InputError(
            f"Of these {values.size} specimens {failures.size or 'none'} broke, and a fit needs at least "
            f"{MIN_VALUES} that did. Test more of them to failure, or check that the right ones are marked."
        )
    if failures.min() == failures.max():
        raise InputError(
            f"All the specimens that broke did so at {failures[0]:g}, so they show no spread. Check that the "
            "marked ones are those that did not break."
        )


def value_doubts(values: Array, censored: Array, name: str | None = None) -> list[str]:
    """What the values raise, gaps included: doubts, and a mere note where the sign is weak."""
    limits = values[censored & np.isfinite(values)]
    failures = values[~censored & np.isfinite(values)]
    found: list[str] = [
        doubt
        for doubt in gap_doubts(values, name)  # a limit is chosen, and may lie far beyond most failures
        if doubt.values[0] in failures
        and not (limits.size and np.median(failures) < doubt.values[0] <= limits.max())
    ]
    if lost := np.flatnonzero(censored & np.isnan(values)).tolist():
        text = f"Row {lost[0] + 1} is marked as a run-out but has no value, and was left out."
        found.append(Doubt(f"{text} That biases the rest: enter the value at which it stopped. {CONFIRM}"))
    if failures.size and np.unique(limits).size >= 3 and limits.max() < failures.min():
        text = "Every run-out lies below every failure, so the marks may be the wrong way round."
        found.append(Doubt(f"{text} They belong on the specimens that did not break. {CONFIRM}"))
    return [*found, *ties_at_the_top(values, censored)]


def ties_at_the_top(values: Array, censored: Array) -> list[str]:
    """Rounding makes ties too, but no more of them at the largest value than in the steps below it."""
    levels, counts = np.unique(values[~censored & (np.abs(values) < 1e100)], return_counts=True)
    if (
        levels.size < 4
        or (ties := counts[-1]) <= counts[-6:-1].max()
        or np.any(values[censored] > levels[-1])
    ):
        return []
    # Values converted from another unit are coarser than their digits.
    step = np.diff(levels).min() if counts[:-1].max() > 1 else resolution(levels)
    places = 1 + (levels[-1] - levels[-6:][0]) / step
    if bdtrc(ties - 2, counts[-6:].sum() - 1, 1 / places) > _SO_MANY_TIES:
        return []
    text = (
        f"The largest value, {levels[-1]:.10g}, comes {ties} times. If the test or the gauge stopped there, "
        f"these are run-outs: write them as >{levels[-1]:.10g}, or flag them."
    )
    # Two may be chance, and a code for a gap has a doubt of its own.
    return [text if ties == 2 or looks_like_code(levels[-1]) else Doubt(f"{text} {CONFIRM}")]
