"""The way between a row's controls and its distribution, by the entries of a problem file.

A row's keys are "name.field". No other control has a key that ends in one of these fields, so any name will
do. The fields of `TEXTS` and `ALWAYS` are in every row, and the others while its distribution has them.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets.data.problem_file import loads
from relwidgets.data.problem_file.entries import describe, entry_of, law_from
from relwidgets.data.variable_words import CONSTANT
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.conditional import Conditional
from relwidgets.model.distributions.families import LAWS
from relwidgets.model.distributions.maximum import Maximum
from relwidgets.model.distributions.wrapper import Wrapper, with_of
from relwidgets.model.limit_state.formula import parse
from relwidgets.widgets.runtime import State

from .forms import (
    AS_GIVEN,
    BOUNDS,
    CHARACTERISTIC,
    MODIFIERS,
    MOMENTS,
    NATIVE,
    WITHOUT_SPREAD,
    as_entry,
    as_fields,
    form_of_entry,
    keys_of,
)
from .ranges import bounds_around

Settings = dict[str, Any]  # by key
Fields = dict[str, Any]  # by field
TEXTS = ("given", "placeholders", "source", "unsettled", "unit", "uses", "with")
ALWAYS = {"value": "Value", "mean": "Mean μ", "cov": "CoV V", "std": "Std σ", **BOUNDS}
WIDEST_COV = 1000  # beyond it the mean is as good as zero
_ANY_COV = 0.123  # for a placeholder


def placeholder_of(field: str) -> str:
    """Its word among the "placeholders", which links store."""
    return {"value": "mean", "cov": "spread", "std": "spread"}.get(field, field)


def is_random(s: State, name: str) -> bool:
    return s[f"{name}.law"] != CONSTANT


def uses_of(s: State, name: str) -> list[str]:
    """The names in its formulas. They are stored, so that a drag need not look for rows again."""
    return [word for word in s[f"{name}.uses"].split() if word.isidentifier()]


def doubts_in(s: State, name: str) -> list[Doubt]:
    """About the data that the variable's numbers came from."""
    return [Doubt(line) for line in s[f"{name}.unsettled"].splitlines()] if is_random(s, name) else []


def _labels(get: Callable[[str], Any]) -> dict[str, str]:
    kind = get("law")
    if kind == CONSTANT:
        return {"value": ALWAYS["value"]}
    spread = {} if kind in WITHOUT_SPREAD else {get("spread"): ALWAYS[get("spread")]}
    if kind == AS_GIVEN:
        return {"mean": ALWAYS["mean"], **spread}
    form = get("form")
    moments = {MOMENTS: {"mean": ALWAYS["mean"], **spread}, CHARACTERISTIC: spread, NATIVE: {}}[form]
    keys = {key: label for key, (label, _) in keys_of(kind, form).items()}
    active = get("with").split()
    return moments | keys | {key: each.label for key, each in MODIFIERS.items() if key in active}


def in_use(s: State, name: str, own: Distribution | None) -> dict[str, str]:
    """The labels of the fields that hold its numbers now."""
    if s[f"{name}.law"] == AS_GIVEN and isinstance(s(own_law, name, own), Conditional):
        return {}
    return _labels(lambda field: s[f"{name}.{field}"])


def missing(s: State, name: str) -> dict[str, str]:
    """Those of them that nobody has entered."""
    unset = s[f"{name}.placeholders"].split()
    labels = _labels(lambda field: s[f"{name}.{field}"]) if unset else {}
    return {field: label for field, label in labels.items() if placeholder_of(field) in unset}


def _names_in(numbers: list[Any]) -> str:
    names = (name for number in numbers if isinstance(number, str) for name in parse(number).names)
    return " ".join(dict.fromkeys(names))


def uses_after(s: State, name: str, changes: Fields) -> str:
    def get(field: str) -> Any:
        key = f"{name}.{field}"
        if field in changes or key not in s:  # a field that is about to come starts as a number
            return changes.get(field)
        return s[key]

    own = s(own_law, name, None) if get("law") == AS_GIVEN else None
    return " ".join(own.names) if isinstance(own, Conditional) else _names_in(list(map(get, _labels(get))))


def own_law(s: State, name: str, own: Distribution | None) -> Distribution | None:
    """One that the fields cannot describe. "given" holds its entry or, in older links, a problem file."""
    text = s[f"{name}.given"]
    if not text:
        return own
    if not text.startswith("{"):
        return loads(text).laws.get(name)
    try:
        return law_from(json.loads(text))
    except (json.JSONDecodeError, RecursionError):
        raise InputError(f"The distribution that was given for {name} is damaged.") from None


def core_of(law: Distribution) -> Distribution:
    """The part of such a distribution whose mean and spread the row has; of a maximum, the whole."""
    return core_of(law.of) if isinstance(law, Wrapper) and not isinstance(law, Maximum) else law


def with_core(law: Distribution, **moments: Any) -> Distribution:
    if isinstance(law, Wrapper) and core_of(law) is not law:
        return with_of(law, with_core(law.of, **moments))
    if any(isinstance(number, str) for number in moments.values()):
        raise InputError("Its mean and spread must be numbers. For formulas, choose another distribution.")
    return law if moments == {"mean": law.mean, law.given: law.spread} else law.replace(**moments)


