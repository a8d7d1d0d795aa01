"""The tab on the Hermite model, which bends the normal's straight line by two further moments."""

import math
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering.transformations import hermite_coefficients

from .state import heights, problem_with

_U = np.linspace(-2, 4.5, 66)
_LOOKS = {"Normal": ("muted", "dotted"), "Gumbel": ("ink", "dashed"), "Hermite": ("accent", "solid")}
_STEEPEST = 1.8  # the cubic rises throughout while the kurtosis is at least 3 + 1.8·skewness²


def candidate(s: w.State, name: str) -> rw.Distribution:
    """A distribution with the mean and the std of H."""
    if name == "Hermite":
        return rw.Hermite(s["H.mean"], std=s["H.std"], skewness=s.skewness, kurtosis=s.kurtosis)
    return getattr(rw, name)(s["H.mean"], std=s["H.std"]) if name in _LOOKS else s(heights)


def beta_with(s: w.State, name: str) -> float:
    return rw.form(problem_with(s, s(candidate, name))).beta


def _names(s: w.State) -> list[str]:
    return list(dict.fromkeys([s["H.law"], *_LOOKS]))


def _draw(s: w.State) -> list[w.Layer]:
    looks = {name: _LOOKS.get(name, ("variable", "solid")) for name in _names(s)}
    return [
        w.Line(_U, s(candidate, n).from_u(_U), color=c, style=style, label=n)
        for n, (c, style) in looks.items()
    ]


def _table(s: w.State) -> dict[str, list[Any]]:
    names = _names(s)
    return {
        "H is": names,
        "Skewness": [round(s(candidate, name).skewness, 6) for name in names],
        "H at u = 4, m": [s(candidate, name).from_u(4) for name in names],
        "β by FORM": [s(beta_with, name) for name in names],
    }


def _title(s: w.State) -> str:
    _, c3, c4 = hermite_coefficients(s.skewness, s.kurtosis)
    return f"Hermite’s cubic: c_{{3}} = {w.format_fixed(c3, 3)}, c_{{4}} = {w.format_fixed(c4, 3)}"


def _room_for_skewness(s: w.State) -> dict[str, float]:
    return {"kurtosis": max(s.kurtosis, math.ceil(100 * (3 + _STEEPEST * s.skewness**2)) / 100)}


def _within_kurtosis(s: w.State) -> dict[str, float]:
    return {"skewness": min(s.skewness, math.floor(100 * math.sqrt((s.kurtosis - 3) / _STEEPEST)) / 100)}


def four_moments_tab() -> list[Any]:
    formats = dict.fromkeys(("Skewness", "H at u = 4, m", "β by FORM"), w.format_fixed)
    side = w.Column(
        w.Slider("skewness", "Skewness", 1.14, 0, 2, step=0.01, limits=(0, 4), sets=_room_for_skewness),
        w.Slider("kurtosis", "Kurtosis", 5.4, 3, 12, step=0.05, limits=(3, 40), sets=_within_kurtosis),
        w.AtRest(w.Table(_table, title="One mean and std, several tails", formats=formats)),
        w.Note("The cubic must rise throughout, so a large skewness takes the kurtosis up with it."),
    )
    return [w.Row(w.Plot(_draw, title=_title, x="u", y="wave height H, m", height=390, weight=3), side)]
