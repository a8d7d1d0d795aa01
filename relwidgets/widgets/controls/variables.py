"""The controls of one random variable."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from relwidgets._common.errors import InputError
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import LAWS, Beta, Exponential
from relwidgets.widgets.layout import Group
from relwidgets.widgets.plots.ticks import round_range
from relwidgets.widgets.runtime import Part, Sets, State, Visible

from .simple import Choice
from .slider import Slider

AS_GIVEN = "given"


def law_from(s: State, name: str, spread: str, own: Distribution | None = None) -> Distribution:
    """The law that a variable's controls describe. `own` is the one behind a choice that is not built in."""
    kind, mean = LAWS.get(s[f"{name}.law"]), s[f"{name}.mean"]
    try:
        if kind is Exponential:
            return Exponential(mean)
        parameters: dict[str, Any] = {spread: s[f"{name}.{spread}"]}
        if kind is Beta:
            parameters["bounds"] = s[f"{name}.low"], s[f"{name}.high"]
        if kind is not None:
            return kind(mean, **parameters)
        assert own is not None
        return own.replace(mean=mean, **parameters)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def distribution_of(s: State, name: str) -> Distribution:
    """`s(distribution_of, name)` is the distribution that the `Variable` of that name holds.

    It must be one of the built-in families. `Variable.law` serves for any other, and keeps its doubts.

    Parameters
    ----------
    s : State
        The page's state.
    name : str
        The variable's name.
    """
    if s[f"{name}.law"] == AS_GIVEN:
        raise InputError(f"{name} has a distribution of its own. Read it with its Variable's law(s).")
    return law_from(s, name, "cov" if f"{name}.cov" in s else "std")


def bounds_around(mean: float, std: float) -> tuple[float, float]:
    """Bounds inside which a beta law with these moments exists."""
    reach = 4 * std or abs(mean) / 2 or 1.0
    return round_range(mean - reach, mean + reach, 20)


def cov_slider(
    key: str, cov: float, label: str = "CoV V", visible: Visible = None, sets: Sets = None
) -> Slider:
    high = round_range(0, max(0.3, 2 * cov), 10)[1]
    return Slider(key, label, cov, 0, high, limits=(0, math.inf), visible=visible, sets=sets)


def bounds_of(law: Distribution) -> tuple[float, float]:
    """A beta law's bounds, or those that another law would get if it became one."""
    return law.bounds if isinstance(law, Beta) else bounds_around(law.mean, law.std)


def bound_sliders(name: str, bounds: tuple[float, float], mean: float | None, unit: str = "") -> list[Slider]:
    """Shown while the law is Beta. They stay clear of `mean` or, without one, follow their values."""

    def is_bounded(s: State) -> bool:
        return s[f"{name}.law"] == "Beta"

    sliders = []
    for key, label, bound in zip(("low", "high"), ("Lower bound", "Upper bound"), bounds, strict=True):
        ends = [] if mean is None else sorted((bound - (mean - bound) / 2, bound + (mean - bound) / 2))
        sliders.append(Slider(f"{name}.{key}", label, bound, *ends, unit=unit, visible=is_bounded))
    return sliders


def kind_of(law: Distribution) -> str:
    """The law's entry in a variable's menu."""
    return type(law).__name__ if type(law) in LAWS.values() else AS_GIVEN


class Variable(Group):
    """The controls of a random variable: its family, its mean, and whichever of CoV and std it was given.

    Their keys are "name.law", "name.mean", and "name.cov" or "name.std"; a beta distribution adds
    "name.low" and "name.high". The `law` method and `distribution_of` give the result.

    Parameters
    ----------
    name : str
        The variable's name.
    law : Distribution
        The first distribution.
    title : str
        The heading; by default the name.
    unit : str
        Of the mean, the std and the bounds.
    laws : sequence of str
        The families in the menu, such as "Gumbel". That of `law` is always there.
    means : (float, float), optional
        The range of the mean's slider.
    color, folded, visible
        As for a `Group`.
    """

    def __init__(
        self,
        name: str,
        law: Distribution,
        *,
        title: str = "",
        unit: str = "",
        laws: Sequence[str] = (
            "Normal",
            "Lognormal",
            "Gumbel",
            "Gamma",
            "Weibull",
            "Beta",
            "Uniform",
            "Exponential",
        ),
        means: tuple[float, float] | None = None,
        color: str = "",
        folded: bool = False,
        visible: Visible = None,
    ) -> None:
        self.name = name
        self._given = law
        kind = kind_of(law)
        options = {option: "As given" if option == AS_GIVEN else option for option in (*laws, kind)}

        def has_spread(s: State) -> bool:
            return s[f"{name}.law"] != "Exponential"

        low, high = means or (None, None)
        widen = partial(room_for_beta, name=name, spread=law.given)
        parts: list[Part] = [
            Choice(f"{name}.law", "Law", options, kind, sets=widen, visible=lambda s: len(options) > 1),
            Slider(f"{name}.mean", "Mean μ", law.mean, low, high, unit=unit),
            cov_slider(f"{name}.cov", law.cov, visible=has_spread)
            if law.given == "cov"
            else Slider(f"{name}.std", "Std σ", law.std, unit=unit, limits=(0, math.inf), visible=has_spread),
        ]
        if "Beta" in options:
            parts += bound_sliders(name, bounds_of(law), law.mean, unit)
        super().__init__(title or name, *parts, color=color, folded=folded, visible=visible)

    def law(self, s: State) -> Distribution:
        """The distribution that the controls describe, with the doubts of the first one.

        Parameters
        ----------
        s : State
            The page's state.
        """
        return s(self._law)

    def _law(self, s: State) -> Distribution:
        return law_from(s, self.name, self._given.given, self._given).with_doubts(*self._given.doubts)


def room_for_beta(s: State, name: str, spread: str) -> dict[str, float]:
    """New bounds, if the law has just become Beta and the old ones do not fit its moments."""
    if s[f"{name}.law"] != "Beta":
        return {}
    mean, value = s[f"{name}.mean"], s[f"{name}.{spread}"]
    std = value if spread == "std" else value * abs(mean)
    if (mean - s[f"{name}.low"]) * (s[f"{name}.high"] - mean) > std**2:
        return {}
    return dict(zip((f"{name}.low", f"{name}.high"), bounds_around(mean, std), strict=True))
