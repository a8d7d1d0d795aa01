"""The robustness of a floor after the sudden loss of a column.

After "Probabilistic approach for assessing the robustness of structural systems made of precast and
monolithic reinforced concrete" (in Russian; the copy used names no author).
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.checks import finite, positive, probability, require
from relwidgets._common.frames import pd
from relwidgets.engineering.probability import beta_from_pf, simulation_cov

from .annex_d import SPECIMENS, ModelError, model_error
from .energy import EnergyBalance, LoadCurve
from .floor_margin import FloorMargin
from .floors import REPORTED, Floor, floor, reported_margin, reported_problem

__all__ = [
    "REPORTED", "SPECIMENS", "EnergyBalance", "Floor", "FloorMargin", "LoadCurve", "ModelError",
    "allowed_probability", "article_comparison", "collapse_probability", "failure_free_runs", "floor",
    "model_error", "reported_margin", "reported_problem",
]  # fmt: skip

Row = tuple[str, float, float, str]


def allowed_probability(hazard_rate: Values, *, target: Values = 1e-7, damage: Values = 1.0) -> Values:
    """The largest P(C|DH) that keeps collapse to `target` a year; 1 if the hazard alone is rare enough.

    `damage` is P(D|H), which the alternate load path method takes as 1.
    """
    target, rate = probability(target, "The target probability"), _damage_rate(hazard_rate, damage)
    common_shape(target, rate)
    return plain(target / np.maximum(rate, target))


def collapse_probability(conditional: Values, hazard_rate: Values, *, damage: Values = 1.0) -> Values:
    """P(C) = P(C|DH)·P(D|H)·P(H), for a year."""
    conditional, rate = _share(conditional, "P(C|DH)"), _damage_rate(hazard_rate, damage)
    common_shape(conditional, rate)
    return plain(conditional * rate)


def failure_free_runs(pf: Values, confidence: Values = 0.95) -> Values:
    """How many samples must all be safe to show, with this confidence, that the true pf is at most `pf`."""
    pf, confidence = probability(pf, "pf"), probability(confidence, "The confidence γ")
    common_shape(pf, confidence)
    require(pf > 1e-300, pf, "No simulation can show a pf of {}. Raise it.")
    return plain(np.ceil(np.log1p(-confidence) / np.log1p(-pf) * (1 - 1e-14)))


def _damage_rate(hazard_rate: Values, damage: Values) -> Values:
    what = "The hazard's rate in a year"
    rate, damage = _share(positive(hazard_rate, what), what), _share(damage, "P(D|H)")
    common_shape(rate, damage)
    return rate * damage


def _share(value: Values, what: str) -> Values:
    value = finite(value, what)
    require((value >= 0) & (value <= 1), value, f"{what} is {{}}. Give a value from 0 to 1.")
    return value


def article_comparison() -> pd.DataFrame:
    """The article's figures beside ours: `part`, `quantity`, `printed`, `ours` and a `note`."""
    error = model_error()
    annex = "Annex D of EN 1990, applied to the ten tests that the article prints, gives our figure."
    parts = {
        "model error": [("b", 1.11, error.bias, annex), ("V", 0.15, error.cov, annex)],
        "simulation": [
            ("failure-free runs for pf = 10⁻⁶, γ = 0.95", 3e6, failure_free_runs(1e-6, 0.95), ""),
            ("failure-free runs for pf = 10⁻⁶, γ = 0.99", 4.6e6, failure_free_runs(1e-6, 0.99), ""),
            ("V of the estimate for pf = 10⁻⁵, n = 10⁷", 0.10, simulation_cov(1e-5, 1e7), ""),
        ],
        **{kind: list(_floor_rows(kind)) for kind in REPORTED},
    }
    rows = [(part, *row) for part, listed in parts.items() for row in listed]
    return pd.DataFrame(rows, columns=["part", "quantity", "printed", "ours", "note"])


def _floor_rows(kind: str) -> Iterator[Row]:
    printed, independent, model = REPORTED[kind], reported_margin(kind), floor(kind).margin()
    note = "Ours follows from the load models that the article states."
    yield "mean load, kPa", printed.load.mean, model.load.mean, note
    yield "std of the load, kPa", printed.load.std, model.load.std, note
    note = (
        "Ours is from the reported moments, with resistance and load independent. "
        f"The printed std of the margin needs ρ = {printed.implied_correlation:.3f} between them."
    )
    yield "std of the margin, kPa", printed.margin.std, independent.margin.std, note
    yield "β = μ/σ", printed.beta, independent.moment_beta, note
    yield "P(C|DH)", printed.pf, independent.pf, note
    note = "The article's β is μ/σ, which equals −Φ⁻¹(pf) only for a normal margin."
    yield "β of the printed P(C|DH)", printed.beta, beta_from_pf(printed.pf), note
    note = "Equal by construction: our steel was sized to give it."
    yield "teaching model: mean resistance, kPa", printed.resistance.mean, model.resistance.mean, note
    note = "Ours is a teaching model, since the article's resistance model is in other papers."
    yield "teaching model: std of the resistance, kPa", printed.resistance.std, model.resistance.std, note
    yield "teaching model: P(C|DH)", printed.pf, model.pf, note
