"""A Python function as a limit state: bound by name, and vectorised if it is not so already."""

from __future__ import annotations

import copy
import inspect
import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from relwidgets._common.arrays import Array, Values, joint_shape
from relwidgets._common.errors import InputError
from relwidgets._common.interrupt import checkpoint
from relwidgets.model.counting import Calls, counting_by_hand
from relwidgets.model.pace import timed

from .trust import Trust

_PIECES = 8
_MOST_ERRORS = 3
_MEMORY = 500_000  # numbers
# How one point can be handed over: as floats, with arrays of one value for the variables, or for all.
_FLOATS, _VARIABLES_AS_ARRAYS, _ALL_AS_ARRAYS = _STYLES = range(3)


class _Rows(NamedTuple):
    columns: dict[str, Array]  # flat, since a function may expect one dimension
    fixed: dict[str, float]
    size: int
    calls: Calls

    def part(self, rows: Array) -> _Rows:
        columns = {name: column[rows] for name, column in self.columns.items()}
        return _Rows(columns, self.fixed, rows.size, self.calls)

    def as_arrays(self, style: int, rows: slice = slice(None)) -> dict[str, Values]:
        """Copies, since a function may change its arguments in place."""
        arguments: dict[str, Values] = {name: column[rows].copy() for name, column in self.columns.items()}
        if style == _ALL_AS_ARRAYS:
            size = len(range(self.size)[rows])
            return arguments | {name: np.full(size, value) for name, value in self.fixed.items()}
        return arguments | self.fixed

    def at(self, row: int, style: int) -> dict[str, Values]:
        if style == _FLOATS:
            point = self.fixed.copy()
            for name, column in self.columns.items():
                point[name] = column.item(row)
            return point
        return self.as_arrays(style, slice(row, row + 1))


