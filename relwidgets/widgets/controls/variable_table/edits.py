"""What follows from a change in a row. Each function gives further values, by field."""

import math
from collections.abc import Iterable
from contextlib import suppress

from relwidgets._common.errors import InputError
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.conditional import Conditional
from relwidgets.model.distributions.wrapper import innermost
from relwidgets.model.misreadings import PERCENT_FROM
from relwidgets.widgets.runtime import State

from . import fields
from .fields import CONSTANT, WIDEST_COV, Fields, placeholder_of
from .forms import AS_GIVEN, BOUNDS, CHARACTERISTIC, MODIFIERS, MOMENTS, NATIVE, forms_of, keys_of, numbers_of
from .ranges import room_for_beta

_USUAL_FRACTILES = {"Lognormal": 0.05, "Weibull": 0.05, "GumbelMin": 0.05, "Gumbel": 0.98, "Frechet": 0.98}


def marked(s: State, name: str, missing: Iterable[str] = (), entered: Iterable[str] = ()) -> Fields:
    """The placeholders, with some fields added and others taken out."""
    words = dict.fromkeys([*s[f"{name}.placeholders"].split(), *map(placeholder_of, missing)])
    done = set(map(placeholder_of, entered))
    return {"placeholders": " ".join(word for word in words if word not in done)}


def number_changed(s: State, name: str, field: str) -> Fields:
    """The variable is no longer its source's, and the numbers of its other forms are out of date."""
    value, form = s[f"{name}.{field}"], s[f"{name}.form"]
    changes: Fields = {"source": ""}
    outdated = {MOMENTS: [], CHARACTERISTIC: ["mean"], NATIVE: ["mean", "std"]}[form] * (
        field not in MODIFIERS
    )
    if field in ("mean", "value"):
        changes |= {"mean": value, "form": MOMENTS}
        if s[f"{name}.law"] == CONSTANT:  # otherwise when it becomes one, which spares a drag the work
            changes["value"] = _size(s, name)
        if value == 0 and "spread" in s[f"{name}.placeholders"].split():
            changes["spread"] = "std"  # it has no CoV
        outdated = []
    elif field in ("cov", "std"):
        changes |= {"spread": field} | ({"form": MOMENTS} if form == NATIVE else {})
        outdated = ["mean"] * (form == CHARACTERISTIC)
    return changes | marked(s, name, outdated, [field])


def _size(s: State, name: str) -> float:
    """The mean, unless that is a formula."""
    return s[f"{name}.value"] if isinstance(mean := s[f"{name}.mean"], str) else mean


def law_changed(s: State, name: str) -> Fields:
    """The mean and the spread stay, and the new family's shape has its starting values."""
    kind, form, mean, spread = (s[f"{name}.{field}"] for field in ("law", "form", "mean", "spread"))
    changes: Fields = {"source": ""}
    if form == NATIVE or form not in forms_of(kind):
        changes["form"] = MOMENTS
    if kind == CONSTANT:
        changes["value"] = _size(s, name)
    has_numbers = not any(isinstance(s[f"{name}.{field}"], str) for field in ("mean", spread, *BOUNDS))
    unknown = ["mean"] * (isinstance(mean, str) if kind == CONSTANT else form == CHARACTERISTIC)
    if has_numbers and not {"mean", "spread"} & set(s[f"{name}.placeholders"].split()):
        changes |= {key.partition(".")[2]: end for key, end in room_for_beta(s, name, spread).items()}
    elif kind == "Beta":  # there is nothing to put bounds around
        unknown += BOUNDS
    changes |= marked(s, name, unknown)
    shapes = {} if form == NATIVE else keys_of(kind, MOMENTS)  # a file may bring both at once
    return changes | {key: start for key, (_, start) in shapes.items() if key not in BOUNDS}


def _is_converted(held: float | str, std: float) -> bool:
    return not isinstance(held, str) and math.isclose(held, std)


