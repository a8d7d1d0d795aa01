"""The column-loss lesson's floor, in either mode: its controls, its headline, its margin and its risk."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets._common.arrays import Array
from relwidgets._common.doubt import doubts_among
from relwidgets._common.formats import format_fixed, format_probability
from relwidgets.engineering import column_loss as cl
from relwidgets.engineering.probability import beta_from_pf
from relwidgets.model.distributions.families import Lognormal, Normal
from relwidgets.model.problem import Problem
from relwidgets.widgets.views.target import target_metric

from .error import doubts_in_use

PF = "P(C|DH)"
_FLOORS = {"precast": "precast, with ties", "monolithic": "monolithic flat slab"}
_MODES = {"teaching": "our teaching model", "reported": "the reported moments"}
_ERROR_LAWS = {"Lognormal": Lognormal, "Normal": Normal}
_STEEL_KEYS = {"precast": "tie_steel", "monolithic": "slab_steel"}
_STEEL_RANGES = {"precast": (1000, 5000), "monolithic": (100, 500)}
_RESOLVED = 1e-8  # the integration is not trusted below this
_HAZARDS = np.geomspace(1e-8, 1e-2, 121)
_PF_AXIS = w.Axis(PF, high=1.5, log=True)


def _teaching(s: w.State) -> bool:
    return s.mode == "teaching"


def _bare_floor(s: w.State) -> cl.Floor:
    """All but the steel."""
    law = _ERROR_LAWS[s.error_law](s.error_mean, cov=s.error_cov).with_doubts(*s(doubts_in_use))
    return cl.floor(s.floor, span=s.span, deflection=s.deflection, model_error=law)


def teaching_floor(s: w.State) -> cl.Floor:
    return replace(s(_bare_floor), steel=s[_STEEL_KEYS[s.floor]])


def problem(s: w.State) -> Problem:
    if s(_teaching):
        return s(teaching_floor).problem
    return cl.reported_problem(s.floor, correlation=s.correlation)


def margin(s: w.State) -> cl.FloorMargin:
    if s(_teaching):
        return s(teaching_floor).margin()
    return cl.reported_margin(s.floor, correlation=s.correlation)


def _is_resolved(s: w.State) -> bool:
    return not s(_teaching) or s(margin).pf >= _RESOLVED


def _chance(p: float) -> str:
    """Rounded first, so that a hair below 0.01 reads as 0.01 does."""
    return format_probability(float(f"{p:.2g}") if p < 0.01 else p)


def _pf_text(s: w.State) -> str:
    return _chance(s(margin).pf) if s(_is_resolved) else "< 10⁻⁸"


def _allowed(s: w.State) -> float:
    return cl.allowed_probability(s.hazard, target=s.target, damage=s.damage)


def _beta_text(beta: float) -> str:
    most = beta_from_pf(_RESOLVED)
    return (
        format_fixed(beta)
        if abs(beta) <= most
        else f"{'<>'[beta > 0]} {format_fixed(math.copysign(most, beta))}"
    )


def _is_met(pf: float, allowed: float) -> bool:
    return pf <= allowed * (1 + 1e-9)


def _is_flattered(s: w.State) -> bool:
    """Whether meeting the target would rest on a model outside its range, or on an unexplained ρ."""
    if s(_teaching):
        return bool(s(margin).notes)
    return not _is_met(cl.reported_margin(s.floor).pf, s(_allowed))


def _target(s: w.State) -> w.Metric:
    result, allowed = s(margin), s(_allowed)
    wanted = beta_from_pf(allowed) if allowed < 1 else -math.inf
    met = _is_met(result.pf, allowed)
    # The target is a probability, so the rounding of β must not let a larger one through.
    beta = max(result.beta, wanted) if met else min(result.beta, wanted - 0.011)
    doubtful = doubts_among(result.notes) or (met and s(_is_flattered))
    # Neither mode is checked against a real floor, as the verdict says, so meeting the target is never green.
    metric = target_metric(beta, wanted, standing="doubtful" if doubtful else "pending")
    return replace(metric, caption=f"the allowed {PF} is {_chance(allowed)}")


def metrics(s: w.State) -> list[w.Metric]:
    result, text = s(margin), s(_pf_text)
    return [
        w.Metric(PF, result.pf, f"chance of collapse, from {_MODES[s.mode]}", format=lambda _: text),
        w.Metric("β", result.beta, f"−Φ⁻¹ of {PF}", format=_beta_text if s(_teaching) else format_fixed),
        s(_target),
    ]


def verdict(s: w.State) -> w.Message:
    article = cl.REPORTED[s.floor]
    if s(_teaching):
        details = [
            *s(margin).notes,
            f"The article prints {article.pf:g}, from a resistance model that we do not have.",
            *s(_remarks),
            "The figure comes from numerical integration. The tab Simulation checks it.",
        ]
        return w.Message("Our teaching model, not for design.", details, "warn")
    details = [
        f"The article prints {article.pf:g}; its σ_{{g}} needs ρ = {article.implied_correlation:.3f}.",
        "The figure is exact for normal laws with the article's means and standard deviations.",
        "The article states no correlation, and we know of no cause for so close a one.",
    ]
    return w.Message("From the reported moments, taken as normal.", details, "warn")


def _remarks(s: w.State) -> list[str]:
    """The floor's notes, but for those that the verdict leads with."""
    return [note for note in s(teaching_floor).notes if note not in s(margin).notes][1:]


