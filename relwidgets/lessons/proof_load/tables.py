"""The proof-load lesson's tab on the article's four tables."""

import math
from typing import Any

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl

from .state import format_factor

_TITLES = {
    1: "Table 1: distribution-free",
    2: "Table 2: normal capacity",
    3: "Table 3: RC2, with the model error",
    4: "Table 4: P = 0.99, without it",
}
_ROW_TITLES = {"case": "What fails", "reliability": "P", "cov": "V", "gost": "GOST 8829"}


def _printed_table(s: w.State) -> list[dict[str, Any]]:
    return pl.article_cells(s.table)


def _both(ours: float, printed: float, note: str) -> str:
    return format_factor(ours) + ("" if math.isnan(printed) else f" ({printed:g})") + " *" * bool(note)


def _laid_out(s: w.State) -> dict[str, list[str]]:
    """A column for each n, as in the article."""
    table = s(_printed_table)
    rows = [cell for cell in table if cell["n"] == table[0]["n"]]
    columns = {
        title: [row[name] if name == "case" else f"{row[name]:.4g}" for row in rows]
        for name, title in _ROW_TITLES.items()
        if name in table[0]
    }
    for cell in table:
        columns.setdefault(f"n = {cell['n']}", []).append(_both(cell["ours"], cell["printed"], cell["note"]))
    return columns


def _footnotes(s: w.State) -> str:
    notes = dict.fromkeys(cell["note"] for cell in s(_printed_table))
    return " ".join(f"* {note}" for note in notes if note)


def tables_tab() -> list[Any]:
    title = "Our C for γ = 0.75 and r = 0, with Markouski's in brackets"
    return [w.Choice("table", "Show", _TITLES), w.Table(_laid_out, title=title), w.Note(_footnotes)]
