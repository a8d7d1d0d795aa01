"""A load as a train of pulses, and the checks of a pair of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from relwidgets._common.arrays import Array
from relwidgets._common.checks import one_positive
from relwidgets._common.errors import InputError
from relwidgets.engineering.given import one_distribution
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Normal
from relwidgets.model.distributions.maximum import maximum_of

_MOST_PULSES = 10**7
_ROUNDING = 1e-9  # so that 5 years hold 60 months, and not 61


@dataclass(frozen=True)
class Pulses:
    """A load that stays constant for an interval, and then takes a new, independent value.

    The first pulse begins with the reference period.

    Parameters
    ----------
    of : Distribution
        That of one pulse, which is also the load at a point in time. For a load that is absent in some
        intervals, use `Distribution.present`.
    interval : float
        The length of a pulse, in years.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering.load_combination import Pulses
    >>> imposed = Pulses(rw.Gumbel(30, std=12), interval=5)
    >>> imposed.count(50), round(imposed.maximum(50).mean, 1)
    (10, 51.5)
    """

    of: Distribution
    interval: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "of", one_distribution(self.of, "A pulse"))
        object.__setattr__(self, "interval", one_positive(self.interval, "The interval"))

    def count(self, years: float) -> int:
        """The number of pulses in a period. One that has only begun counts too.

        Parameters
        ----------
        years : float
            The period.
        """
        pulses = one_positive(years, "The reference period") / self.interval
        if pulses > _MOST_PULSES:
            raise InputError(
                f"{years:g} years hold more than {_MOST_PULSES:,} pulses of {self.interval:g} years. "
                "Give the maximum over a longer interval as the pulse."
            )
        return max(1, math.ceil(pulses * (1 - _ROUNDING)))

    def maximum(self, years: float) -> Distribution:
        """The distribution of the largest pulse in a period.

        Parameters
        ----------
        years : float
            The period.
        """
        return maximum_of(self.of, self.count(years))

    def history(self, years: float, seed: int | None = None) -> Array:
        """The heights of the pulses in one random life.

        Parameters
        ----------
        years : float
            Its length.
        seed : int, optional
            With the same one, a longer life begins with the same pulses, and another distribution has its
            peaks at the same times. Give each load its own.
        """
        return self.of.from_u(Normal(0, std=1).sample(self.count(years), seed))


Loads = Mapping[str, Pulses]


def slow_and_fast(loads: Loads) -> tuple[Pulses, Pulses]:
    """The two loads, that with the longer pulses first. Each of those must hold whole pulses of the other."""
    if not isinstance(loads, Mapping) or len(loads) != 2 or not all(map(_is_pulses, loads.values())):
        raise InputError('Give two loads by name, as in {"Q": Pulses(imposed, 5), "S": Pulses(snow, 1)}.')
    fast, slow = sorted(loads.values(), key=lambda load: load.interval)
    if not math.isclose(fast.count(slow.interval) * fast.interval, slow.interval, rel_tol=_ROUNDING):
        raise InputError(
            f"The intervals are {slow.interval:g} and {fast.interval:g} years. "
            "Make the longer a whole multiple of the shorter."
        )
    return slow, fast


def _is_pulses(load: object) -> bool:
    return isinstance(load, Pulses)


def lasting(resistance: object, permanent: object) -> dict[str, Distribution]:
    """What keeps one value for the whole life: R, and G if there is one."""
    known = {"R": one_distribution(resistance, "The resistance")}
    return known if permanent is None else known | {"G": one_distribution(permanent, "The permanent load")}


def led_by(name: str, loads: Loads, years: float, *, point_in_time: bool = False) -> dict[str, Distribution]:
    """The loads in one of Turkstra's cases. The other takes its maximum over one pulse of the leading one."""
    years = one_positive(years, "The reference period")
    during = min(loads[name].interval, years)
    return {
        each: load.maximum(years) if each == name else load.of if point_in_time else load.maximum(during)
        for each, load in loads.items()
    }
