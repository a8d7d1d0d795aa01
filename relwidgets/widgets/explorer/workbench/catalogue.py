"""The tab that gives a variable a published distribution."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number
from relwidgets.engineering.catalogue import CATALOGUE
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.solving import marginal_of
from relwidgets.widgets.controls.buttons import Button
from relwidgets.widgets.controls.simple import Choice
from relwidgets.widgets.controls.slider import Slider
from relwidgets.widgets.controls.variable_table import fields
from relwidgets.widgets.controls.variable_table.fields import Settings, law_name
from relwidgets.widgets.layout import Column, Row
from relwidgets.widgets.plots import Band, Layer, Line, Plot, Rule
from relwidgets.widgets.runtime import Frame, Part, State, with_unit
from relwidgets.widgets.views.readouts import Message, Note
from relwidgets.widgets.views.tables import Table

from .inputs import handed_over, offer, variable_choice
from .problem import written_problem


class _Nominal(Slider):
    """None stands for the size of the variable itself."""

    def __init__(self) -> None:
        super().__init__("nominal", "Nominal value", 1, limits=(1e-12, math.inf))
        self.initial = None

    def checked(self, value: Any, s: State | None = None) -> Any:
        return None if value is None else super().checked(value)

    @property
    def value(self) -> float:
        return self.session.state(_nominal)

    def display(self, value: float | None, frame: Frame) -> None:
        super().display(self.value, frame)


def _nominal(s: State) -> float:
    if s.nominal is not None or s.model_variable is None:
        return s.nominal or 1.0
    name = s.model_variable
    entered = s(fields.in_use, name, None).keys() - s(fields.missing, name).keys()
    sizes = [s[f"{name}.{field}"] for field in entered & {"value", "mean", "characteristic"}]
    if not sizes and not s(fields.missing, name):  # given by native parameters
        with suppress(InputError):
            sizes = [marginal_of(s(written_problem), name).mean]
    return next((size for size in sizes if not isinstance(size, str) and size >= 1e-12), 1.0)


def _model_law(s: State) -> Distribution:
    return CATALOGUE[s.model].distribution(s(_nominal))


def _model_source(s: State) -> str:
    return f"{CATALOGUE[s.model].title}. Source: {CATALOGUE[s.model].source}."


def _model_offer(s: State) -> Message:
    unit = CATALOGUE[s.model].unit
    warning = [f"Its σ is in {unit}, so give the nominal value in {unit} too."] if unit else []
    return offer(s.model_variable, s(_model_law), [s(_model_source), *warning])


def _model_used(s: State) -> Settings:
    unit = CATALOGUE[s.model].unit
    settings = handed_over(s.model_variable, s(_model_law), s(_model_source))
    settings["nominal"] = s(_nominal)  # or a second press would apply the bias again
    return settings | ({f"{s.model_variable}.unit": unit} if unit else {})


def _span(ends: tuple[float, float]) -> str:
    return "\u00a0to\u00a0".join(dict.fromkeys(format_number(end, 3) for end in ends))


def _catalogue(s: State) -> dict[str, list[str]]:
    models = CATALOGUE.values()
    return {
        "Model": [model.title for model in models],
        "Distribution": [model.law.__name__ for model in models],
        "μ / nominal": [_span(model.mean) for model in models],
        "CoV V": [_span(model.cov) if model.cov else "" for model in models],
        "Std σ": [f"{_span(model.std)}\u00a0{model.unit}".strip() if model.std else "" for model in models],
    }


def _draw_model(s: State) -> list[Layer]:
    law = s(_model_law)
    x = law.from_u(np.linspace(-3.2, 3.2, 121))
    density = law.pdf(x)
    return [
        Band(x, 0, density, color="accent"),
        Line(x, density, color="accent", label=law_name(law)),
        Rule(x=s(_nominal), label="nominal value"),
    ]


def catalogue_tab(start: Settings) -> list[Part]:
    choices = Column(
        Choice("model", "Model", {key: model.title for key, model in CATALOGUE.items()}, "snow-50"),
        _Nominal(),
        Row(
            variable_choice("model_variable", "For the variable", start, sets=lambda s: {"nominal": None}),
            Button("Use this model", _model_used, quick=True),
        ),
        Note(_model_offer),
    )
    density = Plot(
        _draw_model,
        title="Density",
        x=lambda s: with_unit("value", CATALOGUE[s.model].unit),
        y="density",
        height=170,
    )
    table = Table(
        _catalogue,
        title="Published models; a pick takes the usual values within their ranges",
        highlight=lambda s: list(CATALOGUE).index(s.model),
        visible=lambda s: s["page.tab"] == "Catalogue",  # no result, so not in the other tabs' CSV
    )
    return [Row(choices, density), table]
