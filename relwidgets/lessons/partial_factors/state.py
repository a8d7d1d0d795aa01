"""What all tabs of the partial-factor lesson share."""

from collections.abc import Callable
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf
from relwidgets.solvers import FormResult

CHI = np.round(np.linspace(0, 1, 41), 3)
_CHECKED = slice(4, None, 8)  # χ = 0.1, 0.3 and so on
CHI_AXIS = w.Axis("load ratio χ", 0, 1)
SYMBOLS = ("α_{R}", "α_{G}", "α_{Q}")
COLORS = {"θR": "resistance", "a": "resistance", "fy": "resistance", "θE": "muted", "G": "permanent"}


def shown(*names: str) -> Callable[[w.State], bool]:
    """For a view that a task may leave out under any of these names."""
    return lambda s: all(w.is_shown(s, name) for name in names)


def chosen_laws(s: w.State) -> dict[str, rw.Distribution]:
    return {name: s(w.distribution_of, name) for name in ("θR", "a", "fy", "θE", "G", "θq", "Q")}


def chosen_factors(s: w.State) -> pf.Factors:
    return pf.Factors(s.gamma_m, s.gamma_g, s.gamma_q)


def by_factors(s: w.State) -> bool:
    return s.sizing == "factors"


def for_target(s: w.State) -> bool:
    return not s(by_factors)


def aimed_beta(s: w.State) -> float:
    """What FORM is to give a member that is sized for the target."""
    return s.target + s.reserve


def _member_at(s: w.State, chi: Any) -> rw.Problem:
    size = (
        pf.size_from_factors(chi, s(chosen_factors))
        if s(by_factors)
        else pf.size_for_target(s(chosen_laws), chi, s(aimed_beta))
    )
    if np.isnan(size).any():
        raise rw.InputError(
            f"No size of member reaches β = {s(aimed_beta):g}. Lower the target, or the CoVs of a and θR."
        )
    return pf.member(s(chosen_laws), chi, size)


def member(s: w.State) -> rw.Problem:
    return _member_at(s, s.chi)


def size_now(s: w.State) -> str:
    return f"z = {w.format_fixed(s(member).constants['z'], 3)}"


def form_over_chi(s: w.State) -> FormResult:
    return rw.form(_member_at(s, CHI))


def alphas_now(s: w.State) -> pf.Alphas:
    return pf.grouped_alphas(s(w.form_of, member))


def target_line(s: w.State) -> w.Rule:
    return w.Rule(y=s.target, color="failure", label="target")


def beta_plot(draw: Any, title: Any, height: int, **options: Any) -> w.Plot:
    return w.Plot(draw, title=title, x=CHI_AXIS, y="β", height=height, **options)


def members_to_check(s: w.State) -> dict[float, rw.Problem]:
    sizes = s(form_over_chi).problem.constants["z"]
    pairs = zip(CHI[_CHECKED].tolist(), sizes[_CHECKED].tolist(), strict=True)
    return {chi: pf.member(s(chosen_laws), chi, size) for chi, size in pairs}


def draw_beta(s: w.State, checks: w.CheckedCurve) -> list[w.Layer]:
    beta = s(form_over_chi).beta
    return [
        target_line(s),
        w.Room(y=[s.target - 0.8, s.target + 0.8, *beta]),  # keeps a flat curve from being magnified
        w.Line(CHI, beta, color="accent", label="β by FORM", width=3),
        w.Points(s.chi, s(w.form_of, member).beta, color="accent", size=170),  # shows round a checked one
        *(checks.layers(s, [*beta, s.target]) if w.is_shown(s, "β by FORM") else ()),
    ]