def _model_warning(s: w.State) -> str:
    """They must not wait behind the verdict's "more"."""
    return " ".join([*s(_remarks), *s(margin).notes[1:]]) if s(_teaching) else ""


def python(s: w.State) -> str:
    if s(_teaching):
        floor = s(teaching_floor)
        lines = [
            "floor = column_loss.floor(  # our teaching model",
            f"    {floor.kind!r},",
            f"    steel={floor.steel!r},  # {floor.steel_unit}",
            f"    span={floor.span!r},",
            f"    deflection={floor.deflection!r},",
            f"    model_error=rw.{floor.model_error!r},",
            ")",
            "margin, problem = floor.margin(), floor.problem",
        ]
    else:
        arguments = f"{s.floor!r}, correlation={s.correlation!r}"
        lines = [f"{name} = column_loss.reported_{name}({arguments})" for name in ("margin", "problem")]
    lines += [
        f"allowed = column_loss.allowed_probability({s.hazard!r}, target={s.target!r}, damage={s.damage!r})",
        'print(f"P(C|DH) = {margin.pf:.4g}, allowed {allowed:.4g}")',
        "print(rw.monte_carlo(problem, 10**6, seed=1))",
    ]
    return "\n".join(
        ["import relwidgets as rw", "from relwidgets.engineering import column_loss", "", *lines, ""]
    )


def _visible_part(x: Array, density: Array) -> tuple[Array, Array]:
    """Without the far tails, which would only stretch the axis."""
    first, *_, last = np.flatnonzero(density > 1e-3 * density.max()).repeat(2)
    return x[first : last + 1], density[first : last + 1]


def _draw_densities(s: w.State) -> list[w.Layer]:
    result = s(margin)
    r, e = (_visible_part(part.x, part.density) for part in (result.resistance, result.load))
    return [
        w.Room(x=r[0][[0, -1]], y=min(r[1].max(), 3 * e[1].max())),  # a spike would flatten the load
        w.Band(r[0], 0, r[1], color="resistance", opacity=0.15, fit=False),
        w.Band(e[0], 0, e[1], color="variable", opacity=0.15),
        w.Line(*r, color="resistance", label="resistance", fit=False),
        w.Line(*e, color="variable", label="load"),
    ]


def margin_layers(s: w.State) -> list[w.Layer]:
    x, density = _visible_part(*s(margin).margin[:2])
    failing = np.minimum(x, 0)
    return [
        w.Band(failing, 0, np.interp(failing, x, density), color="failure", opacity=0.45, label="collapse"),
        w.Rule(x=0, color="failure", style="solid", width=1),
        w.Line(x, density, color="accent", label="margin g"),
    ]


