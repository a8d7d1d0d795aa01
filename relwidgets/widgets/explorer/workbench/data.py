"""The workbench's tabs that give a variable its law: from measurements, or from the catalogue."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number, parse_number
from relwidgets.data.fitting.fits import Comparison, Fit, compare, fit
from relwidgets.data.tables.reading import Column
from relwidgets.engineering.catalogue import CATALOGUE
from relwidgets.lessons.common import filled_curve
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.empirical import Empirical, checked_sample
from relwidgets.model.distributions.families import LAWS
from relwidgets.model.distributions.maximum import maximum_of
from relwidgets.widgets.controls.data_input import measurements
from relwidgets.widgets.runtime.markup import with_unit
from relwidgets.widgets.runtime.parts import Part
from relwidgets.widgets.views.fit_views import comparison_table, fit_plot, with_p_values

from .problem import names_of
from .variable import Settings, law_name, variable_settings

# Drawn once from a Gumbel law of mean 108 and std 30, which is one year of the steel tie's force.
_FORCES = (
    63.3, 114.2, 67.0, 140.3, 95.9, 99.9, 105.9, 84.7, 103.0, 85.2, 96.3, 96.0, 167.0, 85.1,
    58.5, 97.2, 90.8, 128.3, 115.6, 71.0, 63.0, 103.0, 147.2, 84.7, 73.1, 115.6, 102.8, 155.3,
    131.5, 113.7, 126.3, 50.6, 154.2, 91.2, 147.3, 92.4, 80.2, 79.6, 75.9, 108.6,
)  # fmt: skip
_COMPARED = ("Normal", "Lognormal", "Gumbel", "Gamma", "Weibull")
_FITS = {"best": "The lowest AIC"} | {name: name for name in LAWS} | {"Empirical": "Empirical (the sample)"}
_METHODS = {"mle": "maximum likelihood", "moments": "moments"}
_PERIODS = (10, 20, 50, 100, 1000)


def variable_choice(
    key: str, label: str, start: Settings, names: Callable[[w.State], list[str]] = names_of
) -> w.Choice:
    """A menu of the rows. It starts on the last one, which is most often a load."""
    return w.Choice(key, label, names, start["names"].rpartition(" ")[2])


def bound_boxes(key: str, placeholder: str, visible: Callable[[w.State], bool]) -> w.Row:
    return w.Row(
        w.TextBox(f"{key}_low", "Lower bound", placeholder=placeholder),
        w.TextBox(f"{key}_high", "Upper bound", placeholder=placeholder),
        visible=visible,
    )


def typed_bounds(s: w.State, key: str) -> list[float | None]:
    """Those in the `bound_boxes`; None for an empty one."""
    return [parse_number(text) if text.strip() else None for text in (s[f"{key}_low"], s[f"{key}_high"])]


def given_values(s: w.State) -> Column:
    return measurements(s, "data")


def _beta_bounds(s: w.State) -> tuple[float, float]:
    """Unless typed, they lie the data's range beyond the data, but not below 0 for positive values."""
    values = checked_sample(s.data[0])
    least, most = float(values.min()), float(values.max())
    below = max(2 * least - most, 0 if least > 0 else -math.inf)
    low, high = s(typed_bounds, "fit")
    return below if low is None else low, 2 * most - least if high is None else high


def _options(s: w.State) -> dict[str, Any]:
    return {"method": s.fit_method, "bounds": s(_beta_bounds) if s.fit_law == "Beta" else None}


def _comparison(s: w.State) -> Comparison:
    chosen = [s.fit_law] if s.fit_law in LAWS else []
    return compare(s(given_values), [*_COMPARED, *chosen], **s(_options))


def _tested(s: w.State) -> Comparison:
    return with_p_values(s, s(_comparison))


def _fit(s: w.State) -> Fit:
    if s.fit_law == "best":
        return s(_comparison).best
    if s.fit_law != "Empirical":
        return fit(s(given_values), s.fit_law, **s(_options))
    law = Empirical(s(given_values))
    note = "Beyond the smallest and the largest value, the empirical law's tails are an assumption."
    return Fit(law, "moments", np.sort(law.values), math.nan, math.nan, math.nan, (*law.doubts, note), 0)


def _place_of_fit(s: w.State) -> int | None:
    tested = s.slow(_tested)
    kinds = [type(each.distribution) for each in tested.fits] if tested else []
    kind = type(s(_fit).distribution)
    return kinds.index(kind) if kind in kinds else None


def _fitted_law(s: w.State) -> Distribution:
    return maximum_of(s(_fit).distribution, s.years)


def _fit_source(s: w.State) -> str:
    fitted = s(_fit)
    how = "" if s.fit_law == "Empirical" else f" by {_METHODS[fitted.method]}"
    return f"From {fitted.n:,} values{how}" + (f", as the maximum of {s.years:,}." if s.years > 1 else ".")


def _fit_offer(s: w.State) -> w.Message:
    law = s(_fitted_law)
    warning = ["The doubt about the data goes with it, until you settle it."] if law.doubts else []
    return _offer(s.fit_variable, law, [s(_fit_source), *warning], "warn" if warning else "")


