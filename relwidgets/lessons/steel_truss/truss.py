"""The truss lesson's first tab: a drawing of the truss, in which a member's tube can be changed."""

from typing import Any

import numpy as np

from relwidgets import widgets as w

from . import member_figures as figures
from . import state as case

DEEPEST = 2.6  # m; the slider's end, for which the drawing keeps room
_SPAN = 18  # m
_CLICKABLE = np.linspace(0.1, 0.9, 9)  # shares of a member's length
_GAP = (np.nan, np.nan)
# Symbols in m, from the node that they belong to.
_ARROW = np.array([(0, 0.85), (0, 0.12), (-0.11, 0.36), (0, 0.12), (0.11, 0.36), _GAP])
_TRIANGLE = [(0, 0), (-0.24, -0.42), (0.24, -0.42), (0, 0), _GAP]
_SUPPORTS = {
    "pin": np.array([*_TRIANGLE, (-0.42, -0.42), (0.42, -0.42), _GAP]),
    "roller": np.array([*_TRIANGLE, (-0.42, -0.56), (0.42, -0.56), _GAP]),
}
_LABEL_SHIFTS = {"T": np.array([0, 0.36]), "B": np.array([0, -0.4]), "D": np.array([0.48, 0])}


def _key(s: w.State) -> list[w.Layer]:
    low, target, high = (f"{edge:.1f}" for edge in s(case.target) + figures.STEPS)
    labels = (f"β below {low}", f"{low} to the target, {target}", f"{target} to {high}", f"above {high}")
    entries = zip(figures.SHADES, labels, strict=True)
    return [w.Region([], [], color=shade, opacity=1, label=label) for shade, label in entries]


def _short(beta: float) -> str:
    return figures.beta_text(beta, 0 if abs(beta) >= 9.95 else 1).replace(" ", "")


def _draw_truss(s: w.State) -> list[w.Layer]:
    roof, names = s(case.roof), figures.names()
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
        w.Line(ends[..., 0], ends[..., 1], color=s(figures.shades), width=5),
        w.Points(*np.transpose(list(nodes.values())), size=45),
        w.Labels(places[:, 0], places[:, 1], [_short(beta) for beta in s(figures.betas)], align="middle"),
        w.Points(
            *along.reshape(-1, 2).T, size=420, opacity=0, picks=np.repeat(names, len(_CLICKABLE)).tolist()
        ),
    ]


def _truss_title(s: w.State) -> str:
    load = max(s(case.roof).mean_loads.values())
    return f"Each member's annual β at age {s.age}, with a mean load of {load:.1f} kN at each arrow"


def _about_member(s: w.State) -> w.Message:
    row = s(figures.frame).loc[s.member]
    beta = figures.beta_text(row.beta)
    state = "tension"
    if row.force_kN < 0:
        state = (
            f"compression, with φ = {row.phi:.2f}. {figures.SLENDERNESS} is {row.slenderness:.2f}, "
            f"or {row.slenderness / np.pi:.2f} as EN 1993 measures it"
        )
    return w.Message(
        f"{s.member}: β {beta if beta[0] in '><' else f'= {beta}'}.",
        [
            f"Its annual p_{{f}} is {figures.pf_text(row.pf)}. It is {row.length_m:.2f} m long, "
            f"and the mean loads give it {abs(row.force_kN):.0f} kN of {state}."
        ],
    )


def _tube_menu(family: tuple[str, ...]) -> w.Choice:
    kind = figures.KINDS[family[0][0]]
    return w.Choice(
        case.tube_key(family),
        f"Tube, {' and '.join(family) if kind == 'diagonal' else 'whole chord'}",
        {name: f"{name} mm, {tube.mass:.1f} kg/m" for name, tube in case.TUBES.items()},
        str(case.first_roof().sections[family[0]]),
        visible=lambda s: s.member in family,
    )


def truss_tab() -> list[Any]:
    members = {name: f"{name}, {figures.KINDS[name[0]]}" for name in figures.names()}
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
        w.Row(w.Choice("member", "Member", members, "B3"), *map(_tube_menu, case.first_roof().families)),
        w.Note(_about_member),
        w.Note(
            "Click a member to change its tube. The truss is our own, of the article's Molodechno type, and "
            "spans 18 m. It fails when any member does, so it is never safer than its weakest member."
        ),
    ]