def _printed_margin(s: w.State) -> w.Line:
    law = cl.REPORTED[s.floor].margin
    x = law.from_u(np.linspace(-3.7, 3.7, 100))
    return w.Line(x, law.pdf(x), color="muted", style="dashed", width=1.6, label="printed μ and σ", pin=False)


def _moments(s: w.State) -> dict[str, list[str]]:
    ours, article = s(margin), cl.REPORTED[s.floor]
    columns = {"μ ± σ in kPa": [f"From {_MODES[s.mode]}", "Printed in the article"]}
    for part in ("resistance", "load", "margin"):
        laws = getattr(ours, part), getattr(article, part)
        columns[part.title()] = [f"{format_fixed(law.mean)} ± {format_fixed(law.std)}" for law in laws]
    return columns | {
        "μ/σ of the margin": [format_fixed(ours.moment_beta), format_fixed(article.beta)],
        PF: [s(_pf_text), f"{article.pf:g}"],
    }


def margin_page() -> list[Any]:
    density = w.Axis("density, 1/kPa", 0)
    return [
        w.Row(
            w.Plot(_draw_densities, title="Resistance and load", x="kPa", y=density, height=345),
            w.Plot(
                lambda s: [*s(margin_layers), s(_printed_margin)],
                title="Their difference",
                x="margin g, kPa",
                y=density,
                height=345,
            ),
        ),
        w.Table(_moments),
        w.Note(_model_warning),
    ]


def _drawn_pf(s: w.State) -> float:
    return s(margin).pf if s(_is_resolved) else math.nan


def _draw_allowed(s: w.State) -> list[w.Layer]:
    limit = cl.allowed_probability(_HAZARDS, target=s.target, damage=s.damage)
    return [
        w.Room(y=1e-4),
        w.Band(_HAZARDS, limit, 1.5, color="failure", opacity=0.1, fit=False),
        w.Line(_HAZARDS, limit, color="failure", style="dashed", width=2, label="allowed", fit=False),
        w.Points(s.hazard, s(_drawn_pf), color="accent", size=130, label="this floor"),
        w.Points(s.hazard, cl.REPORTED[s.floor].pf, color="muted", marker="diamond", label="as printed"),
    ]


def _pf_curve(s: w.State) -> tuple[str, Array, list[float]]:
    """Against the steel, or against ρ where the article's moments leave nothing else to vary."""
    if s(_teaching):
        x = np.linspace(*_STEEL_RANGES[s.floor], 33)
        margins = (replace(s(_bare_floor), steel=steel).margin() for steel in x)
    else:
        x = np.sin(np.linspace(0, math.asin(0.99), 33))
        margins = (cl.reported_margin(s.floor, correlation=rho) for rho in x)
    pfs = []
    for result in margins:
        pfs.append(result.pf if result.pf >= _RESOLVED else math.nan)
        s.progress(len(pfs) / len(x))
    return s(_lever)[0], x, pfs


def _lever(s: w.State) -> tuple[str, str]:
    """The axis's label, and the key of the control along it."""
    if s(_teaching):
        return f"steel, {cl.floor(s.floor).steel_unit}", _STEEL_KEYS[s.floor]
    return "correlation ρ", "correlation"


def _draw_pf_curve(s: w.State) -> list[w.Layer]:
    (label, key), curve = s(_lever), s.slow(_pf_curve)
    x, pfs = curve[1:] if curve and curve[0] == label else ([], [])
    return [
        w.Room(x=_STEEL_RANGES[s.floor] if s(_teaching) else [0, 1], y=1e-4),
        w.Rule(y=s(_allowed), color="failure", width=2, label="allowed"),
        w.Line(x, pfs, color="accent", width=3, label=f"from {_MODES[s.mode]}", fit=False),
        w.Points(s[key], s(_drawn_pf), color="accent", size=130),
    ]


