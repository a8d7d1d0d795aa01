"""The partial-factor lesson's tab on the member's design point."""

from typing import Any

from relwidgets import widgets as w

from .state import COLORS, member


def design_point_tab() -> list[Any]:
    return [
        w.Row(
            w.densities(member, colors=COLORS, height=250),
            w.alpha_bars(member, colors=COLORS, height=250),
        ),
        w.design_table(member),
    ]
