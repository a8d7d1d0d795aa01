"""A distribution's number, which may be typed as a percentage, a fraction or a formula of other names."""

import re
from collections.abc import Callable
from typing import Any

import ipywidgets
import numpy as np

from relwidgets._common.errors import InputError
from relwidgets._common.formats import parse_number
from relwidgets.model.limit_state.formula import parse
from relwidgets.widgets.controls.slider import Slider, typed_form
from relwidgets.widgets.runtime import Frame, State, flat

Number = float | str
_LONGEST = 1000
_NAME = re.compile(r"(?<![\w.,])[^\W\d]")
_FRACTION = re.compile(r"[\d. ]+/[\d. ]+")


def shown(number: Number) -> str:
    """A number as short as typed ones are keeps all its digits."""
    if isinstance(number, str):
        return number
    short, full = typed_form(number), f"{number:.9g}"
    return full if float(full) == number != float(short) else short


def typed_number(text: str, replacing: Number, *, share: bool = False) -> Number:
    """A `share`, such as a CoV, may be a percentage."""
    text, old = text.strip(), 0.0 if isinstance(replacing, str) else replacing
    if share and text.endswith("%"):
        return float(f"{parse_number(text[:-1], replacing=100 * old) / 100:.15g}")
    if _FRACTION.fullmatch(text):
        with np.errstate(all="ignore"):
            return float(parse(text)({}))
    if not _NAME.search(text) or re.fullmatch(r"[-+−]?[\d.,]+\s+[\w/²³]+|(?i:[-+]?(nan|inf))", text):
        return parse_number(text, replacing=old)  # which refuses "30 kN" in plainer words than a formula's
    return text.removeprefix("=").strip()


class NumberSlider(Slider):
    """A `Slider` that also holds a formula, and whose box is empty while its number is a placeholder.

    `typed(s, text)` gives the settings for an entry in the box, as for one in the table.
    """

    def __init__(
        self,
        key: str,
        label: str,
        value: Number,
        *ends: float,
        typed: Callable[[State, str], dict[str, Any]],
        is_missing: Callable[[State], bool],
        **options: Any,
    ) -> None:
        super().__init__(key, label, 1.0 if isinstance(value, str) else value, *ends, **options)
        self.initial = self.checked(value)
        self._settings_for, self._is_missing = typed, is_missing

    def checked(self, value: Any, s: State | None = None) -> Any:
        if not isinstance(value, str):
            return super().checked(value)
        if len(value) > _LONGEST:
            raise InputError(f"{flat(self.label)} has {len(value):,} characters. The limit is {_LONGEST:,}.")
        parse(value)
        return value.encode(errors="replace").decode()

    def _first(self) -> float:
        return self._home[0] if isinstance(self.value, str) else self.value

    def build(self) -> ipywidgets.DOMWidget:
        widget = super().build()
        self.session.factory.assign(self._box, placeholder="?")
        return widget

    def _typed(self, text: str) -> None:
        try:
            settings = self._settings_for(self.session.state, text)
        except InputError as error:
            raise InputError(f"{flat(self.label)}: {error}") from None
        self.session.change(settings)

    def display(self, value: Any, frame: Frame) -> None:
        factory, is_missing = self.session.factory, frame.outcome(self._is_missing).value
        factory.mark(self.widget, "rw-formula-given", isinstance(value, str) and not is_missing)
        if is_missing or isinstance(value, str):
            self._shown, text = None, "" if is_missing else value
            if not self.keeps_entry(self._box, text, frame) and self._box.value != text:
                factory.put(self._box, value=text)
        else:
            super().display(value, frame)
