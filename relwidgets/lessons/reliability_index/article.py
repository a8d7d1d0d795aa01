"""The figures of the first lesson's article beside ours."""

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import reliability_index as ri
from relwidgets.engineering.probability import beta_from_pf

from .state import POWERS


def _remark(printed: str | None, ours: float) -> str:
    if printed is None:
        return "Illegible in our copy."
    rounded = w.format_fixed(ours, len(printed.partition(".")[2]))
    return "Agrees." if rounded == printed else f"Ours rounds to {rounded}."


def comparison() -> w.StaticTable:
    """The article's first example and its table of β, beside ours.

    Returns
    -------
    StaticTable
    """
    result = rw.form(ri.margin_problem())
    table = (None, "2.3", "3.1", "3.7", "4.2", "4.7", "5.2")  # its first figure is illegible in our copy
    figures = [
        ("β", "2.63", result.beta, 4),
        ("p_{f}", "0.0043", result.pf, 6),
        ("α_{R}, in our sign", "0.876", result.alpha["R"], 4),
        ("α_{E}, in our sign", "−0.482", result.alpha["E"], 4),
        *(
            (f"β for p_{{f}} = {w.format_power(power)}", printed, beta_from_pf(10.0**power), 4)
            for power, printed in zip(POWERS, table, strict=True)
        ),
    ]
    rows = [
        (name, printed, w.format_fixed(ours, decimals), _remark(printed, ours))
        for name, printed, ours, decimals in figures
    ]
    return w.StaticTable.beside_source(rows)
