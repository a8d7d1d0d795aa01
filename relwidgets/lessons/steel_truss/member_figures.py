"""The members' names, colours and figures, which the drawing and the table share."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering.probability import pf_from_beta
from relwidgets.engineering.steel_truss import BETA_REACH

from . import state as case

# Warm below the target and cool above it, all of a middle lightness that reads in both themes.
SHADES = ("#d23a1e", "#eba21a", "#5db7e8", "#2f6fd6")
STEPS = np.array([-1.0, 0.0, 1.0])  # where the shade changes, from the target
SLENDERNESS = "Slenderness λ·√(f_{y}/E)"
KINDS = {"T": "top chord", "B": "bottom chord", "D": "diagonal"}


def names() -> list[str]:
    return list(case.first_roof().sections)


def betas(s: w.State) -> np.ndarray:
    return np.array(list(s(case.annual).member_beta.values()))


def shades(s: w.State) -> list[str]:
    return [SHADES[step] for step in w.reaches(s(betas)[:, None], s(case.target) + STEPS).sum(axis=1)]


def beta_text(beta: float, decimals: int = 2) -> str:
    shown = decimals if abs(beta) < BETA_REACH else 0
    return w.format_fixed(beta, shown, floor=-BETA_REACH, ceiling=BETA_REACH)


def pf_text(pf: float) -> str:
    least = pf_from_beta(BETA_REACH)
    return w.format_probability(pf, 2 if pf > least else 1, floor=least)


def left_half() -> list[str]:
    return [pair[0] for pair in mirror_pairs()]


@cache
def mirror_pairs() -> list[tuple[str, ...]]:
    """The truss is symmetric, so its left half can stand for it."""
    kinds = ([name for name in names() if name[0] == kind] for kind in KINDS)
    return [tuple(dict.fromkeys((row[i], row[-1 - i]))) for row in kinds for i in range((len(row) + 1) // 2)]


def chosen_pair(s: w.State) -> int:
    return next(place for place, pair in enumerate(mirror_pairs()) if s.member in pair)


def rows(s: w.State) -> Mapping[str, Mapping[str, Any]]:
    return s(case.annual).members


def column(s: w.State, figure: str) -> list[Any]:
    """For the left half."""
    return [s(rows)[name][figure] for name in left_half()]
