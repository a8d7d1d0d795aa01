"""The existing-structure lesson's tab on the partial factors of the updated beam."""

from typing import Any

from relwidgets import widgets as w
from relwidgets.engineering import existing_structure as es
from relwidgets.engineering import partial_factors

from . import state
from .updating import DENSITY, MOMENT, densities

ALPHAS = {"EN 1990": partial_factors.EN_1990, "Nadolski": partial_factors.CONSERVATIVE, "FORM": None}


def factors(s: w.State, resistance: Any = state.posterior) -> es.AdjustedFactors:
    return es.adjusted_factors(s(resistance), s(state.load), s.target, ALPHAS[s.alphas])


def _factor_table(s: w.State) -> dict[str, list[Any]]:
    def column(f: es.AdjustedFactors) -> list[str]:
        values = [w.format_fixed(value, 1) for value in (f.Rk, f.Rd, f.Ek, f.Ed)]
        ratios = [w.format_fixed(x) for x in (f.alpha_R, f.alpha_E, f.gamma_M, f.gamma_Q, f.utilisation)]
        return [*ratios[:2], *values, *ratios[2:]]

    names = [
        "α_{R}",
        "α_{E}",
        "R_{k}, 5 %",
        "R_{d}",
        "E_{k}, 98 %",
        "E_{d}",
        "γ_{M} = R_{k}/R_{d}",
        "γ_{Q} = E_{d}/E_{k}",
        "E_{d}/R_{d}",
    ]
    return {"Quantity": names, "Prior": column(s(factors, state.prior)), "Updated": column(s(factors))}


def _design_values(s: w.State) -> list[w.Layer]:
    found = s(factors)
    ends = (("E_{d}", found.Ed, "variable"), ("R_{d}", found.Rd, "resistance"))
    return [*s(densities), *(w.Rule(x=x, color=color, width=2, label=label) for label, x, color in ends)]


def _check(s: w.State) -> w.Message:
    passes, is_safe = s(factors).utilisation <= 1, w.reaches(s(state.beta), s.target)
    text = "The check E_{d} ≤ R_{d} " + ("holds" if passes else "fails")
    if passes == is_safe:
        return w.Message(f"{text},", ["as the exact β says it should."])
    why = f"although the exact β {'meets' if is_safe else 'misses'} the target."
    return w.Message(f"{text},", [why], "warn" if is_safe else "bad")


def factors_tab() -> list[Any]:
    sets = {
        "EN 1990": "EN 1990's: 0.8 and −0.7",
        "Nadolski": "Nadolski's: 0.6 and −0.9",
        "FORM": "the beam's own, by FORM",
    }
    answers = w.Column(
        w.Table(_factor_table),
        w.Note(_check, visible=lambda s: w.is_shown(s, "headline")),
        visible=lambda s: w.is_shown(s, "factors"),
    )
    plot = w.Plot(_design_values, title="The design values", x=MOMENT, y=DENSITY, height=340, weight=1.7)
    return [w.Choice("alphas", "Sensitivity factors", sets), w.Row(plot, answers)]
