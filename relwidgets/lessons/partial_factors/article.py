"""The source's sensitivity factors, beside ours."""

from collections.abc import Iterator

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf

from .state import SYMBOLS


def comparison() -> w.StaticTable:
    """Nadolski's α beside ours, for snow over 50 years and the usual partial factors.

    Returns
    -------
    StaticTable
    """
    chi = np.array([0.3, 0.5, 0.8, 1.0])
    ours = pf.grouped_alphas(rw.form(pf.member(pf.member_laws(), chi, pf.size_from_factors(chi))))
    fits, (lows, highs) = pf.fitted_alphas(chi), pf.alpha_band("snow", 50, chi)

    def rows(i: int) -> Iterator[tuple[str, ...]]:
        for at, fit, own, low, high in zip(chi, fits[i], ours[i], lows[i], highs[i], strict=True):
            outside = round(max(low - fit, fit - high), 2)
            place = f"{outside:.2f} outside" if outside > 0 else "in"
            remark = f"The fit lies {place} our band, {w.format_fixed(low)} to {w.format_fixed(high)}."
            yield f"Fit at χ = {at:g}", w.format_fixed(fit), w.format_fixed(own), remark
        yield "Conservative, at any χ", w.format_fixed(pf.CONSERVATIVE[i]), "–"

    return w.StaticTable.beside_source({symbol: rows(i) for i, symbol in enumerate(SYMBOLS)}, "Nadolski")
