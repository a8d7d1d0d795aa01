"""The first lesson's tab on the design point."""

from typing import Any

from relwidgets import widgets as w

from .state import PAIR, form_result, member

_ROLES = ("resistance", "variable")


def _alpha_legs(s: w.State) -> list[w.Layer]:
    """The design point's two coordinates, which are −β·α."""
    x, y = s(form_result).u.values()
    return [w.Line([[0, x], [x, x]], [[0, 0], [0, y]], color=_ROLES, width=3.5, pin=False)]


def _u_title(s: w.State) -> str:
    alphas = (f"α_{{{name}}} = {w.format_fixed(alpha, 3)}" for name, alpha in s(form_result).alpha.items())
    return f"u-space: {', '.join(alphas) if w.is_shown(s, 'α') else 'the same, counted in σ'}"


def _x_title(s: w.State) -> str:
    value = w.format_number(s(form_result).design_point["R"], 3)
    return f"x-space: R* = E* = {value} kN" if w.is_shown(s, "design value") else "x-space: in kN"


def _design_note(s: w.State) -> str:
    legs = "The blue and orange legs are β·|α| long"
    rare = "fail" if s(form_result).beta >= 0 else "survive"
    return f"The design point is the likeliest way to {rare}. In u-space it lies at the distance β. " + (
        f"{legs}; with correlation each u mixes R and E." if s.rho else f"{legs}: the longer matters more."
    )


def design_point_tab() -> list[Any]:
    return [
        w.Row(
            w.x_space(member, PAIR, title=_x_title, x="resistance R, kN", y="load E, kN", height=390),
            w.u_space(member, PAIR, extra=_alpha_legs, title=_u_title, height=390),
        ),
        w.Note(_design_note, visible=lambda s: w.is_shown(s, "α")),
    ]
