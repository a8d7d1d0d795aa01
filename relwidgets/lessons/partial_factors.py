"""The lesson on sensitivity factors against the load ratio χ, and on adjustable partial factors."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import widgets as w
from ..engineering import partial_factors as pf
from ..model.arrays import Array, Values
from ..model.distribution import Distribution
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.text import format_fixed
from ..solvers.form import FormResult, form
from ..widgets.variables import law_from

__all__ = ["comparison", "dashboard"]

_CHI = np.round(np.linspace(0, 1, 41), 3)
_CHI_AXIS = w.Axis("load ratio χ", 0, 1)
_ROLES = ("resistance", "permanent", "variable")
_SYMBOLS = ("α_{R}", "α_{G}", "α_{Q}")
_ADJUSTED = (*_SYMBOLS, "R_{d}", "γ_{M}", "G_{d}, γ_{G}", "Q_{d}, γ_{Q}", "β achieved")
_COLORS = {"θR": "resistance", "a": "resistance", "fy": "resistance", "θE": "muted", "G": "permanent"}
_SET_LOOKS = {
    "EN 1990": ("muted", "solid"),
    "conservative": ("accent", "solid"),
    "fits": ("accent", "dashed"),
}


def _laws(s: w.State) -> dict[str, Distribution]:
    return {name: s(law_from, name, "cov") for name in ("θR", "a", "fy", "θE", "G", "θq", "Q")}


def _factors(s: w.State) -> pf.Factors:
    return pf.Factors(s.gamma_m, s.gamma_g, s.gamma_q)


def _by_factors(s: w.State) -> bool:
    return s.sizing == "factors"


def _member_at(s: w.State, chi: Values) -> Problem:
    size = (
        pf.size_from_factors(chi, s(_factors))
        if s(_by_factors)
        else pf.size_for_target(s(_laws), chi, s.target)
    )
    if np.isnan(size).any():
        raise InputError(
            f"No size of member reaches β = {s.target:g}. Lower the target, or the CoVs of a and θR."
        )
    return pf.member(s(_laws), chi, size)


def _member(s: w.State) -> Problem:
    return _member_at(s, s.chi)


def _curves(s: w.State) -> FormResult:
    return form(_member_at(s, _CHI))


def _alpha_curves(s: w.State) -> pf.Alphas:
    return pf.grouped_alphas(s(_curves))


def _alphas_now(s: w.State) -> pf.Alphas:
    return pf.grouped_alphas(s(w.form_of, _member))


def _band(s: w.State) -> tuple[pf.Alphas, pf.Alphas]:
    if s(_by_factors):
        return pf.alpha_band(s.load, s.years, _CHI, factors=s(_factors))
    return pf.alpha_band(s.load, s.years, _CHI, beta=s.target)


def _alpha_backdrop(s: w.State) -> list[w.Layer]:
    """All that stays put while χ moves."""
    band = s.slow(_band, stale="keep") if s.show_band else None
    fresh = band is not None and s.slow(_band, stale="drop") is not None
    low, high = band or (np.full((3, _CHI.size), np.nan),) * 2
    fits = pf.fitted_alphas(_CHI) if s.show_fits else []
    conservative: Any = np.repeat(pf.CONSERVATIVE, 2).reshape(3, 2) if s.show_conservative else []
    curves = zip(s(_alpha_curves), _ROLES, _SYMBOLS, strict=True)
    return [
        w.Band(
            _CHI,
            low,
            high,
            color=_ROLES,
            opacity=0.15 if fresh else 0.05,
            label="tables' ranges" * s.show_band,
        ),
        *(w.Line(_CHI, alpha, color=role, label=symbol, width=3) for alpha, role, symbol in curves),
        _reference(_CHI, fits, "dashed", "article's fits"),
        _reference([0, 1], conservative, "dotted", "conservative"),
    ]


def _reference(chi: Values, alphas: Any, style: str, label: str) -> w.Line:
    shown = len(alphas) > 0
    return w.Line(
        chi if shown else [], alphas, color=_ROLES, style=style, width=1.6, label=label * shown, pin=False
    )


def _draw_alphas(s: w.State) -> list[w.Layer]:
    return [
        *s(_alpha_backdrop),
        w.Rule(x=s.chi, style="solid", width=1),
        w.Points(s.chi, s(_alphas_now), color=_ROLES),
    ]


def _alpha_title(s: w.State) -> str:
    return ",  ".join(f"{name} = {format_fixed(a)}" for name, a in zip(_SYMBOLS, s(_alphas_now), strict=True))


def _target_line(s: w.State) -> w.Rule:
    return w.Rule(y=s.target, color="failure", label="target")


def _draw_beta(s: w.State) -> list[w.Layer]:
    return [
        _target_line(s),
        w.Room(y=[s.target - 0.8, s.target + 0.8]),  # keeps a flat curve from being magnified
        w.Line(_CHI, s(_curves).beta, color="accent", label="β by FORM", width=3),
        w.Points(s.chi, s(w.form_of, _member).beta, color="accent"),
    ]


def _alpha_sets(chi: Values) -> dict[str, pf.Alphas]:
    return {"EN 1990": pf.EN_1990, "conservative": pf.CONSERVATIVE, "fits": pf.fitted_alphas(chi)}


def _achieved(s: w.State) -> dict[str, Array]:
    sets = _alpha_sets(_CHI).items()
    return {name: pf.achieved_beta(s(_laws), _CHI, alphas, s.target, s.load_law) for name, alphas in sets}


def _draw_achieved(s: w.State) -> list[w.Layer]:
    lines = [
        w.Line(_CHI, beta, color=_SET_LOOKS[name][0], style=_SET_LOOKS[name][1], label=name)
        for name, beta in s(_achieved).items()
    ]
    return [_target_line(s), w.Rule(x=s.chi, style="solid", width=1), *lines]


def _adjusted(s: w.State) -> dict[str, list[Any]]:
    rows = []
    for name, alphas in (_alpha_sets(s.chi) | {"FORM's own": s(_alphas_now)}).items():
        design = pf.design_values(s(_laws), alphas, s.target, s.load_law)
        achieved = pf.achieved_beta(s(_laws), s.chi, alphas, s.target, s.load_law)
        rows.append((name, *alphas, design.R, *design.factors, achieved))
    return dict(zip(("Set of α", *_ADJUSTED), map(list, zip(*rows, strict=True)), strict=True))


def _calibrated(s: w.State) -> dict[str, Any]:
    factors = pf.calibrate(s(_laws), s.target, (s.chi_low, s.chi_high), gamma_m=s.gamma_m)
    return {"gamma_g": round(factors.G, 3), "gamma_q": round(factors.Q, 3), "sizing": "factors"}


def _code_beta(s: w.State) -> Array:
    return form(pf.member(s(_laws), _CHI, pf.size_from_factors(_CHI))).beta


def _draw_calibration(s: w.State) -> list[w.Layer]:
    return [
        w.Band(
            [s.chi_low, s.chi_high], -50, 50, color="muted", opacity=0.12, label="range to fit", fit=False
        ),
        w.Line(_CHI, s(_code_beta), color="muted", width=1.8, label="with 1.0, 1.35, 1.5"),
        *s(_draw_beta),
    ]


def _calibration_title(s: w.State) -> str:
    if not s(_by_factors):
        return "Sized for the target at every χ"
    return "With γ_{{M}} = {:g}, γ_{{G}} = {:g}, γ_{{Q}} = {:g}".format(*s(_factors))


def _draw_skewness(s: w.State) -> list[w.Layer]:
    laws = s(_laws)
    cov = np.linspace(0, 1.5, 61)
    looks = (("muted", "solid"), ("variable", "solid"), ("accent", "dashed"), ("resistance", "solid"))
    curves = zip(pf.skewness_curves(cov).items(), looks, strict=True)
    shown = {name: laws[name] for name in ("fy", "θq", "Q")}
    at = [law.cov for law in shown.values()], [law.skewness for law in shown.values()]
    return [
        *(
            w.Line(cov, y, color=color, style=style, label=name, fit=False, pin=False)
            for (name, y), (color, style) in curves
        ),
        w.Room(x=0.7, y=[-0.2, 2.4]),
        w.Points(*at, label="this member"),
        w.Labels(*at, list(shown), align="middle", dy=14),
        w.Points(
            s.sample_cov, s.sample_skewness, color="failure", marker="diamond", size=130, label="your sample"
        ),
    ]


def _tabulated(s: w.State) -> dict[str, Any]:
    """A new load brings its own models, and its period the target."""
    laws = pf.member_laws(s.load, s.years)
    values = {
        f"{name}.{field}": getattr(laws[name], field) for name in ("θq", "Q") for field in ("mean", "cov")
    }
    return values | _class_target(s)


def _class_target(s: w.State) -> dict[str, float]:
    return {"target": round(pf.class_target(s.consequence, s.years), 2)}


def _controls() -> list[w.Group]:
    laws = pf.member_laws()

    def variable(name: str, title: str, means: tuple[float, float], **options: Any) -> w.Variable:
        options = {"laws": (), "color": _COLORS.get(name, "variable")} | options
        return w.Variable(name, laws[name], title=title, means=means, **options)

    def factor(key: str, label: str, value: float, high: float) -> w.Slider:
        return w.Slider(key, label, value, 0.8, high, step=0.01, limits=(0.1, 10), visible=_by_factors)

    def periods(s: w.State) -> dict[int, str]:
        return {years: f"{years} year{'s' * (years > 1)}" for years in pf.PERIODS[s.load]}

    return [
        w.Group(
            "Loading",
            w.Slider("chi", "Load ratio χ", 0.5, 0, 1, step=0.01, limits=(0, 1)),
            w.Choice("load", "Variable load", {load: load.title() for load in pf.PERIODS}, sets=_tabulated),
            w.Choice("years", "Reference period", periods, sets=_tabulated),
        ),
        w.Group(
            "Design",
            w.Choice(
                "sizing", "Size the member", {"factors": "by partial factors", "target": "for the target β"}
            ),
            factor("gamma_m", "Resistance γ_{M}", 1.0, 1.5),
            factor("gamma_g", "Permanent γ_{G}", 1.35, 2),
            factor("gamma_q", "Variable γ_{Q}", 1.5, 3),
            w.Choice("consequence", "Reliability class", ["RC1", "RC2", "RC3"], "RC2", sets=_class_target),
            w.Slider("target", "Target β", 3.8, 2, 5.5, step=0.05, limits=(0, 8)),
        ),
        variable("Q", "Variable load Q", (0.1, 1.5), laws=("Gumbel", "Lognormal", "Gamma", "Normal")),
        variable("G", "Permanent load G", (0.8, 1.3), folded=True),
        variable("fy", "Yield strength f_{y}", (0.9, 1.4), folded=True),
        w.Group(
            "Section and model errors",
            variable("a", "Section property a", (0.9, 1.1)),
            variable("θR", "Resistance model θ_{R}", (0.8, 1.3)),
            variable("θq", "Variable load model θ_{q}", (0.5, 1.2)),
            variable("θE", "Load effect model θ_{E}", (0.8, 1.2), color=""),
            folded=True,
        ),
    ]


def _pages() -> dict[str, list[Any]]:
    return {
        "α against χ": [
            w.Row(
                w.Plot(
                    _draw_alphas, title=_alpha_title, x=_CHI_AXIS, y=w.Axis("α", -1, 1), height=400, weight=6
                ),
                w.Plot(_draw_beta, title="Reliability index", x=_CHI_AXIS, y="β", height=400),
            ),
            w.Row(
                w.Toggle("show_fits", "The article's fits", True),
                w.Toggle("show_conservative", "Its conservative values", True),
                w.Toggle("show_band", "The band of its tables' ranges", True),
            ),
        ],
        "Design point": [
            w.Row(
                w.densities(_member, colors=_COLORS, height=290),
                w.alpha_bars(_member, colors=_COLORS, height=290),
            ),
            w.design_table(_member),
        ],
        "Adjustable factors": [
            w.Choice("load_law", "Formula for Q_{d}", ["Gumbel", "Lognormal"]),
            w.Plot(
                _draw_achieved, title="β that each set of α really achieves", x=_CHI_AXIS, y="β", height=270
            ),
            w.Table(
                _adjusted,
                title=lambda s: f"Design values and partial factors at χ = {s.chi:g}",
                formats=dict.fromkeys(_ADJUSTED, format_fixed),
            ),
        ],
        "Calibration": [
            w.Row(
                w.Slider("chi_low", "Fit from χ", 0.3, 0, 0.65, step=0.01, limits=(0, 1)),
                w.Slider("chi_high", "to χ", 0.7, 0.35, 1, step=0.01, limits=(0, 1)),
                w.Button("Calibrate", _calibrated),
            ),
            w.Plot(_draw_calibration, title=_calibration_title, x=_CHI_AXIS, y="β", height=360),
            w.Note("Only the products γ_{M}·γ_{G} and γ_{M}·γ_{Q} matter, so calibration keeps your γ_{M}."),
        ],
        "Choice of law": [
            w.Row(
                w.Slider("sample_cov", "Your sample's CoV V", 0.3, 0, 1.2, limits=(0, 1.5)),
                w.Slider("sample_skewness", "Its skewness", 1.0, -0.5, 3, step=0.05),
            ),
            w.Plot(
                _draw_skewness, title="Skewness against CoV", x=w.Axis("CoV V", 0), y="skewness", height=360
            ),
            w.Note("A law suits a sample that lies near its line. Skewness from few values is rough."),
        ],
    }


def dashboard() -> w.Dashboard:
    return w.Dashboard(
        _controls(),
        w.Reliability(_member, "target"),
        w.Tabs(_pages()),
        python=lambda s: w.problem_code(s(_member)),
        name="partial-factors",
    )


def comparison() -> w.StaticTable:
    """The article's α beside ours, for snow over 50 years and the usual partial factors."""
    chi = np.array([0.3, 0.5, 0.8, 1.0])
    ours = pf.grouped_alphas(form(pf.member(pf.member_laws(), chi, pf.size_from_factors(chi))))
    fits, (lows, highs) = pf.fitted_alphas(chi), pf.alpha_band("snow", 50, chi)
    rows = []
    for i, symbol in enumerate(_SYMBOLS):
        for at, fit, own, low, high in zip(chi, fits[i], ours[i], lows[i], highs[i], strict=True):
            outside = round(max(low - fit, fit - high), 2)
            place = f"{outside:.2f} outside it" if outside > 0 else "in the band"
            rows.append((symbol, f"{at:g}", fit, pf.CONSERVATIVE[i], own, low, high, place))
    titles = (
        "Factor",
        "χ",
        "Article: fit",
        "Article: conservative",
        "Ours",
        "Our band, from",
        "to",
        "The fit lies",
    )
    return w.StaticTable(
        dict(zip(titles, zip(*rows, strict=True), strict=True)), dict.fromkeys(titles, format_fixed)
    )
