"""One name of the workbench's formula: its controls, and the way between their values and its law.

Its keys are "name.field". No other control has a key that ends in one of these fields, so any name will do.
"""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets.data.problem_file import dumps, loads
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import LAWS, Normal
from relwidgets.model.distributions.maximum import Maximum
from relwidgets.model.problem import Problem
from relwidgets.widgets.controls import variables
from relwidgets.widgets.controls.buttons import Button
from relwidgets.widgets.controls.simple import Choice, Stored, TextBox
from relwidgets.widgets.controls.slider import Slider
from relwidgets.widgets.controls.variables import AS_GIVEN, bound_sliders, cov_slider
from relwidgets.widgets.layout import Column, Row
from relwidgets.widgets.runtime import Part, State
from relwidgets.widgets.views.readouts import Message, Note

Settings = dict[str, Any]
OWN = "own"  # in the menu of examples
FROM_EXAMPLE = "These numbers are still the worked example's."
_CONSTANT = "Constant"
# Odd numbers, since typing the value that a box already holds sends nothing.
_PLACEHOLDER = Normal(1.23, cov=0.123)
_WIDEST_COV = 1000  # beyond it the mean is as good as zero


def variable_settings(name: str, variable: Distribution | float, source: str = "") -> Settings:
    """The controls' values that give this law or constant. `source` says where it came from."""
    if isinstance(variable, Distribution):
        law, kind, unset = variable, variables.kind_of(variable), ""
    else:  # the spread is for the day when it gets a law
        law = Normal(variable, cov=_PLACEHOLDER.cov) if variable else Normal(0, std=_PLACEHOLDER.cov)
        kind, unset = _CONSTANT, "spread"
    low, high = variables.bounds_of(law)
    fields = {
        "given": dumps(Problem(name, {name: law.without_doubts()})) if kind == AS_GIVEN else "",
        "law": kind,
        "value": law.mean,
        "mean": law.mean,
        "spread": law.given,
        "cov": law.cov if law.given == "cov" or law.cov < _WIDEST_COV else _PLACEHOLDER.cov,
        "std": law.std,
        "low": low,
        "high": high,
        "placeholders": unset,
        "source": source,
        "unsettled": "\n".join(" ".join(doubt.split()) for doubt in law.doubts),
    }
    return {f"{name}.{field}": value for field, value in fields.items()}


def variable_of(s: State, name: str) -> Distribution | float:
    kind = s[f"{name}.law"]
    if kind == _CONSTANT:
        return s[f"{name}.value"]
    law = variables.law_from(s, name, s[f"{name}.spread"], s(_given_law, name) if kind == AS_GIVEN else None)
    return law.without_doubts().with_doubts(*_doubts(s, name))


def _doubts(s: State, name: str) -> list[Doubt]:
    """About the data that the variable's numbers came from."""
    return [Doubt(line) for line in s[f"{name}.unsettled"].splitlines()] if s(is_random, name) else []


def _given_law(s: State, name: str) -> Distribution:
    """A law that a mean and a spread do not describe. It is kept as a problem file of one variable."""
    law = loads(s[f"{name}.given"]).laws.get(name)
    if law is None:
        raise InputError(f"The law that was given for {name} is lost. Choose another one.")
    return law


def law_name(law: Distribution) -> str:
    if isinstance(law, Maximum):
        return f"Maximum of {law.n:g} × {law_name(law.of)}"
    return type(law).__name__


def _laws(s: State, name: str) -> dict[str, str]:
    given = {AS_GIVEN: law_name(s(_given_law, name))} if s[f"{name}.given"] else {}
    return {kind: kind for kind in (_CONSTANT, *LAWS)} | given


def is_random(s: State, name: str) -> bool:
    return s[f"{name}.law"] != _CONSTANT


def _has_spread(s: State, name: str, spread: str = "") -> bool:
    return s[f"{name}.law"] not in (_CONSTANT, "Exponential") and spread in ("", s[f"{name}.spread"])


def placeholders(s: State, name: str) -> list[str]:
    """Those of the variable's numbers that count and that nobody has entered."""
    unset = s[f"{name}.placeholders"].split()
    mean = ["mean" if s(is_random, name) else "value"] * ("mean" in unset)
    return mean + ["spread"] * ("spread" in unset and s(_has_spread, name))


