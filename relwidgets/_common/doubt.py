"""Doubt: the one way in which input that may have been meant otherwise is reported.

A doubt is a note of a special type. It starts at a table, a fit or a formula, stays with every
distribution and problem made from that, and leads the notes of every result. While there is one,
`assess` vouches for nothing and no verdict on a page is green.
"""

from collections.abc import Iterable
from typing import Self


class Doubt(str):
    """A note that names what may have been misread, how it was read, and how to settle it.

    It is a `str`, told from other notes by its type.

    Parameters
    ----------
    text : str
        The note.
    """

    __slots__ = ()

    def __new__(cls, text: str) -> Self:  # gives help() a signature to show
        return super().__new__(cls, text)


def doubts_among(notes: Iterable[str]) -> tuple[Doubt, ...]:
    """The doubts among these notes, each once.

    Parameters
    ----------
    notes : iterable of str
        Such as a result's `notes`.
    """
    return tuple(dict.fromkeys(note for note in notes if isinstance(note, Doubt)))
