"""A slider with a box in which any value can be typed."""

import math
from typing import Any

import ipywidgets
import numpy as np

from relwidgets._common.checks import finite
from relwidgets._common.errors import InputError
from relwidgets._common.formats import parse_number
from relwidgets.widgets.plots.ticks import round_range, round_step, tidy
from relwidgets.widgets.runtime import Control, Frame, Sets, State, Visible, flat

_POSITIONS = 200  # at most, unless a step is given
_LARGEST = 1e100


def range_around(value: float) -> tuple[float, float]:
    half = abs(value) / 2 if abs(value) > 1 / _LARGEST else 1.0
    return round_range(value - half, value + half, 20)


def typed_form(value: float) -> str:
    """Short enough for the box; the state keeps every digit."""
    text = f"{value:.6g}"
    return text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


class Slider(Control):
    """A number, set by a slider or typed in its box. A typed value outside the range moves the range.

    Parameters
    ----------
    key : str
        Its name in the state and in links.
    label : str
        The text beside it. `α_{R}` gives a subscript.
    value : float
        The first value.
    low, high : float, optional
        The range. Without both, it lies around the value and follows it.
    step : float, optional
        By default a round one, for at most 200 steps. With `log`, it is in powers of ten.
    unit : str
        Shown after the label.
    limits : (float, float)
        A value beyond these is refused.
    whole : bool
        Admits only whole numbers.
    log : bool
        Spaces the slider by powers of ten.
    sets : callable, optional
        After a change, `sets(s)` gives other controls new values, by key.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self,
        key: str,
        label: str,
        value: float,
        low: float | None = None,
        high: float | None = None,
        *,
        step: float | None = None,
        unit: str = "",
        limits: tuple[float, float] = (-math.inf, math.inf),
        whole: bool = False,
        log: bool = False,
        sets: Sets = None,
        visible: Visible = None,
    ) -> None:
        super().__init__(key, label, value, unit=unit, sets=sets, visible=visible)
        self._whole, self._log = whole, log
        self._limits = max(limits[0], 1 / _LARGEST if log else -_LARGEST), min(limits[1], _LARGEST)
        self.initial = self.checked(value)
        self._follows = low is None or high is None
        self._home = self._within_limits(*range_around(value)) if low is None or high is None else (low, high)
        if not self._limits[0] <= self._home[0] < self._home[1] <= self._limits[1]:
            raise InputError(
                f"The slider {key!r} runs from {low} to {high}. Give a rising range inside its limits."
            )
        start, end = map(self._scaled, self._home)
        # A computed first value reads 2466 or 0.18, not 2466.24 or 0.180278, where the steps are no finer.
        decimals = max(0, 2 - math.floor(math.log10(abs(value)))) if 0 < abs(value) < math.inf else 0
        is_coarse = not log and float(f"{value:.10g}") != value and (step or 0) >= 10.0**-decimals
        self._first_shown = round(value, decimals) if is_coarse else value
        self._step = step or max(round_step((end - start) / _POSITIONS), 1 if whole and not log else 0)
        self.restore()

    def checked(self, value: Any, s: State | None = None) -> float:
        name = flat(self.label)
        number = finite(value, name)
        low, high = self._limits
        if isinstance(number, np.ndarray) or (self._whole and number != int(number)):
            raise InputError(f"{name} must be one {'whole ' * self._whole}number, not {value!r:.40}.")
        if not low <= number <= high:
            bound = f"at least {low:g}" if number < low else f"at most {high:g}"
            raise InputError(f"{name} cannot be {number:g}. It must be {bound}.")
        return int(number) if self._whole else number

    def restore(self) -> None:
        self._range = self._home
        self._shown: float | None = None
        self._text = ""

    def _scaled(self, value: float) -> float:
        return math.log10(value) if self._log else value

    def _within_limits(self, low: float, high: float) -> tuple[float, float]:
        return max(low, self._limits[0]), min(high, self._limits[1])

    # The browser's slider snaps to its steps and reports that back, which would overwrite a typed
    # value. So its own range and step never change, and it is only ever put on a step; a moved
    # range is mapped onto it.
    def _mapped(self, at: float, source: tuple[float, float], target: tuple[float, float]) -> float:
        a, b, c, d = map(self._scaled, (*source, *target))
        return at if source == target else c + (at - a) / (b - a) * (d - c)

    def _position(self, value: float) -> float:
        start, end = map(self._scaled, self._home)
        exact = self._mapped(self._scaled(value), self._range, self._home)
        return min(end, tidy(start + max(0, round((exact - start) / self._step)) * self._step))

    def _value_at(self, position: float) -> float:
        value = self._mapped(position, self._home, self._range)
        if self._log:
            value = float(f"{10**value:.3g}")
        elif self._range != self._home:
            grain = round_step((self._range[1] - self._range[0]) / (3 * _POSITIONS))
            value = round(value / grain) * grain
        value = 0.0 if abs(value) < 1e-9 * self._step and not self._log else tidy(value)
        return min(max(round(value) if self._whole else value, self._limits[0]), self._limits[1])

    def _make_room(self, value: float) -> None:
        low, high = self._range
        if self._follows:
            if not low <= value <= high or 0 < abs(value) < (high - low) / 20:
                self._range = self._within_limits(*range_around(value))
        elif self._home[0] <= value <= self._home[1]:
            self._range = self._home
        elif not low <= value <= high:
            low, high = min(self._home[0], value), max(self._home[1], value)
            self._range = (low, high) if self._log else self._within_limits(*round_range(low, high, 10))

    def _in_box(self, value: float) -> str:
        return typed_form(self._first_shown if value == self.initial else value)

    def _first(self) -> float:
        """Where the handle is put when it is made."""
        return self.value

    def build(self) -> ipywidgets.DOMWidget:
        start, end = map(self._scaled, self._home)
        first = self._first()
        self._make_room(first)
        self._placed = self._position(first)
        self._slider = self.make(
            ipywidgets.FloatSlider, min=start, max=end, step=self._step, value=self._placed, readout=False
        )
        self._box = self.make(
            ipywidgets.Text, "rw-number", value=self._in_box(first), continuous_update=False
        )
        self.listen(self._slider, self._dragged)
        self.listen(self._box, self._typed)
        return self.labelled("rw-slider", self._slider, self._box)

    def _dragged(self, position: float) -> None:
        if abs(position - self._placed) > 1e-3 * self._step:
            self._placed = position
            self.submit(self._value_at(position), dragged=True)

    def _typed(self, text: str) -> None:
        try:
            value = parse_number(text, replacing=self.value)
        except InputError as error:
            raise InputError(f"{flat(self.label)}: {error}") from None
        self.submit(value)

    def display(self, value: float, frame: Frame) -> None:
        is_new = value != self._shown
        kept = self.keeps_entry(self._box, self._box.value if is_new else self._text, frame)
        if not is_new and (kept or self._box.value == self._text):
            return
        self._shown, self._text = value, self._in_box(value)
        self.session.factory.put(self._box, value=self._text)
        if value != self._value_at(self._placed):
            self._make_room(value)
            self._placed = self._position(value)
            self._slider.value = self._placed
