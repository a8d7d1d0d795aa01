"""Results as CSV."""

import csv
import io
import math
from collections.abc import Iterable
from numbers import Real
from typing import Any

from .markup import flat
from .parts import Record


def csv_text(records: Iterable[Record]) -> str:
    """One tidy table."""
    return csv_table(Record.__annotations__, records)


def csv_table(headings: Iterable[str], rows: Iterable[Iterable[Any]]) -> str:
    """The byte-order mark tells a spreadsheet that β is UTF-8."""
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)  # quoted, so that a ; in text splits nothing
    writer.writerows(map(_cell, row) for row in (headings, *rows))
    return "\ufeff" + out.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, Real) and not isinstance(value, bool):
        return (value if isinstance(value, int) else float(value)) if math.isfinite(value) else ""
    text = "" if value is None else flat(value)
    # A spreadsheet would run these as formulas.
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") or text[:1] in tuple("\t\r") else text