def _yearly_risk(s: w.State) -> dict[str, list[str]]:
    pf, bound = (s(margin).pf, "") if s(_is_resolved) else (_RESOLVED, "< ")
    collapse = cl.collapse_probability(pf, s.hazard, damage=s.damage)
    return {
        "": ["This floor"],
        PF: [s(_pf_text)],
        "× P(D|H)": [f"{s.damage:g}"],
        "× P(H), a year": [format_probability(s.hazard)],
        "= P(C), a year": [bound + format_probability(collapse)],
        "Target": [format_probability(s.target)],
    }


def risk_page() -> list[Any]:
    hazard = w.Axis("hazard P(H), a year", _HAZARDS[0], _HAZARDS[-1], log=True)
    return [
        w.Row(
            w.Plot(_draw_allowed, title="What the hazard allows", x=hazard, y=_PF_AXIS, height=380),
            w.Plot(
                _draw_pf_curve, title="What the floor gives", x=lambda s: s(_lever)[0], y=_PF_AXIS, height=380
            ),
        ),
        w.Table(_yearly_risk),
    ]


def _steel_needed(s: w.State) -> dict[str, float]:
    return {_STEEL_KEYS[s.floor]: math.ceil(s(_bare_floor).required_steel(s(_allowed)))}


def _printed_correlation(s: w.State) -> dict[str, float]:
    return {"correlation": round(cl.REPORTED[s.floor].implied_correlation, 3)}


def _steel(kind: str, label: str, step: float) -> w.Slider:
    floor = cl.floor(kind)
    return w.Slider(
        _STEEL_KEYS[kind],
        label,
        floor.steel,
        *_STEEL_RANGES[kind],
        step=step,
        unit=floor.steel_unit,
        limits=(1, 1e5),
        visible=lambda s: s.floor == kind,
    )


def controls() -> list[w.Group]:
    usual = cl.floor("precast")
    error = usual.model_error
    return [
        w.Group(
            "Floor",
            w.Choice(
                "floor", "Structure", _FLOORS, sets=lambda s: {"deflection": cl.floor(s.floor).deflection}
            ),
            w.Choice("mode", "Work from", _MODES),
        ),
        w.Group(
            "Our teaching model",
            _steel("precast", "Each tie", 20),
            _steel("monolithic", "Each layer", 2),
            w.Slider("span", "Span L", usual.span, 4, 9, step=0.05, unit="m", limits=(1, 30)),
            w.Slider(
                "deflection", "Ultimate δ", usual.deflection, 0.2, 2, step=0.01, unit="m", limits=(0.01, 30)
            ),
            w.Button("Find the steel that meets the target", _steel_needed),
            color="resistance",
            visible=_teaching,
        ),
        w.Group(
            "Model error θ_{R}",
            w.Choice("error_law", "Law", list(_ERROR_LAWS)),
            w.Slider("error_mean", "Mean b", error.mean, 0.8, 1.4, step=0.01, limits=(0.01, 100)),
            w.Slider("error_cov", "CoV V", error.cov, 0.05, 0.3, step=0.005, limits=(0.02, 1)),
            color="resistance",
            visible=_teaching,
        ),
        w.Group(
            "The reported moments",
            w.Slider(
                "correlation",
                "Correlation ρ of resistance and load",
                0,
                0,
                0.99,
                step=0.005,
                limits=(-0.999, 0.999),
            ),
            w.Button("Take the ρ that gives the printed σ", _printed_correlation, quick=True),
            color="accent",
            visible=lambda s: not s(_teaching),
        ),
        w.Group(
            "Risk in a year",
            w.Slider("hazard", "Hazard P(H)", 1e-5, 1e-7, 1e-3, log=True, step=0.05, limits=(1e-8, 1e-2)),
            w.Slider("damage", "Damage P(D|H)", 1, 0.05, 1, step=0.01, limits=(0, 1)),
            w.Slider("target", "Target P(C)", 1e-7, 1e-8, 1e-5, log=True, step=0.05, limits=(1e-10, 1e-2)),
            color="failure",
        ),
    ]
