"""The column-loss article's figures beside ours."""

from __future__ import annotations

from relwidgets import widgets as w
from relwidgets._common.formats import format_fixed, format_number
from relwidgets.engineering import column_loss as cl


def comparison() -> w.StaticTable:
    """The article's figures beside ours."""
    table = cl.article_comparison()
    repeated = table.note.eq(table.note.shift()) & table.note.ne("")
    remarks = zip(table.note.mask(repeated, "As above."), table.printed, table.ours, strict=True)
    columns = {
        "Part": table.part.mask(table.part.duplicated(), "").str.capitalize(),
        "Figure": table.quantity,
        "Article": table.printed,
        "Ours": table.ours,
        "Remark": [note or _agreement(printed, ours) for note, printed, ours in remarks],
    }
    return w.StaticTable(columns, dict.fromkeys(columns, _figure))


def _agreement(printed: float, ours: float) -> str:
    """The figures that need no note are printed to two digits."""
    gap = f"{100 * abs(ours / printed - 1):.0f} % apart."
    return "Agrees." if f"{ours:.1e}" == f"{printed:.1e}" else gap


def _figure(value: float) -> str:
    return format_fixed(value) if 1 <= value < 100 else format_number(value, 3 if value < 1 else 2)
