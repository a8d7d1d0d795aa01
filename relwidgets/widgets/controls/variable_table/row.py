"""One row of the table: its controls, its cells, and the sliders that show while it is chosen."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number
from relwidgets.data.problem_file.keys import KEYS
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.conditional import Conditional
from relwidgets.model.distributions.families import LAWS
from relwidgets.widgets.controls.buttons import Menu
from relwidgets.widgets.controls.simple import Choice, Stored
from relwidgets.widgets.controls.slider import Slider
from relwidgets.widgets.layout import Column, Group, Repeat, Row
from relwidgets.widgets.runtime import Joined, Part, Record, Session, State, flat, with_unit

from . import edits, fields
from .fields import CONSTANT, Fields, Settings
from .forms import AS_GIVEN, BOUNDS, CHARACTERISTIC, FORMS, MODIFIERS, MOMENTS, NATIVE, forms_of, keys_of
from .number import NumberSlider, shown, typed_number
from .ranges import bound_range, cov_range

CHOSEN = "page.row"
Role = Callable[[State, str], str]
_SHARES = ("cov", "fractile", "present")
_SPREADS = {"cov": "CoV", "std": "std"}
FAMILIES = {name: keys.label for name, keys in KEYS.items()} | {"GumbelMin": "Gumbel, min"}  # to fit its cell
_STARTS = {field: key.start for name in KEYS for field, key in keys_of(name, MOMENTS).items()} | {
    "fractile": 0.95
}
_RANGES: dict[str, tuple[tuple[float, ...], dict[str, Any]]] = {
    "std": ((), {"limits": (0, math.inf)}),
    "fractile": ((0.01, 0.99), {"limits": (0, 1), "step": 0.01}),
    "present": ((0.01, 1), {"limits": (0, 1), "step": 0.01}),
    "periods": ((0.01, 100), {"log": True}),
    "peak": ((0, 1), {"limits": (0, 1)}),
}


def _never(s: State) -> bool:
    return False


def _phrase(field: str, label: str, number: str) -> str:
    with suppress(ValueError):
        number = f"{100 * float(number):.10g} %" if field in ("fractile", "present") else number
    words = {
        "fractile": "xₖ is the {} fractile",
        "present": "present {} of the time",
        "periods": "period × {}",
    }
    sign = " =" * (field not in (*MODIFIERS, *BOUNDS))
    return words.get(field, f"{label[0].lower()}{label[1:]}{sign} {{}}").format(number)


def _outcome(law: Distribution | float | None) -> str:
    """Where the cells are not the variable's mean and spread, as before a shift, those are said too."""
    if not isinstance(law, Distribution) or isinstance(law, Conditional) or not law.has_moments:
        return ""
    return f" → μ\xa0=\xa0{format_number(law.mean)}, σ\xa0=\xa0{format_number(law.std)}"


class TableRow(Column):
    """Its parts show below the table while it is chosen."""

    def __init__(self, name: str, *parts: Part) -> None:
        super().__init__(*parts, visible=lambda s: s[CHOSEN] == name)
        self.name = name
        self._joined: Joined | None = None

    def adopt(self, session: Session) -> None:
        self._joined = session.adopt_closed(partial(super().adopt, session), self._joined)

    def picture(self, s: State) -> dict[str, Any]:
        """What static/variables.js draws. A column that is not among the "cells" does not apply."""
        labels = {
            "law": "distribution",
            "mean": "value",
            "kind": "CoV or std",
            "spread": "spread",
            "unit": "unit",
        }
        blank = dict.fromkeys(("role", "mark", "tag", "note", "remark"), "")
        return {"name": self.name, "labels": labels, "missing": [], **blank}

    def uses(self, s: State) -> list[str]:
        """The names in its formulas."""
        return []

    def entered(self, s: State, column: str, text: str) -> Settings:
        """The settings for an entry in one of its cells."""
        raise NotImplementedError


class ConstantRow(TableRow):
    """A constant that stays one. Its key is its name."""

    def __init__(self, name: str, value: float, unit: str) -> None:
        super().__init__(
            name, Group(with_unit(name, unit[:30]), Slider(name, "Value", value, unit=unit[:30]))
        )
        self._unit = unit

    def picture(self, s: State) -> dict[str, Any]:
        cells = {"law": CONSTANT, "mean": shown(s[self.name]), "unit": self._unit}
        return super().picture(s) | {"cells": cells, "fixed": True}

    def entered(self, s: State, column: str, text: str) -> Settings:
        value = typed_number(text, s[self.name])
        if column != "mean" or isinstance(value, str):
            raise InputError("A constant takes one number, such as 1.5.")
        return {self.name: value}


