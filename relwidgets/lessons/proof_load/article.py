"""The proof-load article's figures beside ours."""

from collections.abc import Iterator

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl

from .state import format_factor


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
        yield figure, f"{printed:g}", w.format_fixed(ours, 4), remark


def comparison() -> w.StaticTable:
    """Markouski's figures beside ours.

    It lists the worked examples, every cell of the tables that the formulas do not give, and each
    table's worst other cell.

    Returns
    -------
    StaticTable
    """
    rows = list(_worked_examples())
    for number in range(1, 5):
        table = pl.article_table(number).dropna(subset="printed")
        table["gap"] = (table.ours / table.printed - 1).abs()
        plain = table[table.note == ""]
        worst = plain.loc[[plain.gap.idxmax()]].assign(
            note=f"The largest gap among {len(plain)} cells: {100 * plain.gap.max():.1f} %."
        )
        for cell in [*worst.to_dict("records"), *table[table.note != ""].to_dict("records")]:
            what = cell.get("case") or f"P = {cell['reliability']:.4g}"
            what += f", V = {cell['cov']:g}" if number == 2 else ""
            place = f"Table {number}: C for {what}, n = {cell['n']}"
            rows.append((place, f"{cell['printed']:g}", format_factor(cell["ours"]), cell["note"]))
    return w.StaticTable.beside_source(rows)
