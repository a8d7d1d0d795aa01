"""The design point, on the densities and in numbers."""

from relwidgets.widgets.layout import AtRest, Row
from relwidgets.widgets.runtime import Part
from relwidgets.widgets.views.form_views import alpha_bars, densities, design_table
from relwidgets.widgets.views.reliability import ProblemOf

_LIVE_ROWS = 6  # a longer table lies below the screen's edge, and would slow a drag


def long_table(table: Part, problem: ProblemOf) -> Part:
    return AtRest(table, is_heavy=lambda s: len(s(problem).laws) > _LIVE_ROWS)


def design_point_tab(problem: ProblemOf) -> list[Part]:
    plots = Row(densities(problem, height=290), alpha_bars(problem, height=290))
    return [plots, long_table(design_table(problem), problem)]
