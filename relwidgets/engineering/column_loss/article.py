"""The figures of the article on column loss, beside ours."""

from __future__ import annotations

from collections.abc import Iterator

from relwidgets._common.frames import pd
from relwidgets.engineering.probability import beta_from_pf, simulation_cov

from .annex_d import model_error
from .floors import REPORTED, floor, reported_margin
from .risk import failure_free_runs


def article_comparison() -> pd.DataFrame:
    """The article's figures beside ours.

    Returns
    -------
    DataFrame
        A row for each figure: its `part`, `quantity`, `printed` and `ours`, and a `note` where one is due.
    """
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


def _floor_rows(kind: str) -> Iterator[tuple[str, float, float, str]]:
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
