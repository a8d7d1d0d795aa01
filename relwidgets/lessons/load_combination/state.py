"""What all tabs of the load-combination lesson share."""

from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import load_combination as lc
from relwidgets.engineering.partial_factors import class_target
from relwidgets.engineering.probability import beta_over

IMPOSED, SNOW = "variable", "accent"  # their colours
_SKIPPED = 111  # lives, so that the first ten have no near miss that would look like a meeting of the peaks


def resistance(s: w.State) -> rw.Distribution:
    return rw.Lognormal(s.resistance, cov=s.resistance_cov)


def loads(s: w.State) -> dict[str, lc.Pulses]:
    snow = rw.Gumbel(s.snow, cov=s.snow_cov)
    return {
        "Q": lc.Pulses(rw.Gumbel(s.imposed, cov=s.imposed_cov), s.interval),
        "S": lc.Pulses(snow if s.snowy == 1 else snow.present(s.snowy), 1),
    }


def beta(s: w.State) -> float:
    return lc.exact_beta(s(resistance), s(loads), s.years)


def rules(s: w.State) -> lc.Combination:
    return lc.compare_rules(s(resistance), s(loads), s.years)


def target_over(years: Any) -> Any:
    """That of class RC2 over 50 years, at the same rate of failure a year."""
    return beta_over(class_target("RC2", 50), years / 50)


def target(s: w.State) -> float:
    return target_over(s.years)


def life(s: w.State) -> tuple[np.ndarray, np.ndarray]:
    """The imposed load and the snow in each year."""
    seed = 2 * (s.life + _SKIPPED)
    imposed, snow = (load.history(s.years, seed + i) for i, load in enumerate(s(loads).values()))
    return np.repeat(imposed, s.interval)[: s.years], snow


def peaks(s: w.State) -> tuple[float, float, float]:
    """Of the imposed load, the snow and their sum."""
    imposed, snow = s(life)
    return imposed.max(), snow.max(), (imposed + snow).max()


def year(s: w.State) -> int:
    return min(s.year, s.years)
