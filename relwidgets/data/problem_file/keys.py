"""The keys by which an entry gives each family, with words and starting values for a page."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from relwidgets.model.distributions.families import LAWS


class Key(NamedTuple):
    label: str
    start: Any  # a number, or for `bounds` a pair


@dataclass(frozen=True)
class FamilyKeys:
    """Every family can be given by its `mean`, or by `characteristic` and `fractile`."""

    label: str
    shape: Mapping[str, Key] = field(default_factory=dict)  # needed beside either of those
    native: Mapping[str, Key] = field(default_factory=dict)  # all that its native form takes; Normal has none
    has_spread: bool = True  # whether `std` or `cov` goes with the first two forms


_LOC_SCALE = {"loc": Key("Location", 10.0), "scale": Key("Scale", 2.0)}
_SHAPE_SCALE = {"shape": Key("Shape k", 5.0), "scale": Key("Scale", 10.0)}
_ENDS = {"a": Key("Lower end", 5.0), "b": Key("Upper end", 15.0)}
_BOUNDS = {"bounds": Key("Bounds", (0.0, 1.0))}
_XI = {"shape": Key("Shape ξ", 0.1)}
_DF = {"df": Key("Degrees of freedom", 6.0)}

KEYS = {
    "Normal": FamilyKeys("Normal"),
    "Lognormal": FamilyKeys(
        "Lognormal", native={"log_mean": Key("Mean of ln x", 2.3), "log_std": Key("Std of ln x", 0.1)}
    ),
    "Gumbel": FamilyKeys("Gumbel", native=_LOC_SCALE),
    "Gamma": FamilyKeys("Gamma", native=_SHAPE_SCALE),
    "Weibull": FamilyKeys("Weibull", native=_SHAPE_SCALE),
    "Beta": FamilyKeys("Beta", _BOUNDS, {"a": Key("Shape a", 2.0), "b": Key("Shape b", 3.0)} | _BOUNDS),
    "Uniform": FamilyKeys("Uniform", native=_ENDS),
    "Exponential": FamilyKeys("Exponential", native={"rate": Key("Rate", 0.1)}, has_spread=False),
    "Frechet": FamilyKeys("Fréchet", native=_SHAPE_SCALE),
    "GEV": FamilyKeys("GEV", _XI, _LOC_SCALE | _XI),
    "GumbelMin": FamilyKeys("Gumbel for minima", native=_LOC_SCALE),
    "Triangular": FamilyKeys(
        "Triangular", {"peak": Key("Place of the peak, 0 to 1", 0.5)}, _ENDS | {"mode": Key("Mode", 10.0)}
    ),
    "StudentT": FamilyKeys("Student's t", _DF, _LOC_SCALE | _DF),
    "Hermite": FamilyKeys("Hermite", {"skewness": Key("Skewness", 0.5), "kurtosis": Key("Kurtosis", 3.6)}),
}
# In the order in which they apply.
MODIFIERS = ("shift", "truncate_low", "truncate_high", "periods", "present")
# Where a native key is not the name of the attribute that holds it.
_ATTRIBUTES = {"shape": ("k", "xi"), "a": ("a", "low"), "b": ("b", "high")}


def native_maker(name: str) -> Any:
    """The family's `between` or `from_params`."""
    return getattr(LAWS[name], "between" if name in ("Uniform", "Triangular") else "from_params")


def native_of(law: Any) -> dict[str, Any]:
    """A family member's values for the keys of its native form."""

    def value(key: str) -> Any:
        names = _ATTRIBUTES.get(key, (key,))
        return 1 / law.mean if key == "rate" else next(getattr(law, x) for x in names if hasattr(law, x))

    return {key: value(key) for key in KEYS[type(law).__name__].native}
