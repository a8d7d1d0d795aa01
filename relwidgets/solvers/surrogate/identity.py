"""A short label that tells one limit state from another, and stays the same from one session to the next."""

from __future__ import annotations

import dis
import functools
import hashlib
import inspect
import re
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, FunctionType
from typing import Any

from relwidgets.model.problem import Problem

# These come and go with the layout, and with whether an import stands in the same cell of a notebook.
_IDLE, _ALIASES = ("NOP", "EXTENDED_ARG", "PUSH_NULL"), {"LOAD_METHOD": "LOAD_ATTR"}


def label_of(problem: Problem) -> str:
    """Such as frame_3fa9c1d2. Comments, layout, and the distributions do not count."""
    g = problem.limit_state
    if isinstance(g, str):
        name, parts = "formula", [re.sub(r"[ \t]", "", g.strip()).replace("**", "^")]
    else:
        inner = getattr(g, "func", g)
        name, parts = getattr(inner, "__name__", type(inner).__name__), list(_parts(g, set()))
    digest = hashlib.sha256("\n".join([name, *parts]).encode(errors="replace")).hexdigest()
    return f"{re.sub('[^A-Za-z0-9_]', '', name)[:30] or 'g'}_{digest[:8]}"


def _parts(g: Any, seen: set[int]) -> Iterator[str]:
    """The code, the numbers that it takes from around it, and the same of its helpers in that module.

    Text, lists and objects are left out: they tend to be scratch folders and logs, which keep changing.
    """
    if id(g) in seen:
        return
    seen.add(id(g))
    if isinstance(g, functools.partial):
        yield from _numbers(dict(enumerate(g.args)) | g.keywords)
        yield from _parts(g.func, seen)
    elif isinstance(g, FunctionType):
        yield _code_text(g)
        around = _surroundings(g)
        yield from _numbers(around)
        for value in around.values():
            if isinstance(value, FunctionType) and (
                value.__module__ == g.__module__ or value is vars(g).get("__wrapped__")
            ):
                yield from _parts(value, seen)
    elif hasattr(g, "__wrapped__"):
        yield from _parts(g.__wrapped__, seen)
    else:  # a method, or an object that can be called
        owner, method = (g.__self__, g.__func__) if inspect.ismethod(g) else (g, type(g).__call__)
        if isinstance(method, FunctionType):
            changing = _assigned_by_methods(type(owner))
            yield from _numbers(
                {k: v for k, v in getattr(owner, "__dict__", {}).items() if k not in changing}
            )
            yield from _parts(method, seen)


def _numbers(values: dict[Any, Any]) -> Iterator[str]:
    def is_number(value: object) -> bool:
        if isinstance(value, tuple):
            return all(map(is_number, value))
        return isinstance(value, float | int)

    return (f"{key}={_plain(value)}" for key, value in values.items() if is_number(value))


def _plain(value: Any) -> str:
    return str([*map(_plain, value)]) if isinstance(value, tuple) else f"{value:.12g}"


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _named_by(code: CodeType, *operations: str) -> set[str]:
    steps = (step for each in _nested(code) for step in dis.get_instructions(each))
    return {step.argval for step in steps if step.opname in operations}


def _assigned_by_methods(kind: type) -> set[str]:
    """What a model changes, such as a count of its calls, is its state and not its identity."""
    methods = [f for name, f in inspect.getmembers(kind, inspect.isfunction) if not name.endswith("init__")]
    return set().union(*(_named_by(method.__code__, "STORE_ATTR") for method in methods))


def _surroundings(function: FunctionType) -> dict[str, Any]:
    code = function.__code__
    around = {name: function.__globals__.get(name) for name in sorted(_named_by(code, "LOAD_GLOBAL"))}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not set yet
            around[name] = cell.cell_contents
    around |= {f"default {i}": value for i, value in enumerate(function.__defaults__ or ())}
    around |= {f"default {name}": value for name, value in (function.__kwdefaults__ or {}).items()}
    if not _named_by(code, "STORE_SUBSCR") and "update" not in code.co_names:  # it only reads its settings
        for name, settings in list(around.items()):
            if type(settings) is dict:
                around |= {
                    f"{name} {k}": v for k, v in settings.items() if isinstance(k, str) and type(v) is float
                }
    changing = _named_by(code, "STORE_GLOBAL", "STORE_DEREF")
    return {name: value for name, value in around.items() if name not in changing}


def _code_text(function: FunctionType) -> str:
    """From the bytecode, as the source may be missing, or have been edited since it was loaded."""
    steps = (step for each in _nested(function.__code__) for step in dis.get_instructions(each))
    kept = (step for step in steps if step.opname not in _IDLE)
    return " ".join(f"{_ALIASES.get(step.opname, step.opname)} {_operand(step)}" for step in kept)


def _operand(step: dis.Instruction) -> str:
    if isinstance(step.argval, CodeType) or step.opcode in dis.hasjrel:
        return ""
    return repr(sorted(map(repr, step.argval)) if isinstance(step.argval, frozenset) else step.argval)
