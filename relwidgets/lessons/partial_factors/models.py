"""The partial-factor lesson's tab with the probabilistic models."""

from typing import Any

from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf
from relwidgets.engineering.catalogue import CATALOGUE

from .state import chosen_laws

_SYMBOLS = {"θR": "θ_{R}", "fy": "f_{y}", "θE": "θ_{E}", "θq": "θ_{q}"}


def _span(ends: Any, scale: float = 1) -> str:
    return "–".join(dict.fromkeys(f"{scale * end:g}" for end in ends))


def _models(s: w.State) -> list[tuple[str, ...]]:
    """The member's seven first, then the others from the same tables."""
    used = pf.member_models(s.load, s.years)
    here = {
        used[name]: f"{_SYMBOLS.get(name, name)}: {x.mean:g}, {100 * x.cov:.3g} %"
        for name, x in s(chosen_laws).items()
    }
    others = [model for model in CATALOGUE.values() if model.source == used["Q"].source]
    return [
        (model.title, model.law.__name__, _span(model.mean), _span(model.cov, 100), here.get(model, ""))
        for model in dict.fromkeys([*here, *others])
    ]


def models_tab() -> list[Any]:
    title = "Nadolski's models for steel structures. A mean is a multiple of the characteristic value."
    columns = ("Variable", "Distribution", "Mean μ", "CoV V, %", "This member's μ, V")
    return [w.Table(_models, columns=columns, title=title)]
