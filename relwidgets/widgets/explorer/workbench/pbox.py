"""The workbench's tab on a variable whose distribution is known only within a band."""

import math
from functools import partial
from typing import Any

import numpy as np

from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_fixed, format_probability
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Exponential
from relwidgets.model.distributions.maximum import maximum_of
from relwidgets.solvers.assessment.pbox import PBox, PfBounds, pf_bounds
from relwidgets.widgets.controls.simple import Choice
from relwidgets.widgets.controls.slider import Slider
from relwidgets.widgets.layout import Column, Row
from relwidgets.widgets.plots import Axis, Band, Layer, Line, Plot
from relwidgets.widgets.runtime import Part, State, with_unit
from relwidgets.widgets.views.readouts import Message, Note
from relwidgets.widgets.views.reliability import ProblemOf
from relwidgets.widgets.views.tables import Table

from .data import given_values
from .inputs import bound_boxes, typed_bounds, variable_choice
from .names import random_names
from .problem import written_problem
from .variable import Settings

_KINDS = {"moments": "its mean and std are uncertain", "data": "only the Data tab's values are known"}


def _from_data(s: State) -> bool:
    return s.box_kind == "data"


def _around(law: Distribution, shift: float, stretch: float) -> PBox:
    """The envelope as the mean moves by ± `shift` std, and the std by ± the share `stretch`."""

    def corners(mean: float) -> PBox:
        if isinstance(law, Exponential):
            edge = Exponential(mean).with_doubts(*law.doubts)
            return PBox(edge, edge)
        return PBox(*(law.replace(mean=mean, std=law.std * (1 + side * stretch)) for side in (-1, 1)))

    return PBox(corners(law.mean - shift * law.std).left, corners(law.mean + shift * law.std).right)


def _box(s: State) -> PBox | Message:
    """The p-box, or why there is none."""
    law = s(written_problem).laws.get(s.box_variable)
    try:
        if s(_from_data):
            low, high = s(typed_bounds, "box")
            if low is None or high is None:  # guessed ones would make the result look safe
                raise InputError("Type the two bounds that the quantity physically cannot pass.")
            band = PBox.from_data(s(given_values), bounds=(low, high), confidence=s.box_confidence / 100)
            return PBox(maximum_of(band.left, s.years), maximum_of(band.right, s.years))
        if law is None or not law.std:
            raise InputError("The variable has no spread. Choose one that has.")
        return _around(law, s.box_mean, s.box_std / 100)
    except InputError as error:
        return Message("No p-box.", [str(error)], "warn")


def _bounds(s: State, problem: ProblemOf) -> PfBounds | Message:
    solved, box = s(problem), s(_box)
    try:
        return pf_bounds(solved, {s.box_variable: box}, seed=1) if isinstance(box, PBox) else box
    except InputError as error:
        return Message("No bounds.", [str(error)], "warn")


def _pf_text(pf: float) -> str:
    return format_probability(pf) if pf else "0"


def _statement(s: State, problem: ProblemOf) -> Message:
    bounds = s.slow(_bounds, problem, stale="drop")
    if not isinstance(bounds, PfBounds):
        return bounds or Message("Finding the bounds…", tone="wait")
    low, high = map(_pf_text, bounds.interval)
    sound = bounds.best.established and bounds.worst.established
    doubts = doubts_among(bounds.notes)  # they come first, where they are seen without unfolding
    details = list(dict.fromkeys([*doubts, "This includes the simulation's own uncertainty.", *bounds.notes]))
    return Message(f"p_{{f}} lies between {low} and {high}.", details, "" if sound else "warn")


def _ends(s: State, problem: ProblemOf) -> dict[str, list[Any]]:
    bounds = s.slow(_bounds, problem)
    ends = {"Best": bounds.best, "Worst": bounds.worst} if isinstance(bounds, PfBounds) else {}
    return {
        "Case": list(ends),
        "p_{f}": [end.pf if end.established else math.nan for end in ends.values()],
        "β": [end.beta if end.established else math.nan for end in ends.values()],
    }


def _draw(s: State) -> list[Layer]:
    box, law = s(_box), s(written_problem).laws.get(s.box_variable)
    x: Any = []
    low = high = own = x
    if isinstance(box, PBox):
        first, last = box.left.from_u(-2.8), box.right.from_u(2.8)
        x = np.linspace(first - 0.03 * (last - first), last + 0.03 * (last - first), 301)
        low, high = box.cdf(x)
        own = law.cdf(x) if law else np.full(x.size, np.nan)
    return [
        Band(x, low, high, color="accent", opacity=0.25, label="p-box"),
        Line(x, own, color="ink", width=1.8, label="its present distribution"),
    ]


def _assumptions(s: State) -> str:
    if not s(_from_data):
        return "The bounds hold for any distribution whose F(x) stays in the band."
    over = f" It is then raised to the maximum over {s.years:,} years." if s.years > 1 else ""
    return (
        f"The band holds the true distribution, whatever its kind, with {s.box_confidence:g} % confidence."
        f"{over} The result depends heavily on your two bounds."
    )


def pbox_tab(problem: ProblemOf, start: Settings) -> list[Part]:
    def axis(s: State) -> str:
        return with_unit(s.box_variable or "", s(written_problem).units.get(s.box_variable, ""))

    moments = Column(
        Slider("box_mean", "Doubt in the mean", 0.3, 0, 0.9, step=0.05, unit="± σ", limits=(0, 10)),
        Slider("box_std", "Doubt in the std", 10, 0, 50, step=1, unit="± %", limits=(0, 99)),
        visible=lambda s: not s(_from_data),
    )
    choices = Column(
        variable_choice("box_variable", "Of the variable", start, random_names),
        Choice("box_kind", "Suppose that", _KINDS),
        moments,
        Slider("box_confidence", "Confidence", 95, 50, 99, step=1, unit="%", visible=_from_data),
        bound_boxes("box", "physical limit", _from_data),
        Note(_assumptions),
        Table(
            partial(_ends, problem=problem),
            title="Bounds from the p-box",
            formats={"p_{f}": _pf_text, "β": format_fixed},
        ),
        Note(partial(_statement, problem=problem)),
    )
    return [
        Row(choices, Plot(_draw, title="The band of possible distributions", x=axis, y=Axis("F(x)", 0, 1)))
    ]
