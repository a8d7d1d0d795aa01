"""How a search takes its gradients: by differences with some step, or from the user's own function."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets._common.errors import InputError, suggestion
from relwidgets.model.limit_state.function import Function
from relwidgets.model.space import Space

from .gradient import STEP, around, stencil_of


class Derivatives:
    """The user's function for ∂g/∂x. It is called with numbers, one point at a time."""

    def __init__(self, function: Callable[..., Any], space: Space) -> None:
        if not callable(function):
            raise InputError('The gradient must be a function, such as lambda R, E: {"R": 1, "E": -1}.')
        if getattr(space.limit_state, "modes", ()):
            raise InputError(
                "A system's modes are searched one by one, so one gradient cannot serve. Omit it."
            )
        self._function, self._known = function, [*space.laws, *space.constants]
        try:
            self._arguments = Function(function, self._known).names
        except InputError as error:
            raise InputError(str(error).replace("limit state", "gradient")) from None
        self._require_known(self._arguments, "takes")
        self.names = [name for name in space.limit_state.names if name in space.laws]
        self._all_names = space.limit_state.names
        self._last: tuple[dict[str, float], list[float]] = {}, []

    def _require_known(self, names: Any, verb: str) -> None:
        for name in names:
            if name not in self._known:
                cure = suggestion(name, self._known)
                raise InputError(f"The gradient {verb} {name!r}, which is no variable. {cure}")

    def at(self, point: dict[str, float]) -> list[float]:
        """In the order of `names`."""
        if point == self._last[0]:
            return self._last[1]
        try:
            answer = self._function(**{name: point[name] for name in self._arguments})
        except ArithmeticError:
            return [np.nan] * len(self.names)
        except Exception as error:
            raise InputError(f"The gradient raised {error!r} at {point}.") from error
        try:
            named = self._by_name(answer)
            slopes = [float(np.asarray(named[name]).item()) for name in self.names]
        except InputError:
            raise
        except (TypeError, ValueError):
            example = ", ".join(f'"{name}": …' for name in self.names[:3])
            cure = f"It must return one number for each variable of g, as in {{{example}}}."
            raise InputError(f"The gradient returned {answer!r:.200}. {cure}") from None
        self._last = point, slopes
        return slopes

    def _by_name(self, answer: Any) -> Mapping[str, Any]:
        """From a mapping, a Series or a named tuple; or from plain numbers in the order of g's arguments."""
        answer = answer._asdict() if isinstance(answer, tuple) and hasattr(answer, "_asdict") else answer
        if not hasattr(answer, "keys"):
            numbers = list(answer) if isinstance(answer, list | tuple) else np.ravel(answer).tolist()
            own = [name for name in self._arguments if name in self._all_names]
            order = own if set(self.names) <= set(own) else self._all_names
            random = [name for name in order if name in self.names]
            return dict(zip(order if len(numbers) == len(order) else random, numbers, strict=True))
        self._require_known(answer.keys(), "returned")
        if missing := [name for name in self.names if name not in answer]:
            raise InputError(f"The gradient gives nothing for {missing[0]!r}. Add it, even if it is 0.")
        return answer


@dataclass(frozen=True)
class Slopes:
    step: Values = STEP  # in u; one for all, or one for each row of a flat batch
    given: Derivatives | None = None  # then the step only says how rough g is

    def select(self, rows: Array | slice) -> Slopes:
        return replace(self, step=self.step[rows]) if np.ndim(self.step) else self

    @property
    def spacing(self) -> Values:
        """The step to take."""
        return STEP if self.given else self.step

    def around(self, space: Space, u: Array, steps: Values) -> Array:
        """As `gradient.around`. With the user's derivatives, g's tangent plane in x stands in for g."""
        if self.given is None:
            return around(space, u, steps)
        m, x = u.shape[1], stencil_of(space, u, steps)
        centre = {name: values[0] for name, values in x.items()}
        columns = {
            name: np.broadcast_to(value, m).tolist() for name, value in (space.constants | centre).items()
        }
        g = space.evaluate(centre, (m,))
        slopes = np.full((len(self.given.names), m), np.nan)
        for row in np.flatnonzero(np.isfinite(g)):
            slopes[:, row] = self.given.at({name: column[row] for name, column in columns.items()})
        rises = (
            slope * (x[name] - centre[name]) for name, slope in zip(self.given.names, slopes, strict=True)
        )
        return g + sum(rises, np.zeros((2 * len(u) + 1, m)))


FINE = Slopes()


def sparing(space: Space) -> Space:
    """The same, but a function is not called twice at a point, unless it takes a whole batch at once."""
    g = space.limit_state
    if not isinstance(g, Function):
        return space
    if math.prod(space.shape) > 1 and g.takes_arrays and not g.has_had_arrays:
        space.g_of_u(np.zeros((len(space.laws), *space.shape)))  # shows whether it does
    is_quick = math.prod(space.shape) > 1 and g.takes_arrays
    return space if is_quick else replace(space, limit_state=g.remembering())


def is_costly(space: Space) -> bool:
    """Whether `sparing` has found that calls are to be saved."""
    return isinstance(space.limit_state, Function) and space.limit_state.memory is not None
