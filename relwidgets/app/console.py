"""What the command prints."""

from typing import TextIO

from relwidgets._common.formats import printable


def say(text: str, stream: TextIO | None = None) -> None:
    """Print at once, even where the output cannot encode β or a folder's name."""
    print(printable(text, stream), file=stream, flush=True)
