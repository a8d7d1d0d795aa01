"""The truss lesson's first tab: the truss with its members' β, in which a member's tube can be changed."""

from typing import Any

import numpy as np

from relwidgets import widgets as w

from . import drawing
from . import member_figures as figures
from . import state as case

MEMBER = "about the member"
_SPAN = 18  # m
_CLICKABLE = np.linspace(0.1, 0.9, 9)  # shares of a member's length
_GAP = (np.nan, np.nan)
# Symbols in m, from the node that they belong to.
_ARROW = np.array([(0, 0.85), (0, 0.12), (-0.11, 0.36), (0, 0.12), (0.11, 0.36), _GAP])
_TRIANGLE = [(0, 0), (-0.15, -0.36), (0.15, -0.36), (0, 0), _GAP]
_SUPPORTS = {
    "pin": np.array([*_TRIANGLE, (-0.22, -0.36), (0.22, -0.36), _GAP]),
    "roller": np.array([*_TRIANGLE, (-0.22, -0.47), (0.22, -0.47), _GAP]),
}


def _key(s: w.State) -> list[w.Layer]:
    low, target, high = (f"{edge:.1f}" for edge in s(case.target) + figures.STEPS)
    labels = (f"β below {low}", f"{low} to the target, {target}", f"{target} to {high}", f"above {high}")
    entries = zip(figures.SHADES, labels, strict=True)
    return [w.Region([], [], color=shade, opacity=1, label=label) for shade, label in entries]


def _short(beta: float) -> str:
    return figures.beta_text(beta, 0 if abs(beta) >= 9.95 else 1).replace(" ", "")


def _labels(ends: np.ndarray, betas: list[str]) -> list[w.Layer]:
    """A chord's stand outside the truss. A diagonal's stand in the wide part of the gap on its outer side."""
    names, places = figures.names(), []
    for name, (start, end) in zip(names, ends, strict=True):
        outward = np.sign(start[0] + end[0] - _SPAN)
        if name[0] == "D":
            outer, inner = (start, end) if outward < 0 else (end, start)
            share = 0.9 if name in ("D1", "D12") else 0.66  # well below the supports
            places.append(outer + share * (inner - outer) + (0.75 * outward, 0))
        else:
            places.append((start + end) / 2 + (0, 0.55 if name[0] == "T" else -0.55))
    x, y = np.transpose(places)
    return [
        w.Labels(x, y, names, align="middle", dy=7, size=12, color="muted"),
        w.Labels(x, y, betas, align="middle", dy=-7),
    ]


def _draw_truss(s: w.State) -> list[w.Layer]:
    roof, names = s(case.roof), figures.names()
    # The supports stay put, and a deeper truss hangs lower.
    nodes = {name: np.subtract(at, (0, s.depth)) for name, at in roof.truss.nodes.items()}
    ends = roof.truss.ends - (0, s.depth)
    symbols = [nodes[name] + _SUPPORTS[kind] for name, kind in roof.truss.supports.items()]
    symbols += [nodes[name] + _ARROW for name in roof.mean_loads]
    along = ends[:, :1] + _CLICKABLE[:, None] * (ends[:, 1:] - ends[:, :1])
    return [
        *s(_key),
        w.Line(*np.vstack(symbols)[:-1].T, color="muted", width=1.6, pin=False),
        w.Line(*ends[names.index(s.member)].T, color="ink", width=15, opacity=0.3, pin=False),
        w.Line(ends[..., 0], ends[..., 1], color=s(figures.shades), width=4),
        w.Points(*np.transpose(list(nodes.values())), size=45),
        *_labels(ends, [_short(beta) for beta in s(figures.betas)]),
        w.Points(
            *along.reshape(-1, 2).T, size=420, opacity=0, picks=np.repeat(names, len(_CLICKABLE)).tolist()
        ),
    ]


def _truss_title(s: w.State) -> str:
    return f"Each member's annual β at age {s.age}. Click a member to choose it."


def _about_member(s: w.State) -> w.Message:
    row = s(figures.rows)[s.member]
    beta = figures.beta_text(row["beta"])
    state = "tension"
    if row["force_kN"] < 0:
        state = (
            f"compression, with φ = {row['phi']:.2f}. {figures.SLENDERNESS} is {row['slenderness']:.2f}, "
            f"or {row['slenderness'] / np.pi:.2f} as EN 1993 measures it"
        )
    return w.Message(
        f"{s.member}: β {beta if beta[0] in '><' else f'= {beta}'}.",
        [
            f"Its annual p_{{f}} is {figures.pf_text(row['pf'])}. It is {row['length_m']:.2f} m long, "
            f"and the mean loads give it {abs(row['force_kN']):.0f} kN of {state}."
        ],
    )


def _about_weight(s: w.State) -> str:
    roof = s(case.roof)
    return (
        f"The truss weighs {roof.mass:.0f} kg. As a load, beside P, it counts as {roof.self_weight:.0f} "
        "kg, since its tubes may be a little too thick."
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
            x=w.Axis("", -0.7, _SPAN + 0.7, hidden=True),
            y=lambda s: w.Axis("", -max(s.depth, case.DEEPEST) - 0.7, 1.9, hidden=True),
            height=255,
            pick="member",
        ),
        w.Row(
            w.Drawing(drawing.with_forces),
            w.Column(
                w.Choice("member", "Member", members, "B3"),
                *map(_tube_menu, case.first_roof().families),
                w.Note(_about_member, visible=lambda s: w.is_shown(s, MEMBER)),
                w.Note(_about_weight),
            ),
        ),
    ]
