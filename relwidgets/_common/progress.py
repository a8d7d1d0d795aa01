"""One line of progress that rewrites itself, in a terminal or a notebook."""

import math
import sys
import time

from .formats import printable


class ProgressLine:
    def __init__(self, *, after: float | None = None) -> None:
        """With `after` it is unasked for: it waits so many seconds, and stays out of logs and pipes."""
        in_notebook = type(sys.stdout).__module__.startswith("ipykernel")  # a script may import it too
        self._file = sys.stdout if in_notebook else sys.stderr  # notebooks paint stderr red
        watched = in_notebook or (self._file is not None and self._file.isatty())
        self._start = -math.inf if after is None else time.monotonic() + after if watched else math.inf
        self._shown = -math.inf
        self._width = 0

    def show(self, line: str, *, last: bool = False) -> None:
        now = time.monotonic()
        if now >= self._start and (last or now - self._shown > 0.2):
            line = printable(line, self._file)
            print(f"\r{line:{self._width}}", end="", file=self._file, flush=True)
            self._shown, self._width = now, len(line)

    def close(self) -> None:
        if self._width:
            print(file=self._file)
