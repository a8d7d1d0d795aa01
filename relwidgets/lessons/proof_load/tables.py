"""The proof-load article's four tables, computed and laid beside the printed ones."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from relwidgets import widgets as w
from relwidgets._common.formats import format_fixed
from relwidgets.engineering import proof_load as pl
from relwidgets.lessons.common import beside_article

from .plan import format_factor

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


def tables_page() -> list[Any]:
    title = "Our C for γ = 0.75 and r = 0, with the printed one in brackets"
    return [w.Choice("table", "Show", _TITLES), w.Table(_laid_out, title=title), w.Note(_footnotes)]


def _worked_examples() -> Iterator[tuple[str, ...]]:
    below, above = pl.bound_iteration(10, 1, 0.9)[2]
    for figure, printed, ours in (
        ("Bound f(10, 1, 0.9)", 0.663, pl.confidence_bound(10, 1, 0.9)),
        ("Its third iteration, from below", 0.662, below),
        ("Its third iteration, from above", 0.668, above),
        ("Bound f(10, 0, 0.9)", 0.794, pl.confidence_bound(10, 0, 0.9)),
        ("P proven by 6 units at C = 1.6", 0.866, pl.proven_reliability(6, 1.6)),
    ):
        remark = "Agrees." if round(ours, 3) == printed else f"{abs(ours - printed):.4f} apart."
        yield figure, f"{printed:g}", format_fixed(ours, 4), remark


def comparison() -> w.StaticTable:
    """The worked examples, every cell that the formulas do not give, and each table's worst other cell."""
    rows = list(_worked_examples())
    for number in _TITLES:
        table = pl.article_table(number).dropna(subset="printed")
        table["gap"] = (table.ours / table.printed - 1).abs()
        plain = table[table.note == ""]
        worst = plain.loc[[plain.gap.idxmax()]].assign(
            note=f"The largest gap among {len(plain)} cells: {100 * plain.gap.max():.1f} %."
        )
        explained = set()
        for cell in [*worst.to_dict("records"), *table[table.note != ""].to_dict("records")]:
            what = cell.get("case") or f"P = {cell['reliability']:.4g}"
            what += f", V = {cell['cov']:g}" if number == 2 else ""
            note = "As above." if cell["note"] in explained else cell["note"]
            explained.add(cell["note"])
            place = f"Table {number}: C for {what}, n = {cell['n']}"
            rows.append((place, f"{cell['printed']:g}", format_factor(cell["ours"]), note))
    return beside_article(rows)
