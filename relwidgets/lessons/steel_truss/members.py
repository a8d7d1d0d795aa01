"""The truss lesson's views of its members: the drawing, the bars and the table."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering.probability import pf_from_beta
from relwidgets.engineering.steel_truss import BETA_REACH
from relwidgets.lessons.common import Array

from . import state as case

DEEPEST = 2.6  # m; the slider's end, for which the drawing keeps room
_SPAN = 18  # m
# Warm below the target and cool above it, all of a middle lightness that reads in both themes.
SHADES = ("#d23a1e", "#eba21a", "#5db7e8", "#2f6fd6")
STEPS = np.array([-1.0, 0.0, 1.0])  # where the shade changes, from the target
_CLICKABLE = np.linspace(0.1, 0.9, 9)  # shares of a member's length
_TOP_BETA = 9  # of the bars
_GAP = (np.nan, np.nan)
# Symbols in m, from the node that they belong to.
_ARROW = np.array([(0, 0.85), (0, 0.12), (-0.11, 0.36), (0, 0.12), (0.11, 0.36), _GAP])
_TRIANGLE = [(0, 0), (-0.24, -0.42), (0.24, -0.42), (0, 0), _GAP]
_SUPPORTS = {
    "pin": np.array([*_TRIANGLE, (-0.42, -0.42), (0.42, -0.42), _GAP]),
    "roller": np.array([*_TRIANGLE, (-0.42, -0.56), (0.42, -0.56), _GAP]),
}
_LABEL_SHIFTS = {"T": np.array([0, 0.36]), "B": np.array([0, -0.4]), "D": np.array([0.48, 0])}
SLENDERNESS = "Slenderness λ·√(f_{y}/E)"
KINDS = {"T": "top chord", "B": "bottom chord", "D": "diagonal"}


def member_names() -> list[str]:
    return list(case.first_roof().sections)


def betas(s: w.State) -> Array:
    return np.array(list(s(case.annual).member_beta.values()))


def shades(s: w.State) -> list[str]:
    return [SHADES[step] for step in w.reaches(s(betas)[:, None], s(case.target) + STEPS).sum(axis=1)]


def _key(s: w.State) -> list[w.Layer]:
    low, target, high = (f"{edge:.1f}" for edge in s(case.target) + STEPS)
    labels = (f"β below {low}", f"{low} to the target, {target}", f"{target} to {high}", f"above {high}")
    return [
        w.Region([], [], color=c, opacity=1, label=label) for c, label in zip(SHADES, labels, strict=True)
    ]


def _short(beta: float) -> str:
    return member_beta_text(beta, 0 if abs(beta) >= 9.95 else 1).replace(" ", "")


def member_beta_text(beta: float, decimals: int = 2) -> str:
    shown = decimals if abs(beta) < BETA_REACH else 0
    return w.format_fixed(beta, shown, floor=-BETA_REACH, ceiling=BETA_REACH)


def member_pf_text(pf: float) -> str:
    least = pf_from_beta(BETA_REACH)
    return w.format_probability(pf, 2 if pf > least else 1, floor=least)


def _draw_truss(s: w.State) -> list[w.Layer]:
    roof, names = s(case.roof), member_names()
    # The supports stay put, and a deeper truss hangs lower.
    nodes = {name: np.subtract(at, (0, s.depth)) for name, at in roof.truss.nodes.items()}
    ends = roof.truss.ends - (0, s.depth)
    symbols = [nodes[name] + _SUPPORTS[kind] for name, kind in roof.truss.supports.items()]
    symbols += [nodes[name] + _ARROW for name in roof.mean_loads]
    along = ends[:, :1] + _CLICKABLE[:, None] * (ends[:, 1:] - ends[:, :1])
    middles = ends.mean(axis=1)
    # A chord's β stands outside the truss, and a diagonal's on the side towards the nearer support.
    outward = np.sign(middles[:, 0] - _SPAN / 2)
    places = middles + [_LABEL_SHIFTS[n[0]] * (side, 1) for n, side in zip(names, outward, strict=True)]
    return [
        *s(_key),
        w.Line(*np.vstack(symbols)[:-1].T, color="muted", width=1.6, pin=False),
        w.Line(*ends[names.index(s.member)].T, color="ink", width=15, opacity=0.3, pin=False),
        w.Line(ends[..., 0], ends[..., 1], color=s(shades), width=5),
        w.Points(*np.transpose(list(nodes.values())), size=45),
        w.Labels(places[:, 0], places[:, 1], [_short(beta) for beta in s(betas)], align="middle"),
        w.Points(
            *along.reshape(-1, 2).T, size=420, opacity=0, picks=np.repeat(names, len(_CLICKABLE)).tolist()
        ),
    ]


def _truss_title(s: w.State) -> str:
    load = max(s(case.roof).mean_loads.values())
    return f"Each member's annual β at age {s.age}, with a mean load of {load:.1f} kN at each arrow"


@cache
def _mirror_pairs() -> list[tuple[str, ...]]:
    """The truss is symmetric, so the bars and the table need only its left half."""
    rows = ([name for name in member_names() if name[0] == kind] for kind in KINDS)
    return [tuple(dict.fromkeys((row[i], row[-1 - i]))) for row in rows for i in range((len(row) + 1) // 2)]


def _left_half() -> list[str]:
    return [pair[0] for pair in _mirror_pairs()]


def _chosen_pair(s: w.State) -> int:
    return next(place for place, pair in enumerate(_mirror_pairs()) if s.member in pair)


def _draw_bars(s: w.State) -> list[w.Layer]:
    result, rows = s(case.annual), [member_names().index(name) for name in _left_half()]
    return [
        w.Bars(np.arange(len(rows)), s(betas)[rows], color=[s(shades)[row] for row in rows], width=0.6),
        w.Rule(y=s(case.target), color="failure", label="target"),
        w.Rule(y=result.beta, color="accent", style="solid", width=2, label="the whole truss"),
        w.Rule(y=result.product_beta, color="ink", style="dotted", label="product rule"),
    ]


def member_frame(s: w.State) -> Any:
    return s(case.annual).to_frame()


def _table(s: w.State) -> dict[str, Any]:
    frame = s(member_frame).loc[_left_half()]
    return {
        "Members": [", ".join(pair) for pair in _mirror_pairs()],
        "Tube, mm": frame.section,
        "Length, m": frame.length_m,
        "Mean force, kN": frame.force_kN,
        SLENDERNESS: frame.slenderness,
        "Buckling φ": frame.phi,
        "Annual p_{f}": frame.pf,
        "β": frame.beta,
    }


def _about_member(s: w.State) -> w.Message:
    row = s(member_frame).loc[s.member]
    beta = member_beta_text(row.beta)
    state = "tension"
    if row.force_kN < 0:
        state = (
            f"compression, with φ = {row.phi:.2f}. {SLENDERNESS} is {row.slenderness:.2f}, "
            f"or {row.slenderness / np.pi:.2f} as EN 1993 measures it"
        )
    return w.Message(
        f"{s.member}: β {beta if beta[0] in '><' else f'= {beta}'}.",
        [
            f"Its annual p_{{f}} is {member_pf_text(row.pf)}. It is {row.length_m:.2f} m long, "
            f"and the mean loads give it {abs(row.force_kN):.0f} kN of {state}."
        ],
    )


def _tube_menu(family: tuple[str, ...]) -> w.Choice:
    kind = KINDS[family[0][0]]
    return w.Choice(
        case.tube_key(family),
        f"Tube, {' and '.join(family) if kind == 'diagonal' else 'whole chord'}",
        {name: f"{name} mm, {tube.mass:.1f} kg/m" for name, tube in case.TUBES.items()},
        str(case.first_roof().sections[family[0]]),
        visible=lambda s: s.member in family,
    )


def truss_tab() -> list[Any]:
    return [
        w.Plot(
            _draw_truss,
            title=_truss_title,
            x=w.Axis("", -0.6, _SPAN + 0.6, hidden=True),
            y=lambda s: w.Axis("", -max(s.depth, DEEPEST) - 0.5, 1.9, hidden=True),
            height=330,
            equal=True,
            pick="member",
        ),
        w.Row(
            w.Choice(
                "member", "Member", {name: f"{name}, {KINDS[name[0]]}" for name in member_names()}, "B3"
            ),
            *map(_tube_menu, case.first_roof().families),
        ),
        w.Note(_about_member),
        w.Note(
            "Click a member to change its tube. The truss is our own, of the article's Molodechno type, and "
            "spans 18 m. It fails when any member does, so it is never safer than its weakest member."
        ),
    ]


def members_tab() -> list[Any]:
    formats = dict.fromkeys(("Length, m", SLENDERNESS, "Buckling φ"), w.format_fixed) | {
        "Mean force, kN": lambda force: w.format_fixed(force, 0),
        "Annual p_{f}": member_pf_text,
        "β": member_beta_text,
    }
    return [
        w.Plot(
            _draw_bars,
            title="The left half's members beside the system",
            x=w.Axis(categories=_left_half()),
            y=w.Axis("annual β", 0, _TOP_BETA),
            height=190,
        ),
        w.Table(_table, formats=formats, highlight=_chosen_pair),
    ]