def _offer(name: str | None, law: Distribution, details: list[str], tone: str = "") -> w.Message:
    moments = f"μ = {format_number(law.mean)}, σ = {format_number(law.std)}"
    moments += f", V = {format_number(law.cov, 3)}" if law.mean else ""
    return w.Message(f"For {name or 'a variable'}: {law_name(law)}, {moments}.", [" ".join(details)], tone)


def _used(name: str | None, law: Distribution, source: str) -> Settings:
    if name is None:
        raise InputError("There is no variable to take this law. Type a limit state first.")
    return variable_settings(name, law, source)


def _fit_notes(s: w.State) -> w.Message:
    tested = s.slow(_tested, stale="drop")
    if tested is None:
        return w.Message("Comparing the laws…", tone="wait")
    best, *remarks = tested._summary()
    # The doubts stand at the input, beside the means to settle them.
    notes = [note for note in dict.fromkeys([*remarks, *s(_fit).notes]) if not isinstance(note, Doubt)]
    return w.Message(f"{best}.", [" ".join(notes)], "warn" if notes else "")


def _return_values(s: w.State) -> dict[str, Any]:
    periods = sorted({*_PERIODS, s.years} - {1})
    return {
        "Once in": [f"{period:,} years" for period in periods],
        "Value": s(_fit).return_value(np.array(periods)),
    }


def data_page(start: Settings) -> list[Part]:
    caption = "made-up annual maxima of the steel tie's force N, in kN."
    use = w.Button(
        "Use this law", lambda s: _used(s.fit_variable, s(_fitted_law), s(_fit_source)), quick=True
    )
    choices = w.Column(
        w.Choice("fit_law", "Law", _FITS),
        bound_boxes("fit", "automatic", lambda s: s.fit_law == "Beta"),
        w.Choice("fit_method", "Fit by", _METHODS),
        w.Slider("years", "Maximum over n years", 1, 1, 100, limits=(1, 100_000), whole=True),
        w.Row(variable_choice("fit_variable", "For the variable", start), use),
        w.Note(_fit_offer),
    )
    return [
        w.Row(w.DataInput("data", "Measurements", [_FORCES], caption=caption), choices),
        w.Row(*(fit_plot(_fit, kind, height=220) for kind in ("density", "distribution", "probability"))),
        w.Note(_fit_notes),
        comparison_table(lambda s: s.slow(_tested), highlight=_place_of_fit),
        w.Table(_return_values, title="Return values, if the data are annual maxima"),
    ]


def _model_law(s: w.State) -> Distribution:
    return CATALOGUE[s.model].distribution(s.nominal)


def _model_source(s: w.State) -> str:
    return f"{CATALOGUE[s.model].title}. Source: {CATALOGUE[s.model].source}."


def _model_offer(s: w.State) -> w.Message:
    unit = CATALOGUE[s.model].unit
    warning = [f"Its σ is in {unit}, so give the nominal value in {unit} too."] if unit else []
    return _offer(s.model_variable, s(_model_law), [s(_model_source), *warning])


def _model_used(s: w.State) -> Settings:
    unit = CATALOGUE[s.model].unit
    settings = _used(s.model_variable, s(_model_law), s(_model_source))
    return settings | ({f"{s.model_variable}.unit": unit} if unit else {})


def _span(ends: tuple[float, float]) -> str:
    return "\u00a0to\u00a0".join(dict.fromkeys(format_number(end, 3) for end in ends))


def _catalogue(s: w.State) -> dict[str, list[str]]:
    models = CATALOGUE.values()
    return {
        "Model": [model.title for model in models],
        "Law": [model.law.__name__ for model in models],
        "μ / nominal": [_span(model.mean) for model in models],
        "CoV V": [_span(model.cov) if model.cov else "" for model in models],
        "Std σ": [f"{_span(model.std)}\u00a0{model.unit}".strip() if model.std else "" for model in models],
    }


def _draw_model(s: w.State) -> list[w.Layer]:
    law = s(_model_law)
    x = law.from_u(np.linspace(-3.2, 3.2, 121))
    return [
        *filled_curve(x, law.pdf(x), color="accent", label=law_name(law)),
        w.Rule(x=s.nominal, label="nominal value"),
    ]


def catalogue_page(start: Settings) -> list[Part]:
    choices = w.Column(
        w.Choice("model", "Model", {key: model.title for key, model in CATALOGUE.items()}, "snow-50"),
        w.Slider("nominal", "Nominal value", 1, limits=(1e-12, math.inf)),
        w.Row(
            variable_choice("model_variable", "For the variable", start),
            w.Button("Use this model", _model_used, quick=True),
        ),
        w.Note(_model_offer),
    )
    density = w.Plot(
        _draw_model,
        title="Density",
        x=lambda s: with_unit("value", CATALOGUE[s.model].unit),
        y="density",
        height=170,
    )
    table = w.Table(
        _catalogue,
        title="Published models; a pick takes the usual values within their ranges",
        highlight=lambda s: list(CATALOGUE).index(s.model),
        visible=lambda s: s["page.tab"] == "Catalogue",  # no result, so not in the other tabs' CSV
    )
    return [w.Row(choices, density), table]
