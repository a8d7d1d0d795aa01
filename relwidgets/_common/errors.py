"""The two ways in which a calculation is refused."""

import re
from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the value, the cause and the fix.

    It is a `ValueError`.

    Examples
    --------
    >>> import relwidgets as rw
    >>> try:
    ...     rw.Problem("R - load", {"R": rw.Normal(10, std=1), "Load": 4})
    ... except rw.InputError as error:
    ...     print(error)
    The limit state uses 'load', which is no variable. Did you mean 'Load'?
    """


class ConvergenceError(RuntimeError):
    """A search found no answer, although the input was valid.

    It is a `RuntimeError`. In a batch it is not raised: only that row is NaN.

    Attributes
    ----------
    history : tuple
        The points that FORM's search passed through, as in `FormResult.history`; empty for other methods.

    Examples
    --------
    This g is never zero, so it has no design point:

    >>> import relwidgets as rw
    >>> try:
    ...     rw.form(rw.Problem("1 + X^2", {"X": rw.Normal(0, std=1)}))
    ... except rw.ConvergenceError as error:
    ...     print(str(error).split(".")[0])
    FORM found no design point: the search never reached g = 0
    """

    def __init__(self, message: str, history: tuple[Any, ...] = ()) -> None:
        super().__init__(message)
        self.history = history


def suggestion(name: object, known: Iterable[str]) -> str:
    """A sentence that offers the known name of which this one is a slip, or else lists the known ones."""
    names = list(known)
    if (meant := misspelt(name, names)) is not None:
        return f"Did you mean {meant!r}?"
    if not names:
        return "There are none to choose from."
    return f"Choose from {', '.join(names[:12])}{', …' if len(names) > 12 else '.'}"


def misspelt(name: object, known: Iterable[str]) -> str | None:
    """The one known name that differs only in case and spacing, or else by one slip of a finger.

    Names that merely look alike are often other things: median and mean, log_mean and mean, x1 and x2.
    """
    typed, folded = _folded(str(name)[:100]), {each: _folded(each) for each in known}
    same = [each for each, letters in folded.items() if letters == typed]
    near = same or [each for each, letters in folded.items() if _one_slip_apart(typed, letters)]
    return near[0] if len(near) == 1 else None


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.casefold())


def _shared_start(a: str, b: str) -> int:
    return next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def _one_slip_apart(a: str, b: str) -> bool:
    """One letter more, less or other, or two swapped; with at least as much that is the same."""
    start = _shared_start(a, b)
    end = _shared_start(a[start:][::-1], b[start:][::-1])
    x, y = a[start : len(a) - end], b[start : len(b) - end]
    slip = max(len(x), len(y)) == 1 or (len(x) == 2 and x == y[::-1])
    return slip and start + end >= len(x + y) / (2 if len(x) == 2 else 1) and (x + y).isalpha()
