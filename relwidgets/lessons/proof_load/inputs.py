"""The proof-load lesson's controls."""

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl

from .state import FIRST_CASE, LAWS, MODEL_COV, REQUIREMENTS, capacity_cov, finds_factor

CASES = {case: "the concrete" if case == "concrete" else f"steel {case}" for case in pl.GOST_8829}


def _finds_n(s: w.State) -> bool:
    return not s(finds_factor)


def _true_cov(s: w.State) -> dict[str, float]:
    """The true batch scatters as the plan assumes, until the visitor says otherwise."""
    return {"true_cov": round(s(capacity_cov), 4)}


def _case_cov(s: w.State) -> dict[str, float]:
    cov = pl.GOST_8829[s.case].material_cov
    return {"material_cov": cov, "true_cov": round(pl.combined_cov(s.model_cov, cov), 4)}


def controls() -> list[w.Group]:
    def cov(key: str, label: str, value: float, low: float, least: float) -> w.Slider:
        return w.Slider(key, label, value, low, 0.3, step=0.005, limits=(least, 1), sets=_true_cov)

    requirements = {key: label for key, (label, _) in REQUIREMENTS.items()} | {"other": "another value"}
    return [
        w.Group(
            "Test",
            w.Choice("find", "Find", {"factor": "the load factor C", "units": "the number of units n"}),
            w.Slider("units", "Units tested n", 3, 1, 30, whole=True, limits=(1, 1e6), visible=finds_factor),
            w.Slider("factor", "Load factor C", 1.4, 1, 3, step=0.01, limits=(0.1, 1e4), visible=_finds_n),
            w.Slider("failures", "Failures allowed r", 0, 0, 5, whole=True, limits=(0, 1000)),
            w.Slider("design_load", "Design load Q_{d}", 100, 20, 300, step=1, unit="kN", limits=(1e-3, 1e9)),
            color="variable",
        ),
        w.Group(
            "What it must prove",
            w.Choice("requirement", "Reliability P", requirements),
            w.Slider(
                "reliability",
                "Its value",
                0.98,
                0.8,
                0.999,
                step=0.001,
                limits=(0.51, 0.999999),
                visible=lambda s: s.requirement == "other",
            ),
            w.Slider("confidence", "Confidence γ", 0.75, 0.5, 0.99, step=0.01, limits=(0.5, 0.9999)),
        ),
        w.Group(
            "Capacity, V = √(V_{s}² + V_{δ}²)",
            w.Choice("law", "Distribution", LAWS),
            w.Choice("case", "What fails", CASES, sets=_case_cov),
            cov("material_cov", "Material V_{s}", FIRST_CASE.material_cov, 0.02, 0.001),
            cov("model_cov", "Model error V_{δ}", MODEL_COV, 0, 0),
            color="resistance",
        ),
    ]
