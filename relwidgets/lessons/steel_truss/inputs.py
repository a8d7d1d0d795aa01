"""The truss lesson's tabs on its two main variables: the snow and the steel."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import Comparison, Fit, compare, maximum_of
from relwidgets.engineering import steel_truss as st
from relwidgets.lessons.common import by_column
from relwidgets.solvers import PBox

from . import state as case

_SNOW_AXIS = "snow load, kg/m²"
_COVS = np.arange(3, 10) / 100


def _shown_fit(s: w.State) -> Fit:
    return s(case.record_fit, s.snow if s.snow in case.FITTED_LAWS else "Gumbel")


def _comparison(s: w.State) -> Comparison:
    return w.with_p_values(s, compare(s(case.record), case.FITTED_LAWS))


def _about_record(s: w.State) -> w.Message | None:
    compared = s.slow(_comparison)
    return w.Message("Mind the record.", compared.notes, "warn") if compared and compared.notes else None


def _box(s: w.State) -> PBox:
    law, doubt = s(case.snow), s.snow_doubt / 100
    return PBox(*(law.replace(mean=k * law.mean, std=k * law.std) for k in (1 - doubt, 1 + doubt)))


def _draw_maxima(s: w.State) -> list[w.Layer]:
    law, box = s(case.snow), s(_box)
    longest = maximum_of(law, s.years)
    x = np.linspace(law.ppf(0.001), max(longest.ppf(0.995), box.right.ppf(0.995)), 121)
    return [
        w.Band(x, *box.cdf(x), color="variable", label="p-box"),
        w.Line(x, law.cdf(x), color="variable", label="1 year"),
        w.Line(x, longest.cdf(x), color="variable", style="dashed", label=f"the life of {s.years} years"),
    ]


def _maxima_title(s: w.State) -> str:
    law = s(case.snow)
    return f"The law in use: mean {law.mean:.0f}, and {maximum_of(law, s.years).mean:.0f} in a life"


def _under_each_law(s: w.State) -> list[tuple[str, float, float]]:
    results = {}
    for source, title in case.SNOW_SOURCES.items():
        try:
            results[title] = st.reliability(replace(s(case.roof), snow=s(case.snow_law, source)), age=s.age)
        except rw.InputError:  # such as a lognormal law for a record with a snowless year; a note says so
            continue
    worst, best = st.reliability_bounds(s(case.roof), s(_box), age=s.age)
    results |= {"P-box, upper edge": worst, "P-box, lower edge": best}
    return [(title, r.roof.snow.isf(1e-4), r.beta) for title, r in results.items()]


def _tails_table(s: w.State) -> dict[str, list[Any]]:
    return by_column(("Snow", "Once in 10,000 years", "β"), s.slow(_under_each_law) or [])


def _use_record(s: w.State) -> dict[str, str]:
    return {"snow": "Gumbel"} if s.snow == "sliders" and not s(case.is_synthetic) else {}


def _record_title(s: w.State) -> str:
    return "A synthetic record" if s(case.is_synthetic) else "Your record"


def snow_tab() -> list[Any]:
    record = w.DataInput(
        "record",
        "Your station's annual maxima",
        case.synthetic_record(),
        columns=["Snow load"],
        caption="synthetic ones, drawn from the article's law. Its own record is not printed.",
        sets=_use_record,
    )
    return [
        w.Row(
            w.fit_plot(
                _shown_fit, "density", color="variable", title=_record_title, x=_SNOW_AXIS, height=215
            ),
            w.Plot(_draw_maxima, title=_maxima_title, x=_SNOW_AXIS, y=w.Axis("F(x)", 0, 1), height=215),
        ),
        w.Row(
            w.Column(record, w.Choice("record_unit", "The record's unit", case.UNITS), w.Note(_about_record)),
            w.Column(
                w.Table(
                    _tails_table,
                    title="The tail decides the truss's β",
                    formats={"Once in 10,000 years": lambda load: f"{load:.0f} kg/m²", "β": w.format_fixed},
                ),
                w.Slider("snow_doubt", "P-box: snow ±", 10, 0, 40, step=1, unit="%", limits=(0, 90)),
            ),
        ),
        w.comparison_table(lambda s: s.slow(_comparison), title="Laws fitted to the record, by AIC"),
    ]


def _grade(s: w.State, cov: Any) -> st.Grade:
    return st.grade(cov, characteristic=s.grade, stress=s.stress)


def _draw_strengths(s: w.State) -> list[w.Layer]:
    x = np.linspace(0.85, 1.4, 111) * s.grade
    family, own = _grade(s, _COVS[:, None]), _grade(s, s.strength_cov)
    return [
        w.Line(x, family.strength.cdf(x), color="muted", width=1.2, label="V = 0.03 to 0.09", pin=False),
        w.Line(x, own.strength.cdf(x), color="resistance", width=3, label=f"your V = {s.strength_cov:g}"),
        w.Rule(x=s.stress, color="failure", label="stress"),
        w.Points(s.grade, own.strength.cdf(s.grade), label="5 % fractile"),
    ]


def _draw_grade_beta(s: w.State) -> list[w.Layer]:
    covs = np.linspace(0.02, 0.12, 51)
    return [
        w.Line(covs, _grade(s, covs).beta, color="accent", width=3, label="β"),
        w.Points(s.strength_cov, _grade(s, s.strength_cov).beta, color="resistance", label="your V"),
    ]


def _grade_title(s: w.State) -> str:
    return f"β = {w.format_fixed(_grade(s, s.strength_cov).beta)} at V = {s.strength_cov:g}"


def _grade_table(s: w.State) -> dict[str, Any]:
    steel = _grade(s, _COVS)
    columns = zip(_COVS, steel.strength.mean, steel.beta, steel.pf, strict=True)
    return {"CoV V": ["Mean, MPa", "β", "p_{f}"]} | {
        f"{cov:g}": [w.format_fixed(mean), w.format_fixed(beta), w.format_probability(pf)]
        for cov, mean, beta, pf in columns
    }


def grade_tab() -> list[Any]:
    return [
        w.Row(
            w.Slider("grade", "Grade", 255, 235, 355, step=5, unit="MPa", limits=(10, 5000)),
            w.Slider("stress", "Fixed stress", 242, 200, 280, step=1, unit="MPa", limits=(0, 5000)),
        ),
        w.Row(
            w.Plot(
                _draw_strengths,
                title="One grade, many steels",
                x="yield strength f_{y}, MPa",
                y=w.Axis("F(x)", 0, 1),
                height=280,
                weight=6,
            ),
            w.Plot(_draw_grade_beta, title=_grade_title, x="CoV V", y="β", height=280),
        ),
        w.Table(_grade_table),
        w.Note("This is one bar, not the truss. It takes your CoV, and the mean that just meets the grade."),
    ]