def spread_changed(s: State, name: str) -> Fields:
    """The same spread in the kind just chosen."""
    kind, form = s[f"{name}.spread"], s[f"{name}.form"]
    mean, old = s[f"{name}.mean"], s[f"{name}.{'cov' if kind == 'std' else 'std'}"]
    unknown = {"mean", "spread"} & set(s[f"{name}.placeholders"].split())
    if "spread" in unknown:
        return {}
    if isinstance(old, str) or isinstance(mean, str) or (unknown and form != MOMENTS):
        return marked(s, name, [kind])
    if unknown:  # there is no mean to convert by, so it is the number's label that was wrong
        return {kind: old}
    if kind == "std":
        if old >= PERCENT_FROM and not _is_converted(s[f"{name}.std"], old * abs(mean)):
            return {"std": old}  # a std that was typed beside "CoV"; converting it would only hide its doubt
        return {"std": old * abs(mean)} if mean else {}
    if not old < WIDEST_COV * abs(mean):
        raise InputError(f"The mean of {name} is at or near 0, so it has no CoV. Keep its std.")
    return {"cov": old / abs(mean)}


def _plain_family(s: State, name: str) -> Distribution | None:
    """The distribution before its modifiers, if its numbers are all entered and none is a formula."""
    with suppress(InputError):
        if s(fields.missing, name).keys() <= MODIFIERS.keys():
            law = s(fields.family_law, name)
            return None if isinstance(law, Conditional) or not law.has_moments else law
    return None


def in_form(s: State, name: str, form: str, law: Distribution | None = None) -> Fields:
    """The row's distribution, or this one, in another form. What cannot be converted is asked for."""
    kind, old = s[f"{name}.law"], s[f"{name}.form"]
    law = law or _plain_family(s, name)
    keys = {key: start for key, (_, start) in keys_of(kind, form).items()}
    if form == CHARACTERISTIC:
        usual = s[f"{name}.fractile"] if old == form else _USUAL_FRACTILES.get(kind, 0.95)
        keys |= {"fractile": usual, "characteristic": float(law.ppf(usual)) if law else 1.0}
    if law is None:  # the shape and the bounds mean the same in every form
        keys = {key: start for key, start in keys.items() if key not in keys_of(kind, MOMENTS)}
        lost = [key for key in keys if key != "fractile"] + ["mean"] + ["std"] * (old == NATIVE)
        return keys | {"form": form} | marked(s, name, lost)
    keys |= fields.moments_of(law.mean, law.std, law.spread if law.given == "cov" else None)
    keys |= numbers_of(law, form)
    return keys | {
        "form": form,
        "placeholders": " ".join(key for key in s(fields.missing, name) if key in MODIFIERS),
    }


def modifier_toggled(s: State, name: str, key: str) -> Fields:
    """One that is added changes nothing until its number does; a bound cannot, so it is asked for."""
    active = set(s[f"{name}.with"].split()) ^ {key}
    changes: Fields = {"with": " ".join(each for each in MODIFIERS if each in active), "source": ""}
    if key not in active:
        return changes
    neutral = MODIFIERS[key].neutral
    if neutral is None:
        return changes | {key: _size(s, name)} | marked(s, name, [key])
    return changes | {key: neutral} | marked(s, name, entered=[key])


def moved_to(s: State, name: str, variable: Distribution | float, own: Distribution | None) -> Fields:
    """The row's variable with another value of a parameter, in the row's own form if that can be."""
    if not isinstance(variable, Distribution):
        return {"value": variable}
    if s[f"{name}.law"] == AS_GIVEN and not isinstance(core := fields.core_of(variable), Conditional):
        moments, given = {"mean": core.mean, core.given: core.spread}, s(fields.own_law, name, own)
        if given is not None and fields.with_core(given, **moments) == variable:
            return moments | {"spread": core.given}
    changes = {key.partition(".")[2]: value for key, value in fields.settings_of(name, variable).items()}
    changes |= {"unsettled": s[f"{name}.unsettled"]}
    is_plain = changes["law"] == s[f"{name}.law"] != AS_GIVEN and not changes["uses"]
    if is_plain and s[f"{name}.form"] != MOMENTS:
        changes |= in_form(s, name, s[f"{name}.form"], innermost(variable))
    return changes
