"""The article's figures for the concrete beam, beside ours."""

from collections.abc import Iterable, Mapping

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.form_by_hand import hlrf_table, other_design_point
from relwidgets.engineering.probability import beta_from_pf
from relwidgets.solvers import sensitivities

_NAMES = "f_{s}, f_{c}, q"


def _listed(values: Iterable[float], decimals: int) -> str:
    return ", ".join(w.format_fixed(value, decimals) for value in values)


def _ratio(mean: float, std: float) -> str:
    return f"{mean:.1f} / {std:.1f} = {mean / std:.3f}"


def comparison() -> w.StaticTable:
    """The source's figures for its beam beside ours, which are computed by this call.

    Returns
    -------
    StaticTable
    """
    beam, curved = cb.beam_problem(), cb.beam_problem("nonlinear")
    check, linear, first, pf = cb.level_one(), rw.fosm(beam), rw.form(beam), cb.exact_pf(beam)
    second, other, measures = rw.sorm(first), other_design_point(first), sensitivities(first)
    assert other is not None

    def random(named: Mapping[str, float]) -> list[float]:
        return [named[name] for name in beam.laws]

    def elasticities(addresses: Iterable[str]) -> str:
        return _listed((measures.elasticity[address] for address in addresses), 3)

    def of_each(field: str) -> str:
        return elasticities(f"{name}.{field}" for name in beam.laws)

    distances = (step.distance for step in hlrf_table(beam).steps[:4])
    formulas = (second.breitung, second.hohenbichler, second.tvedt)
    rows = [
        ("Level I: ξ", "0.489", w.format_fixed(check.xi, 4)),
        ("Level I: M_{Rd}, M_{Ed}, N·m", "17570, 17797", _listed((check.resistance, check.effect), 0)),
        ("FOSM: β", "11825.1 / 2614.3 = 4.52", _ratio(linear.mean, linear.std)),
        ("FORM: |u| step by step", "1.732, 4.429, 4.504, 4.505", _listed(distances, 3)),
        ("FORM: β", "4.505", w.format_fixed(first.beta, 4)),
        (f"Design point: {_NAMES}", "437.6, 26.2, 11146.8", _listed(random(first.design_point), 1)),
        (f"α of {_NAMES}, in our sign", "0.72, 0.17, −0.67", _listed(random(first.alpha), 4)),
        ("Elasticity to A_{s}, h, b, L", "1.40, the rest illegible", elasticities(beam.constants)),
        (f"Elasticity to the means of {_NAMES}", "1.92, 0.23, −1.15", of_each("mean")),
        ("Elasticity to their stds", "−0.52, −0.03, illegible", of_each("std")),
        ("Omission factors", "1.44, 1.014, 1.35", _listed(random(measures.omission), 3)),
        ("SORM: Breitung, Hohenbichler, Tvedt", "–", ", ".join(w.format_probability(p, 4) for p in formulas)),
        ("Level III: p_{f}, β", "1 × 10⁻⁵, 4.26", f"{w.format_probability(pf, 4)}, {beta_from_pf(pf):.3f}"),
        ("Mean / std of g", "11678.9 / 2630 = 4.44", _ratio(*cb.moments(beam))),
        ("β adopted at level III", "(4.26 + 4.44) / 2 = 4.35", w.format_fixed(beta_from_pf(pf), 3)),
        ("Full stress–strain curve: mean / std of g", "11791.7 / 2648.4 = 4.45", _ratio(*cb.moments(curved))),
        ("Full stress–strain curve: β", "4.45", w.format_fixed(beta_from_pf(cb.exact_pf(curved)), 3)),
        ("Second design point: β, f_{c}", "–", f"{other.beta:.4f}, {other.design_point['fc']:.1f}"),
    ]
    return w.StaticTable.beside_source(rows)