def law_name(law: Distribution) -> str:
    if isinstance(law, Maximum):
        return f"Maximum of {law.n:g} × {law_name(law.of)}"
    return describe(law) if isinstance(law, Wrapper | Conditional) else type(law).__name__


def family_law(s: State, name: str) -> Distribution:
    """The row's distribution before it is truncated, shifted and so on."""
    numbers = {field: s[f"{name}.{field}"] for field in s(in_use, name, None) if field not in MODIFIERS}
    return law_from(as_entry(s[f"{name}.law"], numbers))


def variable_of(s: State, name: str, own: Distribution | None) -> Distribution | float:
    kind = s[f"{name}.law"]
    numbers = {field: s[f"{name}.{field}"] for field in s(in_use, name, own)}
    try:
        if kind == CONSTANT:
            return numbers["value"]
        if kind != AS_GIVEN:
            law = law_from(as_entry(kind, numbers))
        elif (given := s(own_law, name, own)) is None:
            raise InputError("The distribution that was given for it is lost. Choose another one.")
        else:
            law = with_core(given, **numbers) if numbers else given
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return law.without_doubts().with_doubts(*s(doubts_in, name))


def flat_entry(law: Distribution) -> dict[str, Any] | None:
    """Its entry, if the fields can hold just that."""
    with suppress(InputError):
        entry = entry_of(law)
        if (
            entry.get("law") in LAWS
            and keys_of(entry["law"], form_of_entry(entry)).keys() <= as_fields(entry).keys()
        ):
            return entry
    return None


def moments_of(mean: float, std: float, cov: float | None = None) -> Fields:
    """With both kinds of spread, and the bounds that it would get as a beta distribution."""
    if cov is None:
        cov = std / abs(mean) if std < WIDEST_COV * abs(mean) else _ANY_COV
    return {"value": mean, "mean": mean, "std": std, "cov": cov} | dict(
        zip(BOUNDS, bounds_around(mean, std), strict=True)
    )


def _fields_of(entry: dict[str, Any]) -> Fields:
    """Those that the entry leaves open are placeholders, for the day when the row takes another form."""
    numbers = as_fields(entry)
    form, spread = form_of_entry(entry), "cov" if "cov" in numbers else "std"
    family = law_from({key: value for key, value in entry.items() if key not in MODIFIERS})
    if isinstance(family, Conditional) or not family.has_moments:
        unset = ["mean"] * (form != MOMENTS) + ["spread"] * (form == NATIVE or entry["law"] in WITHOUT_SPREAD)
        size = numbers.get("mean", 1.0)
        others = moments_of(1.0 if isinstance(size, str) else size, _ANY_COV)
    else:
        spread = family.given
        unset, others = [], moments_of(family.mean, family.std, family.spread if spread == "cov" else None)
    return (
        others
        | numbers
        | {
            "law": entry["law"],
            "form": form,
            "spread": spread,
            "with": " ".join(key for key in MODIFIERS if key in numbers),
            "uses": _names_in(list(numbers.values())),
            "placeholders": " ".join(unset),
        }
    )


def _entry_text(name: str, law: Distribution) -> str:
    try:
        return json.dumps(entry_of(law), separators=(",", ":"))
    except InputError as error:
        raise InputError(f"The distribution of {name}: {error}") from None


def settings_of(
    name: str, variable: Distribution | float, source: str = "", *, is_own: bool = False
) -> Settings:
    """The controls' values that give this variable. `source` says where it came from.

    If it `is_own`, the row itself keeps the distribution, and the settings only its mean and spread.
    """
    fields = dict.fromkeys(TEXTS, "") | {"form": MOMENTS, "spread": "std", "source": source}
    del fields["unit"]
    if not isinstance(variable, Distribution):  # the spread is for the day when it gets a distribution
        fields |= moments_of(variable, _ANY_COV * (abs(variable) or 1), _ANY_COV)
        fields |= {"law": CONSTANT, "placeholders": "spread", "spread": "cov" if variable else "std"}
    elif not is_own and (entry := flat_entry(variable)) is not None:
        fields |= _fields_of(entry)
    else:
        fields |= {"law": AS_GIVEN, "given": "" if is_own else _entry_text(name, variable)}
        if isinstance(core := core_of(variable), Conditional):
            fields |= moments_of(1.0, _ANY_COV) | {"uses": " ".join(core.names)}
        else:
            cov = core.spread if core.given == "cov" else None
            fields |= moments_of(core.mean, core.std, cov) | {"spread": core.given}
    fields["unsettled"] = "\n".join(" ".join(doubt.split()) for doubt in getattr(variable, "doubts", ()))
    return {f"{name}.{field}": value for field, value in fields.items()}


def copied(s: State, name: str, other: str) -> Settings:
    """The settings that make the other row the same as this one."""
    held = [*TEXTS, *ALWAYS, "law", "form", "spread", *s(in_use, name, None)]
    return {f"{other}.{field}": s[f"{name}.{field}"] for field in held}
