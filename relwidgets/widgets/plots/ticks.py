"""Round numbers for axes and sliders."""

import math


def round_step(rough: float) -> float:
    """The least of 1, 2 and 5 times a power of ten that is at least `rough`."""
    power = 10.0 ** math.floor(math.log10(rough))
    return tidy(next(m * power for m in (1, 2, 5, 10) if m * power >= rough * (1 - 1e-9)))


def tidy(value: float) -> float:
    """Without the noise of binary fractions: 0.30000000000000004 is 0.3."""
    return float(f"{value:.13g}") + 0.0


def round_range(low: float, high: float, parts: int) -> tuple[float, float]:
    """The range widened to round ends, on a grid of about `parts` steps."""
    step = round_step((high - low) / parts)
    return tidy(math.floor(low / step + 1e-9) * step), tidy(math.ceil(high / step - 1e-9) * step)


def ticks_between(low: float, high: float, step: float) -> list[float]:
    return [tidy(i * step) for i in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