class VariableRow(TableRow):
    """`start` has its first settings. `own` is a distribution that they cannot describe, and do not hold."""

    def __init__(
        self,
        name: str,
        start: Settings,
        role: Role,
        *,
        own: Distribution | None = None,
        stays_random: bool = False,
        extra: Sequence[Part] = (),
    ) -> None:
        self.name, self._own, self._stays_random = name, own, stays_random
        self._start = {
            key.partition(".")[2]: value for key, value in start.items() if key.startswith(f"{name}.")
        }
        first, key = self._start, self._key
        texts = {"given": 1_000_000, "unsettled": 1_000_000, "unit": 200}
        stored = [Stored(key(field), first[field], limit=texts.get(field, 1000)) for field in fields.TEXTS]
        menus = [
            Choice(key("law"), "Distribution", self._laws, first["law"], sets=self._after(edits.law_changed)),
            Choice(key("form"), "Given by", FORMS, first["form"]),
            Choice(
                key("spread"), "Spread", _SPREADS, first["spread"], sets=self._after(edits.spread_changed)
            ),
        ]
        options = Row(
            Menu("Given by", self._forms, lambda s, form: self._settings(s, edits.in_form(s, name, form))),
            Menu(
                "Options", self._modifiers, lambda s, k: self._settings(s, edits.modifier_toggled(s, name, k))
            ),
            compact=True,
            visible=lambda s: s[key("law")] in LAWS,
        )
        sliders: list[Part] = [
            Repeat(partial(self._further, leading=True), self._further_slider),
            *(self._slider(field, label) for field, label in fields.ALWAYS.items()),
            Repeat(partial(self._further, leading=False), self._further_slider),
        ]

        def heading(s: State) -> str:
            return with_unit(name, s[key("unit")][:30])

        panel = Group(heading, *sliders, options, *extra, color=lambda s: role(s, name))
        super().__init__(name, Part([*stored, *menus], _never), panel)

    def uses(self, s: State) -> list[str]:
        return fields.uses_of(s, self.name)

    def _key(self, field: str) -> str:
        return f"{self.name}.{field}"

    def _settings(self, s: State, changes: Fields) -> Settings:
        """By key, and with the names that its formulas will then use."""
        changes = changes | {"uses": fields.uses_after(s, self.name, changes)}
        return {self._key(field): value for field, value in changes.items()}

    def _after(self, edit: Callable[..., Fields], *args: str) -> Callable[[State], Settings]:
        return lambda s: self._settings(s, edit(s, self.name, *args))

    def _laws(self, s: State) -> dict[str, str]:
        own = s(fields.own_law, self.name, self._own)
        given = {AS_GIVEN: fields.law_name(fields.core_of(own))} if own is not None else {}
        return ({} if self._stays_random else {CONSTANT: CONSTANT}) | FAMILIES | given

    def _forms(self, s: State) -> dict[str, str]:
        forms = [s[self._key("form")], *forms_of(s[self._key("law")])]
        return {form: FORMS[form] for form in forms}

    def _modifiers(self, s: State) -> dict[str, str]:
        active = s[self._key("with")].split()
        options = {key: each.removing if key in active else each.adding for key, each in MODIFIERS.items()}
        return {"": "Truncate, shift, …"} | options

    def _further(self, s: State, leading: bool) -> list[tuple[str, str]]:
        labels = s(fields.in_use, self.name, self._own).items()
        first = ("characteristic", "fractile")
        return [(f, label) for f, label in labels if f not in fields.ALWAYS and (f in first) == leading]

    def _further_slider(self, item: tuple[str, str]) -> Slider:
        return self._slider(*item)

    def _slider(self, field: str, label: str) -> Slider:
        value = self._start.get(field, _STARTS.get(field, 1.0))
        ends, options = _RANGES.get(field, ((), {}))
        mean = self._start["mean"]
        if field == "cov":
            ends, options = (
                cov_range(max(0.25, 0 if isinstance(value, str) else value)),
                {"limits": (0, math.inf)},
            )
        elif field in BOUNDS and not self._start["placeholders"] and str not in (type(value), type(mean)):
            ends = bound_range(value, mean)
        return NumberSlider(
            self._key(field),
            label,
            value,
            *ends,
            typed=partial(self._typed, field=field),
            is_missing=lambda s: field in s(fields.missing, self.name),
            sets=self._after(edits.number_changed, field),
            visible=lambda s: field in s(fields.in_use, self.name, self._own),
            **options,
        )

    def _typed(self, s: State, text: str, field: str) -> Settings:
        """Said outright, since typing the number that a placeholder happens to hold changes no value."""
        changes: Fields = {}
        if field == "std" and text.strip().endswith("%"):
            field = "cov"
        if not text.strip():
            if field in MODIFIERS:
                return self._settings(s, edits.modifier_toggled(s, self.name, field))
            return self._settings(s, edits.marked(s, self.name, [field]))
        is_new = fields.placeholder_of(field) in s[self._key("placeholders")].split()
        value = typed_number(text, 0.0 if is_new else s[self._key(field)], share=field in _SHARES)
        if field == "value" and isinstance(value, str):
            raise InputError(
                f"A constant takes a number. For a formula, write the line {self.name} = … in g."
            )
        if (
            field in ("fractile", "present")
            and "%" not in text
            and isinstance(value, float)
            and 1 < value < 100
        ):
            raise InputError(f"A probability cannot be {value:g}. Type {value:g} % or {value / 100:g}.")
        if value == s[self._key(field)]:
            changes = edits.number_changed(s, self.name, field)
        if field in _SPREADS:
            changes["spread"] = field
        return self._settings(s, changes | {field: value})

    def _columns(self, s: State) -> dict[str, str]:
        """The fields that stand in the columns of the mean and the spread."""
        used = s(fields.in_use, self.name, self._own)
        columns = {"mean": ("value", "mean", "characteristic"), "spread": tuple(_SPREADS)}
        return {column: field for column, some in columns.items() for field in some if field in used}

    def entered(self, s: State, column: str, text: str) -> Settings:
        if column == "law":
            form = s[self._key("form")]
            is_left = form == NATIVE or form not in forms_of(text)
            kept = edits.in_form(s, self.name, MOMENTS) if is_left else {}
            kept = {
                field: value
                for field, value in kept.items()
                if field in (*fields.ALWAYS, "placeholders", "form", "spread")
            }
            return {self._key(field): value for field, value in (kept | {"law": text}).items()}
        if column in ("kind", "unit"):
            return {self._key("spread" if column == "kind" else column): text.strip()}
        if column not in (columns := s(self._columns)):
            raise InputError(f"It has no {column} to enter. Choose another distribution first.")
        return self._typed(s, text, columns[column])

    def picture(self, s: State) -> dict[str, Any]:
        name, key, columns = self.name, self._key, s(self._columns)
        used, missing = s(fields.in_use, name, self._own), s(fields.missing, name)

        def text(field: str) -> str:
            return "" if field in missing else shown(s[key(field)])

        picture = super().picture(s)
        cells = {"law": s[key("law")], "unit": s[key("unit")]} | {c: text(f) for c, f in columns.items()}
        cells |= {"kind": columns["spread"]} if "spread" in columns else {}
        # All that the cells do not show, or may cut short, is spelt out under them.
        notes = [
            _phrase(field, label, text(field) or "?")
            for field, label in used.items()
            if field not in columns.values() or (isinstance(s[key(field)], str) and field not in missing)
        ]
        mark = "placeholder" if missing else "doubt" * bool(s(fields.doubts_in, name))
        try:
            law = None if missing else s(fields.variable_of, name, self._own)
            if (
                s[key("law")] == AS_GIVEN
                and isinstance(law, Distribution)
                and (not used or fields.core_of(law) is not law)
            ):
                notes = [fields.law_name(law)]
            elif notes and ("mean" not in used or used.keys() & MODIFIERS.keys()):
                notes[-1] += _outcome(law)
        except InputError as error:
            mark, notes = "doubt", [str(error).removeprefix(f"{name}: ")]
        return picture | {
            "cells": cells,
            "own": s(self._laws).get(AS_GIVEN, ""),
            "labels": picture["labels"] | {column: flat(used[field]) for column, field in columns.items()},
            "missing": [column for column, field in columns.items() if field in missing],
            "tag": "xₖ" * (columns.get("mean") == CHARACTERISTIC),
            "mark": mark,
            "note": ", ".join(notes),
        }

    def records(self, s: State) -> Iterator[Record]:
        missing = s(fields.missing, self.name)
        for field in ("law", *s(fields.in_use, self.name, self._own), "unit"):
            yield Record("Settings", self._key(field), "", "" if field in missing else s[self._key(field)])