def _entered(s: State, name: str, *numbers: str) -> Settings:
    unset = [number for number in s[f"{name}.placeholders"].split() if number not in numbers]
    return {f"{name}.placeholders": " ".join(unset)}


def _edited(s: State, name: str, field: str) -> Settings:
    """What follows from the visitor's change of a field. The variable is no longer its source's."""
    changes = {f"{name}.source": ""}
    if field == "law":
        return changes | variables.room_for_beta(s, name, s[f"{name}.spread"])
    if field == "spread":
        return changes | _entered(s, name, "spread")
    same = dict.fromkeys((f"{name}.mean", f"{name}.value"), s[f"{name}.{field}"])
    return changes | _entered(s, name, "mean") | same


def _may_convert(s: State, name: str) -> bool:
    return s(_has_spread, name) and (s[f"{name}.spread"] == "cov" or s[f"{name}.mean"] != 0)


def _converted(s: State, name: str) -> Settings:
    """The same spread in the form just chosen."""
    size = abs(s[f"{name}.mean"])
    if s[f"{name}.spread"] == "std":
        return {f"{name}.std": s[f"{name}.cov"] * size} if size else {}
    if not s[f"{name}.std"] < _WIDEST_COV * size:
        raise InputError(f"The mean of {name} is at or near 0, so it has no CoV. Keep its std.")
    return {f"{name}.cov": s[f"{name}.std"] / size}


def _shows_source(s: State, name: str) -> bool:
    source = s[f"{name}.source"]
    return s.example == OWN if source == FROM_EXAMPLE else bool(source)


def _reminder(s: State, name: str) -> Message:
    return Message(f"Placeholder {' and '.join(s(placeholders, name))}.", tone="warn")


def _accepted(s: State, name: str) -> Settings:
    return _entered(s, name, "mean", *["spread"] * s(_has_spread, name))


def variable_parts(name: str, start: Mapping[str, Any]) -> list[Part]:
    """The variable's controls, with their first values from `start` or else placeholders."""
    known = f"{name}.law" in start
    if not known:
        unentered = {f"{name}.placeholders": "mean spread", f"{name}.unit": ""}
        start = variable_settings(name, _PLACEHOLDER) | unentered

    def key(field: str) -> str:
        return f"{name}.{field}"

    def first(field: str) -> Any:
        return start[key(field)]

    def of_it(function: Any, **options: Any) -> Any:
        return partial(function, name=name, **options)

    def slider(field: str, label: str, **options: Any) -> Slider:
        return Slider(key(field), label, first(field), **options)

    spread_edited = of_it(_edited, field="spread")
    return [
        Stored(key("given"), first("given")),
        Stored(key("placeholders"), first("placeholders"), limit=20),
        Stored(key("source"), first("source"), limit=1000),
        Stored(key("unsettled"), first("unsettled")),
        Choice(key("law"), "Law", of_it(_laws), first("law"), sets=of_it(_edited, field="law")),
        slider(
            "value", "Value", sets=of_it(_edited, field="value"), visible=lambda s: not is_random(s, name)
        ),
        slider("mean", "Mean μ", sets=of_it(_edited, field="mean"), visible=of_it(is_random)),
        cov_slider(key("cov"), first("cov"), sets=spread_edited, visible=of_it(_has_spread, spread="cov")),
        slider(
            "std", "Std σ", limits=(0, math.inf), sets=spread_edited, visible=of_it(_has_spread, spread="std")
        ),
        *bound_sliders(name, (first("low"), first("high")), first("mean") if known else None),
        Row(
            TextBox(key("unit"), "Unit", first("unit"), placeholder="only a label"),
            Choice(
                key("spread"),
                "Spread as",
                {"cov": "CoV V", "std": "std σ"},
                first("spread"),
                sets=of_it(_converted),
                visible=of_it(_may_convert),
            ),
            compact=True,
        ),
        Column(Note(lambda s: s[key("source")]), visible=of_it(_shows_source)),
        Column(
            Note(lambda s: Message("In doubt.", _doubts(s, name), "warn")),
            Button("I have checked it", lambda s: {key("unsettled"): ""}, quick=True),
            visible=lambda s: bool(_doubts(s, name)),
        ),
        Row(
            Note(of_it(_reminder)),
            Button("Keep", of_it(_accepted), quick=True),
            compact=True,
            visible=of_it(placeholders),
        ),
    ]
