"""What the command prints."""

import sys
from typing import TextIO


def say(text: str, stream: TextIO | None = None) -> None:
    """Print even where the output cannot encode β or a folder's name, as in a Windows pipe."""
    stream = stream or sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = text.replace("β", "beta").replace("α", "alpha")
        text = text.encode(encoding, "namereplace").decode(encoding)
    print(text, file=stream, flush=True)
