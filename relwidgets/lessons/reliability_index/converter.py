"""The first lesson's tab on β against pf."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering.probability import beta_from_pf, pf_from_beta

from .state import POWERS, form_result

_PF_LIMITS = (1e-50, 0.999)
_BETA_LIMITS = round(beta_from_pf(_PF_LIMITS[1]), 4), round(beta_from_pf(_PF_LIMITS[0]), 4)


def _draw_converter(s: w.State) -> list[w.Layer]:
    beta, own = np.linspace(min(0, s.beta), max(6, s.beta), 61), s(form_result)
    return [
        w.Line(beta, pf_from_beta(beta), color="accent", label="p_{f} = Φ(−β)", pin=False),
        w.Points(own.beta, own.pf, color="muted", marker="diamond", size=130, label="this hanger", fit=False),
        w.Points(s.beta, s.pf, color="failure", size=130, label="your value"),
    ]


def _converter_title(s: w.State) -> str:
    odds = f"{float(f'{1 / s.pf:.3g}'):,.10g}" if s.pf > 1e-9 else w.format_number(1 / s.pf, 3)
    return f"β = {w.format_fixed(s.beta)} means p_{{f}} = {w.format_probability(s.pf)}, or 1 in {odds}"


def _decades(s: w.State) -> dict[str, Any]:
    return {
        "p_{f}": [w.format_power(power) for power in POWERS],
        "One in": [f"{10**-power:,}" for power in POWERS],
        "β": beta_from_pf(10.0 ** np.array(POWERS)),
    }


def _short_pf(beta: float) -> float:
    """To three figures, which fit in the box."""
    return min(max(float(f"{pf_from_beta(beta):.3g}"), _PF_LIMITS[0]), _PF_LIMITS[1])


def _matching_pf(s: w.State) -> dict[str, float]:
    return {"pf": _short_pf(s.beta)}


def _matching_beta(s: w.State) -> dict[str, float]:
    return {"beta": round(beta_from_pf(s.pf), 4)}


def converter_tab() -> list[Any]:
    pf = _short_pf(3.8)
    return [
        w.Row(
            w.Slider("beta", "Index β", 3.8, 0, 6, step=0.01, limits=_BETA_LIMITS, sets=_matching_pf),
            w.Slider(
                "pf", "Probability p_{f}", pf, 1e-9, 0.1, log=True, limits=_PF_LIMITS, sets=_matching_beta
            ),
        ),
        w.Row(
            w.Plot(
                _draw_converter,
                title=_converter_title,
                x="β",
                y=w.Axis("probability of failure", high=1, log=True),
                height=380,
                weight=8,
            ),
            w.Table(_decades, title="Each power of ten", formats={"β": w.format_fixed}),
        ),
    ]
