"""Numbers that stand for a gap, such as -99."""

from ..model.arrays import Array
from ..model.doubt import Doubt
from ._columns import sentinel_notes


def gap_doubts(values: Array, name: str | None = None) -> list[Doubt]:
    return [Doubt(note) for note in sentinel_notes(name, values)]
