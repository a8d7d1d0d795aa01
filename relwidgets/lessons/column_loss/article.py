"""The column-loss article's figures beside ours."""

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl


def comparison() -> w.StaticTable:
    """The article's figures beside ours, for the model error, the simulation and both floors.

    Returns
    -------
    StaticTable
    """
    parts: dict[str, list[tuple[str, ...]]] = {}
    for part, quantity, printed, ours, note in cl.article_comparison().itertuples(index=False):
        row = quantity, _figure(printed), _figure(ours), note or _agreement(printed, ours)
        parts.setdefault(part.capitalize(), []).append(row)
    return w.StaticTable.beside_source(parts)


def _agreement(printed: float, ours: float) -> str:
    """The figures that need no note are printed to two digits."""
    gap = f"{100 * abs(ours / printed - 1):.0f} % apart."
    return "Agrees." if f"{ours:.1e}" == f"{printed:.1e}" else gap


def _figure(value: float) -> str:
    text = w.format_fixed(value) if 1 <= value < 100 else w.format_number(value, 3 if value < 1 else 2)
    return text.replace(" ", "\N{NO-BREAK SPACE}")  # the column is narrow
