"""The source's figures for the steel and the truss, beside ours."""

from typing import Any

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st


def comparison() -> w.StaticTable:
    """The figures of Solovyev, Kopeykin and Solovyeva beside ours, which are computed by this call.

    Returns
    -------
    StaticTable
    """
    frame = st.article_comparison()

    def texts(values: Any) -> list[str]:
        pairs = zip(frame.quantity, values, strict=True)
        return [w.format_probability(v) if "pf" in name else w.format_fixed(v) for name, v in pairs]

    quantities = [name.replace("pf", "p_{f}") for name in frame.quantity]
    return w.StaticTable.beside_source(zip(quantities, texts(frame.printed), texts(frame.ours), strict=True))
