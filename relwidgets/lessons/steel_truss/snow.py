"""The truss lesson's tab on the snow: a record, its fits, and what their tails do to β."""

from dataclasses import replace
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import Comparison, Fit, compare, maximum_of
from relwidgets.engineering import steel_truss as st
from relwidgets.solvers import PBox

from . import state as case

_SNOW_AXIS = "snow load, kg/m²"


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
    return f"The snow in use: mean {law.mean:.0f}, and {maximum_of(law, s.years).mean:.0f} in a life"


def _under_each_law(s: w.State) -> list[tuple[str, float, float]]:
    results = {}
    for source, title in case.SNOW_SOURCES.items():
        try:
            results[title] = st.reliability(replace(s(case.roof), snow=s(case.snow_law, source)), age=s.age)
        except rw.InputError:  # such as a lognormal fit to a record with a snowless year; a note says so
            continue
    worst, best = st.reliability_bounds(s(case.roof), s(_box), age=s.age)
    results |= {"P-box, upper edge": worst, "P-box, lower edge": best}
    return [(title, r.roof.snow.isf(1e-4), r.beta) for title, r in results.items()]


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
        caption="synthetic ones, drawn from a Gumbel distribution that was fitted near Vologda.",
        sets=_use_record,
    )
    unit = w.Choice("record_unit", "The record's unit", list(case.KG_PER_UNIT))
    return [
        w.Row(
            w.fit_plot(
                _shown_fit, "density", color="variable", title=_record_title, x=_SNOW_AXIS, height=215
            ),
            w.Plot(_draw_maxima, title=_maxima_title, x=_SNOW_AXIS, y=w.Axis("F(x)", 0, 1), height=215),
        ),
        w.Row(
            w.Column(record, unit, w.Note(_about_record)),
            w.Column(
                w.Table(
                    lambda s: s.slow(_under_each_law) or [],
                    columns=("Snow", "Once in 10,000 years", "β"),
                    title="The tail decides the truss's β",
                    formats={"Once in 10,000 years": lambda load: f"{load:.0f} kg/m²", "β": w.format_fixed},
                ),
                w.Slider("snow_doubt", "P-box: snow ±", 10, 0, 40, step=1, unit="%", limits=(0, 90)),
            ),
        ),
        w.comparison_table(lambda s: s.slow(_comparison), title="Distributions fitted to the record, by AIC"),
    ]
