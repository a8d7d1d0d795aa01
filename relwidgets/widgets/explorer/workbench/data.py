"""The tab that fits a variable's distribution to measurements."""

import math
from typing import Any

import numpy as np

from relwidgets._common.errors import InputError
from relwidgets.data import Comparison, Fit, compare, fit
from relwidgets.data.fitting.estimators import FITTED, METHODS
from relwidgets.data.fitting.fits import USUAL_LAWS
from relwidgets.data.fitting.results import findings, size_of
from relwidgets.data.tables.reading import NumericColumn
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.empirical import Empirical, checked_sample
from relwidgets.model.distributions.maximum import maximum_of
from relwidgets.model.distributions.sample_doubts import CONFIRM
from relwidgets.widgets.controls.buttons import Button
from relwidgets.widgets.controls.data_censored import CensoredInput
from relwidgets.widgets.controls.data_doubts import measurements_of, run_outs_of
from relwidgets.widgets.controls.simple import Choice
from relwidgets.widgets.controls.slider import Slider
from relwidgets.widgets.layout import Column, Row
from relwidgets.widgets.runtime import Part, State
from relwidgets.widgets.views.fit_views import comparison_table, fit_plot, with_p_values
from relwidgets.widgets.views.readouts import Message, Note
from relwidgets.widgets.views.tables import Table

from .inputs import bound_boxes, handed_over, offer, typed_bounds, variable_choice
from .variable import Settings

# Drawn once from a Gumbel distribution of mean 108 and std 30, which is one year of the steel tie's force.
_FORCES = (
    63.3, 114.2, 67.0, 140.3, 95.9, 99.9, 105.9, 84.7, 103.0, 85.2, 96.3, 96.0, 167.0, 85.1,
    58.5, 97.2, 90.8, 128.3, 115.6, 71.0, 63.0, 103.0, 147.2, 84.7, 73.1, 115.6, 102.8, 155.3,
    131.5, 113.7, 126.3, 50.6, 154.2, 91.2, 147.3, 92.4, 80.2, 79.6, 75.9, 108.6,
)  # fmt: skip
_FITS = {"best": "The lowest AIC"} | {name: name for name in FITTED} | {"Empirical": "Empirical (the sample)"}
_COMPARED = {"usual": "the five usual ones", "extremes": "also Frechet, GumbelMin and GEV"}
_PERIODS = (10, 20, 50, 100, 1000)


def given_values(s: State) -> NumericColumn:
    """For a use of the sample itself, which would take run-outs for failures."""
    if s(run_outs_of, "data").any():
        raise InputError(
            "The data have run-outs, which the sample itself would count as broken. "
            "Fit a distribution to them by maximum likelihood, on the Data tab."
        )
    return s(measurements_of, "data")


def _beta_bounds(s: State) -> tuple[float, float]:
    """Unless typed, they lie the data's range beyond the data, but not below 0 for positive values."""
    values = checked_sample(s.data[0])
    least, most = float(values.min()), float(values.max())
    below = max(2 * least - most, 0 if least > 0 else -math.inf)
    low, high = s(typed_bounds, "fit")
    return below if low is None else low, 2 * most - least if high is None else high


def _options(s: State) -> dict[str, Any]:
    bounds = s(_beta_bounds) if s.fit_law == "Beta" else None
    return {"method": s.fit_method, "bounds": bounds, "censored": s(run_outs_of, "data")}


def _comparison(s: State) -> Comparison:
    laws = [*USUAL_LAWS, s.fit_law] if s.fit_law in FITTED else USUAL_LAWS
    return compare(s(measurements_of, "data"), laws, extremes=s.fit_among == "extremes", **s(_options))


def _tested(s: State) -> Comparison:
    return with_p_values(s, s(_comparison))


def _fit(s: State) -> Fit:
    if s.fit_law == "best":
        return s(_comparison).best
    if s.fit_law != "Empirical":
        return fit(s(measurements_of, "data"), s.fit_law, **s(_options))
    law = Empirical(s(given_values))
    note = "Beyond the smallest and the largest value, the empirical distribution's tails are an assumption."
    return Fit(law, "moments", np.sort(law.values), math.nan, math.nan, math.nan, (*law.doubts, note), 0)


def _place_of_fit(s: State) -> int | None:
    tested = s.slow(_tested)
    kinds = [type(each.distribution) for each in tested.fits] if tested else []
    kind = type(s(_fit).distribution)
    return kinds.index(kind) if kind in kinds else None


def _fitted_law(s: State) -> Distribution:
    return maximum_of(s(_fit).distribution, s.years)


def _fit_source(s: State) -> str:
    fitted = s(_fit)
    how = "" if s.fit_law == "Empirical" else f" by {METHODS[fitted.method]}"
    return f"From {size_of(fitted)}{how}" + (f", as the maximum of {s.years:,}." if s.years > 1 else ".")


def _unconfirmed(note: str) -> str:
    """A doubt about a fit is confirmed at the variable that takes it, not here."""
    return note.removesuffix(CONFIRM).strip()


def _fit_offer(s: State) -> Message:
    law = s(_fitted_law)
    of_data = s(measurements_of, "data").notes
    warning = [_unconfirmed(doubt) for doubt in law.doubts if doubt not in of_data]
    if law.doubts:
        warning.append(f"The doubt {'' if warning else 'about the data '}goes with it, until you settle it.")
    return offer(s.fit_variable, law, [s(_fit_source), *warning], "warn" if warning else "")


def _fit_notes(s: State) -> Message:
    tested = s.slow(_tested, stale="drop")
    if tested is None:
        return Message("Comparing the distributions…", tone="wait")
    best, *remarks = findings(tested)
    # The doubts stand above: those about the data at the input, and those about the fit in the offer.
    above = s(_fit).distribution.doubts
    notes = [_unconfirmed(note) for note in dict.fromkeys([*remarks, *s(_fit).notes]) if note not in above]
    return Message(f"{best}.", [" ".join(notes)], "warn" if notes else "")


def _return_values(s: State) -> dict[str, Any]:
    periods = sorted({*_PERIODS, s.years} - {1})
    return {
        "Once in": [f"{period:,} years" for period in periods],
        "Value": s(_fit).return_value(np.array(periods)),
    }


def data_tab(start: Settings) -> list[Part]:
    caption = "made-up annual maxima of the steel tie's force N, in kN."
    caption += " Write a specimen that did not break as >200."
    use = Button(
        "Use this distribution",
        lambda s: handed_over(s.fit_variable, s(_fitted_law), s(_fit_source)),
        quick=True,
    )
    choices = Column(
        Choice("fit_law", "Distribution", _FITS),
        bound_boxes("fit", "automatic", lambda s: s.fit_law == "Beta"),
        Choice("fit_among", "Compare", _COMPARED),
        Choice("fit_method", "Fit by", METHODS),
        Slider("years", "Maximum over n years", 1, 1, 100, limits=(1, 100_000), whole=True),
        Row(variable_choice("fit_variable", "For the variable", start), use),
        Note(_fit_offer),
    )
    return [
        Row(CensoredInput("data", "Measurements", _FORCES, caption=caption), choices),
        Row(*(fit_plot(_fit, kind, height=220) for kind in ("density", "distribution", "probability"))),
        Note(_fit_notes),
        comparison_table(lambda s: s.slow(_tested), highlight=_place_of_fit),
        Table(_return_values, title="Return values, if the data are annual maxima"),
    ]
