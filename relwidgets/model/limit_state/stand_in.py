"""A cheap function in the place of a costly limit state, which knows where it can be trusted."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, Values

from .function import Function


class _Quick(Function):
    """Its calls need no saving. Its last digits are lost to cancellation, which would pass for noise."""

    may_ripple, step = False, np.float64(0.01)

    def remembering(self) -> Function:
        return self


class Fitted:
    """A limit state that is our own smooth fit, and takes arrays."""

    @cached_property
    def as_function(self) -> Function:
        """One for all problems: a new one, at each move of a slider, would be tried point by point."""
        return _Quick(self, ())  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False, repr=False)
class StandIn(Fitted):
    """Every result of a problem with this g says so, and `assess` hands such a problem to `check`.

    So whatever is built on the check, such as a page or a report, vouches only for what has been learnt.
    """

    guess: Callable[..., Array]
    check: Callable[..., Any]  # gives the `Assessment` of a problem that has this limit state
    fixed: Mapping[str, float]  # the constants that are known at one value only; elsewhere g is undefined
    calls: int  # of the true g, that gave a value
    notes: tuple[str, ...]  # the last says what this is
    true: str | Callable[..., Any]  # to describe, never to call
    options: Mapping[str, Any]  # with which `assess` learns it

    __name__ = "surrogate"

    @cached_property
    def __signature__(self) -> inspect.Signature:
        names = dict.fromkeys([*inspect.signature(self.guess).parameters, *self.fixed])
        return inspect.Signature([inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY) for name in names])

    def __call__(self, /, **values: Values) -> Array:
        g = self.guess(**values)
        for name, value in self.fixed.items():
            g = np.where(values[name] == value, g, np.nan)
        return g

    def call(self, *, with_file: bool = False) -> str:
        """As code: how to learn and check the true problem."""
        options = [f"{name}={value!r}" for name, value in self.options.items() if with_file or name != "file"]
        return f"rw.assess(problem, {', '.join(options)})"

    def __repr__(self) -> str:
        return f"<surrogate from {self.calls} calls>"
