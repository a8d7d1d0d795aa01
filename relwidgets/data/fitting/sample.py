"""The measurements as a fit takes them: checked, sorted, without gaps, and with their notes."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from relwidgets._common.arrays import Array, read_only
from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError
from relwidgets.data.tables.cells import count_of
from relwidgets.data.tables.reading import NumericColumn
from relwidgets.model.distributions.empirical import checked_sample
from relwidgets.model.distributions.sample_doubts import CONFIRM, TableDoubt, doubts_from_table

from .estimators import Flags
from .goodness import can_be_tested
from .kaplan_meier import in_order, steps
from .run_outs import check_failures, ties_at_the_top, value_doubts, values_and_flags


class Sample(NamedTuple):
    values: Array
    censored: Flags  # None if there is no run-out
    notes: tuple[str, ...]

    @property
    def failures(self) -> Array:
        return self.values if self.censored is None else self.values[~self.censored]


def sample_of(values: Iterable[Any], censored: Iterable[Any] | None) -> Sample:
    given, flags = values_and_flags(values, censored)
    if isinstance(values, NumericColumn):  # examined already, and perhaps confirmed by the user
        ties = (note for note in ties_at_the_top(given, flags) if note not in values.notes)
        notes = [*values.notes, *(note.removesuffix(CONFIRM).strip() for note in ties)]
    else:
        notes = [*doubts_from_table(values, given), *value_doubts(given, flags)]
    notes = [note for note in notes if not _takes_for_a_code(note, given[flags])]
    present = ~np.isnan(given)
    try:
        if flags[present].any():
            check_failures(given[present], flags[present])
        numbers, flags = in_order(checked_sample(given, skip_missing=True), flags[present])
    except InputError as error:
        raise with_doubts(error, notes) from None
    if numbers.size < given.size:
        notes.append(f"Left out {count_of(given.size - numbers.size, 'missing value')}.")
    failures = numbers[~flags]
    if flags.any():
        notes += _about_run_outs(numbers, flags)
    if failures.size < 20:
        few = f"{failures.size} {'failures' if flags.any() else 'values'}"
        notes.append(f"With only {few} the tails are uncertain, and a wrong distribution may well pass.")
    if np.unique(failures, return_counts=True)[1].max() > max(2, math.sqrt(failures.size) / 2):
        notes.append("Many values are equal, perhaps through rounding, which makes the p-value too small.")
    ranked = tuple(dict.fromkeys([*doubts_among(notes), *notes]))
    return Sample(read_only(numbers), read_only(flags) if flags.any() else None, ranked)


def _takes_for_a_code(note: str, limits: Array) -> bool:
    """The table was read before anyone said which of its values are limits."""
    return isinstance(note, TableDoubt) and bool(note.column and note.values and note.values[0] in limits)


def _about_run_outs(values: Array, censored: Array) -> list[str]:
    limits, unseen = values[censored], 1 - steps(censored)[1][-1]
    where = " to ".join(dict.fromkeys(f"{limit:.10g}" for limit in limits[[0, -1]]))
    notes = [f"The fit allows for {count_of(limits.size, 'run-out')}, still unbroken at {where}."]
    if unseen:
        share = f"{100 * unseen:.{2 if unseen < 0.99 else 4}g}"
        notes.append(
            f"About {share} % of the distribution lies above the last failure, at "
            f"{values[~censored][-1]:.10g}. Its shape there is assumed, and the mean and std rest on that."
        )
    if not can_be_tested(censored):
        notes.append("There is no p-value: so long a record with so few failures takes too long to simulate.")
    return notes


def with_doubts(error: InputError, notes: Iterable[str]) -> InputError:
    """The real cause of a refusal is often what was misread."""
    return InputError(" ".join([str(error), *doubts_among(notes)[:1]]))
