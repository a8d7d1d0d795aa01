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


def _printed_table(s: w.State) -> Any:
    return pl.article_table(s.table)


def _both(ours: float, printed: float, note: str) -> str:
    return format_factor(ours) + ("" if math.isnan(printed) else f" ({printed:g})") + " *" * bool(note)


def _laid_out(s: w.State) -> dict[str, list[str]]:
    """A column for each n, as in the article."""
    table = s(_printed_table)
    inputs = [name for name in _ROW_TITLES if name in table]
    rows = table[inputs].drop_duplicates()
    columns = {
        _ROW_TITLES[name]: [cell if name == "case" else f"{cell:.4g}" for cell in rows[name]]
        for name in inputs
    }
    for n, cells in table.groupby("n"):
        columns[f"n = {n}"] = list(map(_both, cells.ours, cells.printed, cells.note))
    return columns


def _footnotes(s: w.State) -> str:
    return " ".join(f"* {note}" for note in s(_printed_table).note.unique() if note)


def tables_tab() -> list[Any]:
    title = "Our C for γ = 0.75 and r = 0, with Markouski's in brackets"
    return [w.Choice("table", "Show", _TITLES), w.Table(_laid_out, title=title), w.Note(_footnotes)]
