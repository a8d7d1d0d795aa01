"""An axis: its range, which holds still during a drag, and ticks that never overlap."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets.widgets.runtime import flat, format_power

from .ticks import round_range, round_step, ticks_between, tidy

Span = tuple[float, float]
CHARACTER = 7.2  # pixels, in a tick's text
_LONGEST_CATEGORY = 16
_LOW_PLOT = 220  # pixels, below which eight steps crowd an upright axis


@dataclass(frozen=True)
class Axis:
    """An axis of a `Plot`.

    Parameters
    ----------
    label : str
        Its name and unit.
    low, high : float, optional
        An end that is left out follows the data.
    log : bool
        Spaces it by powers of ten.
    categories : sequence of str
        Names for the positions 0, 1, 2 and so on.
    hidden : bool
        Leaves out the axis and its grid, as for a drawing.
    """

    label: str = ""
    low: float | None = None
    high: float | None = None
    _: KW_ONLY
    log: bool = False
    categories: Sequence[str] = ()
    hidden: bool = False


def placed(axis: Axis, values: Values) -> Array:
    """Values on the scale, which is always linear, with NaN for what cannot be drawn."""
    values = np.array(values, dtype=float, ndmin=1)
    if axis.log:
        values = np.log10(np.where(values > 0, values, np.nan))
    values[~(np.abs(values) < 1e300)] = np.nan
    return values


def fitted(axis: Axis, data: Sequence[Array], present: Span | None, upright: bool) -> Span:
    """The range for this data. The `present` one is kept while the data is inside it and fills enough."""
    if axis.categories and axis.low is None and axis.high is None:
        first, last = -0.6, len(axis.categories) - 0.4
        return (last, first) if upright else (first, last)  # a list reads downwards
    given = [None if end is None else float(placed(axis, end)[0]) for end in (axis.low, axis.high)]
    given_low, given_high = (None if end is None or math.isnan(end) else end for end in given)
    if given_low is not None and given_high is not None and given_low != given_high:
        return given_low, given_high
    ends = [end for end in (given_low, given_high) if end is not None]
    values = np.concatenate([*map(np.ravel, data), ends])
    values = values[np.isfinite(values)]
    if not values.size:
        return present or (0.0, 1.0)
    low = float(values.min()) if given_low is None else given_low
    high = float(values.max()) if given_high is None else given_high
    if high - low <= max(1e-9 * abs(high), 1e-300):
        spread = abs(high) / 10 if abs(high) > 1e-290 else 1.0
        return low - spread * (given_low is None), high + spread
    if present and present[0] <= low and high <= present[1] and high - low > 0.45 * (present[1] - present[0]):
        start, end = present
    else:
        room = (0.06 if upright else 0.0) * (high - low)
        start, end = round_range(low - room * (low != 0), high + room * (high != 0), 10 if upright else 30)
    return start if given_low is None else given_low, end if given_high is None else given_high


def ticked(axis: Axis, span: Span, upright: bool, height: int = 340) -> tuple[dict[float, str], str]:
    """The ticks with their texts, and the axis's label with any factor that the texts leave out."""
    label = flat(axis.label)
    low, high = sorted(span)
    if axis.categories:
        names = [flat(name) for name in axis.categories]
        short = [n if len(n) <= _LONGEST_CATEGORY else n[: _LONGEST_CATEGORY - 1] + "…" for n in names]
        return {float(place): name for place, name in enumerate(short)}, label
    most = 5 if upright and height < _LOW_PLOT else 8  # steps
    if axis.log:
        return _log_ticks(low, high, most), label
    step = round_step((high - low) / (most if upright else 7))
    largest = max(abs(low), abs(high))
    power = 0 if 3e-3 <= largest < 1e5 else 3 * math.floor(math.log10(largest) / 3)

    def texts(step: float) -> dict[float, str]:
        decimals = max(0, power - math.floor(math.log10(step) + 1e-9))
        return {
            t: f"{t / 10.0**power:z.{decimals}f}".replace("-", "−") for t in ticks_between(low, high, step)
        }

    ticks = texts(step)
    if not upright and sum(len(text) + 1 for text in ticks.values()) > 38:  # characters on a phone
        ticks = texts(round_step(1.5 * step))
    return ticks, f"{label} (×{format_power(power)})" if power else label


def _log_ticks(low: float, high: float, most: int) -> dict[float, str]:
    def text(mantissa: int, power: int) -> str:
        if -3 <= power <= 3 and low > -3.5 and high < 4:
            return f"{mantissa * 10.0**power:g}"
        if mantissa == 1:
            return format_power(power) if power else "1"
        return f"{mantissa}×{format_power(power)}"

    if high - low > 2.2:
        powers = ticks_between(low, high, max(1, round_step((high - low) / most)))
        return {power: text(1, int(power)) for power in powers}
    mantissas = (1, 2, 5) if high - low > 0.8 else range(1, 10)
    powers_in_view = range(math.floor(low), math.ceil(high) + 1)
    every = {tidy(power + math.log10(m)): text(m, power) for power in powers_in_view for m in mantissas}
    return {tick: name for tick, name in every.items() if low - 1e-9 <= tick <= high + 1e-9}


def javascript_key(number: float) -> str:
    """The number as JavaScript prints it, which is how bqplot looks up a tick's text."""
    if number == 0 or 1e-6 <= abs(number) < 1e21:
        return np.format_float_positional(number + 0.0, trim="-")
    return np.format_float_scientific(number, trim="-", exp_digits=1)
