"""The runs of a model in a CSV file, a line each, written as they arrive.

A spreadsheet that saves the file again rounds its numbers and may change their notation. So the last
column holds the exact values with a checksum, which also shows a line that a crash has cut short.
"""

from __future__ import annotations

import base64
import binascii
import csv
import io
import itertools
import math
import os
import re
import struct
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from relwidgets._common.errors import InputError
from relwidgets.data.destination import Destination, writable, write_whole
from relwidgets.data.source import decode, quoted, read_source

from .runs import FAILURES_AT_FIRST, FAILURES_LATER, Run

_EXAMPLE = "runs.csv"
_LARGEST = 20_000_000  # bytes
_G, _ERROR, _MODEL, _EXACT = _OWN = (
    "(g)",
    "(error)",
    "(model)",
    "(exact)",
)  # no variable can have these names
_ROUNDING = 0.006  # three digits


class Store:
    """`runs` are those in the file that were made with these `fixed` constants. Reading changes nothing."""

    def __init__(
        self, path: Destination, label: str, names: Sequence[str], fixed: Mapping[str, float]
    ) -> None:
        self._path, self._label, self._names = writable(path, _EXAMPLE), label, tuple(names)
        self._name, self._lock = quoted(os.fspath(path), 200), threading.Lock()
        content = read_source(self._path, _LARGEST) if os.path.exists(self._path) else b""
        self._text = decode(content)[0]
        self._columns, self._separator = [*names, *_OWN], ","
        self.skipped: list[int] = []  # the numbers of lines that are not whole
        if self._line(self._columns).startswith(self._text.strip()):  # empty, or cut short in its heading
            self._text = self._line(self._columns)
        self.runs = self._with_constants(list(without_breakdowns(list(self._read()))), fixed)
        self._is_ready = content == self._text.encode()

    def _refusal(self, why: str, cure: str = "") -> InputError:
        return InputError(f"{self._name} {why}. It was left as it is. {cure or 'Give another file name.'}")

    def _read(self) -> Iterator[Run]:
        lines = self._text.split("\n")
        start = next((i for i, line in enumerate(lines) if _EXACT in line.lower()), None)
        if start is None:
            raise self._refusal("is not a file of runs that assess wrote")
        self._separator = max(",;\t|", key=lines[start].count)
        self._columns = [cell.lower() if cell.lower() in _OWN else cell for cell in self._cells(lines[start])]
        if missing := [name for name in (*self._names, *_OWN) if name not in self._columns]:
            raise self._refusal(
                f"is from another problem, or was edited: it has no column {quoted(missing[0])}"
            )
        for number, line in enumerate(lines[start + 1 :], start + 2):
            cells = dict(zip(self._columns, self._cells(line), strict=False))
            if (values := _unsealed(cells.get(_EXACT, ""))) is not None:
                yield self._run(cells, values, number)
            elif number == len(lines):  # cut short by a crash
                self._text = self._text.removesuffix(line)
            elif re.search("[0-9]", line):
                self.skipped.append(number)
        self._text = self._text.removesuffix("\n") + "\n"

    def _cells(self, line: str) -> list[str]:
        with suppress(csv.Error):
            return [
                cell.strip()
                for cell in next(csv.reader([line], delimiter=self._separator, skipinitialspace=True), [])
            ]
        return []

    def _run(self, cells: dict[str, str], values: tuple[float, ...], number: int) -> Run:
        if (label := cells.get(_MODEL, "")).lower() != self._label.lower():
            raise self._refusal(
                f"is from another limit state, {quoted(label)}, or g's code or numbers have changed",
                f"Give another file name or, if g is the same, put {self._label} in the column {_MODEL}.",
            )
        if len(values) != len(self._names) + 1:
            raise self._refusal("is from another problem: it has other variables")
        exact = dict(zip([*sorted(self._names), _G], values, strict=True))
        for name, value in exact.items():
            if not _shows(cells.get(name, ""), value):
                raise self._refusal(
                    f"was edited: line {number} has {name} = {quoted(cells[name])}, and not {value:.6g}",
                    "Put the value back, or delete the line.",
                )
        return Run({name: exact[name] for name in self._names}, exact[_G], cells.get(_ERROR, "").lstrip("'"))

    def _with_constants(self, runs: list[Run], fixed: Mapping[str, float]) -> list[Run]:
        def differing(run: Run) -> list[str]:
            return [
                name for name, value in fixed.items() if not math.isclose(run.x[name], value, rel_tol=1e-12)
            ]

        # Of several runs at one point, a good one counts.
        ours = {tuple(run.x.values()): run for run in runs if not differing(run)}
        ours |= {key: run for run in runs if (key := tuple(run.x.values())) in ours and not math.isnan(run.g)}
        if runs and not ours:
            name = differing(runs[0])[0]
            raise self._refusal(
                f"is from another problem, with {name} = {runs[0].x[name]:.12g} and not {fixed[name]:.12g}"
            )
        return list(ours.values())

    def _line(self, cells: Sequence[object]) -> str:
        line = io.StringIO()
        csv.writer(line, delimiter=self._separator, lineterminator="\n").writerow(cells)
        return line.getvalue()

    def prepare(self) -> None:
        """Make it a file in UTF-8 that ends with a whole line, before any call is paid for."""
        if not self._is_ready:
            write_whole(self._path, self._text.encode(), _EXAMPLE)
            self._is_ready = True

    def add(self, run: Run) -> None:
        values = [*(run.x[name] for name in sorted(self._names)), run.g]
        error = re.sub(r"^(?=[=+@-])", "'", re.sub(r"[\x00-\x1f]", " ", run.error))  # never a formula
        cells = run.x | {_G: "" if math.isnan(run.g) else run.g, _ERROR: error}
        cells |= {_MODEL: self._label, _EXACT: _sealed(values)}
        line = self._line([cells.get(column, "") for column in self._columns])
        try:
            with self._lock, open(self._path, "ab") as file:
                file.write(line.encode(errors="replace"))
                file.flush()
                os.fsync(file.fileno())
        except OSError as fault:
            raise InputError(
                f"Cannot add to {self._name}: {fault.strerror}. Close it in other programs, or make room, "
                f"and run again. This line was not saved:\n{line}"
            ) from fault


