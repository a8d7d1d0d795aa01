"""First ranges for a variable's sliders, and first bounds for a beta distribution."""

from relwidgets.widgets.plots.ticks import round_range
from relwidgets.widgets.runtime import State


def bounds_around(mean: float, std: float) -> tuple[float, float]:
    """Bounds inside which a beta distribution with these moments exists."""
    reach = 4 * std or abs(mean) / 2 or 1.0
    return round_range(mean - reach, mean + reach, 20)


def cov_range(cov: float) -> tuple[float, float]:
    return 0, round_range(0, max(0.3, 2 * cov), 10)[1]


def bound_range(bound: float, mean: float) -> tuple[float, ...]:
    """For a beta distribution's slider; clear of the mean."""
    low, high = sorted((bound - (mean - bound) / 2, bound + (mean - bound) / 2))
    return (low, high) if low < high else ()


def room_for_beta(s: State, name: str, spread: str) -> dict[str, float]:
    """New bounds, if the distribution has just become Beta and the old ones do not fit its moments."""
    if s[f"{name}.law"] != "Beta":
        return {}
    mean, value = s[f"{name}.mean"], s[f"{name}.{spread}"]
    std = value if spread == "std" else value * abs(mean)
    if (mean - s[f"{name}.low"]) * (s[f"{name}.high"] - mean) > std**2:
        return {}
    return dict(zip((f"{name}.low", f"{name}.high"), bounds_around(mean, std), strict=True))
