"""The controls of one random variable."""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import cast

from relwidgets._common.errors import InputError
from relwidgets.data.problem_file.entries import law_from
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import LAWS
from relwidgets.widgets.layout import Group
from relwidgets.widgets.runtime import Part, State, Visible

from .simple import Choice
from .slider import Slider
from .variable_table.fields import variable_of
from .variable_table.forms import AS_GIVEN, BOUNDS, MOMENTS, WITHOUT_SPREAD, as_entry, keys_of, numbers_of
from .variable_table.ranges import bound_range, bounds_around, cov_range, room_for_beta


def _law_of(s: State, name: str, spread: str, own: Distribution | None = None) -> Distribution:
    """The one that a `Variable`'s controls describe. `own` is that behind the choice "As given"."""
    kind = s[f"{name}.law"]
    moments = {field: s[f"{name}.{field}"] for field in ("mean", *[spread] * (kind not in WITHOUT_SPREAD))}
    try:
        if own is not None and kind == AS_GIVEN:
            return own if moments == {"mean": own.mean, own.given: own.spread} else own.replace(**moments)
        return law_from(
            as_entry(kind, moments | {field: s[f"{name}.{field}"] for field in keys_of(kind, MOMENTS)})
        )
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
    if f"{name}.spread" in s:  # a row of the explorer's table, which may hold more than a mean and a spread
        return cast(Distribution, s(variable_of, name, None))
    return _law_of(s, name, "cov" if f"{name}.cov" in s else "std")


def _further_sliders(name: str, law: Distribution, kinds: Iterable[str], unit: str) -> list[Slider]:
    """For the bounds and the shapes of these families, each shown with its family."""

    def is_in_use(s: State, field: str) -> bool:
        return field in keys_of(s[f"{name}.law"], MOMENTS)

    firsts = dict(zip(BOUNDS, bounds_around(law.mean, law.std), strict=True))
    firsts |= numbers_of(law, MOMENTS) if type(law) in LAWS.values() else {}
    sliders = []
    for field, key in {field: key for kind in kinds for field, key in keys_of(kind, MOMENTS).items()}.items():
        value, visible = firsts.get(field, key.start), partial(is_in_use, field=field)
        ends, in_unit = (bound_range(value, law.mean), unit) if field in BOUNDS else ((), "")
        sliders.append(Slider(f"{name}.{field}", key.label, value, *ends, unit=in_unit, visible=visible))
    return sliders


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
        kind = type(law).__name__ if type(law) in LAWS.values() else AS_GIVEN
        options = {option: "As given" if option == AS_GIVEN else option for option in (*laws, kind)}

        def has_spread(s: State) -> bool:
            return s[f"{name}.law"] not in WITHOUT_SPREAD

        low, high = means or (None, None)
        widen = partial(room_for_beta, name=name, spread=law.given)
        parts: list[Part] = [
            Choice(
                f"{name}.law", "Distribution", options, kind, sets=widen, visible=lambda s: len(options) > 1
            ),
            Slider(f"{name}.mean", "Mean μ", law.mean, low, high, unit=unit),
            Slider(
                f"{name}.cov", "CoV V", law.cov, *cov_range(law.cov), limits=(0, math.inf), visible=has_spread
            )
            if law.given == "cov"
            else Slider(f"{name}.std", "Std σ", law.std, unit=unit, limits=(0, math.inf), visible=has_spread),
            *_further_sliders(name, law, options, unit),
        ]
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
        return _law_of(s, self.name, self._given.given, self._given).with_doubts(*self._given.doubts)