class Function:
    """What the function gives for one point is the truth. Whole arrays are a short cut, while they agree."""

    smooth, may_ripple = False, True  # for all that is known
    is_condition = has_parallel = False
    alternatives = ()
    step: float | None = None  # for FORM's differences, if it knows its own, as a surrogate does
    errors: dict[type, str] | None = None  # of a tolerant copy: what the function has raised, by its kind
    memory: dict[bytes, float] | None = None  # of a remembering copy: g at the points so far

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
        self.left_at_default = tuple(p.name for p in named if p.name not in names)
        self.trust = Trust()
        # The styles still worth a try, for one point and for arrays, by which arguments are constant.
        self._single_styles: dict[tuple[str, ...], tuple[int, ...]] = {}
        self._array_styles: dict[tuple[str, ...], tuple[int, ...]] = {}

    @property
    def takes_arrays(self) -> bool:
        return not self.trust.broken and all(self._array_styles.values())

    @property
    def has_had_arrays(self) -> bool:
        return bool(self._array_styles)

    def tolerant(self) -> Function:
        """A copy that is undefined where the function raises. It shares what is learnt of the function."""
        view = copy.copy(self)
        view.errors = {}
        return view

    def remembering(self) -> Function:
        """A copy for one search. It is called once at a point, and spends no calls on trying out arrays."""
        view = copy.copy(self)
        view.memory = {}
        return view

    def __call__(self, values: Mapping[str, Values]) -> Array:
        arguments = {name: np.asarray(values[name]) for name in self.names}
        shape = joint_shape([value.shape for value in arguments.values()])
        columns = {
            name: (value if value.shape == shape else np.broadcast_to(value, shape)).reshape(-1)
            for name, value in arguments.items()
            if value.ndim
        }
        fixed = {name: float(value) for name, value in arguments.items() if not value.ndim}
        with counting_by_hand() as calls:
            rows = _Rows(columns, fixed, math.prod(shape), calls)
            if self.memory is None:
                return self._of_rows(rows).reshape(shape)
            return self._recalled(rows, self.memory).reshape(shape)

    def _recalled(self, rows: _Rows, memory: dict[bytes, float]) -> Array:
        if len(memory) * len(self.names) > _MEMORY:
            memory.clear()
        table = np.empty((rows.size, len(self.names)))
        for place, name in enumerate(self.names):
            table[:, place] = rows.columns[name] if name in rows.columns else rows.fixed[name]
        keys = [point.tobytes() for point in table]
        if new := {key: row for row, key in enumerate(keys) if key not in memory}:
            part = rows if len(new) == rows.size else rows.part(np.array(list(new.values())))
            g = self._of_rows(part).tolist() if self.trust.is_earned else list(self._one_by_one(part))
            memory.update(zip(new, g, strict=True))
        return np.array([memory[key] for key in keys])

    def _of_rows(self, rows: _Rows) -> Array:
        if rows.size > 1 and not self.trust.broken:
            try:
                g = self._whole(rows)
            except InputError:  # its own refusal of some of the rows
                if self.errors is None:
                    raise
                pieces = np.array_split(np.arange(rows.size), min(rows.size, _PIECES))
                return np.concatenate([self._of_rows(rows.part(piece)) for piece in pieces])
            if g is not None:
                return g
        return np.fromiter(self._one_by_one(rows), float, rows.size)

    def _whole(self, rows: _Rows) -> Array | None:
        kind = tuple(rows.fixed)
        for style in self._array_styles.get(kind, _STYLES[1 : 3 if kind else 2]):
            rows.calls.add(rows.size)
            try:
                with self.trust.watching(rows.as_arrays(style)) as (arguments, disputed):
                    g = np.asarray(timed(self, arguments, rows.size, rows))
            except InputError:
                raise
            except Exception:  # a real fault shows again, more plainly, in the single calls
                continue
            if g.shape == (rows.size,) and g.dtype.kind in "fiu":
                self._array_styles[kind] = (style,)
                g = g.astype(float, copy=False)
                agrees = self.trust.holds(g, rows.columns, disputed, lambda row: self._alone(rows, row))
                return g if agrees else None
        self._array_styles[kind] = ()
        return None

    def accepts(self, rows: _Rows, size: int) -> bool:
        """Try an array of this size, only for its time: nothing is learnt, and the values are not used."""
        trial, kind = rows.part(np.arange(size) * rows.size // size), tuple(rows.fixed)
        for style in self._array_styles.get(kind, _STYLES[1 : 3 if kind else 2]):
            rows.calls.add(size)
            with suppress(Exception):
                if np.shape(self.function(**trial.as_arrays(style))) == (size,):
                    return True
        return False

    def _alone(self, rows: _Rows, row: int) -> float | None:
        """The value in whichever style gives one; None if the function refuses the point in all."""
        for style in _STYLES:
            with suppress(InputError):
                return self._call(rows, row, style)
        return None

    def _one_by_one(self, rows: _Rows) -> Iterator[float]:
        kind = tuple(rows.fixed)
        styles = self._single_styles.get(kind, _STYLES)
        for row in range(rows.size):
            refusal = None
            for style in styles:
                try:
                    g = self._call(rows, row, style)
                except InputError as error:
                    refusal = refusal or error
                else:
                    if len(styles) > 1:
                        styles = self._single_styles[kind] = (style,)
                    break
            else:
                g = self._refused(refusal)
            yield g

    def _refused(self, refusal: Any) -> float:
        if self.errors is None:
            raise refusal
        cause = refusal.__cause__ or refusal
        if len(self.errors) < _MOST_ERRORS:
            self.errors.setdefault(type(cause), f"{type(cause).__name__}: {cause}"[:200])
        return np.nan

    def _call(self, rows: _Rows, row: int, style: int) -> float:
        checkpoint()
        rows.calls.add(1)
        try:
            g = timed(self, rows.at(row, style), 1, rows)
        except InputError:
            raise
        except Exception as error:
            if isinstance(error, ArithmeticError) or _is_domain_error(error):
                return np.nan  # where the same formula would be undefined
            raise InputError(f"The limit state raised {error!r} at {rows.at(row, _FLOATS)}.") from error
        if isinstance(g, float):
            return g
        if isinstance(g, complex):
            return np.nan
        if not _is_one_number(g):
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
    text = str(error)
    return isinstance(error, ValueError) and ("math domain error" in text or text.startswith("expected a"))
