"""A Python function as a limit state: bound by name, and vectorised if it is not so already."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from .arrays import Array, Values
from .errors import InputError
from .interrupt import checkpoint

# A function can accept arrays and still mix their rows, as np.min([a, b]) does. So the first array
# calls are compared with single calls.
_CHECKED_CALLS = 3


class Function:
    smooth = False  # for all that is known

    def __init__(self, function: Callable[..., Any], available: Collection[str]) -> None:
        try:
            parameters = list(inspect.signature(function).parameters.values())
        except (TypeError, ValueError):
            raise InputError("The limit state's argument names cannot be read. Wrap it in a def.") from None
        if any(p.kind in (p.POSITIONAL_ONLY, p.VAR_POSITIONAL) and p.default is p.empty for p in parameters):
            raise InputError("The limit state must take its variables by name, as in def g(R, E).")
        named = [p for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
        names = [p.name for p in named if p.default is p.empty or p.name in available]
        if any(p.kind is p.VAR_KEYWORD for p in parameters):
            names += [name for name in available if name not in names]
        self.function = function
        self.names = tuple(names)
        self._checks_passed: dict[tuple[bool, ...], int] = {}  # by which arguments are arrays
        self._scalar_only: set[tuple[bool, ...]] = set()

    def __call__(self, values: Mapping[str, Values]) -> Array:
        arguments = {name: values[name] for name in self.names}
        shape = np.broadcast_shapes(*map(np.shape, arguments.values()))
        # Flat copies: the function may expect one dimension, or change its arguments in place.
        columns = {n: np.broadcast_to(v, shape).flatten() for n, v in arguments.items() if np.ndim(v)}
        fixed = {name: float(value) for name, value in arguments.items() if name not in columns}
        size = int(np.prod(shape))

        def at(row: int) -> float:
            return self._single(fixed | {name: float(column[row]) for name, column in columns.items()})

        kind = tuple(name in columns for name in self.names)
        if size > 1 and kind not in self._scalar_only:
            g = self._whole(fixed | {name: column.copy() for name, column in columns.items()}, size)
            if g is not None and self._trusted(kind, g, at):
                return g.reshape(shape)
            self._scalar_only.add(kind)
        try:
            return np.fromiter(map(at, range(size)), float, size).reshape(shape)
        except InputError:
            g = self._whole(fixed | columns, size) if size == 1 and columns else None
            if g is None:
                raise
            return g.reshape(shape)  # written for arrays only

    def _whole(self, arguments: dict[str, Values], size: int) -> Array | None:
        try:
            g = np.asarray(self.function(**arguments))
        except InputError:
            raise
        except Exception:  # a real fault shows again, more plainly, in the single calls
            return None
        return g.astype(float, copy=False) if g.shape == (size,) and g.dtype.kind in "fiu" else None

    def _trusted(self, kind: tuple[bool, ...], g: Array, at: Callable[[int], float]) -> bool:
        passed = self._checks_passed.get(kind, 0)
        if passed >= _CHECKED_CALLS:
            return True
        rows = sorted({0, g.size // 2, g.size - 1})
        try:
            single = np.array([at(row) for row in rows])
        except (InputError, IndexError):  # written for arrays only
            single = g[rows]
        known = np.isfinite(single)
        scale = np.abs(g[np.isfinite(g)]).max(initial=0)
        if not np.allclose(g[rows][known], single[known], rtol=1e-9, atol=1e-10 * scale):
            return False
        self._checks_passed[kind] = passed + 1
        return True

    def _single(self, arguments: dict[str, float]) -> float:
        checkpoint()
        try:
            g = self.function(**arguments)
        except InputError:
            raise
        except (ArithmeticError, ValueError) as error:
            if isinstance(error, ArithmeticError) or _is_domain_error(error):
                return np.nan  # where the same formula would be undefined
            raise InputError(f"The limit state raised {error!r} at {arguments}.") from error
        except Exception as error:
            raise InputError(f"The limit state raised {error!r} at {arguments}.") from error
        if isinstance(g, complex):
            return np.nan
        if not isinstance(g, float) and not _is_one_number(g):
            raise InputError(f"The limit state returned {g!r}. It must return one number, <= 0 at failure.")
        return float(np.asarray(g).item())


def _is_one_number(value: object) -> bool:
    try:
        array = np.asarray(value)
    except ValueError:  # a ragged list
        return False
    return array.size == 1 and array.dtype.kind in "fiu"


def _is_domain_error(error: Exception) -> bool:
    """The `math` module's complaint about sqrt(-1) and the like, in any Python's wording."""
    return "math domain error" in str(error) or str(error).startswith("expected a")
