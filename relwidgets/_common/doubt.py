"""Doubt: the one way in which input that may have been meant otherwise is reported.

A doubt is a note of a special type. It starts at a table, a fit or a formula, stays with every
distribution and problem made from that, and leads the notes of every result. While there is one,
`assess` vouches for nothing and no verdict on a page is green.
"""

from __future__ import annotations

from collections.abc import Iterable


class Doubt(str):
    """A note that names what may have been misread, how it was read, and how to settle it."""

    __slots__ = ()


def doubts_among(notes: Iterable[str]) -> tuple[Doubt, ...]:
    """The doubts among these notes, each once."""
    return tuple(dict.fromkeys(note for note in notes if isinstance(note, Doubt)))