def _sealed(values: Sequence[float]) -> str:
    """Letters and digits only, and a letter first, so that a spreadsheet leaves it alone."""
    packed = struct.pack(f"<{len(values)}d", *values)
    return "X" + base64.b32encode(packed + struct.pack("<I", binascii.crc32(packed))).decode().rstrip("=")


def _unsealed(text: str) -> tuple[float, ...] | None:
    with suppress(ValueError, struct.error):
        packed = base64.b32decode(text[1:] + "=" * (-len(text[1:]) % 8), casefold=True)[:-4]
        values = struct.unpack(f"<{len(packed) // 8}d", packed)
        if values and _sealed(values) == text.upper():
            return values
    return None


def _shows(cell: str, value: float) -> bool:
    """False if the cell is clearly another number, in whichever notation and however it was rounded."""
    cell, readings = re.sub(r"[\s']", "", cell).replace("−", "-"), []
    for text in (cell.replace(",", ""), cell.replace(".", "").replace(",", ".")):
        with suppress(ValueError):
            decimals = re.fullmatch(r"[+-]?[0-9]*\.([0-9]+)", text)
            readings.append((float(text), 0.51 * 10.0 ** -len(decimals[1]) if decimals else 0.0))
    if math.isnan(value):
        return all(math.isnan(number) for number, _ in readings)
    return not readings or any(
        math.isclose(n, value, rel_tol=_ROUNDING, abs_tol=step) for n, step in readings
    )


def without_breakdowns(runs: list[Run]) -> Iterator[Run]:
    """Long streaks of failed runs are left out: they say nothing of their points."""
    for i, (failed, group) in enumerate(itertools.groupby(runs, lambda run: math.isnan(run.g))):
        streak = list(group)
        if not failed or len(streak) < (FAILURES_LATER if i else FAILURES_AT_FIRST):
            yield from streak
